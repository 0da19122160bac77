//! The [`abi::Program`] that describes the program to the runtime, with its tables and the shapes.
//!
//! Each structure is written field by field, in the order in which `abi` declares them.

use hrac_abi::layout::WORD;
use hrac_abi::{self as abi, Span};
use hrac_ir::{Clause, Constant, Literal, LiteralData, Module, Refinement, State};
use rustc_hash::FxHashMap;

use super::variables::variables;
use crate::data::Data;
use crate::machine::Code;
use crate::program::Program;
use crate::symbol::Symbol;

type Pieces = [(Symbol, Data); 3];

/// The shapes, the description, and the tables that the description points to.
pub(super) fn build(program: &Program, codes: &[Code], statics_size: usize) -> Pieces {
    let (module, options) = (program.module, program.options);
    let mut tables = Tables::default();
    let shapes = tables.shapes(program);
    let flags = [
        (options.checked, abi::Program::CHECKED),
        (options.profile, abi::Program::PROFILE),
        (module.on_failure.is_some(), abi::Program::HANDLES_FAILURE),
    ];
    let head = &mut tables.head;
    head.address(Symbol::Function(module.main), 0);
    head.word(flags.iter().map(|&(on, flag)| u64::from(on) * flag).sum());
    head.word(program.conventions.max_arguments as u64);
    head.table(Symbol::Statics, 0, statics_size);
    tables.symbols(program);
    tables.head.table(Symbol::Globals, 0, module.globals.len());
    tables.add::<u32, _>(module.globals.values(), |data, _, global| {
        data.u32(global.guide.as_u32());
    });
    tables.functions(program, codes);
    tables.automaton(program);
    tables.sites(program);
    let names = std::mem::take(&mut tables.names.text);
    tables.add::<u8, _>(names.bytes(), |data, _, byte| data.bytes.push(byte));
    assert_eq!(tables.head.bytes.len(), size_of::<abi::Program>());
    [
        (Symbol::Shapes, shapes),
        (Symbol::Description, tables.head),
        (Symbol::Tables, tables.body),
    ]
}

#[derive(Default)]
struct Tables {
    /// The description.
    head: Data,
    /// The tables, one after another.
    body: Data,
    names: Names,
}

impl Tables {
    /// Adds the next table of the description, in which `write` makes a `T` of each item.
    fn add<T, Item>(
        &mut self,
        items: impl IntoIterator<Item = Item>,
        mut write: impl FnMut(&mut Data, &mut Names, Item),
    ) {
        let start = self.body.bytes.len();
        let mut length = 0;
        for item in items {
            write(&mut self.body, &mut self.names, item);
            length += 1;
        }
        assert_eq!(self.body.bytes.len() - start, length * size_of::<T>());
        self.body.align(WORD);
        self.head.table(Symbol::Tables, start, length);
    }

    fn shapes(&mut self, program: &Program) -> Data {
        let mut data = Data::default();
        for (shape, layout) in &program.module.shapes {
            match program.conventions.entry(program.module, shape) {
                Some(entry) => data.address(entry, 0),
                None => data.word(0),
            }
            data.u32(layout.field_count as u32);
            data.u32(layout.first_label.as_u32());
            data.span(self.names.add(&layout.name));
            data.span(self.names.add(&describe_arity(layout.clauses())));
            let counts = (0..u64::BITS as usize).filter(|&it| layout.clause_for(it).is_some());
            data.word(counts.map(|count| 1 << count).sum());
        }
        let count = program.module.shapes.len();
        assert_eq!(data.bytes.len(), count * size_of::<abi::Shape>());
        data
    }

    fn symbols(&mut self, program: &Program) {
        self.add::<u64, _>(symbols(program.module), |data, _, literal| {
            data.value(program.statics.encode(Constant::Literal(literal)));
        });
    }

    fn functions(&mut self, program: &Program, codes: &[Code]) {
        let functions = codes.iter().filter_map(|code| match code.symbol {
            Symbol::Function(func) => Some((code, &program.module.functions[func])),
            _ => None,
        });
        let (mut next, mut next_call) = (0, 0);
        self.add::<abi::Function, _>(functions.clone(), |data, names, (code, function)| {
            data.address(code.symbol.clone(), 0);
            data.word(code.bytes.len() as u64);
            data.span(advance(&mut next, code.safepoints.len()));
            data.span(advance(&mut next_call, code.calls.len()));
            data.span(names.add(if function.library { "" } else { &function.name }));
        });
        let mut next = 0;
        let safepoints = codes.iter().flat_map(|code| {
            let first_root = advance(&mut next, code.roots.len()).start;
            code.safepoints.iter().zip(std::iter::repeat(first_root))
        });
        self.add::<abi::Safepoint, _>(safepoints, |data, _, (safepoint, first_root)| {
            data.u32(safepoint.offset);
            data.u32(first_root + safepoint.roots.start);
            data.u32(safepoint.roots.length);
        });
        let roots = codes.iter().flat_map(|code| &code.roots);
        self.add::<abi::Root, _>(roots, |data, _, root| {
            data.u32(root.depth);
            data.u32(root.state);
        });
        let variables = codes
            .iter()
            .flat_map(|code| variables(program.module, code));
        self.add::<abi::Variable, _>(variables, |data, _, variable| {
            data.u32(variable.value);
            data.u32(variable.kind as u32);
        });
        let calls = functions.flat_map(|(code, _)| &code.calls);
        self.add::<abi::Call, _>(calls, |data, _, call| {
            data.u32(call.offset);
            data.u32(call.site);
        });
    }

    fn automaton(&mut self, program: &Program) {
        let module = program.module;
        let slots = |state| match module.refinements.get(&state) {
            Some(Refinement::Slots(slots)) => &slots[..],
            _ => &[],
        };
        let switch = |state| match module.refinements.get(&state) {
            Some(Refinement::Switch {
                label,
                index,
                cases,
                otherwise,
            }) => (
                flat_cases(cases, module),
                [label.as_u32(), *index, otherwise.as_u32()],
            ),
            _ => (Vec::new(), [0; 3]),
        };
        let mut next = [0; 3];
        self.add::<abi::State, _>(&module.states, |data, _, (state, links)| {
            let (cases, tag) = switch(state);
            for (next, length) in
                next.iter_mut()
                    .zip([links.len(), slots(state).len(), cases.len()])
            {
                data.span(advance(next, length));
            }
            tag.into_iter().for_each(|number| data.u32(number));
            let via = module.indirect_switches.get(&state);
            data.u32(via.map_or(abi::State::DIRECT, |label| label.as_u32()));
        });
        self.add::<abi::Transition, _>(
            module.states.values().flatten(),
            |data, _, (label, state)| {
                data.u32(label.as_u32());
                data.u32(state.as_u32());
            },
        );
        self.add::<abi::LiveSlots, _>(
            module.states.keys().flat_map(slots),
            |data, _, (range, state)| {
                data.u32(range.first);
                data.u32(range.last.unwrap_or(u32::MAX));
                data.u32(state.as_u32());
            },
        );
        let cases = module.states.keys().flat_map(|state| switch(state).0);
        self.add::<abi::Case, _>(cases, |data, _, (tag, state)| {
            data.value(program.statics.encode(tag));
            data.word(state.as_u32().into());
        });
    }

    fn sites(&mut self, program: &Program) {
        self.add::<abi::Site, _>(&program.module.sites, |data, names, (number, site)| {
            let inlining = program.module.inlinings.get(&number);
            let position = site.position.as_ref();
            data.span(names.add(position.map_or("", |position| &position.file)));
            data.u32(position.map_or(0, |position| position.line));
            data.u32(position.map_or(0, |position| position.column));
            data.span(names.add(site.who.as_deref().unwrap_or("")));
            data.span(names.add(inlining.map_or("", |it| &it.procedure)));
            data.u32(inlining.map_or(0, |it| it.call.as_u32()));
        });
        self.head
            .table(Symbol::Coverage, 0, super::coverage_size(program));
    }
}

/// One case for each constant.
fn flat_cases(cases: &[(Literal, State)], module: &Module) -> Vec<(Constant, State)> {
    let mut flat = Vec::new();
    for &(literal, state) in cases {
        match &module.literals[literal] {
            LiteralData::Vector(tags) => flat.extend(tags.iter().map(|&tag| (tag, state))),
            _ => flat.push((Constant::Literal(literal), state)),
        }
    }
    flat
}

fn symbols(module: &Module) -> impl Iterator<Item = Literal> {
    let literals = module.literals.iter();
    literals.filter_map(|(literal, data)| matches!(data, LiteralData::Symbol(_)).then_some(literal))
}

/// The text of all names, each once.
#[derive(Default)]
struct Names {
    text: String,
    spans: FxHashMap<String, Span>,
}

impl Names {
    fn add(&mut self, name: &str) -> Span {
        if let Some(&span) = self.spans.get(name) {
            return span;
        }
        let span = advance(&mut (self.text.len() as u32), name.len());
        self.text.push_str(name);
        self.spans.insert(name.into(), span);
        span
    }
}

/// The `length` elements from `next`, which moves past them.
fn advance(next: &mut u32, length: usize) -> Span {
    let (start, length) = (*next, length as u32);
    *next += length;
    Span { start, length }
}

/// The numbers of arguments that `clauses` take, such as "1 to 3", or "0 or at least 2".
fn describe_arity(clauses: &[Clause]) -> String {
    let takes = |count| {
        clauses
            .iter()
            .any(|it| count == it.required || it.rest && count > it.required)
    };
    let has_rest = clauses.iter().any(|it| it.rest);
    let most = clauses.iter().map(|it| it.required).max().unwrap_or(0);
    let counts = Vec::from_iter((0..=most).filter(|&count| takes(count)));
    let describe = |run: &[usize]| match *run {
        [first, ..] if has_rest && run.ends_with(&[most]) => format!("at least {first}"),
        [first, _, .., last] => format!("{first} to {last}"),
        _ => Vec::from_iter(run.iter().map(usize::to_string)).join(" or "),
    };
    Vec::from_iter(counts.chunk_by(|a, b| a + 1 == *b).map(describe)).join(" or ")
}

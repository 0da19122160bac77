//! How each function takes its arguments.

use std::borrow::Cow;

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_abi::REGISTER_ARGUMENTS;
use hrac_ir::{Block, Effects, Func, Function, Inst, Kinds, Module, Op, Prim, Shape, Site, Type};

use crate::Options;
use crate::symbol::{Stub, Symbol};

/// The conventions of all the functions of a module.
pub(crate) struct Conventions {
    /// The functions with a hidden last parameter: the site of their call.
    takes_site: EntitySet<Func>,
    /// For a function that only the closures of one shape enter, that shape. Such a function checks
    /// its own arity, which saves a jump on each call.
    pub(crate) own_entry: SecondaryMap<Func, Option<Shape>>,
    /// Whether every instruction reports its site.
    instrumented: bool,
    /// How many arguments the runtime's buffer must hold.
    pub(crate) max_arguments: usize,
}

impl Conventions {
    pub(crate) fn new(module: &Module, options: &Options) -> Conventions {
        let mut conventions = Conventions {
            takes_site: EntitySet::new(),
            own_entry: SecondaryMap::new(),
            instrumented: options.checked || options.profile,
            max_arguments: REGISTER_ARGUMENTS,
        };
        let mut references = SecondaryMap::<Func, usize>::new();
        let mut forwarders = SecondaryMap::<Func, Vec<Func>>::new();
        let mut pending = Vec::new();
        for (func, function) in &module.functions {
            conventions.max_arguments = conventions.max_arguments.max(function.params().len());
            for (_, inst) in function.insts() {
                if conventions.needs_callers_site(inst) {
                    pending.push(func);
                }
                if let Op::Call(callee) = inst.op {
                    references[callee] += 1;
                    forwarders[callee].extend((inst.site == Site::CALLER).then_some(func));
                } else if inst.op == Op::CallClosure {
                    conventions.max_arguments = conventions.max_arguments.max(inst.args.len());
                }
            }
        }
        let is_root = |func| func == module.main || Some(func) == module.on_failure;
        while let Some(func) = pending.pop() {
            if !is_root(func) && conventions.takes_site.insert(func) {
                pending.extend(&forwarders[func]);
            }
        }
        let clauses = module.shapes.values().flat_map(|shape| shape.clauses());
        clauses.for_each(|clause| references[clause.function] += 1);
        for (shape, data) in &module.shapes {
            if let &[only] = data.clauses()
                && references[only.function] == 1
                && !is_root(only.function)
            {
                conventions.own_entry[only.function] = Some(shape);
            }
        }
        conventions
    }

    pub(crate) fn takes_site(&self, function: Func) -> bool {
        self.takes_site.contains(function)
    }

    /// The code that a call of a closure of `shape` jumps to. Pairs and records have none.
    pub(crate) fn entry(&self, module: &Module, shape: Shape) -> Option<Symbol> {
        let data = &module.shapes[shape];
        let entry = match data.clauses() {
            [only] if self.own_entry[only.function].is_some() => Symbol::Function(only.function),
            _ => Stub::Entry(shape).into(),
        };
        (data.kinds() == Kinds::PROCEDURE).then_some(entry)
    }

    /// Whether the code of `inst` reads the site that its function was called at.
    pub(crate) fn needs_callers_site(&self, inst: &Inst) -> bool {
        inst.site == Site::CALLER
            && match inst.op {
                Op::Call(callee) => self.takes_site(callee),
                Op::Prim(Prim::Site) => true,
                _ => self.instrumented || inst.op.effects().contains(Effects::FAILS),
            }
    }

    /// The function with its hidden parameter as an ordinary value: the last parameter, and the
    /// last operand of each instruction that needs it. It is then spilled like any other.
    pub(crate) fn with_site_parameter<'a>(
        &self,
        module: &'a Module,
        func: Func,
    ) -> Cow<'a, Function> {
        let mut function = Cow::Borrowed(&module.functions[func]);
        if self.takes_site(func) {
            let function = function.to_mut();
            let site = function.add_param(Block::ENTRY, Type::Tagged(Kinds::FIXNUM));
            let blocks = function.blocks.values_mut();
            let insts = blocks.flat_map(|block| &mut block.insts);
            for inst in insts.filter(|inst| self.needs_callers_site(inst)) {
                inst.args.push(site);
            }
        }
        function
    }
}

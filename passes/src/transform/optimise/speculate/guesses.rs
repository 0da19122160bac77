//! Guesses whether each number of a function is a fixnum or a flonum. A wrong guess costs only time.

use cranelift_entity::{EntityRef, SecondaryMap};
use hrac_ir::{Block, Class, Dominators, FlowGraph, Function, Inst, Kinds, Op, Prim, Value};
use petgraph::unionfind::UnionFind;

use crate::analysis::definitions;
use crate::transform::optimise::simplify::{on_doubles, on_fixnums};

/// The one kind that each operand of arithmetic is likely to have.
pub(super) struct Guesses {
    /// Empty for a value that can be neither.
    pub(super) kinds: SecondaryMap<Value, Kinds>,
}

/// A reason for a guess. Later ones weigh more.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Hint {
    #[default]
    None,
    /// It is combined with a flonum.
    Converted,
    /// It is an index or a counter, or is divided as an integer.
    Counts,
    /// It is no other kind of number.
    Flonum,
    /// Its real part is taken.
    Complex,
}

impl Guesses {
    /// Numbers that are combined or merged are taken to be alike, and the best hint decides.
    pub(super) fn new(function: &Function) -> Guesses {
        let mut groups = UnionFind::new(function.values.len());
        let hints = function
            .blocks
            .keys()
            .map(|block| (block, hints(function, block, &mut groups)));
        let hints = Vec::from_iter(hints);
        let group = |value: Value| Value::new(groups.find(value.index()));
        let tested = tested_numbers(function);
        let mut best = SecondaryMap::<Value, Hint>::new();
        for (block, hints) in hints {
            for (value, hint) in hints {
                // Code such as `abs` has a case for each kind, and so says nothing of which comes.
                if tested[block].map(group) != Some(group(value)) {
                    best[group(value)] = best[group(value)].max(hint);
                }
            }
        }
        let mut kinds = SecondaryMap::new();
        for value in function.values.keys() {
            let possible = function.values[value].ty.kinds();
            kinds[value] = match best[group(value)] {
                Hint::Complex => Kinds::empty(),
                Hint::Converted | Hint::Flonum if possible.contains(Kinds::FLONUM) => Kinds::FLONUM,
                _ => possible & Kinds::FIXNUM,
            };
        }
        Guesses { kinds }
    }

    /// Whether the instruction is generic, and has a faster form if the guesses are right.
    pub(super) fn applies_to(&self, inst: &Inst) -> bool {
        match generic(inst) {
            None => false,
            _ if inst.args.iter().any(|&arg| self.kinds[arg].is_empty()) => false,
            Some(Prim::ToFloat) => !self.expects_fixnums(inst),
            Some(prim) if self.expects_fixnums(inst) => on_fixnums(prim).is_some(),
            Some(prim) => on_doubles(prim).is_some(),
        }
    }

    pub(super) fn expects_fixnums(&self, inst: &Inst) -> bool {
        inst.args.iter().all(|&it| self.kinds[it] == Kinds::FIXNUM)
    }
}

/// The hints that one block gives. The numbers that it combines or merges join one of the `groups`.
fn hints(function: &Function, block: Block, groups: &mut UnionFind<usize>) -> Vec<(Value, Hint)> {
    let data = &function.blocks[block];
    let possible = |value: Value| function.values[value].ty.kinds() & Kinds::NUMBER;
    let is_open = |value| possible(value).contains(Kinds::FLONUM);
    let mut relate = |whole: Value, part: Value, hints: &mut Vec<_>| {
        if is_open(part) {
            groups.union(whole.index(), part.index());
        } else if !possible(part).is_empty() {
            hints.push((whole, Hint::Counts));
        }
    };
    let flonums = data
        .definitions()
        .filter(|&it| possible(it) == Kinds::FLONUM);
    let mut hints = Vec::from_iter(flonums.map(|value| (value, Hint::Flonum)));
    for inst in &data.insts {
        match (&inst.op, &inst.args[..], inst.result) {
            (Op::Prim(Prim::ToFloat), &[number], _) => hints.push((number, Hint::Converted)),
            (Op::Prim(Prim::FlRealPart), &[number], _) => hints.push((number, Hint::Complex)),
            (Op::Check(Class::Kinds(Kinds::FIXNUM)), &[number], _) => {
                hints.push((number, Hint::Counts));
            }
            (&Op::Prim(prim), args, Some(result)) if generic(inst).is_some() => {
                // Scaling by an integer, or comparing with one, says little.
                let is_telling = |arg| is_open(arg) || matches!(prim, Prim::Add | Prim::Sub);
                for &arg in args.iter().filter(|&&arg| is_telling(arg)) {
                    relate(result, arg, &mut hints);
                }
                hints.extend(on_doubles(prim).is_none().then_some((result, Hint::Counts)));
            }
            _ => {}
        }
    }
    for edge in data.terminator.edges() {
        for (&param, &arg) in function.blocks[edge.block].params.iter().zip(&edge.args) {
            // A number that is passed only if it is real may well be complex as a rule.
            if !(possible(arg) - possible(param)).contains(Kinds::COMPLEX) {
                relate(param, arg, &mut hints);
            }
        }
    }
    hints
}

/// For each block, the number of which the nearest branch above it has told fixnums from flonums.
fn tested_numbers(function: &Function) -> SecondaryMap<Block, Option<Value>> {
    let graph = FlowGraph::new(function);
    let (dominators, definitions) = (Dominators::new(&graph), definitions(function));
    let tested_by = |block: Block| {
        let test = definitions[function.blocks[block].terminator.operand()?]?;
        let Op::Is(Class::Kinds(kinds)) = test.op else {
            return None;
        };
        (kinds.contains(Kinds::FIXNUM) != kinds.contains(Kinds::FLONUM)).then(|| test.args[0])
    };
    let mut tested = SecondaryMap::new();
    for &block in graph.reverse_postorder() {
        if let Some(parent) = dominators.parent(block) {
            let is_arm = graph.predecessors(block).len() == 1;
            tested[block] = tested_by(parent).filter(|_| is_arm).or(tested[parent]);
        }
    }
    tested
}

/// The primitive of an instruction that is generic arithmetic.
pub(super) fn generic(inst: &Inst) -> Option<Prim> {
    match inst.op {
        Op::Prim(prim) if prim.row().checks_itself() => Some(prim),
        _ => None,
    }
}

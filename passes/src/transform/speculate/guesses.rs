//! Guesses whether each number of a function is a fixnum or a flonum. A wrong guess costs only time.

use cranelift_entity::{EntityRef, SecondaryMap};
use hrac_ir::{Class, Function, Inst, Kinds, Op, Prim, Value};
use petgraph::unionfind::UnionFind;

use crate::transform::simplify::{on_doubles, on_fixnums};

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
}

impl Guesses {
    /// Numbers that are combined or merged are taken to be alike, and the best hint decides.
    pub(super) fn new(function: &Function) -> Guesses {
        let possible = |value: Value| function.values[value].ty.kinds() & Kinds::NUMBER;
        let is_open = |value| possible(value).contains(Kinds::FLONUM);
        let mut groups = UnionFind::new(function.values.len());
        let mut hints = Vec::new();
        let mut relate = |whole: Value, part: Value, hints: &mut Vec<_>| {
            if is_open(part) {
                groups.union(whole.index(), part.index());
            } else if !possible(part).is_empty() {
                hints.push((whole, Hint::Counts));
            }
        };
        function
            .block_arguments()
            .for_each(|(param, arg)| relate(param, arg, &mut hints));
        for (_, inst) in function.insts() {
            match (&inst.op, &inst.args[..], inst.result) {
                (Op::Prim(Prim::ToFloat), &[number], _) => hints.push((number, Hint::Converted)),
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
        let only_flonum = |&value: &Value| possible(value) == Kinds::FLONUM;
        let flonums = function.values.keys().filter(only_flonum);
        hints.extend(flonums.map(|value| (value, Hint::Flonum)));

        let group = |value: Value| Value::new(groups.find(value.index()));
        let mut best = SecondaryMap::<Value, Hint>::new();
        for (value, hint) in hints {
            best[group(value)] = best[group(value)].max(hint);
        }
        let mut kinds = SecondaryMap::new();
        for value in function.values.keys() {
            kinds[value] = match best[group(value)] {
                Hint::Converted | Hint::Flonum if is_open(value) => Kinds::FLONUM,
                _ => possible(value) & Kinds::FIXNUM,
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

/// The primitive of an instruction that is generic arithmetic.
pub(super) fn generic(inst: &Inst) -> Option<Prim> {
    match inst.op {
        Op::Prim(prim) if prim.row().checks_itself() => Some(prim),
        _ => None,
    }
}

//! Parses an op: its name, then its attribute.

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

use super::cursor::{Cursor, Result};
use super::scope::Scope;
use crate::text::mnemonic;
use crate::{Class, Constant, Func, Global, Kinds, Label, Link, Op, Prim, Shape};

/// Every op by its name, with a stand-in for its attribute.
pub(super) struct Mnemonics(FxHashMap<String, Op>);

impl Mnemonics {
    pub(super) fn new() -> Mnemonics {
        let named = every_op().map(|op| (mnemonic(&op).to_string(), op.clone()));
        Mnemonics(named.collect())
    }

    pub(super) fn op<'a>(&self, scope: &Scope<'a>, line: &mut Cursor<'a>) -> Result<Op> {
        use Op::*;
        let word = line.dotted_word();
        let mut op = (self.0.get(word).cloned()).ok_or_else(|| self.unknown(line))?;
        line.eat(word);
        match &mut op {
            CallClosure | Apply | Catch | Checked(_) | Prim(_) => {}
            Const(constant) => *constant = scope.constant(line)?,
            Float(bits) => *bits = line.float()?,
            Call(callee) => *callee = scope.functions.resolve(line)?,
            GlobalGet(global) | GlobalGetChecked(global) | GlobalSet(global) => {
                *global = scope.globals.resolve(line)?;
            }
            Is(class) | Check(class) => *class = scope.class(line)?,
            Make(shape) | Alloc(shape) => *shape = scope.shapes.resolve(line)?,
            Get(label) | Set(label) | Load(label) | Store(label) => *label = scope.label(line)?,
            Nullify(link) => {
                link.guarded = line.eat_word("guarded");
                while link.path.is_empty() || line.eat(".") {
                    link.path.push(scope.label(line)?);
                }
            }
        }
        Ok(op)
    }

    /// The error for an unknown op, which names any that differ from it only in their dialect.
    fn unknown(&self, line: &Cursor<'_>) -> crate::Diagnostic {
        let name = line.dotted_word().rsplit('.').next();
        let known = self.0.keys().filter(|key| key.rsplit('.').next() == name);
        let mut near: Vec<String> = known.map(|key| format!("`{key}`")).collect();
        near.sort();
        crate::Diagnostic {
            help: (!near.is_empty()).then(|| format!("did you mean {}?", near.join(" or "))),
            ..line.expected("an op")
        }
    }
}

fn every_op() -> impl Iterator<Item = Op> {
    let (global, class) = (Global::new(0), Class::Kinds(Kinds::ANY));
    let link = Link {
        path: Default::default(),
        guarded: false,
    };
    let with_attributes = [
        Op::Const(Constant::Null),
        Op::Call(Func::new(0)),
        Op::CallClosure,
        Op::Apply,
        Op::Catch,
        Op::GlobalGet(global),
        Op::GlobalGetChecked(global),
        Op::GlobalSet(global),
        Op::Is(class),
        Op::Make(Shape::PAIR),
        Op::Get(Label::CAR),
        Op::Set(Label::CAR),
        Op::Alloc(Shape::PAIR),
        Op::Load(Label::CAR),
        Op::Store(Label::CAR),
        Op::Check(class),
        Op::Nullify(link),
        Op::Float(0),
    ];
    let primitives = (Prim::ALL.iter()).flat_map(|&prim| [Op::Checked(prim), Op::Prim(prim)]);
    with_attributes.into_iter().chain(primitives)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_ops_share_a_name() {
        assert_eq!(Mnemonics::new().0.len(), every_op().count());
    }
}

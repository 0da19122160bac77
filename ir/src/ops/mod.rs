//! The op table: what each op takes and gives, its effects, and what it does with the heap.
//!
//! Ops with an attribute are the variants of [`Op`]. All others are rows of [`Prim`].

mod primitives;
mod row;

use smallvec::SmallVec;

pub use primitives::Prim;
pub use row::{Dialect, Effects, Role, Row};

use crate::{Class, Constant, Func, Global, Kinds, Label, Module, Shape, Type};

/// What an instruction does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Op {
    /// `() -> value`
    Const(Constant),
    /// `(arguments...) -> result`
    Call(Func),
    /// `(procedure, arguments...) -> result`. Fails unless the procedure accepts them.
    CallClosure,
    /// `(procedure, list) -> result`. Calls the procedure with the elements of a proper list.
    Apply,
    /// `(procedure) -> result`. Calls the procedure with a fixnum token. Until that call
    /// returns, [`Prim::Escape`] with the token makes it return at once.
    Catch,
    /// `() -> value` of a global that is known to have one.
    GlobalGet(Global),
    /// `() -> value`. Fails if the global has not been set yet.
    GlobalGetChecked(Global),
    /// `(value)`
    GlobalSet(Global),
    /// `(value) -> boolean`
    Is(Class),

    /// `(fields...) -> object`: a pair, a record or a closure.
    Make(Shape),
    /// `(object) -> field`. Fails unless the object has the field. Captures need no check.
    Get(Label),
    /// `(object, value)`. Fails unless the object has the field.
    Set(Label),
    /// A primitive on tagged values that checks its operands against its row.
    Checked(Prim),

    /// `(fields...) -> object`
    Alloc(Shape),
    /// `(object) -> field`
    Load(Label),
    /// `(object, value)`
    Store(Label),
    /// `(value)`. Fails unless the value is of the class.
    Check(Class),
    /// `(object)`. Overwrites a dead link with null.
    Nullify(Link),
    /// `() -> float`, by its bits.
    Float(u64),
    /// A primitive whose operands are as its row says, unless the row checks them itself.
    Prim(Prim),
}

/// The last link of an access path.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Link {
    /// The path from the object. It is never empty, and never passes through a vector.
    pub path: SmallVec<[Label; 4]>,
    /// Whether each cell on the way is tested first; if one is missing, nothing happens.
    pub guarded: bool,
}

impl Op {
    /// The dialect that the op belongs to.
    pub fn dialect(&self) -> Dialect {
        use Op::*;
        match self {
            Const(_) | Call(_) | CallClosure | Apply | Catch | Is(_) => Dialect::Core,
            GlobalGet(_) | GlobalGetChecked(_) | GlobalSet(_) => Dialect::Core,
            Make(_) | Get(_) | Set(_) | Checked(_) => Dialect::Scm,
            Alloc(_) | Load(_) | Store(_) | Check(_) | Nullify(_) => Dialect::Heap,
            Float(_) => Dialect::Num,
            Prim(prim) => prim.row().dialect,
        }
    }

    /// Whether the op runs other functions.
    pub fn is_call(&self) -> bool {
        matches!(self, Op::Call(_) | Op::CallClosure | Op::Apply | Op::Catch)
    }

    /// What the op may do besides giving its result.
    pub fn effects(&self) -> Effects {
        use Op::*;
        match self {
            Const(_) | Float(_) | Is(_) => Effects::empty(),
            Call(_) | CallClosure | Apply | Catch => Effects::all(),
            GlobalGet(_) | Load(_) => Effects::READS,
            GlobalGetChecked(_) | Get(_) => Effects::READS | Effects::FAILS,
            GlobalSet(_) | Store(_) | Nullify(_) => Effects::WRITES,
            Set(_) => Effects::WRITES | Effects::FAILS,
            Make(_) | Alloc(_) => Effects::COLLECTS,
            Check(_) => Effects::FAILS,
            Checked(prim) => prim.row().effects | Effects::FAILS | Effects::COLLECTS,
            Prim(prim) if prim.row().checks_itself() => prim.row().effects | Effects::FAILS,
            Prim(prim) => prim.row().effects,
        }
    }

    /// The type of the op's result, if it has one.
    pub fn result(&self, module: &Module) -> Option<Type> {
        use Op::*;
        Some(match self {
            Const(constant) => Type::Tagged(constant.kind(module)),
            Call(callee) => module.functions[*callee].result,
            CallClosure | Apply | Catch | Get(_) | Load(_) => Type::ANY,
            GlobalGet(_) | GlobalGetChecked(_) => Type::ANY,
            Is(_) => Type::Tagged(Kinds::BOOLEAN),
            Make(shape) | Alloc(shape) => Type::Tagged(module.shapes[*shape].kinds()),
            Float(_) => Type::Float,
            Checked(prim) if prim.row().result == Some(Type::Float) => Type::Tagged(Kinds::FLONUM),
            Checked(prim) | Prim(prim) => prim.row().result?,
            GlobalSet(_) | Set(_) | Store(_) | Check(_) | Nullify(_) => return None,
        })
    }

    /// What the op does with its operand at `index`: its summary for the heap analyses.
    pub fn role(&self, index: usize, module: &Module) -> Role {
        use Op::*;
        match (self, index) {
            (Call(_) | CallClosure | Apply | Catch, _) => Role::Argument,
            (GlobalSet(global), _) => Role::Assigned(*global),
            (Make(shape) | Alloc(shape), _) => Role::Held(module.shapes[*shape].label(index)),
            (Get(label) | Load(label), _) => Role::Read(*label),
            (Set(label) | Store(label), 1) => Role::Written(*label),
            (Checked(prim) | Prim(prim), _) => prim.row().operand(index).1,
            _ => Role::Inspected,
        }
    }
}

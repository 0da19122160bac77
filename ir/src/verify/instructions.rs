//! Verifies each instruction and terminator by itself: its handles, its arity and its types.

use rustc_hash::FxHashSet;

use super::tables::{check_constant, check_field, check_guide};
use super::{Check, Fault, Place, counted, exists, require};
use crate::text::mnemonic;
use crate::{
    Block, Class, Dialect, Edge, Func, Function, Inst, Module, Op, Point, Shape, Stage, Terminator,
    Type, Value,
};

pub(super) fn check(module: &Module, func: Func) -> Result<(), Fault> {
    let function = &module.functions[func];
    let checker = Checker { module, function };
    for (block, data) in &function.blocks {
        let params = data
            .params
            .iter()
            .try_for_each(|&param| checker.param(param));
        Place::start_of(func, block).blame(params)?;
    }
    for (point, inst) in function.insts() {
        Place::Point(func, point).blame(checker.inst(inst))?;
    }
    for (block, data) in &function.blocks {
        let index = data.insts.len();
        Place::Point(func, Point { block, index }).blame(checker.terminator(&data.terminator))?;
    }
    Ok(())
}

/// Checks what `op` refers to. After that its methods do not panic.
pub(crate) fn check_attribute(op: &Op, module: &Module) -> Check {
    use Op::*;
    match *op {
        CallClosure | Apply | Catch | Checked(_) | Prim(_) | Float(_) => Ok(()),
        Const(constant) => check_constant(constant, module),
        Call(callee) => exists(module.functions.is_valid(callee), "function"),
        GlobalGet(global) | GlobalGetChecked(global) | GlobalSet(global) => {
            exists(module.globals.is_valid(global), "global")
        }
        Is(Class::Kinds(_)) | Check(Class::Kinds(_)) => Ok(()),
        Is(Class::Shape(Shape::PAIR)) | Check(Class::Shape(Shape::PAIR)) => {
            Err("pairs are tested by the kind `pair`, not by their shape".to_owned())
        }
        Is(Class::Shape(shape)) | Check(Class::Shape(shape)) | Make(shape) | Alloc(shape) => {
            exists(module.shapes.is_valid(shape), "shape")
        }
        Get(label) | Set(label) | Load(label) | Store(label) => check_field(label, module),
        Nullify(ref link) => {
            require!(!link.path.is_empty(), "a nullified path is empty");
            (link.path.iter()).try_for_each(|&label| check_field(label, module))
        }
    }
}

struct Checker<'a> {
    module: &'a Module,
    function: &'a Function,
}

impl Checker<'_> {
    fn param(&self, param: Value) -> Check {
        require!(
            self.type_of(param)? != Type::Float || self.module.stage > Stage::Scm,
            "the scm stage has no unboxed floats"
        );
        Ok(())
    }

    fn inst(&self, inst: &Inst) -> Check {
        let (name, stage) = (mnemonic(&inst.op), self.module.stage);
        let allowed = match inst.op.dialect() {
            Dialect::Core => true,
            Dialect::Scm => stage == Stage::Scm,
            _ => stage > Stage::Scm,
        };
        require!(allowed, "`{name}` is not allowed at the {stage} stage");
        check_attribute(&inst.op, self.module)?;
        exists(self.module.sites.is_valid(inst.site), "site")?;

        let (wanted, given) = (self.operand_count(inst), inst.args.len());
        require!(
            wanted == given,
            "this `{name}` takes {}, but has {given}",
            counted(wanted, "operand")
        );
        for (index, &arg) in inst.args.iter().enumerate() {
            let what = format_args!("operand {} of `{name}`", index + 1);
            self.held_as(arg, self.operand_type(&inst.op, index), what)?;
        }
        match (inst.result, inst.op.result(self.module)) {
            (Some(result), Some(ty)) => {
                self.held_as(result, ty, format_args!("the result of `{name}`"))?;
            }
            (Some(_), None) => return Err(format!("`{name}` has no result")),
            (None, Some(_)) => return Err(format!("the result of `{name}` needs a name")),
            (None, None) => {}
        }
        self.guide(inst)
    }

    fn operand_count(&self, inst: &Inst) -> usize {
        use Op::*;
        match inst.op {
            Const(_) | Float(_) | GlobalGet(_) | GlobalGetChecked(_) => 0,
            Catch | GlobalSet(_) | Is(_) | Check(_) | Get(_) | Load(_) | Nullify(_) => 1,
            Apply | Set(_) | Store(_) => 2,
            Call(callee) => self.module.functions[callee].params().len(),
            CallClosure => inst.args.len().max(1),
            Make(shape) | Alloc(shape) => self.module.shapes[shape].field_count,
            Checked(prim) | Prim(prim) if prim.row().variadic => inst.args.len(),
            Checked(prim) | Prim(prim) => prim.row().operands.len(),
        }
    }

    fn operand_type(&self, op: &Op, index: usize) -> Type {
        match *op {
            Op::Call(callee) => {
                let callee = &self.module.functions[callee];
                callee.values[callee.params()[index]].ty
            }
            Op::Prim(prim) => prim.row().operand(index).0,
            _ => Type::ANY,
        }
    }

    fn guide(&self, inst: &Inst) -> Check {
        let mut roots = FxHashSet::default();
        for &(root, state) in &inst.guide {
            check_guide(state, self.module)?;
            self.held_as(root, Type::ANY, format_args!("a guided value"))?;
            require!(roots.insert(root), "a guide names a value twice");
        }
        Ok(())
    }

    fn terminator(&self, terminator: &Terminator) -> Check {
        match *terminator {
            Terminator::Branch(test, _) => {
                self.held_as(test, Type::ANY, format_args!("the test of a branch"))?;
            }
            Terminator::Return(value) => {
                self.held_as(
                    value,
                    self.function.result,
                    format_args!("the function's result"),
                )?;
            }
            Terminator::Jump(_) | Terminator::Unreachable => {}
        }
        (terminator.edges().iter()).try_for_each(|edge| self.edge(edge))
    }

    fn edge(&self, edge: &Edge) -> Check {
        exists(self.function.blocks.is_valid(edge.block), "block")?;
        require!(
            edge.block != Block::ENTRY,
            "an edge leads to the entry block"
        );
        let params = &self.function.blocks[edge.block].params;
        require!(
            params.len() == edge.args.len(),
            "an edge passes {} to a block with {}",
            counted(edge.args.len(), "value"),
            counted(params.len(), "parameter")
        );
        for (index, (&arg, &param)) in edge.args.iter().zip(params).enumerate() {
            let what = format_args!("argument {} of an edge", index + 1);
            self.held_as(arg, self.type_of(param)?, what)?;
        }
        Ok(())
    }

    /// Checks that `value` is tagged if `wanted` is, and unboxed if that is.
    fn held_as(&self, value: Value, wanted: Type, what: std::fmt::Arguments<'_>) -> Check {
        match (wanted, self.type_of(value)?) {
            (Type::Float, Type::Tagged(_)) => Err(format!("{what} must be a float, but is tagged")),
            (Type::Tagged(_), Type::Float) => Err(format!("{what} must be tagged, but is a float")),
            _ => Ok(()),
        }
    }

    fn type_of(&self, value: Value) -> Result<Type, String> {
        exists(self.function.values.is_valid(value), "value")?;
        Ok(self.function.values[value].ty)
    }
}

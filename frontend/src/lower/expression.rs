//! Expressions. Each is lowered knowing what becomes of its value, so that tests branch directly
//! and tail calls return.

use hrac_ir::{Block, Class, Constant, Kinds, LiteralData, Op, Prim, Site, Type, Value};

use super::function::{FunctionLowering, Next};
use crate::tree::{Expr, Origin};

impl<'a> FunctionLowering<'a, '_> {
    /// Gives a value exactly if `next` is [`Next::Value`].
    pub(super) fn lower(&mut self, expr: &'a Expr, next: Next) -> Option<Value> {
        let value = match expr {
            Expr::Constant(constant) => return self.deliver_constant(*constant, next),
            Expr::Variable(..) if matches!(next, Next::Effect) => return None,
            Expr::Variable(variable, _) => self.read(*variable),
            Expr::Unsure(variable, span) => self.read_if_defined(*variable, *span),
            Expr::Assign(variable, value) => {
                let value = self.value(value);
                self.assign(*variable, value);
                return self.deliver_constant(Constant::Unspecified, next);
            }
            Expr::If(parts) => return self.joining(next, |this, next| this.branch(parts, next)),
            Expr::Or(leading, last) => {
                return self.joining(next, |this, next| this.or(leading, last, next));
            }
            Expr::Call(operator, operands, origin) => {
                return self.call(operator, operands, origin, next);
            }
            Expr::Op(op, operands, origin) => return self.op(op, operands, origin, next),
            Expr::List(items, tail, origin) => {
                let (items, tail, site) =
                    (self.values_of(items), self.value(tail), self.site(origin));
                self.list(&items, tail, site)
            }
            Expr::Block(statements, result) => {
                statements
                    .iter()
                    .for_each(|statement| self.statement(statement));
                return self.lower(result, next);
            }
            Expr::Lambda(_) | Expr::Recursive(..) => unreachable!("the tree has been prepared"),
        };
        self.deliver(value, next)
    }

    pub(super) fn value(&mut self, expr: &'a Expr) -> Value {
        self.lower(expr, Next::Value).expect("a value is asked for")
    }

    pub(super) fn values_of(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> Vec<Value> {
        exprs.into_iter().map(|expr| self.value(expr)).collect()
    }

    pub(super) fn deliver(&mut self, value: Value, next: Next) -> Option<Value> {
        match next {
            Next::Value => return Some(value),
            Next::Effect => {}
            Next::Return => self.builder.ret(value),
            Next::Pass(block) => self.builder.jump(block, &[value]),
            Next::Test(targets) => self.builder.branch(value, targets),
        }
        None
    }

    pub(super) fn deliver_constant(&mut self, constant: Constant, next: Next) -> Option<Value> {
        match next {
            Next::Effect => {}
            Next::Test(targets) => self.builder.jump(target_for(constant, targets), &[]),
            _ => {
                let value = self.constant(constant);
                return self.deliver(value, next);
            }
        }
        None
    }

    /// Runs `split`, which may deliver from several blocks, and joins those if code follows.
    pub(super) fn joining(
        &mut self,
        next: Next,
        split: impl FnOnce(&mut Self, Next),
    ) -> Option<Value> {
        if !matches!(next, Next::Value | Next::Effect) {
            split(self, next);
            return None;
        }
        let join = self.builder.function.add_block();
        let value =
            matches!(next, Next::Value).then(|| self.builder.function.add_param(join, Type::ANY));
        split(
            self,
            if value.is_some() {
                Next::Pass(join)
            } else {
                Next::Test([join; 2])
            },
        );
        self.builder.block = join;
        value
    }

    fn branch(&mut self, [test, consequent, alternative]: &'a [Expr; 3], next: Next) {
        let arms = [consequent, alternative].map(|arm| match (arm, next) {
            (Expr::Constant(constant), Next::Test(targets)) => {
                (target_for(*constant, targets), None)
            }
            _ => (self.builder.function.add_block(), Some(arm)),
        });
        self.lower(test, Next::Test(arms.map(|(block, _)| block)));
        for (block, arm) in arms {
            if let Some(arm) = arm {
                self.builder.block = block;
                self.lower(arm, next);
            }
        }
    }

    fn or(&mut self, leading: &'a [Expr], last: &'a Expr, next: Next) {
        for test in leading {
            let otherwise = self.builder.function.add_block();
            if let Next::Test([if_true, _]) = next {
                self.lower(test, Next::Test([if_true, otherwise]));
            } else {
                let (value, if_true) = (self.value(test), self.builder.function.add_block());
                self.builder.branch(value, [if_true, otherwise]);
                self.builder.block = if_true;
                self.deliver(value, next);
            }
            self.builder.block = otherwise;
        }
        self.lower(last, next);
    }

    fn op(&mut self, op: &Op, operands: &'a [Expr], origin: &Origin, next: Next) -> Option<Value> {
        if let (Op::Is(Class::Kinds(Kinds::FALSE)), Next::Test([if_true, if_false])) = (op, next) {
            return self.lower(&operands[0], Next::Test([if_false, if_true]));
        }
        let (args, site) = (self.values_of(operands), self.site(origin));
        let result = match *op {
            Op::Check(class) => {
                let message = format!(
                    "expected {}, got",
                    describe(self.program.module.kinds_of(class))
                );
                self.require(args[0], class, message, args[0], site);
                Some(args[0])
            }
            _ => self.emit_any(op.clone(), &args, site),
        };
        match result {
            Some(value) => self.deliver(value, next),
            None => self.deliver_constant(Constant::Unspecified, next),
        }
    }

    /// Goes on if `value` is of `class`, and otherwise fails with a message and a culprit.
    pub(super) fn require(
        &mut self,
        value: Value,
        class: Class,
        message: String,
        culprit: Value,
        site: Site,
    ) {
        let [passed, failed] = [(); 2].map(|()| self.builder.function.add_block());
        let test = self.emit(Op::Is(class), &[value], site);
        self.builder.branch(test, [passed, failed]);
        self.builder.block = failed;
        let message = self.program.atom(LiteralData::String(message));
        let args = [self.constant(message), culprit];
        self.emit(Op::Checked(Prim::Fail), &args, site);
        self.builder.block = passed;
    }
}

fn target_for(constant: Constant, [if_true, if_false]: [Block; 2]) -> Block {
    if constant == Constant::Boolean(false) {
        if_false
    } else {
        if_true
    }
}

fn describe(kinds: Kinds) -> String {
    match kinds {
        Kinds::CHAR => "a character".to_owned(),
        Kinds::INTEGER => "an exact integer".to_owned(),
        _ => format!("a {kinds}"),
    }
}

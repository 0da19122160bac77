//! Expressions. Each is lowered knowing what becomes of its value, so that tests branch directly
//! and tail calls return.

use hrac_ir::{Block, Class, Constant, Kinds, LiteralData, Op, Prim, Site, Type, Value};

use super::function::{Continuation, FunctionLowering};
use crate::tree::{Blame, Expr};

impl<'a> FunctionLowering<'a, '_> {
    /// Gives a value exactly if `next` is [`Continuation::Value`].
    pub(super) fn lower(&mut self, expr: &'a Expr, next: Continuation) -> Option<Value> {
        let value = match expr {
            Expr::Constant(constant) => return self.deliver_constant(*constant, next),
            Expr::Variable(..) if matches!(next, Continuation::Effect) => return None,
            Expr::Variable(variable, _) => self.read(*variable),
            Expr::MaybeUndefined(variable, span) => self.read_if_defined(*variable, *span),
            Expr::Assign(variable, value) => {
                let value = self.value(value);
                self.assign(*variable, value);
                return self.deliver_constant(Constant::Unspecified, next);
            }
            Expr::If(parts) => return self.joining(next, |this, next| this.branch(parts, next)),
            Expr::Or(leading, last) => {
                return self.joining(next, |this, next| this.or(leading, last, next));
            }
            Expr::Call(operator, operands, blame) => {
                return self.call(operator, operands, blame, next);
            }
            Expr::Op(op, operands, blame) => return self.op(op, operands, blame, next),
            Expr::List(items, tail, blame) => {
                let (items, tail, site) =
                    (self.values_of(items), self.value(tail), self.site(blame));
                self.list(&items, tail, site)
            }
            Expr::Block(statements, result) => {
                for statement in statements {
                    self.statement(statement);
                }
                return self.lower(result, next);
            }
            Expr::Quoted(_) => unreachable!("only `eval` makes these"),
            Expr::Lambda(_) | Expr::Letrec(..) | Expr::IsReentrant => {
                unreachable!("the tree has been prepared")
            }
        };
        self.deliver(value, next)
    }

    pub(super) fn value(&mut self, expr: &'a Expr) -> Value {
        let value = self.lower(expr, Continuation::Value);
        value.expect("a value is asked for")
    }

    pub(super) fn values_of(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> Vec<Value> {
        exprs.into_iter().map(|expr| self.value(expr)).collect()
    }

    pub(super) fn deliver(&mut self, value: Value, next: Continuation) -> Option<Value> {
        match next {
            Continuation::Value => return Some(value),
            Continuation::Effect => {}
            Continuation::Return => self.builder.ret(value),
            Continuation::Jump(block) => self.builder.jump(block, &[value]),
            Continuation::Test(targets) => self.builder.branch(value, targets),
        }
        None
    }

    pub(super) fn deliver_constant(
        &mut self,
        constant: Constant,
        next: Continuation,
    ) -> Option<Value> {
        match next {
            Continuation::Effect => {}
            Continuation::Test(targets) => self.builder.jump(target_for(constant, targets), &[]),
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
        next: Continuation,
        split: impl FnOnce(&mut Self, Continuation),
    ) -> Option<Value> {
        if !matches!(next, Continuation::Value | Continuation::Effect) {
            split(self, next);
            return None;
        }
        let join = self.builder.function.add_block();
        let value = matches!(next, Continuation::Value)
            .then(|| self.builder.function.add_param(join, Type::ANY));
        let to_join = value.map_or(Continuation::Test([join; 2]), |_| Continuation::Jump(join));
        split(self, to_join);
        self.builder.block = join;
        value
    }

    fn branch(&mut self, [test, consequent, alternative]: &'a [Expr; 3], next: Continuation) {
        let arms = [consequent, alternative].map(|arm| match (arm, next) {
            (Expr::Constant(constant), Continuation::Test(targets)) => {
                (target_for(*constant, targets), None)
            }
            _ => (self.builder.function.add_block(), Some(arm)),
        });
        self.lower(test, Continuation::Test(arms.map(|(block, _)| block)));
        for (block, arm) in arms {
            if let Some(arm) = arm {
                self.builder.block = block;
                self.lower(arm, next);
            }
        }
    }

    fn or(&mut self, leading: &'a [Expr], last: &'a Expr, next: Continuation) {
        for test in leading {
            let otherwise = self.builder.function.add_block();
            if let Continuation::Test([if_true, _]) = next {
                self.lower(test, Continuation::Test([if_true, otherwise]));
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

    fn op(
        &mut self,
        op: &Op,
        operands: &'a [Expr],
        blame: &Blame,
        next: Continuation,
    ) -> Option<Value> {
        if let (Op::Is(Class::Kinds(Kinds::FALSE)), Continuation::Test([if_true, if_false])) =
            (op, next)
        {
            return self.lower(&operands[0], Continuation::Test([if_false, if_true]));
        }
        let (args, site) = (self.values_of(operands), self.site(blame));
        let result = match *op {
            Op::Check(class) => {
                let kinds = self.program.module.kinds_of(class);
                let message = format!("expected {}, got", describe(kinds));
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
        Kinds::REAL => "a real number".to_owned(),
        Kinds::INTEGER => "an exact integer".to_owned(),
        _ => format!("a {kinds}"),
    }
}

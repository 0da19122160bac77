//! `if` and the forms that are derived from it.

use hrac_ir::{Kinds, Prim};

use crate::error::Result;
use crate::expand::keywords::Keyword;
use crate::expand::{Expander, Form};
use crate::syntax::Syntax;
use crate::tree::{Blame, Expr, Statement, Variable};

/// A clause of `cond` or `case`, which is yet to be given its alternative.
enum Arm {
    Else(Expr),
    /// A test whose value is the result.
    Test(Expr),
    Guarded(Expr, Expr),
    /// A test whose value the consequent has in a variable.
    Bound(Variable, Expr, Expr),
}

impl Expander {
    pub(crate) fn if_form(
        &mut self,
        test: Syntax,
        consequent: Syntax,
        alternative: Option<Syntax>,
    ) -> Result<Expr> {
        Ok(Expr::branch(
            self.expression(test)?,
            self.expression(consequent)?,
            alternative.map_or(Ok(Expr::UNSPECIFIED), |syntax| self.expression(syntax))?,
        ))
    }

    pub(crate) fn when(&mut self, form: &Form, test: Syntax, body: &[Syntax]) -> Result<Expr> {
        let (test, body) = (self.expression(test)?, self.sequence(body)?);
        Ok(match form.keyword {
            Keyword::When => Expr::branch(test, body, Expr::UNSPECIFIED),
            _ => Expr::branch(test, Expr::UNSPECIFIED, body),
        })
    }

    pub(crate) fn and(&mut self, tests: &[Syntax]) -> Result<Expr> {
        let tests = self.chain(tests, Self::expression)?.into_iter().rev();
        let all = tests.reduce(|rest, test| Expr::branch(test, rest, Expr::FALSE));
        Ok(all.unwrap_or(Expr::TRUE))
    }

    pub(crate) fn cond(&mut self, form: &Form, clauses: &[Syntax]) -> Result<Expr> {
        self.arms(form, clauses, |this, test, body| {
            if this.is_keyword(test, Keyword::Else) {
                return Ok(Arm::Else(this.sequence(body)?));
            }
            let test = this.expression(test)?;
            Ok(match this.receiver(form, body)? {
                Some(receiver) => {
                    let value = this.temporary();
                    Arm::Bound(value, test, this.pass(value, receiver)?)
                }
                None if body.is_empty() => Arm::Test(test),
                None => Arm::Guarded(test, this.sequence(body)?),
            })
        })
    }

    pub(crate) fn case(&mut self, form: &Form, key: Syntax, clauses: &[Syntax]) -> Result<Expr> {
        let value = self.temporary();
        let binding = Statement::Bind(value, self.expression(key)?);
        let choice = self.arms(form, clauses, |this, data, body| {
            let body = match this.receiver(form, body)? {
                Some(receiver) => this.pass(value, receiver)?,
                None => this.sequence(body)?,
            };
            if this.is_keyword(data, Keyword::Else) {
                return Ok(Arm::Else(body));
            }
            let data = this.parts(form, data)?.into_iter();
            let tests = data.map(|datum| this.is_datum(value, datum)).collect();
            Ok(Arm::Guarded(Expr::any(tests), body))
        })?;
        Ok(Expr::block(vec![binding], choice))
    }

    /// Joins the arms that `arm` makes of each clause's first item and its other items.
    fn arms(
        &mut self,
        form: &Form,
        clauses: &[Syntax],
        mut arm: impl FnMut(&mut Self, Syntax, &[Syntax]) -> Result<Arm>,
    ) -> Result<Expr> {
        let arms = self.chain(clauses, |this, clause| {
            let [first, ref rest @ ..] = this.parts(form, clause)?[..] else {
                return Err(this.malformed_part(form, clause));
            };
            if this.is_keyword(first, Keyword::Else) && clauses.last() != Some(&clause) {
                return Err(this.error(clause, "the `else` clause must be the last"));
            }
            arm(this, first, rest)
        })?;
        let join = |otherwise, arm| match arm {
            Arm::Else(body) => body,
            Arm::Test(test) => Expr::any(vec![test, otherwise]),
            Arm::Guarded(test, body) => Expr::branch(test, body, otherwise),
            Arm::Bound(value, test, body) => Expr::block(
                vec![Statement::Bind(value, test)],
                Expr::branch(Expr::variable(value), body, otherwise),
            ),
        };
        Ok(arms.into_iter().rfold(Expr::UNSPECIFIED, join))
    }

    /// Expands each item one level deeper than the one before, which is where it will end up.
    fn chain<T>(
        &mut self,
        items: &[Syntax],
        mut expand: impl FnMut(&mut Self, Syntax) -> Result<T>,
    ) -> Result<Vec<T>> {
        let link = |&item: &Syntax| {
            self.budget.descend(self.arena.span(item))?;
            expand(self, item)
        };
        items.iter().map(link).collect()
    }

    /// The receiver of a clause whose body is `=> receiver`.
    fn receiver(&self, form: &Form, body: &[Syntax]) -> Result<Option<Syntax>> {
        match *body {
            [arrow, ref rest @ ..] if self.is_keyword(arrow, Keyword::Arrow) => match *rest {
                [receiver] => Ok(Some(receiver)),
                _ => Err(self
                    .malformed_part(form, arrow)
                    .help("one procedure follows `=>`")),
            },
            _ => Ok(None),
        }
    }

    fn pass(&mut self, value: Variable, receiver: Syntax) -> Result<Expr> {
        let blame = self.blame(self.arena.span(receiver), receiver);
        let receiver = self.expression(receiver)?;
        Ok(Expr::call(receiver, vec![Expr::variable(value)], blame))
    }

    /// Whether the value of `key` is `eqv?` to `datum`.
    fn is_datum(&mut self, key: Variable, datum: Syntax) -> Expr {
        let value = self.quote(datum);
        let is_boxed_number = match value {
            Expr::Constant(it) => (Kinds::REAL - Kinds::FIXNUM).contains(it.kind(&self.module)),
            _ => true,
        };
        let operands = vec![Expr::variable(key), value];
        let blame = Blame::at(self.arena.span(datum));
        if is_boxed_number {
            return self.call_standard("eqv?", operands, blame);
        }
        Expr::prim(Prim::Eq, operands, blame)
    }
}

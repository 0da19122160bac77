//! Parses the entries of a module's tables. Each method starts after the entry's name.

use num_rational::BigRational;

use super::Parser;
use super::cursor::{Cursor, Result};
use crate::verify::AnyEntity;
use crate::{
    Clause, GlobalData, Label, LiteralData, Name, Refinement, ShapeKind, SlotRange, State,
};

impl<'a> Parser<'a> {
    pub(super) fn shape(&mut self, name: Name, line: &mut Cursor<'a>) -> Result<AnyEntity> {
        line.expect("=")?;
        let is_closure = line.eat_word("closure");
        if !is_closure && !line.eat_word("record") {
            return Err(line.expected("`record` or `closure`"));
        }
        let fields = line.list("()", |line| line.identifier("", "a field"))?;
        let kind = if is_closure {
            ShapeKind::Closure(line.list("{}", |line| self.clause(line))?)
        } else {
            ShapeKind::Record
        };
        let names = fields.iter().map(|field| field.name.clone());
        let shape = self.module.add_shape(name, kind, names);
        for (field, label) in fields.iter().zip(self.module.shapes[shape].labels()) {
            let earlier = self.scope.fields.insert((shape, field.text), label);
            if earlier.is_some() {
                return Err(field.error("is already a field of this shape"));
            }
        }
        Ok(AnyEntity::Shape(shape))
    }

    fn clause(&self, line: &mut Cursor<'a>) -> Result<Clause> {
        let required = line.integer("the number of required arguments")?;
        let rest = line.eat("+");
        line.expect(":")?;
        Ok(Clause {
            function: self.scope.functions.resolve(line)?,
            required,
            rest,
        })
    }

    pub(super) fn literal(&mut self, line: &mut Cursor<'a>) -> Result<AnyEntity> {
        line.expect("=")?;
        let start = *line;
        let constants = |line: &mut Cursor<'a>| line.list("()", |line| self.scope.constant(line));
        line.eat(start.word());
        let data = match start.word() {
            "flonum" => LiteralData::Flonum(line.float()?),
            "bignum" => LiteralData::Bignum(line.integer("an integer")?),
            "ratio" => {
                let numerator = line.integer("a numerator")?;
                line.expect("/")?;
                let denominator = line.integer("a denominator")?;
                LiteralData::Ratio(BigRational::new_raw(numerator, denominator))
            }
            "symbol" => LiteralData::Symbol(line.string()?),
            "string" => LiteralData::String(line.string()?),
            "bytevector" => {
                LiteralData::Bytevector(line.list("()", |line| line.integer("a byte"))?)
            }
            "vector" => LiteralData::Vector(constants(line)?),
            "pair" => {
                let fields = constants(line)?.try_into();
                LiteralData::Pair(fields.map_err(|_| start.error("a pair has two fields"))?)
            }
            _ => return Err(start.expected("a kind of literal, such as `string` or `pair`")),
        };
        Ok(AnyEntity::Literal(self.module.literals.push(data)))
    }

    pub(super) fn state(&mut self, line: &mut Cursor<'a>) -> Result<AnyEntity> {
        line.expect("=")?;
        let mut links = line.list("{}", |line| {
            Ok((self.scope.label(line)?, self.target(line)?))
        })?;
        links.sort_unstable();
        let state = self.module.states.push(links);
        if line.eat_word("slots") {
            let slots = line.list("{}", |line| Ok((slot_range(line)?, self.target(line)?)))?;
            self.module
                .refinements
                .insert(state, Refinement::Slots(slots));
        } else if line.eat_word("switch") {
            let switch = self.switch(line)?;
            self.module.refinements.insert(state, switch);
            if line.eat_word("via") {
                self.module
                    .indirect_switches
                    .insert(state, self.scope.label(line)?);
            }
        }
        Ok(AnyEntity::State(state))
    }

    fn switch(&self, line: &mut Cursor<'a>) -> Result<Refinement> {
        let label = self.scope.label(line)?;
        let index = match label {
            Label::ELEMENT => line.integer("an index")?,
            _ => 0,
        };
        let cases = line.list("{}", |line| {
            Ok((self.scope.literals.resolve(line)?, self.target(line)?))
        })?;
        if !line.eat_word("else") {
            return Err(line.expected("`else`"));
        }
        let otherwise = self.scope.states.resolve(line)?;
        Ok(Refinement::Switch {
            label,
            index,
            cases,
            otherwise,
        })
    }

    /// A colon and a state.
    fn target(&self, line: &mut Cursor<'a>) -> Result<State> {
        line.expect(":")?;
        self.scope.states.resolve(line)
    }

    pub(super) fn global(&mut self, name: Name, line: &mut Cursor<'a>) -> Result<AnyEntity> {
        let mut data = GlobalData {
            name,
            initial: None,
            guide: State::EVERYTHING,
        };
        if line.eat("=") {
            data.initial = Some(self.scope.constant(line)?);
        }
        if line.eat_word("guide") {
            data.guide = self.scope.states.resolve(line)?;
        }
        Ok(AnyEntity::Global(self.module.globals.push(data)))
    }
}

/// `2`, `2..5` or `2..`.
fn slot_range(line: &mut Cursor<'_>) -> Result<SlotRange> {
    let first = line.integer("an index")?;
    let last = if !line.eat("..") {
        Some(first)
    } else if line.sees_digit() {
        Some(line.integer("an index")?)
    } else {
        None
    };
    Ok(SlotRange { first, last })
}

//! Parses the code of one function.

use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;

use super::Parser;
use super::cursor::{Cursor, Identifier, Result};
use super::scope::{Namespace, ty};
use crate::text::NOTE;
use crate::text::words::{implied_type, is_number};
use crate::verify::AnyEntity;
use crate::{Block, Edge, Function, Inst, Name, Site, Terminator, Type, Value, ValueData};

impl<'a> Parser<'a> {
    /// Reads the `signature` from after the function's name, and then its `body`.
    pub(super) fn function(
        &mut self,
        name: Name,
        signature: &mut Cursor<'a>,
        body: &[Cursor<'a>],
    ) -> Result<AnyEntity> {
        let mut parser = FunctionParser {
            parser: self,
            function: Function::new(name, Site::UNKNOWN),
            // The entry has no label, and no label is empty.
            blocks: Namespace::new("^", "a block such as `^1`", Some("")),
            values: FxHashMap::default(),
            undefined: PrimaryMap::new(),
            open: Some(Block::ENTRY),
        };
        parser.signature(signature)?;
        for label in body.iter().filter(|line| line.sees("^")) {
            parser.blocks.declare(&mut label.clone())?;
        }
        body.iter().try_for_each(|&line| parser.line(line))?;
        if let Some(first_use) = parser.undefined.values().flatten().next() {
            return Err(first_use.error("is not defined"));
        }
        let function = parser.function;
        Ok(AnyEntity::Function(self.module.functions.push(function)))
    }
}

struct FunctionParser<'a, 'p> {
    parser: &'p mut Parser<'a>,
    function: Function,
    blocks: Namespace<'a, Block>,
    values: FxHashMap<&'a str, Value>,
    /// The first use of each value whose definition is yet to come.
    undefined: PrimaryMap<Value, Option<Identifier<'a>>>,
    /// The block whose terminator is yet to come.
    open: Option<Block>,
}

impl<'a> FunctionParser<'a, '_> {
    fn signature(&mut self, line: &mut Cursor<'a>) -> Result<()> {
        self.function.blocks[Block::ENTRY].params = line.list("()", |line| self.param(line))?;
        if line.eat("->") {
            self.function.result = ty(line)?;
        }
        self.function.library = line.eat_word("library");
        self.function.site = self.parser.site(line)?;
        line.expect("{")?;
        line.end()
    }

    fn line(&mut self, mut line: Cursor<'a>) -> Result<()> {
        let (start, func) = (line, self.parser.module.functions.next_key());
        let Some(block) = self.open else {
            if line.sees("^") {
                let block = self.label(&mut line)?;
                let entity = AnyEntity::Block(func, block);
                self.parser.lines_of.push((entity, start));
            } else if !line.eat("}") {
                return Err(line.error("after a terminator comes a new block or `}`"));
            }
            return line.end();
        };
        let point = self.function.end_of(block);
        if let Some(note) = line.rest().strip_prefix(NOTE) {
            let note = note.strip_prefix(' ').unwrap_or(note).to_owned();
            self.function.notes.push((point, note));
            return Ok(());
        }
        if line.sees("^") || line.sees("}") {
            let ends = "`jump`, `branch`, `return` or `unreachable`";
            return Err(line.error(format!("the block before this must end with {ends}")));
        }
        let entity = AnyEntity::Point(func, point);
        self.parser.lines_of.push((entity, start));
        if let Some(terminator) = self.terminator(&mut line)? {
            self.function.blocks[block].terminator = terminator;
            self.open = None;
        } else {
            let inst = self.inst(&mut line)?;
            self.function.blocks[block].insts.push(inst);
        }
        line.end()
    }

    fn label(&mut self, line: &mut Cursor<'a>) -> Result<Block> {
        self.blocks.resolve(line)?;
        let block = self.function.add_block();
        self.function.blocks[block].params = line.optional_list(|line| self.param(line))?;
        line.expect(":")?;
        self.open = Some(block);
        Ok(block)
    }

    fn inst(&mut self, line: &mut Cursor<'a>) -> Result<Inst> {
        let mut result = None;
        if line.sees("%") {
            result = Some(self.definition(line)?);
            line.expect("=")?;
        }
        let op = self.parser.mnemonics.op(&self.parser.scope, line)?;
        if let Some((value, written)) = result {
            let implied = || implied_type(&op, &self.parser.module);
            self.function.values[value].ty = written.unwrap_or_else(implied);
        }
        let args = line.optional_list(|line| self.value(line))?;
        let mut guide = Vec::new();
        if line.eat_word("guide") {
            guide = line.list("{}", |line| {
                let root = self.value(line)?;
                line.expect(":")?;
                Ok((root, self.parser.scope.states.resolve(line)?))
            })?;
        }
        Ok(Inst {
            op,
            args: args.into(),
            result: result.map(|(value, _)| value),
            site: self.parser.site(line)?,
            guide: guide.into(),
        })
    }

    fn terminator(&mut self, line: &mut Cursor<'a>) -> Result<Option<Terminator>> {
        Ok(if line.eat_word("jump") {
            Some(Terminator::Jump(self.edge(line)?))
        } else if line.eat_word("branch") {
            let test = self.value(line)?;
            let mut edge = || line.expect(",").and_then(|()| self.edge(line));
            Some(Terminator::Branch(test, [edge()?, edge()?]))
        } else if line.eat_word("return") {
            Some(Terminator::Return(self.value(line)?))
        } else {
            let is_unreachable = line.eat_word("unreachable");
            is_unreachable.then_some(Terminator::Unreachable)
        })
    }

    fn edge(&mut self, line: &mut Cursor<'a>) -> Result<Edge> {
        let block = self.blocks.resolve(line)?;
        let args = line.optional_list(|line| self.value(line))?;
        Ok(Edge::new(block, &args))
    }

    fn param(&mut self, line: &mut Cursor<'a>) -> Result<Value> {
        let (value, written) = self.definition(line)?;
        self.function.values[value].ty = written.unwrap_or(Type::ANY);
        Ok(value)
    }

    /// A value that is being defined, and its type if that is written.
    fn definition(&mut self, line: &mut Cursor<'a>) -> Result<(Value, Option<Type>)> {
        let mut start = *line;
        let value = self.value(line)?;
        if self.undefined[value].take().is_none() {
            return Err(value_name(&mut start)?.error("is already defined"));
        }
        Ok((value, line.eat(":").then(|| ty(line)).transpose()?))
    }

    fn value(&mut self, line: &mut Cursor<'a>) -> Result<Value> {
        let identifier = value_name(line)?;
        Ok(*self.values.entry(identifier.text).or_insert_with(|| {
            let name = (!is_number(&identifier.text[1..])).then(|| identifier.name.clone());
            self.undefined.push(Some(identifier));
            let ty = Type::ANY;
            self.function.values.push(ValueData { ty, name })
        }))
    }
}

fn value_name<'a>(line: &mut Cursor<'a>) -> Result<Identifier<'a>> {
    line.identifier("%", "a value such as `%name`")
}

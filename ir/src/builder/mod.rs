//! Appends instructions to a function. Front ends and passes both make their code with it.

mod variables;

use crate::{
    Block, Constant, Edge, Function, Inst, Kinds, Module, Name, Op, Prim, Site, Terminator, Type,
    Value,
};
pub use variables::Variable;
use variables::Variables;

/// Appends instructions to one block of a function at a time.
///
/// ```
/// use hrac_ir::{Builder, Function, Module, Op, Prim, Site};
///
/// let mut module = Module::new();
/// let mut main = Function::new("main".into(), Site::UNKNOWN);
/// let mut builder = Builder::new(&mut main);
/// let factors = [builder.fixnum(6), builder.fixnum(7)];
/// let product = builder.emit(&module, Op::Checked(Prim::Mul), &factors);
/// builder.ret(product);
/// builder.finish();
/// module.main = module.functions.push(main);
///
/// assert!(hrac_ir::verify(&module).is_ok());
/// assert!(module.to_string().contains("%2 = scm.mul(%0, %1)"));
/// ```
///
/// It does not borrow the module, so a front end can add shapes, sites and functions meanwhile.
pub struct Builder<'a> {
    /// The function that is being built or changed.
    pub function: &'a mut Function,
    /// The block that gets the new instructions. Set it to go on elsewhere.
    pub block: Block,
    /// The place in the source that the new instructions blame if they fail.
    pub site: Site,
    variables: Variables,
}

impl<'a> Builder<'a> {
    /// A builder at the end of the entry block.
    pub fn new(function: &'a mut Function) -> Builder<'a> {
        Builder::at(function, Block::ENTRY)
    }

    /// A builder after the last instruction of `block`.
    pub fn at(function: &'a mut Function, block: Block) -> Builder<'a> {
        Builder {
            function,
            block,
            site: Site::UNKNOWN,
            variables: Variables::default(),
        }
    }

    /// Empties `block`, and passes each of its instructions to `expand`, which appends what takes
    /// its place and may go on in new blocks. Gives the block that ends with the old terminator.
    pub fn rebuild(
        function: &mut Function,
        block: Block,
        mut expand: impl FnMut(&mut Builder, Inst),
    ) -> Block {
        let data = &mut function.blocks[block];
        let room = Vec::with_capacity(data.insts.len());
        let insts = std::mem::replace(&mut data.insts, room);
        let terminator = std::mem::take(&mut data.terminator);
        let mut builder = Builder::at(function, block);
        for inst in insts {
            builder.site = inst.site;
            expand(&mut builder, inst);
        }
        builder.terminate(terminator);
        builder.block
    }

    /// Puts the function's [variables](Builder::declare_variable) into SSA form, and
    /// [compacts](Function::compact) it. A builder without variables can just be dropped.
    ///
    /// # Panics
    ///
    /// If a variable may be read before it is written.
    pub fn finish(self) {
        self.variables.resolve(self.function);
        self.function.compact();
    }
}

// Instructions.
impl Builder<'_> {
    /// Appends an op, and gives its result.
    ///
    /// # Panics
    ///
    /// If the op has no result. [`Builder::effect`] appends those.
    pub fn emit(&mut self, module: &Module, op: Op, args: &[Value]) -> Value {
        let ty = op.result(module).expect("the op has a result");
        self.emit_typed(op, args, ty)
    }

    /// Appends an op whose result is known to have type `ty`.
    pub fn emit_typed(&mut self, op: Op, args: &[Value], ty: Type) -> Value {
        let result = self.function.add_value(ty);
        self.push(Inst::new(op, args, Some(result), self.site));
        result
    }

    /// Appends an op that has no result.
    pub fn effect(&mut self, op: Op, args: &[Value]) {
        self.push(Inst::new(op, args, None, self.site));
    }

    /// Appends an unchecked primitive, which needs the heap stage, and gives its result.
    ///
    /// # Panics
    ///
    /// If the primitive has no result.
    pub fn prim(&mut self, prim: Prim, args: &[Value]) -> Value {
        let ty = prim.row().result.expect("the primitive has a result");
        self.emit_typed(Op::Prim(prim), args, ty)
    }

    /// Appends a small integer.
    pub fn fixnum(&mut self, number: i64) -> Value {
        let op = Op::Const(Constant::Fixnum(number));
        self.emit_typed(op, &[], Type::Tagged(Kinds::FIXNUM))
    }

    /// Appends an instruction as it is.
    pub fn push(&mut self, inst: Inst) {
        self.function.blocks[self.block].insts.push(inst);
    }

    /// Names a value, for dumps and explanations. It keeps the first name that it is given.
    pub fn name(&mut self, value: Value, name: Name) {
        self.function.values[value].name.get_or_insert(name);
    }
}

// The ends of blocks.
impl Builder<'_> {
    /// Ends the block with a jump.
    pub fn jump(&mut self, target: Block, args: &[Value]) {
        self.terminate(Terminator::Jump(Edge::new(target, args)));
    }

    /// Ends the block by going to the first target unless `test` is false.
    pub fn branch(&mut self, test: Value, targets: [Block; 2]) {
        if targets[0] == targets[1] {
            return self.jump(targets[0], &[]);
        }
        let edges = targets.map(|target| Edge::new(target, &[]));
        self.terminate(Terminator::Branch(test, edges));
    }

    /// Ends the block with a return. Right after the call that gives `value`, that is a tail call.
    pub fn ret(&mut self, value: Value) {
        self.terminate(Terminator::Return(value));
    }

    /// Ends the block with any terminator.
    pub fn terminate(&mut self, terminator: Terminator) {
        self.function.blocks[self.block].terminator = terminator;
    }

    /// Jumps to a new block whose parameters, `targets`, take the values of `sources`. It is how a
    /// pass gives a value another definition before [`Function::restore_ssa`].
    pub fn redefine(&mut self, targets: &[Value], sources: &[Value]) {
        let next = self.function.add_block();
        self.function.blocks[next].params = targets.to_vec();
        self.jump(next, sources);
        self.block = next;
    }
}

// Assigned variables.
impl Builder<'_> {
    /// A variable that may be written many times. [`Builder::finish`] adds the block parameters
    /// that it needs, so blocks can be filled in any order.
    pub fn declare_variable(&mut self, name: Option<Name>) -> Variable {
        self.variables.declare(name)
    }

    /// Assigns a tagged value to a variable.
    pub fn write(&mut self, variable: Variable, value: Value) {
        self.variables.write(variable, self.block, value);
    }

    /// The value that a variable has here.
    pub fn read(&mut self, variable: Variable) -> Value {
        self.variables.read(variable, self.block, self.function)
    }
}

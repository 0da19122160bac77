//! Functions, their blocks and their instructions.

use cranelift_entity::PrimaryMap;
use smallvec::SmallVec;

use crate::{Block, Name, Op, Site, State, Type, Value};

/// The operands of an instruction, or the arguments of a jump.
pub type Operands = SmallVec<[Value; 4]>;

/// A function in SSA form. It has no free variables: a closure's code takes the closure.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Function {
    /// Its name in the source.
    pub name: Name,
    /// Where it is defined.
    pub site: Site,
    /// Whether it comes from the standard library.
    pub library: bool,
    /// The type of its result.
    pub result: Type,
    /// Its blocks, starting with [`Block::ENTRY`].
    pub blocks: PrimaryMap<Block, BlockData>,
    /// Its values. Some may have lost their definition; [`Function::compact`] drops those.
    pub values: PrimaryMap<Value, ValueData>,
    /// Results of analyses, printed as comments before the instruction at each point.
    pub notes: Vec<(Point, String)>,
}

impl Function {
    /// A function with an empty entry block.
    pub fn new(name: Name, site: Site) -> Function {
        Function {
            name,
            site,
            library: false,
            result: Type::ANY,
            blocks: PrimaryMap::from_iter([BlockData::default()]),
            values: PrimaryMap::new(),
            notes: Vec::new(),
        }
    }

    /// The function's parameters.
    pub fn params(&self) -> &[Value] {
        &self.blocks[Block::ENTRY].params
    }

    /// Adds an empty block that ends in [`Terminator::Unreachable`].
    pub fn add_block(&mut self) -> Block {
        self.blocks.push(BlockData::default())
    }

    /// Adds a nameless value, which the caller must define.
    pub fn add_value(&mut self, ty: Type) -> Value {
        self.values.push(ValueData { ty, name: None })
    }

    /// Adds a parameter to `block`.
    pub fn add_param(&mut self, block: Block, ty: Type) -> Value {
        let param = self.add_value(ty);
        self.blocks[block].params.push(param);
        param
    }

    /// Every instruction with the point before it, block by block.
    pub fn insts(&self) -> impl Iterator<Item = (Point, &Inst)> {
        self.blocks.iter().flat_map(|(block, data)| {
            let insts = data.insts.iter().enumerate();
            insts.map(move |(index, inst)| (Point { block, index }, inst))
        })
    }

    /// The instruction after `point`; none if the terminator is next.
    pub fn inst(&self, point: Point) -> Option<&Inst> {
        self.blocks[point.block].insts.get(point.index)
    }

    /// The number of instructions and terminators.
    pub fn size(&self) -> usize {
        self.blocks
            .values()
            .map(|block| block.insts.len() + 1)
            .sum()
    }

    /// The point before the terminator of `block`.
    pub fn end_of(&self, block: Block) -> Point {
        let index = self.blocks[block].insts.len();
        Point { block, index }
    }

    /// Each block parameter with each argument that an edge passes to it.
    pub fn block_arguments(&self) -> impl Iterator<Item = (Value, Value)> + '_ {
        let blocks = self.blocks.values();
        let edges = blocks.flat_map(|block| block.terminator.edges());
        edges.flat_map(|edge| {
            let params = self.blocks[edge.block].params.iter().copied();
            params.zip(edge.args.iter().copied())
        })
    }
}

/// What is known of an SSA value.
#[derive(Clone, Debug, PartialEq)]
pub struct ValueData {
    /// How it is held, everywhere in the function.
    pub ty: Type,
    /// The source variable that it is the value of.
    pub name: Option<Name>,
}

/// The moment before an instruction, or before the terminator if `index` is past the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Point {
    /// The block.
    pub block: Block,
    /// How many of its instructions have run.
    pub index: usize,
}

impl Point {
    /// The moment at which `block` is entered.
    pub fn start(block: Block) -> Point {
        Point { block, index: 0 }
    }

    /// The moment after the instruction that this point is before.
    pub fn next(self) -> Point {
        Point {
            block: self.block,
            index: self.index + 1,
        }
    }
}

/// A basic block.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct BlockData {
    /// Values that each incoming edge supplies.
    pub params: Vec<Value>,
    /// The straight-line code.
    pub insts: Vec<Inst>,
    /// Where control goes afterwards.
    pub terminator: Terminator,
}

impl BlockData {
    /// The values defined here, in order.
    pub fn definitions(&self) -> impl Iterator<Item = Value> + '_ {
        let results = self.insts.iter().filter_map(|inst| inst.result);
        self.params.iter().copied().chain(results)
    }

    /// The values read here, once for each use.
    pub fn uses(&self) -> impl Iterator<Item = Value> + '_ {
        let operands = self.insts.iter().flat_map(|inst| &inst.args).copied();
        operands.chain(self.terminator.uses())
    }

    /// Whether the block ends with a call and the return of its result.
    ///
    /// That is all that a tail call is. Code generation gives it no frame, and a pass must never
    /// separate the two.
    pub fn ends_in_tail_call(&self) -> bool {
        match (self.insts.last(), &self.terminator) {
            (Some(last), &Terminator::Return(value)) => {
                last.op.is_call() && last.result == Some(value)
            }
            _ => false,
        }
    }

    /// Replaces every value, defined or used, and the target of every edge.
    pub fn rename(&mut self, value: impl Fn(Value) -> Value, block: impl Fn(Block) -> Block) {
        let rename = |old: &mut Value| *old = value(*old);
        self.params.iter_mut().for_each(rename);
        for inst in &mut self.insts {
            let guided = inst.guide.iter_mut().map(|(root, _)| root);
            let own = inst.args.iter_mut().chain(&mut inst.result);
            own.chain(guided).for_each(rename);
        }
        self.terminator.uses_mut().for_each(rename);
        for edge in self.terminator.edges_mut() {
            edge.block = block(edge.block);
        }
    }
}

/// An op applied to operands.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Inst {
    /// What it does.
    pub op: Op,
    /// Its operands.
    pub args: Operands,
    /// Its result: present exactly when the op has one.
    pub result: Option<Value>,
    /// What a failure blames.
    pub site: Site,
    /// How much of each root is live if a collection happens here; an unlisted root is wholly
    /// live. The roots of a call are the values live after it, but for its result. Those of any
    /// other op are the values live before it, its operands included.
    pub guide: Box<[(Value, State)]>,
}

impl Inst {
    /// An instruction without a guide.
    pub fn new(op: Op, args: &[Value], result: Option<Value>, site: Site) -> Inst {
        Inst {
            op,
            args: args.into(),
            result,
            site,
            guide: Box::default(),
        }
    }
}

/// The end of a block.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Terminator {
    /// Goes on to another block.
    Jump(Edge),
    /// Takes the first edge unless the value is `#f`.
    Branch(Value, [Edge; 2]),
    /// Leaves the function.
    Return(Value),
    /// Never reached: what comes before it does not return.
    #[default]
    Unreachable,
}

impl Terminator {
    /// The outgoing edges.
    pub fn edges(&self) -> &[Edge] {
        match self {
            Terminator::Jump(edge) => std::slice::from_ref(edge),
            Terminator::Branch(_, edges) => edges,
            Terminator::Return(_) | Terminator::Unreachable => &[],
        }
    }

    /// The outgoing edges, to change.
    pub fn edges_mut(&mut self) -> &mut [Edge] {
        self.parts_mut().1
    }

    /// The value that is tested or returned.
    pub fn operand(&self) -> Option<Value> {
        match *self {
            Terminator::Branch(value, _) | Terminator::Return(value) => Some(value),
            Terminator::Jump(_) | Terminator::Unreachable => None,
        }
    }

    /// The operand, then the arguments of each edge.
    pub fn uses(&self) -> impl Iterator<Item = Value> + '_ {
        let passed = self.edges().iter().flat_map(|edge| &edge.args);
        self.operand().into_iter().chain(passed.copied())
    }

    /// The operand, then the arguments of each edge, to change.
    pub fn uses_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        let (operand, edges) = self.parts_mut();
        let passed = edges.iter_mut().flat_map(|edge| &mut edge.args);
        operand.into_iter().chain(passed)
    }

    fn parts_mut(&mut self) -> (Option<&mut Value>, &mut [Edge]) {
        match self {
            Terminator::Jump(edge) => (None, std::slice::from_mut(edge)),
            Terminator::Branch(value, edges) => (Some(value), edges),
            Terminator::Return(value) => (Some(value), &mut []),
            Terminator::Unreachable => (None, &mut []),
        }
    }
}

/// A transfer of control, with a value for each parameter of the target.
#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    /// The target.
    pub block: Block,
    /// The values of its parameters.
    pub args: Operands,
}

impl Edge {
    /// An edge to `block`.
    pub fn new(block: Block, args: &[Value]) -> Edge {
        Edge {
            block,
            args: args.into(),
        }
    }
}

//! Where each value of a function is defined and used.

use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap};
use hrac_ir::{
    Behaviour, Block, Constant, FlowGraph, Func, Function, Global, Inst, Label, Module, Point,
    Role, Terminator, Value,
};
use smallvec::SmallVec;

use crate::dataflow::{Solver, reach};
use crate::manager::{Analysis, Context};

/// The def-use chains of every function.
pub(crate) struct DefUse(PrimaryMap<Func, Chains>);

/// The definitions and uses in the reachable blocks of one function.
struct Chains {
    graph: FlowGraph,
    definitions: SecondaryMap<Value, Option<Definition>>,
    uses: SecondaryMap<Value, SmallVec<[Use; 2]>>,
    returned: Vec<Value>,
}

/// The reachable code of one function, with its def-use chains.
#[derive(Clone, Copy)]
pub(crate) struct Code<'a> {
    pub(crate) module: &'a Module,
    pub(crate) func: Func,
    pub(crate) function: &'a Function,
    chains: &'a Chains,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Definition {
    /// The parameter of a block at an index.
    Param(Block, usize),
    /// The result of the instruction after a point.
    Result(Point),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Use {
    /// The operand at an index of the instruction after a point.
    Operand(Point, usize),
    /// The condition of the branch that ends a block.
    Tested(Block),
    /// The result that a block returns.
    Returned(Block),
    /// The argument for a block's parameter, on some edge.
    Passed(Value, EdgeIndex),
}

impl Use {
    /// The block that it is in, or whose edge it is on.
    pub(crate) fn block(self) -> Block {
        match self {
            Use::Operand(point, _) => point.block,
            Use::Tested(block) | Use::Returned(block) | Use::Passed(_, (block, _)) => block,
        }
    }
}

/// The block that an edge leaves, and which of that block's edges it is.
pub(crate) type EdgeIndex = (Block, usize);

impl Analysis for DefUse {
    const NAME: &'static str = "def-use";

    fn compute(module: &Module, _: &mut Context) -> DefUse {
        DefUse(module.functions.values().map(Chains::new).collect())
    }
}

impl DefUse {
    pub(crate) fn of<'a>(&'a self, module: &'a Module, func: Func) -> Code<'a> {
        Code {
            module,
            func,
            function: &module.functions[func],
            chains: &self.0[func],
        }
    }

    pub(crate) fn functions<'a>(&'a self, module: &'a Module) -> impl Iterator<Item = Code<'a>> {
        module.functions.keys().map(|func| self.of(module, func))
    }

    /// Every reachable instruction of the module, with its function and the point before it.
    pub(crate) fn insts<'a>(
        &'a self,
        module: &'a Module,
    ) -> impl Iterator<Item = (Code<'a>, Point, &'a Inst)> {
        let insts = |code: Code<'a>| code.insts().map(move |(point, inst)| (code, point, inst));
        self.functions(module).flat_map(insts)
    }
}

impl Chains {
    fn new(function: &Function) -> Chains {
        let graph = FlowGraph::new(function);
        let mut definitions = SecondaryMap::with_capacity(function.values.len());
        let mut uses =
            SecondaryMap::<Value, SmallVec<[Use; 2]>>::with_capacity(function.values.len());
        let mut returned = Vec::new();
        for &block in graph.reverse_postorder() {
            let data = &function.blocks[block];
            for (index, &param) in data.params.iter().enumerate() {
                definitions[param] = Some(Definition::Param(block, index));
            }
            for (index, inst) in data.insts.iter().enumerate() {
                if let Some(result) = inst.result {
                    definitions[result] = Some(Definition::Result(Point { block, index }));
                }
            }
            for (_, value, usage) in block_uses(function, block) {
                uses[value].push(usage);
                returned.extend(matches!(usage, Use::Returned(_)).then_some(value));
            }
        }
        Chains {
            graph,
            definitions,
            uses,
            returned,
        }
    }
}

impl<'a> Code<'a> {
    pub(crate) fn graph(self) -> &'a FlowGraph {
        &self.chains.graph
    }

    /// The blocks, in reverse postorder.
    pub(crate) fn blocks(self) -> impl Iterator<Item = Block> + Clone {
        self.graph().reverse_postorder().iter().copied()
    }

    /// Every instruction with the point before it, definitions before uses.
    pub(crate) fn insts(self) -> impl Iterator<Item = (Point, &'a Inst)> {
        self.blocks().flat_map(move |block| self.insts_of(block))
    }

    pub(crate) fn insts_of(
        self,
        block: Block,
    ) -> impl DoubleEndedIterator<Item = (Point, &'a Inst)> {
        let insts = self.function.blocks[block].insts.iter().enumerate();
        insts.map(move |(index, inst)| (Point { block, index }, inst))
    }

    /// The instruction after `point`, which is not the end of its block.
    pub(crate) fn inst(self, point: Point) -> &'a Inst {
        &self.function.blocks[point.block].insts[point.index]
    }

    /// The field that `inst` loads from its first operand.
    pub(crate) fn field_read(self, inst: &Inst) -> Option<Label> {
        match inst.args.first().map(|_| inst.op.role(0, self.module))? {
            Role::Read(label) => Some(label),
            _ => None,
        }
    }

    /// The field of its first operand in which `inst` stores its last.
    pub(crate) fn field_written(self, inst: &Inst) -> Option<Label> {
        match inst.op.role(inst.args.len().checked_sub(1)?, self.module) {
            Role::Written(label) => Some(label),
            _ => None,
        }
    }

    /// The global that `inst` assigns.
    pub(crate) fn global_assigned(self, inst: &Inst) -> Option<Global> {
        match inst.args.first().map(|_| inst.op.role(0, self.module))? {
            Role::Assigned(global) => Some(global),
            _ => None,
        }
    }

    /// Whether the type of `value` lets it be in the heap.
    pub(crate) fn is_traced(self, value: Value) -> bool {
        self.function.values[value].ty.is_traced()
    }

    /// Where `value` is defined; none if that is out of reach.
    pub(crate) fn definition(self, value: Value) -> Option<Definition> {
        self.chains.definitions[value]
    }

    /// The instruction whose result `value` is.
    pub(crate) fn defining_inst(self, value: Value) -> Option<&'a Inst> {
        match self.definition(value)? {
            Definition::Result(point) => Some(self.inst(point)),
            Definition::Param(..) => None,
        }
    }

    /// What the branch at the end of `block` tests.
    pub(crate) fn condition_of(self, block: Block) -> Option<Value> {
        match self.function.blocks[block].terminator {
            Terminator::Branch(condition, _) => Some(condition),
            _ => None,
        }
    }

    /// Whether `value` is an object that its own instruction allocates.
    pub(crate) fn is_made_here(self, value: Value) -> bool {
        self.defining_inst(value).is_some_and(|inst| {
            matches!(
                inst.op.behaviour(),
                Behaviour::Allocates(_) | Behaviour::ListsSlots | Behaviour::FillsSlots
            )
        })
    }

    pub(crate) fn is_block_param(self, value: Value) -> bool {
        matches!(self.definition(value), Some(Definition::Param(block, _)) if block != Block::ENTRY)
    }

    /// Whether the run may get from one point to another without passing a third, which dominates both.
    pub(crate) fn leads_to(self, from: Point, to: Point, avoiding: Point) -> bool {
        let successors = |block: Block| {
            let edges = self.function.blocks[block].terminator.edges().iter();
            edges
                .map(|edge| edge.block)
                .filter(move |&it| it != avoiding.block)
        };
        let later = || -> EntitySet<Block> {
            reach(successors(from.block), |block, next| {
                next.extend(successors(block))
            })
        };
        from.block == to.block && from.index <= to.index || later().contains(to.block)
    }

    /// The constant that `value` is defined as.
    pub(crate) fn constant(self, value: Value) -> Option<Constant> {
        match self.defining_inst(value)?.op.behaviour() {
            Behaviour::Gives(constant) => Some(constant),
            _ => None,
        }
    }

    pub(crate) fn returned(self) -> &'a [Value] {
        &self.chains.returned
    }

    pub(crate) fn uses(self, value: Value) -> &'a [Use] {
        &self.chains.uses[value]
    }

    /// The uses of `value` that can be reached from `from`, nearest first.
    pub(crate) fn uses_from(self, from: Point, value: Value) -> Vec<Use> {
        let mut uses = Vec::new();
        let mut visit = |start: Point, reached: &mut Solver<Block, bool>| {
            let later = block_uses(self.function, start.block);
            let later = later.filter(|&(index, used, _)| used == value && index >= start.index);
            uses.extend(later.map(|(.., usage)| usage));
            for edge in self.function.blocks[start.block].terminator.edges() {
                reached.join(edge.block, &true);
            }
        };
        let mut reached = Solver::new(false);
        visit(from, &mut reached);
        reached.solve(|block, reached| visit(Point::start(block), reached));
        uses
    }
}

/// The uses in `block`, in order. Each comes with the index of its point, and its value.
pub(crate) fn block_uses(
    function: &Function,
    block: Block,
) -> impl Iterator<Item = (usize, Value, Use)> {
    let insts = function.blocks[block].insts.iter().enumerate();
    let operands = insts.flat_map(move |(index, inst)| {
        let (point, args) = (Point { block, index }, inst.args.iter().enumerate());
        args.map(move |(operand, &arg)| (index, arg, Use::Operand(point, operand)))
    });
    let end = function.end_of(block).index;
    operands.chain(terminator_uses(function, block).map(move |(value, usage)| (end, value, usage)))
}

/// The values that the terminator of `block` uses, in the order of [`Terminator::uses`].
pub(crate) fn terminator_uses(
    function: &Function,
    block: Block,
) -> impl Iterator<Item = (Value, Use)> + '_ {
    let terminator = &function.blocks[block].terminator;
    let operand = terminator.operand().map(|value| match terminator {
        Terminator::Return(_) => (value, Use::Returned(block)),
        _ => (value, Use::Tested(block)),
    });
    let edges = terminator.edges().iter().enumerate();
    let passed = edges.flat_map(move |(index, edge)| {
        let params = function.blocks[edge.block].params.iter();
        edge.args
            .iter()
            .copied()
            .zip(params.map(move |&param| Use::Passed(param, (block, index))))
    });
    operand.into_iter().chain(passed)
}

/// The instruction that defines each value; none for a parameter.
pub(crate) fn definitions(function: &Function) -> SecondaryMap<Value, Option<&Inst>> {
    let mut definitions = SecondaryMap::with_capacity(function.values.len());
    for (_, inst) in function.insts() {
        if let Some(result) = inst.result {
            definitions[result] = Some(inst);
        }
    }
    definitions
}

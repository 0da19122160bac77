//! Where each value of a function is defined and used.

use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap};
use hrac_ir::{Block, FlowGraph, Func, Function, Inst, Module, Point, Terminator, Value};
use smallvec::SmallVec;

use crate::manager::{Analysis, Context};

/// The def-use chains of every function.
pub(crate) struct DefUse(PrimaryMap<Func, Chains>);

/// The definitions and uses in the reachable blocks of one function.
pub(crate) struct Chains {
    pub(crate) graph: FlowGraph,
    definitions: SecondaryMap<Value, Option<Definition>>,
    uses: SecondaryMap<Value, SmallVec<[Use; 2]>>,
    /// The values that the function returns.
    pub(crate) returned: Vec<Value>,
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

/// The block that an edge leaves, and which of that block's edges it is.
pub(crate) type EdgeIndex = (Block, usize);

impl Analysis for DefUse {
    const NAME: &'static str = "def-use";

    fn compute(module: &Module, _: &mut Context) -> DefUse {
        DefUse(module.functions.values().map(Chains::new).collect())
    }
}

impl std::ops::Index<Func> for DefUse {
    type Output = Chains;

    fn index(&self, func: Func) -> &Chains {
        &self.0[func]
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
                let point = Point { block, index };
                if let Some(result) = inst.result {
                    definitions[result] = Some(Definition::Result(point));
                }
                for (index, &arg) in inst.args.iter().enumerate() {
                    uses[arg].push(Use::Operand(point, index));
                }
            }
            for (value, usage) in terminator_uses(function, block) {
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

    /// Where `value` is defined; none if that is out of reach.
    pub(crate) fn definition(&self, value: Value) -> Option<Definition> {
        self.definitions[value]
    }

    /// The instruction whose result `value` is.
    pub(crate) fn defining_inst<'a>(
        &self,
        function: &'a Function,
        value: Value,
    ) -> Option<&'a Inst> {
        match self.definitions[value]? {
            Definition::Result(point) => function.inst(point),
            Definition::Param(..) => None,
        }
    }

    pub(crate) fn uses(&self, value: Value) -> &[Use] {
        &self.uses[value]
    }

    /// The uses of `value` that can be reached from `from`, nearest first.
    pub(crate) fn uses_from(&self, function: &Function, from: Point, value: Value) -> Vec<Use> {
        let (mut starts, mut seen, mut uses) = (vec![from], EntitySet::new(), Vec::new());
        let mut next = 0;
        while let Some(&Point { block, index }) = starts.get(next) {
            let is_here = |usage: &&Use| match usage {
                Use::Operand(at, _) => at.block == block && at.index >= index,
                _ => false,
            };
            uses.extend(self.uses(value).iter().filter(is_here));
            let last = terminator_uses(function, block);
            uses.extend(last.filter_map(|(used, usage)| (used == value).then_some(usage)));
            for edge in function.blocks[block].terminator.edges() {
                if seen.insert(edge.block) {
                    starts.push(Point::start(edge.block));
                }
            }
            next += 1;
        }
        uses
    }

    /// Every reachable instruction with the point before it, definitions before uses.
    pub(crate) fn insts<'a>(
        &'a self,
        function: &'a Function,
    ) -> impl Iterator<Item = (Point, &'a Inst)> {
        self.graph.reverse_postorder().iter().flat_map(|&block| {
            let insts = function.blocks[block].insts.iter().enumerate();
            insts.map(move |(index, inst)| (Point { block, index }, inst))
        })
    }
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

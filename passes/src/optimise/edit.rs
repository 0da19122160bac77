//! Small questions about functions, and small changes to them, that many passes share.

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{
    Block, BlockData, Constant, Edge, FlowGraph, Func, Function, Inst, Kinds, Module, Op, Prim,
    Site, Terminator, Type, Value,
};

/// Lets `change` rewrite one function while it reads the rest of the module.
pub(super) fn edit<T>(
    module: &mut Module,
    func: Func,
    change: impl FnOnce(&mut Function, &Module) -> T,
) -> T {
    let slot = &mut module.functions[func];
    let mut stand_in = Function::new(slot.name.clone(), slot.site);
    stand_in.result = slot.result;
    let mut function = std::mem::replace(slot, stand_in);
    let outcome = change(&mut function, module);
    module.functions[func] = function;
    outcome
}

/// The functions that something other than a direct call can enter. Their signatures are fixed.
pub(super) fn entry_points(module: &Module) -> EntitySet<Func> {
    let clauses = module.shapes.values().flat_map(|shape| shape.clauses());
    let roots = [module.main].into_iter().chain(module.on_failure);
    let mut entered = EntitySet::new();
    entered.extend(clauses.map(|clause| clause.function).chain(roots));
    entered
}

pub(super) fn calls_itself(func: Func, function: &Function) -> bool {
    function.insts().any(|(_, inst)| inst.op == Op::Call(func))
}

/// Every value that a block reads, once for each use.
pub(super) fn uses(block: &BlockData) -> impl Iterator<Item = Value> + '_ {
    let operands = block.insts.iter().flat_map(|inst| &inst.args).copied();
    operands.chain(block.terminator.uses())
}

/// How often each value is read.
pub(super) fn use_counts(function: &Function) -> SecondaryMap<Value, u32> {
    let mut counts = SecondaryMap::with_capacity(function.values.len());
    for value in function.blocks.values().flat_map(uses) {
        counts[value] += 1;
    }
    counts
}

/// The instruction that defines each value; none for a parameter.
pub(super) fn definitions(function: &Function) -> SecondaryMap<Value, Option<&Inst>> {
    let mut definitions = SecondaryMap::with_capacity(function.values.len());
    for (_, inst) in function.insts() {
        if let Some(result) = inst.result {
            definitions[result] = Some(inst);
        }
    }
    definitions
}

/// Whether `block` starts a loop: whether an edge comes back to it.
pub(super) fn is_header(graph: &FlowGraph, block: Block) -> bool {
    let latest = graph.predecessors(block).last();
    latest.is_some_and(|&from| graph.rank(from) >= graph.rank(block))
}

/// Adds a copy of the blocks and values of `source` to `function`, and gives the copy's entry.
pub(super) fn append_copy(function: &mut Function, source: &Function) -> Block {
    let first_block = function.blocks.next_key().as_u32();
    let first_value = function.values.next_key().as_u32();
    function.values.extend(source.values.values().cloned());
    for block in source.blocks.values() {
        let mut copy = block.clone();
        copy.rename(
            |value| Value::from_u32(first_value + value.as_u32()),
            |block| Block::from_u32(first_block + block.as_u32()),
        );
        function.blocks.push(copy);
    }
    Block::from_u32(first_block)
}

/// Puts a new block without parameters on one edge, and gives it.
pub(super) fn split_edge(function: &mut Function, from: Block, index: usize) -> Block {
    let middle = function.add_block();
    let edge = &mut function.blocks[from].terminator.edges_mut()[index];
    let onward = std::mem::replace(edge, Edge::new(middle, &[]));
    function.blocks[middle].terminator = Terminator::Jump(onward);
    middle
}

/// Appends instructions to a block.
pub(super) struct Cursor<'a> {
    pub(super) function: &'a mut Function,
    pub(super) block: Block,
    /// The site of the new instructions.
    pub(super) site: Site,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(function: &'a mut Function, block: Block) -> Cursor<'a> {
        let site = Site::UNKNOWN;
        Cursor {
            function,
            block,
            site,
        }
    }

    pub(super) fn push(&mut self, inst: Inst) {
        self.function.blocks[self.block].insts.push(inst);
    }

    pub(super) fn emit(&mut self, op: Op, args: &[Value], ty: Type) -> Value {
        let result = self.function.add_value(ty);
        self.push(Inst::new(op, args, Some(result), self.site));
        result
    }

    pub(super) fn prim(&mut self, prim: Prim, args: &[Value]) -> Value {
        let ty = prim.row().result.expect("the primitive has a result");
        self.emit(Op::Prim(prim), args, ty)
    }

    pub(super) fn fixnum(&mut self, number: i64) -> Value {
        let op = Op::Const(Constant::Fixnum(number));
        self.emit(op, &[], Type::Tagged(Kinds::FIXNUM))
    }

    pub(super) fn finish(&mut self, terminator: Terminator) {
        self.function.blocks[self.block].terminator = terminator;
    }

    /// Goes on in a new block whose parameters, `targets`, take the values of `sources`.
    pub(super) fn assign(&mut self, targets: &[Value], sources: &[Value]) {
        let next = self.function.add_block();
        self.function.blocks[next].params = targets.to_vec();
        self.finish(Terminator::Jump(Edge::new(next, sources)));
        self.block = next;
    }
}

/// Passes each instruction of `block` to `expand`, which appends what takes its place and may go
/// on in new blocks. Gives the block that ends with the old terminator.
pub(super) fn expand_block(
    function: &mut Function,
    block: Block,
    mut expand: impl FnMut(&mut Cursor, Inst),
) -> Block {
    let insts = std::mem::take(&mut function.blocks[block].insts);
    let terminator = std::mem::take(&mut function.blocks[block].terminator);
    let mut cursor = Cursor::new(function, block);
    for inst in insts {
        cursor.site = inst.site;
        expand(&mut cursor, inst);
    }
    cursor.finish(terminator);
    cursor.block
}

/// Keeps the items at whose positions `keep` is true.
pub(super) fn retain_at<C>(items: &mut C, keep: &[bool])
where
    C: Default + IntoIterator + FromIterator<C::Item>,
{
    let pairs = std::mem::take(items).into_iter().zip(keep);
    *items = pairs
        .filter_map(|(item, &kept)| kept.then_some(item))
        .collect();
}

/// Drops the parameters that `keep` rejects, with their arguments. Those of the entry stay.
/// Gives the number dropped.
pub(super) fn retain_params(function: &mut Function, keep: impl Fn(Value) -> bool) -> usize {
    let mut masks = SecondaryMap::<Block, Vec<bool>>::new();
    let mut dropped = 0;
    for (block, data) in function.blocks.iter_mut().skip(1) {
        if !data.params.iter().all(|&param| keep(param)) {
            masks[block] = data.params.iter().map(|&param| keep(param)).collect();
            retain_at(&mut data.params, &masks[block]);
            dropped += masks[block].len() - data.params.len();
        }
    }
    if dropped > 0 {
        let blocks = function.blocks.values_mut();
        for edge in blocks.flat_map(|block| block.terminator.edges_mut()) {
            if !masks[edge.block].is_empty() {
                retain_at(&mut edge.args, &masks[edge.block]);
            }
        }
    }
    dropped
}

/// Each argument of each edge, after the parameter that receives it.
pub(super) fn bindings(function: &Function) -> impl Iterator<Item = (Value, Value)> + '_ {
    let edges = (function.blocks.values()).flat_map(|block| block.terminator.edges());
    edges.flat_map(|edge| {
        let params = function.blocks[edge.block].params.iter().copied();
        params.zip(edge.args.iter().copied())
    })
}

//! Gives arithmetic that could not be typed a fast version, for fixnums or for flonums.
//!
//! The function is copied. In one copy each operation is guarded by tests of its operands. A test
//! that fails leaves for the same place in the other, generic copy, and control never comes back.
//! So what one guard has shown holds for the rest of the fast copy, and most guards fold away.

mod guesses;

use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};
use hrac_ir::{
    Block, Builder, Class, Constant, Dominators, FlowGraph, Function, Inst, Kinds, Module, Op,
    Prim, Site, Stage, Terminator, Type, Value,
};

use super::simplify::on_fixnums;
use super::types;
use guesses::{Guesses, generic};

use crate::analysis::{LoopNesting, calls_itself, definitions};
use crate::manager::{Context, Pass};

/// Adds fast versions of generic arithmetic.
pub(crate) const SPECULATE: Pass = Pass {
    name: "speculate",
    summary: "Add fixnum and flonum versions of generic arithmetic, whose slow paths never rejoin",
    stage: Stage::Heap,
    run,
};

/// The size of the largest function that is copied.
const MAX_SIZE: usize = 1500;
/// How many instructions one operation is worth copying, outside a loop and inside one.
const WORTH: usize = 12;
const WORTH_IN_LOOP: usize = 50;

fn run(module: &mut Module, context: &mut Context) {
    let mut versioned = EntitySet::new();
    for (func, function) in &mut module.functions {
        let guesses = Guesses::new(function);
        let outside_loops = if func == module.main {
            0
        } else if calls_itself(func, function) {
            WORTH_IN_LOOP
        } else {
            WORTH
        };
        if function.size() <= worth(function, &guesses, outside_loops).min(MAX_SIZE) {
            context.count("operations guarded", version(function, &guesses));
            versioned.insert(func);
        }
    }
    context.count("functions versioned", versioned.iter().count());
    let is_versioned = |func| versioned.contains(func);
    types::apply(module, None, is_versioned, context);
}

fn worth(function: &Function, guesses: &Guesses, outside_loops: usize) -> usize {
    let nesting = LoopNesting::new(&FlowGraph::new(function));
    function
        .insts()
        .filter(|(_, inst)| guesses.applies_to(inst))
        .map(|(point, _)| {
            nesting
                .header(point.block)
                .map_or(outside_loops, |_| WORTH_IN_LOOP)
        })
        .sum()
}

/// A block without parameters, and the kinds that values must have at its start.
type Guard = (Block, Vec<(Value, Kinds)>);

/// Makes the two copies, and gives the number of guarded operations.
fn version(function: &mut Function, guesses: &Guesses) -> usize {
    let mut constants = SecondaryMap::new();
    for (value, definition) in definitions(function).iter() {
        if let Some(&Op::Const(Constant::Fixnum(number))) = definition.map(|inst| &inst.op) {
            constants[value] = Some(number);
        }
    }
    let mut guards = guards_before_loops(function, guesses);
    let mut operations = 0;
    for block in function.blocks.keys() {
        Builder::rebuild(function, block, |builder, inst| {
            if guesses.applies_to(&inst) {
                builder.redefine(&[], &[]);
                operations += 1;
                let expected = inst.args.iter().map(|&arg| (arg, guesses.kinds[arg]));
                guards.push((builder.block, expected.collect()));
            }
            builder.push(inst);
        });
    }

    let count = function.blocks.len();
    let slow = |block: Block| Block::new(count + block.index());
    for block in function.blocks.keys() {
        let mut copy = function.blocks[block].clone();
        copy.rename(|value| value, slow);
        function.blocks.push(copy);
    }
    for (block, mut values) in guards {
        values.retain(|&(value, kinds)| function.values[value].ty.kinds() != kinds);
        let mut fast = std::mem::take(&mut function.blocks[block]);
        let exit = function.add_block();
        let mut builder = Builder::at(function, exit);
        builder.push(Inst::new(Op::Prim(Prim::Cold), &[], None, Site::UNKNOWN));
        builder.jump(slow(block), &[]);
        builder.block = block;
        // The tests are a part of the operation, so that a debugger stops before them.
        let site = fast.insts.first().map(|inst| inst.site);
        builder.site = site
            .filter(|&it| it != Site::CALLER)
            .unwrap_or(Site::UNKNOWN);
        for (value, kinds) in values {
            let class = Class::Kinds(kinds);
            let test = builder.emit_typed(Op::Is(class), &[value], Type::Tagged(Kinds::BOOLEAN));
            require(&mut builder, test, exit);
        }
        if let Some(first) = fast.insts.first_mut()
            && let Some(prim) = generic(first).filter(|_| guesses.expects_fixnums(first))
        {
            if let Some(test) = stays_fixnum(&mut builder, prim, &first.args, &constants) {
                require(&mut builder, test, exit);
            }
            first.op = Op::Prim(on_fixnums(prim).unwrap_or(prim));
        }
        builder.function.blocks[builder.block] = fast;
    }
    function.restore_ssa();
    operations
}

/// Goes on if the test is true, and leaves for `exit` if not.
fn require(builder: &mut Builder, test: Value, exit: Block) {
    let next = builder.function.add_block();
    builder.branch(test, [next, exit]);
    builder.block = next;
}

/// Tests whether the fixnum form of an operation is right. With a constant operand the test is a
/// comparison, from which ranges are learnt.
fn stays_fixnum(
    builder: &mut Builder,
    prim: Prim,
    args: &[Value],
    constants: &SecondaryMap<Value, Option<i64>>,
) -> Option<Value> {
    let (varying, step) = match (prim, constants[args[0]], constants[args[1]]) {
        (Prim::Add, _, Some(step)) => (args[0], step),
        (Prim::Add, Some(step), _) => (args[1], step),
        (Prim::Sub, _, Some(step)) => (args[0], -step),
        (Prim::Add, ..) => return Some(builder.prim(Prim::FxAddFits, args)),
        (Prim::Sub, ..) => return Some(builder.prim(Prim::FxSubFits, args)),
        (Prim::Mul, ..) => return Some(builder.prim(Prim::FxMulFits, args)),
        (Prim::Quotient | Prim::Remainder | Prim::Modulo, ..) => {
            let zero = builder.fixnum(0);
            return Some(builder.prim(Prim::FxLess, &[zero, args[1]]));
        }
        _ => return None,
    };
    let ordered = match step {
        0.. => [varying, builder.fixnum(Constant::FIXNUM_MAX - step)],
        _ => [builder.fixnum(Constant::FIXNUM_MIN - step), varying],
    };
    Some(builder.prim(Prim::FxLessEqual, &ordered))
}

/// Splits the edges into the first block of each loop. Gives each new block, with the numbers to
/// test there so that the loop need not: its variables, and the invariants that it computes with.
fn guards_before_loops(function: &mut Function, guesses: &Guesses) -> Vec<Guard> {
    let graph = FlowGraph::new(function);
    let nesting = LoopNesting::new(&graph);
    let dominators = Dominators::new(&graph);
    let mut defined_in = SecondaryMap::with_default(Block::ENTRY);
    // A value that the program itself tests may well be something other than a number.
    let mut tested = EntitySet::new();
    for (block, data) in &function.blocks {
        data.definitions()
            .for_each(|value| defined_in[value] = block);
        let tests = data.insts.iter().filter(|it| matches!(it.op, Op::Is(_)));
        tested.extend(tests.map(|inst| inst.args[0]));
        if let Terminator::Branch(condition, _) = data.terminator {
            tested.insert(condition);
        }
    }
    let mut wanted = SecondaryMap::<Block, Vec<Value>>::new();
    for (point, inst) in function.insts().filter(|(_, it)| guesses.applies_to(it)) {
        for &arg in inst.args.iter().filter(|&&arg| !tested.contains(arg)) {
            let is_variable = function.blocks[defined_in[arg]].params.contains(&arg);
            let encloses =
                |&it: &Block| defined_in[arg] != it && dominators.dominates(defined_in[arg], it);
            let invariant_in = nesting.header(point.block).filter(encloses);
            if is_variable && graph.is_loop_header(defined_in[arg]) {
                wanted[defined_in[arg]].push(arg);
            } else if let Some(header) = invariant_in {
                wanted[header].push(arg);
            }
        }
    }
    let mut guards = Vec::new();
    for (header, values) in wanted.iter_mut().filter(|(_, values)| !values.is_empty()) {
        values.sort_unstable();
        values.dedup();
        for &from in graph.predecessors(header) {
            for index in 0..function.blocks[from].terminator.edges().len() {
                let edge = &function.blocks[from].terminator.edges()[index];
                if edge.block == header {
                    let params = &function.blocks[header].params;
                    let position = |value: &Value| params.iter().position(|param| param == value);
                    let passed = |value: &Value| position(value).map_or(*value, |it| edge.args[it]);
                    let checked = values.iter().map(|it| (passed(it), guesses.kinds[*it]));
                    let checked = checked.collect();
                    guards.push((function.split_edge(from, index), checked));
                }
            }
        }
    }
    guards
}

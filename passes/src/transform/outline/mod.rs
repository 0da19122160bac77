//! Outlining: moves the code of a huge function into *pieces*, which it then calls.
//!
//! Cranelift needs kilobytes for each instruction of the function that it is compiling, and each
//! call has a stack map of all that is live. Pieces are small, and are compiled in parallel. Values
//! that live long wait in the original function, which makes few calls.
//!
//! A piece has the function's name, so backtraces stay the same. It hands back its results in
//! globals, which the caller reads and clears at once. No other code runs in between, so neither
//! recursion nor a continuation can disturb them.

mod regions;

use std::mem::{replace, take};

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{
    Block, BlockData, Constant, Edge, Func, Function, Global, GlobalData, Inst, Kinds, Module, Op,
    Prim, Site, Stage, State, Terminator, Type, Value,
};
use rustc_hash::FxHashMap;

use self::regions::{Region, regions};
use crate::manager::{Context, Pass};

/// It follows the passes that insert nulls, since what is stored in a global escapes.
pub(crate) const OUTLINE: Pass = Pass {
    name: "outline",
    summary: "Move the code of a huge function into small ones",
    stage: Stage::Heap,
    run,
};

/// A long block is cut into parts, of which a piece has about this many.
const BLOCKS_PER_PIECE: usize = 4;

fn run(module: &mut Module, context: &mut Context) {
    let budgets = context.budgets();
    let is_huge = |&func: &Func| {
        let function = &module.functions[func];
        // A piece would blame the function, and not the function's caller.
        let blames_caller = || function.insts().any(|(_, it)| it.site == Site::CALLER);
        function.size() > budgets.max_function_instructions() && !blames_caller()
    };
    let huge = Vec::from_iter(module.functions.keys().filter(is_huge));
    if huge.is_empty() {
        context.preserve_analyses();
    }
    for func in huge {
        let stand_in = Function::new("".into(), Site::UNKNOWN);
        let mut function = replace(&mut module.functions[func], stand_in);
        let size = budgets.piece_instructions();
        cut_long_blocks(&mut function, size / BLOCKS_PER_PIECE);
        let regions = regions(&function, size);
        context.count("pieces outlined", regions.len());
        let mut outliner = Outliner::new(module, &mut function, &regions);
        regions.iter().for_each(|region| outliner.outline(region));
        function.compact();
        module.functions[func] = function;
    }
}

/// The last instruction stays with the terminator, so a tail call remains one.
fn cut_long_blocks(function: &mut Function, length: usize) {
    for block in function.blocks.keys() {
        while function.blocks[block].insts.len() > length {
            let onward = Terminator::Jump(Edge::new(function.blocks.next_key(), &[]));
            let data = &mut function.blocks[block];
            let end = BlockData {
                params: Vec::new(),
                insts: data.insts.split_off(data.insts.len() - length),
                terminator: replace(&mut data.terminator, onward),
            };
            function.blocks.push(end);
        }
    }
    function.compact();
}

struct Outliner<'a> {
    module: &'a mut Module,
    function: &'a mut Function,
    /// The definition of each constant. It is repeated where it is needed, and never passed.
    constants: FxHashMap<Value, Inst>,
    /// The values that are used outside the region that defines them.
    results: EntitySet<Value>,
}

impl<'a> Outliner<'a> {
    fn new(module: &'a mut Module, function: &'a mut Function, regions: &[Region]) -> Self {
        let mut of_block = SecondaryMap::<Block, Option<usize>>::new();
        let mut of_value = SecondaryMap::<Value, Option<usize>>::new();
        for (index, region) in regions.iter().enumerate() {
            for &block in &region.blocks {
                of_block[block] = Some(index);
                for value in function.blocks[block].definitions() {
                    of_value[value] = Some(index);
                }
            }
        }
        let mut results = EntitySet::new();
        for (block, data) in &function.blocks {
            results.extend(data.uses().filter(|&it| of_value[it] != of_block[block]));
        }
        let insts = function.insts().map(|(_, inst)| inst);
        let constants = insts.filter(|inst| matches!(inst.op, Op::Const(_) | Op::Float(_)));
        let constants = constants.filter_map(|inst| Some((inst.result?, inst.clone())));
        Outliner {
            constants: constants.collect(),
            module,
            function,
            results,
        }
    }

    /// Leaves the first block of `region` with a call of the rest, and the others unreachable.
    fn outline(&mut self, region: &Region) {
        let blocks = region.blocks.iter();
        let body = Vec::from_iter(blocks.map(|&it| take(&mut self.function.blocks[it])));
        let mut call = BlockData {
            params: self.copies(&body[0].params),
            ..BlockData::default()
        };
        let onward = self.copies(&self.function.blocks[region.exit].params.clone());
        call.terminator = Terminator::Jump(Edge::new(region.exit, &onward));

        let mut results = onward.clone();
        let defined = body.iter().flat_map(BlockData::definitions);
        for value in defined.filter(|&it| self.results.contains(it)) {
            match self.constants.get(&value) {
                Some(constant) => call.insts.push(constant.clone()),
                None => results.push(value),
            }
        }
        let results = Vec::from_iter(results.into_iter().map(|it| (it, self.add_global(it))));
        let entry = BlockData {
            params: Vec::new(),
            insts: Vec::new(),
            terminator: Terminator::Jump(Edge::new(region.blocks[0], &call.params)),
        };
        let exit = self.exit(onward, &results);
        let (piece, args) = self.piece(region, entry, body, exit);
        let piece = self.module.functions.push(piece);
        let nothing = self.emit(&mut call, Op::Call(piece), &args, NOTHING);
        for (value, global) in results {
            self.receive(&mut call, value, global, nothing);
        }
        self.function.blocks[region.blocks[0]] = call;
    }

    /// The last block of a piece, which takes `params` and stores the `results`.
    fn exit(&mut self, params: Vec<Value>, results: &[(Value, Global)]) -> BlockData {
        let mut exit = BlockData {
            params,
            ..BlockData::default()
        };
        for &(mut value, global) in results {
            if self.function.values[value].ty == Type::Float {
                value = self.emit(&mut exit, Op::Prim(Prim::Box), &[value], FLONUM);
            }
            exit.insts.push(inst(Op::GlobalSet(global), &[value], None));
        }
        let nothing = self.emit(&mut exit, Op::Const(Constant::Unspecified), &[], NOTHING);
        exit.terminator = Terminator::Return(nothing);
        exit
    }

    /// Defines `value` as what a piece has left in `global`, and puts `nothing` there.
    fn receive(&mut self, call: &mut BlockData, value: Value, global: Global, nothing: Value) {
        let read = Op::GlobalGet(global);
        let last = if self.function.values[value].ty == Type::Float {
            let flonum = self.emit(call, read, &[], FLONUM);
            inst(Op::Prim(Prim::Unbox), &[flonum], Some(value))
        } else {
            inst(read, &[], Some(value))
        };
        let clear = inst(Op::GlobalSet(global), &[nothing], None);
        call.insts.extend([last, clear]);
    }

    /// The function that has these blocks, and the values from elsewhere that it takes.
    fn piece(
        &self,
        region: &Region,
        mut entry: BlockData,
        body: Vec<BlockData>,
        exit: BlockData,
    ) -> (Function, Vec<Value>) {
        let mut piece = Function::new(self.function.name.clone(), self.function.site);
        (piece.library, piece.result) = (self.function.library, NOTHING);
        let mut blocks = FxHashMap::default();
        let old_blocks = region.blocks.iter().chain([&region.exit]);
        for (&old, data) in old_blocks.zip(body.into_iter().chain([exit])) {
            blocks.insert(old, piece.blocks.push(data));
        }
        let mut values = FxHashMap::default();
        let mut add = |value: Value| {
            let is_new = !values.contains_key(&value);
            if is_new {
                values.insert(
                    value,
                    piece.values.push(self.function.values[value].clone()),
                );
            }
            is_new
        };
        for value in piece.blocks.values().flat_map(BlockData::definitions) {
            add(value);
        }
        let used = piece.blocks.values().flat_map(BlockData::uses);
        for value in entry.terminator.uses().chain(used).filter(|&it| add(it)) {
            match self.constants.get(&value) {
                Some(constant) => entry.insts.push(constant.clone()),
                None => entry.params.push(value),
            }
        }
        let args = entry.params.clone();
        piece.blocks[Block::ENTRY] = entry;
        for data in piece.blocks.values_mut() {
            data.rename(|value| values[&value], |block| blocks[&block]);
        }
        piece.compact();
        (piece, args)
    }

    fn copies(&mut self, originals: &[Value]) -> Vec<Value> {
        let values = &mut self.function.values;
        let copy = |&value: &Value| values.push(values[value].clone());
        originals.iter().map(copy).collect()
    }

    fn add_global(&mut self, value: Value) -> Global {
        let name = self.function.values[value].name.clone();
        self.module.globals.push(GlobalData {
            name: name.unwrap_or_else(|| "result".into()),
            initial: None,
            guide: State::EVERYTHING,
        })
    }

    fn emit(&mut self, block: &mut BlockData, op: Op, args: &[Value], ty: Type) -> Value {
        let result = self.function.add_value(ty);
        block.insts.push(inst(op, args, Some(result)));
        result
    }
}

const NOTHING: Type = Type::Tagged(Kinds::UNSPECIFIED);
const FLONUM: Type = Type::Tagged(Kinds::FLONUM);

fn inst(op: Op, args: &[Value], result: Option<Value>) -> Inst {
    Inst::new(op, args, result, Site::UNKNOWN)
}

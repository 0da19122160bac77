//! Sinks each box to the first use that needs it, through block parameters too.
//!
//! On the way the flonum is *pending*: only its double exists. A parameter may receive a pending
//! flonum on one edge and a boxed one on another. It becomes two: the double, and the box or `#f`.

use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap};
use hrac_ir::{
    Block, Builder, Constant, Edge, FlowGraph, Function, Inst, Kinds, LiveValues, Op, Prim, Site,
    Terminator, Type, Value,
};

use crate::manager::Context;

const FLONUM: Type = Type::Tagged(Kinds::FLONUM);
const BOX_OR_FALSE: Type = Type::Tagged(Kinds::FLONUM.union(Kinds::FALSE));

/// How many flonums may be pending at once. Each may be boxed on every way out.
const MAX_PENDING: usize = 24;

/// What a box is made from.
#[derive(Clone, Copy)]
struct Parts {
    double: Value,
    /// For a parameter, the box that it came with, or `#f`.
    existing: Option<Value>,
    site: Site,
}

/// Delays the boxes of a compact function, and says whether it did.
pub(super) fn delay_boxes(function: &mut Function, context: &mut Context) -> bool {
    let mut parts = SecondaryMap::new();
    let mut boxes = Vec::new();
    for (_, inst) in function.insts() {
        if let (Op::Prim(Prim::Box), Some(result)) = (&inst.op, inst.result) {
            parts[result] = Some(Parts {
                double: inst.args[0],
                existing: None,
                site: inst.site,
            });
            boxes.push(result);
        }
    }
    if boxes.is_empty() || function.blocks.len() == 1 {
        return false;
    }
    let mut flonums = EntitySet::new();
    flonums.extend(
        function
            .values
            .keys()
            .filter(|&value| function.values[value].ty == FLONUM),
    );
    if !function.is_cheap_to_restore_ssa(&flonums) {
        return false;
    }
    context.count("boxes delayed", boxes.len());
    context.count(
        "variables unboxed",
        split_params(function, boxes, &mut parts),
    );
    split_branches(function);

    let graph = FlowGraph::new(function);
    let mut delay = Delay {
        live: LiveValues::new(function, &graph, |_| true),
        params: function
            .blocks
            .values()
            .map(|it| it.params.clone())
            .collect(),
        parts,
        departures: SecondaryMap::new(),
    };
    for &block in graph.reverse_postorder() {
        delay.visit(function, block, &graph);
    }
    function.restore_ssa();
    true
}

/// Chooses the flonum parameters that some box reaches, and gives their number.
fn split_params(
    function: &mut Function,
    mut reached: Vec<Value>,
    parts: &mut SecondaryMap<Value, Option<Parts>>,
) -> usize {
    let mut receivers = SecondaryMap::<Value, Vec<Value>>::new();
    for (param, arg) in function
        .block_arguments()
        .filter(|&(it, _)| function.values[it].ty == FLONUM)
    {
        receivers[arg].push(param);
    }
    let mut count = 0;
    while let Some(value) = reached.pop() {
        let site = parts[value].map_or(Site::UNKNOWN, |parts| parts.site);
        for &param in &receivers[value] {
            if parts[param].is_none() {
                parts[param] = Some(Parts {
                    double: function.add_value(Type::Float),
                    existing: Some(function.add_value(BOX_OR_FALSE)),
                    site,
                });
                reached.push(param);
                count += 1;
            }
        }
    }
    count
}

/// Leaves only jumps to pass arguments or lead to a join, so that each edge has room for boxes.
fn split_branches(function: &mut Function) {
    let graph = FlowGraph::new(function);
    for block in function.blocks.keys() {
        if let Terminator::Branch(_, edges) = function.blocks[block].terminator.clone() {
            for (index, edge) in edges.iter().enumerate() {
                if !edge.args.is_empty() || graph.predecessors(edge.block).len() > 1 {
                    function.split_edge(block, index);
                }
            }
        }
    }
}

struct Delay {
    live: LiveValues,
    /// The parameters of each block as they were.
    params: PrimaryMap<Block, Vec<Value>>,
    parts: SecondaryMap<Value, Option<Parts>>,
    /// For each visited block, the last block of its new code and what is pending there.
    departures: SecondaryMap<Block, Option<(Block, Vec<Value>)>>,
}

impl Delay {
    fn visit(&mut self, function: &mut Function, block: Block, graph: &FlowGraph) {
        let mut pending = self.arrive(function, block, graph);
        function.blocks[block].params.clear();
        for &param in &self.params[block] {
            let params = &mut function.blocks[block].params;
            match self.parts[param] {
                Some(parts) => {
                    params.extend([parts.double].into_iter().chain(parts.existing));
                    pending.push(param);
                }
                None => params.push(param),
            }
        }
        let last = Builder::rebuild(function, block, |builder, inst| {
            match (&inst.op, inst.result) {
                (Op::Prim(Prim::Box), Some(result)) if pending.len() < MAX_PENDING => {
                    pending.push(result);
                }
                (Op::Prim(Prim::Unbox), Some(result))
                    if let Some(parts) = self.parts[inst.args[0]] =>
                {
                    builder.redefine(&[result], &[parts.double]);
                }
                _ => {
                    self.force(builder, &mut pending, |value| inst.args.contains(&value));
                    builder.push(inst);
                }
            }
        });
        let mut terminator = std::mem::take(&mut function.blocks[last].terminator);
        let mut builder = Builder::at(function, last);
        self.force(&mut builder, &mut pending, |it| {
            terminator.operand() == Some(it)
        });
        if let Terminator::Jump(edge) = &mut terminator {
            self.pass(&mut builder, &mut pending, edge);
            if graph.is_loop_header(edge.block) {
                self.force(&mut builder, &mut pending, |it| {
                    self.is_live(it, edge.block)
                });
            }
        }
        builder.terminate(terminator);
        self.departures[block] = Some((builder.block, pending));
    }

    /// What is pending on all the edges into a block. The rest is boxed before it leaves.
    fn arrive(&self, function: &mut Function, block: Block, graph: &FlowGraph) -> Vec<Value> {
        if graph.is_loop_header(block) {
            return Vec::new();
        }
        let sources = graph.predecessors(block).iter();
        let departures = sources.filter_map(|&from| self.departures[from].as_ref());
        let mut common = departures
            .clone()
            .next()
            .map_or(Vec::new(), |it| it.1.clone());
        common.retain(|&value| {
            self.is_live(value, block) && departures.clone().all(|it| it.1.contains(&value))
        });
        for (last, pending) in departures {
            let terminator = std::mem::take(&mut function.blocks[*last].terminator);
            let mut builder = Builder::at(function, *last);
            let is_needed = |value| self.is_live(value, block) && !common.contains(&value);
            self.force(&mut builder, &mut pending.clone(), is_needed);
            builder.terminate(terminator);
        }
        common
    }

    /// Rewrites the arguments of a jump. A flonum stays pending only if the parameter becomes its
    /// one name.
    fn pass(&self, builder: &mut Builder, pending: &mut Vec<Value>, edge: &mut Edge) {
        let args = std::mem::take(&mut edge.args);
        for (&arg, &param) in args.iter().zip(&self.params[edge.block]) {
            let is_shared = |value| {
                self.is_live(value, edge.block)
                    || args.iter().filter(|&&it| it == value).count() > 1
            };
            let is_split = self.parts[param].is_some();
            self.force(builder, pending, |it| {
                it == arg && (!is_split || is_shared(it))
            });
            if !is_split {
                edge.args.push(arg);
                continue;
            }
            let parts = self.parts[arg];
            let double = parts.map_or_else(|| builder.prim(Prim::Unbox, &[arg]), |it| it.double);
            let existing = match parts.filter(|_| pending.contains(&arg)) {
                Some(parts) => parts.existing.unwrap_or_else(|| {
                    builder.emit_typed(Op::Const(Constant::Boolean(false)), &[], BOX_OR_FALSE)
                }),
                None => arg,
            };
            edge.args.extend([double, existing]);
        }
    }

    /// Boxes the pending flonums that are `needed`.
    fn force(
        &self,
        builder: &mut Builder,
        pending: &mut Vec<Value>,
        needed: impl Fn(Value) -> bool,
    ) {
        for value in pending.extract_if(.., |value| needed(*value)) {
            let parts = self.parts[value].expect("a pending flonum has parts");
            let make = Inst::new(
                Op::Prim(Prim::Box),
                &[parts.double],
                Some(value),
                parts.site,
            );
            let Some(existing) = parts.existing else {
                builder.push(make);
                continue;
            };
            let [missing, done] = [(); 2].map(|()| builder.function.add_block());
            let edges = [Edge::new(done, &[existing]), Edge::new(missing, &[])];
            builder.terminate(Terminator::Branch(existing, edges));
            builder.block = missing;
            builder.push(make);
            builder.jump(done, &[value]);
            builder.block = done;
            builder.function.blocks[done].params.push(value);
        }
    }

    fn is_live(&self, value: Value, block: Block) -> bool {
        self.live.live_in(block).binary_search(&value).is_ok()
    }
}

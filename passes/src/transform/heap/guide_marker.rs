//! Writes liveness into the stack maps and the globals, for the marker to follow.
//!
//! A root whose automaton would cut nothing worth freeing is left out, and takes the plain marker.

use std::collections::BTreeMap;

use cranelift_entity::{EntityRef, PrimaryMap};
use hrac_ir::{
    Constant, Effects, Func, Inst, Label, Literal, LiteralData, Module, Point, Refinement,
    SlotRange, Stage, State, Value,
};
use rustc_hash::FxHashMap;

use crate::analysis::{
    Code, DefUse, Liveness, MarkingAutomaton, Moment, Node, PointsTo, PointsToSet, Profitability,
};
use crate::automata::{Paths, Slots};
use crate::manager::{Context, Cutoff, Cutoffs, Pass};

/// Attaches the guides. It comes last, since any change to the code outdates them.
pub(crate) const GUIDE_MARKER: Pass = Pass {
    name: "guide-marker",
    summary: "Give each root the automaton of its live paths",
    stage: Stage::Final,
    run,
};

type Guide = Box<[(Value, State)]>;

fn run(module: &mut Module, context: &mut Context) {
    let liveness = context.analysis::<Liveness>(module);
    let points_to = context.analysis::<PointsTo>(module);
    let def_use = context.analysis::<DefUse>(module);
    let mut marker = Marker::new(module, context);
    let mut profitability = Profitability::new(module, context);
    let mut state_of = |set: PointsToSet, live: &Paths| {
        let cuts = profitability.frees_more(set, live, &Paths::everything());
        cuts.then(|| marker.add(&mut profitability.automaton, live))
            .filter(|&it| it != State::EVERYTHING)
    };

    let mut guides: Vec<(Func, Point, Guide)> = Vec::new();
    for code @ Code { func, .. } in def_use.functions(module) {
        let mut states = FxHashMap::default();
        let mut guided = |(&root, live): (&Value, &Paths)| {
            let find = || state_of(points_to.of_value(func, root), live);
            let state = *states.entry((root, live.clone())).or_insert_with(find);
            Some((root, state?))
        };
        for block in code.blocks() {
            liveness.walk_back(code, block, |point, moment, roots| {
                let inst = code.function.inst(point);
                if inst.is_some_and(|it| is_safepoint(it, moment)) {
                    guides.push((func, point, roots.iter().filter_map(&mut guided).collect()));
                }
            });
        }
    }
    let of_global = |it| state_of(points_to.of_global(it), &liveness.of_global(module, it));
    let globals: Vec<Option<State>> = module.globals.keys().map(of_global).collect();

    for (func, point, guide) in guides {
        context.count("roots guided", guide.len());
        module.functions[func].blocks[point.block].insts[point.index].guide = guide;
    }
    for (global, state) in module.globals.values_mut().zip(globals) {
        global.guide = state.unwrap_or(State::EVERYTHING);
    }
    context.count("marker states", marker.states.len());
    for refinement in marker.refinements.values() {
        match refinement {
            Refinement::Slots(_) => context.count("states that tell slots apart", 1),
            Refinement::Switch { .. } => context.count("states that switch on a tag", 1),
        }
    }
    (module.states, module.refinements) = (marker.states, marker.refinements);
    module.indirect_switches = marker.indirect_switches;
    module.literals.extend(
        marker
            .tags
            .into_iter()
            .map(|it| LiteralData::Vector(vec![it])),
    );
}

/// Whether a collection may see the roots of this moment: those that outlive a call, or those
/// before an allocation.
fn is_safepoint(inst: &Inst, moment: Moment) -> bool {
    inst.op.effects().contains(Effects::COLLECTS) && inst.op.is_call() == (moment == Moment::Across)
}

/// The part of the [`MarkingAutomaton`] that the guided roots reach, as the module's tables.
struct Marker {
    states: PrimaryMap<State, Vec<(Label, State)>>,
    refinements: BTreeMap<State, Refinement>,
    indirect_switches: BTreeMap<State, Label>,
    numbers: FxHashMap<Node, State>,
    /// The states whose rows have yet to be filled in.
    pending: Vec<(Node, State)>,
    /// Once it has this many states, whatever would need a new one is wholly live.
    max_states: usize,
    cutoffs: Cutoffs,
    /// The constants that need a literal to be a case, and how many literals the module has so far.
    tags: Vec<Constant>,
    literal_count: usize,
}

impl Marker {
    fn new(module: &Module, context: &Context) -> Marker {
        Marker {
            states: PrimaryMap::from_iter([Vec::new()]),
            refinements: BTreeMap::new(),
            indirect_switches: BTreeMap::new(),
            numbers: FxHashMap::from_iter([(Node::EVERYTHING, State::EVERYTHING)]),
            pending: Vec::new(),
            max_states: context.budgets().max_marker_states(),
            cutoffs: context.cutoffs(),
            tags: Vec::new(),
            literal_count: module.literals.len(),
        }
    }

    /// The state of `live`.
    fn add(&mut self, automaton: &mut MarkingAutomaton, live: &Paths) -> State {
        let start = self.state(automaton.node(live));
        while let Some((node, state)) = self.pending.pop() {
            let row = automaton.row(node);
            self.states[state] = self.targets(&row.links, |label| label);
            let via = row.switch.as_ref().and_then(|switch| switch.field.via);
            self.indirect_switches.extend(via.map(|via| (state, via)));
            let refinement = match &row.switch {
                Some(switch) => Refinement::Switch {
                    label: switch.field.letter.label(),
                    index: switch.field.letter.slots.first.into(),
                    cases: self
                        .targets(&switch.cases, |tag| tag)
                        .into_iter()
                        .map(|(tag, state)| (self.literal(tag), state))
                        .collect(),
                    otherwise: self.state(switch.otherwise),
                },
                None if row.slots.is_empty() => continue,
                None => Refinement::Slots(self.targets(&row.slots, indices)),
            };
            self.refinements.insert(state, refinement);
        }
        start
    }

    /// The literal that stands for `tag` in a switch.
    fn literal(&mut self, tag: Constant) -> Literal {
        if let Constant::Literal(literal) = tag {
            return literal;
        }
        let index = self
            .tags
            .iter()
            .position(|&it| it == tag)
            .unwrap_or_else(|| {
                self.tags.push(tag);
                self.tags.len() - 1
            });
        Literal::new(self.literal_count + index)
    }

    /// Some transitions of the automaton, as the module has them.
    fn targets<Old: Copy, New>(
        &mut self,
        transitions: &[(Old, Node)],
        key: impl Fn(Old) -> New,
    ) -> Vec<(New, State)> {
        let target = |&(old, next): &(Old, Node)| (key(old), self.state(next));
        transitions.iter().map(target).collect()
    }

    fn state(&mut self, node: Node) -> State {
        if let Some(&state) = self.numbers.get(&node) {
            return state;
        } else if !self
            .cutoffs
            .allow(self.states.len() < self.max_states, Cutoff::MarkerState)
        {
            return State::EVERYTHING;
        }
        let state = self.states.push(Vec::new());
        self.numbers.insert(node, state);
        self.pending.push((node, state));
        state
    }
}

fn indices(slots: Slots) -> SlotRange {
    SlotRange {
        first: slots.first.into(),
        last: (slots.last < Slots::MAX).then_some(slots.last.into()),
    }
}

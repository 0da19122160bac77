//! Writes liveness into the stack maps and the globals, for the marker to follow.
//!
//! A root whose automaton would cut nothing worth freeing is left out, and takes the plain marker.

use cranelift_entity::PrimaryMap;
use hrac_ir::{Effects, Func, Inst, Label, Module, Point, Stage, State, Value};
use rustc_hash::FxHashMap;

use crate::analysis::{DefUse, Liveness, Moment, PointsTo, PointsToSet, Profitability};
use crate::automata::Paths;
use crate::manager::{Context, Pass};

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
    let budgets = context.budgets();
    let mut marker = Marker::new(budgets.max_marker_states());
    let mut profitability = Profitability::new(module, &points_to, budgets);
    let mut state_of = |set: PointsToSet, live: &Paths| {
        let cuts = profitability.frees_more(set, live, &Paths::everything());
        cuts.then(|| marker.state(live))
            .filter(|&it| it != State::EVERYTHING)
    };

    let mut guides: Vec<(Func, Point, Guide)> = Vec::new();
    for (func, function) in &module.functions {
        if liveness.is_over_budget(module, func) {
            context.count("functions over the budget", 1);
            continue;
        }
        let mut states = FxHashMap::default();
        let mut guided = |(&root, live): (&Value, &Paths)| {
            let find = || state_of(points_to.of_value(func, root), live);
            let state = *states.entry((root, live.clone())).or_insert_with(find);
            Some((root, state?))
        };
        for &block in def_use[func].graph.reverse_postorder() {
            liveness.walk_back(module, func, block, |point, moment, roots| {
                if function
                    .inst(point)
                    .is_some_and(|it| is_safepoint(it, moment))
                {
                    let roots = roots.iter().take(budgets.max_roots_at_point());
                    guides.push((func, point, roots.filter_map(&mut guided).collect()));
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
    module.states = marker.states;
}

/// Whether a collection may see the roots of this moment: those that outlive a call, or those
/// before an allocation.
fn is_safepoint(inst: &Inst, moment: Moment) -> bool {
    inst.op.effects().contains(Effects::COLLECTS) && inst.op.is_call() == (moment == Moment::Across)
}

/// One minimal automaton for all roots: each state stands for a different language.
struct Marker {
    states: PrimaryMap<State, Vec<(Label, State)>>,
    numbers: FxHashMap<Paths, State>,
    /// Once it has this many states, roots that would need new ones are wholly live.
    max_states: usize,
}

impl Marker {
    fn new(max_states: usize) -> Marker {
        Marker {
            states: PrimaryMap::from_iter([Vec::new()]),
            numbers: FxHashMap::default(),
            max_states,
        }
    }

    /// The state of `live`. A root is itself kept even if nothing of it is live.
    fn state(&mut self, live: &Paths) -> State {
        if let Some(&state) = self.numbers.get(live) {
            return state;
        } else if live.is_everything() || self.states.len() >= self.max_states {
            return State::EVERYTHING;
        }
        let state = self.states.push(Vec::new());
        self.numbers.insert(live.clone(), state);
        let edges = live.start().into_iter().flat_map(|start| start.edges());
        self.states[state] = edges
            .map(|(step, next)| (step.label(), self.state(&next.rest())))
            .collect();
        state
    }
}

//! Edges between blocks, and where values are at a join.
//!
//! A forward edge stays pending until its target is translated, when all such edges are known. The
//! target then chooses a location for each live-in value, and each edge gets the spills and reloads
//! that put the value there. A back edge follows the choices that its loop header has made.

use std::collections::BTreeSet;

use cranelift_codegen::ir::ValueDef;
use hrac_ir::{Block, Edge, Value};

use super::Translator;
use super::locations::{Location, Locations};
use crate::emit::{ClifBlock, Register, machine_type};
use crate::plan::Loop;

/// Where the values are on an edge, or at the start of the block that it leads to.
#[derive(Clone)]
pub(super) struct EdgeState {
    /// The registers of the block's parameters, apart from those that are not used.
    args: Vec<Register>,
    /// The locations of the block's live-in values.
    locations: Locations,
}

impl Translator<'_, '_> {
    /// A block for the code of one edge of a branch.
    pub(super) fn edge_block(&mut self, edge: &Edge) -> ClifBlock {
        if self.plan.cold.contains(edge.block) {
            self.code.cold_block()
        } else {
            self.code.block()
        }
    }

    /// Makes the current block go on along `edge`.
    pub(super) fn leave(&mut self, edge: &Edge) {
        let plan = self.plan;
        let params = &self.function.blocks[edge.block].params;
        let passed = params.iter().zip(&edge.args);
        let used = passed.filter(|&(&param, _)| plan.is_used(param));
        let mut state = EdgeState {
            args: used.map(|(_, &arg)| self.read(arg)).collect(),
            locations: self.locations.clone(),
        };
        let is_live = |value, _: &mut _| plan.live_ranges.is_live_in(edge.block, value);
        state.locations.retain(is_live);
        if let Some((header, expected)) = self.loop_headers[edge.block].clone() {
            self.resolve(state, header, &expected);
        } else {
            self.pending_edges[edge.block].push((self.code.suspend(), state));
        }
    }

    /// Finishes the pending edges into `block`, of which there are some, and starts its code.
    pub(super) fn enter(&mut self, block: Block) {
        let mut edges = std::mem::take(&mut self.pending_edges[block]);
        let plan = self.plan;
        let mut params = self.function.blocks[block].params.clone();
        params.retain(|&param| plan.is_used(param));
        let own_loop = Loop::at(self.function, plan, block);

        let state = if own_loop.is_none() && edges.len() == 1 {
            let (source, state) = edges.remove(0);
            self.code.switch_to(source);
            state
        } else {
            let join = self.code.builder.create_block();
            if plan.cold.contains(block) {
                self.code.builder.set_cold_block(join);
            }
            let args = Vec::from_iter(params.iter().map(|&param| self.parameter(join, param)));
            let locations = self.choose_locations(block, join, &edges, own_loop.as_ref());
            for (source, state) in edges {
                self.code.switch_to(source);
                self.resolve(state, join, &locations);
            }
            self.code.switch_to(join);
            self.loop_headers[block] = own_loop.map(|_| (join, locations.clone()));
            EdgeState { args, locations }
        };
        self.live.clone_from(plan.live_ranges.live_in(block));
        self.locations = state.locations;
        for (param, register) in params.into_iter().zip(state.args) {
            self.define(param, register);
        }
    }

    /// Chooses where each live-in value of `block` is, and gives `join` a parameter for each that
    /// may arrive in different registers. Cold edges count only if all edges are cold.
    fn choose_locations(
        &mut self,
        block: Block,
        join: ClifBlock,
        edges: &[(ClifBlock, EdgeState)],
        own_loop: Option<&Loop>,
    ) -> Locations {
        let (cold, hot): (Vec<_>, _) = edges.iter().partition(|edge| self.code.is_cold(edge.0));
        let likely = if hot.is_empty() { cold } else { hot };
        let ranges = &self.plan.live_ranges;
        // What no edge brings in a register stays in its slot, unless a loop uses it.
        let arriving = edges
            .iter()
            .flat_map(|(_, state)| state.locations.in_registers());
        let mut candidates = BTreeSet::from_iter(arriving.map(|(value, _)| value));
        let used_in_loop = own_loop.into_iter().flat_map(|own| &own.used_without_call);
        candidates.extend(used_in_loop.filter(|&&value| ranges.is_live_in(block, value)));
        let mut chosen = Locations::default();
        for value in candidates {
            let incoming = || likely.iter().map(|(_, state)| state.locations.of(value));
            let is_spilled = incoming().all(|at| at.is_spilled);
            let is_ever_loaded = incoming().any(|at| at.register.is_some());
            let would_need_spill = !is_spilled && incoming().all(|at| at.register.is_some());
            let has_slot = self.plan.slots.of(value).is_some();
            let loop_calls = own_loop.is_some_and(|own| own.calls);
            let is_used_soon = match own_loop {
                Some(own) => own.used_without_call.contains(&value),
                None => is_ever_loaded && ranges.is_used_before_call(block, value),
            };
            let in_register = !has_slot || is_used_soon || would_need_spill && !loop_calls;

            // A back edge may bring a reload of the value, and so another register.
            let may_change = own_loop.is_some() && has_slot;
            let mut registers = edges.iter().map(|edge| edge.1.locations.of(value).register);
            let first = registers.next().flatten();
            let same = first.filter(|_| !may_change && registers.all(|other| other == first));
            let location = Location {
                register: in_register.then(|| same.unwrap_or_else(|| self.parameter(join, value))),
                is_spilled: is_spilled || !in_register || has_slot && loop_calls,
            };
            chosen.set(value, location);
        }
        chosen
    }

    /// Ends an edge: moves the live values to where `join` expects them, and jumps.
    fn resolve(&mut self, state: EdgeState, join: ClifBlock, expected: &Locations) {
        for (value, from) in state.locations.in_registers() {
            let slot = self.plan.slots.of(value);
            if let Some(slot) = slot.filter(|_| expected.of(value).is_spilled) {
                self.spill_area.spill(self.code, from, slot);
            }
        }
        let mut args = state.args;
        for (value, to) in expected.in_registers() {
            let dfg = &self.code.builder.func.dfg;
            let definition = to.register.map(|register| dfg.value_def(register));
            if matches!(definition, Some(ValueDef::Param(owner, _)) if owner == join) {
                args.push(self.read_from(value, state.locations.of(value)));
            }
        }
        self.code.jump(join, &args);
    }

    fn parameter(&mut self, join: ClifBlock, value: Value) -> Register {
        let ty = machine_type(self.function.values[value].ty);
        self.code.parameter(join, ty)
    }
}

//! Jumps between blocks, and where values are when paths meet.
//!
//! A forward edge is left open until its target's turn, when all the ways in are known. The target
//! then chooses a place for each value, and each edge gets the stores and loads that put it there.

use hrac_ir::{Block, Edge, Value};

use super::Translator;
use super::places::{Place, Places};
use crate::emit::{Label, Register, machine_type};
use crate::plan::Loop;

/// What is known of the ways into a block.
#[derive(Clone, Default)]
pub(super) struct Join {
    /// The forward edges, each with the empty block in which its code goes on.
    pub(super) waiting: Vec<(Label, Arrival)>,
    /// Once the start of a loop has been translated, what later edges must supply.
    entrance: Option<Entrance>,
}

/// An open edge.
#[derive(Clone)]
pub(super) struct Arrival {
    /// The arguments for the parameters that are used.
    args: Vec<Register>,
    /// The places of the target's live values.
    places: Vec<Place>,
}

#[derive(Clone)]
struct Entrance {
    label: Label,
    /// For each of the block's live values.
    wishes: Vec<Wish>,
}

/// Where a block wants a value.
#[derive(Clone, Copy)]
struct Wish {
    is_stored: bool,
    register: Holder,
}

#[derive(Clone, Copy, PartialEq)]
enum Holder {
    None,
    /// The register that every edge has it in.
    Same(Register),
    Parameter,
}

impl Translator<'_, '_> {
    /// A block for the code of one edge of a branch.
    pub(super) fn label_for(&mut self, edge: &Edge) -> Label {
        match self.plan.cold.contains(edge.block) {
            true => self.code.cold_label(),
            false => self.code.label(),
        }
    }

    /// Makes the current block go on along `edge`.
    pub(super) fn leave(&mut self, edge: &Edge) {
        let params = &self.function.blocks[edge.block].params;
        let plan = self.plan;
        let passed = params.iter().zip(&edge.args);
        let used = passed.filter(|&(&param, _)| plan.lifetimes.is_used(param));
        let live = plan.lifetimes.live_in(edge.block);
        let args = used.map(|(_, &arg)| self.read(arg)).collect();
        let places = self.frame.places.of_all(live);
        let arrival = Arrival { args, places };
        if let Some(entrance) = self.joins[edge.block].entrance.clone() {
            self.close(edge.block, arrival, &entrance);
        } else {
            let source = self.code.suspend();
            self.joins[edge.block].waiting.push((source, arrival));
        }
    }

    /// Finishes the edges that wait for `block`, of which there are some, and starts its code.
    pub(super) fn enter(&mut self, block: Block) {
        let mut arrivals = std::mem::take(&mut self.joins[block].waiting);
        let plan = self.plan;
        let live = plan.lifetimes.live_in(block);
        let params = self.function.blocks[block].params.iter().copied();
        let params = params.filter(|&param| plan.lifetimes.is_used(param));
        let cycle = Loop::at(self.function, plan, block);
        if cycle.is_none()
            && let [(source, only)] = &mut arrivals[..]
        {
            self.code.switch_to(*source);
            self.frame.places = Places::new(live, only.places.drain(..));
            return (params.zip(&only.args)).for_each(|(param, &arg)| self.define(param, arg));
        }

        // Cold edges have no say in the locations, unless all edges are cold.
        let has_hot_edge = arrivals
            .iter()
            .any(|&(source, _)| !self.code.is_cold(source));
        let counts = |&&(source, _): &&(Label, _)| !has_hot_edge || !self.code.is_cold(source);
        let usual: Vec<&Arrival> = arrivals
            .iter()
            .filter(counts)
            .map(|(_, edge)| edge)
            .collect();
        let wishes = live.iter().enumerate().map(|(index, &value)| {
            let places = usual.iter().map(move |edge| edge.places[index]);
            let mut wish = self.wish(block, value, places, cycle.as_ref());
            let mut registers = arrivals.iter().map(|(_, edge)| edge.places[index].register);
            if let Holder::Same(register) = wish.register
                && registers.any(|other| other != Some(register))
            {
                wish.register = Holder::Parameter;
            }
            wish
        });
        let wishes = wishes.collect();
        let label = self.code.builder.create_block();
        if plan.cold.contains(block) {
            self.code.builder.set_cold_block(label);
        }
        let entrance = Entrance { label, wishes };
        for (source, arrival) in arrivals {
            self.code.switch_to(source);
            self.close(block, arrival, &entrance);
        }

        self.code.switch_to(label);
        let params: Vec<_> = params
            .map(|param| (param, self.parameter(label, param)))
            .collect();
        let places = live
            .iter()
            .zip(&entrance.wishes)
            .map(|(&value, wish)| Place {
                is_stored: wish.is_stored,
                register: match wish.register {
                    Holder::None => None,
                    Holder::Same(register) => Some(register),
                    Holder::Parameter => Some(self.parameter(label, value)),
                },
            });
        self.frame.places = Places::new(live, places);
        for (param, register) in params {
            self.define(param, register);
        }
        self.joins[block].entrance = cycle.map(|_| entrance);
    }

    /// Chooses where `value` is when `block` starts, given where the usual forward edges have it.
    fn wish(
        &self,
        block: Block,
        value: Value,
        places: impl Iterator<Item = Place> + Clone,
        cycle: Option<&Loop>,
    ) -> Wish {
        let is_stored = places.clone().all(|place| place.is_stored);
        let mut registers = places.map(|place| place.register);
        let first = registers.next().flatten();
        let is_same = registers.clone().all(|register| register == first);
        let is_held = first.is_some() && registers.clone().all(|register| register.is_some());
        let is_never_held = first.is_none() && is_same;
        let in_register = |holder| Wish {
            is_stored,
            register: holder,
        };
        let in_slot = Wish {
            is_stored: true,
            register: Holder::None,
        };
        let is_needed_soon = || self.plan.lifetimes.is_needed_soon(block, value);
        match (first, cycle) {
            (Some(register), _) if self.plan.slots.of(value).is_none() => {
                in_register(Holder::Same(register))
            }
            (_, Some(cycle)) if cycle.busy.contains(&value) => Wish {
                is_stored: is_stored || cycle.calls,
                register: Holder::Parameter,
            },
            (_, Some(cycle)) if cycle.calls || is_stored || !is_held => in_slot,
            (_, Some(_)) => in_register(Holder::Parameter),
            (_, None) if is_never_held || is_stored && !is_needed_soon() => in_slot,
            (Some(register), None) if is_same => in_register(Holder::Same(register)),
            (_, None) if is_held || is_needed_soon() => in_register(Holder::Parameter),
            (_, None) => in_slot,
        }
    }

    fn close(&mut self, block: Block, arrival: Arrival, entrance: &Entrance) {
        let mut args = arrival.args;
        let live = self.plan.lifetimes.live_in(block).iter();
        for ((&value, place), wish) in live.zip(arrival.places).zip(&entrance.wishes) {
            if wish.is_stored {
                self.store_from(value, place);
            }
            if wish.register == Holder::Parameter {
                args.push(self.read_from(value, place));
            }
        }
        self.code.jump(entrance.label, &args);
    }

    fn parameter(&mut self, label: Label, value: Value) -> Register {
        let ty = machine_type(self.function.values[value].ty);
        self.code.parameter(label, ty)
    }
}

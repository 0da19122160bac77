//! Which earlier results still hold: value numbering, and the writes that end it.

use cranelift_entity::EntitySet;
use hrac_ir::{Dialect, Effects, Global, Kinds, Label, Op, Operands, Prim, Type, Value};

use crate::optimise::scope::Scoped;

/// A moment in the walk of a function. Later ones are greater.
pub(super) type Time = u32;

/// The results that are available at one point of a walk down the dominator tree.
pub(super) struct Memory<'a> {
    written: &'a EntitySet<Label>,
    results: Scoped<(Op, Operands), (Value, Time)>,
    changes: Scoped<Place, Time>,
    now: Time,
}

/// Something that can change.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Field(Label),
    Global(Global),
    /// The contents of strings and bytevectors.
    Text,
    /// All of the above.
    Anywhere,
    /// The registers, which a call overwrites. Working a result out again is then as cheap as
    /// saving it, and keeps the frame small and free of extra roots.
    Registers,
}

impl<'a> Memory<'a> {
    pub(super) fn new(written: &'a EntitySet<Label>) -> Memory<'a> {
        Memory {
            written,
            results: Scoped::new(),
            changes: Scoped::new(),
            now: 1,
        }
    }

    /// Enters a block. Where paths meet, anything may have been written on one of them.
    pub(super) fn enter(&mut self, depth: usize, paths_meet: bool) {
        self.results.enter(depth);
        self.changes.enter(depth);
        if paths_meet {
            self.change(Place::Anywhere);
        }
    }

    pub(super) fn now(&self) -> Time {
        self.now
    }

    /// Whether a field still holds what it did at `time`.
    pub(super) fn unchanged(&self, label: Label, time: Time) -> bool {
        !self.written.contains(label) || self.holds(Place::Field(label), time)
    }

    /// The result of an earlier op just like this one, if it is still right and at hand.
    pub(super) fn recall(&self, op: &Op, args: &[Value]) -> Option<Value> {
        let (value, time) = self.results.get(&(op.clone(), args.into()))?;
        let at_hand = self.changed(Place::Registers) <= time;
        let right = match place_read(op) {
            Some(Place::Field(label)) => self.unchanged(label, time),
            Some(place) => self.holds(place, time),
            None => true,
        };
        (at_hand && right).then_some(value)
    }

    /// What a comparison was seen to give, however long ago.
    pub(super) fn outcome(&self, op: &Op, args: &[Value]) -> Option<Value> {
        let (value, time) = self.results.get(&(op.clone(), args.into()))?;
        (time == Time::MAX).then_some(value)
    }

    /// Notes that an op that reads nothing gives a constant.
    pub(super) fn settle(&mut self, op: Op, args: &[Value], constant: Value) {
        (self.results).insert((op, args.into()), (constant, Time::MAX));
    }

    /// Notes what an instruction gives and what it changes.
    pub(super) fn record(&mut self, op: &Op, args: &[Value], result: Option<Value>) {
        match *op {
            Op::Store(label) => self.write(Op::Load(label), args),
            Op::GlobalSet(global) => self.write(Op::GlobalGet(global), args),
            Op::Prim(Prim::VectorSet) => self.write(Op::Prim(Prim::VectorRef), args),
            Op::Prim(Prim::StringSet | Prim::BytevectorSet) => self.change(Place::Text),
            _ if op.is_call() => {
                self.change(Place::Anywhere);
                self.change(Place::Registers);
            }
            _ if op.effects().contains(Effects::WRITES) => self.change(Place::Anywhere),
            Op::GlobalGetChecked(global) => self.record(&Op::GlobalGet(global), args, result),
            _ if let Some(result) = result.filter(|_| is_reusable(op)) => {
                (self.results).insert((op.clone(), args.into()), (result, self.now));
            }
            _ => {}
        }
    }

    /// Notes that `read` now gives the last of `args`, from the others.
    fn write(&mut self, read: Op, args: &[Value]) {
        if let (Some(place), [address @ .., value]) = (place_read(&read), args) {
            self.change(place);
            (self.results).insert((read, address.into()), (*value, self.now));
        }
    }

    fn change(&mut self, place: Place) {
        self.now += 1;
        self.changes.insert(place, self.now);
    }

    fn changed(&self, place: Place) -> Time {
        self.changes.get(&place).unwrap_or(0)
    }

    fn holds(&self, place: Place, time: Time) -> bool {
        self.changed(place).max(self.changed(Place::Anywhere)) <= time
    }
}

fn place_read(op: &Op) -> Option<Place> {
    match *op {
        Op::Load(label) => Some(Place::Field(label)),
        Op::GlobalGet(global) => Some(Place::Global(global)),
        Op::Prim(Prim::VectorRef) => Some(Place::Field(Label::ELEMENT)),
        Op::Prim(Prim::StringRef | Prim::BytevectorRef) => Some(Place::Text),
        _ => None,
    }
}

/// Tests are left out: done again beside its branch, a test costs less than a saved boolean.
fn is_reusable(op: &Op) -> bool {
    match op {
        _ if place_read(op).is_some() => true,
        Op::Prim(prim) => {
            let row = prim.row();
            row.dialect != Dialect::Runtime && row.effects.is_empty() && !is_comparison(op)
        }
        _ => false,
    }
}

/// Whether the op gives a boolean that depends on its operands alone.
pub(super) fn is_comparison(op: &Op) -> bool {
    let boolean = Some(Type::Tagged(Kinds::BOOLEAN));
    match op {
        Op::Is(_) => true,
        Op::Prim(prim) => {
            let row = prim.row();
            row.dialect != Dialect::Runtime && row.effects.is_empty() && row.result == boolean
        }
        _ => false,
    }
}

//! Matches stores with the loads that may read what they store.

use cranelift_entity::EntitySet;
use hrac_ir::{Func, Inst, Kinds, Label, Module, Op, Role, Value};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::analysis::{DefUse, IndexRanges, Location, PointsTo};
use crate::automata::{Letter, Slots};
use crate::manager::{Analysis, Context};

/// The fields that stores may write, in groups such that each store writes within one.
///
/// It stays true while passes only add nulls and remove code. A null does not count as a store.
pub(crate) struct WrittenFields {
    groups: FxHashMap<Field, Group>,
    /// The slots of each field that may be written.
    slots: FxHashMap<Field, Slots>,
    readers: FxHashMap<Group, Vec<Reader>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Group(usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reader {
    /// The load with this result, from these slots.
    Load(Func, Value, Slots),
    /// The `apply` with this result, which reads this field all along the spine of its list.
    Apply(Func, Value, Label),
}

type Field = (Location, Label);

impl Analysis for WrittenFields {
    const NAME: &'static str = "written-fields";

    fn compute(module: &Module, context: &mut Context) -> WrittenFields {
        let def_use = context.analysis::<DefUse>(module);
        let points_to = &*context.analysis::<PointsTo>(module);
        let ranges = context.analysis::<IndexRanges>(module);
        let insts = || {
            module.functions.iter().flat_map(|(func, function)| {
                def_use[func]
                    .insts(function)
                    .map(move |(_, inst)| (func, inst))
            })
        };
        let (mut numbers, mut slots) = (FxHashMap::default(), FxHashMap::<_, Slots>::default());
        let mut joined = UnionFind::new_empty();
        for (func, inst) in insts() {
            if let Some(Role::Written(label)) = role_of_last(inst, module) {
                let written = fields(module, points_to, func, inst.args[0], label);
                let own = ranges.slots(module, func, inst);
                for &field in &written {
                    slots
                        .entry(field)
                        .and_modify(|it| *it = it.hull(own))
                        .or_insert(own);
                }
                let written: Vec<usize> = written
                    .into_iter()
                    .map(|field| *numbers.entry(field).or_insert_with(|| joined.new_set()))
                    .collect();
                written
                    .iter()
                    .for_each(|&number| _ = joined.union(written[0], number));
            }
        }
        let groups = numbers
            .into_iter()
            .map(|(field, number)| (field, Group(joined.find(number))));
        let mut written = WrittenFields {
            groups: groups.collect(),
            slots,
            readers: FxHashMap::default(),
        };
        for (func, inst) in insts() {
            let role = inst.args.first().map(|_| inst.op.role(0, module));
            match (&inst.op, role, inst.result) {
                (Op::Apply, _, Some(result)) => {
                    let spine = spine(module, points_to, func, inst.args[1]);
                    for label in [Label::CAR, Label::CDR] {
                        let read = spine.iter().map(|&location| (location, label));
                        written.add(read.collect(), Reader::Apply(func, result, label));
                    }
                }
                (_, Some(Role::Read(label)), Some(result)) if points_to.is_written(label) => {
                    let read = fields(module, points_to, func, inst.args[0], label);
                    written.add(
                        read,
                        Reader::Load(func, result, ranges.slots(module, func, inst)),
                    );
                }
                _ => {}
            }
        }
        written
    }
}

impl WrittenFields {
    /// Whether a store may change one of the links `letter` of `object`.
    pub(crate) fn may_change(
        &self,
        (module, points_to): (&Module, &PointsTo),
        func: Func,
        object: Value,
        letter: Letter,
    ) -> bool {
        let is_written = |field| {
            self.slots
                .get(&field)
                .is_some_and(|it| it.overlaps(letter.slots))
        };
        let fields = || fields(module, points_to, func, object, letter.label());
        points_to.is_written(letter.label()) && fields().into_iter().any(is_written)
    }

    /// The group that a store to `object` writes in; none if the store can never succeed.
    pub(crate) fn group(
        &self,
        (module, points_to): (&Module, &PointsTo),
        func: Func,
        object: Value,
        label: Label,
    ) -> Option<Group> {
        let written = fields(module, points_to, func, object, label);
        written.first().map(|field| self.groups[field])
    }

    pub(crate) fn readers(&self, group: Group) -> &[Reader] {
        self.readers.get(&group).map_or(&[], Vec::as_slice)
    }

    fn add(&mut self, read: Vec<Field>, reader: Reader) {
        for group in read.iter().filter_map(|field| self.groups.get(field)) {
            let readers = self.readers.entry(*group).or_default();
            if readers.last() != Some(&reader) {
                readers.push(reader);
            }
        }
    }
}

/// A store takes what it stores last.
fn role_of_last(inst: &Inst, module: &Module) -> Option<Role> {
    Some(inst.op.role(inst.args.len().checked_sub(1)?, module))
}

/// The fields that `object.label` may be. All closures of a shape count as one, known or not, and
/// so do all records of a shape that has become unknown.
fn fields(
    module: &Module,
    points_to: &PointsTo,
    func: Func,
    object: Value,
    label: Label,
) -> Vec<Field> {
    if module.kinds_of(module.class_with(label)) == Kinds::PROCEDURE {
        return vec![(Location::UNKNOWN_PROCEDURE, label)];
    } else if module.labels[label]
        .shape
        .is_some_and(|it| points_to.unknown_shapes().contains(it))
    {
        return vec![(Location::UNKNOWN_RECORD, label)];
    }
    let locations = points_to.of_value(func, object).locations.iter();
    let owners =
        locations.filter(|&&location| points_to.of_field(location, label, module).is_some());
    owners.map(|&location| (location, label)).collect()
}

/// The pairs that may be in the spine of `list`.
fn spine(module: &Module, points_to: &PointsTo, func: Func, list: Value) -> Vec<Location> {
    let mut pending = points_to.of_value(func, list).locations.to_vec();
    let mut spine = EntitySet::new();
    while let Some(location) = pending.pop() {
        let tail = points_to.of_field(location, Label::CDR, module);
        if let Some(tail) = tail.filter(|_| spine.insert(location)) {
            pending.extend(tail.locations);
        }
    }
    spine.iter().collect()
}

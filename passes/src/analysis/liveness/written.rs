//! Matches stores with the loads that may read what they store.

use cranelift_entity::EntitySet;
use hrac_ir::{Func, Inst, Kinds, Label, Module, Op, Role, Value};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::analysis::def_use::DefUse;
use crate::analysis::points_to::{Location, PointsTo};

/// The fields that stores may write, in groups such that each store writes within one.
pub(super) struct WrittenFields {
    groups: FxHashMap<Field, Group>,
    readers: FxHashMap<Group, Vec<Reader>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Group(usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reader {
    /// The load with this result.
    Load(Func, Value),
    /// An `apply`, which reads the spine of its list.
    Apply,
}

type Field = (Location, Label);

impl WrittenFields {
    pub(super) fn new(module: &Module, def_use: &DefUse, points_to: &PointsTo) -> WrittenFields {
        let insts = || {
            module.functions.iter().flat_map(|(func, function)| {
                def_use[func]
                    .insts(function)
                    .map(move |(_, inst)| (func, inst))
            })
        };
        let mut numbers = FxHashMap::default();
        let mut joined = UnionFind::new_empty();
        for (func, inst) in insts() {
            if let Some(Role::Written(label)) = role_of_last(inst, module) {
                let written = fields(module, points_to, func, inst.args[0], label).into_iter();
                let written: Vec<usize> = written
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
            readers: FxHashMap::default(),
        };
        for (func, inst) in insts() {
            let role = inst.args.first().map(|_| inst.op.role(0, module));
            match (&inst.op, role, inst.result) {
                (Op::Apply, ..) => {
                    written.add(spine(module, points_to, func, inst.args[1]), Reader::Apply)
                }
                (_, Some(Role::Read(label)), Some(result)) if points_to.is_written(label) => {
                    let read = fields(module, points_to, func, inst.args[0], label);
                    written.add(read, Reader::Load(func, result));
                }
                _ => {}
            }
        }
        written
    }

    /// The group that a store to `object` writes in; none if the store can never succeed.
    pub(super) fn group(
        &self,
        (module, points_to): (&Module, &PointsTo),
        func: Func,
        object: Value,
        label: Label,
    ) -> Option<Group> {
        let written = fields(module, points_to, func, object, label);
        written.first().map(|field| self.groups[field])
    }

    pub(super) fn readers(&self, group: Group) -> &[Reader] {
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

/// Both fields of each pair that may be in the spine of `list`.
fn spine(module: &Module, points_to: &PointsTo, func: Func, list: Value) -> Vec<Field> {
    let mut pending = points_to.of_value(func, list).locations.to_vec();
    let (mut seen, mut fields) = (EntitySet::new(), Vec::new());
    while let Some(location) = pending.pop() {
        if let Some(tail) = points_to
            .of_field(location, Label::CDR, module)
            .filter(|_| seen.insert(location))
        {
            fields.extend([(location, Label::CAR), (location, Label::CDR)]);
            pending.extend(tail.locations);
        }
    }
    fields
}

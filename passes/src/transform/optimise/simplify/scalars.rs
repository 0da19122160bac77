//! Scalar replacement: an object that never leaves its function becomes one value for each field.
//!
//! Objects and the block parameters that they are passed to form webs, which are replaced whole.
//! That covers multiple values from the arms of a conditional, and the boxes of assigned variables.

use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};
use hrac_ir::{
    Builder, Function, Label, Module, Name, Op, Operands, Shape, Type, Value, ValueData,
};
use petgraph::unionfind::UnionFind;

use crate::analysis::Reentry;
use crate::manager::{Context, ReplacedField};

/// Replaces what it can, and says whether there was anything.
pub(super) fn replace_objects(
    function: &mut Function,
    module: &Module,
    reentry: &Reentry,
    context: &mut Context,
) -> bool {
    let mut members = replaceable(function);
    let mut assigned = EntitySet::new();
    if !members.is_empty() {
        let stores = function
            .insts()
            .filter(|(_, it)| matches!(it.op, Op::Store(_)));
        assigned.extend(stores.map(|(_, store)| store.args[0]));
    }
    if !assigned.is_empty() && !function.is_cheap_to_restore_ssa(&assigned) {
        members.retain(|&(member, _)| !assigned.contains(member));
    }
    // A second return must see the latest store, and a value would go back to what it was.
    let captured = reentry.captured(function, &assigned);
    members.retain(|&(member, _)| !captured.contains(member));
    if members.is_empty() {
        return false;
    }
    let mut fields = SecondaryMap::<Value, Option<Operands>>::new();
    for (member, shape) in members {
        let variables = module.shapes[shape].labels().map(|label| {
            let owner = function.values[member].name.clone();
            let name = Some(name_field(owner, shape, label, module, context));
            let ty = Type::ANY;
            function.values.push(ValueData { ty, name })
        });
        fields[member] = Some(variables.collect());
    }
    let spread = |values: &[Value]| -> Operands {
        let parts = |&value| fields[value].clone().unwrap_or_else(|| [value][..].into());
        values.iter().flat_map(parts).collect()
    };
    for block in function.blocks.keys() {
        let data = &mut function.blocks[block];
        data.params = spread(&data.params).into_vec();
        for edge in data.terminator.edges_mut() {
            edge.args = spread(&edge.args);
        }
        Builder::rebuild(function, block, |builder, inst| {
            let field = |label| Some(fields[inst.args[0]].as_ref()?[module.field_index(label)]);
            match (&inst.op, inst.result) {
                (Op::Alloc(_), Some(object)) if let Some(variables) = &fields[object] => {
                    context.count("objects replaced", 1);
                    builder.redefine(variables, &inst.args);
                }
                (&Op::Load(label), Some(result)) if let Some(variable) = field(label) => {
                    builder.redefine(&[result], &[variable]);
                }
                (&Op::Store(label), _) if let Some(variable) = field(label) => {
                    builder.redefine(&[variable], &inst.args[1..]);
                }
                _ => builder.push(inst),
            }
        });
    }
    function.restore_ssa();
    true
}

/// The name of the value for a field of the `variable`'s object. The profiler is told what it means.
fn name_field(
    variable: Option<Name>,
    shape: Shape,
    label: Label,
    module: &Module,
    context: &mut Context,
) -> Name {
    let field = module.labels[label].name.clone();
    let Some(variable) = variable else {
        return field;
    };
    let name = Name::from(format!("{variable}/{field}"));
    let shape = module.shapes[shape].name.clone();
    context.note_replaced(
        name.clone(),
        ReplacedField {
            variable,
            shape,
            field,
        },
    );
    name
}

/// The members of the webs of objects of one shape that are only loaded from and passed along. An
/// object that is stored into must be alone in its web, since the others would not see the store.
fn replaceable(function: &Function) -> Vec<(Value, Shape)> {
    let made: Vec<(Value, Shape)> = function
        .insts()
        .filter_map(|(_, inst)| match inst.op {
            Op::Alloc(shape) => Some((inst.result?, shape)),
            _ => None,
        })
        .collect();
    if made.is_empty() {
        return made;
    }
    let mut webs = UnionFind::new(function.values.len());
    let mut passed = EntitySet::new();
    for (param, arg) in function.block_arguments() {
        webs.union(param.index(), arg.index());
        passed.extend([param, arg]);
    }
    let web = |value: Value| Value::new(webs.find(value.index()));
    let mut shapes = SecondaryMap::<Value, Option<Shape>>::new();
    let mut escaping = EntitySet::new();
    for (object, shape) in made {
        if *shapes[web(object)].get_or_insert(shape) != shape {
            escaping.insert(web(object));
        }
    }
    let mut escape = |value| _ = escaping.insert(web(value));
    function.params().iter().copied().for_each(&mut escape);
    for block in function.blocks.values() {
        for inst in &block.insts {
            let accessed = match inst.op {
                Op::Load(_) => 1,
                Op::Store(_) => usize::from(!passed.contains(inst.args[0])),
                _ => 0,
            };
            inst.args[accessed..].iter().copied().for_each(&mut escape);
            let foreign = inst.result.filter(|_| !matches!(inst.op, Op::Alloc(_)));
            foreign.into_iter().for_each(&mut escape);
        }
        block.terminator.operand().into_iter().for_each(&mut escape);
    }
    let values = function.blocks.values().flat_map(|it| it.definitions());
    values
        .filter(|&value| !escaping.contains(web(value)))
        .filter_map(|value| Some((value, shapes[web(value)]?)))
        .collect()
}

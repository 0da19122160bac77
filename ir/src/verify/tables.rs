//! Verifies all of a module but the bodies of its functions.

use cranelift_entity::{EntityRef, PrimaryMap};
use rustc_hash::FxHashSet;

use super::{AnyEntity, Check, Violation, counted, exists, require};
use crate::{
    Constant, Func, Function, GlobalData, Label, LiteralData, Module, Refinement, Shape, ShapeKind,
    Stage, State, Type,
};

pub(super) fn check(module: &Module) -> Result<(), Violation> {
    AnyEntity::Tables.blame(built_in_entities(module))?;
    AnyEntity::Tables.blame(check_inlinings(module))?;
    for (func, function) in &module.functions {
        AnyEntity::Function(func).blame(signature(function, module))?;
    }
    AnyEntity::Main.blame(entry_point(module.main, 0, "the main function", module))?;
    if let Some(handler) = module.on_failure {
        AnyEntity::OnFailure.blame(entry_point(handler, 2, "the failure handler", module))?;
    }
    for shape in module.shapes.keys().skip(1) {
        AnyEntity::Shape(shape).blame(check_shape(shape, module))?;
    }
    let mut symbols = FxHashSet::default();
    for (literal, data) in &module.literals {
        AnyEntity::Literal(literal).blame(check_literal(data, &mut symbols, module))?;
    }
    for (state, links) in &module.states {
        AnyEntity::State(state).blame(check_links(links, module))?;
    }
    for (&state, refinement) in &module.refinements {
        AnyEntity::State(state).blame(check_refinement(state, refinement, module))?;
    }
    for (&state, &via) in &module.indirect_switches {
        AnyEntity::State(state).blame(check_indirection(state, via, module))?;
    }
    for (global, data) in &module.globals {
        AnyEntity::Global(global).blame(check_global(data, module))?;
    }
    Ok(())
}

fn built_in_entities(module: &Module) -> Check {
    fn starts_with<K: EntityRef, V: PartialEq>(
        table: &PrimaryMap<K, V>,
        built_in: PrimaryMap<K, V>,
        what: &str,
    ) -> Check {
        let (table, built_in) = (table.as_values_slice(), built_in.as_values_slice());
        require!(table.starts_with(built_in), "a built-in {what} has changed");
        Ok(())
    }
    let new = Module::new();
    starts_with(&module.shapes, new.shapes, "shape")?;
    starts_with(&module.labels, new.labels, "label")?;
    starts_with(&module.sites, new.sites, "site")?;
    starts_with(&module.states, new.states, "state")
}

fn check_inlinings(module: &Module) -> Check {
    for (&site, inlining) in &module.inlinings {
        exists(module.sites.is_valid(site), "site")?;
        require!(inlining.call < site, "inlined code precedes its call");
    }
    Ok(())
}

/// Checks as much of a function as its callers look at.
fn signature(function: &Function, module: &Module) -> Check {
    require!(!function.blocks.is_empty(), "a function has no entry block");
    exists(module.sites.is_valid(function.site), "site")?;
    let mut params = function.params().iter();
    params.try_for_each(|&param| exists(function.values.is_valid(param), "value"))
}

/// Checks a function that is entered with `count` tagged words, and gives one back.
fn entry_point(func: Func, count: usize, role: &str, module: &Module) -> Check {
    exists(module.functions.is_valid(func), "function")?;
    let function = &module.functions[func];
    let (name, params) = (&function.name, function.params());
    require!(
        params.len() == count,
        "{role} must have {}, but `{name}` has {}",
        counted(count, "parameter"),
        params.len()
    );
    let types = params.iter().map(|&param| function.values[param].ty);
    require!(
        types.chain([function.result]).all(|ty| ty != Type::Float),
        "{role} must take and give tagged words, but `{name}` has an unboxed float"
    );
    Ok(())
}

fn check_shape(shape: Shape, module: &Module) -> Check {
    let data = &module.shapes[shape];
    require!(
        data.kind != ShapeKind::Pair,
        "there is a second shape of pairs"
    );
    let owns = |label| module.labels.get(label).and_then(|data| data.shape) == Some(shape);
    require!(data.labels().all(owns), "a label is not the shape's own");
    data.clauses().iter().try_for_each(|clause| {
        let count = clause.required.saturating_add(1 + usize::from(clause.rest));
        let role = "a clause's function takes the closure and the arguments, so it";
        entry_point(clause.function, count, role, module)
    })
}

fn check_literal<'a>(
    data: &'a LiteralData,
    symbols: &mut FxHashSet<&'a str>,
    module: &Module,
) -> Check {
    match data {
        LiteralData::Bignum(integer) => {
            let fixnum = i64::try_from(integer).ok().and_then(Constant::fixnum);
            require!(fixnum.is_none(), "this bignum is small enough for a fixnum");
        }
        LiteralData::Ratio(ratio) => require!(
            *ratio.denom() > 1.into() && ratio.reduced().denom() == ratio.denom(),
            "a ratio must be in lowest terms, with a denominator above 1"
        ),
        LiteralData::Symbol(name) => {
            require!(symbols.insert(name), "another literal is the same symbol");
        }
        _ => {}
    }
    let mut fields = data.fields().iter();
    fields.try_for_each(|&field| check_constant(field, module))
}

fn check_links(links: &[(Label, State)], module: &Module) -> Check {
    require!(
        links.is_sorted_by(|left, right| left.0 < right.0),
        "a state's labels must be distinct and in order"
    );
    links.iter().try_for_each(|&(label, target)| {
        exists(module.states.is_valid(target), "state")?;
        match label {
            Label::ELEMENT => Ok(()),
            _ => check_field(label, module),
        }
    })
}

fn check_indirection(state: State, via: Label, module: &Module) -> Check {
    let is_switch = matches!(
        module.refinements.get(&state),
        Some(Refinement::Switch { .. })
    );
    require!(is_switch, "only a switch can go by way of a link");
    check_field(via, module)
}

fn check_refinement(state: State, refinement: &Refinement, module: &Module) -> Check {
    require!(state != State::EVERYTHING, "a built-in state has changed");
    for state in refinement.targets().into_iter().chain([state]) {
        exists(module.states.is_valid(state), "state")?;
    }
    match refinement {
        Refinement::Slots(slots) => {
            let ranges = Vec::from_iter(slots.iter().map(|(range, _)| range));
            require!(
                ranges
                    .iter()
                    .all(|it| it.last.is_none_or(|last| it.first <= last))
                    && ranges
                        .is_sorted_by(|left, right| left.last.is_some_and(|it| it < right.first)),
                "a state's slots must be distinct and in order"
            );
            Ok(())
        }
        Refinement::Switch { label, cases, .. } => {
            let is_immediate = |it: &Constant| {
                matches!(
                    it,
                    Constant::Fixnum(_) | Constant::Char(_) | Constant::Boolean(_)
                )
            };
            let is_case = |it| match module.literals.get(it) {
                Some(LiteralData::Symbol(_) | LiteralData::String(_)) => true,
                Some(LiteralData::Vector(tags)) => tags.iter().all(is_immediate),
                _ => false,
            };
            require!(
                cases.iter().all(|&(tag, _)| is_case(tag)),
                "a case of a switch must be a symbol, a string, or a vector of fixnums, characters and booleans"
            );
            match *label {
                Label::ELEMENT => Ok(()),
                label => check_field(label, module),
            }
        }
    }
}

fn check_global(data: &GlobalData, module: &Module) -> Check {
    if data.guide != State::EVERYTHING {
        check_guide(data.guide, module)?;
    }
    let check = |initial| check_constant(initial, module);
    data.initial.map_or(Ok(()), check)
}

pub(super) fn check_guide(state: State, module: &Module) -> Check {
    let stage = module.stage;
    require!(stage == Stage::Final, "the {stage} stage has no guides");
    exists(module.states.is_valid(state), "state")
}

pub(super) fn check_constant(constant: Constant, module: &Module) -> Check {
    match constant {
        Constant::Fixnum(number) => {
            require!(Constant::fixnum(number).is_some(), "{number} is no fixnum");
        }
        Constant::Literal(literal) => exists(module.literals.is_valid(literal), "literal")?,
        Constant::Closure(shape) => {
            exists(module.shapes.is_valid(shape), "shape")?;
            let data = &module.shapes[shape];
            require!(
                matches!(data.kind, ShapeKind::Closure(_)) && data.field_count == 0,
                "a constant closure needs the shape of a closure without captures"
            );
        }
        _ => {}
    }
    Ok(())
}

/// Checks that `label` is a field of a pair, a record or a closure.
pub(super) fn check_field(label: Label, module: &Module) -> Check {
    require!(
        label != Label::ELEMENT,
        "a vector's elements are not a field"
    );
    let data = module.labels.get(label);
    let shape = data.and_then(|data| module.shapes.get(data.shape?));
    let has_it = shape.is_some_and(|shape| {
        let index = label.index().checked_sub(shape.first_label.index());
        index.is_some_and(|index| index < shape.field_count)
    });
    exists(has_it, "field")
}

//! What the branches before each block have shown of the discriminants of objects.
//!
//! A discriminant is a field that no store can change, and that the program compares with a constant.
//! So what a branch shows of it was true when the object was made, and stays true.

use cranelift_entity::{PrimaryMap, SecondaryMap};
use hrac_ir::{Behaviour, Block, Class, Constant, Dominators, Inst, Kinds, Label, Module, Value};
use rustc_hash::FxHashMap;

use super::constants::Constants;
use super::discriminants::Values;
use super::{CallingContext, Conditions, Discriminants, Field};
use crate::Budgets;
use crate::analysis::{Code, DefUse, EdgeIndex, Use, WrittenFields};
use crate::automata::{Letter, Paths};
use crate::manager::{Context, Cutoff, Cutoffs};

/// An object, and the number of one of its discriminants.
type Subject = (Value, u16);

/// Discriminants, each with the values that it may have. The latest come last.
type Facts = Vec<(Subject, Values)>;

/// A discriminant, with the values that it may have on each edge of a branch.
type Tested = (Subject, [Values; 2]);

/// The facts of one function in one context.
#[derive(Default)]
pub(super) struct PassedTests {
    /// For a load, an earlier one that gives the same object. Facts are about that one.
    same_as: FxHashMap<Value, Value>,
    /// The discriminants that each branch tests.
    branches: FxHashMap<Block, Vec<Tested>>,
    entering: SecondaryMap<Block, Facts>,
    /// For the result of a load, what holds of the object that was read wherever the result is used,
    /// unless that is known at the load.
    at_uses: FxHashMap<Value, Facts>,
}

impl PassedTests {
    pub(super) fn guard(&self, value: Value, usage: Use, discriminants: &Discriminants) -> Paths {
        if self.branches.is_empty() {
            return Paths::here();
        }
        tests(&self.of(value, usage), discriminants)
    }

    /// The tests that the object which `load` reads has passed, by the time that the result is used.
    pub(super) fn guard_of_load(&self, load: &Inst, discriminants: &Discriminants) -> Paths {
        let facts = load.result.and_then(|result| self.at_uses.get(&result));
        facts.map_or_else(Paths::here, |it| tests(it, discriminants))
    }

    /// What holds of `object` where a use runs.
    fn of(&self, object: Value, usage: Use) -> Facts {
        let mut facts = match usage {
            Use::Passed(_, edge) => self.along(edge),
            _ => self.entering[usage.block()].clone(),
        };
        facts.retain(|&((subject, _), _)| subject == self.canonical(object));
        facts
    }

    fn along(&self, (from, index): EdgeIndex) -> Facts {
        let mut facts = self.entering[from].clone();
        for (subject, values) in self.branches.get(&from).into_iter().flatten() {
            let known = facts.iter().position(|it| it.0 == *subject);
            let known = known.map_or_else(Values::all, |it| facts.remove(it).1);
            let values = known.intersection(values[index].clone());
            facts.extend((!values.is_all()).then_some((*subject, values)));
        }
        facts
    }

    fn canonical(&self, value: Value) -> Value {
        self.same_as.get(&value).copied().unwrap_or(value)
    }
}

fn tests(facts: &Facts, discriminants: &Discriminants) -> Paths {
    let tests = facts
        .iter()
        .map(|((_, field), values)| values.test(*field, discriminants));
    tests.fold(Paths::here(), |all, test| all.then(&test))
}

/// What is true if either is.
fn either(facts: Facts, mut others: Facts) -> Facts {
    let join = |(subject, values): (Subject, Values)| {
        let other = others.swap_remove(others.iter().position(|it| it.0 == subject)?);
        Some((subject, values.union(other.1))).filter(|it| !it.1.is_all())
    };
    facts.into_iter().filter_map(join).collect()
}

pub(super) fn solve(
    module: &Module,
    conditions: &Conditions,
    constants: &Constants,
    context: &mut Context,
) -> (PrimaryMap<CallingContext, PassedTests>, Discriminants) {
    let def_use = context.analysis::<DefUse>(module);
    let cutoffs = &context.cutoffs();
    let written = &context.analysis::<WrittenFields>(module);
    let (budgets, mut discriminants) = (context.budgets(), Discriminants::default());
    let facts = conditions.contexts.all().map(|context| {
        if conditions.contexts.call_of(context) != context {
            return PassedTests::default();
        }
        let code = def_use.of(module, conditions.func(context));
        let finder = Finder {
            code,
            context,
            conditions,
            constants,
            written,
            budgets,
            cutoffs,
        };
        finder.find(&mut discriminants)
    });
    (facts.collect(), discriminants)
}

#[derive(Clone, Copy)]
enum Comparison {
    /// The branch is on the value itself, so its first edge is for all but the constant.
    Truth,
    Identity,
    Contents,
    Number,
}

impl Comparison {
    /// What a discriminant of these `kinds` may be on each edge, if it is compared with the constant
    /// that has this `value` and `kind`.
    fn values(self, value: u16, kind: Kinds, kinds: Kinds) -> [Values; 2] {
        let same = Values::of(&[value]);
        let different = same.clone().complement();
        match self {
            Comparison::Truth => [different, same],
            // A copy of the string is not the same object.
            Comparison::Identity if kind == Kinds::STRING => [same, Values::all()],
            // An inexact number may be equal too.
            Comparison::Number if kinds.intersects(Kinds::FLONUM | Kinds::COMPLEX) => {
                [Values::of(&[value, Discriminants::OTHER]), different]
            }
            Comparison::Identity | Comparison::Contents | Comparison::Number => [same, different],
        }
    }
}

/// Finds the tests of one function in one context. One walk is enough, since no test is ever undone.
struct Finder<'a> {
    code: Code<'a>,
    context: CallingContext,
    conditions: &'a Conditions,
    constants: &'a Constants,
    written: &'a WrittenFields,
    budgets: Budgets,
    cutoffs: &'a Cutoffs,
}

impl Finder<'_> {
    fn find(&self, discriminants: &mut Discriminants) -> PassedTests {
        let blocks = self.code.blocks();
        let blocks =
            blocks.filter(|&block| self.conditions.contexts.may_enter(self.context, block));
        let branches = blocks
            .clone()
            .filter_map(|block| Some((block, self.branch(block, discriminants)?)));
        let mut facts = PassedTests {
            branches: branches.collect(),
            ..PassedTests::default()
        };
        if facts.branches.is_empty() {
            return facts;
        }
        self.find_repeated_loads(&mut facts);
        for ((object, _), _) in facts.branches.values_mut().flatten() {
            *object = facts.same_as.get(object).copied().unwrap_or(*object);
        }
        let dominators = Dominators::new(self.code.graph());
        for block in blocks {
            facts.entering[block] = self.entering(block, &facts, &dominators);
        }
        for (point, inst) in self.code.insts() {
            if let (Some(_), Some(result)) = (self.code.field_read(inst), inst.result) {
                let (object, uses) = (inst.args[0], self.code.uses(result).iter());
                let at_uses = uses.map(|&usage| facts.of(object, usage)).reduce(either);
                let at_load = facts.of(object, Use::Operand(point, 0));
                let news = at_uses.filter(|it| !it.is_empty() && *it != at_load);
                facts.at_uses.extend(news.map(|it| (result, it)));
            }
        }
        facts
    }

    /// The discriminants that the branch of `block` tests, if it tests any.
    fn branch(&self, block: Block, discriminants: &mut Discriminants) -> Option<Vec<Tested>> {
        let code = self.code;
        let (loaded, constant, comparison) = self.comparison(code.condition_of(block)?)?;
        let load = code.defining_inst(loaded)?;
        let (letter, kind) = (self.constant_field(load)?, constant.kind(code.module));
        if !self.is_discriminating(load.args[0], letter.label(), kind)
            || kind == Kinds::STRING && self.constants.may_change(code, loaded)
        {
            return None;
        }
        let kinds = self.conditions.points_to.of_value(code.func, loaded).kinds;
        let own = (load.args[0], None);
        let tested = self
            .searched_list(own.0)
            .into_iter()
            .chain([own])
            .map(|(object, via)| {
                let discriminant =
                    discriminants.add(Field { via, letter }, constant, code.module)?;
                Some((
                    (object, discriminant.field),
                    comparison.values(discriminant.value, kind, kinds),
                ))
            });
        tested.collect()
    }

    /// If a search has taken `entry` out of the cell that it has got to: that cell, and the link.
    fn searched_list(&self, entry: Value) -> Option<(Value, Option<Label>)> {
        let load = self.code.defining_inst(entry)?;
        let label = self.constant_field(load)?.label();
        let is_cell = label != Label::ELEMENT && self.code.is_block_param(load.args[0]);
        is_cell.then_some((load.args[0], Some(label)))
    }

    /// The value that a branch on `condition` compares with a constant, that constant, and how.
    fn comparison(&self, condition: Value) -> Option<(Value, Constant, Comparison)> {
        let test = self.code.defining_inst(condition)?;
        let (comparison, kinds) = match test.op.behaviour() {
            Behaviour::ComparesIdentity => (Comparison::Identity, Kinds::ANY),
            Behaviour::ComparesContents => (Comparison::Contents, Kinds::STRING),
            Behaviour::ComparesNumbers => (Comparison::Number, Kinds::FIXNUM),
            Behaviour::Tests(Class::Kinds(kinds @ (Kinds::TRUE | Kinds::FALSE))) => {
                let truth = Constant::Boolean(kinds == Kinds::TRUE);
                return Some((test.args[0], truth, Comparison::Identity));
            }
            _ => return Some((condition, Constant::Boolean(false), Comparison::Truth)),
        };
        [(0, 1), (1, 0)].into_iter().find_map(|(value, other)| {
            let constant = self
                .conditions
                .contexts
                .constant(self.context, test.args[other])?;
            let is_comparable = kinds.contains(constant.kind(self.code.module));
            is_comparable.then_some((test.args[value], constant, comparison))
        })
    }

    /// Whether some allocation may use the field as a tag of this `kind`. A boolean more often stands
    /// for a missing object, and the slots of a vector are not told apart.
    fn is_discriminating(&self, object: Value, label: Label, kind: Kinds) -> bool {
        let (code, points_to) = (self.code, &self.conditions.points_to);
        let locations = points_to.of_value(code.func, object).locations.iter();
        let mut fields = locations.filter_map(|&it| points_to.of_field(it, label, code.module));
        if Kinds::BOOLEAN.contains(kind) {
            fields.any(|it| it.kinds.contains(Kinds::TRUE) || it.kinds == Kinds::FALSE)
        } else {
            fields.any(|it| it.kinds.contains(kind))
        }
    }

    /// The one link that `inst` loads, if nothing can change it.
    fn constant_field(&self, inst: &Inst) -> Option<Letter> {
        let label = self.code.field_read(inst)?;
        let field = Letter::new(label, self.conditions.slots(self.context, inst));
        let is_one = label != Label::ELEMENT || field.slots.single().is_some();
        (is_one && !self.written.may_change(self.code, inst.args[0], field)).then_some(field)
    }

    fn find_repeated_loads(&self, facts: &mut PassedTests) {
        let mut first_loads = FxHashMap::default();
        for (_, inst) in self.code.insts() {
            if let (Some(field), Some(result)) = (self.constant_field(inst), inst.result) {
                let first = first_loads.entry((facts.canonical(inst.args[0]), field));
                facts.same_as.insert(result, *first.or_insert(result));
            }
        }
    }

    /// A fact that holds when a loop is entered is about an object from outside, so it holds throughout.
    fn entering(&self, block: Block, facts: &PassedTests, dominators: &Dominators) -> Facts {
        let (graph, contexts) = (self.code.graph(), &self.conditions.contexts);
        let mut ways = Vec::new();
        for &from in graph.predecessors(block) {
            let edges = self.code.function.blocks[from].terminator.edges().iter();
            for (index, _) in edges.enumerate().filter(|(_, edge)| edge.block == block) {
                let may_take = contexts.may_take(self.context, (from, index));
                if may_take && graph.rank(from) < graph.rank(block) {
                    ways.push(facts.along((from, index)));
                } else if may_take && !dominators.dominates(block, from) {
                    return Facts::new();
                }
            }
        }
        let mut entering = ways.into_iter().reduce(either).unwrap_or_default();
        let excess = entering
            .len()
            .saturating_sub(self.budgets.max_passed_tests());
        self.cutoffs.add(Cutoff::PassedTest, excess);
        entering.split_off(excess)
    }
}

//! What the branches before each block have shown of the discriminants of objects.
//!
//! A discriminant is a field that no store can change, and that the program compares with a symbol.
//! So what a branch shows of it was true when the object was made, and stays true.

use cranelift_entity::{PrimaryMap, SecondaryMap};
use hrac_ir::{Behaviour, Block, Constant, Dominators, Inst, Kinds, Label, Module, Value};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{CallingContext, Conditions, Discriminants};
use crate::Budgets;
use crate::analysis::{Code, DefUse, EdgeIndex, Use, WrittenFields};
use crate::automata::{Letter, Paths, Step, Test};
use crate::manager::Context;

/// Objects, each with a test that it passes. The latest come last.
type Facts = SmallVec<[(Value, Test); 2]>;

/// The facts of one function in one context.
#[derive(Default)]
pub(super) struct PassedTests {
    /// For a load, an earlier one that gives the same object. Facts are about that one.
    same_as: FxHashMap<Value, Value>,
    /// For a branch on a discriminant, the object and the test that it passes on each edge.
    branches: FxHashMap<Block, (Value, [Test; 2])>,
    entering: SecondaryMap<Block, Facts>,
    /// For the result of a load, what holds of the object that was read wherever the result is used,
    /// unless that is known at the load.
    at_uses: FxHashMap<Value, Facts>,
}

impl PassedTests {
    pub(super) fn guard(&self, value: Value, usage: Use) -> Paths {
        if self.branches.is_empty() {
            return Paths::here();
        }
        tests(&self.of(value, usage))
    }

    /// The tests that the object which `load` reads has passed, by the time that the result is used.
    pub(super) fn guard_of_load(&self, load: &Inst) -> Paths {
        let facts = load.result.and_then(|result| self.at_uses.get(&result));
        facts.map_or_else(Paths::here, tests)
    }

    /// What holds of `object` where a use runs.
    fn of(&self, object: Value, usage: Use) -> Facts {
        let mut facts = match usage {
            Use::Operand(point, _) => self.entering[point.block].clone(),
            Use::Tested(block) | Use::Returned(block) => self.entering[block].clone(),
            Use::Passed(_, edge) => self.along(edge),
        };
        facts.retain(|&mut (subject, _)| subject == self.canonical(object));
        facts
    }

    fn along(&self, (from, index): EdgeIndex) -> Facts {
        let mut facts = self.entering[from].clone();
        if let Some(&(object, tests)) = self.branches.get(&from) {
            let mut test = tests[index];
            if let Some(known) = find(&facts, object, test) {
                test.values &= facts.remove(known).1.values;
            }
            facts.push((object, test));
        }
        facts
    }

    fn canonical(&self, value: Value) -> Value {
        self.same_as.get(&value).copied().unwrap_or(value)
    }
}

fn tests(facts: &Facts) -> Paths {
    let steps = facts.iter().map(|&(_, test)| Paths::step(Step::Test(test)));
    steps.fold(Paths::here(), |tests, test| tests.then(&test))
}

/// The index of the fact about the same discriminant.
fn find(facts: &Facts, object: Value, test: Test) -> Option<usize> {
    facts
        .iter()
        .position(|it| it.0 == object && it.1.field == test.field)
}

/// What is true if either is.
fn either(mut facts: Facts, others: Facts) -> Facts {
    facts.retain(|(object, test)| {
        test.values |= find(&others, *object, *test).map_or(u64::MAX, |it| others[it].1.values);
        test.values != u64::MAX
    });
    facts
}

pub(super) fn solve(
    module: &Module,
    conditions: &Conditions,
    context: &mut Context,
) -> (PrimaryMap<CallingContext, PassedTests>, Discriminants) {
    let def_use = context.analysis::<DefUse>(module);

    let written = &context.analysis::<WrittenFields>(module);
    let (budgets, mut discriminants) = (context.budgets(), Discriminants::default());
    let facts = conditions.contexts.all().map(|context| {
        let code = def_use.of(module, conditions.func(context));
        let finder = Finder {
            code,
            context,
            conditions,
            written,
            budgets,
        };
        finder.find(&mut discriminants)
    });
    (facts.collect(), discriminants)
}

/// Finds the tests of one function in one context. One walk is enough, since no test is ever undone.
struct Finder<'a> {
    code: Code<'a>,
    context: CallingContext,
    conditions: &'a Conditions,
    written: &'a WrittenFields,
    budgets: Budgets,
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
        for (object, _) in facts.branches.values_mut() {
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

    /// The object whose discriminant the branch of `block` tests, and the test for each edge.
    fn branch(
        &self,
        block: Block,
        discriminants: &mut Discriminants,
    ) -> Option<(Value, [Test; 2])> {
        let test = self.code.test_of(block)?;
        if test.op.behaviour() != Behaviour::ComparesIdentity {
            return None;
        }
        let contexts = &self.conditions.contexts;
        [(0, 1), (1, 0)]
            .into_iter()
            .find_map(|(discriminant, other)| {
                let Constant::Literal(symbol) =
                    contexts.constant(self.context, test.args[other])?
                else {
                    return None;
                };
                let load = self.code.defining_inst(test.args[discriminant])?;
                let (field, object) = (self.constant_field(load)?, load.args[0]);
                if !self.is_discriminating(object, field.label()) {
                    return None;
                }
                Some((
                    object,
                    discriminants.add(field, symbol, self.budgets.max_discriminant_values())?,
                ))
            })
    }

    /// Whether some allocation puts only symbols in the field. The slots of a vector are not told apart.
    fn is_discriminating(&self, object: Value, label: Label) -> bool {
        let (code, points_to) = (self.code, &self.conditions.points_to);
        let locations = points_to.of_value(code.func, object).locations.iter();
        let mut fields = locations.filter_map(|&it| points_to.of_field(it, label, code.module));
        label == Label::ELEMENT || fields.any(|field| field.kinds == Kinds::SYMBOL)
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
        entering.drain(
            ..entering
                .len()
                .saturating_sub(self.budgets.max_passed_tests()),
        );
        entering
    }
}

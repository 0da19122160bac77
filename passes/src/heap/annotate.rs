//! Passes that change no code, and write an analysis into the dump as comments.

use hrac_ir::{Func, Module, Point, Stage, Value, ValueNames};

use super::availability::Availability;
use super::body::Bodies;
use super::flow::Flow;
use super::kept::Kept;
use super::liveness::{Liveness, Moment};
use super::sharing::Sharing;
use crate::{Context, Pass};

/// Shows the summary of each parameter, and the live paths at each point.
pub(crate) const ANNOTATE_LIVENESS: Pass = Pass {
    name: "annotate-liveness",
    summary: "Show function summaries and live paths as comments",
    stage: Stage::Heap,
    run: |module, context| annotate(module, context, liveness),
};

/// Shows what each value shares with the earlier ones that are still live.
pub(crate) const ANNOTATE_SHARING: Pass = Pass {
    name: "annotate-sharing",
    summary: "Show the bipaths between live values, and what callers keep, as comments",
    stage: Stage::Heap,
    run: |module, context| annotate(module, context, sharing),
};

/// Shows the paths that are sure to lead to a cell.
pub(crate) const ANNOTATE_AVAILABILITY: Pass = Pass {
    name: "annotate-availability",
    summary: "Show the paths that are sure to lead to a cell as comments",
    stage: Stage::Heap,
    run: |module, context| annotate(module, context, availability),
};

type Notes = Vec<(Point, String)>;

fn annotate(
    module: &mut Module,
    context: &mut Context,
    notes: fn(&Module, &mut Context, Func) -> Notes,
) {
    for func in module.functions.keys() {
        let notes = notes(module, context, func);
        let all = &mut module.functions[func].notes;
        all.extend(notes);
        all.sort_by_key(|&(point, _)| point);
    }
    context.preserve_analyses();
}

fn liveness(module: &Module, context: &mut Context, func: Func) -> Notes {
    let liveness = context.analysis::<Liveness>(module);
    let function = &module.functions[func];
    let (names, start) = (
        ValueNames::new(function),
        Point::start(hrac_ir::Block::ENTRY),
    );
    let used = liveness.of_result(module, func).describe_live(module);
    let mut notes = vec![(start, format!("result: σ = {used}"))];
    for &param in function
        .params()
        .iter()
        .filter(|&&param| function.values[param].ty.is_traced())
    {
        let (own, to_result) = liveness.summary(module, func, param);
        let (own, to_result) = (own.describe_live(module), to_result.describe(module));
        notes.push((
            start,
            format!("summary {}: I = {own}, D = {to_result}", &names[param]),
        ));
    }
    notes.extend(changes(module, context, func, "live", |_, _, live| {
        (!live.is_empty()).then(|| live.describe_live(module))
    }));
    notes
}

fn sharing(module: &Module, context: &mut Context, func: Func) -> Notes {
    let (sharing, kept) = (
        context.analysis::<Sharing>(module),
        context.analysis::<Kept>(module),
    );
    let (liveness, bodies) = (
        context.analysis::<Liveness>(module),
        context.analysis::<Bodies>(module),
    );
    let function = &module.functions[func];
    let names = ValueNames::new(function);
    let mut notes = Notes::new();
    for (index, &param) in function.params().iter().enumerate() {
        let paths = kept.of_param(module, func, index);
        let note = || {
            format!(
                "callers keep {}: {}",
                &names[param],
                paths.describe_live(module)
            )
        };
        notes.extend((!paths.is_empty()).then(|| (Point::start(hrac_ir::Block::ENTRY), note())));
    }
    for &block in bodies[func].graph.reverse_postorder() {
        let data = &function.blocks[block];
        liveness.walk_back(module, func, block, |point, moment, roots| {
            let defined = match point.index.checked_sub(1) {
                _ if moment == Moment::Across => &[],
                Some(previous) => data.insts[previous].result.as_slice(),
                None => &data.params[..],
            };
            for (count, &to) in defined
                .iter()
                .enumerate()
                .filter(|(_, to)| roots.contains_key(to))
            {
                for &from in roots
                    .keys()
                    .filter(|from| !defined[count + 1..].contains(from))
                {
                    let ways = sharing.between(module, func, from, to);
                    if !ways.is_empty() && (from != to || ways != super::Paths::here()) {
                        let (from, to, ways) = (&names[from], &names[to], ways.describe(module));
                        notes.push((point, format!("shares {from} -> {to}: {ways}")));
                    }
                }
            }
        });
    }
    notes
}

fn availability(module: &Module, context: &mut Context, func: Func) -> Notes {
    let (bodies, flow) = (
        context.analysis::<Bodies>(module),
        context.analysis::<Flow>(module),
    );
    let availability = Availability::new(
        module,
        &module.functions[func],
        &bodies[func],
        &flow,
        context.budgets(),
    );
    changes(module, context, func, "available", |point, root, _| {
        let cells = availability.cells(point, root);
        (!cells.is_empty()).then(|| cells.describe(module))
    })
}

/// Describes each live root at the start of each block, and again wherever that changes.
fn changes(
    module: &Module,
    context: &mut Context,
    func: Func,
    heading: &str,
    describe: impl Fn(Point, Value, &super::Paths) -> Option<String>,
) -> Notes {
    let (liveness, bodies) = (
        context.analysis::<Liveness>(module),
        context.analysis::<Bodies>(module),
    );
    let function = &module.functions[func];
    let names = ValueNames::new(function);
    let mut notes = Notes::new();
    for &block in bodies[func].graph.reverse_postorder() {
        let mut lines = vec![Vec::new(); function.end_of(block).index + 1];
        liveness.walk_back(module, func, block, |point, _, roots| {
            let line = |(&root, live)| {
                Some(format!(
                    "{heading} {}: {}",
                    &names[root],
                    describe(point, root, live)?
                ))
            };
            lines[point.index] = roots.iter().filter_map(line).collect();
        });
        for (index, here) in lines.iter().enumerate() {
            let is_new = |line: &&String| index == 0 || !lines[index - 1].contains(line);
            notes.extend(
                here.iter()
                    .filter(is_new)
                    .map(|line| (Point { block, index }, line.clone())),
            );
        }
    }
    notes
}

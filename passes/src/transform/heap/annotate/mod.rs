//! Passes that change no code, and write an analysis into the dump as comments.

mod nulls;

use hrac_ir::{Block, Module, Point, Stage, Value, ValueNames};

use crate::analysis::{Availability, CallerRetainedPaths, Code, DefUse, Liveness, Moment, Sharing};
use crate::automata::Paths;
use crate::manager::{Context, Pass};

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

/// Shows why each null is safe, in the code as it is, at any level of optimisation.
pub(crate) const ANNOTATE_NULLS: Pass = Pass {
    name: "annotate-nulls",
    summary: "Show the reason for each null as a comment",
    stage: Stage::Heap,
    run: |module, context| annotate(module, context, nulls::null_reasons),
};

type Notes = Vec<(Point, String)>;

fn annotate(
    module: &mut Module,
    context: &mut Context,
    notes: fn(Code, &ValueNames, &mut Context) -> Notes,
) {
    let def_use = context.analysis::<DefUse>(module);
    for func in module.functions.keys() {
        let names = ValueNames::new(&module.functions[func]);
        let notes = notes(def_use.of(module, func), &names, context);
        let all = &mut module.functions[func].notes;
        all.extend(notes);
        all.sort_by_key(|&(point, _)| point);
    }
    context.preserve_analyses();
}

const START: Point = Point {
    block: Block::ENTRY,
    index: 0,
};

fn liveness(code: Code, names: &ValueNames, context: &mut Context) -> Notes {
    let Code { module, func, .. } = code;
    let liveness = context.analysis::<Liveness>(module);
    let used = liveness.of_result(module, func).describe_live(module);
    let mut notes = vec![(START, format!("result: σ = {used}"))];
    for &param in code.function.params() {
        if code.is_traced(param) {
            let (own, to_result) = liveness.summary(module, func, param);
            let (own, to_result) = (liveness.describe(module, &own), to_result.describe(module));
            let name = &names[param];
            notes.push((START, format!("summary {name}: I = {own}, D = {to_result}")));
        }
    }
    notes.extend(changes(code, names, context, "live", |_, _, live| {
        (!live.is_empty()).then(|| liveness.describe(module, live))
    }));
    notes
}

fn sharing(code: Code, names: &ValueNames, context: &mut Context) -> Notes {
    let Code { module, func, .. } = code;
    let sharing = context.analysis::<Sharing>(module);
    let retained = context.analysis::<CallerRetainedPaths>(module);
    let liveness = context.analysis::<Liveness>(module);
    let mut notes = Notes::new();
    for (index, &param) in code.function.params().iter().enumerate() {
        let paths = retained.of_param(module, func, index);
        if !paths.is_empty() {
            let (name, paths) = (&names[param], paths.describe_live(module));
            notes.push((START, format!("callers keep {name}: {paths}")));
        }
    }
    let describe = |from: Value, to: Value| {
        let bipaths = sharing.between(module, func, from, to);
        let is_news = !bipaths.is_empty() && (from != to || bipaths != Paths::here());
        let (from, to) = (&names[from], &names[to]);
        is_news.then(|| format!("shares {from} -> {to}: {}", bipaths.describe(module)))
    };
    for block in code.blocks() {
        let data = &code.function.blocks[block];
        liveness.walk_back(code, block, |point, moment, roots| {
            let defined = match point.index.checked_sub(1) {
                _ if moment == Moment::Across => &[],
                Some(previous) => data.insts[previous].result.as_slice(),
                None => &data.params[..],
            };
            for (index, &to) in defined.iter().enumerate() {
                let later = &defined[index + 1..];
                let is_paired = |from: &&Value| roots.contains_key(&to) && !later.contains(from);
                for &from in roots.keys().filter(is_paired) {
                    notes.extend(describe(from, to).map(|note| (point, note)));
                }
            }
        });
    }
    notes
}

fn availability(code: Code, names: &ValueNames, context: &mut Context) -> Notes {
    let Code { module, func, .. } = code;
    let availability = context.analysis::<Availability>(module);
    changes(code, names, context, "available", |point, root, _| {
        let cells = availability.paths(module, func, point, root);
        (!cells.is_empty()).then(|| cells.describe(module))
    })
}

/// Describes each live root at the start of each block, and again wherever that changes.
fn changes(
    code: Code,
    names: &ValueNames,
    context: &mut Context,
    heading: &str,
    describe: impl Fn(Point, Value, &Paths) -> Option<String>,
) -> Notes {
    let liveness = context.analysis::<Liveness>(code.module);
    let mut notes = Notes::new();
    for block in code.blocks() {
        let mut lines = vec![Vec::new(); code.function.end_of(block).index + 1];
        liveness.walk_back(code, block, |point, _, roots| {
            let line = |(&root, live)| {
                let description = describe(point, root, live)?;
                Some(format!("{heading} {}: {description}", &names[root]))
            };
            lines[point.index] = roots.iter().filter_map(line).collect();
        });
        for (index, here) in lines.iter().enumerate() {
            let is_new = |line: &&String| index == 0 || !lines[index - 1].contains(line);
            for line in here.iter().filter(is_new) {
                notes.push((Point { block, index }, line.clone()));
            }
        }
    }
    notes
}

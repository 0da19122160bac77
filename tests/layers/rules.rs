//! The rules for imports within a crate. Each returns one line for each violation.

use std::collections::{BTreeMap, BTreeSet};

use crate::imports::{Import, Target, imports};
use crate::source::Modules;

/// Each top-level module of a crate, with the others that it may import.
pub(crate) type Layers<'a> = &'a [(&'a str, &'a [&'a str])];

/// Edges between sibling modules, each with the first import that makes it.
type Graph<'a> = BTreeMap<(&'a [String], &'a [String]), &'a Import>;

/// The imports that lie on a circle of sibling modules, each module taken with its descendants.
/// Imports between a module and its own descendants are free.
pub(crate) fn circles(modules: &Modules) -> Vec<String> {
    let imports = imports(modules);
    let mut graph = Graph::new();
    for import in &imports {
        let Some(to) = import.to() else { continue };
        if let Some(depth) = import.from.iter().zip(to).position(|(a, b)| a != b) {
            let siblings = (&import.from[..=depth], &to[..=depth]);
            graph.entry(siblings).or_insert(import);
        }
    }
    let mut violations = Vec::new();
    for (&(from, to), import) in &graph {
        if reaches(&graph, to, from) {
            let (from, to) = (from.join("::"), to.join("::"));
            violations.push(format!("{from} -> {to} is on a circle: {import}"));
        }
    }
    violations
}

fn reaches(graph: &Graph, start: &[String], goal: &[String]) -> bool {
    let mut seen = BTreeSet::from([start]);
    let mut worklist = vec![start];
    while let Some(module) = worklist.pop() {
        for &(from, to) in graph.keys() {
            if from == module && seen.insert(to) {
                worklist.push(to);
            }
        }
    }
    seen.contains(goal)
}

/// The top-level modules that `layers` lacks, and the imports that it does not allow.
pub(crate) fn against_layers(modules: &Modules, layers: Layers) -> Vec<String> {
    against_layers_in(modules, &[], layers)
}

/// The same for the children of the module `parent`, and their imports of each other.
pub(crate) fn against_layers_in(modules: &Modules, parent: &[&str], layers: Layers) -> Vec<String> {
    let layers: BTreeMap<_, _> = layers.iter().copied().collect();
    let mut violations = Vec::new();
    for path in modules.keys() {
        if let Some([name]) = below(parent, path)
            && !layers.contains_key(name.as_str())
        {
            violations.push(format!("{name} is not in the table of layers"));
        }
    }
    let mut reported = BTreeSet::new();
    for import in imports(modules) {
        if let Some([from, ..]) = below(parent, &import.from)
            && let Some([to, ..]) = import.to().and_then(|to| below(parent, to))
            && let Some(allowed) = layers.get(from.as_str())
            && from != to
            && !allowed.contains(&to.as_str())
            && reported.insert((import.from.clone(), to.clone()))
        {
            violations.push(format!("{from} may not import {to}: {import}"));
        }
    }
    violations
}

/// The rest of `path`, if it starts with `parent`.
fn below<'a>(parent: &[&str], path: &'a [String]) -> Option<&'a [String]> {
    let (start, rest) = path.split_at_checked(parent.len())?;
    (start == parent).then_some(rest)
}

/// The paths that `module` and its descendants write with one of the `banned` names in them.
pub(crate) fn uses_of_items(modules: &Modules, module: &[&str], banned: &[&str]) -> Vec<String> {
    let mut violations = Vec::new();
    for (_, data) in modules.iter().filter(|it| below(module, it.0).is_some()) {
        for mention in &data.mentions {
            if let Some(name) = mention.path.iter().find(|it| banned.contains(&it.as_str())) {
                violations.push(format!(
                    "{}:{} may not name {name}",
                    data.file.display(),
                    mention.line
                ));
            }
        }
    }
    violations
}

/// The imports of the crate `banned` by the top-level module `layer`.
pub(crate) fn uses_of_crate(modules: &Modules, layer: &str, banned: &str) -> Vec<String> {
    imports(modules)
        .iter()
        .filter(|import| import.from.first().is_some_and(|from| from == layer))
        .filter(|import| import.target == Target::External(banned.to_owned()))
        .map(|import| format!("{layer} may not name {banned}: {import}"))
        .collect()
}

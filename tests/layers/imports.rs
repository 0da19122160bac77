//! Resolves each path that a crate writes to the module, or the other crate, that defines it.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::source::{Modules, Segments};

/// What a path leads to, once every re-export has been followed.
#[derive(Clone, PartialEq)]
pub(crate) enum Target {
    Module(Segments),
    /// An item that this module defines.
    Item(Segments),
    /// Something from outside, by the first segment of its path: another crate, as a rule.
    External(String),
}

pub(crate) struct Import {
    pub(crate) from: Segments,
    pub(crate) target: Target,
    file: PathBuf,
    line: usize,
    path: Segments,
}

impl Import {
    /// The module of the same crate that it imports, or imports from.
    pub(crate) fn to(&self) -> Option<&[String]> {
        match &self.target {
            Target::Module(module) | Target::Item(module) => Some(module),
            Target::External(_) => None,
        }
    }
}

impl fmt::Display for Import {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let workspace = Path::new(env!("CARGO_MANIFEST_DIR"));
        let file = self.file.strip_prefix(workspace).unwrap_or(&self.file);
        let path = self.path.join("::");
        write!(f, "{}:{}: `{path}`", file.display(), self.line)
    }
}

/// Every import of the crate. Within a module, those made by `use` come first.
pub(crate) fn imports(modules: &Modules) -> Vec<Import> {
    let mut imports = Vec::new();
    for (from, module) in modules {
        let mut mentions: Vec<_> = module.mentions.iter().collect();
        mentions.sort_by_key(|mention| !mention.in_use);
        for mention in mentions {
            let mut resolver = Resolver {
                modules,
                pending: Vec::new(),
            };
            let target = resolver.resolve(from, &mention.path);
            // In code, a lone name is never a module, but may be a variable that is named like one.
            let is_lone_name = !mention.in_use && mention.path.len() == 1;
            if is_lone_name && !matches!(target, Target::Item(_)) {
                continue;
            }
            imports.push(Import {
                from: from.clone(),
                target,
                file: module.file.clone(),
                line: mention.line,
                path: mention.path.clone(),
            });
        }
    }
    imports
}

struct Resolver<'a> {
    modules: &'a Modules,
    /// The lookups under way. Globs may import each other, and would be followed for ever.
    pending: Vec<(Segments, String)>,
}

impl Resolver<'_> {
    fn resolve(&mut self, from: &[String], path: &[String]) -> Target {
        let mut module = from.to_vec();
        for (index, name) in path.iter().enumerate() {
            let is_last = index + 1 == path.len();
            match name.as_str() {
                "crate" => module.clear(),
                "self" => {}
                "super" => drop(module.pop()),
                _ => match self.lookup(&module, name, is_last) {
                    Some(Target::Module(next)) => module = next,
                    Some(target) => return target,
                    None if index == 0 => return Target::External(name.clone()),
                    // A macro must have defined it.
                    None => return Target::Item(module),
                },
            }
        }
        Target::Module(module)
    }

    /// What `name` means in `module`. A function may be named like a module, and is then meant
    /// only by the last segment of a path.
    fn lookup(&mut self, module: &[String], name: &str, is_last: bool) -> Option<Target> {
        let scope = &self.modules[module];
        let child = [module, &[name.to_owned()]].concat();
        let is_item = scope.items.contains(name);
        if self.modules.contains_key(&child) && !(is_item && is_last) {
            return Some(Target::Module(child));
        }
        if is_item {
            return Some(Target::Item(module.to_vec()));
        }
        let lookup = (module.to_vec(), name.to_owned());
        if self.pending.contains(&lookup) {
            return None;
        }
        self.pending.push(lookup);
        let target = match scope.aliases.get(name) {
            Some(path) => Some(self.resolve(module, path)),
            None => self.lookup_in_globs(module, name, is_last),
        };
        self.pending.pop();
        target
    }

    fn lookup_in_globs(&mut self, module: &[String], name: &str, is_last: bool) -> Option<Target> {
        for glob in &self.modules[module].globs {
            if let Target::Module(source) = self.resolve(module, glob)
                && let Some(target) = self.lookup(&source, name, is_last)
            {
                return Some(target);
            }
        }
        None
    }
}

//! Reads the source of a crate into modules: what each one defines, and which paths it writes.
//!
//! Nothing is expanded. The tokens of a macro or an attribute are searched for whatever looks like
//! a path. A `use` inside a function counts as if it stood at the top of its module.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, Item, ItemMod, ItemUse, UseTree};

/// A path split at each `::`. The path of a module starts below the crate's root, which is `[]`.
pub(crate) type Segments = Vec<String>;

/// The modules of a crate by their paths, without those marked `#[cfg(test)]`.
pub(crate) type Modules = BTreeMap<Segments, Module>;

#[derive(Default)]
pub(crate) struct Module {
    pub(crate) file: PathBuf,
    /// The names of the items that it defines, apart from modules.
    pub(crate) items: BTreeSet<String>,
    /// The path behind each name that a `use` brings into scope.
    pub(crate) aliases: BTreeMap<String, Segments>,
    /// The `path` of each `use path::*`.
    pub(crate) globs: Vec<Segments>,
    pub(crate) mentions: Vec<Mention>,
}

/// A path as it is written, in a `use` or anywhere else.
pub(crate) struct Mention {
    pub(crate) path: Segments,
    pub(crate) line: usize,
    pub(crate) in_use: bool,
}

/// Reads the crate whose `lib.rs` or `main.rs` is `root`.
pub(crate) fn read_crate(root: &Path) -> Modules {
    let mut modules = Modules::new();
    let directory = root.parent().unwrap();
    read_module(&mut modules, Vec::new(), root, directory, &parse(root));
    modules
}

fn parse(file: &Path) -> Vec<Item> {
    let name = file.display();
    let text = fs::read_to_string(file).unwrap_or_else(|error| panic!("{name}: {error}"));
    let syntax = syn::parse_file(&text).unwrap_or_else(|error| panic!("{name}: {error}"));
    syntax.items
}

/// Adds the module made of `items`, and its descendants, whose files are in `directory`.
fn read_module(
    modules: &mut Modules,
    path: Segments,
    file: &Path,
    directory: &Path,
    items: &[Item],
) {
    let mut module = Module {
        file: file.to_owned(),
        ..Module::default()
    };
    for item in items {
        match item {
            Item::Mod(child) if child.attrs.iter().any(is_cfg_test) => {}
            Item::Mod(child) => read_child(modules, &path, file, directory, child),
            _ => {
                module.items.extend(name_of(item).map(Ident::to_string));
                module.visit_item(item);
            }
        }
    }
    modules.insert(path, module);
}

fn read_child(
    modules: &mut Modules,
    parent: &[String],
    parent_file: &Path,
    parent_directory: &Path,
    child: &ItemMod,
) {
    let name = child.ident.to_string();
    let directory = parent_directory.join(&name);
    let path = [parent, &[name]].concat();
    if let Some((_, items)) = &child.content {
        return read_module(modules, path, parent_file, &directory, items);
    }
    let mut file = directory.with_extension("rs");
    if !file.exists() {
        file = directory.join("mod.rs");
    }
    read_module(modules, path, &file, &directory, &parse(&file));
}

fn is_cfg_test(attribute: &Attribute) -> bool {
    attribute.path().is_ident("cfg") && attribute.parse_args().is_ok_and(|it: Ident| it == "test")
}

fn name_of(item: &Item) -> Option<&Ident> {
    match item {
        Item::Const(item) => Some(&item.ident),
        Item::Enum(item) => Some(&item.ident),
        Item::Fn(item) => Some(&item.sig.ident),
        Item::Macro(item) => item.ident.as_ref(),
        Item::Static(item) => Some(&item.ident),
        Item::Struct(item) => Some(&item.ident),
        Item::Trait(item) => Some(&item.ident),
        Item::Type(item) => Some(&item.ident),
        Item::Union(item) => Some(&item.ident),
        _ => None,
    }
}

impl Module {
    fn mention(&mut self, path: Segments, at: &Ident, in_use: bool) {
        let line = at.span().start().line;
        self.mentions.push(Mention { path, line, in_use });
    }

    fn add_use(&mut self, prefix: &[String], tree: &UseTree) {
        match tree {
            UseTree::Path(step) => {
                let prefix = [prefix, &[step.ident.to_string()]].concat();
                if let UseTree::Glob(_) = *step.tree {
                    self.mention(prefix.clone(), &step.ident, true);
                }
                self.add_use(&prefix, &step.tree);
            }
            UseTree::Group(group) => {
                for tree in &group.items {
                    self.add_use(prefix, tree);
                }
            }
            UseTree::Glob(_) => self.globs.push(prefix.to_vec()),
            UseTree::Name(leaf) => self.add_alias(prefix, &leaf.ident, None),
            UseTree::Rename(leaf) => self.add_alias(prefix, &leaf.ident, Some(&leaf.rename)),
        }
    }

    fn add_alias(&mut self, prefix: &[String], leaf: &Ident, rename: Option<&Ident>) {
        let mut path = prefix.to_vec();
        if leaf != "self" {
            path.push(leaf.to_string());
        }
        let name = rename.map_or_else(|| path[path.len() - 1].clone(), Ident::to_string);
        self.aliases.insert(name, path.clone());
        self.mention(path, leaf, true);
    }

    /// Records the paths among `tokens`. The `prefix` is the `a::b` of `a::b::{tokens}`.
    fn scan(&mut self, prefix: &[String], tokens: TokenStream) {
        let mut path = prefix.to_vec();
        let mut colons = 0;
        for token in tokens {
            if matches!(&token, TokenTree::Punct(punct) if punct.as_char() == ':') {
                colons += 1;
                continue;
            }
            if colons != 2 {
                path = prefix.to_vec();
            }
            colons = 0;
            match token {
                TokenTree::Ident(ident) => {
                    path.push(ident.to_string());
                    self.mention(path.clone(), &ident, false);
                }
                TokenTree::Group(group) => self.scan(&path, group.stream()),
                TokenTree::Punct(_) | TokenTree::Literal(_) => {}
            }
        }
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.add_use(&[], &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let segments = path.segments.iter().map(|step| step.ident.to_string());
        self.mention(segments.collect(), &path.segments[0].ident, false);
        visit::visit_path(self, path);
    }

    fn visit_token_stream(&mut self, tokens: &TokenStream) {
        self.scan(&[], tokens.clone());
    }
}

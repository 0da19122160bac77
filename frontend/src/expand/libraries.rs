//! The program's top level, and `define-library`.
//!
//! A library is expanded when it is first imported, and its body runs before the program's.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::body::Target;
use super::environment::{Meaning, Scope};
use super::keywords::Keyword;
use super::library_name::LibraryName;
use super::{Expander, Form};
use crate::error::{Error, Result};
use crate::span::Span;
use crate::syntax::{Identifier, Syntax};
use crate::tree::{Blame, Statement};

/// The program's own libraries.
pub(super) struct Libraries {
    /// Where their files are: the directory of the program.
    directory: PathBuf,
    known: FxHashMap<LibraryName, Library>,
    /// Where each is defined.
    definitions: FxHashMap<LibraryName, Span>,
    /// Their bodies, each after those that it imports.
    pub(super) statements: Vec<Statement>,
    pub(super) any_import: bool,
    /// How often one has been declared or expanded.
    pub(super) changes: usize,
}

enum Library {
    Declared(Vec<Syntax>),
    Expanding,
    Expanded(Exports),
}

pub(super) type Exports = Vec<(Identifier, Meaning)>;

impl Libraries {
    pub(super) fn beside(program: &Path) -> Libraries {
        Libraries {
            directory: program.parent().unwrap_or(Path::new("")).to_owned(),
            known: FxHashMap::default(),
            definitions: FxHashMap::default(),
            statements: Vec::new(),
            any_import: false,
            changes: 0,
        }
    }

    /// The files that may hold a library, in the order in which they are tried.
    fn paths(&self, name: &LibraryName) -> Vec<PathBuf> {
        let mut paths = Vec::new();
        for stem in name.stems() {
            paths.extend(
                ["sld", "sls", "scm"].map(|end| self.directory.join(format!("{stem}.{end}"))),
            );
        }
        paths
    }

    /// The exports of each library that has been expanded.
    pub(super) fn exports(&self) -> impl Iterator<Item = &Exports> {
        self.known.values().filter_map(|library| match library {
            Library::Expanded(exports) => Some(exports),
            Library::Declared(_) | Library::Expanding => None,
        })
    }
}

impl Expander<'_> {
    /// The statements of the program and of the libraries that it imports.
    pub(super) fn program(&mut self, forms: &[Syntax]) -> Result<Vec<Statement>> {
        self.open_top_level();
        if !forms.iter().any(|&form| self.is_import(form)) {
            self.import_everything();
        }
        self.declare_libraries(forms)?;

        let mut items = Vec::new();
        self.scan(forms, &mut items)?;
        let has_result = matches!(items.last(), Some(last) if last.target == Target::Nothing);
        let mut statements = self.top_level_statements(items)?;
        if has_result
            && !self.libraries.any_import
            && let Some(Statement::Effect(last)) = statements.last_mut()
        {
            *last = self.call_standard("%print-result", vec![last.take()], Blame::CALLER);
        }
        self.libraries.statements.append(&mut statements);
        Ok(std::mem::take(&mut self.libraries.statements))
    }

    /// Starts a top level that can import and define libraries, and has nothing else.
    pub(super) fn open_top_level(&mut self) {
        self.environment.scope = self.environment.add_namespace();
        self.import_keyword("import", Keyword::Import);
        self.import_keyword("define-library", Keyword::DefineLibrary);
        self.import_keyword("cond-expand", Keyword::CondExpand);
    }

    /// Whether `form` is an import, and not the call of a procedure of that name.
    fn is_import(&self, form: Syntax) -> bool {
        let is_set = |&set| matches!(self.arena.headed(set), Some((head, _)) if head != "quote");
        matches!(self.arena.headed(form), Some(("import", sets)) if sets.iter().any(is_set))
    }

    pub(super) fn import_everything(&mut self) {
        for (_, exports) in &self.standard.libraries {
            for &(name, meaning) in exports {
                self.environment.import(name, meaning);
            }
        }
        self.import_keyword("nil", Keyword::Nil);
        self.import_keyword("λ", Keyword::Lambda);
    }

    /// Declares the libraries that a file defines, wherever in it they are.
    fn declare_libraries(&mut self, forms: &[Syntax]) -> Result<()> {
        for &form in forms {
            if let Some(("define-library", operands)) = self.arena.headed(form) {
                self.declare_library(self.arena.span(form), &operands)?;
            }
        }
        Ok(())
    }

    pub(super) fn declare_library(&mut self, span: Span, operands: &[Syntax]) -> Result<()> {
        let Some((&name, declarations)) = operands.split_first() else {
            return Err(Error::new(span, "this library has no name"));
        };
        let name = self.library_name(name)?;
        if self.is_evaluating {
            // In a REPL, a library may be defined again.
            self.libraries.definitions.remove(&name);
            self.libraries.known.remove(&name);
        }
        self.libraries.changes += 1;
        let first = self.libraries.definitions.entry(name.clone());
        if *first.or_insert(span) != span {
            let message = format!("the library {name} is defined twice");
            return Err(Error::new(span, message));
        }
        let library = Library::Declared(declarations.to_vec());
        self.libraries.known.entry(name).or_insert(library);
        Ok(())
    }

    pub(super) fn has_library(&mut self, name: Syntax) -> Result<bool> {
        let name = self.library_name(name)?;
        Ok(self.libraries.known.contains_key(&name)
            || self.standard.exports(&name).is_some()
            || self.srfis.find(&name, false).is_some()
            || self.library_file(&name).is_some())
    }

    fn library_file(&mut self, name: &LibraryName) -> Option<PathBuf> {
        let mut paths = self.libraries.paths(name).into_iter();
        paths.find(|path| self.sources.exists(path))
    }

    /// The exports of the library that `syntax` names, which is loaded and expanded if need be.
    pub(super) fn library(&mut self, syntax: Syntax) -> Result<Exports> {
        let (name, span) = (self.library_name(syntax)?, self.arena.span(syntax));
        let from_built_in = self.environment.is_standard(self.environment.scope);
        if from_built_in || !self.libraries.known.contains_key(&name) {
            if let Some(exports) = self.standard.exports(&name) {
                return Ok(exports.clone());
            } else if let Some(srfi) = self.srfis.find(&name, from_built_in)
                && (from_built_in || self.library_file(&name).is_none())
            {
                return self.srfi(&srfi, span);
            }
            self.load_library(&name, span)?;
        }
        let known = &mut self.libraries.known;
        let exports = match known.insert(name.clone(), Library::Expanding) {
            Some(Library::Expanded(exports)) => exports,
            Some(Library::Declared(declarations)) => {
                // After an error, `eval` may ask for the library again.
                let scope = self.environment.add_namespace();
                self.expand_library(scope, &declarations).inspect_err(|_| {
                    let declared = Library::Declared(declarations.clone());
                    self.libraries.known.insert(name.clone(), declared);
                })?
            }
            _ => {
                let message = format!("the library {name} imports itself");
                return Err(Error::new(span, message));
            }
        };
        let expanded = Library::Expanded(exports.clone());
        self.libraries.known.insert(name, expanded);
        Ok(exports)
    }

    fn load_library(&mut self, name: &LibraryName, span: Span) -> Result<()> {
        let Some(path) = self.library_file(name) else {
            let path = &self.libraries.paths(name)[0];
            let path = path.display();
            let help = format!("it is not built in, and there is no file {path}");
            return Err(Error::new(span, format!("unknown library {name}")).help(help));
        };
        let forms = self.load(&path, span, false)?;
        self.declare_libraries(&forms)?;
        if self.libraries.known.contains_key(name) {
            return Ok(());
        }
        let message = format!("{} does not define the library {name}", path.display());
        Err(Error::new(span, message))
    }

    pub(super) fn expand_library(
        &mut self,
        scope: Scope,
        declarations: &[Syntax],
    ) -> Result<Exports> {
        self.libraries.changes += 1;
        let importer = std::mem::replace(&mut self.environment.scope, scope);
        let (mut exports, mut forms) = (Vec::new(), Vec::new());
        self.declarations(declarations, &mut exports, &mut forms)?;
        let mut items = Vec::new();
        self.scan(&forms, &mut items)?;
        if self.environment.is_standard(scope) {
            self.defer(items);
        } else {
            let statements = self.top_level_statements(items)?;
            self.libraries.statements.extend(statements);
        }
        let export = |spec| match self.arena.headed(spec) {
            Some(("rename", names)) if names.len() == 2 => self.export(names[0], names[1]),
            _ => self.export(spec, spec),
        };
        let exports = exports.into_iter().map(export).collect();
        self.environment.scope = importer;
        exports
    }

    /// Carries out the imports among `declarations`, and collects their exports and body forms.
    fn declarations(
        &mut self,
        declarations: &[Syntax],
        exports: &mut Vec<Syntax>,
        forms: &mut Vec<Syntax>,
    ) -> Result<()> {
        for &declaration in declarations {
            let (kind, operands) = self.arena.headed(declaration).unwrap_or_default();
            let (keyword, holds_declarations) = match kind {
                "export" => {
                    exports.extend(operands);
                    continue;
                }
                "begin" => {
                    forms.extend(operands);
                    continue;
                }
                "import" => {
                    self.import(&operands)?;
                    continue;
                }
                "include" => (Keyword::Include, false),
                "include-ci" => (Keyword::IncludeCi, false),
                "include-library-declarations" => (Keyword::Include, true),
                "cond-expand" => (Keyword::CondExpand, true),
                _ => {
                    let help = "write (export ...), (import ...), (begin ...) or (include ...)";
                    let error = self.error(declaration, "expected a library declaration");
                    return Err(error.help(help));
                }
            };
            let span = self.arena.span(declaration);
            let (head, _) = self.arena.pair(declaration).expect("it has a keyword");
            let spliced = self.spliced_forms(&Form {
                keyword,
                head,
                operands,
                span,
            })?;
            if holds_declarations {
                self.nested(span, |this| this.declarations(&spliced, exports, forms))?;
            } else {
                forms.extend(spliced);
            }
        }
        Ok(())
    }

    /// Exports what `inside` means here under the name `outside`.
    pub(super) fn export(&self, inside: Syntax, outside: Syntax) -> Result<(Identifier, Meaning)> {
        let identifier = self.identifier(inside)?;
        let meaning = self.environment.resolve(identifier);
        let meaning = meaning.ok_or_else(|| self.unbound(identifier, self.arena.span(inside)))?;
        Ok((self.identifier(outside)?, meaning))
    }
}

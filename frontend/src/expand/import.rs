//! `import`, with `only`, `except`, `prefix` and `rename`.

use super::Expander;
use super::libraries::Exports;
use crate::error::Result;
use crate::syntax::Syntax;

impl Expander<'_> {
    /// Where two imports differ on a name, the program's own library wins over a standard one.
    pub(super) fn import(&mut self, sets: &[Syntax]) -> Result<()> {
        self.libraries.any_import = true;
        for &set in sets {
            for (identifier, meaning) in self.import_set(set)? {
                let name = self.arena.name(identifier).clone();
                let (identifier, standard) =
                    (self.arena.symbol(&name), self.standard_meaning(&name));
                if self.is_evaluating && self.environment.own(identifier).is_some() {
                    // In a REPL, an import replaces what has been defined.
                    self.environment.unbind(identifier);
                }
                match self.environment.imported(identifier) {
                    Some(earlier) if earlier == meaning || Some(meaning) == standard => {}
                    Some(earlier) if Some(earlier) != standard && !self.is_evaluating => {
                        let message = format!("`{name}` is imported with two different meanings");
                        let help =
                            "leave one out with `except`, or give it another name with `rename`";
                        return Err(self.error(set, message).help(help));
                    }
                    _ => self.environment.import(identifier, meaning),
                }
            }
        }
        Ok(())
    }

    fn import_set(&mut self, set: Syntax) -> Result<Exports> {
        self.nested(self.arena.span(set), |this| {
            let (operator, operands) = this.arena.headed(set).unwrap_or_default();
            // A library may be called (only this), but no part of its name is a list.
            let (inner, names) = match operands.split_first() {
                Some((&inner, names)) if this.arena.pair(inner).is_some() => (inner, names),
                _ => return this.library(set),
            };
            match (operator, names) {
                ("only", _) => this.only(inner, names),
                ("except", _) => this.except(inner, names),
                ("prefix", &[prefix]) => this.prefix(inner, prefix),
                ("rename", _) => this.rename(inner, names),
                _ => Err(this.error(set, "malformed import").help(
                    "write (only set name ...), (except set name ...), (prefix set prefix) or \
                     (rename set (old new) ...)",
                )),
            }
        })
    }

    fn only(&mut self, set: Syntax, names: &[Syntax]) -> Result<Exports> {
        let exports = self.import_set(set)?;
        let chosen = |&name: &Syntax| Ok(exports[self.index_of(name, &exports)?]);
        names.iter().map(chosen).collect()
    }

    fn except(&mut self, set: Syntax, names: &[Syntax]) -> Result<Exports> {
        let mut exports = self.import_set(set)?;
        for &name in names {
            exports.swap_remove(self.index_of(name, &exports)?);
        }
        Ok(exports)
    }

    fn prefix(&mut self, set: Syntax, prefix: Syntax) -> Result<Exports> {
        let prefix = self.arena.name(self.identifier(prefix)?).clone();
        let mut exports = self.import_set(set)?;
        for (name, _) in &mut exports {
            let prefixed = format!("{prefix}{}", self.arena.name(*name));
            self.budget.spend(prefixed.len(), self.arena.span(set))?;
            *name = self.arena.symbol(&prefixed);
        }
        Ok(exports)
    }

    fn rename(&mut self, set: Syntax, pairs: &[Syntax]) -> Result<Exports> {
        let exports = self.import_set(set)?;
        let mut renamed = exports.clone();
        for &pair in pairs {
            let Some(&[old, new]) = self.arena.list(pair).as_deref() else {
                return Err(self.error(pair, "expected (old new)"));
            };
            renamed[self.index_of(old, &exports)?].0 = self.identifier(new)?;
        }
        Ok(renamed)
    }

    fn index_of(&self, name: Syntax, exports: &Exports) -> Result<usize> {
        let wanted = self.arena.name(self.identifier(name)?);
        let mut names = exports.iter().map(|&(export, _)| self.arena.name(export));
        let index = names.position(|export| export == wanted);
        index.ok_or_else(|| self.error(name, format!("`{wanted}` is not among these imports")))
    }
}

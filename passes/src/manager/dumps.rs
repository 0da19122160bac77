//! Prints the IR before and after passes.

use std::fs;
use std::io::Write;

use hrac_ir::Module;

use super::{Error, Instruments, emit};

pub(super) struct Dumps<'a> {
    instruments: &'a Instruments,
    /// The digits in the number of a pass, so that the files of a directory sort in order.
    digits: usize,
    log: &'a mut dyn Write,
    /// The text before the running pass, if its dump depends on a change.
    unchanged: Option<String>,
}

impl<'a> Dumps<'a> {
    pub(super) fn new(instruments: &'a Instruments, passes: usize, log: &'a mut dyn Write) -> Self {
        Dumps {
            instruments,
            digits: passes.to_string().len().max(2),
            log,
            unchanged: None,
        }
    }

    pub(super) fn before(
        &mut self,
        index: usize,
        pass: &str,
        module: &Module,
    ) -> Result<(), Error> {
        let instruments = self.instruments;
        let compares = instruments.print_after_change && instruments.dumps_after(pass);
        self.unchanged = compares.then(|| self.text(module));
        if instruments.dumps_before(pass) {
            self.write(index, "before", pass, &self.text(module))
        } else {
            Ok(())
        }
    }

    pub(super) fn after(&mut self, index: usize, pass: &str, module: &Module) -> Result<(), Error> {
        let text = self
            .instruments
            .dumps_after(pass)
            .then(|| self.text(module));
        match text {
            Some(text) if self.unchanged.as_ref() != Some(&text) => {
                self.write(index, "after", pass, &text)
            }
            _ => Ok(()),
        }
    }

    fn text(&self, module: &Module) -> String {
        let instruments = self.instruments;
        // A file is for reading back, which takes the whole module.
        if instruments.tree_dir.is_some() && instruments.functions.is_empty() {
            return module.to_string();
        }
        let missing = instruments.missing_functions(module);
        let notes = missing.map(|name| format!("; there is no function {name:?} at this point\n"));
        let shown = module.display_only(|function| instruments.shows(function));
        format!("{}{shown}", String::from_iter(notes))
    }

    fn write(&mut self, index: usize, when: &str, pass: &str, text: &str) -> Result<(), Error> {
        let dump = format!("; ----- IR dump {when} {pass} -----\n{text}");
        let Some(directory) = &self.instruments.tree_dir else {
            emit(self.log, &(dump + "\n"));
            return Ok(());
        };
        let (number, digits) = (index + 1, self.digits);
        let path = directory.join(format!("{number:0digits$}-{when}-{pass}.hir"));
        let written = fs::create_dir_all(directory).and_then(|()| fs::write(&path, dump));
        written.map_err(|cause| Error::Dump { path, cause })
    }
}

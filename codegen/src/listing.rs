//! Cranelift's IR and the assembly of a module, for people to read.

use cranelift_codegen::Context;
use cranelift_codegen::binemit::Reloc;
use hrac_ir::{Function, Module};

use crate::machine::{ClifFunction, Code};
use crate::program::Program;
use crate::symbol::Symbol;
use crate::{Error, Options};

/// The Cranelift IR of the functions that are `shown`.
pub fn clif(
    module: &Module,
    options: &Options,
    shown: &dyn Fn(&Function) -> bool,
) -> Result<String, Error> {
    list(module, options, shown, |_, clif, context, name| {
        // Source locations are only numbers, and would indent every line.
        context.func.srclocs.clear();
        let text = context.func.display().to_string();
        let text = text.replacen("function u0:0", &format!("function %{name}"), 1);
        Ok(name_externals(&text, module, clif, &CLIF_NAMES))
    })
}

/// The assembly of the functions that are `shown`.
pub fn assembly(
    module: &Module,
    options: &Options,
    shown: &dyn Fn(&Function) -> bool,
) -> Result<String, Error> {
    list(module, options, shown, |program, clif, context, name| {
        context.set_disasm(true);
        let code = clif.compile(program, context)?;
        let text = context.compiled_code().and_then(|code| code.vcode.as_ref());
        // Cranelift calls a block `labelN` where it jumps to it.
        let text = text
            .map_or("", String::as_str)
            .replace("\nblock", "\nlabel");
        let text = name_externals(&text, module, clif, &ASSEMBLY_NAMES);
        Ok(format!("{name}:\n{}", name_callees(&text, module, &code)))
    })
}

/// What Cranelift prints before and after the number of an external name.
type Forms = [(&'static str, &'static str); 2];
const CLIF_NAMES: Forms = [("u0:", ""), ("userextname", "")];
const ASSEMBLY_NAMES: Forms = [("User(userextname", ")"), ("userextname", "")];

fn list(
    module: &Module,
    options: &Options,
    shown: &dyn Fn(&Function) -> bool,
    show: impl Fn(&Program, &ClifFunction, &mut Context, &str) -> Result<String, Error>,
) -> Result<String, Error> {
    let program = Program::new(module, options)?;
    let mut context = Context::new();
    let mut listings = Vec::new();
    for (func, function) in module.functions.iter().filter(|entry| shown(entry.1)) {
        let symbol = Symbol::Function(func);
        let name = symbol.name(module);
        let translated = ClifFunction::new(&program, &mut context, symbol);
        let mut listing = format!("; {name}");
        if let Some(position) = &module.sites[function.site].position {
            listing += &format!(", defined at {position}");
        }
        listing.push('\n');
        listings.push(listing + &show(&program, &translated, &mut context, &name)?);
    }
    Ok(listings.join("\n"))
}

/// Replaces the numbers of external names with the names of their symbols.
fn name_externals(text: &str, module: &Module, clif: &ClifFunction, forms: &Forms) -> String {
    let name_line = |line: &str| {
        let (before, after, rest) = forms.iter().find_map(|&(opening, closing)| {
            let (before, rest) = line.split_once(opening)?;
            Some((before, closing, rest))
        })?;
        let tail = rest.trim_start_matches(|digit: char| digit.is_ascii_digit());
        let index: usize = rest[..rest.len() - tail.len()].parse().ok()?;
        let name = clif.externals.get(index)?.name(module);
        Some(format!("{before}{name}{}", tail.strip_prefix(after)?))
    };
    let lines = text.lines();
    let named = lines.map(|line| name_line(line).unwrap_or_else(|| line.into()) + "\n");
    named.collect()
}

/// For aarch64, Cranelift prints a call without its target. The relocations have them in order.
fn name_callees(text: &str, module: &Module, code: &Code) -> String {
    let relocations = code.relocations.iter();
    let mut calls = relocations.filter(|relocation| relocation.kind == Reloc::Arm64Call);
    let lines = text.lines().map(|line| {
        let mnemonic = line.split_whitespace().next();
        let call = matches!(mnemonic, Some("bl" | "return_call")).then(|| calls.next());
        match (mnemonic, call.flatten()) {
            (Some("bl"), Some(call)) => format!("  bl {}\n", call.target.name(module)),
            _ => format!("{line}\n"),
        }
    });
    lines.collect()
}

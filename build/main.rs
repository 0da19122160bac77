//! Builds the runtime as a static library, for each target that the toolchain has.
//!
//! There are two: `hrac-rt` alone, and `hrac-eval`, which adds the expander for `eval`. The one
//! of package `P` for architecture `A` is `$OUT_DIR/A-P.a`. It is empty if it cannot be built here.

mod strip;
mod workspace;

use std::env;
use std::error::Error;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use hrac_ir::{Dialect, Prim};

use workspace::{Crate, RUNTIMES, Workspace};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const ARCHITECTURES: [&str; 2] = ["x86_64", "aarch64"];

fn main() -> Result<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    // Each of check, clippy and test has its own `OUT_DIR`. With this they can share one build.
    let build_directory =
        env::var_os("HRAC_RUNTIME_BUILD_DIR").map_or(out.join("target"), PathBuf::from);
    let crates = crates();
    for Crate { source, .. } in &crates {
        for input in ["src", "Cargo.toml"] {
            println!("cargo::rerun-if-changed={}", source.join(input).display());
        }
    }
    println!("cargo::rerun-if-changed=Cargo.lock");
    let workspace = Workspace::new(&build_directory, crates, &fs::read("Cargo.lock")?)?;
    // Adding a target to the toolchain changes this list. Cargo would always rerun for a missing file.
    let components = ask_rustc(&["--print", "sysroot"])?.join("lib/rustlib/components");
    if components.exists() {
        println!("cargo::rerun-if-changed={}", components.display());
    }
    for architecture in ARCHITECTURES {
        let native = env::var("CARGO_CFG_TARGET_ARCH")? == architecture;
        let target = if native {
            env::var("TARGET")?
        } else {
            format!("{architecture}-unknown-linux-gnu")
        };
        let is_buildable = native || toolchain_has(&target)?;
        if is_buildable {
            workspace.build(&target)?;
        }
        let mut library = Vec::new();
        for package in RUNTIMES {
            if is_buildable {
                library = strip::archive(&fs::read(workspace.library(package, &target))?)?;
            }
            fs::write(out.join(format!("{architecture}-{package}.a")), &library)?;
        }
        if is_buildable {
            check_primitives(&library)?;
        }
    }
    Ok(())
}

/// The crates that the runtimes are made of.
///
/// Each has its own name as its `links` key, and a build script that gives its folder as `source`.
/// Cargo passes that on only from a direct dependency.
fn crates() -> Vec<Crate> {
    let crates = env::vars_os().filter_map(|(variable, source)| {
        let name = variable.to_str()?.strip_prefix("DEP_HRAC_")?;
        let name = name.strip_suffix("_SOURCE")?.to_lowercase();
        Some(Crate {
            name: format!("hrac-{}", name.replace('_', "-")),
            source: source.into(),
        })
    });
    let mut crates = Vec::from_iter(crates);
    crates.sort();
    crates
}

/// Fails unless `library` has a symbol for each primitive that is lowered to a call of the runtime.
fn check_primitives(library: &[u8]) -> Result<()> {
    let text = String::from_utf8_lossy(library);
    for row in Prim::ALL.iter().map(|prim| prim.row()) {
        let symbol = format!("hrac_{}", row.name.replace('-', "_"));
        let is_call = matches!(row.dialect, Dialect::Runtime | Dialect::Generic);
        if is_call && !text.contains(&format!("{symbol}\0")) {
            return Err(format!("the runtime has no function {symbol}").into());
        }
    }
    Ok(())
}

fn toolchain_has(target: &str) -> Result<bool> {
    Ok(ask_rustc(&["--print", "target-libdir", "--target", target])?.is_dir())
}

fn ask_rustc(question: &[&str]) -> Result<PathBuf> {
    let answer = Command::new(env::var("RUSTC")?).args(question).output()?;
    Ok(String::from_utf8(answer.stdout)?.trim_end().into())
}

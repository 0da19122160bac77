//! Builds the runtime as a static library for each target that the toolchain has.
//!
//! The library for architecture `A` is `$OUT_DIR/A.a`, which is empty if it cannot be built here.

use std::env;
use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use hrac_ir::{Dialect, Prim};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const ARCHITECTURES: [&str; 2] = ["x86_64", "aarch64"];

/// Programs are as fast and as small whichever profile the compiler itself is built with.
const PROFILE: [&str; 7] = [
    "opt-level=3",
    "lto=true",
    "codegen-units=1",
    "panic='abort'",
    "debug=false",
    "debug-assertions=false",
    "incremental=false",
];

/// What the outer build sets for its own crates: lint drivers, and flags for its own target.
const OUTER_SETTINGS: [&str; 4] = [
    "RUSTC_WORKSPACE_WRAPPER",
    "CLIPPY_ARGS",
    "CARGO_ENCODED_RUSTFLAGS",
    "RUSTFLAGS",
];

fn main() -> Result<()> {
    let source = PathBuf::from(env::var("DEP_HRAC_RT_SOURCE")?);
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for input in ["src", "Cargo.toml"] {
        println!("cargo::rerun-if-changed={}", source.join(input).display());
    }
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
        let library = out.join(format!("{architecture}.a"));
        if native || toolchain_has(&target)? {
            fs::copy(build(&source, &target, &out.join("target"))?, &library)?;
            check_primitives(&fs::read(library)?)?;
        } else {
            fs::write(library, [])?;
        }
    }
    Ok(())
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

fn build(source: &Path, target: &str, directory: &Path) -> Result<PathBuf> {
    let mut cargo = Command::new(env::var("CARGO")?);
    cargo.args(["rustc", "--lib", "--crate-type", "staticlib", "--release"]);
    cargo.args(["--features", "runtime", "--target", target]);
    cargo.arg("--manifest-path").arg(source.join("Cargo.toml"));
    cargo.arg("--target-dir").arg(directory);
    // A build directory shared with the outer build would wait for ever on its lock.
    cargo.env("CARGO_BUILD_BUILD_DIR", directory);
    for setting in PROFILE {
        cargo.args(["--config", &format!("profile.release.{setting}")]);
    }
    for variable in OUTER_SETTINGS {
        cargo.env_remove(variable);
    }
    if !cargo.status()?.success() {
        return Err(format!("cannot build the runtime for {target}").into());
    }
    Ok(directory.join(target).join("release/libhrac_rt.a"))
}

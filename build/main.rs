//! Builds the runtime as a static library, for each target that the toolchain has.
//!
//! There are two: `hrac-rt` alone, and `hrac-frontend`, which adds the expander for `eval`. The one
//! of package `P` for architecture `A` is `$OUT_DIR/A-P.a`. It is empty if it cannot be built here.

mod strip;

use std::env;
use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use hrac_ir::{Dialect, Prim};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const ARCHITECTURES: [&str; 2] = ["x86_64", "aarch64"];

/// Each package, with the variable that names its folder. The last has every primitive.
const PACKAGES: [(&str, &str); 2] = [
    ("hrac-rt", "DEP_HRAC_RT_SOURCE"),
    ("hrac-frontend", "DEP_HRAC_FRONTEND_SOURCE"),
];

/// Programs are as fast and as small whichever profile the compiler itself is built with.
const PROFILE: [&str; 9] = [
    "opt-level=3",
    "package.hrac-frontend.opt-level='s'",
    "package.hrac-ir.opt-level='s'",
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
    let out = PathBuf::from(env::var("OUT_DIR")?);
    // Each of check, clippy and test has its own `OUT_DIR`. With this they can share one build.
    let build_directory =
        env::var_os("HRAC_RUNTIME_BUILD_DIR").map_or(out.join("target"), PathBuf::from);
    let mut packages = Vec::new();
    for (package, variable) in PACKAGES {
        let source = PathBuf::from(env::var(variable)?);
        for input in ["src", "Cargo.toml"] {
            println!("cargo::rerun-if-changed={}", source.join(input).display());
        }
        packages.push((package, source));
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
        let is_buildable = native || toolchain_has(&target)?;
        let mut library = Vec::new();
        for (package, source) in &packages {
            if is_buildable {
                let built = fs::read(build(package, source, &target, &build_directory)?)?;
                library = strip::archive(&built)?;
            }
            fs::write(out.join(format!("{architecture}-{package}.a")), &library)?;
        }
        if is_buildable {
            check_primitives(&library)?;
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

fn build(package: &str, source: &Path, target: &str, directory: &Path) -> Result<PathBuf> {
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
    let name = format!("release/lib{}.a", package.replace('-', "_"));
    Ok(directory.join(target).join(name))
}

//! The Cargo workspace in which the runtimes are built.
//!
//! It cannot be hrac's own. Once they are packaged, hrac's crates have no workspace, and ask the
//! registry for each other. So this one patches the registry with the folders that the outer build
//! uses, and starts from hrac's lock file. It needs nothing that the outer build has not fetched.

use std::env;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use toml_writer::ToTomlValue;

use crate::Result;

/// The crates that each make a runtime. The last has every primitive.
pub(crate) const RUNTIMES: [&str; 2] = ["hrac-rt", "hrac-eval"];

/// Programs are as fast and as small whichever profile the compiler itself is built with.
const PROFILE: [&str; 10] = [
    "opt-level=3",
    "package.hrac-eval.opt-level='s'",
    "package.hrac-frontend.opt-level='s'",
    "package.hrac-ir.opt-level='s'",
    "lto=true",
    "codegen-units=1",
    "panic='abort'",
    "debug=false",
    "debug-assertions=false",
    "incremental=false",
];

/// The lint driver that the outer build sets for its own crates.
const OUTER_SETTINGS: [&str; 2] = ["RUSTC_WORKSPACE_WRAPPER", "CLIPPY_ARGS"];

/// One of hrac's own crates.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Crate {
    pub(crate) name: String,
    pub(crate) source: PathBuf,
}

/// It has a member for each of [`RUNTIMES`], which only makes a static library of that crate.
pub(crate) struct Workspace {
    directory: PathBuf,
    crates: Vec<Crate>,
    /// Keeps out the other builds that share the directory.
    _claim: File,
}

impl Workspace {
    /// Writes the workspace in `directory`, with the versions of `lock_file`.
    pub(crate) fn new(directory: &Path, crates: Vec<Crate>, lock_file: &[u8]) -> Result<Workspace> {
        fs::create_dir_all(directory)?;
        let claim = File::create(directory.join("claim"))?;
        claim.lock()?;
        let workspace = Workspace {
            directory: directory.into(),
            crates,
            _claim: claim,
        };
        workspace.write("Cargo.toml", workspace.manifest().as_bytes())?;
        for name in RUNTIMES {
            let root = format!("extern crate {};\n", name.replace('-', "_"));
            workspace.write(&format!("{name}/src/lib.rs"), root.as_bytes())?;
            workspace.write(&format!("{name}/Cargo.toml"), member(name).as_bytes())?;
        }
        workspace.write("Cargo.lock", lock_file)?;
        // This adds the members and drops what they do not use, and changes no version. An outer
        // build that ignored the lock file may have left a crate of it unknown to this machine.
        let update = ["update", "--workspace"];
        run(workspace.cargo(&update)?.arg("--offline"))
            .or_else(|_| run(&mut workspace.cargo(&update)?))?;
        Ok(workspace)
    }

    /// Builds all the runtimes for `target`.
    pub(crate) fn build(&self, target: &str) -> Result<()> {
        let mut cargo = self.cargo(&["build", "--locked", "--release", "--target", target])?;
        cargo.arg("--target-dir").arg(&self.directory);
        for setting in PROFILE {
            cargo.args(["--config", &format!("profile.release.{setting}")]);
        }
        run(&mut cargo)
    }

    /// Where the runtime of the crate `name` is once it is built.
    pub(crate) fn library(&self, name: &str, target: &str) -> PathBuf {
        let file = format!("release/lib{}_static.a", name.replace('-', "_"));
        self.directory.join(target).join(file)
    }

    fn manifest(&self) -> String {
        let mut manifest = format!("[workspace]\nresolver = '3'\nmembers = {RUNTIMES:?}\n");
        manifest += "[patch.crates-io]\n";
        for Crate { name, source } in &self.crates {
            let path = source.to_string_lossy().to_toml_value();
            manifest += &format!("{name}.path = {path}\n");
        }
        manifest
    }

    /// Leaves a file alone if it is right already, since Cargo would build again for its new date.
    fn write(&self, name: &str, contents: &[u8]) -> Result<()> {
        let path = self.directory.join(name);
        if !fs::read(&path).is_ok_and(|old| old == contents) {
            fs::create_dir_all(path.parent().ok_or("a file has no folder")?)?;
            fs::write(path, contents)?;
        }
        Ok(())
    }

    fn cargo(&self, arguments: &[&str]) -> Result<Command> {
        let mut cargo = Command::new(env::var("CARGO")?);
        cargo.args(arguments).arg("--manifest-path");
        cargo.arg(self.directory.join("Cargo.toml"));
        // A build directory shared with the outer build would wait for ever on its lock.
        cargo.env("CARGO_BUILD_BUILD_DIR", &self.directory);
        // These replace the outer build's flags, and keep its folders out of every program.
        let flags = self.crates.iter().map(|Crate { name, source }| {
            format!("--remap-path-prefix={}={name}", source.display())
        });
        cargo.env(
            "CARGO_ENCODED_RUSTFLAGS",
            Vec::from_iter(flags).join("\x1f"),
        );
        for variable in OUTER_SETTINGS {
            cargo.env_remove(variable);
        }
        Ok(cargo)
    }
}

/// The manifest of the member for the crate `name`.
fn member(name: &str) -> String {
    let version = env!("CARGO_PKG_VERSION");
    format!(
        "package = {{ name = '{name}-static', edition = '2024' }}\n\
         lib.crate-type = ['staticlib']\n\
         dependencies.{name} = '={version}'\n"
    )
}

fn run(cargo: &mut Command) -> Result<()> {
    if !cargo.status()?.success() {
        return Err(format!("cannot build the runtime: {cargo:?} failed").into());
    }
    Ok(())
}

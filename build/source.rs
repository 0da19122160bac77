//! The build script of each crate that a runtime is made of, through a symbolic link. It tells the
//! driver's build script where the crate's sources are.

fn main() {
    let directory = std::env::var("CARGO_MANIFEST_DIR").expect("Cargo names the package's folder");
    println!("cargo::metadata=source={directory}");
    // With the whole path, the script runs again in a copy of the checkout.
    println!("cargo::rerun-if-changed={directory}/build.rs");
}

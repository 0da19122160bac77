//! Tells the driver's build script where these sources are, which the runtime of `eval` needs.

fn main() {
    let directory = std::env::var("CARGO_MANIFEST_DIR").expect("Cargo names the package's folder");
    println!("cargo::metadata=source={directory}");
    // With the whole path, the script runs again in a copy of the checkout.
    println!("cargo::rerun-if-changed={directory}/build.rs");
}

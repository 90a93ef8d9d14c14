//! Tells the crate whether it is optimised, which no `cfg` of rustc's does.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(unoptimised)");
    let is_forced = std::env::var_os("CARGO_FEATURE_UNOPTIMISED").is_some();
    if is_forced || std::env::var_os("OPT_LEVEL").is_some_and(|level| level == "0") {
        println!("cargo::rustc-cfg=unoptimised");
    }
}

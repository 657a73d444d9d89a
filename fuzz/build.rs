//! Links `untraced.ld` into each program that cargo-fuzz builds with this crate.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=untraced.ld");
    println!("cargo::rustc-check-cfg=cfg(instrumented)");
    let is_linux = env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux");
    let flags = env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    if !is_linux || !flags.contains("sanitizer-coverage-inline-8bit-counters") {
        return;
    }
    println!("cargo::rustc-cfg=instrumented");
    if env::var_os("CARGO_FEATURE_TRACE_COMPARES").is_none() {
        // As a library, since the linker's arguments would not reach a user's crate.
        println!("cargo::rustc-link-search=native={}", env!("CARGO_MANIFEST_DIR"));
        println!("cargo::rustc-link-lib=dylib:+verbatim=untraced.ld");
    }
}

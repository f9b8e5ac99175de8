//! Gives the shared library its versioned soname.

use std::env;
use std::path::PathBuf;

/// The number changes only if the C API breaks, which it is not meant to do.
const SONAME: &str = "libzsnf.so.1";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple") {
        return;
    }
    println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{SONAME}");
    // A program linked in the build folder looks there for the soname. The link is a convenience, so
    // a folder that refuses it, or has it already, is no error.
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    if let Some(profile) = out.ancestors().nth(3) {
        let _ = std::os::unix::fs::symlink("libzsnf.so", profile.join(SONAME));
    }
}

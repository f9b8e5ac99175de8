//! Names the shared library, and finds out whether GMP's multiplication can be steered.

use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    name_shared_library();
    println!("cargo::rustc-check-cfg=cfg(gmp_has_broadwell_loops)");
    if gmp_has_broadwell_loops() {
        println!("cargo::rustc-cfg=gmp_has_broadwell_loops");
    }
}

/// Whether `src/simd/gmp.rs` would link. It does not on other processors, nor if a program that depends on
/// zsnf has told gmp-mpfr-sys to use the system's GMP.
fn gmp_has_broadwell_loops() -> bool {
    const SYMBOLS: [&str; 6] = [
        "__gmpn_cpuvec_init",
        "__gmpn_addmul_1_coreibwl",
        "__gmpn_mul_1_coreibwl",
        "__gmpn_mul_basecase_coreibwl",
        "__gmpn_sqr_basecase_coreibwl",
        "__gmpn_submul_1_zen",
    ];
    let Some(folder) = env::var_os("DEP_GMP_LIB_DIR") else { return false };
    let archive = fs::read(Path::new(&folder).join("libgmp.a")).unwrap_or_default();
    let text = String::from_utf8_lossy(&archive);
    SYMBOLS.iter().all(|symbol| text.contains(symbol))
}

/// The number in the name changes only if the C API breaks, which it is not meant to do.
fn name_shared_library() {
    let (plain, versioned) = if env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple") {
        // The padding leaves room for the full path that `make install` puts in place of this name.
        println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libzsnf.1.dylib,-headerpad_max_install_names");
        ("libzsnf.dylib", "libzsnf.1.dylib")
    } else {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libzsnf.so.1");
        ("libzsnf.so", "libzsnf.so.1")
    };
    // A program linked in the build folder looks there for the versioned name. The link is a convenience,
    // so a folder that refuses it, or has it already, is no error.
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    if let Some(profile) = out.ancestors().nth(3) {
        let _ = std::os::unix::fs::symlink(plain, profile.join(versioned));
    }
}

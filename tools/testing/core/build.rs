// SPDX-License-Identifier: GPL-2.0

//! Gets C's types as the kernel does without `CONFIG_RUST`.

use std::{env, fs, path::Path, process::Command};

const TOP: &str = "../../..";

fn main() {
    let script = format!("{TOP}/rust/ras_fixup/wasm/bindgen.sh");
    let done = Command::new("sh").arg(&script).output().expect("no sh");
    let complaint = String::from_utf8_lossy(&done.stderr);
    assert!(done.status.success(), "bindgen failed: {complaint}");

    let bindings = Path::new(&env::var("OUT_DIR").expect("no OUT_DIR")).join("bindings.rs");
    fs::write(&bindings, done.stdout).expect("cannot write the bindings");
    println!("cargo::rustc-env=RAS_BINDINGS={}", bindings.display());
    println!("cargo::rerun-if-changed={script}");
    println!("cargo::rerun-if-changed={TOP}/include");
}

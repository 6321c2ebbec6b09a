// SPDX-License-Identifier: GPL-2.0
//! The programs share the harnesses of those in C.

fn main() {
    let sources = [
        "../installed/check.c",
        "src/report.c",
        "../selftests/ras/harness.c",
    ];
    for source in sources {
        println!("cargo::rerun-if-changed={source}");
    }
    cc::Build::new()
        .files(sources)
        .includes(["../bench", "../selftests/ras"])
        .define("_GNU_SOURCE", None)
        .warnings(false)
        .compile("harness");
}

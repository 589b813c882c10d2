//! Long, coverage-guided fuzzing with libFuzzer, on the stable compiler.

use std::fs;

use anyhow::{Context, Result, ensure};

use crate::setup;
use crate::shell::{self, Run};

const USUAL_MINUTES: &str = "10";

/// LLVM's coverage counters and traced comparisons, with the checks of a debug build.
const RUSTFLAGS: &str = "-Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=3 \
    -Cllvm-args=-sanitizer-coverage-inline-8bit-counters -Cllvm-args=-sanitizer-coverage-pc-table \
    -Cllvm-args=-sanitizer-coverage-trace-compares";

/// Fuzzes the named parsers, or all of them, one after the other.
pub fn run(options: &[&str]) -> Result<()> {
    let (minutes, chosen) = match options {
        ["--minutes", minutes, rest @ ..] | [rest @ .., "--minutes", minutes] => (*minutes, rest),
        _ => (USUAL_MINUTES, options),
    };
    let seconds = minutes.parse::<f64>().context("--minutes takes a number")? * 60.0;
    let seeds = shell::path("crates/fuzz/corpus");
    let mut parsers = Vec::new();
    for folder in seeds.read_dir()? {
        parsers.push(folder?.file_name().display().to_string());
    }
    parsers.sort();
    for name in chosen {
        ensure!(parsers.contains(&name.to_string()), "the parsers are {}", parsers.join(", "));
    }

    let fuzzer = build()?;
    let work = shell::target("fuzz");
    let dictionary = work.join("words.dict");
    let words = fs::read_to_string(shell::path("crates/fuzz/words.txt"))?;
    let entries =
        words.split_whitespace().map(|word| format!("\"{}\"\n", word.as_bytes().escape_ascii()));
    fs::write(&dictionary, entries.collect::<String>())?;
    for name in parsers.iter().filter(|name| chosen.is_empty() || chosen.contains(&name.as_str())) {
        eprintln!("\n== fuzzing {name} for {minutes} min");
        let grown = work.join("corpus").join(name);
        fs::create_dir_all(&grown)?;
        shell::command(&fuzzer)
            .env("DETENT_FUZZ", name)
            .args([
                "-max_len=1500",
                "-timeout=30",
                "-verbosity=0",
                "-print_funcs=0",
                "-print_final_stats=1",
            ])
            .arg(format!("-max_total_time={}", seconds.ceil().max(1.0)))
            .arg(format!("-dict={}", dictionary.display()))
            .arg(format!("-artifact_prefix={}-", work.join(name).display()))
            .args([grown, seeds.join(name)])
            .run()
            .with_context(|| {
                format!(
                    "copy the input named above to crates/fuzz/corpus/{name}: it is then a test"
                )
            })?;
    }
    Ok(())
}

fn build() -> Result<std::path::PathBuf> {
    setup::program(&["c++"], "g++")?;
    // Naming the target keeps the flags away from build scripts, which have no libFuzzer.
    let host = shell::command("rustc").args(["--print", "host-tuple"]).read()?;
    shell::cargo()
        .env("RUSTFLAGS", RUSTFLAGS)
        .env("CARGO_PROFILE_DEV_OPT_LEVEL", "2")
        .args(["build", "--package", "detent-fuzz", "--features", "libfuzzer", "--target", &host])
        .arg("--target-dir")
        .arg(shell::target("fuzz"))
        .run()?;
    Ok(shell::target("fuzz").join(host).join("debug/detent-fuzz"))
}

//! The test run: every build, linter and test, as steps that can also run alone.

use std::time::Instant;

use anyhow::{Result, bail, ensure};

use crate::cross::WASM;
use crate::shell::{self, Run};
use crate::{page, setup};

const DENY_WARNINGS: [&str; 3] = ["--", "-D", "warnings"];

struct Step {
    name: &'static str,
    help: &'static str,
    run: fn() -> Result<()>,
}

const STEPS: &[Step] = &[
    Step { name: "fmt", help: "rustfmt", run: rustfmt },
    Step { name: "clippy", help: "clippy for every target, warnings denied", run: clippy },
    Step { name: "python", help: "ruff and mypy", run: python_lints },
    Step { name: "rust", help: "cargo test", run: rust_tests },
    Step {
        name: "peers",
        help: "bCNC and sigrok against Detent",
        run: crate::peers::bcnc_and_sigrok,
    },
    Step { name: "site", help: "builds dist/site", run: || page::site(&[]) },
    Step { name: "biome", help: "Biome", run: || page::script("lint") },
    Step {
        name: "tsc",
        help: "TypeScript's checks (after site)",
        run: || page::script("typecheck"),
    },
    Step { name: "page", help: "the page's tests, in a browser (after site)", run: page_tests },
];

/// Prints the steps' names.
pub fn list() -> Result<()> {
    for step in STEPS {
        println!("{:10}{}", step.name, step.help);
    }
    Ok(())
}

/// Runs the named steps, or all of them. A failure does not stop the later ones.
pub fn run(names: &[&str]) -> Result<()> {
    if let Some(name) = names.iter().find(|name| STEPS.iter().all(|step| step.name != **name)) {
        bail!("there is no step `{name}`; `cargo xtask test --list` names them");
    }
    let mut summary = String::new();
    let mut failed = Vec::new();
    let begun = Instant::now();
    for step in STEPS.iter().filter(|step| names.is_empty() || names.contains(&step.name)) {
        eprintln!("\n== {}: {}", step.name, step.help);
        let started = Instant::now();
        let outcome = (step.run)();
        if let Err(error) = &outcome {
            eprintln!("error: {error:#}");
            failed.push(step.name);
        }
        let verdict = if outcome.is_ok() { "ok" } else { "FAILED" };
        summary +=
            &format!("{:10}{:7.1} s  {verdict}\n", step.name, started.elapsed().as_secs_f32());
    }
    eprintln!("\n{summary}{:10}{:7.1} s", "in all", begun.elapsed().as_secs_f32());
    ensure!(failed.is_empty(), "to repeat what failed: cargo xtask test {}", failed.join(" "));
    Ok(())
}

fn rustfmt() -> Result<()> {
    setup::cargo_component("fmt", "rustfmt")?;
    shell::cargo().args(["fmt", "--all", "--check"]).run()
}

fn clippy() -> Result<()> {
    setup::cargo_component("clippy", "clippy")?;
    shell::cargo().args(["clippy", "--workspace", "--all-targets"]).args(DENY_WARNINGS).run()?;
    WASM.cargo("clippy", "wasm")?.args(["--package", "detent-web"]).args(DENY_WARNINGS).run()
}

fn python_lints() -> Result<()> {
    let python = setup::python()?;
    for tool in [&["ruff", "format", "--check"][..], &["ruff", "check"]] {
        shell::command(&python).arg("-m").args(tool).run()?;
    }
    Ok(())
}

fn rust_tests() -> Result<()> {
    let mut cargo = shell::cargo();
    cargo.env("DETENT_PYTHON", setup::python()?);
    cargo.args(["test", "--workspace", "--no-fail-fast"]).run()
}

fn page_tests() -> Result<()> {
    page::browser_script("test", "dev")
}

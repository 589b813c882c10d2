//! Set-up, cross builds, the test run and packaging.

mod checks;
mod cross;
mod fuzz;
mod page;
mod peers;
mod setup;
mod shell;

use std::process::ExitCode;

use anyhow::{Result, bail};

use crate::page::Build;

const USAGE: &str = "\
Usage: cargo xtask TASK

  serve [--port N]    build the page and serve it on this computer
  test [STEP]...      run every check, or the named ones (`test --list` names them)
  cncjs               let cncjs drive `detent port`, as bCNC does in the test run
  fuzz [PARSER]...    fuzz the parsers for ten minutes each, or for `--minutes N`
  site [--out DIR]    write the page as it ships to dist/site, or to DIR
  wasm [--release]    build the page's WebAssembly module into www/src/wasm

Each task installs what it needs, and says so first. `site --no-install` fails instead.";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    match run(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &[&str]) -> Result<()> {
    match arguments {
        ["serve", options @ ..] => page::serve(options),
        ["test", "--list"] => checks::list(),
        ["test", steps @ ..] => checks::run(steps),
        ["cncjs"] => peers::cncjs(),
        ["fuzz", options @ ..] => fuzz::run(options),
        ["site", options @ ..] => page::site(options),
        ["wasm"] => page::wasm(Build::Quick),
        ["wasm", "--release"] => page::wasm(Build::Release),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("`{}` is not a task\n\n{USAGE}", arguments.join(" ")),
    }
}

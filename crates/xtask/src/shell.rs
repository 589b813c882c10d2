//! Paths in the checkout, and running other programs.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

/// A path given from the top of the checkout.
pub fn path(relative: impl AsRef<Path>) -> PathBuf {
    let manifest = Path::new(env!("CARGO_MANIFEST_DIR"));
    manifest.ancestors().nth(2).expect("xtask lives in crates/xtask").join(relative)
}

/// A path inside Cargo's target folder.
pub fn target(relative: impl AsRef<Path>) -> PathBuf {
    path(env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into())).join(relative)
}

/// A command that runs at the top of the checkout.
///
/// What `cargo run` told this program about its own package is withheld: build scripts watch
/// those variables, so they would rebuild whenever xtask and plain cargo took turns.
pub fn command(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    command.current_dir(path(""));
    for (name, _) in env::vars_os() {
        let text = name.to_string_lossy();
        if text.starts_with("CARGO_PKG_") || text.starts_with("CARGO_MANIFEST_") {
            command.env_remove(&name);
        }
    }
    command
}

/// The cargo that started this program.
pub fn cargo() -> Command {
    command(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

/// The first of these programs that is on the `PATH`.
pub fn find(names: &[&str]) -> Option<PathBuf> {
    let folders: Vec<PathBuf> = env::split_paths(&env::var_os("PATH")?).collect();
    let suffixes: &[&str] = if cfg!(windows) { &[".exe", ".cmd"] } else { &[""] };
    let files = names.iter().flat_map(|name| suffixes.iter().map(move |s| format!("{name}{s}")));
    files
        .flat_map(|file| folders.iter().map(move |folder| folder.join(&file)))
        .find(|candidate| candidate.is_file())
}

/// Running a command whose failure is an error that names it.
pub trait Run {
    /// Runs with the terminal attached.
    fn run(&mut self) -> Result<()>;
    /// Runs and returns what was printed.
    fn read(&mut self) -> Result<String>;
    /// Runs silently, and tells whether that worked.
    fn succeeds(&mut self) -> bool;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        let status = self.status().with_context(|| format!("cannot start {}", describe(self)))?;
        ensure!(status.success(), "{} failed ({status})", describe(self));
        Ok(())
    }

    fn read(&mut self) -> Result<String> {
        let output = self.stderr(Stdio::inherit()).output();
        let output = output.with_context(|| format!("cannot start {}", describe(self)))?;
        ensure!(output.status.success(), "{} failed ({})", describe(self), output.status);
        Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }

    fn succeeds(&mut self) -> bool {
        self.output().is_ok_and(|output| output.status.success())
    }
}

fn describe(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    format!("`{}`", words.map(OsStr::to_string_lossy).collect::<Vec<_>>().join(" "))
}

//! Compiling for the browser and for the chip.
//!
//! rustup's targets are used where it can add them. Elsewhere Debian's toolchain builds the
//! standard library from source; only that needs `RUSTC_BOOTSTRAP`, and our code stays stable Rust.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::setup;
use crate::shell::{self, Run};

const DEBIAN_PACKAGES: [&str; 5] =
    ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy", "lld-22"];

/// A processor other than this computer's.
pub struct Target {
    triple: &'static str,
    /// The parts of the standard library that it needs.
    libraries: &'static str,
}

/// The browser.
pub const WASM: Target = Target { triple: "wasm32-unknown-unknown", libraries: "std,panic_abort" };

/// A Cortex-M4 with its floating-point unit.
pub const CHIP: Target = Target { triple: "thumbv7em-none-eabihf", libraries: "core" };

impl Target {
    /// `cargo SUBCOMMAND` for this target, with a toolchain that has it.
    pub fn cargo(&self, subcommand: &str, profile: &str) -> Result<Command> {
        let mut command = if self.is_installed() {
            let mut command = shell::cargo();
            command.arg(subcommand);
            command
        } else if has_debian_toolchain() {
            self.debian_cargo(subcommand)?
        } else {
            self.install()?;
            return self.cargo(subcommand, profile);
        };
        command.args(["--target", self.triple, "--profile", profile]);
        // A folder of its own: two compilers that shared one would keep undoing each other's work.
        command.arg("--target-dir").arg(shell::target("cross"));
        Ok(command)
    }

    /// Where a build with `profile` leaves `file`.
    pub fn output(&self, profile: &str, file: &str) -> PathBuf {
        shell::target("cross").join(self.triple).join(profile).join(file)
    }

    fn is_installed(&self) -> bool {
        let print = ["--print", "target-libdir", "--target", self.triple];
        shell::command("rustc").args(print).read().is_ok_and(|folder| Path::new(&folder).is_dir())
    }

    fn install(&self) -> Result<()> {
        setup::announce(&format!("Rust's {} target with rustup", self.triple))?;
        let added = shell::command("rustup").args(["target", "add", self.triple]).succeeds();
        if added && self.is_installed() {
            return Ok(());
        }
        eprintln!("rustup cannot add it here, so Debian's toolchain will build it from source");
        setup::apt(&format!("a Rust toolchain for {}", self.triple), &DEBIAN_PACKAGES)?;
        anyhow::ensure!(has_debian_toolchain(), "Debian's Rust toolchain is incomplete");
        Ok(())
    }

    fn debian_cargo(&self, subcommand: &str) -> Result<Command> {
        // cargo would find rustup's clippy before Debian's.
        let is_clippy = subcommand == "clippy";
        let mut command =
            shell::command(if is_clippy { "/usr/bin/cargo-clippy" } else { "/usr/bin/cargo" });
        for (name, _) in env::vars_os() {
            if name.to_string_lossy().starts_with("RUSTUP_") {
                command.env_remove(name);
            }
        }
        command
            .env("PATH", path_with_linker()?)
            .env_remove("LD_LIBRARY_PATH")
            .envs([("CARGO", "/usr/bin/cargo"), ("RUSTC", "/usr/bin/rustc")])
            .env("RUSTC_BOOTSTRAP", "1")
            .arg(subcommand)
            .arg(format!("-Zbuild-std={}", self.libraries));
        Ok(command)
    }
}

/// The `PATH`, with Debian's lld added under the name that rustc looks for.
fn path_with_linker() -> Result<OsString> {
    let folder = shell::target("linker");
    let link = folder.join("rust-lld");
    if !link.exists() {
        std::fs::create_dir_all(&folder)?;
        shell::command("ln").args(["-sf", "/usr/bin/lld-22"]).arg(link).run()?;
    }
    let path = env::var_os("PATH").unwrap_or_default();
    Ok(env::join_paths(env::split_paths(&path).chain([folder]))?)
}

fn has_debian_toolchain() -> bool {
    let parts = ["bin/cargo", "bin/cargo-clippy", "bin/lld-22", "lib/rustlib/src/rust/library"];
    parts.iter().all(|part| Path::new("/usr").join(part).exists())
}

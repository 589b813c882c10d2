//! Installs other people's programs, and runs the tests in which they meet Detent.

use std::process::Command;

use anyhow::Result;

use crate::setup;
use crate::shell::{self, Run};

/// bCNC with what its sender classes import. The rest of what it asks for is its window's.
const BCNC: [&str; 4] = ["bCNC==0.9.16", "pyserial==3.5", "svgelements==1.9.6", "numpy>=2,<3"];
const CNCJS: &str = "cncjs@1.11.5";

/// bCNC streams a job to `detent port`, and sigrok decodes an exported VCD.
pub fn bcnc_and_sigrok() -> Result<()> {
    setup::program(&["sigrok-cli"], "sigrok-cli")?;
    let python = setup::python()?;
    if !shell::command(&python).args(["-c", "import tkinter"]).succeeds() {
        setup::apt("Python's tkinter, which bCNC imports", &["python3-tk"])?;
    }
    let folder = shell::target("peers").join(BCNC[0]);
    if !folder.join("bCNC").is_dir() {
        eprintln!("Installing bCNC into {}", folder.display());
        let install = ["-m", "pip", "install", "--quiet", "--no-deps", "--no-compile", "--target"];
        shell::command(&python).args(install).arg(&folder).args(BCNC).run()?;
    }
    tests(&["bcnc", "sigrok"]).env("DETENT_PYTHON", python).env("PYTHONPATH", folder).run()
}

/// cncjs streams the same job. Its 750 packages keep it out of the test run.
pub fn cncjs() -> Result<()> {
    let folder = shell::target("peers").join(CNCJS);
    if !folder.join("node_modules/.package-lock.json").is_file() {
        eprintln!("Installing cncjs into {}", folder.display());
        std::fs::create_dir_all(&folder)?;
        let install = ["install", "--no-audit", "--no-fund", "--ignore-scripts", CNCJS, "--prefix"];
        shell::command(setup::program(&["npm"], "npm")?).args(install).arg(&folder).run()?;
    }
    tests(&["cncjs"]).env("DETENT_CNCJS", folder).run()
}

fn tests(names: &[&str]) -> Command {
    let mut cargo = shell::cargo();
    // The whole workspace, so that this shares its build with `cargo test`.
    cargo.args(["test", "--workspace", "--test", "command", "--", "--ignored"]).args(names);
    cargo
}

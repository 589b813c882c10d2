//! Puts the built page inside the command, when there is one.
//!
//! The page comes from the folder in `DETENT_SITE`, or from `dist/site`. In the fresh checkout of
//! `cargo install --git` there is neither, so the page is built here if its tools are present.
//! Without them the command still builds, and `detent open` says what to do.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=DETENT_SITE");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let manifest = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets it"));
    let mut table = String::new();
    if let Some(site) = find_site(&manifest.join("../.."), &out) {
        list(&site, "", &mut table)?;
    }
    fs::write(out.join("site.rs"), format!("&[{table}]"))
}

fn find_site(checkout: &Path, out: &Path) -> Option<PathBuf> {
    let has_page = |folder: &Path| folder.join("index.html").is_file();
    if let Some(named) = env::var_os("DETENT_SITE") {
        let site = checkout.join(&named);
        assert!(named.is_empty() || has_page(&site), "DETENT_SITE: no index.html in {site:?}");
        return (!named.is_empty()).then(|| watched(site));
    }
    // A debug build finds dist/site when it runs, and is spared a rebuild whenever the page changes.
    if env::var("PROFILE").as_deref() != Ok("release") {
        return None;
    }
    let built = checkout.join("dist/site");
    if has_page(&built) {
        return Some(watched(built));
    }
    // Cargo leaves this file in the checkouts that it makes.
    checkout.join(".cargo-ok").exists().then(|| build_site(checkout, out))?
}

fn watched(folder: PathBuf) -> PathBuf {
    println!("cargo::rerun-if-changed={}", folder.display());
    folder
}

fn build_site(checkout: &Path, out: &Path) -> Option<PathBuf> {
    let site = out.join("site");
    let mut cargo = Command::new(env::var_os("CARGO")?);
    cargo.current_dir(checkout).env("CARGO_TARGET_DIR", out.join("target"));
    // These are the host build's flags, and would override the wasm build's own.
    cargo.env_remove("CARGO_ENCODED_RUSTFLAGS").env_remove("CARGO_BUILD_TARGET");
    cargo.args(["xtask", "site", "--no-install", "--out"]).arg(&site).stdout(io::stderr());
    // Node.js is needed last, after minutes of compiling.
    let has_node = Command::new("node").arg("--version").output().is_ok();
    if has_node && cargo.status().is_ok_and(|status| status.success()) {
        return Some(site);
    }
    println!("cargo::warning=the page could not be built here; `detent open` says how to add it");
    None
}

/// Appends a `(path, bytes)` pair for each file under `folder`.
fn list(folder: &Path, prefix: &str, table: &mut String) -> io::Result<()> {
    let mut entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let (path, name) = (entry.path(), format!("{prefix}{}", entry.file_name().display()));
        if path.is_dir() {
            list(&path, &format!("{name}/"), table)?;
        } else {
            *table += &format!("({name:?}, include_bytes!({path:?})),\n");
        }
    }
    Ok(())
}

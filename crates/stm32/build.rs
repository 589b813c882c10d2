//! Gives the linker the chip's memory map.

fn main() {
    println!("cargo::rerun-if-changed=memory.x");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "none") {
        let here = std::env::var("CARGO_MANIFEST_DIR").expect("cargo sets this");
        println!("cargo::rustc-link-arg-bins=-L{here}");
        println!("cargo::rustc-link-arg-bins=-Tlink.x");
        // Keeps the ELF's own headers out of the image.
        println!("cargo::rustc-link-arg-bins=--nmagic");
    }
}

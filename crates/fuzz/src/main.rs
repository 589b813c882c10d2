//! libFuzzer's entry point. `DETENT_FUZZ` names the parser.

#![no_main]

use std::sync::LazyLock;

use detent_fuzz::{TARGETS, Target};

static TARGET: LazyLock<Target> = LazyLock::new(|| {
    let name = std::env::var("DETENT_FUZZ").unwrap_or_default();
    TARGETS.iter().find(|target| target.0 == name).expect("DETENT_FUZZ names a parser").1
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| TARGET(data));

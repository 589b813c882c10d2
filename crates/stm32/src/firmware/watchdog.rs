//! Restarts the chip when the main loop stops running.

use stm32_metapac::iwdg::vals::{Key, Pr};
use stm32_metapac::{IWDG, RCC};

/// Counted in periods of a 32 kHz oscillator that may be off by half, divided by 32.
const TIMEOUT_MS: u16 = 250;

const START: Key = Key::from_bits(0xCCCC);
const UNLOCK: Key = Key::from_bits(0x5555);
const FEED: u32 = 0xAAAA;

/// Starts the watchdog. Nothing can stop it again.
pub fn start() {
    IWDG.kr().write(|w| w.set_key(START));
    IWDG.kr().write(|w| w.set_key(UNLOCK));
    IWDG.pr().write(|w| w.set_pr(Pr::DIVIDE_BY32));
    IWDG.rlr().write(|w| w.set_rl(TIMEOUT_MS));
}

/// Puts off the restart.
#[inline(always)] // Also runs from RAM.
pub fn feed() {
    IWDG.kr().write(|w| w.0 = FEED);
}

/// Whether the watchdog caused this start. Only the first call knows.
pub fn has_bitten() -> bool {
    let bitten = RCC.csr().read().wdgrstf();
    RCC.csr().modify(|w| w.set_rmvf(true));
    bitten
}

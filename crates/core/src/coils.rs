//! Coil sequences for a unipolar motor on four plain outputs, as on a ULN2003 board.
//!
//! There is no STEP/DIR driver to keep count, so the firmware switches the coils itself. The
//! outputs are a pure function of the position: walking the table backwards reverses the motor.
//!
//! ```text
//!            wave       full       half
//! bit 0 (A)  # . . .    # . . #    # # . . . . . #
//! bit 1 (B)  . # . .    # # . .    . # # # . . . .
//! bit 2 (C)  . . # .    . # # .    . . . # # # . .
//! bit 3 (D)  . . . #    . . # #    . . . . . # # #
//! ```

/// The order in which the four coils are switched on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sequence {
    /// One coil at a time: the least current and the least torque.
    Wave,
    /// Two neighbours at a time: √2 times the torque, and the rotor rests between the coils.
    Full,
    /// One coil and two by turns: steps of half the angle.
    Half,
}

impl Sequence {
    /// The coils that are on at a position, with coil A in bit 0.
    pub const fn pattern(self, position_steps: i32) -> u8 {
        // Masking the low bits wraps negative positions the right way round, which `%` would not.
        let index = position_steps as usize;
        match self {
            Self::Wave => [1, 2, 4, 8][index & 3],
            Self::Full => [3, 6, 12, 9][index & 3],
            Self::Half => [1, 3, 2, 6, 4, 12, 8, 9][index & 7],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Sequence::{Full, Half, Wave};

    #[test]
    fn half_stepping_takes_wave_and_full_patterns_by_turns() {
        for step in -9..9 {
            assert_eq!(Half.pattern(2 * step), Wave.pattern(step));
            assert_eq!(Half.pattern(2 * step + 1), Full.pattern(step));
        }
    }

    #[test]
    fn a_full_step_powers_a_coil_and_the_next() {
        for step in -9..9 {
            assert_eq!(Full.pattern(step), Wave.pattern(step) | Wave.pattern(step + 1));
        }
    }

    #[test]
    fn the_wave_runs_on_through_zero() {
        assert_eq!([-2, -1, 0, 1, 2, 3, 4].map(|step| Wave.pattern(step)), [4, 8, 1, 2, 4, 8, 1]);
    }
}

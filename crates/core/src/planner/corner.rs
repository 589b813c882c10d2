//! How fast the tool may turn a corner.
//!
//! ```text
//!        vertex            The corner is treated as a circle that touches both
//!          /\   ---        blocks and misses the vertex by the junction
//!         /  \   deviation deviation, $11. The speed is that at which going
//!        /.--.\ ---        round the circle takes all the acceleration there is.
//!       /'    '\
//! ```
//!
//! The tool does not follow the circle: it goes through the vertex, and its
//! motors change speed at once. The model only says how big a jump to allow.

use super::block::{Block, UnitVector};
use crate::settings::Settings;

/// Directions closer than this to parallel count as parallel.
const PARALLEL: f32 = 0.999_999;

const CRAWL_STEPS_S: f32 = 10.0;

/// The square of the fastest speed at which the tool may pass from one direction into the next.
pub(super) fn corner_speed_sq(from: UnitVector, into: UnitVector, settings: &Settings) -> f32 {
    let alignment: f32 = from.0.iter().zip(into.0).map(|(old, new)| old * new).sum();
    if alignment > PARALLEL {
        return f32::MAX;
    }
    if alignment < -PARALLEL {
        return 0.0;
    }
    let (turn, _) = UnitVector::of(core::array::from_fn(|axis| into.0[axis] - from.0[axis]));
    let sin_half_angle = libm::sqrtf((1.0 + alignment) / 2.0);
    let radius_mm = settings.junction_deviation_mm() * sin_half_angle / (1.0 - sin_half_angle);
    turn.within(settings.acceleration_mm_s2()) * radius_mm
}

/// An S-curve that brakes through a corner must keep to the limits of both sides.
/// Where the corner is slow and the far side much weaker, as at a plunge, a full stop is quicker.
/// So it is where the corner allows only a crawl.
pub(super) fn is_better_stopped_at(before: &Block, after: &Block) -> bool {
    let weaker = after.acceleration_mm_s2 < 0.7 * before.acceleration_mm_s2
        || after.jerk_mm_s3 < 0.7 * before.jerk_mm_s3;
    let slow_mm_s = before.programmed_mm_s.min(before.top_mm_s) / 4.0;
    let crawl_mm_s = CRAWL_STEPS_S * after.step_mm();
    let worth_mm_s = if weaker { slow_mm_s.max(crawl_mm_s) } else { crawl_mm_s };
    after.corner_sq < worth_mm_s * worth_mm_s
}

#[cfg(test)]
mod tests {
    use super::*;

    fn speed_from_plus_x_into(x: f32, y: f32) -> f32 {
        let mut settings = Settings::grbl();
        settings.set(120, 500.0).unwrap();
        settings.set(121, 500.0).unwrap();
        corner_speed_sq(UnitVector([1.0, 0.0, 0.0, 0.0]), UnitVector([x, y, 0.0, 0.0]), &settings)
            .sqrt()
    }

    #[test]
    fn a_right_angle_is_taken_at_the_worked_speed() {
        assert!((speed_from_plus_x_into(0.0, 1.0) - 4.13).abs() < 0.005);
    }

    #[test]
    fn a_reversal_comes_to_a_full_stop() {
        assert_eq!(speed_from_plus_x_into(-1.0, 0.0), 0.0);
    }

    #[test]
    fn straight_on_has_no_limit() {
        assert!(speed_from_plus_x_into(1.0, 0.0) > 1e9);
    }
}

//! S-curves: speed with limited jerk, carried across block boundaries.
//!
//! Shaping each block alone would bring the acceleration to zero at every
//! junction, which crawls on short moves. So no block is shaped at all. For each
//! slice, the profile picks the highest jerk after which it could *still* brake
//! in time for every speed cap ahead, and stop before the planner's end.
//!
//! ```text
//!  speed        _ - - _  the way out, proved for every slice
//!           _ *         \
//!         /   now         \    | cap
//!       /                   `--+-._
//!  ___/                            `.__| end of the planner
//! ```
//!
//! The way out is always the same: brake to rest as hard as the limits allow.
//! It is followed when nothing faster is safe, and it is all that a feed hold
//! needs. Picking the highest safe jerk each time traces the seven phases of the
//! time-optimal curve without ever naming them.
//!
//! Two weaknesses. Braking keeps to the lowest limits of all the blocks that it
//! could cross, so it is gentler than need be where they differ. And jerk is
//! limited along the path: at a corner, each axis's speed still jumps as far as
//! the junction deviation allows.

use libm::sqrtf;

use super::braking::{Limits, Pace, Phase};
use super::road::{CLOSE, Road, STOP_SHORT_STEPS};
use super::{Request, Stretch};
use crate::planner::Limit;
use crate::realtime::Overrides;

#[derive(Clone, Debug, Default)]
pub(super) struct SCurve {
    pub(super) acceleration_mm_s2: f32,
    /// The limits with which the way out was last proved.
    way_out: Limits,
    /// What is left of the chosen phase, which may run on into the next block.
    phase: Phase,
    /// The exact pace that the phase ends on, if it ends a ramp.
    lands_on_mm_s: Option<f32>,
    limit: Limit,
    gaining: bool,
    /// The overrides as last seen, and whether the speed is still coming down after they changed.
    overrides: Option<Overrides>,
    easing: bool,
}

impl SCurve {
    /// The next stretch, and whether it gathers speed.
    pub fn advance(&mut self, speed_mm_s: &mut f32, request: &Request) -> (Stretch, bool) {
        let pace = Pace { speed_mm_s: *speed_mm_s, acceleration_mm_s2: self.acceleration_mm_s2 };
        let must_stop = request.planner.blocks().nth(1).is_none_or(|next| next.cap_sq == 0.0);
        if pace == Pace::default() {
            self.phase = Phase::default();
            if must_stop && request.remaining_mm < 3.0 * STOP_SHORT_STEPS * request.step_mm {
                return (
                    Stretch {
                        mm: request.remaining_mm,
                        ends_block: true,
                        limit: self.limit,
                        seconds: 0.0,
                    },
                    false,
                );
            }
        }
        if self.phase.seconds <= 0.0 && (request.stopping || !self.press_on(pace, request)) {
            self.take_way_out(pace, request.seconds);
        }

        let whole_mm = pace.after(self.phase).1;
        let ends_block = !must_stop && whole_mm >= request.remaining_mm;
        let seconds = if ends_block {
            time_to_cover(pace, self.phase, request.remaining_mm)
        } else {
            self.phase.seconds
        };
        let mut next = pace.after(Phase { seconds, ..self.phase }).0;
        self.phase.seconds -= seconds;
        if let Some(speed_mm_s) = self.lands_on_mm_s.filter(|_| self.phase.seconds <= 0.0) {
            next = Pace { speed_mm_s, acceleration_mm_s2: 0.0 };
        }
        if next.speed_mm_s <= 0.0 {
            next = Pace::default();
        }
        (*speed_mm_s, self.acceleration_mm_s2) = (next.speed_mm_s, next.acceleration_mm_s2);
        let spare_mm = if must_stop { STOP_SHORT_STEPS * request.step_mm } else { 0.0 };
        let mm = whole_mm.min(request.remaining_mm - spare_mm).max(0.0);
        (Stretch { seconds, mm, ends_block, limit: self.limit }, self.gaining)
    }

    /// Chooses the highest safe jerk, if there is one.
    fn press_on(&mut self, pace: Pace, request: &Request) -> bool {
        let Some(block) = request.planner.blocks().next() else { return false };
        let overrides = request.planner.overrides();
        let (nominal_mm_s, nominal_limit) = block.nominal(overrides);
        self.easing |= self.overrides.replace(overrides).is_some_and(|before| before != overrides);
        self.easing &= pace.acceleration_mm_s2 < 0.0 || pace.speed_mm_s > nominal_mm_s;
        let road = Road::ahead(pace, block, request, self.easing);
        if let Some(limit) = road.stop_in_reach(pace).filter(|_| road.limits == self.way_out) {
            self.limit = limit;
            return false;
        }
        let (wish, lands) = towards(pace, nominal_mm_s, road.limits, request.seconds);

        let mut phase = wish;
        let obstacle = road.obstacle(pace, wish);
        if let Some(limit) = obstacle {
            self.limit = limit;
            let Some(safe) = road.highest_safe(pace, Phase { seconds: request.seconds, ..wish })
            else {
                return false;
            };
            phase = safe;
        }
        let next = pace.after(phase).0;
        let too_hard =
            next.acceleration_mm_s2.abs() > road.limits.acceleration_mm_s2 * (1.0 + CLOSE);
        // Where the limits have just fallen, only the way out may be strong enough to keep to the feed.
        let settles_at_mm_s = next.settles_at_mm_s(road.limits);
        let overshoots =
            pace.acceleration_mm_s2 > 0.0 && settles_at_mm_s > nominal_mm_s * (1.0 + 2.0 * CLOSE);
        if too_hard || overshoots || settles_at_mm_s <= 0.0 {
            return false;
        }
        let cruising = lands && pace.acceleration_mm_s2 == 0.0;
        self.limit = obstacle.unwrap_or(if cruising { nominal_limit } else { Limit::Acceleration });
        self.gaining = obstacle.is_none() && !cruising && pace.speed_mm_s < nominal_mm_s;
        self.lands_on_mm_s = (lands && obstacle.is_none()).then_some(nominal_mm_s);
        (self.phase, self.way_out) = (phase, road.limits);
        true
    }

    fn take_way_out(&mut self, pace: Pace, most_s: f32) {
        let [press, hold, release] = pace.braking(0.0, self.way_out);
        // Rounding leaves crumbs of finished phases.
        let crumb_s = release.seconds * 2e-6;
        let under_way = [press, hold].into_iter().find(|phase| phase.seconds > crumb_s);
        let phase = under_way.unwrap_or(release);
        self.lands_on_mm_s = (under_way.is_none() && phase.seconds <= most_s).then_some(0.0);
        self.phase = Phase { seconds: phase.seconds.min(most_s), ..phase };
        self.gaining = false;
    }
}

/// The phase that makes for `target_mm_s` on an open road, and whether it ends there.
fn towards(pace: Pace, target_mm_s: f32, limits: Limits, seconds: f32) -> (Phase, bool) {
    let (now, most, jerk) = (pace.acceleration_mm_s2, limits.acceleration_mm_s2, limits.jerk_mm_s3);
    if (pace.settles_at_mm_s(limits) - target_mm_s).abs() <= CLOSE * target_mm_s {
        if now == 0.0 {
            return (Phase { jerk_mm_s3: 0.0, seconds }, true);
        }
        let release_s = now.abs() / jerk;
        return (
            Phase { jerk_mm_s3: -jerk.copysign(now), seconds: release_s.min(seconds) },
            release_s <= seconds,
        );
    }
    // The acceleration to end the slice with, so that the pace then settles on the target.
    let short_mm_s = target_mm_s - pace.speed_mm_s - now * seconds / 2.0;
    let then =
        4.0 * short_mm_s / (seconds + sqrtf(seconds * seconds + 8.0 * short_mm_s.abs() / jerk));
    let jerk_mm_s3 = ((then.clamp(-most, most) - now) / seconds).clamp(-jerk, jerk);
    (pace.one_way(Phase { jerk_mm_s3, seconds }), false)
}

/// When, within a phase that covers at least `mm`, that distance is reached.
fn time_to_cover(pace: Pace, phase: Phase, mm: f32) -> f32 {
    let mut seconds = phase.seconds * (mm / pace.after(phase).1);
    for _ in 0..4 {
        let (then, covered_mm) = pace.after(Phase { seconds, ..phase });
        if then.speed_mm_s > 0.0 {
            seconds = (seconds + (mm - covered_mm) / then.speed_mm_s).clamp(0.0, phase.seconds);
        }
    }
    seconds
}

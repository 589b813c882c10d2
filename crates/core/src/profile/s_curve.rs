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

use heapless::Vec;
use libm::sqrtf;

use super::braking::{Limits, Pace, Phase};
use super::{Request, Stretch};
use crate::planner::{Block, Limit};

/// Halvings of the range of jerk. What is left over is made up in the next slice.
const HALVINGS: u32 = 10;

/// Speeds within this share of each other are the same speed.
const CLOSE: f32 = 1e-4;

/// A place ahead, after which the speed must be at most this.
#[derive(Clone, Copy, Debug)]
struct Cap {
    distance_mm: f32,
    speed_mm_s: f32,
    limit: Limit,
}

/// What lies within braking distance.
struct Road {
    limits: Limits,
    /// Each is further and lower than the one before.
    caps: Vec<Cap, 8>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct SCurve {
    acceleration_mm_s2: f32,
    /// The limits with which the way out was last proved.
    way_out: Limits,
    /// What is left of the chosen phase, which may run on into the next block.
    phase: Phase,
    /// The exact pace that the phase ends on, if it ends a ramp.
    lands_on_mm_s: Option<f32>,
    limit: Limit,
    gaining: bool,
}

impl SCurve {
    /// The next stretch, and whether it gathers speed.
    pub fn advance(&mut self, speed_mm_s: &mut f32, request: &Request) -> (Stretch, bool) {
        let pace = Pace { speed_mm_s: *speed_mm_s, acceleration_mm_s2: self.acceleration_mm_s2 };
        let must_stop = request.planner.blocks().nth(1).is_none_or(|next| next.cap_sq == 0.0);
        if pace == Pace::default() {
            self.phase = Phase::default();
            if must_stop && request.remaining_mm < request.step_mm / 16.0 {
                // The last stop fell short by a rounding error.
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
        let ends_block = whole_mm >= request.remaining_mm;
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
        if next.speed_mm_s <= 0.0 || ends_block && must_stop {
            next = Pace::default();
        }
        (*speed_mm_s, self.acceleration_mm_s2) = (next.speed_mm_s, next.acceleration_mm_s2);
        let mm = whole_mm.clamp(0.0, request.remaining_mm);
        (Stretch { seconds, mm, ends_block, limit: self.limit }, self.gaining)
    }

    /// Chooses the highest safe jerk, if there is one.
    fn press_on(&mut self, pace: Pace, request: &Request) -> bool {
        let Some(block) = request.planner.blocks().next() else { return false };
        let road = Road::ahead(pace, block, request);
        let (nominal_mm_s, nominal_limit) = block.nominal(request.planner.overrides());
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
        if too_hard || next.settles_at_mm_s(road.limits) <= 0.0 {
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
        let crumb_s = release.seconds * CLOSE;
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
    (
        Phase {
            jerk_mm_s3: ((then.clamp(-most, most) - now) / seconds).clamp(-jerk, jerk),
            seconds,
        },
        false,
    )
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

impl Road {
    fn ahead(pace: Pace, first: &Block, request: &Request) -> Self {
        let limits_of = |block: &Block| Limits {
            acceleration_mm_s2: block.acceleration_mm_s2,
            jerk_mm_s3: block.jerk_mm_s3,
        };
        // No less than one more slice and then any smooth braking would take.
        let reach_mm = |Limits { acceleration_mm_s2: most, jerk_mm_s3: jerk }| {
            let push = (pace.acceleration_mm_s2.max(0.0) + jerk * request.seconds).min(most);
            let top_mm_s = pace.speed_mm_s + push * (request.seconds + push / (2.0 * jerk));
            top_mm_s * (request.seconds + (push + most) / jerk + top_mm_s / (2.0 * most))
        };

        let (mut limits, mut lowest) = (limits_of(first), limits_of(first));
        let mut lowest_reach_mm = reach_mm(limits);
        let (mut horizon_mm, mut distance_mm) = (lowest_reach_mm, request.remaining_mm);
        for block in request.planner.blocks().skip(1).take_while(|block| block.cap_sq > 0.0) {
            if block.acceleration_mm_s2 < lowest.acceleration_mm_s2
                || block.jerk_mm_s3 < lowest.jerk_mm_s3
            {
                lowest.acceleration_mm_s2 = lowest.acceleration_mm_s2.min(block.acceleration_mm_s2);
                lowest.jerk_mm_s3 = lowest.jerk_mm_s3.min(block.jerk_mm_s3);
                lowest_reach_mm = lowest_reach_mm.max(reach_mm(lowest));
                if distance_mm < lowest_reach_mm {
                    (limits, horizon_mm) = (lowest, lowest_reach_mm);
                }
            }
            distance_mm += block.length_mm;
        }

        let mut road = Self { limits, caps: Vec::new() };
        let (mut distance_mm, mut lowest_sq) = (request.remaining_mm, f32::MAX);
        for block in request.planner.blocks().skip(1) {
            if distance_mm > horizon_mm || lowest_sq == 0.0 {
                return road;
            }
            // A cap that the backward pass undercut is met by meeting the later one that undercut it.
            if block.entry_sq == block.cap_sq && block.cap_sq < lowest_sq {
                lowest_sq = block.cap_sq;
                road.add(Cap {
                    distance_mm,
                    speed_mm_s: sqrtf(lowest_sq),
                    limit: block.cap_limit(),
                });
            }
            distance_mm += block.length_mm;
        }
        road.add(Cap { distance_mm, speed_mm_s: 0.0, limit: Limit::BufferEnd });
        road
    }

    /// With no room left, the two caps closest in speed become one, as near as the first and as low as the second.
    fn add(&mut self, cap: Cap) {
        if self.caps.is_full() {
            let drop_mm_s = |at: &usize| self.caps[*at].speed_mm_s - self.caps[*at + 1].speed_mm_s;
            let at = (0..self.caps.len() - 1)
                .min_by(|a, b| drop_mm_s(a).total_cmp(&drop_mm_s(b)))
                .unwrap_or(0);
            let nearer = self.caps.remove(at);
            self.caps[at].distance_mm = nearer.distance_mm;
        }
        self.caps.extend([cap]);
    }

    /// The first cap that could not be met after this phase.
    fn obstacle(&self, pace: Pace, phase: Phase) -> Option<Limit> {
        let (next, covered_mm) = pace.after(phase);
        let is_met = |cap: &&Cap| {
            let allowed_mm_s = cap.speed_mm_s * (1.0 + CLOSE);
            let settled = next.settles_at_mm_s(self.limits) <= allowed_mm_s;
            // Lowering an override can put a feed out of reach; then it is enough to be on the way.
            if settled && cap.limit == Limit::Acceleration {
                true
            } else if cap.distance_mm <= covered_mm {
                settled && pace.speed_mm_s.max(next.speed_mm_s) <= allowed_mm_s
            } else {
                covered_mm + next.distance_to_mm(allowed_mm_s, self.limits) <= cap.distance_mm
            }
        };
        self.caps.iter().find(|cap| !is_met(cap)).map(|cap| cap.limit)
    }

    /// Searches below a jerk that is too high.
    fn highest_safe(&self, pace: Pace, too_high: Phase) -> Option<Phase> {
        let at_rest = pace == Pace::default();
        let with = |jerk_mm_s3| Phase { jerk_mm_s3, ..too_high };
        let full_brake =
            (-self.limits.acceleration_mm_s2 - pace.acceleration_mm_s2) / too_high.seconds;
        let mut safe = if at_rest { 0.0 } else { full_brake.max(-self.limits.jerk_mm_s3) };
        let mut unsafe_jerk = too_high.jerk_mm_s3;
        if safe > unsafe_jerk || self.obstacle(pace, with(safe)).is_some() {
            return None;
        }
        // From rest some jerk is always safe, however small, and it has to be found.
        for _ in 0..if at_rest { 4 * HALVINGS } else { HALVINGS } {
            let middle = (safe + unsafe_jerk) / 2.0;
            *if self.obstacle(pace, with(middle)).is_none() {
                &mut safe
            } else {
                &mut unsafe_jerk
            } = middle;
        }
        Some(with(safe))
    }
}

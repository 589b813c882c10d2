//! What an S-curve has to brake for: the limits and the speed caps within its stopping distance.

use heapless::Vec;
use libm::sqrtf;

use super::Request;
use super::braking::{Limits, Pace, Phase};
use crate::planner::{Block, Limit};

/// Halvings of the range of jerk. What is left over is made up in the next slice.
const HALVINGS: u32 = 10;

/// Speeds within this share of each other are the same speed.
pub(super) const CLOSE: f32 = 1e-4;

/// A stop is aimed this far short and then rounded up to its place. The last
/// micron takes milliseconds, so overshooting by rounding would cut it off with a jolt.
pub(super) const STOP_SHORT_STEPS: f32 = 1.0 / 32.0;

/// A place ahead, after which the speed must be at most this.
#[derive(Clone, Copy, Debug)]
struct Cap {
    distance_mm: f32,
    speed_mm_s: f32,
    limit: Limit,
}

/// What lies within braking distance.
pub(super) struct Road {
    pub limits: Limits,
    /// Each is further and lower than the one before.
    caps: Vec<Cap, 8>,
    stop_short_mm: f32,
    /// Whether an override has just changed.
    easing: bool,
}

impl Road {
    pub fn ahead(pace: Pace, first: &Block, request: &Request, easing: bool) -> Self {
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

        let mut road = Self { limits, caps: Vec::new(), stop_short_mm: 0.0, easing };
        let (mut distance_mm, mut lowest_sq) = (request.remaining_mm, f32::MAX);
        let mut before = first;
        for block in request.planner.blocks().skip(1) {
            // A stop is aimed within the block before it, so none beyond this one can matter.
            if distance_mm - before.length_mm > horizon_mm {
                return road;
            }
            // A cap that the backward pass undercut is met by meeting the later one that undercut it.
            if block.entry_sq == block.cap_sq && block.cap_sq < lowest_sq {
                lowest_sq = block.cap_sq;
                road.add(
                    Cap { distance_mm, speed_mm_s: sqrtf(lowest_sq), limit: block.cap_limit() },
                    before,
                );
            }
            if lowest_sq == 0.0 {
                return road;
            }
            distance_mm += block.length_mm;
            before = block;
        }
        road.add(Cap { distance_mm, speed_mm_s: 0.0, limit: Limit::BufferEnd }, before);
        road
    }

    /// With no room left, the two caps closest in speed become one, as near as the first and as low as the second.
    fn add(&mut self, mut cap: Cap, before: &Block) {
        if cap.speed_mm_s == 0.0 {
            self.stop_short_mm = STOP_SHORT_STEPS * before.step_mm();
            // Rounding builds up while the brake is held, and then there is no harder braking to make up for it.
            let Limits { acceleration_mm_s2: most, jerk_mm_s3: jerk } = self.limits;
            let release_mm = most * most * most / (6.0 * jerk * jerk);
            cap.distance_mm -= self.stop_short_mm + CLOSE * (cap.distance_mm - release_mm).max(0.0);
        }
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

    /// The stop ahead, if the way out ends so near it that creeping nearer would only waste time.
    pub fn stop_in_reach(&self, pace: Pace) -> Option<Limit> {
        let stop =
            self.caps.last().filter(|cap| cap.speed_mm_s == 0.0 && pace != Pace::default())?;
        (pace.distance_to_mm(0.0, self.limits) > stop.distance_mm - self.stop_short_mm)
            .then_some(stop.limit)
    }

    /// The first cap that could not be met after this phase.
    pub fn obstacle(&self, pace: Pace, phase: Phase) -> Option<Limit> {
        let (next, covered_mm) = pace.after(phase);
        let is_met = |cap: &&Cap| {
            let allowed_mm_s = cap.speed_mm_s * (1.0 + CLOSE);
            let settled = next.settles_at_mm_s(self.limits) <= allowed_mm_s;
            // Lowering an override can put a feed out of reach; then it is enough to be on the way.
            if self.easing && settled && cap.limit == Limit::Acceleration {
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
    pub fn highest_safe(&self, pace: Pace, too_high: Phase) -> Option<Phase> {
        let at_rest = pace == Pace::default();
        let with = |jerk_mm_s3| pace.one_way(Phase { jerk_mm_s3, ..too_high });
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

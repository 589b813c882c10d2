//! The single-axis ramp: a trapezoid of speed for one division a step.
//!
//! This is David Austin's recurrence, known to most people from Atmel's note AVR446. Under
//! constant acceleration from rest, the wait before step n is c₀·(√(n+1) − √n). A square root is
//! slow, but the ratio of one wait to the last is very nearly (4n − 1)/(4n + 1), so
//!
//! ```text
//! c[n] = c[n-1] - (2·c[n-1] + rest) / (4n + 1)
//!
//! speed     n = 0, 1, 2…                n = …-3, -2, -1
//!   ^            ______________________
//!   |          /                        \
//!   |  Stop  /  Accel     Run      Decel  \  Stop
//!   +------+-------------------------------+------> time
//! ```
//!
//! with the remainder carried in `rest`. The ratio is poor at n = 1, which starting from 0.676·c₀
//! makes up for. Braking is the same recurrence with n counting up from minus the braking steps.
//!
//! The note works out the braking point before the move. Here each step asks instead, "if I speed
//! up once more, can I still stop in the steps that remain?" That gives the same point, and a
//! target that changes in mid-move needs no plan of its own. The question is put in terms of v²/2,
//! which each step raises by the acceleration or lowers by the deceleration.
//!
//! Its weaknesses: one axis only, and the first and last steps come a third early, so the rates
//! hold only from the second step on.
//!
//! Code that follows the note tends to fall into four traps. Intervals here have 32 bits, and
//! distance × deceleration has 64. An interval is a timer period, counted from step to step, so a
//! late interrupt does not delay the steps after it. And a [`Step`] is a whole pulse, not an edge.

#[cfg(test)]
mod tests;

/// The furthest that a target may lie from the start, either way.
pub const MAX_STEPS: i32 = 100_000_000;
/// Below this, rounding an interval to whole ticks changes the speed by more than 6 %.
const SHORTEST_INTERVAL_TICKS: u32 = 16;
/// Bounds c₀, so that the recurrence fits 32 bits. It allows 1 step/s² on a 180 MHz timer.
const LONGEST_INTERVAL_TICKS: u64 = 1 << 28;

/// How fast a move may go. Each rate is at least 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rates {
    /// In steps/s².
    pub acceleration: u32,
    /// In steps/s².
    pub deceleration: u32,
    /// In steps/s, up to a sixteenth of the timer's frequency.
    pub top_speed: u32,
}

/// The input that the ramp cannot take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutOfRange {
    /// The target is more than [`MAX_STEPS`] from the start.
    Steps,
    /// A rate of change is zero, or so gentle that the first step would take over 2²⁸ ticks.
    Acceleration,
    /// The top speed is zero, or leaves fewer than 16 ticks between steps.
    Speed,
}

/// The part of the trapezoid that the latest step belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// At rest.
    Stop,
    /// Speeding up.
    Accel,
    /// At top speed.
    Run,
    /// Braking.
    Decel,
}

/// One pulse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// The time to this pulse from the one before, or from the start.
    pub interval_ticks: u32,
    /// Whether it lowers the position.
    pub backward: bool,
}

/// A move of one motor, handed out a step at a time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ramp {
    timer_hz: u32,
    rates: Rates,
    top_interval_ticks: u32,
    position_steps: i32,
    target_steps: i32,
    backward: bool,
    phase: Phase,
    /// v²/2 at the latest step, in steps²/s². Zero at rest.
    energy: u64,
    n: i32,
    interval_ticks: u32,
    rest: u32,
}

impl Ramp {
    /// A move of `steps` from rest to rest.
    pub fn new(timer_hz: u32, steps: i32, rates: Rates) -> Result<Self, OutOfRange> {
        if rates.top_speed == 0 || rates.top_speed > timer_hz / SHORTEST_INTERVAL_TICKS {
            return Err(OutOfRange::Speed);
        }
        let gentlest = u64::from(rates.acceleration.min(rates.deceleration));
        if gentlest == 0
            || u64::from(timer_hz).pow(2) / gentlest > LONGEST_INTERVAL_TICKS.pow(2) / 2
        {
            return Err(OutOfRange::Acceleration);
        }
        let mut ramp = Self {
            timer_hz,
            rates,
            top_interval_ticks: timer_hz.div_ceil(rates.top_speed),
            position_steps: 0,
            target_steps: 0,
            backward: false,
            phase: Phase::Stop,
            energy: 0,
            n: 0,
            interval_ticks: 0,
            rest: 0,
        };
        ramp.retarget(steps)?;
        Ok(ramp)
    }

    /// Moves the target. If it is now too near to stop at, the ramp brakes past it and comes back.
    pub fn retarget(&mut self, steps_from_start: i32) -> Result<(), OutOfRange> {
        if !(-MAX_STEPS..=MAX_STEPS).contains(&steps_from_start) {
            return Err(OutOfRange::Steps);
        }
        self.target_steps = steps_from_start;
        Ok(())
    }

    /// Gives up the target and brakes to rest.
    pub fn stop(&mut self) {
        self.target_steps = self.position_steps + self.sign() * self.braking_steps();
    }

    /// The next pulse, or `None` when the motor is at rest on its target.
    pub fn next_step(&mut self) -> Option<Step> {
        let to_go = self.target_steps - self.position_steps;
        if self.energy == 0 {
            self.phase = Phase::Stop;
            if to_go == 0 {
                (self.n, self.interval_ticks) = (0, 0);
                return None;
            }
            self.backward = to_go < 0;
        }
        let ahead = to_go * self.sign();
        let faster = (self.energy + u64::from(self.rates.acceleration)).min(self.top_energy());
        if ahead < 1 || faster > self.energy_shed_in(ahead - 1) {
            self.brake(ahead.max(self.braking_steps()));
        } else if self.energy < self.top_energy() {
            self.accelerate();
        } else {
            (self.phase, self.interval_ticks) = (Phase::Run, self.top_interval_ticks);
        }
        self.position_steps += self.sign();
        Some(Step { interval_ticks: self.interval_ticks, backward: self.backward })
    }

    /// The part of the trapezoid that the latest step belongs to.
    pub fn phase(&self) -> Phase {
        self.phase
    }

    /// The recurrence's counter at the latest step: up from 0 in Accel, up to −1 in Decel.
    pub fn n(&self) -> i32 {
        self.n
    }

    /// The latest step's interval, or 0 at rest.
    pub fn interval_ticks(&self) -> u32 {
        self.interval_ticks
    }

    /// The net steps handed out since the start.
    pub fn position_steps(&self) -> i32 {
        self.position_steps
    }

    /// Where the move will end, in steps from the start.
    pub fn target_steps(&self) -> i32 {
        self.target_steps
    }

    fn accelerate(&mut self) {
        let acceleration = u64::from(self.rates.acceleration);
        if self.phase == Phase::Accel {
            self.recur();
        } else {
            // Join the ramp at the step that a start from rest would take to reach this speed.
            let n = (self.energy / acceleration) as i32;
            (self.n, self.rest) = (n, 0);
            self.interval_ticks = self.interval_on_ramp(self.rates.acceleration, n);
            let starts_at_top = n == 0 && self.interval_ticks <= self.top_interval_ticks;
            self.phase = if starts_at_top { Phase::Run } else { Phase::Accel };
        }
        self.interval_ticks = self.interval_ticks.max(self.top_interval_ticks);
        self.energy = (acceleration * (self.n as u64 + 1)).min(self.top_energy());
    }

    /// Takes the first of `steps` steps that end at rest.
    fn brake(&mut self, steps: i32) {
        if self.phase == Phase::Decel && steps == self.braking_steps() {
            self.recur();
        } else {
            // The braking ramp may begin above any speed that this one step can reach.
            let Rates { acceleration, deceleration, .. } = self.rates;
            let reachable = self.interval_at(2 * self.energy + u64::from(acceleration));
            let braking = self.interval_on_ramp(deceleration, steps - 1);
            self.interval_ticks = braking.max(reachable).max(self.top_interval_ticks);
            (self.phase, self.n, self.rest) = (Phase::Decel, -steps, 0);
        }
        self.energy = self.energy_shed_in(steps - 1);
    }

    /// The recurrence itself. A negative n makes the divisor negative, so the interval grows.
    fn recur(&mut self) {
        self.n += 1;
        let dividend = 2 * self.interval_ticks + self.rest;
        let divisor = (4 * self.n + 1).unsigned_abs();
        self.rest = dividend % divisor;
        if self.n > 0 {
            self.interval_ticks -= dividend / divisor;
        } else {
            self.interval_ticks += dividend / divisor;
        }
    }

    /// The interval that the recurrence has after `n` steps from rest. Needed once for each phase.
    fn interval_on_ramp(&self, rate: u32, n: i32) -> u32 {
        if n > 0 {
            return self.interval_at(u64::from(rate) * (2 * n as u64 + 1));
        }
        let exact_ticks = nearest_root(u64::from(self.timer_hz).pow(2) / u64::from(rate) * 2);
        (exact_ticks * 676 / 1000) as u32
    }

    fn interval_at(&self, speed_squared: u64) -> u32 {
        nearest_root(u64::from(self.timer_hz).pow(2) / speed_squared) as u32
    }

    fn braking_steps(&self) -> i32 {
        match self.phase {
            Phase::Decel => -self.n - 1,
            _ => self.energy.div_ceil(u64::from(self.rates.deceleration)) as i32,
        }
    }

    fn energy_shed_in(&self, steps: i32) -> u64 {
        u64::from(self.rates.deceleration) * steps as u64
    }

    fn top_energy(&self) -> u64 {
        u64::from(self.rates.top_speed).pow(2).div_ceil(2)
    }

    fn sign(&self) -> i32 {
        if self.backward { -1 } else { 1 }
    }
}

fn nearest_root(square: u64) -> u64 {
    (4 * square).isqrt().div_ceil(2)
}

//! The step timer and the pulse timer. Nearly all of a run's time is spent here.

use detent_core::AXES;

use super::{Bench, NEVER};
use crate::pins::PROBE;
use crate::{Interrupt, Observer, Pins};

#[derive(Clone, Debug)]
pub(crate) struct Timers {
    /// When the step interrupt next runs.
    pub step_ticks: u64,
    /// When the pulse timer next ends a pulse, or starts the next of a burst.
    pub pulse_ticks: u64,
    /// Whether the pulse timer is timing a high phase.
    in_pulse: bool,
    /// The step masks that a multi-step burst has still to play.
    burst: u16,
    pub period_ticks: u32,
    /// The motors that the last interrupt stepped.
    pub steps: u8,
    /// The directions that it set, before inversion.
    pub directions: u8,
}

impl Timers {
    pub const STOPPED: Self = Self {
        step_ticks: NEVER,
        pulse_ticks: NEVER,
        in_pulse: false,
        burst: 0,
        period_ticks: 0,
        steps: 0,
        directions: 0,
    };

    pub fn next_ticks(&self) -> u64 {
        self.step_ticks.min(self.pulse_ticks)
    }
}

impl Bench {
    /// Fires both timers up to `limit_ticks` or the next slower event, or until
    /// the count of work reaches `work_limit`.
    pub(super) fn run_timers(
        &mut self,
        limit_ticks: u64,
        work_limit: u64,
        observer: &mut dyn Observer,
    ) {
        // Two copies of the loop, so that the one that nobody watches has no calls in it.
        if self.watched {
            self.timer_loop::<true>(limit_ticks, work_limit, observer);
        } else {
            self.timer_loop::<false>(limit_ticks, work_limit, observer);
        }
    }

    fn timer_loop<const WATCHED: bool>(
        &mut self,
        limit_ticks: u64,
        work_limit: u64,
        observer: &mut dyn Observer,
    ) {
        self.horizon_ticks = limit_ticks.min(self.next_slow_ticks());
        loop {
            if self.timers.pulse_ticks <= self.timers.step_ticks {
                if self.timers.pulse_ticks > self.horizon_ticks {
                    return;
                }
                self.now_ticks = self.timers.pulse_ticks;
                self.pulse_timer::<WATCHED>(observer);
            } else {
                if self.timers.step_ticks > self.horizon_ticks {
                    return;
                }
                self.now_ticks = self.timers.step_ticks;
                self.step_timer::<WATCHED>(observer);
                if self.work >= work_limit {
                    return;
                }
            }
        }
    }

    #[inline(always)]
    fn step_timer<const WATCHED: bool>(&mut self, observer: &mut dyn Observer) {
        let closed = self.contacts.closed;
        let pulse = self.stepper.step(&self.shared, || closed & PROBE != 0);
        if pulse.directions != self.timers.directions {
            self.set_directions(pulse.directions, observer);
        }
        self.timers.steps = pulse.steps;
        if pulse.steps != 0 || pulse.burst != 0 {
            self.timers.burst = pulse.burst;
            self.start_pulse::<WATCHED>(pulse.steps, observer);
        }
        let next = self.stepper.schedule(&self.shared);
        self.timers.period_ticks = next.period_ticks;
        self.timers.step_ticks = self.now_ticks + u64::from(next.period_ticks);
        self.interrupts += 1;
        self.work += 1;
        if next.period_ticks == 0 || next.duty.is_some() {
            self.end_slice(next.period_ticks == 0, next.duty, observer);
        }
        if WATCHED {
            observer.interrupt(Interrupt {
                ticks: self.now_ticks,
                period_ticks: next.period_ticks,
                steps: pulse.steps,
                directions: pulse.directions,
                burst: pulse.burst,
            });
        }
    }

    #[inline(always)]
    fn pulse_timer<const WATCHED: bool>(&mut self, observer: &mut dyn Observer) {
        if std::mem::take(&mut self.timers.in_pulse) {
            let low_end_ticks = self.now_ticks + u64::from(self.wiring.pulse_ticks);
            self.timers.pulse_ticks = if self.timers.burst == 0 { NEVER } else { low_end_ticks };
            self.write_pins::<WATCHED>(
                self.pins.with(Pins::STEPS, self.wiring.step_invert),
                observer,
            );
        } else {
            self.continue_burst(observer);
        }
    }

    #[inline(never)]
    fn continue_burst(&mut self, observer: &mut dyn Observer) {
        let steps = (self.timers.burst & 0xf) as u8;
        self.timers.burst >>= 4;
        if self.watched {
            self.start_pulse::<true>(steps, observer);
        } else {
            self.start_pulse::<false>(steps, observer);
        }
    }

    #[inline(always)]
    fn start_pulse<const WATCHED: bool>(&mut self, steps: u8, observer: &mut dyn Observer) {
        self.timers.in_pulse = true;
        self.timers.pulse_ticks = self.now_ticks + u64::from(self.wiring.pulse_ticks);
        // A pin that is still in its last pulse makes no edge, so its motor never hears of this one.
        let active = self.pins.bits() as u8 ^ self.wiring.step_invert;
        let rising = steps & !active & 0xf;
        let mut pins = self.pins.with(Pins::STEPS, (steps | active) ^ self.wiring.step_invert);
        if self.wiring.coils {
            pins = pins.with(Pins::COILS, self.shared.coils());
        }
        self.write_pins::<WATCHED>(pins, observer);
        if rising != 0 && self.machine.count_pulses(self.now_ticks, rising) {
            self.follow_pulses(rising, observer);
        }
        if WATCHED {
            for motor in (0..AXES).filter(|motor| rising >> motor & 1 == 1) {
                observer.step(self.now_ticks, motor, self.machine.net_steps[motor]);
            }
        }
    }

    #[inline(never)]
    fn follow_pulses(&mut self, steps: u8, observer: &mut dyn Observer) {
        let (touched, mishaps) = (self.machine.touched, self.machine.mishaps);
        self.machine.follow_pulses(self.now_ticks, steps, self.wiring.pulse_ticks, observer);
        if self.machine.touched != touched {
            self.update_contacts(observer);
        }
        let has_lost = self.machine.mishaps != mishaps;
        let due_ticks = if has_lost { self.now_ticks } else { self.next_slow_ticks() };
        self.horizon_ticks = self.horizon_ticks.min(due_ticks);
    }

    #[inline(never)]
    pub(super) fn set_directions(&mut self, directions: u8, observer: &mut dyn Observer) {
        self.timers.directions = directions;
        let high = directions ^ self.wiring.direction_invert;
        self.machine.set_directions(self.now_ticks, high);
        self.set_pins(self.pins.with(Pins::DIRECTIONS, high), observer);
    }

    #[inline(never)]
    fn end_slice(&mut self, stops: bool, duty: Option<u16>, observer: &mut dyn Observer) {
        if stops {
            self.timers.step_ticks = NEVER;
            self.stopped_ticks = self.now_ticks;
            self.update_contacts(observer);
        }
        if let Some(duty) = duty {
            self.set_duty(duty, observer);
        }
        self.motion_changed = true;
        self.wake_ticks = self.now_ticks;
        self.horizon_ticks = self.now_ticks;
    }
}

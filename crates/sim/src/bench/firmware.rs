//! The board's main loop, its storage and its power.

use detent_core::{Controller, STORED_BYTES, Shared, Stepper, Wiring};

use super::{Bench, NEVER, POLL_WORK, Timers, UNWIRED};
use crate::{Event, Observer, Pins};

/// The main loop takes no time, up to this many passes a tick.
const MAX_POLLS: u32 = 1024;

impl Bench {
    /// Runs the main loop once, and does what it asks.
    pub(super) fn poll(&mut self, observer: &mut dyn Observer) {
        self.poll_silently(observer);
        self.transmit();
        // A loop that never rests must let the clock move, or no call into a run would return.
        let (ticks, count) = self.polls;
        self.polls = (self.now_ticks, if ticks == self.now_ticks { count + 1 } else { 1 });
        if self.polls.1 >= MAX_POLLS && self.wake_ticks == self.now_ticks {
            self.wake_ticks += u64::from(self.hardware.timer_hz / 1000);
            observer.event(self.now_ticks, &Event::Overrun);
        }
    }

    fn poll_silently(&mut self, observer: &mut dyn Observer) {
        self.work += POLL_WORK;
        let outputs = self.controller.poll(&self.shared, self.now_ticks, self.inputs);
        self.wake_ticks = outputs.wake_ticks.map_or(NEVER, |ticks| ticks.max(self.now_ticks));
        if outputs.wiring != self.wiring {
            self.rewire(outputs.wiring, observer);
        }
        let mut pins = self.pins.with(Pins::COILS, self.shared.coils());
        pins.set(Pins::ENABLE, outputs.enable_high);
        pins.set(Pins::SPINDLE, outputs.spindle_on);
        pins.set(Pins::SPINDLE_REVERSE, outputs.spindle_reverse);
        pins.set(Pins::FLOOD, outputs.flood);
        pins.set(Pins::MIST, outputs.mist);
        self.set_pins(pins, observer);
        self.machine.set_enabled(self.now_ticks, outputs.motors_on);
        if let Some(duty) = outputs.duty {
            self.set_duty(duty, observer);
        }
        if outputs.store {
            let mut image = [0; STORED_BYTES];
            let length = self.controller.stored_image(&mut image);
            self.storage = Some(image[..length].into());
        }
        if outputs.start_stepper {
            self.timers.step_ticks = self.now_ticks;
            self.update_contacts(observer);
        }
    }

    /// The drivers are taken to be wired to suit `$2`, so a new idle level is no step.
    fn rewire(&mut self, wiring: Wiring, observer: &mut dyn Observer) {
        let flipped = wiring.step_invert ^ self.wiring.step_invert;
        self.wiring = wiring;
        self.set_pins(self.pins.with(Pins::STEPS, self.pins.bits() as u8 ^ flipped), observer);
        self.set_directions(self.timers.directions, observer);
    }

    /// Powers up before the run begins, and returns what the controller said, off the wire.
    pub fn boot(&mut self) -> Vec<u8> {
        let mut greeting = Vec::new();
        self.power_on();
        while self.wake_ticks <= self.now_ticks {
            self.poll_silently(&mut ());
            if self.shared.has_output() {
                greeting.extend(std::iter::from_fn(|| self.shared.transmit()));
                self.wake();
            }
        }
        greeting
    }

    pub fn power_on(&mut self) {
        self.powered = true;
        self.wake();
    }

    /// Every output falls, and all that is left of the firmware is what it stored.
    pub fn power_off(&mut self, observer: &mut dyn Observer) {
        if self.is_stepping() {
            self.stopped_ticks = self.now_ticks;
        }
        self.powered = false;
        self.controller =
            Controller::new(self.hardware, self.defaults.clone(), self.storage.as_deref());
        (self.shared, self.stepper) = (Shared::new(), Stepper::new());
        (self.timers, self.wiring, self.wake_ticks) = (Timers::STOPPED, UNWIRED, NEVER);
        self.wire.to_host.finish();
        self.motion_changed = true;
        self.machine.set_enabled(self.now_ticks, false);
        self.machine.set_directions(self.now_ticks, 0);
        self.set_pins(self.pins & Pins::INPUTS, observer);
        self.set_duty(0, observer);
        self.update_contacts(observer);
    }
}

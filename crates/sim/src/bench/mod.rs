//! The board and the machine in virtual time: what `crates/stm32` does with real peripherals.
//!
//! Every peripheral books its next event as a tick, and the clock jumps from one to the next. The
//! firmware itself takes no time. Events of the same tick always run in this order:
//!
//! ```text
//! pulse timer, step timer, rotors, contacts, byte to the controller, byte to the host, main loop
//! ```
//!
//! Nothing depends on where a batch ends, and the whole bench is plain data, so a snapshot is a
//! clone.

mod firmware;
mod steps;
mod wire;

use std::sync::Arc;

use detent_core::{Controller, Hardware, Inputs, Settings, Shared, Stepper, Wiring};
use steps::Timers;
pub(crate) use wire::DEFAULT_BAUD;
use wire::Wire;

use crate::digest::{Channel, Hasher};
use crate::machine::{Contacts, Machine};
use crate::{Event, Observer, Pins, pins};

/// The tick of an event that is not booked.
pub(crate) const NEVER: u64 = u64::MAX;

/// The work of a pass through the main loop, where that of a step interrupt is 1.
const POLL_WORK: u64 = 10;

/// The work of following the rotors for a millisecond.
const ROTOR_WORK: u64 = 100;

const UNWIRED: Wiring =
    Wiring { step_invert: 0, direction_invert: 0, pulse_ticks: 1, coils: false };

#[derive(Clone)]
pub(crate) struct Bench {
    pub hardware: Hardware,
    pub now_ticks: u64,
    pub controller: Controller,
    pub shared: Shared,
    pub stepper: Stepper,
    pub powered: bool,
    defaults: Settings,
    storage: Option<Arc<[u8]>>,
    pub wiring: Wiring,
    pub timers: Timers,
    pub wire: Wire,
    pub machine: Machine,
    pub contacts: Contacts,
    inputs: Inputs,
    pub pins: Pins,
    pub duty: u16,
    pub hasher: Hasher,
    /// When the main loop next runs.
    wake_ticks: u64,
    /// The tick at which it last ran, and how often it ran then.
    polls: (u64, u32),
    /// How far the timers may run before anything else is due.
    horizon_ticks: u64,
    /// When the step timer last stopped.
    pub stopped_ticks: u64,
    pub interrupts: u64,
    pub edges: u64,
    /// The cost of the run so far, in step interrupts or the like.
    pub work: u64,
    /// Whether the present observer wants pulses.
    pub watched: bool,
    /// A byte that has reached the host and has not been read.
    pub arrived: Option<u8>,
    /// Whether a slice has begun, motion has ended or the duty has changed since this was cleared.
    pub motion_changed: bool,
}

impl Bench {
    /// A bench that is switched off.
    pub fn new(hardware: Hardware, defaults: Settings) -> Self {
        Self {
            hardware,
            now_ticks: 0,
            controller: Controller::new(hardware, defaults.clone(), None),
            shared: Shared::new(),
            stepper: Stepper::new(),
            powered: false,
            defaults,
            storage: None,
            wiring: UNWIRED,
            timers: Timers::STOPPED,
            wire: Wire::new(hardware.timer_hz),
            machine: Machine::new(hardware.timer_hz),
            contacts: Contacts::new(hardware.timer_hz),
            inputs: Inputs::empty(),
            pins: Pins::empty(),
            duty: 0,
            hasher: Hasher::default(),
            wake_ticks: NEVER,
            polls: (0, 0),
            horizon_ticks: 0,
            stopped_ticks: 0,
            interrupts: 0,
            edges: 0,
            work: 0,
            watched: false,
            arrived: None,
            motion_changed: true,
        }
    }

    pub fn is_stepping(&self) -> bool {
        self.timers.step_ticks != NEVER
    }

    /// Bytes lost on the wire, or to a full receive ring since power-up.
    pub fn dropped_bytes(&self) -> u32 {
        self.shared.dropped_bytes() + self.wire.bytes_lost
    }

    /// When anything next happens, or [`NEVER`].
    pub fn next_ticks(&self) -> u64 {
        self.timers.next_ticks().min(self.next_slow_ticks())
    }

    fn next_slow_ticks(&self) -> u64 {
        let wire_ticks = self.wire.to_controller.end_ticks.min(self.wire.to_host.end_ticks);
        wire_ticks.min(self.wake_ticks).min(self.contacts.next_ticks).min(self.machine.next_ticks)
    }

    /// Moves the clock on: to the next event that the host could care about, to `limit_ticks`, or
    /// to where the work reaches `work_limit`. Events of that last tick may still be due.
    pub fn run(&mut self, limit_ticks: u64, work_limit: u64, observer: &mut dyn Observer) {
        let had_timer = self.timers.next_ticks() != NEVER;
        self.run_timers(limit_ticks, work_limit, observer);
        // The last pulse may have ended the run, which must not depend on `limit_ticks`.
        let has_gone_quiet = had_timer && self.next_ticks() == NEVER;
        if self.work < work_limit && !has_gone_quiet {
            self.now_ticks = self.horizon_ticks;
        }
    }

    /// Runs the first event that is due at the present tick. Returns whether there was one.
    pub fn run_due(&mut self, observer: &mut dyn Observer) -> bool {
        let now_ticks = self.now_ticks;
        if self.timers.next_ticks() <= now_ticks {
            self.run_timers(now_ticks, u64::MAX, observer);
        } else if self.machine.next_ticks <= now_ticks {
            self.work += ROTOR_WORK;
            self.machine.follow_rotors(now_ticks, observer);
            self.update_contacts(observer);
        } else if self.contacts.next_ticks <= now_ticks {
            self.work += 1;
            self.update_contacts(observer);
        } else if self.wire.to_controller.end_ticks <= now_ticks {
            self.deliver_to_controller(observer);
        } else if self.wire.to_host.end_ticks <= now_ticks {
            self.deliver_to_host(observer);
        } else if self.wake_ticks <= now_ticks {
            self.poll(observer);
        } else {
            return false;
        }
        true
    }

    /// Queues bytes at the host's end of the wire.
    pub fn write(&mut self, bytes: &[u8]) {
        self.wire.queue.extend(bytes);
        self.wire.feed(self.now_ticks);
    }

    fn deliver_to_controller(&mut self, observer: &mut dyn Observer) {
        let (byte, duration_ticks) = self.wire.to_controller.finish();
        self.wire.feed(self.now_ticks);
        self.work += 1;
        if self.wire.delivers() {
            self.hasher.add(self.now_ticks, Channel::ToController, byte.into());
            observer
                .event(self.now_ticks, &Event::Byte { to_controller: true, byte, duration_ticks });
            if self.powered {
                self.shared.receive(byte);
                self.wake();
            }
        }
    }

    fn deliver_to_host(&mut self, observer: &mut dyn Observer) {
        let (byte, duration_ticks) = self.wire.to_host.finish();
        self.work += 1;
        self.hasher.add(self.now_ticks, Channel::ToHost, byte.into());
        observer.event(self.now_ticks, &Event::Byte { to_controller: false, byte, duration_ticks });
        self.arrived = Some(byte);
        self.transmit();
    }

    /// Starts the controller's next byte, if the lane is free.
    fn transmit(&mut self) {
        if self.wire.to_host.byte().is_none()
            && let Some(byte) = self.shared.transmit()
        {
            self.wire.to_host = self.wire.carry(self.now_ticks, byte);
            if !self.shared.has_output() {
                self.wake();
            }
        }
    }

    fn wake(&mut self) {
        if self.powered {
            self.wake_ticks = self.now_ticks;
        }
    }

    /// Call after a change to the contacts, their faults or the mechanics.
    pub fn update_contacts(&mut self, observer: &mut dyn Observer) {
        let before = self.contacts.closed;
        self.contacts.update(self.now_ticks, self.machine.touched, self.is_stepping());
        let closed = self.contacts.closed;
        if closed != before {
            self.inputs = pins::inputs(closed);
            self.set_pins(self.pins.with(Pins::INPUTS, closed), observer);
            self.wake();
        }
    }

    fn set_pins(&mut self, pins: Pins, observer: &mut dyn Observer) {
        if self.watched {
            self.write_pins::<true>(pins, observer);
        } else {
            self.write_pins::<false>(pins, observer);
        }
    }

    #[inline(always)]
    fn write_pins<const WATCHED: bool>(&mut self, pins: Pins, observer: &mut dyn Observer) {
        if pins != self.pins {
            self.pins = pins;
            self.edges += 1;
            self.hasher.add(self.now_ticks, Channel::Pins, pins.bits());
            if WATCHED {
                observer.pins(self.now_ticks, pins);
            }
        }
    }

    fn set_duty(&mut self, duty: u16, observer: &mut dyn Observer) {
        if std::mem::replace(&mut self.duty, duty) != duty {
            self.motion_changed = true;
            self.hasher.add(self.now_ticks, Channel::Duty, duty.into());
            observer.event(self.now_ticks, &Event::Duty(duty));
        }
    }
}

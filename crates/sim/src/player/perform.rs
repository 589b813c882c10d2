//! What each action does.

use detent_core::AXES;

use super::{Player, Wait};
use crate::machine::Change;
use crate::pins::INPUTS;
use crate::scenario::Action;
use crate::scenario::words::to_ticks;
use crate::{Event, Observer, Scenario};

/// How long the script waits after a single byte or a button.
const REACTION_S: f64 = 0.02;

/// How long it waits after power returns.
const BOOT_S: f64 = 0.1;

impl Player {
    /// Does `action` now, and returns what a script would then wait for.
    pub(super) fn perform(
        &mut self,
        action: &Action,
        scenario: &Scenario,
        observer: &mut dyn Observer,
    ) -> Wait {
        let (now_ticks, timer_hz) = (self.ticks(), self.bench.hardware.timer_hz);
        match *action {
            Action::Send(ref text) | Action::Post(ref text) => {
                observer.event(now_ticks, &Event::Sent { text, line: None });
                self.write(text.as_bytes());
                self.write(b"\n");
            }
            Action::Byte(byte) => self.write(&[byte]),
            Action::Bytes(ref bytes) => self.write(bytes),
            Action::Stream(ref name) => {
                self.sender.start(name, scenario.program(name).cloned().unwrap_or_default());
            }
            Action::Stop => self.sender.stop(),
            Action::Sender(ref words) => {
                self.sender.configure(words).expect("habits are checked as they are read");
            }
            Action::Press { pin, held } => {
                let pressed = &mut self.bench.contacts.pressed;
                *pressed = *pressed & !(1 << pin) | u16::from(held) << pin;
            }
            Action::Wait { .. } | Action::Idle => {}
            Action::Measure => observer.event(now_ticks, &Event::Measure(&self.measure())),
            Action::Power { on: false } => self.cut_power(observer),
            Action::Power { on: true } if self.bench.powered => {}
            // Cutting the power again forgets the lines that were sent while it was off.
            Action::Power { on: true } | Action::PowerCycle => {
                self.cut_power(observer);
                self.bench.power_on();
            }
            Action::Baud(baud) => self.bench.wire.baud = baud,
            Action::DropEvery(bytes) => self.bench.wire.drop_every = bytes,
            Action::Fault { pin, fault } => self.bench.contacts.add_fault(pin, fault),
            Action::ClearFaults { pin: Some(pin) } => self.clear_faults(pin),
            Action::ClearFaults { pin: None } => {
                (0..INPUTS.len()).for_each(|pin| self.clear_faults(pin));
                self.bench.wire.drop_every = 0;
            }
            Action::Machine(ref change) => self.bench.machine.change(now_ticks, change),
        }
        self.bench.update_contacts(observer);
        let after = |seconds| Wait::Until(now_ticks + to_ticks(seconds, timer_hz));
        match *action {
            Action::Send(_) => Wait::Answers,
            Action::Stream(_) => Wait::Job,
            Action::Idle => Wait::Idle,
            Action::Wait { seconds } => after(seconds),
            Action::Byte(_) | Action::Press { .. } => after(REACTION_S),
            Action::PowerCycle | Action::Power { on: true } => after(BOOT_S),
            _ => Wait::Nothing,
        }
    }

    /// Puts bytes on the wire whether or not the controller has room for them.
    pub fn write(&mut self, bytes: &[u8]) {
        self.sender.enter(bytes, None);
        self.bench.write(bytes);
    }

    fn cut_power(&mut self, observer: &mut dyn Observer) {
        // The last word on where the controller thought it was.
        self.bench.motion_changed = true;
        self.watch_motion(observer);
        self.bench.power_off(observer);
        self.bench.wire.queue.clear();
        self.bench.wire.to_controller.finish();
        self.sender.disconnect();
        (self.lines_answered, self.resumed) = (0, None);
    }

    fn clear_faults(&mut self, pin: usize) {
        self.bench.contacts.clear_faults(pin);
        if pin < AXES {
            self.bench.machine.change(self.ticks(), &Change::Hysteresis { axis: pin, mm: 0.0 });
        }
    }

    fn measure(&mut self) -> String {
        let axes = self.bench.controller.settings().axis_count();
        let machine = &mut self.bench.machine;
        let before = std::mem::replace(&mut self.measured_pulses, machine.pulses);
        let list = |value: &dyn Fn(usize) -> i64| {
            (0..axes).map(|axis| value(axis).to_string()).collect::<Vec<_>>().join(" ")
        };
        let net = list(&|axis| machine.net_steps[axis]);
        let pulses = list(&|axis| (machine.pulses[axis] - before[axis]) as i64);
        let last_ticks = machine.last_pulse_ticks.into_iter().max().unwrap_or(0);
        let motion_ticks = machine.first_pulse_ticks.take().map_or(0, |first| last_ticks - first);
        let motion_s = motion_ticks as f64 / f64::from(self.bench.hardware.timer_hz);
        format!("net {net} pulses {pulses} motion {motion_s:.4}")
    }
}

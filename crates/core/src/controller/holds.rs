//! Pausing with the position kept, and going on: feed hold, the door, M0 and M6.

use super::Controller;
use crate::action::Coolant;
use crate::board::Inputs;
use crate::error::Alarm;
use crate::motion::Moment;
use crate::spindle::Rotation;
use crate::state::State;

/// How long a restarted spindle, and then the coolant, get before the tool moves again.
const SPIN_UP_MS: u32 = 4000;
const COOLANT_MS: u32 = 1000;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Suspension {
    /// M0 or M6 asked for this hold.
    pub by_program: bool,
    /// The door has switched the coolant off.
    dry: bool,
    /// Cycle start has come, and what has been switched back on needs until then.
    pub restoring_until_ticks: Option<u64>,
}

impl Controller {
    pub(super) fn running_coolant(&self) -> Coolant {
        if self.session.suspension.dry { Coolant::default() } else { self.session.coolant }
    }

    pub(super) fn hold(&mut self) {
        if matches!(self.state, State::Idle | State::Run | State::Hold) {
            self.session.suspension.restoring_until_ticks = None;
            self.enter(State::Hold);
        }
    }

    pub(super) fn open_door(&mut self, at: Moment) {
        match self.state {
            State::Alarm | State::Check | State::Sleep => return,
            State::Home => return self.raise(at, Alarm::HomingDoor),
            State::Door => {}
            State::Idle | State::Run | State::Hold | State::Jog => {
                self.cancel_jog(at.shared.lines.written());
                self.out(at.shared).message("Check Door");
            }
        }
        self.session.suspension.restoring_until_ticks = None;
        // A cutter has to keep turning until it has stopped moving. A laser does not.
        self.session.spindle.suspended |= self.stored.settings.laser_mode();
        self.enter(State::Door);
    }

    pub(super) fn toggle_spindle(&mut self, at: Moment) {
        let can = self.state == State::Hold && self.motion.is_at_rest(at.shared);
        if can && self.session.spindle.power.rotation != Rotation::Off {
            self.session.suspension.restoring_until_ticks = None;
            self.session.spindle.suspended ^= true;
            if !self.session.spindle.suspended {
                self.out(at.shared).message("Restoring spindle");
            }
        }
    }

    /// Cycle start. It is ignored until the machine has stopped and the door is shut.
    pub(super) fn resume(&mut self, at: Moment) {
        let paused = self.state == State::Hold
            || self.state == State::Door && !self.inputs.contains(Inputs::DOOR);
        if paused && self.motion.is_at_rest(at.shared) {
            self.session.suspension.restoring_until_ticks.get_or_insert(at.now_ticks);
        }
    }

    /// Makes the changes of state that follow from motion ending or time passing.
    pub(super) fn advance_state(&mut self, at: Moment) {
        if !self.motion.is_at_rest(at.shared) {
            return;
        }
        if let Some(alarm) = self.session.coming_alarm {
            return self.raise(at, alarm);
        }
        if core::mem::take(&mut self.session.jog_cancel.stopping)
            || self.motion.ramp.is_some() && !self.motion.has_work()
        {
            self.discard_motion(at.shared);
        }
        match (self.state, self.session.suspension.restoring_until_ticks) {
            (State::Run | State::Jog, _) if !self.motion.has_work() => self.enter(State::Idle),
            (State::Door, None) => {
                (self.session.spindle.suspended, self.session.suspension.dry) = (true, true)
            }
            (State::Hold | State::Door, Some(until_ticks)) => self.restore(at, until_ticks),
            _ => {}
        }
    }

    /// Brings back the spindle, then the coolant, then the motion.
    fn restore(&mut self, at: Moment, mut until_ticks: u64) {
        while at.now_ticks >= until_ticks {
            let wait_ms = if core::mem::take(&mut self.session.spindle.suspended) {
                let turns = self.session.spindle.power.rotation != Rotation::Off;
                if turns && self.state == State::Hold {
                    self.out(at.shared).message("Restoring spindle");
                }
                if turns && !self.stored.settings.laser_mode() { SPIN_UP_MS } else { 0 }
            } else if core::mem::take(&mut self.session.suspension.dry) {
                if self.session.coolant == Coolant::default() { 0 } else { COOLANT_MS }
            } else {
                self.session.suspension = Suspension::default();
                return self.enter(if self.motion.has_work() { State::Run } else { State::Idle });
            };
            until_ticks = self.motion.after_ms(at.now_ticks, wait_ms);
        }
        self.session.suspension.restoring_until_ticks = Some(until_ticks);
        self.wake_by(until_ticks);
    }
}

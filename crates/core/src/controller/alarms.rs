//! Stopping for good: limit switches, lost bytes, alarms and resets.

use super::{Controller, Session};
use crate::action::Coolant;
use crate::board::Inputs;
use crate::error::{Alarm, Error};
use crate::jogging::JogCancel;
use crate::motion::Moment;
use crate::realtime::{Command, Overrides};
use crate::shared::{Shared, attention};
use crate::spindle::Rotation;
use crate::state::State;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    /// Before the first poll.
    PowerUp,
    Working,
    /// After a limit alarm, an overload or a lost byte. Nothing more happens until a reset, so that a stream cannot unlock the machine.
    Locked,
    /// Waiting for the step timer to stop, to start afresh.
    Resetting,
}

impl Controller {
    /// The axes whose switches count as tripped, a bit each.
    pub(super) fn tripped_limits(&self) -> u8 {
        let (closed, settings) = (self.inputs.bits() as u8, &self.stored.settings);
        (if settings.limits_inverted() { !closed } else { closed }) & settings.bounded_axes()
    }

    pub(super) fn watch_inputs(&mut self, at: Moment, inputs: Inputs) {
        let changed = core::mem::replace(&mut self.inputs, inputs) ^ inputs;
        if self.phase == Phase::PowerUp {
            return;
        }
        if inputs.contains(Inputs::DOOR) {
            self.obey(at, Command::Door);
        }
        if changed.is_empty() {
            return;
        }
        let settings = &self.stored.settings;
        let guarded = settings.hard_limits() && !matches!(self.state, State::Alarm | State::Home);
        if guarded && changed.bits() as u8 & settings.bounded_axes() != 0 {
            self.raise(at, Alarm::HardLimit);
        }
        for (button, command) in [
            (Inputs::RESET, Command::Reset),
            (Inputs::START, Command::Start),
            (Inputs::HOLD, Command::Hold),
        ] {
            if (changed & inputs).contains(button) {
                self.obey(at, command);
            }
        }
    }

    /// Whether nothing moves, turns or is on its way in, so that noise on the wire spoils nothing.
    pub(super) fn is_quiet(&self, shared: &Shared) -> bool {
        matches!(self.state, State::Idle | State::Alarm | State::Sleep)
            && self.session.spindle.rotation() == Rotation::Off
            && self.actions.head().is_none()
            && self.session.reader.is_empty()
            && shared.lines.len() == 0
    }

    /// Whether a byte has been dropped since this was last asked, in a dialect that minds.
    pub(super) fn has_lost_byte(&mut self, shared: &Shared) -> bool {
        let dropped = shared.dropped_bytes();
        core::mem::replace(&mut self.session.dropped_bytes, dropped) != dropped
            && self.stored.settings.extended()
            && self.phase == Phase::Working
    }

    /// What is left of a line may be another move that is just as legal, and the byte may have
    /// been a feed hold.
    pub(super) fn stop_for_lost_byte(&mut self, at: Moment) {
        if self.state == State::Home {
            // Braking could carry an axis through its switch.
            self.raise(at, Alarm::LostByte);
        } else {
            self.session.coming_alarm.get_or_insert(Alarm::LostByte);
            self.wake_by(at.now_ticks);
        }
    }

    /// Switches off the spindle and the coolant, and has the program know it.
    pub(super) fn switch_off(&mut self) {
        let Session { interpreter, spindle, coolant, .. } = &mut self.session;
        (interpreter.modes.power.rotation, interpreter.modes.coolant) =
            (Rotation::Off, Coolant::default());
        (spindle.power.rotation, *coolant) = (Rotation::Off, Coolant::default());
    }

    /// Stops everything and abandons the present line, which is still answered.
    fn stop_dead(&mut self, shared: &Shared) {
        self.motion.halt(shared);
        self.switch_off();
        self.actions.clear();
    }

    pub(super) fn raise(&mut self, at: Moment, alarm: Alarm) {
        self.stop_dead(at.shared);
        self.enter(State::Alarm);
        self.alarm = Some(alarm);
        self.session.startup = 0..0;
        self.out(at.shared).text("ALARM:").whole(alarm.code().into()).end("");
        match alarm {
            Alarm::HardLimit | Alarm::SoftLimit | Alarm::Overload | Alarm::LostByte
                if self.phase == Phase::Working =>
            {
                self.out(at.shared).message("Reset to continue");
                self.phase = Phase::Locked;
            }
            Alarm::ProbeAlreadyTripped | Alarm::ProbeMissed => self.discard_motion(at.shared),
            _ => self.phase = Phase::Resetting,
        }
        self.wake_by(at.now_ticks);
    }

    /// Drops all queued motion, and has the program go on from where the tool is.
    pub(super) fn discard_motion(&mut self, shared: &Shared) {
        self.session.interpreter.position = self.motion.discard(shared, &self.stored.settings);
    }

    pub(super) fn reset(&mut self, at: Moment) {
        if self.phase == Phase::Resetting {
            return;
        }
        // Under a hold the interrupt may already have seen the reset and stopped, with slices still queued.
        let moving = match self.state {
            State::Run | State::Jog => true,
            State::Hold | State::Door => !self.motion.is_at_rest(at.shared),
            _ => false,
        };
        if self.state == State::Home {
            self.raise(at, Alarm::HomingReset);
        } else if moving {
            self.raise(at, Alarm::ResetInMotion);
        }
        self.stop_dead(at.shared);
        self.phase = Phase::Resetting;
        self.wake_by(at.now_ticks);
    }

    pub(super) fn advance_reset(&mut self, at: Moment) {
        match self.phase {
            Phase::PowerUp => {
                if self.lost_settings {
                    self.out(at.shared).text("error:").whole(Error::Storage.code().into()).end("");
                }
                // The position is unknown until homing, and the defaults are another machine's.
                if self.stored.settings.homing() || self.lost_settings {
                    self.enter(State::Alarm);
                }
                return self.start_afresh(at);
            }
            _ if at.shared.attention.get() & attention::RESET != 0 => self.reset(at),
            _ => {}
        }
        if self.phase == Phase::Resetting && !at.shared.is_stepping() {
            self.start_afresh(at);
        }
    }

    fn start_afresh(&mut self, at: Moment) {
        let shared = at.shared;
        self.send_answer(shared);
        shared.attention.lower(attention::RESET);
        shared.lines.clear();
        shared.realtime.clear();
        self.session =
            Session::new(self.motion.discard(shared, &self.stored.settings), &self.stored);
        self.session.jog_cancel = JogCancel::restart_at(shared.lines.read());
        self.motion.planner.set_overrides(Overrides::NONE);
        self.apply_settings(shared);
        self.session.dropped_bytes = shared.dropped_bytes();
        self.phase = Phase::Working;

        let out = self.out(shared);
        out.end("\r\nGrbl 1.1h ['$' for help]");
        self.announcement.into_iter().for_each(|text| out.message(text));
        if self.lost_settings {
            out.message("Stored settings were unreadable: the defaults apply");
        }
        let on_a_switch = self.stored.settings.hard_limits() && self.tripped_limits() != 0;
        if on_a_switch {
            out.message("Check Limits");
        }
        if on_a_switch || matches!(self.state, State::Alarm | State::Sleep) {
            out.message("'$H'|'$X' to unlock");
            self.enter(State::Alarm);
        } else {
            self.enter(State::Idle);
            self.run_startup_lines();
        }
        if self.inputs.contains(Inputs::DOOR) {
            self.obey(at, Command::Door);
        }
    }
}

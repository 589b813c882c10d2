//! Acting on real-time bytes and buttons.

use super::Controller;
use super::alarms::Phase;
use crate::action::Action;
use crate::motion::Moment;
use crate::realtime::{Command, Overrides};
use crate::state::State;

impl Controller {
    pub(super) fn obey_byte(&mut self, at: Moment, byte: u8) {
        if let Some(command) = Command::of(byte) {
            self.obey(at, command);
        }
    }

    pub(super) fn obey(&mut self, at: Moment, command: Command) {
        let overrides = self.motion.planner.overrides();
        match command {
            Command::Reset => self.reset(at),
            // Grbl is silent between a limit alarm and the reset.
            Command::Status if self.phase == Phase::Locked && !self.stored.settings.extended() => {}
            Command::Status => self.session.reporter.request(),
            _ if self.phase != Phase::Working => {}
            Command::Hold if self.state == State::Jog => self.cancel_jog(at.shared.lines.written()),
            Command::Hold => self.hold(),
            Command::Start => self.resume(at),
            Command::Door => self.open_door(at),
            Command::CancelJog => self.cancel_jog(at.shared.jog_cancel_mark.get()),
            Command::Feed(change) => self.set_overrides(Overrides {
                feed: Overrides::nudged(overrides.feed, change),
                ..overrides
            }),
            Command::Rapid(rapid) => self.set_overrides(Overrides { rapid, ..overrides }),
            Command::Spindle(change) => {
                self.set_overrides(Overrides {
                    spindle: Overrides::nudged(overrides.spindle, change),
                    ..overrides
                });
            }
            Command::ToggleSpindle => self.toggle_spindle(at),
            Command::ToggleMist if !self.stored.settings.extended() => {}
            Command::ToggleFlood | Command::ToggleMist => {
                if matches!(self.state, State::Idle | State::Run | State::Hold | State::Jog) {
                    let coolant = &mut self.session.coolant;
                    *if command == Command::ToggleFlood {
                        &mut coolant.flood
                    } else {
                        &mut coolant.mist
                    } ^= true;
                    self.session.interpreter.modes.coolant = *coolant;
                }
            }
        }
    }

    pub(super) fn set_overrides(&mut self, overrides: Overrides) {
        self.session.spindle.override_percent = overrides.spindle;
        self.motion.planner.set_overrides(overrides);
    }

    /// Cancels the running jog, and those that arrived before this place in the stream of bytes.
    pub(super) fn cancel_jog(&mut self, place: u32) {
        self.session.jog_cancel.mark(place);
        self.session.jog_cancel.stopping |= self.state == State::Jog;
        if matches!(self.actions.head(), Some(Action::Jog { .. })) {
            // The interpreter has already counted this jog's distance.
            self.actions.clear();
            self.session.jog_cancel.stopping = true;
        }
    }
}

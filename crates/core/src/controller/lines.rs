//! The line protocol: one line at a time, and exactly one answer for each.

use super::Controller;
use super::alarms::Phase;
use crate::error::{Error, Refusal, require};
use crate::line::Line;
use crate::motion::Moment;
use crate::shared::{OUTPUT_BYTES, Shared};
use crate::state::State;

/// No line is started, and no status report written, without room for the longest reply, `$+`.
const LONGEST_REPLY_BYTES: usize = 1536;

impl Controller {
    pub(super) fn has_output_room(&mut self, shared: &Shared) -> bool {
        let queued = shared.output.len();
        self.congested =
            if self.congested { queued > 0 } else { queued > OUTPUT_BYTES - LONGEST_REPLY_BYTES };
        !self.congested
    }

    /// Whether lines wait where they are. Grbl plans nothing during a hold.
    fn is_suspended(&self) -> bool {
        let held = self.state == State::Hold && !self.stored.settings.extended();
        held || matches!(self.state, State::Door | State::Sleep)
            || self.session.jog_cancel.stopping
            || self.session.coming_alarm.is_some()
    }

    pub(super) fn advance_line(&mut self, at: Moment) {
        if self.phase != Phase::Working {
            return;
        }
        if !self.is_suspended() {
            if self.actions.head().is_none()
                && self.answer.is_none()
                && self.session.startup.is_empty()
            {
                self.take_line(at);
            }
            self.execute(at);
        }
        if self.actions.head().is_some()
            || self.phase != Phase::Working
            || self.session.coming_alarm.is_some()
            || self.store
        {
            return;
        }

        if let Some(place) = self.session.running_startup.take() {
            self.report_startup(at.shared, place, Ok(()));
        }
        if self.session.startup.is_empty() {
            if self.send_answer(at.shared) {
                self.wake_by(at.now_ticks);
            }
        } else if !self.is_suspended() {
            self.take_startup_line(at);
        }
    }

    fn take_line(&mut self, at: Moment) {
        if at.shared.lines.len() == 0 || !self.has_output_room(at.shared) {
            return;
        }
        let longest = self.stored.settings.line_length();
        while let Some(byte) = at.shared.lines.pop() {
            if self.session.reader.push(byte, longest) {
                // The line may have lost a byte since this poll began.
                if self.has_lost_byte(at.shared) {
                    return self.stop_for_lost_byte(at);
                }
                let cancelled = self.session.jog_cancel.end_line(at.shared.lines.read());
                let result = self
                    .session
                    .reader
                    .take()
                    .map_err(Refusal::from)
                    .and_then(|line| self.dispatch(at, &line, cancelled));
                self.refusal = result.err();
                self.answer = Some(result.map_err(|refusal| refusal.error));
                return;
            }
        }
    }

    fn dispatch(&mut self, at: Moment, line: &Line, jogs_cancelled: bool) -> Result<(), Refusal> {
        match line.as_slice() {
            [] => Ok(()),
            [b'$', command @ ..] => self.system_command(at, command, jogs_cancelled),
            text => self.interpret(text),
        }
    }

    pub(super) fn interpret(&mut self, text: &[u8]) -> Result<(), Refusal> {
        require(!matches!(self.state, State::Alarm | State::Jog), Error::Locked)?;
        self.session.interpreter.interpret(text, &self.stored.settings, &mut self.actions)
    }

    /// Answers the present line, if there is one.
    pub(super) fn send_answer(&mut self, shared: &Shared) -> bool {
        let Some(answer) = self.answer.take() else { return false };
        self.write_answer(shared, answer);
        self.lines_answered = self.lines_answered.wrapping_add(1);
        true
    }

    fn write_answer(&self, shared: &Shared, answer: Result<(), Error>) {
        match answer {
            Ok(()) => self.out(shared).end("ok"),
            Err(error) => self.out(shared).text("error:").whole(error.code().into()).end(""),
        }
    }

    /// The number that the views give the present line.
    pub(super) fn line_number(&self) -> u32 {
        if self.session.running_startup.is_some() { 0 } else { self.lines_answered.wrapping_add(1) }
    }

    pub(super) fn run_startup_lines(&mut self) {
        self.session.startup = 0..self.stored.startup_lines.len();
    }

    fn take_startup_line(&mut self, at: Moment) {
        if let Some(place) =
            self.session.startup.find(|&place| !self.stored.startup_lines[place].is_empty())
        {
            match self.interpret(&self.stored.startup_lines[place].clone()) {
                Ok(()) => self.session.running_startup = Some(place),
                Err(refusal) => self.report_startup(at.shared, place, Err(refusal.error)),
            }
        }
        self.wake_by(at.now_ticks);
    }

    fn report_startup(&self, shared: &Shared, place: usize, answer: Result<(), Error>) {
        self.out(shared).text(">").bytes(&self.stored.startup_lines[place]).text(":");
        self.write_answer(shared, answer);
    }
}

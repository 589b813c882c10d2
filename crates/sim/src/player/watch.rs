//! Turns changes inside the controller into events. Nothing here affects the run.

use detent_core::{Limit, State};

use super::Player;
use crate::{Cause, Event, Observer, Sample};

impl Player {
    pub(super) fn watch_controller(&mut self, observer: &mut dyn Observer) {
        let controller = &self.bench.controller;
        let (state, answered) = (controller.state(), controller.lines_answered());
        if std::mem::replace(&mut self.lines_answered, answered) != answered
            && let Some(refusal) = controller.refusal()
        {
            let line = self.sender.source_line(answered);
            observer.event(self.ticks(), &Event::Refused { line, refusal });
        }
        if std::mem::replace(&mut self.state, state) != state {
            // Homing and resets move the controller's position without a step.
            self.bench.motion_changed = true;
            observer.event(self.ticks(), &Event::State(state));
        }
    }

    pub(super) fn watch_motion(&mut self, observer: &mut dyn Observer) {
        let rests_anew = !self.bench.is_stepping() && self.cause_of_rest() != self.sample.cause;
        if !(std::mem::take(&mut self.bench.motion_changed) || rests_anew) {
            return;
        }
        let bench = &self.bench;
        let (controller, machine) = (&bench.controller, &bench.machine);
        let at_rest = Sample {
            homing: self.state == State::Home,
            power: f32::from(bench.duty) / f32::from(u16::MAX),
            position_mm: controller.position_mm(&bench.shared),
            true_position_mm: machine.position_mm().map(|mm| mm as f32),
            ticks: bench.now_ticks,
            net_steps: machine.net_steps,
            last_pulse_ticks: machine.last_pulse_ticks,
            bytes_sent: bench.wire.bytes_sent,
            edges: bench.edges,
            work: bench.work,
            ..Sample::default()
        };
        self.sample = match controller.current_slice(&bench.shared).filter(|_| bench.is_stepping())
        {
            Some(slice) => Sample {
                slice_and_block: Some((slice.id, slice.block)),
                line: self.sender.source_line(slice.line),
                answer: Some(slice.line),
                rapid: slice.rapid,
                speed_mm_s: slice.speed_mm_s,
                requested_mm_s: slice.requested_mm_s,
                cause: Some(self.cause(slice.limit)),
                ..at_rest
            },
            None => Sample { cause: self.cause_of_rest(), ..at_rest },
        };
        observer.event(self.ticks(), &Event::Sample(&self.sample));
    }

    /// Whether more lines would reach the planner if the wire brought them sooner.
    fn is_starved(&self) -> bool {
        (self.sender.is_in_job() || !self.sender.is_answered())
            && !self.bench.controller.is_draining()
    }

    /// The core cannot tell the end of a job from a wire that has fallen behind. The host can.
    pub fn cause(&self, limit: Limit) -> Cause {
        match limit {
            Limit::Feed => Cause::Feed,
            Limit::AxisRate => Cause::AxisRate,
            Limit::StepRate => Cause::StepRate,
            Limit::Corner => Cause::Corner,
            Limit::LookAhead => Cause::LookAhead,
            Limit::BufferEnd if self.bench.controller.is_draining_for_power() => Cause::Power,
            Limit::BufferEnd if self.is_starved() => Cause::Wire,
            Limit::Acceleration | Limit::BufferEnd => Cause::Acceleration,
            Limit::Hold => Cause::Hold,
        }
    }

    fn cause_of_rest(&self) -> Option<Cause> {
        match self.state {
            State::Hold | State::Door => Some(Cause::Hold),
            State::Run if self.bench.controller.is_draining_for_power() => Some(Cause::Power),
            State::Idle | State::Run if self.sender.is_streaming() && self.is_starved() => {
                Some(Cause::Wire)
            }
            _ => None,
        }
    }
}

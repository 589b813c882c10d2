//! The host: it plays a scenario's script and inputs on the bench, through the sender.
//!
//! A [`Player`] is the whole state of a run and holds no scenario, so a snapshot stays good while
//! a session adds inputs. At each tick the bench goes first, then the sender, the script and last
//! the inputs, one at a time. An input that a person adds at the present tick therefore falls
//! exactly where a replay will put it.

mod perform;
mod watch;

use detent_core::State;

use crate::bench::{Bench, NEVER};
use crate::scenario::Action;
use crate::sender::{JobState, Pacing};
use crate::{Event, Observer, Sample, Scenario, Sender};

/// How long the step timer must have stood for `idle`, and how long a run outlasts an input.
const REST_S: f64 = 0.1;

#[derive(Clone)]
pub(crate) struct Player {
    pub bench: Bench,
    pub sender: Sender,
    /// What the controller printed before the run began.
    pub greeting: std::sync::Arc<str>,
    pub sample: Sample,
    has_begun: bool,
    directives_done: usize,
    inputs_done: usize,
    wait: Wait,
    rest_ticks: u64,
    answered_ticks: u64,
    /// The clock runs until this tick even if nothing happens.
    linger_ticks: u64,
    /// The pause for which `~` has been sent.
    resumed: Option<(u32, State, Option<u8>)>,
    measured_pulses: [u64; detent_core::AXES],
    state: State,
    lines_answered: u32,
}

/// What the script is waiting for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Wait {
    Nothing,
    Until(u64),
    Answers,
    Job,
    Idle,
}

/// How far [`Player::advance`] may go.
pub(crate) struct Bounds<'a> {
    pub until_ticks: u64,
    pub work_limit: u64,
    /// Asked at the end of each tick in which more than a pulse happened.
    pub has_arrived: &'a dyn Fn(&Player) -> bool,
}

/// Why [`Player::advance`] returned. Everything due at the present tick has happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Arrived,
    Time,
    Work,
    /// Nothing more will happen.
    Settled,
}

impl Player {
    pub fn new(scenario: &Scenario) -> Self {
        let mut bench = Bench::new(scenario.hardware(), scenario.settings());
        for directive in scenario.preset.mechanics {
            match Action::parse(directive) {
                Ok(Action::Machine(change)) => bench.machine.change(0, &change),
                _ => unreachable!("a preset's mechanics are well formed"),
            }
        }
        let greeting = String::from_utf8_lossy(&bench.boot()).into();
        Self {
            sender: Sender::new(bench.controller.settings().receive_bytes()),
            greeting,
            sample: Sample::default(),
            has_begun: false,
            directives_done: 0,
            inputs_done: 0,
            wait: Wait::Nothing,
            rest_ticks: crate::scenario::words::to_ticks(REST_S, bench.hardware.timer_hz),
            answered_ticks: 0,
            linger_ticks: 0,
            resumed: None,
            measured_pulses: Default::default(),
            state: bench.controller.state(),
            lines_answered: 0,
            bench,
        }
    }

    pub fn ticks(&self) -> u64 {
        self.bench.now_ticks
    }

    pub fn advance(
        &mut self,
        scenario: &Scenario,
        bounds: &Bounds,
        observer: &mut dyn Observer,
    ) -> Halt {
        self.bench.watched = observer.wants_pulses();
        if !std::mem::replace(&mut self.has_begun, true) {
            self.begin(scenario, observer);
        }
        loop {
            self.finish_tick(scenario, observer);
            let host_ticks = self.next_host_ticks(scenario);
            if (bounds.has_arrived)(self) {
                return Halt::Arrived;
            } else if self.ticks() >= bounds.until_ticks {
                return Halt::Time;
            } else if host_ticks == NEVER && self.bench.next_ticks() == NEVER {
                return Halt::Settled;
            } else if self.bench.work >= bounds.work_limit {
                return Halt::Work;
            }
            self.bench.run(bounds.until_ticks.min(host_ticks), bounds.work_limit, observer);
        }
    }

    fn begin(&mut self, scenario: &Scenario, observer: &mut dyn Observer) {
        for line in scenario.set_up_text().lines() {
            observer.event(0, &Event::Directive(line));
        }
        if self.bench.watched {
            observer.pins(0, self.bench.pins);
        }
        observer.event(0, &Event::State(self.state));
    }

    /// Runs everything that is due at the present tick.
    fn finish_tick(&mut self, scenario: &Scenario, observer: &mut dyn Observer) {
        loop {
            while self.bench.run_due(observer) {
                self.watch_controller(observer);
            }
            if let Some(reply) =
                self.bench.arrived.take().and_then(|byte| self.sender.receive(byte))
            {
                if !reply.text.starts_with('<') {
                    self.answered_ticks = self.ticks();
                }
                observer
                    .event(self.ticks(), &Event::Received { text: &reply.text, line: reply.line });
            }
            if !(self.run_sender(observer)
                || self.run_script(scenario, observer)
                || self.run_input(scenario, observer))
            {
                return self.watch_motion(observer);
            }
        }
    }

    fn run_sender(&mut self, observer: &mut dyn Observer) -> bool {
        // One line at a time, so that a real-time byte never queues behind a whole buffer.
        if !self.bench.wire.queue.is_empty() {
            return false;
        }
        self.sender.receive_bytes = self.bench.controller.settings().receive_bytes();
        if let Some(outgoing) = self.sender.transmit() {
            let text = String::from_utf8_lossy(outgoing.bytes.trim_ascii_end());
            observer.event(self.ticks(), &Event::Sent { text: &text, line: outgoing.line });
            self.bench.write(&outgoing.bytes);
            return true;
        }
        if self.sender.habits.pacing() == Pacing::Careless && self.bench.next_ticks() == NEVER {
            // Lines that overflowed are never answered, and a careless sender does not mind.
            if !self.bench.controller.is_program_paused() && self.state != State::Hold {
                self.sender.forget(JobState::Done);
            }
        }
        self.resume_pause()
    }

    /// A real sender learns of M0 from status reports. Looking instead keeps them off the wire.
    fn resume_pause(&mut self) -> bool {
        let controller = &self.bench.controller;
        if !(controller.is_program_paused()
            && self.sender.habits.resumes_pauses()
            && self.sender.is_in_job())
        {
            return false;
        }
        let pause = Some((controller.lines_answered(), controller.state(), controller.substate()));
        let is_new = std::mem::replace(&mut self.resumed, pause) != pause;
        if is_new {
            self.bench.write(b"~");
        }
        is_new
    }

    fn run_script(&mut self, scenario: &Scenario, observer: &mut dyn Observer) -> bool {
        let is_over = match self.wait {
            Wait::Nothing => true,
            Wait::Until(_) | Wait::Idle => self.deadline_ticks() <= self.ticks(),
            Wait::Answers => self.sender.is_answered(),
            Wait::Job => !self.sender.is_in_job(),
        };
        if !is_over {
            return false;
        }
        self.wait = Wait::Nothing;
        let Some(directive) = scenario.script.get(self.directives_done) else { return false };
        self.directives_done += 1;
        observer.event(self.ticks(), &Event::Directive(&directive.text));
        self.wait = self.perform(&directive.action, scenario, observer);
        true
    }

    fn run_input(&mut self, scenario: &Scenario, observer: &mut dyn Observer) -> bool {
        let due = scenario.inputs.get(self.inputs_done).filter(|input| input.ticks <= self.ticks());
        let Some(input) = due else { return false };
        self.inputs_done += 1;
        self.linger_ticks = self.ticks() + self.rest_ticks;
        observer.event(self.ticks(), &Event::Input(&input.directive.text));
        match &input.directive.action {
            Action::Send(text) => self.sender.queue(text),
            action => _ = self.perform(action, scenario, observer),
        }
        true
    }

    /// When the script's wait ends by the clock alone.
    fn deadline_ticks(&self) -> u64 {
        match self.wait {
            Wait::Until(ticks) => ticks,
            // The last answer counts too, since its move starts a moment after it.
            Wait::Idle
                if self.sender.is_answered()
                    && !self.sender.is_in_job()
                    && !self.bench.is_stepping() =>
            {
                self.bench.stopped_ticks.max(self.answered_ticks) + self.rest_ticks
            }
            _ => NEVER,
        }
    }

    fn next_host_ticks(&self, scenario: &Scenario) -> u64 {
        let input_ticks = scenario.inputs.get(self.inputs_done).map_or(NEVER, |input| input.ticks);
        let linger_ticks = if self.linger_ticks > self.ticks() { self.linger_ticks } else { NEVER };
        self.deadline_ticks().min(input_ticks).min(linger_ticks)
    }

    /// About how much memory goes to what the host has written and not had answered.
    pub fn backlog_bytes(&self) -> usize {
        self.bench.wire.queue.len() + self.sender.backlog_bytes()
    }

    pub fn is_settled(&self, scenario: &Scenario) -> bool {
        self.has_begun
            && self.bench.next_ticks() == NEVER
            && self.next_host_ticks(scenario) == NEVER
    }

    /// A plain script ends with its last directive. With inputs, the machine must settle too.
    pub fn has_ended(&self, scenario: &Scenario) -> bool {
        let is_played = self.wait == Wait::Nothing;
        if scenario.recorded {
            self.is_settled(scenario)
        } else {
            is_played && (scenario.inputs.is_empty() || self.is_settled(scenario))
        }
    }

    /// The directive that the script is waiting on.
    pub fn waiting_on<'a>(&self, scenario: &'a Scenario) -> Option<&'a crate::scenario::Directive> {
        scenario.script[..self.directives_done].last().filter(|_| self.wait != Wait::Nothing)
    }
}

//! The main loop.
//!
//! Each poll looks at what cannot wait (resets, switches, real-time bytes), moves
//! the present line on by one action, tops up the slices, and says when it next
//! needs to run. Each job has a file: `alarms`, `realtime`, `holds`, `lines`,
//! `system`, `execute`, `status` and `views`.

mod alarms;
mod execute;
mod holds;
mod lines;
mod realtime;
mod status;
mod system;
mod views;

use crate::AXES;
use crate::action::{Actions, Coolant};
use crate::board::{Hardware, Inputs, Outputs, Wiring};
use crate::error::{Alarm, Error, Refusal};
use crate::fixed::Point;
use crate::gcode::Interpreter;
use crate::jogging::JogCancel;
use crate::line::LineReader;
use crate::motion::{Moment, Motion};
use crate::probing::{self, Contact};
use crate::report::Out;
use crate::settings::Settings;
use crate::shared::Shared;
use crate::spindle::{Rotation, Spindle};
use crate::state::State;
use crate::storage::{STORED_BYTES, Stored};
use alarms::Phase;
use holds::Suspension;
use status::Reporter;
pub use system::COMMANDS;

/// `$1` keeps the motors powered at this value.
const ALWAYS_POWERED_MS: u32 = 255;

/// Everything that a reset forgets.
#[derive(Clone, Debug)]
struct Session {
    reader: LineReader,
    interpreter: Interpreter,
    /// The work offset of the moves that are running, which the interpreter may be ahead of.
    work_offset: Point,
    spindle: Spindle,
    coolant: Coolant,
    contact: Contact,
    suspension: Suspension,
    jog_cancel: JogCancel,
    /// An alarm that waits for the machine to brake, so that the position is kept.
    coming_alarm: Option<Alarm>,
    /// How many dropped bytes have been dealt with.
    dropped_bytes: u32,
    /// The startup lines that are still to run, and the one that is running.
    startup: core::ops::Range<usize>,
    running_startup: Option<usize>,
    reporter: Reporter,
    clamp_announced: bool,
}

impl Session {
    fn new(position: Point, stored: &Stored) -> Self {
        let interpreter = Interpreter::new(position, stored.offsets);
        Self {
            reader: LineReader::default(),
            work_offset: interpreter.work_offset(),
            interpreter,
            spindle: Spindle::OFF,
            coolant: Coolant::default(),
            contact: Contact::default(),
            suspension: Suspension::default(),
            jog_cancel: JogCancel::default(),
            coming_alarm: None,
            dropped_bytes: 0,
            startup: 0..0,
            running_startup: None,
            reporter: Reporter::default(),
            clamp_announced: false,
        }
    }
}

/// The main loop's state: all of a controller except its two interrupts.
#[derive(Clone, Debug)]
pub struct Controller {
    hardware: Hardware,
    defaults: Settings,
    stored: Stored,
    motion: Motion,
    session: Session,
    /// What the present line has yet to do, and the answer it then gets.
    actions: Actions,
    answer: Option<Result<(), Error>>,
    lines_answered: u32,
    refusal: Option<Refusal>,
    state: State,
    phase: Phase,
    alarm: Option<Alarm>,
    /// As of the latest poll.
    inputs: Inputs,
    at_rest: bool,
    /// The output ring was too full for a long reply, and has not yet run empty.
    congested: bool,
    /// While the motors are powered: `None` if they have work, or else when they had none left.
    powered: Option<Option<u64>>,
    announcement: Option<&'static str>,
    /// The stored image could not be read, and none has been written since.
    lost_settings: bool,
    /// What this poll will return.
    wake_ticks: Option<u64>,
    store: bool,
}

impl Controller {
    /// A controller at power-up. `stored` is the last [`stored_image`](Self::stored_image), if any.
    /// If that cannot be read, the defaults apply, and it starts in Alarm with `error:7`.
    pub fn new(hardware: Hardware, defaults: Settings, stored: Option<&[u8]>) -> Self {
        let fits = |stored: &Stored| stored.settings.axis_count() <= usize::from(hardware.motors);
        let read = stored.map(|image| Stored::decode(image, &defaults).filter(fits));
        let lost_settings = matches!(read, Some(None));
        let stored = read.flatten().unwrap_or_else(|| Stored::new(defaults.clone()));
        Self {
            hardware,
            defaults,
            motion: Motion::new(hardware),
            session: Session::new([0; AXES], &stored),
            stored,
            actions: Actions::default(),
            answer: None,
            lines_answered: 0,
            refusal: None,
            state: State::Idle,
            phase: Phase::PowerUp,
            alarm: None,
            inputs: Inputs::empty(),
            at_rest: true,
            congested: false,
            powered: None,
            announcement: None,
            lost_settings,
            wake_ticks: None,
            store: false,
        }
    }

    /// Does a bounded piece of work, and returns what the pins should be.
    pub fn poll(&mut self, shared: &Shared, now_ticks: u64, inputs: Inputs) -> Outputs {
        let at = Moment { shared, now_ticks };
        (self.wake_ticks, self.store) = (None, false);
        self.watch_inputs(at, inputs);
        self.advance_reset(at);
        while let Some(byte) = shared.realtime.pop() {
            self.obey_byte(at, byte);
        }
        if self.has_lost_byte(shared) && !self.is_quiet(shared) {
            self.stop_for_lost_byte(at);
        }

        let mut start_stepper = false;
        if self.phase == Phase::Working {
            self.advance_state(at);
            self.advance_line(at);
            let stopping = self.is_stopping(shared);
            let demand =
                self.motion.feed(at, &self.stored.settings, &self.session.spindle, stopping);
            if demand.ran_dry {
                self.raise(at, Alarm::Overload);
            }
            start_stepper = demand.start_stepper;
            demand.wake_ticks.into_iter().for_each(|ticks| self.wake_by(ticks));
        }
        self.lost_settings &= !self.store;
        self.at_rest = self.motion.is_at_rest(shared);
        self.report_status(shared);
        self.outputs(at, start_stepper)
    }

    /// Writes what must survive a power cut, and returns its length.
    pub fn stored_image(&self, buffer: &mut [u8; STORED_BYTES]) -> usize {
        self.stored.encode(buffer)
    }

    /// Says that the write asked for by [`Outputs::store`] failed. Its line gets `error:7`.
    pub fn storage_failed(&mut self) {
        self.answer = self.answer.map(|_| Err(Error::Storage));
    }

    /// Has the board's own warning printed as a message after each banner.
    pub fn announce(&mut self, text: &'static str) {
        self.announcement = Some(text);
    }

    /// Before the first poll: starts in Alarm. After a crash, a sender may still be in mid-job.
    pub fn start_locked(&mut self) {
        self.enter(State::Alarm);
    }

    fn out<'a>(&'a self, shared: &'a Shared) -> Out<'a> {
        Out { shared, settings: &self.stored.settings }
    }

    fn wake_by(&mut self, ticks: u64) {
        self.wake_ticks = Some(self.wake_ticks.map_or(ticks, |earlier| earlier.min(ticks)));
    }

    fn enter(&mut self, state: State) {
        debug_assert!(self.state.may_become(state), "{:?} may not become {state:?}", self.state);
        self.state = state;
    }

    /// Makes changed settings take effect. Only at rest.
    fn apply_settings(&mut self, shared: &Shared) {
        shared.receive_limit.set(self.stored.settings.receive_bytes() as u32);
        self.motion.configure(shared, &self.stored.settings);
        self.session.clamp_announced = false;
        self.session.reporter.forget();
    }

    /// Whether the machine is to come to rest without finishing its moves.
    fn is_stopping(&self, shared: &Shared) -> bool {
        matches!(self.state, State::Hold | State::Door)
            || self.session.jog_cancel.stopping
            || self.session.coming_alarm.is_some()
            || probing::is_latched(shared)
    }

    /// The spindle's speed while the step timer is stopped.
    fn rpm_at_rest(&self) -> f32 {
        // Writing to flash stalls a chip, and a lit laser with it.
        let may_fire = self.state == State::Idle && !self.store;
        self.session.spindle.rpm_at_rest(may_fire, &self.stored.settings)
    }

    /// Not so after a halt, even if the timer has yet to stop, nor once the door has opened on a laser.
    fn slices_set_duty(&self) -> bool {
        self.phase == Phase::Working && !self.session.spindle.suspended
    }

    fn power_motors(&mut self, at: Moment) -> bool {
        let delay_ms = self.stored.settings.idle_delay_ms();
        let about_to_move =
            self.motion.has_work() && self.phase == Phase::Working && !self.is_stopping(at.shared);
        if self.state == State::Sleep {
            self.powered = None;
        } else if at.shared.is_stepping()
            || about_to_move
            || self.state == State::Home
            || delay_ms == ALWAYS_POWERED_MS
        {
            self.powered = Some(None);
        } else if let Some(idle_since) = &mut self.powered {
            // A millisecond at least, so that the last pulse is not cut short.
            let off_ticks =
                self.motion.after_ms(*idle_since.get_or_insert(at.now_ticks), delay_ms.max(1));
            if at.now_ticks < off_ticks {
                self.wake_by(off_ticks);
            } else {
                self.powered = None;
            }
        }
        self.powered.is_some()
    }

    fn outputs(&mut self, at: Moment, start_stepper: bool) -> Outputs {
        let motors_on = self.power_motors(at);
        let (shared, settings) = (at.shared, &self.stored.settings);
        shared.coil_mode.set(if motors_on { settings.coil_mode() } else { 0 });

        let duty = Spindle::duty(self.rpm_at_rest(), settings);
        shared.rest_duty.set(if settings.laser_mode() { 0 } else { duty.into() });
        shared.dark.set(self.session.spindle.suspended.into());
        let rotation = self.session.spindle.rotation();
        let coolant = self.running_coolant();
        Outputs {
            start_stepper,
            enable_high: motors_on == settings.enable_inverted(),
            motors_on,
            spindle_on: rotation != Rotation::Off,
            spindle_reverse: rotation == Rotation::Reverse && !settings.laser_mode(),
            flood: coolant.flood,
            mist: coolant.mist,
            duty: (!shared.is_stepping() || !self.slices_set_duty()).then_some(duty),
            wiring: Wiring {
                step_invert: settings.step_invert() & 0xf,
                direction_invert: settings.direction_invert() & 0xf,
                pulse_ticks: self.motion.timing.pulse_ticks,
                coils: settings.coil_mode() != 0,
            },
            store: self.store,
            wake_ticks: self.wake_ticks,
        }
    }
}

//! The boundary between the main loop and whatever it runs on.

/// What a board can do, as opposed to what its user has asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hardware {
    /// The rate of the step timer, and of the clock given to `poll`.
    pub timer_hz: u32,
    /// The fastest step rate that the board keeps up with.
    pub max_step_hz: u32,
    /// How many motors have pins: 3 or 4.
    pub motors: u8,
}

impl Hardware {
    pub(crate) fn ticks(&self, microseconds: u32) -> u64 {
        (u64::from(microseconds) * u64::from(self.timer_hz)).div_ceil(1_000_000)
    }
}

bitflags::bitflags! {
    /// The input contacts that are closed, which is to say the pins that are low.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Inputs: u16 {
        /// The X limit switch.
        const LIMIT_X = 1;
        /// The Y limit switch.
        const LIMIT_Y = 1 << 1;
        /// The Z limit switch.
        const LIMIT_Z = 1 << 2;
        /// The A limit switch.
        const LIMIT_A = 1 << 3;
        /// The touch probe.
        const PROBE = 1 << 4;
        /// The reset button.
        const RESET = 1 << 5;
        /// The feed hold button.
        const HOLD = 1 << 6;
        /// The cycle start button.
        const START = 1 << 7;
        /// The safety door, which closes its contact when it stands open.
        const DOOR = 1 << 8;
    }
}

/// How the board turns a [`Pulse`](crate::Pulse) into pin levels. It changes only at rest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Wiring {
    /// Step pins that rest high and pulse low (`$2`).
    pub step_invert: u8,
    /// Direction pins that are low for negative motion (`$3`).
    pub direction_invert: u8,
    /// How long a pulse lasts (`$0`).
    pub pulse_ticks: u32,
    /// Whether to copy [`Shared::coils`](crate::Shared::coils) to the coil pins after each step and poll.
    pub coils: bool,
}

/// What the board must do after a poll.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Outputs {
    /// The step timer is stopped and has work: run its interrupt now. That call emits no step.
    pub start_stepper: bool,
    /// The level of the drivers' enable pin, with `$4` applied.
    pub enable_high: bool,
    /// Whether that level powers the motors.
    pub motors_on: bool,
    /// The spindle or laser enable.
    pub spindle_on: bool,
    /// The spindle turns counter-clockwise (M4).
    pub spindle_reverse: bool,
    /// Flood coolant (M8).
    pub flood: bool,
    /// Mist coolant (M7).
    pub mist: bool,
    /// The spindle PWM, 65,535 being full. `None` while the step interrupt sets it.
    pub duty: Option<u16>,
    /// Pin polarities and the pulse width.
    pub wiring: Wiring,
    /// Motion has stopped: write [`Controller::stored_image`](crate::Controller::stored_image)
    /// before the next poll, which sends the `ok`.
    pub store: bool,
    /// Poll again by this time. Also poll after a byte arrives, the output runs
    /// empty, an input changes, or [`Next::duty`](crate::Next::duty) is `Some`.
    /// Further polls change nothing.
    pub wake_ticks: Option<u64>,
}

//! A Grbl 1.1 controller with no heap, no clock and no waiting.
//!
//! ```text
//!  bytes -> line -> gcode -> arc, drill -> planner -> profile -> slicer -> stepper -> pins
//!   UART   |<------------------------ main loop ------------------------>|  step timer
//! ```
//!
//! A board enters it in three ways: [`Shared::receive`] from the UART interrupt,
//! [`Stepper`] from the step timer interrupt, and [`Controller::poll`] from the main
//! loop. Wherever a controller would have to wait, there is an explicit state, so
//! all three are plain data that can be cloned at any moment.

#![no_std]
#![forbid(unsafe_code)]

#[cfg(test)]
extern crate std;

mod action;
mod arc;
mod board;
pub mod coils;
mod controller;
mod drill;
mod error;
mod fixed;
mod gcode;
mod homing;
mod jogging;
mod kinematics;
mod line;
mod motion;
mod planner;
mod probing;
mod profile;
pub mod ramp;
mod ramp_drive;
mod realtime;
mod report;
mod settings;
mod shared;
mod slicer;
mod spindle;
mod state;
mod stepper;
mod storage;

pub use board::{Hardware, Inputs, Outputs, Wiring};
pub use controller::Controller;
pub use error::{Alarm, Detail, Error, Refusal};
pub use planner::{BlockView, Limit};
pub use realtime::Overrides;
pub use settings::Settings;
pub use shared::Shared;
pub use slicer::SliceView;
pub use state::State;
pub use stepper::{Next, Pulse, Stepper};
pub use storage::STORED_BYTES;

/// X, Y, Z and the rotary axis A. Bit 0 of any mask is X.
pub const AXES: usize = 4;

pub(crate) const AXIS_LETTERS: [u8; AXES] = *b"XYZA";

/// The tables that drive the firmware, with plain words for pages and docs.
pub mod tables {
    pub use crate::controller::COMMANDS;
    pub use crate::error::{ALARMS, ERRORS, Message};
    pub use crate::gcode::{CODES, Code};
    pub use crate::realtime::{REALTIME, Realtime};
    pub use crate::settings::{Kind, SETTINGS, Setting};
    pub use crate::state::{TRANSITIONS, Transition};
}

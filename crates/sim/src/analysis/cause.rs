//! What can hold a machine below its programmed speed, and what helps.

use detent_core::Settings;
use detent_core::tables::SETTINGS;
use serde::Serialize;

use crate::pins::AXIS_NAMES;

/// What limits the speed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Cause {
    /// Nothing but the programmed feed.
    Feed,
    /// An axis's top speed.
    AxisRate,
    /// The controller's ceiling on step rate.
    StepRate,
    /// The speed allowed at a corner.
    Corner,
    /// Speeding up, or braking for a stop.
    Acceleration,
    /// A full planner that holds too little distance to stop in.
    LookAhead,
    /// A planner that empties faster than lines arrive.
    Wire,
    /// Stopping for a change of S, outside laser mode.
    Power,
    /// A feed hold, a pause or the safety door.
    Hold,
}

impl Cause {
    /// Every cause, in the order of declaration.
    pub const ALL: &[Self] = &[
        Self::Feed,
        Self::AxisRate,
        Self::StepRate,
        Self::Corner,
        Self::Acceleration,
        Self::LookAhead,
        Self::Wire,
        Self::Power,
        Self::Hold,
    ];

    /// What is happening, in one sentence.
    pub fn explain(self) -> &'static str {
        match self {
            Self::Feed => "The tool is moving as fast as the program asks.",
            Self::AxisRate => {
                "An axis is at its top speed, for a rapid or for a feed that asks for more."
            }
            Self::StepRate => "The controller cannot send step pulses any faster.",
            Self::Corner => "The tool slows for a corner, and gathers speed after it.",
            Self::Acceleration => "The tool is changing speed as hard as the settings allow.",
            Self::LookAhead => {
                "The planner is full, and the tool must be able to stop within the moves that it holds."
            }
            Self::Wire => {
                "Lines arrive more slowly than the machine uses them, so the planner runs low."
            }
            Self::Power => "Outside laser mode, the machine stops for every change of S.",
            Self::Hold => "A hold, a pause or the safety door is stopping the machine.",
        }
    }

    /// The setting that would win time back, if there is one, and how. `axis` is the one that
    /// lost the most.
    pub(super) fn remedy(self, axis: usize, settings: &Settings) -> (Option<u16>, String) {
        let get = |number: u16| settings.get(number).unwrap_or(0.0);
        let is_highest =
            |number: u16| SETTINGS.iter().any(|row| row.number == number && get(number) >= row.max);
        let name = AXIS_NAMES[axis].to_ascii_uppercase();
        let [rate, acceleration, jerk] = [110, 120, 420].map(|first| first + axis as u16);
        let harder =
            format!("Raise {name}'s acceleration, ${acceleration}, if its motor has the torque");
        // A jerk limit binds if a ramp to top speed would end before full acceleration is reached.
        let is_jerk_bound =
            get(jerk) > 0.0 && get(acceleration).powi(2) / get(jerk) > get(rate) / 60.0;
        // A pulse and the rest after it take at most twice its length.
        let is_pulse_bound = 2e-6 * get(0) * get(408) > 1.0;
        let faster = format!("Raise {name}'s maximum rate, ${rate}, if its motor can keep up");
        let sharper = format!("Raise {name}'s jerk limit, ${jerk}");
        let harder_or_longer = format!("{harder}, or export the job with longer segments");
        let (setting, advice) = match self {
            Self::Feed => (None, "Raise the feed in the program"),
            Self::AxisRate => (Some(rate), &*faster),
            Self::StepRate if is_pulse_bound => (
                Some(0),
                "Shorten the step pulse, $0, if the drivers allow, or use fewer microsteps",
            ),
            Self::StepRate if is_highest(408) => (None, "Use fewer microsteps"),
            Self::StepRate => {
                (Some(408), "Raise the step-rate ceiling, $408, or use fewer microsteps")
            }
            Self::Corner => (
                Some(11),
                "Raise the junction deviation, $11, to take corners faster. More acceleration helps too",
            ),
            Self::Acceleration if is_jerk_bound => (Some(jerk), &*sharper),
            Self::Acceleration => (Some(acceleration), &*harder),
            Self::LookAhead if is_highest(401) => (Some(acceleration), &*harder_or_longer),
            Self::LookAhead => (
                Some(401),
                "Give the planner more blocks, $401, or export the job with longer segments",
            ),
            Self::Wire => (
                None,
                "Use a faster wire and a sender that counts characters, or export fewer, shorter lines",
            ),
            Self::Power => (Some(32), "If this is a laser, switch on laser mode, $32"),
            Self::Hold => (None, "This is time spent held or paused; no setting changes it"),
        };
        (setting, format!("{advice}."))
    }
}

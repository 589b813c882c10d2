//! What can hold a machine below its programmed speed, and what helps.

use serde::Serialize;

/// What limits the speed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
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
    /// A feed hold, a pause or the safety door.
    Hold,
}

impl Cause {
    /// Every cause, in the order of declaration.
    pub const ALL: [Self; 8] = [
        Self::Feed,
        Self::AxisRate,
        Self::StepRate,
        Self::Corner,
        Self::Acceleration,
        Self::LookAhead,
        Self::Wire,
        Self::Hold,
    ];

    /// What is happening, in one sentence.
    pub fn explain(self) -> &'static str {
        match self {
            Self::Feed => "The tool is moving as fast as the program asks.",
            Self::AxisRate => {
                "An axis is at its top speed, below the feed that the program asks for."
            }
            Self::StepRate => "The controller cannot send step pulses any faster.",
            Self::Corner => "The tool must slow down to take a corner.",
            Self::Acceleration => "The tool is changing speed as hard as the settings allow.",
            Self::LookAhead => {
                "The planner is full, and the tool must be able to stop within the moves that it holds."
            }
            Self::Wire => {
                "Lines arrive more slowly than the machine uses them, so the planner runs low."
            }
            Self::Hold => "A hold, a pause or the safety door is stopping the machine.",
        }
    }

    /// The setting that would win time back, if there is one, and how. `axis` is the one that
    /// lost the most.
    pub(super) fn remedy(self, axis: usize) -> (Option<u16>, String) {
        let (name, index) = (["X", "Y", "Z", "A"][axis], axis as u16);
        let (setting, advice) = match self {
            Self::Feed => (None, "Raise the feed in the program.".to_owned()),
            Self::AxisRate => (
                Some(110 + index),
                format!("Raise {name}'s maximum rate, ${}, if its motor can keep up.", 110 + index),
            ),
            Self::StepRate => (
                Some(408),
                "Raise the step-rate ceiling, $408, shorten the pulse, $0, or use fewer microsteps."
                    .to_owned(),
            ),
            Self::Corner => (
                Some(11),
                "Raise the junction deviation, $11, to take corners faster. More acceleration helps too."
                    .to_owned(),
            ),
            Self::Acceleration => (
                Some(120 + index),
                format!("Raise {name}'s acceleration, ${}, if its motor has the torque.", 120 + index),
            ),
            Self::LookAhead => (
                Some(401),
                "Give the planner more blocks, $401, or export the job with longer segments.".to_owned(),
            ),
            Self::Wire => (
                None,
                "Use a faster wire and a sender that counts characters, or export fewer, shorter lines."
                    .to_owned(),
            ),
            Self::Hold => (None, "This is time spent held or paused; no setting changes it.".to_owned()),
        };
        (setting, advice)
    }
}

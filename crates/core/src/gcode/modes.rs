//! The choices that last from one line to the next.

use crate::action::Coolant;
use crate::spindle::Power;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cycle {
    Plain,
    Dwell,
    Peck,
    ChipBreak,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Motion {
    #[default]
    Rapid,
    Line,
    Arc {
        clockwise: bool,
    },
    Probe {
        away: bool,
        must_trip: bool,
    },
    Drill(Cycle),
    None,
}

impl Motion {
    /// Whether a laser is meant to burn in this mode.
    pub fn cuts(self) -> bool {
        matches!(self, Self::Line | Self::Arc { .. })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Rapid => "G0",
            Self::Line => "G1",
            Self::Arc { clockwise: true } => "G2",
            Self::Arc { clockwise: false } => "G3",
            Self::Probe { away: false, must_trip: true } => "G38.2",
            Self::Probe { away: false, must_trip: false } => "G38.3",
            Self::Probe { away: true, must_trip: true } => "G38.4",
            Self::Probe { away: true, must_trip: false } => "G38.5",
            Self::Drill(Cycle::ChipBreak) => "G73",
            Self::None => "G80",
            Self::Drill(Cycle::Plain) => "G81",
            Self::Drill(Cycle::Dwell) => "G82",
            Self::Drill(Cycle::Peck) => "G83",
        }
    }
}

/// In the order of G17, G18 and G19.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Plane {
    #[default]
    Xy,
    Zx,
    Yz,
}

impl Plane {
    /// The plane's two axes, and the one at right angles to it.
    pub fn axes(self) -> ([usize; 2], usize) {
        match self {
            Self::Xy => ([0, 1], 2),
            Self::Zx => ([2, 0], 1),
            Self::Yz => ([1, 2], 0),
        }
    }
}

/// The default is the state after a reset.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Modes {
    pub motion: Motion,
    pub plane: Plane,
    pub inches: bool,
    pub incremental: bool,
    pub absolute_centres: bool,
    pub inverse_time: bool,
    pub retract_to_r: bool,
    /// 0 for G54.
    pub coordinate_system: usize,
    /// In mm/min, or under G93 moves a minute. 0 is no feed.
    pub feed: f32,
    pub power: Power,
    pub coolant: Coolant,
    pub tool: u8,
}

//! Detent's board and machine in virtual time.
//!
//! A [`Scenario`] says what is done to a machine. A [`Run`] plays one through the real firmware
//! core, pulse by pulse, for an [`Observer`] to watch. A [`Session`] is a run that a person steers
//! and rewinds. Nothing here touches a file, a socket, a thread or the wall clock, so a run is a
//! pure function of its scenario, natively and in a browser alike.

mod analysis;
mod bench;
pub mod check;
mod digest;
pub mod export;
pub mod link;
mod machine;
pub mod models;
mod observer;
pub mod physics;
mod pins;
mod player;
mod preset;
pub mod program;
mod random;
mod run;
mod scenario;
mod sender;
mod session;
mod transcript;
mod view;

pub use analysis::{Analysis, Cause, Loss, Report};
pub use digest::Digest;
pub use observer::{Event, Interrupt, Observer, Sample};
pub use pins::Pins;
pub use preset::{PRESETS, Preset};
pub use run::{Outcome, Run, Verdict, play};
pub use scenario::{About, Expected, Scenario, ScenarioError};
pub use sender::{JobState, JobView, LineError, Outgoing, Reply, Sender};
pub use session::{
    ConsoleLine, Curve, Edge, Goal, Mark, MarkKind, PathPoint, Progress, Session, Timeline, Trace,
    Unit, WireByte,
};
pub use transcript::Transcript;
pub use view::{Block, DdaView, EntryLimit, Frame, MachineView, OverridesView, Slice, WireView};

/// The version that a shared scenario names as its recorder.
pub const CORE_VERSION: &str = env!("CARGO_PKG_VERSION");

/// The longest run, in seconds of machine time: 24 hours.
pub const MAX_RUN_S: u64 = 86_400;

//! Plays a run to its end, with a progress bar.

use anyhow::Result;
use detent_sim::{Observer, Run, Transcript};

use crate::terminal::{self, Progress};

/// Machine time between two looks at the clock and the transcript.
const STRIDE_S: u64 = 2;

/// Plays the run, and prints its transcript as it goes if one is given.
pub fn play(
    run: &mut Run,
    observer: &mut dyn Observer,
    mut transcript: Option<Transcript>,
) -> Result<()> {
    let mut progress = Progress::new();
    loop {
        let until_ticks = run.ticks() + STRIDE_S * u64::from(run.timer_hz());
        let ended = run.advance(until_ticks, &mut (&mut *observer, &mut transcript));
        if let Some(transcript) = &mut transcript {
            progress.print(&transcript.take())?;
        }
        if ended? {
            return Ok(());
        }
        let done = run.job().map_or(0.0, |job| job.answered as f64 / job.lines.max(1) as f64);
        progress.show(done, format!("{} of machine time", terminal::duration(run.seconds())));
    }
}

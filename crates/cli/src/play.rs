//! Plays a run to its end, with a progress bar.

use anyhow::{Result, bail};
use detent_sim::{MAX_RUN_S, Observer, Run, Transcript};

use crate::input::{Input, Kind};
use crate::terminal::{self, Progress};

/// Machine time between two looks at the clock and the transcript.
const STRIDE_S: u64 = 2;

/// Plays the run, and prints its transcript as it goes if one is given.
pub fn play(
    input: &Input,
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
        match (ended, &input.kind) {
            (Ok(true), _) => return Ok(()),
            (Ok(false), Kind::Job(..)) if run.seconds() + planned_s(run) > MAX_RUN_S as f64 => {
                bail!(
                    "{}: the job is longer than the {} hours that a run may last: check its feed rates",
                    input.name,
                    MAX_RUN_S / 3600
                )
            }
            (Ok(false), _) => {}
            // The error's line is one of the scenario that was made up to stream the file.
            (Err(error), Kind::Job(..)) => bail!("{}: {}", input.name, error.message),
            (Err(error), _) => bail!("{}: {error}", input.name),
        }
        let done = run.job().map_or(0.0, |job| job.answered as f64 / job.lines.max(1) as f64);
        progress.show(done, format!("{} of machine time", terminal::duration(run.seconds())));
    }
}

/// The least time that the moves in the planner will take.
fn planned_s(run: &Run) -> f64 {
    run.controller().blocks().map(|block| f64::from(block.remaining_mm / block.nominal_mm_s)).sum()
}

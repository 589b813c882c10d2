//! A run's report in words.

use detent_core::tables::{ALARMS, ERRORS, Message};
use detent_core::{Alarm, Error, Settings};
use detent_sim::{JobState, LineError, Report, Run, check};

use crate::input::Input;
use crate::terminal::{count, duration};

const AXES: [(char, &str); 4] = [('X', "mm"), ('Y', "mm"), ('Z', "mm"), ('A', "deg")];

/// Smaller losses are left out of the summary.
const NOTABLE_LOSS: f64 = 0.005;

/// One line on how a job ended.
pub fn heading(input: &Input, run: &Run, report: &Report) -> String {
    let ending = match run.job() {
        _ if !report.alarms.is_empty() => "stopped by an alarm; the figures cover what ran".into(),
        Some(job) if job.state != JobState::Done => {
            let line = job.first_error.and_then(|error| error.line).unwrap_or(job.answered_line);
            format!("stopped at line {line}; the figures cover what ran")
        }
        Some(job) if report.error_count > 0 => {
            format!("{} sent, {} refused", count(job.lines as usize, "line"), report.error_count)
        }
        job => format!("ran {}", count(job.map_or(0, |job| job.lines as usize), "line")),
    };
    format!("{} on {}: {ending}", input.name, input.scenario.machine())
}

/// Time, distance, bounds, and where the time went.
pub fn figures(run: &Run, report: &Report) -> String {
    let mut rows = vec![
        format!(
            "time       {} ({} at the programmed feeds)",
            duration(report.seconds),
            duration(report.ideal_s)
        ),
        format!(
            "distance   {:.1} mm, {:.1} mm of it in rapids",
            report.distance_mm, report.rapid_mm
        ),
        format!("top speed  {:.0} mm/min", report.peak_mm_s * 60.0),
    ];
    let axis_count = run.controller().settings().axis_count();
    for (axis, (letter, unit)) in AXES.iter().enumerate().take(axis_count) {
        let [min, max, end] = [report.min_mm, report.max_mm, report.position_mm].map(|at| at[axis]);
        let lost = match report.lost_steps[axis] {
            0 => String::new(),
            steps => format!(", lost {steps} steps"),
        };
        rows.push(format!("{letter:11}{min:.3} to {max:.3} {unit}, ends at {end:.3}{lost}"));
    }
    let notable = report.losses.iter().filter(|loss| loss.seconds > NOTABLE_LOSS * report.seconds);
    for (index, loss) in notable.enumerate() {
        let label = if index == 0 { "time lost" } else { "" };
        rows.push(format!("{label:11}{}: {}", duration(loss.seconds), loss.cause.explain()));
        rows.push(format!("{:13}{}", "", loss.advice));
    }
    rows.iter().map(|row| format!("  {row}\n")).collect()
}

/// What only running the job shows: alarms, lines that come at the wrong time, and overtravel.
pub fn troubles(report: &Report, checked: &check::Report, settings: &Settings) -> Vec<String> {
    let explained = |label: String, Message { summary, advice, .. }: &Message| {
        format!("{label}: {summary}. {advice}")
    };
    let alarms = ALARMS.iter().filter(|alarm| report.alarms.contains(&alarm.code));
    let alarms = alarms.filter(|alarm| alarm.code != Alarm::ProbeMissed.code());
    let mut troubles: Vec<_> =
        alarms.map(|alarm| explained(format!("ALARM:{}", alarm.code), alarm)).collect();

    let is_foreseen = |line| checked.diagnostics.iter().any(|found| Some(found.line) == line);
    let is_lockout = |code| code == Error::Locked.code() && !report.alarms.is_empty();
    let surprise = report.errors.iter().find(|e| !is_foreseen(e.line) && !is_lockout(e.code));
    if let Some(&LineError { code, line: Some(line) }) = surprise {
        let known = ERRORS.iter().filter(|known| known.code == code);
        troubles.extend(known.map(|known| explained(format!("line {line}: error:{code}"), known)));
    }

    let has_limits = [20, 21].into_iter().any(|number| settings.get(number) == Some(1.0));
    troubles.extend(
        (0..3).filter(|_| has_limits).filter_map(|axis| overtravel(report, settings, axis)),
    );
    troubles
}

/// A warning, if the job ended at a probing move. That is no fault of the file's.
pub fn probe_warning(report: &Report) -> Option<&'static str> {
    report.alarms.contains(&Alarm::ProbeMissed.code()).then_some(
        "warning: the job probes, and here there is nothing to touch (ALARM:5), so it ran no \
         further. To run all of it, stream it from a scenario that has a `plate`.",
    )
}

fn overtravel(report: &Report, settings: &Settings, axis: usize) -> Option<String> {
    let number = 130 + axis as u16;
    let travel_mm = f64::from(settings.get(number)?);
    let span_mm = report.max_mm[axis] - report.min_mm[axis];
    (span_mm > travel_mm + 0.001).then(|| {
        format!(
            "the job spans {span_mm:.3} mm of {}, but the machine travels {travel_mm:.3} mm \
             (${number}): it meets a limit wherever its zero is set",
            AXES[axis].0
        )
    })
}

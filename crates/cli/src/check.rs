//! `detent check`: diagnostics, laid out as a compiler would.

use std::process::ExitCode;

use anyhow::{Result, bail};
use detent_core::Settings;
use detent_sim::check::{self, Checker, Diagnostic, Severity};
use detent_sim::program::Program;
use detent_sim::{Analysis, Report, Run};

use crate::input::{Input, Kind, Machine, OnError};
use crate::play::play;
use crate::terminal::{self, Progress, count};
use crate::{REFUSED, summary};

/// Lines to check between two looks at the clock.
const STRIDE_LINES: usize = 5000;

/// Refused lines past this many are only counted.
const MOST_LISTED: usize = 100_000;

/// How much of a long line is shown on each side of where the fault begins.
const CONTEXT_CHARS: usize = 70;

/// After this many, diagnostics with the same advice take one line each.
const SHOWN_IN_FULL: usize = 3;

#[derive(clap::Args)]
pub struct Options {
    /// A G-code file; - reads standard input
    file: String,
    #[command(flatten)]
    machine: Machine,
    /// Print the results as one JSON object, and nothing else
    #[arg(long)]
    json: bool,
}

#[derive(serde::Serialize)]
struct Json<'a> {
    machine: &'a str,
    #[serde(flatten)]
    checked: &'a check::Report,
    troubles: &'a [String],
    run: Option<&'a Report>,
}

pub fn run(options: &Options) -> Result<ExitCode> {
    let input = Input::load(&options.file, &options.machine, OnError::GoOn)?;
    let Kind::Job(program, settings) = &input.kind else {
        bail!("{} is a scenario, not G-code: `detent run` plays it", input.name);
    };
    let checked = check(program, settings);
    if !options.json {
        terminal::print(&render(&input.name, program, &checked.diagnostics, |_| true))?;
    }
    // The time of a file that is meant for another kind of machine would mean nothing.
    let played = checked.cause.is_none().then(|| time(&input)).transpose()?;
    let report = played.as_ref().map(|(_, report)| report);
    let troubles =
        report.map_or(Vec::new(), |report| summary::troubles(report, &checked, settings));

    let machine = input.scenario.machine();
    if options.json {
        terminal::print_json(&Json {
            machine,
            checked: &checked,
            troubles: &troubles,
            run: report,
        })?;
    } else {
        let mut text = String::new();
        if checked.diagnostics.len() == MOST_LISTED {
            text += &format!("Only the first {MOST_LISTED} are listed.\n\n");
        }
        for trouble in checked.cause.iter().chain(&troubles) {
            text += &format!("error: {trouble}\n\n");
        }
        let lines = count(checked.lines, "line");
        text +=
            &format!("{} on {machine}: {lines}, {} refused\n", input.name, checked.refused_lines);
        text.extend(played.as_ref().map(|(run, report)| summary::figures(run, report)));
        terminal::print(&text)?;
    }
    report.and_then(summary::probe_warning).into_iter().for_each(terminal::note);
    let is_clean = checked.refused_lines == 0 && checked.cause.is_none() && troubles.is_empty();
    Ok(if is_clean { ExitCode::SUCCESS } else { ExitCode::from(REFUSED) })
}

/// Says on standard error what was wrong with the part of a job that ran.
pub fn explain_run(name: &str, program: &Program, checked: &check::Report, ran: &Report) {
    let mut text = render(name, program, &checked.diagnostics, |found| {
        found.severity == Severity::Warning
            || ran.errors.iter().any(|error| error.line == Some(found.line))
    });
    if let Some(cause) = &checked.cause {
        text += &format!("error: {cause}\n");
    } else if checked.refused_lines > ran.errors.len() {
        let lines = count(checked.refused_lines, "line");
        text += &format!("`detent check` lists the {lines} that would be refused.\n");
    }
    if !text.is_empty() {
        terminal::note(&format!("\n{}", text.trim_end()));
    }
}

pub fn check(program: &Program, settings: &Settings) -> check::Report {
    let mut checker = Checker::new(program.clone(), settings).keeping(MOST_LISTED);
    let mut progress = Progress::new();
    while !checker.advance(STRIDE_LINES) {
        progress.show(checker.progress(), "checking".into());
    }
    checker.finish()
}

fn time(input: &Input) -> Result<(Run, Report)> {
    let mut run = Run::new(input.scenario.clone())?;
    let mut analysis = Analysis::default();
    play(input, &mut run, &mut analysis, None)?;
    let report = analysis.report(&run);
    Ok((run, report))
}

fn render(
    name: &str,
    program: &Program,
    found: &[Diagnostic],
    is_wanted: impl Fn(&&Diagnostic) -> bool,
) -> String {
    let mut text = String::new();
    let mut times_advised = std::collections::HashMap::new();
    let mut sources = program.source_lines().zip(1..).peekable();
    for diagnostic in found.iter().filter(is_wanted) {
        let Diagnostic { line, columns, severity, code, message, help, .. } = diagnostic;
        let label = match severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
        };
        let code = code.as_ref().map_or(String::new(), |code| format!(" [{code}]"));
        text += &format!("{name}:{line}:{}: {label}: {message}{code}\n", columns.start + 1);
        let times = times_advised.entry(help).and_modify(|times| *times += 1).or_insert(1);
        if *times <= SHOWN_IN_FULL {
            while sources.next_if(|(_, number)| number < line).is_some() {}
            text += &excerpt(sources.peek().map_or("", |(source, _)| source), diagnostic);
        }
    }
    if !text.is_empty() && !text.ends_with("\n\n") {
        text.push('\n');
    }
    text
}

/// The line, with the fault underlined and the advice below.
fn excerpt(source: &str, Diagnostic { line, columns, help, .. }: &Diagnostic) -> String {
    let start = columns.start as usize;
    let skipped = start.saturating_sub(CONTEXT_CHARS);
    let mut rest = source.chars().skip(skipped).map(|c| if c.is_whitespace() { ' ' } else { c });
    let before: String = rest.by_ref().take(start - skipped).collect();
    let fault: String = rest.by_ref().take(columns.len().min(CONTEXT_CHARS)).collect();
    let after: String = rest.take(CONTEXT_CHARS).collect();
    let width = unicode_width::UnicodeWidthStr::width;
    let marks = " ".repeat(width(before.as_str())) + &"^".repeat(width(fault.as_str()).max(1));
    let margin = " ".repeat(line.to_string().len());
    format!(" {line} | {before}{fault}{after}\n {margin} | {marks}\n {margin} = help: {help}\n\n")
}

//! Turns what the user named into a scenario: a G-code file, a scenario file or a link.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::builder::{PossibleValue, PossibleValuesParser};
use detent_core::Settings;
use detent_sim::program::{Encoding, Listing, MAX_FILE_BYTES, Program, ReadError};
use detent_sim::{PRESETS, Scenario, link};

use crate::terminal;

const DEFAULT_MACHINE: &str = "stm32";

/// How much of each axis's travel lies on the positive side of a job's zero.
const ZERO_SHARES: [(char, f32); 3] = [('x', 0.8), ('y', 0.75), ('z', 0.6)];

/// The options that choose and configure the emulated machine.
#[derive(clap::Args)]
pub struct Machine {
    /// The machine to emulate [default: stm32]
    #[arg(long, value_name = "NAME", value_parser = preset_names())]
    machine: Option<String>,
    /// A file with a controller's answer to $$, to configure the machine like it
    #[arg(long, value_name = "FILE")]
    settings: Option<PathBuf>,
}

fn preset_names() -> PossibleValuesParser {
    PRESETS.iter().map(|preset| PossibleValue::new(preset.name).help(preset.about)).into()
}

impl Machine {
    /// A scenario in which nothing is done to the machine yet.
    pub fn scenario(&self) -> Result<Scenario> {
        let mut scenario = Scenario::new(self.machine.as_deref().unwrap_or(DEFAULT_MACHINE))?;
        self.configure(&mut scenario)?;
        Ok(scenario)
    }

    fn configure(&self, scenario: &mut Scenario) -> Result<()> {
        let Some(path) = &self.settings else { return Ok(()) };
        let name = || path.display().to_string();
        let listing = Listing::parse(&read_text(path)?).with_context(name)?;
        let (accepted, skipped) = listing.sift(&scenario.settings());
        for message in skipped {
            terminal::note(&format!("warning: {}: {message}", name()));
        }
        scenario.configure(&accepted).with_context(name)
    }
}

/// Something to play.
pub struct Input {
    /// What messages call it.
    pub name: String,
    pub scenario: Scenario,
    pub kind: Kind,
}

pub enum Kind {
    Scenario,
    Link,
    /// A G-code file, with the machine's settings as the user gave them.
    Job(Program, Box<Settings>),
}

/// What a G-code file's sender does when a line is refused.
#[derive(Clone, Copy, PartialEq)]
pub enum OnError {
    Stop,
    GoOn,
}

impl Input {
    pub fn load(argument: &str, machine: &Machine, on_error: OnError) -> Result<Self> {
        let path = Path::new(argument);
        if !path.exists() && (link::is_link(argument) || is_address(argument)) {
            return Self::from_link("the link", argument, machine);
        }
        let text = read_text(path)?;
        let name = if argument == "-" { "standard input" } else { argument };
        let opening = text.lines().map(str::trim).find(|line| !line.is_empty()).unwrap_or_default();
        if is_address(opening) || opening.starts_with("#/run/") {
            Self::from_link(name, &text, machine)
        } else if is_scenario(path, &text) {
            let mut input = Self::from_scenario(name, &text, Kind::Scenario, machine)?;
            for stream in input.scenario.missing_programs() {
                let file = path.parent().unwrap_or(path).join(&stream);
                let text = read_text(&file).with_context(|| format!("{name}: stream {stream}"))?;
                input.scenario.attach(&stream, text.into());
            }
            Ok(input)
        } else {
            Self::from_job(name, text.into(), machine, on_error)
        }
    }

    /// Drops what follows a line of the job. A sender cannot call back the lines that it has sent
    /// behind a refused one, and they would run from the wrong place.
    pub fn end_job_at(&mut self, line: u32) {
        let Some((name, job)) = self.scenario.programs().next() else { return };
        let kept: Vec<_> = job.source_lines().take(line as usize).collect();
        let (name, kept) = (name.to_owned(), kept.join("\n"));
        self.scenario.attach(&name, kept.into());
    }

    /// A link comes from a stranger, so it is never allowed to name a file on this computer.
    fn from_link(name: &str, text: &str, machine: &Machine) -> Result<Self> {
        let input = Self::from_scenario(name, &link::decode(text)?, Kind::Link, machine)?;
        if let Some(stream) = input.scenario.missing_programs().first() {
            bail!("this link streams {stream} but does not hold it: ask for a new link");
        }
        Ok(input)
    }

    fn from_scenario(name: &str, text: &str, kind: Kind, machine: &Machine) -> Result<Self> {
        let mut scenario = Scenario::parse(text).with_context(|| name.to_owned())?;
        ensure!(
            machine.machine.as_ref().is_none_or(|wanted| wanted == scenario.machine()),
            "{name} names its own machine, {}: --machine is for G-code files",
            scenario.machine()
        );
        machine.configure(&mut scenario)?;
        Ok(Self { name: name.into(), scenario, kind })
    }

    /// A file does not say where on the table its zero is. It is taken to be where the tool stands,
    /// so the machine is unlocked rather than homed, and limits are left to the summary to judge.
    fn from_job(name: &str, job: Program, machine: &Machine, on_error: OnError) -> Result<Self> {
        let mut scenario = machine.scenario()?;
        let settings = scenario.settings();
        let is_on = |number| settings.get(number) == Some(1.0);
        if is_on(20) || is_on(21) {
            scenario.push("set $20=0 $21=0")?;
        }
        if is_on(22) {
            scenario.push(&format!("{}send $X", switches_around_a_job(&settings)))?;
        }
        if on_error == OnError::Stop {
            scenario.push("sender stop-on-error")?;
        }
        let file = Path::new(name).file_name().map_or(name.into(), |file| file.to_string_lossy());
        let stream = file.replace(|c: char| c.is_control() || c.is_whitespace(), "_");
        scenario.push(&format!("stream {stream}\nidle"))?;
        scenario.attach(&stream, job.clone());
        Ok(Self { name: name.into(), scenario, kind: Kind::Job(job, settings.into()) })
    }
}

/// Starts the carriage well inside the machine, where the page would draw a job's zero.
fn switches_around_a_job(settings: &Settings) -> String {
    let setting = |number| settings.get(number).unwrap_or_default();
    let switches = ZERO_SHARES.iter().zip(0..).map(|((name, share), axis)| {
        let homes_negative = setting(23) as u32 >> axis & 1 == 1;
        let share = if homes_negative { share - 1.0 } else { *share };
        format!("switch {name} {:.3}\n", share * setting(130 + axis))
    });
    switches.collect()
}

fn is_address(text: &str) -> bool {
    ["http://", "https://"].iter().any(|scheme| text.trim_start_matches('<').starts_with(scheme))
}

fn is_scenario(path: &Path, text: &str) -> bool {
    let first =
        text.split(['\n', '\r']).map(str::trim).find(|l| !l.is_empty() && !l.starts_with('#'));
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("scn"))
        || first.is_some_and(|line| line.split_whitespace().next() == Some("scenario"))
}

/// A file's text, in whatever encoding. `-` is standard input.
fn read_text(path: &Path) -> Result<String> {
    let name = || path.display().to_string();
    let bytes = read_bytes(path).with_context(|| format!("cannot read {}", name()))?;
    let label = Encoding::detect(&bytes).with_context(name)?.label();
    let encoding =
        encoding_rs::Encoding::for_label(label.as_bytes()).context("unknown encoding")?;
    Ok(encoding.decode_with_bom_removal(&bytes).0.into_owned())
}

fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let limit = MAX_FILE_BYTES as u64;
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        let file = File::open(path)?;
        ensure!(file.metadata()?.len() <= limit, ReadError::TooLarge);
        Box::new(file)
    };
    let mut bytes = Vec::new();
    source.take(limit + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

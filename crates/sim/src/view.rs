//! One instant of a run, for the page to draw. Every figure is read from the core or the pins.
//!
//! Field names say what they hold; a `line` is a line of the job's file.
#![allow(missing_docs)]

use detent_core::{AXES, Limit};
use serde::Serialize;

use crate::bench::DEFAULT_BAUD;
use crate::physics::MotorView;
use crate::pins::INPUTS;
use crate::player::Player;
use crate::{Cause, Digest, JobView};

/// The state of controller, wire and machine at one tick.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Frame {
    pub ticks: u64,
    pub timer_hz: u32,
    pub digest: Digest,
    pub powered: bool,
    pub axes: usize,
    pub state: &'static str,
    pub substate: Option<u8>,
    pub alarm: Option<u8>,
    pub needs_reset: bool,
    pub program_paused: bool,
    /// The machine position, as the controller has it.
    pub position_mm: [f64; AXES],
    pub work_offset_mm: [f64; AXES],
    pub speed_mm_s: f32,
    pub requested_mm_s: f32,
    /// What limits the speed now.
    pub cause: Option<Cause>,
    pub overrides: OverridesView,
    pub spindle_rpm: f32,
    /// The spindle's share of full power.
    pub duty: f32,
    /// The bits of [`Pins`](crate::Pins).
    pub pins: u32,
    /// The line that is running.
    pub line: Option<u32>,
    pub job: Option<JobView>,
    pub planner_blocks: usize,
    pub planner_size: usize,
    pub slice_count: usize,
    pub slice_size: usize,
    pub wire: WireView,
    pub dda: DdaView,
    pub machine: MachineView,
    /// The faults and sender's habits in force, as the directives that set them.
    pub faults: Vec<String>,
    /// The inputs that a hand is holding.
    pub pressed: Vec<&'static str>,
}

/// The overrides, in per cent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct OverridesView {
    pub feed: u8,
    pub rapid: u8,
    pub spindle: u8,
}

/// The serial line and the receive ring.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct WireView {
    pub baud: u32,
    /// Bytes that wait at the host for the wire.
    pub queued: usize,
    /// The byte on its way in each direction.
    pub to_controller: Option<u8>,
    pub to_host: Option<u8>,
    /// What the receive ring holds, oldest first.
    pub ring: String,
    pub ring_used: usize,
    pub ring_size: usize,
    /// Bytes of the lines that the sender has had no answer for.
    pub in_flight: usize,
    pub dropped_bytes: u32,
}

/// The step interrupt.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct DdaView {
    pub running: bool,
    pub counters: [i32; AXES],
    pub threshold: i32,
    pub period_ticks: u32,
    /// When it next runs.
    pub next_ticks: Option<u64>,
    /// The motors that it last stepped.
    pub steps: u8,
    /// How often it has run.
    pub interrupts: u64,
}

/// The mechanics. Places are measured from where the run began.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct MachineView {
    pub corexy: bool,
    /// Where the carriage truly is.
    pub position_mm: [f64; AXES],
    pub net_steps: [i64; AXES],
    pub steps_per_mm: [f64; AXES],
    pub switch_mm: [Option<f64>; AXES],
    /// The travel that the controller has been told of.
    pub travel_mm: [f32; AXES],
    pub plate_mm: Option<f64>,
    pub lost_steps: [i64; AXES],
    pub rotors: [Option<MotorView>; AXES],
}

/// A move in the planner.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Block {
    pub id: u32,
    pub line: Option<u32>,
    pub rapid: bool,
    pub steps: [i32; AXES],
    pub length_mm: f32,
    pub remaining_mm: f32,
    pub acceleration_mm_s2: f32,
    pub nominal_mm_s: f32,
    pub nominal_limit: Cause,
    /// The entry speed that its corner allows.
    pub cap_mm_s: f32,
    /// The entry speed after the backward pass.
    pub braking_mm_s: f32,
    /// The entry speed after the forward pass.
    pub entry_mm_s: f32,
    pub entry_limit: EntryLimit,
    pub peak_mm_s: f32,
    pub exit_mm_s: f32,
}

/// What limits the speed at which a block is entered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum EntryLimit {
    /// The need to stop by the end of the last block planned.
    BufferEnd,
    #[serde(untagged)]
    Other(Cause),
}

/// A stretch of time at one step rate.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Slice {
    pub id: u32,
    pub block: u32,
    pub line: Option<u32>,
    pub interrupts: u16,
    pub period_ticks: u32,
    /// Eighths of a step for each interrupt.
    pub stride: u8,
    pub speed_mm_s: f32,
    pub cause: Cause,
}

impl Frame {
    pub(crate) fn of(player: &Player) -> Self {
        let Player { bench, sender, sample, .. } = player;
        let (controller, shared) = (&bench.controller, &bench.shared);
        let (settings, overrides) = (controller.settings(), controller.overrides());
        let is_pressed = |pin: &usize| bench.contacts.pressed >> pin & 1 == 1;
        Self {
            ticks: player.ticks(),
            timer_hz: bench.hardware.timer_hz,
            digest: bench.hasher.digest(),
            powered: bench.powered,
            axes: settings.axis_count(),
            state: controller.state().name(),
            substate: controller.substate(),
            alarm: controller.alarm().map(|alarm| alarm.code()),
            needs_reset: controller.needs_reset(),
            program_paused: controller.is_program_paused(),
            position_mm: controller.position_mm(shared),
            work_offset_mm: controller.work_offset_mm(),
            speed_mm_s: sample.speed_mm_s,
            requested_mm_s: sample.requested_mm_s,
            cause: sample.cause,
            overrides: OverridesView {
                feed: overrides.feed,
                rapid: overrides.rapid,
                spindle: overrides.spindle,
            },
            spindle_rpm: controller.spindle_rpm(shared),
            duty: sample.power,
            pins: bench.pins.bits(),
            line: sample.line,
            job: sender.job(),
            planner_blocks: controller.blocks().count(),
            planner_size: settings.planner_blocks(),
            slice_count: controller.slices(shared).count(),
            slice_size: settings.get(405).unwrap_or(0.0) as usize,
            wire: WireView::of(player),
            dda: DdaView {
                running: bench.is_stepping(),
                counters: bench.stepper.counters(),
                threshold: bench.stepper.threshold(),
                period_ticks: bench.timers.period_ticks,
                next_ticks: bench.is_stepping().then_some(bench.timers.step_ticks),
                steps: bench.timers.steps,
                interrupts: bench.interrupts,
            },
            machine: MachineView::of(player),
            faults: faults(player),
            pressed: (0..INPUTS.len()).filter(is_pressed).map(|pin| INPUTS[pin].0).collect(),
        }
    }
}

impl WireView {
    fn of(Player { bench, sender, .. }: &Player) -> Self {
        let ring: String = bench.shared.received().map(char::from).collect();
        Self {
            baud: bench.wire.baud,
            queued: bench.wire.queue.len(),
            to_controller: bench.wire.to_controller.byte(),
            to_host: bench.wire.to_host.byte(),
            ring_used: ring.len(),
            ring,
            ring_size: bench.controller.settings().receive_bytes(),
            in_flight: sender.bytes_in_flight(),
            dropped_bytes: bench.dropped_bytes(),
        }
    }
}

impl MachineView {
    fn of(Player { bench, .. }: &Player) -> Self {
        let machine = &bench.machine;
        let travel_mm = |axis| bench.controller.settings().get(130 + axis as u16).unwrap_or(0.0);
        Self {
            corexy: machine.corexy,
            position_mm: machine.position_mm(),
            net_steps: machine.net_steps,
            steps_per_mm: machine.steps_per_mm,
            switch_mm: machine.switch_mm,
            travel_mm: std::array::from_fn(travel_mm),
            plate_mm: machine.plate_mm,
            lost_steps: machine.lost_steps(),
            rotors: machine.rotors(bench.now_ticks),
        }
    }
}

fn faults(Player { bench, sender, .. }: &Player) -> Vec<String> {
    let wire = &bench.wire;
    (bench.contacts.faults().chain(bench.machine.faults()))
        .chain((wire.drop_every != 0).then(|| format!("fault drop {}", wire.drop_every)))
        .chain((wire.baud != DEFAULT_BAUD).then(|| format!("baud {}", wire.baud)))
        .chain(sender.habits.directives())
        .collect()
}

pub(crate) fn blocks(player: &Player) -> impl Iterator<Item = Block> {
    player.bench.controller.blocks().map(|block| Block {
        id: block.id,
        line: player.sender.source_line(block.line),
        rapid: block.rapid,
        steps: block.steps,
        length_mm: block.length_mm,
        remaining_mm: block.remaining_mm,
        acceleration_mm_s2: block.acceleration_mm_s2,
        nominal_mm_s: block.nominal_mm_s,
        nominal_limit: player.cause(block.nominal_limit),
        cap_mm_s: block.cap_mm_s,
        braking_mm_s: block.braking_mm_s,
        entry_mm_s: block.entry_mm_s,
        entry_limit: match block.entry_limit {
            Limit::BufferEnd => EntryLimit::BufferEnd,
            limit => EntryLimit::Other(player.cause(limit)),
        },
        peak_mm_s: block.peak_mm_s,
        exit_mm_s: block.exit_mm_s,
    })
}

pub(crate) fn slices(player: &Player) -> impl Iterator<Item = Slice> {
    player.bench.controller.slices(&player.bench.shared).map(|slice| Slice {
        id: slice.id,
        block: slice.block,
        line: player.sender.source_line(slice.line),
        interrupts: slice.interrupts,
        period_ticks: slice.period_ticks,
        stride: slice.stride,
        speed_mm_s: slice.speed_mm_s,
        cause: player.cause(slice.limit),
    })
}

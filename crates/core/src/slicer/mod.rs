//! From a speed profile to timer periods.
//!
//! The step interrupt has no time for square roots, so the main loop cuts the
//! profile into slices of equal time and gives each one rate.
//!
//! ```text
//!  profile      |<--- one slice --->|<--- the next ---->|
//!  interrupts   |     |     |     | :   |    |    |    |:
//!                                 '-'
//!                       carried over: distance and time
//! ```
//!
//! A slice ends at the last interrupt that falls inside it. The distance and the
//! time beyond that are carried over, so no step and no time is lost. Within a
//! slice the speed is constant, which makes a ramp a staircase: with 10 ms slices
//! a coarse one, and with 1 ms slices one that a motor cannot feel.

mod timing;

use crate::planner::{Block, Limit, Override, Planner};
use crate::profile::{Profile, Request};
use crate::settings::{InterruptMode, Settings};
use crate::shared::{SLICE_SLOTS, Shared, Slice};
use crate::spindle::Spindle;
use crate::stepper::EIGHTHS;
pub(crate) use timing::Timing;

/// A queued slice, and why it is as fast as it is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SliceView {
    /// A serial number.
    pub id: u32,
    /// The serial number of its block.
    pub block: u32,
    /// As in [`BlockView`](crate::BlockView).
    pub line: u32,
    /// Whether its block goes as fast as the axes allow.
    pub rapid: bool,
    /// How many interrupts it lasts.
    pub interrupts: u16,
    /// The time before each of them.
    pub period_ticks: u32,
    /// Eighths of a step that each covers: below 8 under AMASS, above it under multi-step.
    pub stride: u8,
    /// The speed along the path.
    pub speed_mm_s: f32,
    /// The programmed speed, with its override.
    pub requested_mm_s: f32,
    /// What keeps the one below the other.
    pub limit: Limit,
    /// The spindle PWM, 65,535 being full.
    pub duty: u16,
}

/// What the main loop remembers about a slice; the interrupt needs none of it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Note {
    pub block: u32,
    pub line: u32,
    pub speed_mm_s: f32,
    pub requested_mm_s: f32,
    pub rpm: f32,
    pub rapid: bool,
    pub limit: Limit,
}

/// How far the oldest block has been cut.
#[derive(Clone, Copy, Debug)]
struct Progress {
    /// From the last interrupt to the block's end.
    eighths_left: u32,
    /// From the last interrupt to where the profile is.
    eighths_ahead: f32,
    mm_per_eighth: f32,
    /// The fields that all of the block's slices share.
    template: Slice,
}

impl Progress {
    fn start(block: &Block, timing: &Timing) -> Self {
        let eighths = block.events() * EIGHTHS;
        let flag = |flag, set| if set { flag } else { 0 };
        let template = Slice {
            backward: block
                .steps
                .iter()
                .rev()
                .fold(0, |bits, &steps| bits << 1 | u8::from(steps < 0)),
            flags: Slice::OPENS_BLOCK
                | flag(Slice::TAKES_UP_SLACK, block.takes_up_slack)
                | flag(Slice::OVERSAMPLED, timing.mode == InterruptMode::Amass),
            steps: block.steps.map(i32::unsigned_abs),
            ..Slice::default()
        };
        Self {
            eighths_left: eighths,
            eighths_ahead: 0.0,
            mm_per_eighth: block.length_mm / eighths as f32,
            template,
        }
    }

    fn remaining_mm(&self) -> f32 {
        (self.eighths_left as f32 - self.eighths_ahead) * self.mm_per_eighth
    }
}

/// Everything outside the planner that a cut depends on.
#[derive(Clone, Copy)]
pub(crate) struct Conditions<'a> {
    pub settings: &'a Settings,
    pub timing: &'a Timing,
    pub spindle: &'a Spindle,
    /// Come to rest as soon as the limits allow.
    pub stopping: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Slicer {
    profile: Profile,
    progress: Option<Progress>,
    /// From the last interrupt to where the profile is.
    ticks_ahead: f32,
    /// How long the last interrupt's pulses take.
    busy_ticks: u32,
    notes: [Note; SLICE_SLOTS],
}

impl Slicer {
    pub fn new() -> Self {
        Self {
            profile: Profile::default(),
            progress: None,
            ticks_ahead: 0.0,
            busy_ticks: 0,
            notes: [Note::default(); SLICE_SLOTS],
        }
    }

    /// The speed at the end of the newest slice.
    pub fn speed_mm_s(&self) -> f32 {
        self.profile.speed_mm_s()
    }

    pub fn remaining_mm(&self) -> Option<f32> {
        self.progress.as_ref().map(Progress::remaining_mm)
    }

    /// Forgets the block being cut, and the speed.
    pub fn abandon(&mut self) {
        (self.profile, self.progress, self.ticks_ahead) = (Profile::default(), None, 0.0);
    }

    /// Moves the profile on by one slice's time, and queues the interrupts that fall in it.
    pub fn cut(&mut self, planner: &mut Planner, shared: &Shared, conditions: &Conditions) {
        let Conditions { settings, timing, spindle, stopping } = *conditions;
        let Some(block) = planner.blocks().next() else { return };
        let mut progress = self.progress.take().unwrap_or_else(|| Progress::start(block, timing));
        let step_mm = progress.mm_per_eighth * EIGHTHS as f32;
        let request = Request {
            planner,
            remaining_mm: progress.remaining_mm(),
            step_mm,
            seconds: timing.slice_s,
            stopping,
        };
        let stretch = self.profile.advance(&request, settings.limits_jerk());

        let speed_mm_s =
            if stretch.seconds > 0.0 { stretch.mm / stretch.seconds } else { self.speed_mm_s() };
        let rpm = spindle.rpm_in_motion(block.power, speed_mm_s / block.programmed_mm_s, settings);
        progress.template.duty = Spindle::duty(rpm, settings);
        let note = Note {
            block: planner.first_id(),
            line: block.line,
            speed_mm_s,
            requested_mm_s: block.requested_mm_s(planner.overrides()),
            rpm,
            rapid: block.overridden_by == Override::Rapid,
            limit: planner.blame(stretch.limit, settings),
        };

        // Distances count from the last interrupt before this cut, and times from the stretch's start.
        let (from, travel) = (progress.eighths_ahead, stretch.mm / progress.mm_per_eighth);
        let stretch_ticks = stretch.seconds * timing.timer_hz;
        let whole = progress.eighths_left;
        let reach = if stretch.ends_block { whole } else { ((from + travel) as u32).min(whole) };
        let (mut covered, mut clock_ticks) = (0, -self.ticks_ahead);

        // One odd interrupt, if need be, makes the rest of the block a whole number of strides.
        let stride = timing.stride(speed_mm_s / step_mm);
        let odd = whole % stride;
        let runs = [
            (odd, u32::from(odd > 0 && reach >= odd)),
            (stride, reach.saturating_sub(odd) / stride),
        ];
        for (stride, interrupts) in runs.into_iter().filter(|run| run.1 > 0) {
            covered += stride * interrupts;
            let share =
                if covered == whole { 1.0 } else { ((covered as f32 - from) / travel).max(0.0) };
            let period_ticks =
                ((share.min(1.0) * stretch_ticks - clock_ticks) / interrupts as f32) as u32;
            let period_ticks = period_ticks.max(self.busy_ticks).max(if interrupts > 1 {
                timing.busy_ticks(stride)
            } else {
                timing.event_ticks
            });
            self.busy_ticks = timing.busy_ticks(stride);
            clock_ticks += period_ticks as f32 * interrupts as f32;
            self.queue(shared, &mut progress.template, note, [period_ticks, interrupts, stride]);
        }

        // At a crawl, an empty interrupt now and then keeps the queue short in time, so that a hold is prompt.
        let slice_ticks = (timing.slice_s * timing.timer_hz).max(self.busy_ticks as f32);
        if covered == 0 && stretch_ticks - clock_ticks >= 2.0 * slice_ticks {
            clock_ticks += slice_ticks;
            self.queue(shared, &mut progress.template, note, [slice_ticks as u32, 1, 0]);
        }

        self.ticks_ahead = (stretch_ticks - clock_ticks).max(0.0);
        progress.eighths_left -= covered;
        progress.eighths_ahead = (from + travel - covered as f32).max(0.0);
        if progress.eighths_left > 0 {
            self.progress = Some(progress);
        } else {
            planner.pop();
        }
        if planner.is_empty() {
            self.abandon();
        }
    }

    fn queue(
        &mut self,
        shared: &Shared,
        template: &mut Slice,
        note: Note,
        [period_ticks, interrupts, stride]: [u32; 3],
    ) {
        self.push(
            shared,
            &Slice {
                period_ticks,
                interrupts: interrupts as u16,
                stride: stride as u8,
                ..*template
            },
            note,
        );
        template.flags &= !Slice::OPENS_BLOCK;
    }

    pub fn push(&mut self, shared: &Shared, slice: &Slice, note: Note) {
        self.notes[shared.slices.next_id() as usize % SLICE_SLOTS] = note;
        shared.slices.push(slice);
    }

    /// The note on the slice that the interrupt is running.
    pub fn running(&self, shared: &Shared) -> Option<&Note> {
        let id = shared.slices.first_id();
        (shared.is_stepping() && id != shared.slices.next_id())
            .then(|| &self.notes[id as usize % SLICE_SLOTS])
    }

    pub fn views(&self, shared: &Shared) -> impl Iterator<Item = SliceView> {
        let first_id = shared.slices.first_id();
        (0..shared.slices.len() as u32).map(move |place| {
            let id = first_id.wrapping_add(place);
            let Slice { interrupts, period_ticks, stride, duty, .. } = shared.slices.get(id);
            let Note { block, line, speed_mm_s, requested_mm_s, rapid, limit, .. } =
                self.notes[id as usize % SLICE_SLOTS];
            SliceView {
                id,
                block,
                line,
                rapid,
                interrupts,
                period_ticks,
                stride,
                speed_mm_s,
                requested_mm_s,
                limit,
                duty,
            }
        })
    }
}

//! The STEP and DIR lanes, and the pulse trains that the plots are worked out from.

use detent_core::AXES;
use detent_sim::{Pins, Trace};

use super::Window;
use super::logic::{changes, draw_wave};
use super::pen::{Pen, Row, short};

/// Pulses closer than this many pixels would beat against the pixels, so they become a band.
const APART_PX: f64 = 4.0;

/// How much longer than its neighbour an interval may be at a steady speed.
const UNEVEN: f64 = 1.1;

pub(super) const STEP_PINS: u32 = Pins::DIR_X.bits() - 1;

const NAMES: [[&str; 2]; 4] =
    [["X STEP", "X DIR"], ["Y STEP", "Y DIR"], ["Z STEP", "Z DIR"], ["A STEP", "A DIR"]];

fn step_pin(motor: usize) -> Pins {
    Pins::from_bits_retain(Pins::STEP_X.bits() << motor)
}

fn direction_pin(motor: usize) -> Pins {
    Pins::from_bits_retain(Pins::DIR_X.bits() << motor)
}

/// Calls `pulse` with the tick, motor and direction of each leading edge.
pub(super) fn each_pulse(trace: &Trace<'_>, mut pulse: impl FnMut(u64, usize, bool)) {
    let step_invert = u32::from(trace.step_invert);
    let mut before = trace.start.bits() ^ step_invert;
    for edge in trace.edges {
        let levels = edge.pins.bits();
        let mut rising = (levels ^ step_invert) & !before & STEP_PINS;
        before = levels ^ step_invert;
        while rising != 0 {
            let motor = rising.trailing_zeros() as usize;
            let negative = (levels / Pins::DIR_X.bits()) ^ u32::from(trace.direction_invert);
            pulse(edge.ticks, motor, negative >> motor & 1 == 1);
            rising &= rising - 1;
        }
    }
}

/// One motor's pulses: the tick of each, and the net steps once it is counted.
#[derive(Default)]
pub(super) struct Train(Vec<(f64, f64)>);

/// A walk forwards along a train.
struct Walk<'a> {
    pulses: &'a [(f64, f64)],
    next: usize,
}

impl Walk<'_> {
    /// The position at a tick, moving evenly from each pulse to the next.
    fn steps_at(&mut self, ticks: f64) -> f64 {
        let pulses = self.pulses;
        while self.next < pulses.len() && pulses[self.next].0 <= ticks {
            self.next += 1;
        }
        let (before, after) =
            (pulses[self.next.max(1) - 1], pulses[self.next.min(pulses.len() - 1)]);
        if before.0 == after.0 {
            return before.1;
        }
        before.1 + (after.1 - before.1) * (ticks - before.0) / (after.0 - before.0)
    }
}

impl Train {
    /// `ends_ticks` are those of the trace.
    pub fn of_each_motor(trace: &Trace<'_>, ends_ticks: [f64; 2]) -> [Self; AXES] {
        let (mut trains, mut steps) = (<[Self; AXES]>::default(), [0.0; AXES]);
        each_pulse(trace, |ticks, motor, negative| {
            steps[motor] += if negative { -1.0 } else { 1.0 };
            trains[motor].0.push((ticks as f64, steps[motor]));
        });
        trains.iter_mut().for_each(|train| train.run_on(ends_ticks));
        trains
    }

    /// Adds a pulse beyond each end of the trace where the nearest interval says that one lies just
    /// out of sight. Without it, a slow motor would seem to stop at the edges of the window.
    fn run_on(&mut self, [from_ticks, to_ticks]: [f64; 2]) {
        let beyond = |near: (f64, f64), far: (f64, f64), end_ticks: f64| {
            let is_due_beyond = (end_ticks - near.0) / (near.0 - far.0) < UNEVEN;
            is_due_beyond.then_some((2.0 * near.0 - far.0, 2.0 * near.1 - far.1))
        };
        if let [.., far, near] = self.0[..] {
            self.0.extend(beyond(near, far, to_ticks));
        }
        if let [near, far, ..] = self.0[..]
            && let Some(pulse) = beyond(near, far, from_ticks).filter(|pulse| pulse.0 > 0.0)
        {
            self.0.insert(0, pulse);
        }
    }

    /// Signed steps a tick at each of some rising times, averaged over a span around it. Within
    /// one interval, that is 1 over the interval.
    pub fn rates(&self, times: impl Iterator<Item = f64>, span_ticks: f64) -> Vec<f64> {
        let [mut behind, mut ahead] = [0; 2].map(|next| Walk { pulses: &self.0, next });
        let rate = |ticks: f64| {
            if self.0.is_empty() {
                return 0.0;
            }
            (ahead.steps_at(ticks + span_ticks / 2.0) - behind.steps_at(ticks - span_ticks / 2.0))
                / span_ticks
        };
        times.map(rate).collect()
    }
}

fn rates_hz(pen: &Pen<'_>, window: &Window<'_>, motor: usize) -> Vec<f64> {
    let (lows, highs) = (&window.curve.rate_min_hz[motor], &window.curve.rate_max_hz[motor]);
    match &window.trains {
        Some(trains) => {
            let rates = trains[motor].rates(pen.column_times(), pen.column_ticks() * APART_PX);
            rates.iter().map(|rate| rate.abs() * pen.timer_hz).collect()
        }
        None => {
            lows.iter().zip(highs).map(|(low, high)| low.abs().max(high.abs()).into()).collect()
        }
    }
}

pub(super) fn draw_step(pen: &Pen<'_>, row: Row, window: &Window<'_>, motor: usize) {
    let colour = pen.axis_colour(motor);
    pen.name(row, NAMES[motor][0], colour);
    let rates_hz = rates_hz(pen, window, motor);
    let top_hz = rates_hz.iter().copied().fold(0.0, f64::max);
    let dense_hz =
        if window.trace.is_some() { pen.timer_hz / (pen.column_ticks() * APART_PX) } else { 0.0 };

    // One look for the whole lane: a mix of full-height pulses and a low band would read backwards.
    match &window.trace {
        Some(trace) if top_hz <= dense_hz => {
            let pin = step_pin(motor);
            let is_silent = window.trains.as_ref().is_some_and(|trains| trains[motor].0.is_empty());
            let edges =
                if is_silent { &trace.edges[..trace.edges.len().min(1)] } else { trace.edges };
            draw_wave(
                pen,
                row,
                trace.start.contains(pin),
                &changes(trace.start, edges, pin),
                colour,
            );
        }
        _ => {
            let height = |&rate_hz: &f64| {
                if rate_hz > top_hz / 500.0 { row.y(rate_hz / top_hz) } else { f64::NAN }
            };
            pen.rule(row.low, colour);
            pen.band(row.low + 1.0, rates_hz.iter().map(height), colour, 0.55);
        }
    }
    if top_hz > 0.0 {
        let (value, unit) = if top_hz < 1000.0 { (top_hz, "Hz") } else { (top_hz / 1000.0, "kHz") };
        pen.scale(&format!("{} {unit}", short(value)), row.y(0.5));
    }
}

pub(super) fn draw_direction(pen: &Pen<'_>, row: Row, window: &Window<'_>, motor: usize) {
    let (colour, pin) = (pen.axis_colour(motor), direction_pin(motor));
    pen.name(row, NAMES[motor][1], colour);
    if let Some(trace) = &window.trace {
        return draw_wave(
            pen,
            row,
            trace.start.contains(pin),
            &changes(trace.start, &window.slow_edges, pin),
            colour,
        );
    }
    // The summaries know which way the motor was going, but not the pin's level while it rests.
    let (lows, highs) = (&window.curve.rate_min_hz[motor], &window.curve.rate_max_hz[motor]);
    let where_moving = |is_moving: bool, y: f64| if is_moving { y } else { f64::NAN };
    let negative = || lows.iter().map(|&rate_hz| where_moving(rate_hz < 0.0, row.high + 0.5));
    pen.band(row.low, negative(), colour, 0.14);
    pen.plot(negative(), colour, 1.0);
    pen.plot(highs.iter().map(|&rate_hz| where_moving(rate_hz > 0.0, row.low + 0.5)), colour, 1.0);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rate_is_one_over_the_interval_or_the_mean_of_several() {
        let train = Train(vec![(0.0, 1.0), (100.0, 2.0), (150.0, 3.0), (350.0, 2.0)]);
        let rates = train.rates([50.0, 250.0, 900.0].into_iter(), 100.0);
        assert_eq!(rates, [0.01, -0.005, 0.0]);
        assert_eq!(train.rates([75.0].into_iter(), 150.0), [2.0 / 150.0]);
    }

    #[test]
    fn a_slow_train_runs_on_past_the_windows_edges_unless_it_has_stopped() {
        let rates_within = |ends_ticks| {
            let mut train = Train(vec![(1100.0, 1.0), (1200.0, 2.0)]);
            train.run_on(ends_ticks);
            train.rates([1050.0, 1250.0].into_iter(), 25.0)
        };
        assert_eq!(rates_within([1010.0, 1290.0]), [0.01; 2]);
        assert_eq!(rates_within([900.0, 1400.0]), [0.0; 2]);
    }
}

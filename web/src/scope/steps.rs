//! The STEP and DIR lanes, and the pulse trains that the plots are worked out from.

use detent_sim::{Pins, Trace};

use super::Window;
use super::logic::{changes, draw_wave};
use super::pen::{Pen, Row, short};

/// Pulses closer than this many pixels would beat against the pixels, so they become a band.
const APART_PX: f64 = 4.0;

const NAMES: [[&str; 2]; 4] =
    [["X STEP", "X DIR"], ["Y STEP", "Y DIR"], ["Z STEP", "Z DIR"], ["A STEP", "A DIR"]];

fn step_pin(motor: usize) -> Pins {
    Pins::from_bits_retain(Pins::STEP_X.bits() << motor)
}

fn direction_pin(motor: usize) -> Pins {
    Pins::from_bits_retain(Pins::DIR_X.bits() << motor)
}

/// Calls `pulse` with the tick, motor and direction of each leading edge of the motors in a mask.
pub(super) fn each_pulse(trace: &Trace<'_>, motors: u8, mut pulse: impl FnMut(u64, usize, bool)) {
    let active = |pins: Pins| (pins.bits() as u8 ^ trace.step_invert) & motors;
    let mut before = active(trace.start);
    for edge in trace.edges {
        let mut rising = active(edge.pins) & !before;
        before = active(edge.pins);
        while rising != 0 {
            let motor = rising.trailing_zeros() as usize;
            let is_inverted = trace.direction_invert >> motor & 1 == 1;
            pulse(edge.ticks, motor, edge.pins.contains(direction_pin(motor)) != is_inverted);
            rising &= rising - 1;
        }
    }
}

/// One motor's pulses: the tick of each, and the net steps once it is counted.
#[derive(Default)]
pub(super) struct Train(Vec<(f64, f64)>);

impl Train {
    pub fn of(trace: &Trace<'_>, motor: usize) -> Self {
        let (mut pulses, mut steps) = (Vec::new(), 0.0);
        each_pulse(trace, 1 << motor, |ticks, _, negative| {
            steps += if negative { -1.0 } else { 1.0 };
            pulses.push((ticks as f64, steps));
        });
        Self(pulses)
    }

    /// The position at a tick, moving evenly from each pulse to the next.
    fn steps_at(&self, ticks: f64) -> f64 {
        let next = self.0.partition_point(|pulse| pulse.0 <= ticks);
        match (self.0[..next].last(), self.0.get(next)) {
            (Some(before), Some(after)) => {
                before.1 + (after.1 - before.1) * (ticks - before.0) / (after.0 - before.0)
            }
            (Some(only), None) | (None, Some(only)) => only.1,
            (None, None) => 0.0,
        }
    }

    /// Signed steps a tick, averaged over a span. Within one interval, that is 1 over the interval.
    pub fn rate(&self, middle_ticks: f64, span_ticks: f64) -> f64 {
        (self.steps_at(middle_ticks + span_ticks / 2.0)
            - self.steps_at(middle_ticks - span_ticks / 2.0))
            / span_ticks
    }
}

fn rates_hz(pen: &Pen<'_>, window: &Window<'_>, motor: usize) -> Vec<f64> {
    let (lows, highs) = (&window.curve.rate_min_hz[motor], &window.curve.rate_max_hz[motor]);
    match &window.trains {
        Some(trains) => {
            let span_ticks = pen.column_ticks() * APART_PX;
            pen.column_times()
                .map(|ticks| trains[motor].rate(ticks, span_ticks).abs() * pen.timer_hz)
                .collect()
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
            draw_wave(pen, row, trace.start.contains(pin), changes(trace, pin), colour);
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
        return draw_wave(pen, row, trace.start.contains(pin), changes(trace, pin), colour);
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
        assert!((train.rate(50.0, 2.0) - 0.01).abs() < 1e-12);
        assert!((train.rate(75.0, 150.0) - 2.0 / 150.0).abs() < 1e-12);
        assert!((train.rate(250.0, 2.0) + 0.005).abs() < 1e-12);
        assert_eq!(train.rate(900.0, 2.0), 0.0);
    }
}

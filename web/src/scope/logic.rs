//! Lanes for pins that change seldom, and for the spindle's duty.

use detent_sim::{Edge, Pins, Trace};

use super::Window;
use super::pen::{Pen, Row, short};
use super::steps::STEP_PINS;

/// Edges closer than this many pixels merge into a block.
const APART_PX: f64 = 2.5;

/// The edges at which something other than a step pin changes. Most lanes need look at no others.
pub(super) fn slow_edges(trace: &Trace<'_>) -> Vec<Edge> {
    let (mut slow, mut levels) = (Vec::new(), trace.start.bits());
    for edge in trace.edges {
        if (edge.pins.bits() ^ levels) & !STEP_PINS != 0 {
            levels = edge.pins.bits();
            slow.push(*edge);
        }
    }
    slow
}

/// The ticks at which any of `pins` comes to be set, or the last of them to be clear.
pub(super) fn changes(start: Pins, edges: &[Edge], pins: Pins) -> Vec<f64> {
    let mut level = start.intersects(pins);
    let flips = edges
        .iter()
        .filter(|edge| std::mem::replace(&mut level, edge.pins.intersects(pins)) != level);
    flips.map(|edge| edge.ticks as f64).collect()
}

/// A two-level trace that starts at `is_high` and flips at each of `changes`.
pub(super) fn draw_wave(pen: &Pen<'_>, row: Row, mut is_high: bool, changes: &[f64], colour: &str) {
    let (mut highs, mut blocks) = (Vec::new(), Vec::<(f64, f64)>::new());
    let mut left = pen.area.left;
    pen.context.begin_path();
    for ticks in
        changes.iter().copied().take_while(|&ticks| ticks <= pen.to_ticks).chain([f64::INFINITY])
    {
        let x = pen.x(ticks).floor();
        if x > left {
            pen.context.rect(left, if is_high { row.high } else { row.low }, x - left, 1.0);
            highs.extend(is_high.then_some((left, x)));
        }
        match blocks.last_mut() {
            _ if ticks < pen.from_ticks || ticks.is_infinite() => {}
            Some(block) if x - block.1 < APART_PX => block.1 = x,
            _ => blocks.push((x, x)),
        }
        (left, is_high) = (x, !is_high);
    }
    for (first, last) in blocks {
        pen.context.rect(first, row.high, last - first + 1.0, row.height() + 1.0);
    }
    pen.ink(colour, 1.0);
    pen.context.fill();
    pen.ink(colour, 0.14);
    for (left, right) in highs {
        pen.context.fill_rect(left, row.high, right - left, row.height());
    }
}

/// For a pin that the summaries of a wide window do not keep.
pub(super) fn draw_unknown(pen: &Pen<'_>, row: Row) {
    pen.rule(row.low, &pen.colours.grid);
    pen.ask_to_zoom(row);
}

pub(super) fn draw_pins(pen: &Pen<'_>, row: Row, window: &Window<'_>, name: &str, pins: Pins) {
    let colour = &pen.colours.muted;
    pen.name(row, name, colour);
    match &window.trace {
        Some(trace) => draw_wave(
            pen,
            row,
            trace.start.intersects(pins),
            &changes(trace.start, &window.slow_edges, pins),
            colour,
        ),
        None => draw_unknown(pen, row),
    }
}

/// The duty is drawn as a level: the simulated board has no PWM carrier.
pub(super) fn draw_pwm(pen: &Pen<'_>, row: Row, window: &Window<'_>) {
    let colour = &pen.colours.muted;
    let heights = || window.curve.duty.iter().map(|&duty| row.y(duty.into()) + 0.5);
    pen.name(row, "PWM", colour);
    pen.band(row.low + 0.5, heights(), colour, 0.2);
    pen.plot(heights(), colour, 1.0);
    if let Some(duty) =
        window.curve.duty.iter().rfind(|duty| !duty.is_nan()).filter(|&&duty| duty > 0.0)
    {
        pen.scale(&format!("{} %", short(f64::from(duty * 100.0))), row.y(0.5));
    }
}

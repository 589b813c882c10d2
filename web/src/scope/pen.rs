//! The scope's geometry, and the few strokes that it is drawn with.

use serde::Deserialize;
use web_sys::CanvasRenderingContext2d;

const TOLERANCE_PX: f64 = 0.15;

/// The page's design tokens.
#[derive(Deserialize)]
pub(super) struct Colours {
    pub sans: String,
    pub mono: String,
    pub panel: String,
    pub grid: String,
    pub faint: String,
    pub muted: String,
    pub ink: String,
    pub queued: String,
    pub axes: Vec<String>,
}

/// Where the traces go, in CSS pixels.
#[derive(Clone, Copy, Deserialize)]
pub(super) struct Area {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

/// A lane's high and low levels, on whole pixels.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub high: f64,
    pub low: f64,
}

impl Row {
    pub fn between(top: f64, bottom: f64) -> Self {
        let gap = ((bottom - top) * 0.16).clamp(2.0, 5.0);
        Self { high: (top + gap).round(), low: (bottom - gap).round() }
    }

    pub fn height(self) -> f64 {
        self.low - self.high
    }

    /// `share` is 0 at the low level and 1 at the high.
    pub fn y(self, share: f64) -> f64 {
        self.low - share.clamp(0.0, 1.0) * self.height()
    }
}

pub(super) struct Pen<'a> {
    pub context: &'a CanvasRenderingContext2d,
    pub colours: Colours,
    pub area: Area,
    pub from_ticks: f64,
    pub to_ticks: f64,
    /// Nothing is drawn past this: it has not been played.
    pub known_ticks: f64,
    pub timer_hz: f64,
}

impl Pen<'_> {
    pub fn columns(&self) -> usize {
        self.area.width.clamp(1.0, 8192.0) as usize
    }

    pub fn column_ticks(&self) -> f64 {
        (self.to_ticks - self.from_ticks) / self.columns() as f64
    }

    /// The middle of each column.
    pub fn column_times(&self) -> impl Iterator<Item = f64> {
        (0..self.columns())
            .map(|column| self.from_ticks + (column as f64 + 0.5) * self.column_ticks())
    }

    /// Ticks outside the window are drawn at its edges.
    pub fn x(&self, ticks: f64) -> f64 {
        let ticks = ticks.min(self.known_ticks).max(self.from_ticks).min(self.to_ticks);
        self.area.left + (ticks - self.from_ticks) / self.column_ticks()
    }

    pub fn right(&self) -> f64 {
        self.area.left + self.columns() as f64
    }

    pub fn axis_colour(&self, motor: usize) -> &str {
        self.colours.axes.get(motor).unwrap_or(&self.colours.ink)
    }

    pub fn ink(&self, colour: &str, opacity: f64) {
        self.context.set_fill_style_str(colour);
        self.context.set_stroke_style_str(colour);
        self.context.set_global_alpha(opacity);
    }

    pub fn font(&self, size: f64, family: &str) {
        self.context.set_font(&format!("{}px {family}", size as u32));
    }

    pub fn text(&self, words: &str, x: f64, y: f64, align: &str, colour: &str) {
        self.ink(colour, 1.0);
        self.context.set_text_align(align);
        // It fails only for a font that cannot be used, and then there is nothing better to do.
        let _ = self.context.fill_text(words, x, y);
    }

    pub fn ask_to_zoom(&self, row: Row) {
        self.text("zoom in to see", self.area.left + 4.0, row.y(0.5), "left", &self.colours.muted);
    }

    /// What a height stands for, in the right margin.
    pub fn scale(&self, words: &str, y: f64) {
        self.text(words, self.right() + 6.0, y + 0.5, "left", &self.colours.muted);
    }

    pub fn name(&self, row: Row, name: &str, colour: &str) {
        self.font(if row.height() < 9.0 { 9.0 } else { 10.0 }, &self.colours.sans);
        self.text(name, self.area.left - 7.0, row.y(0.5) + 0.5, "right", colour);
    }

    /// A line through one height for each column, broken where that is NaN.
    pub fn plot(&self, heights: impl Iterator<Item = f64>, colour: &str, width: f64) {
        self.context.begin_path();
        self.outline(&heights.collect::<Vec<_>>());
        self.ink(colour, 1.0);
        self.context.set_line_width(width);
        self.context.set_line_join("bevel");
        self.context.stroke();
    }

    /// Fills each column from `base` to its height, and none where that is NaN.
    pub fn band(&self, base: f64, heights: impl Iterator<Item = f64>, colour: &str, opacity: f64) {
        self.context.begin_path();
        self.outline(&heights.map(|y| if y.is_nan() { base } else { y }).collect::<Vec<_>>());
        self.context.line_to(self.right(), base);
        self.context.line_to(self.area.left, base);
        self.ink(colour, opacity);
        self.context.fill();
    }

    /// Adds the heights to the path. Each call into the canvas is dear, and most heights lie on
    /// straight stretches, so only the bends are added.
    fn outline(&self, heights: &[f64]) {
        let mut is_down = false;
        for column in bends(heights) {
            let (x, y) = (self.area.left + column as f64 + 0.5, heights[column]);
            match (y.is_nan(), is_down) {
                (true, _) => {}
                (false, true) => self.context.line_to(x, y),
                (false, false) => self.context.move_to(x, y),
            }
            is_down = !y.is_nan();
        }
    }

    pub fn rule(&self, y: f64, colour: &str) {
        self.ink(colour, 1.0);
        self.context.fill_rect(self.area.left, y, self.x(self.to_ticks) - self.area.left, 1.0);
    }

    pub fn time_axis(&self) {
        let (step_s, decimals) = round_step(self.column_ticks() * 84.0 / self.timer_hz);
        let bottom = self.area.top + self.area.height;
        let first = (self.from_ticks / self.timer_hz / step_s).ceil();
        self.font(10.0, &self.colours.sans);
        for seconds in (0..self.columns() / 84 + 1).map(|step| (first + step as f64) * step_s) {
            let x = (self.area.left
                + (seconds * self.timer_hz - self.from_ticks) / self.column_ticks())
            .floor();
            if x > self.right() {
                break;
            }
            self.ink(&self.colours.grid, 1.0);
            self.context.fill_rect(x, self.area.top, 1.0, self.area.height + 2.0);
            self.text(
                &format!("{seconds:.decimals$} s"),
                x,
                bottom + 9.0,
                "center",
                &self.colours.muted,
            );
        }
    }
}

/// The columns between which straight lines pass within `TOLERANCE_PX` of every other height.
fn bends(heights: &[f64]) -> Vec<usize> {
    let mut bends = vec![0];
    // The slopes from the last bend that pass near enough to every height since.
    let (mut least, mut most) = (f64::NEG_INFINITY, f64::INFINITY);
    let mut start = 0;
    for column in 1..heights.len() {
        let slope_from =
            |start: usize| (heights[column] - heights[start]) / (column - start) as f64;
        let is_in_gap = heights[column].is_nan() && heights[start].is_nan();
        if column > start + 1 && !is_in_gap && !(least..=most).contains(&slope_from(start)) {
            start = column - 1;
            bends.push(start);
            (least, most) = (f64::NEG_INFINITY, f64::INFINITY);
        }
        if heights[column].is_nan() != heights[start].is_nan() {
            start = column;
            bends.push(start);
            continue;
        }
        let slack = TOLERANCE_PX / (column - start) as f64;
        (least, most) = (least.max(slope_from(start) - slack), most.min(slope_from(start) + slack));
    }
    bends.extend((start + 1 < heights.len()).then(|| heights.len() - 1));
    bends
}

/// The least of 1, 2 or 5 times a power of ten that is at least `value`, and its decimal places.
pub(super) fn round_step(value: f64) -> (f64, usize) {
    let mut steps =
        (-9..9).flat_map(|power| [1.0, 2.0, 5.0].map(|factor| (factor * 10f64.powi(power), power)));
    let (step, power) = steps.find(|&(step, _)| step >= value).unwrap_or((1e9, 9));
    (step, power.min(0).unsigned_abs() as usize)
}

/// About three digits.
pub(super) fn short(value: f64) -> String {
    let decimals = usize::from(value < 99.95) + usize::from(value < 9.995);
    format!("{value:.decimals$}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_bends_and_the_ends_of_gaps_are_drawn() {
        assert_eq!(bends(&[0.0, 1.0, 2.0, 3.0, 3.0, 3.0, 9.0, 3.0]), [0, 3, 5, 6, 7]);
        let gap = f64::NAN;
        assert_eq!(bends(&[1.0, 1.0, 1.0, gap, gap, gap, 2.0, 2.0, 2.0]), [0, 2, 3, 5, 6, 8]);
    }

    #[test]
    fn axis_steps_are_round_and_print_in_full() {
        assert_eq!(round_step(0.0013), (0.002, 3));
        assert_eq!(round_step(0.6), (1.0, 0));
        assert_eq!(round_step(31.0), (50.0, 0));
    }
}

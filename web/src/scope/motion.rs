//! Speed and acceleration along the path, worked out from the pulses, over what was planned.

use detent_core::AXES;
use detent_sim::{Curve, Session};

use super::Window;
use super::pen::{Pen, Row, short};

/// Acceleration is a second difference of whole steps, which is mostly noise over less than this.
pub(super) const AVERAGE_S: f64 = 0.012;

/// A column longer than this can hold whole moves, so it is drawn as its range of speeds.
const LONGEST_COLUMN_S: f64 = 0.03;

pub(super) struct Motion<'a> {
    pub window: &'a Window<'a>,
    /// The window's curve, `shift_ticks` earlier and later.
    pub neighbours: [&'a Curve; 2],
    pub shift_ticks: f64,
    pub steps_per_mm: [f64; AXES],
    pub corexy: bool,
}

/// The speeds and rates of a window that may begin before the run does, with the machine at rest.
pub(super) fn curve(session: &Session, from_ticks: f64, to_ticks: f64, columns: usize) -> Curve {
    let column_ticks = (to_ticks - from_ticks) / columns as f64;
    let early = ((-from_ticks / column_ticks).ceil() as usize).min(columns);
    let start_ticks = from_ticks + early as f64 * column_ticks;
    let mut curve = session.curve(start_ticks as u64, to_ticks as u64, columns - early);
    let Curve { speed_min_mm_s, speed_max_mm_s, rate_min_hz, rate_max_hz, .. } = &mut curve;
    for figure in rate_min_hz.iter_mut().chain(rate_max_hz).chain([speed_min_mm_s, speed_max_mm_s])
    {
        figure.resize(figure.len() + early, 0.0);
        figure.rotate_right(early);
    }
    curve
}

fn planned(curve: &Curve) -> impl Iterator<Item = f64> {
    let ranges = curve.speed_min_mm_s.iter().zip(&curve.speed_max_mm_s);
    ranges.map(|(&low, &high)| f64::from(low + high) / 2.0)
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.map(f64::abs).fold(0.0, f64::max)
}

fn title(pen: &Pen<'_>, row: Row, name: &str, unit: &str) {
    let (x, y) = (pen.area.left - 7.0, row.y(0.5));
    pen.font(10.0, &pen.colours.sans);
    pen.text(name, x, y - 5.0, "right", &pen.colours.ink);
    pen.text(unit, x, y + 6.0, "right", &pen.colours.muted);
}

impl Motion<'_> {
    /// For each column, from the pulses themselves or else from `curve`'s count of them.
    fn measured(
        &self,
        pen: &Pen<'_>,
        curve: &Curve,
        shift_ticks: f64,
        span_ticks: f64,
    ) -> Vec<f64> {
        let times = || pen.column_times().map(|ticks| ticks + shift_ticks);
        let mut squares: Vec<_> =
            times().map(|ticks| if ticks > pen.known_ticks { f64::NAN } else { 0.0 }).collect();
        for motor in 0..AXES {
            let (lows, highs) = (&curve.rate_min_hz[motor], &curve.rate_max_hz[motor]);
            let (rates, to_hz) = match &self.window.trains {
                Some(trains) => (trains[motor].rates(times(), span_ticks), pen.timer_hz),
                None => {
                    (lows.iter().zip(highs).map(|(low, high)| (low + high).into()).collect(), 0.5)
                }
            };
            // CoreXY's motors are X + Y and X − Y, whose squares add up to twice those of X and Y.
            let share = if self.corexy && motor < 2 { 0.5 } else { 1.0 };
            for (square, rate) in squares.iter_mut().zip(rates) {
                let speed_mm_s = rate * to_hz / self.steps_per_mm[motor];
                *square += share * speed_mm_s * speed_mm_s;
            }
        }
        squares.into_iter().map(f64::sqrt).collect()
    }

    fn is_coarse(&self, pen: &Pen<'_>) -> bool {
        self.window.trains.is_none() && pen.column_ticks() > LONGEST_COLUMN_S * pen.timer_hz
    }

    pub fn draw_speed(&self, pen: &Pen<'_>, row: Row) {
        let curve = &self.window.curve;
        let peak_mm_s = largest(curve.speed_max_mm_s.iter().map(|&speed| speed.into()));
        let asked_mm_s = largest(curve.requested_mm_s.iter().map(|&speed| speed.into()));
        let top_mm_s = asked_mm_s.clamp(peak_mm_s, peak_mm_s * 1.5).max(1e-3);
        let y = |speed_mm_s: f64| row.y(speed_mm_s / (top_mm_s * 1.1));
        let heights = |speeds: &'_ [f32]| {
            speeds.iter().map(|&speed| y(speed.into())).collect::<Vec<_>>().into_iter()
        };
        title(pen, row, "Speed", "mm/s");
        pen.rule(row.low, &pen.colours.grid);
        pen.band(row.low, heights(&curve.speed_max_mm_s), &pen.colours.faint, 0.35);
        if self.is_coarse(pen) {
            pen.band(row.low, heights(&curve.speed_min_mm_s), &pen.colours.faint, 0.5);
            pen.plot(heights(&curve.speed_max_mm_s), &pen.colours.ink, 1.0);
        } else {
            let speeds = self.measured(pen, curve, 0.0, pen.column_ticks() * 2.0);
            pen.plot(speeds.into_iter().map(y), &pen.colours.ink, 1.25);
        }
        if peak_mm_s > 0.0 {
            pen.scale(&short(top_mm_s), y(top_mm_s));
            pen.scale("0", row.low - 2.0);
        }
    }

    pub fn draw_acceleration(&self, pen: &Pen<'_>, row: Row) {
        title(pen, row, "Accel.", "mm/s²");
        let zero = row.y(0.5).floor();
        pen.rule(zero, &pen.colours.grid);
        if self.is_coarse(pen) {
            return pen.ask_to_zoom(row);
        }
        let [earlier, later] = self.neighbours;
        let span_ticks = 2.0 * self.shift_ticks;
        let slope = |(before, after): (f64, f64)| (after - before) * pen.timer_hz / span_ticks;
        let ideal: Vec<_> = planned(earlier).zip(planned(later)).map(slope).collect();
        let before = self.measured(pen, earlier, -self.shift_ticks, span_ticks);
        let after = self.measured(pen, later, self.shift_ticks, span_ticks);
        let actual: Vec<_> = before.into_iter().zip(after).map(slope).collect();

        // At a steady speed the scale must not shrink until rounding looks like shaking.
        let least_mm_s2 = largest(planned(earlier)) * 5.0;
        let top_mm_s2 = largest(ideal.iter().copied()).max(least_mm_s2).max(1e-3);
        let y = |&acceleration: &f64| row.y(0.5 + acceleration / (2.2 * top_mm_s2));
        pen.band(row.y(0.5), ideal.iter().map(y), &pen.colours.faint, 0.45);
        pen.plot(actual.iter().map(y), &pen.colours.ink, 1.0);
        if least_mm_s2 > 0.0 {
            pen.scale(&format!("±{}", short(top_mm_s2)), zero);
        }
    }
}

#[cfg(test)]
mod tests {
    use detent_sim::{Goal, Scenario};

    use super::*;

    #[test]
    fn a_window_that_begins_before_the_run_keeps_its_columns_in_place() {
        let scenario = Scenario::parse("scenario 1\nmachine uno\nsend G0X9\nidle\n").unwrap();
        let mut session = Session::new(scenario).unwrap();
        session.run_until(Goal::End, u32::MAX);
        let [early, on_time] = [-3e6, 0.0].map(|from| curve(&session, from, from + 1e7, 10));
        assert_eq!(early.speed_max_mm_s[..3], [0.0; 3]);
        assert_eq!(early.speed_max_mm_s[3..], on_time.speed_max_mm_s[..7]);
        assert!(on_time.speed_max_mm_s[0] > 0.0);
    }
}

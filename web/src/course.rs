//! What the lessons need beyond a board: the ramp's own account of a move, and the two other motors.

use detent_core::ramp::{Ramp, Rates};
use detent_sim::models::{Brushed, Brushless, PERIOD_S};
use wasm_bindgen::prelude::*;

/// Keeps a mistaken call from filling the memory.
const MOST_SAMPLES: usize = 20_000;

/// The phase of each step of a single-axis move, by name.
#[wasm_bindgen(js_name = rampPhases)]
pub fn ramp_phases(
    timer_hz: u32,
    steps: i32,
    acceleration: u32,
    deceleration: u32,
    top_speed: u32,
) -> Result<Vec<String>, JsError> {
    let mut ramp = Ramp::new(timer_hz, steps, Rates { acceleration, deceleration, top_speed })
        .map_err(|input| JsError::new(&format!("{input:?} is out of the ramp's range")))?;
    Ok(std::iter::from_fn(|| ramp.next_step().map(|_| format!("{:?}", ramp.phase())))
        .take(MOST_SAMPLES)
        .collect())
}

/// A brushless motor from rest: a `BrushlessSample` for each PWM period.
#[wasm_bindgen(js_name = runBrushless)]
pub fn run_brushless(duty: f64, brake_nm: f64, sensor_error_deg: f64, seconds: f64) -> JsValue {
    #[derive(serde::Serialize)]
    #[serde(rename_all = "camelCase")]
    struct Sample {
        seconds: f64,
        angle_rad: f64,
        speed_rad_s: f64,
        current_a: f64,
        hall: u8,
        driven: Option<(usize, usize)>,
    }
    let mut motor = Brushless::new(sensor_error_deg.to_radians());
    let samples = periods(seconds).map(|seconds| {
        motor.tick(duty, brake_nm);
        Sample {
            seconds,
            angle_rad: motor.angle_rad(),
            speed_rad_s: motor.speed_rad_s(),
            current_a: motor.current_a(),
            hall: motor.hall(),
            driven: motor.driven_phases(),
        }
    });
    crate::to_js(&samples.collect::<Vec<_>>())
}

/// A brushed motor's answer to a sudden demand: seconds, amps and duty for each PWM period.
#[wasm_bindgen(js_name = runBrushed)]
pub fn run_brushed(
    proportional_v_a: f64,
    integral_v_as: f64,
    wanted_a: f64,
    seconds: f64,
) -> JsValue {
    let mut motor = Brushed::new(proportional_v_a, integral_v_as);
    let samples = periods(seconds).map(|seconds| {
        motor.tick(wanted_a);
        [seconds, motor.current_a(), motor.duty()]
    });
    crate::to_js(&samples.collect::<Vec<_>>())
}

/// The time at the end of each PWM period.
fn periods(seconds: f64) -> impl Iterator<Item = f64> {
    (1..=((seconds / PERIOD_S).round() as usize).min(MOST_SAMPLES))
        .map(|period| period as f64 * PERIOD_S)
}

//! Random programs under random holds, overrides and resets. A failure prints its scenario.

use std::fmt::Write;

use detent_sim::Pins;
use fastrand::Rng;

use crate::watch::{Seen, watch};

const STEPS_PER_MM: f64 = 400.0;

struct Case {
    machine: &'static str,
    script: String,
    lines: usize,
    core_xy: bool,
    resets: bool,
    /// Whether every corner is a full stop, so that no axis's speed ever jumps.
    exact_stop: bool,
    speed_mm_s: [f64; 3],
    acceleration_mm_s2: [f64; 3],
}

fn random_line(rng: &mut Rng) -> String {
    let scale = rng.choice([0.05, 1.0, 12.0]).unwrap();
    let mut length = || ((rng.f64() * 2.0 - 1.0) * scale * 1000.0).round() / 1000.0;
    let [x, y, z] = [length(), length(), length()];
    let feed = rng.u32(300..9000);
    match rng.u8(..12) {
        0 => format!("G0 X{x} Y{y} Z{z}"),
        1 => format!("G0 Y{y}"),
        2 => format!("G17 G2 X{} Y0 I{x} J{y} F{feed}", 2.0 * x),
        3 => format!("G18 G3 X{x} Z{z} Y{y} R{} F{feed}", scale * 1.5),
        4 => format!("M{} S{feed}", rng.u8(3..=5)),
        5 => rng.choice(["G4 P0.01", "G5", "G1 X", "$G", "G2 X1 I9"]).unwrap().into(),
        6..=8 => format!("G1 X{x} F{feed}"),
        _ => format!("G1 X{x} Y{y} Z{z} F{feed}"),
    }
}

fn random_case(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let machine = rng.choice(["uno", "stm32", "stm32"]).unwrap();
    let (core_xy, resets, exact_stop) = (rng.u8(..4) == 0, rng.u8(..4) == 0, rng.bool());
    let speed_mm_s = [(); 3].map(|()| f64::from(rng.u32(15..70)));
    let acceleration_mm_s2 = [(); 3].map(|()| f64::from(rng.u32(100..1500)));
    let mut script = format!(
        "steps-per-mm {STEPS_PER_MM}\nset $406={} $410={} $12=0.02\n",
        rng.u8(..3),
        u8::from(core_xy)
    );
    writeln!(
        script,
        "set $11={}\nkinematics {}",
        if exact_stop { 0.0 } else { 0.02 },
        if core_xy { "corexy" } else { "cartesian" }
    )
    .unwrap();
    let jerk = if rng.u8(..3) == 0 { rng.u32(2000..50_000) } else { 0 };
    for axis in 0..3 {
        let (rate, acceleration) = (speed_mm_s[axis] * 60.0, acceleration_mm_s2[axis]);
        writeln!(script, "set $10{axis}={STEPS_PER_MM} $11{axis}={rate} $12{axis}={acceleration} $42{axis}={jerk}").unwrap();
    }
    let mut now_ms = 0;
    for _ in 0..12 {
        now_ms += rng.u32(5..500);
        let byte = rng
            .choice([
                "!", "!", "~", "?", "0x91", "0x91", "0x92", "0x92", "0x90", "0x96", "0x97", "0x95",
            ])
            .unwrap();
        writeln!(script, "at {now_ms}ms byte {byte}").unwrap();
    }
    writeln!(script, "at {}ms byte ~", now_ms + 3000).unwrap();

    let lines = 30;
    script += "send G91\n";
    for _ in 1..lines {
        writeln!(script, "send {}", random_line(rng)).unwrap();
        if resets && rng.u8(..10) == 0 {
            writeln!(script, "wait {}\nbyte 0x18\nwait 100\nsend $X\nsend G91", rng.u32(..300))
                .unwrap();
        }
    }
    script += "wait 10000\nidle";
    let lines = script.lines().filter(|line| line.starts_with("send ")).count();
    Case { machine, script, lines, core_xy, resets, exact_stop, speed_mm_s, acceleration_mm_s2 }
}

fn check_limits(case: &Case, seen: &Seen) {
    // A CoreXY motor serves two axes, and may go as fast as both together.
    let for_motor = |limits: [f64; 3], motor: usize| {
        STEPS_PER_MM * if case.core_xy && motor < 2 { limits[0] + limits[1] } else { limits[motor] }
    };
    // Counts lag the ideal by up to a step, or four in a burst; 10 ms slices round the ramps.
    let rounding = if case.script.contains("$406=2") { 5.0 } else { 2.0 };
    for motor in 0..3 {
        let allowed = for_motor(case.speed_mm_s, motor) * 0.05 * 1.002 + rounding;
        assert!(seen.worst_difference(motor, 1, 0.05) <= allowed, "motor {motor} is too fast");
        if case.exact_stop && !case.resets {
            let allowed =
                for_motor(case.acceleration_mm_s2, motor) * 0.04 * 0.04 * 1.04 + 2.0 * rounding;
            let worst = seen.worst_difference(motor, 2, 0.04);
            assert!(worst <= allowed, "motor {motor} accelerates by {worst}, over {allowed}");
        }
    }
}

fn check_pulse_timing(case: &Case, seen: &Seen) {
    for motor in 0..3 {
        let (step, direction) =
            (Pins::from_bits_retain(1 << motor), Pins::from_bits_retain(16 << motor));
        let (mut rose_s, mut fell_s, mut turned_s) = (-1.0, -1.0, -1.0);
        for pair in seen.pins.windows(2) {
            let (now_s, pins, changed) = (pair[1].0, pair[1].1, pair[0].1 ^ pair[1].1);
            if changed.contains(direction) {
                assert!(!pair[0].1.contains(step), "motor {motor} turns during a pulse at {now_s}");
                turned_s = now_s;
            }
            if changed.contains(step) && pins.contains(step) {
                assert!(now_s - fell_s > 4.99e-6, "motor {motor} has no rest before {now_s}");
                assert!(
                    case.machine == "uno" || now_s - turned_s > 4.99e-6,
                    "motor {motor} has no setup time at {now_s}"
                );
                assert!(!pins.contains(Pins::ENABLE), "motor {motor} is off at {now_s}");
                rose_s = now_s;
            } else if changed.contains(step) {
                assert!(now_s - rose_s > 9.99e-6, "motor {motor} has a short pulse at {now_s}");
                fell_s = now_s;
            }
        }
    }
}

#[test]
fn pulses_add_up_limits_hold_and_each_line_gets_one_answer() {
    for seed in 0..std::env::var("DETENT_SEEDS").map_or(40, |seeds| seeds.parse().unwrap()) {
        let case = random_case(seed);
        let checked = std::panic::catch_unwind(|| {
            let (seen, run) = watch(case.machine, &case.script);
            let [first, second, z, _] = run.net_steps().map(|steps| steps as f64 / STEPS_PER_MM);
            let counted_mm = if case.core_xy {
                [(first + second) / 2.0, (first - second) / 2.0, z]
            } else {
                [first, second, z]
            };
            let reported_mm = run.controller().position_mm(run.shared());
            assert!(
                counted_mm
                    .iter()
                    .zip(reported_mm)
                    .all(|(counted, reported)| (counted - reported).abs() < 1e-6)
            );
            let answers =
                seen.replies.iter().filter(|reply| *reply == "ok" || reply.starts_with("error:"));
            assert_eq!(answers.count(), case.lines);
            check_limits(&case, &seen);
            check_pulse_timing(&case, &seen);

            // Holds and overrides change when the steps come, never which steps.
            if !case.resets {
                let undisturbed: Vec<_> =
                    case.script.lines().filter(|line| !line.starts_with("at ")).collect();
                let (calm, _) = watch(case.machine, &undisturbed.join("\n"));
                assert!(
                    (0..3).all(|motor| calm.turning_points(motor) == seen.turning_points(motor))
                );
            }
        });
        assert!(
            checked.is_ok(),
            "seed {seed}:\nscenario 1\nmachine {}\n{}",
            case.machine,
            case.script
        );
    }
}

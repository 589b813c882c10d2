//! Interrupt modes, the fourth axis, CoreXY, backlash, the ceiling, the single-axis ramp and coils.

use detent_sim::Pins;

use crate::watch::{FAST, Seen, replies, send, watch};

/// The longest interval between a motor's pulses over the shortest, in the middle of its move.
fn unevenness(seen: &Seen, motor: usize) -> f64 {
    let steps = &seen.steps[motor];
    let intervals =
        || steps[steps.len() / 3..steps.len() * 2 / 3].windows(2).map(|pair| pair[1].0 - pair[0].0);
    intervals().fold(0.0, f64::max) / intervals().fold(f64::MAX, f64::min)
}

fn in_mode(mode: u8, line: &str) -> Seen {
    watch("stm32", &format!("steps-per-mm 400\nset $0=3 $100=400 $101=400 $110=6000 $111=6000 $120=2000 $121=2000 $406={mode}\n{}", send(line))).0
}

#[test]
fn amass_evens_out_a_slow_second_axis_at_the_price_of_interrupts() {
    let [plain, amass] = [0, 1].map(|mode| in_mode(mode, "G1 X3.1 Y2.1 F200"));
    assert!(unevenness(&plain, 1) > 1.99 && unevenness(&amass, 1) < 1.1);
    assert!(amass.interrupts > 7 * plain.interrupts);
}

#[test]
fn multi_step_saves_interrupts_and_bunches_the_pulses() {
    let [plain, multi] = [0, 2].map(|mode| in_mode(mode, "G1 X100 F4500"));
    assert_eq!((plain.steps[0].len(), multi.steps[0].len()), (40_000, 40_000));
    assert!(multi.interrupts < plain.interrupts * 3 / 10);
    assert!(unevenness(&plain, 0) < 1.01 && unevenness(&multi, 0) > 10.0);
    assert!((multi.motion_s() - plain.motion_s()).abs() < 0.001);
}

#[test]
fn a_move_past_the_ceiling_is_slowed_and_says_so_once() {
    let (seen, _) =
        watch("uno", &format!("set $100=400 $110=6000 $120=2000\n{}", send("G0 X50 / X0")));
    assert_eq!(seen.replies, ["[MSG:Slowed to the step-rate ceiling of 29963 Hz]", "ok", "ok"]);
    assert!((2995.0..=2998.0).contains(&seen.worst_difference(0, 1, 0.1)));
}

const ROTARY: &str = "set $409=4 $103=10 $113=36000 $123=5000";

#[test]
fn a_feed_is_for_the_linear_axes_and_in_degrees_for_the_rotary_axis_alone() {
    let time_s = |line| watch("stm32", &format!("{FAST}\n{ROTARY}\n{}", send(line))).0.motion_s();
    assert!((time_s("G1 X20 A90 F600") - 2.0).abs() < 0.03);
    assert!((time_s("G20 G1 A90 F2700") - 2.0).abs() < 0.03);
}

#[test]
fn the_rotary_axis_is_reported_offset_and_homed_like_the_others() {
    let switches = "switch x 1\nswitch y 1\nswitch z 1\nsteps-per-mm a 10\nswitch a 30\nset $20=0 $22=1 $133=360 $25=3000 $24=600 $26=5";
    let (seen, run) = watch(
        "stm32",
        &format!(
            "{FAST}\n{ROTARY}\n{switches}\n{}\nbyte ?",
            send("$H / G92 A10 / $20=1 / $J=A20F100")
        ),
    );
    assert_eq!(
        seen.replies[3..],
        [
            "error:15",
            "<Idle|MPos:-1.000,-1.000,-1.000,-1.000|FS:0,0|WCO:0.000,0.000,0.000,-11.000>"
        ]
    );
    assert_eq!(run.net_steps()[3], 290);
    assert_eq!(replies("stm32", "G0 A1"), ["error:20"]);
    assert_eq!(replies("uno", "$409=4"), ["error:39"]);
}

#[test]
fn core_xy_homes_each_axis_against_its_own_switch_and_keeps_the_axis_limits() {
    let (seen, run) = watch("corexy", &format!("set $110=3000\n{}", send("$H / G0 X-101")));
    let [first, second, ..] = run.net_steps();
    assert_eq!([first + second, first - second], [2 * 80 * (12 - 101), 2 * 80 * (10 - 1)]);
    assert_eq!(run.controller().position_mm(run.shared())[..3], [-101.0, -1.0, -1.0]);
    assert!((399.0..=401.0).contains(&seen.worst_difference(1, 1, 0.1)));
}

#[test]
fn backlash_compensation_puts_the_carriage_where_the_report_says() {
    let error_mm = |compensation, ending: &str| {
        let (_, run) = watch(
            "stm32",
            &format!(
                "{FAST}\nbacklash x 0.25\nset $430={compensation}\nsend G0 X-1\nidle\n{ending}\nidle"
            ),
        );
        run.frame().machine.position_mm[0] - run.controller().position_mm(run.shared())[0]
    };
    let before = error_mm(0.25, "");
    // The last is cancelled half-way through taking up the play.
    for ending in [
        "send G0 X5",
        "send G2 X9 I5 F900\nsend G0 X3",
        "send $120=5\nsend $J=X9F600\nwait 100\nbyte 0x85\nidle\nsend G0 X2",
    ] {
        assert!((error_mm(0.25, ending) - before).abs() < 1e-4, "{ending}");
    }
    assert!((error_mm(0.0, "send G0 X5") - error_mm(0.0, "")).abs() > 0.24);
}

#[test]
fn the_ramp_command_emits_its_steps_with_its_own_rates() {
    let (seen, run) = watch("stm32", &send("$RAMP=Y-6000 A8000 D2000 V4000 / $J=X1F100"));
    assert_eq!((run.net_steps(), &seen.replies[1][..]), ([0, -6000, 0, 0], "error:8"));
    // Half a second up over 1,000 steps, two seconds down over 4,000, and 1,000 between.
    assert!((seen.time_of(1, -2000) - seen.time_of(1, -1000) - 0.25).abs() < 0.002);
    assert!((seen.motion_s() - 2.75).abs() < 0.05);
}

#[test]
fn the_ramp_takes_a_new_target_or_a_cancel_in_mid_move_and_gcode_goes_on_from_there() {
    let start = "send $RAMP=X9000A8000V4000\nwait 700";
    let (seen, _) =
        watch("stm32", &format!("{start}\nsend $RAMP=X2000\nidle\n{}", send("G91 G0 X-1")));
    let turns = seen.turning_points(0);
    assert!((2700..2900).contains(&turns[0]) && turns[1..] == [1750], "{turns:?}");
    let (seen, _) = watch("stm32", &format!("{start}\nbyte 0x85\nidle"));
    assert!((2700..2900).contains(&seen.steps[0].len()));
    assert!(seen.worst_difference(0, 2, 0.1) < 85.0);
}

#[test]
fn a_bad_ramp_is_refused() {
    let answers = replies(
        "stm32",
        "$RAMP= / $RAMP=X1.5 / $RAMP=X9A0 / $RAMP=X9V999999 / $RAMP=X9F1 / $RAMP=X99999999",
    );
    assert_eq!(answers, ["error:26", "error:23", "error:4", "error:39", "error:36", "error:15"]);
}

#[test]
fn the_coil_pins_step_through_their_sequence_and_rest_with_the_motors() {
    for (mode, sequence) in
        [(1, &[1, 2, 4, 8, 1][..]), (2, &[3, 6, 12, 9, 3]), (3, &[1, 3, 2, 6, 4])]
    {
        let (seen, _) = watch("stm32", &format!("set $411={mode}\n{}", send("G0 X0.016")));
        let shift = Pins::COIL_1.bits().trailing_zeros();
        let mut patterns: Vec<_> =
            seen.pins.iter().map(|(_, pins)| pins.bits() >> shift & 0xf).collect();
        patterns.dedup();
        assert_eq!(patterns, [&[0], sequence, &[0]].concat());
    }
}

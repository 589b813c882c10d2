//! Where the time goes.

use detent_sim::{Cause, Report};

use crate::{FAST, job, play};

fn report(
    machine: &str,
    set_up: &str,
    lines: impl IntoIterator<Item = impl std::fmt::Display>,
) -> Report {
    let report = play(machine, &format!("{FAST}\n{set_up}\n{}\nidle", job(lines))).report;
    assert_eq!(report.error_count, 0);
    report
}

fn worst(report: &Report) -> (Cause, Option<u16>) {
    (report.losses[0].cause, report.losses[0].setting)
}

fn short_moves(count: usize, feed: u32) -> impl Iterator<Item = String> {
    std::iter::once(format!("G91 G1 F{feed}"))
        .chain(std::iter::repeat_n("X0.100 Y0.000 Z0.000".to_owned(), count))
}

#[test]
fn one_move_loses_the_time_of_one_ramp() {
    let report = report("stm32", "", ["G1 Y100 F3000"]);
    assert_eq!(worst(&report), (Cause::Acceleration, Some(121)));
    assert!((report.losses[0].seconds - 50.0 / 500.0).abs() < 0.005, "{report:?}");
    assert!((report.ideal_s - 2.0).abs() < 0.005 && (report.distance_mm - 100.0).abs() < 0.1);
    assert!((report.peak_mm_s - 50.0).abs() < 0.01);
}

#[test]
fn a_slow_axis_is_named() {
    assert_eq!(
        worst(&report("stm32", "set $112=300", ["G1 X20 Z10 F3000"])),
        (Cause::AxisRate, Some(112))
    );
}

#[test]
fn the_step_rate_ceiling_is_named() {
    assert_eq!(worst(&report("uno", "set $100=1000", ["G1 X100 F6000"])).0, Cause::StepRate);
}

#[test]
fn finer_detail_is_limited_by_the_look_ahead() {
    assert_eq!(
        worst(&report("uno", "set $120=200", short_moves(500, 6000))),
        (Cause::LookAhead, Some(401))
    );
}

#[test]
fn a_starved_planner_is_blamed_on_the_wire() {
    for machine in ["uno", "stm32"] {
        assert_eq!(
            worst(&report(machine, "set $110=12000 $120=5000", short_moves(1000, 9000))),
            (Cause::Wire, None)
        );
    }
}

#[test]
fn corners_and_holds_have_their_share_and_the_shares_add_up() {
    let square = ["G1 X20 F3000", "Y20", "X0", "Y0"];
    let report = report("stm32", "at 0.2s byte !\nat 2.2s byte ~", square);
    let lost = |cause| report.losses.iter().find(|loss| loss.cause == cause).unwrap().seconds;
    assert!((lost(Cause::Hold) - 2.0).abs() < 0.1 && lost(Cause::Corner) > 0.1, "{report:?}");
    let accounted_s = report.ideal_s + report.losses.iter().map(|loss| loss.seconds).sum::<f64>();
    assert!((report.seconds - accounted_s).abs() < 0.06, "{report:?}");
}

#[test]
fn bounds_and_distance_leave_out_homing() {
    let report = play("router", "send $H\nsend G0X-11\nsend G1Y-21F3000\nidle").report;
    assert_eq!(
        (report.min_mm, report.max_mm),
        ([-11.0, -21.0, -1.0, 0.0], [-1.0, -1.0, -1.0, 0.0])
    );
    assert!((report.distance_mm - 30.0).abs() < 0.1 && (report.rapid_mm - 10.0).abs() < 0.1);
}

#[test]
fn the_setting_that_is_named_wins_time_back() {
    let line = || vec!["G1 X100 F6000".to_owned()];
    let dense = || {
        vec!["G91 G1 F6000".to_owned()].into_iter().chain(vec!["X.02".to_owned(); 2000]).collect()
    };
    let corners = (1..40).map(|x| format!("G1 X{x} Y{} F6000", x % 2)).collect();
    for (machine, set_up, lines, named, better) in [
        ("stm32", "set $100=1000 $110=12000 $120=9000", line(), 0, 4.0),
        ("uno", "set $100=1000", line(), 408, 60_000.0),
        ("stm32", "set $420=200", line(), 420, 2000.0),
        ("stm32", "set $420=200000", line(), 120, 1000.0),
        ("stm32", "set $120=20", dense(), 120, 100.0),
        ("uno", "set $120=20", dense(), 401, 200.0),
        ("stm32", "set $11=0.001", corners, 11, 0.5),
    ] {
        let before = report(machine, set_up, &lines);
        let loss = before.losses.iter().find(|loss| loss.setting == Some(named));
        let after = report(machine, &format!("{set_up} ${named}={better}"), &lines);
        let won_s = before.seconds - after.seconds;
        assert!(
            loss.is_some_and(|loss| won_s > 0.2 * loss.seconds),
            "{set_up}: {won_s} {:?}",
            before.losses
        );
    }
}

#[test]
fn neither_a_turn_of_a_nor_a_loss_of_power_is_distance() {
    let x_peak_mm_s = f32::sqrt(400.0 * 3.0);
    let turning =
        play("rotary", "send $X\nsend G1X-3A-4F3000\nsend G0A720\nsend G1X-33A680F600\nidle")
            .report;
    assert!(
        (turning.distance_mm - 33.0).abs() < 1e-6
            && turning.rapid_mm == 0.0
            && (turning.peak_mm_s - x_peak_mm_s).abs() < 0.5,
        "{turning:?}"
    );
    let cut = play("uno", "send G0X10\nwait 1000\npower-cycle");
    assert!((cut.report.distance_mm - cut.run.frame().machine.position_mm[0]).abs() < 1e-6);
}

#[test]
fn stopping_for_each_power_is_blamed_on_laser_mode_being_off() {
    let picture = || {
        let strokes = (1..300).map(|x| format!("X{} S{}", x as f32 / 2.0, x / 2 % 9 * 100));
        std::iter::once("M4 G1 F3000".to_owned()).chain(strokes)
    };
    let (off, on) = (report("stm32", "", picture()), report("stm32", "set $32=1", picture()));
    assert_eq!(worst(&off), (Cause::Power, Some(32)));
    let won_s = off.seconds - on.seconds;
    assert!((off.losses[0].seconds / won_s - 1.0).abs() < 0.05, "{won_s} {off:?}");
    assert!(on.losses.iter().all(|loss| loss.cause != Cause::Power));
}

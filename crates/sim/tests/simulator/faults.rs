//! Things that go wrong on real machines.

use detent_sim::Pins;

use crate::{FAST, Probe, output, play, scenario};

#[test]
fn a_stuck_switch_fails_homing_until_it_is_cleared() {
    for (how, alarm) in [("closed", 8), ("open", 9)] {
        let outcome = play("router", &format!("fault stuck limit-z {how}\nsend $H\nwait 100"));
        assert_eq!(outcome.report.alarms, [alarm]);
    }
    assert_eq!(
        play("router", "fault stuck limit-z open\nfault clear\nsend $H").report.state,
        "Idle"
    );
}

#[test]
fn hysteresis_beyond_the_pull_off_fails_homing() {
    let alarms = |mm: f64| {
        play("router", &format!("fault hysteresis z {mm}\nsend $H\nwait 100")).report.alarms
    };
    assert_eq!((alarms(0.8), alarms(1.2)), (vec![], vec![8]));
}

#[test]
fn a_bouncing_contact_chatters_and_then_holds() {
    let probe = Probe::of(scenario("uno", "fault bounce probe 5\npress probe"));
    let closings = probe.changes(Pins::PROBE, true);
    assert!(closings.len() > 2 && closings[0] == 0 && closings.last() <= Some(&80_000));
    assert!(probe.edges.last().unwrap().1.contains(Pins::PROBE));
}

#[test]
fn noise_trips_a_hard_limit_only_while_the_motors_step() {
    let body = "set $21=1\nfault noise limit-y 20\nwait 5000";
    assert_eq!(play("uno", body).report.alarms, [0; 0]);
    assert_eq!(play("uno", &format!("{body}\nsend G0X20\nwait 3000")).report.alarms, [1]);
}

#[test]
fn a_dropped_byte_changes_the_move() {
    let outcome = play("uno", "fault drop 5\nsend G0X1.5\nidle");
    assert_eq!((outcome.run.net_steps()[0], outcome.report.dropped_bytes), (15 * 250, 1));
}

#[test]
fn a_slower_wire_takes_longer_both_ways() {
    let seconds = play("uno", "baud 9600\nsend G4P0").report.seconds;
    assert!((seconds - 9.0 * 10.0 / 9600.0).abs() < 1e-5, "{seconds}");
}

#[test]
fn a_slow_driver_creeps_unless_the_direction_leads() {
    let moves = "send G1X0.5F6000\nsend X0\n".repeat(10);
    let lost = |setup_us| {
        play("uno", &format!("{FAST}\nset $406=0 $407={setup_us}\ndriver x dm542t\n{moves}idle"))
            .report
            .lost_steps[0]
    };
    assert_ne!(lost(0), 0);
    assert_eq!(lost(10), 0);
}

#[test]
fn a_rotor_follows_a_ramp_and_stalls_without_one() {
    let frame = |acceleration| {
        play("bench", &format!("set $120={acceleration}\nsend G0X100\nidle\nwait 400")).run.frame()
    };
    let (ramped, cold) = (frame(2000).machine, frame(900_000).machine);
    assert!(ramped.lost_steps[0] == 0 && (ramped.position_mm[0] - 100.0).abs() < 0.05);
    assert!(cold.lost_steps[0] > 0 && cold.lost_steps[0] % 64 == 0);
    assert!((cold.position_mm[0] - (8000 - cold.lost_steps[0]) as f64 / 80.0).abs() < 0.05);
}

#[test]
fn faults_in_force_are_listed_as_directives() {
    let faults = [
        "fault bounce limit-x 5",
        "fault stuck door open",
        "fault hysteresis y 0.5",
        "fault drop 7",
        "baud 9600",
        "sender raw",
    ];
    let outcome = play("uno", &faults.join("\n"));
    assert_eq!(outcome.run.frame().faults, faults);
    assert!(output(&outcome).is_empty());
}

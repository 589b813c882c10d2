//! The spindle and the laser, above all when something goes wrong.

use detent_sim::Pins;

use crate::watch::{FAST, Seen, send, watch};

fn laser(script: &str) -> Seen {
    watch("stm32", &format!("{FAST}\nset $32=1 $120=100\n{script}")).0
}

fn power_at_step(seen: &Seen, net_steps: i64) -> f64 {
    f64::from(seen.duty_at(seen.time_of(0, net_steps))) / 65_535.0
}

#[test]
fn under_m4_the_power_follows_the_speed() {
    // 40 mm/s is reached after 8 mm, and half of it after 2 mm.
    let seen = laser(&send("M4 S800 G1 X40 F2400"));
    assert!(
        (power_at_step(&seen, 160) - 0.4).abs() < 0.01
            && (power_at_step(&seen, 1600) - 0.8).abs() < 0.01
    );
    assert_eq!((seen.duty_at(0.005), seen.duties.last().unwrap().1), (0, 0));
}

#[test]
fn each_move_has_its_own_power_and_rapids_are_dark() {
    let seen = laser(&send("M3 S250 G1 X5 F1200 / G0 X10 / G1 X15 S750"));
    let quarters = [399, 400, 799, 800].map(|steps| (power_at_step(&seen, steps) * 4.0).round());
    assert_eq!(quarters, [1.0, 0.0, 0.0, 3.0]);
}

#[test]
fn a_held_laser_is_dark_and_lights_again_with_the_motion() {
    let seen = laser("send M3 S1000 G1 X40 F1200\nat 500ms byte !\nat 1500ms byte ~\nidle");
    assert_eq!([0.4, 1.0, 1.505, 1.6].map(|seconds| seen.duty_at(seconds)), [65_535, 0, 0, 65_535]);
}

#[test]
fn the_door_darkens_a_laser_ahead_of_the_queued_slices() {
    let inputs = "at 1s press door\nat 3s release door\nat 3500ms byte ~";
    let seen = laser(&format!("set $404=20000\n{inputs}\nsend M3 S1000 G1 X80 F1200\nwait 9000"));
    assert!(seen.steps_at(0, 1.5) > seen.steps_at(0, 1.4), "the queue is still running");
    let lit_s = |&(seconds, duty): &(f64, u16)| (duty > 0).then_some(seconds);
    assert!(seen.duties.iter().filter_map(lit_s).all(|seconds| !(1.0..3.5).contains(&seconds)));
    assert_eq!([0.999, 1.0, 3.6].map(|seconds| seen.duty_at(seconds)), [65_535, 0, 65_535]);
}

#[test]
fn every_kind_of_stop_switches_everything_off() {
    let stops = [
        ("at 300ms byte 0x18", 0.301),
        ("at 300ms press reset", 0.301),
        ("set $21=1\nat 300ms press limit-y", 0.301),
        ("at 300ms press door", 0.45),
        ("set $22=1 $20=1\npost G1 X5", 0.2),
        ("post G38.2 Z-1", 3.0),
    ];
    for laser_mode in [0, 1] {
        for (stop, by_s) in stops {
            let script = format!(
                "{FAST}\nset $32={laser_mode}\nsend $X\nsend M3 S500 M8\nsend G1 X-20 F600\nwait 50\n{stop}\nwait 4000"
            );
            let (seen, run) = watch("stm32", &script);
            let outputs = |seconds| {
                (seen.pins_at(seconds) & (Pins::SPINDLE | Pins::FLOOD), seen.duty_at(seconds) > 0)
            };
            assert_eq!(outputs(0.05), (Pins::SPINDLE | Pins::FLOOD, true), "{stop}");
            assert_eq!(
                [outputs(by_s), outputs(run.seconds())],
                [(Pins::empty(), false); 2],
                "{stop}"
            );
            assert!(seen.steps.iter().flatten().all(|step| step.0 < by_s), "{stop}");
        }
    }
}

#[test]
fn an_open_door_blocks_resuming_and_a_shut_one_restores_in_order() {
    let inputs = "at 300ms press door\nat 1s byte ~\nat 1100ms byte ?\nat 2s release door\nat 3s byte ~\nat 4s byte ?";
    let (seen, run) = watch(
        "uno",
        &format!("{FAST}\n{inputs}\nsend M3 S500 M8\nsend G1 X20 F600\nwait 9000\nidle"),
    );
    let states: Vec<_> = seen
        .replies
        .iter()
        .filter_map(|reply| reply.strip_prefix('<')?.split('|').next())
        .collect();
    assert_eq!(states, ["Door:1", "Door:3"]);
    let on = [2.9, 3.1, 7.1].map(|seconds| seen.pins_at(seconds) & (Pins::SPINDLE | Pins::FLOOD));
    assert_eq!(on, [Pins::empty(), Pins::SPINDLE, Pins::SPINDLE | Pins::FLOOD]);
    assert_eq!((seen.steps_at(0, 1.0), run.net_steps()[0]), (seen.steps_at(0, 8.0), 1600));
}

#[test]
fn the_spindle_can_be_stopped_only_during_a_hold() {
    let inputs = "at 100ms byte 0x9e\nat 300ms byte !\nat 600ms byte 0x9e\nat 1s byte ~";
    let (seen, _) =
        watch("uno", &format!("{FAST}\n{inputs}\nsend M3 S500 G1 X20 F600\nwait 6000\nidle"));
    assert_eq!(
        [0.2, 0.7, 1.1].map(|seconds| seen.pins_at(seconds).contains(Pins::SPINDLE)),
        [true, false, true]
    );
    assert_eq!(seen.steps_at(0, 0.6), seen.steps_at(0, 5.0));
}

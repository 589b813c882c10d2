//! What the extended dialect adds to Grbl's G-code.

use detent_core::tables::{CODES, COMMANDS};
use detent_sim::Pins;

use crate::watch::{FAST, Seen, replies, send, watch};

fn run(lines: &str) -> Seen {
    let (seen, _) = watch("stm32", &format!("{FAST}\n{}", send(lines)));
    assert!(seen.replies.iter().all(|reply| reply == "ok"), "{:?}", seen.replies);
    seen
}

fn heights_mm(seen: &Seen) -> Vec<f64> {
    seen.turning_points(2).into_iter().map(|steps| steps as f64 / 80.0).collect()
}

#[test]
fn each_dialect_knows_exactly_the_codes_in_the_table() {
    for (machine, extended) in [("uno", false), ("stm32", true)] {
        let names = ["G", "M"].into_iter().flat_map(|letter| {
            (0..1000).map(move |tenths| format!("{letter}{}", f64::from(tenths) / 10.0))
        });
        // The stray letter stops each line after its code has been looked up.
        let lines: Vec<_> = names.map(|name| name + "X").collect();
        let answers = replies(machine, &lines.join(" / "));
        let known: Vec<_> = lines
            .iter()
            .zip(answers)
            .filter(|(_, answer)| answer == "error:2")
            .map(|(line, _)| line.trim_end_matches('X'))
            .collect();
        let listed: Vec<_> =
            CODES.iter().filter(|code| extended || !code.extended).map(|code| code.name).collect();
        assert_eq!(known, listed);
    }
}

#[test]
fn every_listed_command_is_understood() {
    for command in COMMANDS {
        let script = format!(
            "{FAST}\nset $22=1\nswitch x 1\nswitch y 1\nswitch z 1\nsend $X\nsend {}\nwait 100",
            command.name
        );
        let refused = |machine| {
            watch(machine, &script).0.replies.iter().any(|reply| reply.starts_with("error"))
        };
        assert_eq!(
            (refused("stm32"), refused("uno")),
            (false, command.extended),
            "{}",
            command.name
        );
    }
}

#[test]
fn a_safety_line_written_for_another_controller_is_accepted() {
    let lines =
        "% / O1001 / G0 G17 G40 G49 G80 G90 / G64 P0.01 Q0.01 / G0 G43 Z6 H1 / G80 / G28 Z7";
    assert_eq!(heights_mm(&run(lines)), [7.0, 0.0]);
    assert_eq!(
        replies("uno", lines),
        ["error:1", "error:20", "error:24", "error:20", "error:24", "ok", "error:31"]
    );
}

#[test]
fn g98_returns_to_the_first_height_and_g99_to_r() {
    let seen = run("G0 Z10 / G99 G81 X5 Z-3 R2 F600 / X10 / G98 X15 Z-4");
    assert_eq!(heights_mm(&seen), [10.0, -3.0, 2.0, -3.0, 2.0, -4.0, 10.0]);
    // The tool crosses to each hole before it goes down, and not while it is below R.
    assert_eq!([400, 800].map(|steps| seen.steps_at(2, seen.time_of(0, steps))), [800, 160]);
}

#[test]
fn g83_clears_the_hole_between_pecks_and_g73_only_backs_off() {
    assert_eq!(heights_mm(&run("G83 Z-4 R1 Q2 F600")), [1.0, -1.0, 1.0, -3.0, 1.0, -4.0, 1.0]);
    assert_eq!(heights_mm(&run("G73 Z-4 R1 Q2 F600")), [1.0, -1.0, -0.75, -3.0, -2.75, -4.0, 1.0]);
}

#[test]
fn g82_dwells_at_the_bottom() {
    let extra_s = run("G82 Z-4 R1 P0.5 F600").motion_s() - run("G81 Z-4 R1 F600").motion_s();
    assert!((0.5..0.52).contains(&extra_s), "{extra_s}");
}

#[test]
fn an_incremental_cycle_repeats_along_a_row() {
    let seen = run("G0 Z5 / G91 G99 G81 X4 Z-3 R-4 L3 F600 / G0 X1");
    assert_eq!(heights_mm(&seen), [5.0, -2.0, 1.0, -2.0, 1.0, -2.0, 1.0]);
    assert_eq!(seen.turning_points(0), [13 * 80]);
}

#[test]
fn an_incomplete_cycle_is_refused() {
    let lines = "G81 Z-1 R1 / F100 / G81 Z-1 / G81 X1 R1 / G82 Z-1 R1 / G83 Z-1 R1 / G83 Z-1 R1 Q0 / G81 Z2 R1 / G81 Z-1 R1 Q1";
    let expected = [
        "error:22", "ok", "error:28", "error:28", "error:28", "error:28", "error:4", "error:33",
        "error:36",
    ];
    assert_eq!(replies("stm32", lines), expected);
}

#[test]
fn absolute_centres_are_in_work_coordinates() {
    let absolute = run("G92 X100 Y100 / G90.1 G2 X110 I105 J100 F900");
    assert_eq!([absolute.turning_points(0), absolute.turning_points(1)], [vec![800], vec![400, 0]]);
}

#[test]
fn a_tool_change_pauses_with_the_spindle_stopped_and_lets_it_spin_up_again() {
    let (seen, _) = watch(
        "stm32",
        &format!("{FAST}\nsend M3 S500\npost T2 M6\npost G0 X1\nat 1s byte ?\nat 2s byte ~\nidle"),
    );
    assert_eq!(seen.replies[1], "[MSG:Change to tool 2, then cycle start]");
    assert!(seen.replies[2].starts_with("<Hold:0|"));
    assert_eq!(
        [1.0, 2.1].map(|seconds| seen.pins_at(seconds).contains(Pins::SPINDLE)),
        [false, true]
    );
    assert!(seen.steps[0][0].0 > 6.0);
}

#[test]
fn mist_and_flood_are_switched_separately() {
    let (seen, run) = watch("stm32", &format!("{}\nbyte 0xa0", send("M7 / M8 / $G")));
    assert_eq!(seen.replies[2], "[GC:G0 G54 G17 G21 G90 G94 M5 M7 M8 T0 F0 S0]");
    assert_eq!(run.pins() & (Pins::MIST | Pins::FLOOD), Pins::MIST);
}

#[test]
fn one_axis_can_be_homed_alone() {
    let (_, run) = watch("router", &send("$HY"));
    assert_eq!(run.net_steps(), [0, 9 * 160, 0, 0]);
}

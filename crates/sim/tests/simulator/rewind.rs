//! Seeking, stepping and searching.

use detent_sim::{Goal, Progress, Run, Scenario, Session, Unit};

use crate::{FAST, Probe, job, scenario, session, soak};

/// Finishes a call that was given little work.
fn complete(session: &mut Session, start: impl FnOnce(&mut Session) -> Progress) -> Progress {
    let mut progress = start(session);
    while progress == Progress::Busy {
        progress = session.resume(7001);
    }
    progress
}

fn circles() -> String {
    format!("{FAST}\n{}\nidle", job(["G1 X5 F1200", "G2 X5 I5", "(nothing)", "G3 X5 I-8", "G1 Y9"]))
}

#[test]
fn seeking_from_either_side_equals_playing_straight_there() {
    for seed in 0..24 {
        let scenario = match seed {
            0 => scenario("stm32", &circles()),
            1 => Scenario::parse(include_str!("version-1.scn")).unwrap(),
            _ => Scenario::parse(&soak::generate(seed)).unwrap(),
        };
        let (mut random, mut session) =
            (fastrand::Rng::with_seed(seed), Session::new(scenario.clone()).unwrap());
        let mut whole = Run::new(scenario.clone()).unwrap();
        whole.finish(&mut ()).unwrap();
        let mut ticks: Vec<_> =
            (0..30).map(|_| random.u64(0..=whole.ticks())).chain([0, whole.ticks()]).collect();
        ticks.sort_unstable();
        let mut straight = Run::new(scenario).unwrap();
        let mut visit = |&ticks: &u64| {
            straight.advance(ticks, &mut ()).unwrap();
            (ticks, straight.frame())
        };
        let mut frames: Vec<_> = ticks.iter().map(&mut visit).collect();
        random.shuffle(&mut frames);
        for (ticks, frame) in frames {
            complete(&mut session, |session| session.seek(ticks, random.u32(1..50_000)));
            match random.u8(0..3) {
                0 => _ = session.look_ahead(random.u32(1..20_000)),
                1 => _ = session.trace(ticks.saturating_sub(100_000), ticks),
                _ => {}
            }
            assert_eq!(session.frame(), frame, "seed {seed}");
        }
    }
}

#[test]
fn stepping_by_interrupt_visits_each_one_in_both_directions() {
    let interrupts = Probe::of(scenario("uno", &circles())).interrupts;
    let mut session = session("uno", &circles());
    for start in [0, interrupts.len() / 2, interrupts.len() - 20] {
        session.seek(interrupts[start] - 1, u32::MAX);
        let window = &interrupts[start..start + 20];
        for (forward, &ticks) in window
            .iter()
            .map(|ticks| (true, ticks))
            .chain(window.iter().rev().skip(1).map(|ticks| (false, ticks)))
        {
            assert_eq!(
                complete(&mut session, |session| session.step(Unit::Interrupt, forward, 5)),
                Progress::Reached
            );
            assert_eq!(session.run().ticks(), ticks);
        }
    }
}

#[test]
fn stepping_back_retraces_stepping_forward() {
    for (unit, count) in [(Unit::Slice, 30), (Unit::Block, 30), (Unit::Line, 4)] {
        let (mut session, mut stops) = (session("stm32", &circles()), vec![0]);
        for _ in 0..count {
            complete(&mut session, |session| session.step(unit, true, 100));
            assert!(session.run().ticks() > *stops.last().unwrap());
            stops.push(session.run().ticks());
        }
        for &ticks in stops.iter().rev().skip(1) {
            complete(&mut session, |session| session.step(unit, false, 100));
            assert_eq!(session.run().ticks(), ticks, "{unit:?}");
        }
    }
}

#[test]
fn stepping_by_line_names_the_lines_of_the_file() {
    let mut session = session("uno", &circles());
    for line in [1, 2, 4, 5] {
        session.step(Unit::Line, true, u32::MAX);
        assert_eq!(
            (session.frame().line, session.blocks(1)[0].line, session.slices()[0].line),
            (Some(line), Some(line), Some(line))
        );
    }
    assert_eq!(session.step(Unit::Line, true, u32::MAX), Progress::Settled);
}

#[test]
fn running_until_a_state_or_a_line_stops_on_its_first_tick() {
    let mut session =
        session("router", &format!("send $H\n{}", job(["G1 X-5 F900", "M8", "G1 Y-5"])));
    type Test = fn(&Session) -> bool;
    let goals: [(Goal, Test); 2] = [
        (Goal::State("Idle".to_owned()), |session| session.frame().state == "Idle"),
        (Goal::Line(2), |session| session.frame().line == Some(3)),
    ];
    for (goal, is_met) in goals {
        assert_eq!(
            complete(&mut session, |session| session.run_until(goal, 10)),
            Progress::Reached
        );
        assert!(is_met(&session));
        session.seek(session.run().ticks() - 1, u32::MAX);
        assert!(!is_met(&session));
    }
    assert_eq!(session.run_until(Goal::State("Alarm".to_owned()), u32::MAX), Progress::Settled);
}

#[test]
fn running_until_a_lost_step_stops_at_its_mark() {
    let mut session = session("bench", "set $120=900000\nsend G0X100\nidle");
    assert_eq!(session.run_until(Goal::LostStep, u32::MAX), Progress::Reached);
    let mark = session.marks(0, u64::MAX, 100).pop().unwrap();
    assert_eq!((mark.ticks, mark.text.as_str()), (session.run().ticks(), "X loses steps"));
    assert_eq!(session.frame().machine.lost_steps[0], 64);
}

#[test]
fn a_call_does_little_more_work_than_it_is_given() {
    let mut session = session("stm32", &circles());
    let mut interrupts = 0;
    while session.advance(u64::MAX, 500) == Progress::Busy {
        let now = session.frame().dda.interrupts;
        assert!(now - std::mem::replace(&mut interrupts, now) <= 500);
    }
    assert!(interrupts > 10_000);
}

#[test]
fn a_trace_holds_exactly_the_edges_of_its_window_wherever_it_moves() {
    let probe = Probe::of(scenario("stm32", &circles()));
    let (mut session, mut random) = (session("stm32", &circles()), fastrand::Rng::with_seed(1));
    session.look_ahead(u32::MAX);
    let mut from = 0;
    for _ in 0..60 {
        let to = from + random.u64(0..20_000_000);
        let trace = session.trace(from, to).unwrap();
        let expected = probe.edges.iter().copied().filter(|edge| edge.0 > from && edge.0 <= to);
        assert!(trace.edges.iter().map(|edge| (edge.ticks, edge.pins)).eq(expected));
        assert_eq!(trace.start, probe.edges.iter().rfind(|edge| edge.0 <= from).unwrap().1);
        let bytes = probe.bytes.iter().filter(|byte| byte.0 > from && byte.0 <= to + 7292);
        assert!(trace.bytes.iter().map(|byte| byte.ticks).eq(bytes.map(|byte| byte.0)));
        from = if random.bool() { from + 2_000_000 } else { random.u64(0..300_000_000) };
    }
}

#[test]
fn a_window_with_too_many_edges_is_left_to_the_curve() {
    let mut session = session("stm32", "set $0=2 $110=24000 $120=4000\nsend G0X-400\nidle");
    session.run_until(Goal::End, u32::MAX);
    let end = session.run().ticks();
    assert!(session.trace(0, end).is_none());
    let curve = session.curve(0, 2 * end, 20);
    assert!(
        (curve.rate_min_hz[0][5] + 100_000.0).abs() < 500.0
            && (curve.rate_max_hz[0][5] + 100_000.0).abs() < 500.0
    );
    assert!((curve.speed_max_mm_s[5] - 400.0).abs() < 0.1 && curve.speed_min_mm_s[0] == 0.0);
    assert!(curve.speed_max_mm_s[10].is_nan());
}

#[test]
fn a_run_that_outgrows_its_snapshots_and_bands_still_seeks_exactly_and_keeps_its_extremes() {
    let body = "set $0=1 $110=72000 $120=20000\nsend G0X84000\nsend G0X0\nidle";
    let mut session = session("stm32", body);
    session.advance(84_000_000 * 31, u32::MAX);
    let early = session.frame();
    session.run_until(Goal::End, u32::MAX);
    let last = session.frame();
    assert!(last.dda.interrupts > 1200 << 15 && session.run().seconds() > 135.0);
    let curve = session.curve(0, last.ticks, 3);
    assert!(curve.speed_min_mm_s[1] < 30.0 && (curve.speed_max_mm_s[1] - 1200.0).abs() < 1.0);
    assert!(curve.rate_min_hz[0][1] < -295_000.0 && curve.rate_max_hz[0][1] > 295_000.0);
    assert_eq!((session.seek(early.ticks, 100_000), session.frame()), (Progress::Reached, early));
}

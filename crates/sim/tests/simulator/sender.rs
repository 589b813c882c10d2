//! Streaming, done well and badly.

use detent_sim::program::Program;
use detent_sim::{JobState, LineError, Sender};

use crate::{FAST, job, output, play};

fn zigzag(lines: usize) -> String {
    job((1..=lines).map(|line| format!("G1 X{}.125 Y{}.250 F3000", line % 2, line % 3)))
}

fn answer(sender: &mut Sender, text: &str) -> Option<u32> {
    text.bytes().chain(*b"\r\n").filter_map(|byte| sender.receive(byte)).last().unwrap().line
}

#[test]
fn character_counting_fills_the_buffer_and_no_more() {
    let mut sender = Sender::new(16);
    sender.start("job", Program::from_text("G0 X1\n(skip)\nX22\nX333\nY1\nY2\n"));
    let sendable =
        |sender: &mut Sender| std::iter::from_fn(|| sender.transmit()?.line).collect::<Vec<_>>();
    assert_eq!(sendable(&mut sender), [1, 3, 4]);
    assert_eq!(answer(&mut sender, "<Idle|MPos:0.000,0.000,0.000>"), None);
    assert_eq!(sendable(&mut sender), [0; 0]);
    assert_eq!(answer(&mut sender, "ok"), Some(1));
    assert_eq!(sendable(&mut sender), [5, 6]);
}

#[test]
fn nothing_follows_a_stored_setting_until_it_is_answered() {
    let mut sender = Sender::new(128);
    sender.start("job", Program::from_text("G10 L2 P1 X1\nG0 X1\n"));
    assert!(sender.transmit().is_some() && sender.transmit().is_none());
    answer(&mut sender, "ok");
    assert_eq!(sender.transmit().unwrap().bytes, b"G0X1\n");
}

#[test]
fn a_scenario_streams_past_errors_and_pauses() {
    let outcome = play("uno", &format!("{}\nidle", job(["G0 X1", "", "G5", "M0", "M0", "G0 X2"])));
    assert_eq!(output(&outcome), ["error:20 (line 3)"]);
    assert_eq!(
        (outcome.run.net_steps()[0], outcome.run.job().unwrap().state),
        (500, JobState::Done)
    );
}

#[test]
fn a_job_can_stop_at_its_first_error() {
    let outcome = play(
        "uno",
        &format!("sender stop-on-error waiting\n{}\nidle", job(["G0 X1", "G5", "G0 X2"])),
    );
    let view = outcome.run.job().unwrap();
    assert_eq!(
        (view.state, view.first_error),
        (JobState::Failed, Some(LineError { code: 20, line: Some(2) }))
    );
    assert_eq!(outcome.run.net_steps()[0], 250);
}

#[test]
fn an_alarm_fails_such_a_job_instead_of_hanging_it() {
    let outcome = play(
        "uno",
        &format!("set $21=1\nswitch x 0.5\nsender stop-on-error\n{}\nidle", zigzag(60)),
    );
    assert_eq!(
        (outcome.run.job().unwrap().state, outcome.report.alarms),
        (JobState::Failed, vec![1])
    );
}

#[test]
fn a_pause_can_wait_for_the_operator() {
    let outcome = play(
        "stm32",
        &format!("sender wait-at-pause\nat 5s byte ~\n{}\nidle", job(["G0 X1", "M6", "G0 X2"])),
    );
    assert!(outcome.report.seconds > 5.0 && outcome.run.net_steps()[0] == 500);
}

#[test]
fn a_reset_stops_the_job() {
    let outcome = play("uno", &format!("at 0.5s byte 0x18\n{}\nidle", zigzag(100)));
    let view = outcome.run.job().unwrap();
    assert!(view.state == JobState::Stopped && view.sent < 50);
}

#[test]
fn a_line_typed_during_a_job_overflows_nothing_and_keeps_the_numbering() {
    let lines = (1..=80)
        .map(|line| if line == 70 { "G5".to_owned() } else { format!("G1 X{} F3000", line % 2) });
    let outcome =
        play("uno", &format!("{FAST}\nat 0.5s send $G\nat 0.6s send G6\n{}\nidle", job(lines)));
    let errors = [LineError { code: 20, line: None }, LineError { code: 20, line: Some(70) }];
    assert_eq!((outcome.report.errors, outcome.report.dropped_bytes), (errors.to_vec(), 0));
}

#[test]
fn a_careless_sender_overflows_the_buffer() {
    let dropped = |habit| {
        play("uno", &format!("{FAST}\nsender {habit}\n{}\nidle", zigzag(60))).report.dropped_bytes
    };
    assert_eq!(dropped("counting"), 0);
    assert!(dropped("careless") > 100);
}

#[test]
fn raw_comments_carry_real_time_commands() {
    let body = format!("recorded\n{}\nidle", job(["G1 X5 F300", "(check clamps!)"]));
    assert_eq!(play("uno", &body).report.state, "Idle");
    assert_eq!(play("uno", &format!("sender raw\n{body}")).report.state, "Hold");
}

#[test]
fn cr_lf_endings_are_answered_twice() {
    let outcome = play("uno", &format!("sender crlf\n{}\nidle", job(["G0 X1", "G5"])));
    assert_eq!(output(&outcome), ["ok", "error:20 (line 2)", "ok"]);
}

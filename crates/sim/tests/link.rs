//! Links survive what chat programs do to them, or say what happened.

use detent_sim::link::{LinkError, MAX_UNPACKED_BYTES, decode, encode, is_link};
use detent_sim::{Scenario, play};

const SCENARIO: &str =
    "scenario 1\nmachine uno\nnote <b>Ø6 铣刀</b>\nsend G1 X10 F500\nidle\nmeasure\n";

fn link() -> String {
    format!("https://example.org/detent/{}", encode(SCENARIO).unwrap())
}

fn wrapped(text: &str, width: usize, joint: &str) -> String {
    let rows: Vec<_> = text.as_bytes().chunks(width).map(String::from_utf8_lossy).collect();
    rows.join(joint)
}

#[test]
fn a_link_opens_however_it_was_passed_on() {
    let link = link();
    let escaped: String = link.bytes().map(|byte| format!("%{byte:02X}")).collect();
    for pasted in [
        link.clone(),
        encode(SCENARIO).unwrap(),
        format!("See <{link}>. It stalls at the corner"),
        format!("{link} and then it stalls"),
        format!("[{}…]({link})", &link[..60]),
        link.replace('_', "\\_").replace('-', "\\-"),
        link.replace('#', "%23").replace('/', "%2f"),
        format!("https://mail.example.org/?url={}&seen=1", escaped.replace('%', "%25")),
        wrapped(&link, 29, "\r\n> > "),
        wrapped(&link, 20, "%0A%20"),
        wrapped(&link, 7, "\u{200b}"),
        wrapped(&link, 75, "=\r\n"),
        wrapped(&escaped, 71, "\n"),
    ] {
        assert!(is_link(&pasted), "{pasted}");
        assert_eq!(decode(&pasted).as_deref(), Ok(SCENARIO), "{pasted}");
    }
}

#[test]
fn a_link_ends_in_a_letter() {
    for length in 0..SCENARIO.find('Ø').unwrap() {
        assert!(encode(&SCENARIO[..length]).unwrap().ends_with('A'));
    }
}

#[test]
fn a_link_cut_off_anywhere_says_so() {
    let link = link();
    for end in link.find("#/run/").unwrap() + 6..link.len() {
        assert!(matches!(decode(&link[..end]), Err(LinkError::CutOff { .. })), "{end}");
    }
    let shortened = format!("{}...", &link[..link.len() - 40]);
    assert!(decode(&shortened).unwrap_err().to_string().contains("cut off, 40 characters"));
    assert_eq!(decode("https://example.org/detent/#/lessons/arcs"), Err(LinkError::NoRun));
}

#[test]
fn a_changed_character_never_gives_another_run() {
    let link = link();
    let payload = link.rfind('.').unwrap() + 1..link.len() - 4;
    for (at, other) in payload.flat_map(|at| ["x", "7", "é", "*"].map(|other| (at, other))) {
        let changed = format!("{}{other}{}", &link[..at], &link[at + 1..]);
        match decode(&changed) {
            Ok(scenario) => assert_eq!(scenario, SCENARIO),
            Err(error) => assert_eq!(error, LinkError::Mangled),
        }
    }
    assert_eq!(decode(&link.to_lowercase()), Err(LinkError::Mangled));
}

#[test]
fn a_newer_format_is_named() {
    assert_eq!(decode("#/run/2.whatever"), Err(LinkError::Newer { version: 2 }));
}

#[test]
fn the_size_limit_holds_both_ways() {
    use base64::Engine;
    let largest = "\n".repeat(MAX_UNPACKED_BYTES);
    assert!(decode(&encode(&largest).unwrap()).unwrap() == largest);

    let oversized = largest + "\n";
    assert_eq!(encode(&oversized), Err(LinkError::TooLarge));
    let packed = miniz_oxide::deflate::compress_to_vec_zlib(oversized.as_bytes(), 1);
    let payload = base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(packed);
    assert_eq!(decode(&format!("#/run/1.{}.{payload}", payload.len())), Err(LinkError::TooLarge));
    assert_eq!(decode("#/run/1.99999999.AAAA"), Err(LinkError::TooLarge));
}

/// Never change these files: links like this one are out in the world.
#[test]
fn a_version_1_link_still_opens_and_plays() {
    let text = decode(include_str!("links/version-1.txt")).unwrap();
    assert_eq!(text, include_str!("links/version-1.scn"));
    let about = Scenario::parse(&text).unwrap().about;
    assert_eq!(about.note, "Ø6 cutter: why does it slow <here>?");
    assert_eq!(about.moment_ticks, Some(3 * 84_000_000));
    assert_eq!(play(&text).unwrap().report.position_mm, [-26.0, -6.0, -1.0, 0.0]);
}

#[test]
fn thirty_lines_and_ten_clicks_fit_in_a_thousand_characters() {
    let mut text = "scenario 1\nmachine router\nrecorded\nnote It stutters on the way back\n\
        moment 604800123\ncore 0.1.0\ndigest 0874bb6ea0f5a939 at 1310800457\nprogram demo.nc\n"
        .to_owned();
    for n in 1..=30 {
        let [x, y] = [7.31, 11.97].map(|rate| (f64::from(n) * rate).sin() * 90.0);
        text += &format!("| G1 X{x:.3} Y{y:.3} F{}\n", 600 + n % 3 * 300);
    }
    for n in 1..=10_u64 {
        text += &format!("at {} byte 0x9{}\n", n * 123_456_791 + n * n * 7919, n % 5);
    }
    Scenario::parse(&text).unwrap();
    let link = format!("https://example.github.io/detent/{}", encode(&text).unwrap());
    assert!(link.len() < 1000, "{}", link.len());
}

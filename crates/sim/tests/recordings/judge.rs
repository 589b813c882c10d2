//! What counts as agreeing with a recording.
//!
//! - Text is exact, apart from what names the build and the T word of `$G`, which Grbl forgets.
//! - `WCO`, `Ov` and `A` may be reported more often than recorded; the latest value must match.
//! - Net steps are exact. Pulse counts over 100 may differ by 1 % + 2, and time by 3 % + 30 ms.
//! - `#~ MM` widens positions from there on. `#time at-most` allows a faster run, and
//!   `#time off` any time.

use std::collections::BTreeMap;

/// One unit in the last place that a report prints.
const LAST_DIGIT_MM: f64 = 0.0011;
const OCCASIONAL_FIELDS: [&str; 3] = ["WCO", "Ov", "A"];

struct Judge<'a> {
    slack_mm: f64,
    steps_per_mm: f64,
    time_rule: &'a str,
    occasional: BTreeMap<&'a str, &'a str>,
}

/// The first line of the recording that the transcript does not agree with.
pub fn first_difference(recording: &str, transcript: &str) -> Option<String> {
    let is_output = |line: &&str| line.starts_with("< ") || line.starts_with("= ");
    let mut outputs = transcript.lines().filter(is_output);
    let mut judge =
        Judge { slack_mm: 0.0, steps_per_mm: 250.0, time_rule: "", occasional: BTreeMap::new() };
    for (number, want) in (1..).zip(recording.lines()) {
        match want.split_once(' ') {
            Some(("#~", mm)) => judge.slack_mm = mm.parse().unwrap(),
            Some(("#time", rule)) => judge.time_rule = rule,
            Some(("steps-per-mm", steps)) => judge.steps_per_mm = steps.parse().unwrap(),
            Some(("<" | "=", _)) => {
                let got = outputs.next().unwrap_or("(nothing)");
                if !judge.agrees(got, want) {
                    return Some(format!("{number}\n    want {want}\n    got  {got}"));
                }
            }
            _ => {}
        }
    }
    outputs.next().map(|extra| format!(" extra output {extra}"))
}

impl<'a> Judge<'a> {
    fn agrees(&mut self, got: &'a str, want: &str) -> bool {
        let both_start = |prefix| got.starts_with(prefix) && want.starts_with(prefix);
        if both_start("= net ") {
            self.measures_agree(&split_numbers(got).1, &split_numbers(want).1)
        } else if let Some((got, want)) = status_fields(got).zip(status_fields(want)) {
            self.statuses_agree(got, want)
        } else if both_start("< [PRB:") {
            is_near(got, want, 1.5 / self.steps_per_mm)
        } else if ["< [G2", "< [G3", "< [G5", "< [G9", "< [TLO:"].into_iter().any(both_start) {
            is_near(got, want, LAST_DIGIT_MM)
        } else {
            anonymous(got) == anonymous(want)
        }
    }

    fn measures_agree(&self, got: &[f64], want: &[f64]) -> bool {
        let slack_steps = self.slack_mm * self.steps_per_mm;
        let counts_agree = (0..6).all(|at| {
            let is_many_pulses = at >= 3 && want[at] > 100.0;
            let leeway = if is_many_pulses { 2.0 + 0.01 * want[at] } else { 0.0 };
            got.len() == want.len() && (got[at] - want[at]).abs() <= slack_steps + leeway
        });
        let margin_s = 0.03 * want[6] + 0.03;
        counts_agree
            && match self.time_rule {
                "off" => true,
                "at-most" => got[6] <= want[6] + margin_s,
                _ => (got[6] - want[6]).abs() <= margin_s,
            }
    }

    fn statuses_agree(&mut self, got: Vec<(&'a str, &'a str)>, want: Vec<(&str, &str)>) -> bool {
        let is_occasional = |field: &(&str, &str)| OCCASIONAL_FIELDS.contains(&field.0);
        let (sent, got): (Vec<_>, Vec<_>) = got.into_iter().partition(is_occasional);
        let (expected, want): (Vec<_>, Vec<_>) = want.into_iter().partition(is_occasional);
        self.occasional.extend(sent);
        let field_agrees = |(got, want): (&(&str, &str), &(&str, &str))| {
            let slack = match want.0 {
                "MPos" | "WPos" => self.slack_mm + LAST_DIGIT_MM,
                "FS" => 1.0,
                _ => 0.0,
            };
            got.0 == want.0 && is_near(got.1, want.1, slack)
        };
        got.len() == want.len()
            && got.iter().zip(&want).all(field_agrees)
            && expected.iter().all(|(name, value)| {
                is_near(self.occasional.get(name).unwrap_or(&""), value, LAST_DIGIT_MM)
            })
    }
}

/// The state and the fields of a status report. `Ov` without `A` means that no accessory is on.
fn status_fields(line: &str) -> Option<Vec<(&str, &str)>> {
    let fields = line.strip_prefix("< <")?.strip_suffix('>')?.split('|');
    let mut fields: Vec<_> =
        fields.map(|text| text.split_once(':').unwrap_or((text, ""))).collect();
    let has = |name| fields.iter().any(|field| field.0 == name);
    if has("Ov") && !has("A") {
        fields.push(("A", ""));
    }
    Some(fields)
}

/// The same words and the same number of decimals, with each number within the slack.
fn is_near(got: &str, want: &str, slack: f64) -> bool {
    let ((got_shape, got), (want_shape, want)) = (split_numbers(got), split_numbers(want));
    got_shape == want_shape && got.iter().zip(want).all(|(a, b)| (a - b).abs() <= slack + 1e-9)
}

/// The text with each number replaced by its count of decimals, and the numbers.
fn split_numbers(mut text: &str) -> (String, Vec<f64>) {
    let is_numeric = |c: char| matches!(c, '0'..='9' | '.' | '-');
    let (mut shape, mut numbers) = (String::new(), Vec::new());
    while let Some(start) = text.find(is_numeric) {
        let end = text[start..].find(|c| !is_numeric(c)).map_or(text.len(), |end| start + end);
        let number = &text[start..end];
        let decimals = number.split_once('.').map_or(0, |(_, decimals)| decimals.len());
        shape += &format!("{}#{decimals}", &text[..start]);
        numbers.push(number.parse().unwrap_or(f64::NAN));
        text = &text[end..];
    }
    (shape + text, numbers)
}

/// The line without what names the build, and without the tool number.
fn anonymous(line: &str) -> String {
    let from = |mark| line[7..].find(mark).map_or("", |at| &line[7 + at..]);
    match line {
        _ if line.starts_with("< Grbl 1.1") => "banner".into(),
        _ if line.starts_with("< [HLP:") => "help".into(),
        _ if line.starts_with("< [VER:1.1") => format!("version{}", from(':')),
        _ if line.starts_with("< [OPT:") => format!("options{}", from(',')),
        _ if line.starts_with("< [GC:") => {
            line.split(' ').filter(|word| !word.starts_with('T')).collect::<Vec<_>>().join(" ")
        }
        _ => line.into(),
    }
}

#[test]
fn the_judge_allows_the_margins_and_no_more() {
    let measure = "= net 1000 0 0 pulses 1000 0 0 motion 1.0000";
    let idle = "< <Idle|MPos:1.000,0.000,0.000|FS:0,0|Ov:100,100,100>";
    for (want, from, to, agrees) in [
        (measure, "pulses 1000", "pulses 1012", true),
        (measure, "pulses 1000", "pulses 1013", false),
        (measure, "net 1000", "net 999", false),
        (measure, "1.0000", "0.9410", true),
        (measure, "1.0000", "0.9390", false),
        (measure, "1.0000", "1.0610", false),
        (idle, "|Ov", "|WCO:0.000,0.000,0.000|Ov", true),
        (idle, "1.000", "1.002", false),
        (idle, "1.000", "1.00", false),
        (idle, "Idle", "Run", false),
        (idle, "100>", "100|A:S>", false),
        (idle, "|Ov:100,100,100", "", false),
        ("< [OPT:V,15,128]", "V", "VZ", true),
        ("< [OPT:V,15,128]", "15", "16", false),
        ("< [GC:G0 T0 F0]", "T0", "T2", true),
        ("< [GC:G0 T0 F0]", "F0", "F1", false),
        ("< ok", "ok", "ok\n< ok", false),
        ("< ok", "< ok", "", false),
    ] {
        assert_eq!(
            first_difference(want, &want.replace(from, to)).is_none(),
            agrees,
            "{want} {to}"
        );
    }
}

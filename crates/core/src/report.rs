//! Writing replies, in Grbl's formats.

use crate::fixed::{self, Point};
use crate::gcode::{Interpreter, Modes};
use crate::probing::Contact;
use crate::settings::{Kind, Rule, Settings};
use crate::shared::{OUTPUT_BYTES, Shared};
use crate::spindle::Rotation;

/// Writes to the output ring. The main loop makes sure of room before it starts on a line.
#[derive(Clone, Copy)]
pub(crate) struct Out<'a> {
    pub shared: &'a Shared,
    pub settings: &'a Settings,
}

impl Out<'_> {
    #[inline(never)]
    pub fn bytes(self, bytes: &[u8]) -> Self {
        for &byte in bytes {
            self.shared.output.push(byte, OUTPUT_BYTES);
        }
        self
    }

    pub fn text(self, text: &str) -> Self {
        self.bytes(text.as_bytes())
    }

    pub fn end(self, text: &str) {
        self.text(text).text("\r\n");
    }

    pub fn message(self, text: &str) {
        self.text("[MSG:").text(text).end("]");
    }

    pub fn whole(self, value: u32) -> Self {
        self.decimal(f64::from(value), 0)
    }

    #[inline(never)]
    pub fn decimal(self, value: f64, decimals: u32) -> Self {
        let scaled = fixed::round(value * f64::from(10u32.pow(decimals)));
        let (mut digits, mut first, mut rest) = ([0; 24], 24, scaled.unsigned_abs());
        for place in 0.. {
            if place == decimals && place > 0 {
                first -= 1;
                digits[first] = b'.';
            }
            first -= 1;
            digits[first] = b'0' + (rest % 10) as u8;
            rest /= 10;
            if rest == 0 && place >= decimals {
                break;
            }
        }
        self.text(if scaled < 0 { "-" } else { "" }).bytes(&digits[first..])
    }

    /// A length or a feed: in inches, with one more decimal, if `$13` asks.
    pub fn length(self, mm: f64, decimals: u32) -> Self {
        if self.settings.report_inches() {
            self.decimal(mm / 25.4, decimals + 1)
        } else {
            self.decimal(mm, decimals)
        }
    }

    pub fn point(self, point: &Point) -> Self {
        let [x, y, z, a] = point.map(fixed::to_f64);
        self.length(x, 3).text(",").length(y, 3).text(",").length(z, 3);
        if self.settings.axis_count() > 3 { self.text(",").decimal(a, 3) } else { self }
    }

    /// `$$`, or with `all`, `$+`. The rotary axis comes last, so that a listing sent back has `$409` first.
    pub fn setting_list(self, all: bool) {
        let part_of = |rule: &Rule| {
            if rule.grbl {
                0
            } else if rule.number >= 400 {
                1
            } else {
                2
            }
        };
        let last_part = if all { self.settings.axis_count() - 2 } else { 0 };
        for part in 0..=last_part {
            for (rule, value) in self.settings.iter().filter(|(rule, _)| part_of(rule) == part) {
                let decimals = if rule.kind == Kind::Decimal { 3 } else { 0 };
                self.text("$")
                    .whole(rule.number.into())
                    .text("=")
                    .decimal(value.into(), decimals)
                    .end("");
            }
        }
    }

    /// `$#`.
    pub fn parameters(self, interpreter: &Interpreter, contact: &Contact) {
        let names = ["G54", "G55", "G56", "G57", "G58", "G59", "G28", "G30", "G92"];
        for (name, point) in
            names.into_iter().zip(interpreter.offsets.iter().chain([&interpreter.shift]))
        {
            self.text("[").text(name).text(":").point(point).end("]");
        }
        self.text("[TLO:").length(fixed::to_f64(interpreter.tool_length), 3).end("]");
        self.contact(contact);
    }

    pub fn contact(self, contact: &Contact) {
        self.text("[PRB:").point(&contact.position).end(if contact.tripped {
            ":1]"
        } else {
            ":0]"
        });
    }

    /// `$G`. The extended dialect's modes appear only when they are not at their defaults.
    pub fn modes(self, modes: &Modes) {
        let either = |on, yes, no| if on { yes } else { no };
        self.text("[GC:").text(modes.motion.name());
        self.text(" G")
            .whole(54 + modes.coordinate_system as u32)
            .text(" G")
            .whole(17 + modes.plane as u32);
        self.text(either(modes.inches, " G20", " G21")).text(either(
            modes.incremental,
            " G91",
            " G90",
        ));
        self.text(either(modes.inverse_time, " G93", " G94"));
        self.text(either(modes.absolute_centres, " G90.1", "")).text(either(
            modes.retract_to_r,
            " G99",
            "",
        ));
        self.text(match modes.power.rotation {
            Rotation::Forward => " M3",
            Rotation::Reverse => " M4",
            Rotation::Off => " M5",
        });
        self.text(either(modes.coolant.mist, " M7", ""));
        self.text(either(modes.coolant.flood, " M8", either(modes.coolant.mist, "", " M9")));
        self.text(" T").whole(modes.tool.into()).text(" F").length(modes.feed.into(), 0);
        self.text(" S").decimal(modes.power.rpm.into(), 0).end("]");
    }

    /// `$I`. Senders read the protocol's version and the buffer sizes from it.
    pub fn build_info(self, text: &[u8]) {
        self.text("[VER:1.1h.20261220:").bytes(text).end("]");
        self.text(if self.settings.extended() { "[OPT:VMH," } else { "[OPT:V," });
        self.whole(self.settings.planner_blocks() as u32)
            .text(",")
            .whole(self.settings.receive_bytes() as u32)
            .end("]");
        if self.settings.extended() {
            self.message(concat!("Detent ", env!("CARGO_PKG_VERSION")));
        }
    }
}

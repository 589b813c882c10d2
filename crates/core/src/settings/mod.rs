//! The values of the `$` settings.

mod table;

use crate::AXES;
use crate::error::{Error, require};
pub use table::{Kind, SETTINGS, Setting};

pub(crate) const SETTING_COUNT: usize = SETTINGS.len();

/// The part of a [`Setting`] that firmware needs. Working from this keeps the help texts out of flash.
#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub number: u16,
    pub kind: Kind,
    pub grbl: bool,
    min: f32,
    max: f32,
}

static RULES: [Rule; SETTING_COUNT] = {
    let mut rules =
        [Rule { number: 0, kind: Kind::Flag, grbl: false, min: 0.0, max: 0.0 }; SETTING_COUNT];
    let mut slot = 0;
    while slot < SETTING_COUNT {
        let Setting { number, kind, grbl, min, max, .. } = SETTINGS[slot];
        rules[slot] = Rule { number, kind, grbl, min, max };
        slot += 1;
    }
    rules
};

/// Where a setting's value is kept. For compile time: an unknown number fails the build.
const fn slot(number: u16) -> usize {
    let mut slot = 0;
    while SETTINGS[slot].number != number {
        slot += 1;
    }
    slot
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum InterruptMode {
    Plain,
    #[default]
    Amass,
    MultiStep,
}

/// A value for every `$` setting.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    values: [f32; SETTING_COUNT],
}

/// Names settings for the rest of the core, a line each.
macro_rules! accessors {
    ($($name:ident: $kind:ident = $number:literal,)*) => { $(accessors!(@one $name, $kind, $number);)* };
    (@one $name:ident, bool, $number:literal) => {
        pub(crate) fn $name(&self) -> bool { self.values[const { slot($number) }] != 0.0 }
    };
    (@one $name:ident, axes, $number:literal) => {
        pub(crate) fn $name(&self) -> [f32; AXES] { core::array::from_fn(|axis| self.values[const { slot($number) } + axis]) }
    };
    (@one $name:ident, $kind:ident, $number:literal) => {
        pub(crate) fn $name(&self) -> $kind { self.values[const { slot($number) }] as $kind }
    };
}

impl Settings {
    /// Stock Grbl 1.1h on an Uno.
    pub const fn grbl() -> Self {
        const { Self::defaults(0) }
    }

    /// The same machine, with the deep planner, fine slices and extended dialect that Detent ships on a chip.
    pub const fn detent() -> Self {
        const { Self::defaults(1) }
    }

    const fn defaults(column: usize) -> Self {
        let mut values = [0.0; SETTING_COUNT];
        let mut slot = 0;
        while slot < SETTING_COUNT {
            values[slot] = SETTINGS[slot].defaults[column];
            slot += 1;
        }
        Self { values }
    }

    /// A setting's value, if there is such a setting.
    pub fn get(&self, number: u16) -> Option<f32> {
        self.iter().find(|(rule, _)| rule.number == number).map(|(_, value)| value)
    }

    /// Changes a setting, with the checks that `$N=value` makes.
    pub fn set(&mut self, number: u16, value: f32) -> Result<(), Error> {
        require(value >= 0.0, Error::NegativeValue)?;
        match number {
            0 => require(value >= if self.extended() { 1.0 } else { 3.0 }, Error::PulseTooShort)?,
            20 => require(value < 1.0 || self.homing(), Error::SoftLimitsNeedHoming)?,
            103 | 113 | 123 | 133 => require(self.axis_count() == AXES, Error::UnknownCommand)?,
            _ => {}
        }
        self.restore(number, value)?;
        if !self.homing() {
            self.values[const { slot(20) }] = 0.0;
        }
        Ok(())
    }

    /// Sets a value that is judged alone, not against other settings that may be yet to come.
    pub(crate) fn restore(&mut self, number: u16, value: f32) -> Result<(), Error> {
        let slot =
            RULES.iter().position(|rule| rule.number == number).ok_or(Error::UnknownCommand)?;
        let Rule { kind, min, max, .. } = RULES[slot];
        let value = match kind {
            Kind::Decimal => value.abs(),
            Kind::Flag => (value as u32).min(1) as f32,
            Kind::Mask | Kind::Whole => value as u32 as f32,
        };
        require((min..=max).contains(&value), Error::OutOfRange)?;
        self.values[slot] = value;
        Ok(())
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&'static Rule, f32)> {
        RULES.iter().zip(self.values.iter().copied())
    }

    /// How many moves the planner holds (`$401`).
    pub fn planner_blocks(&self) -> usize {
        self.values[const { slot(401) }] as usize
    }

    /// How many bytes the receive ring holds (`$402`).
    pub fn receive_bytes(&self) -> usize {
        self.values[const { slot(402) }] as usize
    }

    /// 3, or 4 with the rotary axis (`$409`).
    pub fn axis_count(&self) -> usize {
        self.values[const { slot(409) }] as usize
    }

    accessors! {
        pulse_us: u32 = 0,
        idle_delay_ms: u32 = 1,
        step_invert: u8 = 2,
        direction_invert: u8 = 3,
        enable_inverted: bool = 4,
        limits_inverted: bool = 5,
        probe_inverted: bool = 6,
        status_options: u8 = 10,
        junction_deviation_mm: f32 = 11,
        arc_tolerance_mm: f32 = 12,
        report_inches: bool = 13,
        soft_limits: bool = 20,
        hard_limits: bool = 21,
        homing: bool = 22,
        home_negative: u8 = 23,
        locate_mm_min: f32 = 24,
        seek_mm_min: f32 = 25,
        debounce_ms: u32 = 26,
        pull_off_mm: f32 = 27,
        most_rpm: f32 = 30,
        least_rpm: f32 = 31,
        laser_mode: bool = 32,
        steps_per_mm: axes = 100,
        max_rate_mm_min: axes = 110,
        acceleration_mm_s2: axes = 120,
        travel_mm: axes = 130,
        extended: bool = 400,
        line_length: usize = 403,
        slice_us: u32 = 404,
        slices_queued: usize = 405,
        direction_setup_us: u32 = 407,
        step_ceiling_hz: u32 = 408,
        core_xy: bool = 410,
        coil_mode: u32 = 411,
        jerk_mm_s3: axes = 420,
        backlash_mm: axes = 430,
    }

    pub(crate) fn interrupt_mode(&self) -> InterruptMode {
        [InterruptMode::Plain, InterruptMode::Amass, InterruptMode::MultiStep]
            [self.values[const { slot(406) }] as usize]
    }

    pub(crate) fn limits_jerk(&self) -> bool {
        self.jerk_mm_s3() != [0.0; AXES]
    }

    /// The axes that exist, a bit each.
    pub(crate) fn axis_mask(&self) -> u8 {
        (1 << self.axis_count()) - 1
    }

    /// The axes that have ends, and so are homed and held to soft limits.
    pub(crate) fn bounded_axes(&self) -> u8 {
        if self.travel_mm()[AXES - 1] > 0.0 { self.axis_mask() } else { 0b111 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_default_is_within_its_range() {
        for settings in [Settings::grbl(), Settings::detent()] {
            let mut copy = settings.clone();
            settings.iter().for_each(|(rule, value)| copy.restore(rule.number, value).unwrap());
            assert_eq!(copy, settings);
        }
    }

    #[test]
    fn a_value_that_would_divide_by_zero_is_refused() {
        let mut settings = Settings::detent();
        for number in [12, 24, 25, 100, 110, 120, 401, 404, 408] {
            assert_eq!(settings.set(number, 0.0), Err(Error::OutOfRange));
        }
        assert_eq!(settings.set(100, f32::NAN), Err(Error::NegativeValue));
        assert_eq!(settings, Settings::detent());
    }
}

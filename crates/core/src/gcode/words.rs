//! From a clean line to its words. Faults that need no knowledge of earlier lines are found here, left to right.

use super::codes::{self, Choice, OneShot, Stop, ToolLength};
use super::modes::{Motion, Plane};
use crate::action::Coolant;
use crate::error::{Error, Refusal, require};
use crate::fixed::{self, Fixed, ONE};
use crate::settings::Settings;
use crate::spindle::Rotation;
use crate::{AXES, AXIS_LETTERS};

const MOST_LINE_NUMBER: Fixed = 10_000_000;
const MOST_TOOL: Fixed = 255;

/// The numbers of a line's words, by letter. Each is taken by the code that uses it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Values {
    present: u32,
    values: [Fixed; 26],
}

impl Values {
    pub fn has(&self, letter: u8) -> bool {
        self.present & 1 << (letter - b'A') != 0
    }

    pub fn take(&mut self, letter: u8) -> Option<Fixed> {
        let value = self.has(letter).then(|| self.values[usize::from(letter - b'A')]);
        self.present &= !(1 << (letter - b'A'));
        value
    }

    pub fn take_axes(&mut self) -> [Option<Fixed>; AXES] {
        AXIS_LETTERS.map(|letter| self.take(letter))
    }

    pub fn insert(&mut self, letter: u8, value: Fixed) -> Result<(), Error> {
        require(!self.has(letter), Error::RepeatedWord)?;
        self.present |= 1 << (letter - b'A');
        self.values[usize::from(letter - b'A')] = value;
        Ok(())
    }

    /// Refuses a word that nothing has taken.
    pub fn finish(&self) -> Result<(), Refusal> {
        match self.present.trailing_zeros() as usize {
            place @ ..26 => Err(Error::UnusedWord.at_word(b'A' + place as u8, self.values[place])),
            _ => Ok(()),
        }
    }
}

/// Takes a letter and its number from the front of `text`, unless it is empty.
pub(crate) fn take_word(text: &mut &[u8]) -> Result<Option<(u8, Fixed)>, Error> {
    let Some(&letter) = text.split_off_first() else { return Ok(None) };
    require(letter.is_ascii_uppercase(), Error::ExpectedLetter)?;
    Ok(Some((letter, fixed::take_number(text).ok_or(Error::BadNumber)?)))
}

/// A line's codes, at most one from each modal group.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Codes {
    pub one_shot: Option<OneShot>,
    pub motion: Option<Motion>,
    pub plane: Option<Plane>,
    pub inches: Option<bool>,
    pub incremental: Option<bool>,
    pub absolute_centres: Option<bool>,
    pub inverse_time: Option<bool>,
    pub no_cutter_compensation: Option<()>,
    pub tool_length: Option<ToolLength>,
    pub coordinate_system: Option<usize>,
    pub blend: Option<bool>,
    pub retract_to_r: Option<bool>,
    pub stop: Option<Stop>,
    pub tool_change: Option<()>,
    pub spindle: Option<Rotation>,
    /// What to switch on; with neither, switch both off.
    pub coolant: Option<Coolant>,
    /// Whether one of them has laid claim to the axis words.
    pub claims_axes: bool,
}

fn choose<T>(group: &mut Option<T>, choice: T) -> Result<(), Error> {
    require(group.replace(choice).is_none(), Error::ModalConflict)
}

impl Codes {
    fn add(&mut self, letter: u8, value: Fixed, extended: bool) -> Result<(), Error> {
        let hundredths = codes::hundredths(value);
        let claims_axes = letter == b'G'
            && match hundredths / 100 {
                0..=3 | 38 => true,
                10 | 28 | 30 | 92 => hundredths.is_multiple_of(100),
                43 | 49 => !extended || hundredths == 4310,
                73 | 81..=83 => extended,
                _ => false,
            };
        require(!(claims_axes && self.claims_axes), Error::AxisConflict)?;
        self.claims_axes |= claims_axes;

        match codes::look_up(letter, hundredths, extended)? {
            // "G0 G80" opens many a file written for other controllers.
            Choice::Motion(motion)
                if extended && (motion == Motion::None || self.motion == Some(Motion::None)) =>
            {
                self.motion =
                    self.motion.filter(|&earlier| earlier != Motion::None).or(Some(motion));
                Ok(())
            }
            Choice::Motion(motion) => choose(&mut self.motion, motion),
            Choice::OneShot(command) => choose(&mut self.one_shot, command),
            Choice::Plane(plane) => choose(&mut self.plane, plane),
            Choice::Inches(on) => choose(&mut self.inches, on),
            Choice::Incremental(on) => choose(&mut self.incremental, on),
            Choice::AbsoluteCentres(on) => choose(&mut self.absolute_centres, on),
            Choice::InverseTime(on) => choose(&mut self.inverse_time, on),
            Choice::NoCutterCompensation => choose(&mut self.no_cutter_compensation, ()),
            Choice::ToolLength(source) => choose(&mut self.tool_length, source),
            Choice::CoordinateSystem(system) => choose(&mut self.coordinate_system, system),
            Choice::Blend(on) => choose(&mut self.blend, on),
            Choice::RetractToR(on) => choose(&mut self.retract_to_r, on),
            Choice::Stop(stop) => choose(&mut self.stop, stop),
            Choice::ToolChange => choose(&mut self.tool_change, ()),
            Choice::Spindle(rotation) => choose(&mut self.spindle, rotation),
            Choice::Flood => choose(&mut self.coolant, Coolant { flood: true, mist: false }),
            Choice::Mist => choose(&mut self.coolant, Coolant { flood: false, mist: true }),
            Choice::CoolantOff => choose(&mut self.coolant, Coolant::default()),
        }
    }

    /// Whether a jog may hold these codes.
    fn suit_a_jog(&self) -> bool {
        let one_shot = self.one_shot.filter(|&command| command == OneShot::MachineCoordinates);
        *self
            == Self {
                one_shot,
                inches: self.inches,
                incremental: self.incremental,
                ..Self::default()
            }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Words {
    pub codes: Codes,
    pub values: Values,
}

impl Words {
    pub fn read(&mut self, mut text: &[u8], settings: &Settings) -> Result<(), Refusal> {
        while let Some((letter, value)) = take_word(&mut text)? {
            self.add(letter, value, settings).map_err(|error| error.at_word(letter, value))?;
        }
        match self.values.take(b'N') {
            Some(number) if number >= (MOST_LINE_NUMBER + 1) * ONE => {
                Err(Error::BadLineNumber.at_word(b'N', number))
            }
            _ => Ok(()),
        }
    }

    pub fn read_jog(&mut self, text: &[u8], settings: &Settings) -> Result<(), Refusal> {
        self.read(text, settings)?;
        require(self.values.has(b'F'), Error::NoFeed)?;
        Ok(require(self.codes.suit_a_jog(), Error::BadJog)?)
    }

    fn add(&mut self, letter: u8, value: Fixed, settings: &Settings) -> Result<(), Error> {
        match letter {
            b'G' | b'M' => return self.codes.add(letter, value, settings.extended()),
            b'F' | b'I'..=b'L' | b'N' | b'P' | b'R' | b'S' | b'X'..=b'Z' => {}
            b'T' => require(value <= MOST_TOOL * ONE, Error::ToolNumber)?,
            b'A' => require(settings.axis_count() == AXES, Error::Unsupported)?,
            b'H' | b'O' | b'Q' => require(settings.extended(), Error::Unsupported)?,
            _ => return Err(Error::Unsupported),
        }
        self.values.insert(letter, value)?;
        require(value >= 0 || !b"FHNOPQST".contains(&letter), Error::NegativeValue)
    }
}

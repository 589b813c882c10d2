//! G-code files as people save them, and pasted `$$` listings.
//!
//! A [`Program`] is what a good sender puts on the wire: no comments, no white space, upper case.
//! It never holds a byte that the controller would take for a real-time command.

mod clean;
mod decode;
mod listing;

use std::sync::Arc;

pub use decode::{Encoding, MAX_FILE_BYTES, ReadError, decode};
pub use listing::{Listing, ListingEntry, ListingError};

/// The lines of a G-code file, ready to send. Clones share their text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Program(Arc<Packed>);

/// The lines to send lie end to end in `wire`, so that each costs eight bytes more than its length.
#[derive(Debug, Default, PartialEq, Eq)]
struct Packed {
    source: String,
    wire: String,
    entries: Vec<Entry>,
}

#[derive(Debug, PartialEq, Eq)]
struct Entry {
    number: u32,
    end: u32,
}

/// One line to send.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line<'a> {
    /// Where it stands in the file, counted from 1.
    pub number: u32,
    /// Printable ASCII, never empty, with no line ending.
    pub text: &'a str,
}

impl Program {
    /// Reads a file in any [`Encoding`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ReadError> {
        Ok(Self::from(decode(bytes)?.into_owned()))
    }

    /// Reads text that is already decoded.
    pub fn from_text(source: &str) -> Self {
        Self::from(source.to_owned())
    }

    /// The file as it was written, comments and all.
    pub fn text(&self) -> &str {
        &self.0.source
    }

    /// How many lines there are to send.
    pub fn len(&self) -> usize {
        self.0.entries.len()
    }

    /// Whether the file holds nothing but comments and blank lines.
    pub fn is_empty(&self) -> bool {
        self.0.entries.is_empty()
    }

    /// The line that is sent after `index` others.
    pub fn get(&self, index: usize) -> Option<Line<'_>> {
        (index < self.len()).then(|| self.line(index))
    }

    /// The lines in the order in which they are sent.
    pub fn lines(&self) -> impl ExactSizeIterator<Item = Line<'_>> + DoubleEndedIterator {
        (0..self.len()).map(|index| self.line(index))
    }

    fn line(&self, index: usize) -> Line<'_> {
        let Packed { wire, entries, .. } = &*self.0;
        let start = index.checked_sub(1).map_or(0, |before| entries[before].end);
        Line {
            number: entries[index].number,
            text: &wire[start as usize..entries[index].end as usize],
        }
    }
}

impl From<String> for Program {
    fn from(source: String) -> Self {
        let mut packed = Packed::default();
        for (number, line) in (1..).zip(source_lines(&source)) {
            let start = packed.wire.len();
            clean::append(line, &mut packed.wire);
            match &packed.wire[start..] {
                "" | "%" => packed.wire.truncate(start),
                _ => packed.entries.push(Entry { number, end: packed.wire.len() as u32 }),
            }
        }
        packed.wire.shrink_to_fit();
        packed.entries.shrink_to_fit();
        Self(Arc::new(Packed { source, ..packed }))
    }
}

impl<'a> Line<'a> {
    /// Whether the line may write stored settings, so that a sender should wait for its answer.
    pub fn writes_storage(&self) -> bool {
        match self.text.strip_prefix('$') {
            Some(command) => {
                command.contains('=') && !command.starts_with("J=") && !command.starts_with("RAMP=")
            }
            None => self
                .words()
                .any(|(letter, value)| letter == 'G' && [10.0, 28.1, 30.1].contains(&value)),
        }
    }

    /// Each letter that a number follows. What the words mean is the controller's business.
    pub(crate) fn words(&self) -> impl Iterator<Item = (char, f64)> + use<'a> {
        let text = self.text;
        text.char_indices().filter(|(_, letter)| letter.is_ascii_uppercase()).filter_map(
            move |(at, letter)| {
                let rest = &text[at + 1..];
                let end =
                    rest.find(|c| !matches!(c, '0'..='9' | '.' | '+' | '-')).unwrap_or(rest.len());
                Some((letter, rest[..end].parse().ok()?))
            },
        )
    }
}

/// Splits at LF, CR LF and CR, as editors do, so that line numbers match theirs.
pub(crate) fn source_lines(source: &str) -> impl Iterator<Item = &str> {
    source
        .split_terminator('\n')
        .flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'))
}

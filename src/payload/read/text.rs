//! The way from a message's bytes to text.

use super::charset::{Charset, decode_kanji};
use super::content::{Payload, Segment};
use super::guess::{Guess, guess};
use crate::payload::grammar::{Mode, UTF8_ECI};

/// A message as text, and how its character set was come by.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Text {
    /// `None` if the message is binary.
    pub string: Option<String>,
    pub charset: Option<Charset>,
    pub guessed: bool,
    pub doubtful: bool,
}

/// What the stream says about the charset of some bytes.
#[derive(Clone, Copy, PartialEq)]
enum Label {
    Unmarked,
    Eci(u32),
    /// Kanji and Hanzi mode bring their own charset.
    Implied(Charset),
}

/// Neighbouring segments of one label, so that a letter split across them is whole again.
type Run<'a> = (&'a [u8], Label);

impl Label {
    fn by_mode(segment: &Segment) -> Self {
        match segment.mode() {
            Mode::Kanji => Self::Implied(Charset::SHIFT_JIS),
            Mode::Hanzi => Self::Implied(Charset::GBK),
            _ => segment.eci().map_or(Self::Unmarked, Self::Eci),
        }
    }

    /// As the standard has it: under an ECI, Kanji mode is only a way to pack two bytes.
    fn by_eci(segment: &Segment) -> Self {
        match (Self::by_mode(segment), segment.eci()) {
            (Self::Implied(own), Some(eci)) if Charset::from_eci(eci) != Some(own) => {
                Self::Eci(eci)
            }
            (label, _) => label,
        }
    }
}

impl Text {
    /// `given` replaces the guess for bytes whose charset the stream does not name.
    pub(crate) fn of(payload: &Payload, given: Option<Charset>) -> Self {
        if let Some(text) = given.is_none().then(|| Self::utf8(payload)).flatten() {
            return text;
        }
        let by_eci = runs(payload, Label::by_eci);
        let text = Self::of_runs(&by_eci, given);
        // Many encoders declare an ECI for their bytes alone, and mean Kanji by Kanji mode.
        let by_mode = runs(payload, Label::by_mode);
        let declares_binary = |(_, label): &Run| matches!(*label, Label::Eci(eci) if Charset::from_eci(eci).is_none());
        if by_mode != by_eci && !text.is_clean() && !by_eci.iter().any(declares_binary) {
            let other = Self::of_runs(&by_mode, given);
            if other.string.is_some() {
                return other;
            }
        }
        text
    }

    /// The message if it is UTF-8 throughout, as nearly all are.
    fn utf8(payload: &Payload) -> Option<Self> {
        let string = str::from_utf8(payload.bytes()).ok()?;
        let (mut guessed, mut packed, mut cut) = (false, false, false);
        for segment in payload.segments() {
            let piece = string.get(segment.range());
            match Label::by_eci(segment) {
                Label::Eci(UTF8_ECI) => continue,
                Label::Eci(_) => return None,
                Label::Implied(_) => packed = true,
                Label::Unmarked => cut |= piece.is_none(),
            }
            guessed |= !piece.is_some_and(str::is_ascii);
        }
        // Some encoders pack any two bytes that fit into Kanji mode, even from the middle of a letter.
        (cut || !packed).then(|| Self {
            string: Some(string.to_owned()),
            charset: Some(Charset::UTF8),
            guessed,
            doubtful: false,
        })
    }

    fn of_runs(runs: &[Run], given: Option<Charset>) -> Self {
        let unmarked = given.map_or_else(|| guess_unmarked(runs), Guess::sure);
        let mut text = Self {
            doubtful: unmarked.doubtful,
            ..Self::default()
        };
        let (mut string, mut ascii_so_far) = (String::new(), true);
        let mut reported = given.unwrap_or(Charset::UTF8);
        for &(bytes, label) in runs {
            let charset = match label {
                Label::Unmarked => unmarked.charset,
                Label::Eci(eci) => Charset::from_eci(eci),
                Label::Implied(charset) => Some(charset),
            };
            let piece = match label {
                Label::Implied(own) if own == Charset::SHIFT_JIS => decode_kanji(bytes),
                _ => charset.and_then(|charset| charset.decode(bytes)),
            };
            let (Some(charset), Some(piece)) = (charset, piece) else {
                text.guessed = false;
                return text;
            };
            if ascii_so_far {
                reported = charset.as_marked(bytes).0;
            }
            ascii_so_far &= piece.is_ascii();
            text.guessed |= label == Label::Unmarked && given.is_none() && !bytes.is_ascii();
            string += &piece;
        }
        (text.string, text.charset) = (Some(string), Some(reported));
        text
    }

    /// In ISO 8859, most Kanji come out as control characters of the upper half.
    fn is_clean(&self) -> bool {
        let is_upper_control = |character: char| character.is_control() && !character.is_ascii();
        let string = self.string.as_ref();
        string.is_some_and(|string| !string.contains(is_upper_control))
    }
}

fn runs(payload: &Payload, label: fn(&Segment) -> Label) -> Vec<Run<'_>> {
    let alike = payload.segments().chunk_by(|a, b| label(a) == label(b));
    alike
        .map(|run| {
            let range = run[0].range().start..run[run.len() - 1].range().end;
            (&payload.bytes()[range], label(&run[0]))
        })
        .collect()
}

fn guess_unmarked(runs: &[Run]) -> Guess {
    let unmarked = runs.iter().filter(|(_, label)| *label == Label::Unmarked);
    let bytes: Vec<u8> = unmarked.flat_map(|(bytes, _)| *bytes).copied().collect();
    let neighbour = runs.iter().find_map(|(_, label)| match *label {
        Label::Implied(charset) => Some(charset),
        _ => None,
    });
    let mut likely = [Charset::UTF8].into_iter().chain(neighbour);
    let likely = likely.find(|charset| charset.decode(&bytes).is_some());
    likely.map_or_else(|| guess(&bytes), Guess::sure)
}

#[cfg(all(any(test, fuzzing), feature = "std"))]
impl Payload {
    pub(crate) fn text(&self, given: Option<Charset>) -> Option<String> {
        Text::of(self, given).string
    }
}

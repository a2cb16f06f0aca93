//! A parsed message, and the way from its bytes to text.

use super::charset::Charset;
use super::guess::guess;
use crate::payload::Part;
use crate::payload::grammar::Mode;

/// The bytes of a message, with what the stream said about them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Payload {
    bytes: Vec<u8>,
    /// Neighbours differ in their label, so a letter split across segments is whole again.
    runs: Vec<Run>,
    pub(super) part: Option<Part>,
    pub(super) fnc1: Option<Fnc1>,
    pub(super) model1: bool,
    /// The ECI in force at the end, which carries over into the next part of a set.
    pub(super) last_eci: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fnc1 {
    First,
    /// The message starts with an application indicator of this many bytes.
    Second {
        indicator_len: usize,
    },
}

/// What the stream says about the charset of some bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Label {
    Unmarked,
    Eci(u32),
    /// Kanji and Hanzi mode bring their own charset.
    Implied(Charset),
}

impl Label {
    pub(super) fn new(eci: Option<u32>, mode: Mode) -> Self {
        match mode {
            Mode::Kanji => Self::Implied(Charset::SHIFT_JIS),
            Mode::Hanzi => Self::Implied(Charset::GBK),
            _ => eci.map_or(Self::Unmarked, Self::Eci),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Run {
    len: usize,
    label: Label,
}

impl Payload {
    pub(super) fn push(&mut self, bytes: &[u8], label: Label) {
        self.bytes.extend_from_slice(bytes);
        match self.runs.last_mut() {
            Some(last) if last.label == label => last.len += bytes.len(),
            _ if bytes.is_empty() => {}
            _ => self.runs.push(Run {
                len: bytes.len(),
                label,
            }),
        }
    }

    /// The message of a whole structured-append set, from its parts in order.
    pub(crate) fn join(parts: &[&Self]) -> Self {
        let mut whole = Self::default();
        for part in parts {
            let mut repeated = match (whole.fnc1, part.fnc1) {
                (Some(_), Some(Fnc1::Second { indicator_len })) => indicator_len,
                _ => 0,
            };
            for (bytes, label) in part.runs() {
                let label = match (label, whole.last_eci) {
                    (Label::Unmarked, Some(eci)) => Label::Eci(eci),
                    _ => label,
                };
                whole.push(&bytes[std::mem::take(&mut repeated)..], label);
            }
            whole.fnc1 = whole.fnc1.or(part.fnc1);
            whole.model1 = part.model1;
            whole.last_eci = part.last_eci.or(whole.last_eci);
        }
        whole
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn part(&self) -> Option<Part> {
        self.part
    }

    /// The ISO/IEC 15424 identifier. ECIs are resolved here rather than passed on as escapes,
    /// so the modifiers that announce that protocol (2, 4 and 6) never apply.
    pub(crate) fn symbology_identifier(&self) -> &'static str {
        match self.fnc1 {
            None if self.model1 => "]Q0",
            None => "]Q1",
            Some(Fnc1::First) => "]Q3",
            Some(Fnc1::Second { .. }) => "]Q5",
        }
    }

    /// The message as text, or `None` if it is binary. `charset` replaces the guess for bytes
    /// whose charset the stream does not give.
    pub(crate) fn text(&self, charset: Option<Charset>) -> Option<String> {
        if charset.is_none() && self.is_utf8_cut_by_kanji_mode() {
            return Charset::UTF8.decode(&self.bytes);
        }
        let unmarked = charset.or_else(|| self.guess_unmarked())?;
        let decode = |(bytes, label)| match label {
            Label::Unmarked => unmarked.decode(bytes),
            Label::Eci(eci) => Charset::from_eci(eci)?.decode(bytes),
            Label::Implied(charset) => charset.decode(bytes),
        };
        self.runs().map(decode).collect()
    }

    fn runs(&self) -> impl Iterator<Item = (&[u8], Label)> {
        let mut rest = self.bytes.as_slice();
        self.runs.iter().map(move |run| {
            let (bytes, later) = rest.split_at(run.len);
            rest = later;
            (bytes, run.label)
        })
    }

    /// Some encoders pack any two bytes that fit into Kanji mode, even from the middle of a letter.
    fn is_utf8_cut_by_kanji_mode(&self) -> bool {
        let broken =
            |(bytes, label)| !matches!(label, Label::Implied(_)) && str::from_utf8(bytes).is_err();
        self.implied_charset().is_some()
            && self.runs().any(broken)
            && str::from_utf8(&self.bytes).is_ok()
    }

    fn implied_charset(&self) -> Option<Charset> {
        self.runs.iter().find_map(|run| match run.label {
            Label::Implied(charset) => Some(charset),
            _ => None,
        })
    }

    fn guess_unmarked(&self) -> Option<Charset> {
        let unmarked = self.runs().filter(|(_, label)| *label == Label::Unmarked);
        let bytes: Vec<u8> = unmarked.flat_map(|(bytes, _)| bytes).copied().collect();
        if str::from_utf8(&bytes).is_ok() {
            return Some(Charset::UTF8);
        }
        let neighbour = self
            .implied_charset()
            .filter(|charset| charset.decode(&bytes).is_some());
        neighbour.or_else(|| guess(&bytes))
    }
}

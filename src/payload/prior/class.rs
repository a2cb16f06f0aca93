//! Sets of bytes, and the bits that they fix in each mode.

use std::ops::RangeInclusive;

use crate::payload::grammar::{ALPHANUMERIC, GROUP_SEPARATOR};

/// The bytes that may stand in one place of a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Class([u32; 8]);

impl Class {
    pub(super) fn of(bytes: impl IntoIterator<Item = u8>) -> Self {
        bytes.into_iter().fold(Self::default(), Self::with)
    }

    fn with(mut self, byte: u8) -> Self {
        self.0[usize::from(byte / 32)] |= 1 << (byte % 32);
        self
    }

    pub(super) fn has(self, byte: u8) -> bool {
        self.0[usize::from(byte / 32)] >> (byte % 32) & 1 == 1
    }

    fn bytes(self) -> impl Iterator<Item = u8> + Clone {
        (0..=u8::MAX).filter(move |&byte| self.has(byte))
    }

    /// The usual alphabet of which these bytes are a sample.
    pub(super) fn widened(self) -> Self {
        let meets = |range: &RangeInclusive<u8>| range.clone().any(|byte| self.has(byte));
        let digits = b'0'..=b'9';
        let is_hex = meets(&digits) && !meets(&(b'g'..=b'z')) && !meets(&(b'G'..=b'Z'));
        let last = if is_hex { b'f' } else { b'z' };
        let alphabets = [digits, b'a'..=last, b'A'..=last - 32, 0x80..=0xFF];
        let met = alphabets.into_iter().filter(meets);
        met.flatten().fold(self, Self::with)
    }
}

/// The values that a class has in numeric or alphanumeric mode.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub least: u8,
    pub most: u8,
    /// The bits that it takes to suppose that the character is one of those.
    pub cost: f32,
}

/// A class as each mode stores it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Character {
    /// In byte mode: one member, the bits in which all agree with it, and a group of bits in which
    /// each agrees with it throughout or not at all. Hex digits have such a group.
    pub member: u8,
    pub fixed: u8,
    pub tied: u8,
    /// In numeric and in alphanumeric mode.
    pub spans: [Option<Span>; 2],
}

impl Character {
    pub(super) fn of(class: Class) -> Self {
        let bytes = Vec::from_iter(class.bytes());
        let member = bytes.first().map_or(0, |&byte| byte);
        let changes = bytes.iter().map(|byte| byte ^ member);
        let fixed = !changes.clone().fold(0, |all, change| all | change);
        let moving_with = |bit: u8| {
            let alike = |change: u8| if change & bit == 0 { !change } else { change };
            changes.clone().fold(!fixed, |all, own| all & alike(own))
        };
        let groups = (0..8).map(|bit| moving_with(1 << bit));
        let span = |base: u8| {
            // Under GS1, `%` stands for the separator.
            let is_in = |byte: u8| class.has(byte) || byte == b'%' && class.has(GROUP_SEPARATOR);
            let mut values = (0..base).filter(|&value| is_in(ALPHANUMERIC[usize::from(value)]));
            let cost = (bytes.len() as f32 / values.clone().count() as f32).log2();
            let least = values.next()?;
            let most = values.next_back().unwrap_or(least);
            Some(Span { least, most, cost })
        };
        Self {
            member,
            fixed,
            tied: { groups }.rfind(|own| own.count_ones() > 1).unwrap_or(0),
            spans: [span(10), span(45)],
        }
    }

    /// The place among the modes of the densest that holds the whole class.
    pub(super) fn densest(&self) -> usize {
        let holds = |span: &Option<Span>| span.is_some_and(|span| span.cost <= 0.0);
        self.spans.iter().position(holds).unwrap_or(2)
    }
}

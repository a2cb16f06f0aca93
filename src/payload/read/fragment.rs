//! A part of a structured-append message as plain bytes, for programs that cannot keep a `Found`.
//!
//! The form is: index, total, parity byte, the kind of FNC1 and the last ECI; then for each segment
//! its mode, ECI, length and bytes. An ECI is stored plus one, or as 0 if there is none. It and a
//! length take four bytes, the least significant first.

use super::content::{Fnc1, Payload};
use crate::payload::{Mode, Part};

const MODES: [Mode; 5] = [
    Mode::Numeric,
    Mode::Alphanumeric,
    Mode::Byte,
    Mode::Kanji,
    Mode::Hanzi,
];
const FNC1S: [Option<Fnc1>; 4] = [
    None,
    Some(Fnc1::First),
    Some(Fnc1::Second { indicator_len: 1 }),
    Some(Fnc1::Second { indicator_len: 2 }),
];

impl Payload {
    /// `None` unless it is a part.
    pub(crate) fn to_fragment(&self) -> Option<Vec<u8>> {
        let stored = |eci: Option<u32>| eci.map_or(0, |eci| eci + 1).to_le_bytes();
        let part = self.part?;
        let fnc1 = FNC1S.iter().position(|&fnc1| fnc1 == self.fnc1)?;
        let mut bytes = Vec::from([part.index(), part.total()].map(|number| number as u8));
        bytes.extend([part.parity(), fnc1 as u8]);
        bytes.extend(stored(self.last_eci));
        for segment in self.segments() {
            bytes.push(MODES.iter().position(|&mode| mode == segment.mode())? as u8);
            bytes.extend(stored(segment.eci()));
            bytes.extend((segment.range().len() as u32).to_le_bytes());
            bytes.extend(&self.bytes()[segment.range()]);
        }
        Some(bytes)
    }

    /// `None` unless [`Self::to_fragment`] could have made it.
    pub(crate) fn from_fragment(bytes: &[u8]) -> Option<Self> {
        let number = |rest: &mut &[u8]| {
            let four = rest.split_off(..4)?.try_into().ok()?;
            Some(u32::from_le_bytes(four))
        };
        let (&[index, total, parity, fnc1], mut rest) = bytes.split_first_chunk()?;
        let mut payload = Self::default();
        let part = || Part::new(index.into(), total.into(), parity);
        payload.part = Some((index < total && total <= 16).then(part)?);
        payload.fnc1 = *FNC1S.get(usize::from(fnc1))?;
        payload.last_eci = number(&mut rest)?.checked_sub(1);
        while let Some(&mode) = rest.split_off_first() {
            let (eci, len) = (number(&mut rest)?.checked_sub(1), number(&mut rest)?);
            let mode = *MODES.get(usize::from(mode))?;
            payload.push(rest.split_off(..len as usize)?, mode, eci);
        }
        match (payload.fnc1, payload.segments()) {
            (Some(Fnc1::Second { indicator_len }), [first, ..]) => {
                (first.range().len() == indicator_len).then_some(payload)
            }
            _ => Some(payload),
        }
    }
}

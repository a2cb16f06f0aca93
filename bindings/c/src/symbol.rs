//! One symbol of a report.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use qrmend::{Found, Part, Unread};

use crate::bytes::{Bytes, lend};

/// Property: the page or frame of a file that shows it, counted from 1. In a frame it is 1.
pub const QRMEND_SYMBOL_PAGE: i32 = 500;
/// Property: 1 if it was read within the standard's own limit of correction.
pub const QRMEND_SYMBOL_WITHIN_LIMIT: i32 = 501;
/// Property: 1 if it is unread and its modules are under two pixels wide, so a zoom should help.
pub const QRMEND_SYMBOL_TOO_SMALL: i32 = 502;
/// Property: its place, counted from 1, in a message that spans several symbols. 0 if it is whole.
pub const QRMEND_SYMBOL_PART: i32 = 503;
/// Property: how many parts that message has.
pub const QRMEND_SYMBOL_PART_COUNT: i32 = 504;
/// Property: a byte that is the same in all parts of that message.
pub const QRMEND_SYMBOL_PART_PARITY: i32 = 505;

/// A symbol, read or not. It belongs to its report.
#[derive(Default)]
pub struct QrmendSymbol {
    bytes: Option<Bytes>,
    text: Option<Bytes>,
    problem: Option<Bytes>,
    corners: [[f32; 2]; 4],
    page: usize,
    part: Option<Part>,
    is_within_limit: bool,
    is_too_small: bool,
}

impl QrmendSymbol {
    pub(crate) fn found(list: &[Found], page: usize) -> impl Iterator<Item = Self> {
        list.iter().map(move |found| Self {
            bytes: Some(Bytes::new(found.bytes())),
            text: found.text().map(Bytes::new),
            corners: found.corners(),
            page,
            part: found.part(),
            is_within_limit: found.is_within_limit(),
            ..Self::default()
        })
    }

    pub(crate) fn unread(list: &[Unread], page: usize) -> impl Iterator<Item = Self> {
        list.iter().map(move |unread| Self {
            problem: Some(Bytes::new(unread.to_string())),
            corners: unread.corners(),
            page,
            is_too_small: unread.is_too_small(),
            ..Self::default()
        })
    }
}

/// The message as it was stored, or NULL if the symbol is unread. `length` may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn qrmend_symbol_bytes(
    symbol: Option<&QrmendSymbol>,
    length: Option<&mut MaybeUninit<usize>>,
) -> *const u8 {
    lend(symbol.and_then(|symbol| symbol.bytes.as_ref()), length)
}

/// The message as UTF-8, or NULL if it is binary or unread. A NUL follows it, and it may hold
/// others. `length` may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn qrmend_symbol_text(
    symbol: Option<&QrmendSymbol>,
    length: Option<&mut MaybeUninit<usize>>,
) -> *const c_char {
    lend(symbol.and_then(|symbol| symbol.text.as_ref()), length).cast()
}

/// An English sentence on how far an unread symbol got, as UTF-8, or NULL if it was read.
#[unsafe(no_mangle)]
pub extern "C" fn qrmend_symbol_problem(symbol: Option<&QrmendSymbol>) -> *const c_char {
    lend(symbol.and_then(|symbol| symbol.problem.as_ref()), None).cast()
}

/// Eight numbers: x and y of each outer corner, clockwise from the symbol's own top left. They are
/// in pixels, but in points in a PDF and in modules in a typed grid.
#[unsafe(no_mangle)]
pub extern "C" fn qrmend_symbol_corners(symbol: Option<&QrmendSymbol>) -> *const f32 {
    symbol.map_or(std::ptr::null(), |symbol| symbol.corners.as_ptr().cast())
}

/// One of the QRMEND_SYMBOL_ properties. It is 0 where it does not apply or is not known.
#[unsafe(no_mangle)]
pub extern "C" fn qrmend_symbol_get(symbol: Option<&QrmendSymbol>, property: i32) -> i32 {
    let Some(symbol) = symbol else { return 0 };
    match (property, symbol.part) {
        (QRMEND_SYMBOL_PAGE, _) => symbol.page.try_into().unwrap_or(i32::MAX),
        (QRMEND_SYMBOL_WITHIN_LIMIT, _) => symbol.is_within_limit.into(),
        (QRMEND_SYMBOL_TOO_SMALL, _) => symbol.is_too_small.into(),
        (QRMEND_SYMBOL_PART, Some(part)) => part.index() as i32 + 1,
        (QRMEND_SYMBOL_PART_COUNT, Some(part)) => part.total() as i32,
        (QRMEND_SYMBOL_PART_PARITY, Some(part)) => part.parity().into(),
        _ => 0,
    }
}

#[cfg(test)]
mod tests {
    use qrmend::{Encoder, Scanner};

    use super::*;

    /// The C tests cannot write parts.
    #[test]
    fn parts_count_from_one() {
        let data = [b"\x05".as_slice(), &[0; 2999]].concat();
        let codes = Encoder::new().encode_parts(data).unwrap();
        let report = Scanner::new().examine_grid(&codes[1].matrix().into());
        let symbol = QrmendSymbol::found(report.found(), 1).next();
        let get = |property| qrmend_symbol_get(symbol.as_ref(), property);
        assert_eq!(get(QRMEND_SYMBOL_PART), 2);
        assert_eq!(get(QRMEND_SYMBOL_PART_COUNT), codes.len() as i32);
        assert_eq!(get(QRMEND_SYMBOL_PART_PARITY), 5);
    }
}

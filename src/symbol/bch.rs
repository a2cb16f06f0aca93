//! The two BCH codes that protect format and version words.

/// Five bits followed by their ten check bits.
pub(super) fn word_15(value: u32) -> u32 {
    append_remainder(value, 0x537)
}

/// Six bits followed by their twelve check bits.
pub(super) fn word_18(value: u32) -> u32 {
    append_remainder(value, 0x1F25)
}

fn append_remainder(value: u32, generator: u32) -> u32 {
    let degree = generator.ilog2();
    let mut remainder = value << degree;
    while remainder >> degree != 0 {
        remainder ^= generator << (remainder.ilog2() - degree);
    }
    value << degree | remainder
}

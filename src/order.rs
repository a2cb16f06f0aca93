//! Keys for `sort_by_cached_key`.
//!
//! Every `sort_by` compiles to a sort of its own, some 10 KB of WebAssembly. Sorts by these keys,
//! or by any other `i32`, share one, and are as stable.

/// Puts the least first, in the order of [`f32::total_cmp`].
pub(crate) fn rising(value: f32) -> i32 {
    let bits = value.to_bits().cast_signed();
    if bits < 0 { bits ^ i32::MAX } else { bits }
}

/// Puts the greatest first.
pub(crate) fn falling(value: f32) -> i32 {
    !rising(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_are_in_the_order_of_their_values() {
        let values = [f32::MIN, -2.0, -1e-40, -0.0, 0.0, 1.5, f32::INFINITY];
        assert!(values.map(rising).is_sorted_by(|a, b| a < b));
        assert!(values.map(falling).is_sorted_by(|a, b| a > b));
    }
}

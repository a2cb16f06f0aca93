//! How far a correction may be believed.

/// The most errors that may be corrected among `known` words of `width` bits, `spare` of them
/// parity, such that random words would pass with a chance below 2 to the minus `bar`.
pub fn most_errors(width: u32, known: usize, spare: usize, bar: f32) -> Option<usize> {
    let width = width as f32;
    let mut evidence = width * spare as f32;
    (0..=spare / 2)
        .take_while(|&errors| {
            let is_enough = evidence >= bar;
            // The next error's value, and its place.
            evidence -= width + ((known - errors) as f32 / (errors + 1) as f32).log2();
            is_enough
        })
        .last()
}

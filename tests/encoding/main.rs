//! The encoder through its public API, against other implementations and at its limits.

mod oracles;
mod refusals;
mod segments;
mod small_families;

use fastrand::Rng;
use qrcodegen::QrCodeEcc;
use qrmend::{EncodeError, Encoder, Level, TooLong};

const LEVELS: [(Level, QrCodeEcc); 4] = [
    (Level::L, QrCodeEcc::Low),
    (Level::M, QrCodeEcc::Medium),
    (Level::Q, QrCodeEcc::Quartile),
    (Level::H, QrCodeEcc::High),
];

/// Each is best written as one segment: numeric, alphanumeric, byte.
const ALPHABETS: [&str; 3] = ["0123456789", "ABCXYZ $%*+-./:", "abcdwxyz{}~\n"];

fn random_text(rng: &mut Rng, alphabet: &str, len: usize) -> String {
    (0..len)
        .map(|_| char::from(alphabet.as_bytes()[rng.usize(..alphabet.len())]))
        .collect()
}

fn exactly(version: &str, level: Level) -> Encoder {
    Encoder::new()
        .level(level)
        .min_version(version.parse().unwrap())
        .strict_version(true)
}

fn too_long<T: std::fmt::Debug>(result: Result<T, EncodeError>) -> TooLong {
    match result {
        Err(EncodeError::TooLong(error)) => error,
        other => panic!("expected the data to be too long, got {other:?}"),
    }
}

/// The longest text of this alphabet that the encoder claims to take.
fn fullest(rng: &mut Rng, encoder: &Encoder, alphabet: &str) -> String {
    // Too long even for a set of symbols, so that no time goes into finding remedies.
    let limit = too_long(encoder.encode(alphabet.repeat(12_000))).limit();
    random_text(rng, alphabet, limit)
}

//! The codec keeps the promises of `2t + e ≤ r`, and refuses impossible calls.

#![no_main]

use std::collections::BTreeSet;
use std::sync::LazyLock;

use arbitrary::Arbitrary;
use libfuzzer_sys::fuzz_target;
use qrmend::rs::{Codec, Error};

/// By number of parity bytes. Building one costs more than a thousand decodings.
static CODECS: LazyLock<Vec<Result<Codec, Error>>> =
    LazyLock::new(|| (0..=255).map(Codec::new).collect());

#[derive(Arbitrary, Debug)]
struct Input<'a> {
    parity: u8,
    /// Whether the bytes are a block as received, or data to encode and then damage.
    received: bool,
    erasures: &'a [u8],
    /// Pairs of a position and the bits to flip there.
    flips: &'a [u8],
    bytes: &'a [u8],
}

fuzz_target!(|input: Input| {
    let parity = usize::from(input.parity);
    let codec = &CODECS[parity];
    assert_eq!(codec.is_ok(), (1..=254).contains(&parity));
    let Ok(codec) = codec else { return };
    let erasures = input.erasures.iter().map(|&position| usize::from(position));
    if input.received {
        decode(codec, input.bytes, &erasures.collect::<Vec<_>>());
        return;
    }

    let mut sent = [input.bytes, &vec![0; parity]].concat();
    let encoded = codec.encode(input.bytes, &mut sent[input.bytes.len()..]);
    assert_eq!(encoded.is_ok(), sent.len() <= Codec::MAX_BLOCK_LEN);
    if encoded.is_err() {
        return;
    }
    assert!(vanishes_at_roots(&sent, parity));

    let mut received = sent.clone();
    for &[position, bits] in input.flips.as_chunks().0 {
        received[usize::from(position) % sent.len()] ^= bits;
    }
    let erasures: Vec<usize> = erasures.map(|position| position % sent.len()).collect();
    let decoded = decode(codec, &received, &erasures);
    if cost(&sent, &received, &erasures) <= parity {
        assert_eq!(decoded, Some(sent));
    }
});

/// Decodes, and checks all that holds whatever was sent.
fn decode(codec: &Codec, received: &[u8], erasures: &[usize]) -> Option<Vec<u8>> {
    let parity = codec.parity();
    let possible = (parity..=Codec::MAX_BLOCK_LEN).contains(&received.len());
    assert_eq!(
        codec.is_valid(received),
        possible && vanishes_at_roots(received, parity)
    );
    let well_called = possible && erasures.iter().all(|&position| position < received.len());

    let mut block = received.to_vec();
    match codec.decode(&mut block, erasures) {
        Ok(correction) => {
            assert!(well_called);
            assert!(vanishes_at_roots(&block, parity));
            assert!(correction.positions().eq(differences(&block, received)));
            assert!(cost(&block, received, erasures) <= parity);
            Some(block)
        }
        Err(error) => {
            assert_eq!(error == Error::Uncorrectable, well_called);
            assert_eq!(block, received, "a failure leaves the block untouched");
            None
        }
    }
}

fn differences(a: &[u8], b: &[u8]) -> impl Iterator<Item = usize> {
    (0..a.len()).filter(|&position| a[position] != b[position])
}

/// `2t + e`.
fn cost(block: &[u8], received: &[u8], erasures: &[usize]) -> usize {
    let erased: BTreeSet<usize> = erasures.iter().copied().collect();
    let errors = differences(block, received).filter(|position| !erased.contains(position));
    2 * errors.count() + erased.len()
}

/// The definition of a valid block, in arithmetic that shares nothing with the codec's.
fn vanishes_at_roots(block: &[u8], parity: usize) -> bool {
    let roots = std::iter::successors(Some(1), |&root| Some(multiply(root, 2)));
    let value_at = |x| block.iter().fold(0, |sum, byte| multiply(sum, x) ^ byte);
    roots.take(parity).all(|root| value_at(root) == 0)
}

/// Long multiplication modulo x⁸ + x⁴ + x³ + x² + 1.
fn multiply(a: u8, b: u8) -> u8 {
    (0..8).rev().fold(0, |product, bit| {
        (product << 1) ^ ((product >> 7) * 0x1D) ^ (((b >> bit) & 1) * a)
    })
}

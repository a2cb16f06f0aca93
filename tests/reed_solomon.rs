//! The Reed–Solomon codec through its public API, on seeded blocks.

use fastrand::Rng;
use qrmend::rs::{Codec, Convention, Error};

fn random_block(rng: &mut Rng, codec: &Codec, len: usize) -> Vec<u8> {
    let mut block = vec![0; len];
    let (data, parity) = block.split_at_mut(len - codec.parity());
    rng.fill(data);
    codec.encode(data, parity).unwrap();
    block
}

/// The block with that many wrong and erased bytes, and the erased positions.
fn spoil(rng: &mut Rng, block: &[u8], errors: usize, erasures: usize) -> (Vec<u8>, Vec<usize>) {
    let mut positions: Vec<usize> = (0..block.len()).collect();
    rng.shuffle(&mut positions);
    let mut spoilt = block.to_vec();
    for &position in &positions[erasures..][..errors] {
        spoilt[position] ^= rng.u8(1..);
    }
    positions.truncate(erasures);
    for &position in &positions {
        spoilt[position] = rng.u8(..);
    }
    (spoilt, positions)
}

fn differences(a: &[u8], b: &[u8]) -> Vec<usize> {
    (0..a.len())
        .filter(|&position| a[position] != b[position])
        .collect()
}

#[test]
fn corrects_whatever_the_parity_pays_for() {
    let mut rng = Rng::with_seed(1);
    for parity in 1..255 {
        let codec = Codec::new(parity).unwrap();
        for round in 0..40 {
            let len = if round == 0 {
                255
            } else {
                rng.usize(parity..=255)
            };
            let block = random_block(&mut rng, &codec, len);
            let errors = if round < 2 {
                parity / 2
            } else {
                rng.usize(..=parity / 2)
            };
            let spare = parity - 2 * errors;
            let erasures = if round % 2 == 0 {
                spare
            } else {
                rng.usize(..=spare)
            };
            let (mut received, erased) = spoil(&mut rng, &block, errors, erasures);
            let changed = differences(&block, &received);
            assert_eq!(codec.is_valid(&received), changed.is_empty());

            let correction = codec.decode(&mut received, &erased).unwrap();
            assert_eq!(
                received, block,
                "r = {parity}, t = {errors}, e = {erasures}"
            );
            assert_eq!(Vec::from_iter(correction.positions()), changed);
        }
    }
}

#[test]
fn past_the_limit_it_leaves_the_block_or_finds_a_valid_one_within_reach() {
    let mut rng = Rng::with_seed(2);
    let (mut refused, mut landed_elsewhere) = (0, 0);
    for parity in 1..=30 {
        let codec = Codec::new(parity).unwrap();
        for _ in 0..1000 {
            let len = rng.usize(parity + 1..=255);
            let block = random_block(&mut rng, &codec, len);
            let erasures = rng.usize(..=parity);
            let errors = rng.usize((parity - erasures) / 2 + 1..=len - erasures);
            let (received, erased) = spoil(&mut rng, &block, errors, erasures);

            let mut result = received.clone();
            match codec.decode(&mut result, &erased) {
                Err(error) => {
                    assert_eq!((error, result), (Error::Uncorrectable, received));
                    refused += 1;
                }
                Ok(correction) => {
                    let unflagged = correction
                        .positions()
                        .filter(|at| !erased.contains(at))
                        .count();
                    assert!(codec.is_valid(&result) && 2 * unflagged + erasures <= parity);
                    landed_elsewhere += 1;
                }
            }
        }
    }
    assert!(
        refused > 0 && landed_elsewhere > 0,
        "both outcomes must be exercised"
    );
}

#[test]
fn mistaken_calls_are_errors_that_change_nothing() {
    for parity in [0, 255, usize::MAX] {
        assert!(matches!(Codec::new(parity), Err(Error::ParityCount { .. })));
    }
    let codec = Codec::new(4).unwrap();
    assert!(matches!(
        codec.encode(&[1], &mut [0; 3]),
        Err(Error::ParityBuffer { len: 3, .. })
    ));
    assert!(matches!(
        codec.encode(&[1; 252], &mut [0; 4]),
        Err(Error::BlockLength { len: 256, .. })
    ));
    for len in [0, 3, 256] {
        assert!(!codec.is_valid(&vec![0; len]));
        assert!(matches!(
            codec.decode(&mut vec![0; len], &[]),
            Err(Error::BlockLength { .. })
        ));
    }

    let mut block = [7, 0, 0, 0, 0, 0];
    assert!(matches!(
        codec.decode(&mut block, &[0, 6]),
        Err(Error::ErasurePosition { position: 6, .. })
    ));
    assert_eq!(
        codec.decode(&mut block, &[0, 1, 2, 3, 4]),
        Err(Error::Uncorrectable)
    );
    assert_eq!(block[0], 7);
    // A repeated erasure is paid for once.
    assert!(
        codec
            .decode(&mut block, &[0; 300])
            .unwrap()
            .positions()
            .eq([0])
    );
}

/// GF(256) by shifting and adding, without the codec's tables.
fn mul(a: u8, b: u8) -> u8 {
    let product = (0..8)
        .filter(|bit| b >> bit & 1 == 1)
        .fold(0, |sum, bit| sum ^ u16::from(a) << bit);
    (8..15).rev().fold(product, |rest, bit| {
        rest ^ ((rest >> bit & 1) * (0x11D << (bit - 8)))
    }) as u8
}

fn div(a: u8, b: u8) -> u8 {
    (0..=255).find(|&quotient| mul(quotient, b) == a).unwrap()
}

fn alpha(exponent: usize) -> u8 {
    (0..exponent).fold(1, |power, _| mul(power, 2))
}

/// The product of `x − points[j]` over every `j` in `among` but `skip`.
fn vanishing(x: u8, points: &[u8], among: impl Iterator<Item = usize>, skip: usize) -> u8 {
    among
        .filter(|&j| j != skip)
        .fold(1, |product, j| mul(product, x ^ points[j]))
}

/// The whole block from its bytes at `known`, by interpolation alone.
///
/// Position i has the point xᵢ = α^(n−1−i) and holds f(xᵢ) / ∏(xᵢ − xⱼ), the product being over all
/// other positions, for a polynomial f of degree below k.
fn interpolate(block: &[u8], known: &[usize]) -> Vec<u8> {
    let n = block.len();
    let points: Vec<u8> = (0..n).rev().map(alpha).collect();
    let divisors: Vec<u8> = (0..n)
        .map(|i| vanishing(points[i], &points, 0..n, i))
        .collect();
    let basis = |x, i| vanishing(x, &points, known.iter().copied(), i);
    let weights: Vec<u8> = known
        .iter()
        .map(|&i| div(mul(block[i], divisors[i]), basis(points[i], i)))
        .collect();
    let f = |x| {
        known
            .iter()
            .zip(&weights)
            .fold(0, |sum, (&i, &weight)| sum ^ mul(weight, basis(x, i)))
    };
    (0..n).map(|i| div(f(points[i]), divisors[i])).collect()
}

#[test]
fn lagrange_interpolation_from_any_k_bytes_gives_the_same_block() {
    let mut rng = Rng::with_seed(3);
    let random = std::iter::repeat_with(|| (rng.usize(1..40), rng.usize(1..70))).take(60);
    let shapes: Vec<_> = [(1, 1), (19, 7), (118, 30), (223, 32), (1, 254)]
        .into_iter()
        .chain(random)
        .collect();
    for (k, parity) in shapes {
        let codec = Codec::new(parity).unwrap();
        let block = random_block(&mut rng, &codec, k + parity);
        let (mut received, erased) = spoil(&mut rng, &block, 0, parity);
        let known: Vec<usize> = (0..block.len()).filter(|at| !erased.contains(at)).collect();

        let interpolated = interpolate(&received, &known);
        assert_eq!(interpolated, block, "encoding, k = {k}, r = {parity}");
        codec.decode(&mut received, &erased).unwrap();
        assert_eq!(received, interpolated, "decoding, k = {k}, r = {parity}");
    }
}

/// Every number in docs/correction.md, "A worked block".
#[test]
fn the_worked_block_of_the_manual() {
    let value = |highest_first: &[u8], x| {
        highest_first
            .iter()
            .fold(0, |sum, &term| mul(sum, x) ^ term)
    };
    let hex =
        |bytes: &[u8]| Vec::from_iter(bytes.iter().map(|byte| format!("{byte:02X}"))).join(" ");
    let manual = include_str!("../docs/correction.md");
    let mut missing = Vec::new();
    let mut shows = |line: String| {
        if !manual
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
            .contains(&line)
        {
            missing.push(line);
        }
    };

    let codec = Codec::new(4).unwrap();
    let mut generator = [1; 5];
    codec.encode(&[1], &mut generator[1..]).unwrap();
    assert!((0..4).all(|root| value(&generator, alpha(root)) == 0));
    shows(format!("generator {}", hex(&generator)));

    let mut sent = *b"mend\0\0\0\0";
    codec.encode(b"mend", &mut sent[4..]).unwrap();
    shows(format!("sent {}", hex(&sent)));
    let mut received = sent;
    received[..4].copy_from_slice(b"bent");
    shows(format!("received {}", hex(&received)));
    let s = [0, 1, 2, 3].map(|root| value(&received, alpha(root)));
    shows(format!("syndromes {}", hex(&s)));

    // Two errors: the recurrence is a 2×2 system, solved here by Cramer's rule.
    let determinant = mul(s[1], s[1]) ^ mul(s[0], s[2]);
    let l1 = div(mul(s[2], s[1]) ^ mul(s[0], s[3]), determinant);
    let l2 = div(mul(s[1], s[3]) ^ mul(s[2], s[2]), determinant);
    shows(format!("Λ(x) = 01 + {l1:02X}·x + {l2:02X}·x²"));
    let omega = [s[1] ^ mul(l1, s[0]), s[0]];
    shows(format!("Ω(x) = {:02X} + {:02X}·x", omega[1], omega[0]));

    let mut mended = received;
    for (position, byte) in mended.iter_mut().enumerate() {
        let locator = alpha(7 - position);
        let root = div(1, locator);
        if value(&[l2, l1, 1], root) == 0 {
            let error = div(mul(locator, value(&omega, root)), l1);
            let seen = *byte;
            *byte ^= error;
            shows(format!(
                "| {position} | {locator:02X} | {root:02X} | {error:02X} | {seen:02X} + {error:02X} = {byte:02X}"
            ));
        }
    }
    assert_eq!(mended, sent);
    assert!(
        codec
            .decode(&mut received, &[])
            .unwrap()
            .positions()
            .eq([0, 3])
    );
    assert_eq!(received, sent);
    assert!(missing.is_empty(), "the manual lacks {missing:#?}");
}

/// Made by libfec 1.0: `encode_rs_char`, `encode_rs_8` and `encode_rs_ccsds`.
#[test]
fn the_presets_give_the_bytes_of_libfec() {
    for (convention, expected) in [
        (Convention::DVB, "ca40b41f6e62c80eac604710c592400d"),
        (Convention::DATA_MATRIX, "caaac8756fdbf6fe4b10d6d8"),
        (
            Convention::CCSDS_CONVENTIONAL,
            "4e3b01f8a9a4840a2c2003cc7b22e75a",
        ),
        (
            Convention::CCSDS_CONVENTIONAL,
            "c3a3466840563a90bb66fe0ab2e03d75ea5d99d91cb8a5e86e22264766c8f276",
        ),
        (
            Convention::CCSDS,
            "cfde0f3ebf4f2a6e27d8d4b7c82b146eee7979919b6761a9855075c1445995b0",
        ),
    ] {
        let mut parity = vec![0; expected.len() / 2];
        let codec = Codec::with_convention(parity.len(), convention).unwrap();
        codec.encode(b"Matching bytes", &mut parity).unwrap();
        let hex = String::from_iter(parity.iter().map(|byte| format!("{byte:02x}")));
        assert_eq!(hex, expected, "{convention:?}");
    }
}

#[track_caller]
fn assert_mends_to_the_bound(rng: &mut Rng, codec: &Codec, block: &[u8]) {
    let errors = rng.usize(..=codec.parity() / 2);
    let (mut spoilt, erased) = spoil(rng, block, errors, codec.parity() - 2 * errors);
    let changed = differences(&spoilt, block);
    let correction = codec.decode(&mut spoilt, &erased).unwrap();
    assert_eq!(spoilt, block);
    assert!(correction.positions().eq(changed));
}

#[test]
fn every_field_and_choice_of_roots_matches_the_fec_crate() {
    let mut rng = Rng::with_seed(7);
    let fields = (0..=0x3FF).filter(|&polynomial| Convention::new(polynomial, 0, 1).is_ok());
    let steps = (0..=u8::MAX).filter(|&step| Convention::new(0x11D, 0, step).is_ok());
    let (fields, steps) = (Vec::from_iter(fields), Vec::from_iter(steps));
    assert_eq!((fields.len(), steps.len()), (16, 128));
    for polynomial in fields {
        for &step in &steps {
            let (first, parity) = (rng.u8(..), rng.usize(2..80));
            let convention = Convention::new(polynomial, first, step).unwrap();
            let codec = Codec::with_convention(parity, convention).unwrap();
            let len = rng.usize(parity + 1..=255);
            let (block, mut theirs) = (random_block(&mut rng, &codec, len), [0; 255]);
            let mut peer = fec::reed_solomon::Encoder::new(polynomial, first, step, parity);
            peer.encode(&block[..len - parity], &mut theirs).unwrap();
            assert_eq!(block, theirs[..len], "{convention:?}");
            assert_mends_to_the_bound(&mut rng, &codec, &block);
        }
    }
}

#[test]
fn the_dual_basis_of_ccsds_matches_the_fec_crate() {
    let mut rng = Rng::with_seed(8);
    let codec = Codec::with_convention(32, Convention::CCSDS).unwrap();
    let mut peer = fec::reed_solomon::Encoder::new_ccsds();
    for len in 33..=255 {
        let (block, mut theirs) = (random_block(&mut rng, &codec, len), [0; 32]);
        let (data, parity) = block.split_at(len - 32);
        peer.encode_ccsds_dual(data, &mut theirs).unwrap();
        assert_eq!(parity, theirs);
        assert_mends_to_the_bound(&mut rng, &codec, &block);
    }
}

#[test]
fn an_impossible_convention_is_named() {
    let refusal = |polynomial, step| {
        Convention::new(polynomial, 0, step)
            .unwrap_err()
            .to_string()
    };
    // That of AES is irreducible, but x has only 51 powers in it.
    assert!(refusal(0x11B, 1).starts_with("0x11B is not a primitive polynomial"));
    assert!(refusal(0x1D, 1).starts_with("0x1D is not"));
    assert!(refusal(0x11D, 0).ends_with("cannot be 0"));
    assert!(refusal(0x11D, 34).ends_with("cannot be 34"));
}

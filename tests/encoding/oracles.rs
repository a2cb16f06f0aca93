//! QR codes against qrcodegen and rqrr.

use fastrand::Rng;
use qrcodegen::{QrCode, QrCodeEcc, QrSegment};
use qrmend::{Code, Encoder, Mask, Version};

use crate::{ALPHABETS, LEVELS, exactly, fullest, random_text, too_long};

fn oracle(
    segments: &[QrSegment],
    ecc: QrCodeEcc,
    versions: [u8; 2],
    mask: Option<u8>,
) -> Option<QrCode> {
    let [min, max] = versions.map(qrcodegen::Version::new);
    QrCode::encode_segments_advanced(
        segments,
        ecc,
        min,
        max,
        mask.map(qrcodegen::Mask::new),
        false,
    )
    .ok()
}

#[track_caller]
fn assert_same(ours: &Code, theirs: &QrCode) {
    let size = ours.matrix().width();
    assert_eq!(
        (size, ours.mask().index()),
        (theirs.size() as usize, theirs.mask().value())
    );
    for (x, y) in (0..size).flat_map(|x| (0..size).map(move |y| (x, y))) {
        assert_eq!(
            ours.matrix().is_dark(x, y),
            theirs.get_module(x as i32, y as i32),
            "({x}, {y}) of {ours:?}"
        );
    }
}

#[test]
fn every_version_and_level_holds_what_qrcodegen_holds_and_no_more() {
    let mut rng = Rng::with_seed(1);
    for number in 1..=40 {
        for (level, ecc) in LEVELS {
            for alphabet in ALPHABETS {
                let mask = rng.u8(..8);
                let encoder = exactly(&number.to_string(), level).mask(Mask::new(mask).unwrap());
                let theirs = |text: &str| {
                    oracle(
                        &QrSegment::make_segments(text),
                        ecc,
                        [number; 2],
                        Some(mask),
                    )
                };
                let full = fullest(&mut rng, &encoder, alphabet);
                assert_same(&encoder.encode(&full).unwrap(), &theirs(&full).unwrap());

                let over = full.clone() + &alphabet[..1];
                assert!(theirs(&over).is_none());
                let error = too_long(encoder.encode(&over));
                assert_eq!((error.size(), error.limit()), (over.len(), full.len()));
            }
        }
    }
}

#[test]
fn version_padding_and_mask_are_chosen_as_qrcodegen_chooses_them() {
    let mut rng = Rng::with_seed(2);
    for round in 0..600 {
        let (level, ecc) = LEVELS[round % 4];
        let len = rng.usize(..if round % 5 == 0 { 1270 } else { 60 });
        let text = random_text(&mut rng, ALPHABETS[round % 3], len);
        let min = if round < 40 { round as u8 + 1 } else { 1 };
        let ours = Encoder::new()
            .level(level)
            .min_version(Version::qr(min).unwrap())
            .encode(&text)
            .unwrap();
        assert_eq!(ours.level(), level);
        assert_same(
            &ours,
            &oracle(&QrSegment::make_segments(&text), ecc, [min, 40], None).unwrap(),
        );
    }
}

#[test]
fn segments_and_ecis_are_the_expected_ones() {
    let bytes = |text: &str| QrSegment::make_bytes(text.as_bytes());
    let mixed = [
        bytes("order "),
        QrSegment::make_numeric("314159265358979323"),
        QrSegment::make_alphanumeric("/SHELF-ABCDEF"),
    ];
    let cases: [(Encoder, &[u8], &[QrSegment]); 5] = [
        (
            Encoder::new(),
            b"order 314159265358979323/SHELF-ABCDEF",
            &mixed,
        ),
        (
            Encoder::new().byte_mode(true),
            b"0123456789",
            &[bytes("0123456789")],
        ),
        (
            Encoder::new(),
            "grüße".as_bytes(),
            &[QrSegment::make_eci(26), bytes("grüße")],
        ),
        (
            Encoder::new().eci(false),
            "grüße".as_bytes(),
            &[bytes("grüße")],
        ),
        (
            Encoder::new(),
            b"gr\xFC\xDFe",
            &[QrSegment::make_bytes(b"gr\xFC\xDFe")],
        ),
    ];
    for (encoder, data, segments) in cases {
        assert_same(
            &encoder.encode(data).unwrap(),
            &oracle(segments, QrCodeEcc::Medium, [1, 40], None).unwrap(),
        );
    }
}

#[test]
fn rqrr_reads_every_version_and_level() {
    let mut rng = Rng::with_seed(3);
    for number in 1..=40 {
        for (level, _) in LEVELS {
            let encoder = exactly(&number.to_string(), level);
            let text = fullest(&mut rng, &encoder, ALPHABETS[number % 3]);
            let code = encoder.encode(&text).unwrap();
            let grid = rqrr::SimpleGrid::from_func(code.matrix().width(), |x, y| {
                code.matrix().is_dark(x, y)
            });
            assert_eq!(
                rqrr::Grid::new(grid).decode().unwrap().1,
                text,
                "{number}-{level}"
            );
        }
    }
}

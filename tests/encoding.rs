//! The encoder through its public API, against other implementations and at its limits.

use fastrand::Rng;
use qrcodegen::{QrCode, QrCodeEcc, QrSegment};
use qrmend::{Code, EncodeError, Encoder, Family, Level, Mask, Remedy, TooLong, Version};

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

/// A hexadecimal word a row. Micro QR was written by segno, the last one by zxing-cpp, and the other
/// rMQR symbols by rmqrcode.
const VECTORS: [(&str, Level, &str, &str); 9] = [
    (
        "M1",
        Level::L,
        "12345",
        "fea 82c ba8 ba0 bae 826 fe8 006 ce6 518 f06",
    ),
    (
        "M2",
        Level::L,
        "01234567",
        "fea8 82e8 ba68 ba78 bae0 8288 fe78 0060 d088 6aa8 e7f0 1430 e9b8",
    ),
    (
        "M3",
        Level::L,
        "qrmend ok",
        "feaa 8298 bae2 bafc bafc 823e fe46 00bc f372 7466 9c46 313c af1a 298c c7d2",
    ),
    (
        "M3",
        Level::M,
        "HELLO WORLD",
        "feaa 822a ba9a bae8 ba80 82ae fe4c 00f4 86d2 06b8 ccd4 2944 f870 10b2 e2d2",
    ),
    (
        "M4",
        Level::Q,
        "mended it",
        "feaa8 82b48 ba8c0 ba648 ba368 82550 fed48 00948 b4828 22050 978c0 76fc8 9bee8 15310 \
         c7950 3ae80 f34e8",
    ),
    (
        "R7x43",
        Level::M,
        "123456",
        "feaaaeaaaae 82504b0cd8a bab8fec6bfe ba625b9fc22 ba29ee2392a 82f1dbf2fa2 feaaaeaaabe",
    ),
    (
        "R11x27",
        Level::H,
        "AB CD",
        "feaaaae 826a76a ba1ec4a baf2cb8 ba53d3a 82f31e4 feef0be 007af22 f9443ea a7b83a2 \
         eaaaabe",
    ),
    (
        "R9x99",
        Level::H,
        "two equal blocks",
        "feaaabaaaaaaeaaaaabaaaaae 82a646c143b0a593b82c3db5a bade83972020e1fe2b7cf7e7e \
         ba74b874b0f037cd8327e8060 bab347e1964bc6303611c073e 82e6d6847ee2b11ffca023822 \
         fe7087f050b9e1f46dfc16e2a 005a3ebfd46ea1154a6e2a7a2 eaaaabaaaaaaeaaaaabaaaabe",
    ),
    (
        "R15x43",
        Level::H,
        "uneven",
        "feaaaeaaaae 82575a11c62 baa1bf26c2e baf31039b8c bacd57e01f2 8259990a314 fe28ad84286 \
         00716159cec c98775ebcae 647bb1f0b90 ffc6ec673fe 073870aa522 cd09aeaeeea 8e6a2a3b2e2 \
         eaaaaeaaabe",
    ),
];

#[test]
fn micro_qr_and_rmqr_equal_what_other_encoders_write() {
    for (version, level, text, rows) in VECTORS {
        let code = exactly(version, level).encode(text).unwrap();
        let matrix = code.matrix();
        let digit = |x: usize, y| {
            (x..x + 4).fold(0, |digit, x| digit << 1 | u32::from(matrix.is_dark(x, y)))
        };
        let row = |y| {
            String::from_iter(
                (0..matrix.width())
                    .step_by(4)
                    .flat_map(|x| char::from_digit(digit(x, y), 16)),
            )
        };
        assert_eq!(
            Vec::from_iter((0..matrix.height()).map(row)).join(" "),
            rows,
            "{version}-{level}"
        );
    }
}

#[test]
fn small_families_hold_the_standards_number_of_digits_and_no_more() {
    use Level::{H, L, M, Q};
    #[rustfmt::skip]
    let capacities = [
        ("M1", L, 5), ("M2", L, 10), ("M2", M, 8), ("M3", L, 23), ("M3", M, 18),
        ("M4", L, 35), ("M4", M, 30), ("M4", Q, 21),
        ("R7x43", M, 12), ("R7x43", H, 5), ("R13x27", M, 26), ("R17x139", M, 361), ("R17x139", H, 178),
    ];
    for (version, level, digits) in capacities {
        let encoder = exactly(version, level);
        assert_eq!(
            encoder
                .encode("7".repeat(digits))
                .unwrap()
                .version()
                .to_string(),
            version
        );
        assert_eq!(
            too_long(encoder.encode("7".repeat(digits + 1))).limit(),
            digits
        );
    }
}

#[test]
fn rmqr_takes_the_least_area_that_fits() {
    let sizes = Vec::from_iter(
        (7..=17)
            .flat_map(|height| (27..=139).filter_map(move |width| Version::rmqr(height, width))),
    );
    assert_eq!(sizes.len(), 32);
    let area = |version: Version| version.width() * version.height();
    let mut rng = Rng::with_seed(4);
    for level in [Level::M, Level::H] {
        let capacity =
            |size: &Version| fullest(&mut rng, &exactly(&size.to_string(), level), "x").len();
        let capacities = Vec::from_iter(sizes.iter().map(capacity));
        for len in 0..=capacities[31] {
            let fitting = sizes
                .iter()
                .zip(&capacities)
                .filter(|&(_, &capacity)| len <= capacity);
            let code = Encoder::new()
                .family(Family::Rmqr)
                .level(level)
                .encode("x".repeat(len))
                .unwrap();
            assert_eq!(
                Some(area(code.version())),
                fitting.map(|(&size, _)| area(size)).min()
            );
        }
    }
}

#[test]
fn too_long_names_size_limit_and_remedies_that_work() {
    let data = [b'x'; 2500];
    assert_eq!(
        Encoder::new().encode(data).unwrap_err().to_string(),
        "the data is 2500 bytes, but version 40 at level M holds only 2331 of them; shorten it, \
         or use level L, or split it over 2 symbols (structured append)"
    );
    assert!(Encoder::new().level(Level::L).encode(data).is_ok());
    assert_eq!(Encoder::new().encode_parts(data).unwrap().len(), 2);

    let qr = |number| Remedy::Version(Version::qr(number).unwrap());
    let remedies = |encoder: Encoder, len| {
        too_long(encoder.encode(vec![b'x'; len]))
            .remedies()
            .to_vec()
    };
    assert_eq!(
        remedies(exactly("1", Level::H), 14),
        [Remedy::Level(Level::M), qr(2), Remedy::Parts(3)]
    );
    assert_eq!(remedies(Encoder::new().family(Family::Micro), 20), [qr(2)]);
    assert_eq!(remedies(Encoder::new(), 10_000_000), []);
    // The limit never falls inside a character.
    assert_eq!(
        too_long(exactly("1", Level::M).encode("漢".repeat(9))).limit(),
        12
    );
}

#[test]
fn parts_share_one_version_and_stop_at_sixteen() {
    let versions = |encoder: &Encoder, len| {
        Vec::from_iter(
            encoder
                .encode_parts(vec![b'x'; len])
                .unwrap()
                .iter()
                .map(|code| code.version().to_string()),
        )
    };
    // Version 2 at level M holds 26 bytes, or 24 beside a part's header.
    let strict = exactly("2", Level::M);
    assert_eq!(
        strict.encode_parts([b'x'; 26]).unwrap(),
        [strict.encode([b'x'; 26]).unwrap()]
    );
    assert_eq!(versions(&strict, 27), ["2"; 2]);
    assert_eq!(versions(&strict, 16 * 24), ["2"; 16]);
    assert_eq!(
        too_long(strict.encode_parts([b'x'; 16 * 24 + 1])).limit(),
        16 * 24
    );
    assert_eq!(
        versions(&strict.strict_version(false), 16 * 24 + 1),
        ["3"; 10]
    );
    assert_eq!(versions(&Encoder::new(), 100), ["6"]);
    assert_eq!(versions(&Encoder::new(), 3000), ["32"; 2]);
}

#[test]
fn impossible_options_say_what_to_choose() {
    let family = |family| Encoder::new().family(family);
    let cases = [
        (
            family(Family::Micro).level(Level::H),
            "Micro QR has no level H; choose level L or M or Q",
        ),
        (
            family(Family::Rmqr).level(Level::L),
            "rMQR has no level L; choose level M or H",
        ),
        (
            exactly("M1", Level::M),
            "version M1 has no level M; choose level L",
        ),
        (
            exactly("M1", Level::L),
            "version M1 holds only digits in numeric mode; choose M3 or larger",
        ),
        (
            family(Family::Micro).mask(Mask::new(4).unwrap()),
            "Micro QR has no mask 4; choose 0 to 3",
        ),
        (
            family(Family::Micro).gs1(true),
            "Micro QR cannot hold GS1 data; choose QR or rMQR",
        ),
        (
            exactly("7", Level::M).family(Family::Rmqr),
            "version 7 is QR, not rMQR; choose one or the other",
        ),
        (
            family(Family::Model1),
            "Model 1 is obsolete and is not written; choose QR",
        ),
    ];
    for (encoder, message) in cases {
        assert_eq!(encoder.encode("a").unwrap_err().to_string(), message);
    }
    assert_eq!(
        family(Family::Rmqr).encode_parts("a"),
        Err(EncodeError::StructuredAppend)
    );
}

#[test]
fn under_any_options_the_limit_and_every_remedy_hold_true() {
    let mut rng = Rng::with_seed(5);
    let pieces = ["7", "2024", "A", "%", "\x1D", "x", "é", "漢", "😀"];
    let versions = [
        "1", "3", "9", "M1", "M2", "M3", "M4", "R7x43", "R13x27", "R7x139",
    ];
    let mut remedies_tried = 0;
    for _ in 0..2000 {
        let encoder = exactly(
            versions[rng.usize(..versions.len())],
            LEVELS[rng.usize(..4)].0,
        )
        .strict_version(rng.bool())
        .eci(rng.bool())
        .kanji(rng.bool())
        .gs1(rng.u8(..4) == 0)
        .byte_mode(rng.u8(..4) == 0);
        let (kinds, len) = (rng.usize(1..=pieces.len()), rng.usize(..120));
        let data = String::from_iter((0..len).map(|_| pieces[rng.usize(..kinds)]));
        let Err(EncodeError::TooLong(error)) = encoder.encode(&data) else {
            continue;
        };
        assert!(
            error.limit() < data.len() && encoder.encode(&data[..error.limit()]).is_ok(),
            "{encoder:?} {data}"
        );
        for &remedy in error.remedies() {
            let changed = encoder.clone();
            let works = match remedy {
                Remedy::Level(level) => changed.level(level).encode(&data).is_ok(),
                Remedy::Version(version) => changed
                    .family(version.family())
                    .min_version(version)
                    .encode(&data)
                    .is_ok(),
                Remedy::Parts(count) => changed
                    .encode_parts(&data)
                    .is_ok_and(|parts| parts.len() == count),
                _ => false,
            };
            assert!(works, "{remedy} for {encoder:?} {data}");
            remedies_tried += 1;
        }
    }
    assert!(remedies_tried > 500);
}

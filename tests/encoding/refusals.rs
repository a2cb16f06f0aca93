//! Data that does not fit, and options that cannot be met.

use fastrand::Rng;
use qrmend::{EncodeError, Encoder, Family, Level, Mask, Remedy, Version};

use crate::{LEVELS, exactly, too_long};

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

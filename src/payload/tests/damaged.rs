//! Streams that are malformed or only partly seen.

use super::*;
use crate::payload::read::{padding, segment_ends};

#[test]
fn refuses_malformed_streams() {
    let streams: [&[(u32, usize)]; 9] = [
        &[(0, 32)],
        &[(6, 4), (0, 12)],
        &[(4, 4), (9, 8), (0x41, 8)],
        &[(1, 4), (3, 10), (1000, 10)],
        &[(2, 4), (1, 9), (45, 6)],
        &[(8, 4), (1, 8), (0x3F, 13)],
        &[(13, 4), (2, 4), (1, 8), (0, 13)],
        &[(7, 4), (0xE0, 8), (0, 24)],
        &[(3, 4), (2, 4), (1, 4), (0, 8)],
    ];
    for fields in streams {
        assert_eq!(parse_fields(fields), None, "{fields:?}");
    }
}

#[test]
fn arbitrary_codewords_stay_within_bounds() {
    let mut rng = Rng::with_seed(4);
    let families = [Family::Qr, Family::Micro, Family::Rmqr, Family::Model1];
    for version in families.into_iter().flat_map(Version::all) {
        for _ in 0..300 {
            let len = rng.usize(0..40);
            let data: Vec<u8> = (0..len).map(|_| rng.u8(..) & rng.u8(..)).collect();
            let known: Vec<u8> = (0..len)
                .map(|_| rng.u8(..) | [0, 0xFF][rng.usize(..4).min(1)])
                .collect();
            let bits = (len * 8).saturating_sub(rng.usize(..2) * 4);
            if let Ok(payload) = parse(&data, bits, version) {
                assert!(payload.text(None).is_none_or(|text| text.len() <= 4 * bits));
            }
            assert!(
                segment_ends(&data, bits, version)
                    .iter()
                    .all(|&end| end <= bits)
            );
            assert!(legible(&data, &known, bits, version).chars().count() <= bits + 1);
        }
    }
}

#[test]
fn foresees_the_bits_that_are_written() {
    let versions = [
        version("2"),
        version("M3"),
        version("R13x77"),
        Version::model1(2).unwrap(),
    ];
    for version in versions {
        for text in ["https:", "HTTP:/A", "1234567", "héllo"] {
            let plan = message(text.as_bytes()).plan(version).unwrap();
            let bits = if version.family() == Family::Micro {
                84
            } else {
                128
            };
            let data = plan.codewords(bits);
            let stream: Vec<_> = (0..bits)
                .map(|bit| data[bit / 8] << (bit % 8) >= 0x80)
                .collect();

            assert_eq!(segment_ends(&data, bits, version), [plan.bits()]);
            assert_eq!(
                padding(plan.bits(), bits, version, false),
                stream[plan.bits()..]
            );
        }
    }
    let late = padding(4, 24, version("1"), true);
    assert_eq!(late.iter().position(|&bit| bit), Some(12));
}

#[test]
fn salvages_what_was_seen() {
    let salvage = |text: &str, lost: std::ops::Range<usize>| {
        let mut data = write(message(text.as_bytes()), version("2"));
        let mut known = vec![0xFF; data.len()];
        data[lost.clone()].fill(0);
        known[lost].fill(0);
        legible(&data, &known, data.len() * 8, version("2")).replace('\u{FFFD}', "?")
    };
    assert_eq!(
        salvage("hello, world 0123456789", 0..0),
        "hello, world 0123456789"
    );
    assert_eq!(salvage("hello, world", 4..6), "he???, world");
    assert_eq!(salvage("hello, world", 0..2), "?ello, world");
    assert_eq!(salvage("héllo, world", 0..3), "héllo, world");
    assert_eq!(salvage("123456789012", 3..4), "123???789012");
}

#[test]
fn pad_codewords_may_stand_in_for_the_terminator() {
    let bytes = |tail: &[(u32, usize)]| {
        let payload = parse_fields(&[&byte_segment(b"hi"), tail].concat());
        payload.map(|payload| payload.bytes().to_vec())
    };
    assert_eq!(bytes(&[(0xEC11, 16), (0xEC1, 12)]).unwrap(), b"hi");
    // Two digits end three bits short of a codeword.
    let digits = [(1, 4), (2, 10), (42, 7), (0, 3), (0xEC11EC, 24)];
    assert_eq!(parse_fields(&digits).unwrap().bytes(), b"42");

    // A segment that is cut off, a mode that is not known, and padding with more after it.
    assert_eq!(bytes(&[(4, 4), (9, 8), (0xEC11, 16)]), None);
    assert_eq!(bytes(&[(0xA, 4), (0x4142, 16)]), None);
    assert_eq!(bytes(&[(0xEC11, 16), (0x414, 12)]), None);
    assert_eq!(parse_fields(&[(0xEC11, 16)]), None);
}

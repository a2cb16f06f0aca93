use fastrand::Rng;

use super::grammar::{Grammar, Mode};
use super::write::{Packer, fits_mode};
use super::*;
use crate::symbol::{Family, Version};

fn version(name: &str) -> Version {
    name.parse().unwrap()
}

fn message(data: &[u8]) -> Message<'_> {
    Message {
        data,
        eci: true,
        ..Message::default()
    }
}

/// The codewords of `message`, with room for a few pad codewords.
fn write(message: Message, version: Version) -> Vec<u8> {
    let plan = message.plan(version).unwrap();
    plan.codewords(plan.bits().next_multiple_of(8) + 40)
}

fn round_trip(message: Message, version: Version) -> Payload {
    let data = write(message, version);
    let ends = segment_ends(&data, data.len() * 8, version);
    let planned = message.plan(version).unwrap().bits();
    assert!(message.data.is_empty() || ends.last() == Some(&planned));
    parse(&data, data.len() * 8, version).unwrap()
}

/// Parses a version 1 stream given field by field, as (value, width).
fn parse_fields(fields: &[(u32, usize)]) -> Option<Payload> {
    let mut packer = Packer::with_capacity(0);
    fields
        .iter()
        .for_each(|&(value, width)| packer.push(value, width));
    let data = packer.into_bytes();
    parse(&data, data.len() * 8, version("1")).ok()
}

fn byte_segment(bytes: &[u8]) -> Vec<(u32, usize)> {
    let header = [(4, 4), (bytes.len() as u32, 8)];
    header
        .into_iter()
        .chain(bytes.iter().map(|&byte| (byte.into(), 8)))
        .collect()
}

fn eci_segment(eci: u32, bytes: &[u8]) -> Vec<(u32, usize)> {
    let number = if eci < 128 {
        (eci, 8)
    } else {
        (0x8000 | eci, 16)
    };
    [vec![(7, 4), number], byte_segment(bytes)].concat()
}

fn text_of(fields: &[(u32, usize)]) -> Option<String> {
    parse_fields(fields).unwrap().text(None)
}

fn random_runs(rng: &mut Rng, alphabets: &[&[u8]], len: usize) -> Vec<u8> {
    let mut data = Vec::new();
    while data.len() < len {
        let alphabet = rng.choice(alphabets).unwrap();
        data.extend((0..rng.usize(1..10)).map(|_| *rng.choice(*alphabet).unwrap()));
    }
    data.truncate(len);
    data
}

/// Tries every last segment for every prefix, with the standard's own length formulas.
fn fewest_bits(data: &[u8], grammar: &Grammar) -> Option<usize> {
    let mut best = vec![Some(grammar.lead_bits)];
    for end in 1..=data.len() {
        let ways = (0..end).flat_map(|start| {
            [Mode::Numeric, Mode::Alphanumeric, Mode::Byte].map(|mode| {
                let count = end - start;
                let body = match mode {
                    Mode::Numeric => count / 3 * 10 + [0, 4, 7][count % 3],
                    Mode::Alphanumeric => count / 2 * 11 + count % 2 * 6,
                    _ => count * 8,
                };
                let before = best[start].filter(|_| fits_mode(&data[start..end], mode))?;
                Some(before + grammar.header_bits(mode)? + body)
            })
        });
        let shortest = ways.flatten().min();
        best.push(shortest);
    }
    best[data.len()]
}

#[test]
fn writes_the_examples_of_the_standard() {
    let qr = message(b"01234567")
        .plan(version("1"))
        .unwrap()
        .codewords(80);
    assert_eq!(
        qr,
        [0x10, 0x20, 0x0C, 0x56, 0x61, 0x80, 0xEC, 0x11, 0xEC, 0x11]
    );
    let micro = message(b"01234567")
        .plan(version("M2"))
        .unwrap()
        .codewords(40);
    assert_eq!(micro, [0x40, 0x18, 0xAC, 0xC3, 0x00]);
    let kanji = Message {
        kanji: true,
        ..message("点茗".as_bytes())
    };
    assert_eq!(
        write(kanji, version("1"))[..5],
        [0x80, 0x26, 0xCF, 0xEA, 0xA8]
    );
}

#[test]
fn no_mix_of_modes_is_shorter_and_every_mix_reads_back() {
    let mut rng = Rng::with_seed(1);
    let mut versions = ["1", "10", "27"].map(version).to_vec();
    versions.extend(
        [Family::Micro, Family::Rmqr]
            .into_iter()
            .flat_map(Version::all),
    );
    versions.extend(Version::model1(1));
    for version in versions {
        let grammar = Grammar::of(version);
        for _ in 0..300 {
            let len = rng.usize(0..48);
            let data = random_runs(&mut rng, &[b"0189", b"AZ $%:", b"az\0", b"1A", b"1Aa"], len);
            let bits = message(&data).plan(version).ok().map(|plan| plan.bits());
            assert_eq!(bits, fewest_bits(&data, &grammar), "{data:?} in {version}");
            let counts_fit = len < 1 << grammar.count_bits(Mode::Byte).min(8);
            if bits.is_some() && counts_fit {
                assert_eq!(round_trip(message(&data), version).bytes(), data);
            }
        }
    }
}

#[test]
fn only_utf8_beyond_ascii_is_marked() {
    let starts_with_eci = |message| write(message, version("1"))[..2] == [0x71, 0xA4];
    assert!(starts_with_eci(message("é".as_bytes())));
    assert!(!starts_with_eci(Message {
        eci: false,
        ..message("é".as_bytes())
    }));
    assert!(!starts_with_eci(message(b"e")));
    assert!(!starts_with_eci(message(b"\xE9")));
    assert_eq!(
        round_trip(message("é".as_bytes()), version("M3"))
            .text(None)
            .unwrap(),
        "é"
    );
}

#[test]
fn names_what_a_version_lacks() {
    let lacks = |message: Message, name| message.plan(version(name)).err();
    assert_eq!(lacks(message(b"A"), "M1"), Some(Unwritable::Characters));
    assert_eq!(lacks(message(b"a"), "M2"), Some(Unwritable::Characters));
    assert_eq!(
        lacks(
            Message {
                gs1: true,
                ..message(b"1")
            },
            "M4"
        ),
        Some(Unwritable::Gs1)
    );
    let part = Message {
        part: Some(Part::new(0, 2, 0)),
        ..message(b"1")
    };
    assert_eq!(lacks(part, "R7x43"), Some(Unwritable::StructuredAppend));
}

#[test]
fn kanji_mode_holds_all_of_the_text_or_none() {
    let stored = |text: &str| {
        let payload = round_trip(
            Message {
                kanji: true,
                ..message(text.as_bytes())
            },
            version("1"),
        );
        assert_eq!(payload.text(None).unwrap(), text);
        payload.bytes().to_vec()
    };
    assert_eq!(stored("東京 no.5"), b"\x93\x8C\x8B\x9E no.5");
    for text in [
        "東京都のcafé",
        "東京都の👍",
        "東京都のｶﾅ",
        "東京～大阪",
        "東京都の①",
        "東京都の¥5",
        "東京都\\",
    ] {
        assert_eq!(stored(text), text.as_bytes());
    }
    // These two Kanji are also valid UTF-8 once they are Shift JIS.
    assert_eq!(stored("菫子"), "俎q".as_bytes());

    let shift_jis = Message {
        kanji: true,
        ..message(b"\x93\x8C\x8B\x9E\x93\x73\x92\xA1\x91\x4F\xB1")
    };
    assert_eq!(
        shift_jis.plan(version("1")).unwrap().bits(),
        12 + 5 * 13 + 12 + 8
    );
    assert_eq!(
        round_trip(shift_jis, version("1")).text(None).unwrap(),
        "東京都庁前ｱ"
    );
}

#[test]
fn gs1_keeps_separators_and_percent_signs_apart() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..2000 {
        let data = random_runs(&mut rng, &[b"019", b"AB%\x1D", b"%\x1D", b"ABC", b"a"], 24);
        let payload = round_trip(
            Message {
                gs1: true,
                ..message(&data)
            },
            version("1"),
        );
        assert_eq!(
            (payload.bytes(), payload.symbology_identifier()),
            (&data[..], "]Q3")
        );
    }
    let plan = Message {
        gs1: true,
        ..message(b"AB\x1DCD%")
    }
    .plan(version("1"))
    .unwrap();
    assert_eq!(plan.bits(), 4 + 13 + 39);
}

#[test]
fn an_application_indicator_leads_the_data() {
    for (indicator, expected) in [(7, "07x"), (197, "ax")] {
        let fields = [vec![(9, 4), (indicator, 8)], byte_segment(b"x")].concat();
        let payload = parse_fields(&fields).unwrap();
        assert_eq!(payload.text(None).unwrap(), expected);
        assert_eq!(payload.symbology_identifier(), "]Q5");
    }
}

#[test]
fn parts_join_across_a_letter_and_carry_their_eci() {
    let part = |index, data| {
        let part = Some(Part::new(index, 2, 0x5A));
        let payload = round_trip(
            Message {
                part,
                ..message(data)
            },
            version("1"),
        );
        assert_eq!(payload.part(), part);
        payload
    };
    let whole = Payload::join(&[&part(0, b"na\xC3"), &part(1, b"\xAFve")]);
    assert_eq!(whole.text(None).unwrap(), "naïve");

    let marked = parse_fields(&eci_segment(7, b"\xB6")).unwrap();
    assert_eq!(
        Payload::join(&[&marked, &part(1, b"\xD4")])
            .text(None)
            .unwrap(),
        "Жд"
    );
}

#[test]
fn the_parity_of_a_set_is_that_of_its_stored_bytes() {
    let (shared, parity) = Message {
        kanji: true,
        ..message("点".as_bytes())
    }
    .for_parts();
    assert_eq!((shared.kanji, parity), (true, 0x93 ^ 0x5F));
    let (shared, parity) = Message {
        kanji: true,
        ..message(b"\x93\x5F")
    }
    .for_parts();
    assert_eq!(
        (shared.kanji, shared.eci, parity),
        (false, false, 0x93 ^ 0x5F)
    );
}

#[test]
fn honours_ecis() {
    let cases: [(u32, &[u8], &str); 9] = [
        (2, b"\x80\x82\xB0\xFF", "Çé░\u{A0}"),
        (3, b"\xC3\xA9\x80", "Ã©\u{80}"),
        (4, b"\xBF\xF3\xB3", "żół"),
        (22, b"\xEC\xE8\xF0", "мир"),
        (25, b"\0a\x20\xAC", "a€"),
        (28, b"\xA4\xA4", "中"),
        (30, b"\xC7\xD1", "한"),
        (33, b"\xFF\xFEa\0", "a"),
        (35, b"\x4D\xF4\x01\0", "👍"),
    ];
    for (eci, bytes, text) in cases {
        assert_eq!(text_of(&eci_segment(eci, bytes)).as_deref(), Some(text));
    }
    let switching = [eci_segment(9, b"\xC1\xE2"), eci_segment(7, b"\xB6\xD4")].concat();
    assert_eq!(text_of(&switching).unwrap(), "ΑβЖд");
    assert_eq!(text_of(&eci_segment(899, b"abc")), None);
    assert_eq!(text_of(&eci_segment(26, b"\xFF")), None);
}

#[test]
fn reads_hanzi_and_letters_cut_by_segments() {
    assert_eq!(
        text_of(&[(13, 4), (1, 4), (2, 8), (0x3C1, 13), (1, 13)]).unwrap(),
        "阿、"
    );
    let cut = [byte_segment(b"na\xC3"), byte_segment(b"\xAFve")].concat();
    assert_eq!(text_of(&cut).unwrap(), "naïve");
    // The first two of the three UTF-8 bytes of 日, E6 97, packed as if they were a Kanji.
    let as_kanji = [
        vec![(8, 4), (1, 8), (0x25 * 0xC0 + 0x57, 13)],
        byte_segment(b"\xA5"),
    ]
    .concat();
    assert_eq!(text_of(&as_kanji).unwrap(), "日");
}

#[test]
fn guesses_the_charset_of_unmarked_text() {
    let western =
        "é|café|Größe|äöü|ÄÖÜäöüß|élan|Añejo|São João|£5|25°C|It’s “fine”|Ærø|ação|OPÇÃO|½ kg";
    let japanese = "東京|日本語|こんにちは|テスト|ﾃﾞｻﾞｲﾝQR|ｶﾀｶﾅ ﾃﾞｰﾀ|N:山田太郎;|Google モバイル|価格 100円|ｲﾗｽﾄ入り";
    let chinese =
        "你好|中国|北京|上海|二维码|测试|N:张三;|微信支付|价格100元|\x01\x10AD:SUB:阿;;|欢迎光临";
    for (encoding, texts) in [
        (encoding_rs::WINDOWS_1252, western),
        (encoding_rs::SHIFT_JIS, japanese),
        (encoding_rs::GBK, chinese),
    ] {
        for text in texts.split('|') {
            assert_eq!(
                text_of(&byte_segment(&encoding.encode(text).0)).as_deref(),
                Some(text)
            );
        }
    }
    assert_eq!(text_of(&byte_segment(b"\xFF\xFEh\0i\0")).unwrap(), "hi");
}

#[test]
fn binary_stays_binary() {
    let mut rng = Rng::with_seed(3);
    for (len, tolerated) in [(16, 20), (32, 0), (200, 0)] {
        let taken_for_text = (0..1000).filter(|_| {
            let bytes: Vec<u8> = (0..len).map(|_| rng.u8(..)).collect();
            text_of(&byte_segment(&bytes)).is_some()
        });
        let count = taken_for_text.count();
        assert!(count <= tolerated, "{count} of 1000 at {len} bytes");
    }
    assert_eq!(
        text_of(&byte_segment(b"\x0A\x0Bhello world\x10\xE9\x07")),
        None
    );
}

#[test]
fn a_given_charset_replaces_the_guess_but_not_an_eci() {
    let koi8 = "KOI8-R".parse().ok();
    assert_eq!(
        parse_fields(&byte_segment(b"\xC4\xC1"))
            .unwrap()
            .text(koi8)
            .unwrap(),
        "да"
    );
    assert_eq!(
        parse_fields(&eci_segment(3, b"\xC4"))
            .unwrap()
            .text(koi8)
            .unwrap(),
        "Ä"
    );
    for label in [
        "latin-1",
        "Shift-JIS",
        "utf8",
        "ISO_8859_2",
        "cp1251",
        "cp437",
        "UTF-16BE",
    ] {
        let charset: Charset = label.parse().unwrap();
        assert_eq!(charset.to_string().parse(), Ok(charset));
    }
    assert!(
        "klingon"
            .parse::<Charset>()
            .unwrap_err()
            .to_string()
            .contains("klingon")
    );
}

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
            let agrees = |opening: &Vec<Option<bool>>| {
                opening
                    .iter()
                    .zip(&stream)
                    .all(|(bit, seen)| bit.is_none_or(|bit| bit == *seen))
            };
            let agreeing = |prefix| openings(prefix, version).into_iter().filter(agrees).count();
            assert_eq!(
                (agreeing(&text.as_bytes()[..5]), agreeing(b"99999")),
                (1, 0)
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

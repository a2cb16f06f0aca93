//! What is written is the shortest stream, and reads back.

use super::*;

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

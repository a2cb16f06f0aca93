//! From stored bytes to text: ECIs, guesses and given character sets.

use super::*;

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
    let western = "é|café|Größe|äöü|ÄÖÜäöüß|élan|Añejo|São João|£5|25°C|It’s “fine”|Ærø|ação|OPÇÃO|½ kg|áéíóú";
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
fn control_bytes_are_not_taken_for_text() {
    let binary: [&[u8]; 4] = [
        b"\x12\x0Bhello world\x18\xB5\x01",
        b"\x82\xA0\x82\xA2\x01\x82\xA4",
        b"\xD6\xD0\x7F\xB9\xFA",
        b"\xB5\xC4\x1Da",
    ];
    for bytes in binary {
        assert_eq!(text_of(&byte_segment(bytes)), None, "{bytes:?}");
    }
    let record = text_of(&byte_segment(
        b"[)>\x1E06\x1Dname=m\xFCller und sohn\x1E\x04",
    ));
    assert_eq!(record.unwrap(), "[)>\x1E06\x1Dname=müller und sohn\x1E\x04");
}

#[test]
fn a_guess_at_random_bytes_is_seldom_sure() {
    let is_sure = |bytes: &[u8]| {
        let text = Text::of(&parse_fields(&byte_segment(bytes)).unwrap(), None);
        !text.doubtful && text.string.is_some_and(|string| string.as_bytes() != bytes)
    };
    assert!(is_sure(b"caf\xE9") && !is_sure(b"\xDE\xAD\xBE\xEF"));
    let mut rng = Rng::with_seed(4);
    for len in [1, 2, 3, 4, 6, 8, 12, 16] {
        let mut random = || Vec::from_iter((0..len).map(|_| rng.u8(..)));
        let sure = (0..5000).filter(|_| is_sure(&random())).count();
        assert!(sure < 50, "{sure} of 5000 at {len} bytes");
    }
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

/// Pairs of bytes in Kanji mode.
fn kanji_segment(bytes: &[u8]) -> Vec<(u32, usize)> {
    let mut fields = vec![(8, 4), (bytes.len() as u32 / 2, 8)];
    for pair in bytes.chunks(2) {
        let row = pair[0] - if pair[0] < 0xE0 { 0x81 } else { 0xC1 };
        fields.push((u32::from(row) * 0xC0 + u32::from(pair[1] - 0x40), 13));
    }
    fields
}

#[test]
fn an_eci_governs_kanji_mode_unless_only_kanji_make_sense() {
    let under = |eci, bytes| text_of(&[vec![(7, 4), (eci, 8)], kanji_segment(bytes)].concat());
    assert_eq!(under(26, "あい".as_bytes()).unwrap(), "あい");
    assert_eq!(under(22, b"\xE4\xE0").unwrap(), "да");
    for eci in [3, 20, 26] {
        assert_eq!(under(eci, b"\x93\x8C\x8B\x9E").unwrap(), "東京");
    }
}

#[test]
fn kanji_mode_maps_as_jis_x_0208() {
    let disputed = b"\x81\x60\x81\x61\x81\x7C\x81\x91\x81\x92\x81\xCA";
    let text = text_of(&kanji_segment(disputed)).unwrap();
    assert_eq!(text, "\u{301C}\u{2016}\u{2212}\u{A2}\u{A3}\u{AC}");
}

#[test]
fn a_byte_order_mark_overrules_the_order_named() {
    let cases: [(&str, &[u8], &str); 4] = [
        ("utf-16", b"\xFE\xFF\0h\0i", "UTF-16BE"),
        ("utf-16", b"\xFF\xFEh\0i\0", "UTF-16LE"),
        ("utf-16", b"h\0i\0", "UTF-16LE"),
        ("utf-32", b"\xFF\xFE\0\0h\0\0\0i\0\0\0", "UTF-32LE"),
    ];
    for (label, bytes, actual) in cases {
        let text = Text::of(
            &parse_fields(&byte_segment(bytes)).unwrap(),
            label.parse().ok(),
        );
        assert_eq!(text.string.as_deref(), Some("hi"));
        assert_eq!((text.charset, text.guessed), (actual.parse().ok(), false));
    }
}

#[test]
fn other_scripts_are_guessed_and_the_guess_is_reported() {
    for (label, texts) in [
        (
            "windows-1251",
            "Привет|Счёт 12: ООО Ромашка|ОПЛАТА ЗА ГАЗ|Ласкаво просимо",
        ),
        ("Big5", "台北市中正區|品名:綠茶:2:30|歡迎光臨"),
        ("EUC-KR", "서울특별시 강남구|N:김민수;|감사합니다"),
        ("Shift_JIS", "Добрый день|Καλημερα"),
        ("EUC-JP", "ありがとうございます"),
        ("windows-1253", "Καλημέρα κόσμε"),
        ("windows-1255", "שלום לכולם"),
    ] {
        let encoding = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap();
        for expected in texts.split('|') {
            let payload = parse_fields(&byte_segment(&encoding.encode(expected).0)).unwrap();
            let text = Text::of(&payload, None);
            assert_eq!(text.string.as_deref(), Some(expected));
            assert!(text.guessed && text.charset.is_some());
        }
    }
}

#[test]
fn a_guess_is_doubtful_only_when_it_is_close() {
    let flags = |fields: &[(u32, usize)]| {
        let text = Text::of(&parse_fields(fields).unwrap(), None);
        (text.guessed, text.doubtful)
    };
    assert_eq!(flags(&byte_segment(b"plain")), (false, false));
    assert_eq!(flags(&eci_segment(26, "é".as_bytes())), (false, false));
    assert_eq!(flags(&byte_segment("é".as_bytes())), (true, false));
    assert_eq!(
        flags(&byte_segment(b"Gr\xFC\xDFe aus M\xFCnchen")),
        (true, false)
    );
    assert_eq!(flags(&byte_segment(b"\xE4\xE0")), (true, true));
}

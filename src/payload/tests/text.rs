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

//! Round trips through the public API: text to picture, some wear, and back.

#![cfg(feature = "std")]

use qrmend::image::{self, DynamicImage};
use qrmend::{Code, Damage, Encoder, Family, Found, Level, Scanner, Style, Version};

fn only(found: Vec<Found>) -> Found {
    assert_eq!(found.len(), 1);
    found.into_iter().next().unwrap()
}

fn read(code: &Code) -> Found {
    only(Scanner::new().scan(&code.to_image(3).into()))
}

/// Fills most of a version 5 symbol at level H, so that its padding is of little help.
const ADDRESS: &str = "https://example.org/tickets/7f3a-91c2/claim";

fn worn(code: &Code, damage: Damage) -> DynamicImage {
    damage.apply(&code.to_image(6).into()).unwrap().into()
}

#[test]
fn text_comes_back_under_every_option() {
    let texts = [
        "",
        "0",
        "HELLO WORLD",
        "ORDER:00012345/x",
        "line\r\nends\n",
        "Crème brûlée",
        "ok 👍🏽 日本",
        "東京都の天気は晴れ No.5",
        "\u{FEFF}marked",
        "100% \\000026 ]Q1",
    ];
    let plain = Encoder::new();
    let encoders = [
        plain.clone().eci(false),
        plain.clone().kanji(true),
        plain.clone().byte_mode(true),
        plain.clone().gs1(true),
        plain.clone().family(Family::Rmqr),
        plain,
    ];
    for encoder in encoders {
        for text in texts {
            assert_eq!(
                read(&encoder.encode(text).unwrap()).text(),
                Some(text),
                "{encoder:?}"
            );
        }
    }
}

#[test]
fn legacy_text_is_guessed_and_binary_is_left_alone() {
    let cases: [(&[u8], Option<&str>); 4] = [
        (b"K\xF6ln, Stra\xDFe 5", Some("Köln, Straße 5")),
        (b"\x93\x8C\x8B\x9E\x93\x73", Some("東京都")),
        (
            b"\xB1\xB1\xBE\xA9\xBB\xB6\xD3\xAD\xC4\xE3",
            Some("北京欢迎你"),
        ),
        (b"\x89PNG\r\n\x1A\n\0\0\0\r", None),
    ];
    for (bytes, text) in cases {
        let found = read(&Encoder::new().encode(bytes).unwrap());
        assert_eq!((found.bytes(), found.text()), (bytes, text));
    }
    let picture = Encoder::new()
        .encode(b"\xEC\xE8\xF0")
        .unwrap()
        .to_image(3)
        .into();
    let found = only(
        Scanner::new()
            .charset("cp1251".parse().unwrap())
            .scan(&picture),
    );
    assert_eq!(found.text(), Some("мир"));
}

#[test]
fn gs1_keeps_its_separator_and_identifier() {
    let data = "010950400005910110AB-12%\x1D17141120";
    let found = read(&Encoder::new().gs1(true).encode(data).unwrap());
    assert_eq!(
        (found.text(), found.symbology_identifier()),
        (Some(data), "]Q3")
    );
}

#[test]
fn parts_join_in_any_order() {
    let texts = [
        "plain at first, and then naïve, Ωμέγα, 👍🏽 ".repeat(2),
        "東京都の天気は晴れ a ".repeat(5),
    ];
    for (text, kanji) in texts.iter().flat_map(|text| [(text, false), (text, true)]) {
        let encoder = Encoder::new()
            .min_version(Version::qr(2).unwrap())
            .kanji(kanji);
        let found: Vec<Found> = encoder
            .encode_parts(text)
            .unwrap()
            .iter()
            .map(read)
            .collect();
        assert!(found.len() > 2);
        assert_eq!(
            qrmend::join(found.iter().rev()).unwrap().text(),
            Some(text.as_str())
        );
        assert!(qrmend::join(&found[1..]).is_err());
    }
}

#[test]
fn coloured_pngs_read_back() {
    let code = Encoder::new().encode(ADDRESS).unwrap();
    for (ink, paper) in [
        ("1A237E", "FFF8E1"),
        ("FFF", "000"),
        ("000", "00000000"),
        ("FFF", "FFFFFF00"),
    ] {
        let [ink, paper] = [ink, paper].map(|hex| hex.parse::<qrmend::Color>().unwrap());
        let png = code
            .to_png(&Style::new().scale(3).foreground(ink).background(paper))
            .unwrap();
        let found = only(Scanner::new().scan(&image::load_from_memory(&png).unwrap()));
        assert_eq!(found.code(), &code);
    }
}

#[test]
fn a_worn_code_is_restored_module_for_module() {
    let code = Encoder::new().level(Level::H).encode(ADDRESS).unwrap();
    // The blot and the tear are larger than correction without erasures survives.
    let wear = [
        Damage::new().flip(11),
        Damage::new().blot(30.0),
        Damage::new().tear(30.0),
        Damage::new().scratch(4),
        Damage::new().blur(0.5),
        Damage::new()
            .flip(4)
            .blot(8.0)
            .tear(8.0)
            .scratch(1)
            .blur(0.2),
    ];
    for damage in wear
        .iter()
        .flat_map(|wear| (0..4).map(|seed| wear.clone().seed(seed)))
    {
        let found = Scanner::new().scan(&worn(&code, damage.clone()));
        let codes: Vec<&Code> = found.iter().map(Found::code).collect();
        assert!(codes == [&code], "{damage:?}");
    }
}

#[test]
fn worn_small_symbols_are_restored() {
    let micro = Encoder::new()
        .min_version(Version::micro(4).unwrap())
        .level(Level::Q);
    let rmqr = Encoder::new()
        .min_version(Version::rmqr(13, 59).unwrap())
        .level(Level::H);
    for code in [micro, rmqr].map(|encoder| encoder.encode("mend me").unwrap()) {
        for damage in [
            Damage::new().flip(5),
            Damage::new().blot(10.0),
            Damage::new().tear(10.0),
        ] {
            let found = Scanner::new().scan(&worn(&code, damage.clone()));
            let codes: Vec<&Code> = found.iter().map(Found::code).collect();
            assert!(codes == [&code], "{} {damage:?}", code.version());
        }
    }
}

#[test]
fn a_ruined_code_never_reads_as_another() {
    for (seed, level) in (0..).zip([Level::L, Level::M, Level::Q, Level::H]) {
        let code = Encoder::new().level(level).encode(ADDRESS).unwrap();
        for damage in [
            Damage::new().flip(150),
            Damage::new().blot(55.0),
            Damage::new().tear(55.0),
        ] {
            for found in Scanner::new().scan(&worn(&code, damage.seed(seed))) {
                assert_eq!(found.text(), Some(ADDRESS));
            }
        }
    }
}

//! Segments that the caller names.

use qrcodegen::{QrCode, QrCodeEcc, QrSegment};
use qrmend::{EncodeError, Encoder, Mode, Remedy};

use crate::too_long;

#[test]
fn named_segments_give_the_same_symbol_as_another_encoder() {
    let digits = "5676290952432060346029243740".repeat(9);
    let named = [
        (Mode::Byte, "shc:/2/3/"),
        (Mode::Numeric, &digits),
        (Mode::Byte, ""),
        (Mode::Alphanumeric, "12"),
    ];
    let ours = Encoder::new().encode_segments(&named).unwrap();
    let segments = [
        QrSegment::make_bytes(b"shc:/2/3/"),
        QrSegment::make_numeric(&digits),
        QrSegment::make_alphanumeric("12"),
    ];
    let (least, most) = (qrcodegen::Version::MIN, qrcodegen::Version::MAX);
    let mask = qrcodegen::Mask::new(ours.mask().to_string().parse().unwrap());
    let theirs = QrCode::encode_segments_advanced(
        &segments,
        QrCodeEcc::Medium,
        least,
        most,
        Some(mask),
        false,
    )
    .unwrap();
    let side = ours.matrix().width();
    assert_eq!(side, theirs.size() as usize);
    for (x, y) in (0..side * side).map(|index| (index % side, index / side)) {
        assert_eq!(
            ours.matrix().is_dark(x, y),
            theirs.get_module(x as i32, y as i32)
        );
    }
}

#[test]
fn naming_the_shortest_segments_changes_nothing() {
    for (encoder, mode, text) in [
        (Encoder::new(), Mode::Byte, "Grüße"),
        (Encoder::new().declare_eci(4), Mode::Byte, "żółć"),
        (Encoder::new().kanji(true), Mode::Kanji, "点茗"),
        (
            Encoder::new().gs1(true),
            Mode::Alphanumeric,
            "ABCDEF%GHIJ\x1DKLMN",
        ),
    ] {
        assert_eq!(
            encoder.encode_segments(&[(mode, text)]),
            encoder.encode(text),
            "{text}"
        );
    }
}

#[test]
fn a_segment_that_its_mode_cannot_hold_is_named() {
    for (mode, text) in [
        (Mode::Numeric, "12a"),
        (Mode::Alphanumeric, "abc"),
        (Mode::Kanji, "点a"),
        (Mode::Hanzi, "点"),
    ] {
        let refusal = Encoder::new().encode_segments(&[(Mode::Byte, "a"), (mode, text)]);
        assert!(
            matches!(refusal, Err(EncodeError::Segment { number: 2, .. })),
            "{text}"
        );
    }
    let mixed = Encoder::new().encode_segments(&[(Mode::Byte, "é"), (Mode::Kanji, "点")]);
    assert_eq!(mixed, Err(EncodeError::Utf8BesideKanji));
    let error = too_long(Encoder::new().encode_segments(&[(Mode::Byte, "1".repeat(2500))]));
    assert_eq!(error.limit(), 2331);
    assert!(
        !error
            .remedies()
            .iter()
            .any(|remedy| matches!(remedy, Remedy::Parts(_)))
    );
}

//! Wi-Fi, vCard and SEPA texts, and declared character sets.

use qrmend::content::{Security, Transfer, VCard, Wifi};
use qrmend::{EncodeError, Encoder, Family, Scanner};

use crate::support::Folder;

const IBAN: &str = "DE89 3704 0044 0532 0130 00";

#[test]
fn wifi_escapes_its_fields_and_knows_its_passwords() {
    let wifi = Wifi::new(r#"a;b,c:d"e\f"#)
        .password("pass;word")
        .hidden(true);
    assert_eq!(
        wifi.text().unwrap(),
        r#"WIFI:T:WPA;S:a\;b\,c\:d\"e\\f;P:pass\;word;H:true;;"#
    );
    assert_eq!(Wifi::new("x").text().unwrap(), "WIFI:T:nopass;S:x;;");
    for (security, password, is_valid) in [
        (Security::Wpa, "1234567", false),
        (Security::Wpa, &"f".repeat(64), true),
        (Security::Wpa, &"g".repeat(64), false),
        (Security::Wpa, "12345678\n", false),
        (Security::Wep, "0123456789", true),
        (Security::Wep, "012345678x", false),
        (Security::Wpa3, "x", true),
        (Security::Wpa3, "", false),
        (Security::Open, "12345678", false),
    ] {
        let text = Wifi::new("x").security(security).password(password).text();
        assert_eq!(text.is_ok(), is_valid, "{security:?} {password}");
    }
    assert!(Wifi::new("").text().is_err() && Wifi::new("é".repeat(17)).text().is_err());
}

#[test]
fn a_vcard_escapes_and_folds() {
    let card = VCard::new("van Rijn, Saskia")
        .organization("Ink; Paper, Co\\")
        .email("")
        .address(&["1 High St", "Leiden"])
        .note(&format!("a\r\nEND:VCARD\n{}", "é".repeat(30)));
    let expected = format!(
        "BEGIN:VCARD\r\nVERSION:3.0\r\nN:van Rijn;Saskia;;;\r\nFN:Saskia van Rijn\r\n\
         ORG:Ink\\; Paper\\, Co\\\\\r\nADR:;;1 High St;Leiden;;;\r\n\
         NOTE:a\\nEND:VCARD\\n{}\r\n éé\r\nEND:VCARD\r\n",
        "é".repeat(28)
    );
    assert_eq!(card.text().unwrap(), expected);
    let ada = || VCard::new("Ada");
    for (card, field) in [
        (VCard::new(" , "), "name"),
        (ada().email("ada"), "email address"),
        (ada().phone("1\nNOTE:x"), "phone number"),
        (ada().url("https://a\nb"), "URL"),
        (ada().address(&["a"; 6]), "address"),
    ] {
        assert_eq!(card.text().unwrap_err().field(), field);
    }
}

#[test]
fn a_transfer_checks_every_field() {
    let to = |iban| Transfer::new("Müller", iban);
    let full = to(IBAN)
        .bic("cobadeffxxx")
        .amount("7,5")
        .purpose("char")
        .reference("RF18 5390 0754 7034");
    let expected = "BCD\n002\n1\nSCT\nCOBADEFFXXX\nMüller\nDE89370400440532013000\nEUR7.50\nCHAR\nRF18539007547034";
    assert_eq!(full.text().unwrap(), expected);
    for (transfer, field) in [
        (to("DE89 3704 0044 0532 0130 01"), "IBAN"),
        // Its check digits are right, but it is a digit short.
        (to("DE5137040044053201300"), "IBAN"),
        (to("DEé9370400440532013000"), "IBAN"),
        (to("GB82 WEST 1234 5698 7654 32"), "BIC"),
        (to(IBAN).bic("COBADEF"), "BIC"),
        (to(IBAN).amount("0.00"), "amount"),
        (to(IBAN).amount("1,234"), "amount"),
        (to(IBAN).amount("1000000000"), "amount"),
        (to(IBAN).amount("+1"), "amount"),
        (to(IBAN).reference("RF19539007547034"), "reference"),
        (full.remittance("both"), "reference"),
        (to(IBAN).remittance(&"x".repeat(141)), "remittance text"),
        (to(IBAN).remittance(&"€".repeat(140)), "transfer"),
        (Transfer::new("a\nb", IBAN), "payee"),
        (Transfer::new(&"x".repeat(71), IBAN), "payee"),
    ] {
        assert_eq!(transfer.text().unwrap_err().field(), field, "{transfer:?}");
    }
}

#[test]
fn text_is_converted_to_the_declared_character_set() {
    let cases: [(u32, &str, &[u8]); 10] = [
        (2, "é░", b"\x82\xB0"),
        (3, "é1", b"\xE91"),
        (7, "Яд", b"\xCF\xD4"),
        (20, "表A", b"\x95\\A"),
        (23, "€", b"\x80"),
        (25, "あ0", b"\x30\x42\x000"),
        (26, "plain", b"plain"),
        (30, "한", b"\xC7\xD1"),
        (35, "é", b"\xE9\0\0\0"),
        (170, "ab", b"ab"),
    ];
    let read = |eci, text: &str| {
        let code = Encoder::new().declare_eci(eci).encode(text).unwrap();
        Scanner::new().scan(&code.to_image(3).into()).remove(0)
    };
    for (eci, text, bytes) in cases {
        let found = read(eci, text);
        assert_eq!(
            (found.bytes(), found.text()),
            (bytes, Some(text)),
            "ECI {eci}"
        );
    }
    for (eci, text) in [
        (3, "€"),
        (11, "€"),
        (20, "¥"),
        (27, "é"),
        (30, "똠"),
        (170, "#"),
    ] {
        let refusal = Encoder::new().declare_eci(eci).encode(text);
        assert!(
            matches!(refusal, Err(EncodeError::Unconvertible { .. })),
            "ECI {eci}"
        );
    }
    let micro = Encoder::new().family(Family::Micro).declare_eci(3);
    assert_eq!(micro.encode("1"), Err(EncodeError::MicroEci));
    assert_eq!(
        Encoder::new().declare_eci(1_000_000).encode("1"),
        Err(EncodeError::EciNumber)
    );
}

#[test]
fn eci_numbers_of_each_length_are_spelt_as_another_encoder_does() {
    use qrcodegen::{Mask, QrCode, QrCodeEcc, QrSegment, Version};
    for eci in [127, 128, 899, 16_383, 16_384, 999_999] {
        let ours = Encoder::new().declare_eci(eci).encode("é").unwrap();
        let segments = [
            QrSegment::make_eci(eci),
            QrSegment::make_bytes("é".as_bytes()),
        ];
        let mask = Some(Mask::new(ours.mask().index()));
        let theirs = QrCode::encode_segments_advanced(
            &segments,
            QrCodeEcc::Medium,
            Version::MIN,
            Version::MAX,
            mask,
            false,
        )
        .unwrap();
        for (x, y) in (0..21).flat_map(|y| (0..21).map(move |x| (x, y))) {
            assert_eq!(
                ours.matrix().is_dark(x, y),
                theirs.get_module(x as i32, y as i32),
                "ECI {eci}"
            );
        }
    }
}

#[test]
fn the_flags_build_the_same_texts() {
    let iban = IBAN.replace(' ', "");
    let transfer = Transfer::new("Zoë", IBAN).amount("5").remittance("Rent");
    let wifi = Wifi::new("Guest")
        .password("-abc")
        .security(Security::Wpa3)
        .hidden(true);
    let card = VCard::new("Ada").title("CTO").phone("1").phone("2");
    for (flags, encoder, text) in [
        (
            &*format!("--epc {iban} --payee Zoë --amount 5 --remittance Rent"),
            Transfer::ENCODER,
            transfer.text(),
        ),
        (
            "--wifi Guest --password -abc --security wpa3 --hidden",
            Encoder::new(),
            wifi.text(),
        ),
        (
            "--vcard Ada --phone 1 --phone 2 --title CTO",
            Encoder::new(),
            card.text(),
        ),
        (
            "--eci 4 żółć",
            Encoder::new().declare_eci(4),
            Ok("żółć".into()),
        ),
    ] {
        let run = Folder::new().run(&format!("encode -t grid {flags}"));
        run.prints(encoder.encode(text.unwrap()).unwrap().to_grid());
    }
    for (flags, status, words) in [
        (
            &*format!("--epc {iban} --payee A -l H"),
            2,
            "must have level M",
        ),
        ("--epc DE00370400440532013000 --payee A", 2, "check digits"),
        ("--wifi a --password short", 2, "8 to 63"),
        ("--wifi a text", 2, "cannot be used with"),
        ("--password secret", 2, "--wifi"),
        ("--password secret text", 2, "cannot be used with"),
        ("--wifi a --phone 1", 2, "cannot be used with"),
        ("--eci 3 €", 1, "has no '€'"),
        (
            "--gs1 https://id.example.org/01/09506000134352",
            0,
            "Digital Link",
        ),
    ] {
        Folder::new()
            .run(&format!("encode {flags}"))
            .says(status, words);
    }
}

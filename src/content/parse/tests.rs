use alloc::format;

use super::*;
use crate::content::{Security, Transfer, VCard, Wifi};

const IBAN: &str = "DE89370400440532013000";

fn network(text: &str) -> Network {
    match Content::parse(text) {
        Some(Content::Network(network)) => network,
        other => panic!("{text:?} gave {other:?}"),
    }
}

fn contact(text: &str) -> Contact {
    match Content::parse(text) {
        Some(Content::Contact(contact)) => contact,
        other => panic!("{text:?} gave {other:?}"),
    }
}

fn payment(text: &str) -> Payment {
    match Content::parse(text) {
        Some(Content::Payment(payment)) => payment,
        other => panic!("{text:?} gave {other:?}"),
    }
}

fn pairs(other: &[(String, String)]) -> Vec<(&str, &str)> {
    other
        .iter()
        .map(|(key, value)| (&**key, &**value))
        .collect()
}

fn awkward(random: &mut fastrand::Rng, length: usize) -> String {
    let characters = ['\\', ';', ',', ':', '"', '=', 'n', 'S', 'é', '7'];
    let choices = core::iter::repeat_with(|| random.choice(characters));
    choices.take(length).flatten().collect()
}

#[test]
fn what_we_write_comes_back_whatever_it_holds() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..2000 {
        let ssid = awkward(&mut random, 1 + round % 12);
        let password = awkward(&mut random, 8 + round % 5);
        let wifi = Wifi::new(&ssid).password(&password).hidden(round % 2 == 0);
        let expected = Network {
            ssid,
            password,
            security: Some(Security::Wpa),
            hidden: round % 2 == 0,
            other: Vec::new(),
        };
        assert_eq!(network(&wifi.text().unwrap()), expected);

        let [organization, street] = [9, 5].map(|length| awkward(&mut random, length));
        let note = format!(
            "{} \n {}",
            awkward(&mut random, round % 90 + 1),
            organization
        );
        let card = VCard::new("Lovelace, Ada")
            .organization(&organization)
            .note(&note);
        let card = card.phone("+44 20,1").address(&[&street, "Leiden"]);
        let expected = Contact {
            name: "Ada Lovelace".into(),
            organization,
            note,
            phones: ["+44 20,1".into()].into(),
            addresses: [format!("{street}, Leiden")].into(),
            ..Contact::default()
        };
        assert_eq!(contact(&card.text().unwrap()), expected);
    }
}

#[test]
fn networks_as_other_writers_spell_them() {
    for (text, ssid, password, security) in [
        (
            "wifi:s:home;t:wpa2;p:secret;h:;\r\n",
            "home",
            "secret",
            Security::Wpa,
        ),
        (
            r#"WIFI:S:"ABCD";T:WEP;P:"12345";;"#,
            "ABCD",
            "12345",
            Security::Wep,
        ),
        ("WIFI:T:;S: spaced ;P:;;", " spaced ", "", Security::Open),
        (
            r"WIFI:S:a;b;P:c\new:d;T:SAE",
            "a;b",
            r"c\new:d",
            Security::Wpa3,
        ),
    ] {
        let network = network(text);
        assert_eq!((&*network.ssid, &*network.password), (ssid, password));
        assert_eq!(
            (network.security, pairs(&network.other)),
            (Some(security), [].into())
        );
    }
    let office = network("WIFI:T:WPA2-EAP;S:office;I:ada;S:twin;;rest");
    assert_eq!((&*office.ssid, office.security), ("office", None));
    assert_eq!(
        pairs(&office.other),
        [("T", "WPA2-EAP"), ("I", "ada"), ("S", "twin"), ("", "rest")]
    );
}

#[test]
fn contacts_as_other_writers_spell_them() {
    let old = contact(
        "BEGIN:VCARD\nVERSION:2.1\nN;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:M=C3=BC=\nller;Eva;;Dr.\n\
         TITLE;CHARSET=ISO-8859-1;QUOTED-PRINTABLE:=C4rztin\nTEL;CELL:1\nitem1.URL:https\\://a.example\n\
         BDAY:1990-01-02\nEND:VCARD",
    );
    assert_eq!((&*old.name, &*old.title), ("Dr. Eva Müller", "Ärztin"));
    assert_eq!((&*old.phones[0], &*old.urls[0]), ("1", "https://a.example"));
    assert_eq!(pairs(&old.other), [("BDAY", "1990-01-02")]);

    let new = contact(
        "begin:vcard\r\nfn:Eva\r\nTEL;VALUE=uri:tel:+1-555\r\nADR;LABEL=\"c/o: Max\":;;Weg 1;Ulm\r\nend:vcard\r\n",
    );
    assert_eq!(
        [&new.name, &new.phones[0], &new.addresses[0]],
        ["Eva", "+1-555", "Weg 1, Ulm"]
    );

    let short = contact(r"MECARD:N:Doe,John;TEL:1;TEL:2;URL:http://a.example;NOTE:x\;y;;");
    assert_eq!(
        [&short.name, &short.urls[0], &short.note],
        ["John Doe", "http://a.example", "x;y"]
    );
    assert_eq!(short.phones, ["1", "2"]);
}

#[test]
fn a_payment_has_its_fields_and_its_account_is_checked() {
    let transfer = Transfer::new("Example GmbH", IBAN)
        .amount("12,5")
        .remittance("Invoice 7");
    let text = transfer.text().unwrap();
    let read = payment(&text);
    assert_eq!(
        [
            &read.payee,
            &read.iban,
            &read.amount,
            &read.reference,
            &read.remittance
        ],
        ["Example GmbH", IBAN, "12.50", "", "Invoice 7"]
    );
    assert_eq!(read.check_iban(), Ok(()));
    assert_eq!(
        payment(&format!("\u{FEFF}{}\r\n", text.replace('\n', "\r\n"))),
        read
    );
    assert!(payment(&text.replace("DE89", "DE88")).check_iban().is_err());
}

#[test]
fn what_would_be_shown_wrongly_or_in_part_is_no_content() {
    let card = VCard::new("Ada").text().unwrap();
    let transfer = format!("BCD\n002\n1\nSCT\n\nAda\n{IBAN}\n");
    for text in [
        "",
        "WIFé",
        "WIFI:P:no name;;",
        "MECARD:;;",
        "BCD\n002\n1\nSCT",
        &card.repeat(2),
        &format!("{transfer}CHF12"),
        &format!("{transfer}EUR1\n\n\n\n\na thirteenth line"),
    ] {
        assert_eq!(Content::parse(text), None, "{text:?}");
    }
}

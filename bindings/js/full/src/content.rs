//! Networks, contacts and payments: fields to text, and text to fields.

use qrmend::Encoder;
use qrmend::content::{Content, Transfer, VCard, Wifi};
use qrmend_reader::error::{Coded, Error, Result};
use qrmend_reader::object::{Object, array};
use qrmend_reader::settings::Given;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = parseContent)]
pub fn parse_content(text: &str) -> Option<Object> {
    let other = |fields: Vec<(String, String)>| {
        array(fields.into_iter().map(|(key, value)| array([key, value])))
    };
    Some(match Content::parse(text)? {
        Content::Network(network) => Object::new()
            .with("kind", "network")
            .with("ssid", network.ssid)
            .with("password", network.password)
            .with("security", network.security.map(|kind| kind.to_string()))
            .with("hidden", network.hidden)
            .with("other", other(network.other)),
        Content::Contact(contact) => Object::new()
            .with("kind", "contact")
            .with("name", contact.name)
            .with("organization", contact.organization)
            .with("title", contact.title)
            .with("phones", array(contact.phones))
            .with("emails", array(contact.emails))
            .with("urls", array(contact.urls))
            .with("addresses", array(contact.addresses))
            .with("note", contact.note)
            .with("other", other(contact.other)),
        Content::Payment(payment) => Object::new()
            .with("kind", "payment")
            .with(
                "ibanFault",
                payment.check_iban().err().map(|fault| fault.to_string()),
            )
            .with("payee", payment.payee)
            .with("iban", payment.iban)
            .with("bic", payment.bic)
            .with("amount", payment.amount)
            .with("purpose", payment.purpose)
            .with("reference", payment.reference)
            .with("remittance", payment.remittance)
            .with("note", payment.note),
        _ => return None,
    })
}

/// The text of a `Wifi`, a `VCard` or a `Transfer`, and the encoder that its specification asks for.
pub fn written(fields: &Object) -> Result<(String, Encoder)> {
    let text = |name| {
        let text = fields.option(name, "a string", |value| value.as_string());
        text.map(Option::unwrap_or_default)
    };
    let list = |name| {
        let list = fields.list(name, "a list of strings", |value| value.as_string());
        list.map(Option::unwrap_or_default)
    };
    let (text, encoder) = match text("kind")?.as_str() {
        "wifi" => {
            let wifi = Wifi::new(text("ssid")?)
                .password(text("password")?)
                .given(fields.parsed("security")?, Wifi::security)
                .given(fields.flag("hidden")?, Wifi::hidden);
            (wifi.text(), Encoder::new())
        }
        "vcard" => {
            let card = VCard::new(&text("name")?)
                .organization(&text("organization")?)
                .title(&text("title")?);
            let card = list("phones")?
                .iter()
                .fold(card, |card, one| card.phone(one));
            let card = list("emails")?
                .iter()
                .fold(card, |card, one| card.email(one));
            let card = list("urls")?.iter().fold(card, |card, one| card.url(one));
            let address = list("address")?;
            let address = Vec::from_iter(address.iter().map(String::as_str));
            (
                card.address(&address).note(&text("note")?).text(),
                Encoder::new(),
            )
        }
        "transfer" => {
            let transfer = Transfer::new(&text("payee")?, &text("iban")?)
                .bic(&text("bic")?)
                .amount(&text("amount")?)
                .purpose(&text("purpose")?)
                .reference(&text("reference")?)
                .remittance(&text("remittance")?);
            (transfer.text(), Transfer::ENCODER)
        }
        _ => return Err(Error::option("the kind must be wifi, vcard or transfer")),
    };
    Ok((text.coded("invalid_content")?, encoder))
}

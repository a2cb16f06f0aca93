//! The texts of a network, a contact and a payment.

use pyo3::prelude::*;
use qrmend::content::{Security, Transfer, VCard, Wifi};

use crate::arguments::{Builder, Parsed};
use crate::errors::of_writing;
use crate::style::Style;
use crate::{call, symbol::Symbol};

#[pyfunction]
pub fn wifi(
    ssid: &str,
    password: Option<&str>,
    security: Option<Parsed<Security>>,
    hidden: bool,
) -> PyResult<String> {
    let wifi = Wifi::new(ssid)
        .given(password, Wifi::password)
        .parsed(security, Wifi::security)
        .hidden(hidden);
    call::shielded(|| wifi.text())?.map_err(of_writing)
}

#[pyfunction]
#[pyo3(signature = (name, *, phones, emails, urls, organization, title, address, note))]
pub fn vcard(
    name: &str,
    phones: Vec<String>,
    emails: Vec<String>,
    urls: Vec<String>,
    organization: &str,
    title: &str,
    address: Vec<String>,
    note: &str,
) -> PyResult<String> {
    let text = call::shielded(|| {
        let card = VCard::new(name).organization(organization).title(title);
        let card = phones.iter().fold(card, |card, phone| card.phone(phone));
        let card = emails.iter().fold(card, |card, email| card.email(email));
        let card = urls.iter().fold(card, |card, url| card.url(url));
        let address = Vec::from_iter(address.iter().map(String::as_str));
        card.address(&address).note(note).text()
    });
    text?.map_err(of_writing)
}

/// A symbol, since the specification also says how to encode the text.
#[pyfunction]
#[pyo3(signature = (payee, iban, *, amount, bic, purpose, reference, remittance, style))]
pub fn transfer(
    payee: &str,
    iban: &str,
    amount: &str,
    bic: &str,
    purpose: &str,
    reference: &str,
    remittance: &str,
    style: &Style,
) -> PyResult<Symbol> {
    call::shielded(|| {
        let transfer = Transfer::new(payee, iban).amount(amount).bic(bic);
        let transfer = transfer.purpose(purpose).reference(reference);
        let text = transfer.remittance(remittance).text().map_err(of_writing)?;
        let code = Transfer::ENCODER.encode_for(text, &style.0);
        code.map(Symbol).map_err(of_writing)
    })?
}

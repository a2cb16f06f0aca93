//! The flags that build a Wi-Fi, vCard or SEPA text.

use clap::{ArgGroup, Args};
use qrmend::content::{ContentError, Transfer, VCard, Wifi};

/// A kind's flags, which exclude all other data. Clap would waive a field's `requires` in its
/// presence, and the field would be lost.
fn kind(name: &'static str, flags: &[&'static str]) -> ArgGroup {
    let kinds = ["network", "contact", "transfer"]
        .into_iter()
        .filter(|&kind| kind != name);
    let others = kinds.chain(["text", "read_from", "each_line", "gs1", "ignorecase"]);
    ArgGroup::new(name)
        .args(flags)
        .multiple(true)
        .conflicts_with_all(others)
}

#[derive(Args)]
#[command(
    next_help_heading = "Wi-Fi, contacts and transfers, in place of TEXT",
    group = kind("network", &["wifi", "password", "security", "hidden"]),
    group = kind("contact", &["vcard", "phone", "email", "url", "org", "title", "address", "note"]),
    group = kind("transfer", &["epc", "payee", "amount", "bic", "reference", "remittance", "purpose"]),
)]
pub struct Content {
    /// A Wi-Fi network
    #[arg(long, value_name = "SSID", allow_hyphen_values = true)]
    wifi: Option<String>,

    /// Wi-Fi: the password
    #[arg(
        long,
        value_name = "TEXT",
        requires = "wifi",
        allow_hyphen_values = true
    )]
    password: Option<String>,

    /// Wi-Fi: wpa, wpa3, wep or none [default: wpa with a password]
    #[arg(long, value_name = "KIND", requires = "wifi")]
    security: Option<String>,

    /// Wi-Fi: the network does not show its name
    #[arg(long, requires = "wifi")]
    hidden: bool,

    /// A contact: 'Given Family' or 'Family, Given'
    #[arg(long, value_name = "NAME")]
    vcard: Option<String>,

    /// Contact: a phone number; may be repeated
    #[arg(long, value_name = "NUMBER", requires = "vcard")]
    phone: Vec<String>,

    /// Contact: an email address; may be repeated
    #[arg(long, value_name = "ADDRESS", requires = "vcard")]
    email: Vec<String>,

    /// Contact: a web address; may be repeated
    #[arg(long, requires = "vcard")]
    url: Vec<String>,

    /// Contact: the organisation
    #[arg(long, value_name = "NAME", requires = "vcard")]
    org: Option<String>,

    /// Contact: the job title
    #[arg(long, value_name = "TEXT", requires = "vcard")]
    title: Option<String>,

    /// Contact: 'street;town;region;postcode;country'
    #[arg(long, value_name = "PARTS", requires = "vcard")]
    address: Option<String>,

    /// Contact: a note
    #[arg(long, value_name = "TEXT", requires = "vcard")]
    note: Option<String>,

    /// A SEPA transfer
    #[arg(long, value_name = "IBAN", requires = "payee")]
    #[arg(conflicts_with_all = ["micro", "rmqr", "symversion", "structured", "kanji", "eci"])]
    epc: Option<String>,

    /// Transfer: who is paid
    #[arg(long, value_name = "NAME", requires = "epc")]
    payee: Option<String>,

    /// Transfer: the amount, such as 12.50
    #[arg(
        long,
        value_name = "EUROS",
        requires = "epc",
        allow_negative_numbers = true
    )]
    amount: Option<String>,

    /// Transfer: the payee's bank, needed outside the EEA
    #[arg(long, requires = "epc")]
    bic: Option<String>,

    /// Transfer: a structured reference, such as RF18539007547034
    #[arg(long, value_name = "TEXT", requires = "epc")]
    reference: Option<String>,

    /// Transfer: free text for the statement, in place of --reference
    #[arg(long, value_name = "TEXT", requires = "epc")]
    remittance: Option<String>,

    /// Transfer: a purpose code, such as CHAR
    #[arg(long, value_name = "CODE", requires = "epc")]
    purpose: Option<String>,
}

impl Content {
    pub fn is_transfer(&self) -> bool {
        self.epc.is_some()
    }

    /// The value of the flag whose absence makes another thing of the code, and what it then is.
    pub fn decisive(&self) -> Option<(&str, &'static str)> {
        let password = self.password.as_deref().zip(Some("an open network"));
        password.or(self
            .amount
            .as_deref()
            .zip(Some("a transfer with no amount")))
    }

    /// The text that the flags build, if any do. Each flag's value goes through `fill` first, which
    /// is called for all of them whatever it returns.
    pub fn text(
        &self,
        mut fill: impl FnMut(&str) -> String,
    ) -> Option<Result<String, ContentError>> {
        let mut filled =
            |value: &Option<String>| value.as_deref().map(&mut fill).unwrap_or_default();
        if self.wifi.is_some() {
            let wifi = Wifi::new(filled(&self.wifi))
                .password(filled(&self.password))
                .hidden(self.hidden);
            Some(match filled(&self.security).as_str() {
                "" => wifi.text(),
                name => name
                    .parse()
                    .and_then(|security| wifi.security(security).text()),
            })
        } else if self.epc.is_some() {
            let transfer = Transfer::new(&filled(&self.payee), &filled(&self.epc))
                .bic(&filled(&self.bic))
                .amount(&filled(&self.amount))
                .purpose(&filled(&self.purpose))
                .reference(&filled(&self.reference))
                .remittance(&filled(&self.remittance));
            Some(transfer.text())
        } else if self.vcard.is_some() {
            let mut card = VCard::new(&filled(&self.vcard))
                .organization(&filled(&self.org))
                .title(&filled(&self.title))
                .note(&filled(&self.note));
            card = self
                .phone
                .iter()
                .fold(card, |card, number| card.phone(&fill(number)));
            card = self
                .email
                .iter()
                .fold(card, |card, address| card.email(&fill(address)));
            card = self.url.iter().fold(card, |card, url| card.url(&fill(url)));
            // Split before it is filled, so that a semicolon in a cell stays in its part.
            let parts = self.address.iter().flat_map(|address| address.split(';'));
            let parts = Vec::from_iter(parts.map(fill));
            Some(
                card.address(&Vec::from_iter(parts.iter().map(String::as_str)))
                    .text(),
            )
        } else {
            None
        }
    }
}

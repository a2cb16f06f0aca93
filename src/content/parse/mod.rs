//! From a text that was read to its fields.
//!
//! Writers stray from the specifications, so this takes what phones take, and checks nothing but a
//! payment's account.

mod contact;
mod network;
mod payment;

use alloc::string::String;
use alloc::vec::Vec;

pub use contact::Contact;
pub use network::Network;
pub use payment::Payment;

/// The fields of a text that phones act on, with their escapes undone.
///
/// ```
/// use qrmend::content::Content;
///
/// let Some(Content::Network(network)) = Content::parse(r"WIFI:S:Café\; upstairs;P:sesame;;") else {
///     unreachable!()
/// };
/// assert_eq!((&*network.ssid, &*network.password), ("Café; upstairs", "sesame"));
/// assert_eq!(Content::parse("https://example.org"), None);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    /// From `WIFI:`.
    Network(Network),
    /// From one vCard of any version, or from `MECARD:`.
    Contact(Contact),
    /// From an EPC code.
    Payment(Payment),
}

impl Content {
    /// `None` if the text is of none of these kinds.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim_start_matches('\u{FEFF}').trim_start();
        let network = || Network::parse(text).map(Self::Network);
        let contact = || Contact::parse(text).map(Self::Contact);
        let payment = || Payment::parse(text).map(Self::Payment);
        network().or_else(contact).or_else(payment)
    }
}

/// What follows a scheme, in capitals or not.
fn after<'a>(scheme: &str, text: &'a str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(scheme.len())?;
    head.eq_ignore_ascii_case(scheme).then_some(rest)
}

/// The pieces between the separators that no backslash escapes.
fn split(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut is_escaped = false;
    text.split(move |character| {
        let splits = character == separator && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        splits
    })
}

/// The `KEY:value;` fields of `WIFI:` and `MECARD:`, still escaped. A piece with no key is the rest
/// of a value whose semicolon the writer did not escape, unless `;;` has ended the fields.
fn fields(text: &str) -> Vec<(String, String)> {
    let mut fields: Vec<(String, String)> = Vec::new();
    let mut has_ended = false;
    let is_key = |key: &str| {
        key.trim()
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || c == '-')
    };
    for piece in split(text.trim_end_matches(['\r', '\n']), ';') {
        match (piece.split_once(':'), fields.last_mut()) {
            _ if piece.trim().is_empty() => {}
            (Some((key, value)), _) if is_key(key) => {
                fields.push((key.trim().to_ascii_uppercase(), value.into()));
            }
            (_, Some((_, value))) if !has_ended => value.extend([";", piece]),
            _ => fields.push((String::new(), piece.into())),
        }
        has_ended = piece.trim().is_empty();
    }
    fields
}

/// A backslash before anything that needs no escape is the writer's own, and stays.
fn unescaped(text: &str, has_line_breaks: bool) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        let is_escape = |next: &char| {
            character == '\\'
                && (r#"\;,:""#.contains(*next) || has_line_breaks && "nN".contains(*next))
        };
        plain.push(match characters.next_if(is_escape) {
            Some('n' | 'N') => '\n',
            Some(special) => special,
            None => character,
        });
    }
    plain
}

#[cfg(test)]
mod tests;

//! The fields of a vCard (2.1, 3.0 or 4.0) or a MECARD.

use alloc::string::String;
use alloc::vec::Vec;

use encoding_rs::{Encoding, UTF_8};

use super::{after, fields, split, unescaped};

/// A contact, as a code tells of it. A field that it leaves out is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Contact {
    /// The whole name, as it is said.
    pub name: String,
    /// The organisation, and any units of it.
    pub organization: String,
    /// The job title.
    pub title: String,
    /// Telephone numbers.
    pub phones: Vec<String>,
    /// Email addresses.
    pub emails: Vec<String>,
    /// Web addresses.
    pub urls: Vec<String>,
    /// Postal addresses, each with commas between its parts.
    pub addresses: Vec<String>,
    /// A note, which may have several lines.
    pub note: String,
    /// Every further property, and any single one that is given again, by its name.
    pub other: Vec<(String, String)>,
}

impl Contact {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let contact = match after("MECARD:", text) {
            Some(rest) => Self::of_mecard(rest),
            None => Self::of_vcard(after("BEGIN:VCARD", text)?)?,
        };
        (contact != Self::default()).then_some(contact)
    }

    fn of_mecard(text: &str) -> Self {
        let mut contact = Self::default();
        for (key, value) in fields(text) {
            match key.as_str() {
                "N" => contact.add("FN", spoken(parts(&value, ','))),
                "ADR" => contact.add("ADR", joined(parts(&value, ','), ", ")),
                key => contact.add(key, unescaped(&value, false)),
            }
        }
        contact
    }

    fn of_vcard(text: &str) -> Option<Self> {
        let (mut contact, mut name) = (Self::default(), String::new());
        let mut lines = unfolded(text).into_iter();
        for line in lines.by_ref() {
            let (head, value) = head_and_value(&line).unwrap_or(("", &line));
            let head = head.to_ascii_uppercase();
            let value = decoded(&head, value);
            // A group, as in `item1.URL`, only ties a property to its label.
            let property = head.split(';').next()?.rsplit('.').next()?;
            match property {
                "END" => break,
                "BEGIN" => return None,
                "VERSION" => {}
                "N" => name = spoken(parts(&value, ';')),
                "ADR" | "ORG" => contact.add(property, joined(parts(&value, ';'), ", ")),
                "TEL" => contact.add(
                    "TEL",
                    unescaped(after("tel:", &value).unwrap_or(&value), true),
                ),
                _ => contact.add(property, unescaped(&value, true)),
            }
        }
        if contact.name.is_empty() {
            contact.name = name;
        }
        // The fields of one card would hide a second.
        lines.next().is_none().then_some(contact)
    }

    fn add(&mut self, property: &str, value: String) {
        let value = String::from(value.trim());
        match property {
            _ if value.is_empty() => {}
            "FN" if self.name.is_empty() => self.name = value,
            "ORG" if self.organization.is_empty() => self.organization = value,
            "TITLE" if self.title.is_empty() => self.title = value,
            "NOTE" if self.note.is_empty() => self.note = value,
            "TEL" => self.phones.push(value),
            "EMAIL" => self.emails.push(value),
            "URL" => self.urls.push(value),
            "ADR" => self.addresses.push(value),
            _ => self.other.push((property.into(), value)),
        }
    }
}

/// A line goes on after a break and a space, or in quoted-printable after `=` and a break.
fn unfolded(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for line in text.split(['\r', '\n']).filter(|line| !line.is_empty()) {
        match (lines.last_mut(), line.strip_prefix([' ', '\t'])) {
            (Some(last), _) if last.ends_with('=') && is_quoted_printable(last) => {
                last.pop();
                *last += line;
            }
            (Some(last), Some(rest)) => *last += rest,
            _ => lines.push(line.trim_start().into()),
        }
    }
    lines.retain(|line| !line.is_empty());
    lines
}

/// A parameter may hold a colon between quotes.
fn head_and_value(line: &str) -> Option<(&str, &str)> {
    let mut is_quoted = false;
    line.split_once(|character| {
        is_quoted ^= character == '"';
        character == ':' && !is_quoted
    })
}

fn is_quoted_printable(line: &str) -> bool {
    let head = head_and_value(line).map_or(line, |(head, _)| head);
    head.to_ascii_uppercase().contains("QUOTED-PRINTABLE")
}

/// vCard 2.1, which Android writes, spells the bytes beyond ASCII as `=C3=A9`.
fn decoded(head: &str, value: &str) -> String {
    if !is_quoted_printable(head) {
        return value.into();
    }
    let mut pieces = value.split('=');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let digits = piece.get(..2).filter(|digits| !digits.starts_with('+'));
        match digits.and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece[2..].bytes())),
            None => bytes.extend([b'='].into_iter().chain(piece.bytes())),
        }
    }
    let label = head
        .split(';')
        .find_map(|parameter| parameter.strip_prefix("CHARSET="));
    let charset = label.and_then(|label| Encoding::for_label(label.as_bytes()));
    let text = charset
        .unwrap_or(UTF_8)
        .decode_without_bom_handling_and_without_replacement(&bytes);
    text.map_or_else(|| value.into(), |text| text.replace("\r\n", "\n"))
}

fn parts(value: &str, separator: char) -> Vec<String> {
    let part = |part: &str| unescaped(part.trim(), separator == ';');
    split(value, separator).map(part).collect()
}

/// From family name, given name, further names, prefix and suffix.
fn spoken(mut parts: Vec<String>) -> String {
    parts.resize(parts.len().max(4), String::new());
    parts.swap(0, 3);
    joined(parts, " ")
}

fn joined(mut parts: Vec<String>, between: &str) -> String {
    parts.retain(|part| !part.is_empty());
    parts.join(between)
}

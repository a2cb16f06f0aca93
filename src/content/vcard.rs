//! A contact, as vCard 3.0 (RFC 2426).

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{ContentError, escaped, one_line, require};

/// Longer lines are folded.
const LINE_BYTES: usize = 75;
const ADDRESS_PARTS: usize = 5;

/// A contact. Each method adds a property, so a card may have several of a kind; empty ones are
/// left out.
///
/// ```
/// let card = qrmend::content::VCard::new("Ada Lovelace").phone("+44 20 7946 0000").text()?;
/// assert!(card.contains("N:Lovelace;Ada;;;\r\nFN:Ada Lovelace\r\nTEL:+44 20 7946 0000\r\n"));
/// # Ok::<(), qrmend::content::ContentError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct VCard {
    lines: Vec<Result<String, ContentError>>,
}

impl VCard {
    /// The card of `Given Family`, whose last word is the family name, or of `Family, Given`.
    pub fn new(name: &str) -> Self {
        let name = name.trim();
        let (family, given, full) = match name.split_once(',') {
            Some((family, given)) => {
                let (family, given) = (family.trim(), given.trim());
                (family, given, format!("{given} {family}"))
            }
            None => {
                let (given, family) = name.rsplit_once(char::is_whitespace).unwrap_or(("", name));
                (family, given.trim(), name.into())
            }
        };
        let full = full.trim();
        let checked = require(!full.is_empty(), "name", "is empty").and(one_line("name", name));
        let parts = checked.and_then(|()| {
            Ok(format!(
                "N:{};{};;;",
                text("name", family)?,
                text("name", given)?
            ))
        });
        Self {
            lines: alloc::vec![parts],
        }
        .with("FN", full, |full| text("name", full))
    }

    /// A telephone number.
    pub fn phone(self, number: &str) -> Self {
        self.with("TEL", number, |number| {
            let is_dialled = |key: char| key.is_ascii_alphanumeric() || " +-().,/*#".contains(key);
            let is_number =
                number.chars().all(is_dialled) && number.contains(|key: char| key.is_ascii_digit());
            require(
                is_number,
                "phone number",
                format_args!("{number:?} cannot be dialled"),
            )?;
            text("phone number", number)
        })
    }

    /// An email address.
    pub fn email(self, address: &str) -> Self {
        self.with("EMAIL", address, |address| {
            let (user, host) = address.rsplit_once('@').unwrap_or_default();
            let is_address =
                !user.is_empty() && !host.is_empty() && !address.contains(char::is_whitespace);
            require(
                is_address,
                "email address",
                format_args!("{address:?} is not of the form name@host"),
            )?;
            text("email address", address)
        })
    }

    /// A web address.
    pub fn url(self, url: &str) -> Self {
        self.with("URL", url, |url| {
            one_line("URL", url)?;
            require(
                !url.contains(char::is_whitespace),
                "URL",
                "has a space; write it as %20",
            )?;
            Ok(url.into())
        })
    }

    /// The company or other organisation.
    pub fn organization(self, name: &str) -> Self {
        self.with("ORG", name, |name| text("organization", name))
    }

    /// The job title.
    pub fn title(self, title: &str) -> Self {
        self.with("TITLE", title, |title| text("title", title))
    }

    /// A postal address: street, town, region, postcode and country, of which the last may be left off.
    pub fn address(self, parts: &[&str]) -> Self {
        self.with("ADR", &parts.concat(), |_| {
            let rule = "has at most five parts: street, town, region, postcode and country";
            require(parts.len() <= ADDRESS_PARTS, "address", rule)?;
            let part = |index| {
                text(
                    "address",
                    parts.get(index).map_or("", |part: &&str| part.trim()),
                )
            };
            let parts: Result<Vec<String>, _> = (0..ADDRESS_PARTS).map(part).collect();
            // The post office box and the extended address come first, and are no longer used.
            Ok(format!(";;{}", parts?.join(";")))
        })
    }

    /// A note, which may have several lines.
    pub fn note(self, note: &str) -> Self {
        self.with("NOTE", note, |note| text("note", note))
    }

    /// The text to encode.
    ///
    /// # Errors
    ///
    /// If the name is empty, or a property is not of its kind.
    pub fn text(&self) -> Result<String, ContentError> {
        let mut card = String::from("BEGIN:VCARD\r\nVERSION:3.0\r\n");
        for line in &self.lines {
            fold(&mut card, line.as_ref().map_err(Clone::clone)?);
        }
        Ok(card + "END:VCARD\r\n")
    }

    fn with(
        mut self,
        property: &str,
        value: &str,
        spell: impl Fn(&str) -> Result<String, ContentError>,
    ) -> Self {
        let value = value.trim();
        if !value.is_empty() {
            self.lines
                .push(spell(value).map(|value| format!("{property}:{value}")));
        }
        self
    }
}

/// A value of the type text.
fn text(field: &'static str, value: &str) -> Result<String, ContentError> {
    let value = escaped(value, ",;")
        .replace("\r\n", "\n")
        .replace(['\r', '\n'], "\\n");
    require(
        !value.contains(|c: char| c.is_control() && c != '\t'),
        field,
        "has a control character",
    )?;
    Ok(value)
}

/// Appends a line, broken between characters wherever it would be too long.
fn fold(card: &mut String, line: &str) {
    let mut length = 0;
    for character in line.chars() {
        if length + character.len_utf8() > LINE_BYTES {
            card.push_str("\r\n ");
            length = 1;
        }
        card.push(character);
        length += character.len_utf8();
    }
    card.push_str("\r\n");
}

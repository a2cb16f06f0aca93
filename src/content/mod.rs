//! Texts that phones act on, and that are easy to get wrong by hand: a [`Wifi`] network, a
//! [`VCard`], and a SEPA [`Transfer`].
//!
//! Each checks its fields and gives the text to encode. [`Content::parse`] goes the other way.
//!
//! ```
//! use qrmend::content::Wifi;
//!
//! let text = Wifi::new("Café; upstairs").password("open sesame").text()?;
//! assert_eq!(text, r"WIFI:T:WPA;S:Café\; upstairs;P:open sesame;;");
//! let code = qrmend::Encoder::new().encode(text)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod banking;
mod parse;
mod transfer;
mod vcard;
mod wifi;

use alloc::string::{String, ToString};

pub use parse::{Contact, Content, Network, Payment};
pub use transfer::Transfer;
pub use vcard::VCard;
pub use wifi::{Security, Wifi};

/// A field that its specification does not allow.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the {field} {fault}")]
pub struct ContentError {
    field: &'static str,
    fault: String,
}

impl ContentError {
    fn new(field: &'static str, fault: impl ToString) -> Self {
        let fault = fault.to_string();
        Self { field, fault }
    }

    /// The field at fault, such as `IBAN` or `password`.
    pub fn field(&self) -> &str {
        self.field
    }
}

fn require(holds: bool, field: &'static str, fault: impl ToString) -> Result<(), ContentError> {
    if holds {
        Ok(())
    } else {
        Err(ContentError::new(field, fault))
    }
}

/// A line break would end the field, and start another that was not meant.
fn one_line(field: &'static str, text: &str) -> Result<(), ContentError> {
    let is_clean = !text.contains(char::is_control);
    require(
        is_clean,
        field,
        "has a line break or another control character",
    )
}

/// The text with a backslash before each backslash and each of `special`.
fn escaped(text: &str, special: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if character == '\\' || special.contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

//! A SEPA credit transfer, as the European Payments Council's EPC069-12 has it.

use alloc::format;
use alloc::string::String;

use super::{ContentError, banking, one_line, require};
use crate::encode::Encoder;
use crate::symbol::Level;

/// The service tag, version 2, UTF-8, and the kind of payment.
const HEADER: &str = "BCD\n002\n1\nSCT";
/// What version 13 holds at level M.
const MAX_BYTES: usize = 331;

/// A SEPA credit transfer in euros, also known as an EPC code or GiroCode. An empty field is left out.
///
/// ```
/// use qrmend::content::Transfer;
///
/// let transfer = Transfer::new("Example GmbH", "DE89 3704 0044 0532 0130 00").amount("12.5");
/// assert_eq!(transfer.text()?, "BCD\n002\n1\nSCT\n\nExample GmbH\nDE89370400440532013000\nEUR12.50");
/// let code = Transfer::ENCODER.encode(transfer.text()?)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Transfer {
    payee: String,
    iban: String,
    bic: String,
    amount: String,
    purpose: String,
    reference: String,
    remittance: String,
}

impl Transfer {
    /// The encoder that the specification asks for: level M, and no ECI, since the text names its
    /// own character set.
    pub const ENCODER: Encoder = Encoder::new().level(Level::M).eci(false);

    /// A transfer to this name, of up to 70 characters, and this account.
    pub fn new(payee: &str, iban: &str) -> Self {
        Self {
            payee: payee.trim().into(),
            iban: iban.into(),
            bic: String::new(),
            amount: String::new(),
            purpose: String::new(),
            reference: String::new(),
            remittance: String::new(),
        }
    }

    /// The payee's bank, which an account outside the European Economic Area needs.
    pub fn bic(self, bic: &str) -> Self {
        Self {
            bic: bic.trim().into(),
            ..self
        }
    }

    /// Euros, such as `12.50` or `12,5`. Without it the payer fills in the amount.
    pub fn amount(self, euros: &str) -> Self {
        Self {
            amount: euros.trim().into(),
            ..self
        }
    }

    /// A purpose code of ISO 20022, such as `CHAR`.
    pub fn purpose(self, code: &str) -> Self {
        Self {
            purpose: banking::compact(code),
            ..self
        }
    }

    /// The payee's structured reference, of up to 35 characters. One that starts with RF is checked.
    pub fn reference(self, reference: &str) -> Self {
        Self {
            reference: reference.trim().into(),
            ..self
        }
    }

    /// Up to 140 characters for the payee's statement, in place of a reference.
    pub fn remittance(self, text: &str) -> Self {
        Self {
            remittance: text.trim().into(),
            ..self
        }
    }

    /// The text to encode, with [`Self::ENCODER`].
    ///
    /// # Errors
    ///
    /// If a field is malformed or too long, a checksum is wrong, or the whole is over 331 bytes.
    pub fn text(&self) -> Result<String, ContentError> {
        let optional = |text: &str, check: fn(&str) -> Result<String, ContentError>| match text {
            "" => Ok(String::new()),
            _ => check(text),
        };
        let iban = banking::iban(&self.iban)?;
        let bic = optional(&self.bic, banking::bic)?;
        let amount = optional(&self.amount, banking::amount)?;
        let reference = optional(&self.reference, banking::reference)?;
        let Self {
            payee,
            purpose,
            remittance,
            ..
        } = self;

        require(!payee.is_empty(), "payee", "is empty")?;
        let knows_bank = !bic.is_empty() || banking::is_in_eea(&iban);
        require(
            knows_bank,
            "BIC",
            "is needed for an account outside the European Economic Area",
        )?;
        let is_code =
            purpose.len() <= 4 && purpose.bytes().all(|byte| byte.is_ascii_alphanumeric());
        require(
            is_code,
            "purpose",
            "is a code of up to four letters, such as CHAR",
        )?;
        let has_one = reference.is_empty() || remittance.is_empty();
        require(
            has_one,
            "reference",
            "and the remittance text exclude each other; give one",
        )?;
        for (field, text, most) in [
            ("payee", payee, 70),
            ("reference", &reference, 35),
            ("remittance text", remittance, 140),
        ] {
            one_line(field, text)?;
            let length = text.chars().count();
            require(
                length <= most,
                field,
                format_args!("has {length} characters, over the limit of {most}"),
            )?;
        }

        let text = format!(
            "{HEADER}\n{bic}\n{payee}\n{iban}\n{amount}\n{purpose}\n{reference}\n{remittance}"
        );
        let text = text.trim_end();
        let fault = format_args!(
            "takes {} bytes, over the limit of {MAX_BYTES}; shorten its texts",
            text.len()
        );
        require(text.len() <= MAX_BYTES, "transfer", fault)?;
        Ok(text.into())
    }
}

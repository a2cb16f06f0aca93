//! The fields of an EPC code.

use alloc::string::String;

use crate::content::{ContentError, banking};

/// A SEPA credit transfer, as a code asks for it. A field that it leaves out is empty.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Payment {
    /// Who is paid.
    pub payee: String,
    /// Their account. See [`Self::check_iban`].
    pub iban: String,
    /// Their bank.
    pub bic: String,
    /// Euros as they were written, such as `12.5`.
    pub amount: String,
    /// A purpose code of ISO 20022.
    pub purpose: String,
    /// The payee's structured reference.
    pub reference: String,
    /// The text for the payee's statement.
    pub remittance: String,
    /// A note for the payer.
    pub note: String,
}

impl Payment {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let mut lines = text.lines().map(str::trim);
        let mut next = || String::from(lines.next().unwrap_or_default());
        let [tag, version, _charset, kind] = core::array::from_fn(|_| next());
        if tag != "BCD"
            || !["001", "002"].contains(&&*version)
            || !["SCT", "INST"].contains(&&*kind)
        {
            return None;
        }
        let payment = Self {
            bic: next(),
            payee: next(),
            iban: next(),
            // In another currency it is no EPC code, and must not be shown as euros.
            amount: match next().as_str() {
                "" => String::new(),
                amount => amount.strip_prefix("EUR")?.trim().into(),
            },
            purpose: next(),
            reference: next(),
            remittance: next(),
            note: next(),
        };
        (!payment.iban.is_empty() && lines.all(str::is_empty)).then_some(payment)
    }

    /// Checks the account's form, length and check digits.
    ///
    /// # Errors
    ///
    /// If no account can have this number.
    pub fn check_iban(&self) -> Result<(), ContentError> {
        banking::iban(&self.iban).map(drop)
    }
}

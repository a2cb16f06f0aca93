//! Account numbers, bank codes, references and amounts, each checked and in its electronic form.

use alloc::format;
use alloc::string::String;

use super::{ContentError, require};

/// The length of an IBAN in each country of the European Economic Area.
#[rustfmt::skip]
const EEA: [(&str, usize); 30] = [
    ("AT", 20), ("BE", 16), ("BG", 22), ("CY", 28), ("CZ", 24), ("DE", 22), ("DK", 18), ("EE", 20),
    ("ES", 24), ("FI", 18), ("FR", 27), ("GR", 27), ("HR", 21), ("HU", 28), ("IE", 22), ("IS", 26),
    ("IT", 27), ("LI", 21), ("LT", 20), ("LU", 20), ("LV", 21), ("MT", 31), ("NL", 18), ("NO", 15),
    ("PL", 28), ("PT", 25), ("RO", 24), ("SE", 24), ("SI", 19), ("SK", 24),
];
/// The same for SEPA's other countries. The list grows, so one that is not here is not refused.
#[rustfmt::skip]
const BEYOND_EEA: [(&str, usize); 12] = [
    ("AD", 24), ("AL", 28), ("CH", 21), ("GB", 22), ("GI", 23), ("MC", 27), ("MD", 24), ("ME", 22),
    ("MK", 19), ("RS", 22), ("SM", 27), ("VA", 22),
];
const MISTYPED: &str = "has wrong check digits; look for a typing mistake";

/// In capitals, without the spaces of its printed form.
pub(super) fn compact(text: &str) -> String {
    let characters = text.chars().filter(|character| !character.is_whitespace());
    characters
        .map(|character| character.to_ascii_uppercase())
        .collect()
}

/// ISO 13616.
pub(super) fn iban(text: &str) -> Result<String, ContentError> {
    let iban = compact(text);
    let form = "must be two letters, two digits, and 11 to 30 more letters or digits";
    require(
        is_checkable(&iban) && (15..=34).contains(&iban.len()),
        "IBAN",
        form,
    )?;
    if let Some((country, length)) = EEA
        .iter()
        .chain(&BEYOND_EEA)
        .find(|entry| iban.starts_with(entry.0))
    {
        let fault = format_args!(
            "has {} characters, where {country} has {length}",
            iban.len()
        );
        require(iban.len() == *length, "IBAN", fault)?;
    }
    require(checks(&iban), "IBAN", MISTYPED)?;
    Ok(iban)
}

pub(super) fn is_in_eea(iban: &str) -> bool {
    EEA.iter().any(|(country, _)| iban.starts_with(country))
}

/// ISO 9362.
pub(super) fn bic(text: &str) -> Result<String, ContentError> {
    let bic = compact(text);
    let is_bic = matches!(bic.len(), 8 | 11)
        && bic.bytes().all(|byte| byte.is_ascii_alphanumeric())
        && bic.as_bytes()[4..6].iter().all(u8::is_ascii_alphabetic);
    require(
        is_bic,
        "BIC",
        "must be 8 or 11 letters and digits, with its country in the fifth and sixth",
    )?;
    Ok(bic)
}

/// A creditor reference of ISO 11649 is checked; a national one is taken as it is.
pub(super) fn reference(text: &str) -> Result<String, ContentError> {
    let reference = compact(text);
    if !reference.starts_with("RF") {
        return Ok(text.into());
    }
    let is_reference = is_checkable(&reference) && reference.len() <= 25;
    require(
        is_reference,
        "reference",
        "must be RF, two digits, and up to 21 letters or digits",
    )?;
    require(checks(&reference), "reference", MISTYPED)?;
    Ok(reference)
}

/// Euros with a point or a comma before the cents. A thousands separator could be taken for
/// either, and is refused.
pub(super) fn amount(text: &str) -> Result<String, ContentError> {
    let (euros, cents) = text.split_once(['.', ',']).unwrap_or((text, "0"));
    let number = |digits: &str, most: usize| {
        let is_number = digits.len() <= most && digits.bytes().all(|byte| byte.is_ascii_digit());
        digits.parse::<u32>().ok().filter(|_| is_number)
    };
    let tens = if cents.len() == 1 { 10 } else { 1 };
    match (number(euros, 9), number(cents, 2)) {
        (Some(euros), Some(cents)) if euros + cents > 0 => {
            Ok(format!("EUR{euros}.{:02}", cents * tens))
        }
        _ => Err(ContentError::new(
            "amount",
            format_args!(
                "{text:?} is not from 0.01 to 999999999.99, in digits with at most two decimals"
            ),
        )),
    }
}

/// Two letters, two check digits, and more letters or digits.
fn is_checkable(text: &str) -> bool {
    matches!(
        text.as_bytes(),
        [b'A'..=b'Z', b'A'..=b'Z', b'0'..=b'9', b'0'..=b'9', _, ..]
    ) && text.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

/// MOD 97-10 of ISO 7064, over the text with its first four characters moved to the end.
fn checks(text: &str) -> bool {
    let (head, rest) = text.split_at(4);
    let values = rest
        .chars()
        .chain(head.chars())
        .filter_map(|character| character.to_digit(36));
    let remainder = values.fold(0, |sum, value| {
        (sum * if value < 10 { 10 } else { 100 } + value) % 97
    });
    remainder == 1 && ("02"..="98").contains(&&head[2..])
}

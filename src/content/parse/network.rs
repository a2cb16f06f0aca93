//! The fields of a `WIFI:` text.

use alloc::string::String;
use alloc::vec::Vec;

use super::{after, fields, unescaped};
use crate::content::Security;

/// A network, as a code tells of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Network {
    /// Its name.
    pub ssid: String,
    /// Empty if there is none.
    pub password: String,
    /// `None` for another kind, such as WPA2-EAP, which is then the `T` of [`Self::other`].
    pub security: Option<Security>,
    /// Whether it keeps its name to itself.
    pub hidden: bool,
    /// Every further field, and any that is given again, by its key.
    pub other: Vec<(String, String)>,
}

impl Network {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let mut other = fields(after("WIFI:", text)?);
        for (_, value) in &mut other {
            // Quotes mark a value as text that could be taken for hexadecimal.
            let quoted = value
                .strip_prefix('"')
                .and_then(|rest| rest.strip_suffix('"'));
            *value = unescaped(quoted.unwrap_or(value), false);
        }
        let mut take = |wanted: &str, suits: fn(&str) -> bool| {
            let at = other.iter().position(|(key, _)| key == wanted)?;
            suits(&other[at].1).then(|| other.remove(at).1)
        };
        let ssid = take("S", |_| true)?;
        let password = take("P", |_| true).unwrap_or_default();
        let hidden = take("H", |flag| flag_of(flag).is_some());
        let kind = take("T", |kind| {
            kind.is_empty() || kind.parse::<Security>().is_ok()
        });
        let security = match kind.as_deref() {
            None if other.iter().any(|(key, _)| key == "T") => None,
            None | Some("") if password.is_empty() => Some(Security::Open),
            None | Some("") => Some(Security::Wpa),
            Some(kind) => kind.parse().ok(),
        };
        Some(Self {
            ssid,
            password,
            security,
            hidden: hidden.and_then(|flag| flag_of(&flag)) == Some(true),
            other,
        })
    }
}

fn flag_of(text: &str) -> Option<bool> {
    match text {
        "" => Some(false),
        _ => text.to_ascii_lowercase().parse().ok(),
    }
}

//! The `WIFI:` text that joins a phone to a network.

use alloc::format;
use alloc::string::String;
use core::fmt;
use core::str::FromStr;

use super::{ContentError, escaped, one_line, require};

const SPECIAL: &str = ";,:\"";
const MAX_SSID_BYTES: usize = 32;

/// How a network is protected. It parses from `wpa` (or `wpa2`), `wpa3`, `wep` or `none`, and
/// displays so.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Security {
    /// Not at all.
    Open,
    /// WEP.
    Wep,
    /// WPA or WPA2 with a shared password, or WPA3 beside them.
    Wpa,
    /// WPA3 alone.
    Wpa3,
}

impl FromStr for Security {
    type Err = ContentError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.to_ascii_lowercase().as_str() {
            "none" | "open" | "nopass" => Ok(Self::Open),
            "wep" => Ok(Self::Wep),
            "wpa" | "wpa2" => Ok(Self::Wpa),
            "wpa3" | "sae" => Ok(Self::Wpa3),
            _ => Err(ContentError::new("security", "is wpa, wpa3, wep or none")),
        }
    }
}

impl fmt::Display for Security {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Open => "none",
            Self::Wep => "wep",
            Self::Wpa => "wpa",
            Self::Wpa3 => "wpa3",
        })
    }
}

/// A network to join. See the [module](super) for an example.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Wifi {
    ssid: String,
    password: String,
    security: Option<Security>,
    hidden: bool,
}

impl Wifi {
    /// The network of this name.
    pub fn new(ssid: impl Into<String>) -> Self {
        Self {
            ssid: ssid.into(),
            password: String::new(),
            security: None,
            hidden: false,
        }
    }

    /// Its password.
    pub fn password(self, password: impl Into<String>) -> Self {
        Self {
            password: password.into(),
            ..self
        }
    }

    /// Its protection: by default WPA if there is a password, and else none.
    pub fn security(self, security: Security) -> Self {
        Self {
            security: Some(security),
            ..self
        }
    }

    /// Whether it keeps its name to itself.
    pub fn hidden(self, hidden: bool) -> Self {
        Self { hidden, ..self }
    }

    /// The text to encode.
    ///
    /// # Errors
    ///
    /// If no network could have this name, or this password under its protection.
    pub fn text(&self) -> Result<String, ContentError> {
        let is_name = (1..=MAX_SSID_BYTES).contains(&self.ssid.len());
        require(
            is_name,
            "network name",
            format_args!("must be 1 to {MAX_SSID_BYTES} bytes long"),
        )?;
        one_line("network name", &self.ssid)?;
        one_line("password", &self.password)?;

        let length = self.password.len();
        let is_hex = self.password.bytes().all(|byte| byte.is_ascii_hexdigit());
        let usual = if length == 0 {
            Security::Open
        } else {
            Security::Wpa
        };
        let (kind, is_valid, rule) = match self.security.unwrap_or(usual) {
            Security::Open => ("nopass", length == 0, "has no use on an open network"),
            Security::Wep => (
                "WEP",
                matches!((length, is_hex), (5 | 13, _) | (10 | 26, true)),
                "for WEP must be 5 or 13 characters, or 10 or 26 hexadecimal digits",
            ),
            Security::Wpa => (
                "WPA",
                matches!((length, is_hex), (8..=63, _) | (64, true)),
                "for WPA must be 8 to 63 characters, or 64 hexadecimal digits",
            ),
            Security::Wpa3 => ("SAE", length > 0, "for WPA3 is missing"),
        };
        require(is_valid, "password", rule)?;

        let mut text = format!("WIFI:T:{kind};S:{};", escaped(&self.ssid, SPECIAL));
        if length > 0 {
            text += &format!("P:{};", escaped(&self.password, SPECIAL));
        }
        if self.hidden {
            text += "H:true;";
        }
        Ok(text + ";")
    }
}

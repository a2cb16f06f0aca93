//! The flags that choose the symbol and how data is packed in it.

use clap::Args;
use qrmend::{EncodeError, Encoder, Family, Level, Mask, Remedy, Version};

use crate::cli::outcome::Stop;

#[derive(Args)]
#[command(next_help_heading = "Symbol")]
pub struct Symbol {
    /// Error correction: L, M, Q or H restore about 7, 15, 25 or 30% of the symbol
    #[arg(short, long, default_value = "M")]
    level: Level,

    /// The smallest version to use: 1 to 40, or 1 to 4 with -M [default: the smallest that fits]
    #[arg(short = 'v', long, value_name = "MIN_VERSION", alias = "min-version")]
    symversion: Option<String>,

    /// Fail if the data needs a larger version than -v
    #[arg(long, requires = "symversion")]
    strict_version: bool,

    /// Write a Micro QR symbol
    #[arg(short = 'M', long, conflicts_with = "rmqr")]
    micro: bool,

    /// Write a rectangular symbol (rMQR): the smallest that fits, or one size such as R7x43
    #[arg(long, value_name = "SIZE", require_equals = true, value_parser = parse_rmqr_size)]
    rmqr: Option<Option<Version>>,

    /// Use this mask, 0 to 7 (0 to 3 with -M) [default: the best by the standard's score]
    #[arg(long, value_name = "0-7", value_parser = parse_mask)]
    mask: Option<Mask>,

    /// Store all the data in byte mode
    #[arg(short = '8', long = "8bit")]
    eight_bit: bool,

    /// Store Japanese text, UTF-8 or Shift JIS, in the denser kanji mode
    #[arg(short, long)]
    kanji: bool,

    /// Mark the data as GS1 element strings; the byte 0x1D ends a field of variable length
    #[arg(long)]
    gs1: bool,

    /// Do not mark non-ASCII text as UTF-8
    #[arg(long)]
    no_eci: bool,
}

impl Symbol {
    pub fn encoder(&self) -> Result<Encoder, Stop> {
        let mut encoder = Encoder::new()
            .level(self.level)
            .byte_mode(self.eight_bit)
            .kanji(self.kanji && !self.eight_bit)
            .gs1(self.gs1)
            .eci(!self.no_eci);
        if let Some(family) = self.family() {
            encoder = encoder.family(family);
        }
        if let Some(mask) = self.mask {
            encoder = encoder.mask(mask);
        }
        match (self.rmqr.flatten(), self.min_version()?) {
            (Some(_), Some(_)) => Err(Stop::trouble(
                "--rmqr=SIZE and -v both set the size; drop one",
            )),
            (Some(size), None) => Ok(encoder.min_version(size).strict_version(true)),
            (None, Some(version)) => Ok(encoder
                .min_version(version)
                .strict_version(self.strict_version)),
            (None, None) => Ok(encoder),
        }
    }

    /// Whether the data must go in as it is, whatever its character set.
    pub fn takes_bytes(&self) -> bool {
        self.eight_bit || self.kanji
    }

    /// The library's account of a failure, with the flags that would mend it.
    pub fn refusal(&self, error: &EncodeError) -> Stop {
        match error {
            EncodeError::TooLong(too_long) => {
                let mut message = too_long.to_string();
                for remedy in too_long.remedies() {
                    if let Some(flags) = self.flags_for(*remedy) {
                        message =
                            message.replace(&remedy.to_string(), &format!("{remedy} {flags}"));
                    }
                }
                Stop::no_code(message)
            }
            EncodeError::Characters { .. } => Stop::no_code(error),
            EncodeError::Level { .. } => Stop::trouble(format_args!("{error} with -l")),
            _ => Stop::trouble(error),
        }
    }

    fn flags_for(&self, remedy: Remedy) -> Option<String> {
        Some(match remedy {
            Remedy::Level(level) => format!("with -l {level}"),
            Remedy::Version(version) => match (version.family(), self.family()) {
                (Family::Qr, Some(Family::Micro)) => "without -M".into(),
                (Family::Qr, Some(Family::Rmqr)) => "without --rmqr".into(),
                (Family::Rmqr, _) => format!("with --rmqr={version}"),
                _ => format!("with -v {version}"),
            },
            Remedy::Parts(_) => "with -S".into(),
            _ => return None,
        })
    }

    /// How the flags suggest that the data is not what was meant.
    pub fn misgiving(&self, data: &[u8]) -> Option<&'static str> {
        let is_size = || {
            let version = str::from_utf8(data)
                .ok()
                .and_then(|text| text.parse::<Version>().ok());
            version.is_some_and(|version| version.family() == Family::Rmqr)
        };
        if self.rmqr == Some(None) && is_size() {
            Some("the size was taken as the text; to choose a size, write --rmqr=SIZE")
        } else if self.gs1 && data.starts_with(b"(") {
            Some("the brackets go into the code, and GS1 readers expect none; leave them out")
        } else {
            None
        }
    }

    fn family(&self) -> Option<Family> {
        let micro = self.micro.then_some(Family::Micro);
        micro.or(self.rmqr.map(|_| Family::Rmqr))
    }

    fn min_version(&self) -> Result<Option<Version>, Stop> {
        let text = match self.symversion.as_deref() {
            None | Some("0" | "auto") => return Ok(None),
            Some(text) => text,
        };
        let invalid = |reason: &dyn std::fmt::Display| {
            Stop::trouble(format_args!("invalid value '{text}' for -v: {reason}"))
        };
        let version = match text.parse() {
            Ok(number) if self.micro => Version::micro(number),
            _ => Some(text.parse::<Version>().map_err(|error| invalid(&error))?),
        };
        match (version, self.family()) {
            (Some(version), family) if family.is_none_or(|family| family == version.family()) => {
                Ok(Some(version))
            }
            (_, Some(Family::Rmqr)) => Err(invalid(&"rMQR has sizes, such as --rmqr=R7x43")),
            _ => Err(invalid(&"Micro QR has versions 1 to 4")),
        }
    }
}

fn parse_mask(text: &str) -> Result<Mask, &'static str> {
    text.parse()
        .ok()
        .and_then(Mask::new)
        .ok_or("a mask is 0 to 7")
}

fn parse_rmqr_size(text: &str) -> Result<Version, String> {
    let size = format!("R{}", text.trim_start_matches(['R', 'r']));
    size.parse::<Version>().map_err(|error| error.to_string())
}

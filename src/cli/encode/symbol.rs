//! The flags that choose the symbol and how data is packed in it.

use clap::{Args, value_parser};
use qrmend::content::Transfer;
use qrmend::{Code, EncodeError, Encoder, Family, Level, Mask, Mode, Remedy, Style, Version};

use crate::cli::drawing;
use crate::cli::outcome::Stop;

/// The largest version that EPC069-12 allows.
const LARGEST_TRANSFER: Version = Version::qr(13).unwrap();

#[derive(Args)]
#[command(next_help_heading = "Symbol")]
pub struct Symbol {
    /// Error correction: L, M, Q or H restore about 7, 15, 25 or 30% [default: M]
    #[arg(short, long)]
    level: Option<Level>,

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

    /// In place of TEXT, one segment: numeric, alphanumeric, byte or kanji; may be repeated
    #[arg(long, value_name = "MODE:TEXT", value_parser = parse_segment)]
    #[arg(conflicts_with_all = [
        "text", "read_from", "structured", "each_line", "csv", "network", "contact", "transfer",
        "eight_bit", "kanji", "ignorecase",
    ])]
    segment: Vec<(Mode, String)>,

    /// Store Japanese text, UTF-8 or Shift JIS, in the denser kanji mode
    #[arg(short, long)]
    kanji: bool,

    /// Store a to z as capitals, which pack tighter; not with -8
    #[arg(short, long, overrides_with = "casesensitive")]
    ignorecase: bool,

    /// Undo -i
    #[arg(short, long)]
    casesensitive: bool,

    /// Mark the data as GS1 element strings; the byte 0x1D ends a field of variable length
    #[arg(long)]
    gs1: bool,

    /// Declare the character set of this ECI number, and convert the text to it
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(..=999_999))]
    #[arg(conflicts_with_all = ["no_eci", "kanji"])]
    eci: Option<u32>,

    /// Do not mark non-ASCII text as UTF-8
    #[arg(long)]
    no_eci: bool,
}

/// Makes codes as the flags say, and words its refusals with them.
pub struct Coder<'a> {
    flags: &'a Symbol,
    encoder: Encoder,
    is_transfer: bool,
}

impl Coder<'_> {
    pub fn code(&self, data: Vec<u8>, style: &Style) -> Result<Code, Stop> {
        let data = self.flags.in_case(data);
        let mut code = self.encoder.encode_for(&data, style);
        // The text always fits, so only a logo can have asked for more.
        if self.is_transfer
            && !code
                .as_ref()
                .is_ok_and(|code| code.version() <= LARGEST_TRANSFER)
        {
            let largest = self
                .encoder
                .clone()
                .min_version(LARGEST_TRANSFER)
                .strict_version(true);
            code = largest.encode_for(&data, style);
        }
        code.map_err(|error| self.flags.refusal(&error))
    }

    /// The code of the segments that the flags name, if they do.
    pub fn segments(&self, style: &Style) -> Option<Result<Code, Stop>> {
        let segments = Some(&self.flags.segment).filter(|segments| !segments.is_empty())?;
        let code = self.encoder.encode_segments_for(segments, style);
        Some(code.map_err(|error| self.flags.refusal(&error)))
    }

    pub fn parts(&self, data: Vec<u8>, has_logo: bool) -> Result<Vec<Code>, Stop> {
        let mut encoder = self.encoder.clone();
        if has_logo && self.flags.level.is_none() {
            encoder = encoder.level(Level::H);
        }
        let parts = encoder.encode_parts(self.flags.in_case(data));
        parts.map_err(|error| self.flags.refusal(&error))
    }
}

impl Symbol {
    pub fn coder(&self, is_transfer: bool) -> Result<Coder<'_>, Stop> {
        let base = match (is_transfer, self.level) {
            (true, None | Some(Level::M)) => Transfer::ENCODER,
            (true, Some(_)) => return Err(Stop::trouble("a SEPA code must have level M; drop -l")),
            (false, level) => level
                .into_iter()
                .fold(Encoder::new(), Encoder::level)
                .eci(!self.no_eci),
        };
        Ok(Coder {
            flags: self,
            encoder: self.encoder(base)?,
            is_transfer,
        })
    }

    fn encoder(&self, base: Encoder) -> Result<Encoder, Stop> {
        let mut encoder = base
            .byte_mode(self.eight_bit)
            .kanji(self.kanji && !self.eight_bit)
            .gs1(self.gs1);
        if let Some(eci) = self.eci {
            encoder = encoder.declare_eci(eci);
        }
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
        self.eight_bit || self.kanji || self.eci.is_some()
    }

    /// The data in capitals, if `-i` asks for them.
    fn in_case(&self, mut data: Vec<u8>) -> Vec<u8> {
        if self.ignorecase && !self.eight_bit {
            // The second byte of a Shift JIS character may look like a letter.
            let is_shift_jis = self.kanji && str::from_utf8(&data).is_err();
            let mut bytes = data.iter_mut();
            while let Some(byte) = bytes.next() {
                byte.make_ascii_uppercase();
                if is_shift_jis && matches!(byte, 0x81..=0x9F | 0xE0..=0xFC) {
                    bytes.next();
                }
            }
        }
        data
    }

    /// The library's account of a failure, with the flags that would mend it.
    fn refusal(&self, error: &EncodeError) -> Stop {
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
            EncodeError::Characters { .. }
            | EncodeError::Segment { .. }
            | EncodeError::Unconvertible { .. } => Stop::no_code(error),
            EncodeError::Logo(error) => drawing::logo_refusal(error),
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
        let is_link = || {
            let scheme = data.split(|&byte| byte == b':').next().unwrap_or_default();
            scheme.eq_ignore_ascii_case(b"http") || scheme.eq_ignore_ascii_case(b"https")
        };
        if self.rmqr == Some(None) && is_size() {
            Some("the size was taken as the text; to choose a size, write --rmqr=SIZE")
        } else if self.gs1 && data.starts_with(b"(") {
            Some("the brackets go into the code, and GS1 readers expect none; leave them out")
        } else if self.gs1 && is_link() {
            Some(
                "a GS1 Digital Link is an ordinary URL, which phones open only unmarked; drop --gs1",
            )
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

fn parse_segment(text: &str) -> Result<(Mode, String), &'static str> {
    let (mode, text) = text.split_once(':').unwrap_or_default();
    let mode = match mode.to_ascii_lowercase().as_str() {
        _ if text.is_empty() => {
            return Err("write the mode, a colon and the text, as in numeric:123");
        }
        "numeric" => Mode::Numeric,
        "alphanumeric" => Mode::Alphanumeric,
        "byte" => Mode::Byte,
        "kanji" => Mode::Kanji,
        _ => return Err("the mode is numeric, alphanumeric, byte or kanji"),
    };
    Ok((mode, text.to_owned()))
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

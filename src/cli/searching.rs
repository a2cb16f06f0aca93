//! What to search for, and for how long.

use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use qrmend::{Effort, Family, Scanner};

/// The limits on a search that `decode` and `repair` share.
#[derive(Args, Clone)]
pub struct Searching {
    /// Accept only reads within the standard's own limit of correction
    #[arg(long)]
    pub strict: bool,

    /// Stop searching each picture or page after this long, and keep what was read
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,

    /// Read only these of qr, micro, rmqr and model1
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    families: Option<Vec<Family>>,

    /// Show on standard error which detectors and methods ran where, what they cost and what read
    #[arg(long)]
    trace: bool,
}

impl Searching {
    pub fn limit(&self, mut scanner: Scanner) -> Scanner {
        if let Some(timeout) = self.timeout {
            scanner = scanner.time_limit(timeout);
        }
        if let Some(families) = &self.families {
            scanner = scanner.families(families.iter().copied());
        }
        scanner.strict(self.strict).trace(self.trace)
    }
}

/// The library's efforts, with a line of help for each.
pub fn efforts() -> impl TypedValueParser<Value = Effort> {
    PossibleValuesParser::new([
        PossibleValue::new("fast").help("Quick enough for video frames"),
        PossibleValue::new("normal").help("Reads nearly all that can be read"),
        PossibleValue::new("max").help("A second or two for one precious picture"),
    ])
    .try_map(|name| name.parse::<Effort>())
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("give a number of seconds above 0, such as 2 or 0.25")
}

//! `qrmend encode`.

mod each_line;
mod symbol;

use std::ffi::OsString;
use std::io::Read;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::drawing::Drawing;
use super::load::LoadError;
use super::outcome::{Status, Stop};
use super::save::Saver;
use super::streams;
use symbol::Symbol;

/// Sixteen of the largest symbols hold 113,000 digits. Reading further only serves to say by how
/// much the data is too long, and an endless input must not be waited for.
const MAX_DATA_BYTES: u64 = 1_000_000;

const EXAMPLES: &str = "\
Examples:
  qrmend encode 'https://example.org'
  qrmend encode 'https://example.org' -l H -s 12 -o code.png
  qrmend encode -r card.vcf -o card.svg --foreground 003366
  qrmend encode -M 12345 -o tiny.png
  qrmend encode --rmqr=R7x43 12345 -o strip.png
  qrmend encode -S -v 30 -r key.bin -o part.png
  qrmend encode --each-line -r list.txt -o 'out/{n}.png'";

const EACH_LINE_HELP: &str =
    "Write a code for each line of the input; {n} in the name of -o is the line's number";

/// Clap turns `{n}` in help into a line break, unless a style code, which never shows, splits it.
fn keep_braces(help: &str) -> String {
    help.replace("{n}", "{\x1b[0mn}")
}

/// Write text or bytes as a code
#[derive(Args)]
#[command(after_help = keep_braces(EXAMPLES))]
pub struct Encode {
    /// What to encode [default: standard input, byte for byte]
    #[arg(conflicts_with_all = ["read_from", "each_line"])]
    text: Option<OsString>,

    /// Encode the content of FILE, byte for byte; - is standard input
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    read_from: Option<PathBuf>,

    #[arg(long, help = keep_braces(EACH_LINE_HELP), conflicts_with = "structured")]
    each_line: bool,

    /// Split the data over up to 16 symbols of version -v or more, written as FILE-01 onward
    #[arg(short = 'S', long, conflicts_with_all = ["micro", "rmqr"])]
    structured: bool,

    #[command(flatten)]
    drawing: Drawing,

    #[command(flatten)]
    symbol: Symbol,
}

impl Encode {
    pub fn run(self) -> Result<Status, Stop> {
        let (encoder, pen) = (self.symbol.encoder()?, self.drawing.pen()?);
        let source = self.read_from.as_deref().unwrap_or(Path::new("-"));
        if self.each_line {
            return each_line::run(&self, source, &encoder, &pen);
        }
        let saver = Saver::sparing(self.text.is_none().then_some(source));
        let data = match &self.text {
            Some(text) => text.as_encoded_bytes().to_vec(),
            None => read(source)?,
        };
        if data.is_empty() {
            return Err(Stop::trouble(
                "there is nothing to encode; give some text, a file with -r, or standard input",
            ));
        }

        self.warn_of_slips(&data);

        let destination = self.drawing.destination();
        let refusal = |error| self.symbol.refusal(&error);
        if self.structured {
            let codes = encoder.encode_parts(data).map_err(refusal)?;
            pen.save_numbered(&codes, destination, &saver)?;
        } else {
            let code = encoder.encode(data).map_err(refusal)?;
            saver.save(destination, &pen.draw(&code)?)?;
        }
        Ok(Status::Done)
    }

    fn warn_of_slips(&self, data: &[u8]) {
        if let Some(misgiving) = self.symbol.misgiving(data) {
            streams::say(format_args!("warning: {misgiving}"));
        }
        if self
            .text
            .as_ref()
            .is_some_and(|text| Path::new(text).is_file())
        {
            streams::say("warning: the code holds the file's name; for its content, use -r FILE");
        }
    }
}

fn read(source: &Path) -> Result<Vec<u8>, Stop> {
    streams::prompt_if_typed(source);
    let mut data = Vec::new();
    let length = streams::open(source)
        .and_then(|stream| stream.take(MAX_DATA_BYTES + 1).read_to_end(&mut data))
        .map_err(|error| Stop::input(source, LoadError::from(error)))?;
    if length as u64 > MAX_DATA_BYTES {
        return Err(Stop::no_code(
            "the data is too long: over 1,000,000 bytes, where a symbol holds 2,953 at most and \
             the 16 of -S about 47,000; encode a link to it instead",
        ));
    }
    Ok(data)
}

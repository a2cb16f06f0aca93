//! `qrmend encode`.

mod content;
mod list;
mod sheet;
mod symbol;

use std::ffi::OsString;
use std::io::Read;
use std::iter;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use qrmend::{Code, Medium};

use super::drawing::{self, Drawing, Pen};
use super::outcome::{Status, Stop};
use super::save::Saver;
use super::streams;
use content::Content;
use list::ListFlags;
use sheet::SheetFlags;
use symbol::Symbol;

/// Sixteen of the largest symbols hold 113,000 digits. Reading further only serves to say by how
/// much the data is too long, and an endless input must not be waited for.
const MAX_DATA_BYTES: u64 = 1_000_000;

const EXAMPLES: &str = "\
Examples:
  qrmend encode 'https://example.org'
  qrmend encode 'https://example.org' -l H --width 25mm -o code.pdf
  qrmend encode 'https://example.org' --logo logo.png --shape dots -o code.svg
  qrmend encode --wifi Guest --password 'open sesame' -o wifi.png
  qrmend encode -S -v 30 -r key.bin -o part.png
  qrmend encode --each-line -r list.txt -o 'out/{n}.png'
  qrmend encode --csv items.csv '{url}' --caption '{name}' --sheet 3x8 -o labels.pdf";

/// Clap turns `{n}` in help into a line break, unless a style code, which never shows, splits it.
fn keep_braces(help: &str) -> String {
    help.replace("{n}", "{\x1b[0mn}")
}

/// Write text or bytes as a code
#[derive(Args)]
#[command(
    after_help = keep_braces(EXAMPLES),
    // As in qrencode, the last of a repeated flag counts, and -V is understood.
    args_override_self = true,
    version,
    display_name = "qrmend",
)]
pub struct Encode {
    /// What to encode [default: standard input, byte for byte]
    #[arg(conflicts_with_all = ["read_from", "each_line"])]
    text: Option<OsString>,

    /// Encode the content of FILE, byte for byte; - is standard input
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    read_from: Option<PathBuf>,

    /// Split the data over up to 16 symbols of version -v or more, written as FILE-01 onward
    #[arg(short = 'S', long, conflicts_with_all = ["micro", "rmqr", "each_line", "csv"])]
    structured: bool,

    /// Name each file written, with its version, level and mask
    #[arg(long)]
    verbose: bool,

    /// qrencode's SVG flags. Ours is always one merged path, without an XML declaration.
    #[arg(long, aliases = ["svg-path", "rle"], hide = true)]
    inline: bool,

    #[command(flatten)]
    drawing: Drawing,

    #[command(flatten)]
    symbol: Symbol,

    #[command(flatten)]
    content: Content,

    #[command(flatten)]
    list: ListFlags,

    #[command(flatten)]
    sheet: SheetFlags,
}

impl Encode {
    pub fn run(self) -> Result<Status, Stop> {
        let coder = self.symbol.coder(self.content.is_transfer())?;
        let pen = match self.sheet.sheet() {
            Some(_) => self.drawing.sheet_pen()?,
            None => self.drawing.pen()?,
        };
        if self.list.is_given() {
            return list::run(&self, &coder, &pen);
        }
        if let Some(code) = coder.segments(pen.style()) {
            self.write(&[code?], &pen, &Saver::sparing(None))?;
            return Ok(Status::Done);
        }
        let (data, saver) = self.data()?;
        self.warn_of_slips(&data);
        let codes = if self.structured {
            coder.parts(data, self.drawing.has_logo())?
        } else {
            vec![coder.code(data, pen.style())?]
        };
        self.write(&codes, &pen, &saver)?;
        Ok(Status::Done)
    }

    fn source(&self) -> &Path {
        self.read_from.as_deref().unwrap_or(Path::new("-"))
    }

    /// What to encode, and a saver that spares the file that it came from.
    fn data(&self) -> Result<(Vec<u8>, Saver), Stop> {
        let (data, source) = match (self.content.text(str::to_owned), &self.text) {
            (Some(text), _) => (text.map_err(Stop::trouble)?.into_bytes(), None),
            (None, Some(text)) => (text.as_encoded_bytes().to_vec(), None),
            (None, None) => (read(self.source())?, Some(self.source())),
        };
        if data.is_empty() {
            return Err(Stop::trouble(
                "there is nothing to encode; give some text, a file with -r, or standard input",
            ));
        }
        Ok((data, Saver::sparing(source)))
    }

    fn write(&self, codes: &[Code], pen: &Pen, saver: &Saver) -> Result<(), Stop> {
        let destination = self.drawing.destination();
        let mut paths = vec![destination.to_owned(); codes.len()];
        if let Some(sheet) = self.sheet.sheet() {
            // One code fills a page with copies of itself.
            let copies = if self.structured {
                1
            } else {
                self.sheet.labels_a_page()
            };
            let labels = codes.iter().map(|code| (code.clone(), pen.style().clone()));
            let pdf = sheet.to_pdf(labels.flat_map(|label| iter::repeat_n(label, copies)));
            let reviewed = pen.review(&codes[0], pen.style(), Medium::Sheet(&sheet));
            saver.save(destination, &reviewed.and(pdf).map_err(drawing::refusal)?)?;
            pen.report_worst_logo(codes);
        } else if self.structured {
            paths = pen.save_numbered(codes, destination, saver)?;
        } else {
            saver.save(destination, &pen.draw(&codes[0])?)?;
        }
        iter::zip(&paths, codes).for_each(|(path, code)| self.announce(path, code, pen));
        Ok(())
    }

    fn announce(&self, path: &Path, code: &Code, pen: &Pen) {
        if self.verbose {
            let (version, level, mask) = (code.version(), code.level(), code.mask());
            let path = path.display();
            pen.say(format_args!(
                "File: {path}, Version: {version}, Level: {level}, Mask: {mask}"
            ));
        }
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
    read_up_to(source, MAX_DATA_BYTES)?.ok_or_else(|| {
        Stop::no_code(
            "the data is too long: over 1,000,000 bytes, where a symbol holds 2,953 at most and \
             the 16 of -S about 47,000; encode a link to it instead",
        )
    })
}

/// All of a file or of standard input, or `None` if that is more than `limit` bytes.
fn read_up_to(source: &Path, limit: u64) -> Result<Option<Vec<u8>>, Stop> {
    streams::prompt_if_typed(source);
    let mut data = Vec::new();
    let length = streams::open(source)
        .and_then(|stream| stream.take(limit + 1).read_to_end(&mut data))
        .map_err(|error| Stop::unreadable(source, &error))?;
    Ok((length as u64 <= limit).then_some(data))
}

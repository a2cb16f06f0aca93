//! Many codes at once: a file for each item of a list, or all of them on a sheet.

mod each_line;
mod each_row;
mod names;
mod table;
mod template;

use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use encoding_rs::Encoding;
use indicatif::{ProgressDrawTarget, ProgressStyle};
use qrmend::{Code, Medium, RenderError, Sheet, Style};

use super::symbol::Coder;
use super::{Encode, keep_braces};
use crate::cli::drawing::{self, Pen};
use crate::cli::outcome::{Status, Stop};
use crate::cli::save::{self, Saver};
use crate::cli::streams;
use names::Taken;

const EXAMPLE: &str = "'out/{n}.png'";
const COUNTER: &str = "{spinner} {human_pos} codes, {elapsed}";
const BAR: &str = "{wide_bar} {human_pos} of {human_len} codes, {eta} left";

#[derive(Args)]
#[command(next_help_heading = "Lists")]
pub struct ListFlags {
    #[arg(long, help = keep_braces("Write a code for each line of the input; {n} in -o is the line's number"))]
    each_line: bool,

    #[arg(long, help = keep_braces("Write a code for each row; {column} and {n} fill TEXT, -o and --caption"))]
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath, conflicts_with_all = ["each_line", "read_from"])]
    csv: Option<PathBuf>,

    /// The character set of a CSV file that is not Unicode [default: guessed]
    #[arg(long, value_name = "NAME", requires = "csv", value_parser = parse_charset)]
    csv_charset: Option<&'static Encoding>,
}

impl ListFlags {
    pub fn is_given(&self) -> bool {
        self.each_line || self.csv.is_some()
    }
}

fn parse_charset(name: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(name.as_bytes())
        .ok_or("try windows-1252, windows-1251, macintosh, shift_jis, gbk, big5 or euc-kr")
}

/// What one line or row asks for.
struct Item {
    /// Where it starts in the list, from 1.
    line: u64,
    /// What to encode, or why there is nothing.
    data: Result<Vec<u8>, String>,
    caption: Option<String>,
    /// Its own file, if it gets one.
    name: Option<String>,
}

struct List<'a> {
    encode: &'a Encode,
    coder: &'a Coder<'a>,
    pen: &'a Pen,
    source: &'a Path,
    /// The highest of the items so far.
    status: Cell<Option<Status>>,
    /// The code so far to which the logo leaves the least.
    worst: RefCell<Option<Code>>,
}

pub fn run(encode: &Encode, coder: &Coder, pen: &Pen) -> Result<Status, Stop> {
    let csv = encode.list.csv.as_deref();
    let list = List {
        encode,
        coder,
        pen,
        source: csv.unwrap_or(encode.source()),
        status: Cell::default(),
        worst: RefCell::default(),
    };
    if csv.is_some() {
        each_row::run(list)
    } else {
        each_line::run(list)
    }
}

impl<'a> List<'a> {
    /// The template of the files' names, unless all codes go to one place.
    fn pattern(&self, varies: impl Fn(&str) -> bool) -> Result<Option<&'a str>, Stop> {
        let destination = self.encode.drawing.destination();
        if self.encode.sheet.sheet().is_some() {
            return Ok(None);
        }
        if streams::is_standard(destination) {
            return self.pen.check_several(destination, EXAMPLE).map(|()| None);
        }
        let pattern = destination.to_str();
        match pattern.filter(|pattern| template::names(pattern).iter().any(|name| varies(name))) {
            None => Err(Stop::trouble(format_args!(
                "each code needs a file of its own; put {{n}} in a UTF-8 name, as in -o {EXAMPLE}, or add --sheet"
            ))),
            pattern => Ok(pattern),
        }
    }

    /// Warns of the first line that has an oddity of this kind.
    fn warn(&self, kind: &'static str, line: u64, warning: impl Display) {
        let name = streams::input_name(self.source);
        self.pen
            .warn(kind, format_args!("{name}: line {line} {warning}"));
    }

    fn write(
        &self,
        items: impl Iterator<Item = Result<Item, Stop>>,
        total: Option<usize>,
    ) -> Result<Status, Stop> {
        let (saver, progress) = (Saver::sparing(Some(self.source)), &self.pen.progress);
        let is_typed = streams::is_standard(self.source) && total.is_none();
        if !is_typed && !streams::is_terminal(self.encode.drawing.destination()) {
            let style = ProgressStyle::with_template(if total.is_some() { BAR } else { COUNTER });
            progress.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
            progress.set_length(total.unwrap_or_default() as u64);
            progress.set_draw_target(ProgressDrawTarget::stderr());
        }
        let items = items.inspect(|_| progress.inc(1));
        let written = match self.encode.sheet.sheet() {
            Some(sheet) => self.write_sheet(items, &sheet, &saver),
            None => self.write_files(items, &saver),
        };
        progress.finish_and_clear();
        written?;
        self.pen.report_worst_logo(&*self.worst.borrow());
        let empty = || Stop::input(self.source, "the list is empty; put one text on each line");
        self.status.get().ok_or_else(empty)
    }

    fn write_files(
        &self,
        items: impl Iterator<Item = Result<Item, Stop>>,
        saver: &Saver,
    ) -> Result<(), Stop> {
        let mut taken = Taken::default();
        for item in items {
            let mut item = item?;
            let (line, name) = (item.line, item.name.take());
            let Some((code, _, mut drawn)) =
                self.label(item, |code, style| self.pen.draw_in(code, style))?
            else {
                continue;
            };
            let path = match name.map(PathBuf::from) {
                Some(wanted) => match self.file_for(line, &wanted, &mut taken)? {
                    Some(path) => path,
                    None => continue,
                },
                None => {
                    drawn.push(b'\n');
                    self.encode.drawing.destination().to_owned()
                }
            };
            saver.save(&path, &drawn)?;
            self.encode.announce(&path, &code, self.pen);
        }
        Ok(())
    }

    /// `None` if the name cannot be had, which is told.
    fn file_for(
        &self,
        line: u64,
        wanted: &Path,
        taken: &mut Taken,
    ) -> Result<Option<PathBuf>, Stop> {
        // The numbers of lines never repeat, and a list of them may be too long to remember.
        let path = if self.encode.list.each_line {
            wanted.to_owned()
        } else {
            taken.claim(wanted)
        };
        if names::is_too_long(&path) {
            self.refuse(
                line,
                "its file's name is too long; use fewer or shorter cells in -o",
            );
            return Ok(None);
        }
        if path != wanted {
            let (name, wanted, path) = (
                streams::input_name(self.source),
                wanted.display(),
                path.display(),
            );
            self.pen.say(format_args!(
                "warning: {name}: line {line}: an earlier row has {wanted}, so this is {path}"
            ));
        }
        self.pen.spare_logo(&path)?;
        save::create_folders(&path)?;
        Ok(Some(path))
    }

    /// Tells of an item that is at fault, which does not stop the rest.
    fn refuse(&self, line: u64, reason: impl Display) {
        let name = streams::input_name(self.source);
        self.pen.say(format_args!("{name}: line {line}: {reason}"));
        self.status.set(Some(Status::NoCode));
    }

    fn write_sheet(
        &self,
        items: impl Iterator<Item = Result<Item, Stop>>,
        sheet: &Sheet,
        saver: &Saver,
    ) -> Result<(), Stop> {
        let destination = self.encode.drawing.destination();
        saver.check(destination)?;
        let mut stopped = Ok(());
        let review =
            |code: &Code, style: &Style| self.pen.review(code, style, Medium::Sheet(sheet));
        let labels = items
            .map_while(|item| {
                item.and_then(|item| self.label(item, review))
                    .map_err(|stop| stopped = Err(stop))
                    .ok()
            })
            .flatten()
            .map(|(code, style, ())| (code, style))
            .inspect(|(code, _)| self.encode.announce(destination, code, self.pen));
        let pdf = sheet.to_pdf(labels.fuse());
        stopped?;
        match pdf {
            // Each item's fault has been told, or else the list is empty.
            Err(RenderError::EmptySheet) => Ok(()),
            pdf => saver.save(destination, &pdf.map_err(drawing::refusal)?),
        }
    }

    /// An item's code, its style, and what `draw` makes of them. `None` if it is refused.
    fn label<T>(
        &self,
        item: Item,
        draw: impl Fn(&Code, &Style) -> Result<T, RenderError>,
    ) -> Result<Option<(Code, Style, T)>, Stop> {
        let style = item
            .caption
            .into_iter()
            .fold(self.pen.style().clone(), Style::caption);
        let made = item.data.map_err(Stop::no_code).and_then(|data| {
            if let Some(misgiving) = self.encode.symbol.misgiving(&data) {
                self.pen.warn(misgiving, misgiving);
            }
            let code = self.coder.code(data, &style)?;
            let drawn = draw(&code, &style).map_err(|error| match error {
                RenderError::CaptionTooLong | RenderError::TooNarrow { .. } => Stop::no_code(error),
                error => drawing::refusal(error),
            })?;
            Ok((code, drawn))
        });
        match made {
            Ok((code, drawn)) => {
                let worst = self
                    .pen
                    .worst_for_logo(self.worst.borrow().iter().chain([&code]))
                    .cloned();
                self.worst.replace(worst);
                self.status.set(self.status.get().max(Some(Status::Done)));
                Ok(Some((code, style, drawn)))
            }
            Err(Stop::Failed(Status::NoCode, reason)) => {
                self.refuse(item.line, reason);
                Ok(None)
            }
            Err(stop) => Err(stop),
        }
    }
}

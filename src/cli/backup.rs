//! `qrmend backup`.

use std::io::Read;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use clap::{Args, ValueHint};
use qrmend::backup::BackupError;
use qrmend::{Length, Paper};

use super::outcome::{Status, Stop};
use super::save::Saver;
use super::{streams, waiting};

const EXAMPLES: &str = "\
Examples:
  qrmend backup keys.tar -o pages.pdf
  qrmend backup notes.txt -o pages.pdf --paper letter --redundancy 50
  qrmend backup archive.zip -o pages.pdf --module 0.17mm
  age -p keys.tar | qrmend backup - --name keys.tar.age -o pages.pdf";

/// Put a file on paper, as pages of codes of which many may be lost
///
/// Nothing is encrypted: whoever sees the pages has the file. For a secret, use `age` first.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Backup {
    /// A file of up to 16 MiB; - is standard input
    #[arg(value_name = "FILE", default_value = "-", value_hint = ValueHint::FilePath)]
    file: PathBuf,

    /// The PDF to write; - is standard output
    #[arg(short, long, value_name = "OUT.pdf")]
    output: PathBuf,

    /// The name that the pages show [default: the file's]
    #[arg(long, value_name = "TEXT")]
    name: Option<String>,

    /// a4 or letter
    #[arg(long, value_name = "SIZE", default_value = "a4")]
    paper: Paper,

    /// The side of a module. 0.17mm holds four times as much, for a laser printer and a scan at 600 dpi
    #[arg(long, value_name = "LENGTH", default_value = "0.34mm")]
    module: Length,

    /// The share of the codes that may be lost, from 0 to 90
    #[arg(long, value_name = "PERCENT", default_value = "30", value_parser = parse_percent)]
    redundancy: u32,

    /// Print no summary or progress; only errors
    #[arg(short, long)]
    quiet: bool,
}

impl Backup {
    pub fn run(self) -> Result<Status, Stop> {
        let saver = Saver::sparing(Some(&self.file));
        saver.check_pdf(&self.output)?;
        let file = self.read()?;
        let backup = qrmend::backup::Backup::new()
            .name(self.name())
            .date(date()?)
            .paper(self.paper)
            .module(self.module)
            .redundancy(self.redundancy);

        let bar = waiting::bar("{wide_bar} {percent}%, {eta} left", self.quiet);
        let printout = backup.print_with_progress(&file, |done, steps| {
            bar.set_length(steps as u64);
            bar.set_position(done as u64);
            ControlFlow::Continue(())
        });
        bar.finish_and_clear();
        let printout = printout.map_err(|error| match error {
            BackupError::TooLarge | BackupError::TooManySymbols => {
                Stop::no_code(format_args!("{}: {error}", streams::input_name(&self.file)))
            }
            BackupError::Name => Stop::trouble(format_args!("{error}; give one with --name")),
            error => Stop::trouble(error),
        })?;
        saver.save(&self.output, printout.pdf())?;

        if !self.quiet {
            let summary = printout.summary();
            let (pages, needed, symbols) = (summary.pages(), summary.needed(), summary.symbols());
            let noun = if pages == 1 { "page" } else { "pages" };
            streams::say(format_args!(
                "{summary}: {pages} {noun}, read back in full; any {needed} of the {symbols} codes \
                 give the file. Print at 100%"
            ));
        }
        Ok(Status::Done)
    }

    /// The file, or just enough of it to show that it is too large.
    fn read(&self) -> Result<Vec<u8>, Stop> {
        streams::prompt_if_typed(&self.file);
        if !streams::is_standard(&self.file) && self.file.is_dir() {
            let remedy = "it is a folder; pack it into one file first, as with tar or zip";
            return Err(Stop::input(&self.file, remedy));
        }
        let (mut file, limit) = (Vec::new(), qrmend::backup::Backup::MAX_LEN as u64 + 1);
        streams::open(&self.file)
            .and_then(|input| input.take(limit).read_to_end(&mut file))
            .map_err(|error| Stop::unreadable(&self.file, &error))?;
        // Otherwise a command that failed would leave a sound backup of nothing.
        if file.is_empty() && streams::is_live(&self.file) {
            let remedy = "it is empty; check the command that feeds it";
            return Err(Stop::input(&self.file, remedy));
        }
        Ok(file)
    }

    fn name(&self) -> String {
        let own = self.file.file_name();
        let own = own.filter(|_| !streams::is_standard(&self.file));
        let own = || own.unwrap_or_default().to_string_lossy().into_owned();
        self.name.clone().unwrap_or_else(own)
    }
}

/// Now, unless the convention for reproducible output says otherwise.
fn date() -> Result<SystemTime, Stop> {
    let Some(given) = std::env::var_os("SOURCE_DATE_EPOCH").filter(|given| !given.is_empty())
    else {
        return Ok(SystemTime::now());
    };
    let seconds = given.to_str().and_then(|text| text.parse::<u32>().ok());
    let date = seconds.map(|seconds| SystemTime::UNIX_EPOCH + Duration::from_secs(seconds.into()));
    date.ok_or_else(|| Stop::trouble("SOURCE_DATE_EPOCH is not a number of seconds since 1970"))
}

fn parse_percent(text: &str) -> Result<u32, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).parse();
    number.map_err(|_| "give a whole percentage, such as 30")
}

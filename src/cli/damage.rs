//! `qrmend damage`.

use std::path::PathBuf;

use clap::{ArgGroup, Args, ValueHint};
use qrmend::DamageError;
use qrmend::image::DynamicImage;
use qrmend::input::{DataError, Error, PageError};

use super::open::{self, Opening};
use super::outcome::{Status, Stop};
use super::save::Saver;
use super::streams;

const EXAMPLES: &str = "\
Examples:
  qrmend damage code.png -o stained.png --blot 20
  qrmend damage code.png -o worn.png --tear 10 --scratch 3 --blur 0.4 --seed 7
  qrmend damage code.png -o shaken.png --motion 3";

/// Wear the code in a picture on purpose, to see what it survives
#[derive(Args)]
#[command(after_help = EXAMPLES, group = ArgGroup::new("wear").required(true).multiple(true))]
pub struct Damage {
    /// A picture of a readable code; - is standard input
    file: PathBuf,

    /// Where to write the worn picture; - is standard output
    #[arg(short, long, value_name = "OUT.png", value_hint = ValueHint::FilePath)]
    output: PathBuf,

    /// Turn this many modules to the other colour
    #[arg(long, value_name = "N", group = "wear")]
    flip: Option<usize>,

    /// Cover this much of the symbol with a blot of ink
    #[arg(long, value_name = "PERCENT", group = "wear", value_parser = parse_percent)]
    blot: Option<f32>,

    /// Tear off this much of the symbol
    #[arg(long, value_name = "PERCENT", group = "wear", value_parser = parse_percent)]
    tear: Option<f32>,

    /// Draw this many scratches across the symbol
    #[arg(long, value_name = "N", group = "wear")]
    scratch: Option<usize>,

    /// Blur the picture by this many modules
    #[arg(long, value_name = "MODULES", group = "wear")]
    blur: Option<f32>,

    /// Put the picture out of focus, over a disc of this radius
    #[arg(long, value_name = "MODULES", group = "wear")]
    defocus: Option<f32>,

    /// Smear the picture along a line of this length, as a moving camera does
    #[arg(long, value_name = "MODULES", group = "wear")]
    motion: Option<f32>,

    /// Chooses where the damage falls; the same seed gives the same picture
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    opening: Opening,
}

impl Damage {
    pub fn run(self) -> Result<Status, Stop> {
        let saver = Saver::sparing(Some(&self.file));
        saver.check_png(&self.output)?;
        streams::prompt_if_typed(&self.file);
        let picture = self.picture();
        let picture = picture.map_err(|error| Stop::input(&self.file, open::describe(&error)))?;
        let damage = qrmend::Damage::new()
            .flip(self.flip.unwrap_or_default())
            .blot(self.blot.unwrap_or_default())
            .tear(self.tear.unwrap_or_default())
            .scratch(self.scratch.unwrap_or_default())
            .blur(self.blur.unwrap_or_default())
            .defocus(self.defocus.unwrap_or_default())
            .motion(self.motion.unwrap_or_default())
            .seed(self.seed);
        let worn = damage.apply(&picture).map_err(|error| match error {
            DamageError::NoCode => {
                Stop::no_code(format_args!("{}: {error}", streams::input_name(&self.file)))
            }
            error => Stop::trouble(error),
        })?;
        saver.save_png(&self.output, &worn)?;
        Ok(Status::Done)
    }

    /// The file's first page, or the first that was chosen.
    fn picture(&self) -> Result<DynamicImage, Error> {
        let mut pages = open::pages(&self.file, &self.opening.options())?;
        let page = pages.next().ok_or(Error::Data(DataError::Truncated))?;
        let page = page.map_err(PageError::into_error)?;
        Ok(page.picture()?.into_owned())
    }
}

fn parse_percent(text: &str) -> Result<f32, &'static str> {
    let percent = text.trim_end_matches('%').parse().ok();
    let percent = percent.filter(|percent| (0.0..=100.0).contains(percent));
    percent.ok_or("a percentage is a number from 0 to 100")
}

//! Plots how much of a symbol may be covered before it is lost, without erasures, with them,
//! and with a pattern too.
//!
//!     cargo run --example survival -- docs/survival.svg

use std::error::Error;

use fastrand::Rng;
use plotters::coord::Shift;
use plotters::prelude::*;
use qrmend::image::{DynamicImage, GrayImage};
use qrmend::{Code, Damage, Encoder, Level, Scanner, Version};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const LEVELS: [Level; 4] = [Level::L, Level::M, Level::Q, Level::H];
const VERSION: u8 = 5;
const MODULE_PIXELS: u32 = 4;
const MARGIN_MODULES: u32 = 4;
const TRIALS: u32 = 40;
const STEP_PERCENT: usize = 2;
const MAX_PERCENT: u32 = 70;

/// Each `#` is a random digit. Every text is as much of this, over and over, as fills its symbol.
const FORM: &str = "id=######;lot=k##;qty=###;";

const HINTED_COLOR: RGBColor = RGBColor(0, 125, 80);
const WITH_COLOR: RGBColor = RGBColor(0, 100, 190);
const WITHOUT_COLOR: RGBColor = RGBColor(205, 95, 0);

/// Percent of the symbol covered, and percent of the trials read.
type Curve = Vec<(u32, f32)>;

#[derive(Default)]
struct Survival {
    with_pattern: Curve,
    with_erasures: Curve,
    without_erasures: Curve,
}

fn main() -> Result<()> {
    let path = std::env::args_os().nth(1);
    let path = path.ok_or("name the file to write, such as survival.svg")?;
    let page = SVGBackend::new(&path, (840, 560)).into_drawing_area();
    page.fill(&WHITE)?;
    println!("level  largest blot that 9 in 10 survive: without erasures, with, with a pattern");
    for (level, panel) in LEVELS.into_iter().zip(page.split_evenly((2, 2))) {
        let survival = measure(level)?;
        let [without, with] = [&survival.without_erasures, &survival.with_erasures].map(reach);
        let hinted = reach(&survival.with_pattern);
        println!("{level}      {without:2}%  {with:2}%  {hinted:2}%");
        draw(&panel, level, survival)?;
    }
    Ok(page.present()?)
}

/// Tries ever larger blots until none is survived.
fn measure(level: Level) -> Result<Survival> {
    let mut rng = Rng::with_seed(0);
    let mut scanner = Scanner::new();
    let mut survival = Survival::default();
    for covered in (0..=MAX_PERCENT).step_by(STEP_PERCENT) {
        let (mut hinted, mut with, mut without) = (0, 0, 0);
        for _ in 0..TRIALS {
            let (text, code) = full_code(level, &mut rng)?;
            let damage = Damage::new().blot(covered as f32).seed(rng.u64(..));
            let worn = DynamicImage::from(damage.apply(&code.to_image(MODULE_PIXELS).into())?);
            let pattern = text.replace(|own: char| own.is_ascii_digit(), r"\d");
            let mut informed = Scanner::new().pattern(pattern.parse()?);
            for (scanner, read) in [(&mut scanner, &mut with), (&mut informed, &mut hinted)] {
                let found = scanner.scan(&worn);
                if found.iter().any(|found| found.text() != Some(&text)) {
                    return Err(format!("a wrong read at level {level}, {covered}% covered").into());
                }
                *read += u32::from(!found.is_empty());
            }
            without += u32::from(read_without_erasures(&code, &worn.to_luma8()) == Some(text));
        }
        let point = |read: u32| (covered, 100.0 * read as f32 / TRIALS as f32);
        survival.with_pattern.push(point(hinted));
        survival.with_erasures.push(point(with));
        survival.without_erasures.push(point(without));
        if hinted + with + without == 0 {
            break;
        }
    }
    Ok(survival)
}

/// A record that fills the symbol, so that known padding cannot help.
fn full_code(level: Level, rng: &mut Rng) -> Result<(String, Code)> {
    let version = Version::qr(VERSION).ok_or("no such version")?;
    let encoder = Encoder::new().min_version(version).strict_version(true);
    let encoder = encoder.level(level);
    let form = FORM.chars().cycle().take(version.width().pow(2) / 8);
    let mut text = String::from_iter(form.map(|own| if own == '#' { rng.digit(10) } else { own }));
    loop {
        match encoder.encode(&text) {
            Ok(code) => return Ok((text, code)),
            Err(error) => text.pop().ok_or(error)?,
        };
    }
}

/// Plain error correction at its best. The `rqrr` crate gets each module as black or white from its
/// true centre, and the finders and format undamaged, so it can fail only for want of parity.
fn read_without_erasures(code: &Code, worn: &GrayImage) -> Option<String> {
    let side = code.matrix().width();
    let centre =
        |module: usize| (module as u32 + MARGIN_MODULES) * MODULE_PIXELS + MODULE_PIXELS / 2;
    let grid = rqrr::SimpleGrid::from_func(side, |x, y| {
        if x.min(y) < 9 && !(9..side - 8).contains(&x.max(y)) {
            code.matrix().is_dark(x, y)
        } else {
            worn[(centre(x), centre(y))].0[0] < 128
        }
    });
    rqrr::Grid::new(grid).decode().ok().map(|(_, text)| text)
}

fn reach(curve: &Curve) -> u32 {
    let survived = curve.iter().take_while(|&&(_, read)| read >= 90.0);
    survived.last().map_or(0, |&(covered, _)| covered)
}

fn draw(panel: &DrawingArea<SVGBackend, Shift>, level: Level, survival: Survival) -> Result<()> {
    let mut chart = ChartBuilder::on(panel)
        .caption(format!("Level {level}"), ("sans-serif", 20))
        .margin(14)
        .x_label_area_size(42)
        .y_label_area_size(58)
        .build_cartesian_2d(0..MAX_PERCENT, 0.0..104.0_f32)?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .max_light_lines(1)
        .bold_line_style(BLACK.mix(0.1))
        .label_style(("sans-serif", 15))
        .x_desc("share of the symbol covered")
        .x_labels(8)
        .x_label_formatter(&|percent| format!("{percent}%"))
        .y_desc("share read")
        .y_labels(6)
        .y_label_formatter(&|percent| format!("{percent:.0}%"))
        .draw()?;

    let curves = [
        (survival.with_pattern, HINTED_COLOR, "with a pattern"),
        (survival.with_erasures, WITH_COLOR, "with erasures"),
        (survival.without_erasures, WITHOUT_COLOR, "without erasures"),
    ];
    for (curve, color, label) in curves {
        let style = color.stroke_width(3);
        chart
            .draw_series(LineSeries::new(curve, style))?
            .label(label)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    // The first panel has the most room for the key.
    if level == Level::L {
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::Coordinate(86, 110))
            .label_font(("sans-serif", 16))
            .draw()?;
    }
    Ok(())
}

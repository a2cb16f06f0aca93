//! Grey pixels to results, beside zxing-cpp.

use std::collections::BTreeMap;
use std::ops::AddAssign;
use std::time::{Duration, Instant};

use clap::ValueEnum;
use image::GrayImage;
use qrmend::Scanner;
use zxingcpp::{BarcodeFormat, BarcodeReader, ImageFormat, ImageView, TextMode};

use crate::Result;
use crate::suite::{Answer, Picture, Tally};

#[derive(Clone, Copy, ValueEnum)]
pub enum Effort {
    Fast,
    Normal,
    Max,
}

enum Reader {
    Zxing(BarcodeReader),
    Qrmend(Box<Scanner>),
}

impl Reader {
    fn zxing() -> (&'static str, Self) {
        // `QRCode` stands for the whole family. Plain text is the payload as labelled, unescaped.
        let reader = zxingcpp::read()
            .formats([BarcodeFormat::QRCode])
            .text_mode(TextMode::Plain);
        ("zxing-cpp", Self::Zxing(reader))
    }

    fn qrmend(effort: Effort) -> (&'static str, Self) {
        let (name, effort) = match effort {
            Effort::Fast => ("qrmend fast", qrmend::Effort::Fast),
            Effort::Normal => ("qrmend normal", qrmend::Effort::Normal),
            Effort::Max => ("qrmend max", qrmend::Effort::Max),
        };
        (name, Self::Qrmend(Box::new(Scanner::new().effort(effort))))
    }

    fn read(&mut self, grey: &GrayImage) -> Result<Vec<Answer>> {
        Ok(match self {
            Self::Zxing(reader) => {
                let view = ImageView::from_slice(
                    grey.as_raw(),
                    grey.width(),
                    grey.height(),
                    ImageFormat::Lum,
                )?;
                Vec::from_iter(reader.from(&view)?.iter().map(|code| {
                    let at = code.position();
                    let corners = [at.top_left, at.top_right, at.bottom_right, at.bottom_left];
                    Answer {
                        text: Some(code.text()),
                        bytes: code.bytes(),
                        corners: corners.map(|at| [at.x as f32, at.y as f32]),
                    }
                }))
            }
            Self::Qrmend(scanner) => {
                Vec::from_iter(scanner.scan_frame(grey.into()).iter().map(|found| Answer {
                    text: found.text().map(String::from),
                    bytes: found.bytes().to_vec(),
                    corners: found.corners(),
                }))
            }
        })
    }
}

/// One reader's result on some pictures.
#[derive(Clone, Copy, Default)]
struct Score {
    tally: Tally,
    time: Duration,
}

/// Every reader's result on the same pictures, the peer first.
#[derive(Default)]
struct Table {
    codes: usize,
    scores: Vec<Score>,
}

impl AddAssign<&Self> for Table {
    fn add_assign(&mut self, other: &Self) {
        self.codes += other.codes;
        self.scores.resize(other.scores.len(), Score::default());
        for (sum, score) in self.scores.iter_mut().zip(&other.scores) {
            sum.tally += score.tally;
            sum.time += score.time;
        }
    }
}

impl Table {
    fn print(&self, title: &str, names: &[&str]) {
        let title = format!("{title}, {} codes", self.codes);
        println!("\n{title:<28}  read wrong repeated unlabelled   seconds  of zxing-cpp's");
        for (name, Score { tally, time }) in names.iter().zip(&self.scores) {
            let Tally {
                read,
                wrong,
                repeated,
                unlabelled,
            } = tally;
            let (seconds, ratio) = (
                time.as_secs_f64(),
                time.div_duration_f64(self.scores[0].time),
            );
            println!(
                "  {name:<26} {read:>5} {wrong:>5} {repeated:>8} {unlabelled:>10} {seconds:>9.3} {ratio:>14.2}×"
            );
        }
    }
}

pub fn compare(
    pictures: &[Picture],
    efforts: &[Effort],
    rounds: u32,
    by_group: bool,
) -> Result<()> {
    let efforts = if efforts.is_empty() {
        Effort::value_variants()
    } else {
        efforts
    };
    let (names, mut readers): (Vec<_>, Vec<_>) = [Reader::zxing()]
        .into_iter()
        .chain(efforts.iter().copied().map(Reader::qrmend))
        .unzip();

    let mut total = Table::default();
    let mut groups = BTreeMap::<&str, Table>::new();
    for picture in pictures {
        let table = race(picture, &mut readers, rounds)?;
        total += &table;
        *groups.entry(&picture.group).or_default() += &table;
    }
    if by_group {
        groups
            .iter()
            .for_each(|(group, table)| table.print(group, &names));
    }
    total.print(&format!("{} pictures", pictures.len()), &names);
    Ok(())
}

fn race(picture: &Picture, readers: &mut [Reader], rounds: u32) -> Result<Table> {
    let grey = picture.grey()?;
    let mut scores = vec![
        Score {
            tally: Tally::default(),
            time: Duration::MAX
        };
        readers.len()
    ];
    for _ in 0..rounds {
        for (reader, score) in readers.iter_mut().zip(&mut scores) {
            let start = Instant::now();
            let answers = reader.read(&grey)?;
            score.time = score.time.min(start.elapsed());
            score.tally = picture.judge(&answers);
        }
    }
    Ok(Table {
        codes: picture.code_count(),
        scores,
    })
}

//! Pages as pictures, and ways to spoil them.

use std::time::UNIX_EPOCH;

use fastrand::Rng;
use qrmend::backup::{Backup, Restorer};
use qrmend::image::{GrayImage, Luma, imageops};
use qrmend::{Length, Scanner, input};

pub const WHITE: u8 = u8::MAX;

/// A picture of a page, and each symbol's left, top and side, in the order of their numbers.
#[derive(Clone)]
pub struct Sheet {
    pub picture: GrayImage,
    pub symbols: Vec<[u32; 3]>,
}

pub fn random_bytes(len: usize, seed: u64) -> Vec<u8> {
    let mut bytes = vec![0; len];
    Rng::with_seed(seed).fill(&mut bytes);
    bytes
}

/// Six symbols to a page.
pub fn coarse() -> Backup {
    Backup::new().module(Length::millimetres(0.85))
}

pub fn print(backup: &Backup, file: &[u8]) -> Vec<Sheet> {
    // The present time would make other symbols on each run.
    let backup = backup.clone().date(UNIX_EPOCH);
    let pdf = backup.print(file).unwrap().into_pdf();
    let pages = input::Options::new().open_bytes(pdf).unwrap();
    let sheet = |page: input::Page| Sheet::new(page.picture().unwrap().to_luma8());
    pages.map(|page| sheet(page.unwrap())).collect()
}

impl Sheet {
    pub fn new(picture: GrayImage) -> Self {
        let found = Scanner::new().scan(&picture.clone().into());
        let place = |[[left, top], [right, _], ..]: [[f32; 2]; 4]| {
            [left, top, right - left].map(|length| length.round() as u32)
        };
        let symbols = found.iter().map(|found| place(found.corners())).collect();
        Self { picture, symbols }
    }

    /// Paints over a symbol wherever `shade` gives one. It takes shares of the symbol's side.
    pub fn paint(&mut self, symbol: usize, mut shade: impl FnMut(f32, f32) -> Option<u8>) {
        let [left, top, side] = self.symbols[symbol];
        for (x, y) in (0..side).flat_map(|y| (0..side).map(move |x| (x, y))) {
            if let Some(shade) = shade(x as f32 / side as f32, y as f32 / side as f32) {
                self.picture[(left + x, top + y)] = Luma([shade]);
            }
        }
    }

    /// The page as pictures of twelve symbols each, turned on their sides.
    pub fn close_ups(&self) -> impl Iterator<Item = Self> {
        self.symbols.chunks(12).map(|rows| {
            let ([_, top, side], [_, last, _]) = (rows[0], rows[11]);
            let (width, height) = (self.picture.width(), last + side - top + 28);
            let part = imageops::crop_imm(&self.picture, 0, top - 14, width, height);
            Self {
                picture: imageops::rotate90(&*part),
                symbols: Vec::new(),
            }
        })
    }

    pub fn erase(&mut self, symbols: impl IntoIterator<Item = usize>) {
        for symbol in symbols {
            self.paint(symbol, |_, _| Some(WHITE));
        }
    }
}

pub fn scan<'a>(sheets: impl IntoIterator<Item = &'a Sheet>) -> Restorer {
    let (mut restorer, mut scanner) = (Restorer::new(), Scanner::new());
    for sheet in sheets {
        restorer.add(&scanner.examine(&sheet.picture.clone().into()));
    }
    restorer
}

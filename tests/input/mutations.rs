//! Files of every format with bytes changed, removed and repeated at random.

use std::sync::{Arc, Mutex};

use qrmend::image::ImageFormat::{Bmp, Png, Pnm, WebP};
use qrmend::input::{Limits, Options};
use qrmend::{Effort, Scanner};

use crate::support::{base64, encoded, picture};
use crate::{frames, jpeg, tiff};

/// `QRMEND_MUTATIONS` asks for more.
const ROUNDS: u64 = 40;

fn seeds() -> Vec<Vec<u8>> {
    let code = picture("hi");
    let mut seeds = vec![
        encoded(code.clone(), Png).repeat(2),
        encoded(code.clone(), Pnm).repeat(2),
        encoded(code.clone(), Bmp),
        encoded(code.clone(), WebP),
        jpeg::jpeg("hi", |_| {}).repeat(2),
        jpeg::jpeg("hi", |encoder| encoder.set_progressive(true)),
        jpeg::jpeg("hi", |encoder| encoder.set_optimized_huffman_tables(true)),
        frames::gif(&vec![(code.clone(), 0, gif::DisposalMethod::Previous); 2]),
        frames::y4m(&[code.clone(), code.clone()], " Cmono", 1, 0),
        format!(
            "data:image/png;base64,{}",
            base64(&encoded(code.clone(), Png))
        )
        .into(),
        crate::png::animated(),
        #[cfg(feature = "heic")]
        crate::heic::heic(code),
        #[cfg(feature = "jpeg2000")]
        crate::jpeg_2000::codestream(),
        #[cfg(feature = "svg")]
        crate::svg::svg(&crate::svg::path(
            "stroke='red' stroke-width='.1' opacity='.9'",
        ))
        .into(),
        #[cfg(feature = "pdf")]
        crate::pdf_writing::Pdf::default()
            .page(
                "/MediaBox[90 640 150 710]",
                &crate::pdf_writing::squares("hi", 2.0),
            )
            .finish(),
    ];
    let layouts = tiff::layouts()
        .into_iter()
        .zip([false, true].into_iter().cycle());
    seeds.extend(layouts.map(|(page, is_big)| tiff::tiff(&[page], is_big)));
    seeds
}

fn mutate(file: &mut Vec<u8>, random: &mut fastrand::Rng) {
    // Headers lie at the start, and TIFF's at the end.
    let (length, near) = (file.len(), random.usize(..file.len().min(200)));
    let place = [near, length - 1 - near, random.usize(..length)][random.usize(..3)];
    let span = place..length.min(place + random.usize(1..9));
    match random.u8(..8) {
        0 => file.truncate(place + 1),
        1 if span.len() < length => drop(file.drain(span)),
        2 => drop(file.splice(place..place, file[span].to_vec())),
        3 => file[span].fill(random.choice([0, 0xFF, b'9']).unwrap()),
        4 => file[place] ^= 1 << random.u8(..8),
        _ => file[place] = random.u8(..),
    }
}

#[test]
fn a_spoiled_file_gives_the_right_text_or_none_and_none_of_our_code_panics() {
    // Panics come back as errors, so ours are told from the decoders' by where they happen.
    let (ours, thread) = (
        Arc::new(Mutex::new(Vec::new())),
        std::thread::current().id(),
    );
    let (noted, report) = (ours.clone(), std::panic::take_hook());
    std::panic::set_hook(Box::new(move |panic| {
        match panic.location().map(|place| place.file()) {
            Some(file) if std::thread::current().id() == thread && !file.starts_with("tests") => {
                noted
                    .lock()
                    .unwrap()
                    .extend(file.starts_with("src").then(|| panic.to_string()));
            }
            _ => report(panic),
        }
    }));

    let rounds = std::env::var("QRMEND_MUTATIONS").map_or(ROUNDS, |rounds| rounds.parse().unwrap());
    let options = Options::new().limits(Limits::new().megapixels(1).pages(4));
    let (mut scanner, mut codes, mut errors) = (Scanner::new().effort(Effort::Fast), 0, 0);
    for (index, seed) in seeds().into_iter().enumerate() {
        for round in 0..rounds {
            let (mut file, mut random) = (seed.clone(), fastrand::Rng::with_seed(round));
            (0..random.u8(1..4)).for_each(|_| mutate(&mut file, &mut random));
            for reading in options
                .open_bytes(file)
                .into_iter()
                .flat_map(|pages| Vec::from_iter(scanner.read(pages)))
            {
                errors += u64::from(reading.is_err());
                for found in reading.iter().flat_map(|reading| reading.report().found()) {
                    assert!(
                        matches!(found.text(), Some("hi" | "still" | "moving")),
                        "file {index}, round {round}"
                    );
                    codes += 1;
                }
            }
            let panics = ours.lock().unwrap().clone();
            assert!(panics.is_empty(), "file {index}, round {round}: {panics:?}");
        }
    }
    assert!(
        codes > rounds && errors > rounds,
        "{codes} codes, {errors} errors"
    );
}

//! No picture or hint makes the scanner panic, or read a message that was not drawn.

#![no_main]

use arbitrary::Arbitrary;
use libfuzzer_sys::fuzz_target;
use qrmend::image::{DynamicImage, GrayImage};
use qrmend::{Effort, Found, Frame, Scanner, explain};
use qrmend_fuzz::choice::{AnyPrefix, AnySymbol, effort, pick};
use qrmend_fuzz::scene::{Edit, Pose};

const MAX_SYMBOLS: usize = 3;
const MAX_EDITS: usize = 8;

/// Longer runs of arbitrary pixels could spell out a symbol.
const MAX_HARMLESS_PIXELS: usize = 100;

#[derive(Arbitrary, Debug)]
struct Input<'a> {
    width: u8,
    height: u8,
    effort: u8,
    check: Check,
    symbols: Vec<(AnySymbol, Pose)>,
    edits: Vec<Edit>,
    corners: Option<Corners>,
    prefix: AnyPrefix,
    /// Repeated to fill the picture before any symbol is drawn.
    pixels: &'a [u8],
}

/// What to do besides the plain scan. Each costs at least as much again, so an input gets one.
#[derive(Arbitrary, Clone, Copy, Debug)]
enum Check {
    Nothing,
    Stride(u8),
    Geometry([usize; 3]),
    LowerEffort,
    Colour { kind: u8, tint: [u8; 4] },
    Explain { with_picture: bool },
}

#[derive(Arbitrary, Clone, Copy, Debug)]
enum Corners {
    /// Near those of a symbol that is drawn upright in the middle.
    Near([[i8; 2]; 4]),
    Inside([[u8; 2]; 4]),
    Extreme([[u8; 2]; 4]),
    Any([[f32; 2]; 4]),
}

impl Corners {
    fn get(self, size: [f32; 2]) -> [[f32; 2]; 4] {
        const UPRIGHT: [[f32; 2]; 4] = [[0.15, 0.15], [0.85, 0.15], [0.85, 0.85], [0.15, 0.85]];
        const EXTREMES: [f32; 12] = [
            0.0,
            1e-30,
            -1.0,
            50.0,
            200.0,
            1e5,
            -1e9,
            1e19,
            f32::MAX,
            f32::INFINITY,
            f32::NEG_INFINITY,
            f32::NAN,
        ];
        match self {
            Self::Near(slips) => [0, 1, 2, 3].map(|corner| {
                [0, 1].map(|axis| {
                    size[axis] * UPRIGHT[corner][axis] + f32::from(slips[corner][axis]) / 16.0
                })
            }),
            Self::Inside(corners) => corners.map(|corner| corner.map(f32::from)),
            Self::Extreme(corners) => corners.map(|corner| corner.map(|n| pick(&EXTREMES, n))),
            Self::Any(corners) => corners,
        }
    }
}

fuzz_target!(|input: Input| {
    let (grey, messages) = draw(&input);
    let first_message = messages.first().map_or(&[][..], Vec::as_slice);
    let mut scanner = Scanner::new()
        .effort(effort(input.effort))
        .prefix(input.prefix.get(first_message));
    if let Some(corners) = input.corners {
        scanner = scanner.corners(corners.get([input.width, input.height].map(f32::from)));
    }
    let picture = match input.check {
        Check::Colour { kind, tint } => in_colour(&grey, kind, tint),
        _ => grey.clone().into(),
    };

    let report = scanner.examine(&picture);
    let is_finite = |corners: [[f32; 2]; 4]| corners.as_flattened().iter().all(|n| n.is_finite());
    for found in report.found() {
        assert!(is_finite(found.corners()));
        assert!(
            input.pixels.len() > MAX_HARMLESS_PIXELS || messages.iter().any(|m| m == found.bytes()),
            "read {:?} from a {} that was not drawn",
            found.bytes(),
            found.version()
        );
    }
    for unread in report.unread() {
        assert!(is_finite(unread.corners()), "{unread}");
        assert!(!unread.to_string().is_empty());
    }

    match input.check {
        Check::Nothing | Check::Colour { .. } => {}
        Check::Stride(padding) => {
            let again = scan_padded(&mut scanner, &grey, padding.into());
            assert_eq!(summary(&again), summary(report.found()));
        }
        Check::Geometry(numbers) => {
            // Each is either small or as large as it likes.
            let [width, height, stride] = numbers.map(|n| n >> (n % usize::BITS as usize));
            if let Ok(frame) = Frame::new(&grey, width, height, stride) {
                let _ = scanner.scan_frame(frame);
            }
        }
        Check::LowerEffort => {
            let lower = pick(&[Effort::Fast, Effort::Fast, Effort::Normal], input.effort);
            for found in scanner.effort(lower).scan(&picture) {
                assert!(report.found().iter().any(|f| f.bytes() == found.bytes()));
            }
        }
        Check::Explain { with_picture } => {
            assert!(!explain(with_picture.then_some(&picture), &report).is_empty());
        }
    }
});

/// The picture, and the messages in it.
fn draw(input: &Input) -> (GrayImage, Vec<Vec<u8>>) {
    let mut picture = GrayImage::new(input.width.into(), input.height.into());
    picture.fill(255);
    for (pixel, &grey) in picture.iter_mut().zip(input.pixels.iter().cycle()) {
        *pixel = grey;
    }
    let mut messages = Vec::new();
    for (symbol, pose) in input.symbols.iter().take(MAX_SYMBOLS) {
        let (code, message) = symbol.get();
        pose.draw(code.matrix(), &mut picture);
        messages.push(message);
    }
    for edit in input.edits.iter().take(MAX_EDITS) {
        edit.apply(&mut picture);
    }
    (picture, messages)
}

/// The picture in any of `image`'s colour types, each channel changed by its byte of `tint`.
fn in_colour(grey: &GrayImage, kind: u8, tint: [u8; 4]) -> DynamicImage {
    let mut floats = DynamicImage::from(grey.clone()).into_rgba32f();
    for pixel in floats.pixels_mut() {
        let light = pixel[0];
        let choices = [
            light,
            1.0 - light,
            1.0,
            0.0,
            light / 300.0,
            1e30 * light,
            -light,
            f32::INFINITY * light,
        ];
        pixel.0 = tint.map(|number| pick(&choices, number));
    }
    let floats = DynamicImage::from(floats);
    match kind % 10 {
        0 => floats.into_luma8().into(),
        1 => floats.into_luma_alpha8().into(),
        2 => floats.into_rgb8().into(),
        3 => floats.into_rgba8().into(),
        4 => floats.into_luma16().into(),
        5 => floats.into_luma_alpha16().into(),
        6 => floats.into_rgb16().into(),
        7 => floats.into_rgba16().into(),
        8 => floats.into_rgb32f().into(),
        _ => floats,
    }
}

/// Scans the same pixels as a frame with stripes between its rows.
fn scan_padded(scanner: &mut Scanner, grey: &GrayImage, padding: usize) -> Vec<Found> {
    let (width, height) = (grey.width() as usize, grey.height() as usize);
    let mut bytes = Vec::new();
    for y in 0..height {
        if y > 0 {
            bytes.extend([0, 255].iter().cycle().take(padding));
        }
        bytes.extend(&grey.as_raw()[y * width..][..width]);
    }
    let frame = Frame::new(&bytes, width, height, width + padding);
    scanner.scan_frame(frame.expect("the last row needs no padding"))
}

fn summary(found: &[Found]) -> Vec<(&[u8], [[f32; 2]; 4])> {
    found.iter().map(|f| (f.bytes(), f.corners())).collect()
}

//! Pictures with no code in them, and pages on which codes lie among such things.

use fastrand::Rng;
use glam::{Vec2, vec2};
use qrmend::image::{GrayImage, Luma, imageops};

use crate::print::{PAPER, ink_if, speckle, waves};

/// The tone at each pixel.
pub type Ground = Box<dyn Fn(Vec2) -> f32>;
pub type Clutter = fn(&mut Rng) -> Ground;

pub const CLUTTER: [(&str, Clutter); 6] = [
    ("text", |rng| text(1.5 + 2.0 * rng.f32(), rng)),
    ("table", |rng| {
        let text = text(2.0, rng);
        Box::new(move |at| match at % vec2(150.0, 28.0) {
            cell if cell.min_element() < 1.5 => ink_if(true),
            cell if cell.x < 70.0 => text(at),
            _ => PAPER,
        })
    }),
    ("barcodes", |rng| {
        let bars = speckle(3.0, rng);
        labels(move |at, label| bars(vec2(at.x, label)) > 0.5)
    }),
    ("data matrix", |rng| {
        let cells = speckle(1.0, rng);
        labels(move |at, label| match (at / 8.0).as_ivec2().to_array() {
            [0, _] | [_, 23] => true,
            [x, 0] => x % 2 == 0,
            [23, y] => y % 2 == 1,
            _ => cells(at / 8.0 + label) > 0.5,
        })
    }),
    ("fabric", |rng| {
        let (pitch, fluff) = (1.0 + 2.0 * rng.f32(), speckle(1.5, rng));
        Box::new(move |at| 0.4 + 0.2 * ((at.x / pitch).sin() * (at.y / pitch).sin() + fluff(at)))
    }),
    ("foliage", |rng| {
        let layers = [9.0, 17.0, 37.0, 90.0].map(|wavelength| waves(wavelength, rng));
        Box::new(move |at| 0.45 + 0.35 * layers.iter().map(|layer| layer(at)).sum::<f32>().tanh())
    }),
];

/// Lines of letters, each made of some of nine strokes this many pixels wide.
fn text(stroke: f32, rng: &mut Rng) -> Ground {
    let chance = speckle(1.0, rng);
    Box::new(move |at| {
        let (letter, place) = (
            (at / stroke / vec2(7.0, 14.0)).floor(),
            at / stroke % vec2(7.0, 14.0),
        );
        let has = |stroke: f32| chance(vec2(letter.x * 16.0 + stroke, letter.y)) < 0.45;
        let upright =
            place.x % 4.0 < 1.0 && has((place.x / 4.0).floor() + 2.0 * (place.y / 4.0).floor());
        let level = place.y % 3.0 < 1.0 && has(6.0 + (place.y / 3.0).floor());
        let is_space = has(14.0) && has(15.0);
        ink_if(place.x < 5.0 && place.y < 7.0 && !is_space && (upright || level))
    })
}

/// Squares of 192 pixels, dark where a function of the place in one and of its number says.
fn labels(is_dark: impl Fn(Vec2, f32) -> bool + 'static) -> Ground {
    Box::new(move |at| {
        let (label, place) = ((at / 640.0).floor(), at % 640.0 - 200.0);
        let is_inside = place.min_element() >= 0.0 && place.max_element() < 192.0;
        ink_if(is_inside && is_dark(place, 100.0 * (label.x + 9.0 * label.y)))
    })
}

pub fn draw(ground: &Ground, width: u32, height: u32) -> GrayImage {
    let tone = |x: u32, y: u32| {
        ground(vec2(x as f32, y as f32) + 0.25).midpoint(ground(vec2(x as f32, y as f32) + 0.75))
    };
    GrayImage::from_fn(width, height, |x, y| Luma([(255.0 * tone(x, y)) as u8]))
}

/// The pictures in rows of four, on a ground that changes from one kind of clutter to the next.
pub fn page(pictures: &[GrayImage], rng: &mut Rng) -> GrayImage {
    let cell = 60
        + pictures
            .iter()
            .map(|picture| picture.width().max(picture.height()))
            .max()
            .unwrap();
    let grounds = CLUTTER.map(|(_, clutter)| clutter(rng));
    let which = speckle(0.7 * cell as f32, rng);
    let ground: Ground = Box::new(move |at| grounds[(which(at) * 5.999) as usize](at));
    let mut page = draw(&ground, 4 * cell, pictures.len().div_ceil(4) as u32 * cell);
    for (at, picture) in (0..).zip(pictures) {
        let [x, y] = [at % 4, at / 4].map(|place| place * cell + rng.u32(..60));
        imageops::replace(&mut page, picture, x.into(), y.into());
    }
    page
}

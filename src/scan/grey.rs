//! The grey pictures that can be made of a file's pixels.

use image::DynamicImage;

use super::pyramid::Plane;
use super::{Frame, kernels};

/// Rec. 601 in 256ths, as JPEG and cameras have it.
const LUMA: [i16; 3] = [77, 150, 29];

/// So many hot or dead pixels do not count towards a picture's range. Any symbol has more of each
/// colour.
const STRAY_PIXELS: usize = 32;

/// Colours that vary by less than this many levels cannot hold a symbol.
const MIN_CHROMA: f32 = 2.0;

/// About this many pixels are looked at to choose a direction in colour space.
const CHROMA_SAMPLES: usize = 1 << 16;

/// A picture's brightness: its own pixels if they are eight-bit grey, or else drawn into `plane`.
pub(super) fn brightness<'a>(picture: &'a DynamicImage, plane: &'a mut Plane) -> Frame<'a> {
    if let DynamicImage::ImageLuma8(grey) = picture {
        return grey.into();
    }
    plane.resize(picture.width() as usize, picture.height() as usize);
    let greys = &mut plane.pixels;
    match picture {
        DynamicImage::ImageRgb8(rgb) => kernels::mix::<3>(rgb, LUMA, 0, greys),
        DynamicImage::ImageRgba8(rgba) => {
            kernels::mix::<4>(rgba, LUMA, 0, greys);
            flatten(greys, rgba.as_chunks::<4>().0.iter().map(|pixel| pixel[3]));
        }
        DynamicImage::ImageLumaA8(pairs) => {
            let pairs = pairs.as_chunks::<2>().0;
            greys
                .iter_mut()
                .zip(pairs)
                .for_each(|(grey, pair)| *grey = pair[0]);
            flatten(greys, pairs.iter().map(|pair| pair[1]));
        }
        DynamicImage::ImageLuma16(deep) => stretch(deep.iter().copied(), greys),
        _ => {
            let deep = picture.to_luma_alpha16();
            let pairs = deep.as_chunks::<2>().0;
            stretch(pairs.iter().map(|pair| pair[0]), greys);
            flatten(greys, pairs.iter().map(|pair| (pair[1] >> 8) as u8));
        }
    }
    plane.frame()
}

/// Spreads the range that deep pixels really use over eight bits.
fn stretch(deep: impl Iterator<Item = u16> + Clone, greys: &mut [u8]) {
    let mut counts = vec![0_usize; 1 << 16];
    deep.clone()
        .for_each(|value| counts[usize::from(value)] += 1);
    let strays_passed = || {
        let mut seen = 0;
        move |&count: &usize| {
            seen += count;
            seen > STRAY_PIXELS
        }
    };
    let low = counts.iter().position(strays_passed()).unwrap_or(0) as f32;
    let high = counts.iter().rposition(strays_passed()).unwrap_or(0) as f32;
    let gain = 255.0 / (high - low).max(1.0);
    for (grey, value) in greys.iter_mut().zip(deep) {
        *grey = ((f32::from(value) - low) * gain + 0.5) as u8;
    }
}

/// Lays a partly transparent picture on white, or on black if all that is drawn on it is light.
fn flatten(greys: &mut [u8], alphas: impl Iterator<Item = u8> + Clone) {
    if alphas.clone().fold(u8::MAX, u8::min) == u8::MAX {
        return;
    }
    let (mut light, mut dark) = (0_u64, 0_u64);
    for (&grey, alpha) in greys.iter().zip(alphas.clone()) {
        *(if grey > 160 { &mut light } else { &mut dark }) += u64::from(alpha);
    }
    let ground = if light > 4 * dark { 0 } else { 255 };
    for (grey, alpha) in greys.iter_mut().zip(alphas.map(u32::from)) {
        *grey = ((u32::from(*grey) * alpha + ground * (255 - alpha) + 127) / 255) as u8;
    }
}

/// The picture along the direction in which its colour varies most, brightness aside. `None` if it
/// has no colour to speak of.
pub(super) fn colourfulness<'a>(picture: &DynamicImage, plane: &'a mut Plane) -> Option<Frame<'a>> {
    if !picture.color().has_color() {
        return None;
    }
    plane.resize(picture.width() as usize, picture.height() as usize);
    match picture {
        DynamicImage::ImageRgb8(rgb) => project::<3>(rgb, &mut plane.pixels)?,
        DynamicImage::ImageRgba8(rgba) => project::<4>(rgba, &mut plane.pixels)?,
        _ => project::<3>(&picture.to_rgb8(), &mut plane.pixels)?,
    }
    Some(plane.frame())
}

fn project<const N: usize>(pixels: &[u8], greys: &mut [u8]) -> Option<()> {
    let all = pixels.as_chunks::<N>().0;
    // An odd stride, so as not to stay in the same columns.
    let chromas = all
        .iter()
        .step_by((all.len() / CHROMA_SAMPLES) | 1)
        .map(|pixel| {
            let [red, green, blue] = [pixel[0], pixel[1], pixel[2]].map(f32::from);
            glam::Vec2::new(red - green, blue - green)
        });
    let count = chromas.len() as f32;
    let mean = chromas.clone().sum::<glam::Vec2>() / count;
    // Squaring as complex numbers doubles the angles, so that opposite colours add up.
    let doubled = chromas
        .map(|chroma| (chroma - mean).rotate(chroma - mean))
        .sum::<glam::Vec2>()
        / count;
    (doubled.length() > MIN_CHROMA * MIN_CHROMA).then_some(())?;
    let direction = glam::Vec2::from_angle(doubled.to_angle() / 2.0) * 0.7;
    let [red, blue] = [direction.x, direction.y].map(|weight| (256.0 * weight) as i16);
    kernels::mix::<N>(
        pixels,
        [red, -red - blue, blue],
        128 - direction.dot(mean) as i32,
        greys,
    );
    Some(())
}

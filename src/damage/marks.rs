//! Wear in the code's own two colours: flipped modules and scratches.

use image::RgbImage;
use imageproc::drawing::draw_polygon_mut;
use imageproc::point::Point;

use super::DamageError;
use super::chance::Chance;
use super::surface::{Spot, Surface, distance};
use crate::symbol::{Blocks, Layout};

/// Straight pieces along each side of a scratch.
const SCRATCH_STEPS: u8 = 24;

pub(super) fn flip(
    picture: &mut RgbImage,
    surface: &Surface,
    count: usize,
    mut chance: Chance,
) -> Result<(), DamageError> {
    let code = &surface.code;
    let placement = Layout::of(code.version()).placement();
    let spare = Blocks::of(code.version(), code.level()).map_or(0, |b| b.spare_modules().len());
    let mut modules = placement[..placement.len() - spare].to_vec();
    if count > modules.len() {
        return Err(DamageError::TooManyFlips {
            limit: modules.len(),
        });
    }
    for _ in 0..count {
        let (x, y) = modules.swap_remove(chance.index(0..modules.len()));
        let was_dark = code.matrix().is_dark(x.into(), y.into());
        let color = surface.color_near(x.into(), y.into(), !was_dark);
        let (x, y) = (f32::from(x), f32::from(y));
        surface.paint(picture, (x, y), (x + 1.0, y + 1.0), |_, pixel| {
            *pixel = color
        });
    }
    Ok(())
}

pub(super) fn scratch(picture: &mut RgbImage, surface: &Surface, count: usize, mut chance: Chance) {
    let Surface { width, height, .. } = *surface;
    for _ in 0..count {
        let (first, second) = (chance.between(0.1, 0.9), chance.between(0.1, 0.9));
        let (from, to) = match chance.index(0..2) {
            0 => ((0.0, first * height), (width, second * height)),
            _ => ((first * width, 0.0), (second * width, height)),
        };
        let outline = sliver(
            from,
            to,
            chance.between(0.5, 1.0),
            chance.between(-0.06, 0.06),
        );
        let pixels = outline.map(|spot| surface.to_picture * spot);
        let mut polygon: Vec<_> = pixels
            .map(|(x, y)| Point::new(x as i32, y as i32))
            .collect();
        // imageproc closes the polygon itself, and refuses one that is closed already.
        while polygon.len() > 1 && polygon.first() == polygon.last() {
            polygon.pop();
        }
        if polygon.len() > 2 {
            let (x, y) = ((from.0 + to.0) / 2.0, (from.1 + to.1) / 2.0);
            draw_polygon_mut(
                picture,
                &polygon,
                surface.color_near(x as usize, y as usize, false),
            );
        }
    }
}

/// The outline of a stroke that tapers to both ends and bows by a share of its length.
fn sliver(from: Spot, to: Spot, thickness: f32, bow: f32) -> impl Iterator<Item = Spot> {
    let (along, length) = ((to.0 - from.0, to.1 - from.1), distance(from, to));
    let edge = move |step: u8, side: f32| {
        let t = f32::from(step) / f32::from(SCRATCH_STEPS);
        let swell = 4.0 * t * (1.0 - t);
        let aside = bow * swell + side * swell.sqrt() * thickness / length;
        (
            from.0 + t * along.0 - aside * along.1,
            from.1 + t * along.1 + aside * along.0,
        )
    };
    let out = (0..SCRATCH_STEPS).map(move |step| edge(step, 0.5));
    out.chain((1..=SCRATCH_STEPS).rev().map(move |step| edge(step, -0.5)))
}

//! Small made-up pictures for the stages' tests.

use glam::{Mat2, Vec2};

use super::detect::{Finder, Silhouette, Texture, blobs};
use super::geometry::Homography;
use super::image::{Luma, Pyramid};
use crate::encode::{Code, Encoder};
use crate::recover::{ModuleMap, SoftGrid};
use crate::symbol::Version;

const SIDE: usize = 240;

/// A version 3 code in perspective, at about five pixels a module.
pub(super) struct Drawn {
    pub code: Code,
    pub plane: Homography,
    pixels: Vec<u8>,
}

impl Drawn {
    pub(super) const MODULES: usize = 29;

    /// Each pixel averages a square of this side in modules.
    pub(super) fn new(blur: f32) -> Self {
        let encoder = Encoder::new().min_version(Version::qr(3).unwrap());
        let code = encoder
            .encode("a made-up picture for a test of one stage")
            .unwrap();
        let corners = [[52.0, 38.0], [203.0, 55.0], [186.0, 196.0], [40.0, 190.0]].map(Vec2::from);
        let plane = Homography::of_corners(Self::MODULES, Self::MODULES, corners).unwrap();
        let to_modules = plane.inverse();
        let grey = |at: usize| {
            let centre = to_modules.apply(Vec2::new((at % SIDE) as f32, (at / SIDE) as f32) + 0.5);
            let points = (0..81)
                .map(|i| centre + (Vec2::new((i % 9) as f32, (i / 9) as f32) - 4.0) * blur / 9.0);
            let dark = points.filter(|at| {
                at.min_element() >= 0.0 && code.matrix().is_dark(at.x as usize, at.y as usize)
            });
            (230.0 * (1.0 - 0.9 * dark.count() as f32 / 81.0).powf(1.0 / 2.2)) as u8
        };
        Self {
            pixels: (0..SIDE * SIDE).map(grey).collect(),
            code,
            plane,
        }
    }

    pub(super) fn sharp() -> Self {
        Self::new(0.2)
    }

    pub(super) fn with_pyramid(&self, test: impl FnOnce(&Pyramid<'_>)) {
        test(&Pyramid::build(
            Luma::new(&self.pixels, SIDE, SIDE, SIDE),
            &mut Vec::new(),
        ));
    }

    pub(super) fn corners(&self) -> [Vec2; 4] {
        self.plane.corners(Self::MODULES, Self::MODULES)
    }

    /// Top left, top right and bottom left, with axes that are a little off.
    pub(super) fn finders(&self) -> [Finder; 3] {
        [Vec2::splat(3.5), Vec2::new(25.5, 3.5), Vec2::new(3.5, 25.5)].map(|centre| Finder {
            centre: self.plane.apply(centre),
            axes: self.plane.axes(centre) * Mat2::from_angle(0.01) * (1.0 + centre.x / 1000.0),
            inverted: false,
            quality: 1.0,
            squareness: 1.0,
            contrast: 150.0,
        })
    }

    pub(super) fn wrong_modules(&self, grid: &SoftGrid) -> usize {
        let wrong =
            |x, y| f32::from((grid.darkness[(x, y)] > 0.0) != self.code.matrix().is_dark(x, y));
        ModuleMap::from_fn(Self::MODULES, Self::MODULES, wrong)
            .values
            .iter()
            .sum::<f32>() as usize
    }
}

/// The largest dark one.
pub(super) fn silhouette(pyramid: &Pyramid<'_>) -> Silhouette {
    let mut texture = Texture::default();
    texture.measure(pyramid, 0.0, |_, _| false);
    texture.windows.retain(|window| window.level > 3);
    let blobs = blobs(pyramid, 3, texture.windows, || false);
    let mut dark = blobs.iter().rev().filter(|blob| !blob.inverted);
    dark.find_map(|blob| Silhouette::of(pyramid, blob, |_| false))
        .unwrap()
}

/// The most pixels between two points at the same position.
pub(super) fn farthest<const N: usize>(found: [Vec2; N], expected: [Vec2; N]) -> f32 {
    found
        .iter()
        .zip(expected)
        .map(|(a, b)| a.distance(b))
        .fold(0.0, f32::max)
}

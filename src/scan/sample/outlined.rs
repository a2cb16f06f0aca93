//! Samples the modules inside an outline that the caller gives exactly.

use glam::Vec2;

use super::Samples;
use crate::recover::{Grid, agreement, discounted, function_modules};
use crate::scan::geometry::{Homography, Mesh};
use crate::scan::image::{Frame, GreyPlane, Picture, Pyramid, SMALLEST_SIDE};
use crate::symbol::{Family, Version};

impl Grid {
    /// The modules inside these corners of a picture, clockwise from the symbol's top left, with the
    /// doubtful ones unknown. Without a version, the one whose fixed patterns fit best is taken.
    ///
    /// Nothing is searched for or corrected, so the corners must be right to a third of a module.
    /// It is `None` if they enclose nothing, or the picture is too small to hold a symbol.
    ///
    /// ```
    /// use qrmend::{Encoder, Grid};
    ///
    /// let code = Encoder::new().encode("hello")?;
    /// let corners = [[16.0, 16.0], [100.0, 16.0], [100.0, 100.0], [16.0, 100.0]];
    /// let grid = Grid::sample((&code.to_image(4)).into(), corners, None).unwrap();
    /// assert!(grid.to_string().starts_with(&code.to_grid()[..22]));
    /// # Ok::<(), qrmend::EncodeError>(())
    /// ```
    pub fn sample(
        frame: Frame<'_>,
        corners: [[f32; 2]; 4],
        version: Option<Version>,
    ) -> Option<Self> {
        (frame.width().min(frame.height()) >= SMALLEST_SIDE).then_some(())?;
        let (mut grey, mut levels) = (GreyPlane::default(), Vec::new());
        let pyramid = Pyramid::build(frame.brightness(&mut grey), &mut levels);
        let all = [Family::Qr, Family::Micro, Family::Rmqr]
            .into_iter()
            .flat_map(Version::all);
        let versions: Vec<Version> = version.map_or_else(|| all.collect(), |version| vec![version]);
        let sampled = versions.into_iter().filter_map(|version| {
            let (width, height) = (version.width(), version.height());
            let plane = Homography::of_corners(width, height, corners.map(Vec2::from))?;
            let samples = Samples::take(
                &pyramid,
                &Mesh::flat(&plane, width, height),
                width,
                height,
                false,
            );
            let (grid, fixed) = (samples.crisp(), function_modules(version, None));
            let evidence = |sign: f32| -> f32 {
                let pairs = fixed
                    .values
                    .iter()
                    .zip(grid.soft_bits().values)
                    .filter(|pair| *pair.0 != 0.0);
                pairs
                    .map(|(&fixed, seen)| agreement(sign * seen, fixed > 0.0))
                    .sum()
            };
            let sign = if evidence(1.0) >= evidence(-1.0) {
                1.0
            } else {
                -1.0
            };
            Some((evidence(sign), sign, grid))
        });
        let (_, sign, grid) = sampled.max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Self::from_soft_bits(
            &discounted(&grid).map(|bit| sign * bit),
        ))
    }
}

//! What every attempt on one grey picture needs.

use glam::{Affine2, Vec2};

use super::settings::Settings;
use super::stop::Watch;
use crate::recover::{Depth, Recovered, Recovery, SoftGrid, Tries};
use crate::scan::image::Pyramid;
use crate::scan::report::{Found, Placement};

pub(super) struct Context<'a> {
    pub pyramid: &'a Pyramid<'a>,
    pub settings: &'a Settings,
    pub watch: &'a Watch<'a>,
    /// From the pyramid's pixels to the coordinates in which tries are counted.
    pub onto: Affine2,
}

impl Context<'_> {
    /// Tries to decode a grid that was sampled in these corners. Every attempt goes through here, and
    /// so is counted.
    pub(super) fn decode(
        &self,
        recovery: &mut Recovery,
        grid: &SoftGrid,
        corners: [Vec2; 4],
        depth: Depth,
        tries: &mut Tries,
    ) -> Option<Recovered> {
        let corners = corners.map(|corner| self.onto.transform_point2(corner));
        tries.at(corners, |count| {
            recovery.attempt(
                grid,
                depth,
                self.settings.terms(&|| self.watch.stops()),
                count,
            )
        })
    }

    pub(super) fn found(&self, recovered: Recovered, corners: [Vec2; 4], inverted: bool) -> Found {
        Found::new(
            recovered,
            Placement { corners, inverted },
            self.settings.charset,
        )
    }

    /// From the coordinates that are reported to the pyramid's pixels.
    pub(super) fn in_view(&self, corners: [Vec2; 4]) -> [Vec2; 4] {
        corners.map(|corner| self.onto.inverse().transform_point2(corner))
    }
}

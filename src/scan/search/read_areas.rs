//! The areas that have been read, which get no more effort and no second report.

use glam::Vec2;
use rstar::{AABB, RTree, RTreeObject};

use crate::recover::rising;
use crate::scan::detect::FinderSet;
use crate::scan::report::{Found, Report};
use crate::symbol::Version;

/// A finder whose modules are this much smaller or larger than a symbol's is another symbol's,
/// printed inside it or round it.
const OTHER_SCALE: f32 = 1.9;

/// Anything finer than this share of a symbol's module is the grain of its paper or screen.
const GRAIN: f32 = 0.1;

const NESTED_QUALITY: f32 = 0.8;

/// In modules, and the pixels that the smallest symbol needs beyond that.
const QUIET_ZONE: f32 = 4.0;
const SMALLEST_SIDE: f32 = 7.0;

/// The outline of a symbol that was read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ReadArea {
    /// Clockwise.
    corners: [Vec2; 4],
    /// In pixels.
    module: f32,
}

impl ReadArea {
    pub(crate) fn covers(&self, point: Vec2, module: f32) -> bool {
        let inside = (0..4).all(|i| {
            let (from, to) = (self.corners[i], self.corners[(i + 1) % 4]);
            (to - from).perp_dot(point - from) >= 0.0
        });
        let scale = module / self.module;
        inside && (scale < GRAIN || (1.0 / OTHER_SCALE..OTHER_SCALE).contains(&scale))
    }

    /// Whether all of a picture of this size lies within the symbol and its quiet zone, or too near
    /// them to hold another.
    pub(crate) fn fills(&self, size: Vec2) -> bool {
        let reach = QUIET_ZONE * self.module + SMALLEST_SIDE;
        let corners = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y];
        corners
            .into_iter()
            .all(|corner| self.is_within(reach, corner * size))
    }

    /// Whether a point is inside, or at most so many pixels outside.
    fn is_within(&self, reach: f32, point: Vec2) -> bool {
        (0..4).all(|i| {
            let (from, to) = (self.corners[i], self.corners[(i + 1) % 4]);
            (to - from).normalize().perp_dot(point - from) >= -reach
        })
    }

    /// The positions of the set's finders that are part of this symbol.
    pub(crate) fn finders(&self, set: &FinderSet) -> impl Iterator<Item = usize> {
        set.within(self.bounds()).filter(|&index| {
            let finder = &set.finders[index];
            // Nothing short of a clear finder tells of another symbol printed inside this one.
            self.covers(
                finder.centre,
                if finder.quality < NESTED_QUALITY {
                    0.0
                } else {
                    finder.module()
                },
            )
        })
    }

    fn bounds(&self) -> AABB<[f32; 2]> {
        AABB::from_points(&self.corners.map(<[f32; 2]>::from))
    }
}

impl RTreeObject for ReadArea {
    type Envelope = AABB<[f32; 2]>;

    fn envelope(&self) -> Self::Envelope {
        let reach = 1.5 * QUIET_ZONE * self.module;
        let (low, high) = (
            Vec2::from(self.bounds().lower()),
            Vec2::from(self.bounds().upper()),
        );
        AABB::from_corners((low - reach).into(), (high + reach).into())
    }
}

#[derive(Default)]
pub(crate) struct ReadAreas(RTree<ReadArea>);

impl ReadAreas {
    /// Whether something here with modules of this size is part of a symbol that was read.
    pub(crate) fn cover(&self, point: Vec2, module: f32) -> bool {
        let mut near = self
            .0
            .locate_in_envelope_intersecting(AABB::from_point(point.into()));
        near.any(|area| area.covers(point, module))
    }

    /// The least size of a module in pixels.
    pub(crate) fn finest_module(&self) -> f32 {
        self.0
            .iter()
            .map(|area| area.module)
            .fold(f32::MAX, f32::min)
    }

    /// Whether a point is inside a symbol that was read, or in its quiet zone.
    pub(crate) fn contain(&self, point: Vec2) -> bool {
        let mut near = self
            .0
            .locate_in_envelope_intersecting(AABB::from_point(point.into()));
        near.any(|area| area.is_within((QUIET_ZONE + 0.5) * area.module, point))
    }

    /// Adds a symbol's area, unless it has been read before.
    pub(crate) fn add(&mut self, corners: [[f32; 2]; 4], version: Version) -> Option<ReadArea> {
        let corners @ [a, b, c, d] = corners.map(Vec2::from);
        let modules = version.width() * version.height();
        let module = ((c - a).perp_dot(d - b).abs() / 2.0 / modules as f32).sqrt();
        let area = ReadArea { corners, module };
        (module.is_finite() && !self.cover((a + b + c + d) / 4.0, module)).then(|| {
            self.0.insert(area);
            area
        })
    }
}

/// Keeps the best result for each place, and puts the symbols that were read in reading order.
pub(crate) fn tidy(report: &mut Report) {
    let mut read_areas = ReadAreas::default();
    report
        .found
        .retain(|found| read_areas.add(found.corners(), found.version()).is_some());
    report
        .unread
        .sort_by_cached_key(|unread| std::cmp::Reverse(unread.progress()));
    report
        .unread
        .retain(|unread| read_areas.add(unread.corners(), unread.version()).is_some());

    let centre = |found: &Found| found.corners().map(Vec2::from).iter().sum::<Vec2>() / 4.0;
    report
        .found
        .sort_by_cached_key(|found| rising(centre(found).y));
    let mut rest = &mut report.found[..];
    while let Some(first) = rest.first() {
        // A row is all that is centred above the bottom of its highest symbol.
        let bottom = first
            .corners()
            .iter()
            .fold(f32::MIN, |lowest, corner| lowest.max(corner[1]));
        let len = rest
            .iter()
            .take_while(|found| centre(found).y <= bottom)
            .count();
        let (row, later) = rest.split_at_mut(len.max(1));
        row.sort_by_cached_key(|found| rising(centre(found).x));
        rest = later;
    }
}

//! One view's modules, and the ways that they may lie on a symbol.

use glam::{IVec2, Vec2};

use crate::recover::ModuleMap;
use crate::scan::{Homography, Placement, Unread};
use crate::symbol::Version;

/// What one picture showed of a symbol. With a part hidden, its size and turn are only guesses.
#[derive(Clone, Debug)]
pub(super) struct UnreadView {
    /// Turning as the picture does.
    soft_bits: ModuleMap,
    corners: [Vec2; 4],
    inverted: bool,
    pub version: Version,
    /// The one way that it lies, if its size and turn are taken for granted.
    pose: Option<Pose>,
}

/// The view's module under a symbol's top left one, and the steps across and down from it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pose {
    origin: IVec2,
    across: IVec2,
    down: IVec2,
}

impl Pose {
    pub(super) fn is_mirrored(self) -> bool {
        self.across.perp_dot(self.down) < 0
    }
}

impl UnreadView {
    pub(super) fn of(unread: &Unread, is_upright: bool) -> Self {
        let [across, down] = if unread.is_mirrored() {
            [IVec2::Y, IVec2::X]
        } else {
            IVec2::AXES
        };
        let upright = unread.soft_bits();
        Self {
            soft_bits: if unread.is_mirrored() {
                upright.transposed()
            } else {
                upright.clone()
            },
            corners: unread.corners().map(Vec2::from),
            inverted: unread.placement.inverted,
            version: unread.version(),
            pose: is_upright.then_some(Pose {
                origin: IVec2::ZERO,
                across,
                down,
            }),
        }
    }

    /// Each turn and mirror image of a version, with one of its corners on one of the view's.
    pub(super) fn poses(&self, version: Version) -> Vec<Pose> {
        if self.pose.is_some() {
            return Vec::from_iter(self.pose.filter(|_| version == self.version));
        }
        let size = IVec2::new(self.soft_bits.width as i32, self.soft_bits.height as i32);
        let mut poses = Vec::new();
        for across in [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y] {
            for down in [across.perp(), -across.perp()] {
                let diagonal =
                    across * (version.width() as i32 - 1) + down * (version.height() as i32 - 1);
                let slack = size - diagonal.abs() - 1;
                let mut shifts = vec![IVec2::ZERO, slack * IVec2::X, slack, slack * IVec2::Y];
                shifts.dedup();
                poses.extend(shifts.into_iter().map(|shift| Pose {
                    origin: shift - diagonal.min(IVec2::ZERO),
                    across,
                    down,
                }));
            }
        }
        poses
    }

    /// The soft bits of a symbol that lies so; 0 where the view does not reach.
    pub(super) fn laid(&self, version: Version, pose: Pose) -> ModuleMap {
        ModuleMap::from_fn(version.width(), version.height(), |x, y| {
            let place = pose.origin + pose.across * x as i32 + pose.down * y as i32;
            let (x, y) = (place.x as usize, place.y as usize);
            let inside = x < self.soft_bits.width && y < self.soft_bits.height;
            if inside { self.soft_bits[(x, y)] } else { 0.0 }
        })
    }

    /// Where such a symbol is in the view's picture.
    pub(super) fn placement(&self, version: Version, pose: Pose) -> Placement {
        let plane =
            Homography::of_corners(self.soft_bits.width, self.soft_bits.height, self.corners);
        let size = Vec2::new(version.width() as f32, version.height() as f32);
        let corner = |plane: Homography, corner: Vec2| {
            let Vec2 { x, y } = corner * size - 0.5;
            plane.apply(
                pose.origin.as_vec2() + 0.5 + pose.across.as_vec2() * x + pose.down.as_vec2() * y,
            )
        };
        let corners = plane
            .map(|plane| [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|at| corner(plane, at)));
        Placement {
            corners: corners.unwrap_or(self.corners),
            inverted: self.inverted,
        }
    }
}

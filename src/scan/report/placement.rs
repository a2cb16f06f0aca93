//! Where a grid lay in the picture.

use glam::Vec2;

/// Where a grid was sampled.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placement {
    /// The grid's top left, top right, bottom right and bottom left.
    pub corners: [Vec2; 4],
    pub inverted: bool,
}

impl Placement {
    /// The corners clockwise from the top left, and whether the symbol is mirrored.
    pub(super) fn resolve(self, transposed: bool) -> ([[f32; 2]; 4], bool) {
        let [a, b, c, d] = self.corners;
        let clockwise = (c - a).perp_dot(d - b) > 0.0;
        let corners = if clockwise {
            [a, b, c, d]
        } else {
            [a, d, c, b]
        };
        (corners.map(Vec2::into), clockwise == transposed)
    }
}

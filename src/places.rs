//! Things by where they lie in a picture.

use glam::Vec2;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

/// The tree holds only positions in the list, so that its code is compiled once for all uses.
#[derive(Debug)]
pub(crate) struct Places<T> {
    things: Vec<T>,
    /// Even an empty one allocates.
    tree: Option<RTree<GeomWithData<Rectangle<[f32; 2]>, usize>>>,
}

impl<T> Default for Places<T> {
    fn default() -> Self {
        Self {
            things: Vec::new(),
            tree: None,
        }
    }
}

impl<T> Places<T> {
    /// Adds a thing with the corners of its upright rectangle.
    pub(crate) fn insert(&mut self, (low, high): (Vec2, Vec2), thing: T) {
        let rectangle = Rectangle::from_corners(low.into(), high.into());
        let entry = GeomWithData::new(rectangle, self.things.len());
        self.tree.get_or_insert_default().insert(entry);
        self.things.push(thing);
    }

    /// The things whose rectangles meet this one.
    pub(crate) fn meeting(&self, (low, high): (Vec2, Vec2)) -> impl Iterator<Item = &T> {
        let bounds = AABB::from_corners(low.into(), high.into());
        let entries = self
            .tree
            .iter()
            .flat_map(move |tree| tree.locate_in_envelope_intersecting(bounds));
        entries.map(|entry| &self.things[entry.data])
    }
}

//! Things by where they lie in a picture.

use glam::Vec2;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, Envelope, RStarInsertionStrategy, RTree, RTreeParams};

/// Most pictures have so few things that a list is quicker than a tree.
const FEW: usize = 4;

/// It holds only positions in a list, so that its code is compiled once for all uses.
pub(crate) type Index = RTree<Entry, Splitting>;
type Entry = GeomWithData<Rectangle<[f32; 2]>, usize>;

/// The usual sizes of a node, which splits when it is full. Reinserting would bring a sort of its own.
#[derive(Debug)]
pub(crate) struct Splitting;

impl RTreeParams for Splitting {
    const MIN_SIZE: usize = 3;
    const MAX_SIZE: usize = 6;
    const REINSERTION_COUNT: usize = 0;
    type DefaultInsertionStrategy = RStarInsertionStrategy;
}

/// For the thing at this position, with the corners of its upright rectangle.
pub(crate) fn entry((low, high): (Vec2, Vec2), position: usize) -> Entry {
    GeomWithData::new(Rectangle::from_corners(low.into(), high.into()), position)
}

#[derive(Debug)]
pub(crate) struct Places<T> {
    things: Vec<(AABB<[f32; 2]>, T)>,
    /// Of those after the first few.
    tree: Option<Index>,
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
        let bounds = AABB::from_corners(low.into(), high.into());
        if self.things.len() >= FEW {
            let entry = entry((low, high), self.things.len());
            self.tree.get_or_insert_default().insert(entry);
        }
        self.things.push((bounds, thing));
    }

    /// Whether any of the things at this point passes a test. This is quicker than [`Self::meeting`].
    pub(crate) fn any_at(&self, point: Vec2, test: impl Fn(&T) -> bool) -> bool {
        let passes =
            |(bounds, thing): &(AABB<_>, T)| bounds.contains_point(&point.into()) && test(thing);
        match self.tree {
            None => self.things.iter().any(passes),
            Some(_) => self.any_in_tree(point, &test),
        }
    }

    fn any_in_tree(&self, point: Vec2, test: &dyn Fn(&T) -> bool) -> bool {
        self.meeting((point, point)).any(test)
    }

    /// The things whose rectangles meet this one.
    pub(crate) fn meeting(&self, (low, high): (Vec2, Vec2)) -> impl Iterator<Item = &T> {
        let bounds = AABB::from_corners(low.into(), high.into());
        let entries = self
            .tree
            .iter()
            .flat_map(move |tree| tree.locate_in_envelope_intersecting(bounds));
        let first = self
            .things
            .iter()
            .take(FEW)
            .filter(move |own| own.0.intersects(&bounds));
        first
            .chain(entries.map(|entry| &self.things[entry.data]))
            .map(|own| &own.1)
    }
}

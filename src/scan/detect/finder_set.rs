//! Collects the finders of a picture.

use glam::Vec2;

use super::cross_check::Hit;
use super::finder::{Finder, Lens};
use crate::order::rising;
use crate::places::{Index, entry};
use crate::scan::geometry::pitch;
use crate::scan::image::Pyramid;

/// Finders are measured on the coarsest level that gives a module this many pixels.
const FIT_PIXELS: f32 = 2.5;

/// A finder of this quality is not measured again when another row or level shows it.
const GOOD_ENOUGH: f32 = 0.7;

/// The quality that will do for a finder where two others said one should be.
const EXPECTED_QUALITY: f32 = 0.35;

/// How many of a finder's nearest neighbours in each octave may be its partners.
const NEIGHBOURS: usize = 24;

/// Finders whose centres are fewer modules apart than this overlap.
const CROWDING: f32 = 7.0;

/// The finders found so far, in the order of finding.
#[derive(Default)]
pub(crate) struct FinderSet {
    pub finders: Vec<Finder>,
    /// One for each octave of module size, so that specks cannot crowd out a large finder's partners.
    indexes: Vec<Index>,
}

impl FinderSet {
    /// The hits as they are, unmeasured.
    pub(crate) fn rough(hits: impl Iterator<Item = Hit>) -> Self {
        let mut set = Self::default();
        hits.for_each(|hit| set.add(Finder::rough(&hit)));
        set
    }

    /// Measures a hit, and adds it if it is a new finder of this quality.
    pub(crate) fn measure(&mut self, pyramid: &Pyramid<'_>, hit: &Hit, min_quality: f32) {
        if !self.has(hit.centre, hit.module(), hit.inverted, GOOD_ENOUGH)
            && let Some(finder) = measure(pyramid, hit, min_quality)
        {
            self.add(finder);
        }
    }

    /// Whether a hit is worth measuring by itself.
    pub(crate) fn is_likely(pyramid: &Pyramid<'_>, hit: &Hit) -> bool {
        Finder::is_likely(pyramid.view(hit.level), hit)
    }

    /// Adds the finder near where one was expected, if there is any.
    pub(crate) fn look_near(&mut self, pyramid: &Pyramid<'_>, expected: &Finder) {
        // Seen coarsely enough, a finder's centre is the darkest spot for some modules round.
        let coarse = pyramid.view_spanning(pitch(expected.axes), 1.0);
        let sign = if expected.inverted { -1.0 } else { 1.0 };
        let grey = |at: Vec2| sign * coarse.at(expected.centre + expected.axes * at);
        let likeness = |at: Vec2| {
            let sides = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y];
            let steps = sides.iter().map(|&side| {
                grey(at + 2.0 * side) + grey(at + 2.0 * side + 1.5 * side.perp())
                    - 2.0 * grey(at + 0.7 * (side + side.perp()))
            });
            steps.sum::<f32>()
        };
        let offsets =
            (-4..=4).flat_map(|y| (-4..=4).map(move |x| Vec2::new(x as f32, y as f32) * 0.8));
        let scored = offsets.map(|at| (likeness(at), at));
        let Some((_, best)) = scored.max_by(|a, b| a.0.total_cmp(&b.0)) else {
            return;
        };
        let centre = expected.centre + expected.axes * best;
        let view = pyramid.view_spanning(pitch(expected.axes), FIT_PIXELS);
        if pyramid.contains(centre)
            && let Some(finder) = Finder::fit(
                Lens { view, soft: false },
                centre,
                expected.axes * 1.1,
                expected.inverted,
                EXPECTED_QUALITY,
            )
        {
            self.add(finder);
        }
    }

    /// The other finders of about this one's size and of its polarity, the nearest first.
    pub(crate) fn neighbours(&self, index: usize) -> Vec<usize> {
        let finder = &self.finders[index];
        let mut near = Vec::from_iter(self.nearest(finder.centre, finder.module()));
        near.retain(|&other| other != index && self.finders[other].inverted == finder.inverted);
        let distance = |other: usize| self.finders[other].centre.distance_squared(finder.centre);
        near.sort_by_cached_key(|&at| rising(distance(at)));
        near
    }

    /// The nearest finders of about this size, octave by octave.
    pub(crate) fn nearest(&self, centre: Vec2, module: f32) -> impl Iterator<Item = usize> {
        let trees = self.indexes_near(module);
        let nearest =
            trees.flat_map(move |tree| tree.nearest_neighbor_iter(centre.into()).take(NEIGHBOURS));
        nearest.map(|entry| entry.data)
    }

    /// Whether a finder overlaps others like it, as the repeats of a texture do and real ones cannot.
    pub(crate) fn is_crowded(&self, index: usize) -> bool {
        let finder = &self.finders[index];
        let alike = self.alike(finder.centre, finder.module(), finder.inverted, CROWDING);
        alike
            .map(|other| &self.finders[other])
            .filter(|other| other.quality > finder.quality - 0.15)
            .count()
            > 2
    }

    /// The measurements of the same finder as this one.
    pub(crate) fn like(&self, finder: &Finder) -> impl Iterator<Item = usize> {
        self.alike(finder.centre, finder.module(), finder.inverted, 1.5)
    }

    pub(crate) fn add(&mut self, finder: Finder) {
        if !self.has(
            finder.centre,
            finder.module(),
            finder.inverted,
            finder.quality - 0.15,
        ) {
            let entry = entry((finder.centre, finder.centre), self.finders.len());
            let octave = octave(finder.module());
            self.indexes
                .resize_with(self.indexes.len().max(octave + 1), Index::default);
            self.indexes[octave].insert(entry);
            self.finders.push(finder);
        }
    }

    fn has(&self, centre: Vec2, module: f32, inverted: bool, quality: f32) -> bool {
        self.alike(centre, module, inverted, 1.5)
            .any(|finder| self.finders[finder].quality >= quality)
    }

    /// The finders of this polarity and nearly this size within so many modules.
    fn alike(
        &self,
        centre: Vec2,
        module: f32,
        inverted: bool,
        reach: f32,
    ) -> impl Iterator<Item = usize> {
        let near = self.indexes_near(module).flat_map(move |tree| {
            tree.locate_within_distance(centre.into(), (reach * module).powi(2))
        });
        near.map(|entry| entry.data).filter(move |&finder| {
            let finder = &self.finders[finder];
            finder.inverted == inverted && (0.7..1.43).contains(&(finder.module() / module))
        })
    }

    fn indexes_near(&self, module: f32) -> impl Iterator<Item = &Index> {
        let octave = octave(module);
        self.indexes
            .iter()
            .take(octave + 2)
            .skip(octave.saturating_sub(1))
    }
}

/// Fits a finder to a hit, on the level that suits it best.
fn measure(pyramid: &Pyramid<'_>, hit: &Hit, min_quality: f32) -> Option<Finder> {
    let level = hit.level;
    let fit = |view, soft| {
        Finder::fit(
            Lens { view, soft },
            hit.centre,
            hit.shape,
            hit.inverted,
            min_quality,
        )
    };
    if level == 0 || pitch(hit.shape) >= FIT_PIXELS * (1 << level) as f32 {
        return fit(pyramid.view_spanning(pitch(hit.shape), FIT_PIXELS), false);
    }
    // A finer level is more exact, but a dotted finder holds together only on this one.
    let Some(rough) = fit(pyramid.view(level), false) else {
        return hit.on_all_lines.then(|| fit(pyramid.view(level), true))?;
    };
    let fine = fit(pyramid.view(level - 1), false);
    fine.filter(|fine| fine.quality > rough.quality - 0.1)
        .or(Some(rough))
}

fn octave(module: f32) -> usize {
    (module as u32).max(1).ilog2() as usize
}

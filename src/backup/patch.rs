//! Groups the symbols of a picture by the grid that they stand on.

use glam::{IVec2, Mat2, Vec2};

use super::fragment::Fragment;
use super::label::Label;
use super::symbol::{PITCH, SIDE};

/// A neighbour may be this many places away, so that one lost symbol does not part a patch.
const REACH: i32 = 2;

/// How far from its place a neighbour may seem, in places. A slanted photo takes about half.
const SLACK: f32 = 0.25;

/// Symbols whose places on a page are known relative to each other.
#[derive(Default)]
pub struct Patch {
    whole: Vec<(IVec2, Label)>,
    pub fragments: Vec<(IVec2, Fragment)>,
}

impl Patch {
    /// Takes out each half-read symbol whose label a neighbour that was read can tell.
    pub fn take_labelled(&mut self) -> Vec<(Label, Fragment)> {
        let mut labelled = Vec::new();
        for (place, fragment) in std::mem::take(&mut self.fragments) {
            let nearest = self
                .whole
                .iter()
                .min_by_key(|(at, _)| at.distance_squared(place));
            match nearest.and_then(|&(at, label)| label.beside(place - at)) {
                Some(label) => labelled.push((label, fragment)),
                None => self.fragments.push((place, fragment)),
            }
        }
        labelled
    }
}

/// A symbol in a picture.
pub struct Sighting {
    centre: Vec2,
    /// The steps to the next symbol on its right and below.
    axes: Mat2,
    content: Result<Label, Fragment>,
}

impl Sighting {
    pub fn new(
        corners: [[f32; 2]; 4],
        is_mirrored: bool,
        content: Result<Label, Fragment>,
    ) -> Self {
        let [first, mut right, far, mut below] = corners.map(Vec2::from);
        if is_mirrored {
            (right, below) = (below, right);
        }
        let sides = Mat2::from_cols(right - first + far - below, below - first + far - right);
        Self {
            centre: (first + right + far + below) / 4.0,
            axes: sides * (PITCH as f32 / (2 * SIDE) as f32),
            content,
        }
    }

    /// How many places to the right and down the other is, if it is near and on the same grid.
    fn step_to(&self, other: &Self) -> Option<IVec2> {
        let into_places = ((self.axes + other.axes) / 2.0).inverse();
        let exact = into_places * (other.centre - self.centre);
        let step = exact.round();
        let is_neighbour = (1.0..=REACH as f32).contains(&step.abs().max_element())
            && exact.abs_diff_eq(step, SLACK)
            && (into_places * self.axes).abs_diff_eq(Mat2::IDENTITY, SLACK);
        is_neighbour.then(|| step.as_ivec2())
    }
}

/// The patches that have a half-read symbol.
pub fn patches(mut sightings: Vec<Sighting>) -> Vec<Patch> {
    let mut patches = Vec::new();
    while let Some(seed) = sightings.iter().position(|seen| seen.content.is_err()) {
        let mut patch = Patch::default();
        let mut waiting = vec![(IVec2::ZERO, sightings.swap_remove(seed))];
        while let Some((place, sighting)) = waiting.pop() {
            let near = sightings.extract_if(.., |other| sighting.step_to(other).is_some());
            waiting
                .extend(near.filter_map(|other| Some((place + sighting.step_to(&other)?, other))));
            match sighting.content {
                Ok(label) => patch.whole.push((place, label)),
                Err(fragment) => patch.fragments.push((place, fragment)),
            }
        }
        patches.push(patch);
    }
    patches
}

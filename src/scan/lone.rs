//! Works out the symbol round a single finder: which way it lies, its family and its size.

use std::f32::consts::FRAC_PI_2;

use glam::{Mat2, Vec2};

use super::candidate::Candidate;
use super::finder::Finder;
use super::homography::{Homography, pitch};
use super::lattice::{Bend, Lattice};
use super::mesh::nodes_for;
use super::pyramid::Pyramid;
use super::samples::Samples;
use crate::field::Field;
use crate::recover::{agreement, beliefs, best_format_score};
use crate::symbol::{Family, Layout, Role, Version};

const LARGEST_SIDE: usize = 177;

/// Nodes without edges that growth may cross.
const MAX_GAP: u8 = 2;

/// Bits of evidence for lying inside the symbol, of a module that looks like data and of one that
/// does not.
const LIKE_DATA: f32 = 0.12;
const UNLIKE_DATA: f32 = -0.05;

/// How many outlines have their format words weighed too.
const SHORTLIST: usize = 10;

/// Modules of the finder and its separator, which every outline explains alike.
const OWN_SIDE: usize = 8;

/// How a symbol lies over a lattice whose origin is the finder's outer corner.
#[derive(Clone, Copy, Debug)]
enum Lie {
    Upright,
    /// Mirrored about the diagonal, which matters only for rectangles.
    Transposed,
    FinderTopRight,
    FinderBottomLeft,
}

impl Lie {
    /// From the symbol's coordinates, of which `last` is the highest, to the lattice's.
    #[inline]
    fn map(self, x: usize, y: usize, last: usize) -> (usize, usize) {
        match self {
            Self::Upright => (x, y),
            Self::Transposed => (y, x),
            Self::FinderTopRight => (y, last - x),
            Self::FinderBottomLeft => (last - y, x),
        }
    }
}

/// A supposed symbol, with bits of evidence from its fixed patterns and format.
pub(super) struct Outline {
    pub candidate: Candidate,
    pub evidence: f32,
}

/// The finder's axes in each quarter turn that has a symbol's look beyond it, likeliest first.
pub(super) fn quadrants(pyramid: &Pyramid<'_>, finder: &Finder) -> Vec<(f32, Mat2)> {
    let view = pyramid.view_spanning(pitch(finder.axes), 2.0);
    let sign = if finder.inverted { -1.0 } else { 1.0 };
    // The modules within seven of the centre.
    let mut greys = [[0.0; 15]; 15];
    for (y, row) in greys.iter_mut().enumerate() {
        view.line(
            finder.centre + finder.axes * Vec2::new(-7.0, y as f32 - 7.0),
            finder.axes.x_axis,
            row,
        );
    }
    let grey = |x: i32, y: i32| sign * greys[(y + 7) as usize][(x + 7) as usize] / finder.contrast;
    // For each side: how busy it is beyond the separator, and how clean the separator is.
    let sides = [(1, 0), (0, 1), (-1, 0), (0, -1)].map(|(dx, dy)| {
        let at = |out: i32, along: i32| grey(dx * out - dy * along, dy * out + dx * along);
        let busy: f32 = (-3..=3)
            .flat_map(|along| (4..7).map(move |out| (at(out, along) - at(out + 1, along)).abs()))
            .sum();
        let clean: f32 = (-3..=3)
            .map(|along| (at(4, along) - at(3, along)).min(0.4))
            .sum();
        (busy / 21.0, clean / 2.8)
    });
    let mut turns: Vec<(f32, Mat2)> = (0..4)
        .map(|turn| {
            let [right, below, left, above] = [0, 1, 2, 3].map(|side| sides[(turn + side) % 4]);
            let score = right.0.min(0.3) + below.0.min(0.3)
                - 0.7 * (left.0.min(0.3) + above.0.min(0.3))
                + 0.5 * (right.1 + below.1 - 2.0);
            (
                score,
                finder.axes * Mat2::from_angle(turn as f32 * FRAC_PI_2),
            )
        })
        .collect();
    turns.sort_by(|a, b| b.0.total_cmp(&a.0));
    turns
}

/// Grows a lattice from the finder along these axes, and returns the symbols that fit it best.
pub(super) fn outlines(
    pyramid: &Pyramid<'_>,
    finder: &Finder,
    axes: Mat2,
    bend: Bend,
    count: usize,
) -> Vec<Outline> {
    let centre = Vec2::splat(3.5);
    let map = Homography::affine(centre, finder.centre, axes);
    let mut lattice = Lattice::new(LARGEST_SIDE, LARGEST_SIDE, map, bend, finder.contrast);
    lattice.anchor(centre, &map);
    lattice.grow(pyramid, MAX_GAP);
    let (width, height, held) = lattice.extent();

    // A torn symbol reaches further than its lattice does.
    let room = |side: usize| (side + 8).clamp(21, LARGEST_SIDE);
    let (width, height) = (room(width), room(height));
    let mesh = lattice
        .cut(width, height, |column, row| (column, row))
        .mesh();
    let grid = Samples::take(pyramid, &mesh, width, height, finder.inverted).crisp();
    let seen = beliefs(&grid);
    let belief = |(x, y): (usize, usize)| {
        if x < width && y < height {
            seen[(x, y)]
        } else {
            0.0
        }
    };
    let inside = inside_sums(&seen, &lattice);

    let mut ranked = Vec::new();
    for (version, lie) in lies() {
        let (right, bottom) = match lie {
            Lie::Transposed => (version.height(), version.width()),
            _ => (version.width(), version.height()),
        };
        let fits = if right == bottom {
            right <= width.max(height) + 8
        } else {
            right <= width + 8 && bottom <= height + 8
        };
        if fits {
            let evidence = fixed_evidence(version, lie, belief);
            let unseen = right * bottom - right.min(width) * bottom.min(height);
            let cover = inside[(right.min(width) - 1, bottom.min(height) - 1)]
                + 0.3 * UNLIKE_DATA * unseen as f32;
            ranked.push((evidence + cover, evidence, version, lie));
        }
    }
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    ranked.truncate(SHORTLIST);
    for (score, evidence, version, lie) in &mut ranked {
        let last = version.width() - 1;
        let mut format = best_format_score(*version, |x, y| belief(lie.map(x, y, last)));
        if version.width() == version.height() {
            format = format.max(best_format_score(*version, |x, y| {
                belief(lie.map(y, x, last))
            }));
        }
        // The best of many words fits somewhat by chance.
        let format = (format - 4.0).max(-3.0);
        (*score, *evidence) = (*score + format, *evidence + format);
    }
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));

    let best = ranked.first().map_or(0.0, |first| first.0);
    let close = ranked
        .into_iter()
        .take(count)
        .filter(|&(score, ..)| score > best - 15.0);
    let outline = |(_, evidence, version, lie): (f32, f32, Version, Lie)| {
        let last = nodes_for(version.width()) - 1;
        let lattice = lattice.cut(version.width(), version.height(), |column, row| {
            lie.map(column, row, last)
        });
        Outline {
            candidate: Candidate::new(version, lattice, finder.inverted),
            evidence,
        }
    };
    close.map(outline).collect()
}

fn lies() -> impl Iterator<Item = (Version, Lie)> {
    let of = |family, lies: &'static [Lie]| {
        Version::all(family).flat_map(move |version| lies.iter().map(move |&lie| (version, lie)))
    };
    of(
        Family::Qr,
        &[Lie::Upright, Lie::FinderTopRight, Lie::FinderBottomLeft],
    )
    .chain(of(Family::Micro, &[Lie::Upright]))
    .chain(of(Family::Rmqr, &[Lie::Upright, Lie::Transposed]))
}

/// What the fixed modules say, other than those of the finder that the lattice grew from.
fn fixed_evidence(version: Version, lie: Lie, belief: impl Fn((usize, usize)) -> f32) -> f32 {
    let (layout, last) = (Layout::of(version), version.width() - 1);
    let mut evidence = 0.0;
    for y in 0..version.height() {
        for x in 0..version.width() {
            if let Role::Fixed(dark) = layout.role(x, y) {
                let place = lie.map(x, y, last);
                if place.0.max(place.1) >= OWN_SIDE {
                    evidence += agreement(0.85 * belief(place), dark);
                }
            }
        }
    }
    evidence
}

/// For each module, the evidence that all from the origin to it lie inside the symbol.
fn inside_sums(seen: &Field, lattice: &Lattice) -> Field {
    let mut sums = Field::filled(seen.width, seen.height, 0.0);
    for y in 0..seen.height {
        let mut row = 0.0;
        for x in 0..seen.width {
            let like_data = seen[(x, y)].abs() * if lattice.holds(x, y) { 1.0 } else { 0.4 };
            row += UNLIKE_DATA + (LIKE_DATA - UNLIKE_DATA) * like_data;
            sums[(x, y)] = row + if y > 0 { sums[(x, y - 1)] } else { 0.0 };
        }
    }
    sums
}

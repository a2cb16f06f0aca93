//! Makes proposals from a single finder: a torn QR code's last, or a small symbol's only one.

use std::f32::consts::FRAC_PI_2;

use glam::{Mat2, USizeVec2, Vec2};

use super::outline::{Footprint, LatticePatch};
use super::proposal::Proposal;
use crate::order::falling;
use crate::recover::ramp;
use crate::scan::detect::Finder;
use crate::scan::geometry::{Homography, Quad, pitch};
use crate::scan::image::Pyramid;
use crate::scan::register::{LARGEST_SIDE, Lattice, Stiffness};
use crate::symbol::{Family, Version};

/// Nodes without edges that growth may cross.
const MAX_GAP: u8 = 2;

/// Modules beyond the lattice's last edges that are sampled, and as many again that a torn symbol
/// may reach.
const TORN_OFF: usize = 8;

/// The side of the finder with its separator.
const OWN_SIDE: i32 = 8;

/// The qualities of a finder at which the signs of a Micro QR symbol count for nothing, and in full.
const MICRO_QUALITY: (f32, f32) = (0.75, 0.9);

/// The quarter turns of a finder's axes that have the look of a symbol beyond them, best first:
/// those that score at least `least`, and trail the best by at most `trailing`.
pub(crate) fn turns(
    pyramid: &Pyramid<'_>,
    finder: &Finder,
    (least, trailing): (f32, f32),
) -> Vec<u8> {
    let view = pyramid.view_spanning(pitch(finder.axes), 2.0);
    let per_grey = if finder.inverted { -1.0 } else { 1.0 } / finder.contrast;
    // For each side: how busy it is beyond the separator, and how clean the separator is.
    let sides = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].map(|outward| {
        let (out, along) = (finder.axes * outward, finder.axes * outward.perp());
        if !pyramid.contains(finder.centre + 4.2 * out) {
            return (0.0, 1.0);
        }
        let line = |distance: f32| {
            view.line::<7>(finder.centre + distance * out - 3.0 * along, along)
                .map(|grey| grey * per_grey)
        };
        let (ring, separator) = (line(3.0), line(4.0));
        let clean = ring
            .iter()
            .zip(separator)
            .map(|(ring, separator)| ((separator - ring) / 0.4).min(1.0));
        // Changes are counted along the side, so that the edge of a label is not taken for data.
        let changes = |greys: [f32; 7]| {
            greys
                .windows(2)
                .map(|pair| (pair[0] - pair[1]).abs())
                .sum::<f32>()
        };
        let busy = [5.0, 6.0, 7.0].map(line).map(changes).iter().sum::<f32>() / 18.0;
        (busy.min(0.3), clean.sum::<f32>() / 7.0)
    });
    let score = |&turn: &u8| {
        let [right, below, left, above] =
            [0, 1, 2, 3].map(|side| sides[usize::from(turn + side) % 4]);
        right.0 + below.0 - 0.7 * (left.0 + above.0) + 0.5 * (right.1 + below.1 - 2.0)
    };
    let mut turns = vec![0, 1, 2, 3];
    turns.sort_by_cached_key(|turn| falling(score(turn)));
    let least = least.max(score(&turns[0]) - trailing);
    turns.retain(|turn| score(turn) >= least);
    turns
}

/// Of the smallest QR code that has this finder at its top left.
pub(crate) fn outline(finder: &Finder, turn: u8) -> Quad {
    Quad(plane(finder, turn).corners(21, 21))
}

fn plane(finder: &Finder, turn: u8) -> Homography {
    let axes = finder.axes * Mat2::from_angle(f32::from(turn) * FRAC_PI_2);
    Homography::affine(Vec2::splat(3.5), finder.centre, axes)
}

/// The symbol that best fits a lattice grown from the finder.
pub(crate) fn proposal(
    pyramid: &Pyramid<'_>,
    finder: &Finder,
    turn: u8,
    surface: Stiffness,
) -> Option<Proposal> {
    let map = plane(finder, turn);
    let mut lattice = Lattice::new(LARGEST_SIDE, LARGEST_SIDE, map, surface, finder.contrast);
    lattice.anchor(Vec2::splat(3.5), &map);
    lattice.grow(pyramid, MAX_GAP);

    let reach = lattice.extent().1;
    let [width, height] = reach
        .to_array()
        .map(|side| (side + TORN_OFF).clamp(21, LARGEST_SIDE));
    let lattice = lattice.window(USizeVec2::ZERO, width, height);
    let patch = LatticePatch::sample(pyramid, &lattice, width, height, finder.inverted);

    let room = width.max(height) + TORN_OFF;
    // Half a turn would put the finder in the one corner that has none.
    let outlines = Version::all(Family::Qr)
        .filter(|version| version.width() <= room)
        .flat_map(|version| [0, 1, 3].map(|turns| Footprint::turned(version, turns, false)))
        .chain(Version::all(Family::Micro).map(|version| Footprint::turned(version, 0, false)))
        // A narrow symbol is easily cut in two, so its format may tell of more than was seen.
        .chain(Version::all(Family::Rmqr).flat_map(|version| {
            [false, true].map(|mirrored| Footprint::turned(version, 0, mirrored))
        }));

    let proposal = patch.best_proposal(pyramid, outlines, |place| place.max_element() < OWN_SIDE);
    // Letters make poor finders all the time, and then Micro QR's few patterns fit by chance.
    proposal.map(|mut proposal| {
        if proposal.version.family() == Family::Micro {
            proposal.prior *= ramp(finder.quality, MICRO_QUALITY.0, MICRO_QUALITY.1);
        }
        proposal
    })
}

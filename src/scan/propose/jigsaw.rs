//! Puts the pieces of a symbol back together, by their fixed patterns and their straight edges.

use glam::{IVec2, Vec2};

use super::outline::{Footprint, fixed_modules};
use crate::order::falling;
use crate::recover::{ModuleMap, SoftGrid, add_soft_bits, agreement, discounted, ramp};
use crate::scan::geometry::Mesh;
use crate::scan::image::Pyramid;
use crate::scan::register::FlatPiece;
use crate::scan::sample::Samples;
use crate::symbol::{Family, Version};

/// How many modules a piece may have moved each way, and the bits that each square module costs.
const MAX_SHIFT: i32 = 8;
const SHIFTS: usize = 2 * MAX_SHIFT as usize + 1;
const SHIFT_COST: f32 = 0.05;

/// Bits for each module of the symbol, so that of two sizes that hold the pieces the tighter wins.
const SIZE_COST: f32 = 0.08;

/// Bits for a dark module outside the symbol, for one on its border, and for a module that two
/// pieces both claim.
const DARK_OUTSIDE: f32 = -1.5;
const DARK_ON_BORDER: f32 = 0.8;
const OVERLAP: f32 = -0.3;

/// A piece holds the modules this near its nodes, and none that far.
const REACH: (f32, f32) = (3.5, 6.0);

/// How many places are kept for each piece, how many assemblies for each size and turn, and how
/// many sizes and turns.
const PLACES: usize = 8;
const BEAM: usize = 6;
const OUTLINES: usize = 3;

/// One way to put the pieces together.
pub(crate) struct Assembly {
    pub version: Version,
    pub grid: SoftGrid,
    /// As they would be if the symbol went on from its largest piece.
    pub corners: [Vec2; 4],
}

/// Some pieces in their places.
#[derive(Clone)]
struct Partial {
    evidence: f32,
    /// Each piece's position among all, and where the symbol lies on it; the largest first.
    places: Vec<(usize, Footprint)>,
    sum: ModuleMap,
}

/// What a piece shows, in the modules of the whole area.
struct PieceGrid {
    /// Soft bits, with wide patches of one colour discounted.
    data: ModuleMap,
    /// Each module's bits for being light and for being dark, in a border of two shifts.
    votes: [ModuleMap; 2],
    /// For each corner between modules, the clear dark modules above and left of it.
    dark_sums: ModuleMap,
}

/// The likeliest assemblies of these pieces of a square of so many modules, the best first.
pub(crate) fn assemblies(
    pyramid: &Pyramid<'_>,
    pieces: &[FlatPiece],
    side: usize,
    inverted: bool,
) -> Vec<Assembly> {
    let shown = show(pyramid, pieces, side, inverted);
    let nodes = pieces.iter().flat_map(|piece| &piece.nodes);
    let (low, high) = nodes.fold((IVec2::MAX, IVec2::MIN), |(low, high), &node| {
        (low.min(node), high.max(node))
    });
    let extent = (high - low).element_sum() / 2;
    let versions = Version::all(Family::Qr).filter(|version| {
        (-2 * MAX_SHIFT..MAX_SHIFT + 2).contains(&(version.width() as i32 - extent))
    });
    let outlines = versions
        .flat_map(|version| (0..4).map(move |turns| Footprint::turned(version, turns, false)));
    let size_cost = |outline: Footprint| SIZE_COST * outline.size().element_product() as f32;
    let mut ranked: Vec<Vec<Vec<(f32, Footprint)>>> = outlines
        .map(|outline| {
            let centred = outline.moved((low + high - outline.size() + 1) / 2);
            shown.iter().map(|shown| shown.places(centred)).collect()
        })
        .collect();
    ranked.sort_by_cached_key(|places| {
        falling(
            places
                .iter()
                .map(|places| places[0].0.max(0.0))
                .sum::<f32>()
                - size_cost(places[0][0].1),
        )
    });
    let mut all: Vec<_> = ranked
        .iter()
        .take(OUTLINES)
        .flat_map(|places| assemble(&shown, places))
        .collect();
    all.sort_by_cached_key(|partial| falling(partial.evidence - size_cost(partial.places[0].1)));
    let assembly = |Partial { places, sum, .. }| Assembly {
        version: places[0].1.version,
        grid: SoftGrid::from_darkness(sum),
        corners: places[0]
            .1
            .corners()
            .map(|corner| pieces[0].plane.apply(corner)),
    };
    all.into_iter().take(BEAM).map(assembly).collect()
}

/// A beam search over the pieces' places.
fn assemble(shown: &[PieceGrid], places: &[Vec<(f32, Footprint)>]) -> Vec<Partial> {
    let start = |&(evidence, outline): &(f32, Footprint)| Partial {
        evidence,
        places: vec![(0, outline)],
        sum: outline.cut(&shown[0].data),
    };
    let mut beam: Vec<Partial> = places[0].iter().map(start).collect();
    for (piece, (shown, places)) in shown.iter().zip(places).enumerate().skip(1) {
        // A piece that fits nowhere is part of something else.
        let mut next = beam.clone();
        for &(own, outline) in places {
            let laid = outline.cut(&shown.data);
            next.extend(beam.iter().map(|partial| {
                Partial {
                    evidence: partial.evidence
                        + own
                        + OVERLAP
                            * partial
                                .sum
                                .zip(&laid, |a, b| (a * b).abs())
                                .values
                                .iter()
                                .sum::<f32>(),
                    places: [&partial.places[..], &[(piece, outline)]].concat(),
                    sum: partial.sum.zip(&laid, add_soft_bits),
                }
            }));
        }
        next.sort_by_cached_key(|partial| falling(partial.evidence));
        next.truncate(BEAM);
        beam = next;
    }
    beam
}

/// Samples the whole area on each piece's plane, and keeps what is nearest to that piece.
fn show(
    pyramid: &Pyramid<'_>,
    pieces: &[FlatPiece],
    side: usize,
    inverted: bool,
) -> Vec<PieceGrid> {
    let distance = |piece: &FlatPiece| {
        let mut distances = ModuleMap::filled(side, side, 2.0 * REACH.1);
        let reach = REACH.1 as i32;
        for (node, at) in piece
            .nodes
            .iter()
            .flat_map(|&node| (0..(2 * reach + 1).pow(2)).map(move |at| (node, at)))
        {
            let step = IVec2::new(at % (2 * reach + 1), at / (2 * reach + 1)) - reach;
            let place = (node + step).clamp(IVec2::ZERO, IVec2::splat(side as i32 - 1));
            let distance = &mut distances[(place.x as usize, place.y as usize)];
            *distance = distance.min(step.as_vec2().length());
        }
        distances
    };
    let distances: Vec<ModuleMap> = pieces.iter().map(distance).collect();
    let nearest = distances.iter().fold(
        ModuleMap::filled(side, side, f32::MAX),
        |nearest, distances| nearest.zip(distances, f32::min),
    );
    let show = |(piece, distances): (&FlatPiece, &ModuleMap)| {
        let held = distances.zip(&nearest, |own, nearest| {
            ramp(own, REACH.1, REACH.0) * ramp(own - nearest, 2.0, 0.0)
        });
        let grid = Samples::take(
            pyramid,
            &Mesh::flat(&piece.plane, side, side),
            side,
            side,
            inverted,
        )
        .crisp();
        let [data, plain] = [discounted(&grid), grid.soft_bits()]
            .map(|seen| seen.zip(&held, |seen, held| seen * held));
        let dark = data.map(|seen| ramp(seen, 0.4, 0.9));
        let mut dark_sums = ModuleMap::filled(side + 1, side + 1, 0.0);
        for y in 0..side {
            let mut row = 0.0;
            for x in 0..side {
                row += dark[(x, y)];
                dark_sums[(x + 1, y + 1)] = row + dark_sums[(x + 1, y)];
            }
        }
        let votes = [false, true].map(|dark| {
            let votes = plain.map(|seen| agreement(0.85 * seen, dark));
            votes.padded(SHIFTS - 1)
        });
        PieceGrid {
            data,
            votes,
            dark_sums,
        }
    };
    pieces.iter().zip(&distances).map(show).collect()
}

impl PieceGrid {
    /// The best places near this one for the symbol to lie on the piece, with their evidence.
    fn places(&self, centred: Footprint) -> Vec<(f32, Footprint)> {
        let side = self.data.width as i32;
        let dark_in = |low: IVec2, high: IVec2| {
            let [low, high] = [low, high]
                .map(|corner| corner.clamp(IVec2::ZERO, IVec2::splat(side)).as_usizevec2());
            let sum = |x, y| self.dark_sums[(x, y)];
            sum(high.x, high.y) - sum(low.x, high.y) - sum(high.x, low.y) + sum(low.x, low.y)
        };
        let mut of_patterns = [[0.0; SHIFTS]; SHIFTS];
        for &(x, y, dark) in fixed_modules(centred.version) {
            let (votes, first) = (
                &self.votes[usize::from(dark)],
                centred.place(x.into(), y.into()) + MAX_SHIFT,
            );
            if first.min_element() >= 0 && first.max_element() < side + 2 * MAX_SHIFT {
                let rows = votes.values[first.y as usize * votes.width + first.x as usize..]
                    .chunks(votes.width);
                for (sums, row) in of_patterns.iter_mut().zip(rows) {
                    sums.iter_mut()
                        .zip(&row[..SHIFTS])
                        .for_each(|(sum, vote)| *sum += vote);
                }
            }
        }
        let span = -MAX_SHIFT..=MAX_SHIFT;
        let shifts = span
            .clone()
            .flat_map(|y| span.clone().map(move |x| IVec2::new(x, y)));
        let mut places: Vec<(f32, Footprint)> = shifts
            .zip(of_patterns.as_flattened())
            .map(|(shift, of_patterns)| {
                let outline = centred.moved(shift);
                let (low, high) = outline.bounds();
                let inside = dark_in(low, high);
                let evidence = of_patterns
                    + DARK_OUTSIDE * (dark_in(IVec2::ZERO, IVec2::splat(side)) - inside)
                    + DARK_ON_BORDER * (inside - dark_in(low + 1, high - 1))
                    - SHIFT_COST * shift.length_squared() as f32;
                (evidence, outline)
            })
            .collect();
        places.sort_by_cached_key(|place| falling(place.0));
        places.truncate(PLACES);
        places
    }
}

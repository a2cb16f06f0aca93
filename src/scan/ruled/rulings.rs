//! Steps across a symbol line by line, keeping each line's modules in phase with its edges.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};

use crate::scan::detect::Finder;
use crate::scan::geometry::{LeastSquares, pitch};
use crate::scan::image::kernels::vectorised;
use crate::scan::image::{Pyramid, Sampler};
use crate::scan::register::phase::EDGE_PIXELS;
use crate::symbol::{Family, Version};

/// Rulings to a module at the finders, and samples to a module along each.
pub(super) const ACROSS: usize = 5;
const ALONG: usize = 4;

/// Modules that are sampled beyond each end, which is also how far a band may slip.
const MARGIN: usize = 3;

/// Modules that are followed from the finders' middle outward, where a gap may lie in them.
const BEHIND: usize = 6;

/// A ruling with less than this share of the finders' contrast is blank, and so many blank modules
/// end the symbol.
const BLANK: f32 = 0.3;
const QUIET: usize = 3;

/// On a pipe, the middle columns may be this much wider than the finders'.
const WIDENING: f32 = 2.2;

/// How well the edges near the finders must keep to one pitch, from 0 to 1.
const MIN_COHERENCE: f32 = 0.6;

/// In edges' worth: how firmly a ruling keeps the last one's shift, stretch and perspective.
const INERTIA: [f32; 3] = [0.5, 6.0, 30.0];

/// A shift of this many modules from one ruling to the next is the start of a band, which may have
/// slipped by whole modules as well. The costs of that, there and elsewhere, are in stray modules.
const JUMP: f32 = 0.12;
const SLIP_COSTS: [f32; 2] = [1.0, 12.0];

/// One line along the columns.
#[derive(Clone)]
pub(super) struct Ruling {
    /// Of each module. Empty if the line is blank.
    pub darkness: Vec<f32>,
    /// Its ends in the picture.
    pub ends: [Vec2; 2],
    is_jump: bool,
}

pub(super) struct Rulings {
    pub version: Version,
    pub all: Vec<Ruling>,
    /// The position of the one through the finders.
    pub first: usize,
}

/// A line, and where the modules lie on it.
#[derive(Clone, Copy)]
struct Track<'a> {
    view: Sampler<'a>,
    origin: Vec2,
    direction: Vec2,
    /// The pixels from the origin, as a quadratic in the place from −1 to 1 along the symbol.
    terms: Vec3,
    modules: usize,
    /// In grey levels, and negative if the symbol is inverted.
    contrast: f32,
}

impl Track<'_> {
    #[inline(always)]
    fn at(&self, place: f32) -> Vec2 {
        let x = 2.0 * place / self.modules as f32 - 1.0;
        self.origin + self.direction * (self.terms.x + x * (self.terms.y + x * self.terms.z))
    }

    /// The darkness at so many places to a module, margins included. `None` if the line is blank.
    fn sample(&self, fineness: usize) -> Option<Vec<f32>> {
        const BATCH: usize = 16;
        let count = (self.modules + 2 * MARGIN) * fineness;
        let mut ink = Vec::with_capacity(count + BATCH);
        vectorised!(for first in (0..count).step_by(BATCH) {
            let (mut xs, mut ys) = ([0.0; BATCH], [0.0; BATCH]);
            for i in 0..BATCH {
                (xs[i], ys[i]) = self
                    .at(((first + i) as f32 + 0.5) / fineness as f32 - MARGIN as f32)
                    .into();
            }
            ink.extend_from_slice(&self.view.gather(xs, ys));
        });
        ink.truncate(count);
        ink.iter_mut().for_each(|grey| *grey /= -self.contrast);
        let inside = &ink[(MARGIN - 1) * fineness..ink.len() - (MARGIN - 1) * fineness];
        let middle = inside.iter().sum::<f32>() / inside.len() as f32;
        let darks = inside.iter().filter(|&&ink| ink > middle).count() as f32;
        let excess: f32 = inside.iter().map(|ink| (ink - middle).max(0.0)).sum();
        let (light, dark) = (
            middle - excess / (inside.len() as f32 - darks),
            middle + excess / darks,
        );
        let darkness = ink
            .iter()
            .map(|ink| (2.0 * ink - light - dark) / (dark - light));
        (dark - light > BLANK).then(|| darkness.collect())
    }

    /// The places at which the colour changes.
    fn edges(&self) -> Vec<f32> {
        let darkness = self.sample(ALONG).unwrap_or_default();
        let changes = darkness
            .windows(2)
            .enumerate()
            .filter(|(_, pair)| (pair[0] > 0.0) != (pair[1] > 0.0));
        let places = changes.map(|(at, pair)| {
            (at as f32 + 0.5 + pair[0] / (pair[0] - pair[1])) / ALONG as f32 - MARGIN as f32
        });
        places
            .filter(|place| (-1.0..self.modules as f32 + 1.0).contains(place))
            .collect()
    }

    /// Moves the modules to fit the edges, and returns the ruling.
    fn follow(&mut self) -> Ruling {
        let (edges, half) = (self.edges(), self.modules as f32 / 2.0);
        let phase = ripple(&edges).to_angle() / TAU;
        let mut equations = LeastSquares::<3>::new();
        (0..3).for_each(|term| equations.prefer(term, 0.0, INERTIA[term]));
        for edge in edges {
            let (x, miss) = (edge / half - 1.0, edge - phase - (edge - phase).round());
            equations.add(
                [1.0, x, x * x],
                phase + miss,
                1.0 / (1.0 + (6.0 * miss).powi(2)),
            );
        }
        let change = Vec3::from(equations.solve().unwrap_or_default());
        self.terms += change * self.terms.y / half;
        Ruling {
            darkness: self.sample(1).unwrap_or_default(),
            ends: [0.0, 2.0 * half].map(|place| self.at(place)),
            is_jump: change.x.abs() > JUMP,
        }
    }

    fn moved(self, by: Vec2) -> Self {
        Self {
            origin: self.origin + by,
            ..self
        }
    }
}

/// Long if the edges lie a whole number of modules apart, and its angle is their shift.
fn ripple(edges: &[f32]) -> Vec2 {
    edges.iter().map(|edge| Vec2::from_angle(TAU * edge)).sum()
}

pub(super) fn follow(pyramid: &Pyramid<'_>, [a, b]: [Finder; 2]) -> Option<Rulings> {
    let (length, direction) = (
        a.centre.distance(b.centre),
        (b.centre - a.centre).normalize(),
    );
    let along = [a, b].map(|finder| 1.0 / finder.axes.inverse().mul_vec2(direction).length());
    let across =
        direction.perp() * (a.module().powi(2) / along[0]).midpoint(b.module().powi(2) / along[1]);
    let span = length / (along[0] * along[1]).sqrt();
    let track = |version: Version| {
        let reach = version.width() as f32 / (version.width() - 7) as f32;
        let bend = length / 8.0 * (along[1] / along[0]).ln();
        Track {
            view: pyramid.view_spanning(pitch(a.axes), EDGE_PIXELS),
            origin: a.centre.midpoint(b.centre),
            direction,
            terms: Vec3::new(-bend, reach * length / 2.0, reach * reach * bend),
            modules: version.width(),
            contrast: a.contrast.min(b.contrast) * if a.inverted { -1.0 } else { 1.0 },
        }
    };
    let coherence = |version: Version| {
        let lines = (-2..=2).map(|line| track(version).moved(across * 1.1 * line as f32).edges());
        let (sum, count) = lines.fold((0.0, 6.0), |(sum, count), edges| {
            (sum + ripple(&edges).length(), count + edges.len() as f32)
        });
        (sum / count, version)
    };
    let near = |version: &Version| (version.width() as f32 - 7.0 - span).abs() < 2.5 + 0.12 * span;
    let weighed = Version::all(Family::Qr).filter(near).map(coherence);
    let (_, version) = weighed
        .filter(|best| best.0 > MIN_COHERENCE)
        .max_by(|a, b| a.0.total_cmp(&b.0))?;

    // The symbol lies on the side that is not quiet.
    let start = track(version);
    let busy = |side: f32| {
        [4.5, 5.2, 5.9, 6.6, 7.3]
            .map(|far| start.moved(across * side * far).edges().len())
            .iter()
            .sum::<usize>()
    };
    let step = across * if busy(1.0) > busy(-1.0) { 1.0 } else { -1.0 } / ACROSS as f32;
    let walk = |step: Vec2, modules: usize| {
        let (mut track, mut blanks) = (start, 0);
        let rulings = (0..modules * ACROSS).map_while(|_| {
            let ruling = track.follow();
            blanks = if ruling.darkness.is_empty() {
                blanks + 1
            } else {
                0
            };
            track = track.moved(step);
            (blanks < QUIET * ACROSS).then_some(ruling)
        });
        Vec::from_iter(rulings)
    };
    let mut all = walk(-step, BEHIND);
    all.reverse();
    let first = all.len().checked_sub(1)?;
    all.truncate(first);
    all.extend(walk(step, (WIDENING * version.width() as f32) as usize));
    take_out_slips(&mut all, version.width());
    Some(Rulings {
        version,
        all,
        first,
    })
}

/// Edges tell a band's shift only within a module. Its whole part is that which leaves no dark module
/// outside the symbol. This finds those by Viterbi's algorithm, and cuts the margins off.
fn take_out_slips(rulings: &mut [Ruling], modules: usize) {
    const SLIPS: usize = 2 * MARGIN - 1;
    let (mut costs, mut trail) = ([0.0_f32; SLIPS], Vec::new());
    for ruling in rulings.iter() {
        let change = SLIP_COSTS[usize::from(!ruling.is_jump && !ruling.darkness.is_empty())];
        let dark = |at: usize| {
            ruling
                .darkness
                .get(at)
                .map_or(0.0, |darkness| darkness.clamp(0.0, 1.0))
        };
        let best: [_; SLIPS] = std::array::from_fn(|slip| {
            let from =
                (0..SLIPS).map(|from| (costs[from] + change * from.abs_diff(slip) as f32, from));
            from.fold((f32::MAX, 0), |a, b| if b.0 < a.0 { b } else { a })
        });
        costs = std::array::from_fn(|slip| {
            let inside = dark(slip + 1) + dark(slip + modules);
            best[slip].0 + dark(slip) + dark(slip + modules + 1) - 0.3 * inside
        });
        trail.push(best.map(|best| best.1));
    }
    let mut slip = (0..SLIPS)
        .min_by(|&a, &b| costs[a].total_cmp(&costs[b]))
        .unwrap_or(0);
    for (ruling, from) in rulings.iter_mut().zip(trail).rev() {
        ruling.darkness = ruling
            .darkness
            .get(slip + 1..=slip + modules)
            .unwrap_or_default()
            .to_vec();
        slip = from[slip];
    }
}

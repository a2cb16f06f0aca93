//! Groups finders in triples, and estimates the version that each triple would belong to.

use glam::Vec2;

use super::proposal::Proposal;
use crate::order::rising;
use crate::recover::{ramp, sign_of};
use crate::scan::detect::{Finder, FinderSet, Hit};
use crate::scan::geometry::{Quad, pitch};
use crate::scan::image::Pyramid;
use crate::scan::image::kernels::vectorised;
use crate::scan::register::{Stiffness, anchored_lattice, local_maps, plane_through};
use crate::symbol::{Family, Layout, Role, Version, alignment_lines};

/// How many partners a finder may have.
const PARTNERS: usize = 8;

/// Modules between the centres of two finders, from version 1 to 40, with room for error.
const SPAN: std::ops::Range<f32> = 11.0..200.0;

/// How much larger one finder of a symbol may look than another.
const MAX_SIZE_RATIO: f32 = 2.6;

/// The usual error of a span: so many modules, and this share of it.
const SPAN_ERROR: (f32, f32) = (0.6, 0.04);

/// The usual error of an angle in radians, of the logarithm of two sides' ratio, and of that of two
/// finders' sizes.
const ANGLE_ERROR: f32 = 0.16;
const SIDE_ERROR: f32 = 0.1;
const SIZE_ERROR: f32 = 0.3;

/// The misfit at which a triple is dropped; each usual error adds about one.
const MAX_MISFIT: f32 = 14.0;

/// The misfit that a triple is charged for each factor of e in its span.
const SPAN_MISFIT: f32 = 4.0;

/// A triple's score is its timing evidence, less so much for each unit of misfit, plus so much for
/// its finders' quality above fair. Timing counts most, since texture seldom fakes it.
const MISFIT_SCORE: f32 = 0.2;
const QUALITY_SCORE: f32 = 3.0;
const FAIR_QUALITY: f32 = 0.8;

/// The score of a triple whose timing lines are plain to see.
const CLEAR_SCORE: f32 = 5.0;

/// Rough finders are measured on the coarsest level that gives a module this many pixels.
const SQUARING_PIXELS: f32 = 3.0;

/// The quality of two finders that are worth looking for a third for.
const PAIR_QUALITY: f32 = 0.7;

/// Three finders that may be one symbol's.
#[derive(Clone, Debug)]
pub(crate) struct Triple {
    /// Positions in the finder set: top left, top right, bottom left, unless the symbol is mirrored.
    pub members: [usize; 3],
    /// About one for each usual error in their arrangement.
    misfit: f32,
    /// Modules between their centres.
    span: f32,
}

impl Triple {
    /// Lower is likelier. On a sheet, the nearest of the triples that fit is the symbol's own.
    pub(crate) fn cost(&self) -> f32 {
        self.misfit + SPAN_MISFIT * self.span.ln()
    }

    /// The likeliest version for its finders, and a score. A clear symbol has more than 3.
    pub(crate) fn weigh(
        &self,
        pyramid: &Pyramid<'_>,
        finders: &[Finder; 3],
    ) -> Option<(Version, f32)> {
        let (version, evidence) = likeliest_version(pyramid, finders, self.span)?;
        let quality: f32 = finders
            .iter()
            .map(|finder| finder.quality - FAIR_QUALITY)
            .sum();
        Some((
            version,
            evidence - MISFIT_SCORE * self.misfit + QUALITY_SCORE * quality,
        ))
    }
}

/// Roughly, of the symbol with these finders.
pub(crate) fn outline(finders: &[Finder; 3]) -> Quad {
    let [corner, right, below] = finders.map(|finder| finder.centre);
    let [across, down] =
        [right, below].map(|end| (end - corner).normalize() * 3.5 * finders[0].module());
    Quad([
        corner - across - down,
        right + across - down,
        right + below - corner + across + down,
        below - across + down,
    ])
}

/// The proposal for three finders with this score, its lattice grown.
pub(crate) fn proposal(
    pyramid: &Pyramid<'_>,
    finders: [Finder; 3],
    version: Version,
    score: f32,
) -> Proposal {
    let mut lattice = anchored_lattice(&finders, version, Stiffness::FLEXIBLE);
    lattice.grow(pyramid, u8::MAX);
    let quality: f32 = finders.iter().map(|finder| finder.quality).product();
    Proposal {
        version,
        lattice,
        inverted: finders[0].inverted,
        finders: Some(finders),
        prior: quality + ramp(score, 0.0, CLEAR_SCORE),
    }
}

/// A finder as seen from a corner finder.
#[derive(Clone, Copy)]
struct Partner {
    index: usize,
    /// In the corner's modules.
    direction: Vec2,
    span: f32,
    misfit: f32,
}

/// The best few ways to see a finder as a symbol's top left, among the `free` ones.
pub(crate) fn arrangements(
    set: &FinderSet,
    index: usize,
    free: impl Fn(usize) -> bool,
    most: usize,
) -> Vec<Triple> {
    let partners = partners(set, index, free);
    let mut pairs = Vec::new();
    for right in &partners {
        for below in partners
            .iter()
            .filter(|below| right.direction.perp_dot(below.direction) > 0.0)
        {
            let skew = right.direction.dot(below.direction) / ANGLE_ERROR;
            let stretch = (right.span / below.span).ln() / SIDE_ERROR;
            let misfit = right.misfit + below.misfit + skew * skew + stretch * stretch;
            if misfit < MAX_MISFIT {
                pairs.push(Triple {
                    members: [index, right.index, below.index],
                    misfit,
                    span: (right.span + below.span) / 2.0,
                });
            }
        }
    }
    pairs.sort_by_cached_key(|triple| rising(triple.cost()));
    pairs.truncate(most);
    pairs
}

/// Measures three rough finders along the sides that they span. Returns them with their likeliest
/// version and the evidence for it.
pub(crate) fn square_up(
    pyramid: &Pyramid<'_>,
    rough: [Finder; 3],
) -> Option<([Finder; 3], Version, f32)> {
    let sides = [1, 2].map(|other| rough[other].centre - rough[0].centre);
    let along = |finder: Finder| {
        finder.along(
            pyramid.view_spanning(pitch(finder.axes), SQUARING_PIXELS),
            sides,
        )
    };
    let finders = [along(rough[0])?, along(rough[1])?, along(rough[2])?];
    let [across, down] = [1, 2].map(|other| span_between(&finders[0], &finders[other]));
    ((across / down).ln().abs() < 2.0 * SIDE_ERROR).then_some(())?;
    let (version, evidence) = likeliest_version(pyramid, &finders, across.midpoint(down))?;
    Some((finders, version, evidence))
}

/// Under perspective, the true count of modules is the geometric mean of what each finder makes it.
fn span_between(a: &Finder, b: &Finder) -> f32 {
    (a.locate(b.centre).length() * b.locate(a.centre).length()).sqrt()
}

/// Where a third finder would be, for each two good ones that line up as a symbol's side or diagonal.
pub(crate) fn missing_thirds(set: &FinderSet, free: impl Fn(usize) -> bool) -> Vec<Finder> {
    let good = |index: usize| free(index) && set.finders[index].quality >= PAIR_QUALITY;
    let mut guesses = Vec::new();
    for index in (0..set.finders.len()).filter(|&index| good(index)) {
        let finder = set.finders[index];
        let near = set
            .neighbours(index)
            .into_iter()
            .filter(|&other| good(other));
        for other in near.take(PARTNERS / 2) {
            let towards = finder.locate(set.finders[other].centre);
            let mut guess = |offset: Vec2| {
                guesses.push(Finder {
                    centre: finder.centre + finder.axes * offset,
                    ..finder
                })
            };
            if let Some(partner) = partner(&finder, &set.finders[other], other) {
                guess(partner.direction.perp() * partner.span);
                guess(partner.direction.perp() * -partner.span);
            } else if (towards.x / towards.y).abs().ln().abs() < 0.3
                && SPAN.contains(&towards.x.abs())
            {
                guess(towards * Vec2::X);
                guess(towards * Vec2::Y);
            }
        }
    }
    guesses
}

/// Each two `free` finders that may be a symbol's side, one of them of this quality, with their misfit.
pub(crate) fn sides(
    set: &FinderSet,
    quality: f32,
    free: impl Fn(usize) -> bool,
) -> Vec<([usize; 2], f32)> {
    let is_fair = |index: usize| free(index) && set.finders[index].squareness >= 0.4;
    let from = |index: usize| {
        let near = partners(set, index, is_fair).into_iter().take(PARTNERS / 2);
        near.map(move |other| {
            (
                [index.min(other.index), index.max(other.index)],
                other.misfit,
            )
        })
    };
    let good = (0..set.finders.len())
        .filter(|&index| is_fair(index) && set.finders[index].quality >= quality);
    good.flat_map(from).collect()
}

/// Whether a hit may be the partner of a good finder among the `free` ones.
pub(crate) fn has_partner(set: &FinderSet, hit: &Hit, free: impl Fn(usize) -> bool) -> bool {
    let near = set
        .nearest(hit.centre, hit.module())
        .filter(|&index| free(index));
    near.map(|index| &set.finders[index])
        .any(|finder| finder.quality >= PAIR_QUALITY && may_partner(finder, hit))
}

/// Whether a hit lies where one of a finder's partners might: along a side or a diagonal.
fn may_partner(finder: &Finder, hit: &Hit) -> bool {
    let towards = finder.locate(hit.centre).abs();
    let slope = towards.min_element() / towards.max_element();
    finder.inverted == hit.inverted
        && (0.6..2.0).contains(&(hit.module() / finder.module()))
        && SPAN.contains(&towards.max_element())
        && (finder.squareness < 0.4 || !(0.2..0.7).contains(&slope))
}

fn partners(set: &FinderSet, index: usize, free: impl Fn(usize) -> bool) -> Vec<Partner> {
    let corner = &set.finders[index];
    let near = set
        .neighbours(index)
        .into_iter()
        .filter(|&other| free(other));
    near.filter_map(|other| partner(corner, &set.finders[other], other))
        .take(PARTNERS)
        .collect()
}

fn partner(corner: &Finder, other: &Finder, index: usize) -> Option<Partner> {
    let ratio = (other.module() / corner.module()).ln();
    if ratio.abs() > MAX_SIZE_RATIO.ln() {
        return None;
    }
    let (there, back) = (corner.locate(other.centre), other.locate(corner.centre));
    let span = span_between(corner, other);
    let off_axis = |finder: &Finder, towards: Vec2| {
        let sine = towards.abs().min_element() / towards.length();
        (sine * (2.0 * finder.squareness).min(1.0) / ANGLE_ERROR).powi(2)
    };
    let misfit = off_axis(corner, there) + off_axis(other, back) + (ratio / SIZE_ERROR).powi(2);
    (SPAN.contains(&span) && misfit < MAX_MISFIT).then(|| Partner {
        index,
        direction: there.normalize(),
        span,
        misfit,
    })
}

/// The likeliest version, and the evidence for it.
fn likeliest_version(
    pyramid: &Pyramid<'_>,
    finders: &[Finder; 3],
    span: f32,
) -> Option<(Version, f32)> {
    let error = SPAN_ERROR.0 + SPAN_ERROR.1 * span;
    let versions = Version::all(Family::Qr).filter_map(|version| {
        let off = (version.width() as f32 - 7.0 - span).abs();
        // Bends make large errors commoner than a bell curve would.
        let penalty = 0.5 * off / error * (off / error).min(3.0);
        (off < 3.5 + 2.0 * error).then(|| {
            (
                version,
                pattern_evidence(pyramid, finders, version) - penalty,
            )
        })
    });
    versions.max_by(|a, b| a.1.total_cmp(&b.1))
}

/// How well the timing lines and version words show, in standard deviations above chance.
pub(super) fn pattern_evidence(
    pyramid: &Pyramid<'_>,
    finders: &[Finder; 3],
    version: Version,
) -> f32 {
    const BATCH: usize = 8;
    let (size, layout) = (version.width(), Layout::of(version));
    let view = pyramid.view_spanning(pitch(finders[0].axes), 2.0);
    let polarity = sign_of(!finders[0].inverted);
    let noise = 0.1 * finders[0].contrast;
    let plane = plane_through(finders, version);
    let mut evidence = 0.0;
    for plane in [plane, plane.transposed()] {
        let mut timing = Correlation::default();
        for first in (7..size - 7).step_by(BATCH) {
            let greys: [f32; BATCH] = vectorised!({
                let (xs, ys) = plane.row(Vec2::new(first as f32, 6.0) + 0.5);
                view.gather(xs, ys)
            });
            for (x, grey) in (first..size - 7).zip(greys) {
                timing.add(grey, polarity * sign_of(x % 2 == 0));
            }
        }
        evidence += timing.deviations(noise).powi(2);
    }
    if layout.role(size - 11, 0) != Role::Data {
        // The alignment patterns on the timing lines, which some styles keep when they drop the rest.
        let line = alignment_lines(version).nth(1).unwrap_or(6);
        let mut pattern = Correlation::default();
        for (plane, y) in [plane, plane.transposed()]
            .into_iter()
            .flat_map(|plane| [5, 6, 7].map(|y| (plane, y)))
        {
            let first = Vec2::new(line as f32 - 1.5, y as f32 + 0.5);
            let greys = view.line::<BATCH>(plane.apply(first), plane.axes(first).x_axis);
            for (x, grey) in (line - 2..=line + 2).zip(greys) {
                pattern.add(
                    grey,
                    polarity * sign_of(layout.role(x, y) == Role::Fixed(true)),
                );
            }
        }
        evidence += 0.5 * pattern.deviations(noise).powi(2);
        let [_, right, below] = local_maps(finders, version);
        for map in [right, below.transposed()] {
            let (corner, axes) = (Vec2::new(size as f32 - 10.5, 0.5), map.axes(Vec2::ZERO));
            let mut word = Correlation::default();
            for x in 0..3 {
                let greys =
                    view.line::<BATCH>(map.apply(corner) + axes.x_axis * x as f32, axes.y_axis);
                for (y, grey) in (0..6).zip(greys) {
                    word.add(
                        grey,
                        polarity * sign_of(layout.role(size - 11 + x, y) == Role::Fixed(true)),
                    );
                }
            }
            evidence += word.deviations(noise).powi(2);
        }
    }
    evidence.sqrt()
}

/// Sums for the correlation between greys and the signs expected of them, 1 being dark.
#[derive(Default)]
pub(super) struct Correlation {
    count: f32,
    greys: f32,
    squares: f32,
    signs: f32,
    products: f32,
}

impl Correlation {
    #[inline(always)]
    pub(super) fn add(&mut self, grey: f32, sign: f32) {
        let grey = grey - 128.0;
        self.count += 1.0;
        self.greys += grey;
        self.squares += grey * grey;
        self.signs += sign;
        self.products += sign * grey;
    }

    /// Standard deviations above chance, or 0.
    pub(super) fn deviations(&self, noise: f32) -> f32 {
        let mean = self.greys / self.count;
        let variance = self.squares / self.count - mean * mean + noise * noise;
        ((self.signs * mean - self.products) / (self.count * variance).sqrt()).max(0.0)
    }
}

//! Groups finders in threes, and estimates the version that each three would belong to.

use glam::{Mat2, Vec2};

use super::Pyramid;
use super::finder::Finder;
use super::homography::{Homography, pitch};
use super::lattice::{Lattice, Surface};
use super::survey::Survey;
use crate::field::tone_of;
use crate::symbol::{Family, Layout, Role, Version};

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

/// The misfit at which a three is dropped; each usual error adds about one.
const MAX_MISFIT: f32 = 14.0;

/// The misfit that a three is charged for each factor of e in its span.
const SPAN_MISFIT: f32 = 4.0;

/// A three's score is its timing evidence, less so much for each unit of misfit, plus so much for
/// its finders' quality above fair. Timing counts most, since texture seldom fakes it.
const MISFIT_SCORE: f32 = 0.2;
const QUALITY_SCORE: f32 = 3.0;
const FAIR_QUALITY: f32 = 0.8;

/// How many threes a corner finder may put forward.
const PER_CORNER: usize = 3;

/// The quality of two finders that are worth looking for a third for, and the most such finders.
const PAIR_QUALITY: f32 = 0.7;
const MAX_PAIRS: usize = 500;

/// Three finders that may be one symbol's.
#[derive(Clone, Debug)]
pub(super) struct Triple {
    /// Positions in the survey: top left, top right, bottom left, unless the symbol is mirrored.
    pub members: [usize; 3],
    pub version: Version,
    /// Higher is likelier; a clear symbol has more than 3.
    pub score: f32,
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

/// The likely threes among the `free` finders, best first.
pub(super) fn triples(
    pyramid: &Pyramid<'_>,
    survey: &Survey,
    free: impl Fn(usize) -> bool,
) -> Vec<Triple> {
    let mut all = Vec::new();
    for index in (0..survey.finders.len()).filter(|&index| free(index)) {
        let partners = partners(survey, index, &free);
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
                    pairs.push((
                        misfit,
                        [index, right.index, below.index],
                        (right.span + below.span) / 2.0,
                    ));
                }
            }
        }
        // On a sheet, the nearest of the threes that fit is the symbol's own.
        let cost = |&(misfit, _, span): &(f32, _, f32)| misfit + SPAN_MISFIT * span.ln();
        pairs.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
        for &(misfit, members, span) in pairs.iter().take(PER_CORNER) {
            let finders = members.map(|member| survey.finders[member]);
            if let Some((version, evidence)) = likeliest_version(pyramid, &finders, span) {
                let quality: f32 = finders
                    .iter()
                    .map(|finder| finder.quality - FAIR_QUALITY)
                    .sum();
                let score = evidence - MISFIT_SCORE * misfit + QUALITY_SCORE * quality;
                all.push(Triple {
                    members,
                    version,
                    score,
                });
            }
        }
    }
    all.sort_by(|a, b| b.score.total_cmp(&a.score));
    all
}

/// Where a third finder would be, for each two good ones that line up as a symbol's side or diagonal.
pub(super) fn missing_thirds(survey: &Survey, free: impl Fn(usize) -> bool) -> Vec<Finder> {
    let good = |index: usize| free(index) && survey.finders[index].quality >= PAIR_QUALITY;
    let mut guesses = Vec::new();
    for index in (0..survey.finders.len())
        .filter(|&index| good(index))
        .take(MAX_PAIRS)
    {
        let finder = survey.finders[index];
        let near = survey
            .neighbours(index)
            .into_iter()
            .filter(|&other| good(other));
        for other in near.take(PARTNERS / 2) {
            let towards = finder.locate(survey.finders[other].centre);
            let mut guess = |offset: Vec2| {
                guesses.push(Finder {
                    centre: finder.centre + finder.axes * offset,
                    ..finder
                })
            };
            if let Some(partner) = partner(&finder, &survey.finders[other], other) {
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

fn partners(survey: &Survey, index: usize, free: impl Fn(usize) -> bool) -> Vec<Partner> {
    let corner = &survey.finders[index];
    let near = survey
        .neighbours(index)
        .into_iter()
        .filter(|&other| free(other));
    near.filter_map(|other| partner(corner, &survey.finders[other], other))
        .take(PARTNERS)
        .collect()
}

fn partner(corner: &Finder, other: &Finder, index: usize) -> Option<Partner> {
    let ratio = (other.module() / corner.module()).ln();
    if ratio.abs() > MAX_SIZE_RATIO.ln() {
        return None;
    }
    let (there, back) = (corner.locate(other.centre), other.locate(corner.centre));
    // Under perspective, the true count of modules is the geometric mean of these two.
    let span = (there.length() * back.length()).sqrt();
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

/// The centres of a version's three finders.
pub(super) fn finder_centres(version: Version) -> [Vec2; 3] {
    let far = version.width() as f32 - 3.5;
    [Vec2::splat(3.5), Vec2::new(far, 3.5), Vec2::new(3.5, far)]
}

/// The flat symbol through three finders. A module's area falls with the cube of its distance.
pub(super) fn plane_through(finders: &[Finder; 3], version: Version) -> Homography {
    let depths = finders.map(|finder| finder.axes.determinant().abs().powf(-1.0 / 3.0));
    Homography::through(
        finder_centres(version),
        finders.map(|finder| finder.centre),
        depths,
    )
}

/// A lattice that is pinned at three finders and not yet grown.
pub(super) fn anchored_lattice(
    finders: &[Finder; 3],
    version: Version,
    surface: Surface,
) -> Lattice {
    let contrast = finders
        .iter()
        .map(|finder| finder.contrast)
        .fold(f32::MAX, f32::min);
    let mut lattice = Lattice::new(
        version.width(),
        version.height(),
        plane_through(finders, version),
        surface,
        contrast,
    );
    for (centre, map) in finder_centres(version)
        .into_iter()
        .zip(local_maps(finders, version))
    {
        lattice.anchor(centre, &map);
    }
    lattice
}

/// Each finder's own axes, turned to lie as the symbol's do.
fn local_maps(finders: &[Finder; 3], version: Version) -> [Homography; 3] {
    let (plane, centres) = (plane_through(finders, version), finder_centres(version));
    std::array::from_fn(|i| {
        let relative = finders[i].axes.inverse() * plane.axes(centres[i]);
        let mut turn = (relative.x_axis - relative.y_axis.perp()).to_angle();
        if finders[i].squareness > 0.4 {
            turn = (turn / std::f32::consts::FRAC_PI_2).round() * std::f32::consts::FRAC_PI_2;
        }
        Homography::affine(
            centres[i],
            finders[i].centre,
            finders[i].axes * Mat2::from_angle(turn),
        )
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
fn pattern_evidence(pyramid: &Pyramid<'_>, finders: &[Finder; 3], version: Version) -> f32 {
    let (size, layout) = (version.width(), Layout::of(version));
    let view = pyramid.view_spanning(pitch(finders[0].axes), 2.0);
    let correlate = |map: &Homography, modules: &mut dyn Iterator<Item = (usize, usize)>| {
        let (mut count, mut sum, mut squares, mut tones, mut product) = (0.0, 0.0, 0.0, 0.0, 0.0);
        for (x, y) in modules {
            let grey = view.at(map.apply(Vec2::new(x as f32, y as f32) + 0.5)) - 128.0;
            let tone = tone_of((layout.role(x, y) == Role::Fixed(true)) != finders[0].inverted);
            (count, sum, squares) = (count + 1.0, sum + grey, squares + grey * grey);
            (tones, product) = (tones + tone, product - tone * grey);
        }
        let variance: f32 = (squares - sum * sum / count) / count;
        (product + tones * sum / count)
            / (count * (variance + (0.1 * finders[0].contrast).powi(2))).sqrt()
    };
    let plane = plane_through(finders, version);
    let mut evidence = correlate(&plane, &mut (7..size - 7).map(|x| (x, 6)))
        .max(0.0)
        .powi(2)
        + correlate(&plane, &mut (7..size - 7).map(|y| (6, y)))
            .max(0.0)
            .powi(2);
    if layout.role(size - 11, 0) != Role::Data {
        let [_, right, below] = local_maps(finders, version);
        let word = || (0..18).map(|bit| (size - 11 + bit % 3, bit / 3));
        evidence += correlate(&right, &mut word()).max(0.0).powi(2)
            + correlate(&below, &mut word().map(|(x, y)| (y, x)))
                .max(0.0)
                .powi(2);
    }
    evidence.sqrt()
}

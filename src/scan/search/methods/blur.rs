//! Models the picture as modules under a blur, for symbols whose edges are gone.

use super::{Judge, Method, Policy, Pyramid, Record, Site};
use crate::order::falling;
use crate::recover::{Depth, SoftGrid};
use crate::scan::deblur::{Model, models};
use crate::scan::geometry::Quad;
use crate::scan::image::Enhancement;
use crate::scan::register::plane_through;
use crate::symbol::{Family, Version};

pub(in super::super) const METHOD: Method = Method {
    name: "blur",
    cost: 200,
    suits: |site, policy| site.blurred.is_some() || by_finders(site, policy).is_some(),
    run,
};

/// The rounds after which the modules are inferred afresh.
const RUN: usize = 8;

/// The evidence from its fixed patterns that makes a model worth working on, and the least share
/// of the best model's.
const MIN_EVIDENCE: f32 = 10.0;
const MIN_SHARE: f32 = 0.5;

/// Estimates with more variance than this are not worth decoding.
const MAX_VARIANCE: f32 = 0.7;

/// With this much after half a run, the model does not fit at all, as on a bent symbol.
const HOPELESS: f32 = 2.0;

/// With this much, and more for each module of its side, the other versions are weighed only if it fails.
const CLEAR_EVIDENCE: f32 = 25.0;

/// The outline and the version of a candidate that has three finders, and edges too faint to follow.
fn by_finders(site: &Site, policy: &Policy) -> Option<(Quad, u8)> {
    let proposal = &site.likely(policy).filter(|own| !own.is_locked())?.proposal;
    let (plane, side) = (
        plane_through(&proposal.finders?, proposal.version),
        proposal.version.width(),
    );
    Some((Quad(plane.corners(side, side)), proposal.version.number()))
}

fn run(pyramid: &Pyramid, site: &mut Site, policy: &Policy, judge: &mut Judge) -> bool {
    // The slopes of print look like a blurred symbol, and those of a blurred symbol do not.
    if judge.filter == Some(Enhancement::Relief) {
        return false;
    }
    let (outline, versions) = match (site.blurred.clone(), by_finders(site, policy)) {
        (Some(versions), _) => (site.outline, versions),
        (_, Some((outline, version))) => (outline, vec![version]),
        _ => return false,
    };
    // Blur hides the size, which the symbol most likely shares with its siblings.
    let usual = judge.settings.hints.symbols.iter().map(|own| own.0);
    let usual = usual.filter(|own| own.family() == Family::Qr && !versions.contains(&own.number()));
    let supposed = versions.iter().copied().filter_map(Version::qr);
    let versions = Vec::from_iter(usual.take(1).chain(supposed));
    let mut attempt = |model: Model, judge: &mut Judge| {
        let mut record = Record::new(model.version(), site.inverted);
        let is_read = work_on(pyramid, model, &mut record, policy, judge);
        site.records
            .extend(record.recovery.is_surely_a_symbol().then_some(record));
        is_read
    };
    for &scale in policy.outline_scales {
        let corners = outline.0.map(|corner| outline.centre().lerp(corner, scale));
        let (mut waiting, mut best, mut tried) = (Vec::new(), 0.0_f32, 0);
        for (evidence, model) in models(pyramid, corners, site.inverted, versions.iter().copied()) {
            best = best.max(evidence);
            let is_clear = evidence >= CLEAR_EVIDENCE + 0.5 * model.version().width() as f32;
            if judge.is_done() {
                return false;
            } else if !is_clear || evidence < best || tried > 0 {
                waiting.push((evidence, model));
            } else if attempt(model, judge) {
                return true;
            } else {
                tried += 1;
            }
        }
        waiting.retain(|model| model.0 >= MIN_EVIDENCE.max(MIN_SHARE * best));
        waiting.sort_by_cached_key(|model| falling(model.0));
        let mut likely = waiting.into_iter().take(policy.blurred_versions - tried);
        let is_read = likely.any(|(_, model)| attempt(model, judge));
        if is_read || best < MIN_EVIDENCE {
            return is_read;
        }
    }
    false
}

fn work_on(
    pyramid: &Pyramid,
    mut model: Model,
    record: &mut Record,
    policy: &Policy,
    judge: &mut Judge,
) -> bool {
    let mut mean = model.grid().soft_bits();
    for run in 1..=policy.restarts {
        for round in 1..=RUN {
            if record.recovery.is_spliced() || judge.is_done() {
                return false;
            }
            model.improve(pyramid);
            if round >= RUN / 2 && model.variance() > HOPELESS && !record.recovery.has_format() {
                return false;
            }
            let depth = if round % (RUN / 2) == 0 {
                Depth::Thorough
            } else {
                Depth::Quick
            };
            if model.variance() <= MAX_VARIANCE
                && judge.decode(record, model.grid(), model.outline(), depth)
            {
                return true;
            }
            if record.recovery.solved() > 0 || record.recovery.fits_hints() {
                model.learn(&record.recovery.known());
            }
        }
        // Where runs settle on different patterns, their mean is in doubt.
        let share = (1.0 / run as f32).max(0.3);
        mean = mean.zip(&model.grid().soft_bits(), |old, new| {
            old + share * (new - old)
        });
        if run > 1 {
            let grid = SoftGrid::from_darkness(mean.clone());
            if judge.decode(record, grid, model.outline(), Depth::Thorough) {
                return true;
            }
        }
        let is_lost = !policy.is_exhaustive || run > 1 && model.variance() > MAX_VARIANCE;
        if is_lost && !record.recovery.has_format() {
            return false;
        }
        model.restart();
    }
    false
}

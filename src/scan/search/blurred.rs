//! Works on an outline with the blur model until it reads.

use glam::Vec2;

use super::context::Context;
use super::settings::Effort;
use crate::recover::{Depth, Recovered, Recovery, SoftGrid, Tries};
use crate::scan::deblur::{Model, likely_models};
use crate::scan::report::Found;
use crate::symbol::Version;

/// At normal and at max effort: how many versions are worked on, and for how many runs at most.
const LIMITS: [(usize, usize); 2] = [(2, 2), (3, 6)];

/// The rounds after which the modules are inferred afresh.
const RUN: usize = 8;

/// The evidence from its fixed patterns that makes a model worth working on, and the least share
/// of the best model's.
const MIN_EVIDENCE: f32 = 10.0;
const MIN_SHARE: f32 = 0.5;

/// Estimates with more variance than this are not worth decoding.
const MAX_VARIANCE: f32 = 0.7;

/// What setting a model up and one round of it cost, in samplings of the symbol.
const SETUP_WORK: usize = 30;
const ROUND_WORK: usize = 5;

/// The symbol in these corners, if one of these versions reads, and the work in modules.
pub(super) fn read(
    context: &Context<'_>,
    (corners, inverted): ([Vec2; 4], bool),
    versions: impl Iterator<Item = Version>,
    effort: Effort,
    tries: &mut Tries,
) -> (Option<Found>, usize) {
    let (count, runs) = LIMITS[usize::from(effort == Effort::Max)];
    let versions = versions.take_while(|_| !context.watch.stops());
    let models = likely_models(context.pyramid, corners, inverted, versions);
    let modules = |model: &Model| model.version().width().pow(2);
    let mut work = models
        .iter()
        .map(|(_, model)| SETUP_WORK * modules(model))
        .sum();
    let least = models
        .first()
        .map_or(0.0, |best| MIN_SHARE * best.0)
        .max(MIN_EVIDENCE);
    for (_, mut model) in models
        .into_iter()
        .take(count)
        .filter(|model| model.0 >= least)
    {
        if let Some(recovered) = work_on(context, &mut model, runs, tries) {
            return (
                Some(context.found(recovered, model.corners(), inverted)),
                work,
            );
        }
        work += runs * RUN * ROUND_WORK * modules(&model);
    }
    (None, work)
}

fn work_on(
    context: &Context<'_>,
    model: &mut Model,
    runs: usize,
    tries: &mut Tries,
) -> Option<Recovered> {
    let mut recovery = Recovery::new(model.version());
    let mut mean = model.grid().soft_bits();
    for run in 1..=runs {
        for round in (1..=RUN).take_while(|_| !context.watch.stops()) {
            model.improve(context.pyramid);
            let depth = if round % (RUN / 2) == 0 {
                Depth::Thorough
            } else {
                Depth::Quick
            };
            if model.variance() <= MAX_VARIANCE
                && let Some(recovered) =
                    context.decode(&mut recovery, &model.grid(), model.corners(), depth, tries)
            {
                return Some(recovered);
            }
            if recovery.solved() > 0 {
                model.learn(&recovery.known());
            }
        }
        // Where runs settle on different patterns, their mean is in doubt.
        let share = (1.0 / run as f32).max(0.3);
        mean = mean.zip(&model.grid().soft_bits(), |old, new| {
            old + share * (new - old)
        });
        if run > 1 {
            let grid = SoftGrid::from_darkness(mean.clone());
            let recovered = context.decode(
                &mut recovery,
                &grid,
                model.corners(),
                Depth::Thorough,
                tries,
            );
            if recovered.is_some() || model.variance() > MAX_VARIANCE && !recovery.has_format() {
                return recovered;
            }
        }
        model.restart();
    }
    None
}

//! Works on an outline with the blur model until it reads, or stops getting clearer.

use super::candidate::Context;
use super::settings::Effort;
use crate::recover::{Depth, Recovery, SoftGrid, Tries};
use crate::scan::deblur::{Model, Outline, likely_models};
use crate::scan::geometry::Homography;
use crate::scan::report::{Found, Placement};
use crate::symbol::Version;

/// At normal and at max effort: how many versions are worked on, and for how many rounds at most.
const LIMITS: [(usize, usize); 2] = [(2, 16), (4, 48)];

/// The evidence from its fixed patterns that makes a model worth working on, and the least share
/// of the best model's.
const MIN_EVIDENCE: f32 = 10.0;
const MIN_SHARE: f32 = 0.4;

/// Estimates with more variance than this are not worth decoding.
const MAX_DOUBT: f32 = 0.7;

/// The rounds after which the modules are inferred afresh.
const RUN: usize = 8;

/// What a round costs, in samplings of the symbol.
const ROUND_WORK: usize = 8;

/// The symbol, if one of these versions reads, and the work in modules.
pub(super) fn read(
    context: &Context<'_>,
    outline: &Outline,
    versions: impl Iterator<Item = Version>,
    effort: Effort,
    tries: &mut Tries,
) -> (Option<Found>, usize) {
    let (count, rounds) = LIMITS[usize::from(effort == Effort::Max)];
    let models = likely_models(
        context.pyramid,
        outline,
        versions.take_while(|_| !context.settings.is_cancelled()),
    );
    let cost = |model: &Model| ROUND_WORK * model.version().width().pow(2);
    let mut work: usize = models.iter().map(|(_, model)| 5 * cost(model)).sum();
    let least = models
        .first()
        .map_or(0.0, |best| MIN_SHARE * best.0)
        .max(MIN_EVIDENCE);
    for (_, mut model) in models
        .into_iter()
        .take(count)
        .filter(|model| model.0 >= least)
    {
        let mut recovery = Recovery::new(model.version());
        let mut settled: Option<SoftGrid> = None;
        for round in (1..=rounds).take_while(|_| !context.settings.is_cancelled()) {
            model.improve(context.pyramid);
            work += cost(&model);
            if round % 8 == 0 {}
            let mut grids = Vec::from_iter((model.doubt() <= MAX_DOUBT).then(|| model.grid()));
            let ends_run = round % RUN == 0;
            if ends_run {
                if grids.is_empty() && !recovery.has_format() && round > RUN {
                    break;
                }
                // Where runs settle on different patterns, their mean is in doubt.
                let (grid, share) = (model.grid(), (RUN as f32 / round as f32).max(0.3));
                let mean = settled.map(|earlier| {
                    earlier
                        .soft_bits()
                        .zip(&grid.soft_bits(), |old, new| old + share * (new - old))
                });
                settled = Some(mean.map_or(grid, SoftGrid::from_darkness));
                grids.extend(settled.clone().filter(|_| round > RUN));
                model.restart();
            }
            let depth = if round % (RUN / 2) == 0 {
                Depth::Thorough
            } else {
                Depth::Quick
            };
            let corners = corners(model.plane(), model.version());
            for grid in grids {
                let attempt =
                    |count: &mut _| recovery.attempt(&grid, depth, &context.settings.prefix, count);
                if let Some(recovered) = tries.at(context.on_page(corners), attempt) {
                    let placement = Placement {
                        corners,
                        inverted: outline.inverted,
                    };
                    return (
                        Some(Found::new(recovered, placement, context.settings.charset)),
                        work,
                    );
                }
            }
            if recovery.solved() > 0 {
                model.learn(&recovery.known());
            }
        }
    }
    (None, work)
}

fn corners(plane: &Homography, version: Version) -> [glam::Vec2; 4] {
    plane.corners(version.width(), version.height())
}

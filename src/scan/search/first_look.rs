//! The cheapest way to a read: three hits, one homography, one sample a module, errors only.

use super::context::Context;
use crate::recover::{Depth, Recovery, Tries};
use crate::scan::detect::Finder;
use crate::scan::propose::triples;
use crate::scan::register::Flat;
use crate::scan::report::Found;
use crate::scan::sample::at_centres;
use crate::symbol::Version;

/// The evidence from the timing lines that makes a triple worth sampling.
const MIN_TIMING: f32 = 2.2;

/// How a first look ended.
pub(super) enum Outcome {
    /// A symbol, and whether every module of it was right.
    Read(Box<Found>, bool),
    /// A symbol that needs more care, with its finders and its corners.
    Unread([Finder; 3], Version, [glam::Vec2; 4]),
    /// Nothing, after sampling so many modules.
    Nothing(usize),
}

pub(super) fn look(context: &Context<'_>, rough: [Finder; 3], tries: &mut Tries) -> Outcome {
    let squared = triples::square_up(context.pyramid, rough);
    let Some((finders, version, _)) = squared.filter(|&(.., timing)| timing >= MIN_TIMING) else {
        return Outcome::Nothing(Finder::MODULES);
    };
    let (side, inverted) = (version.width(), finders[0].inverted);
    let flat = Flat::fit(context.pyramid, &finders, version);
    let grid = at_centres(context.pyramid, &flat, side, inverted);
    let corners = flat.corners();
    let mut recovery = Recovery::new(version);
    match context.decode(&mut recovery, &grid, corners, Depth::ErrorsOnly, tries) {
        Some(recovered) => {
            let flawless = recovered.flawless;
            Outcome::Read(
                Box::new(context.found(recovered, corners, inverted)),
                flawless,
            )
        }
        None if recovery.has_format() => Outcome::Unread(finders, version, corners),
        None => Outcome::Nothing(side * side / 4),
    }
}

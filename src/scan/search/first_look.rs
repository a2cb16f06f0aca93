//! The cheapest way to a read: three hits, one homography, one sample a module, errors only.

use super::candidate::Context;
use crate::recover::{Depth, Recovery, Tries};
use crate::scan::detect::Finder;
use crate::scan::propose::triples;
use crate::scan::register::flat_plane;
use crate::scan::report::{Found, Placement};
use crate::scan::sample::at_centres;
use crate::symbol::Version;

/// The evidence from the timing lines that makes a triple worth sampling.
const MIN_TIMING: f32 = 1.5;

/// How a first look ended.
pub(super) enum Outcome {
    Read(Box<Found>),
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
    let plane = flat_plane(context.pyramid, &finders, version);
    let grid = at_centres(context.pyramid, &plane, side, inverted);
    let corners = plane.corners(side, side);
    let mut recovery = Recovery::new(version);
    let recovered = tries.at(context.on_page(corners), |count| {
        recovery.attempt(&grid, Depth::ErrorsOnly, &[], count)
    });
    match recovered {
        Some(recovered) => {
            let placement = Placement { corners, inverted };
            Outcome::Read(Box::new(Found::new(
                recovered,
                placement,
                context.settings.charset,
            )))
        }
        None if recovery.has_format() => Outcome::Unread(finders, version, corners),
        None => Outcome::Nothing(side * side / 4),
    }
}

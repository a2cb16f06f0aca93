//! One supposed symbol, and the looks taken at it until it reads.

use glam::Vec2;

use super::context::Context;
use super::settings::Effort;
use crate::recover::{Depth, Recovery, SoftGrid, Tries, function_modules};
use crate::scan::detect::Finder;
use crate::scan::geometry::Mesh;
use crate::scan::propose::Proposal;
use crate::scan::register::{self, Flat, Lattice, Surface};
use crate::scan::report::{Found, Placement, Unread};
use crate::scan::sample::{Equaliser, Samples, by_cell_shape};
use crate::symbol::Version;

/// The score that earns a candidate refinement, at normal and at max effort.
const REFINING_SCORES: [f32; 2] = [0.9, 0.45];

/// The score that makes a failure worth reporting.
const TELLING_SCORE: f32 = 1.4;

/// What a clear format word adds to the score, and what any texture gathers by chance.
const FORMAT_SCORE: f32 = 0.5;
const CHANCE_SCORE: f32 = 0.4;

/// Fixed patterns that match this well, with a format word, leave no doubt that there is a symbol.
const SURE_PATTERNS: f32 = 0.4;

/// Many textures show a lattice, so without three finders that counts for only this much.
const LONE_LOCK: f32 = 0.3;

/// A lattice that is locked at this share of its nodes has followed the symbol.
const GOOD_LOCK: f32 = 0.45;

/// The same for a part of it.
const PART_LOCK: f32 = 0.25;

/// A mesh that leaves this little unexplained and lets this little leak cannot be bettered.
const CLEAN_NOISE: f32 = 0.05;
const CLEAN_LEAKAGE: f32 = 0.25;

/// How long refinement goes on.
#[derive(Clone, Copy)]
struct Refinement {
    /// Of the equaliser on each mesh; more are added while they solve blocks.
    rounds: usize,
    /// The tilts to try.
    planes: usize,
}

const NORMAL_REFINEMENT: Refinement = Refinement {
    rounds: 5,
    planes: 1,
};
const MAX_REFINEMENT: Refinement = Refinement {
    rounds: 10,
    planes: 3,
};

/// A version and a lattice that may be a symbol's.
pub(super) struct Candidate {
    version: Version,
    lattice: Lattice,
    inverted: bool,
    /// If it was made from a triple.
    finders: Option<[Finder; 3]>,
    /// What the evidence that it was made from adds to its score.
    prior: f32,
    recovery: Recovery,
    /// The look that got furthest.
    best: Option<(Mesh, SoftGrid)>,

    /// Modules sampled since this was last asked for.
    work: usize,
}

impl Candidate {
    pub(super) fn new(proposal: Proposal) -> Self {
        Self {
            version: proposal.version,
            lattice: proposal.lattice,
            inverted: proposal.inverted,
            finders: proposal.finders,
            prior: proposal.prior,
            recovery: Recovery::new(proposal.version),
            best: None,
            work: 0,
        }
    }

    /// Samples once, each module by itself.
    pub(super) fn decode_once(
        &mut self,
        context: &Context<'_>,
        tries: &mut Tries,
    ) -> Option<Found> {
        let mesh = self.lattice.mesh();
        let grid = self.sample(context, &mesh).crisp();
        self.attempt(context, &mesh, grid, Depth::Quick, tries)
    }

    /// Takes the looks that this effort adds to the one before it.
    pub(super) fn refine(
        &mut self,
        context: &Context<'_>,
        effort: Effort,
        tries: &mut Tries,
    ) -> Option<Found> {
        let thoroughness = if effort == Effort::Max {
            MAX_REFINEMENT
        } else {
            NORMAL_REFINEMENT
        };
        let followed = self.lattice.locked_share() >= GOOD_LOCK
            || self.finders.is_none()
            || effort == Effort::Max;
        if followed && let Some(found) = self.refine_as_bent(context, thoroughness, tries) {
            return Some(found);
        }
        let by_shape =
            (effort == Effort::Normal).then(|| self.refine_by_cell_shape(context, tries));
        by_shape
            .flatten()
            .or_else(|| self.refine_as_flat(context, thoroughness, tries))
    }

    /// Styles that change the modules' shape also lead a lattice astray, so this goes by the finders.
    fn refine_by_cell_shape(&mut self, context: &Context<'_>, tries: &mut Tries) -> Option<Found> {
        let finders = self.finders?;
        let fixed = function_modules(self.version, None);
        let meshes = [
            Flat::fit(context.pyramid, &finders, self.version),
            Flat::on(
                register::plane_through(&finders, self.version),
                self.version,
            ),
        ];
        meshes
            .iter()
            .take(1 + usize::from(self.lattice.locked_share() < GOOD_LOCK))
            .map(Flat::mesh)
            .find_map(|mesh| {
                self.work += 2 * fixed.values.len();
                let grids = by_cell_shape(context.pyramid, &mesh, &fixed, self.inverted);
                grids
                    .into_iter()
                    .find_map(|grid| self.attempt(context, &mesh, grid, Depth::Thorough, tries))
            })
    }

    fn refine_as_bent(
        &mut self,
        context: &Context<'_>,
        limits: Refinement,
        tries: &mut Tries,
    ) -> Option<Found> {
        self.lattice.relax(context.pyramid);
        let mesh = self.lattice.mesh();
        let samples = self.sample(context, &mesh);
        self.attempt(context, &mesh, samples.crisp(), Depth::Exhaustive, tries)
            .or_else(|| self.attempt(context, &mesh, samples.shaded(), Depth::Thorough, tries))
            .or_else(|| self.equalise(context, self.lattice.clone(), limits.rounds, tries))
    }

    /// Blur, specks and tiny modules lead a flexible lattice astray, so this supposes less of a bend.
    fn refine_as_flat(
        &mut self,
        context: &Context<'_>,
        limits: Refinement,
        tries: &mut Tries,
    ) -> Option<Found> {
        let Some(finders) = self.finders else {
            return self.equalise(
                context,
                self.lattice.flattened_onto(*self.lattice.plane()),
                limits.rounds,
                tries,
            );
        };
        let mut stiff = register::anchored_lattice(&finders, self.version, Surface::STIFF);
        stiff.grow(context.pyramid, u8::MAX);
        let plane = register::plane_through(&finders, self.version);
        let planes = register::likely_planes(context.pyramid, &plane, self.version, limits.planes);
        let mut lattices: Vec<Lattice> = planes
            .into_iter()
            .map(|plane| stiff.flattened_onto(plane))
            .collect();
        lattices.push(stiff);
        lattices
            .into_iter()
            .find_map(|lattice| self.equalise(context, lattice, limits.rounds, tries))
    }

    /// How much speaks for this being a symbol; about 1 is enough to take trouble over.
    pub(super) fn score(&self) -> f32 {
        let lock_worth = if self.finders.is_some() {
            1.0
        } else {
            LONE_LOCK
        };
        self.prior
            + lock_worth * self.lattice.locked_share()
            + self.recovery.pattern_match()
            + FORMAT_SCORE * f32::from(self.recovery.has_format())
            + f32::from(self.recovery.solved() > 0)
            - CHANCE_SCORE
    }

    pub(super) fn deserves(&self, effort: Effort) -> bool {
        self.score() >= REFINING_SCORES[usize::from(effort == Effort::Max)]
    }

    pub(super) fn is_surely_a_symbol(&self) -> bool {
        self.recovery.has_format() && self.recovery.pattern_match() > SURE_PATTERNS
    }

    /// How far the looks got, if this is a symbol at all.
    pub(super) fn unread(&self) -> Option<Unread> {
        let (mesh, grid) = self.best.as_ref()?;
        let worth_telling = self.is_surely_a_symbol() || self.score() > TELLING_SCORE;
        worth_telling.then(|| Unread::new(self.recovery.failure(grid), self.placement(mesh)))
    }

    pub(super) fn version(&self) -> Version {
        self.version
    }

    pub(super) fn is_inverted(&self) -> bool {
        self.inverted
    }

    /// The corners by its three finders, if it has them and its edges are too faint to follow.
    pub(super) fn blurred_outline(&self) -> Option<[Vec2; 4]> {
        let finders = self
            .finders
            .filter(|_| self.lattice.locked_share() < GOOD_LOCK)?;
        Some(
            register::plane_through(&finders, self.version)
                .corners(self.version.width(), self.version.height()),
        )
    }

    /// Whether it is surely a symbol, and sharp enough for its edges to be followed.
    pub(super) fn is_sharp_symbol(&self) -> bool {
        self.score() > TELLING_SCORE && self.lattice.locked_share() >= PART_LOCK
    }

    /// The pixel at the symbol's middle, and a module's size there.
    pub(super) fn middle(&self) -> (Vec2, f32) {
        self.lattice.middle()
    }

    pub(super) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// Takes the blur out, moves the mesh to fit the modules so decided, and goes round again.
    fn equalise(
        &mut self,
        context: &Context<'_>,
        mut lattice: Lattice,
        rounds: usize,
        tries: &mut Tries,
    ) -> Option<Found> {
        let mut mesh = lattice.mesh();
        let mut samples = self.sample(context, &mesh);
        let mut equaliser = Equaliser::new(&samples, &self.recovery.known());
        equaliser.improve(&samples);
        let (mut round, mut last) = (0, rounds);
        while round < last {
            round += 1;
            let shift_at = equaliser.shifts(&samples);
            lattice.replace(|place| {
                let (shift, weight) = shift_at(place);
                (mesh.at(place + shift).0, weight)
            });
            mesh = lattice.mesh();
            samples = self.sample(context, &mesh);
            equaliser.improve(&samples);
            if equaliser.noise() < CLEAN_NOISE && equaliser.leakage() < CLEAN_LEAKAGE {
                last = round;
            }

            let solved = self.recovery.solved();
            let depth = if round == last {
                Depth::Thorough
            } else {
                Depth::Quick
            };
            let found = self.attempt(context, &mesh, equaliser.grid(&samples), depth, tries);
            if found.is_some() {
                return found;
            }
            if self.recovery.solved() > solved {
                last = last.max(round + 2);
            }
            equaliser.learn(&self.recovery.known());
        }
        None
    }

    fn sample(&mut self, context: &Context<'_>, mesh: &Mesh) -> Samples {
        let (width, height) = (self.version.width(), self.version.height());
        self.work += width * height;
        Samples::take(context.pyramid, mesh, width, height, self.inverted)
    }

    fn attempt(
        &mut self,
        context: &Context<'_>,
        mesh: &Mesh,
        grid: SoftGrid,
        depth: Depth,
        tries: &mut Tries,
    ) -> Option<Found> {
        let solved = self.recovery.solved();
        let Some(recovered) = context.decode(
            &mut self.recovery,
            &grid,
            mesh.rough_corners(),
            depth,
            tries,
        ) else {
            if self.best.is_none() || self.recovery.solved() > solved {
                self.best = Some((mesh.clone(), grid));
            }
            return None;
        };
        Some(Found::new(
            recovered,
            self.placement(mesh),
            context.settings.charset,
        ))
    }

    fn placement(&self, mesh: &Mesh) -> Placement {
        Placement {
            corners: mesh.corners(self.version.width(), self.version.height()),
            inverted: self.inverted,
        }
    }
}

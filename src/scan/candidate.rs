//! One supposed symbol, and the looks taken at it until it reads.

use glam::Vec2;

use super::equaliser::Equaliser;
use super::finder::Finder;
use super::lattice::{Lattice, Surface};
use super::mesh::Mesh;
use super::pyramid::Pyramid;
use super::report::{Found, Placement, Unread};
use super::samples::Samples;
use super::{Effort, Settings, tilt, triples};
use crate::field::ramp;
use crate::recover::{Depth, Recovery, SoftGrid, Trials};
use crate::symbol::Version;

/// The promise that earns a candidate a study, at normal and at max effort.
const PROMISE: [f32; 2] = [0.9, 0.45];

/// The promise that makes a failure worth reporting.
const TELLING_PROMISE: f32 = 1.4;

/// What a clear format word adds to the promise, and what any texture gathers by chance.
const FORMAT_PROMISE: f32 = 0.5;
const CHANCE_PROMISE: f32 = 0.4;

/// Fixed patterns that match this well, with a format word, leave no doubt that there is a symbol.
const SURE_PATTERNS: f32 = 0.4;

/// The score of a three whose timing lines are plain to see.
const CLEAR_TRIPLE: f32 = 5.0;

/// Many textures hold a lattice, so without three finders that counts for only this much.
const LONE_HOLD: f32 = 0.3;

/// A lattice that holds this share of its nodes has followed the symbol.
const GOOD_HOLD: f32 = 0.45;

/// A mesh that leaves this little unexplained and lets this little leak cannot be bettered.
const CLEAN_NOISE: f32 = 0.05;
const CLEAN_LEAKAGE: f32 = 0.25;

/// How long a study goes on.
#[derive(Clone, Copy)]
struct Study {
    /// Of the equaliser on each mesh; more are added while they solve blocks.
    rounds: usize,
    /// The tilts to try.
    planes: usize,
}

const NORMAL_STUDY: Study = Study {
    rounds: 5,
    planes: 1,
};
const MAX_STUDY: Study = Study {
    rounds: 10,
    planes: 3,
};

/// What every look needs.
pub(super) struct Context<'a> {
    pub pyramid: &'a Pyramid<'a>,
    pub settings: &'a Settings,
}

/// A version and a lattice that may be a symbol's.
pub(super) struct Candidate {
    version: Version,
    lattice: Lattice,
    inverted: bool,
    /// If it was made from three.
    finders: Option<[Finder; 3]>,
    /// What the evidence that it was made from adds to its promise.
    prior: f32,
    recovery: Recovery,
    /// The look that got furthest.
    best: Option<(Mesh, SoftGrid)>,

    /// Modules sampled since this was last asked for.
    work: usize,
}

impl Candidate {
    /// Grows the rest of the lattice.
    pub(super) fn new(
        pyramid: &Pyramid<'_>,
        version: Version,
        mut lattice: Lattice,
        inverted: bool,
        prior: f32,
    ) -> Self {
        lattice.grow(pyramid, u8::MAX);
        Self {
            version,
            lattice,
            inverted,
            finders: None,
            prior,
            recovery: Recovery::new(version),
            best: None,

            work: 0,
        }
    }

    pub(super) fn of_triple(
        pyramid: &Pyramid<'_>,
        finders: [Finder; 3],
        version: Version,
        score: f32,
    ) -> Self {
        let lattice = triples::anchored_lattice(&finders, version, Surface::SUPPLE);
        let quality: f32 = finders.iter().map(|finder| finder.quality).product();
        let prior = quality + ramp(score, 0.0, CLEAR_TRIPLE);
        Self {
            finders: Some(finders),
            ..Self::new(pyramid, version, lattice, finders[0].inverted, prior)
        }
    }

    /// Samples once, each module by itself.
    pub(super) fn glance(&mut self, context: &Context<'_>, trials: &mut Trials) -> Option<Found> {
        let mesh = self.lattice.mesh();
        let grid = self.sample(context, &mesh).crisp();
        self.attempt(context, &mesh, grid, Depth::Quick, trials)
    }

    /// Takes the looks that this effort adds to the one before it.
    pub(super) fn study(
        &mut self,
        context: &Context<'_>,
        effort: Effort,
        trials: &mut Trials,
    ) -> Option<Found> {
        let thoroughness = if effort == Effort::Max {
            MAX_STUDY
        } else {
            NORMAL_STUDY
        };
        let followed =
            self.lattice.hold() >= GOOD_HOLD || self.finders.is_none() || effort == Effort::Max;
        if followed && let Some(found) = self.study_as_bent(context, thoroughness, trials) {
            return Some(found);
        }
        self.study_as_flat(context, thoroughness, trials)
    }

    fn study_as_bent(
        &mut self,
        context: &Context<'_>,
        study: Study,
        trials: &mut Trials,
    ) -> Option<Found> {
        self.lattice.relax(context.pyramid);
        let mesh = self.lattice.mesh();
        let samples = self.sample(context, &mesh);
        self.attempt(context, &mesh, samples.crisp(), Depth::Exhaustive, trials)
            .or_else(|| self.attempt(context, &mesh, samples.shaded(), Depth::Thorough, trials))
            .or_else(|| self.refine(context, self.lattice.clone(), study.rounds, trials))
    }

    /// Blur, specks and tiny modules lead a supple lattice astray, so this supposes less of a bend.
    fn study_as_flat(
        &mut self,
        context: &Context<'_>,
        study: Study,
        trials: &mut Trials,
    ) -> Option<Found> {
        let Some(finders) = self.finders else {
            return self.refine(
                context,
                self.lattice.flattened_onto(*self.lattice.plane()),
                study.rounds,
                trials,
            );
        };
        let mut stiff = triples::anchored_lattice(&finders, self.version, Surface::STIFF);
        stiff.grow(context.pyramid, u8::MAX);
        let plane = triples::plane_through(&finders, self.version);
        let planes = tilt::likely_planes(context.pyramid, &plane, self.version, study.planes);
        let mut lattices: Vec<Lattice> = planes
            .into_iter()
            .map(|plane| stiff.flattened_onto(plane))
            .collect();
        lattices.push(stiff);
        lattices
            .into_iter()
            .find_map(|lattice| self.refine(context, lattice, study.rounds, trials))
    }

    /// How much speaks for this being a symbol; about 1 is enough to take trouble over.
    pub(super) fn promise(&self) -> f32 {
        let hold_worth = if self.finders.is_some() {
            1.0
        } else {
            LONE_HOLD
        };
        self.prior
            + hold_worth * self.lattice.hold()
            + self.recovery.pattern_match()
            + FORMAT_PROMISE * f32::from(self.recovery.has_format())
            + f32::from(self.recovery.solved() > 0)
            - CHANCE_PROMISE
    }

    pub(super) fn deserves(&self, effort: Effort) -> bool {
        self.promise() >= PROMISE[usize::from(effort == Effort::Max)]
    }

    pub(super) fn is_surely_a_symbol(&self) -> bool {
        self.recovery.has_format() && self.recovery.pattern_match() > SURE_PATTERNS
    }

    /// How far the looks got, if this is a symbol at all.
    pub(super) fn unread(&self) -> Option<Unread> {
        let (mesh, grid) = self.best.as_ref()?;
        let worth_telling = self.is_surely_a_symbol() || self.promise() > TELLING_PROMISE;
        worth_telling.then(|| Unread::new(self.recovery.shortfall(grid), self.placement(mesh)))
    }

    /// The pixel at the symbol's middle, and a module's size there.
    pub(super) fn middle(&self) -> (Vec2, f32) {
        self.lattice.middle()
    }

    pub(super) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// Takes the blur out, moves the mesh to fit the modules so decided, and goes round again.
    fn refine(
        &mut self,
        context: &Context<'_>,
        mut lattice: Lattice,
        rounds: usize,
        trials: &mut Trials,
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
            let found = self.attempt(context, &mesh, equaliser.grid(&samples), depth, trials);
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
        trials: &mut Trials,
    ) -> Option<Found> {
        let solved = self.recovery.solved();
        let Some(recovered) = self
            .recovery
            .attempt(&grid, depth, &context.settings.prefix, trials)
        else {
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

//! One supposed symbol, and the looks taken at it until it reads.

use glam::Vec2;

use super::Settings;
use super::equaliser::Equaliser;
use super::lattice::{Bend, Lattice};
use super::mesh::Mesh;
use super::pyramid::Pyramid;
use super::report::{Found, Placement, Unread};
use super::samples::Samples;
use crate::recover::{Depth, Recovery, SoftGrid, Trials};
use crate::symbol::Version;

/// What every look needs.
pub(super) struct Context<'a> {
    pub pyramid: &'a Pyramid<'a>,
    pub settings: &'a Settings,
}

/// A version and a lattice that may be a symbol's.
pub(super) struct Candidate {
    pub version: Version,
    pub lattice: Lattice,
    inverted: bool,
    recovery: Recovery,
    /// The look that got furthest.
    best: Option<(Mesh, SoftGrid)>,
}

impl Candidate {
    pub(super) fn new(version: Version, lattice: Lattice, inverted: bool) -> Self {
        Self {
            version,
            lattice,
            inverted,
            recovery: Recovery::new(version),
            best: None,
        }
    }

    /// Samples once along a mesh, each module by itself.
    pub(super) fn glance(
        &mut self,
        context: &Context<'_>,
        mesh: Mesh,
        depth: Depth,
        trials: &mut Trials,
    ) -> Option<Found> {
        let grid = self.sample(context, &mesh).crisp();
        self.attempt(context, mesh, grid, depth, trials)
    }

    /// Takes the blur out, moves the mesh to fit the modules so decided, and goes round again.
    /// Without a bend the symbol is kept flat.
    pub(super) fn study(
        &mut self,
        context: &Context<'_>,
        bend: Option<Bend>,
        rounds: usize,
        trials: &mut Trials,
    ) -> Option<Found> {
        let mut lattice = self.lattice.clone();
        lattice.bend = bend.unwrap_or(lattice.bend);
        let mesh_of = |lattice: &Lattice| {
            if bend.is_some() {
                lattice.mesh()
            } else {
                lattice.flat_mesh()
            }
        };
        let mut mesh = mesh_of(&lattice);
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
            mesh = mesh_of(&lattice);
            samples = self.sample(context, &mesh);
            equaliser.improve(&samples);

            let solved = self.recovery.solved();
            let depth = if round == last {
                Depth::Thorough
            } else {
                Depth::Quick
            };
            let found = self.attempt(
                context,
                mesh.clone(),
                equaliser.grid(&samples),
                depth,
                trials,
            );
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

    /// Whether a format word has shown that this is a symbol.
    pub(super) fn has_format(&self) -> bool {
        self.recovery.has_format()
    }

    pub(super) fn solved(&self) -> usize {
        self.recovery.solved()
    }

    /// How far the looks got.
    pub(super) fn unread(&self) -> Option<Unread> {
        let (mesh, grid) = self.best.as_ref()?;
        Some(Unread::new(
            self.recovery.shortfall(grid),
            self.placement(mesh),
        ))
    }

    pub(super) fn corners(&self) -> [Vec2; 4] {
        self.placement(&self.lattice.flat_mesh()).corners
    }

    fn sample(&self, context: &Context<'_>, mesh: &Mesh) -> Samples {
        Samples::take(
            context.pyramid,
            mesh,
            self.version.width(),
            self.version.height(),
            self.inverted,
        )
    }

    fn attempt(
        &mut self,
        context: &Context<'_>,
        mesh: Mesh,
        grid: SoftGrid,
        depth: Depth,
        trials: &mut Trials,
    ) -> Option<Found> {
        let solved = self.recovery.solved();
        match self
            .recovery
            .attempt(&grid, depth, &context.settings.prefix, trials)
        {
            Some(recovered) => Some(Found::new(
                recovered,
                self.placement(&mesh),
                context.settings.charset,
            )),
            None => {
                if self.best.is_none() || self.recovery.solved() > solved {
                    self.best = Some((mesh, grid));
                }
                None
            }
        }
    }

    fn placement(&self, mesh: &Mesh) -> Placement {
        Placement {
            corners: mesh.corners(self.version.width(), self.version.height()),
            inverted: self.inverted,
        }
    }
}

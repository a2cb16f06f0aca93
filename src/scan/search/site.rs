//! A place where a symbol may be, and what has been made of it.

use super::judge::Judge;
use super::meter::Job;
use super::policy::Policy;
use crate::recover::{Depth, SoftGrid};
use crate::scan::detect::Finder;
use crate::scan::geometry::{Mesh, Quad};
use crate::scan::image::Pyramid;
use crate::scan::propose::Proposal;
use crate::scan::report::{Record, Unread};
use crate::scan::sample::Samples;
use crate::symbol::Version;

/// The score that leaves no doubt that a candidate is a symbol, even with its format word lost.
const SURE_SCORE: f32 = 1.4;

/// What a clear format word adds to the score, and what any texture gathers by chance.
const FORMAT_SCORE: f32 = 0.5;
const CHANCE_SCORE: f32 = 0.4;

/// What it loses with neither a finder nor a format word. Data Matrix has timing lines too.
const BLIND_SCORE: f32 = 0.8;

/// Many textures show a lattice, so without three finders that counts for only this much.
const LONE_LOCK: f32 = 0.3;

/// A lattice that is locked at this share of its nodes has followed the symbol.
const GOOD_LOCK: f32 = 0.45;

/// Makes a proposal of a detector's sign. It waits until it is needed, since most sites are
/// explained by a read before that.
pub(super) type Proposer = Box<dyn FnOnce(&Pyramid<'_>) -> Option<Proposal>>;

/// A detector fills in the signs that it has, and each of them earns the site some methods.
pub(super) struct Site {
    /// Rough until there is a candidate.
    pub outline: Quad,
    pub inverted: bool,
    /// Among the sites of one detector, the higher is tried first.
    pub rank: f32,
    /// The finders that it rests on: top left, top right and bottom left, if there are three.
    pub finders: Vec<Finder>,
    /// Whether those are hits, as yet unmeasured.
    pub is_rough: bool,
    /// Whether a first look saw a format word between them.
    pub has_format: bool,
    pub proposer: Option<Proposer>,
    /// If it looks blurred: the QR versions that it may have, the likeliest first.
    pub blurred: Option<Vec<u8>>,
    pub candidate: Option<Candidate>,
    /// What the methods that need no candidate have seen, where that was surely a symbol.
    pub records: Vec<Record>,
    /// For the loop: who posted it, and a bit for each method that has had it.
    pub detector: &'static str,
    pub tried: u32,
}

impl Site {
    pub(super) fn new(outline: Quad, inverted: bool, rank: f32) -> Self {
        Self {
            outline,
            inverted,
            rank,
            finders: Vec::new(),
            is_rough: false,
            has_format: false,
            proposer: None,
            blurred: None,
            candidate: None,
            records: Vec::new(),
            detector: "",
            tried: 0,
        }
    }

    pub(super) fn proposing(
        self,
        proposer: impl FnOnce(&Pyramid<'_>) -> Option<Proposal> + 'static,
    ) -> Self {
        Self {
            proposer: Some(Box::new(proposer)),
            ..self
        }
    }

    /// Whether no read accounts for it or for any of its finders.
    pub(super) fn is_open(&self, judge: &Judge<'_>) -> bool {
        let is_read = |finder: &Finder| judge.explains(finder.centre, finder.module());
        !self.finders.iter().any(is_read) && (self.is_rough || !judge.accounts_for(&self.outline))
    }

    /// Whether any method could still make something of it.
    pub(super) fn has_a_lead(&self) -> bool {
        self.candidate.is_some()
            || self.proposer.is_some()
            || self.blurred.is_some()
            || self.has_format
    }

    pub(super) fn job(&self, method: &'static str) -> Job {
        let candidate = self.candidate.as_ref();
        let proposal = candidate.map(|own| &own.proposal);
        Job {
            method,
            outline: self.outline,
            proposal: proposal.map(|own| (own.version, own.inverted, own.finders.is_some())),
            is_promising: self.is_rough
                || candidate.is_some_and(|own| own.record.recovery.has_format()),
        }
    }

    /// About how many its symbol has.
    pub(super) fn modules(&self) -> u32 {
        let proposed = self.candidate.as_ref().map(|own| own.proposal.version);
        let version = proposed.or_else(|| Version::qr(*self.blurred.as_ref()?.first()?));
        version.map_or(29 * 29, |own| (own.width() * own.height()) as u32)
    }

    /// Its candidate's, or else that of one that is just worth a look.
    pub(super) fn score(&self) -> f32 {
        self.candidate.as_ref().map_or(1.0, Candidate::score)
    }

    /// Its candidate, if that is likely enough for more than one look.
    pub(super) fn likely(&self, policy: &Policy) -> Option<&Candidate> {
        let candidate = self.candidate.as_ref();
        candidate.filter(|candidate| candidate.score() >= policy.refining_score)
    }

    /// How far the methods got, if this is surely a symbol.
    pub(super) fn unread(&self) -> impl Iterator<Item = Unread> {
        let sure = self.candidate.iter().filter(|own| own.is_sure());
        let records = sure.map(|own| &own.record).chain(&self.records);
        records.filter_map(Record::unread)
    }
}

/// A proposal that is being worked on.
pub(super) struct Candidate {
    pub proposal: Proposal,
    pub record: Record,
    /// Whether it rests on any that was measured.
    pub has_finders: bool,
}

impl Candidate {
    /// How much speaks for this being a symbol; about 1 is enough to take trouble over.
    pub(super) fn score(&self) -> f32 {
        let (proposal, recovery) = (&self.proposal, &self.record.recovery);
        let lock_worth = proposal.finders.map_or(LONE_LOCK, |_| 1.0);
        proposal.prior
            + lock_worth * proposal.lattice.locked_share()
            + recovery.pattern_match()
            + FORMAT_SCORE * f32::from(recovery.has_format())
            + f32::from(recovery.solved() > 0)
            - CHANCE_SCORE
            - BLIND_SCORE
                * f32::from(
                    !self.has_finders && proposal.finders.is_none() && !recovery.has_format(),
                )
    }

    pub(super) fn is_sure(&self) -> bool {
        let recovery = &self.record.recovery;
        recovery.is_surely_a_symbol()
            || self.score() > SURE_SCORE && (recovery.has_format() || self.has_finders)
    }

    /// Whether its edges were sharp enough for the lattice to follow.
    pub(super) fn is_locked(&self) -> bool {
        self.proposal.lattice.locked_share() >= GOOD_LOCK
    }

    pub(super) fn sample(&self, pyramid: &Pyramid<'_>, mesh: &Mesh) -> Samples {
        let Proposal {
            version, inverted, ..
        } = self.proposal;
        Samples::take(pyramid, mesh, version.width(), version.height(), inverted)
    }

    pub(super) fn outline(&self, mesh: &Mesh) -> Quad {
        let version = self.proposal.version;
        Quad(mesh.corners(version.width(), version.height()))
    }

    /// Tries a grid that was sampled on this mesh, and returns whether it read.
    pub(super) fn decode(
        &mut self,
        judge: &mut Judge<'_>,
        mesh: &Mesh,
        grid: SoftGrid,
        depth: Depth,
    ) -> bool {
        let outline = self.outline(mesh);
        judge.decode(&mut self.record, grid, outline, depth)
    }
}

impl From<Proposal> for Site {
    fn from(proposal: Proposal) -> Self {
        let (width, height) = (proposal.version.width(), proposal.version.height());
        let outline = Quad(proposal.lattice.plane().corners(width, height));
        Self::new(outline, proposal.inverted, proposal.prior).proposing(|_| Some(proposal))
    }
}

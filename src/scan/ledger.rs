//! What a search has read, what it has tried with each finder, and how much more it may waste.

use std::collections::HashSet;

use super::candidate::Candidate;
use super::claims::Claims;
use super::survey::Survey;
use super::{Effort, Found};
use crate::recover::Trials;

/// How many modules an effort may sample in vain: so many for any picture, and so many more for
/// each pixel. This keeps time in step with the pixels even on a page tiled with finders.
const CREDIT: [(f32, f32); 3] = [(70e3, 0.01), (700e3, 0.05), (2000e3, 0.1)];

/// How many failed threes a finder may be part of, at each effort.
const TRIPLES_PER_FINDER: [u8; 3] = [2, 4, 8];

#[derive(Clone, Copy, Default)]
struct FinderUse {
    /// It lies in a symbol that was read, or in a texture.
    spent: bool,
    /// It is part of a candidate that is surely a symbol, though not read.
    explained: bool,
    triples: u8,
    trials: Trials,
}

pub(super) struct Ledger {
    uses: Vec<FinderUse>,
    triples: HashSet<[usize; 3]>,
    alone: HashSet<(usize, u8, bool)>,
    /// For candidates that have no finder.
    trials: Trials,
    claims: Claims,
    found: Vec<Found>,
    pixels: f32,
    stage: Effort,
    credit: usize,
}

impl Ledger {
    pub(super) fn new(pixels: f32) -> Self {
        let mut ledger = Self {
            uses: Vec::new(),
            triples: HashSet::new(),
            alone: HashSet::new(),
            trials: Trials::default(),
            claims: Claims::default(),
            found: Vec::new(),
            pixels,
            stage: Effort::Fast,
            credit: 0,
        };
        ledger.allow(Effort::Fast);
        ledger
    }

    /// Opens the credit of an effort.
    pub(super) fn allow(&mut self, stage: Effort) {
        let (base, per_pixel) = CREDIT[stage as usize];
        (self.stage, self.credit) = (stage, (base + per_pixel * self.pixels) as usize);
    }

    pub(super) fn has_credit(&self) -> bool {
        self.credit > 0
    }

    pub(super) fn waste(&mut self, modules: usize) {
        self.credit = self.credit.saturating_sub(modules);
    }

    /// Takes note of the finders that are new in the survey.
    pub(super) fn enrol(&mut self, survey: &Survey) {
        let new = self.uses.len()..survey.finders.len();
        self.uses.extend(new.map(|finder| FinderUse {
            spent: survey.is_crowded(finder),
            ..FinderUse::default()
        }));
    }

    pub(super) fn claims(&self) -> &Claims {
        &self.claims
    }

    pub(super) fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    /// Whether none of these finders is spent.
    pub(super) fn are_free(&self, finders: &[usize]) -> bool {
        finders.iter().all(|&finder| !self.uses[finder].spent)
    }

    pub(super) fn is_unexplained(&self, finder: usize) -> bool {
        !self.uses[finder].spent && !self.uses[finder].explained
    }

    /// Whether to try a three; it will not be admitted again.
    pub(super) fn admit_triple(&mut self, members: [usize; 3]) -> bool {
        let limit = TRIPLES_PER_FINDER[self.stage as usize];
        let admitted = self.has_credit()
            && self.are_free(&members)
            && members
                .iter()
                .all(|&member| self.uses[member].triples < limit)
            && self.triples.insert(members);
        members
            .iter()
            .for_each(|&member| self.uses[member].triples += u8::from(admitted));
        admitted
    }

    /// Whether to try a finder alone in this quarter turn on this kind of surface; that will not be
    /// admitted again.
    pub(super) fn admit_alone(&mut self, finder: usize, turn: u8, stiff: bool) -> bool {
        self.has_credit() && self.are_free(&[finder]) && self.alone.insert((finder, turn, stiff))
    }

    pub(super) fn is_worth_studying(&self, candidate: &Candidate, finders: &[usize]) -> bool {
        let (centre, module) = candidate.middle();
        self.has_credit() && self.are_free(finders) && !self.claims.cover(centre, module)
    }

    /// The count of trials at the place of these finders, which is kept with the first.
    pub(super) fn trials(&mut self, finders: &[usize]) -> &mut Trials {
        let Some(most) = finders.iter().map(|&finder| self.uses[finder].trials).max() else {
            return &mut self.trials;
        };
        let trials = &mut self.uses[finders[0]].trials;
        *trials = most;
        trials
    }

    /// Books the outcome of a look, and returns whether it was a read.
    pub(super) fn settle(
        &mut self,
        found: Option<Found>,
        candidate: &mut Candidate,
        finders: &[usize],
        survey: &Survey,
    ) -> bool {
        let (trials, work) = (*self.trials(finders), candidate.take_work());
        for &finder in finders {
            let usage = &mut self.uses[finder];
            usage.trials = trials;
            usage.spent |= found.is_some();
            usage.explained |= finders.len() > 1 && candidate.is_surely_a_symbol();
        }
        let Some(found) = found else {
            self.waste(work);
            return false;
        };
        if let Some(claim) = self.claims.stake(found.corners(), found.version()) {
            for index in survey.within(claim.bounds()) {
                let finder = &survey.finders[index];
                self.uses[index].spent |= claim.covers(finder.centre, finder.module());
            }
            self.found.push(found);
        }
        true
    }

    pub(super) fn into_found(self) -> Vec<Found> {
        self.found
    }
}

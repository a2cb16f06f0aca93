//! What a search of one grey picture has found, read and attempted so far.

use super::attempts::Attempts;
use super::budget::Budget;
use super::candidate::Candidate;
use super::context::Context;
use super::read_areas::{ReadArea, ReadAreas};
use super::settings::Effort;
use crate::recover::{Tries, falling};
use crate::scan::detect::FinderSet;
use crate::scan::image::Plane;
use crate::scan::propose::Proposal;
use crate::scan::report::{Found, Report};

/// A candidate that has not read yet.
pub(super) struct Pending {
    pub candidate: Candidate,
    pub finders: Vec<usize>,
    /// The highest effort that it has had.
    effort: Effort,
}

pub(super) struct Search<'a> {
    pub context: Context<'a>,
    pub tries: &'a mut Tries,
    pub means: &'a mut Plane,
    pub set: FinderSet,
    pub attempts: Attempts,
    pub pending: Vec<Pending>,
    pub read_areas: ReadAreas,
    /// The symbols that a first look could not read.
    pub looked_at: ReadAreas,
    pub found: Vec<Found>,
    /// Whether a symbol that was read leaves no room for another.
    pub filled: bool,
    /// Whether the finest level was left to the next effort.
    pub skipped_finest: bool,
    /// How many symbols are enough.
    wanted: usize,
    /// The effort whose attempts are under way, and what it may still spend.
    pub stage: Effort,
    pub budget: Budget,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        context: Context<'a>,
        tries: &'a mut Tries,
        means: &'a mut Plane,
        wanted: usize,
    ) -> Self {
        Self {
            budget: Budget::new(Effort::Fast, context.pyramid.size().element_product()),
            context,
            tries,
            means,
            set: FinderSet::default(),
            attempts: Attempts::default(),
            pending: Vec::new(),
            read_areas: ReadAreas::default(),
            looked_at: ReadAreas::default(),
            found: Vec::new(),
            filled: false,
            skipped_finest: false,
            wanted,
            stage: Effort::Fast,
        }
    }

    /// Leaves out the symbols that earlier views gave.
    pub(super) fn skipping(mut self, found: &[Found]) -> Self {
        for found in found {
            let corners = self.context.in_view(found.corners().map(Into::into));
            self.read_areas
                .add(corners.map(Into::into), found.version());
        }
        self
    }

    pub(super) fn finish(mut self) -> Report {
        self.rank_pending();
        let failed = self
            .pending
            .iter()
            .filter(|pending| self.attempts.are_free(&pending.finders));
        Report {
            unread: failed
                .filter_map(|pending| pending.candidate.unread())
                .collect(),
            found: self.found,
            ..Report::default()
        }
    }

    pub(super) fn may_go_on(&self) -> bool {
        !self.budget.is_spent()
            && !self.filled
            && self.found.len() < self.wanted
            && !self.context.watch.stops()
    }

    /// Tries rival proposals until one reads. `work` is what it took to make them.
    pub(super) fn try_rivals(
        &mut self,
        proposals: impl IntoIterator<Item = Proposal>,
        finders: &[usize],
        work: usize,
    ) {
        if !proposals
            .into_iter()
            .any(|proposal| self.try_proposal(proposal, finders))
        {
            self.budget.charge(work);
        }
    }

    pub(super) fn try_proposal(&mut self, proposal: Proposal, finders: &[usize]) -> bool {
        if !self.context.settings.may_want(proposal.version.family()) {
            return false;
        }
        let mut candidate = Candidate::new(proposal);
        let found = candidate.decode_once(&self.context, self.tries);
        let read = self.record(found, &mut candidate, finders);
        if !read {
            self.pending.push(Pending {
                candidate,
                finders: finders.to_vec(),
                effort: Effort::Fast,
            });
        }
        read
    }

    pub(super) fn rank_pending(&mut self) {
        self.pending
            .sort_by_cached_key(|pending| falling(pending.candidate.score()));
    }

    /// Gives each likely candidate the refinement that this effort allows, the likeliest first.
    pub(super) fn refine(&mut self) {
        self.rank_pending();
        let mut all = std::mem::take(&mut self.pending);
        for Pending {
            candidate,
            finders,
            effort,
        } in &mut all
        {
            for next in [Effort::Normal, Effort::Max] {
                let (centre, module) = candidate.middle();
                let due = *effort < next && next <= self.stage && candidate.deserves(self.stage);
                if due
                    && self.may_go_on()
                    && self.attempts.are_free(finders)
                    && !self.read_areas.cover(centre, module)
                {
                    *effort = next;
                    let found = candidate.refine(&self.context, next, self.tries);
                    self.record(found, candidate, finders);
                }
            }
        }
        self.pending = all;
    }

    /// Takes note of an attempt's outcome, and returns whether it was a read.
    fn record(
        &mut self,
        found: Option<Found>,
        candidate: &mut Candidate,
        finders: &[usize],
    ) -> bool {
        let work = candidate.take_work();
        let Some(found) = found else {
            if finders.len() > 1 && candidate.is_surely_a_symbol() {
                finders
                    .iter()
                    .for_each(|&finder| self.attempts.explain(finder));
            }
            self.budget.charge(work);
            return false;
        };
        finders
            .iter()
            .for_each(|&finder| self.attempts.spend(finder));
        self.report(found);
        true
    }

    /// Keeps a read, or charges the work that gave none.
    pub(super) fn settle(&mut self, (found, work): (Option<Found>, usize)) {
        match found {
            Some(found) => drop(self.report(found)),
            None => self.budget.charge(work),
        }
    }

    /// Keeps a read and strikes its area from the search, unless it has been read before.
    pub(super) fn report(&mut self, found: Found) -> Option<ReadArea> {
        let area = self.read_areas.add(found.corners(), found.version())?;
        self.budget
            .reward(found.version().width() * found.version().height());
        self.attempts.enrol(&self.set);
        area.finders(&self.set)
            .for_each(|finder| self.attempts.spend(finder));
        if self.context.settings.wants(found.version().family()) {
            self.found.push(found);
        }
        Some(area)
    }
}

//! The steps of a search that start from finders: three, two or one.

use std::ops::Range;

use super::first_look::{self, Outcome};
use super::settings::Effort;
use super::state::Search;
use crate::recover::falling;
use crate::scan::detect::{self, Finder, FinderSet, Grade, Hit, Pass};
use crate::scan::propose::{lone, triples};
use crate::scan::register::Surface;
use crate::symbol::Family;

/// The least score of a triple, and the least quality of a lone finder, at each effort.
const TRIPLE_SCORES: [f32; 3] = [0.5, 0.5, -3.0];
pub(super) const LONE_QUALITIES: [f32; 3] = [0.8, 0.7, 0.5];

/// At each effort: the least score of a turn, and how far it may trail the best turn's.
const TURN_SCORES: [(f32, f32); 3] = [(0.1, 0.1), (0.0, 0.25), (-0.25, 0.5)];

/// In pixels: modules that the second level shows well.
const COARSE_MODULE: f32 = 4.5;

/// The quality of a finder that is worth finding partners for, and the most such finders.
const LEAD_QUALITY: f32 = 0.7;
const MAX_LEADS: usize = 100;

impl Search<'_> {
    /// Looks for more finders on these levels, coarsest first, and tries the triples that they make.
    pub(super) fn detect(&mut self, pass: Pass, levels: Range<usize>) {
        let pyramid = self.context.pyramid;
        let (mut unread, mut squared) = (Vec::new(), Vec::new());
        for level in (levels.start..levels.end.min(pyramid.levels().len())).rev() {
            // Symbols side by side are mostly of a size, so large ones leave little for the finest level.
            if level == 0
                && self.stage == Effort::Fast
                && !self.found.is_empty()
                && self.read_areas.finest_module() > COARSE_MODULE
            {
                self.skipped_finest = true;
            } else if self.may_go_on() {
                let is_read = |centre, module| {
                    self.read_areas
                        .cover(centre, if pass.nested { module } else { 0.0 })
                };
                let hits = detect::hits(pyramid, level, pass, self.means, is_read);
                squared.extend(self.take_first_looks(&hits, Grade::Whole));
                squared.extend(self.take_first_looks(&hits, Grade::Marginless));
                unread.extend(hits);
            }
        }
        // An unlikely hit can only matter as the partner of a good finder.
        unread.retain(|hit| !self.read_areas.cover(hit.centre, hit.module()));
        for hit in unread.extract_if(.., |hit| {
            self.stage == Effort::Max || FinderSet::is_likely(pyramid, hit)
        }) {
            if !self.context.watch.stops() {
                self.set.measure(pyramid, &hit, pass.min_quality);
            }
        }
        self.attempts.enrol(&self.set);
        let leads = self.leads();
        for hit in unread {
            if leads
                .iter()
                .take(MAX_LEADS)
                .any(|lead| triples::may_partner(lead, &hit))
            {
                self.set.measure(pyramid, &hit, pass.min_quality);
            }
        }
        for finder in squared {
            if !self.read_areas.cover(finder.centre, finder.module()) {
                self.set.add(finder);
            }
        }
        self.try_triples();
    }

    /// The good finders that are not part of any symbol read so far.
    pub(super) fn leads(&self) -> Vec<Finder> {
        let finders = self.set.finders.iter().enumerate();
        let leads = finders.filter(|&(index, finder)| {
            finder.quality >= LEAD_QUALITY && self.attempts.are_free(&[index])
        });
        leads.map(|(_, &finder)| finder).collect()
    }

    /// Takes a first look at each likely triple among the hits of one level. Returns the finders of
    /// the symbols that need more.
    fn take_first_looks(&mut self, hits: &[Hit], grade: Grade) -> Vec<Finder> {
        let mut squared = Vec::new();
        let is_new = |hit: &Hit| {
            ![&self.looked_at, &self.read_areas]
                .iter()
                .any(|areas| areas.cover(hit.centre, hit.module()))
        };
        let clear = hits
            .iter()
            .copied()
            .filter(|hit| hit.grade == grade)
            .filter(is_new);
        if clear.clone().nth(2).is_none() || !self.context.settings.may_want(Family::Qr) {
            return squared;
        }
        let rough = FinderSet::rough(clear);
        let mut free = vec![true; rough.finders.len()];
        for corner in 0..free.len() {
            if !free[corner] {
                continue;
            }
            for (_, members, _) in triples::arrangements(&rough, corner, |finder| free[finder]) {
                if !self.may_go_on() {
                    return squared;
                }
                let finders = members.map(|member| rough.finders[member]);
                let area = match first_look::look(&self.context, finders, self.tries) {
                    Outcome::Read(found, flawless) => {
                        let area = self.report(*found);
                        self.filled |= flawless
                            && area.is_some_and(|area| area.fills(self.context.pyramid.size()));
                        area
                    }
                    Outcome::Unread(finders, version, corners) => {
                        squared.extend(finders);
                        self.looked_at.add(corners.map(Into::into), version);
                        // On a sheet, the finders of three symbols can pass for one's, so they stay free.
                        self.budget.charge(version.width() * version.height() / 4);
                        continue;
                    }
                    Outcome::Nothing(work) => {
                        self.budget.charge(work);
                        continue;
                    }
                };
                for index in area
                    .iter()
                    .flat_map(|area| area.finders(&rough))
                    .chain(members)
                {
                    free[index] = false;
                }
                break;
            }
        }
        squared
    }

    /// Looks for a third finder wherever two others say it should be.
    pub(super) fn complete_pairs(&mut self) {
        for guess in
            triples::missing_thirds(&self.set, |finder| self.attempts.is_unexplained(finder))
        {
            self.set.look_near(self.context.pyramid, &guess);
        }
        self.try_triples();
    }

    fn try_triples(&mut self) {
        self.attempts.enrol(&self.set);
        if !self.context.settings.may_want(Family::Qr) {
            return;
        }
        let pyramid = self.context.pyramid;
        for triple in triples::triples(pyramid, &self.set, |finder| {
            self.attempts.are_free(&[finder])
        }) {
            if triple.score >= TRIPLE_SCORES[self.stage as usize]
                && self.may_go_on()
                && self.attempts.admit_triple(triple.members, self.stage)
            {
                let finders = triple.members.map(|member| self.set.finders[member]);
                self.try_proposal(
                    triples::proposal(pyramid, finders, triple.version, triple.score),
                    &triple.members,
                );
            }
        }
    }

    pub(super) fn try_lone_finders(&mut self) {
        let quality = |finder: usize| self.set.finders[finder].quality;
        let mut order: Vec<usize> = (0..self.set.finders.len()).collect();
        order.retain(|&finder| quality(finder) >= LONE_QUALITIES[self.stage as usize]);
        order.sort_by_cached_key(|&at| falling(quality(at)));
        for index in order {
            let wanted = self.stage > Effort::Fast || self.attempts.is_unexplained(index);
            if wanted && self.may_go_on() && self.attempts.are_free(&[index]) {
                self.try_alone(index);
            }
        }
    }

    fn try_alone(&mut self, index: usize) {
        let (pyramid, finder) = (self.context.pyramid, self.set.finders[index]);
        let turns = lone::turns(pyramid, &finder, TURN_SCORES[self.stage as usize]);
        // A stiff lattice keeps its count across a gap, and is not led off by scratches or blur.
        let stiff_turns = match self.stage {
            Effort::Normal if self.attempts.is_unexplained(index) => 1,
            Effort::Max => turns.len(),
            _ => 0,
        };
        for (stiff, surface, count) in [
            (false, Surface::FLEXIBLE, turns.len()),
            (true, Surface::STIFF, stiff_turns),
        ] {
            for &turn in turns.iter().take(count) {
                if self.may_go_on() && self.attempts.admit_alone(index, turn, stiff) {
                    let (proposal, work) = lone::proposal(pyramid, &finder, turn, surface);
                    self.try_rivals(proposal, &[index], work);
                }
            }
        }
    }
}

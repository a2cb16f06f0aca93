//! The order of the attempts on one grey picture. Each effort does all that the one before it does,
//! in the same order, and then more.

use std::ops::Range;

use super::attempts::Attempts;
use super::blurred;
use super::budget::Budget;
use super::candidate::{Candidate, Context};
use super::first_look::{self, Outcome};
use super::read_areas::{ReadArea, ReadAreas};
use super::settings::Effort;
use crate::recover::{Tries, falling};
use crate::scan::deblur::Outline;
use crate::scan::detect::{self, Finder, FinderSet, Grade, Hit, Pass, Rules};
use crate::scan::image::Plane;
use crate::scan::propose::{Proposal, blind, lone, squares, triples, upright};
use crate::scan::register::Surface;
use crate::scan::report::{Found, Report};
use crate::symbol::{Family, Version};

/// For most symbols. Chance seldom makes a wide centre, so there three open lines will do: all that
/// a finder shows when its symbol was cut out and laid on a dark ground.
const STANDARD: Pass = Pass {
    block_shift: 2,
    margin: 5,
    runs: Rules {
        open_from: 6,
        wide_from: 10,
        min_chords: 6,
    },
    min_quality: 0.55,
};

/// For blur, faint print and bright spots.
const SENSITIVE: Pass = Pass {
    block_shift: 1,
    margin: 2,
    runs: Rules {
        open_from: 0,
        wide_from: 0,
        min_chords: 9,
    },
    min_quality: 0.55,
};

/// For what is left of a finder.
const LENIENT: Pass = Pass {
    block_shift: 1,
    margin: 1,
    runs: Rules {
        open_from: 0,
        wide_from: 0,
        min_chords: 6,
    },
    min_quality: 0.45,
};

/// Each pass leaves the levels with more pixels than this to the next effort.
const LARGE_LEVEL: usize = 3_300_000;

/// The least score of a triple, and the least quality of a lone finder, at each effort.
const TRIPLE_SCORES: [f32; 3] = [0.5, 0.5, -3.0];
const LONE_QUALITIES: [f32; 3] = [0.8, 0.7, 0.5];

/// At each effort: the least score of a turn, and how far it may trail the best turn's.
const TURN_SCORES: [(f32, f32); 3] = [(0.1, 0.1), (0.0, 0.25), (-0.25, 0.5)];

/// The quality of a finder that is worth finding partners for, and the most such finders.
const LEAD_QUALITY: f32 = 0.7;
const MAX_LEADS: usize = 100;

/// The coarser levels show any finder with modules of more pixels than this.
const FINE_MODULE: f32 = 4.0;

/// A candidate that has not read yet.
struct Pending {
    candidate: Candidate,
    finders: Vec<usize>,
    /// The highest effort that it has had.
    effort: Effort,
}

pub(super) struct Search<'a> {
    context: Context<'a>,
    tries: &'a mut Tries,
    means: &'a mut Plane,
    set: FinderSet,
    attempts: Attempts,
    pending: Vec<Pending>,
    read_areas: ReadAreas,
    /// The symbols that a first look could not read, and those of their finders that are not yet in the set.
    looked_at: ReadAreas,
    squared: Vec<Finder>,
    found: Vec<Found>,
    /// Whether a symbol that was read leaves no room for another.
    filled: bool,
    /// How many symbols are enough.
    wanted: usize,
    /// The effort whose attempts are under way, and what it may still spend.
    stage: Effort,
    budget: Budget,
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
            squared: Vec::new(),
            found: Vec::new(),
            filled: false,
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

    pub(super) fn run(mut self, effort: Effort) -> Report {
        let large = self.levels_over(LARGE_LEVEL);
        self.detect(STANDARD, large..usize::MAX);
        self.try_lone_finders();
        let looked_closely = self.found.is_empty();
        if looked_closely {
            self.detect(STANDARD, 0..large);
            self.try_lone_finders();
        }
        if let Some(corners) = self.context.settings.corners {
            let corners = self.context.in_view(corners);
            self.try_seeds(blind::seeds_within(self.context.pyramid, corners));
        }

        let mut sensitive = large;
        if self.begin(Effort::Normal, effort) {
            if !looked_closely {
                self.detect(STANDARD, 0..large);
            }
            self.refine();
            // Beside a symbol that was read, the finest level is worth its cost only on a sign.
            let fine = self.found.is_empty()
                || self.read_areas.finest_module() < FINE_MODULE / 2.0
                || self
                    .leads()
                    .iter()
                    .any(|lead| lead.module() < FINE_MODULE && lead.quality >= LONE_QUALITIES[0]);
            sensitive = large.max(usize::from(!fine));
            self.detect(SENSITIVE, sensitive..usize::MAX);
            self.complete_pairs();
            self.refine();
            self.try_lone_finders();
            self.refine();
            self.try_silhouettes();
            self.try_constellations();
        }

        if self.begin(Effort::Max, effort) {
            self.detect(SENSITIVE, 0..sensitive);
            self.detect(LENIENT, large..usize::MAX);
            self.complete_pairs();
            self.refine();
            self.try_lone_finders();
            self.try_silhouettes();
            self.try_constellations();
            self.try_seeds(blind::seeds_anywhere(self.context.pyramid));
            self.refine();
        }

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
        }
    }

    /// Opens a stage's budget, and returns whether the stage is due at this effort.
    fn begin(&mut self, stage: Effort, effort: Effort) -> bool {
        self.stage = stage;
        self.budget = Budget::new(stage, self.context.pyramid.size().element_product());
        stage <= effort && self.may_go_on()
    }

    fn may_go_on(&self) -> bool {
        !self.budget.is_spent()
            && !self.filled
            && self.found.len() < self.wanted
            && !self.context.settings.is_cancelled()
    }

    fn levels_over(&self, pixels: usize) -> usize {
        let levels = self.context.pyramid.levels().iter();
        levels
            .filter(|level| level.width() * level.height() > pixels)
            .count()
    }

    /// Looks for more finders on these levels, coarsest first, and tries the triples that they make.
    fn detect(&mut self, pass: Pass, levels: Range<usize>) {
        let pyramid = self.context.pyramid;
        let mut unread = Vec::new();
        for level in (levels.start..levels.end.min(pyramid.levels().len())).rev() {
            if self.may_go_on() {
                // Only the standard pass looks for one symbol inside another.
                let nested = pass.block_shift == STANDARD.block_shift;
                let is_read = |centre, module| {
                    self.read_areas
                        .cover(centre, if nested { module } else { 0.0 })
                };
                let hits = detect::hits(pyramid, level, pass, self.means, is_read);
                self.take_first_looks(&hits, Grade::Whole);
                self.take_first_looks(&hits, Grade::Marginless);
                unread.extend(hits);
            }
        }
        // An unlikely hit can only matter as the partner of a good finder.
        unread.retain(|hit| !self.read_areas.cover(hit.centre, hit.module()));
        for hit in unread.extract_if(.., |hit| {
            self.stage == Effort::Max || FinderSet::is_likely(pyramid, hit)
        }) {
            if !self.context.settings.is_cancelled() {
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
        for finder in std::mem::take(&mut self.squared) {
            if !self.read_areas.cover(finder.centre, finder.module()) {
                self.set.add(finder);
            }
        }
        self.try_triples();
    }

    /// The good finders that are not part of any symbol read so far.
    fn leads(&self) -> Vec<Finder> {
        let finders = self.set.finders.iter().enumerate();
        let leads = finders.filter(|&(index, finder)| {
            finder.quality >= LEAD_QUALITY && self.attempts.are_free(&[index])
        });
        leads.map(|(_, &finder)| finder).collect()
    }

    /// Takes a first look at each likely triple among the hits of one level.
    fn take_first_looks(&mut self, hits: &[Hit], grade: Grade) {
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
            return;
        }
        let rough = FinderSet::rough(clear);
        let mut free = vec![true; rough.finders.len()];
        for corner in 0..free.len() {
            if !free[corner] {
                continue;
            }
            for (_, members, _) in triples::arrangements(&rough, corner, |finder| free[finder]) {
                if !self.may_go_on() {
                    return;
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
                        self.squared.extend(finders);
                        self.looked_at.add(corners.map(Into::into), version)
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
    }

    /// Looks for a third finder wherever two others say it should be.
    fn complete_pairs(&mut self) {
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

    fn try_lone_finders(&mut self) {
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

    /// Tries the squares that show inside a quiet zone: as sharp symbols, and then as blurred ones.
    fn try_silhouettes(&mut self) {
        if !self.may_go_on() || !self.context.settings.may_want(Family::Qr) {
            return;
        }
        let (pyramid, at_max) = (self.context.pyramid, self.stage == Effort::Max);
        let pixels = pyramid.size().element_product() as usize;
        let most = if at_max {
            200_000
        } else {
            (pixels / 128).max(3_000)
        };
        let find = |inverted| {
            detect::silhouettes(pyramid, most, inverted, |at| self.read_areas.contain(at))
        };
        let mut silhouettes = find(false);
        if at_max {
            silhouettes.extend(find(true));
        }
        for silhouette in silhouettes {
            let is_open = |search: &Self| {
                search.may_go_on() && !search.read_areas.contain(silhouette.centre())
            };
            if squares::corner_darkness(pyramid, &silhouette) < if at_max { 0.3 } else { 0.48 } {
                continue;
            }
            let triple = is_open(self)
                .then(|| squares::triple(pyramid, &silhouette))
                .flatten();
            if let Some((finders, version, score)) = triple {
                self.try_proposal(triples::proposal(pyramid, finders, version, score), &[]);
                self.refine();
            }
            if is_open(self) && (silhouette.texture < 0.62 || at_max && triple.is_some()) {
                let outline = Outline {
                    corners: silhouette.corners,
                    inverted: silhouette.inverted,
                    paper: silhouette.paper,
                };
                let versions = Version::all(Family::Qr)
                    .take(if at_max { 12 } else { 7 })
                    .filter(|version| silhouette.side() > 0.75 * version.width() as f32);
                let (found, work) =
                    blurred::read(&self.context, &outline, versions, self.stage, self.tries);
                match found {
                    Some(found) => drop(self.report(found)),
                    None => self.budget.charge(work),
                }
            }
        }
    }

    /// Tries the places where three dissolved finders may lie.
    fn try_constellations(&mut self) {
        if !self.found.is_empty()
            || !self.may_go_on()
            || !self.context.settings.may_want(Family::Qr)
        {
            return;
        }
        let pyramid = self.context.pyramid;
        let (least, count) = if self.stage == Effort::Max {
            (4.0, 40)
        } else {
            (14.0, 8)
        };
        for constellation in
            detect::constellations(pyramid, (pyramid.size().min_element() / 64.0).max(least))
                .iter()
                .take(count)
        {
            if self.may_go_on()
                && self.found.is_empty()
                && let Some(proposal) = upright::proposal(pyramid, constellation)
            {
                self.try_proposal(proposal, &[]);
                self.refine();
            }
        }
    }

    fn try_seeds(&mut self, seeds: Vec<blind::Seed>) {
        let mut explored = blind::Explored::default();
        for seed in seeds {
            if self.may_go_on() && !self.read_areas.contain(seed.centre) {
                let (proposals, work) =
                    blind::proposals(self.context.pyramid, &seed, &mut explored);
                self.try_rivals(proposals, &[], work);
            }
        }
    }

    /// Tries rival proposals until one reads. `work` is what it took to make them.
    fn try_rivals(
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

    fn try_proposal(&mut self, proposal: Proposal, finders: &[usize]) -> bool {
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

    fn rank_pending(&mut self) {
        self.pending
            .sort_by_cached_key(|pending| falling(pending.candidate.score()));
    }

    /// Gives each likely candidate the refinement that this effort allows, the likeliest first.
    fn refine(&mut self) {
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

    /// Keeps a read and strikes its area from the search, unless it has been read before.
    fn report(&mut self, found: Found) -> Option<ReadArea> {
        let area = self.read_areas.add(found.corners(), found.version())?;
        self.attempts.enrol(&self.set);
        area.finders(&self.set)
            .for_each(|finder| self.attempts.spend(finder));
        if self.context.settings.wants(found.version().family()) {
            self.found.push(found);
        }
        Some(area)
    }
}

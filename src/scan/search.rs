//! The order of the attempts on one grey picture. Each effort does all that the one before it does,
//! in the same order, and then more.

use std::ops::Range;

use super::candidate::{Candidate, Context};
use super::claims::tidy;
use super::lattice::Surface;
use super::ledger::Ledger;
use super::probe::Rules;
use super::pyramid::Plane;
use super::report::Report;
use super::survey::{Pass, Survey};
use super::{Effort, blind, lone, triples};

/// For most symbols. Chance seldom makes a wide centre, so there three open lines will do: all that
/// a finder shows when its symbol was cut out and laid on a dark ground.
const USUAL: Pass = Pass {
    block_shift: 3,
    margin: 5,
    runs: Rules {
        open_from: 10,
        min_chords: 6,
    },
    min_quality: 0.55,
};

/// For blur, faint print and bright spots.
const KEEN: Pass = Pass {
    block_shift: 1,
    margin: 2,
    runs: Rules {
        open_from: 0,
        min_chords: 9,
    },
    min_quality: 0.55,
};

/// For what is left of a finder.
const DESPERATE: Pass = Pass {
    block_shift: 1,
    margin: 1,
    runs: Rules {
        open_from: 0,
        min_chords: 6,
    },
    min_quality: 0.45,
};

/// Each pass leaves the levels with more pixels than this to the next effort.
const LARGE_LEVEL: usize = 3_300_000;

/// The least score of a three, and the least quality of a lone finder, at each effort.
const TRIPLE_SCORES: [f32; 3] = [0.5, -1.0, -3.0];
const LONE_QUALITIES: [f32; 3] = [0.8, 0.7, 0.5];

/// A candidate that has not read yet.
struct Pending {
    candidate: Candidate,
    finders: Vec<usize>,
    /// The highest effort that it has had.
    effort: Effort,
}

pub(super) struct Search<'a> {
    context: Context<'a>,
    means: &'a mut Plane,
    survey: Survey,
    ledger: Ledger,
    pending: Vec<Pending>,
    /// The effort whose attempts are under way.
    stage: Effort,
}

impl<'a> Search<'a> {
    pub(super) fn new(context: Context<'a>, means: &'a mut Plane) -> Self {
        Self {
            ledger: Ledger::new(context.pyramid.size().element_product()),
            context,
            means,
            survey: Survey::default(),
            pending: Vec::new(),
            stage: Effort::Fast,
        }
    }

    pub(super) fn run(mut self) -> Report {
        let large = self.levels_over(LARGE_LEVEL);
        self.look(USUAL, large..usize::MAX);
        self.try_lone_finders();
        let looked_closely = self.ledger.is_empty();
        if looked_closely {
            self.look(USUAL, 0..large);
            self.try_lone_finders();
        }
        if let Some(corners) = self.context.settings.corners {
            self.try_seeds(blind::seeds_within(self.context.pyramid, corners));
        }

        if self.begin(Effort::Normal) {
            if !looked_closely {
                self.look(USUAL, 0..large);
            }
            self.study();
            self.look(KEEN, large..usize::MAX);
            self.complete_pairs();
            self.study();
            self.try_lone_finders();
            self.study();
        }

        if self.begin(Effort::Max) {
            self.look(KEEN, 0..large);
            self.look(DESPERATE, large..usize::MAX);
            self.complete_pairs();
            self.study();
            self.try_lone_finders();
            self.try_seeds(blind::seeds_anywhere(self.context.pyramid));
            self.study();
        }

        self.rank_pending();
        let failed = self
            .pending
            .iter()
            .filter(|pending| self.ledger.are_free(&pending.finders));
        let unread = failed
            .filter_map(|pending| pending.candidate.unread())
            .collect();
        tidy(Report {
            unread,
            found: self.ledger.into_found(),
        })
    }

    fn begin(&mut self, stage: Effort) -> bool {
        self.stage = stage;
        self.ledger.allow(stage);
        stage <= self.context.settings.effort
    }

    fn levels_over(&self, pixels: usize) -> usize {
        let levels = self.context.pyramid.levels().iter();
        levels
            .filter(|level| level.width() * level.height() > pixels)
            .count()
    }

    /// Looks for more finders, and tries the threes that they make.
    fn look(&mut self, pass: Pass, levels: Range<usize>) {
        self.survey.extend(
            self.context.pyramid,
            levels,
            pass,
            self.means,
            self.ledger.claims(),
        );
        self.try_triples();
    }

    /// Looks for a third finder wherever two others say it should be.
    fn complete_pairs(&mut self) {
        for guess in
            triples::missing_thirds(&self.survey, |finder| self.ledger.is_unexplained(finder))
        {
            self.survey.look_near(self.context.pyramid, &guess);
        }
        self.try_triples();
    }

    fn try_triples(&mut self) {
        self.ledger.enrol(&self.survey);
        let pyramid = self.context.pyramid;
        for triple in triples::triples(pyramid, &self.survey, |finder| {
            self.ledger.are_free(&[finder])
        }) {
            if triple.score < TRIPLE_SCORES[self.stage as usize]
                || !self.ledger.admit_triple(triple.members)
            {
                continue;
            }
            let finders = triple.members.map(|member| self.survey.finders[member]);
            let candidate = Candidate::of_triple(pyramid, finders, triple.version, triple.score);
            self.try_candidate(candidate, &triple.members);
        }
    }

    fn try_lone_finders(&mut self) {
        let quality = |finder: usize| self.survey.finders[finder].quality;
        let mut order: Vec<usize> = (0..self.survey.finders.len()).collect();
        order.retain(|&finder| quality(finder) >= LONE_QUALITIES[self.stage as usize]);
        order.sort_by(|&a, &b| quality(b).total_cmp(&quality(a)));
        for index in order {
            let wanted = self.stage > Effort::Fast || self.ledger.is_unexplained(index);
            if wanted && self.ledger.are_free(&[index]) {
                self.try_alone(index);
            }
        }
    }

    fn try_alone(&mut self, index: usize) {
        let (pyramid, finder) = (self.context.pyramid, self.survey.finders[index]);
        let turns = lone::turns(pyramid, &finder, self.stage);
        // A stiff lattice keeps its count across a gap, and is not led off by scratches or blur.

        let stiff_turns = match self.stage {
            Effort::Normal if self.ledger.is_unexplained(index) => 1,
            Effort::Max => turns.len(),
            _ => 0,
        };
        for (stiff, surface, count) in [
            (false, Surface::SUPPLE, turns.len()),
            (true, Surface::STIFF, stiff_turns),
        ] {
            for &turn in turns.iter().take(count) {
                if self.ledger.admit_alone(index, turn, stiff) {
                    let (candidate, work) = lone::candidate(pyramid, &finder, turn, surface);
                    self.try_candidates(candidate, &[index], work);
                }
            }
        }
    }

    fn try_seeds(&mut self, seeds: Vec<blind::Seed>) {
        let mut explored = blind::Explored::default();
        for seed in seeds {
            if self.ledger.has_credit() && !self.ledger.claims().contain(seed.centre) {
                let (candidates, work) =
                    blind::candidates(self.context.pyramid, &seed, &mut explored);
                self.try_candidates(candidates, &[], work);
            }
        }
    }

    /// Tries rival candidates until one reads. `work` is what it took to make them.
    fn try_candidates(
        &mut self,
        candidates: impl IntoIterator<Item = Candidate>,
        finders: &[usize],
        work: usize,
    ) {
        if !candidates
            .into_iter()
            .any(|candidate| self.try_candidate(candidate, finders))
        {
            self.ledger.waste(work);
        }
    }

    fn try_candidate(&mut self, mut candidate: Candidate, finders: &[usize]) -> bool {
        let found = candidate.glance(&self.context, self.ledger.trials(finders));
        let read = self
            .ledger
            .settle(found, &mut candidate, finders, &self.survey);
        if !read {
            let finders = finders.to_vec();
            self.pending.push(Pending {
                candidate,
                finders,
                effort: Effort::Fast,
            });
        }
        read
    }

    fn rank_pending(&mut self) {
        self.pending
            .sort_by(|a, b| b.candidate.promise().total_cmp(&a.candidate.promise()));
    }

    /// Gives each promising candidate the looks that this effort allows, the most promising first.
    fn study(&mut self) {
        self.rank_pending();
        for Pending {
            candidate,
            finders,
            effort,
        } in &mut self.pending
        {
            for next in [Effort::Normal, Effort::Max] {
                let due = *effort < next && next <= self.stage && candidate.deserves(self.stage);
                if due && self.ledger.is_worth_studying(candidate, finders) {
                    *effort = next;
                    let found = candidate.study(&self.context, next, self.ledger.trials(finders));
                    self.ledger.settle(found, candidate, finders, &self.survey);
                }
            }
        }
    }
}

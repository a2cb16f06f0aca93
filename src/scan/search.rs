//! The order of the attempts on one grey picture. Each effort does all that the one before it does,
//! in the same order, and then more.

use super::candidate::{Candidate, Context};
use super::claims::Claims;
use super::lattice::{Bend, Lattice};
use super::pyramid::Plane;
use super::report::{Found, Report};
use super::survey::{Pass, Survey};
use super::{Effort, lone, triples};
use crate::recover::{Depth, Trials};
use crate::symbol::Version;

const USUAL: Pass = Pass {
    block_shift: 3,
    margin: 5,
    open: false,
};
const SHARPENED: Pass = Pass {
    block_shift: 1,
    margin: 2,
    open: false,
};
const LENIENT: Pass = Pass {
    block_shift: 2,
    margin: 2,
    open: true,
};

const SUPPLE: Bend = Bend(0.06);
const STIFF: Bend = Bend(0.015);
const LIMP: Bend = Bend(0.13);

/// What has been tried with a finder.
#[derive(Clone, Copy, Default)]
struct Use {
    claimed: bool,
    failures: u8,
    alone: bool,
    trials: Trials,
}

/// A candidate that has not read yet.
struct Pending {
    candidate: Candidate,
    members: Vec<usize>,
    studied: u8,
}

pub(super) struct Search<'a> {
    context: Context<'a>,
    means: &'a mut Plane,
    survey: Survey,
    uses: Vec<Use>,
    claims: Claims,
    pending: Vec<Pending>,
    found: Vec<Found>,
    failures: usize,
}

impl<'a> Search<'a> {
    pub(super) fn new(context: Context<'a>, means: &'a mut Plane) -> Self {
        Self {
            context,
            means,
            survey: Survey::default(),
            uses: Vec::new(),
            claims: Claims::default(),
            pending: Vec::new(),
            found: Vec::new(),
            failures: 0,
        }
    }

    pub(super) fn run(mut self) -> Report {
        let effort = self.context.settings.effort;
        self.look(USUAL, 0);
        self.try_lone_finders(0.8, 1);
        if effort >= Effort::Normal {
            self.study(1);
            self.look(SHARPENED, 1);
            if self.found.is_empty() {
                self.look(LENIENT, 0);
            }
            self.study(1);
            self.try_lone_finders(0.6, 2);
            self.study(1);
        }
        if effort >= Effort::Max {
            self.look(SHARPENED, 0);
            self.look(LENIENT, 0);
            self.try_lone_finders(0.45, 3);
            self.study(2);
        }
        let mut unread: Vec<_> = self
            .pending
            .iter()
            .filter(|p| self.is_open(&p.members) && p.candidate.has_format())
            .filter_map(|p| p.candidate.unread())
            .collect();
        unread.sort_by_key(|unread| std::cmp::Reverse(unread.progress()));
        Report {
            found: self.found,
            unread,
        }
    }

    /// Looks for more finders from a level up, and tries the threes that they make.
    fn look(&mut self, pass: Pass, finest: usize) {
        let (pyramid, first_new) = (self.context.pyramid, self.survey.finders.len());
        let claims = &self.claims;
        self.survey.extend(
            pyramid,
            finest..usize::MAX,
            pass,
            self.means,
            |centre, module| !claims.cover(centre, module),
        );
        self.uses.resize(self.survey.finders.len(), Use::default());
        if self.survey.finders.len() == first_new {
            return;
        }
        for triple in triples::triples(
            pyramid,
            &self.survey,
            |index| !self.uses[index].claimed,
            first_new,
        ) {
            let [best, second] = triple.versions;
            if triple
                .members
                .iter()
                .any(|&member| self.uses[member].claimed || self.uses[member].failures >= 4)
                || triple.score < -3.0
                || self.failures > 60
            {
                continue;
            }
            if !self.try_triple(triple.members, best) && second != best {
                self.try_triple(triple.members, second);
            }
        }
    }

    fn try_triple(&mut self, members: [usize; 3], version: Version) -> bool {
        let finders = members.map(|member| self.survey.finders[member]);
        let plane = triples::plane_through(&finders, version);
        let contrast = finders
            .iter()
            .map(|finder| finder.contrast)
            .fold(f32::MAX, f32::min);
        let mut lattice = Lattice::new(version.width(), version.height(), plane, SUPPLE, contrast);
        for (centre, map) in triples::finder_centres(version)
            .into_iter()
            .zip(triples::local_maps(&finders, version))
        {
            lattice.anchor(centre, &map);
        }
        lattice.grow(self.context.pyramid, u8::MAX);
        self.try_candidate(
            Candidate::new(version, lattice, finders[0].inverted),
            &members,
        )
    }

    fn try_lone_finders(&mut self, min_quality: f32, breadth: usize) {
        let mut order: Vec<usize> = (0..self.uses.len()).collect();
        order.sort_by(|&a, &b| {
            self.survey.finders[b]
                .quality
                .total_cmp(&self.survey.finders[a].quality)
        });
        for index in order {
            let finder = self.survey.finders[index];
            if self.uses[index].claimed
                || self.uses[index].alone
                || finder.quality < min_quality
                || self.failures > 60
            {
                continue;
            }
            let quadrants = lone::quadrants(self.context.pyramid, &finder);
            self.uses[index].alone = true;
            self.failures += 1;
            'turns: for &(score, axes) in quadrants.iter().take(3) {
                if score < -0.15 || score < quadrants[0].0 - 0.25 {
                    break;
                }
                for Outline {
                    mut candidate,
                    evidence,
                } in lone::outlines(self.context.pyramid, &finder, axes, SUPPLE, 3)
                {
                    if evidence < 4.0 {
                        continue;
                    }
                    let _ = breadth;
                    candidate.lattice.grow(self.context.pyramid, u8::MAX);
                    if self.try_candidate(candidate, &[index]) {
                        break 'turns;
                    }
                }
            }
        }
    }

    fn try_candidate(&mut self, mut candidate: Candidate, members: &[usize]) -> bool {
        let mesh = candidate.lattice.mesh();
        let read = self.with_trials(members, |context, trials| {
            candidate.glance(context, mesh, Depth::Quick, trials)
        });
        if !read {
            self.failures += 1;
            members
                .iter()
                .for_each(|&member| self.uses[member].failures += 1);
            self.pending.push(Pending {
                candidate,
                members: members.to_vec(),
                studied: 0,
            });
        }
        read
    }

    fn study(&mut self, depth: u8) {
        let mut pending = std::mem::take(&mut self.pending);
        for Pending {
            candidate,
            members,
            studied,
        } in &mut pending
        {
            let quality: f32 = members
                .iter()
                .map(|&member| self.survey.finders[member].quality)
                .sum();
            let promising =
                candidate.has_format() || candidate.lattice.hold() > 0.4 || quality > 2.1;
            while *studied < depth && self.is_open(members) && (promising || depth > 1) {
                *studied += 1;
                self.with_trials(members, |context, trials| {
                    if *studied == 1 {
                        candidate.lattice.relax(context.pyramid);
                        (candidate.glance(
                            context,
                            candidate.lattice.mesh(),
                            Depth::Exhaustive,
                            trials,
                        ))
                        .or_else(|| {
                            candidate.glance(
                                context,
                                candidate.lattice.flat_mesh(),
                                Depth::Thorough,
                                trials,
                            )
                        })
                        .or_else(|| candidate.study(context, None, 3, trials))
                        .or_else(|| candidate.study(context, Some(SUPPLE), 3, trials))
                    } else {
                        (candidate.study(context, Some(STIFF), 8, trials))
                            .or_else(|| candidate.study(context, None, 8, trials))
                            .or_else(|| candidate.study(context, Some(LIMP), 8, trials))
                    }
                });
            }
        }
        self.pending = pending;
    }

    fn is_open(&self, members: &[usize]) -> bool {
        members.iter().all(|&member| !self.uses[member].claimed)
    }

    /// Runs an attempt on the count of trials that these finders share, and keeps what it reads.
    fn with_trials(
        &mut self,
        members: &[usize],
        attempt: impl FnOnce(&Context<'a>, &mut Trials) -> Option<Found>,
    ) -> bool {
        let mut trials = members
            .iter()
            .map(|&member| self.uses[member].trials)
            .max()
            .unwrap_or_default();
        let found = attempt(&self.context, &mut trials);
        members
            .iter()
            .for_each(|&member| self.uses[member].trials = trials);
        let Some(found) = found else { return false };
        members
            .iter()
            .for_each(|&member| self.uses[member].claimed = true);
        if let Some(claim) = self.claims.stake(&found) {
            for index in self.survey.within(claim.bounds()) {
                let finder = &self.survey.finders[index];
                self.uses[index].claimed |= claim.covers(finder.centre, finder.module());
            }
            self.found.push(found);
        }
        true
    }
}
use super::lone::Outline;

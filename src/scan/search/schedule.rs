//! The order of the attempts on one grey picture. Each effort does all that the one before it does,
//! in the same order, and then more. Each step works only on what those before it left unread.

use super::budget::Budget;
use super::by_finders::LONE_QUALITIES;
use super::settings::Effort;
use super::state::Search;
use crate::scan::detect::{Pass, Rules};
use crate::scan::propose::blind;
use crate::scan::report::Report;

/// For most symbols. Chance seldom makes a wide centre, so there three open lines will do: all that
/// a finder shows when its symbol was cut out and laid on a dark ground.
const STANDARD: Pass = Pass {
    block_shift: 2,
    margin: 5,
    row_step: 2,
    runs: Rules {
        open_from: 6,
        wide_from: 10,
        stretch: 4,
        min_chords: 6,
    },
    nested: true,
    min_quality: 0.55,
};

/// For blur, faint print and bright spots.
const SENSITIVE: Pass = Pass {
    block_shift: 1,
    margin: 2,
    row_step: 2,
    runs: Rules {
        open_from: 0,
        wide_from: 0,
        stretch: 2,
        min_chords: 9,
    },
    nested: false,
    min_quality: 0.55,
};

/// The same at a third of the cost, for the finest level when nothing hints at a tiny symbol.
const CURSORY: Pass = Pass {
    margin: 4,
    row_step: 3,
    ..SENSITIVE
};

/// For what is left of a finder.
const LENIENT: Pass = Pass {
    block_shift: 1,
    margin: 1,
    row_step: 2,
    runs: Rules {
        open_from: 0,
        wide_from: 0,
        stretch: 4,
        min_chords: 6,
    },
    nested: false,
    min_quality: 0.45,
};

/// Each pass leaves the levels with more pixels than this to the next effort.
const LARGE_LEVEL: usize = 3_300_000;

/// The coarser levels show any finder with modules of more pixels than this.
const FINE_MODULE: f32 = 4.0;

impl Search<'_> {
    pub(super) fn run(mut self, effort: Effort) -> Report {
        let levels = self.context.pyramid.levels().iter();
        let large = levels
            .filter(|level| level.width() * level.height() > LARGE_LEVEL)
            .count();
        self.detect(STANDARD, large..usize::MAX);
        self.try_lone_finders();
        let skipped = if self.found.is_empty() {
            0
        } else {
            large.max(usize::from(self.skipped_finest))
        };
        if skipped == 0 && large > 0 {
            self.detect(STANDARD, 0..large);
            self.try_lone_finders();
        }
        if let Some(corners) = self.context.settings.corners {
            self.try_seeds(|search| {
                blind::seeds_within(search.context.pyramid, search.context.in_view(corners))
            });
        }

        let mut sensitive = large;
        if self.begin(Effort::Normal, effort) {
            if skipped > 0 {
                self.detect(STANDARD, 0..skipped);
            }
            self.refine();
            sensitive = large.max(usize::from(!self.hints_at_tiny_symbols()));
            self.detect(SENSITIVE, sensitive..usize::MAX);
            if large == 0 && sensitive > 0 && self.found.is_empty() {
                self.detect(CURSORY, 0..1);
                if self.hints_at_tiny_symbols() {
                    self.detect(SENSITIVE, 0..std::mem::take(&mut sensitive));
                }
            }
            self.complete_pairs();
            self.refine();
            self.try_lone_finders();
            self.refine();
            // Beside a symbol that was read, squares and ruins seldom hold another.
            if self.found.is_empty() {
                self.try_silhouettes();
                self.give_second_chances();
                self.try_constellations();
            }
        }

        if self.begin(Effort::Max, effort) {
            self.try_silhouettes();
            self.give_second_chances();
            self.detect(SENSITIVE, 0..sensitive);
            self.detect(LENIENT, large..usize::MAX);
            self.complete_pairs();
            self.refine();
            self.try_lone_finders();
            self.try_constellations();
            self.try_seeds(|search| blind::seeds_anywhere(search.context.pyramid));
            self.refine();
        }
        self.finish()
    }

    /// Opens a stage's budget, and returns whether the stage is due at this effort.
    fn begin(&mut self, stage: Effort, effort: Effort) -> bool {
        self.stage = stage;
        self.budget = Budget::new(stage, self.context.pyramid.size().element_product());
        stage <= effort && self.may_go_on()
    }

    /// Whether the finest level is worth the sensitive pass.
    fn hints_at_tiny_symbols(&self) -> bool {
        self.read_areas.finest_module() < FINE_MODULE / 2.0
            || self
                .leads()
                .iter()
                .any(|lead| lead.module() < FINE_MODULE && lead.quality >= LONE_QUALITIES[0])
    }
}

//! Shares the costly methods out over the frames of a stream, a site at a time.

use std::collections::VecDeque;

use glam::Affine2;

use crate::scan::geometry::Quad;
use crate::scan::image::Pyramid;
use crate::scan::sample::Thumbnail;

/// The work that a frame earns for each of its pixels, in a method's cost times the symbol's
/// modules. That takes a little less than searching an empty frame does.
const INCOME: f32 = 1.0 / 80.0;

/// So many sites are remembered as having had their turn.
const MEMORY: usize = 64;

/// A site that has had no turn gets one unless the work of so many frames is owed.
const CREDIT: f32 = 150.0;

/// A site that has had a turn.
#[derive(Clone, Debug)]
struct Served {
    outline: Quad,
    look: Thumbnail,
    /// The last frame in which it asked for another.
    asked: u64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Ration {
    /// In a recording nobody waits for the next frame, so a site that looks new is served for free.
    is_recording: bool,
    frame: u64,
    income: f32,
    /// A turn is never broken off, and the frames after it pay for it.
    debt: f32,
    /// The one that has waited longest is last.
    served: VecDeque<Served>,
    /// In this frame: the work so far, and the sites whose turn it is, each with whether it is free.
    spent: f32,
    turns: Vec<(Quad, bool)>,
}

impl Ration {
    #[cfg(feature = "std")]
    pub(crate) fn for_recording() -> Self {
        Self {
            is_recording: true,
            ..Self::default()
        }
    }

    pub(crate) fn next_frame(&mut self, pixels: usize) {
        self.frame += 1;
        self.income = INCOME * pixels as f32;
        self.debt = (self.debt + std::mem::take(&mut self.spent) - self.income).max(0.0);
        self.turns.clear();
    }

    /// Whether the site with this outline in a view may have a method that takes this much work.
    pub(super) fn admits(
        &mut self,
        pyramid: &Pyramid,
        site: &Quad,
        onto: Affine2,
        work: u32,
    ) -> bool {
        let outline = site.mapped(onto);
        let turn = self.turns.iter().find(|turn| turn.0.overlaps(&outline));
        let turn = turn.map(|turn| turn.1);
        let Some(is_free) = turn.or_else(|| self.begin_turn(outline, Thumbnail::of(pyramid, site)))
        else {
            return false;
        };
        self.spent += if is_free { 0.0 } else { work as f32 };
        true
    }

    /// Whether the turn is free, or `None` if the site must wait.
    fn begin_turn(&mut self, outline: Quad, look: Thumbnail) -> Option<bool> {
        let known = self
            .served
            .iter()
            .position(|served| match self.is_recording {
                true => served.look.is_like(&look),
                false => served.outline.overlaps(&outline),
            });
        let is_free = known.is_none() && self.is_recording;
        let mut is_due = self.debt < CREDIT * self.income;
        if let Some(at) = known {
            (self.served[at].outline, self.served[at].asked) = (outline, self.frame);
            let mut earlier = self.served.range(at + 1..);
            is_due = self.debt == 0.0 && earlier.all(|other| other.asked + 1 < self.frame);
        }
        (is_free || is_due && self.spent < self.income).then_some(())?;
        self.served.remove(known.unwrap_or(MEMORY - 1));
        let asked = self.frame;
        self.served.push_front(Served {
            outline,
            look,
            asked,
        });
        self.turns.push((outline, is_free));
        Some(is_free)
    }

    /// A turn that gave a read is not owed, and the next symbol in that place is new.
    pub(super) fn forgive(&mut self, outline: &Quad) {
        if self.turns.iter().any(|turn| turn.0.overlaps(outline)) {
            self.spent = self.spent.min(self.income);
            self.served
                .retain(|served| !served.outline.overlaps(outline));
        }
    }
}

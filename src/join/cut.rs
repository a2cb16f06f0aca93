//! Which of a run of look-alike parts belong together.
//!
//! After a lost part, the rest of one message and the start of the next look like a set too, and so
//! on down the pile. So the run is cut into sets once for each order that piles come in, and each
//! cut is priced by what it has to suppose. A set of the cheapest cut is trusted only if neither a
//! rival cut nor a leftover part gives its parts other partners.

use std::collections::{BTreeSet, VecDeque};
use std::ops::Range;

use super::message::passes_parity;
use super::piece::{Gap, Piece};

// Prices, roughly in bits.
/// A part that is in no set.
const ORPHAN: usize = 8;
/// A pile that is not simply in order.
const UNUSUAL_PILE: usize = 4;
/// Each set that is out of order, unless it is cheaper to pay a bit for the order of every set.
const UNUSUAL_SET: usize = 6;
/// A cut is a rival unless it is dearer by this much. A clean pile of two-part sets in reverse
/// wins by just that over the same pile in order with both its ends lost.
const DECISIVE: usize = 2 * ORPHAN - UNUSUAL_PILE;

/// The positions of its pieces, rising.
pub(super) type Set = Vec<usize>;

/// Parts of one total and parity byte, as they came.
pub(super) struct Run<'a> {
    pub pieces: &'a [Piece],
    /// Whether more than one message is known to have that total and parity byte.
    pub crowded: bool,
    /// About how many have been seen.
    pub messages: usize,
    /// Whether the last set may yet get more parts.
    pub open: bool,
}

pub(super) struct Verdict {
    /// Those of the cheapest cut, each with whether it is trusted.
    pub sets: Vec<(Set, bool)>,
    pub has_orphans: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Order {
    Rising,
    Falling,
    /// Sets are taken as they complete.
    Any,
    /// The same from the end, which is right after a loss where that is right before it.
    AnyFromEnd,
}

struct Cut {
    order: Order,
    sets: Vec<Set>,
    orphans: BTreeSet<usize>,
    /// How many of its sets are not in rising order.
    unusual: usize,
    price: usize,
}

impl Run<'_> {
    pub fn judge(&self) -> Verdict {
        let orders = [Order::Rising, Order::Falling, Order::Any, Order::AnyFromEnd];
        let mut cuts = orders.map(|order| self.cut(order));
        cuts.sort_by_key(|cut| cut.price);
        let [best, others @ ..] = &cuts;
        // A pile of no order can explain away any two losses, so it never rules out the usual one.
        let is_rival = |cut: &&Cut| {
            cut.price < best.price + DECISIVE
                || cut.order == Order::Rising && best.order != Order::Falling
        };
        let rivals = Vec::from_iter(others.iter().filter(is_rival));
        // With so many left over, the sets are where shuffled parts happened to fall together.
        let orphans = best.orphans.len();
        let is_shuffled = orphans >= self.total() && 4 * orphans >= self.pieces.len();
        // With no order to go by, one flaw may have shifted any number of sets.
        let rescans = self.rescans(best);
        let is_unordered = matches!(best.order, Order::Any | Order::AnyFromEnd)
            && 4 * best.unusual > best.sets.len();
        let is_adrift = is_unordered && orphans + rescans.len() > 0;
        let sets = best.sets.iter().enumerate().map(|(number, set)| {
            let is_doubted = is_shuffled
                || is_adrift
                || rescans
                    .iter()
                    .any(|&first| number == first || number == first + 1)
                || set.iter().any(|&at| self.pieces[at].rivalled)
                || self.has_rival_orphan(best, number)
                || rivals.iter().any(|cut| self.contradicts(cut, set));
            (set.clone(), !is_doubted)
        });
        Verdict {
            sets: sets.collect(),
            has_orphans: orphans > 0,
        }
    }

    fn total(&self) -> usize {
        self.pieces.first().map_or(1, |piece| piece.part.total())
    }

    fn cut(&self, order: Order) -> Cut {
        let (sets, unfinished) = self.sweep(order);
        let is_pending = self.open && order != Order::AnyFromEnd;
        let pending = unfinished.iter().filter(|_| is_pending);
        let mut placed = self.contents(sets.iter().flatten().chain(pending));
        let is_orphan = |&at: &usize| {
            let piece = &self.pieces[at];
            !piece.given && placed.insert(piece.content)
        };
        let orphans = BTreeSet::from_iter((0..self.pieces.len()).filter(is_orphan));
        let unusual = sets.iter().filter(|set| {
            let rank = |&at: &usize| (self.pieces[at].picture, self.pieces[at].part.index());
            let mut by_picture = Vec::from_iter(set.iter().map(rank));
            by_picture.sort_unstable();
            !by_picture.is_sorted_by_key(|(_, index)| index)
        });
        let unusual = unusual.count();
        let price = ORPHAN * orphans.len()
            + match order {
                Order::Rising => 0,
                Order::Falling => UNUSUAL_PILE,
                Order::Any | Order::AnyFromEnd => {
                    UNUSUAL_PILE + sets.len().min(UNUSUAL_SET * unusual)
                }
            };
        Cut {
            order,
            sets,
            orphans,
            unusual,
            price,
        }
    }

    /// Slides a window along the run. Gives the sets that it held, and what is in it at the end.
    fn sweep(&self, order: Order) -> (Vec<Set>, Set) {
        // With no order to go by, the parts of one picture stay together.
        let by_picture = matches!(order, Order::Any | Order::AnyFromEnd) && self.total() > 1;
        let together = |a: &Piece, b: &Piece| by_picture && a.picture == b.picture;
        let mut steps: Vec<Range<usize>> = Vec::new();
        for chunk in self.pieces.chunk_by(together) {
            let start = steps.last().map_or(0, |step| step.end);
            steps.push(start..start + chunk.len());
        }
        if order == Order::AnyFromEnd {
            steps.reverse();
        }
        let (mut sets, mut window, mut set) = (Vec::new(), VecDeque::new(), Set::new());
        for step in steps {
            let held = self.contents(&set);
            let is_new = |&at: &usize| !held.contains(&self.pieces[at].content);
            window.push_back(Vec::from_iter(step.filter(is_new)));
            loop {
                set = window.iter().flatten().copied().collect();
                set.sort_unstable();
                if self.may_belong(&set, order) {
                    break;
                }
                window.pop_front();
            }
            if set.len() == self.total() {
                sets.push(std::mem::take(&mut set));
                window.clear();
            }
        }
        sets.sort_unstable();
        (sets, set)
    }

    /// Whether these could be a set, or the start of one.
    fn may_belong(&self, set: &[usize], order: Order) -> bool {
        let pieces = || set.iter().map(|&at| &self.pieces[at]);
        let indices = pieces().map(|piece| piece.part.index());
        let places = pieces().fold(0, |places, piece| places | piece.place());
        let is_in_order = match order {
            Order::Rising => indices.is_sorted(),
            Order::Falling => indices.rev().is_sorted(),
            Order::Any | Order::AnyFromEnd => true,
        };
        let is_parted = self.crowded && pieces().skip(1).any(|piece| piece.gap != Gap::None);
        places.count_ones() as usize == set.len()
            && is_in_order
            && !is_parted
            && (set.len() < self.total() || passes_parity(pieces().map(|piece| &piece.payload)))
    }

    /// Each set that has a part in common with the very next one, where few do. That part may have
    /// been scanned again, and so stand in for one that was lost.
    fn rescans(&self, cut: &Cut) -> Vec<usize> {
        let shares = |&first: &usize| {
            let (own, next) = (&cut.sets[first], &cut.sets[first + 1]);
            let (contents, others) = (self.contents(own), self.contents(next));
            self.pieces[next[0]].gap == Gap::None
                && contents != others
                && !contents.is_disjoint(&others)
        };
        let mut sharing = Vec::from_iter((0..cut.sets.len().saturating_sub(1)).filter(shares));
        if 3 * sharing.len() > self.messages {
            sharing.clear();
        }
        sharing
    }

    /// Whether an orphan between the set's neighbours came with it, or could take a place in it.
    fn has_rival_orphan(&self, cut: &Cut, number: usize) -> bool {
        let set = &cut.sets[number];
        let (first, last) = (set[0], set[set.len() - 1]);
        let before = cut.sets[..number].last().and_then(|set| set.last());
        let after = cut.sets.get(number + 1).map(|set| set[0]);
        let around = before.copied().unwrap_or(0)..after.unwrap_or(self.pieces.len());
        cut.orphans.range(around).any(|&at| {
            let orphan = &self.pieces[at];
            let between = &self.pieces[at.min(last) + 1..=at.max(first)];
            let own = set.iter().map(|&at| &self.pieces[at]);
            let swapped = own
                .filter(|piece| piece.part != orphan.part)
                .chain([orphan]);
            between.iter().all(|piece| piece.gap < Gap::Message)
                || passes_parity(swapped.map(|piece| &piece.payload))
        })
    }

    /// Whether the cut puts a piece of the set in another message.
    fn contradicts(&self, cut: &Cut, set: &Set) -> bool {
        let mut overlapping =
            (cut.sets.iter()).filter(|other| other.iter().any(|at| set.contains(at)));
        overlapping.any(|other| self.contents(other) != self.contents(set))
    }

    fn contents<'a>(&self, positions: impl IntoIterator<Item = &'a usize>) -> BTreeSet<u64> {
        let positions = positions.into_iter();
        positions.map(|&at| self.pieces[at].content).collect()
    }
}

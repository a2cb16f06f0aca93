//! Piles of look-alike invoices with random losses, repeats and orders, against what was written.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::symbol;
use crate::{Found, Joiner, Part};

/// How much the parity byte tells.
#[derive(Clone, Copy, Debug)]
enum Parity {
    /// It sorts the invoices into about 16 kinds, and fails most wrong sets of a kind.
    Telling,
    /// It sorts them so, but all invoices of a kind can swap parts.
    Sorting,
    /// It is 0, as Zint writes it.
    Absent,
}

const PARITIES: [Parity; 3] = [Parity::Telling, Parity::Sorting, Parity::Absent];

/// A message's number, and a part's index.
type Page = (usize, usize);

struct Pile {
    texts: Vec<String>,
    symbols: Vec<Vec<Found>>,
}

impl Pile {
    fn new(count: usize, total: usize, parity: Parity, rng: &mut Rng) -> Self {
        let (mut texts, mut symbols) = (Vec::new(), Vec::new());
        for number in 0..count {
            let parts = Vec::from_iter((0..total).map(|index| match parity {
                Parity::Sorting if index > 0 => format!("{number:04} {number:04}"),
                _ => format!("{number:04} {:04}", rng.u16(..10_000)),
            }));
            let text = parts.concat();
            let parity = match parity {
                Parity::Absent => 0,
                _ => text.bytes().fold(0, |parity, byte| parity ^ byte),
            };
            let part = |(index, text): (_, &String)| symbol(text, Part::new(index, total, parity));
            symbols.push(parts.iter().enumerate().map(part).collect());
            texts.push(text);
        }
        Self { texts, symbols }
    }

    fn pages(&self) -> Vec<Page> {
        let total = self.symbols[0].len();
        Vec::from_iter((0..self.texts.len() * total).map(|at| (at / total, at % total)))
    }

    /// The messages that are joined. Each must be one that was written, and come once and only
    /// while it is awaited. Every other page must be named in a refusal.
    fn read(&self, pages: &[Page]) -> BTreeSet<usize> {
        let (mut joiner, mut sets, mut awaited) = (Joiner::new(), Vec::new(), 0);
        for (turn, &(number, index)) in pages.iter().enumerate() {
            let new = joiner.add(turn, [&self.symbols[number][index]]);
            let mut messages = new.iter().filter(|set| set.message().is_ok());
            assert!(messages.all(|set| set.sources().last() >= Some(&awaited)));
            awaited = awaited.max(joiner.waiting().copied().min().unwrap_or(turn + 1));
            assert!(turn < awaited + 1100);
            sets.extend(new);
        }
        sets.extend(joiner.finish());
        let mut joined = BTreeSet::new();
        for set in &sets {
            if let Ok(message) = set.message() {
                let (number, _) = pages[set.sources()[0]];
                assert_eq!(message.text(), Some(&*self.texts[number]), "{pages:?}");
                assert!(joined.insert(number));
            }
        }
        let named = sets.iter().flat_map(|set| set.sources());
        let named = BTreeSet::from_iter(named.map(|&turn| pages[turn]));
        assert_eq!(named, pages.iter().copied().collect());
        joined
    }
}

/// Takes a part each from some messages, no two of them neighbours, for then what is left of two
/// could be one flawless set. Gives those messages.
fn lose(pages: &mut Vec<Page>, count: usize, rng: &mut Rng) -> BTreeSet<usize> {
    let mut spoilt = BTreeSet::new();
    while spoilt.len() < count {
        let at = rng.usize(..pages.len());
        let (number, _) = pages[at];
        if spoilt.range(number.saturating_sub(1)..=number + 1).count() == 0 {
            spoilt.insert(number);
            pages.remove(at);
        }
    }
    spoilt
}

/// Scans some pages again, at once or a little later.
fn repeat(pages: &mut Vec<Page>, count: usize, rng: &mut Rng) {
    for _ in 0..count {
        let at = rng.usize(..pages.len());
        let own = pages[at..].iter().take_while(|page| page.0 == pages[at].0);
        pages.insert(at + rng.usize(1..=own.count()), pages[at]);
    }
}

const ROUNDS: u64 = 20;

fn kinds(totals: [usize; 3]) -> impl Iterator<Item = (Parity, usize)> {
    (PARITIES.into_iter()).flat_map(move |parity| totals.map(|total| (parity, total)))
}

#[test]
fn five_lost_parts_cost_at_most_twenty_of_300_invoices() {
    for parity in [Parity::Telling, Parity::Sorting] {
        let pile = Pile::new(300, 2, parity, &mut Rng::with_seed(1));
        for seed in 0..ROUNDS {
            let (mut pages, rng) = (pile.pages(), &mut Rng::with_seed(seed));
            lose(&mut pages, 5, rng);
            let joined = pile.read(&pages).len();
            assert!(joined >= 280, "{parity:?}, seed {seed}: {joined}");
        }
    }
}

#[test]
fn whole_messages_join_in_reverse_or_with_repeats() {
    for (parity, total) in kinds([2, 3, 16]) {
        let pile = Pile::new(40, total, parity, &mut Rng::with_seed(2));
        let reversed = Vec::from_iter(pile.pages().into_iter().rev());
        assert_eq!(pile.read(&reversed).len(), 40, "{parity:?}, {total}");
        for seed in 0..ROUNDS {
            let mut pages = pile.pages();
            repeat(&mut pages, 10, &mut Rng::with_seed(seed));
            assert_eq!(pile.read(&pages).len(), 40, "{parity:?}, {pages:?}");
        }
    }
}

#[test]
fn a_whole_message_with_no_look_alike_joins_in_any_order() {
    for (seed, total) in (0..ROUNDS).zip([2, 3, 16].into_iter().cycle()) {
        let rng = &mut Rng::with_seed(seed);
        let pile = Pile::new(8, total, Parity::Telling, rng);
        let mut pages = pile.pages();
        let spoilt = lose(&mut pages, 1, rng);
        repeat(&mut pages, 5, rng);
        rng.shuffle(&mut pages);
        let kind = |number: usize| pile.symbols[number][0].part();
        let is_alone = |&number: &usize| (0..8).filter(|&it| kind(it) == kind(number)).count() == 1;
        let alone = BTreeSet::from_iter((0..8).filter(is_alone));
        assert!(
            pile.read(&pages).is_superset(&(&alone - &spoilt)),
            "{pages:?}"
        );
    }
}

#[test]
fn no_order_loss_or_repeat_makes_a_message_that_nobody_wrote() {
    type Arrange = fn(&mut [Page], usize, &mut Rng);
    // Each with the most parts that are lost. Where each set has an order of its own, two losses
    // can leave what no reader could tell from a whole pile: a1, b2 b1, c2 looks like two sets.
    let orders: [(Arrange, usize); 5] = [
        (|_, _, _| (), 5),
        (|pages, _, _| pages.reverse(), 5),
        (
            |pages, total, rng| pages.chunks_mut(total).for_each(|set| rng.shuffle(set)),
            1,
        ),
        (|pages, _, _| pages.sort_by_key(|page| page.1), 5),
        (|pages, _, rng| rng.shuffle(pages), 5),
    ];
    for (parity, total) in kinds([2, 3, 5]) {
        let pile = Pile::new(100, total, parity, &mut Rng::with_seed(3));
        for (arrange, losses) in orders {
            for seed in 0..ROUNDS {
                let (mut pages, rng) = (pile.pages(), &mut Rng::with_seed(seed));
                arrange(&mut pages, total, rng);
                lose(&mut pages, rng.usize(..=losses), rng);
                repeat(&mut pages, rng.usize(..6), rng);
                pile.read(&pages);
            }
        }
    }
}

#[test]
fn a_pile_longer_than_the_wait_keeps_its_step() {
    let rng = &mut Rng::with_seed(4);
    let pile = Pile::new(2000, 2, Parity::Absent, rng);
    let mut pages = pile.pages();
    lose(&mut pages, 20, rng);
    assert!(pile.read(&pages).len() >= 2000 - 3 * 20);
}

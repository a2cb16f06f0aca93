//! What has been attempted with each finder, so that nothing is attempted twice.

use std::collections::BTreeSet;

use super::settings::Effort;
use crate::scan::detect::FinderSet;

/// How many failed triples a finder may be part of, at each effort.
const TRIPLES_PER_FINDER: [u8; 3] = [2, 4, 8];

#[derive(Clone, Copy, Default)]
struct FinderUse {
    /// It lies in a symbol that was read, or in a texture.
    spent: bool,
    /// It is part of a candidate that is surely a symbol, though not read.
    explained: bool,
    triples: u8,
}

/// Finders are named by their positions in the [`FinderSet`].
#[derive(Default)]
pub(super) struct Attempts {
    uses: Vec<FinderUse>,
    triples: BTreeSet<[usize; 3]>,
    alone: BTreeSet<(usize, u8, bool)>,
}

impl Attempts {
    /// Takes note of the finders that are new in the set.
    pub(super) fn enrol(&mut self, set: &FinderSet) {
        let new = self.uses.len()..set.finders.len();
        self.uses.extend(new.map(|finder| FinderUse {
            spent: set.is_crowded(finder),
            ..FinderUse::default()
        }));
    }

    /// Whether none of these finders is spent.
    pub(super) fn are_free(&self, finders: &[usize]) -> bool {
        finders.iter().all(|&finder| !self.uses[finder].spent)
    }

    pub(super) fn is_unexplained(&self, finder: usize) -> bool {
        !self.uses[finder].spent && !self.uses[finder].explained
    }

    pub(super) fn spend(&mut self, finder: usize) {
        self.uses[finder].spent = true;
    }

    pub(super) fn explain(&mut self, finder: usize) {
        self.uses[finder].explained = true;
    }

    /// Whether to try a triple; it will not be admitted again.
    pub(super) fn admit_triple(&mut self, members: [usize; 3], effort: Effort) -> bool {
        let limit = TRIPLES_PER_FINDER[effort as usize];
        let admitted = self.are_free(&members)
            && members
                .iter()
                .all(|&member| self.uses[member].triples < limit)
            && self.triples.insert(members);
        for member in members {
            self.uses[member].triples += u8::from(admitted);
        }
        admitted
    }

    /// Whether to try a finder alone in this quarter turn on this kind of surface; that will not be
    /// admitted again.
    pub(super) fn admit_alone(&mut self, finder: usize, turn: u8, stiff: bool) -> bool {
        self.are_free(&[finder]) && self.alone.insert((finder, turn, stiff))
    }
}

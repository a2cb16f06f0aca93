//! Gathers the parts of structured-append messages, which may come in any order and from any file.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use qrmend::{Found, JoinError, Joined, Part};

/// How many sets are remembered, so that memory does not grow with the list of inputs.
const MAX_SETS: usize = 256;

/// The parts seen so far of one message.
struct Set {
    first_file: PathBuf,
    parts: Vec<Found>,
    joined: bool,
}

/// A message that could not be joined, and the file where it was first met.
pub struct Unjoined {
    pub file: PathBuf,
    pub error: JoinError,
}

pub struct Message {
    pub joined: Joined,
    pub parts: usize,
}

/// The sets, newest first.
#[derive(Default)]
pub struct Sets(VecDeque<Set>);

impl Set {
    /// Whether the part is of this message, as far as can be told.
    fn admits(&self, part: Part, found: &Found) -> bool {
        let mut held = self
            .parts
            .iter()
            .filter_map(|held| Some((held.part()?, held)));
        held.all(|(other, held)| {
            (other.total(), other.parity()) == (part.total(), part.parity())
                && (other.index() != part.index() || held.bytes() == found.bytes())
        })
    }

    fn join(&self) -> Result<Joined, JoinError> {
        qrmend::join(&self.parts)
    }

    fn give_up(self) -> Option<Unjoined> {
        Some(Unjoined {
            error: self.join().err()?,
            file: self.first_file,
        })
    }
}

impl Sets {
    /// Takes in a symbol, and returns the message that it completes. A part seen twice counts once.
    pub fn add(&mut self, file: &Path, found: &Found) -> Option<Message> {
        let part = found.part()?;
        // Two messages may share a part, so a set still open has the first claim.
        let find = |joined| {
            let mut sets = self.0.iter();
            sets.position(|set| set.joined == joined && set.admits(part, found))
        };
        let place = find(false).or_else(|| find(true)).unwrap_or_else(|| {
            self.0.push_front(Set {
                first_file: file.to_owned(),
                parts: Vec::new(),
                joined: false,
            });
            0
        });
        let set = &mut self.0[place];
        if set.parts.iter().any(|held| held.part() == Some(part)) {
            return None;
        }
        set.parts.push(found.clone());
        let joined = set.join().ok()?;
        set.joined = true;
        Some(Message {
            joined,
            parts: set.parts.len(),
        })
    }

    /// Forgets the oldest sets, if there are too many, and returns those never joined.
    pub fn overflow(&mut self) -> Vec<Unjoined> {
        self.forget_all_but(MAX_SETS)
    }

    /// The sets never joined, oldest first.
    pub fn finish(&mut self) -> Vec<Unjoined> {
        self.forget_all_but(0)
    }

    fn forget_all_but(&mut self, newest: usize) -> Vec<Unjoined> {
        let oldest = self.0.drain(newest.min(self.0.len())..);
        oldest.rev().filter_map(Set::give_up).collect()
    }
}

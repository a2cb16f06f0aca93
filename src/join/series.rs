//! The sets that share a total and a parity byte, and so can be told apart only by their order.

use std::collections::VecDeque;
use std::mem::take;

use super::message::{JoinError, Joined, join_payloads};
use crate::payload::{Charset, Part, Payload};

/// The parts of earlier sets that are known again, and those that an ambiguous set may gather.
const MAX_PIECES: usize = 64;

/// What became of some parts that a [`Joiner`](crate::Joiner) took to belong together.
#[derive(Clone, Debug)]
pub struct PartSet<S> {
    sources: Vec<S>,
    message: Result<Joined, JoinError>,
}

impl<S> PartSet<S> {
    /// Where each part came from, in the order of their coming. There is at least one.
    pub fn sources(&self) -> &[S] {
        &self.sources
    }

    /// The message.
    ///
    /// # Errors
    ///
    /// If parts are missing or fail their parity check, or [`JoinError::Mixed`] if several parts
    /// claim one place.
    pub fn message(&self) -> Result<&Joined, &JoinError> {
        self.message.as_ref()
    }
}

/// A part, and where it came from.
pub(super) struct Piece<S> {
    pub source: S,
    pub part: Part,
    pub payload: Payload,
    pub charset: Option<Charset>,
    /// Whether an earlier set had it too. Then it is scanned again, or two messages share it.
    pub repeat: bool,
}

impl<S> Piece<S> {
    fn is(&self, payload: &Payload) -> bool {
        Some(self.part) == payload.part() && self.payload.bytes() == payload.bytes()
    }
}

/// A complete set, held back in case a rival to one of its parts is still to come.
struct Waiting<S> {
    pieces: Vec<Piece<S>>,
    joined: Joined,
    since: u64,
}

pub(super) struct Series<S> {
    total: usize,
    parity: u8,
    /// The parts of the complete sets, newest last.
    known: VecDeque<Payload>,
    /// The parts in the last picture that had any. They may stay in view.
    latest: Vec<Payload>,
    waiting: Option<Waiting<S>>,
    open: Vec<Piece<S>>,
    /// Whether so many rivals came that it is no longer known where a set begins.
    lost: bool,
}

impl<S> Series<S> {
    pub fn of(part: Part) -> Self {
        Self {
            total: part.total(),
            parity: part.parity(),
            known: VecDeque::new(),
            latest: Vec::new(),
            waiting: None,
            open: Vec::new(),
            lost: false,
        }
    }

    pub fn admits(&self, part: Part) -> bool {
        (self.total, self.parity) == (part.total(), part.parity())
    }

    /// Takes in the parts in one picture, which have no order.
    pub fn add(&mut self, pieces: Vec<Piece<S>>, now: u64, done: &mut Vec<PartSet<S>>) {
        let lingering = take(&mut self.latest);
        for mut piece in pieces {
            self.latest.push(piece.payload.clone());
            let mut held = self.open.iter().map(|held| &held.payload).chain(&lingering);
            if !held.any(|held| piece.is(held)) {
                piece.repeat = self.known.iter().any(|known| piece.is(known));
                self.place(piece);
            }
        }
        if self.is_ambiguous() {
            // With as many parts in each place, all the rivals are in and a new set can begin.
            let balanced = (1..self.total).all(|index| self.claims(index) == self.claims(0));
            if balanced || self.open.len() >= MAX_PIECES {
                self.lost |= !balanced;
                self.give_up(done);
            }
        } else if let Ok(joined) = join(&self.open) {
            self.complete(joined, now, done);
        }
    }

    /// A repeat only stands in until something newer claims its place.
    fn place(&mut self, piece: Piece<S>) {
        self.open
            .retain(|held| !(held.repeat && held.part == piece.part));
        if !piece.repeat || self.claims(piece.part.index()) == 0 {
            self.open.push(piece);
        }
    }

    fn claims(&self, index: usize) -> usize {
        let open = self.open.iter();
        open.filter(|piece| piece.part.index() == index).count()
    }

    fn is_ambiguous(&self) -> bool {
        self.lost || (0..self.total).any(|index| self.claims(index) > 1)
    }

    fn complete(&mut self, joined: Joined, now: u64, done: &mut Vec<PartSet<S>>) {
        let Some(waiting) = &self.waiting else {
            return self.hold(joined, now);
        };
        let stands_in_for = |piece: &Piece<S>| {
            let mut held = waiting.pieces.iter();
            !piece.repeat && held.any(|held| held.repeat && held.part == piece.part)
        };
        // Two sets that each lean on a repeat where the other has a new part may be one set.
        if self.open.iter().any(|piece| piece.repeat) && self.open.iter().any(stands_in_for) {
            return self.give_up(done);
        }
        if self.open.iter().any(|piece| !piece.repeat) {
            self.release(done);
        }
        self.hold(joined, now);
    }

    fn hold(&mut self, joined: Joined, since: u64) {
        let pieces = take(&mut self.open);
        if pieces.iter().all(|piece| piece.repeat) {
            return;
        }
        let fresh = pieces.iter().filter(|piece| !piece.repeat);
        self.known.extend(fresh.map(|piece| piece.payload.clone()));
        self.known
            .drain(..self.known.len().saturating_sub(MAX_PIECES));
        self.waiting = Some(Waiting {
            pieces,
            joined,
            since,
        });
    }

    /// When the waiting set was completed, and by what.
    pub fn waiting(&self) -> Option<(u64, &S)> {
        let waiting = self.waiting.as_ref()?;
        Some((waiting.since, &waiting.pieces.last()?.source))
    }

    /// Gives the waiting set's message, unless rivals are known to be about.
    pub fn release(&mut self, done: &mut Vec<PartSet<S>>) {
        let Some(Waiting { pieces, joined, .. }) = self.waiting.take() else {
            return;
        };
        let message = if self.is_ambiguous() {
            Err(JoinError::Mixed)
        } else {
            Ok(joined)
        };
        done.push(set_of(pieces, message));
    }

    /// Ends the series. A new part that is left over is a rival to the set before it.
    pub fn finish(mut self, done: &mut Vec<PartSet<S>>) {
        if self.open.iter().all(|piece| piece.repeat) {
            self.release(done);
        } else {
            self.give_up(done);
        }
    }

    fn give_up(&mut self, done: &mut Vec<PartSet<S>>) {
        let waiting = self.waiting.take();
        let mut pieces = waiting.map_or_else(Vec::new, |waiting| waiting.pieces);
        let open = take(&mut self.open);
        pieces.extend(open.into_iter().filter(|piece| !piece.repeat));
        if !pieces.is_empty() {
            let error = join(&pieces).err().filter(|_| !self.lost);
            done.push(set_of(pieces, Err(error.unwrap_or(JoinError::Mixed))));
        }
    }
}

fn join<S>(pieces: &[Piece<S>]) -> Result<Joined, JoinError> {
    join_payloads(pieces.iter().map(|piece| (&piece.payload, piece.charset)))
}

fn set_of<S>(pieces: Vec<Piece<S>>, message: Result<Joined, JoinError>) -> PartSet<S> {
    PartSet {
        sources: pieces.into_iter().map(|piece| piece.source).collect(),
        message,
    }
}

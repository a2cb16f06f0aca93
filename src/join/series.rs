//! The sets that share a total and a parity byte, and when their fate is decided.

use std::collections::{BTreeSet, VecDeque};

use super::cut::{Run, Set, Verdict};
use super::message::{JoinError, Joined, join_payloads};
use super::piece::{Gap, Piece};
use crate::payload::{Part, Payload};
use crate::scan::Found;

/// For how many more pictures flawless sets wait: twice the most parts that one can have.
const PATIENCE: u64 = 32;
/// The same for any others, whose rivals may be anywhere in a pile.
const LONG_PATIENCE: u64 = 1024;
/// The most parts that wait, however many a picture has.
const MAX_PIECES: usize = 2048;
/// How many parts of given messages are known again, and the most in one tangle of sets.
const RECENT: usize = 64;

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
    /// If parts are missing or fail their parity check, or [`JoinError::Mixed`] if it is in doubt
    /// which of them belong together.
    pub fn message(&self) -> Result<&Joined, &JoinError> {
        self.message.as_ref()
    }
}

/// The latest pictures, of any series, that had a part and that began a set which is complete.
#[derive(Clone, Copy, Default)]
pub(super) struct Latest {
    pub part: u64,
    pub message: u64,
}

pub(super) struct Series<S> {
    total: usize,
    parity: u8,
    /// The parts whose fate is open, and where each came from.
    pieces: Vec<Piece>,
    sources: Vec<S>,
    /// The parts of the messages that were given, newest last, each with its content's number.
    known: VecDeque<(u64, Payload)>,
    /// How many different parts have come, and the places that they claim.
    contents: u64,
    places: u32,
    /// The last picture that had any part, and those parts. They may stay in view.
    latest: (u64, Vec<Payload>),
    /// When to see whether the sets are flawless.
    due: Option<u64>,
    /// No message is given that was complete by this picture, as the caller has moved on.
    flushed: u64,
    /// Whether a tangle was given up since the last message. A second one means a shuffled pile.
    has_tangled: bool,
}

impl<S: Clone> Series<S> {
    pub fn of(part: Part) -> Self {
        Self {
            total: part.total(),
            parity: part.parity(),
            pieces: Vec::new(),
            sources: Vec::new(),
            known: VecDeque::new(),
            contents: 0,
            places: 0,
            latest: (0, Vec::new()),
            due: None,
            flushed: 0,
            has_tangled: false,
        }
    }

    pub fn admits(&self, part: Part) -> bool {
        (self.total, self.parity) == (part.total(), part.parity())
    }

    /// Takes in the parts in one picture.
    pub fn add(&mut self, parts: &[(Part, &Found)], source: &S, now: u64, others: Latest) {
        let payloads = parts.iter().map(|(_, found)| found.payload.clone());
        let (before, lingering) = std::mem::replace(&mut self.latest, (now, payloads.collect()));
        let mut gap = match before {
            _ if others.message > before => Gap::Message,
            _ if others.part > before => Gap::Parts,
            _ => Gap::None,
        };
        for &(part, found) in parts {
            let is_rival = |(place, other): &(Part, &Found)| {
                self.total > 1 && *place == part && other.bytes() != found.bytes()
            };
            let piece = Piece {
                part,
                payload: found.payload.clone(),
                charset: found.charset,
                picture: now,
                gap,
                content: self.contents,
                given: false,
                rivalled: parts.iter().any(is_rival),
            };
            if !lingering.iter().any(|payload| piece.holds(payload)) && self.push(piece) {
                self.sources.push(source.clone());
                gap = Gap::None;
            }
        }
    }

    /// Whether it was kept. A repeat is, unless it can tell nothing, as it may be in the next set.
    fn push(&mut self, mut piece: Piece) -> bool {
        let is_incomplete = self.unsettled_from().is_none();
        let mut held = self.pieces.iter().rev();
        let mut known = self.known.iter();
        if let Some(same) = held.find(|held| piece.holds(&held.payload)) {
            if same.picture == piece.picture || is_incomplete {
                return false;
            }
            (piece.content, piece.given) = (same.content, same.given);
        } else if let Some((content, _)) = known.find(|(_, known)| piece.holds(known)) {
            (piece.content, piece.given) = (*content, true);
        } else {
            self.contents += 1;
            self.places |= piece.place();
            self.due = None;
        }
        // Repeats do not put it off, or a film of the parts in a loop would do so for ever.
        if is_incomplete || self.due.is_none() {
            self.due = Some(piece.picture + PATIENCE);
        }
        self.pieces.push(piece);
        true
    }

    /// The picture at which the latest parts began, if they fill every place.
    pub fn latest_message(&self) -> Option<u64> {
        let last = &self.pieces[self.pieces.len().checked_sub(self.total)?..];
        let places = last.iter().fold(0, |places, piece| places | piece.place());
        (self.total > 1 && self.fills(places)).then(|| last[0].picture)
    }

    /// Whether its latest part came lately, and not at the end of a set that came in one go.
    pub fn is_loose(&self, now: u64) -> bool {
        let mut last = self.pieces.iter().rev().take(self.total - 1);
        let is_whole = self.latest_message().is_some() && last.all(|piece| piece.gap == Gap::None);
        self.total > 1 && !self.pieces.is_empty() && self.latest.0 + PATIENCE > now && !is_whole
    }

    fn fills(&self, places: u32) -> bool {
        places.count_ones() as usize == self.total
    }

    /// The first piece with which there is something to decide. One set that lacks parts just waits.
    fn unsettled_from(&self) -> Option<usize> {
        let mut places = 0;
        self.pieces.iter().position(|piece| {
            let is_taken = places & piece.place() != 0;
            places |= piece.place();
            is_taken || self.fills(places)
        })
    }

    /// The first piece that may have completed a message.
    fn waiting_from(&self) -> Option<usize> {
        let (mut places, mut has_news) = (0, false);
        self.pieces.iter().position(|piece| {
            places |= piece.place();
            has_news |= !piece.given;
            has_news && self.fills(places) && piece.picture > self.flushed
        })
    }

    pub fn waiting(&self) -> Option<&S> {
        self.waiting_from().map(|at| &self.sources[at])
    }

    fn judge(&self, open: bool) -> Verdict {
        let run = Run {
            pieces: &self.pieces,
            crowded: self.contents > self.places.count_ones().into(),
            messages: self.contents as usize / self.total,
            open,
        };
        run.judge()
    }

    /// Decides what has waited for long enough. In a `shuffled` pile a set may be flawless by chance.
    pub fn review(&mut self, now: u64, shuffled: bool, done: &mut Vec<PartSet<S>>) {
        let Some(from) = self.unsettled_from() else {
            return;
        };
        if self.pieces[from].picture + LONG_PATIENCE <= now || self.pieces.len() > MAX_PIECES {
            self.settle_older_half(now, done);
        } else if !shuffled && self.due.take_if(|due| *due <= now).is_some() {
            let verdict = self.judge(false);
            let is_flawless = |(set, trusted): &(Set, bool)| {
                *trusted && set[1..].iter().all(|&at| self.pieces[at].gap == Gap::None)
            };
            if !verdict.has_orphans && verdict.sets.iter().all(is_flawless) {
                self.settle_trusted(&verdict, done);
            }
        } else if self.latest.0 == now && !self.has_tangled && self.is_whole_tangle() {
            self.finish(done);
            self.has_tangled = true;
        }
    }

    /// Whether some sets came mingled and all their parts are in, so that a new one can begin.
    fn is_whole_tangle(&self) -> bool {
        let claims = |index| {
            let pieces = self.pieces.iter();
            (pieces.filter(|piece| !piece.given && piece.part.index() == index)).count()
        };
        self.pieces.len() <= RECENT
            && self.pieces[1..]
                .iter()
                .all(|piece| piece.gap < Gap::Message)
            && claims(0) > 1
            && (1..self.total).all(|index| claims(index) == claims(0))
            && self.judge(false).sets.iter().all(|(_, trusted)| !trusted)
    }

    /// The younger half stays, as what came before the next parts tells what they are.
    fn settle_older_half(&mut self, now: u64, done: &mut Vec<PartSet<S>>) {
        let verdict = self.judge(true);
        let is_old = |piece: &Piece| piece.picture + LONG_PATIENCE / 2 <= now;
        let half = self.pieces.partition_point(is_old);
        let half = half.max(self.pieces.len().saturating_sub(MAX_PIECES / 2));
        // A run that starts in the midst of a message would pass for one in reverse.
        let spans = (verdict.sets.iter()).map(|(set, _)| set[0]..set[self.total - 1] + 1);
        let spans = Vec::from_iter(spans);
        let seams = spans.windows(2).filter(|two| two[0].end == two[1].start);
        let seam = seams.map(|two| two[0].end).rfind(|&end| end <= half);
        let parted = spans
            .iter()
            .find(|span| span.start < half && half < span.end);
        let end = seam.or(parted.map(|span| span.end)).unwrap_or(half);
        self.settle(&verdict, end, done);
    }

    /// Gives the messages that are complete, without waiting for rivals.
    pub fn flush(&mut self, now: u64, done: &mut Vec<PartSet<S>>) {
        if self.latest.0 > self.flushed {
            self.settle_trusted(&self.judge(true), done);
        }
        self.flushed = now;
    }

    pub fn finish(&mut self, done: &mut Vec<PartSet<S>>) {
        self.settle(&self.judge(false), self.pieces.len(), done);
    }

    fn settle_trusted(&mut self, verdict: &Verdict, done: &mut Vec<PartSet<S>>) {
        if let Some((set, _)) = verdict.sets.iter().rfind(|(_, trusted)| *trusted) {
            self.settle(verdict, set[self.total - 1] + 1, done);
        }
    }

    /// Gives the trusted messages among the pieces before `end`, and reports the other pieces.
    fn settle(&mut self, verdict: &Verdict, end: usize, done: &mut Vec<PartSet<S>>) {
        let mut messages = Vec::new();
        for (set, trusted) in &verdict.sets {
            let last = set[self.total - 1];
            let is_news = set.iter().any(|&at| !self.pieces[at].given);
            if *trusted && is_news && last < end && self.pieces[last].picture > self.flushed {
                set.iter().for_each(|&at| self.mark_given(at));
                messages.push(set);
                self.has_tangled = false;
            }
        }
        let mut from = 0;
        for set in messages {
            let last = set[self.total - 1];
            self.refuse(from..last, done);
            done.push(self.part_set(set, self.join(set)));
            from = last;
        }
        self.refuse(from..end, done);
        self.pieces.drain(..end);
        self.sources.drain(..end);
    }

    fn mark_given(&mut self, at: usize) {
        let (content, payload) = (self.pieces[at].content, self.pieces[at].payload.clone());
        let alike = (self.pieces.iter_mut()).filter(|piece| piece.content == content);
        alike.for_each(|piece| piece.given = true);
        self.known.retain(|(known, _)| *known != content);
        self.known.push_back((content, payload));
        self.known.drain(..self.known.len().saturating_sub(RECENT));
    }

    fn refuse(&self, positions: impl Iterator<Item = usize>, done: &mut Vec<PartSet<S>>) {
        let mut contents = BTreeSet::new();
        let pieces = &self.pieces;
        let left = positions.filter(|&at| !pieces[at].given && contents.insert(pieces[at].content));
        let left = Vec::from_iter(left);
        if !left.is_empty() {
            let error = self.join(&left).err().unwrap_or(JoinError::Mixed);
            done.push(self.part_set(&left, Err(error)));
        }
    }

    fn join(&self, set: &[usize]) -> Result<Joined, JoinError> {
        let pieces = set.iter().map(|&at| &self.pieces[at]);
        let charset = self.pieces[set[0]].charset;
        join_payloads(pieces.map(|piece| &piece.payload), charset)
    }

    fn part_set(&self, set: &[usize], message: Result<Joined, JoinError>) -> PartSet<S> {
        let sources = set.iter().map(|&at| self.sources[at].clone()).collect();
        PartSet { sources, message }
    }
}

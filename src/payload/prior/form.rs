//! A set of texts, as a position automaton: each node is one byte, and lists those that may follow.

use super::class::{Character, Class};

/// In a list of nodes: the text may end here.
pub(super) const END: u32 = u32::MAX;
/// In a list of nodes: nothing is known of what follows.
pub(super) const REST: u32 = END - 1;

/// The digits that version 40 holds.
pub(super) const LONGEST_TEXT: usize = 7089;

/// The nodes, links and repeats that one form may have in all.
const MAX_SIZE: usize = 6 * LONGEST_TEXT;

/// A bit for each mode.
pub(super) const ANY_MODE: u8 = u8::MAX;

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub character: Character,
    /// The modes in which it is expected.
    pub modes: u8,
    pub next: Vec<u32>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Form {
    pub first: Vec<u32>,
    pub nodes: Vec<Node>,
    size: usize,
}

/// A stretch of a text whose bytes are all of one class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Run {
    pub class: Class,
    pub modes: u8,
    pub least: usize,
    pub most: Option<usize>,
}

impl Run {
    pub(super) fn one(class: Class, modes: u8) -> Self {
        Self {
            class,
            modes,
            least: 1,
            most: Some(1),
        }
    }
}

/// Puts something before these nodes, and returns the nodes with which the whole may start.
type Part<'a> = &'a dyn Fn(&mut Form, Vec<u32>) -> Option<Vec<u32>>;

/// A form is built from its end. Each method is a [`Part`], and gives `None` past [`MAX_SIZE`].
impl Form {
    pub(super) fn of(whole: Part<'_>, last: u32) -> Option<Self> {
        let mut form = Self::default();
        form.first = whole(&mut form, vec![last])?;
        Some(form)
    }

    pub(super) fn literal(&mut self, bytes: &[u8], next: Vec<u32>) -> Option<Vec<u32>> {
        bytes.iter().try_rfold(next, |next, &byte| {
            self.byte(Character::of(Class::of([byte])), ANY_MODE, next)
        })
    }

    pub(super) fn run(&mut self, run: Run, next: Vec<u32>) -> Option<Vec<u32>> {
        let character = Character::of(run.class);
        let byte = |form: &mut Self, next| form.byte(character, run.modes, next);
        self.repeat(&byte, run.least, run.most, next)
    }

    pub(super) fn repeat(
        &mut self,
        part: Part<'_>,
        least: usize,
        most: Option<usize>,
        next: Vec<u32>,
    ) -> Option<Vec<u32>> {
        let mut first = match most {
            None => self.any_number(part, &next)?,
            Some(_) => next.clone(),
        };
        for count in (0..most.unwrap_or(least)).rev() {
            first = part(self, first)?;
            if count >= least {
                first = either(first, &next);
            }
            self.grow(first.len())?;
        }
        Some(first)
    }

    fn any_number(&mut self, part: Part<'_>, next: &[u32]) -> Option<Vec<u32>> {
        // It stands for the part's own first nodes until they are known, and is no other loop's.
        self.grow(1)?;
        let (again, start) = (REST - self.size as u32, self.nodes.len());
        let mut first = either(part(self, vec![again])?, next);
        first.retain(|&node| node != again);
        for node in start..self.nodes.len() {
            if self.nodes[node].next.contains(&again) {
                self.grow(first.len())?;
                let own = &mut self.nodes[node].next;
                own.retain(|&node| node != again);
                *own = either(std::mem::take(own), &first);
            }
        }
        Some(first)
    }

    fn byte(&mut self, character: Character, modes: u8, next: Vec<u32>) -> Option<Vec<u32>> {
        self.grow(next.len())?;
        self.nodes.push(Node {
            character,
            modes,
            next,
        });
        Some(vec![self.nodes.len() as u32 - 1])
    }

    fn grow(&mut self, by: usize) -> Option<()> {
        self.size += by;
        (self.size <= MAX_SIZE).then_some(())
    }
}

/// The nodes of both lists, each once.
pub(super) fn either(mut some: Vec<u32>, others: &[u32]) -> Vec<u32> {
    for &node in others {
        if !some.contains(&node) {
            some.push(node);
        }
    }
    some
}

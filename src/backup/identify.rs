//! Tells which symbol of which backup a half-read one is, where no neighbour was read.
//!
//! One alone may have lost its label, but all the symbols of a patch show their scraps of label
//! together. A mistake here is no more than a wrong word in each column.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use glam::IVec2;

use super::fragment::Fragment;
use super::label::{Label, Series};
use super::patch::Patch;
use super::symbol::{self, Kind, LABEL_CODEWORDS};

/// Of a label's codewords, those that depend on the kind alone, on the id, and on the number.
const FIXED: Range<usize> = 0..4;
const ID: Range<usize> = 5..9;
const NUMBER: Range<usize> = 14..LABEL_CODEWORDS;

/// The bits by which a codeword must win a vote: more than one symbol can give.
const MAJORITY: f32 = 14.0;

/// The bits by which a patch's best place must beat the next.
const LEAD: f32 = 3.0;

/// The evidence against a place for each symbol that it would put off the page.
const OFF_THE_PAGE: f32 = -8.0;

/// With less evidence than this for the id, symbols are another backup's. A hidden id gives 0.
const OTHER_ID: f32 = -4.0;

/// Half-read symbols, and their places relative to each other.
type Group<'a> = Vec<(IVec2, &'a Fragment)>;

/// Each half-read symbol that can be placed. `read` are the series of which a whole one was seen.
pub fn label_all<'a>(
    patches: &'a [Patch],
    read: impl Iterator<Item = Series>,
) -> Vec<(Label, &'a Fragment)> {
    let group_of = |patch: &'a Patch| patch.fragments.iter().map(|(at, it)| (*at, it)).collect();
    let (mut groups, mut labelled) = (
        Vec::<Group>::from_iter(patches.iter().map(group_of)),
        Vec::new(),
    );
    let all = groups.concat();
    let voted = groups.iter().chain([&all]).filter_map(vote);
    let series = BTreeSet::from_iter(read.chain(voted));
    let mut numbers = Numbers::default();
    while let Some(group) = groups.pop() {
        let Some(first) = likeliest(&group, &series, &mut numbers) else {
            continue;
        };
        let (origin, mut rest) = (group[0].0, Group::new());
        for (place, fragment) in group {
            match first.beside(place - origin) {
                Some(label) => labelled.push((label, fragment)),
                None => rest.push((place, fragment)),
            }
        }
        // Two pages that lie side by side may look like one grid.
        groups.extend((!rest.is_empty()).then_some(rest));
    }
    labelled
}

/// The series that most of the symbols seem to name.
fn vote(group: &Group) -> Option<Series> {
    let blank = Series {
        id: 0,
        data_symbols: 1,
        pages: 0,
        across: 0,
        down: 0,
    };
    let specimens = [0, 1].map(|number| blank.label(number));
    let kind_of = |fragment| {
        let [data, parity] = specimens.map(|label| frame_agreement(fragment, label, FIXED));
        if data > parity {
            Kind::Data
        } else {
            Kind::Parity
        }
    };
    let mut tallies = vec![[0.0; 256]; LABEL_CODEWORDS];
    for &(_, fragment) in group {
        for (tally, seen) in tallies
            .iter_mut()
            .zip(&fragment.0[kind_of(fragment).label()])
        {
            tally[usize::from(seen.byte)] += seen.agreement(seen.byte) - seen.agreement(!seen.byte);
        }
    }
    let mut codewords = symbol::label_codewords(specimens[0]);
    for at in FIXED.end..=NUMBER.start {
        let votes = (0..=u8::MAX).zip(tallies[at]);
        codewords[at] = winner(votes, MAJORITY)?;
    }
    // This codeword also has the first bits of the number.
    codewords[NUMBER.start] &= 0xC0;
    Some(symbol::label_in(&codewords)?.series)
}

/// The label of the group's first symbol.
fn likeliest(group: &Group, series: &BTreeSet<Series>, numbers: &mut Numbers) -> Option<Label> {
    let mut scores = Vec::new();
    for &series in series {
        let specimens = [0, series.data_symbols].map(|number| series.label(number));
        let by_kind = |fragment, part: Range<usize>| {
            specimens.map(|label| label_agreement(fragment, label, part.clone()))
        };
        let frames = Vec::from_iter(group.iter().map(|&(_, fragment)| {
            specimens.map(|label| frame_agreement(fragment, label, 0..NUMBER.start))
        }));
        let ids = group
            .iter()
            .zip(&frames)
            .map(|(&(_, fragment), [data, parity])| {
                by_kind(fragment, ID)[usize::from(parity > data)]
            });
        if ids.sum::<f32>() < OTHER_ID {
            continue;
        }
        let numbers = numbers.of(series);
        for first in (0..series.symbols()).map(|number| series.label(number)) {
            let score = |(&(place, fragment), frame): (&(IVec2, &Fragment), &[f32; 2])| {
                first
                    .beside(place - group[0].0)
                    .map_or(OFF_THE_PAGE, |label| {
                        let start = Kind::of(label).label().start + NUMBER.start;
                        frame[usize::from(!label.is_data())]
                            + fragment.agreement(start, &numbers[label.number])
                    })
            };
            scores.push((first, group.iter().zip(&frames).map(score).sum()));
        }
    }
    winner(scores, LEAD)
}

/// The one whose score is above both zero and the next best by `lead`.
fn winner<T>(scores: impl IntoIterator<Item = (T, f32)>, lead: f32) -> Option<T> {
    let (mut winner, mut best, mut next) = (None, 0.0, 0.0_f32);
    for (entrant, score) in scores {
        if score > best {
            (winner, best, next) = (Some(entrant), score, best);
        } else {
            next = next.max(score);
        }
    }
    winner.filter(|_| best - next >= lead)
}

/// The bits of evidence for this part of a label's codewords.
fn label_agreement(fragment: &Fragment, label: Label, part: Range<usize>) -> f32 {
    let start = Kind::of(label).label().start + part.start;
    fragment.agreement(start, &symbol::label_codewords(label)[part])
}

/// The same, with the filler that goes with it.
fn frame_agreement(fragment: &Fragment, label: Label, part: Range<usize>) -> f32 {
    let (start, filler) = Kind::of(label).filler();
    label_agreement(fragment, label, part) + fragment.agreement(start, filler)
}

/// The codewords that spell each number of a series, made when they are first needed.
#[derive(Default)]
struct Numbers(BTreeMap<Series, Vec<[u8; 3]>>);

impl Numbers {
    fn of(&mut self, series: Series) -> &[[u8; 3]] {
        let spell = |number| {
            let [.., a, b, c] = symbol::label_codewords(series.label(number));
            [a, b, c]
        };
        let all = || (0..series.symbols()).map(spell).collect();
        self.0.entry(series).or_insert_with(all)
    }
}

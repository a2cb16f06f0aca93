//! Learns the forms of a message from other messages of the same source.

use std::collections::BTreeMap;

use super::class::Class;
use super::form::{END, Form, Run};
use crate::payload::Payload;

/// Only the largest families are learnt from, and only so many texts of each.
const FAMILIES: usize = 16;
const MEMBERS: usize = 256;

/// A field of a loose form may be this much shorter or longer than any that was seen.
const SLACK: usize = 1;

/// Each byte with a bit for the mode that held it.
type Text<'a> = &'a [(u8, u8)];

/// How far the lost message may stray from its siblings.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// It agrees with them wherever they all agree, as in a run of serial numbers.
    Tight,
    /// A field in which they differ may differ throughout.
    Fields,
    /// So may any number, and a field's length.
    Loose,
}

pub(super) fn forms<'a>(siblings: impl Iterator<Item = &'a Payload>) -> Vec<Form> {
    // Texts with the same punctuation are taken to be of one family.
    let mut families = BTreeMap::<Vec<u8>, Vec<Vec<(u8, u8)>>>::new();
    for payload in siblings {
        let bytes = payload.bytes().iter().copied();
        let members = families
            .entry(bytes.filter(|&byte| is_mark(byte)).collect())
            .or_default();
        let stored = payload.segments().iter().flat_map(|segment| {
            let bytes = payload.bytes()[segment.range()].iter();
            bytes.map(|&byte| (byte, 1 << segment.mode() as u8))
        });
        if members.len() < MEMBERS {
            members.push(stored.collect());
        }
    }
    let members = |family: &'_ Vec<Vec<(u8, u8)>>| family.len();
    let mut families = Vec::from_iter(families.values());
    families.sort_by_key(|family| std::cmp::Reverse(members(family)));
    // A random token may have punctuation of its own, and then they are all one family.
    let all = families.iter().copied().flatten().take(MEMBERS);
    let largest = families.iter().take(FAMILIES).map(|own| own.iter());
    let groups = largest.map(Vec::from_iter).chain([Vec::from_iter(all)]);

    let mut learnt: Vec<Vec<Run>> = Vec::new();
    for group in groups.filter(|group| !group.is_empty()) {
        let texts = Vec::from_iter(group.into_iter().map(Vec::as_slice));
        for fit in [Fit::Tight, Fit::Fields, Fit::Loose] {
            let runs = align(&texts, fit);
            if !learnt.contains(&runs) {
                learnt.push(runs);
            }
        }
    }
    let form = |runs: &Vec<Run>| {
        let whole = |form: &mut Form, next| {
            let mut runs = runs.iter();
            runs.try_rfold(next, |next, &run| form.run(run, next))
        };
        Form::of(&whole, END)
    };
    learnt.iter().filter_map(form).collect()
}

fn is_mark(byte: u8) -> bool {
    byte.is_ascii() && !byte.is_ascii_alphanumeric()
}

/// Cuts the texts into fields at the marks that each has equally often.
fn align(texts: &[Text<'_>], fit: Fit) -> Vec<Run> {
    let count = |text: Text<'_>, mark| text.iter().filter(|own| own.0 == mark).count();
    let in_first = Class::of(texts[0].iter().map(|own| own.0));
    let mut marks = (0..0x80).filter(|&byte| is_mark(byte) && in_first.has(byte));
    let is_shared = |&mark: &u8| {
        let wanted = count(texts[0], mark);
        texts.iter().all(|text| count(text, mark) == wanted)
    };
    let Some(mark) = marks.find(is_shared) else {
        return field(texts, fit);
    };
    let (mut rests, mut runs) = (texts.to_vec(), Vec::new());
    loop {
        let before = |rest: &Text<'_>| rest.iter().take_while(|own| own.0 != mark).count();
        let fields = Vec::from_iter(rests.iter().map(|rest| &rest[..before(rest)]));
        runs.extend(align(&fields, fit));
        if fields[0].len() == rests[0].len() {
            return runs;
        }
        runs.push(run_of(rests.iter().map(|rest| &rest[before(rest)..][..1])));
        for rest in &mut rests {
            *rest = &rest[before(rest) + 1..];
        }
    }
}

/// One field of each text: a common head, a middle that varies, and a common tail.
fn field(texts: &[Text<'_>], fit: Fit) -> Vec<Run> {
    let shortest = texts.iter().map(|text| text.len()).min().unwrap_or(0);
    let from_start = |at: usize| run_of(texts.iter().map(|text| &text[at..=at]));
    let from_end = |at: usize| run_of(texts.iter().map(|text| &text[text.len() - 1 - at..][..1]));
    let last = texts[0].len().wrapping_sub(1);
    let agrees = |column: Run, at: usize| column.class == Class::of([texts[0][at].0]);
    let mut head = (0..shortest)
        .take_while(|&at| agrees(from_start(at), at))
        .count();
    let mut tail = (0..shortest - head)
        .take_while(|&at| agrees(from_end(at), last - at))
        .count();

    let middle = |head: usize, tail: usize| {
        let run = run_of(texts.iter().map(|text| &text[head..text.len() - tail]));
        Run {
            class: run.class.widened(),
            ..run
        }
    };
    let mut free = middle(head, tail).class;
    if fit == Fit::Loose {
        let is_number = texts[0].iter().any(|own| own.0.is_ascii_digit());
        let is_hex = texts[0].iter().all(|own| own.0.is_ascii_hexdigit());
        if is_number && is_hex {
            free = middle(0, 0).class;
        } else if free == Class::default() {
            free = Class::of(b'0'..=b'9');
        }
    }
    if fit > Fit::Tight {
        let is_free = |own: &&(u8, u8)| free.has(own.0);
        head -= texts[0][..head].iter().rev().take_while(is_free).count();
        let common = &texts[0][texts[0].len() - tail..];
        tail -= common.iter().take_while(is_free).count();
    }
    let mut middle = middle(head, tail);
    if fit == Fit::Loose && middle.most > Some(0) {
        middle.least = middle.least.saturating_sub(SLACK);
        middle.most = middle.most.map(|most| most + SLACK);
    }
    let runs = (0..head).map(from_start).chain([middle]);
    runs.chain((0..tail).rev().map(from_end)).collect()
}

/// The narrowest run that each of these stretches is.
fn run_of<'a>(stretches: impl Iterator<Item = Text<'a>> + Clone) -> Run {
    let (lengths, all) = (stretches.clone().map(<[_]>::len), stretches.flatten());
    Run {
        class: Class::of(all.clone().map(|own| own.0)),
        modes: all.fold(0, |modes, own| modes | own.1),
        least: lengths.clone().min().unwrap_or(0),
        most: lengths.max(),
    }
}

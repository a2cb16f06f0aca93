//! The ways in which a text of some form may lie in a stream, ranked by the data that was seen.
//!
//! An encoder may cut a text into segments anywhere, and a form may allow many lengths. So this is
//! a beam search along the stream: each step writes a group of characters, after a segment's header
//! if it starts one, and is scored by the bits that it fixes. It never looks at parity.

use super::form::{END, Form, REST};
use super::known::{Prior, agreement};
use crate::order::falling;
use crate::payload::grammar::{Grammar, Indicator, Mode, PAD_CODEWORDS, UTF8_ECI};
use crate::payload::read::padding;
use crate::symbol::Version;

/// In the order of [`Character::spans`](super::class::Character::spans), each with its base.
const MODES: [(Mode, u32); 3] = [
    (Mode::Numeric, 10),
    (Mode::Alphanumeric, 45),
    (Mode::Byte, 256),
];

/// How many paths go on from each bit, and the steps that a search may take for each.
const BEAM: usize = 12;
const STEPS_A_BIT: usize = 300;

/// All the rest are in bits. How far a path may trail those near it, and a layout the best one.
const MARGIN: f32 = 24.0;
const SPREAD: f32 = 14.0;

/// The score at which a path is given up, however the others fare.
const HOPELESS: f32 = -64.0;

/// The most that one field can lose, since damage need not look like damage.
const RUINED: f32 = -5.0;

/// The most that one module is relied on.
const TRUST: f32 = 0.9;

/// For a new segment: where the kind of character changes, elsewhere, and in the same mode.
const AT_CHANGE: f32 = 3.0;
const ELSEWHERE: f32 = 7.0;
const SAME_MODE: f32 = 12.0;

/// For each character in a mode that no sibling has it in.
const OTHER_MODE: f32 = 0.5;

/// For an ECI or FNC1 before the text.
const PREAMBLE: f32 = 3.0;

/// What follows the terminator, each with its cost: pad codewords, those after an extra zero byte,
/// and anything.
const PADDINGS: [(Option<bool>, f32); 3] = [(Some(false), 0.0), (Some(true), 4.0), (None, 10.0)];

/// Some bits of the stream, the first in the highest place, and the field written before them.
#[derive(Clone, Copy, Default)]
struct Field {
    at: usize,
    width: usize,
    fixed: u32,
    tied: u32,
    value: u32,
    earlier: Option<u32>,
}

/// A stream as far as it has been written.
#[derive(Clone, Copy)]
struct Path<'a> {
    at: usize,
    score: f32,
    last_field: Option<u32>,
    /// The nodes that may come next, and the densest mode of the last.
    next: &'a [u32],
    densest: usize,
    /// The open segment: its place in `MODES`, where its count stands, and that count.
    mode: Option<usize>,
    count_at: usize,
    count: u32,
}

impl Path<'_> {
    /// Whether its segment may go on, which it cannot after a short group.
    fn is_between_groups(&self) -> bool {
        let size = |mode: usize| MODES[mode].0.group_size() as u32;
        self.mode
            .is_some_and(|mode| self.count.is_multiple_of(size(mode)))
    }
}

/// A whole path, and what follows it. `padding` is `None` if the text may go on.
struct Ending<'a> {
    path: Path<'a>,
    padding: Option<Option<bool>>,
}

struct Search<'a> {
    form: &'a Form,
    grammar: Grammar,
    /// What each bit scores for being 0 and 1, and each codeword for being the first of the padding.
    gains: Vec<[f32; 2]>,
    pad_gains: Vec<f32>,
    fields: Vec<Field>,
    /// The paths that have come to each bit, and the best score among them.
    paths: Vec<(Vec<Path<'a>>, f32)>,
    /// Below this score, paths are dropped.
    floor: f32,
    endings: Vec<Ending<'a>>,
}

/// The likeliest few layouts, given the soft bits of the data stream.
pub(super) fn of(form: &Form, seen: &[f32], version: Version, most: usize) -> Vec<Prior> {
    let mut search = Search::new(form, seen, version);
    search.begin();
    for at in 0..=seen.len() {
        let mut paths = std::mem::take(&mut search.paths[at].0);
        if paths.is_empty() {
            continue;
        }
        let near = search.paths[at.saturating_sub(12)..=at].iter();
        search.floor = near.fold(HOPELESS, |floor, own| floor.max(own.1 - MARGIN));
        paths.sort_by_cached_key(|path| falling(path.score));
        paths.iter().take(BEAM).for_each(|&path| search.go_on(path));
    }
    let mut endings = std::mem::take(&mut search.endings);
    endings.sort_by_cached_key(|ending| falling(ending.path.score));
    let is_near = |ending: &&Ending<'_>| ending.path.score >= endings[0].path.score - SPREAD;
    let likely = endings.iter().take(most).take_while(is_near);
    let priors = likely.map(|ending| search.prior(ending, version));
    priors.filter(|prior| prior.is_plausible(seen)).collect()
}

impl<'a> Search<'a> {
    fn new(form: &'a Form, seen: &[f32], version: Version) -> Self {
        let gain = |&bit: &f32| [false, true].map(|one| (1.0 + TRUST * agreement(bit, one)).log2());
        let mut search = Self {
            form,
            grammar: Grammar::of(version),
            gains: seen.iter().map(gain).collect(),
            pad_gains: vec![0.0; seen.len() / 8 + 4],
            fields: Vec::new(),
            paths: vec![(Vec::new(), f32::MIN); seen.len() + 1],
            floor: HOPELESS,
            endings: Vec::new(),
        };
        for codeword in (0..seen.len() / 8).rev() {
            let pad = |index: usize| {
                let value = PAD_CODEWORDS[index].into();
                search.gain(8 * (codeword + index), 8, u32::MAX, value)
            };
            search.pad_gains[codeword] = pad(0) + pad(1) + search.pad_gains[codeword + 2];
        }
        search
    }

    fn begin(&mut self) {
        let start = Path {
            at: 0,
            score: 0.0,
            last_field: None,
            next: &self.form.first,
            densest: 0,
            mode: None,
            count_at: 0,
            count: 0,
        };
        let start = self.append(start, self.grammar.lead_bits, 0);
        self.keep(start);
        for (indicator, width, value) in
            [(Indicator::Eci, 8, UTF8_ECI), (Indicator::Fnc1First, 0, 0)]
        {
            if let Some(own) = self.grammar.spell(indicator) {
                let mut path = self.append(start, own.width + width, own.value << width | value);
                path.score -= PREAMBLE;
                self.keep(path);
            }
        }
    }

    fn go_on(&mut self, path: Path<'a>) {
        if path.score < self.floor {
            return;
        }
        if path.is_between_groups() {
            self.add_groups(path, path, (0, 0));
        }
        let mut closed = path;
        if let Some(mode) = path.mode {
            let width = self.grammar.count_bits(MODES[mode].0);
            if path.count >> width != 0 {
                return;
            }
            closed = self.write(path, path.count_at, width, u32::MAX, path.count);
            if path.next.contains(&END) {
                self.end(closed);
            }
        }
        for (index, &(mode, _)) in MODES.iter().enumerate() {
            let first = path
                .next
                .iter()
                .filter_map(|&id| self.form.nodes.get(id as usize));
            let mut first =
                first.filter(|node| index == 2 || node.character.spans[index].is_some());
            let (Some(node), Some(indicator)) =
                (first.next(), self.grammar.spell(Indicator::Segment(mode)))
            else {
                continue;
            };
            let mut open = self.append(closed, indicator.width, indicator.value);
            open.score -= match path.mode {
                None => 0.0,
                Some(last) if last == index => SAME_MODE,
                Some(_) if node.character.densest() != path.densest => AT_CHANGE,
                Some(_) => ELSEWHERE,
            };
            (open.mode, open.count_at, open.count) = (Some(index), open.at, 0);
            open.at += self.grammar.count_bits(mode);
            if open.score >= self.floor {
                self.add_groups(open, open, (0, 0));
            }
        }
    }

    /// Keeps each group that may follow `start`. `path` has taken some of its characters already,
    /// whose value lies in this range.
    fn add_groups(&mut self, start: Path<'a>, path: Path<'a>, (least, most): (u32, u32)) {
        let (Some(index), form) = (path.mode, self.form) else {
            return;
        };
        let (mode, base) = MODES[index];
        if path.next.contains(&REST) {
            // The bits of an unfinished group depend on the characters that follow it.
            self.endings.push(Ending {
                path: start,
                padding: None,
            });
        }
        for node in path
            .next
            .iter()
            .filter_map(|&id| form.nodes.get(id as usize))
        {
            if self.fields.len() > STEPS_A_BIT * self.gains.len() {
                return;
            }
            let mut taken = Path {
                next: &node.next,
                densest: node.character.densest(),
                count: path.count + 1,
                score: path.score - OTHER_MODE * f32::from(node.modes >> mode as u8 & 1 == 0),
                ..path
            };
            let (own, width) = (
                node.character,
                mode.data_bits((taken.count - start.count) as usize),
            );
            let (fixed, value) = match own.spans.get(index) {
                None => (own.fixed.into(), own.member.into()),
                Some(None) => continue,
                Some(Some(span)) => {
                    let least = least * base + u32::from(span.least);
                    let most = most * base + u32::from(span.most);
                    taken.score -= span.cost;
                    if !taken.is_between_groups() {
                        self.add_groups(start, taken, (least, most));
                    }
                    (
                        !(u32::MAX >> 1 >> ((least ^ most).leading_zeros() - 1)),
                        least,
                    )
                }
            };
            let mut written = self.write(taken, taken.at, width, fixed, value);
            if let (Mode::Byte, Some(field)) = (mode, self.fields.last_mut()) {
                field.tied = own.tied.into();
            }
            written.at += width;
            self.keep(written);
        }
    }

    fn end(&mut self, path: Path<'a>) {
        let first_pad = self.grammar.first_pad(path.at);
        for (extra, cost) in PADDINGS {
            let first_pad = first_pad + usize::from(extra == Some(true));
            let gain = match extra {
                None => self.gain(path.at, self.grammar.terminator_bits, u32::MAX, 0),
                Some(_) => {
                    self.gain(path.at, 8 * first_pad - path.at, u32::MAX, 0)
                        + self.pad_gains.get(first_pad).unwrap_or(&0.0)
                }
            };
            let score = path.score + gain - cost;
            if score >= self.floor {
                self.endings.push(Ending {
                    path: Path { score, ..path },
                    padding: Some(extra),
                });
            }
        }
    }

    fn keep(&mut self, path: Path<'a>) {
        if let Some((paths, best)) = self.paths.get_mut(path.at)
            && path.score >= self.floor
        {
            paths.push(path);
            *best = best.max(path.score);
        }
    }

    fn append(&mut self, path: Path<'a>, width: usize, value: u32) -> Path<'a> {
        Path {
            at: path.at + width,
            ..self.write(path, path.at, width, u32::MAX, value)
        }
    }

    fn write(
        &mut self,
        path: Path<'a>,
        at: usize,
        width: usize,
        fixed: u32,
        value: u32,
    ) -> Path<'a> {
        self.fields.push(Field {
            at,
            width,
            fixed,
            tied: 0,
            value,
            earlier: path.last_field,
        });
        Path {
            score: path.score + self.gain(at, width, fixed, value),
            last_field: Some(self.fields.len() as u32 - 1),
            ..path
        }
    }

    fn gain(&self, at: usize, width: usize, fixed: u32, value: u32) -> f32 {
        let bits = self.gains.iter().skip(at).zip((0..width).rev());
        let known = bits.filter(|(_, place)| fixed >> place & 1 == 1);
        let gain: f32 = known
            .map(|(gains, place)| gains[(value >> place & 1) as usize])
            .sum();
        gain.max(RUINED)
    }

    fn prior(
        &self,
        Ending {
            path,
            padding: after,
        }: &Ending<'a>,
        version: Version,
    ) -> Prior {
        let bits = self.gains.len();
        let mut prior = Prior {
            score: path.score,
            is_open: after.is_none(),
            is_of_text: true,
            ..Prior::new(bits)
        };
        let field = |index: Option<u32>| Some(self.fields[index? as usize]);
        for own in std::iter::successors(field(path.last_field), |own| field(own.earlier)) {
            for (at, place) in (own.at..bits).zip((0..own.width).rev()) {
                let (value, bit) = (own.value >> place & 1 == 1, 0x80 >> (at % 8));
                if own.fixed >> place & 1 == 1 {
                    prior.fix(at, value);
                }
                // A codeword has one tied group, which is that of the character that starts in it.
                if own.tied >> place & 1 == 1 && at / 8 == own.at / 8 {
                    prior.known[at / 8].tied |= bit;
                    prior.known[at / 8].value |= if value { bit } else { 0 };
                }
            }
        }
        if let Some(extra) = after {
            let values = padding(path.at, bits, version, *extra == Some(true));
            let known = extra.map_or(self.grammar.terminator_bits, |_| bits);
            let placed = (path.at..).zip(values).take(known);
            placed.for_each(|(at, value)| prior.fix(at, value));
        }
        prior
    }
}

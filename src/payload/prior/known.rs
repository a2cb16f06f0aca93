//! A prior: values for some bits of the data stream.

/// The share of a prior's clearly seen bits that may contradict it.
const MAX_CONTRADICTION: f32 = 0.2;

/// A soft bit of this size is plainly seen. The rim of a blot is not.
const PLAIN: f32 = 0.9;

/// What is taken as given of one codeword.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Known {
    /// The bits that are as in `value`.
    pub fixed: u8,
    /// Bits that are all as in `value`, or all opposite.
    pub tied: u8,
    pub value: u8,
}

/// It only removes unknowns and adds no evidence, so a false one fails like any other damage.
#[derive(Clone, Debug, Default)]
pub(crate) struct Prior {
    /// For each data codeword.
    pub known: Vec<Known>,
    /// The bits by which the data that was seen favours it over noise.
    pub score: f32,
    /// Whether it says nothing of how the text ends.
    pub is_open: bool,
    /// Whether it says something of the text itself, and not only of the padding.
    pub is_of_text: bool,
}

impl Prior {
    /// It knows nothing yet of a stream of so many bits.
    pub(super) fn new(bits: usize) -> Self {
        Self {
            known: vec![Known::default(); bits.div_ceil(8)],
            ..Self::default()
        }
    }

    pub(super) fn fix(&mut self, at: usize, value: bool) {
        let (known, bit) = (&mut self.known[at / 8], 0x80 >> (at % 8));
        known.fixed |= bit;
        known.value = known.value & !bit | if value { bit } else { 0 };
    }

    /// Each fixed bit, with its position.
    pub(crate) fn bits(&self) -> impl Iterator<Item = (usize, bool)> {
        let has = |byte: u8, at: usize| byte << (at % 8) >= 0x80;
        let all = (0..8 * self.known.len()).map(|at| (at, self.known[at / 8]));
        all.filter(move |&(at, known)| has(known.fixed, at))
            .map(move |(at, known)| (at, has(known.value, at)))
    }

    /// This, and the other's fixed bits too.
    pub(crate) fn and(&self, other: &Self) -> Self {
        let mut both = self.clone();
        other.bits().for_each(|(at, value)| both.fix(at, value));
        both
    }

    pub(super) fn is_plausible(&self, seen: &[f32]) -> bool {
        let (mut all, mut against) = (0.0, 0.0);
        for (at, value) in self.bits() {
            all += seen[at].abs();
            against += (-agreement(seen[at], value)).max(0.0);
        }
        against <= 1.0 + MAX_CONTRADICTION * all
    }

    /// Without the bits that are plainly seen to be otherwise, if there are any.
    pub(crate) fn corrected(&self, seen: &[f32]) -> Option<Self> {
        let mut rest = self.clone();
        for (at, value) in self.bits() {
            if agreement(seen[at], value) <= -PLAIN {
                rest.known[at / 8].fixed &= !(0x80 >> (at % 8));
            }
        }
        (rest.known != self.known).then_some(rest)
    }
}

/// A soft bit, made positive if it has this value.
pub(super) fn agreement(soft_bit: f32, value: bool) -> f32 {
    if value { soft_bit } else { -soft_bit }
}

//! Ordered-statistics decoding: spends parity bit by bit instead of byte by byte.
//!
//! A block's `r` parity bytes are `8r` linear equations over its bits. Erasing a codeword gives up
//! eight of them even if only one of its modules is in doubt; here the equations are solved for the
//! `8r` least reliable bits, whichever codewords they are in.

use std::sync::LazyLock;

use super::block::SoftBlock;
use crate::order::rising;
use crate::rs::{self, Codec};

/// The most parity that fits a [`Bits`]. Only Model 1 has blocks with more.
const MAX_PARITY: usize = 32;

/// Besides the bits solved for, any one other bit may be wrong, or any two of this many least
/// reliable ones.
const PAIR_POOL: usize = 40;

/// Reliability is rounded to this many steps, so that a set of flips is priced by counting bits.
const PRICE_STEPS: f32 = 15.0;

/// The log-odds of the most reliable bit.
const TOP_ODDS: f32 = 7.0;

/// A vector of 256 bits.
#[derive(Clone, Copy, Default, PartialEq)]
struct Bits([u64; 4]);

impl Bits {
    fn xor(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] ^ other.0[i]))
    }

    fn and(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] & other.0[i]))
    }

    fn flip(&mut self, index: usize) {
        self.0[index / 64] ^= 1 << (index % 64);
    }

    fn has(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 == 1
    }

    fn count(self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    fn for_each_one(self, mut visit: impl FnMut(usize)) {
        for (index, mut word) in self.0.into_iter().enumerate() {
            while word != 0 {
                visit(64 * index + word.trailing_zeros() as usize);
                word &= word - 1;
            }
        }
    }

    fn from_bytes(byte: impl Fn(usize) -> u8) -> Self {
        Self(std::array::from_fn(|word| {
            u64::from_le_bytes(std::array::from_fn(|i| byte(8 * word + i)))
        }))
    }
}

/// The syndromes of a lone bit, by its codeword's distance from the block's end and its weight.
static SYNDROMES: LazyLock<Vec<[Bits; 8]>> = LazyLock::new(|| {
    let of_codeword = |degree| {
        std::array::from_fn(|weight| Bits::from_bytes(|root| rs::power(weight + root * degree)))
    };
    (0..Codec::MAX_BLOCK_LEN).map(of_codeword).collect()
});

/// A bit that may be flipped, with any that are tied to it.
#[derive(Clone, Copy)]
struct Suspect {
    codeword: usize,
    bit: u8,
    reliability: f32,
}

impl Suspect {
    fn price(self) -> u32 {
        let odds = ((1.0 + self.reliability) / (1.0 - self.reliability)).ln();
        ((odds / TOP_ODDS).min(1.0) * PRICE_STEPS).round() as u32
    }
}

/// Gaussian elimination, one suspect at a time.
struct Elimination {
    members: Vec<Suspect>,
    /// The syndrome bits that lead a row.
    pivots: Bits,
    /// By pivot: a syndrome with no other pivot in it, and the members that sum to it.
    rows: Vec<(Bits, Bits)>,
}

impl Elimination {
    /// What is left of a syndrome that the members cannot make, and the members that make the rest.
    fn reduce(&self, syndrome: Bits) -> (Bits, Bits) {
        let (mut left, mut members) = (syndrome, Bits::default());
        syndrome.and(self.pivots).for_each_one(|pivot| {
            let row = &self.rows[pivot];
            (left, members) = (left.xor(row.0), members.xor(row.1));
        });
        (left, members)
    }

    /// Takes the suspect in, unless the members can already do what it does.
    fn admit(&mut self, suspect: Suspect, syndrome: Bits) -> bool {
        let (left, mut members) = self.reduce(syndrome);
        let Some(word) = left.0.iter().position(|&word| word != 0) else {
            return false;
        };
        let pivot = 64 * word + left.0[word].trailing_zeros() as usize;
        members.flip(self.members.len());
        for row in &mut self.rows {
            let mask = Bits([u64::from(row.0.has(pivot)).wrapping_neg(); 4]);
            *row = (row.0.xor(left.and(mask)), row.1.xor(members.and(mask)));
        }
        self.rows[pivot] = (left, members);
        self.pivots.flip(pivot);
        self.members.push(suspect);
        true
    }

    /// A function that sums the prices of a set of members.
    fn pricer(&self) -> impl Fn(Bits) -> u32 + use<> {
        let mut planes = [Bits::default(); 4];
        for (index, member) in self.members.iter().enumerate() {
            let price = member.price();
            (0..4)
                .filter(|i| price >> i & 1 == 1)
                .for_each(|i| planes[i].flip(index));
        }
        move |members| (0..4).map(|i| members.and(planes[i]).count() << i).sum()
    }
}

/// The valid block nearest to what was seen, of those that differ from it in the least reliable
/// bits and at most two others. Whether to believe it is for the acceptance rule to say.
pub(super) fn likeliest(seen: &SoftBlock, may_be_zero: bool) -> Option<Vec<u8>> {
    if seen.parity > MAX_PARITY {
        return None;
    }
    let used = Bits::from_bytes(|root| if root < seen.parity { 0xFF } else { 0 });
    let last = seen.codewords.len() - 1;
    let syndrome_of = |codeword: usize, bits: u8| {
        let weights = (0..8).filter(|weight| bits >> weight & 1 == 1);
        let each = weights.map(|weight| SYNDROMES[last - codeword][weight]);
        each.fold(Bits::default(), Bits::xor).and(used)
    };

    let mut syndrome = Bits::default();
    let mut suspects = Vec::with_capacity(8 * seen.codewords.len());
    for (codeword, soft) in seen.codewords.iter().enumerate() {
        syndrome = syndrome.xor(syndrome_of(codeword, soft.byte));
        suspects.extend(soft.open_bits().map(|(bit, reliability)| Suspect {
            codeword,
            bit: soft.with_tied(bit),
            reliability,
        }));
    }
    suspects.sort_by_cached_key(|suspect| rising(suspect.reliability));

    let equations = 8 * seen.parity;
    let mut basis = Elimination {
        members: Vec::with_capacity(equations),
        pivots: Bits::default(),
        rows: vec![Default::default(); equations],
    };
    // The parity bits are never assumed, so the basis always fills.
    suspects.retain(|&suspect| {
        basis.members.len() == equations
            || !basis.admit(suspect, syndrome_of(suspect.codeword, suspect.bit))
    });

    let price_of = basis.pricer();
    let needed = basis.reduce(syndrome).1;
    // Flipping every bit that is set gives the block of zeros.
    let is_set = |suspect: &Suspect| seen.codewords[suspect.codeword].byte & suspect.bit != 0;
    let set_bits: u32 = seen
        .codewords
        .iter()
        .map(|soft| soft.byte.count_ones())
        .sum();
    let is_allowed = |members: Bits, others: [Option<Suspect>; 2]| {
        let mut count = others
            .iter()
            .flatten()
            .filter(|&other| is_set(other))
            .count() as u32;
        members.for_each_one(|member| count += u32::from(is_set(&basis.members[member])));
        may_be_zero || count < set_bits
    };
    let mut best = (u32::MAX, needed, [None, None]);
    if is_allowed(needed, [None, None]) {
        best.0 = price_of(needed);
    }
    let mut pool: Vec<(Suspect, u32, Bits)> = Vec::with_capacity(PAIR_POOL);
    for &suspect in &suspects {
        let (price, effect) = (
            suspect.price(),
            basis.reduce(syndrome_of(suspect.codeword, suspect.bit)).1,
        );
        let partners = if pool.len() < PAIR_POOL {
            &pool[..]
        } else {
            &[]
        };
        let paired = partners
            .iter()
            .map(|&(other, price, effect)| (Some(other), price, effect));
        for (other, other_price, other_effect) in paired.chain([(None, 0, Bits::default())]) {
            let members = needed.xor(effect).xor(other_effect);
            let total = price + other_price + price_of(members);
            if total < best.0 && is_allowed(members, [Some(suspect), other]) {
                best = (total, members, [Some(suspect), other]);
            }
        }
        if pool.len() < PAIR_POOL {
            pool.push((suspect, price, effect));
        }
    }

    let mut bytes = seen.bytes();
    let mut flip = |suspect: Suspect| bytes[suspect.codeword] ^= suspect.bit;
    best.2.into_iter().flatten().for_each(&mut flip);
    best.1.for_each_one(|member| flip(basis.members[member]));
    Some(bytes)
}

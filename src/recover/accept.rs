//! The acceptance rule. Every read passes through here; docs/never-wrong.md derives the bound.

use super::block::SoftBlock;
use super::formats::{FINDER_SIDE, agreement, format_score, function_modules};
use super::module_map::{ModuleMap, sign_of};
use super::soft_grid::SoftGrid;
use super::tries::{Count, ONE_IN_A_MILLION};
use crate::encode::Code;
use crate::order::falling;
use crate::symbol::{Blocks, Family, Format, Matrix};

/// The unclear bits that a block with hardly any parity may have.
const FEW_UNCLEAR: usize = 4;

/// What a whole symbol must show. Within the standard's limit the blocks of QR give this by
/// themselves; the smallest Micro and rMQR symbols must draw on their timing and format modules too.
const SYMBOL_EVIDENCE: f32 = 30.0;

/// The share of clearly seen modules that the re-encoded symbol must match. Level H may lose a
/// third of its modules within the standard's limit; unrelated modules match half.
const MIN_AGREEMENT: f32 = 0.6;

/// Modules reliable this far count as clearly seen.
pub(super) const CLEAR: f32 = 0.5;

/// The most that one module of one view is relied on, in telling whose parity it is.
const MODEST: f32 = 0.9;

/// Chances that a codeword is ruined without looking so: a clean symbol's, and a battered one's.
const UNSEEN_DAMAGE: [f64; 2] = [1.0 / 400.0, 1.0 / 16.0];

/// Evidence for a block that errors-only decoding corrected, if it stayed within the standard's limit.
pub(super) fn within_standard(seen: &SoftBlock, blocks: Blocks, errors: usize) -> Option<f32> {
    let len = seen.codewords.len();
    let reach: f32 = (0..errors)
        .map(|i| (255.0 * (len - i) as f32 / (i + 1) as f32).log2())
        .sum();
    let evidence = 8.0 * blocks.parity() as f32 - reach;
    // Only M1 has so little, and it can vouch for what was seen but not for what was hidden.
    let bits = seen
        .codewords
        .iter()
        .flat_map(|codeword| codeword.open_bits());
    let vouched = evidence >= ONE_IN_A_MILLION
        || bits.filter(|&(_, reliability)| reliability < CLEAR).count() <= FEW_UNCLEAR;
    (2 * errors + blocks.reserved() <= blocks.parity() && vouched).then_some(evidence)
}

/// Bits of evidence for a valid block: the parity bits, less the bits it takes to explain how what
/// was seen differs from it. Unrelated bytes give any block at all this much with a chance of at
/// most 2 to the minus that, however the block was searched for.
pub(super) fn evidence(seen: &SoftBlock, valid: &[u8]) -> f32 {
    // Reliability is only an estimate, so the chance is averaged over bolder and shyer hypotheses of it.
    let mut chances = [[1.0_f64; UNSEEN_DAMAGE.len()]; 3];
    for (codeword, &byte) in seen.codewords.iter().zip(valid) {
        let wrong = codeword.byte ^ byte;
        if wrong != codeword.with_tied(wrong & !codeword.assumed) {
            return f32::MIN;
        }
        let mut as_seen = [1.0_f32; 3];
        for (bit, reliability) in codeword.open_bits() {
            let half = if wrong & bit == 0 { 0.5 } else { -0.5 };
            for (chance, reliability) in
                as_seen
                    .iter_mut()
                    .zip([bold(reliability), reliability, reliability.powi(3)])
            {
                *chance *= 0.5 + half * reliability;
            }
        }
        let at_random = 1.0 / f64::from(1 << codeword.assumed.count_zeros());
        for (chances, as_seen) in chances.iter_mut().zip(as_seen) {
            for (chance, ruined) in chances.iter_mut().zip(UNSEEN_DAMAGE) {
                *chance *= (1.0 - ruined) * f64::from(as_seen) + ruined * at_random;
            }
        }
    }
    let chances = chances.as_flattened();
    let chance = chances.iter().sum::<f64>() / chances.len() as f64;
    8.0 * seen.parity as f32 + chance.log2() as f32
}

/// More than [`evidence`] can give any block, judging by reliability alone.
pub(super) fn evidence_ceiling(seen: &SoftBlock) -> f32 {
    let codewords = seen.codewords.iter();
    let chance: f64 = codewords
        .map(|codeword| {
            let bits = codeword.open_bits();
            f64::from(
                bits.map(|(_, reliability)| 0.5 + 0.5 * bold(reliability))
                    .product::<f32>(),
            )
        })
        .product();
    8.0 * seen.parity as f32 + chance.log2() as f32
}

/// Whether the parity can tell a block from one that differs from it in the same few bits of every
/// codeword, as one number does from another.
///
/// Squaring is linear, so for a difference within `p` bit planes each syndrome whose root is the
/// 2^p-th power of another's follows from that one, and proves nothing. A prior on the text leaves
/// just such planes open, and is likeliest to be false in them.
pub(super) fn tells_planes_apart(seen: &SoftBlock) -> bool {
    let mut costs = [0.0; 8];
    let mut doubtful = 0;
    for codeword in &seen.codewords {
        for (bit, reliability) in codeword.open_bits() {
            costs[bit.trailing_zeros() as usize] -= (0.5 + 0.5 * reliability).log2();
        }
        doubtful += usize::from(codeword.open_bits().any(|(_, own)| own < CLEAR));
    }
    costs.sort_by_cached_key(|&cost| falling(cost));
    let suffices = |planes: usize| {
        let equations = |root: usize| match root {
            0 => planes,
            _ if root.trailing_zeros() as usize >= planes => 0,
            // It lies in GF(16).
            17 => (4 * planes).min(8),
            _ => 8,
        };
        let equations: usize = (0..seen.parity).map(equations).sum();
        equations as f32 - costs[..planes].iter().sum::<f32>() >= ONE_IN_A_MILLION
    };
    // No two blocks differ in as few codewords as there is parity, and a character spans two.
    doubtful + 2 <= seen.parity || (1..=4).all(suffices)
}

fn bold(reliability: f32) -> f32 {
    reliability.sqrt().sqrt()
}

/// Whether every module was seen as the symbol has it.
pub(super) fn is_flawless(grid: &SoftGrid, matrix: &Matrix) -> bool {
    let rows = grid.darkness.values.chunks_exact(matrix.width());
    rows.enumerate().all(|(y, row)| {
        row.chunks(Matrix::STRIP)
            .zip(matrix.strips())
            .all(|(seen, strip)| {
                let bits = seen
                    .iter()
                    .enumerate()
                    .map(|(x, &darkness)| u64::from(darkness > 0.0) << x);
                bits.fold(0, |word, bit| word | bit) == strip[y]
            })
    })
}

/// Whether a symbol with accepted blocks and a well-formed stream is the one that was seen.
pub(super) fn symbol_holds(
    grid: &SoftGrid,
    format: Format,
    matrix: &Matrix,
    block_evidence: f32,
    flawless: bool,
) -> bool {
    (flawless || mostly_matches(grid, matrix))
        && (block_evidence >= SYMBOL_EVIDENCE
            || matches!(format.version.family(), Family::Qr | Family::Model1)
            || block_evidence + structure_evidence(&grid.soft_bits(), format) >= SYMBOL_EVIDENCE)
}

fn mostly_matches(grid: &SoftGrid, matrix: &Matrix) -> bool {
    let (mut clear, mut matching) = (0, 0);
    for y in 0..matrix.height() {
        for x in (0..matrix.width()).filter(|&x| grid.reliability[(x, y)] >= CLEAR) {
            clear += 1;
            matching += usize::from((grid.darkness[(x, y)] > 0.0) == matrix.is_dark(x, y));
        }
    }
    matching as f32 >= MIN_AGREEMENT * clear as f32
}

/// Whether errors-only decoding may be tried on this grid, which counts as a try if the blocks
/// have too little parity to stand many. Only M1's have.
pub(super) fn may_decode(
    soft_bits: &ModuleMap,
    format: Format,
    blocks: Blocks,
    count: &mut Count,
) -> bool {
    let parity_bits = 8.0 * blocks.parity() as f32;
    parity_bits >= ONE_IN_A_MILLION
        || count.admit_weak(parity_bits + structure_evidence(soft_bits, format) - SYMBOL_EVIDENCE)
}

/// What the format and fixed modules say, without the finder, which every phantom has too.
fn structure_evidence(soft_bits: &ModuleMap, format: Format) -> f32 {
    let fixed = function_modules(format.version, None);
    let mut evidence = format_score(format, |x, y| soft_bits[(x, y)]);
    for y in 0..fixed.height {
        for x in (0..fixed.width).filter(|&x| x.max(y) >= FINDER_SIDE && fixed[(x, y)] != 0.0) {
            evidence += agreement(soft_bits[(x, y)], fixed[(x, y)] > 0.0);
        }
    }
    evidence
}

/// Modules that give less [`parity_evidence`] than this for some block are another symbol's.
pub(crate) const OTHER_SYMBOL: f32 = -12.0;

/// For each block, the bits of evidence that the parity that was seen is this code's. Blocks with
/// other data differ in about half of their parity bits, so this tells even close messages apart.
pub(crate) fn parity_evidence(soft_bits: &ModuleMap, code: &Code) -> Vec<f32> {
    let Some(blocks) = Blocks::of(code.version(), code.level()) else {
        return Vec::new();
    };
    let of_block = |block: usize| {
        let parity = blocks.data_len(block)..blocks.data_len(block) + blocks.parity();
        let modules = parity.flat_map(|index| blocks.modules(block, index));
        let places = modules.map(|&(x, y)| (usize::from(x), usize::from(y)));
        places
            .map(|(x, y)| {
                (1.0 + MODEST * soft_bits[(x, y)] * sign_of(code.matrix().is_dark(x, y))).log2()
            })
            .sum()
    };
    (0..blocks.count()).map(of_block).collect()
}

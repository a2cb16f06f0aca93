//! Asks whether a symbol's solved blocks are one symbol's, or have been picked from two.
//!
//! A fade, a rolling shutter or an old label under a new one is not noise but a second codeword,
//! and near a tie each block picks its own side. Where two symbols show, the blocks must therefore
//! be seen to be right in the same places. docs/never-wrong.md has the reasoning.

use glam::Vec2;

use super::accept;
use super::block::{SoftBlock, SoftCodeword};
use super::module_map::{ModuleMap, sign_of};
use super::occlusion;
use super::soft_grid::SoftGrid;
use crate::order::falling;
use crate::symbol::{Blocks, Matrix};

/// A block is disputed if this share of its parity bits was seen wrong. Of two blocks that took
/// opposite sides, the shares sum to a half.
const DISPUTED: f32 = 0.04;

/// A rival is sought for so many of the most disputed blocks. One is enough to show two symbols.
const SOUGHT: usize = 6;

/// The bits of evidence for a rival. A false one costs a read only if the blocks cannot be seen to
/// belong together.
const RIVAL_EVIDENCE: f32 = 6.0;

/// The chance that a look-alike differs in a data bit. It differs in half of the parity bits.
const DATA_CHANGE: f32 = 0.02;

/// The share of modules that are seen as any grey at all, whichever symbol shows.
const STRAY: f32 = 0.02;

/// Near a tie, a quarter of a block's parity is wrong. This much more than of the data shows another
/// symbol, even where blur or noise has left too little of the rival to solve for.
const PARITY_EXCESS: f32 = 0.05;

/// That holds only if fewer than this share of the parity codewords are right. The parity lies in
/// one part of a symbol, so a blot can spoil it alone, but leaves whole codewords beside it.
const FADED: f32 = 0.25;

/// Or if two blocks are right apart so many times as often as together, which a blot does not cause.
const OPPOSED: usize = 3;

/// Specks can, so the excess must then be greater by so many times the share of wrong data.
const SPECKLED: f32 = 3.0;

/// How many more of two blocks' neighbouring parity codewords must be right together than apart.
const MARGIN: usize = 4;

/// Whether the blocks of this symbol may be of two that the grid shows. With `is_mixture`, it is
/// already known to show two.
pub(super) fn may_be_spliced(
    grid: &SoftGrid,
    matrix: &Matrix,
    blocks: Blocks,
    is_mixture: bool,
) -> bool {
    let is_wrong = |&&(x, y): &&(u8, u8)| {
        let (x, y) = (x.into(), y.into());
        grid.darkness[(x, y)] * sign_of(matrix.is_dark(x, y)) <= 0.0
    };
    let wrong_share = |block: usize| {
        let wrong = parity_modules(blocks, block).flatten().filter(is_wrong);
        wrong.count() as f32 / (8 * blocks.parity()) as f32
    };
    let mut disputed = Vec::from_iter((0..blocks.count()).map(|block| (wrong_share(block), block)));
    disputed.retain(|&(share, _)| share >= DISPUTED);
    if disputed.len() < 2 {
        return false;
    }
    disputed.sort_by_cached_key(|&(share, _)| falling(share));

    let residual = Residual::new(grid, matrix, blocks);
    let witnesses = Vec::from_iter(disputed.iter().map(|&(_, block)| residual.witnesses(block)));
    let pairs = (1..witnesses.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    let mut agreements = pairs.map(|(a, b)| agreement(&witnesses[a], &witnesses[b]));
    // Where two blocks are both right, one symbol shows that has both.
    if agreements.all(|(together, apart)| together >= apart + MARGIN) {
        return false;
    }
    let shows_another = |(&(_, block), own): (&(f32, usize), &Vec<Witness>)| {
        let excess = residual.parity_excess(block) - PARITY_EXCESS;
        let is_faded = excess >= 0.0 && residual.right_share(block) < FADED;
        let mut agreements = witnesses.iter().map(|other| agreement(own, other));
        let is_opposed = excess >= SPECKLED * residual.wrong_data
            && agreements.any(|(together, apart)| apart > OPPOSED * together);
        is_faded || is_opposed || residual.rival(block) >= RIVAL_EVIDENCE
    };
    let mut sought = disputed.iter().zip(&witnesses).take(SOUGHT);
    is_mixture || sought.any(shows_another)
}

/// Of two blocks' neighbouring parity codewords: how many are right together, and how many apart.
fn agreement(first: &[Witness], second: &[Witness]) -> (usize, usize) {
    let pair = |witness: &Witness| {
        let distance = |other: &&Witness| other.place.distance_squared(witness.place) as u32;
        let nearest = second.iter().min_by_key(distance)?;
        Some((witness.is_right?, nearest.is_right?))
    };
    let pairs = first.iter().filter_map(pair);
    pairs.fold((0, 0), |(together, apart), (a, b)| {
        (together + usize::from(a && b), apart + usize::from(a != b))
    })
}

fn parity_modules(blocks: Blocks, block: usize) -> impl Iterator<Item = &'static [(u8, u8)]> {
    (0..blocks.parity()).map(move |index| blocks.modules(block, blocks.data_len(block) + index))
}

/// How what was seen differs from the solved symbol.
struct Residual {
    blocks: Blocks,
    /// 1 where a module was seen as the symbol has it, 0 where grey, and −1 where opposite.
    fit: ModuleMap,
    /// 0 under a blot or outside the picture, where the fit means nothing.
    visible: ModuleMap,
    /// How far the fit of the data falls short of 1, as a deviation. Look-alikes share their data,
    /// so this is the noise alone.
    noise: f32,
    /// The share of the data that was seen wrong.
    wrong_data: f32,
}

/// What a parity codeword says of the symbol that shows where it lies.
struct Witness {
    place: Vec2,
    /// Whether all its modules were seen as the solved block has them. `None` if it is hidden.
    is_right: Option<bool>,
}

impl Residual {
    fn new(grid: &SoftGrid, matrix: &Matrix, blocks: Blocks) -> Self {
        let fit = ModuleMap::from_fn(matrix.width(), matrix.height(), |x, y| {
            grid.darkness[(x, y)] * sign_of(matrix.is_dark(x, y))
        });
        let visible = occlusion::exposure(&grid.darkness);
        let data = (0..blocks.count()).flat_map(|block| {
            (0..blocks.data_len(block)).flat_map(move |index| blocks.modules(block, index))
        });
        let data = data.map(|&(x, y)| (x.into(), y.into()));
        let mut values = Vec::from_iter(data.filter(|&at| visible[at] > 0.5).map(|at| fit[at]));
        values.push(1.0);
        let data = ModuleMap {
            width: values.len(),
            height: 1,
            values,
        };
        let usual = data.quantile(0.5).max(0.05);
        Self {
            blocks,
            fit: fit.map(|fit| (fit / usual).clamp(-1.0, 1.0)),
            visible,
            noise: (1.0 - data.quantile(0.16) / usual).clamp(0.12, 0.7),
            wrong_data: data.map(|fit| f32::from(fit <= 0.0)).mean(),
        }
    }

    /// The fit and the visibility of these modules.
    fn of(&self, modules: &[(u8, u8)]) -> impl Iterator<Item = (f32, f32)> + Clone {
        let places = modules.iter().map(|&(x, y)| (x.into(), y.into()));
        places.map(|at| (self.fit[at], self.visible[at]))
    }

    fn witnesses(&self, block: usize) -> Vec<Witness> {
        let witness = |modules: &[(u8, u8)]| {
            let places = modules.iter().map(|&(x, y)| Vec2::new(x.into(), y.into()));
            let visible: f32 = self.of(modules).map(|(_, visible)| visible).sum();
            Witness {
                place: places.sum::<Vec2>() / 8.0,
                is_right: (visible >= 4.0).then(|| self.of(modules).all(|(fit, _)| fit > 0.0)),
            }
        };
        parity_modules(self.blocks, block).map(witness).collect()
    }

    /// The share of a block's visible parity codewords that are right throughout.
    fn right_share(&self, block: usize) -> f32 {
        let seen = Vec::from_iter(
            self.witnesses(block)
                .into_iter()
                .filter_map(|witness| witness.is_right),
        );
        seen.iter().filter(|&&is_right| is_right).count() as f32 / seen.len().max(1) as f32
    }

    /// By how much a block's parity is more often wrong than the data is. Damage does not know the
    /// one from the other, but a look-alike does.
    fn parity_excess(&self, block: usize) -> f32 {
        let seen = parity_modules(self.blocks, block).flat_map(|modules| self.of(modules));
        let (wrong, all) = seen.fold((0.0, 1.0), |(wrong, all), (fit, visible)| {
            (wrong + visible * f32::from(fit <= 0.0), all + visible)
        });
        wrong / all - self.wrong_data
    }

    /// The evidence that another valid block explains what is wrong or grey in this one. The difference of two
    /// blocks is itself a block, so the residual is decoded like any other.
    fn rival(&self, block: usize) -> f32 {
        let (data, parity) = (self.blocks.data_len(block), self.blocks.parity());
        let codewords = (0..data + parity).map(|index| {
            let change = if index < data { DATA_CHANGE } else { 0.5 };
            self.difference(self.blocks.modules(block, index), change)
        });
        let difference = SoftBlock {
            codewords: codewords.collect(),
            parity,
        };
        let rivals = difference.nonzero_decodings();
        rivals
            .map(|rival| accept::evidence(&difference, &rival))
            .fold(-99.0, f32::max)
    }

    /// In which of a codeword's bits a rival seems to differ, given the chance of that beforehand.
    fn difference(&self, modules: &[(u8, u8)], change: f32) -> SoftCodeword {
        // How much likelier a module's fit is if a rival differs there, and shows.
        let ratios = self.of(modules).map(|(fit, visible)| {
            let deviations = (1.0 - fit) / self.noise;
            let if_same = STRAY / 2.0 + 0.4 / self.noise * (-0.5 * deviations * deviations).exp();
            let if_different = 0.45 + 0.1 * if_same;
            (if_different / if_same).powf(visible)
        });
        // A codeword that fits throughout may lie where the rival does not show, and then says nothing.
        let odds: f32 = ratios
            .clone()
            .map(|ratio| 1.0 + change * (ratio - 1.0))
            .product();
        let shows = odds / (1.0 + odds);
        let mut codeword = SoftCodeword {
            byte: 0,
            reliability: [0.0; 8],
            assumed: 0,
            tied: 0,
        };
        for (bit, ratio) in ratios.enumerate() {
            let if_shown = change * ratio / (1.0 + change * (ratio - 1.0));
            let chance = change + shows * (if_shown - change);
            codeword.byte |= u8::from(chance > 0.5) << (7 - bit);
            codeword.reliability[bit] = (2.0 * chance - 1.0).abs();
        }
        codeword
    }
}

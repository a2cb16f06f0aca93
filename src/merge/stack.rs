//! Lays views on one another, by the fixed patterns and by what they have in common.

use super::view::{Pose, UnreadView};
use crate::encode::Code;
use crate::order::falling;
use crate::recover::{
    ModuleMap, ONE_IN_A_MILLION, OTHER_SYMBOL, SoftGrid, add_soft_bits, agreement,
    function_modules, parity_evidence,
};
use crate::symbol::{Family, Version};

/// How many sizes past a view's own are tried, since what is hidden may be what tells the size.
const LARGER_SIZES: u8 = 3;

/// Bits of evidence that it takes to suppose that a view is a mirror image.
const MIRROR_COST: f32 = 10.0;

/// The evidence for its pose that a view needs to join a stack.
const MIN_EVIDENCE: f32 = 12.0;

/// Soft bits of this size are clear, and views of one symbol differ in at most this share of those.
const CLEAR: f32 = 0.9;
const MAX_DISAGREEMENT: f32 = 0.06;

/// A view as it lies in a stack.
pub(super) struct StackedView {
    /// Its position among the views.
    pub view: usize,
    pub pose: Pose,
    soft_bits: ModuleMap,
}

/// Views that may show one symbol.
pub(super) struct Stack {
    pub version: Version,
    /// The newest view is first.
    pub layers: Vec<StackedView>,
    evidence: f32,
}

impl Stack {
    /// The stacks that can be built on the last of these views, the likeliest first.
    pub(super) fn all(views: &[&UnreadView], stops: &dyn Fn() -> bool) -> Vec<Self> {
        let Some(newest) = views.last() else {
            return Vec::new();
        };
        let own = newest.version;
        let mut versions: Vec<Version> = views.iter().map(|view| view.version).collect();
        if matches!(own.family(), Family::Qr | Family::Model1) {
            versions.extend((0..=LARGER_SIZES).filter_map(|more| Version::qr(own.number() + more)));
        }
        // Nothing but its format word tells Model 1 from QR.
        versions.retain(|version| version.family() != Family::Model1);
        versions.sort_by_cached_key(|version| version.ordinal() as i32);
        versions.dedup();
        let mut stacks: Vec<Self> = versions
            .into_iter()
            .take_while(|_| !stops())
            .flat_map(|version| Self::of_version(views, version))
            .collect();
        stacks.retain(|stack| stack.layers.len() > 1);
        stacks.sort_by_cached_key(|stack| falling(stack.evidence));
        stacks
    }

    /// One finder may be any of three, so the newest view's best poses each start a stack.
    fn of_version(views: &[&UnreadView], version: Version) -> Vec<Self> {
        const POSES: usize = 3;
        let fixed = function_modules(version, None);
        let mut options: Vec<Vec<(f32, StackedView)>> = views
            .iter()
            .enumerate()
            .map(|(index, view)| {
                let layers = view.poses(version).into_iter().map(|pose| {
                    let soft_bits = view.laid(version, pose);
                    let pairs = fixed
                        .values
                        .iter()
                        .zip(&soft_bits.values)
                        .filter(|pair| *pair.0 != 0.0);
                    let evidence: f32 = pairs
                        .map(|(&fixed, &seen)| agreement(seen, fixed > 0.0))
                        .sum();
                    (
                        evidence - MIRROR_COST * f32::from(pose.is_mirrored()),
                        StackedView {
                            view: index,
                            pose,
                            soft_bits,
                        },
                    )
                });
                let mut layers: Vec<_> = layers.collect();
                layers.sort_by_cached_key(|layer| falling(layer.0));
                layers.truncate(2 * POSES);
                layers
            })
            .collect();
        let firsts = options.pop().unwrap_or_default().into_iter().take(POSES);
        firsts
            .map(|(evidence, first)| {
                let mut stack = Self {
                    version,
                    layers: vec![first],
                    evidence,
                };
                while stack.add_best(&options, &fixed) {}
                stack
            })
            .collect()
    }

    /// Adds the view that fits best, unless none fits.
    fn add_best(&mut self, options: &[Vec<(f32, StackedView)>], fixed: &ModuleMap) -> bool {
        let data = self
            .grid()
            .soft_bits()
            .zip(fixed, |seen, fixed| if fixed == 0.0 { seen } else { 0.0 });
        let unused = options
            .iter()
            .flatten()
            .filter(|(_, layer)| self.layers.iter().all(|used| used.view != layer.view));
        let weighed = unused.filter_map(|(of_patterns, layer)| {
            let (mut evidence, mut clear, mut differing) = (*of_patterns, 0.0, 0.0);
            for product in data
                .values
                .iter()
                .zip(&layer.soft_bits.values)
                .map(|(a, b)| a * b)
            {
                evidence += agreement(product, true);
                clear += f32::from(product.abs() >= CLEAR);
                differing += f32::from(product <= -CLEAR);
            }
            (evidence >= MIN_EVIDENCE && differing <= 2.0 + MAX_DISAGREEMENT * clear)
                .then_some((evidence, layer))
        });
        let Some((evidence, layer)) = weighed.max_by(|a, b| a.0.total_cmp(&b.0)) else {
            return false;
        };
        self.evidence += evidence;
        self.layers.push(StackedView {
            soft_bits: layer.soft_bits.clone(),
            ..*layer
        });
        true
    }

    /// The views' log-odds, summed.
    pub(super) fn grid(&self) -> SoftGrid {
        let blank = ModuleMap::filled(self.version.width(), self.version.height(), 0.0);
        let sum = self
            .layers
            .iter()
            .fold(blank, |sum, layer| sum.zip(&layer.soft_bits, add_soft_bits));
        SoftGrid::from_darkness(sum)
    }

    /// Drops the views whose parity is not this code's. Returns whether there were none, and one
    /// view bears witness to every block: tickets that differ in two blocks could otherwise give a
    /// third, with one block of each.
    pub(super) fn confirms(&mut self, code: &Code, transposed: bool) -> bool {
        let (before, mut witnessed) = (self.layers.len(), false);
        self.layers.retain(|layer| {
            let turned = transposed.then(|| layer.soft_bits.transposed());
            let evidence = parity_evidence(turned.as_ref().unwrap_or(&layer.soft_bits), code);
            let least = evidence.iter().copied().fold(f32::MAX, f32::min);
            witnessed |= evidence.len() == 1 || least >= ONE_IN_A_MILLION;
            least >= OTHER_SYMBOL
        });
        witnessed && self.layers.len() == before
    }
}

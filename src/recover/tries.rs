//! The count of tries behind the bound in docs/never-wrong.md.
//!
//! A count belongs to an area of the picture, not to a finder, a candidate or a search, so finding
//! a symbol again in any way carries its count on.

use glam::Vec2;

use crate::places::Places;

/// In bits.
pub(crate) const ONE_IN_A_MILLION: f32 = 20.0;

/// Symbols whose sizes differ by more than this factor are at different places.
const OTHER_SIZE: f32 = 2.0;

/// What 2⁻²⁰ leaves of one in a million is kept for two later series of tries, on a symbol that the
/// search has given up. Each has its share here, in bits below the search's own.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Reserve {
    /// At the end of the search, with the caller's hints or else with what is commonly true.
    LastResort = 6,
    /// When the caller has learnt more.
    Hindsight = 5,
}

impl Reserve {
    pub(super) fn count(self) -> Count {
        Count {
            surcharge: self as u8,
            ..Count::default()
        }
    }
}

/// The tries made at one place. Only [`Tries::at`] and a [`Reserve`] hand one out.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Count {
    past_limit: u32,
    weak: u32,
    /// In bits.
    surcharge: u8,
    /// Whether one of them found that two symbols show here. A later one may not notice.
    pub(super) is_mixture: bool,
}

impl Count {
    /// The evidence that the next try past the standard's limit needs. Try `i` gets the share
    /// 1/(i(i+1)) of the one chance in a million, and those shares sum to less than 1.
    pub(super) fn next_bar(&self) -> f32 {
        ONE_IN_A_MILLION + f32::from(self.surcharge) + share_in_bits(self.past_limit)
    }

    pub(super) fn spend(&mut self) {
        self.past_limit = self.past_limit.saturating_add(1);
    }

    /// Counts a try at a symbol with hardly any parity, if it has enough evidence to spare. The
    /// first needs none.
    pub(super) fn admit_weak(&mut self, spare_evidence: f32) -> bool {
        let admitted = spare_evidence >= share_in_bits(self.weak) - share_in_bits(0);
        self.weak += u32::from(admitted);
        admitted
    }

    fn catch_up(&mut self, other: &Self) {
        self.past_limit = self.past_limit.max(other.past_limit);
        self.weak = self.weak.max(other.weak);
        self.is_mixture |= other.is_mixture;
    }
}

fn share_in_bits(earlier_tries: u32) -> f32 {
    let i = earlier_tries as f32 + 1.0;
    (i * (i + 1.0)).log2()
}

/// How far the middle of a supposed symbol reaches, and the count after the last try on it.
#[derive(Debug)]
struct CountedPlace {
    reach: f32,
    count: Count,
}

/// All tries made on one picture, by place.
#[derive(Debug, Default)]
pub(crate) struct Tries(Places<CountedPlace>);

impl Tries {
    /// Runs `attempt` on the symbol with these corners, with the highest count of any symbol of
    /// about its size whose middle overlaps its own.
    pub(crate) fn at<T>(&mut self, corners: [Vec2; 4], attempt: impl FnOnce(&mut Count) -> T) -> T {
        let [a, b, c, d] =
            corners.map(|corner| corner.max(Vec2::splat(-1e9)).min(Vec2::splat(1e9)));
        let mut place = CountedPlace {
            reach: ((c - a).perp_dot(d - b).abs() / 2.0).sqrt().max(1.0) / 4.0,
            count: Count::default(),
        };
        let centre = (a + b + c + d) / 4.0;
        let bounds = (centre - place.reach, centre + place.reach);
        for other in self.0.meeting(bounds) {
            if (1.0 / OTHER_SIZE..OTHER_SIZE).contains(&(other.reach / place.reach)) {
                place.count.catch_up(&other.count);
            }
        }
        let mut count = Count { ..place.count };
        let outcome = attempt(&mut count);
        if count != place.count {
            place.count = count;
            self.0.insert(bounds, place);
        }
        outcome
    }

    /// Like [`Self::at`], for a grid that lies in no picture.
    pub(crate) fn at_grid<T>(&mut self, attempt: impl FnOnce(&mut Count) -> T) -> T {
        self.at([Vec2::ZERO; 4], attempt)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn square(left: f32, side: f32) -> [Vec2; 4] {
        [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|corner| corner * side + Vec2::X * left)
    }

    #[test]
    fn a_symbol_that_is_found_again_keeps_its_count() {
        let mut tries = Tries::default();
        let first = tries.at(square(0.0, 100.0), |count| count.next_bar());
        (0..7).for_each(|_| tries.at(square(0.0, 100.0), Count::spend));
        let mut bar = |corners| tries.at(corners, |count| count.next_bar());
        assert_eq!(first, ONE_IN_A_MILLION + 1.0);
        assert_eq!(bar(square(9.0, 120.0)), ONE_IN_A_MILLION + 72_f32.log2());
        assert_eq!(bar(square(110.0, 100.0)), first);
    }

    #[test]
    fn all_series_together_stay_under_one_in_a_million() {
        let chance = |mut count: Count| {
            let each = (0..100_000).map(|_| {
                let bar = count.next_bar();
                count.spend();
                0.5_f64.powf(bar.into())
            });
            each.sum::<f64>()
        };
        let reserves = [Reserve::LastResort, Reserve::Hindsight].map(Reserve::count);
        let all = chance(Count::default()) + reserves.map(chance).iter().sum::<f64>();
        assert!((0.99e-6..1e-6).contains(&all), "{all}");
    }

    #[test]
    fn tries_at_a_weak_symbol_run_out() {
        let mut tries = Tries::default();
        let admitted = (0..100).filter(|_| tries.at_grid(|count| count.admit_weak(4.8)));
        assert_eq!(admitted.count(), 6);
    }
}

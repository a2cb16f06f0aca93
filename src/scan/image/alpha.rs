//! Lays a partly transparent picture on a ground against which its code shows.

/// Ink that is nearer than so many levels to the ground begins to be lost in it.
const CONTRAST: u64 = 96;

/// So many edges may be lost. The smallest symbol has about twice as many, at a pixel a module.
const STRAY_EDGES: u64 = 24;

/// The grey of the ground for pixels of these greys and alphas: white, else black, else the grey
/// that loses least. `None` if all is opaque, or all clear, when alpha is only padding.
///
/// Only ink that borders on the clear depends on the ground. A code has far more such edges than a
/// picture or a logo, however large that is.
pub(super) fn ground(pixels: impl Iterator<Item = (u8, u8)> + Clone) -> Option<u8> {
    let alphas = pixels.clone().map(|(_, alpha)| alpha);
    let (all, any) = alphas.fold((u8::MAX, 0), |(all, any), alpha| (all & alpha, any | alpha));
    if all == u8::MAX || any == 0 {
        return None;
    }
    // For each grey, how far alpha rises to it and falls from it along the rows.
    let mut edges = [0_u64; 256];
    pixels.reduce(|last, next| {
        if last.1 != next.1 {
            let (grey, _) = if last.1 > next.1 { last } else { next };
            edges[usize::from(grey)] += u64::from(last.1.abs_diff(next.1));
        }
        next
    });
    let lost_on = |&ground: &u8| {
        let lack = |grey: u8| CONTRAST.saturating_sub(grey.abs_diff(ground).into());
        let lost = (0..=u8::MAX).map(|grey| edges[usize::from(grey)] * lack(grey).pow(2));
        (lost.sum::<u64>() / (255 * CONTRAST.pow(2))).saturating_sub(STRAY_EDGES)
    };
    let grounds = [u8::MAX, 0].into_iter().chain((1..u8::MAX).rev());
    grounds.min_by_key(lost_on)
}

/// One channel of a pixel, laid on the ground.
#[inline]
pub(super) fn blend(value: u8, alpha: u8, ground: u8) -> u8 {
    let [value, alpha, ground] = [value, alpha, ground].map(u32::from);
    ((value * alpha + ground * (255 - alpha) + 127) / 255) as u8
}

/// Lays greys on their [`ground`].
pub(super) fn flatten(greys: &mut [u8], alphas: impl Iterator<Item = u8> + Clone) {
    if let Some(ground) = ground(greys.iter().copied().zip(alphas.clone())) {
        for (grey, alpha) in greys.iter_mut().zip(alphas) {
            *grey = blend(*grey, alpha, ground);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Stripes of each ink on clear, and then a solid patch.
    fn ground_for(stripes: &[u8], patch: u8) -> Option<u8> {
        let stripes = stripes
            .iter()
            .flat_map(|&ink| [(ink, 255), (0, 0)].repeat(500));
        ground(stripes.chain([(patch, 255)].repeat(99_999)))
    }

    #[test]
    fn the_ground_contrasts_with_the_ink_that_borders_on_it() {
        assert_eq!(ground_for(&[10], 240), Some(255));
        assert_eq!(ground_for(&[250], 10), Some(0));
        assert!(matches!(ground_for(&[0, 255], 128), Some(80..=176)));
    }

    #[test]
    fn alpha_that_is_all_clear_is_padding() {
        assert_eq!(ground([(10, 0), (200, 0)].into_iter()), None);
    }
}

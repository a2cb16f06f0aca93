//! Lays a partly transparent picture on a ground against which its code shows.

/// Greys above this are light ink.
const LIGHT: u8 = 160;

/// The grey of the ground for pixels of these greys and alphas: white, or black if nearly all that
/// is drawn is light. `None` if all is opaque, or all clear, when alpha is only padding.
pub(super) fn ground(pixels: impl Iterator<Item = (u8, u8)> + Clone) -> Option<u8> {
    let alphas = pixels.clone().map(|(_, alpha)| alpha);
    let (all, any) = alphas.fold((u8::MAX, 0), |(all, any), alpha| (all & alpha, any | alpha));
    if all == u8::MAX || any == 0 {
        return None;
    }
    let (mut light, mut dark) = (0_u64, 0_u64);
    for (grey, alpha) in pixels {
        *(if grey > LIGHT { &mut light } else { &mut dark }) += u64::from(alpha);
    }
    Some(if light > 4 * dark { 0 } else { u8::MAX })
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

    #[test]
    fn the_ground_contrasts_with_the_ink() {
        for (ink, alphas, expected) in [
            (10, [255, 0], [10, 255]),
            (250, [255, 0], [250, 0]),
            (10, [0, 0], [10, 10]),
        ] {
            let mut greys = [ink; 2];
            flatten(&mut greys, alphas.into_iter());
            assert_eq!(greys, expected);
        }
    }
}

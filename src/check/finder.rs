//! Whether a finder can be found by its runs of dark and light.

use glam::{Vec2, vec2};

use super::view::View;

const SAMPLES_A_MODULE: usize = 16;
/// How far from the centre to look, in modules: through the separator and a little past it.
const REACH: usize = 5;
const RATIOS: [f32; 5] = [1.0, 1.0, 3.0, 1.0, 1.0];
/// How far a run may be from its ratio, in modules. Readers allow half a pixel more.
const TOLERANCE: f32 = 0.5;

pub(super) fn is_sound(view: &View, (x, y): (usize, usize)) -> bool {
    let centre = vec2(x as f32, y as f32) + 0.5;
    [Vec2::X, Vec2::Y, vec2(1.0, 1.0), vec2(1.0, -1.0)]
        .into_iter()
        .all(|direction| shows_ratios(view, centre, direction))
}

fn shows_ratios(view: &View, centre: Vec2, direction: Vec2) -> bool {
    let (Some(back), Some(on)) = (
        runs(view, centre, -direction),
        runs(view, centre, direction),
    ) else {
        return false;
    };
    let runs = [back[2], back[1], back[0] + on[0], on[1], on[2]];
    let module = runs.iter().sum::<f32>() / 7.0;
    let allowed = TOLERANCE + 0.5 / view.module_pixels();
    (runs.into_iter().zip(RATIOS)).all(|(run, ratio)| (run / module - ratio).abs() <= allowed)
}

/// The lengths of the dark, light and dark runs from the centre outward, if the last one ends.
fn runs(view: &View, centre: Vec2, direction: Vec2) -> Option<[f32; 3]> {
    let (mut runs, mut index) = ([0.0; 3], 0);
    for sample in 0..REACH * SAMPLES_A_MODULE {
        let distance = (sample as f32 + 0.5) / SAMPLES_A_MODULE as f32;
        let is_inked = view.is_inked(centre + direction * distance) == Some(true);
        index += usize::from(is_inked != (index % 2 == 0));
        match runs.get_mut(index) {
            Some(run) => *run += 1.0,
            None => return Some(runs),
        }
    }
    None
}

//! Finds covered modules by what a symbol should look like.

use super::module_map::{ModuleMap, ramp};
use super::soft_grid::SoftGrid;

/// Rectangles that masked data fills with one colour about once in a thousand places. Between
/// them they fit inside blots, strips of tape and dead printer lines.
const FLAT_SHAPES: [(usize, usize); 5] = [(3, 3), (2, 5), (5, 2), (1, 11), (11, 1)];

/// Flatness at which doubt begins, and at which a module counts as unknown. One flat rectangle,
/// which chance often makes, stays near the first.
const FLATNESS: (f32, f32) = (0.06, 0.7);

/// Soft bits about each module, with wide patches of one colour discounted however clear they look.
pub(crate) fn discounted(grid: &SoftGrid) -> ModuleMap {
    let exposure = exposure(&grid.darkness);
    grid.soft_bits()
        .zip(&exposure, |bit, exposed| bit * exposed)
}

/// For each module, from 1 in the open to nearly 0 inside a wide patch of one colour.
pub(super) fn exposure(darkness: &ModuleMap) -> ModuleMap {
    let [dark, light] = [1.0, -1.0].map(|colour| flatness(darkness, colour));
    ModuleMap::from_fn(darkness.width, darkness.height, |x, y| {
        let flat = if darkness[(x, y)] > 0.0 {
            &dark
        } else {
            &light
        };
        // Only what was never seen is left with no soft bit at all.
        1.0 - 0.99 * ramp(flat[(x, y)], FLATNESS.0, FLATNESS.1)
    })
}

/// How deep each module lies in a patch of this colour: 1 or more inside, less towards its rim.
fn flatness(darkness: &ModuleMap, colour: f32) -> ModuleMap {
    let (width, height) = (darkness.width, darkness.height);
    let alike: Vec<u8> = darkness
        .values
        .iter()
        .map(|&darkness| u8::from(darkness * colour > 0.0))
        .collect();
    // Each flat rectangle marks its four corners, and summing both ways then fills it in.
    let mut corners = ModuleMap::filled(width + 1, height + 1, 0.0);
    let mut flat = Vec::new();
    for (wide, tall) in FLAT_SHAPES {
        // Whether the rectangle whose top left is here is all of this colour.
        flat.clone_from(&alike);
        for (len, step) in [(wide, 1), (tall, width)] {
            (1..len).for_each(|_| narrow(&mut flat, step));
        }
        let share = 1.0 / (wide * tall) as f32;
        for (y, row) in flat
            .chunks(width)
            .enumerate()
            .filter(|(_, row)| row.contains(&1))
        {
            for x in (0..row.len().min((width + 1).saturating_sub(wide))).filter(|&x| row[x] == 1) {
                corners[(x, y)] += share;
                corners[(x + wide, y)] -= share;
                corners[(x, y + tall)] -= share;
                corners[(x + wide, y + tall)] += share;
            }
        }
    }
    let (mut columns, mut along) = (vec![0.0; width], 0.0);
    let cover = ModuleMap::from_fn(width, height, |x, y| {
        along = corners[(x, y)] + if x == 0 { 0.0 } else { along };
        columns[x] += along;
        columns[x]
    });
    // A blot's ragged rim fits no rectangle, so it takes after its neighbours.
    cover.zip(&cover.box_sum(1), |own, near| 0.4 * own + 0.6 * near / 9.0)
}

/// Keeps each flag only if the one `step` further on is set too.
fn narrow(flags: &mut Vec<u8>, step: usize) {
    let later = flags.get(step..).unwrap_or_default();
    *flags = flags
        .iter()
        .zip(later)
        .map(|(here, later)| here & later)
        .collect();
}

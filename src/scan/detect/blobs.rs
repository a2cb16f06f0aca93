//! Dark, compact regions at every threshold, from one pass over the pixels in order of grey.

use glam::{Mat2, Vec2};

use crate::scan::image::Luma;

/// The areas in pixels that one level is searched for. They span more than a factor of four, so a
/// region of any size suits some level.
const AREAS: std::ops::Range<f32> = 64.0..3000.0;

/// A region is looked at again when it has grown by this factor.
const GROWTH: f32 = 1.2;

/// The least share of the parallelogram with its moments that a region must fill.
const MIN_FILL: f32 = 0.8;

/// A region as the parallelogram that has its area's moments, in the pixels of its level.
#[derive(Clone, Copy, Debug)]
pub(super) struct Blob {
    pub centre: Vec2,
    /// Takes some square of side 2 to it. The moments do not tell how that square is turned.
    pub shape: Mat2,
}

#[derive(Clone, Copy, Default)]
struct Region {
    /// The sums of 1, x, y, x², xy and y².
    moments: [f64; 6],
    next_look: f32,
}

/// Calls `visit` with each blob as it grows. With `inverted`, the blobs are light.
pub(super) fn blobs(luma: Luma<'_>, inverted: bool, mut visit: impl FnMut(Blob)) {
    // A border of pixels that never join spares the checks at the edges.
    const NONE: u32 = u32::MAX;
    let stride = luma.width() + 2;
    let mut parents = vec![NONE; stride * (luma.height() + 2)];
    // A root's entry has this bit, and the position of its region.
    const ROOT: u32 = 1 << 31;
    let mut regions: Vec<Region> = Vec::new();
    for (x, y) in by_grey(luma, inverted) {
        let at = (usize::from(y) + 1) * stride + usize::from(x) + 1;
        let mut root = None;
        for near in [at - 1, at + 1, at - stride, at + stride] {
            if parents[near] == NONE {
                continue;
            }
            let mut other = near;
            while parents[other] & ROOT == 0 {
                other = parents[other] as usize;
            }
            if other != near {
                parents[near] = other as u32;
            }
            let own = *root.get_or_insert(other);
            if own != other {
                let [a, b] = [own, other].map(|root| (parents[root] & !ROOT) as usize);
                let (kept, gone) = if regions[a].moments[0] >= regions[b].moments[0] {
                    (own, other)
                } else {
                    (other, own)
                };
                let moments = regions[(parents[gone] & !ROOT) as usize].moments;
                regions[(parents[kept] & !ROOT) as usize].add(moments);
                (parents[gone], root) = (kept as u32, Some(kept));
            }
        }
        parents[at] = root.map_or(ROOT | regions.len() as u32, |root| root as u32);
        if root.is_none() {
            regions.push(Region {
                next_look: AREAS.start,
                ..Region::default()
            });
        }
        let region = &mut regions[(parents[root.unwrap_or(at)] & !ROOT) as usize];
        let (x, y) = (f64::from(x), f64::from(y));
        region.add([1.0, x, y, x * x, x * y, y * y]);
        let area = region.moments[0] as f32;
        if area >= region.next_look && area < AREAS.end {
            region.next_look = area * GROWTH;
            region.blob().map(&mut visit);
        }
    }
}

/// The places of the pixels, the darkest first, by a counting sort.
fn by_grey(luma: Luma<'_>, inverted: bool) -> Vec<(u16, u16)> {
    let rank = |grey: u8| usize::from(if inverted { !grey } else { grey });
    let rows = || (0..=u16::MAX).zip((0..luma.height()).map(|y| luma.row(y)));
    let pixels =
        || rows().flat_map(|(y, row)| (0..=u16::MAX).zip(row).map(move |(x, &grey)| (x, y, grey)));
    let mut starts = [0; 257];
    pixels().for_each(|(.., grey)| starts[rank(grey) + 1] += 1);
    (1..starts.len()).for_each(|rank| starts[rank] += starts[rank - 1]);
    let mut places = vec![(0, 0); starts[256]];
    pixels().for_each(|(x, y, grey)| {
        places[starts[rank(grey)]] = (x, y);
        starts[rank(grey)] += 1;
    });
    places
}

impl Region {
    fn add(&mut self, moments: [f64; 6]) {
        self.moments
            .iter_mut()
            .zip(moments)
            .for_each(|(sum, more)| *sum += more);
    }

    fn blob(&self) -> Option<Blob> {
        let [_, x, y, xx, xy, yy] = self.moments.map(|sum| sum / self.moments[0]);
        // A square of side 2 has a variance of a third, and a pixel one of a twelfth.
        let [xx, xy, yy] = [xx - x * x + 1.0 / 12.0, xy - x * y, yy - y * y + 1.0 / 12.0]
            .map(|variance| 3.0 * variance as f32);
        let shape =
            Mat2::from_cols_array(&[xx.sqrt(), xy / xx.sqrt(), 0.0, (yy - xy * xy / xx).sqrt()]);
        (self.moments[0] as f32 >= MIN_FILL * 4.0 * shape.determinant()).then(|| Blob {
            centre: Vec2::new(x as f32, y as f32) + 0.5,
            shape,
        })
    }
}

use super::tiles::{Channel, LANES, MARGIN};
use super::*;
use crate::scan::drawn::Drawn;
use crate::scan::image::Luma;

fn average(a: u8, b: u8) -> u8 {
    (u16::from(a) + u16::from(b)).div_ceil(2) as u8
}

/// Each channel of one tile, pixel by pixel.
fn naive_tile(levels: &[Luma<'_>], level: usize, x: usize, y: usize) -> [u8; 10] {
    let quarters = [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(u, v)| (2 * x + u, 2 * y + v));
    let side = 1 << (level - 1);
    let extremes = quarters.map(|(x, y)| {
        let rows = (side * y..side * (y + 1)).step_by(2);
        let greys = rows.flat_map(|y| &levels[0].row(y)[side * x..][..side]);
        (*greys.clone().min().unwrap(), *greys.max().unwrap())
    });
    let means = quarters.map(|(x, y)| levels[level - 1].row(y)[x]);
    let ranges @ [a, b, c, d] = extremes.map(|(low, high)| high - low);
    let wavelet = |[p, q, r, s]: [usize; 4]| {
        let [a, b, c, d] = quarters.map(|(x, y)| {
            let grey = |at: usize| levels[level - 2].row(2 * y + at / 2)[2 * x + at % 2];
            average(grey(p), grey(q)).abs_diff(average(grey(r), grey(s)))
        });
        average(average(a, c), average(b, d))
    };
    [
        levels[level].row(y)[x],
        extremes.iter().map(|own| own.0).min().unwrap(),
        extremes.iter().map(|own| own.1).max().unwrap(),
        means.into_iter().min().unwrap(),
        means.into_iter().max().unwrap(),
        average(average(a, b), average(c, d)),
        ranges.into_iter().min().unwrap(),
        wavelet([0, 2, 1, 3]),
        wavelet([0, 1, 2, 3]),
        wavelet([0, 3, 1, 2]),
    ]
}

#[test]
fn tiles_and_their_margins_match_a_walk_over_the_pixels() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let (mut tiles, mut finer) = (Tiles::default(), Tiles::default());
    for width in [1100, 16, 255, 256, 270, 290, 512, 531] {
        // Noise alone would give every large tile the same extremes.
        let grey = |at: usize| rng.u8(..40) + (at % width / 5 % 200) as u8;
        let pixels = Vec::from_iter((0..width * 70).map(grey));
        let mut planes = Vec::new();
        let pyramid = Pyramid::build(Luma::new(&pixels, width, 70, width), &mut planes);
        for level in FINEST..pyramid.levels().len() {
            tiles.measure(&pyramid, level, &finer);
            for (x, y) in (0..tiles.height).flat_map(|y| (0..tiles.width).map(move |x| (x, y))) {
                for step in [0, MARGIN, 2 * MARGIN] {
                    let column = (x + step).saturating_sub(MARGIN).min(tiles.width - 1);
                    let seen = tiles.batch(x, y).map(|lanes| lanes[x % LANES + step]);
                    let expected = naive_tile(pyramid.levels(), level, column, y);
                    assert_eq!(seen, expected, "{width} {level} {x} {y} {step}");
                    assert!(seen[Channel::Low as usize] <= seen[Channel::High as usize]);
                }
            }
            std::mem::swap(&mut tiles, &mut finer);
        }
    }
}

#[test]
fn a_symbol_has_a_window_however_blurred_and_its_area_holds_it() {
    for drawn in [Drawn::sharp(), Drawn::new(3.0)] {
        drawn.with_pyramid(|pyramid| {
            let mut texture = Texture::default();
            texture.measure(pyramid, 2.0, |_, _| false);
            let outline = Quad(drawn.corners());
            let is_inside = |window: &Window| outline.reaches(window.centre(), 0.0);
            assert!(texture.windows.iter().all(is_inside));
            let [area] = areas(pyramid, 0, &mut texture.windows, 3)[..] else {
                panic!("not one area");
            };
            let area = Quad::between(area.low.as_vec2(), area.high.as_vec2());
            assert!(outline.0.iter().all(|&corner| area.reaches(corner, 0.0)));

            texture.measure(pyramid, 2.0, |place, _| outline.reaches(place, 0.0));
            assert!(texture.windows.is_empty());
        });
    }
}

#[test]
fn a_cameras_noise_and_stripes_have_no_window() {
    let rng = &mut fastrand::Rng::with_seed(2);
    let noise = Vec::from_iter((0..400 * 400).map(|_| (0..8).map(|_| rng.u8(7..21)).sum::<u8>()));
    let stripes = Vec::from_iter((0..400 * 400).map(|at| 40 + 160 * (noise[at % 400 / 3] % 2)));
    for pixels in [noise, stripes] {
        let (mut planes, mut texture) = (Vec::new(), Texture::default());
        let pyramid = Pyramid::build(Luma::new(&pixels, 400, 400, 400), &mut planes);
        texture.measure(&pyramid, 0.0, |_, _| false);
        assert!(texture.windows.is_empty());
    }
}

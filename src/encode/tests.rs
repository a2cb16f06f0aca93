//! The word-parallel scorer against a naive twin, and Model 1, which has no public writer.

use alloc::{format, vec, vec::Vec};

use fastrand::Rng;

use super::Code;
use super::penalty::Scorer;
use super::stencil::Stencil;
use crate::payload::Message;
use crate::symbol::{Blocks, Format, Level, Mask, Matrix, Version};

fn naive_line_penalty(line: &[bool]) -> usize {
    let runs = line.chunk_by(PartialEq::eq).map(<[bool]>::len);
    let long_runs: usize = runs.filter(|&len| len >= 5).map(|len| len - 2).sum();

    let margin = vec![false; line.len()];
    let padded = [&margin, line, &margin].concat();
    let runs = Vec::from_iter(padded.chunk_by(PartialEq::eq).map(<[bool]>::len));
    let mut finders = 0;
    // Every other run is light, starting with the margin.
    for w in runs.windows(7).step_by(2) {
        let n = w[1];
        if w[1..6] == [n, n, 3 * n, n, n] {
            finders +=
                usize::from(w[0] >= 4 * n && w[6] >= n) + usize::from(w[6] >= 4 * n && w[0] >= n);
        }
    }
    long_runs + 40 * finders
}

fn naive_penalty(matrix: &Matrix) -> usize {
    let size = matrix.width();
    let at = |x, y| matrix.is_dark(x, y);
    let (mut penalty, mut dark) = (0, 0);
    for y in 0..size {
        penalty += naive_line_penalty(&Vec::from_iter((0..size).map(|x| at(x, y))));
        penalty += naive_line_penalty(&Vec::from_iter((0..size).map(|x| at(y, x))));
        for x in 0..size {
            dark += usize::from(at(x, y));
            if x > 0 && y > 0 && [at(x - 1, y), at(x, y - 1), at(x - 1, y - 1)] == [at(x, y); 3] {
                penalty += 3;
            }
        }
    }
    let is_within =
        |steps: usize| (100 * dark).abs_diff(50 * size * size) <= 5 * (steps + 1) * size * size;
    penalty + 10 * (0..10).find(|&steps| is_within(steps)).unwrap()
}

/// Noise of any density and grain, with false finders of any size planted in it.
fn awkward_matrix(rng: &mut Rng, size: usize) -> Matrix {
    let (density, grain) = ([0, 60, 128, 128, 200, 256][rng.usize(..6)], rng.usize(1..4));
    let noise = Matrix::from_fn(size, size, |_, _| rng.u16(..256) < density);
    let mut matrix = Matrix::from_fn(size, size, |x, y| noise.is_dark(x / grain, y / grain));
    for _ in 0..rng.usize(..size) {
        let n = rng.usize(1..=size / 7);
        let runs = [rng.usize(..=5 * n), n, n, 3 * n, n, n, rng.usize(..=5 * n)];
        let modules = runs
            .into_iter()
            .enumerate()
            .flat_map(|(run, len)| vec![run % 2 == 1; len]);
        let (line, is_row) = (rng.usize(..size), rng.bool());
        for (along, dark) in (rng.usize(..=size - 7 * n)..size).zip(modules) {
            let (x, y) = if is_row { (along, line) } else { (line, along) };
            matrix.flip_if(x, y, matrix.is_dark(x, y) != dark);
        }
    }
    matrix
}

#[test]
fn scoring_by_words_equals_scoring_by_modules() {
    let mut rng = Rng::with_seed(1);
    let mut with_enlarged_finders = 0;
    for round in 0..800 {
        let size = 21 + 4 * (round % 40);
        let masked = awkward_matrix(&mut rng, size);
        let upright = Matrix::from_fn(size, size, |_, _| rng.bool());
        let stencil = Stencil {
            transposed: upright.transposed(),
            upright,
        };
        let mut bits = masked.clone();
        bits.flip_by(&stencil.upright);

        let mut scorer = Scorer::new(&bits);
        let rare = scorer.rare(&stencil);
        assert_eq!(
            (scorer.common(&stencil) + rare) as usize,
            naive_penalty(&masked),
            "{masked:?}"
        );
        with_enlarged_finders += usize::from(rare > 0);
    }
    assert!(with_enlarged_finders > 400);
}

#[test]
fn model_1_is_drawn_whole() {
    let format = Format {
        version: Version::model1(2).unwrap(),
        level: Level::M,
        mask: Mask::new(3).unwrap(),
    };
    let plan = Message {
        data: b"the first model",
        ..Message::default()
    }
    .plan(format.version)
    .unwrap();
    let data = plan.codewords(
        Blocks::of(format.version, format.level)
            .unwrap()
            .data_bits(),
    );
    // zxing-cpp reads this without correcting anything.
    let expected = "Matrix 25×25
#######..#.#.#.#..#######
#.....#...#.###...#.....#
#.###.#.###.##.#..#.###.#
#.###.#.#.###.#.#.#.###.#
#.###.#.##.####...#.###.#
#.....#.#.##....#.#.....#
#######.#.#.#.#.#.#######
........###.#.###........
.#..####.#...###..#####..
.##.#..#.#.###.#..##.##.#
###..####.#..##..#####...
#.#.##.####..#.#.##.#..##
#..#####.#.##.#.#..#...##
###..#...#.####....#....#
###..##.#.##....#.#...#.#
..####......#...#.#..##.#
#####.##.###...####.#...#
........###..#..#....####
#######.#...#..#.#.#...#.
#.....#.#...#.###.#.#.##.
#.###.#.#..########..##..
#.###.#.....##.......#..#
#.###.#..#.#...#..###.#..
#.....#.#.###....#.##....
#######..###.####..#....#";
    assert_eq!(
        format!("{:?}", Code::assemble(format, &data).matrix()),
        expected
    );
}

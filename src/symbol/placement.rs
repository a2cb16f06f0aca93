//! The order in which bits fill the data modules.

use alloc::vec::Vec;

use super::{Family, Version};

/// The row and the column of QR's and Model 1's timing lines, which the order steps over.
const TIMING: usize = 6;

/// `x` and `y` of each module for which `is_data` holds, in the order of placement.
pub(super) fn order(version: Version, is_data: impl Fn(usize, usize) -> bool) -> Vec<(u8, u8)> {
    let mut order = Vec::new();
    let visit = |x: usize, y: usize| {
        if is_data(x, y) {
            order.push((x as u8, y as u8));
        }
    };
    let (width, height) = (version.width(), version.height());
    match version.family() {
        Family::Qr => zigzag(&without_timing(width), height, visit),
        Family::Micro => zigzag(&Vec::from_iter((1..width).rev()), height, visit),
        Family::Rmqr => zigzag(&Vec::from_iter((0..width - 1).rev()), height, visit),
        Family::Model1 => tiles(width, visit),
    }
    order
}

/// Rows or columns from the last to the first.
fn without_timing(size: usize) -> Vec<usize> {
    (0..size).rev().filter(|&line| line != TIMING).collect()
}

/// Up the first two columns, down the next two, and so on.
fn zigzag(columns: &[usize], height: usize, mut visit: impl FnMut(usize, usize)) {
    for (turn, pair) in columns.chunks(2).enumerate() {
        for step in 0..height {
            let y = if turn % 2 == 0 {
                height - 1 - step
            } else {
                step
            };
            pair.iter().for_each(|&x| visit(x, y));
        }
    }
}

/// Model 1 stacks whole codewords, always upward: two columns of upright ones on the right, flat
/// ones in the middle, and four columns of upright ones between the left finders. Its patterns
/// displace whole codewords, so climbing each band row by row gives the same order.
fn tiles(size: usize, mut visit: impl FnMut(usize, usize)) {
    let columns = without_timing(size);
    let (right, rest) = columns.split_at(4);
    let (middle, left) = rest.split_at(rest.len() - 8);
    for band in right
        .chunks(2)
        .chain(middle.chunks(4))
        .chain(left.chunks(2))
    {
        for y in (0..size).rev() {
            band.iter().for_each(|&x| visit(x, y));
        }
    }
}

//! Finds the symbol inside whatever was typed or drawn round it.

use super::error::GridError;
use crate::recover::module_map::ModuleMap;
use crate::symbol::{Family, Version};

pub(super) fn version_of(width: usize, height: usize) -> Option<Version> {
    let mut versions = [Family::Qr, Family::Micro, Family::Rmqr]
        .into_iter()
        .flat_map(Version::all);
    versions.find(|version| (version.width(), version.height()) == (width, height))
}

/// The innermost part of `typed` that has a symbol's size and only margin round it.
pub(super) fn without_margin(typed: &ModuleMap) -> Result<ModuleMap, GridError> {
    // A symbol's last row or column may be light by chance, which only an even margin allows for.
    let outermost = cropped(typed, -1.0).map_or(0, |(inner, left, top)| {
        let (right, bottom) = (
            typed.width - left - inner.width,
            typed.height - top - inner.height,
        );
        left.min(top).min(right).min(bottom)
    });
    let mut borders = (outermost.saturating_sub(2).max(1)..=outermost).rev();
    if let Some(symbol) = borders.find_map(|border| as_symbol(&typed.trimmed(border))) {
        return Ok(symbol);
    }
    // The margin of a negative is dark, and half blocks may add a row of either kind.
    let (mut symbol, mut inner) = (as_symbol(typed), typed.clone());
    for margin in [-1.0, 1.0, -1.0] {
        if let Some((smaller, ..)) = cropped(&inner, margin) {
            symbol = as_symbol(&smaller).or(symbol);
            inner = smaller;
        }
    }
    symbol.ok_or(GridError::Size {
        width: typed.width,
        height: typed.height,
    })
}

/// The least part that holds all but `margin`, and its left and top.
pub(super) fn cropped(map: &ModuleMap, margin: f32) -> Option<(ModuleMap, usize, usize)> {
    let in_column = |&x: &usize| (0..map.height).any(|y| map[(x, y)] != margin);
    let in_row = |&y: &usize| (0..map.width).any(|x| map[(x, y)] != margin);
    let (left, right) = (
        (0..map.width).find(in_column)?,
        (0..map.width).rfind(in_column)?,
    );
    let (top, bottom) = (
        (0..map.height).find(in_row)?,
        (0..map.height).rfind(in_row)?,
    );
    let inner = ModuleMap::from_fn(right + 1 - left, bottom + 1 - top, |x, y| {
        map[(left + x, top + y)]
    });
    Some((inner, left, top))
}

/// The modules, if they have a symbol's size. Two characters may stand for one, to make it square.
fn as_symbol(map: &ModuleMap) -> Option<ModuleMap> {
    let is_doubled =
        map.width.is_multiple_of(2) && map.values.chunks(2).all(|pair| pair[0] == pair[1]);
    let step = if is_doubled { 2 } else { 1 };
    let (width, height) = (map.width / step, map.height);
    version_of(width.max(height), width.min(height))?;
    Some(ModuleMap::from_fn(width, height, |x, y| map[(step * x, y)]))
}

//! Searches a frame only as hard as its difference from the frames before it warrants.
//!
//! A frame that is the same as the last is not searched. Any other gets a fast look all over, and
//! the full effort where it has clearly changed since that place last had it.

use glam::{Affine2, UVec2, Vec2};
use image::{DynamicImage, GenericImageView};

use super::page::check_room_to_search;
use super::{Error, guard};
use crate::scan::{Effort, Examination, Report};

/// Frames are compared in squares of this many pixels.
const BLOCK: u32 = 16;

/// A block has clearly changed if its samples differ on average by this share of the frame's range.
/// Noise, dither and compression stay below it; one module in ten that flips does not.
const CLEAR_CHANGE: f32 = 1.0 / 24.0;

/// A change may uncover only a part of a symbol, so this many pixels round it are searched too, or
/// half its size if that is more.
const CONTEXT: u32 = 64;

/// From the top left up to the bottom right, in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Region {
    min: UVec2,
    max: UVec2,
}

impl Region {
    fn round(corners: [[f32; 2]; 4]) -> Self {
        let [a, b, c, d] = corners.map(Vec2::from);
        Self {
            min: a.min(b).min(c).min(d).as_uvec2(),
            max: a.max(b).max(c).max(d).ceil().as_uvec2(),
        }
    }

    fn union(self, other: Self) -> Self {
        Self {
            min: self.min.min(other.min),
            max: self.max.max(other.max),
        }
    }

    fn meets(self, other: Self) -> bool {
        self.min.cmplt(other.max).all() && other.min.cmplt(self.max).all()
    }

    fn with_context(self, frame: UVec2) -> Self {
        let margin = UVec2::splat(CONTEXT.max((self.max - self.min).max_element() / 2));
        Self {
            min: self.min.saturating_sub(margin),
            max: self.max.saturating_add(margin).min(frame),
        }
    }

    /// The bytes of each of its rows, in a frame of this kind.
    fn rows(self, frame: &DynamicImage) -> impl Iterator<Item = std::ops::Range<usize>> + use<> {
        let (bytes, width) = (usize::from(frame.color().bytes_per_pixel()), frame.width());
        let at = move |x: u32, y: u32| (y as usize * width as usize + x as usize) * bytes;
        (self.min.y..self.max.y).map(move |y| at(self.min.x, y)..at(self.max.x, y))
    }
}

#[derive(Default)]
pub struct Changes {
    kind: Option<((u32, u32), image::ColorType)>,
    last: Vec<u8>,
    /// Each block as it was when it last had the full effort.
    searched: Vec<u8>,
    /// Where the last frame's symbols were read.
    symbols: Vec<Region>,
}

impl Changes {
    /// `in_full` gives the whole effort to any frame that differs at all.
    pub fn search(
        &mut self,
        frame: &DynamicImage,
        in_full: bool,
        examination: &mut Examination<'_>,
    ) -> Result<(), Error> {
        let kind = Some((frame.dimensions(), frame.color()));
        let is_comparable = std::mem::replace(&mut self.kind, kind) == kind;
        if is_comparable && self.last == frame.as_bytes() {
            return Ok(());
        }
        check_room_to_search(frame)?;
        self.last.clear();
        guard::append(&mut self.last, frame.as_bytes())?;

        let effort = examination.effort();
        if in_full || !is_comparable || effort == Effort::Fast {
            examination.search(frame, Affine2::IDENTITY);
            self.searched.clear();
            guard::append(&mut self.searched, frame.as_bytes())?;
        } else {
            examination.cap_effort(Effort::Fast);
            examination.search(frame, Affine2::IDENTITY);
            examination.cap_effort(effort);
            if let Some(region) = self.unexplained(frame, examination.report()) {
                let (Region { min, .. }, size) = (region, region.max - region.min);
                guard::check_memory(frame.as_bytes().len() as u64)?;
                let part = frame.crop_imm(min.x, min.y, size.x, size.y);
                examination.search(&part, Affine2::from_translation(min.as_vec2()));
            }
        }
        let found = examination.report().found().iter();
        self.symbols = found.map(|found| Region::round(found.corners())).collect();
        Ok(())
    }

    /// The region to search in full: all that has clearly changed, but for symbols that the fast
    /// look has read in the place of earlier ones.
    fn unexplained(&mut self, frame: &DynamicImage, fast_look: &Report) -> Option<Region> {
        let read = fast_look.found().iter();
        let mut explained = Vec::from_iter(read.map(|found| Region::round(found.corners())));
        let replaced = |old: &&Region| explained.iter().any(|new| new.meets(**old));
        explained.extend(Vec::from_iter(self.symbols.iter().filter(replaced)));

        let changed = self.take_changed_blocks(frame).into_iter();
        let change = changed
            .filter(|&block| !explained.iter().any(|symbol| symbol.meets(block)))
            .reduce(Region::union)?;
        let unread = fast_look.unread().iter();
        let touched = unread
            .map(|unread| Region::round(unread.corners()))
            .filter(|symbol| symbol.meets(change));
        let size = frame.dimensions().into();
        Some(touched.fold(change, Region::union).with_context(size))
    }

    fn take_changed_blocks(&mut self, frame: &DynamicImage) -> Vec<Region> {
        let (size, now) = (UVec2::from(frame.dimensions()), frame.as_bytes());
        let (low, high) = now.iter().fold((u8::MAX, 0), |(low, high), &sample| {
            (low.min(sample), high.max(sample))
        });
        let clear_change = f32::from(high.saturating_sub(low)) * CLEAR_CHANGE;
        let steps = |length| (0..length).step_by(BLOCK as usize);
        let corners = steps(size.y).flat_map(|y| steps(size.x).map(move |x| UVec2::new(x, y)));
        let mut blocks = Vec::new();
        for min in corners {
            let max = (min + BLOCK).min(size);
            let block = Region { min, max };
            let (mut difference, mut samples) = (0, 0);
            for row in block.rows(frame) {
                samples += row.len();
                let pairs = now[row.clone()].iter().zip(&self.searched[row]);
                difference += pairs.map(|(a, b)| u32::from(a.abs_diff(*b))).sum::<u32>();
            }
            if difference as f32 > clear_change * samples as f32 {
                for row in block.rows(frame) {
                    self.searched[row.clone()].copy_from_slice(&now[row]);
                }
                blocks.push(block);
            }
        }
        blocks
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use image::{GrayImage, Luma, imageops};

    fn scene(brightness: u8) -> GrayImage {
        GrayImage::from_fn(640, 480, |x, _| Luma([(x % 200) as u8 + brightness]))
    }

    fn after(first: &GrayImage) -> impl FnMut(GrayImage) -> Option<Region> + use<> {
        let mut changes = Changes {
            searched: first.to_vec(),
            ..Changes::default()
        };
        move |frame| changes.unexplained(&frame.into(), &Report::default())
    }

    #[test]
    fn only_the_neighbourhood_of_a_change_is_searched_and_only_once() {
        let (mut frame, mut next) = (scene(0), after(&scene(0)));
        imageops::replace(&mut frame, &GrayImage::new(32, 32), 320, 160);
        let (min, max) = (UVec2::new(256, 96), UVec2::new(416, 256));
        assert_eq!(next(frame.clone()), Some(Region { min, max }));
        assert_eq!(next(frame), None);
    }

    #[test]
    fn slight_changes_add_up() {
        let mut next = after(&scene(0));
        let searched = [3, 6, 9, 12].map(|brightness| next(scene(brightness)).is_some());
        assert_eq!(searched, [false, false, true, false]);
    }
}

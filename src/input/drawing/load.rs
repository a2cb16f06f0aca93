//! Weighs the work of drawing a page, which a small file can make endless. A step is about the work
//! of painting one pixel.

use glam::Vec2;

use super::{Area, Place, View};
use crate::input::{LimitError, Limits, guard};

/// What a page may take for each pixel that a picture may have: steps in all, and bytes at once.
const STEPS_A_PIXEL: f32 = 20.0;
const BYTES_A_PIXEL: f32 = 8.0;

/// A limit that is set low for pictures still leaves room for an ordinary page.
const FEWEST_PIXELS: u64 = 64_000_000;

/// Many small allocations add up, so every so many steps there must be this much memory to spare.
const STEPS_BETWEEN_CHECKS: f64 = 5e7;
const SPARE_BYTES: u64 = 32_000_000;

const STEPS_A_DECODED_PIXEL: f32 = 4.0;
const STEPS_AN_EDGE_PIXEL: f32 = 10.0;
const STEPS_A_VIEW_PIXEL: f32 = 6.0;
const BYTES_AN_EDGE_PIXEL: f32 = 8.0;
const RGBA: f32 = 4.0;

/// `resvg` draws a filter's input so many times a view's size past each of its sides.
const FILTER_REACH: f32 = 2.0;

/// How much of something the renderer draws for a view.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// What lies in the view.
    View,
    /// As much as would fill the view, wherever that is: the cell of a PDF's pattern.
    Cell,
    /// What lies near the view, for a filter.
    Near,
    /// All of it, even if the view is elsewhere.
    Whole,
}

/// Work that depends on the view.
#[derive(Clone, Copy)]
pub enum Work {
    /// Edges of this length between so many points, and so many steps for each pixel in its bounds.
    Shape {
        points: f32,
        length: f32,
        steps: f32,
    },
    /// So many steps and bytes for each pixel.
    Buffer { steps: f32, bytes: f32 },
    /// A picture, which is decoded whole for each view.
    Picture { pixels: f32 },
}

struct Charge {
    area: Area,
    reach: Reach,
    times: f32,
    depth: u8,
    work: Work,
}

#[derive(Clone, Copy, Default)]
struct Cost {
    steps: f32,
    bytes: f32,
}

pub struct Load {
    charges: Vec<Charge>,
    /// The steps of one pass over the page, however small the view.
    pass: f64,
    /// Whether the renderer keeps every buffer until the view is finished.
    keeps_buffers: bool,
    most_pixels: f32,
    spent: f64,
    next_check: f64,
}

impl Load {
    pub fn new(limits: Limits, keeps_buffers: bool) -> Self {
        Self {
            charges: Vec::new(),
            pass: 0.0,
            keeps_buffers,
            most_pixels: limits.max_pixels().max(FEWEST_PIXELS) as f32,
            spent: 0.0,
            next_check: STEPS_BETWEEN_CHECKS,
        }
    }

    fn steps_left(&self) -> f32 {
        STEPS_A_PIXEL * self.most_pixels - self.spent as f32
    }

    /// Counts work that is being done now.
    pub fn spend(&mut self, steps: f32) -> Result<(), LimitError> {
        self.spent += f64::from(steps.max(0.0));
        if self.steps_left() < 0.0 {
            return Err(LimitError::TooIntricate);
        }
        if self.spent > self.next_check {
            self.next_check = self.spent + STEPS_BETWEEN_CHECKS;
            guard::check_memory(SPARE_BYTES)?;
        }
        Ok(())
    }

    pub fn spend_on_decoding(&mut self, pixels: f32) -> Result<(), LimitError> {
        self.spend(STEPS_A_DECODED_PIXEL * pixels)
    }

    /// Counts work that the survey does now, and each view again.
    pub fn pass_over(&mut self, place: Place, steps: f32) -> Result<(), LimitError> {
        self.pass += f64::from(steps * place.times);
        self.spend(steps)
    }

    pub fn add(&mut self, place: Place, area: Area, work: Work) -> Result<(), LimitError> {
        if place.times > 0.0 {
            guard::reserve(&mut self.charges, 1)?;
            self.charges.push(Charge {
                area,
                reach: place.reach,
                times: place.times,
                depth: place.depth as u8,
                work,
            });
        }
        Ok(())
    }

    /// How many more pixels a view may have for the work of one more view.
    pub fn pixels_worth_a_pass(&self) -> f32 {
        let pictures = self.charges.iter().map(|charge| match charge.work {
            Work::Picture { pixels } => STEPS_A_DECODED_PIXEL * pixels,
            _ => 0.0,
        });
        // Most of a page's pictures lie outside any one view, but a background does not.
        (self.pass as f32 + pictures.fold(0.0, f32::max)) / STEPS_A_VIEW_PIXEL
    }

    /// Counts the work of a view that is about to be drawn. If it is refused, nothing is counted.
    pub fn admit(&mut self, view: View) -> Result<(), LimitError> {
        let Cost { steps, bytes } = self.cost(view);
        if !(steps <= self.steps_left() && bytes <= BYTES_A_PIXEL * self.most_pixels) {
            return Err(LimitError::TooIntricate);
        }
        guard::check_memory(bytes as u64)?;
        self.spend(steps)
    }

    fn cost(&self, view: View) -> Cost {
        let (mut steps, mut bytes) = (self.pass, 0.0_f64);
        for charge in &self.charges {
            let cost = charge.cost(view, self.keeps_buffers);
            steps += f64::from(cost.steps * charge.times);
            bytes = if self.keeps_buffers {
                bytes + f64::from(cost.bytes * charge.times)
            } else {
                // The groups round it hold their layers meanwhile.
                bytes.max(f64::from(cost.bytes * f32::from(1 + charge.depth)))
            };
        }
        Cost {
            steps: steps as f32 + STEPS_A_VIEW_PIXEL * view.pixels(),
            bytes: bytes as f32 + RGBA * view.pixels(),
        }
    }
}

impl Charge {
    fn cost(&self, view: View, keeps_buffers: bool) -> Cost {
        let near = FILTER_REACH * view.area.size().max_element();
        let drawn = match self.reach {
            Reach::View => self.area.meet(view.area).map(Area::size),
            Reach::Cell => Some(self.area.size().min(view.area.size())),
            Reach::Near => self.area.meet(view.area.grown(near)).map(Area::size),
            Reach::Whole => Some(self.area.size()),
        };
        // `resvg` decodes even the pictures that lie outside the view.
        let is_decoded = matches!(self.work, Work::Picture { .. }) && !keeps_buffers;
        let Some(size) = drawn
            .or(is_decoded.then_some(Vec2::ZERO))
            .map(|size| size * view.scale)
        else {
            return Cost::default();
        };
        let shown = size.element_product();
        match self.work {
            Work::Shape {
                points,
                length,
                steps,
            } => {
                let edges = (length * view.scale).min(points * size.element_sum());
                Cost {
                    steps: steps * shown + STEPS_AN_EDGE_PIXEL * edges,
                    bytes: BYTES_AN_EDGE_PIXEL * edges,
                }
            }
            Work::Buffer { steps, bytes } => Cost {
                steps: steps * shown,
                bytes: bytes * shown,
            },
            Work::Picture { pixels } => {
                // `hayro` shrinks a picture to the view's scale before it keeps it.
                let shrunk = self.area.extent() * view.scale * view.scale;
                let kept = if keeps_buffers {
                    pixels.min(shrunk)
                } else {
                    pixels
                };
                Cost {
                    steps: STEPS_A_DECODED_PIXEL * (pixels + kept),
                    bytes: RGBA * kept,
                }
            }
        }
    }
}

//! Bounds the work of drawing a page, which a small file can make endless.

use crate::input::{LimitError, Limits, guard};

/// A page may take so many steps for each pixel that a picture may have. A step is about the work
/// of painting one pixel.
const STEPS_A_PIXEL: f64 = 20.0;

/// Many small allocations add up, so every so many steps there must be this much memory to spare.
const STEPS_BETWEEN_CHECKS: f64 = 5e7;
const SPARE_BYTES: u64 = 32_000_000;

#[derive(Clone, Copy)]
pub struct Budget {
    spent: f64,
    allowed: f64,
    next_check: f64,
}

impl Budget {
    pub fn new(limits: Limits) -> Self {
        Self {
            spent: 0.0,
            // A limit that is set low for pictures still leaves room for an ordinary page.
            allowed: STEPS_A_PIXEL * limits.max_pixels().max(64_000_000) as f64,
            next_check: STEPS_BETWEEN_CHECKS,
        }
    }

    pub fn spend(&mut self, steps: f32) -> Result<(), LimitError> {
        self.spent += f64::from(steps.max(0.0));
        if self.spent > self.allowed {
            return Err(LimitError::TooIntricate);
        }
        if self.spent > self.next_check {
            self.next_check = self.spent + STEPS_BETWEEN_CHECKS;
            guard::check_memory(SPARE_BYTES)?;
        }
        Ok(())
    }
}

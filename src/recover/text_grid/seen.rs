//! A grid from what was seen in a picture, and back to text.

use std::fmt::{self, Write};

use super::Grid;
use crate::recover::accept::CLEAR;
use crate::recover::module_map::ModuleMap;

impl Grid {
    /// Modules that are not clear become unknown.
    pub(crate) fn from_soft_bits(soft_bits: &ModuleMap) -> Self {
        let darkness = soft_bits.map(|bit| {
            if bit.abs() >= CLEAR {
                bit.signum()
            } else {
                0.0
            }
        });
        Self { darkness }
    }
}

/// A row a line: `#` for dark, `.` for light and `?` for unknown.
impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for row in self.darkness.values.chunks(self.darkness.width) {
            for &darkness in row {
                f.write_char(if darkness > 0.0 {
                    '#'
                } else if darkness < 0.0 {
                    '.'
                } else {
                    '?'
                })?;
            }
            f.write_char('\n')?;
        }
        Ok(())
    }
}

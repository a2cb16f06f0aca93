//! The straightened grid, and the legend for its colours.

use image::Rgb;
use imageproc::pixelops::interpolate;

use super::page::{
    BLUE, INK, MARGIN, ORANGE, PALE_BLUE, PALE_ORANGE, PAPER, Page, Panel, RULE, Type, counted,
};
use super::subject::Subject;
use crate::recover::Mark;

/// The least space around the grid within its panel.
const PADDING: u32 = 4;
/// Grids with fewer modules across can also spare a module of space on each side.
const CROWDED: u32 = 60;
/// Smaller squares have no room for the dot that marks a correction.
const DOTTED_SIDE: u32 = 6;
const SWATCH: u32 = 24;
/// Spaced for the labels with five-digit counts.
const LEGEND_COLUMNS: [u32; 3] = [0, 350, 768];

/// How to draw one module.
#[derive(Clone, Copy)]
struct Square {
    mark: Mark,
    /// From 0 to 1, or `None` if its colour is not known.
    darkness: Option<f32>,
}

impl Square {
    fn draw(self, page: &mut Page, x: u32, y: u32, side: u32) {
        let (dark, light) = match self.mark {
            Mark::Sound => (INK, PAPER),
            Mark::Erased => (BLUE, PALE_BLUE),
            Mark::Corrected => (ORANGE, PALE_ORANGE),
        };
        let shade = |darkness| -> Rgb<u8> { interpolate(dark, light, darkness) };
        page.fill(x, y, side, side, shade(self.darkness.unwrap_or(0.35)));
        // The dot has the colour that was seen, and tells the marks apart without their hue.
        if self.mark == Mark::Corrected && side >= DOTTED_SIDE {
            let seen = if self.darkness > Some(0.5) {
                PAPER
            } else {
                INK
            };
            let inset = (side + 1) / 3;
            page.fill(
                x + inset,
                y + inset,
                side - 2 * inset,
                side - 2 * inset,
                seen,
            );
        }
    }
}

/// The modules in the greys in which they were seen.
pub(super) fn as_seen(page: &mut Page, panel: Panel, subject: Subject) {
    let diagnosis = subject.diagnosis();
    grid(page, panel, subject, |x, y| Square {
        mark: Mark::Sound,
        darkness: Some(diagnosis.darkness[y * diagnosis.width + x]),
    });
}

/// The modules in their true colours as far as those are known, tinted by what became of them.
pub(super) fn marked(page: &mut Page, panel: Panel, subject: Subject) {
    let diagnosis = subject.diagnosis();
    let code = subject.found().map(|found| found.code());
    grid(page, panel, subject, |x, y| {
        let at = y * diagnosis.width + x;
        let (mark, seen_dark) = (diagnosis.marks[at], diagnosis.darkness[at] > 0.5);
        let dark = match (&code, mark) {
            (Some(code), _) => Some(code.matrix().is_dark(x, y)),
            (None, Mark::Sound) => Some(seen_dark),
            (None, Mark::Corrected) => Some(!seen_dark),
            (None, Mark::Erased) => None,
        };
        Square {
            mark,
            darkness: dark.map(f32::from),
        }
    });
}

fn grid(page: &mut Page, panel: Panel, subject: Subject, square: impl Fn(usize, usize) -> Square) {
    let (columns, rows) = (
        subject.diagnosis().width as u32,
        subject.diagnosis().height as u32,
    );
    let fit = |room: u32, modules: u32| {
        (room - 2 * PADDING) / (modules + 2 * u32::from(modules < CROWDED))
    };
    let step = fit(panel.width, columns).min(fit(panel.height, rows));
    let (left, top) = panel.centre(step * columns, step * rows);
    for y in 0..rows {
        for x in 0..columns {
            square(x as usize, y as usize).draw(page, left + x * step, top + y * step, step);
        }
    }
}

pub(super) fn legend(page: &mut Page, subject: Subject) {
    let read = subject.found().is_some();
    let entries = [
        (
            Mark::Sound,
            "seen clearly",
            if read {
                "and right as they were"
            } else {
                "but not all checked"
            },
        ),
        (
            Mark::Erased,
            "hidden or unclear",
            if read {
                "rebuilt from the rest"
            } else {
                "colour not known"
            },
        ),
        (Mark::Corrected, "seen wrongly", "caught and put right"),
    ];
    let top = page.grow(2 * Type::BODY.size + 2);
    for (indent, (mark, name, outcome)) in LEGEND_COLUMNS.into_iter().zip(entries) {
        let left = MARGIN + indent;
        page.fill(left, top + 2, 2 * SWATCH + 2, 2 * SWATCH + 2, RULE);
        for (across, down) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
            let known = read || mark != Mark::Erased;
            let square = Square {
                mark,
                darkness: known.then_some(f32::from(across == down)),
            };
            square.draw(
                page,
                left + 1 + across * SWATCH,
                top + 3 + down * SWATCH,
                SWATCH,
            );
        }
        let count = subject
            .diagnosis()
            .marks
            .iter()
            .filter(|&&other| other == mark)
            .count();
        let left = left + 2 * SWATCH + 16;
        page.write(
            left,
            top,
            Type::LABEL,
            &format!("{} {name}", counted(count, "square")),
        );
        page.write(left, top + Type::LABEL.size + 2, Type::BODY, outcome);
    }
}

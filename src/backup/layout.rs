//! Where things stand on a page, and what its heading says.

use glam::{Vec2, vec2};

use super::BackupError;
use super::label::{LABEL_LEN, Series};
use super::stream::Header;
use super::summary::page_list;
use super::symbol::{PITCH, SIDE};
use crate::encode::Code;
use crate::render::plain::{self, Bitmap, Line, Page};
use crate::render::{Length, Paper};

/// Printers have 600 or 1,200 dots to the inch. A module of whole dots prints evenly.
const DOT: f32 = 72.0 / 1200.0;
/// 0.15 to 2 mm. At the smallest, a page's rows and columns still take one digit each.
const MODULE_DOTS: std::ops::RangeInclusive<f32> = 7.0..=94.0;

/// A smaller module than this has under 4 pixels at 300 dpi.
const FINE: f32 = 15.5 * DOT;

/// In points, like all that follows. It is a little under 10 mm, and whole pixels at 300 dpi.
const MARGIN: f32 = 118.0 * 72.0 / 300.0;
const TITLE_SIZE: f32 = 11.0;
const TEXT_SIZE: f32 = 7.5;
const LEADING: f32 = 10.0;
/// From the top of the page to the last baseline of the heading, and below its descenders.
const HEADING_END: f32 = MARGIN + TITLE_SIZE + 5.0 * LEADING + 3.0;

const QUIET_ZONE: usize = PITCH - SIDE;

pub struct Layout {
    /// The paper's.
    pub size: Vec2,
    module: f32,
    pub across: usize,
    pub down: usize,
}

impl Layout {
    pub fn new(paper: Paper, module: Length) -> Result<Self, BackupError> {
        let dots = plain::points(module).map(|points| (points / DOT).round());
        let dots = dots.filter(|dots| MODULE_DOTS.contains(dots));
        let (size, module) = (plain::size(paper), dots.ok_or(BackupError::Module)? * DOT);
        // The margins serve as quiet zones, but the heading does not.
        let across = (size.x - 2.0 * MARGIN) / module + QUIET_ZONE as f32;
        let down = (size.y - MARGIN - HEADING_END) / module;
        Ok(Self {
            size,
            module,
            across: across as usize / PITCH,
            down: down as usize / PITCH,
        })
    }

    /// The page of this index, from 0.
    pub fn page(&self, heading: &Heading, index: usize, codes: &[Code]) -> Page {
        let [width, height] = [self.across, self.down].map(|count| count * PITCH + QUIET_ZONE);
        let mut bitmap = Bitmap::new(width, height);
        for (place, code) in codes.iter().enumerate() {
            let [left, top] = [place % self.across, place / self.across].map(|at| at * PITCH);
            bitmap.draw(code.matrix(), left + QUIET_ZONE, top + QUIET_ZONE);
        }
        let corner = vec2(
            (self.size.x - width as f32 * self.module) / 2.0,
            HEADING_END,
        );
        Page {
            lines: self.lines(heading, index),
            bitmap,
            corner: (corner / (4.0 * DOT)).ceil() * (4.0 * DOT),
            module: self.module,
        }
    }

    fn lines(&self, heading: &Heading, index: usize) -> Vec<Line> {
        let room = self.size.x - 2.0 * MARGIN;
        let count = format!("page {} of {}", index + 1, heading.pages);
        let count_width = plain::width(&count) * TITLE_SIZE;
        let line = |text: &str, size: f32, room: f32, left: f32, row: usize| Line {
            text: text.into(),
            size: size.min(room / plain::width(text)),
            start: vec2(left, MARGIN + TITLE_SIZE + row as f32 * LEADING),
        };
        let mut lines = vec![
            line(
                &heading.title,
                TITLE_SIZE,
                room - count_width - 2.0 * TITLE_SIZE,
                MARGIN,
                0,
            ),
            line(&count, TITLE_SIZE, room, MARGIN + room - count_width, 0),
        ];
        let rows = heading.text.iter().zip(1..);
        lines.extend(rows.map(|(text, row)| line(text, TEXT_SIZE, room, MARGIN, row)));
        lines
    }
}

/// What every page says.
pub struct Heading {
    title: String,
    text: [String; 5],
    pages: usize,
}

impl Heading {
    pub fn new(layout: &Layout, series: Series, header: &Header, len: usize) -> Self {
        let dpi = if layout.module < FINE { 600 } else { 300 };
        // ZBar gives up on a page of noisy symbols, but not on a few at a time.
        let [across, down] = [series.across, series.down].map(|count| count.div_ceil(2));
        let overlap = (2.0 * PITCH as f32 * layout.module / 72.0 * dpi as f32) as u32 / 50 * 50;
        let (id, needed, symbols) = (series.id_text(), series.data_symbols, series.symbols());
        let date = header.date().unwrap_or_else(|| "no date".into());
        let data_pages = Vec::from_iter(1..=needed.div_ceil(series.per_page()));
        let name = header.name.replace(char::is_control, "\u{FFFD}");
        Self {
            title: if name.is_empty() {
                "A file with no name".into()
            } else {
                name
            },
            text: [
                format!(
                    "Backup {id}  ·  {date}  ·  {len} bytes  ·  SHA-256 {}",
                    header.sha256
                ),
                format!(
                    "Any {needed} of its {symbols} QR codes give the file. \
                     Scan or photograph the pages, and run:  qrmend restore SCANS -o FILE"
                ),
                format!(
                    "Without qrmend, any reader will do if it reads each of the first {needed} \
                     codes, on {}. Scan at {dpi} dpi, and run:",
                    page_list(&data_pages)
                ),
                // The name stays out of this, since it could be anything.
                format!(
                    r"zbarimg --raw *.png | grep -ao '{}\w*' | LC_ALL=C sort -u | cut -c{}- | base32 -d | gunzip > restored",
                    series.prefix(),
                    LABEL_LEN + 1
                ),
                format!(
                    "If codes are missed, add second scans, and first cut them all up:  \
                     convert *.png -crop {across}x{down}+{overlap}+{overlap}@ part.png"
                ),
            ],
            pages: series.pages,
        }
    }
}

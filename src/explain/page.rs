//! A page that grows downward, with its palette and type.

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef};
use image::{Rgb, RgbImage};
use imageproc::drawing::{draw_filled_rect_mut, draw_text_mut, text_size};
use imageproc::rect::Rect;

pub(super) const WIDTH: u32 = 1200;
pub(super) const MARGIN: u32 = 44;
/// The width between the margins.
pub(super) const MEASURE: u32 = WIDTH - 2 * MARGIN;

pub(super) const PAPER: Rgb<u8> = Rgb([255, 255, 255]);
const PANEL: Rgb<u8> = Rgb([243, 244, 246]);
pub(super) const RULE: Rgb<u8> = Rgb([218, 222, 228]);
pub(super) const INK: Rgb<u8> = Rgb([28, 33, 42]);
const MUTED: Rgb<u8> = Rgb([88, 97, 112]);
// Blue against orange is the pair that stays apart in every common kind of colour blindness.
pub(super) const BLUE: Rgb<u8> = Rgb([0, 104, 184]);
pub(super) const PALE_BLUE: Rgb<u8> = Rgb([184, 222, 250]);
pub(super) const ORANGE: Rgb<u8> = Rgb([213, 94, 0]);
pub(super) const PALE_ORANGE: Rgb<u8> = Rgb([255, 208, 140]);

static REGULAR: LazyLock<FontRef> = LazyLock::new(|| load(ttf_noto_sans::REGULAR));
static BOLD: LazyLock<FontRef> = LazyLock::new(|| load(ttf_noto_sans::BOLD));

fn load(font: &'static [u8]) -> FontRef<'static> {
    FontRef::try_from_slice(font).expect("the built-in fonts are valid")
}

/// A size, weight and colour of text.
#[derive(Clone, Copy)]
pub(super) struct Type {
    /// The height of a line, in pixels.
    pub size: u32,
    pub bold: bool,
    pub color: Rgb<u8>,
}

impl Type {
    pub const TITLE: Self = Self {
        size: 48,
        bold: true,
        color: INK,
    };
    pub const LEAD: Self = Self {
        size: 32,
        bold: false,
        color: INK,
    };
    pub const HEADING: Self = Self {
        size: 28,
        bold: true,
        color: INK,
    };
    pub const LABEL: Self = Self {
        size: 25,
        bold: true,
        color: INK,
    };
    pub const BODY: Self = Self {
        size: 25,
        bold: false,
        color: MUTED,
    };
    pub const SMALL: Self = Self {
        size: 20,
        bold: false,
        color: MUTED,
    };

    fn font(self) -> &'static FontRef<'static> {
        if self.bold { &BOLD } else { &REGULAR }
    }

    pub fn width(self, text: &str) -> u32 {
        text_size(self.size as f32, self.font(), text).0
    }

    pub fn has_glyph(self, character: char) -> bool {
        self.font().glyph_id(character).0 != 0
    }

    /// `text`, cut short with an ellipsis if it is wider than `room`.
    pub fn fit(self, text: &str, room: u32) -> String {
        if self.width(text) <= room {
            return text.to_owned();
        }
        let cut = |&end: &usize| format!("{}…", &text[..end]);
        let ends: Vec<usize> = text.char_indices().map(|(end, _)| end).collect();
        let fitting = ends.partition_point(|end| self.width(&cut(end)) <= room);
        cut(&ends[fitting.saturating_sub(1)])
    }
}

/// A rectangle of the page that holds one picture.
#[derive(Clone, Copy)]
pub(super) struct Panel {
    pub left: u32,
    pub top: u32,
    pub width: u32,
    pub height: u32,
}

impl Panel {
    /// The top left of something of this size in the middle of the panel.
    pub fn centre(self, width: u32, height: u32) -> (u32, u32) {
        (
            self.left + self.width.saturating_sub(width) / 2,
            self.top + self.height.saturating_sub(height) / 2,
        )
    }
}

pub(super) struct Page {
    pub image: RgbImage,
}

impl Page {
    pub fn new() -> Self {
        Self {
            image: RgbImage::new(WIDTH, 0),
        }
    }

    /// Adds a blank band at the bottom, and returns where it starts.
    pub fn grow(&mut self, height: u32) -> u32 {
        let top = self.image.height();
        let mut samples = std::mem::take(&mut self.image).into_raw();
        samples.extend(PAPER.0.repeat((WIDTH * height) as usize));
        self.image = RgbImage::from_raw(WIDTH, top + height, samples).expect("the rows are whole");
        top
    }

    pub fn fill(&mut self, x: u32, y: u32, width: u32, height: u32, color: Rgb<u8>) {
        if width > 0 && height > 0 {
            let area = Rect::at(x as i32, y as i32).of_size(width, height);
            draw_filled_rect_mut(&mut self.image, area, color);
        }
    }

    /// Gives a panel its ground, and a hairline that keeps a white picture apart from the page.
    pub fn mount(
        &mut self,
        Panel {
            left,
            top,
            width,
            height,
        }: Panel,
    ) {
        self.fill(left - 1, top - 1, width + 2, height + 2, RULE);
        self.fill(left, top, width, height, PANEL);
    }

    pub fn write(&mut self, x: u32, y: u32, style: Type, text: &str) {
        let (x, y, size) = (x as i32, y as i32, style.size as f32);
        draw_text_mut(&mut self.image, style.color, x, y, size, style.font(), text);
    }

    /// Adds one line of text, cut to fit.
    pub fn line(&mut self, style: Type, text: &str) {
        let top = self.grow(style.size + 4);
        self.write(MARGIN, top, style, &style.fit(text, MEASURE));
    }

    /// Adds text, broken into lines between its words.
    pub fn paragraph(&mut self, style: Type, text: &str) {
        let mut line = String::new();
        for word in text.split(' ') {
            if style.width(&format!("{line}{word}")) > MEASURE {
                self.line(style, std::mem::take(&mut line).trim_end());
            }
            line = line + word + " ";
        }
        self.line(style, line.trim_end());
    }

    /// Adds a line across the page, with space around it.
    pub fn rule(&mut self) {
        let top = self.grow(48);
        self.fill(MARGIN, top + 24, MEASURE, 1, RULE);
    }
}

/// "1 byte", "2 bytes".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

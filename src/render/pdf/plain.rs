//! Pages of a few lines of text and one bitmap, in black.
//!
//! A page full of symbols would take ten times the bytes as paths.

use glam::Vec2;
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str};

use super::font::Fonts;
use super::{Objects, deflated, key};
use crate::render::length::POINTS_AN_INCH;
use crate::render::{Length, Paper, caption};
use crate::symbol::Matrix;

/// Pixels a module. Some viewers and drivers smooth a picture that they enlarge.
const SCALE: usize = 4;

/// In points. Poppler stretches a picture over every pixel that it touches, so one that ends exactly
/// on a pixel's edge may be resampled, and ZBar then gives up on the page.
const INSET: f32 = 0.01;

/// Everything on it is measured in points from the top left.
pub struct Page {
    pub lines: Vec<Line>,
    pub bitmap: Bitmap,
    pub corner: Vec2,
    pub module: f32,
}

pub struct Line {
    pub text: String,
    pub size: f32,
    /// On its baseline.
    pub start: Vec2,
}

/// A bit for each pixel, set for white, with each row of modules stored once.
pub struct Bitmap {
    width: usize,
    height: usize,
    bits: Vec<u8>,
}

/// The text's width in ems.
pub fn width(text: &str) -> f32 {
    text.chars().map(caption::advance).sum()
}

/// `None` for a length in pixels.
pub fn points(length: Length) -> Option<f32> {
    length
        .is_physical()
        .then(|| length.in_points(POINTS_AN_INCH) as f32)
}

pub fn size(paper: Paper) -> Vec2 {
    paper.points().as_vec2()
}

impl Bitmap {
    /// So many white modules.
    pub fn new(width: usize, height: usize) -> Self {
        Self {
            width,
            height,
            bits: vec![u8::MAX; (width * SCALE).div_ceil(8) * height],
        }
    }

    fn stride(&self) -> usize {
        self.bits.len() / self.height
    }

    pub fn draw(&mut self, matrix: &Matrix, left: usize, top: usize) {
        const MODULE: u8 = !(u8::MAX >> SCALE);
        let stride = self.stride();
        for (y, row) in (0..matrix.height()).zip(self.bits[top * stride..].chunks_mut(stride)) {
            for x in 0..matrix.width() {
                let at = (left + x) * SCALE;
                row[at / 8] &= !((MODULE * u8::from(matrix.is_dark(x, y))) >> (at % 8));
            }
        }
    }

    fn rows(&self) -> impl Iterator<Item = &[u8]> {
        let rows = self.bits.chunks(self.stride());
        rows.flat_map(|row| [row; SCALE])
    }

    #[cfg(not(feature = "pdf"))]
    pub fn picture(&self) -> image::GrayImage {
        let [width, height] = [self.width, self.height].map(|side| (side * SCALE) as u32);
        let rows = Vec::from_iter(self.rows());
        image::GrayImage::from_fn(width, height, |x, y| {
            let is_white = rows[y as usize][x as usize / 8] << (x % 8) >= 0x80;
            [u8::MAX * u8::from(is_white)].into()
        })
    }
}

pub struct Document {
    objects: Objects,
    size: Vec2,
    /// The content and the picture of each.
    pages: Vec<[Ref; 2]>,
    fonts: Fonts,
}

impl Document {
    pub fn new(size: Vec2) -> Self {
        Self {
            objects: Objects {
                pdf: Pdf::new(),
                next: Ref::new(1),
            },
            size,
            pages: Vec::new(),
            fonts: Fonts::default(),
        }
    }

    pub fn add(&mut self, page: &Page) {
        let mut content = Content::new();
        content.begin_text();
        for Line { text, size, start } in &page.lines {
            content.set_text_matrix([1.0, 0.0, 0.0, 1.0, start.x, self.size.y - start.y]);
            for (font, codes) in self.fonts.spell(text) {
                content
                    .set_font(Name(&key('F', font)), *size)
                    .show(Str(&codes));
            }
        }
        let Bitmap { width, height, .. } = page.bitmap;
        let size = Vec2::new(width as f32, height as f32) * page.module;
        let (corner, size) = (page.corner + INSET, size - 2.0 * INSET);
        let bottom = self.size.y - corner.y - size.y;
        content
            .end_text()
            .transform([size.x, 0.0, 0.0, size.y, corner.x, bottom])
            .x_object(Name(b"B"));
        let (content, picture) = (
            self.objects.stream(&content.finish()),
            self.objects.reserve(),
        );
        let data = deflated(&Vec::from_iter(page.bitmap.rows()).concat());
        let mut image = self.objects.pdf.image_xobject(picture, &data);
        image.filter(Filter::FlateDecode);
        image
            .width((width * SCALE) as i32)
            .height((height * SCALE) as i32);
        image
            .color_space_name(Name(b"DeviceGray"))
            .bits_per_component(1);
        self.pages.push([content, picture]);
    }

    pub fn finish(self) -> Vec<u8> {
        let mut objects = self.objects;
        let fonts = self.fonts.write(&mut objects);
        let (catalog, tree) = (objects.reserve(), objects.reserve());
        let kids = Vec::from_iter(self.pages.iter().map(|_| objects.reserve()));
        for (&id, [content, picture]) in kids.iter().zip(self.pages) {
            let mut page = objects.pdf.page(id);
            page.parent(tree).contents(content);
            page.media_box(Rect::new(0.0, 0.0, self.size.x, self.size.y));
            // Each page names only its own picture, or a reader may load them all for each.
            let mut resources = page.resources();
            resources.x_objects().pair(Name(b"B"), picture);
            let mut names = resources.fonts();
            for (index, &font) in fonts.iter().enumerate() {
                names.pair(Name(&key('F', index)), font);
            }
        }
        objects.pdf.pages(tree).count(kids.len() as i32).kids(kids);
        // Print dialogs shrink a page to fit unless it asks them not to.
        let mut root = objects.pdf.catalog(catalog);
        root.pages(tree)
            .viewer_preferences()
            .pair(Name(b"PrintScaling"), Name(b"None"));
        root.finish();
        objects.pdf.finish()
    }
}

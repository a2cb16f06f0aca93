//! PDF: figures on pages, which share their logos and letters.

mod font;
pub(crate) mod plain;

use std::collections::BTreeSet;

use glam::Vec2;
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str};

use super::caption::Caption;
use super::color::Process;
use super::figure::{Figure, PlacedLogo};
use super::path::{Path, Step, rounded};
use super::{Color, Logo, RenderError, Style};
use crate::encode::Code;
use font::Fonts;

/// Higher levels of deflate take several times as long over paths, for a few percent.
const COMPRESSION: u8 = 3;

impl Code {
    /// The bytes of a PDF file with one page, as large as the drawing.
    ///
    /// ```
    /// let style = qrmend::Style::new().width("25mm".parse()?).caption("Table 4");
    /// let pdf = qrmend::Encoder::new().encode("hello")?.to_pdf(&style)?;
    /// assert!(pdf.starts_with(b"%PDF"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the style is outside its limits, or its logo does not fit.
    pub fn to_pdf(&self, style: &Style) -> Result<Vec<u8>, RenderError> {
        let figure = Figure::new(self, style)?;
        let scale = style.points_a_module(figure.size.x.into())?;
        let mut document = Document::new((figure.size.as_dvec2() * scale).as_vec2());
        document.draw(&figure, Vec2::ZERO, scale as f32);
        document.end_page();
        Ok(document.finish())
    }
}

/// A file being written, and the numbering of its objects.
struct Objects {
    pdf: Pdf,
    next: Ref,
}

impl Objects {
    fn reserve(&mut self) -> Ref {
        self.next.bump()
    }

    fn stream(&mut self, bytes: &[u8]) -> Ref {
        let id = self.reserve();
        self.pdf
            .stream(id, &deflated(bytes))
            .filter(Filter::FlateDecode);
        id
    }

    /// A picture with its opacity as a soft mask. A grey one is printed with one ink.
    fn picture(&mut self, logo: &Logo) -> Ref {
        let picture = logo.picture();
        let mut plane = |bytes: Vec<u8>, space: &[u8], mask: Option<Ref>| {
            let (id, data) = (self.reserve(), deflated(&bytes));
            let mut image = self.pdf.image_xobject(id, &data);
            image.filter(Filter::FlateDecode);
            image
                .width(picture.width() as i32)
                .height(picture.height() as i32);
            image.color_space_name(Name(space)).bits_per_component(8);
            if let Some(mask) = mask {
                image.s_mask(mask);
            }
            id
        };
        let alphas = Vec::from_iter(picture.pixels().map(|pixel| pixel[3]));
        let is_sheer = alphas.iter().any(|&alpha| alpha < 0xFF);
        let mask = is_sheer.then(|| plane(alphas, b"DeviceGray", None));
        let colors = || picture.pixels().map(|pixel| Color::from(pixel.0));
        match colors().map(Color::as_grey).collect() {
            Some(greys) => plane(greys, b"DeviceGray", mask),
            None => plane(colors().flat_map(Color::rgb).collect(), b"DeviceRGB", mask),
        }
    }
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, COMPRESSION)
}

/// Pages of one size, in points.
pub(super) struct Document {
    objects: Objects,
    size: Vec2,
    /// The content of each page that is finished.
    pages: Vec<Ref>,
    page: Content,
    logos: Vec<(Logo, Ref)>,
    opacities: BTreeSet<u8>,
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
            page: Content::new(),
            logos: Vec::new(),
            opacities: BTreeSet::new(),
            fonts: Fonts::default(),
        }
    }

    /// Draws a figure at `scale` points a module, with its top left so far from that of the page.
    pub fn draw(&mut self, figure: &Figure, corner: Vec2, scale: f32) {
        self.page.save_state();
        self.page
            .transform([scale, 0.0, 0.0, -scale, corner.x, self.size.y - corner.y]);
        for (color, path) in figure.layers() {
            self.page.save_state();
            self.set_color(color);
            fill(&mut self.page, &path);
            self.page.restore_state();
        }
        if let Some(placed) = &figure.logo {
            self.draw_logo(placed);
        }
        if let Some(caption) = &figure.caption {
            self.draw_caption(caption);
        }
        self.page.restore_state();
    }

    fn set_color(&mut self, color: Color) {
        if color.alpha() < 0xFF {
            self.opacities.insert(color.alpha());
            self.page
                .set_parameters(Name(&key('A', color.alpha().into())));
        }
        match color.process() {
            Process::Grey(grey) => self.page.set_fill_gray(grey),
            Process::Rgb([red, green, blue]) => self.page.set_fill_rgb(red, green, blue),
            Process::Cmyk([c, m, y, k]) => self.page.set_fill_cmyk(c, m, y, k),
        };
    }

    fn draw_logo(&mut self, &PlacedLogo { logo, corner, size }: &PlacedLogo) {
        let known = self
            .logos
            .iter()
            .position(|(known, _)| known.shares_picture(logo));
        let index = known.unwrap_or_else(|| {
            self.logos.push((logo.clone(), self.objects.picture(logo)));
            self.logos.len() - 1
        });
        self.page
            .save_state()
            .transform([size.x, 0.0, 0.0, -size.y, corner.x, corner.y + size.y])
            .x_object(Name(&key('L', index)))
            .restore_state();
    }

    fn draw_caption(&mut self, caption: &Caption) {
        self.set_color(caption.color);
        self.page.begin_text();
        for line in &caption.lines {
            let start = caption.start(line);
            self.page
                .set_text_matrix([1.0, 0.0, 0.0, -1.0, start.x, start.y]);
            for (font, codes) in self.fonts.spell(&line.text) {
                self.page
                    .set_font(Name(&key('F', font)), caption.size)
                    .show(Str(&codes));
            }
        }
        self.page.end_text();
    }

    pub fn end_page(&mut self) {
        let content = std::mem::replace(&mut self.page, Content::new()).finish();
        self.pages.push(self.objects.stream(content.as_slice()));
    }

    pub fn finish(mut self) -> Vec<u8> {
        let resources = self.write_resources();
        let Self {
            mut objects,
            size,
            pages,
            ..
        } = self;
        let (catalog, tree) = (objects.reserve(), objects.reserve());
        let mut kids = Vec::new();
        for content in pages {
            let id = objects.reserve();
            let mut page = objects.pdf.page(id);
            page.parent(tree)
                .media_box(Rect::new(0.0, 0.0, size.x, size.y));
            page.contents(content).pair(Name(b"Resources"), resources);
            kids.push(id);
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

    fn write_resources(&mut self) -> Ref {
        let fonts = self.fonts.write(&mut self.objects);
        let id = self.objects.reserve();
        let mut resources = self.objects.pdf.indirect(id).dict();
        let logos = self.logos.iter().map(|&(_, id)| id).collect();
        for (kind, letter, ids) in [("Font", 'F', fonts), ("XObject", 'L', logos)] {
            let mut entries = resources.insert(Name(kind.as_bytes())).dict();
            for (index, id) in ids.into_iter().enumerate() {
                entries.pair(Name(&key(letter, index)), id);
            }
        }
        let mut states = resources.insert(Name(b"ExtGState")).dict();
        for &alpha in &self.opacities {
            let mut state = states.insert(Name(&key('A', alpha.into()))).dict();
            state.pair(Name(b"ca"), f32::from(alpha) / 255.0);
        }
        id
    }
}

/// The name of a resource.
fn key(letter: char, number: usize) -> Vec<u8> {
    format!("{letter}{number}").into_bytes()
}

fn fill(content: &mut Content, path: &Path) {
    for &step in path.map(rounded).steps() {
        match step {
            Step::Move(to) => content.move_to(to.x, to.y),
            Step::Line(to) => content.line_to(to.x, to.y),
            Step::Curve(a, b, to) => content.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y),
            Step::Close => content.close_path(),
        };
    }
    if !path.steps().is_empty() {
        content.fill_nonzero();
    }
}

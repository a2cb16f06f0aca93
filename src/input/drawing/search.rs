//! Searches a drawing: first its details, each at its own scale, and then the whole.

use std::borrow::Cow;

use glam::{Affine2, Vec2};
use image::DynamicImage;

use super::area::affine;
use super::details::{self, PIXELS_A_MODULE};
use super::paint::View;
use super::{Area, Drawing, Item, Kind};
use crate::input::page::check_room_to_search;
use crate::input::{Error, Warning, guard};
use crate::scan::{Effort, Examination, Unread};

/// A code may fill its page, so this share of the page is added round it as a quiet zone.
const BORDER: f32 = 0.03;

/// No view has more pixels than this: A3 at 600 dpi.
const MAX_VIEW_PIXELS: f32 = 72e6;

/// The pixels that the crowds of marks on a page may take together, and that one of them may. A map
/// is crowded all over.
const CROWD_PIXELS: f32 = 24e6;
const ONE_CROWD_PIXELS: f32 = 12e6;

/// The pixels that the pictures on a page may take together.
const PICTURE_PIXELS: f32 = 2.0 * MAX_VIEW_PIXELS;

/// Each view takes a pass over the page's items, however small it is.
const MAX_VIEWS: usize = 2000;

/// So many symbols that did not read get a closer look.
const CLOSER_LOOKS: usize = 8;

/// A picture of this many pixels that is alone on its page is a scan.
const SCAN_PIXELS: u64 = 500_000;

impl View {
    /// The finest view of an area with at most so many pixels, and at most this scale.
    fn fitting(area: Area, scale: f32, pixels: f32) -> Self {
        // A sliver is bounded by its length.
        let longest = (pixels.sqrt() * 8.0) / area.size().max_element();
        let scale = scale.min((pixels / area.extent()).sqrt()).min(longest);
        Self { area, scale }
    }

    fn within(self, pixels: f32) -> Self {
        Self::fitting(self.area, self.scale, pixels)
    }

    /// From its pixels to the page's units.
    fn onto(self) -> Affine2 {
        Affine2::from_scale_angle_translation(Vec2::splat(self.scale.recip()), 0.0, self.area.min)
    }
}

/// How finely a whole page is seen: at most so many pixels to the unit, and so many in all.
#[derive(Clone, Copy)]
pub struct Resolution {
    pub scale: f32,
    pub pixels: f32,
}

impl Resolution {
    pub fn scale_for(self, size: Vec2) -> f32 {
        View::fitting(Area::of_size(size), self.scale, self.pixels).scale
    }
}

impl Drawing {
    /// The whole page.
    pub fn into_picture(mut self, scale: f32) -> Result<DynamicImage, Error> {
        self.picture(View {
            area: self.page,
            scale,
        })
    }

    pub fn search(
        mut self,
        overview: Resolution,
        examination: &mut Examination<'_>,
    ) -> Result<Option<Warning>, Error> {
        if let Some((scan, onto)) = self.scan()? {
            check_room_to_search(&scan)?;
            examination.search(&*scan, onto);
        } else if !self.items.is_empty() {
            self.search_views(overview, examination)?;
        }
        Ok(self.loss)
    }

    fn search_views(
        &mut self,
        overview: Resolution,
        examination: &mut Examination<'_>,
    ) -> Result<(), Error> {
        let area = self.page.grown(BORDER * self.page.size().min_element());
        let overview = View {
            area,
            scale: overview.scale_for(self.page.size()),
        };
        let [pictures, crowds] = details::find(&self.items, overview);
        let effort = examination.effort();

        // What is drawn is clean, and most crowds are not codes.
        examination.cap_effort(Effort::Normal);
        let crowds = crowds.into_iter().map(|view| view.within(ONE_CROWD_PIXELS));
        self.search_details(crowds, CROWD_PIXELS, examination)?;
        examination.cap_effort(effort);
        let pictures = pictures
            .into_iter()
            .map(|view| view.within(MAX_VIEW_PIXELS));
        self.search_details(pictures, PICTURE_PIXELS, examination)?;

        if !examination.is_done() {
            let picture = self.picture(overview)?;
            check_room_to_search(&picture)?;
            examination.search(&picture, overview.onto());
        }
        let unread = examination.report().unread().iter().take(CLOSER_LOOKS);
        let closer = Vec::from_iter(
            unread
                .map(closer_look)
                .filter(|view| view.scale > 2.0 * overview.scale),
        );
        self.search_details(closer, CROWD_PIXELS, examination)
    }

    fn search_details(
        &mut self,
        views: impl IntoIterator<Item = View>,
        mut pixels: f32,
        examination: &mut Examination<'_>,
    ) -> Result<(), Error> {
        for view in views.into_iter().take(MAX_VIEWS) {
            if view.pixels() <= pixels && !examination.is_done() {
                pixels -= view.pixels();
                let picture = self.grey_picture(view)?;
                check_room_to_search(&picture)?;
                examination.search_brightness(&picture, view.onto());
            }
        }
        Ok(())
    }

    /// The page's one picture, if it is a scan that is shown whole, which needs no painting.
    fn scan(&self) -> Result<Option<(Cow<'_, DynamicImage>, Affine2)>, Error> {
        let [
            Item {
                bounds,
                kind: Kind::Picture(picture, transform),
                ..
            },
        ] = &self.items[..]
        else {
            return Ok(None);
        };
        let is_whole = self
            .page
            .grown(0.01 * self.page.size().min_element())
            .contains(*bounds);
        let (onto, pixels) = (
            affine(*transform),
            u64::from(picture.width()) * u64::from(picture.height()),
        );
        if !is_whole || pixels < SCAN_PIXELS || picture.color().has_alpha() {
            return Ok(None);
        }
        if onto.matrix2.determinant() > 0.0 {
            return Ok(Some((Cow::Borrowed(picture), onto)));
        }
        guard::check_memory(picture.as_bytes().len() as u64)?;
        let flip = Affine2::from_cols(Vec2::X, Vec2::NEG_Y, Vec2::Y * picture.height() as f32);
        Ok(Some((Cow::Owned(picture.flipv()), onto * flip)))
    }
}

fn closer_look(unread: &Unread) -> View {
    let (area, version) = (
        Area::round(unread.corners().map(Vec2::from)),
        unread.version(),
    );
    let module = (area.extent() / (version.width() * version.height()) as f32).sqrt();
    View {
        area: area.grown(0.25 * area.size().max_element()),
        scale: 2.0 * PIXELS_A_MODULE / module,
    }
}

//! Searches a page: its scans, then its details, each at its own scale, and then the whole.

use glam::Vec2;
use image::DynamicImage;

use super::details::{CROWD_PIXELS, PIXELS_A_MODULE};
use super::scan::Scan;
use super::{Area, Survey, View};
use crate::input::page::check_room_to_search;
use crate::input::{Error, LimitError, Warning, samples};
use crate::scan::{Effort, Examination};
use crate::symbol::Version;

/// No view has more pixels than this: A3 at 600 dpi.
const MAX_VIEW_PIXELS: f32 = 72e6;

/// The pixels that the crowds of marks on a page may take together, and that its pictures may.
const ALL_CROWD_PIXELS: f32 = 2.0 * CROWD_PIXELS;
const ALL_PICTURE_PIXELS: f32 = 2.0 * MAX_VIEW_PIXELS;

/// Each view takes a pass over the page, however small it is.
const MAX_VIEWS: usize = 2000;

/// So many symbols that did not read get a closer look.
const CLOSER_LOOKS: usize = 8;

/// A view that is too much work is tried with half its pixels, up to so many times.
const HALVINGS: i32 = 4;

/// A surveyed page, and its renderer, which gives a view's pixels in RGBA.
pub struct Drawing<R> {
    survey: Survey,
    render: R,
    /// Whether a detail was too much work to draw as finely as it called for.
    is_curtailed: bool,
}

impl<R: FnMut(View) -> Result<Vec<u8>, Error>> Drawing<R> {
    pub fn new(survey: Survey, render: R) -> Self {
        Self {
            survey,
            render,
            is_curtailed: false,
        }
    }

    /// The whole page.
    pub fn into_picture(mut self, scale: f32) -> Result<DynamicImage, Error> {
        let area = self.survey.page;
        self.survey.load.admit(View { area, scale })?;
        self.render(View { area, scale })
    }

    /// Tells if a part had to be left out.
    pub fn search(mut self, examination: &mut Examination<'_>) -> Result<Option<Warning>, Error> {
        let (mut doubts, mut scanned) = (Vec::new(), 0.0);
        for scan in self.survey.take_scans() {
            scanned += scan.grid().area().extent();
            doubts.extend(search_scan(scan, examination)?);
        }
        self.search_details(doubts, ALL_PICTURE_PIXELS, examination)?;
        // Drawing a scanned page would decode the scan again, for the sake of a few words.
        let is_scanned =
            2.0 * scanned > self.survey.page.extent() && !self.survey.has_loose_marks();
        if !is_scanned || examination.effort() == Effort::Max {
            self.search_views(examination)?;
        }
        let what = "its finest details, which are too much work for the limits";
        Ok(self.is_curtailed.then(|| Warning::NotDrawn(what.into())))
    }

    fn search_views(&mut self, examination: &mut Examination<'_>) -> Result<(), Error> {
        // The details may use up what the limits allow, so the overview is paid for first.
        let overview = self.afford(self.survey.overview)?;
        let (effort, details) = (examination.effort(), &self.survey.details);
        let (crowds, pictures) = (details.crowds(), details.pictures());

        // What is drawn is clean, and most crowds are not codes.
        examination.cap_effort(Effort::Normal);
        self.search_details(crowds, ALL_CROWD_PIXELS, examination)?;
        examination.cap_effort(effort);
        self.search_details(pictures, ALL_PICTURE_PIXELS, examination)?;

        if !examination.is_done() {
            let picture = self.render(overview)?;
            check_room_to_search(&picture)?;
            examination.search(&picture, overview.onto());
        }
        let unread = examination.report().unread().iter().take(CLOSER_LOOKS);
        let closer = unread.map(|unread| closer_look(unread.corners(), unread.version()));
        let closer = closer
            .filter(|view| view.scale > 2.0 * overview.scale)
            .collect();
        self.search_details(closer, ALL_CROWD_PIXELS, examination)
    }

    fn search_details(
        &mut self,
        views: Vec<View>,
        mut pixels: f32,
        examination: &mut Examination<'_>,
    ) -> Result<(), Error> {
        self.is_curtailed |= views.len() > MAX_VIEWS;
        for view in self.gathered(views) {
            if examination.is_done() {
                break;
            }
            let view = match (view.pixels() <= pixels).then(|| self.afford(view)) {
                Some(Err(LimitError::TooIntricate)) | None => {
                    self.is_curtailed = true;
                    continue;
                }
                Some(view) => view?,
            };
            pixels -= view.pixels();
            let picture = self.render(view)?;
            check_room_to_search(&picture)?;
            examination.search_brightness(&picture, view.onto());
        }
        Ok(())
    }

    /// Makes one view of several where the pixels between them cost less than another pass.
    fn gathered(&self, views: Vec<View>) -> Vec<View> {
        let spare = self.survey.load.pixels_worth_a_pass();
        let mut gathered: Vec<View> = Vec::new();
        for view in views.into_iter().take(MAX_VIEWS) {
            let Some(area) = view.area.meet(self.survey.surroundings()) else {
                continue;
            };
            let view = View { area, ..view }.within(MAX_VIEW_PIXELS);
            let partner = gathered.iter_mut().find(|other| {
                let (both, apart) = (other.union(view), other.pixels() + view.pixels());
                both.pixels() <= apart + spare && both.within(CROWD_PIXELS).scale == both.scale
            });
            match partner {
                Some(other) => *other = other.union(view),
                None => gathered.push(view),
            }
        }
        gathered
    }

    /// Pays for a view, or for a coarser one if it is too much work.
    fn afford(&mut self, view: View) -> Result<View, LimitError> {
        for halvings in 0..=HALVINGS {
            let scale = view.scale * std::f32::consts::FRAC_1_SQRT_2.powi(halvings);
            let view = View { scale, ..view };
            match self.survey.load.admit(view) {
                Err(LimitError::TooIntricate) => self.is_curtailed = true,
                outcome => return outcome.map(|()| view),
            }
        }
        Err(LimitError::TooIntricate)
    }

    fn render(&mut self, view: View) -> Result<DynamicImage, Error> {
        samples::picture_8(view.size(), 4, (self.render)(view)?)
    }
}

/// A code in a scan may be clipped away or covered, as by a sticker. Where that could be, it is taken
/// back, and a view of its place is given: only the renderer knows what shows there.
fn search_scan(mut scan: Scan, examination: &mut Examination<'_>) -> Result<Vec<View>, Error> {
    if examination.is_done() {
        return Ok(Vec::new());
    }
    let earlier = Vec::from_iter(
        examination
            .report()
            .found()
            .iter()
            .map(|found| found.corners()),
    );
    let plane = scan.flatten()?;
    check_room_to_search(&plane.pixels)?;
    examination.search(&plane.pixels, plane.placing);
    let (whole, may_hold_more, mut doubts) =
        (scan.grid().view(), examination.is_done(), Vec::new());
    examination.retain(|found| {
        let corners = found.corners();
        let shows =
            earlier.contains(&corners) || !scan.may_hide(Area::round(corners.map(Vec2::from)));
        let view = closer_look(corners, found.version());
        let scale = view.scale.min(2.0 * whole.scale);
        doubts.extend((!shows).then_some(View { scale, ..view }));
        shows
    });
    // The search may have stopped at a code that does not count.
    doubts.extend((may_hold_more && !doubts.is_empty()).then_some(whole));
    Ok(doubts)
}

fn closer_look(corners: [[f32; 2]; 4], version: Version) -> View {
    let area = Area::round(corners.map(Vec2::from));
    let module = (area.extent() / (version.width() * version.height()) as f32).sqrt();
    View {
        area: area.grown(0.25 * area.size().max_element()),
        scale: 2.0 * PIXELS_A_MODULE / module,
    }
}

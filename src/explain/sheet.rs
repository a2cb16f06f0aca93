//! Lays out the whole explanation.

use std::cmp::Reverse;

use image::{DynamicImage, RgbImage};

use super::page::{MARGIN, MEASURE, Page, Panel, Type, counted};
use super::photo::Turn;
use super::subject::Subject;
use super::{budget, modules, photo};
use crate::scan::{Found, Report};

/// A sheet may hold hundreds of codes; only the most damaged get a section each.
const MAX_SECTIONS: usize = 4;
const MAX_VIEWS: usize = 8;
const GUTTER: u32 = 32;
const PANEL_SIDE: u32 = (MEASURE - GUTTER) / 2;

/// Draws the picture beside the straightened grid of its code, with the hidden and the wrongly seen
/// modules marked, and how much of each block's parity their repair took.
///
/// A failed read shows how far it got. Of several codes, the four most damaged are shown in full.
/// `picture` is the one that the report was made from, or `None` for a typed grid.
///
/// ```
/// let picture = qrmend::Encoder::new().encode("hello")?.to_image(8).into();
/// let report = qrmend::Scanner::new().examine(&picture);
/// let sheet = qrmend::explain(Some(&picture), &report);
/// assert!(sheet.width() > picture.width());
/// # Ok::<(), qrmend::EncodeError>(())
/// ```
#[must_use]
pub fn explain(picture: Option<&DynamicImage>, report: &Report) -> RgbImage {
    let picture = picture.filter(|picture| picture.width() > 0 && picture.height() > 0);
    let mut page = Page::new();
    page.grow(MARGIN - 10);
    match Subject::all(report).as_mut_slice() {
        [] => nothing_found(&mut page, picture),
        [subject] => section(&mut page, Shown::of(picture), *subject, ""),
        subjects => several(&mut page, picture, subjects),
    }
    page.grow(MARGIN - 10);
    page.image
}

/// Like [`explain`], for a [`Merger`](crate::Merger): the symbols that it read, and then what each
/// view gave by itself. The first eight views are shown.
#[must_use]
pub fn explain_merged(views: &[(Option<&DynamicImage>, &Report)], merged: &[&Found]) -> RgbImage {
    let mut page = Page::new();
    page.grow(MARGIN - 10);
    let (read, all) = (counted(merged.len(), "code"), counted(views.len(), "view"));
    page.line(Type::TITLE, &format!("{read} read from {all}"));
    for &found in merged.iter().take(MAX_SECTIONS) {
        page.rule();
        section(&mut page, Shown::Merged, Subject::Read(found), "Together: ");
    }
    for (number, &(picture, report)) in (1..=MAX_VIEWS).zip(views) {
        page.rule();
        let name = format!("View {number}: ");
        match Subject::all(report)
            .into_iter()
            .max_by_key(|subject| subject.trouble())
        {
            Some(subject) => section(&mut page, Shown::of(picture), subject, &name),
            None => page.line(Type::TITLE, &format!("{name}No code was found")),
        }
    }
    page.grow(MARGIN - 10);
    page.image
}

/// What stands beside a symbol's straightened grid.
#[derive(Clone, Copy)]
enum Shown<'a> {
    Picture(&'a DynamicImage),
    Typed,
    Merged,
}

impl<'a> Shown<'a> {
    fn of(picture: Option<&'a DynamicImage>) -> Self {
        picture
            .filter(|picture| picture.width() > 0 && picture.height() > 0)
            .map_or(Self::Typed, Self::Picture)
    }
}

fn nothing_found(page: &mut Page, picture: Option<&DynamicImage>) {
    page.line(Type::TITLE, "No code was found");
    page.paragraph(
        Type::BODY,
        "A code is found by the large squares in its corners. Try a sharper or closer picture, \
         or, if those squares are gone, give the positions of the code's four corners.",
    );
    if let Some(picture) = picture {
        photo::overview(page, picture, &[], 0);
    }
}

fn several(page: &mut Page, picture: Option<&DynamicImage>, subjects: &mut [Subject]) {
    subjects.sort_by_key(|subject| Reverse(subject.trouble()));
    let read = subjects
        .iter()
        .filter_map(|subject| subject.found())
        .count();
    page.line(
        Type::TITLE,
        &format!("{} found, {read} read", counted(subjects.len(), "code")),
    );
    let shown = subjects.len().min(MAX_SECTIONS);
    if shown < subjects.len() {
        page.line(
            Type::BODY,
            &format!("The {shown} most damaged are numbered, and shown below."),
        );
    }
    if let Some(picture) = picture {
        photo::overview(page, picture, subjects, shown);
    }
    for (index, &subject) in subjects[..shown].iter().enumerate() {
        page.rule();
        section(
            page,
            Shown::of(picture),
            subject,
            &format!("{}. ", index + 1),
        );
    }
}

fn section(page: &mut Page, shown: Shown, subject: Subject, number: &str) {
    page.line(Type::TITLE, &format!("{number}{}", subject.verdict()));
    page.line(Type::LEAD, &subject.message());
    page.line(Type::BODY, &subject.details());
    page.grow(22);

    let left_heading = match (shown, Turn::of(subject)) {
        (Shown::Typed, _) => "The grid as typed",
        (Shown::Merged, _) => "The views, laid together",
        (_, Turn { mirrored: true, .. }) => "The picture, flipped to match",
        (_, Turn { quarters: 1.., .. }) => "The picture, turned to match",
        _ => "The picture",
    };
    let right_heading = match subject {
        Subject::Read(_) => "Its squares, straightened and repaired",
        Subject::Unread(_) => "Its squares, straightened",
    };
    let [seen, straightened] = panels(page, subject, [left_heading, right_heading]);
    match shown {
        Shown::Picture(picture) => photo::close_up(page, seen, picture, subject),
        Shown::Typed | Shown::Merged => modules::as_seen(page, seen, subject),
    }
    modules::marked(page, straightened, subject);
    modules::legend(page, subject);

    let blocks = &subject.diagnosis().blocks;
    if !blocks.is_empty() {
        page.rule();
        budget::draw(page, blocks);
    }
}

/// Adds two empty panels: side by side, or one above the other for a long, low symbol.
fn panels(page: &mut Page, subject: Subject, headings: [&str; 2]) -> [Panel; 2] {
    const HEADING: u32 = Type::HEADING.size + 8;
    let mut row = |width, height| {
        let top = page.grow(HEADING + height + 24) + HEADING;
        Panel {
            left: MARGIN,
            top,
            width,
            height,
        }
    };
    let panels = if subject.diagnosis().width > 3 * subject.diagnosis().height {
        [row(MEASURE, MEASURE / 4), row(MEASURE, MEASURE / 4)]
    } else {
        let first = row(PANEL_SIDE, PANEL_SIDE);
        [
            first,
            Panel {
                left: MARGIN + PANEL_SIDE + GUTTER,
                ..first
            },
        ]
    };
    for (panel, heading) in panels.into_iter().zip(headings) {
        page.write(panel.left, panel.top - HEADING, Type::HEADING, heading);
        page.mount(panel);
    }
    panels
}

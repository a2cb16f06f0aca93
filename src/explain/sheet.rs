//! Lays out the whole explanation.

use std::cmp::Reverse;

use image::{DynamicImage, RgbImage};

use super::page::{MARGIN, MEASURE, Page, Type, counted};
use super::subject::Subject;
use super::{budget, modules, photo};
use crate::scan::Report;

/// A sheet may hold hundreds of codes; only the most damaged get a section each.
const MAX_SECTIONS: usize = 4;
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
pub fn explain(picture: Option<&DynamicImage>, report: &Report) -> RgbImage {
    let picture = picture.filter(|picture| picture.width() > 0 && picture.height() > 0);
    let mut page = Page::new();
    page.grow(MARGIN - 10);
    match Subject::all(report).as_mut_slice() {
        [] => nothing_found(&mut page, picture),
        [subject] => section(&mut page, picture, *subject, ""),
        subjects => several(&mut page, picture, subjects),
    }
    page.grow(MARGIN - 10);
    page.image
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
        section(page, picture, subject, &format!("{}. ", index + 1));
    }
}

fn section(page: &mut Page, picture: Option<&DynamicImage>, subject: Subject, number: &str) {
    page.line(Type::TITLE, &format!("{number}{}", subject.verdict()));
    page.line(Type::LEAD, &subject.message());
    page.line(Type::BODY, &subject.details());
    page.grow(22);

    let right = MARGIN + PANEL_SIDE + GUTTER;
    let top = page.grow(Type::HEADING.size + 8);
    let left_heading = if picture.is_some() {
        "The picture"
    } else {
        "The grid as typed"
    };
    let right_heading = match subject {
        Subject::Read(_) => "Its squares, straightened and repaired",
        Subject::Unread(_) => "Its squares, straightened",
    };
    page.write(MARGIN, top, Type::HEADING, left_heading);
    page.write(right, top, Type::HEADING, right_heading);

    let top = page.grow(PANEL_SIDE);
    match picture {
        Some(picture) => photo::close_up(page, (MARGIN, top), PANEL_SIDE, picture, subject),
        None => modules::as_seen(page, (MARGIN, top), PANEL_SIDE, subject),
    }
    modules::marked(page, (right, top), PANEL_SIDE, subject);
    for left in [MARGIN, right] {
        page.frame(left, top, PANEL_SIDE, PANEL_SIDE);
    }
    page.grow(24);
    modules::legend(page, subject);

    let blocks = &subject.anatomy().blocks;
    if !blocks.is_empty() {
        page.rule();
        budget::draw(page, blocks);
    }
}

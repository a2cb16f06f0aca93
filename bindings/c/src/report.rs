//! The lists of symbols that a read gives.

use qrmend::{Report, Update};

use crate::symbol::QrmendSymbol;

/// List: the symbols that were read.
pub const QRMEND_LIST_FOUND: i32 = 400;
/// List: those of them that the session has not given before. From a scanner, all of them.
pub const QRMEND_LIST_FRESH: i32 = 401;
/// List: the symbols that were seen and could not be read.
pub const QRMEND_LIST_UNREAD: i32 = 402;

/// What a frame or a file showed. It does not depend on the scanner, the session or the input.
#[derive(Default)]
pub struct QrmendReport {
    found: Vec<QrmendSymbol>,
    fresh: Option<Vec<QrmendSymbol>>,
    unread: Vec<QrmendSymbol>,
    is_cut_short: bool,
}

impl QrmendReport {
    pub(crate) fn add_page(&mut self, page: usize, report: &Report) {
        self.found.extend(QrmendSymbol::found(report.found(), page));
        self.unread
            .extend(QrmendSymbol::unread(report.unread(), page));
        self.is_cut_short |= report.is_cut_short();
    }

    pub(crate) fn of_update(update: &Update) -> Self {
        Self {
            found: QrmendSymbol::found(update.in_view(), 1).collect(),
            fresh: Some(QrmendSymbol::found(update.fresh(), 1).collect()),
            unread: QrmendSymbol::unread(update.unread(), 1).collect(),
            is_cut_short: update.is_cut_short(),
        }
    }

    fn list(&self, list: i32) -> &[QrmendSymbol] {
        match list {
            QRMEND_LIST_FOUND => &self.found,
            QRMEND_LIST_FRESH => self.fresh.as_ref().unwrap_or(&self.found),
            QRMEND_LIST_UNREAD => &self.unread,
            _ => &[],
        }
    }
}

/// How many symbols one of the QRMEND_LIST_ lists has.
#[unsafe(no_mangle)]
pub extern "C" fn qrmend_report_count(report: Option<&QrmendReport>, list: i32) -> usize {
    report.map_or(0, |report| report.list(list).len())
}

/// A symbol of that list, counted from 0, or NULL past its end.
#[unsafe(no_mangle)]
pub extern "C" fn qrmend_report_symbol(
    report: Option<&QrmendReport>,
    list: i32,
    index: usize,
) -> Option<&QrmendSymbol> {
    report?.list(list).get(index)
}

/// Whether the time limit ended a search, so that symbols may be missing.
#[unsafe(no_mangle)]
pub extern "C" fn qrmend_report_is_cut_short(report: Option<&QrmendReport>) -> bool {
    report.is_some_and(|report| report.is_cut_short)
}

#[unsafe(no_mangle)]
pub extern "C" fn qrmend_report_free(report: Option<Box<QrmendReport>>) {
    drop(report);
}

//! What a file gave.

use qrmend::image::RgbImage;
use qrmend::input::{Error, Page, Unit};
use qrmend::{Found, Merged, Scanner, Unread};

use super::merging::View;
use super::open;

/// So many errors and so many warnings are kept of one file, since a stream may have no end.
const MAX_MESSAGES: usize = 100;

/// A symbol that was read.
pub struct Symbol {
    pub found: Found,
    /// The views that gave it together, or none if it was read alone.
    pub merged: Vec<View>,
}

impl From<&Found> for Symbol {
    fn from(found: &Found) -> Self {
        Self {
            found: found.clone(),
            merged: Vec::new(),
        }
    }
}

impl From<Merged<View>> for Symbol {
    fn from(merged: Merged<View>) -> Self {
        Self {
            merged: match merged.sources() {
                [_] => Vec::new(),
                views => views.to_vec(),
            },
            found: merged.into_found(),
        }
    }
}

/// The symbols on one page or frame.
pub struct PageReport {
    /// From 1.
    pub number: usize,
    /// Of the symbols' corners.
    pub unit: Unit,
    pub symbols: Vec<Symbol>,
    pub unread: Vec<Unread>,
}

impl PageReport {
    pub fn found(&self) -> impl Iterator<Item = &Found> {
        self.symbols.iter().map(|symbol| &symbol.found)
    }
}

/// What one file gave, or a stream since it was last reported.
#[derive(Default)]
pub struct FileReport {
    /// Those that show a symbol.
    pub pages: Vec<PageReport>,
    /// Why the file, or pages of it, could not be read, each with its page.
    pub errors: Vec<(usize, Error)>,
    pub warnings: Vec<String>,
    /// Whether any page was opened.
    pub opened: bool,
    /// Whether the time ran out on any page.
    pub is_cut_short: bool,
    /// Whether the file is a typed grid.
    pub typed: bool,
    /// The drawing of the page most worth explaining, if one was asked for.
    pub explanation: Option<RgbImage>,
}

impl FileReport {
    pub fn failed(error: Error) -> Self {
        Self {
            errors: vec![(1, error)],
            ..Self::default()
        }
    }

    pub fn found(&self) -> impl Iterator<Item = &Found> {
        self.pages.iter().flat_map(PageReport::found)
    }

    pub fn unread(&self) -> impl Iterator<Item = &Unread> {
        self.pages.iter().flat_map(|page| &page.unread)
    }

    /// Tries the unread symbols again with this scanner's hints.
    pub fn reconsider(&mut self, scanner: &Scanner) {
        for page in &mut self.pages {
            page.unread.retain(|unread| {
                let found = scanner.reconsider(unread);
                page.symbols.extend(found.iter().map(Symbol::from));
                found.is_none()
            });
        }
    }

    /// Tells of the symbols that were seen and not read, for when others were.
    pub fn also_unread(&self) -> Option<String> {
        let page = self.pages.iter().find(|page| !page.unread.is_empty())?;
        let first = open::on_page(page.number, &page.unread[0]);
        Some(match self.unread().count() {
            1 => format!("1 code was not read: {first}"),
            count => format!("{count} codes were not read, among them: {first}"),
        })
    }

    /// Notes that the time ran out on a page.
    pub fn cut_short(&mut self, page: usize) {
        self.is_cut_short = true;
        if self.warnings.len() < MAX_MESSAGES {
            let warning = "the time ran out before the search ended, so codes may be missing";
            self.warnings.push(open::on_page(page, warning));
        }
    }

    pub fn error_messages(&self) -> impl Iterator<Item = String> {
        let errors = self.errors.iter();
        errors.map(|(page, error)| open::on_page(*page, open::describe(error)))
    }

    pub fn add_error(&mut self, page: usize, error: Error) {
        if self.errors.len() < MAX_MESSAGES {
            self.errors.push((page, error));
        }
    }

    pub fn add_page(&mut self, page: &Page, symbols: Vec<Symbol>, mut unread: &[Unread]) {
        self.opened = true;
        self.typed = page.grid().is_some();
        let warnings = page.warnings().iter();
        let warnings = warnings.map(|warning| open::on_page(page.number(), warning));
        self.warnings
            .extend(warnings.take(MAX_MESSAGES - self.warnings.len()));
        // What one frame cannot read is most likely what another has read, or has failed to.
        if page.is_frame() && !self.pages.is_empty() {
            unread = &[];
            self.pages
                .retain(|earlier| symbols.is_empty() || !earlier.symbols.is_empty());
        }
        if !symbols.is_empty() || !unread.is_empty() {
            self.pages.push(PageReport {
                number: page.number(),
                unit: page.unit(),
                symbols,
                unread: unread.to_vec(),
            });
        }
    }
}

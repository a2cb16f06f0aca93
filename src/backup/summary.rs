//! How much of one backup has been seen.

use std::collections::BTreeMap;
use std::fmt;

use super::label::Series;
use super::stream::Header;

/// What a [`Restorer`](super::Restorer) has seen of one backup. It displays as the backup's id, with
/// its name and date if those are known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summary {
    pub(super) series: Series,
    pub(super) header: Option<Header>,
    /// For each page that was seen, from 1, how many of its symbols were read whole.
    pub(super) read: BTreeMap<usize, usize>,
    pub(super) half_read: usize,
}

impl Summary {
    /// The six hexadecimal digits that each of its pages shows.
    pub fn id(&self) -> String {
        self.series.id_text()
    }

    /// The file's name, if it has one and the first symbol was read or restored.
    ///
    /// Whoever printed the pages chose it, so **do not use it as a path**.
    pub fn name(&self) -> Option<&str> {
        let name = self.header.as_ref()?.name.as_str();
        (!name.is_empty()).then_some(name)
    }

    /// The day of the backup in UTC, as YYYY-MM-DD, if the first symbol was read or restored.
    pub fn date(&self) -> Option<String> {
        self.header.as_ref()?.date()
    }

    /// All its pages.
    pub fn pages(&self) -> usize {
        self.series.pages
    }

    /// All its symbols.
    pub fn symbols(&self) -> usize {
        self.series.symbols()
    }

    /// Any so many of its symbols give the file.
    pub fn needed(&self) -> usize {
        self.series.data_symbols
    }

    /// The symbols that were read whole.
    pub fn read(&self) -> usize {
        self.read.values().sum()
    }

    /// The symbols that were only read in part.
    pub fn half_read(&self) -> usize {
        self.half_read
    }

    /// The pages, from 1, with a symbol that was not read whole.
    pub fn pages_to_scan(&self) -> Vec<usize> {
        let is_done = |page: &usize| self.read.get(page) == Some(&self.series.per_page());
        (1..=self.pages()).filter(|page| !is_done(page)).collect()
    }

    /// How much is missing, and where.
    pub(super) fn shortfall(&self) -> String {
        let (needed, read) = (self.needed(), self.read());
        let (symbols, more) = (self.symbols(), needed.saturating_sub(read));
        let in_part = match self.half_read {
            0 => String::new(),
            count => format!(" and {count} in part"),
        };
        let (blank, partial): (Vec<_>, Vec<_>) = self
            .pages_to_scan()
            .into_iter()
            .partition(|page| !self.read.contains_key(page));
        let lists = [(blank, "not seen"), (partial, "seen in part")];
        let lists = lists.iter().filter(|(pages, _)| !pages.is_empty());
        let lists = lists.map(|(pages, state)| format!("{} ({state})", page_list(pages)));
        format!(
            "it takes {needed} of its {symbols} codes, and has {read} whole{in_part}. \
             For the missing {more}, scan again {}",
            Vec::from_iter(lists).join(" or ")
        )
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "backup {}", self.id())?;
        if let Some(name) = self.name() {
            write!(f, " of {name:?}")?;
        }
        self.date().map_or(Ok(()), |date| write!(f, " from {date}"))
    }
}

/// As in "pages 2, 4-7".
pub(super) fn page_list(pages: &[usize]) -> String {
    let runs = pages
        .chunk_by(|page, next| page + 1 == *next)
        .map(|run| match run {
            [first, .., last] => format!("{first}-{last}"),
            _ => run[0].to_string(),
        });
    let noun = if pages.len() == 1 { "page" } else { "pages" };
    format!("{noun} {}", Vec::from_iter(runs).join(", "))
}

//! A choice of pages.

use std::ops::RangeInclusive;
use std::str::FromStr;

use super::CallerError;

/// Pages or frames, counted from 1. The default is all of them.
///
/// They are read in the file's order, once each.
///
/// ```
/// use qrmend::input::Selection;
///
/// let pages: Selection = "1,3-5,9-".parse()?;
/// assert!(pages.contains(4) && pages.contains(100) && !pages.contains(2));
/// assert!(Selection::from_iter([2, 7]).contains(7));
/// # Ok::<(), qrmend::input::CallerError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selection(Vec<RangeInclusive<usize>>);

impl Selection {
    /// Whether this page is one of them.
    pub fn contains(&self, page: usize) -> bool {
        self.0.iter().any(|range| range.contains(&page))
    }

    /// Whether any of them comes after this page.
    pub(super) fn goes_past(&self, page: usize) -> bool {
        self.0.iter().any(|range| *range.end() > page)
    }

    /// How many of them a file of so many pages has.
    #[cfg(any(test, feature = "heic", feature = "pdf"))]
    pub(super) fn count_within(&self, pages: usize) -> u64 {
        (1..=pages).filter(|&page| self.contains(page)).count() as u64
    }
}

impl Default for Selection {
    fn default() -> Self {
        Self(vec![1..=usize::MAX])
    }
}

impl FromIterator<usize> for Selection {
    fn from_iter<I: IntoIterator<Item = usize>>(pages: I) -> Self {
        Self(pages.into_iter().map(|page| page..=page).collect())
    }
}

impl FromStr for Selection {
    type Err = CallerError;

    fn from_str(text: &str) -> Result<Self, CallerError> {
        let ranges = text.split(',').map(|piece| {
            parse_range(piece.trim()).ok_or_else(|| CallerError::Selection(piece.into()))
        });
        ranges.collect::<Result<_, _>>().map(Self)
    }
}

fn parse_range(text: &str) -> Option<RangeInclusive<usize>> {
    let (first, last) = text.split_once(['-', '–']).unwrap_or((text, text));
    let number = |text: &str, open_end| match text.trim() {
        "" => Some(open_end),
        digits => digits.parse().ok(),
    };
    let range = number(first, 1)?..=number(last, usize::MAX)?;
    let has_number = text.contains(|mark: char| mark.is_ascii_digit());
    (has_number && *range.start() > 0 && !range.is_empty()).then_some(range)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_may_be_open_and_overlap() {
        let pages: Selection = " -2, 2 – 3,9-".parse().unwrap();
        let chosen = Vec::from_iter((1..=10).filter(|&page| pages.contains(page)));
        assert_eq!(chosen, [1, 2, 3, 9, 10]);
        assert_eq!(pages.count_within(9), 4);
    }

    #[test]
    fn what_names_no_page_is_refused() {
        for text in ["", "-", "0", "0-3", "5-3", "1,,2", "one", "1-2-3"] {
            assert!(text.parse::<Selection>().is_err(), "{text:?}");
        }
    }
}

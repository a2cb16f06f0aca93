//! The options of a read, and the reads that they start.

use std::cell::Cell;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::prelude::*;
use qrmend::input::{self, Limits, Options, Selection};
use qrmend::{Charset, Effort, Family, Found, Pattern, Scanner};

use crate::arguments::{self, Builder, Data, Parsed};
use crate::array::Array;
use crate::picture::Picture;
use crate::reading::Reading;
use crate::stop::{self, CutShort, Stop};
use crate::{call, errors, file};

/// As in [`Limits::new`].
const MAX_MEGAPIXELS: u64 = 256;
/// The working memory for a larger array is not kept.
const KEPT_PIXELS: usize = 32_000_000;

thread_local! {
    /// The last scanner of an array, whose working memory spares the next frame its page faults.
    static KEPT: Cell<Option<Box<(Settings, Scanner)>>> = const { Cell::new(None) };
}

#[derive(Clone, PartialEq)]
struct Settings {
    effort: Effort,
    charset: Option<Charset>,
    prefix: Option<Vec<u8>>,
    pattern: Option<Pattern>,
    corners: Option<[[f32; 2]; 4]>,
    families: Option<Vec<Family>>,
    max_symbols: Option<usize>,
    strict: bool,
    time_limit: Option<Duration>,
}

#[pyclass(frozen, module = "qrmend._native")]
pub struct Reader {
    settings: Settings,
    siblings: Vec<Found>,
    options: Options,
    bgr: bool,
    max_megapixels: u64,
    stop: Option<Arc<Stop>>,
    pub cut_short: CutShort,
}

#[pymethods]
impl Reader {
    #[new]
    #[pyo3(signature = (
        *, effort = "normal", charset = None, prefix = None, corners = None, families = None,
        max_symbols = None, bgr = false, pages = None, password = None,
        max_megapixels = None, max_pages = None, max_megabytes = None,
        strict = false, timeout = None, stop = None, pattern = None, like = Vec::new(),
    ))]
    fn new(
        effort: &str,
        charset: Option<Parsed<Charset>>,
        prefix: Option<Data>,
        corners: Option<[[f32; 2]; 4]>,
        families: Option<Vec<String>>,
        max_symbols: Option<usize>,
        bgr: bool,
        pages: Option<Parsed<Selection>>,
        password: Option<String>,
        max_megapixels: Option<u64>,
        max_pages: Option<u64>,
        max_megabytes: Option<u64>,
        strict: bool,
        timeout: Option<f64>,
        stop: Option<Bound<'_, PyAny>>,
        pattern: Option<String>,
        like: Vec<String>,
    ) -> PyResult<Self> {
        let cut_short = CutShort::default();
        let stop = stop.map(|function| Stop::new(function, cut_short.clone()));
        let named = |names: Vec<String>| {
            names
                .iter()
                .map(|it| arguments::named::<Family>(it))
                .collect()
        };
        let pattern = pattern.map(|pattern| pattern.parse().map_err(errors::of_argument));
        let mut siblings = Vec::new();
        for grid in like {
            let grid = arguments::grid(&grid)?;
            siblings.extend(call::shielded(|| {
                Scanner::new().examine_grid(&grid).into_found()
            })?);
        }
        let max_megapixels = max_megapixels.unwrap_or(MAX_MEGAPIXELS);
        let limits = Limits::new()
            .megapixels(max_megapixels)
            .given(max_pages, Limits::pages)
            .given(max_megabytes, Limits::megabytes);
        Ok(Self {
            settings: Settings {
                effort: arguments::named(effort)?,
                charset: charset.map(|charset| charset.0),
                prefix: prefix.map(|prefix| prefix.as_ref().to_vec()),
                pattern: pattern.transpose()?,
                corners,
                families: families.map(named).transpose()?,
                max_symbols,
                strict,
                time_limit: timeout.map(stop::time_limit).transpose()?,
            },
            siblings,
            options: Options::new()
                .limits(limits)
                .parsed(pages, Options::select)
                .given(password, Options::password),
            bgr,
            max_megapixels,
            stop: stop.transpose()?.map(Arc::new),
            cut_short,
        })
    }

    /// Whether any of its searches has been cut short since this was last asked.
    fn take_cut_short(&self) -> bool {
        self.cut_short.take()
    }

    fn read_array(&self, array: &Bound<'_, PyAny>) -> PyResult<Reading> {
        let (py, array) = (array.py(), self.array(array)?);
        // A scanner that holds a caller's function or siblings serves no other call.
        let is_plain = self.stop.is_none() && self.siblings.is_empty();
        let kept = KEPT
            .take()
            .filter(|kept| is_plain && kept.0 == self.settings);
        let mut kept = kept.unwrap_or_else(|| Box::new((self.settings.clone(), self.scanner())));
        let report = call::detached(py, || array.examine(&mut kept.1))??;
        KEPT.set((is_plain && array.pixel_count() <= KEPT_PIXELS).then_some(kept));
        self.cut_short.note(report.is_cut_short());
        Ok(Reading::of_array(array, report))
    }

    fn read_grid(&self, py: Python<'_>, text: &str) -> PyResult<Reading> {
        let grid = arguments::grid(text)?;
        let report = call::detached(py, || self.scanner().examine_grid(&grid))?;
        self.cut_short.note(report.is_cut_short());
        Ok(Reading::of_grid(report))
    }

    /// With `repeats`, each frame gives all of its symbols, as merging needs.
    fn read_file(&self, file: &Bound<'_, PyAny>, repeats: bool) -> PyResult<Readings> {
        let pages = file::open(file, &self.options)?;
        let mut readings = self.scanner().into_readings(pages);
        if repeats {
            readings = readings.with_repeats();
        }
        Ok(Readings {
            pages: Mutex::new(readings),
            cut_short: self.cut_short.clone(),
        })
    }

    fn load_array(&self, array: &Bound<'_, PyAny>) -> PyResult<Picture> {
        let (py, array) = (array.py(), self.array(array)?);
        call::detached(py, || array.picture().map(Picture::from))?
    }

    /// Its first page, and what is missing from that.
    fn load_file(&self, file: &Bound<'_, PyAny>) -> PyResult<(Picture, Vec<String>)> {
        let pages = file::open(file, &self.options)?;
        call::detached(file.py(), || {
            let (picture, warnings) = pages.into_picture().map_err(errors::of_file)?;
            Ok((
                picture.into(),
                warnings.iter().map(ToString::to_string).collect(),
            ))
        })?
    }
}

impl Reader {
    pub fn scanner(&self) -> Scanner {
        let settings = self.settings.clone();
        Scanner::new()
            .effort(settings.effort)
            .cancel_on(call::on_interrupt())
            .strict(settings.strict)
            .given(settings.time_limit, Scanner::time_limit)
            .given(self.stop.clone(), |scanner, stop| {
                scanner.stop_when(move || stop.is_asked())
            })
            .given(settings.charset, Scanner::charset)
            .given(settings.prefix, Scanner::prefix)
            .given(settings.pattern, Scanner::pattern)
            .like(&self.siblings)
            .given(settings.corners, Scanner::corners)
            .given(settings.families, Scanner::families)
            .given(settings.max_symbols, Scanner::max_symbols)
    }

    fn array(&self, array: &Bound<'_, PyAny>) -> PyResult<Array> {
        Array::new(array, self.bgr, self.max_megapixels)
    }
}

/// The pages of a file. One that cannot be read raises, and more may follow it.
#[pyclass(module = "qrmend._native")]
pub struct Readings {
    pages: Mutex<input::Readings<'static>>,
    cut_short: CutShort,
}

#[pymethods]
impl Readings {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Reading>> {
        let readings = self.pages.get_mut().unwrap_or_else(PoisonError::into_inner);
        let next = call::detached(py, || readings.next())?.transpose();
        let next = next.map_err(errors::of_page)?.map(Reading::of_page);
        Ok(next.inspect(|reading| self.cut_short.note(reading.report().is_cut_short())))
    }
}

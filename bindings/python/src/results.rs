//! Results as dictionaries, with the fields of the dataclasses in `_results.py`.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyType;
use qrmend::Cause;
use qrmend::input::Unit;

use crate::flaw::Flaw;
use crate::symbol::Symbol;
use crate::{call, json};

type Point = (f32, f32);
type Corners = (Point, Point, Point, Point);

fn corners(corners: [[f32; 2]; 4]) -> Corners {
    corners.map(Point::from).into()
}

/// What a symbol's corners refer to.
#[derive(Clone, Copy)]
pub struct Place {
    pub page: usize,
    pub unit: Unit,
}

#[derive(IntoPyObject)]
pub struct Found<'a> {
    text: Option<&'a str>,
    data: &'a [u8],
    corners: Corners,
    page: usize,
    unit: String,
    family: String,
    version: String,
    level: String,
    mask: u8,
    repairs: Repairs,
    within_limit: bool,
    evidence: Option<f32>,
    mirrored: bool,
    inverted: bool,
    charset: Option<String>,
    charset_guessed: bool,
    charset_doubtful: bool,
    eci: Option<u32>,
    symbology: &'a str,
    part: Option<(usize, usize, u8)>,
    code: Symbol,
    json: json::Deferred,
    fragment: Option<Vec<u8>>,
}

impl<'a> Found<'a> {
    pub fn new(found: &'a qrmend::Found, place: Place) -> Self {
        Self::merged(found, place, Vec::new())
    }

    /// `views` are the name and page of each view that gave it.
    pub fn merged(found: &'a qrmend::Found, place: Place, views: Vec<(String, usize)>) -> Self {
        let (part, shared) = (found.part(), Arc::new(found.clone()));
        Self {
            text: found.text(),
            data: found.bytes(),
            corners: corners(found.corners()),
            page: place.page,
            unit: place.unit.to_string(),
            family: found.version().family().to_string(),
            version: found.version().to_string(),
            level: found.level().to_string(),
            mask: found.mask().index(),
            repairs: Repairs(Tally::Due(shared.clone())),
            within_limit: found.is_within_limit(),
            evidence: found.evidence(),
            mirrored: found.is_mirrored(),
            inverted: found.is_inverted(),
            charset: found.charset().map(|charset| charset.to_string()),
            charset_guessed: found.is_charset_guessed(),
            charset_doubtful: found.is_charset_doubtful(),
            eci: found.eci(),
            symbology: found.symbology_identifier(),
            part: part.map(|part| (part.index() + 1, part.total(), part.parity())),
            code: Symbol(found.code().clone()),
            json: json::Deferred {
                found: shared,
                page: place.page,
                unit: place.unit,
                views,
            },
            fragment: found.fragment(),
        }
    }
}

/// How many codewords had to be restored to read a symbol.
#[pyclass(frozen, module = "qrmend")]
pub struct Repairs(Tally);

/// Counting can take as long as the read did, so it waits until someone asks.
enum Tally {
    Due(Arc<qrmend::Found>),
    Known(usize, usize),
}

#[pymethods]
impl Repairs {
    #[new]
    fn new(errors: usize, erasures: usize) -> Self {
        Self(Tally::Known(errors, erasures))
    }

    /// Codewords that were seen clearly, but wrong.
    #[getter]
    fn errors(&self) -> PyResult<usize> {
        Ok(self.counts()?.0)
    }

    /// Codewords that were hidden or in doubt.
    #[getter]
    fn erasures(&self) -> PyResult<usize> {
        Ok(self.counts()?.1)
    }

    /// Errors and erasures together.
    #[getter]
    fn total(&self) -> PyResult<usize> {
        self.counts().map(|(errors, erasures)| errors + erasures)
    }

    fn __repr__(&self) -> PyResult<String> {
        let (errors, erasures) = self.counts()?;
        Ok(format!("Repairs(errors={errors}, erasures={erasures})"))
    }

    fn __eq__(&self, other: &Self) -> PyResult<bool> {
        Ok(self.counts()? == other.counts()?)
    }

    fn __hash__(&self) -> PyResult<usize> {
        self.total()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyType>, (usize, usize))> {
        Ok((py.get_type::<Self>(), self.counts()?))
    }
}

impl Repairs {
    fn counts(&self) -> PyResult<(usize, usize)> {
        call::shielded(|| match &self.0 {
            Tally::Due(found) => (found.repairs().errors(), found.repairs().erasures()),
            Tally::Known(errors, erasures) => (*errors, *erasures),
        })
    }
}

#[derive(IntoPyObject)]
pub struct Unread<'a> {
    reason: String,
    cause: &'static str,
    codewords_short: Option<usize>,
    corners: Corners,
    page: usize,
    unit: String,
    family: String,
    version: String,
    level: Option<String>,
    unverified: Option<&'a str>,
    grid: String,
    json: String,
}

impl<'a> Unread<'a> {
    pub fn new(unread: &'a qrmend::Unread, place: Place) -> Self {
        let (cause, codewords_short) = match unread.cause() {
            Cause::NoFormat => ("no_format", None),
            Cause::TooDamaged { codewords, .. } => ("too_damaged", Some(codewords)),
            Cause::Malformed => ("malformed", None),
            Cause::Ambiguous => ("ambiguous", None),
            _ => ("other", None),
        };
        Self {
            reason: unread.to_string(),
            cause,
            codewords_short,
            corners: corners(unread.corners()),
            page: place.page,
            unit: place.unit.to_string(),
            family: unread.version().family().to_string(),
            version: unread.version().to_string(),
            level: unread.level().map(|level| level.to_string()),
            unverified: unread.legible(),
            grid: unread.grid().to_string(),
            json: json::text(&qrmend::json::Unread::new(
                unread, place.page, place.unit, false,
            )),
        }
    }
}

#[derive(IntoPyObject)]
pub struct Joined {
    text: Option<String>,
    data: Vec<u8>,
    parts: usize,
    parity_checked: bool,
    charset: Option<String>,
    charset_guessed: bool,
    charset_doubtful: bool,
    json: String,
}

impl Joined {
    pub fn new(joined: &qrmend::Joined) -> Self {
        Self {
            text: joined.text().map(String::from),
            data: joined.bytes().to_vec(),
            parts: joined.parts(),
            parity_checked: joined.is_parity_checked(),
            charset: joined.charset().map(|charset| charset.to_string()),
            charset_guessed: joined.is_charset_guessed(),
            charset_doubtful: joined.is_charset_doubtful(),
            json: json::text(&qrmend::json::Joined::from(joined)),
        }
    }
}

#[derive(IntoPyObject)]
pub struct Check {
    passes: bool,
    flaws: Vec<Flaw>,
    correction_left: isize,
    correction_capacity: usize,
    contrast: f32,
    quiet_zone: usize,
    module_pixels: f32,
    module_millimetres: Option<f32>,
    damaged_finders: usize,
    json: String,
}

impl Check {
    pub fn new(found: &qrmend::Found, check: &qrmend::Check, page: usize) -> Self {
        Self {
            passes: check.passes(),
            flaws: Flaw::all(check.flaws()),
            correction_left: check.correction().left(),
            correction_capacity: check.correction().capacity(),
            contrast: check.contrast(),
            quiet_zone: check.quiet_zone(),
            module_pixels: check.module_pixels(),
            module_millimetres: check.module_millimetres(),
            damaged_finders: check.damaged_finders(),
            json: json::text(&qrmend::json::Check::new(found, check, page)),
        }
    }
}

//! One page that has been read, with the pixels that checking and explaining go back to.

use std::borrow::Cow;

use pyo3::prelude::*;
use qrmend::Report;
use qrmend::image::DynamicImage;
use qrmend::input::{self, CallerError, Unit};

use crate::array::Array;
use crate::picture::Picture;
use crate::results::{Check, Found, Place, Unread};
use crate::{call, errors};

#[pyclass(frozen, module = "qrmend._native")]
pub struct Reading(Subject);

enum Subject {
    Array(Array, Report),
    Grid(Report),
    Page(input::Reading),
}

#[pymethods]
impl Reading {
    fn found(&self) -> Vec<Found<'_>> {
        let symbols = self.report().found().iter();
        Vec::from_iter(symbols.map(|found| Found::new(found, self.place())))
    }

    fn unread(&self) -> PyResult<Vec<Unread<'_>>> {
        let symbols = self.report().unread().iter();
        call::shielded(|| Vec::from_iter(symbols.map(|unread| Unread::new(unread, self.place()))))
    }

    fn warnings(&self) -> Vec<String> {
        let warnings = self.page().into_iter().flat_map(input::Page::warnings);
        warnings.map(ToString::to_string).collect()
    }

    /// One for each of `found()`.
    fn checks(&self, py: Python<'_>, dpi: Option<f32>) -> PyResult<Vec<Check>> {
        let dpi = dpi.or(self.page().and_then(input::Page::dpi));
        call::detached(py, || {
            let is_a_grid = || errors::of_file(CallerError::NotAPicture.into());
            let picture = self.picture()?.ok_or_else(is_a_grid)?;
            let page = self.place().page;
            let check = |found| Check::new(found, &qrmend::Check::new(&picture, found, dpi), page);
            Ok(self.report_in_pixels().found().iter().map(check).collect())
        })?
    }

    fn explain(&self, py: Python<'_>) -> PyResult<Picture> {
        call::detached(py, || {
            let (picture, report) = (self.picture()?, self.report_in_pixels());
            Ok(DynamicImage::from(qrmend::explain(picture.as_deref(), &report)).into())
        })?
    }
}

impl Reading {
    pub fn of_array(array: Array, report: Report) -> Self {
        Self(Subject::Array(array, report))
    }

    pub fn of_grid(report: Report) -> Self {
        Self(Subject::Grid(report))
    }

    pub fn of_page(reading: input::Reading) -> Self {
        Self(Subject::Page(reading))
    }

    pub fn report(&self) -> &Report {
        match &self.0 {
            Subject::Array(_, report) | Subject::Grid(report) => report,
            Subject::Page(reading) => reading.report(),
        }
    }

    pub fn report_in_pixels(&self) -> Cow<'_, Report> {
        match &self.0 {
            Subject::Page(reading) => Cow::Owned(reading.report_in_pixels()),
            _ => Cow::Borrowed(self.report()),
        }
    }

    /// `None` for a typed grid.
    pub fn picture(&self) -> PyResult<Option<Cow<'_, DynamicImage>>> {
        let picture = match &self.0 {
            Subject::Array(array, _) => array.picture().map(Cow::Owned),
            Subject::Page(reading) if reading.page().grid().is_none() => {
                reading.page().picture().map_err(errors::of_file)
            }
            _ => return Ok(None),
        };
        picture.map(Some)
    }

    pub fn place(&self) -> Place {
        let (page, unit) = match &self.0 {
            Subject::Array(..) => (1, Unit::Pixel),
            Subject::Grid(_) => (1, Unit::Module),
            Subject::Page(reading) => (reading.page().number(), reading.page().unit()),
        };
        Place { page, unit }
    }

    fn page(&self) -> Option<&input::Page> {
        match &self.0 {
            Subject::Page(reading) => Some(reading.page()),
            _ => None,
        }
    }
}

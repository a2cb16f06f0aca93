//! Sheets of labels.

use pyo3::prelude::*;
use qrmend::{Length, Medium, Paper, Sheet};

use crate::arguments::{Builder, Parsed};
use crate::call;
use crate::errors::of_writing;
use crate::flaw::Flaw;
use crate::style::Style;
use crate::symbol::Symbol;

/// A PDF of labels, and the flaws that any of them has.
#[pyfunction]
#[pyo3(signature = (labels, *, columns, rows, paper, margins, gaps))]
pub fn sheet(
    py: Python<'_>,
    labels: Vec<(Py<Symbol>, Py<Style>)>,
    columns: u32,
    rows: u32,
    paper: Parsed<Paper>,
    margins: Option<(Parsed<Length>, Parsed<Length>)>,
    gaps: Option<(Parsed<Length>, Parsed<Length>)>,
) -> PyResult<(Vec<u8>, Vec<Flaw>)> {
    let sheet = Sheet::new(columns, rows)
        .paper(paper.0)
        .given(margins, |sheet, (x, y)| sheet.margins(x.0, y.0))
        .given(gaps, |sheet, (x, y)| sheet.gaps(x.0, y.0));
    call::detached(py, || {
        let labels = labels.iter().take_while(|_| !call::is_interrupted());
        let labels = labels.map(|(code, style)| (code.get().0.clone(), style.get().0.clone()));
        let pdf = sheet.to_pdf(labels.clone()).map_err(of_writing)?;
        let mut flaws = Vec::new();
        for (code, style) in labels {
            let own = code.flaws(&style, Medium::Sheet(&sheet));
            let mut own = own.map_err(of_writing)?;
            own.retain(|flaw| !flaws.contains(flaw));
            flaws.extend(own);
        }
        Ok((pdf, Flaw::all(&flaws)))
    })?
}

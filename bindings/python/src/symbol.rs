//! Writing symbols, and drawing them.

use pyo3::prelude::*;
use pyo3::types::{PyBool, PyType};
use qrmend::{Code, Level, Mask, Medium, Mode, Scanner, Version};

use crate::arguments::{self, Builder, Data, Parsed};
use crate::call;
use crate::errors::{of_argument, of_reading, of_writing};
use crate::flaw::Flaw;
use crate::style::Style;

#[pyclass(frozen, module = "qrmend._native")]
pub struct Encoder(qrmend::Encoder);

#[pymethods]
impl Encoder {
    #[new]
    #[pyo3(signature = (
        *, level = None, family = None, version = None, strict_version = false, mask = None,
        eci = None, kanji = false, byte_mode = false, gs1 = false,
    ))]
    fn new(
        level: Option<Parsed<Level>>,
        family: Option<&str>,
        version: Option<Parsed<Version>>,
        strict_version: bool,
        mask: Option<u8>,
        eci: Option<Bound<'_, PyAny>>,
        kanji: bool,
        byte_mode: bool,
        gs1: bool,
    ) -> PyResult<Self> {
        use qrmend::Encoder;
        let checked = |mask| Mask::new(mask).ok_or_else(|| of_argument("a mask is 0 to 7"));
        let encoder = Encoder::new()
            .parsed(level, Encoder::level)
            .given(family.map(arguments::named).transpose()?, Encoder::family)
            .parsed(version, Encoder::min_version)
            .strict_version(strict_version)
            .given(mask.map(checked).transpose()?, Encoder::mask)
            .kanji(kanji)
            .byte_mode(byte_mode)
            .gs1(gs1);
        Ok(Self(match eci {
            Some(eci) if eci.is_instance_of::<PyBool>() => encoder.eci(eci.extract()?),
            Some(eci) => encoder.declare_eci(eci.extract()?),
            None => encoder,
        }))
    }

    fn encode(&self, data: Data, style: &Style) -> PyResult<Symbol> {
        let code = call::shielded(|| self.0.encode_for(data, &style.0))?;
        code.map(Symbol).map_err(of_writing)
    }

    fn encode_segments(&self, segments: Vec<(String, Data)>, style: &Style) -> PyResult<Symbol> {
        let segments = segments.into_iter();
        let segments = segments.map(|(name, data)| Ok((mode(&name)?, data)));
        let segments = segments.collect::<PyResult<Vec<_>>>()?;
        let code = call::shielded(|| self.0.encode_segments_for(&segments, &style.0))?;
        code.map(Symbol).map_err(of_writing)
    }

    fn encode_parts(&self, data: Data) -> PyResult<Vec<Symbol>> {
        let codes = call::shielded(|| self.0.encode_parts(data))?;
        Ok(codes.map_err(of_writing)?.into_iter().map(Symbol).collect())
    }
}

fn mode(name: &str) -> PyResult<Mode> {
    match name {
        "numeric" => Ok(Mode::Numeric),
        "alphanumeric" => Ok(Mode::Alphanumeric),
        "byte" => Ok(Mode::Byte),
        "kanji" => Ok(Mode::Kanji),
        _ => Err(of_argument(format_args!(
            "a mode is numeric, alphanumeric, byte or kanji, not '{name}'"
        ))),
    }
}

#[pyclass(frozen, eq, hash, module = "qrmend._native")]
#[derive(PartialEq, Eq, Hash)]
pub struct Symbol(pub Code);

#[pymethods]
impl Symbol {
    /// From its typed grid, which is how it is pickled.
    #[new]
    fn new(grid: &str) -> PyResult<Self> {
        let grid = arguments::grid(grid)?;
        let found = call::shielded(|| Scanner::new().examine_grid(&grid).into_found())?;
        let symbol = found.first().map(|found| Self(found.code().clone()));
        symbol.ok_or_else(|| of_reading("the grid is not a whole symbol"))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (String,)) {
        (py.get_type::<Self>(), (self.0.to_grid(),))
    }

    #[getter]
    fn family(&self) -> String {
        self.0.version().family().to_string()
    }

    #[getter]
    fn version(&self) -> String {
        self.0.version().to_string()
    }

    #[getter]
    fn level(&self) -> String {
        self.0.level().to_string()
    }

    #[getter]
    fn mask(&self) -> u8 {
        self.0.mask().index()
    }

    fn matrix(&self) -> Vec<Vec<bool>> {
        let matrix = self.0.matrix();
        let row = |y| (0..matrix.width()).map(|x| matrix.is_dark(x, y)).collect();
        (0..matrix.height()).map(row).collect()
    }

    fn draw(&self, py: Python<'_>, format: &str, style: &Style) -> PyResult<Vec<u8>> {
        let (code, style) = (&self.0, &style.0);
        call::detached(py, || {
            let drawing = match format {
                "png" => code.to_png(style),
                "pdf" => code.to_pdf(style),
                "svg" => code.to_svg(style).map(Vec::from),
                "eps" => code.to_eps(style).map(Vec::from),
                "utf8" => code.to_utf8(style).map(Vec::from),
                "ansi" => code.to_terminal(style).map(Vec::from),
                "ascii" => code.to_ascii(style).map(Vec::from),
                "grid" => Ok(code.to_grid().into()),
                _ => {
                    return Err(of_argument(format_args!(
                        "a format is png, svg, pdf, eps, utf8, ansi, ascii or grid, not '{format}'"
                    )));
                }
            };
            drawing.map_err(of_writing)
        })?
    }

    fn flaws(&self, style: &Style, vector: bool) -> PyResult<Vec<Flaw>> {
        let medium = if vector { Medium::Vector } else { Medium::Png };
        let flaws = call::shielded(|| self.0.flaws(&style.0, medium))?;
        Ok(Flaw::all(&flaws.map_err(of_writing)?))
    }

    fn correction_left(&self, style: &Style) -> PyResult<(isize, usize)> {
        let correction = call::shielded(|| self.0.correction_left(&style.0))?;
        let correction = correction.map_err(of_writing)?;
        Ok((correction.left(), correction.capacity()))
    }
}

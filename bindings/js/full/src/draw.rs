//! `EncodeOptions` and `DrawOptions` to a drawing.

use qrmend::{Code, Color, Encoder, Logo, LogoSize, Mask, Style};
use qrmend_reader::Reader;
use qrmend_reader::error::{Coded, Error, Result};
use qrmend_reader::object::{Object, array, whole};
use qrmend_reader::settings::{Given, family};
use wasm_bindgen::prelude::*;

use crate::content;
use crate::files::Picture;
use crate::grids::symbol_in;

#[wasm_bindgen]
pub fn encode(data: &[u8], options: &Object, logo: Option<Picture>) -> Result<JsValue> {
    encode_with(Encoder::new(), data, options, logo)
}

#[wasm_bindgen(js_name = encodeContent)]
pub fn encode_content(fields: &Object, options: &Object, logo: Option<Picture>) -> Result<JsValue> {
    let (text, encoder) = content::written(fields)?;
    encode_with(encoder, text.as_bytes(), options, logo)
}

fn encode_with(
    encoder: Encoder,
    data: &[u8],
    options: &Object,
    logo: Option<Picture>,
) -> Result<JsValue> {
    let style = style(options, logo)?;
    let mask = options.option("mask", "a number from 0 to 7", |value| {
        Mask::new(u8::try_from(whole(&value)?).ok()?)
    })?;
    let family = options.option("family", "qr, micro or rmqr", family)?;
    let encoder = encoder
        .given(options.parsed("level")?, Encoder::level)
        .given(family, Encoder::family)
        .given(options.parsed("minVersion")?, Encoder::min_version)
        .given(mask, Encoder::mask)
        .given(options.flag("eci")?, Encoder::eci)
        .given(options.flag("kanji")?, Encoder::kanji)
        .given(options.flag("gs1")?, Encoder::gs1);
    let code = encoder.encode_for(data, &style).coded("cannot_encode")?;
    drawn(&code, &style, options)
}

/// Draws the symbol that a grid holds, module for module.
#[wasm_bindgen]
pub fn redraw(
    reader: &mut Reader,
    grid: &str,
    options: &Object,
    logo: Option<Picture>,
) -> Result<JsValue> {
    drawn(
        symbol_in(reader, grid)?.code(),
        &style(options, logo)?,
        options,
    )
}

fn style(options: &Object, logo: Option<Picture>) -> Result<Style> {
    let logo_size = options.parsed::<LogoSize>("logoSize")?;
    let logo = logo
        .map(|picture| Logo::new(&picture.0))
        .transpose()
        .coded("invalid_option")?;
    Ok(Style::new()
        .given(options.count("scale")?, Style::scale)
        .given(options.count("margin")?, Style::margin)
        .given(options.count("dpi")?, Style::dpi)
        .given(options.parsed("width")?, Style::width)
        .given(options.parsed::<Color>("foreground")?, Style::foreground)
        .given(options.parsed::<Color>("background")?, Style::background)
        .given(options.parsed::<Color>("finderColor")?, Style::finder_color)
        .given(options.parsed("shape")?, Style::shape)
        .given(options.parsed("finderShape")?, Style::finder_shape)
        .given(options.parsed::<String>("caption")?, Style::caption)
        .given(
            logo.map(|logo| logo.given(logo_size, Logo::sized)),
            Style::logo,
        ))
}

fn drawn(code: &Code, style: &Style, options: &Object) -> Result<JsValue> {
    let format: Option<String> = options.parsed("format")?;
    let matrix = code.matrix();
    let row = |y| array((0..matrix.width()).map(|x| matrix.is_dark(x, y)));
    Ok(match format.as_deref() {
        None | Some("svg") => code.to_svg(style).coded("cannot_draw")?.into(),
        Some("png") => code.to_png(style).coded("cannot_draw")?.into(),
        Some("matrix") => array((0..matrix.height()).map(row)),
        Some("grid") => code.to_grid().into(),
        Some(_) => {
            return Err(Error::option(
                "the option format must be svg, png, matrix or grid",
            ));
        }
    })
}

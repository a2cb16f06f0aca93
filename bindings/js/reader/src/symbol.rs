//! A symbol as a plain object.

use qrmend::{Found, Grid, Version};
use wasm_bindgen::JsValue;

use crate::object::{Object, array};

pub fn symbol(found: &Found, page: usize) -> Object {
    let part = found.part().map(|part| {
        Object::new()
            .with("index", part.index())
            .with("total", part.total())
            .with("parity", part.parity())
    });
    let placed = placed(found.version(), found.corners(), found.is_mirrored());
    with_text(placed, found)
        .with("page", page)
        .with("bytes", found.bytes().to_vec())
        .with("level", found.level().to_string())
        .with("mask", found.mask().index())
        .with("inverted", found.is_inverted())
        .with("part", part)
        .with("fragment", found.fragment())
        .with("symbologyIdentifier", found.symbology_identifier())
        .with("withinLimit", found.is_within_limit())
        .with("evidence", found.evidence())
        .with("grid", Grid::from(found.code().matrix()).to_string())
}

pub fn with_text(object: Object, found: &Found) -> Object {
    object
        .with("text", found.text())
        .with("charset", found.charset().map(|name| name.to_string()))
        .with("charsetGuessed", found.is_charset_guessed())
}

pub fn placed(version: Version, corners: [[f32; 2]; 4], mirrored: bool) -> Object {
    Object::new()
        .with("corners", points(corners))
        .with("family", version.family().to_string())
        .with("version", version.to_string())
        .with("mirrored", mirrored)
}

pub fn points(corners: [[f32; 2]; 4]) -> JsValue {
    array(corners.map(|[x, y]| Object::new().with("x", x).with("y", y)))
}

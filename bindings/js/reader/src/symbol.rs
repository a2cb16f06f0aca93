//! A symbol as a plain object.

use qrmend::{Found, Grid, Version};

use crate::object::{Object, array};

pub fn symbol(found: &Found, page: usize) -> Object {
    let part = found.part().map(|part| {
        Object::new()
            .with("index", part.index())
            .with("total", part.total())
            .with("parity", part.parity())
    });
    placed(found.version(), found.corners(), found.is_mirrored())
        .with("page", page)
        .with("text", found.text())
        .with("bytes", found.bytes().to_vec())
        .with("charset", found.charset().map(|name| name.to_string()))
        .with("charsetGuessed", found.is_charset_guessed())
        .with("level", found.level().to_string())
        .with("mask", found.mask().index())
        .with("inverted", found.is_inverted())
        .with("part", part)
        .with("symbologyIdentifier", found.symbology_identifier())
        .with("grid", Grid::from(found.code().matrix()).to_string())
}

pub fn placed(version: Version, corners: [[f32; 2]; 4], mirrored: bool) -> Object {
    let corners = corners.map(|[x, y]| Object::new().with("x", x).with("y", y));
    Object::new()
        .with("corners", array(corners))
        .with("family", version.family().to_string())
        .with("version", version.to_string())
        .with("mirrored", mirrored)
}

//! qrencode's other types, each a respelling of what the library draws.

use qrmend::Color;
use qrmend::image::RgbaImage;

/// The escapes for a dark and for a light background.
pub const ANSI: [&str; 2] = ["\x1b[40m", "\x1b[47m"];
pub const ANSI256: [&str; 2] = ["\x1b[48;5;16m", "\x1b[48;5;231m"];

/// ASCII or half blocks, with dark and light exchanged. `full` is the mark that fills a cell.
pub fn inverted(text: &str, full: char) -> String {
    let opposite = |mark| match mark {
        ' ' => full,
        '▀' => '▄',
        '▄' => '▀',
        _ if mark == full => ' ',
        _ => mark,
    };
    text.chars().map(opposite).collect()
}

/// ASCII as spaces on coloured backgrounds.
pub fn coloured(ascii: &str, [dark, light]: [&str; 2]) -> String {
    let mut text = String::new();
    for line in ascii.lines() {
        let mut previous = None;
        for mark in line.chars() {
            if previous.replace(mark) != Some(mark) {
                text += if mark == '#' { dark } else { light };
            }
            text.push(' ');
        }
        text += "\x1b[0m\n";
    }
    text
}

/// A picture in two colours as an X pixmap.
pub fn xpm(picture: &RgbaImage, [foreground, background]: [Color; 2]) -> String {
    let name = |color: Color| match <[u8; 4]>::from(color) {
        [.., 0] => "None".to_owned(),
        [red, green, blue, _] => format!("#{red:02x}{green:02x}{blue:02x}"),
    };
    let mut text = format!(
        "/* XPM */\nstatic const char *const qrcode_xpm[] = {{\n\"{} {} 2 1\",\n\"F c {}\",\n\"B c {}\"",
        picture.width(),
        picture.height(),
        name(foreground),
        name(background),
    );
    for row in picture.rows() {
        text += ",\n\"";
        text.extend(row.map(|pixel| {
            if pixel.0 == <[u8; 4]>::from(foreground) {
                'F'
            } else {
                'B'
            }
        }));
        text.push('"');
    }
    text + "};\n"
}

/// The columns and lines that a text takes on a terminal.
pub fn extent(text: &str) -> (usize, usize) {
    let first = text.lines().next().unwrap_or_default();
    let after_escapes = first
        .split('\x1b')
        .map(|piece| match piece.strip_prefix('[') {
            Some(escaped) => escaped.split_once('m').map_or("", |(_, shown)| shown),
            None => piece,
        });
    (
        after_escapes.flat_map(str::chars).count(),
        text.lines().count(),
    )
}

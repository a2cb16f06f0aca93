//! The CSS of today, of which the renderer knows too little: rules, variables and colours.

use crate::render::Color;

/// Blocks within blocks, and variables within variables.
const MAX_DEPTH: usize = 16;

/// A value is a colour or a length, and variables that each use another twice must not make it vast.
const MAX_VALUE: usize = 1024;

const COLOUR_PROPERTIES: [&str; 7] = [
    "background-color",
    "color",
    "fill",
    "flood-color",
    "lighting-color",
    "stop-color",
    "stroke",
];

#[derive(Clone, Copy)]
pub struct Declaration<'a> {
    pub name: &'a str,
    pub value: &'a str,
    pub is_important: bool,
}

pub fn without_comments(text: &str) -> String {
    let mut pieces = text.split("/*");
    let first = pieces.next().into_iter();
    first
        .chain(pieces.map(|piece| piece.split_once("*/").map_or("", |split| split.1)))
        .collect()
}

/// Splits at the first of these marks that is outside brackets and quotes, and tells which it is.
fn split_outside<'a>(text: &'a str, marks: &[u8]) -> Option<(&'a str, u8, &'a str)> {
    let (mut depth, mut quote) = (0_usize, None);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            _ if quote.is_some() => quote = quote.filter(|&quote| quote != byte),
            _ if depth == 0 && marks.contains(&byte) => {
                return Some((&text[..at], byte, &text[at + 1..]));
            }
            b'"' | b'\'' => quote = Some(byte),
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    None
}

/// The items of a list.
pub fn items(text: &str, separator: u8) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let split = split_outside(text, &[separator]);
        rest = split.map(|(.., after)| after);
        Some(split.map_or(text, |(item, ..)| item).trim())
    })
}

pub fn declarations(block: &str) -> impl Iterator<Item = Declaration<'_>> {
    items(block, b';').filter_map(|item| {
        let (name, value) = item.split_once(':')?;
        let plain = value
            .strip_suffix("important")
            .and_then(|value| value.trim_end().strip_suffix('!'));
        Some(Declaration {
            name: name.trim(),
            value: plain.unwrap_or(value).trim(),
            is_important: plain.is_some(),
        })
    })
}

/// The selectors and the block of each rule that holds on a light screen.
pub fn rules(sheet: &str) -> Vec<(&str, &str)> {
    let (mut rules, mut waiting) = (Vec::new(), vec![sheet]);
    while let Some(text) = waiting.pop() {
        let Some((head, mark, rest)) = split_outside(text, b"{;") else {
            continue;
        };
        let (block, after) = match mark {
            b'{' => {
                split_outside(rest, b"}").map_or((rest, ""), |(block, _, after)| (block, after))
            }
            _ => ("", rest),
        };
        waiting.push(after);
        match head.trim().strip_prefix('@') {
            None => rules.push((head, block)),
            Some(condition) if holds(condition) && waiting.len() < MAX_DEPTH => waiting.push(block),
            Some(_) => {}
        }
    }
    rules
}

fn holds(condition: &str) -> bool {
    let condition = condition.replace(char::is_whitespace, "");
    match condition.strip_prefix("media") {
        Some(query) => matches!(query, "all" | "screen" | "(prefers-color-scheme:light)"),
        None => condition.starts_with("layer") || condition.starts_with("supports("),
    }
}

/// A value as the renderer knows it, or `None` if it cannot be worked out.
pub fn resolve<'a>(
    name: &str,
    value: &str,
    variable: &impl Fn(&str) -> Option<&'a str>,
) -> Option<String> {
    let value = substituted(value, variable, 0, &mut { MAX_VALUE })?;
    if !is_colour_function(name, &value) {
        return Some(value);
    }
    Color::of_css(&value).map(|colour| format!("#{colour}"))
}

pub fn is_colour_function(name: &str, value: &str) -> bool {
    COLOUR_PROPERTIES.contains(&name)
        && value.contains('(')
        && !value.trim_start().starts_with("url(")
}

/// Replaces each `var()`, and each `light-dark()` with its colour for a light page.
fn substituted<'a>(
    mut value: &str,
    variable: &impl Fn(&str) -> Option<&'a str>,
    depth: usize,
    room: &mut usize,
) -> Option<String> {
    let mut done = String::new();
    if depth > 0 {
        *room = room
            .checked_sub(1 + value.len())
            .filter(|_| depth < MAX_DEPTH)?;
    }
    loop {
        let calls = ["var(", "light-dark("].map(|call| Some((value.find(call)?, call)));
        let Some((at, call)) = calls.into_iter().flatten().min() else {
            return Some(done + value);
        };
        let (arguments, _, after) = split_outside(&value[at + call.len()..], b")")?;
        let split = split_outside(arguments, b",");
        let first = split.map_or(arguments, |(first, ..)| first).trim();
        let chosen = match call {
            "var(" => variable(first).or(split.map(|(.., fallback)| fallback.trim()))?,
            _ => first,
        };
        done += &value[..at];
        done += &substituted(chosen, variable, depth + 1, room)?;
        value = after;
    }
}

//! Makes XML of an SVG that was copied out of a web page, where HTML's looser rules held.

/// The names that HTML takes in any case, among those that matter to a picture.
const CAMEL_CASE: [&str; 12] = [
    "clipPath",
    "clipPathUnits",
    "gradientTransform",
    "gradientUnits",
    "linearGradient",
    "maskUnits",
    "patternContentUnits",
    "patternTransform",
    "patternUnits",
    "preserveAspectRatio",
    "radialGradient",
    "viewBox",
];

const NAMESPACES: &str = " xmlns:xlink='http://www.w3.org/1999/xlink'";

/// The first `svg` element, without what XML forbids: undeclared prefixes, attributes that are bare,
/// unquoted or repeated, and HTML's entities.
pub fn well_formed(text: &str) -> String {
    let mut rest = &text[text.find("<svg").unwrap_or(text.len())..];
    let (mut xml, mut open) = (String::new(), 0_usize);
    while let Some((between, tag)) = rest.split_once('<') {
        push_text(&mut xml, between);
        let ending = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", ">")];
        if let Some((start, end)) = ending.into_iter().find(|(start, _)| tag.starts_with(start)) {
            let (inner, after) = tag[start.len()..].split_once(end).unwrap_or_default();
            if start == "![CDATA[" {
                xml.extend(["<", start, inner, end]);
            }
            rest = after;
            continue;
        }
        let (is_closing, is_root) = (tag.starts_with('/'), xml.is_empty());
        let (name, attributes) = split_name(tag.trim_start_matches('/'));
        xml.extend([
            if is_closing { "</" } else { "<" },
            &known_case(name).replace(':', "-"),
        ]);
        xml += if is_root { NAMESPACES } else { "" };
        let Some((is_empty, after)) = push_attributes(&mut xml, attributes) else {
            break;
        };
        xml += if is_empty { "/>" } else { ">" };
        rest = after;
        open = if is_closing {
            open.saturating_sub(1)
        } else {
            open + usize::from(!is_empty)
        };
        if open == 0 {
            break;
        }
    }
    xml
}

fn split_name(text: &str) -> (&str, &str) {
    let end = text.find(|letter: char| letter.is_whitespace() || "=/>".contains(letter));
    text.split_at(end.unwrap_or(text.len()))
}

fn known_case(name: &str) -> &str {
    let known = CAMEL_CASE
        .into_iter()
        .find(|known| known.eq_ignore_ascii_case(name));
    known.unwrap_or(name)
}

/// Tells whether the tag closes itself, and what follows it. `None` if the text ends first.
fn push_attributes<'a>(xml: &mut String, mut rest: &'a str) -> Option<(bool, &'a str)> {
    let mut names = std::collections::HashSet::new();
    loop {
        rest = rest.trim_start();
        if let Some(after) = rest.strip_prefix("/>").or(rest.strip_prefix('>')) {
            return Some((rest.starts_with('/'), after));
        }
        let (name, after) = split_name(rest);
        let Some(value) = after.trim_start().strip_prefix('=').map(str::trim_start) else {
            rest = if name.is_empty() {
                after.get(1..)?
            } else {
                after
            };
            continue;
        };
        let content;
        (content, rest) = match value.chars().next()? {
            quote @ ('"' | '\'') => value[1..].split_once(quote)?,
            _ => {
                value.split_at(value.find(|letter: char| letter.is_whitespace() || letter == '>')?)
            }
        };
        let own = name
            .strip_prefix("xlink:")
            .or(name.strip_prefix("xml:"))
            .unwrap_or(name);
        let is_name = own.starts_with(|letter: char| letter.is_ascii_alphabetic())
            && own
                .chars()
                .all(|letter| letter.is_ascii_alphanumeric() || letter == '-');
        if is_name && names.insert(known_case(name)) {
            xml.extend([" ", known_case(name), "=\""]);
            push_text(xml, &content.replace('"', "&quot;").replace('<', "&lt;"));
            xml.push('"');
        }
    }
}

fn push_text(xml: &mut String, text: &str) {
    let mut pieces = text.split('&');
    xml.extend(pieces.next());
    for piece in pieces {
        match piece.split_once(';') {
            Some(("nbsp", rest)) => xml.extend(["\u{A0}", rest]),
            Some(("amp" | "lt" | "gt" | "quot" | "apos", _)) => xml.extend(["&", piece]),
            Some((number, _)) if number.starts_with('#') => xml.extend(["&", piece]),
            _ => xml.extend(["&amp;", piece]),
        }
    }
}

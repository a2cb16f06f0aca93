//! Text with `{column}`, `{n}` and `{n:04}` in it.

/// The name of a row's number.
pub const NUMBER: &str = "n";

/// Replaces each `{name}` for which `value_of` has a value, in one pass, so that braces in a value
/// stay as they are. `{name:04}` pads with zeros, and `{{name}}` is `{name}` itself. Other braces,
/// such as JSON's, need no escape.
pub fn fill(template: &str, mut value_of: impl FnMut(&str) -> Option<String>) -> String {
    let (mut filled, mut rest) = (String::new(), template);
    while let Some(start) = rest.find('{') {
        filled += &rest[..start];
        rest = &rest[start + 1..];
        let escaped = rest.strip_prefix('{').and_then(field);
        if let Some((field, after)) = escaped.filter(|(_, after)| after.starts_with('}')) {
            filled.extend(["{", field]);
            rest = after;
        } else if let Some((field, after)) = field(rest)
            && let (name, width) = padding(field)
            && let Some(value) = value_of(name)
        {
            filled += &format!("{value:0>width$}");
            rest = after;
        } else {
            filled.push('{');
        }
    }
    filled + rest
}

/// The names in a template's braces.
pub fn names(template: &str) -> Vec<String> {
    let mut names = Vec::new();
    fill(template, |name| {
        names.push(name.to_owned());
        None
    });
    names
}

/// What stands before the next closing brace, if it may be a name, and what follows the brace.
fn field(text: &str) -> Option<(&str, &str)> {
    let (field, after) = text.split_once('}')?;
    (!field.trim().is_empty() && !field.contains(['{', '"'])).then_some((field, after))
}

fn padding(field: &str) -> (&str, usize) {
    let padded = field
        .rsplit_once(':')
        .and_then(|(name, width)| Some((name, width.parse::<u8>().ok()?)));
    padded.map_or((field, 0), |(name, width)| (name, width.into()))
}

//! A verdict for people.

use std::path::Path;

use super::{Symbol, Verdict};
use crate::cli::{escape, open, streams};

const DISCLAIMER: &str = "This is a forecast from one picture, not an ISO 15415 grade.\n";
/// Of a payload, enough to know the code by.
const SHOWN_CHARACTERS: usize = 60;

pub fn report(file: &Path, verdict: &Verdict) -> String {
    let name = escape::visible(streams::input_name(file).as_bytes());
    let mut text = String::new();
    for symbol in &verdict.symbols {
        text += &format!("{name}: {}\n", open::on_page(symbol.page, describe(symbol)));
    }
    for (page, reason) in &verdict.unread {
        let failure = format_args!("FAIL: a code does not read at all: {reason}");
        text += &format!("{name}: {}\n", open::on_page(*page, failure));
    }
    match (text.is_empty(), &verdict.error) {
        (true, Some(_)) => text,
        (true, None) => format!("{name}: FAIL: no code was found\n"),
        (false, _) => text + DISCLAIMER,
    }
}

fn describe(Symbol { found, check, .. }: &Symbol) -> String {
    let payload = found
        .text()
        .map_or(format!("{} bytes", found.bytes().len()), |text| {
            let shown = String::from_iter(text.chars().take(SHOWN_CHARACTERS));
            let ellipsis = if shown.len() < text.len() { "…" } else { "" };
            escape::visible(shown.as_bytes()) + ellipsis
        });
    let quiet_zone = match check.quiet_zone() {
        1 => "1 module".into(),
        modules @ 4.. => format!("{modules} modules or more"),
        modules => format!("{modules} modules"),
    };
    let millimetres = check
        .module_millimetres()
        .map(|size| format!(", {size:.2} mm"));
    let polarity = if check.is_inverted() {
        "light on dark"
    } else {
        "dark on light"
    };
    let finders = match check.damaged_finders() {
        0 => "sound".into(),
        count => format!("{count} damaged"),
    };
    let verdict = if check.passes() {
        "PASS: ordinary readers should read it"
    } else {
        "FAIL: ordinary readers may not read it"
    };
    let mut lines = vec![
        payload,
        format!(
            "symbol      version {} at level {}",
            found.version(),
            found.level()
        ),
        format!("correction  {} left in the worst block", check.correction()),
        format!("contrast    {:.0}%", check.contrast() * 100.0),
        format!("quiet zone  {quiet_zone}"),
        format!(
            "module      {:.1} pixels{}",
            check.module_pixels(),
            millimetres.unwrap_or_default()
        ),
        format!("polarity    {polarity}"),
        format!("finders     {finders}"),
        verdict.into(),
    ];
    lines.extend(check.flaws().iter().map(|flaw| match flaw.is_fatal() {
        true => format!("  - {flaw}"),
        false => format!("  - note: {flaw}"),
    }));
    lines.join("\n  ")
}

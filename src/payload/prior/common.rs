//! The forms that most texts have, for when nobody has said anything.

use super::class::Class;
use super::form::{ANY_MODE, END, Form, Run, either};

/// The commonest first.
const OPENINGS: [&[u8]; 12] = [
    b"https://",
    b"",
    b"https://www.",
    b"http://",
    b"WIFI:",
    b"BEGIN:VCARD",
    b"otpauth://totp/",
    b"http://www.",
    b"HTTPS://",
    b"mailto:",
    b"upi://pay?",
    b"BCD\n00",
];

/// Fewer legible characters than this say too little of the others.
const SAMPLE: usize = 8;

/// ASCII, and the alphabets that the legible text shows, each after any usual opening.
pub(super) fn forms(legible: &str) -> Vec<Form> {
    let seen = Vec::from_iter(legible.bytes().filter(u8::is_ascii));
    let shown = (seen.len() >= SAMPLE).then(|| Class::of(seen).widened());
    let form = |class| {
        let run = Run {
            least: 0,
            most: None,
            ..Run::one(class, ANY_MODE)
        };
        let whole = |form: &mut Form, next| {
            let rest = form.run(run, next)?;
            OPENINGS.iter().try_fold(Vec::new(), |first, opening| {
                Some(either(first, &form.literal(opening, rest.clone())?))
            })
        };
        Form::of(&whole, END)
    };
    let classes = shown.into_iter().chain([Class::of(0..0x80)]);
    classes.filter_map(form).collect()
}

//! A regular expression as the form of a whole text.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use regex_syntax::hir::{self, Hir, HirKind, Look};

use super::class::Class;
use super::form::{ANY_MODE, END, Form, LONGEST_TEXT, Run, either};

/// In bytes. The longest text fits with every character escaped.
const LONGEST_PATTERN: usize = 4 * LONGEST_TEXT;

/// The form of a whole message, for [`Scanner::pattern`](crate::Scanner::pattern).
///
/// It is parsed from a regular expression with literals, classes, groups, alternatives and counts.
/// Literals are UTF-8. A class or `.` stands for one byte, so `\d`, `\w` and `(?i)` are ASCII.
///
/// ```
/// use qrmend::Pattern;
///
/// assert!("[0-9]{6};lot=A7;qty=[0-9]{1,3}".parse::<Pattern>().is_ok());
/// let error = r"\d+\b".parse::<Pattern>().unwrap_err();
/// assert!(error.to_string().contains("word boundaries"));
/// ```
#[derive(Clone)]
pub struct Pattern {
    source: String,
    pub(super) form: Arc<Form>,
}

/// Why a [`Pattern`] cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct PatternError(String);

impl PatternError {
    fn new(reason: &str) -> Self {
        Self(reason.into())
    }

    fn too_large() -> Self {
        Self::new("the pattern is too large; give smaller counts, or fewer alternatives")
    }

    fn of_syntax(error: &regex_syntax::Error, source: &str) -> Self {
        use hir::ErrorKind::{UnicodeNotAllowed, UnicodePropertyNotFound};
        let (reason, span) = match error {
            regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span()),
            regex_syntax::Error::Translate(error) => match error.kind() {
                UnicodeNotAllowed | UnicodePropertyNotFound => (
                    "a class holds only ASCII; write other letters as alternatives, such as (ä|ö)"
                        .into(),
                    error.span(),
                ),
                kind => (kind.to_string(), error.span()),
            },
            _ => return Self(error.to_string()),
        };
        let part = source.get(span.start.offset..span.end.offset);
        let part: String = part.unwrap_or_default().chars().take(20).collect();
        let column = span.start.column;
        Self(format!("'{part}' at character {column}: {reason}"))
    }
}

impl FromStr for Pattern {
    type Err = PatternError;

    fn from_str(source: &str) -> Result<Self, Self::Err> {
        if source.len() > LONGEST_PATTERN {
            return Err(PatternError::too_large());
        }
        let hir = regex_syntax::ParserBuilder::new()
            .unicode(false)
            .utf8(false)
            .dot_matches_new_line(true)
            .nest_limit(50)
            .build()
            .parse(source)
            .map_err(|error| PatternError::of_syntax(&error, source))?;
        check(&hir)?;
        match hir.properties().minimum_len() {
            None => return Err(PatternError::new("no text matches the pattern")),
            Some(least) if least > LONGEST_TEXT => {
                return Err(PatternError(format!(
                    "the pattern needs {least} characters, and no code holds over {LONGEST_TEXT}"
                )));
            }
            Some(_) => {}
        }
        let form = Form::of(&|form, next| build(&hir, form, next), END);
        Ok(Self {
            source: source.into(),
            form: Arc::new(form.ok_or_else(PatternError::too_large)?),
        })
    }
}

/// Two are equal if they were written alike.
impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source
    }
}

impl Eq for Pattern {}

/// As it was written.
impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.source)
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pattern").field(&self.source).finish()
    }
}

/// Refuses what a form cannot say.
fn check(hir: &Hir) -> Result<(), PatternError> {
    match hir.kind() {
        // The pattern is the whole text's, so these two say nothing new.
        HirKind::Look(Look::Start | Look::End) => Ok(()),
        HirKind::Look(_) => Err(PatternError::new(
            "word boundaries and line anchors cannot be used; write the character that stands there",
        )),
        HirKind::Class(hir::Class::Unicode(class)) if !class.is_ascii() => {
            // Alternatives of one letter each come here too, as a class.
            let letters: usize = class.ranges().iter().map(|range| range.len()).sum();
            (letters <= 256).then_some(()).ok_or_else(|| {
                PatternError::new("Unicode classes cannot be used; a class stands for one byte")
            })
        }
        kind => kind.subs().iter().try_for_each(check),
    }
}

fn build(hir: &Hir, form: &mut Form, next: Vec<u32>) -> Option<Vec<u32>> {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => Some(next),
        HirKind::Literal(literal) => form.literal(&literal.0, next),
        HirKind::Class(class) => match class_of(class) {
            Ok(class) => form.run(Run::one(class, ANY_MODE), next),
            Err(letters) => letters.iter().try_fold(Vec::new(), |first, letter| {
                let own = form.literal(letter.to_string().as_bytes(), next.clone())?;
                Some(either(first, &own))
            }),
        },
        HirKind::Capture(group) => build(&group.sub, form, next),
        HirKind::Repetition(repeat) => form.repeat(
            &|form, next| build(&repeat.sub, form, next),
            repeat.min as usize,
            repeat.max.map(|most| most as usize),
            next,
        ),
        HirKind::Concat(parts) => parts
            .iter()
            .try_rfold(next, |next, part| build(part, form, next)),
        HirKind::Alternation(parts) => parts.iter().try_fold(Vec::new(), |first, part| {
            Some(either(first, &build(part, form, next.clone())?))
        }),
    }
}

/// Its bytes, or its letters if some take more than one.
fn class_of(class: &hir::Class) -> Result<Class, Vec<char>> {
    let bytes = match class {
        hir::Class::Bytes(bytes) => bytes.clone(),
        hir::Class::Unicode(letters) => letters.to_byte_class().ok_or_else(|| {
            Vec::from_iter(letters.iter().flat_map(|range| range.start()..=range.end()))
        })?,
    };
    Ok(Class::of(
        bytes.iter().flat_map(|range| range.start()..=range.end()),
    ))
}

//! One message from the parts of one set.

use crate::payload::{Charset, Part, Payload, Text};
use crate::scan::Found;

/// A message that was spread over several symbols.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Joined {
    bytes: Vec<u8>,
    text: Text,
    parts: usize,
    parity_checked: bool,
}

impl Joined {
    /// The message as text, or `None` if it is binary.
    pub fn text(&self) -> Option<&str> {
        self.text.string.as_deref()
    }

    /// The message's bytes as they were stored.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// As [`Found::charset`].
    pub fn charset(&self) -> Option<Charset> {
        self.text.charset
    }

    /// As [`Found::is_charset_guessed`].
    pub fn is_charset_guessed(&self) -> bool {
        self.text.guessed
    }

    /// As [`Found::is_charset_doubtful`].
    pub fn is_charset_doubtful(&self) -> bool {
        self.text.doubtful
    }

    /// The number of symbols that it was spread over.
    pub fn parts(&self) -> usize {
        self.parts
    }

    /// Whether the parity byte bears out that the parts belong together.
    ///
    /// Some encoders, such as Zint, write 0 in its place. Such parts are joined all the same. A
    /// check that passes is weak evidence: parts of look-alike messages often pass it too.
    pub fn is_parity_checked(&self) -> bool {
        self.parity_checked
    }
}

/// Why some symbols do not make a whole message.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum JoinError {
    /// There are no symbols, or one of them is a whole message by itself.
    #[error("not every symbol is a part of a longer message")]
    NotParts,
    /// The symbols disagree on the number of parts, on the parity byte or on what a part holds.
    #[error("the parts belong to different messages")]
    Mixed,
    /// Some parts are not there.
    #[error("{} of {total} {} missing", name_parts(indices), if indices.len() == 1 { "is" } else { "are" })]
    #[non_exhaustive]
    Missing {
        /// The missing parts, from 0 as in [`Part::index`](crate::Part::index).
        indices: Vec<usize>,
        /// The number of parts in the whole message.
        total: usize,
    },
    /// The joined bytes do not have the parity that the parts declare.
    #[error("the parts fail their parity check, so they belong to different messages")]
    Parity,
}

fn name_parts(indices: &[usize]) -> String {
    let numbers: Vec<String> = indices
        .iter()
        .map(|index| (index + 1).to_string())
        .collect();
    format!(
        "part{} {}",
        if indices.len() == 1 { "" } else { "s" },
        numbers.join(", ")
    )
}

/// Joins the parts of one structured-append message. They may come in any order, and repeat.
///
/// ```
/// use qrmend::{Encoder, Scanner, Version};
///
/// let message = "a message that is too long for one small symbol";
/// let encoder = Encoder::new().min_version(Version::qr(1).unwrap());
/// let mut parts = Vec::new();
/// for code in encoder.encode_parts(message)? {
///     parts.extend(Scanner::new().scan(&code.to_image(4).into()));
/// }
/// assert_eq!(qrmend::join(parts.iter().rev())?.text(), Some(message));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If a part is missing, or the symbols are not all parts of one message.
pub fn join<'a>(parts: impl IntoIterator<Item = &'a Found>) -> Result<Joined, JoinError> {
    let mut parts = parts.into_iter().peekable();
    let charset = parts.peek().and_then(|found| found.charset);
    join_payloads(parts.map(|found| &found.payload), charset)
}

impl Found {
    /// All that joining needs of a part, as bytes that can be stored or sent to another process,
    /// for [`join_fragments`]. It is `None` if the symbol is a whole message.
    pub fn fragment(&self) -> Option<Vec<u8>> {
        self.payload.to_fragment()
    }
}

/// Like [`join`], from each part's [`Found::fragment`]. `charset` is as for
/// [`Scanner::charset`](crate::Scanner::charset).
///
/// # Errors
///
/// As for [`join`]. Bytes that are no fragment give [`JoinError::NotParts`].
pub fn join_fragments(
    fragments: impl IntoIterator<Item = impl AsRef<[u8]>>,
    charset: Option<Charset>,
) -> Result<Joined, JoinError> {
    let parts = fragments.into_iter();
    let parts = parts.map(|fragment| Payload::from_fragment(fragment.as_ref()));
    let parts: Option<Vec<Payload>> = parts.collect();
    join_payloads(parts.ok_or(JoinError::NotParts)?.iter(), charset)
}

pub(super) fn join_payloads<'a>(
    parts: impl Iterator<Item = &'a Payload>,
    charset: Option<Charset>,
) -> Result<Joined, JoinError> {
    let (whole, set) = assemble(parts)?;
    Ok(Joined {
        text: Text::of(&whole, charset),
        bytes: whole.bytes().to_vec(),
        parts: set.total(),
        parity_checked: parity(&whole) == set.parity(),
    })
}

/// Whether the parts make a message, without the cost of reading it as text.
pub(super) fn passes_parity<'a>(parts: impl Iterator<Item = &'a Payload>) -> bool {
    assemble(parts).is_ok()
}

/// The whole, and the header of one of its parts.
fn assemble<'a>(parts: impl Iterator<Item = &'a Payload>) -> Result<(Payload, Part), JoinError> {
    let mut parts = parts.peekable();
    let set = parts.peek().and_then(|first| first.part());
    let set = set.ok_or(JoinError::NotParts)?;
    let mut slots: Vec<Option<&Payload>> = vec![None; set.total()];
    for payload in parts {
        let part = payload.part().ok_or(JoinError::NotParts)?;
        if (part.total(), part.parity()) != (set.total(), set.parity()) {
            return Err(JoinError::Mixed);
        }
        let slot = slots.get_mut(part.index()).ok_or(JoinError::Mixed)?;
        if slot.get_or_insert(payload).bytes() != payload.bytes() {
            return Err(JoinError::Mixed);
        }
    }
    let Some(ordered) = slots.iter().copied().collect::<Option<Vec<_>>>() else {
        let indices = (0..slots.len())
            .filter(|&index| slots[index].is_none())
            .collect();
        return Err(JoinError::Missing {
            indices,
            total: set.total(),
        });
    };
    let whole = Payload::join(&ordered);
    if set.parity() != 0 && set.parity() != parity(&whole) {
        return Err(JoinError::Parity);
    }
    Ok((whole, set))
}

fn parity(whole: &Payload) -> u8 {
    whole.bytes().iter().fold(0, |parity, byte| parity ^ byte)
}

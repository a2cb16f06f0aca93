//! One message from the parts of one set.

use crate::payload::{Charset, Payload, Text};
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
    /// Some encoders, such as Zint, write 0 in its place. Such parts are joined all the same.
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
    join_payloads(
        parts
            .into_iter()
            .map(|found| (&found.payload, found.charset)),
    )
}

/// Each part comes with the character set that its scanner was given.
pub(super) fn join_payloads<'a>(
    parts: impl Iterator<Item = (&'a Payload, Option<Charset>)>,
) -> Result<Joined, JoinError> {
    let mut parts = parts.peekable();
    let (first, charset) = *parts.peek().ok_or(JoinError::NotParts)?;
    let set = first.part().ok_or(JoinError::NotParts)?;
    let mut slots: Vec<Option<&Payload>> = vec![None; set.total()];
    for (payload, _) in parts {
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
    let parity_checked = whole.bytes().iter().fold(0, |parity, byte| parity ^ byte) == set.parity();
    if !parity_checked && set.parity() != 0 {
        return Err(JoinError::Parity);
    }
    Ok(Joined {
        text: Text::of(&whole, charset),
        bytes: whole.bytes().to_vec(),
        parts: set.total(),
        parity_checked,
    })
}

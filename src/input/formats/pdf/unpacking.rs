//! Measures what a PDF's streams unpack to before the parser unpacks them, which it does whole and
//! without a limit.

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::Read;

use hayro_interpret::hayro_syntax::object::{
    Array, Dict, MaybeRef, Name, Object, ObjectIdentifier, Stream,
};
use hayro_interpret::hayro_syntax::page::Page;
use memchr::memmem;

use super::filters::{Filter, unpacker};
use crate::input::formats::{jpeg, jpeg_2000};
use crate::input::{Error, Limits, guard};

/// A growing buffer, and a copy of it.
const COPIES: u64 = 3;

/// Keys that lead away from a page, to what is not drawn on it.
const ELSEWHERE: [&[u8]; 10] = [
    b"Parent",
    b"P",
    b"A",
    b"AA",
    b"Dest",
    b"FS",
    b"Metadata",
    b"PieceInfo",
    b"V",
    b"3DD",
];

/// A stream's dictionary begins within so many bytes before its data, if it is one of the file's
/// own tables.
const DICTIONARY_BYTES: usize = 4096;

/// Checks the tables of objects, which are unpacked as the file is opened.
pub fn check_structure(file: &[u8], limits: Limits) -> Result<(), Error> {
    let mut total = 0;
    let mut previous = 0;
    for keyword in memmem::find_iter(file, b"stream") {
        let dictionary = &file[keyword.saturating_sub(DICTIONARY_BYTES).max(previous)..keyword];
        previous = keyword;
        if [&b"/XRef"[..], b"/First"]
            .iter()
            .any(|key| memmem::find(dictionary, key).is_some())
        {
            let times = memmem::find_iter(dictionary, b"/Fl").count();
            let data = file[keyword + b"stream".len()..].trim_ascii_start();
            total += check_filters(data.into(), &vec![Filter::Flate; times], limits)?;
            limits.check_bytes(total)?;
        }
    }
    Ok(())
}

/// What has been measured of one document.
pub struct Unpacking {
    limits: Limits,
    checked: HashSet<ObjectIdentifier>,
    /// The parser keeps the content of every page that it has drawn.
    pages: HashSet<Option<ObjectIdentifier>>,
    content_bytes: u64,
}

impl Unpacking {
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            checked: HashSet::new(),
            pages: HashSet::new(),
            content_bytes: 0,
        }
    }

    /// Checks all that a page may draw with, but for pictures, which are checked as they are drawn.
    pub fn check_page(&mut self, page: &Page<'_>) -> Result<(), Error> {
        if !self.pages.contains(&page.raw().obj_id()) {
            let several = page.raw().get::<Array<'_>>(b"Contents");
            let several = several.iter().flat_map(Array::iter::<Stream<'_>>);
            let mut total = self.content_bytes;
            for stream in several.chain(page.raw().get(b"Contents")) {
                total += check_stream(&stream, self.limits)?;
                self.limits.check_bytes(total)?;
            }
            guard::check_memory(COPIES * (total - self.content_bytes))?;
            self.content_bytes = total;
            self.pages.insert(page.raw().obj_id());
        }

        // A page may inherit its resources.
        let lineage = std::iter::successors(Some(page.raw().clone()), |node| {
            node.get::<Dict<'_>>(b"Parent")
        });
        let resources = lineage
            .take(64)
            .find_map(|node| node.get_raw::<Object<'_>>(b"Resources"));
        let mut waiting =
            Vec::from_iter(resources.into_iter().chain(page.raw().get_raw(b"Annots")));
        let (mut seen, mut total) = (HashSet::<ObjectIdentifier>::new(), 0);
        while let Some(next) = waiting.pop() {
            let object = match next {
                MaybeRef::NotRef(object) => Some(object),
                MaybeRef::Ref(name)
                    if self.checked.contains(&name.into()) || !seen.insert(name.into()) =>
                {
                    None
                }
                MaybeRef::Ref(name) => page.xref().get(name.into()),
            };
            let dictionary = match object {
                Some(Object::Array(array)) => {
                    waiting.extend(array.raw_iter());
                    continue;
                }
                Some(Object::Dict(dictionary)) => dictionary,
                Some(Object::Stream(stream)) => {
                    if !is(stream.dict(), b"Subtype", b"Image") {
                        total += check_stream(&stream, self.limits)?;
                        self.limits.check_bytes(total)?;
                    }
                    stream.dict().clone()
                }
                _ => continue,
            };
            if !is(&dictionary, b"Type", b"Page") {
                let is_typed =
                    dictionary.contains_key(b"Type") || dictionary.contains_key(b"Subtype");
                let entries = dictionary
                    .entries()
                    .filter(|(key, _)| !is_typed || !ELSEWHERE.contains(&&**key));
                waiting.extend(entries.map(|(_, value)| value));
            }
        }
        self.checked.extend(seen);
        Ok(())
    }
}

fn is(dictionary: &Dict<'_>, key: &[u8], name: &[u8]) -> bool {
    dictionary.get::<Name<'_>>(key).as_deref() == Some(name)
}

/// The length that a stream unpacks to, if that is within the limits.
pub fn check_stream(stream: &Stream<'_>, limits: Limits) -> Result<u64, Error> {
    check_filters(stream.raw_data(), &Filter::all_of(stream.dict()), limits)
}

fn check_filters(
    mut data: Cow<'_, [u8]>,
    filters: &[Filter],
    limits: Limits,
) -> Result<u64, Error> {
    for (index, filter) in filters.iter().enumerate() {
        let length = match filter {
            Filter::Jpeg => jpeg::check_size(&data, limits).map(|()| None)?,
            Filter::Jpeg2000 => jpeg_2000::check_size(&data, limits).map(|()| None)?,
            _ => unpacker(*filter, &data)
                .map(|unpacker| guard::unpacked_length(unpacker, limits))
                .transpose()?,
        };
        let Some(length) = length else { break };
        guard::check_memory(COPIES * length)?;
        if index + 1 == filters.len() {
            return Ok(length);
        }
        let mut unpacked = Vec::new();
        // What comes before a fault is used.
        let _ = unpacker(*filter, &data).map(|mut unpacker| unpacker.read_to_end(&mut unpacked));
        data = unpacked.into();
    }
    Ok(data.len() as u64)
}

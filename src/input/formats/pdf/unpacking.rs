//! Measures what a PDF's streams unpack to before the parser unpacks them, which it does whole and
//! without a limit.

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::Read;

use hayro::hayro_syntax::object::{Array, Dict, MaybeRef, Name, Object, ObjectIdentifier, Stream};
use hayro::hayro_syntax::page::Page;
use memchr::memmem;

use super::bilevel;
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

/// Checks the tables of objects, which are unpacked as the file is opened, and names those that
/// hold the objects themselves.
pub fn check_structure(file: &[u8], limits: Limits) -> Result<Vec<ObjectIdentifier>, Error> {
    let (mut total, mut holders) = (0, Vec::new());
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
            total += check_filters(
                data.into(),
                &vec![Filter::Flate; times],
                &Dict::empty(),
                limits,
            )?;
            limits.check_bytes(total)?;
            let holds_objects = memmem::find(dictionary, b"/First").is_some();
            holders.extend(last_name(dictionary).filter(|_| holds_objects));
        }
    }
    Ok(holders)
}

/// That of the last object to begin, as in `12 0 obj`.
fn last_name(bytes: &[u8]) -> Option<ObjectIdentifier> {
    let before = &bytes[..memmem::rfind(bytes, b"obj")?];
    let mut numbers = before
        .rsplit(|byte| !byte.is_ascii_digit())
        .filter(|digits| !digits.is_empty());
    let mut number = || str::from_utf8(numbers.next()?).ok()?.parse::<u32>().ok();
    let generation = number()?;
    Some(ObjectIdentifier::new(number()?, generation as i32))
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
    let dictionary = stream.dict();
    check_filters(
        stream.raw_data(),
        &Filter::all_of(dictionary),
        dictionary,
        limits,
    )
}

/// The JPEG file in a stream that has been checked, if that is what it holds.
pub fn jpeg_in(stream: &Stream<'_>) -> Option<Vec<u8>> {
    let filters = Filter::all_of(stream.dict());
    let outer = filters.strip_suffix(&[Filter::Jpeg])?.iter();
    Some(outer.fold(stream.raw_data().into(), |data, &filter| {
        unpacked(filter, &data)
    }))
}

/// What comes before a fault is used.
fn unpacked(filter: Filter, data: &[u8]) -> Vec<u8> {
    let mut unpacked = Vec::new();
    let _ = unpacker(filter, data).map(|mut unpacker| unpacker.read_to_end(&mut unpacked));
    unpacked
}

fn check_filters(
    mut data: Cow<'_, [u8]>,
    filters: &[Filter],
    dictionary: &Dict<'_>,
    limits: Limits,
) -> Result<u64, Error> {
    for (index, filter) in filters.iter().enumerate() {
        let length = match filter {
            Filter::Jpeg => jpeg::check_size(&data, limits).map(|()| None)?,
            Filter::Jpeg2000 => jpeg_2000::check_size(&data, limits).map(|()| None)?,
            Filter::Fax => bilevel::check_fax(dictionary, limits).map(|()| None)?,
            Filter::Jbig2 => bilevel::check_jbig2(&data, limits).map(|()| None)?,
            _ => unpacker(*filter, &data)
                .map(|unpacker| guard::unpacked_length(unpacker, limits))
                .transpose()?,
        };
        let Some(length) = length else { break };
        guard::check_memory(COPIES * length)?;
        if index + 1 == filters.len() {
            return Ok(length);
        }
        data = unpacked(*filter, &data).into();
    }
    Ok(data.len() as u64)
}

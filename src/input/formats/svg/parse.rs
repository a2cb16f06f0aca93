//! Parses SVG within the limits, and with no way out to other files.

use std::borrow::Cow;
use std::io::Read;
use std::sync::{Arc, OnceLock};

use flate2::bufread::MultiGzDecoder;
use usvg::roxmltree::{self, Document, ParsingOptions};
use usvg::{ImageHrefResolver, ImageKind, Resolvers, Tree};

use super::references::{self, MAX_DEPTH};
use crate::input::formats::grid::decode_text;
use crate::input::formats::signatures;
use crate::input::{Error, LimitError, Limits, guard};

/// Files within files.
const MAX_EMBEDDING: usize = 4;

/// The parser's trees take about so many bytes for each byte of text, and for each element.
const BYTES_A_BYTE: u64 = 6;
const BYTES_AN_ELEMENT: u64 = 1000;

const MAX_NODES: u32 = 2_000_000;

/// The XML parser lets an entity refer to this many others.
const REFERENCES_AN_ENTITY: u64 = 255;

pub struct Parsed {
    pub tree: Tree,
    pub has_physical_size: bool,
    /// What is left out that could be a code.
    pub loss: Option<&'static str>,
}

pub fn parse(file: &[u8], limits: Limits, embedding: usize) -> Result<Parsed, Error> {
    if embedding > MAX_EMBEDDING {
        return Err(LimitError::Nesting {
            limit: MAX_EMBEDDING,
        }
        .into());
    }
    let text = decode_text(&unzipped(file, limits)?);
    let length = expanded_length(&text);
    limits.check_bytes(length)?;
    let elements = memchr::memchr_iter(b'<', text.as_bytes()).count() as u64;
    guard::check_memory(BYTES_A_BYTE * length + BYTES_AN_ELEMENT * elements.min(MAX_NODES.into()))?;
    let settings = ParsingOptions {
        allow_dtd: true,
        nodes_limit: MAX_NODES,
        ..ParsingOptions::default()
    };
    let xml = Document::parse_with_options(text.trim_start(), settings).map_err(explain)?;
    guard::check_memory(BYTES_AN_ELEMENT * references::expanded_elements(&xml)?)?;

    let (loss, failure) = (OnceLock::new(), OnceLock::new());
    let resolvers = Resolvers {
        font: Resolvers::default().font,
        image_href: ImageHrefResolver {
            resolve_data: Box::new(|_, data, _, _| match embedded(data, limits, embedding) {
                Ok((kind, lost)) => {
                    lost.map(|lost| loss.get_or_init(|| lost));
                    kind
                }
                Err(error) => {
                    failure.get_or_init(|| error);
                    None
                }
            }),
            resolve_string: Box::new(|_, _, _| {
                loss.get_or_init(|| "it links to a picture in another file, which is never opened");
                None
            }),
        },
    };
    let options = usvg::Options {
        max_depth: 2 * MAX_DEPTH as u32,
        ..usvg::Options::default()
    };
    let tree = Tree::from_xmltree(&xml, &options, &resolvers).map_err(|error| match error {
        usvg::Error::ParsingFailed(error) => explain(error),
        usvg::Error::ElementsLimitReached => LimitError::TooIntricate.into(),
        error => Error::corrupt(error),
    })?;
    drop(resolvers);
    if let Some(error) = failure.into_inner() {
        return Err(error);
    }
    let is_physical = |length: &str| {
        ["mm", "cm", "in", "pt", "pc"]
            .iter()
            .any(|unit| length.trim().ends_with(unit))
    };
    let has_blocks = text
        .contains(['█', '▀', '▄', '■'])
        .then_some("its text is not drawn");
    Ok(Parsed {
        tree,
        has_physical_size: xml
            .root_element()
            .attribute("width")
            .is_some_and(is_physical),
        loss: loss.into_inner().or(has_blocks),
    })
}

fn unzipped(file: &[u8], limits: Limits) -> Result<Cow<'_, [u8]>, Error> {
    if !file.starts_with(signatures::GZIP) {
        guard::check_memory(3 * file.len() as u64)?;
        return Ok(file.into());
    }
    let length = guard::unpacked_length(MultiGzDecoder::new(file), limits)?;
    guard::check_memory(4 * length)?;
    let mut text = Vec::with_capacity(length as usize);
    let unpacked = MultiGzDecoder::new(file).read_to_end(&mut text);
    unpacked.map_err(|error| Error::of_decoder(&error))?;
    Ok(text.into())
}

/// The most that the text can come to once its entities are replaced.
fn expanded_length(text: &str) -> u64 {
    let values = text.split("<!ENTITY").skip(1).filter_map(|declaration| {
        let quoted = &declaration[declaration.find(['"', '\''])?..];
        quoted[1..].split(&quoted[..1]).next()
    });
    let (longest, nests) = values.fold((0, false), |(longest, nests), value| {
        (
            longest.max(value.len() as u64),
            nests || value.contains('&'),
        )
    });
    let each = longest.saturating_mul(if nests { REFERENCES_AN_ENTITY } else { 1 });
    let references = memchr::memchr_iter(b'&', text.as_bytes()).count() as u64;
    references
        .saturating_mul(each)
        .saturating_add(text.len() as u64)
}

/// A picture in a `data:` URI, told by its content, and what is lost of it.
fn embedded(
    data: Arc<Vec<u8>>,
    limits: Limits,
    embedding: usize,
) -> Result<(Option<ImageKind>, Option<&'static str>), Error> {
    let head = &data[..data.len().min(crate::input::formats::HEAD_BYTES)];
    let kind = if signatures::png(head) {
        ImageKind::PNG
    } else if signatures::jpeg(head) {
        ImageKind::JPEG
    } else if signatures::gif(head) {
        ImageKind::GIF
    } else if signatures::webp(head) {
        ImageKind::WEBP
    } else if signatures::svg(head) || signatures::svgz(head) {
        let inner = parse(&data, limits, embedding + 1)?;
        return Ok((Some(ImageKind::SVG(inner.tree)), inner.loss));
    } else {
        return Ok((
            None,
            Some("a picture in it is not PNG, JPEG, GIF, WebP or SVG"),
        ));
    };
    Ok((Some(kind(data)), None))
}

fn explain(error: roxmltree::Error) -> Error {
    match error {
        roxmltree::Error::NodesLimitReached => LimitError::TooIntricate.into(),
        roxmltree::Error::UnexpectedEndOfStream | roxmltree::Error::UnclosedRootNode => {
            Error::TRUNCATED
        }
        // Its words may quote the file.
        error => Error::corrupt(error.to_string().replace(char::is_control, "\u{FFFD}")),
    }
}

//! Parses SVG within the limits, and with no way out to other files.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::Read;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use flate2::bufread::MultiGzDecoder;
use resvg::usvg::roxmltree::{self, Document, Node, ParsingOptions};
use resvg::usvg::{self, ImageHrefResolver, ImageKind, Resolvers, Tree};

use super::fonts::{self, Fonts};
use super::references::{self, MAX_DEPTH};
use super::{cascade, embedded, markup};
use crate::input::drawing::Omissions;
use crate::input::formats::grid::decode_text;
use crate::input::formats::{HEAD_BYTES, signatures};
use crate::input::{Error, LimitError, Limits, guard};

/// Files within files.
const MAX_EMBEDDING: usize = 4;

/// The parser's trees take about so many bytes for each byte of text, and for each element.
const BYTES_A_BYTE: u64 = 6;
const BYTES_AN_ELEMENT: u64 = 1000;

const MAX_NODES: u32 = 2_000_000;

/// The XML parser lets an entity refer to this many others.
const REFERENCES_AN_ENTITY: u64 = 255;

type File = Arc<Vec<u8>>;

pub struct Parsed {
    pub tree: Tree,
    pub has_physical_size: bool,
}

/// What a file shares with the files within it.
pub struct Parser {
    limits: Limits,
    pub omissions: Omissions,
    /// Each picture as the renderer gets it, however often it is shown, and the bytes of them all.
    pictures: Mutex<(HashMap<File, File>, u64)>,
}

impl Parser {
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            omissions: Omissions::default(),
            pictures: Mutex::default(),
        }
    }

    pub fn parse(&self, file: &[u8], embedding: usize) -> Result<Parsed, Error> {
        if embedding > MAX_EMBEDDING {
            return Err(LimitError::Nesting {
                limit: MAX_EMBEDDING,
            }
            .into());
        }
        let text = decode_text(&unzipped(file, self.limits)?);
        let (mended, inlined);
        let mut xml = match self.xml(&text) {
            Err(fault @ Error::Data(_)) => {
                mended = markup::well_formed(&text);
                self.xml(&mended).map_err(|_| fault)?
            }
            xml => xml?,
        };
        if let Some(text) = cascade::inlined(&xml, &self.omissions, self.limits)? {
            inlined = text;
            xml = self.xml(&inlined)?;
        }
        if xml.descendants().any(is_html_alone) {
            self.omissions.leave_out("the HTML in it");
        }
        let is_physical = |length: &str| {
            ["mm", "cm", "in", "pt", "pc"]
                .iter()
                .any(|unit| length.trim().ends_with(unit))
        };
        Ok(Parsed {
            tree: self.tree(&xml, embedding)?,
            has_physical_size: xml
                .root_element()
                .attribute("width")
                .is_some_and(is_physical),
        })
    }

    fn xml<'a>(&self, text: &'a str) -> Result<Document<'a>, Error> {
        let length = expanded_length(text);
        self.limits.check_bytes(length)?;
        let elements = memchr::memchr_iter(b'<', text.as_bytes()).count() as u64;
        guard::check_memory(
            BYTES_A_BYTE * length + BYTES_AN_ELEMENT * elements.min(MAX_NODES.into()),
        )?;
        let settings = ParsingOptions {
            allow_dtd: true,
            nodes_limit: MAX_NODES,
            ..ParsingOptions::default()
        };
        let xml = Document::parse_with_options(text.trim_start(), settings).map_err(explain)?;
        guard::check_memory(BYTES_AN_ELEMENT * references::expanded_elements(&xml)?)?;
        Ok(xml)
    }

    fn tree(&self, xml: &Document<'_>, embedding: usize) -> Result<Tree, Error> {
        let failure = OnceLock::new();
        let resolvers = Resolvers {
            image_href: ImageHrefResolver {
                resolve_data: Box::new(|_, data, _, _| {
                    let kind = failure
                        .get()
                        .is_none()
                        .then(|| self.embedded(data, embedding))?;
                    kind.map_err(|error| failure.set(error)).ok()?
                }),
                resolve_string: Box::new(|_, _, _| {
                    self.omissions
                        .lose("it links to a picture in another file, which is never opened");
                    None
                }),
            },
            font: &Fonts(&self.omissions),
        };
        let options = usvg::Options {
            max_depth: 2 * MAX_DEPTH as u32,
            font_family: fonts::DEFAULT.into(),
            ..usvg::Options::default()
        };
        let tree = Tree::from_xmltree(xml, &options, &resolvers).map_err(|error| match error {
            usvg::Error::ParsingFailed(error) => explain(error),
            usvg::Error::ElementsLimitReached => LimitError::TooIntricate.into(),
            error => Error::corrupt(error),
        })?;
        drop(resolvers);
        failure.into_inner().map_or(Ok(tree), Err)
    }

    /// A picture in a `data:` URI, told by its content.
    fn embedded(&self, data: File, embedding: usize) -> Result<Option<ImageKind>, Error> {
        let head = &data[..data.len().min(HEAD_BYTES)];
        if signatures::svg(head) || signatures::svgz(head) {
            return Ok(Some(ImageKind::SVG(self.parse(&data, embedding + 1)?.tree)));
        }
        if !embedded::is_picture(head) {
            self.omissions
                .lose("a picture in it is not PNG, JPEG, GIF, WebP, BMP or SVG");
            return Ok(None);
        }
        let (known, bytes) = &mut *self.pictures.lock().unwrap_or_else(PoisonError::into_inner);
        if !known.contains_key(&data) {
            let plain = match embedded::decode(&data, self.limits) {
                Err(Error::Data(_)) => {
                    self.omissions.lose("a picture in it cannot be decoded");
                    return Ok(None);
                }
                picture => embedded::plain_png(&picture?)?,
            };
            *bytes += plain.len() as u64;
            self.limits.check_bytes(*bytes)?;
            known.insert(Arc::clone(&data), plain.into());
        }
        Ok(known.get(&data).cloned().map(ImageKind::PNG))
    }
}

/// In a `switch` it has a stand-in.
fn is_html_alone(node: Node<'_, '_>) -> bool {
    node.has_tag_name("foreignObject")
        && !node
            .parent()
            .is_some_and(|parent| parent.has_tag_name("switch"))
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

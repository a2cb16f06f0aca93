//! Measures what a document comes to once its references are followed. The parser follows clips,
//! masks, patterns and markers to any depth, and copies a marker for every corner of a path.

use std::collections::HashMap;

use resvg::usvg::roxmltree::{Document, Node, NodeId};

use crate::input::LimitError;

/// Elements within elements, through references too.
pub const MAX_DEPTH: usize = 100;

const MAX_ELEMENTS: u64 = 1_000_000;

/// A corner takes at least this much of a path's data, as in `h1`.
const BYTES_A_CORNER: u64 = 2;

#[derive(Clone, Copy, Default)]
struct Size {
    elements: u64,
    corners: u64,
    depth: usize,
}

struct Measure<'a, 'input> {
    by_name: HashMap<&'a str, Vec<Node<'a, 'input>>>,
    /// A node that is being measured has no size, so that a loop ends.
    known: HashMap<NodeId, Size>,
}

/// How many elements there are in all, if they are not too many or too deep.
pub fn expanded_elements(document: &Document<'_>) -> Result<u64, LimitError> {
    let mut measure = Measure {
        by_name: HashMap::new(),
        known: HashMap::new(),
    };
    for node in document.descendants() {
        if let Some(name) = node.attribute("id") {
            measure.by_name.entry(name).or_default().push(node);
        }
    }
    Ok(measure.size(document.root_element(), 0)?.elements)
}

impl<'a, 'input> Measure<'a, 'input> {
    fn size(&mut self, node: Node<'a, 'input>, depth: usize) -> Result<Size, LimitError> {
        let known = self.known.get(&node.id()).copied();
        if depth + known.map_or(0, |size| size.depth) > MAX_DEPTH {
            return Err(LimitError::Nesting { limit: MAX_DEPTH });
        }
        if let Some(size) = known {
            return Ok(size);
        }
        self.known.insert(node.id(), Size::default());
        let outline = node.attribute("d").or(node.attribute("points"));
        let mut size = Size {
            elements: 1 + letters(node),
            corners: outline.map_or(0, |outline| outline.len() as u64 / BYTES_A_CORNER),
            depth: 1,
        };
        let children = node
            .children()
            .filter(Node::is_element)
            .map(|child| (child, false));
        for (part, is_at_each_corner) in children.chain(self.referred_to(node)) {
            let inner = self.size(part, depth + 1)?;
            let copies = if is_at_each_corner {
                size.corners.max(1)
            } else {
                1
            };
            size.elements = size
                .elements
                .saturating_add(copies.saturating_mul(inner.elements));
            size.corners = size.corners.saturating_add(inner.corners);
            size.depth = size.depth.max(inner.depth + 1);
            if size.elements > MAX_ELEMENTS {
                return Err(LimitError::TooIntricate);
            }
        }
        self.known.insert(node.id(), size);
        Ok(size)
    }

    /// What a node's attributes name, and whether each is a marker. Names may repeat in careless
    /// files, and the parser takes the first or the last.
    fn referred_to(&self, node: Node<'a, 'input>) -> Vec<(Node<'a, 'input>, bool)> {
        let names = node.attributes().flat_map(|attribute| {
            let is_link = attribute.name() == "href" && !node.has_tag_name("a");
            let link = attribute
                .value()
                .trim()
                .strip_prefix('#')
                .filter(|_| is_link);
            let urls = attribute.value().split("url(").skip(1);
            link.into_iter().chain(urls.filter_map(|url| {
                let name = url.trim_start_matches([' ', '"', '\'']).strip_prefix('#')?;
                name.split([')', ' ', '"', '\'']).next()
            }))
        });
        let targets = names.filter_map(|name| self.by_name.get(name));
        let ends = targets.flat_map(|same| same.first().into_iter().chain(same[1..].last()));
        ends.map(|&target| (target, target.has_tag_name("marker")))
            .collect()
    }
}

/// Each becomes a shape of its own.
fn letters(node: Node<'_, '_>) -> u64 {
    let is_text = ["text", "tspan", "textPath"].contains(&node.tag_name().name());
    let pieces = node.children().filter(|child| is_text && child.is_text());
    pieces
        .filter_map(|piece| piece.text())
        .map(|text| text.len() as u64)
        .sum()
}

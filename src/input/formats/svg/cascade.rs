//! Writes a document anew, with its style sheets worked into each element's own style.
//!
//! The renderer draws in black whatever colour it does not know. Here such a colour is worked out, or
//! else dropped, so that the one before it holds. And what a style sheet refers to can be measured.

use std::collections::HashMap;

use resvg::usvg::roxmltree::{Document, NS_XML_URI, Node};
use simplecss::{AttributeOperator, DeclarationTokenizer, PseudoClass, Selector};

use super::css::{self, Declaration};
use crate::input::drawing::Omissions;
use crate::input::{LimitError, Limits, guard};

const SVG: &str = "http://www.w3.org/2000/svg";
const XLINK: &str = "http://www.w3.org/1999/xlink";

/// Each selector is tried on each element.
const MAX_TRIES: usize = 200_000_000;

/// What stood round an SVG in a page is its root here.
const ROOTS: [&str; 4] = [":root", ":host", "html", "body"];

struct Rule<'a> {
    /// `None` for the root.
    selector: Option<Selector<'a>>,
    block: &'a str,
}

struct Writer<'a> {
    rules: Vec<Rule<'a>>,
    /// For each variable, the values that the element and those round it give it, innermost last.
    variables: HashMap<&'a str, Vec<&'a str>>,
    omissions: &'a Omissions,
    limits: Limits,
    xml: String,
}

/// `None` if it has nothing to be worked out. The document must have been checked for depth.
pub fn inlined(
    document: &Document<'_>,
    omissions: &Omissions,
    limits: Limits,
) -> Result<Option<String>, LimitError> {
    if !document.descendants().any(has_css) {
        return Ok(None);
    }
    let styles = document
        .descendants()
        .filter(|node| node.has_tag_name("style"));
    let pieces = styles
        .flat_map(|style| style.children())
        .filter(Node::is_text);
    let sheet = css::without_comments(&String::from_iter(pieces.filter_map(|piece| piece.text())));
    let rules = rules(&sheet);
    if rules.len().saturating_mul(document.descendants().len()) > MAX_TRIES {
        return Err(LimitError::TooIntricate);
    }
    let mut writer = Writer {
        rules,
        variables: HashMap::new(),
        omissions,
        limits,
        xml: String::new(),
    };
    writer.element(document.root_element())?;
    Ok(Some(writer.xml))
}

fn has_css(node: Node<'_, '_>) -> bool {
    node.has_tag_name("style")
        || node
            .attributes()
            .any(|each| each.name() == "style" || needs_resolving(each.name(), each.value()))
}

fn needs_resolving(name: &str, value: &str) -> bool {
    value.starts_with("var(") || css::is_colour_function(name, value)
}

/// From the weakest to the strongest.
fn rules(sheet: &str) -> Vec<Rule<'_>> {
    let mut rules = Vec::new();
    for (selectors, block) in css::rules(sheet) {
        for text in css::items(selectors, b',') {
            let selector = Selector::parse(text);
            if ROOTS.contains(&text) {
                rules.push(Rule {
                    selector: None,
                    block,
                });
            } else if selector.is_some() {
                rules.push(Rule { selector, block });
            }
        }
    }
    rules.sort_by_cached_key(|rule| rule.selector.as_ref().map(Selector::specificity));
    rules
}

impl<'a> Writer<'a> {
    fn element(&mut self, node: Node<'a, '_>) -> Result<(), LimitError> {
        let name = node.tag_name().name();
        if name == "style" || !matches!(node.tag_name().namespace(), None | Some(SVG)) {
            return Ok(());
        }
        let (variables, style): (Vec<_>, Vec<_>) = self
            .declarations(node)
            .into_iter()
            .partition(|each| each.name.starts_with("--"));
        for variable in &variables {
            self.variables
                .entry(variable.name)
                .or_default()
                .push(variable.value);
        }
        self.push(&["<", name])?;
        self.attributes(node, &style)?;
        self.push(&[">"])?;
        for child in node.children() {
            match child.text().filter(|_| child.is_text()) {
                Some(text) => self.push(&[&escaped(text)])?,
                None if child.is_element() => self.element(child)?,
                None => {}
            }
        }
        for variable in &variables {
            self.variables.entry(variable.name).or_default().pop();
        }
        self.push(&["</", name, ">"])
    }

    /// From the weakest to the strongest.
    fn declarations(&self, node: Node<'a, '_>) -> Vec<Declaration<'a>> {
        let matching = self.rules.iter().filter(|rule| match &rule.selector {
            Some(selector) => selector.matches(&Element(node)),
            None => node.parent_element().is_none(),
        });
        let blocks = matching
            .map(|rule| rule.block)
            .chain(node.attribute("style"));
        let mut declarations = Vec::from_iter(blocks.flat_map(css::declarations));
        declarations.sort_by_key(|each| each.is_important);
        declarations
    }

    fn attributes(
        &mut self,
        node: Node<'a, '_>,
        style: &[Declaration<'_>],
    ) -> Result<(), LimitError> {
        if node.parent_element().is_none() {
            self.push(&[" xmlns='", SVG, "' xmlns:xlink='", XLINK, "'"])?;
        }
        for attribute in node.attributes() {
            let (name, value) = (attribute.name(), attribute.value());
            let prefix = match attribute.namespace() {
                None if name != "style" => "",
                Some(XLINK) => "xlink:",
                Some(NS_XML_URI) => "xml:",
                _ => continue,
            };
            let value = if needs_resolving(name, value) {
                self.resolve(name, value)
            } else {
                Some(value.into())
            };
            if let Some(value) = value {
                self.push(&[" ", prefix, name, "=\"", &escaped(&value), "\""])?;
            }
        }
        self.push(&[" style=\""])?;
        for &Declaration { name, value, .. } in style {
            let declaration = self
                .resolve(name, value)
                .map(|value| format!("{name}:{value};"));
            if let Some(declaration) = declaration.filter(|text| is_understood(text)) {
                self.push(&[&escaped(&declaration)])?;
            }
        }
        self.push(&["\""])
    }

    fn resolve(&self, name: &str, value: &str) -> Option<String> {
        let variable = |name: &str| self.variables.get(name)?.last().copied();
        let resolved = css::resolve(name, value, &variable);
        if resolved.is_none() && css::is_colour_function(name, value) {
            self.omissions.leave_out(&format!("the colour {value}"));
        }
        resolved
    }

    fn push(&mut self, pieces: &[&str]) -> Result<(), LimitError> {
        let length = self.xml.len() + pieces.iter().map(|piece| piece.len()).sum::<usize>();
        if length > self.xml.capacity() {
            self.limits.check_bytes(length as u64)?;
            guard::check_memory(2 * length as u64)?;
        }
        self.xml.extend(pieces.iter().copied());
        Ok(())
    }
}

/// The renderer gives up on the rest of a style at the first declaration that it cannot parse.
fn is_understood(declaration: &str) -> bool {
    let followed = format!("{declaration}x:y");
    DeclarationTokenizer::from(followed.as_str()).count() == 2
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

struct Element<'a, 'input>(Node<'a, 'input>);

impl simplecss::Element for Element<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().map(Element)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().map(Element)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.has_tag_name(name)
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.0
            .attribute(name)
            .is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.prev_sibling_element().is_none()
    }
}

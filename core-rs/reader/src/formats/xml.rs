//! XML. quick-xml cuts the markup; names lose their namespace, and attributes become children.
//!
//! No entity is ever defined or fetched, so the text that comes out is no longer than the file.

use super::tree::{Kind, Node, Tree};
use super::{Parser, count_line_ends};
use crate::cells::CellCache;
use crate::columns::{Header, Role, role_of_word};
use crate::error::{ReadError, Result, excerpt};
use crate::offers::Finished;
use crate::options::{Format, MAX_ROW_BYTES, Settings};
use crate::rows::OwnedCell;
use crate::text::unescape_units;
use htmlize::unescape_attribute as unescape;
use quick_xml::errors::Error;
use quick_xml::events::{BytesStart, Event};
use shelftag_core::keys::is_among;
use std::rc::Rc;

/// Elements such as `<field name="price">`, which database dumps write.
const GENERIC: &str = "field column col";

#[derive(Default)]
struct Element {
    name: String,
    has_attributes: bool,
    has_elements: bool,
}

pub struct Xml {
    tree: Tree,
    open: Vec<Element>,
    /// Since the latest tag.
    text: String,
    has_root: bool,
    typed_prices: CellCache<bool>,
    line: u32,
}

impl Xml {
    pub fn new(settings: Rc<Settings>) -> Self {
        let tree = Tree::new(settings, Format::Xml);
        Self {
            tree,
            open: Vec::new(),
            text: String::new(),
            has_root: false,
            typed_prices: CellCache::default(),
            line: 1,
        }
    }

    fn take_markup(&mut self, event: Event) -> Result<()> {
        match event {
            Event::Start(tag) => self.start(&tag),
            Event::Empty(tag) => self.start(&tag).and_then(|()| self.end(tag.name().0)),
            Event::End(tag) => self.end(tag.name().0),
            Event::CData(data) => self.take_text(&data),
            Event::DocType(doctype) if doctype.contains("<!ENTITY") => {
                Err(self.invalid("it defines entities, which are not expanded"))
            }
            _ => Ok(()),
        }
    }

    fn take_text(&mut self, text: &str) -> Result<()> {
        let is_blank = text.trim_start_matches(|c: char| c <= ' ').is_empty();
        match self.open.last() {
            None if is_blank => {}
            None => return Err(self.invalid("there is text outside its root element")),
            Some(_) if is_blank && self.text.is_empty() => {}
            Some(_) => self.text.push_str(text),
        }
        if self.text.len() > MAX_ROW_BYTES {
            return Err(ReadError::too_long("item", self.line, MAX_ROW_BYTES));
        }
        Ok(())
    }

    fn start(&mut self, tag: &BytesStart) -> Result<()> {
        match self.open.last_mut() {
            Some(parent) => parent.has_elements = true,
            None if self.has_root => return Err(self.invalid("it has a second root element")),
            None => self.has_root = true,
        }
        let mut attributes = Vec::new();
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|_| self.invalid("an attribute is malformed"))?;
            let name = attribute.key;
            if !name.0.starts_with("xml") && !name.0.starts_with("xsi:") {
                let cell = OwnedCell::text(&unescape(attribute.value));
                attributes.push(Node::leaf(name.local_name().into_inner(), self.line, cell));
            }
        }
        let local = tag.local_name().into_inner();
        let key = match attributes.iter().position(|attribute| attribute.key == "name") {
            Some(at) if is_among(local, GENERIC) => attributes.remove(at).cell.text,
            _ => self
                .typed_price(local, &attributes)
                .unwrap_or_else(|| unescape_units(local).into_owned()),
        };
        let (name, has_attributes) = (tag.name().0.to_owned(), !attributes.is_empty());
        self.open.push(Element { name, has_attributes, ..Element::default() });
        self.text.clear();
        self.tree.open(key, self.line, Kind::Object)?;
        attributes.into_iter().try_for_each(|attribute| self.tree.add(attribute))
    }

    /// `<price type="sale">` as `sale price`, so that it does not clash with the plain one.
    fn typed_price(&mut self, element: &str, attributes: &[Node]) -> Option<String> {
        let [Node { key, cell, .. }] = attributes else { return None };
        let is_typed = is_among(key, "type typ tipo tip") && cell.text.len() <= 20;
        let typed = is_typed.then(|| format!("{} {element}", cell.text))?;
        let is_apart = |typed: &str| {
            role_of_word(element) == Some(Role::Price)
                && matches!(
                    Header::new(typed).role(),
                    Some(Role::SalePrice | Role::MemberPrice | Role::Ignored)
                )
        };
        self.typed_prices.read(&typed, is_apart).then_some(typed)
    }

    fn end(&mut self, name: &str) -> Result<()> {
        let Some(element) = self.open.pop().filter(|element| element.name == name) else {
            return Err(
                self.invalid(&format!("</{}> is not the element that is open", excerpt(name)))
            );
        };
        // Text between elements is dropped: a part of a name would be worse than none.
        let is_leaf = !element.has_elements && (!self.text.is_empty() || !element.has_attributes);
        let text = OwnedCell::text(&self.text);
        self.text.clear();
        if is_leaf { self.tree.close_with(text) } else { self.tree.close() }
    }

    fn invalid(&self, why: &str) -> Box<ReadError> {
        ReadError::new("bad-xml", format!("The XML cannot be read: {why}.")).at(self.line)
    }
}

impl Parser for Xml {
    fn consume(&mut self, text: &str, last: bool) -> Result<usize> {
        // Text is taken with the markup that ends it, so a reference or a CR LF is never cut.
        let first = text.find('<').unwrap_or(text.len());
        let mut reader = quick_xml::Reader::from_str(&text[first..]);
        let config = reader.config_mut();
        // It starts anywhere in the document, so `end` checks the nesting.
        (config.check_end_names, config.allow_unmatched_ends) = (false, true);
        config.allow_dangling_amp = true;
        let mut used = 0;
        loop {
            let start = first + reader.buffer_position() as usize;
            let event = reader.read_event();
            let is_whole = !matches!(event, Ok(Event::Eof) | Err(Error::Syntax(_)));
            let end = if is_whole { first + reader.buffer_position() as usize } else { text.len() };
            if matches!(event, Ok(Event::Text(_) | Event::GeneralRef(_))) {
                continue;
            }
            if end - used > MAX_ROW_BYTES {
                return Err(ReadError::too_long("text or unclosed tag", self.line, MAX_ROW_BYTES));
            }
            if !is_whole && !last {
                return Ok(used);
            }
            if start > used {
                self.take_text(&unescape(&text[used..start]))?;
                self.line += count_line_ends(&text.as_bytes()[used..start]);
            }
            match event.map_err(|error| self.invalid(&describe(&error)))? {
                Event::Eof => return Ok(text.len()),
                markup => self.take_markup(markup)?,
            }
            self.line += count_line_ends(&text.as_bytes()[start..end]);
            used = end;
        }
    }

    fn expect_damage(&mut self) {}

    fn finish(self: Box<Self>) -> Result<Finished> {
        if !self.has_root || !self.open.is_empty() {
            return Err(self.invalid("it is cut short"));
        }
        self.tree.finish()
    }
}

fn describe(error: &Error) -> String {
    match error {
        Error::Syntax(_) => "it is cut short, or a tag is not closed".to_owned(),
        other => other.to_string(),
    }
}

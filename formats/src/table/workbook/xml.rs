//! Walks the XML of a workbook's part.

use super::sheet::damaged;
use crate::error::TableProblem;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

pub(super) struct Element<'a>(BytesStart<'a>);

impl Element<'_> {
    /// Whether it has this name, under any prefix.
    pub fn is(&self, name: &str) -> bool {
        self.0.local_name().as_ref() == name
    }

    /// The first attribute of this name. A name without a prefix matches under any prefix.
    pub fn get(&self, name: &str) -> Option<String> {
        let mut attributes = self.0.attributes();
        let found = attributes.with_checks(false).map_while(Result::ok).find(|attribute| {
            attribute.key.as_ref() == name || attribute.key.local_name().as_ref() == name
        })?;
        Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
    }

    pub fn has_flag(&self, name: &str) -> bool {
        self.get(name).is_some_and(|value| value == "1" || value == "true")
    }
}

pub(super) enum Node<'a> {
    Open(Element<'a>),
    Text(String),
    Close,
}

pub(super) struct Xml<'a>(Reader<&'a [u8]>);

impl<'a> Xml<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        Self(reader)
    }

    /// Bytes read so far.
    pub fn position(&self) -> usize {
        self.0.buffer_position() as usize
    }

    /// The next node, or nothing at the end.
    pub fn node(&mut self) -> Result<Option<Node<'a>>, TableProblem> {
        loop {
            return Ok(Some(match self.0.read_event().map_err(damaged)? {
                Event::Start(start) => Node::Open(Element(start)),
                Event::End(_) => Node::Close,
                Event::Text(text) => Node::Text(text.xml10_content().into_owned()),
                Event::CData(text) => Node::Text(text.xml10_content().into_owned()),
                Event::GeneralRef(name) => {
                    Node::Text(unescape(&format!("&{};", &*name)).map_err(damaged)?.into_owned())
                }
                Event::Eof => return Ok(None),
                _ => continue,
            }));
        }
    }

    /// The next node, where an element is still open.
    pub fn inner_node(&mut self) -> Result<Node<'a>, TableProblem> {
        self.node()?.ok_or_else(|| damaged("its XML is cut short"))
    }

    /// Passes over the rest of the element that was last opened.
    pub fn skip(&mut self) -> Result<(), TableProblem> {
        let mut depth = 1usize;
        while depth > 0 {
            match self.inner_node()? {
                Node::Open(_) => depth += 1,
                Node::Close => depth -= 1,
                Node::Text(_) => {}
            }
        }
        Ok(())
    }

    /// The remaining elements, up to any damage.
    pub fn elements(mut self) -> impl Iterator<Item = Element<'a>> {
        let nodes = std::iter::from_fn(move || self.node().ok()?);
        nodes.filter_map(|node| if let Node::Open(element) = node { Some(element) } else { None })
    }
}

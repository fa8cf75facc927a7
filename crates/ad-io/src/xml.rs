//! XML, read one element at a time.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{BufReader, Read, Take};

use quick_xml::escape::{resolve_predefined_entity, unescape};
use quick_xml::events::{BytesStart, Event};

use crate::error::{Error, Origin, Place, Result};
use crate::{MAX_LINE_BYTES, printable};

const MAX_DEPTH: usize = 64;

pub(crate) struct Xml<R> {
    reader: quick_xml::Reader<BufReader<Take<R>>>,
    buffer: Vec<u8>,
    depth: usize,
    pub(crate) origin: Origin,
    /// The line that the reading has come to.
    pub(crate) line: u64,
}

/// An opening tag.
pub(crate) struct Element(BytesStart<'static>);

impl Element {
    /// The name without its namespace.
    pub(crate) fn name(&self) -> &str {
        self.0.local_name().into_inner()
    }

    /// An attribute, by its name without the namespace.
    pub(crate) fn get(&self, name: &str) -> Option<Cow<'_, str>> {
        let mut attributes = self.0.attributes();
        attributes.with_checks(false);
        let value =
            attributes.flatten().find(|found| found.key.local_name().into_inner() == name)?.value;
        Some(match unescape(&value) {
            Ok(Cow::Owned(plain)) => plain.into(),
            _ => value,
        })
    }
}

enum Step {
    Open(Element),
    Close,
    End,
}

impl<R: Read> Xml<R> {
    /// The bytes must be UTF-8. Entities that a document defines are never expanded.
    pub(crate) fn new(bytes: R, origin: &Origin) -> Self {
        let mut reader = quick_xml::Reader::from_reader(BufReader::new(bytes.take(0)));
        reader.config_mut().expand_empty_elements = true;
        Self { reader, buffer: Vec::new(), depth: 0, origin: origin.clone(), line: 1 }
    }

    /// Enters the next element within the current one, or else leaves the current one.
    pub(crate) fn child(&mut self) -> Result<Option<Element>> {
        Ok(match self.step(None)? {
            Step::Open(element) => Some(element),
            Step::Close | Step::End => None,
        })
    }

    /// Enters the next element of this name within the current one, past any others.
    pub(crate) fn child_named(&mut self, name: &str) -> Result<Option<Element>> {
        while let Some(element) = self.child()? {
            if element.name() == name {
                return Ok(Some(element));
            }
            self.leave()?;
        }
        Ok(None)
    }

    /// Passes over the rest of the current element.
    pub(crate) fn leave(&mut self) -> Result<()> {
        let depth = self.depth;
        while self.depth >= depth && !matches!(self.step(None)?, Step::End) {}
        Ok(())
    }

    /// The text in the rest of the current element, at any depth.
    pub(crate) fn text(&mut self) -> Result<String> {
        let (depth, mut text) = (self.depth, String::new());
        while self.depth >= depth && !matches!(self.step(Some(&mut text))?, Step::End) {}
        Ok(text)
    }

    /// An attribute that the format requires.
    pub(crate) fn need<'a>(&self, element: &'a Element, name: &str) -> Result<Cow<'a, str>> {
        let absent =
            || self.error(format!("<{}> has no `{name}`; add it", printable(element.name())));
        element.get(name).ok_or_else(absent)
    }

    pub(crate) fn error(&self, message: impl Display) -> Error {
        self.origin.error_at(Place::line(self.line), message)
    }

    /// Reads up to the next tag.
    fn step(&mut self, mut text: Option<&mut String>) -> Result<Step> {
        loop {
            self.buffer.clear();
            self.reader.get_mut().get_mut().set_limit(MAX_LINE_BYTES as u64);
            let (origin, line) = (&self.origin, self.line);
            let refuse = |problem: &dyn Display| {
                let problem = printable(&problem.to_string().chars().take(160).collect::<String>());
                origin.error_at(
                    Place::line(line),
                    format!("the XML cannot be read: {problem}; save the file again"),
                )
            };
            let event =
                self.reader.read_event_into(&mut self.buffer).map_err(|error| refuse(&error))?;
            if self.reader.get_ref().get_ref().limit() == 0
                || text.as_ref().is_some_and(|text| text.len() > MAX_LINE_BYTES)
            {
                return Err(refuse(&format!(
                    "a tag or a text is past the limit of {MAX_LINE_BYTES} bytes"
                )));
            }
            self.line += memchr::memchr_iter(b'\n', event.as_bytes()).count() as u64;
            match (event, &mut text) {
                (Event::Start(_), _) if self.depth == MAX_DEPTH => {
                    return Err(refuse(&format!("elements nest past the limit of {MAX_DEPTH}")));
                }
                (Event::Start(tag), _) => {
                    if let Some(error) =
                        tag.attributes().with_checks(false).find_map(|found| found.err())
                    {
                        return Err(refuse(&error));
                    }
                    self.depth += 1;
                    return Ok(Step::Open(Element(tag.into_owned())));
                }
                (Event::End(_), _) => {
                    self.depth = self.depth.saturating_sub(1);
                    return Ok(Step::Close);
                }
                (Event::Eof, _) if self.depth > 0 => return Err(refuse(&"it is cut short")),
                (Event::Eof, _) => return Ok(Step::End),
                (Event::Text(piece), Some(text)) => text.push_str(&piece),
                (Event::CData(piece), Some(text)) => text.push_str(&piece),
                (Event::GeneralRef(name), Some(text)) => {
                    match (name.resolve_char_ref(), resolve_predefined_entity(&name)) {
                        (Ok(Some(character)), _) => text.push(character),
                        (_, Some(plain)) => text.push_str(plain),
                        _ => text.extend(["&", &name, ";"]),
                    }
                }
                _ => {}
            }
        }
    }
}

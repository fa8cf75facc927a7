//! JSON output, and the object that describes a group.

use std::io::{self, Write};

use algebraic_diversity::groups::{Group, Permutation};
use algebraic_diversity::rep;
use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use crate::error::{Error, Result};
use crate::formats::is_unprintable;
use crate::terminal;

pub(crate) fn print(value: &impl Serialize) -> Result<()> {
    terminal::print(&render(value)?)
}

pub(crate) fn render(value: &impl Serialize) -> Result<String> {
    let mut text = Vec::new();
    let mut serializer = Serializer::with_formatter(&mut text, KeyPerLine::default());
    value.serialize(&mut serializer).map_err(Error::failure)?;
    text.push(b'\n');
    String::from_utf8(text).map_err(Error::failure)
}

/// Gives each key a line, except inside arrays, which may be long.
#[derive(Default)]
struct KeyPerLine {
    objects: usize,
    arrays: usize,
}

impl KeyPerLine {
    fn break_line<W: Write + ?Sized>(&self, writer: &mut W) -> io::Result<()> {
        if self.arrays == 0 { write!(writer, "\n{}", "  ".repeat(self.objects)) } else { Ok(()) }
    }
}

impl Formatter for KeyPerLine {
    fn begin_array<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.arrays += 1;
        writer.write_all(b"[")
    }

    fn end_array<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.arrays -= 1;
        writer.write_all(b"]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.objects += 1;
        writer.write_all(b"{")
    }

    fn end_object<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.objects -= 1;
        self.break_line(writer)?;
        writer.write_all(b"}")
    }

    fn begin_object_key<W: Write + ?Sized>(
        &mut self,
        writer: &mut W,
        first: bool,
    ) -> io::Result<()> {
        writer.write_all(if first { b"" } else { b"," })?;
        self.break_line(writer)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        writer.write_all(if self.arrays == 0 { b": " } else { b":" })
    }

    /// JSON itself escapes only the controls of ASCII; a terminal obeys others too.
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        writer: &mut W,
        text: &str,
    ) -> io::Result<()> {
        text.chars().try_for_each(|c| {
            if is_unprintable(c) {
                write!(writer, "\\u{:04x}", u32::from(c))
            } else {
                write!(writer, "{c}")
            }
        })
    }
}

/// A group with its decomposition. What is past a library's limit on the degree is `None`.
#[derive(Serialize)]
pub(crate) struct GroupFacts<'a> {
    degree: usize,
    name: Option<String>,
    order: String,
    generators: &'a [Permutation],
    orbits: usize,
    pub(crate) orbitals: Option<usize>,
    pub(crate) multiplicity_free: Option<bool>,
    pub(crate) components: Option<Vec<Component>>,
}

#[derive(Serialize, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Component {
    pub(crate) dimension: usize,
    pub(crate) multiplicity: usize,
    pub(crate) indicator: i8,
}

impl<'a> GroupFacts<'a> {
    pub(crate) fn new(group: &'a Group, seed: u64) -> Result<Self> {
        let constituents =
            (group.degree() <= rep::MAX_DEGREE).then(|| rep::constituents(group, seed));
        let constituents = constituents.transpose().map_err(Error::failure)?;
        let component = |part: &rep::Constituent| Component {
            dimension: part.dimension(),
            multiplicity: part.multiplicity(),
            indicator: part.indicator(),
        };
        let components: Option<Vec<_>> =
            constituents.map(|parts| parts.iter().map(component).collect());
        Ok(Self {
            degree: group.degree(),
            name: group.name(),
            order: group.order().to_string(),
            generators: group.generators(),
            orbits: group.orbits().len(),
            orbitals: group.orbitals().ok().map(|orbitals| orbitals.count()),
            multiplicity_free: components
                .as_ref()
                .map(|parts| parts.iter().all(|part| part.multiplicity == 1)),
            components,
        })
    }
}

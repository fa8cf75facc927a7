//! The layout of every JSON result.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use super::words::is_unprintable;

pub(crate) fn render(value: &impl Serialize) -> String {
    let mut text = Vec::new();
    let mut serializer = Serializer::with_formatter(&mut text, KeyPerLine::default());
    value.serialize(&mut serializer).expect("our results have only text for keys");
    text.push(b'\n');
    String::from_utf8(text).expect("JSON is UTF-8")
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

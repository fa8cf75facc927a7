//! Reads records through a buffer that holds little more than the longest line.

use std::io::Read;

use memchr::{memchr, memchr2};

use super::decode::decoded;
use super::plain::parse_line;
use super::record::{Record, Split, after_line_end, is_comment, is_line_end};
use crate::error::{Origin, Place, Result};
use crate::input::Bytes;
use crate::{Delimiter, MAX_LINE_BYTES, ReadOptions};

const CHUNK_BYTES: usize = 1 << 18;

/// A text file, decoded.
pub(crate) struct Text {
    pub(crate) origin: Origin,
    reader: Box<dyn Read>,
    buffer: Vec<u8>,
    /// The first byte of the buffer that has not been consumed, and its line.
    start: usize,
    line: u64,
    ended: bool,
    /// The user's words for a missing value.
    missing: Vec<Vec<u8>>,
}

/// The start of a file, from which its layout is worked out.
pub(crate) struct Window<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) origin: &'a Origin,
    missing: &'a [Vec<u8>],
    line: u64,
    ended: bool,
}

impl Text {
    pub(crate) fn of(mut bytes: Bytes, options: &ReadOptions, origin: &Origin) -> Result<Self> {
        let head = bytes.peek(256).map_err(|error| origin.unreadable(error))?;
        let reader = decoded(bytes.into_reader(), &head, options.encoding);
        let (origin, missing) = (origin.clone(), options.missing_codes().words);
        let mut text =
            Self { origin, reader, buffer: Vec::new(), start: 0, line: 1, ended: false, missing };
        text.fill()?;
        if memchr(0, &text.buffer).is_some() {
            return Err(text.origin.error(
                "it holds zero bytes, so it is no text, nor a format that is read; export it as CSV, or name its encoding with --encoding",
            ));
        }
        for _ in 0..options.skip_rows {
            if text.next_line()?.is_none() {
                break;
            }
        }
        Ok(text)
    }

    /// Looks ahead, without consuming, by enough rows to judge the file.
    pub(crate) fn window(&mut self) -> Result<Window<'_>> {
        while !self.ended && self.pending().len() < MAX_LINE_BYTES {
            let wanted = if self.pending().len() < 16 * CHUNK_BYTES { 64 } else { 3 };
            let lines = self.pending().split(|&byte| is_line_end(byte));
            if lines.filter(|line| !line.is_empty() && !is_comment(line)).nth(wanted).is_some() {
                break;
            }
            self.fill()?;
        }
        Ok(Window {
            bytes: self.pending(),
            origin: &self.origin,
            missing: &self.missing,
            line: self.line,
            ended: self.ended,
        })
    }

    /// Reads the next record, be it a comment or blank; false at the end.
    pub(crate) fn next_record(
        &mut self,
        delimiter: Delimiter,
        record: &mut Record,
    ) -> Result<bool> {
        while !(self.ended && self.pending().is_empty()) {
            match record.split(self.pending(), self.ended, delimiter) {
                Split::Done { bytes, lines } => {
                    record.line = self.line;
                    record.blank_out(&self.missing);
                    self.start += bytes;
                    self.line += lines;
                    return Ok(true);
                }
                Split::NeedMore => self.fill()?,
                Split::OpenQuote { column } => {
                    let message = "this quote is never closed; close it, or remove it";
                    return Err(self
                        .origin
                        .error_at(Place::line(self.line).column(column), message));
                }
            }
        }
        Ok(false)
    }

    /// Consumes the next line if it is buffered whole and holds just `width` plain numbers.
    pub(super) fn plain_line(
        &mut self,
        separator: u8,
        width: usize,
        values: &mut Vec<f64>,
    ) -> bool {
        let before = values.len();
        let Some(len) = parse_line(self.pending(), separator, width, values) else {
            values.truncate(before);
            return false;
        };
        self.start += len;
        self.line += 1;
        true
    }

    /// The next line and its number.
    pub(crate) fn next_line(&mut self) -> Result<Option<(u64, &[u8])>> {
        while !(self.ended && self.pending().is_empty()) {
            let pending = self.pending();
            let end = memchr2(b'\n', b'\r', pending).unwrap_or(pending.len());
            if let Some(next) = after_line_end(pending, end, self.ended) {
                let start = self.start;
                self.start += next;
                self.line += 1;
                return Ok(Some((self.line - 1, &self.buffer[start..start + end])));
            }
            self.fill()?;
        }
        Ok(None)
    }

    /// Whether the next line starts with this byte.
    pub(crate) fn next_starts_with(&mut self, byte: u8) -> Result<bool> {
        if self.pending().is_empty() && !self.ended {
            self.fill()?;
        }
        Ok(self.pending().first() == Some(&byte))
    }

    /// The rest as UTF-8, from the encoding that XML's declaration names unless the options did.
    #[cfg(feature = "xml")]
    pub(crate) fn into_xml(mut self, options: &ReadOptions) -> Box<dyn Read> {
        let declaration = self.pending().split(|&byte| byte == b'>').next().unwrap_or_default();
        let mut words = declaration.split(|byte| b"\"'".contains(byte));
        let label =
            words.find(|word| word.trim_ascii_end().ends_with(b"encoding=")).and(words.next());
        let declared = label
            .and_then(crate::Encoding::for_label)
            .filter(|encoding| encoding.is_ascii_compatible());
        self.buffer.drain(..self.start);
        let rest = Box::new(std::io::Cursor::new(self.buffer).chain(self.reader));
        decoded(
            rest,
            &[],
            declared
                .filter(|&encoding| encoding != encoding_rs::UTF_8 && options.encoding.is_none()),
        )
    }

    fn pending(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    /// At least doubles what is pending, so that a long line is rescanned only a few times.
    fn fill(&mut self) -> Result<()> {
        self.buffer.drain(..self.start);
        self.start = 0;
        let wanted = self.buffer.len().max(CHUNK_BYTES).min(MAX_LINE_BYTES - self.buffer.len());
        if wanted == 0 {
            let message =
                format!("the line is longer than the limit of {MAX_LINE_BYTES} bytes; use .npy");
            return Err(self.origin.error_at(Place::line(self.line), message));
        }
        let read = self.reader.by_ref().take(wanted as u64).read_to_end(&mut self.buffer);
        self.ended = read.map_err(|error| self.origin.unreadable(error))? < wanted;
        Ok(())
    }
}

impl Window<'_> {
    /// The records that are whole within the window, comments and blank ones included.
    pub(crate) fn records(&self, delimiter: Delimiter) -> impl Iterator<Item = Record> {
        let (mut rest, mut line) = (self.bytes, self.line);
        std::iter::from_fn(move || {
            let mut record = Record::default();
            match record.split(rest, self.ended, delimiter) {
                Split::Done { bytes, lines } if bytes > 0 => {
                    record.line = line;
                    record.blank_out(self.missing);
                    rest = &rest[bytes..];
                    line += lines;
                    Some(record)
                }
                _ => None,
            }
        })
    }
}

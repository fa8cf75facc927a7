//! Splits one line, or several joined by a quoted line break, into fields.

use memchr::{memchr, memchr_iter, memchr2};

use super::cell::is_missing;
use super::decode::decode_name;
use crate::Delimiter;

#[derive(Clone, Copy)]
struct Field {
    start: u32,
    end: u32,
    quoted: bool,
}

/// One row of fields, unquoted and trimmed.
#[derive(Clone, Default)]
pub(crate) struct Record {
    /// The line where it starts, counted from 1.
    pub(crate) line: u64,
    /// A comment is one field: the whole line.
    pub(crate) is_comment: bool,
    text: Vec<u8>,
    fields: Vec<Field>,
}

pub(super) enum Split {
    /// The record took this many bytes and lines.
    Done { bytes: usize, lines: u64 },
    /// The bytes end inside the record.
    NeedMore,
    /// The quote that opens this field is never properly closed.
    OpenQuote { column: usize },
}

impl Record {
    pub(crate) fn len(&self) -> usize {
        self.fields.len()
    }

    /// A field; empty past the last one.
    #[inline]
    pub(crate) fn field(&self, column: usize) -> &[u8] {
        self.fields.get(column).map_or(&[], |f| &self.text[f.start as usize..f.end as usize])
    }

    pub(crate) fn fields(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).map(|column| self.field(column))
    }

    /// A field as text.
    pub(crate) fn name(&self, column: usize) -> String {
        decode_name(self.field(column))
    }

    /// The fields as one line, for messages.
    pub(crate) fn summary(&self) -> String {
        let filled = self.fields().filter(|field| !field.is_empty());
        filled.take(24).map(decode_name).collect::<Vec<_>>().join(" ")
    }

    pub(crate) fn is_utf8(&self) -> bool {
        std::str::from_utf8(&self.text).is_ok()
    }

    pub(crate) fn is_quoted(&self, column: usize) -> bool {
        self.fields.get(column).is_some_and(|field| field.quoted)
    }

    /// Whether this is a comment, a blank line or bare separators. A lone `""` is a missing value.
    #[inline]
    pub(crate) fn is_void(&self) -> bool {
        let is_lone_quoted = matches!(self.fields[..], [Field { quoted: true, .. }]);
        self.is_comment
            || !is_lone_quoted && self.fields.iter().all(|field| field.start == field.end)
    }

    /// The number of fields up to the last that is not empty.
    pub(crate) fn filled_len(&self) -> usize {
        self.fields.iter().rposition(|field| field.start < field.end).map_or(0, |last| last + 1)
    }

    /// A comment's text as fields, since `numpy.savetxt` writes its header as a comment.
    pub(crate) fn uncommented(&self, delimiter: Delimiter) -> Self {
        let text = self.field(0);
        let text = text.strip_prefix(b"#").or_else(|| text.strip_prefix(b"% ")).unwrap_or(text);
        let mut record = Self { line: self.line, ..Self::default() };
        if !matches!(record.split_fields(text, true, delimiter), Split::Done { .. }) {
            record.fields.clear();
        }
        record
    }

    #[inline]
    pub(crate) fn has_brackets(&self) -> bool {
        self.text.iter().any(|byte| matches!(byte, b'(' | b'{' | b'['))
    }

    /// Joins the fields into runs, which end before these columns.
    pub(crate) fn regroup(&mut self, ends: &[usize], delimiter: Delimiter) {
        let separator = if let Delimiter::Byte(byte) = delimiter { byte } else { b' ' };
        let mut joined = Self { line: self.line, ..Self::default() };
        for (first, &end) in std::iter::once(&0).chain(ends).zip(ends) {
            let start = joined.text.len();
            for column in *first..end {
                joined.text.extend((column > *first).then_some(separator));
                joined.text.extend_from_slice(self.field(column));
            }
            joined.push_field(start, joined.text.len(), self.is_quoted(*first));
        }
        *self = joined;
    }

    /// Makes a missing value of each field that is one of these words.
    #[inline]
    pub(super) fn blank_out(&mut self, words: &[Vec<u8>]) {
        for column in 0..if words.is_empty() || self.is_comment { 0 } else { self.len() } {
            if words.iter().any(|word| word == self.field(column)) {
                let start = self.text.len() as u32;
                self.text.extend(b"NA");
                self.fields[column] = Field { start, end: start + 2, quoted: false };
            }
        }
    }

    /// Becomes the record at the start of `bytes`; `ended` says that no more bytes follow.
    pub(super) fn split(&mut self, bytes: &[u8], ended: bool, delimiter: Delimiter) -> Split {
        let end = memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len());
        let Some(next) = after_line_end(bytes, end, ended) else { return Split::NeedMore };
        let line = &bytes[..end];
        self.text.clear();
        self.fields.clear();
        self.is_comment = is_comment(line);
        let by_blanks = delimiter == Delimiter::Whitespace;
        if !self.is_comment && memchr2(b'"', if by_blanks { b'#' } else { b'"' }, line).is_some() {
            return self.split_fields(bytes, ended, delimiter);
        }
        self.text.extend_from_slice(line);
        if by_blanks && !self.is_comment {
            let mut start = 0;
            for stop in (0..=end).filter(|&at| at == end || is_blank(line[at])) {
                if stop > start {
                    self.fields.push(Field {
                        start: start as u32,
                        end: stop as u32,
                        quoted: false,
                    });
                }
                start = stop + 1;
            }
            return Split::Done { bytes: next, lines: 1 };
        }
        let mut start = 0;
        if let (Delimiter::Byte(byte), false) = (delimiter, self.is_comment) {
            for stop in memchr_iter(byte, line) {
                self.push_field(start, stop, false);
                start = stop + 1;
            }
        }
        self.push_field(start, end, false);
        Split::Done { bytes: next, lines: 1 }
    }

    /// The general path: quotes anywhere, and runs of whitespace.
    fn split_fields(&mut self, bytes: &[u8], ended: bool, delimiter: Delimiter) -> Split {
        let separates = |byte: u8| match delimiter {
            Delimiter::Byte(separator) => byte == separator,
            Delimiter::Whitespace => is_blank(byte),
        };
        let by_blanks = delimiter == Delimiter::Whitespace;
        let run = |from: usize, keep: &dyn Fn(u8) -> bool| {
            from + bytes[from..].iter().position(|&byte| !keep(byte)).unwrap_or(bytes.len() - from)
        };
        let (mut at, mut lines, mut may_be_dictionary) = (0, 1, true);
        loop {
            at = run(at, &|byte| is_blank(byte) && (by_blanks || !separates(byte)));
            if by_blanks && !self.fields.is_empty() && bytes[at..].starts_with(b"# ") {
                at = run(at, &|byte| !is_line_end(byte));
            }
            let (start, quoted) = (self.text.len(), bytes.get(at) == Some(&b'"'));
            let mut breaks = 0;
            if quoted {
                let Some(after) = self.unquote(bytes, at + 1) else {
                    return if ended {
                        Split::OpenQuote { column: self.len() }
                    } else {
                        Split::NeedMore
                    };
                };
                breaks = count_line_ends(&bytes[at..after]);
                at = after;
            }
            let mut stop = run(at, &|byte| !separates(byte) && !is_line_end(byte));
            // The quotes in a dictionary that ends the line are Python's, not ours.
            if !quoted
                && matches!(bytes[at..], [b'{', b'\'' | b'"', ..])
                && std::mem::take(&mut may_be_dictionary)
            {
                let end = run(at, &|byte| !is_line_end(byte));
                if bytes[at..end].trim_ascii_end().ends_with(b"}") {
                    stop = end;
                }
            }
            // A stray quote would otherwise swallow whole rows, up to the next quote.
            if breaks > 0 && !bytes[at..stop].trim_ascii().is_empty() {
                return Split::OpenQuote { column: self.len() };
            }
            lines += breaks;
            self.text.extend_from_slice(&bytes[at..stop]);
            if quoted || stop > at || !by_blanks {
                self.push_field(start, self.text.len(), quoted);
            }
            if !bytes.get(stop).is_some_and(|&byte| separates(byte)) {
                return after_line_end(bytes, stop, ended)
                    .map_or(Split::NeedMore, |bytes| Split::Done { bytes, lines });
            }
            at = stop + 1;
        }
    }

    /// Appends quoted text, in which `""` is one quote, and returns the position after it.
    fn unquote(&mut self, bytes: &[u8], mut at: usize) -> Option<usize> {
        loop {
            let quote = at + memchr(b'"', &bytes[at..])?;
            self.text.extend_from_slice(&bytes[at..quote]);
            if bytes.get(quote + 1) != Some(&b'"') {
                return Some(quote + 1);
            }
            self.text.push(b'"');
            at = quote + 2;
        }
    }

    #[inline]
    fn push_field(&mut self, mut start: usize, mut end: usize, quoted: bool) {
        while start < end && is_blank(self.text[start]) {
            start += 1;
        }
        while start < end && is_blank(self.text[end - 1]) {
            end -= 1;
        }
        // The limit on a line keeps both within 32 bits.
        self.fields.push(Field { start: start as u32, end: end as u32, quoted });
    }
}

#[inline]
fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

pub(super) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// `#` and `%` open a comment, unless they open a spreadsheet's `#N/A`; so does a code fence.
pub(super) fn is_comment(line: &[u8]) -> bool {
    let line = line.trim_ascii_start();
    match line.first() {
        Some(b'#') => !line.split(|byte| b",;|\t ".contains(byte)).next().is_some_and(is_missing),
        Some(b'%') => true,
        _ => line.starts_with(b"```"),
    }
}

/// The position after the LF, CR or CRLF at `end`, unless more bytes are needed to tell.
pub(super) fn after_line_end(bytes: &[u8], end: usize, ended: bool) -> Option<usize> {
    match bytes[end..] {
        [] | [b'\r'] => ended.then_some(bytes.len()),
        [b'\r', b'\n', ..] => Some(end + 2),
        _ => Some(end + 1),
    }
}

fn count_line_ends(bytes: &[u8]) -> u64 {
    let pairs = bytes.windows(2).filter(|pair| pair == b"\r\n").count();
    (bytes.iter().filter(|&&byte| is_line_end(byte)).count() - pairs) as u64
}

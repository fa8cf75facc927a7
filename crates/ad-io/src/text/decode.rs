//! Turns the bytes of a text file into a superset of ASCII.

use std::io::{self, Cursor, Read};

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Converts to UTF-8 when the encoding is marked, named or plainly UTF-16. Anything else passes
/// unchanged: numbers are ASCII in every code page, and only names need [`decode_name`].
pub(super) fn decoded(
    reader: Box<dyn Read>,
    head: &[u8],
    named: Option<&'static Encoding>,
) -> Box<dyn Read> {
    let marked = Encoding::for_bom(head).map(|(encoding, _)| encoding);
    match marked.or(named).or_else(|| unmarked_utf16(head)) {
        Some(encoding) => Box::new(Transcoder {
            reader,
            decoder: Some(encoding.new_decoder_with_bom_removal()),
            converted: Cursor::default(),
        }),
        None => reader,
    }
}

/// In UTF-16 every other byte of ASCII text is zero.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let zeros = |offset| head.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, odd) if 4 * odd > head.len() => Some(UTF_16LE),
        (even, 0) if 4 * even > head.len() => Some(UTF_16BE),
        _ => None,
    }
}

/// UTF-8 if it is valid, else Windows-1252.
pub(crate) fn decode_name(bytes: &[u8]) -> String {
    let encoding = if std::str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 };
    encoding.decode_without_bom_handling(bytes).0.trim().to_owned()
}

struct Transcoder {
    reader: Box<dyn Read>,
    /// `None` after the last byte.
    decoder: Option<Decoder>,
    converted: Cursor<Vec<u8>>,
}

impl Read for Transcoder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const CHUNK: u64 = 1 << 16;
        loop {
            let count = self.converted.read(buffer)?;
            let Some(decoder) = self.decoder.as_mut().filter(|_| count == 0 && !buffer.is_empty())
            else {
                return Ok(count);
            };
            let mut raw = Vec::new();
            let last = self.reader.by_ref().take(CHUNK).read_to_end(&mut raw)? == 0;
            let room = decoder.max_utf8_buffer_length(raw.len()).expect("a chunk is small");
            let mut text = String::with_capacity(room);
            // With that much room the decoder takes all of `raw`.
            let _ = decoder.decode_to_string(&raw, &mut text, last);
            self.converted = Cursor::new(text.into_bytes());
            if last {
                self.decoder = None;
            }
        }
    }
}

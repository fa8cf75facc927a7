//! The directory and the members of a zip archive: stored or deflated, with Zip64's sizes.
//!
//! The `zip` crate cannot be built without its ciphers' macros and bindings to the system, which
//! cost more than all of this crate does.

use std::io::{self, BufReader, ErrorKind, Read, SeekFrom};

use flate2::CrcReader;
use flate2::read::DeflateDecoder;

use crate::input::ReadSeek;

pub(super) struct Entry {
    pub(super) name: String,
    pub(super) size: u64,
    stored_size: u64,
    /// Where its own header starts.
    offset: u64,
    checksum: u32,
    method: u64,
    is_encrypted: bool,
}

fn damaged(problem: &str) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, problem)
}

/// The little-endian number in these bytes.
fn number(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte))
}

fn bytes(file: &mut dyn Read, len: u64) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; len as usize];
    file.read_exact(&mut bytes).map(|()| bytes)
}

/// The fixed part of a record, which starts with `PK` and two bytes for its kind.
fn record(file: &mut dyn Read, kind: [u8; 2], len: u64) -> io::Result<Vec<u8>> {
    let record = bytes(file, len)?;
    if record[..2] == *b"PK" && record[2..4] == kind {
        Ok(record)
    } else {
        Err(damaged("a record is out of place"))
    }
}

pub(super) fn directory(file: &mut dyn ReadSeek, len: u64) -> io::Result<Vec<Entry>> {
    // The last record has 22 bytes and a comment of up to 65535; Zip64 puts 20 before it.
    let tail_len = len.min(20 + 22 + 0xffff);
    file.seek(SeekFrom::Start(len - tail_len))?;
    let tail = bytes(file, tail_len)?;
    let at = memchr::memmem::rfind(&tail[..tail.len().saturating_sub(18)], b"PK\x05\x06");
    let (before, end) = tail.split_at(at.ok_or_else(|| damaged("it is cut short"))?);
    let (count, start) =
        match before.last_chunk::<20>().filter(|locator| locator.starts_with(b"PK\x06\x07")) {
            None => (number(&end[10..12]), number(&end[16..20])),
            Some(locator) => {
                file.seek(SeekFrom::Start(number(&locator[8..16]).min(len)))?;
                let end = record(file, [6, 6], 56)?;
                (number(&end[32..40]), number(&end[48..56]))
            }
        };
    file.seek(SeekFrom::Start(start.min(len)))?;
    let (mut file, mut entries) = (BufReader::new(file), Vec::new());
    for _ in 0..count {
        entries.push(entry(&mut file)?);
    }
    Ok(entries)
}

fn entry(file: &mut dyn Read) -> io::Result<Entry> {
    let fixed = record(file, [1, 2], 46)?;
    let mut part = |at: usize| bytes(file, number(&fixed[at..at + 2]));
    let (name, extras, _comment) = (part(28)?, part(30)?, part(32)?);
    let mut sizes = [24, 20, 42].map(|at| number(&fixed[at..at + 4]));
    let mut extras = &extras[..];
    while let Some((head, rest)) = extras.split_first_chunk::<4>() {
        let (body, rest) = rest.split_at(rest.len().min(number(&head[2..]) as usize));
        if head[..2] == [1, 0] {
            let overflowed = sizes.iter_mut().filter(|size| **size == u32::MAX.into());
            overflowed.zip(body.chunks_exact(8)).for_each(|(size, long)| *size = number(long));
        }
        extras = rest;
    }
    let [size, stored_size, offset] = sizes;
    Ok(Entry {
        name: String::from_utf8_lossy(&name).replace('\\', "/"),
        size,
        stored_size,
        offset,
        checksum: number(&fixed[16..20]) as u32,
        method: number(&fixed[10..12]),
        is_encrypted: fixed[8] & 1 == 1,
    })
}

/// A member's bytes. Their checksum is compared at their end.
pub(super) struct Member<'a> {
    bytes: CrcReader<io::Take<Box<dyn Read + 'a>>>,
    checksum: u32,
}

impl<'a> Member<'a> {
    pub(super) fn open(file: &'a mut dyn ReadSeek, entry: &Entry) -> io::Result<Self> {
        file.seek(SeekFrom::Start(entry.offset))?;
        let header = record(file, [3, 4], 30)?;
        file.seek(SeekFrom::Current((number(&header[26..28]) + number(&header[28..30])) as i64))?;
        let stored = file.take(entry.stored_size);
        let bytes: Box<dyn Read> = match entry.method {
            _ if entry.is_encrypted => return Err(damaged("it is encrypted")),
            0 => Box::new(stored),
            8 => Box::new(DeflateDecoder::new(stored)),
            _ => return Err(damaged("it is compressed by another method than deflate")),
        };
        Ok(Self { bytes: CrcReader::new(bytes.take(entry.size)), checksum: entry.checksum })
    }
}

impl Read for Member<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.bytes.read(buffer)?;
        if count == 0 && !buffer.is_empty() && self.bytes.crc().sum() != self.checksum {
            return Err(damaged("the checksum differs"));
        }
        Ok(count)
    }
}

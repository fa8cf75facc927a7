//! The tagged elements that a MAT-file is made of.

use std::io::{self, BufReader, ErrorKind, Read};

use crate::archive::Expanding;
use crate::npy::Dtype;
use crate::{MAX_ENTRIES, Number};

const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;
const STRUCTURE: u8 = 2;
const OPAQUE: u8 = 17;
/// Structures within structures.
const MAX_DEPTH: usize = 8;

pub(super) fn damaged(problem: &str) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, problem)
}

/// What precedes an array's values.
pub(super) struct Array {
    /// With those of the structures that hold it: `Problem.A`.
    pub(super) name: String,
    pub(super) class: u8,
    pub(super) is_complex: bool,
    pub(super) is_logical: bool,
    pub(super) shape: Vec<u64>,
}

pub(super) struct Elements<'a> {
    bytes: &'a mut dyn Read,
    is_big_endian: bool,
}

struct Tag {
    kind: u32,
    len: u64,
    /// Up to four bytes of data share the tag's eight.
    small: Option<[u8; 4]>,
}

/// Sees an array with its values next, and says whether to go on.
pub(super) type Visitor<'a> = dyn FnMut(Array, &mut Elements<'_>) -> io::Result<bool> + 'a;

impl<'a> Elements<'a> {
    pub(super) fn new(bytes: &'a mut dyn Read, is_big_endian: bool) -> Self {
        Self { bytes, is_big_endian }
    }

    /// Visits each variable, and each field of a single structure.
    pub(super) fn walk(&mut self, visit: &mut Visitor<'_>) -> io::Result<()> {
        while self.next_array(None, 0, visit)? {}
        Ok(())
    }

    /// False at the end, or when the visitor has had enough.
    fn next_array(
        &mut self,
        name: Option<String>,
        depth: usize,
        visit: &mut Visitor<'_>,
    ) -> io::Result<bool> {
        let Some(tag) = self.tag()? else { return Ok(false) };
        let mut body = (&mut self.bytes).take(tag.len);
        let goes_on = match (tag.kind, tag.small) {
            (COMPRESSED, None) if depth == 0 => {
                let mut inflated =
                    BufReader::new(Expanding::new(flate2::read::ZlibDecoder::new(&mut body)));
                let goes_on =
                    Elements::new(&mut inflated, self.is_big_endian).next_array(name, 1, visit)?;
                // Only at the end is the checksum compared.
                goes_on || io::copy(&mut inflated, &mut io::sink()).map(|_| false)?
            }
            (MATRIX, None) if tag.len == 0 => true,
            (MATRIX, None) => {
                Elements::new(&mut body, self.is_big_endian).array(name, depth, visit)?
            }
            _ => return Err(damaged("an array was expected")),
        };
        // A compressed variable that is not wanted need not be inflated to its end.
        if goes_on && depth != 1 {
            io::copy(&mut body, &mut io::sink())?;
        }
        Ok(goes_on)
    }

    fn array(
        &mut self,
        field: Option<String>,
        depth: usize,
        visit: &mut Visitor<'_>,
    ) -> io::Result<bool> {
        let flags = self.integers()?.first().copied().unwrap_or(0);
        let class = flags as u8;
        let shape = if class == OPAQUE { Vec::new() } else { self.integers()? };
        let own = String::from_utf8_lossy(&self.short()?).into_owned();
        let name = field.unwrap_or(own);
        if class != STRUCTURE || shape != [1, 1] || depth > MAX_DEPTH {
            let (is_complex, is_logical) = (flags & 0x800 != 0, flags & 0x200 != 0);
            let shape = shape.into_iter().map(u64::from).collect();
            // MATLAB keeps its own records in a last variable without a name.
            return Ok(name.is_empty()
                || visit(Array { name, class, is_complex, is_logical, shape }, self)?);
        }
        let width = self.integers()?.first().map_or(1, |&width| width.max(1) as usize);
        for field in self.short()?.chunks(width) {
            let field =
                String::from_utf8_lossy(field.split(|&byte| byte == 0).next().unwrap_or_default());
            let path = format!("{name}.{field}").chars().take(256).collect();
            if !self.next_array(Some(path), depth.max(1) + 1, visit)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn tag(&mut self) -> io::Result<Option<Tag>> {
        let mut bytes = Vec::new();
        (&mut self.bytes).take(8).read_to_end(&mut bytes)?;
        let ([first, second], []) = bytes.as_chunks::<4>() else {
            return if bytes.is_empty() { Ok(None) } else { Err(ErrorKind::UnexpectedEof.into()) };
        };
        let word = if self.is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
        Ok(Some(match word(*first) >> 16 {
            0 => Tag { kind: word(*first), len: word(*second).into(), small: None },
            len => {
                Tag { kind: word(*first) & 0xffff, len: len.min(4).into(), small: Some(*second) }
            }
        }))
    }

    /// Lets `read` have the next element's type, length and data.
    fn element<T>(
        &mut self,
        read: impl FnOnce(u32, u64, &mut dyn Read) -> io::Result<T>,
    ) -> io::Result<T> {
        let tag = self.tag()?.ok_or(ErrorKind::UnexpectedEof)?;
        if let Some(small) = tag.small {
            return read(tag.kind, tag.len, &mut &small[..tag.len as usize]);
        }
        let mut padded = (&mut self.bytes).take(tag.len.next_multiple_of(8));
        let value = read(tag.kind, tag.len, &mut padded)?;
        io::copy(&mut padded, &mut io::sink())?;
        Ok(value)
    }

    /// An element of names.
    fn short(&mut self) -> io::Result<Vec<u8>> {
        self.element(|_, len, data| {
            let mut bytes = vec![
                0;
                if len <= 1 << 20 {
                    len as usize
                } else {
                    return Err(damaged("a name is too long"));
                }
            ];
            data.read_exact(&mut bytes).map(|()| bytes)
        })
    }

    /// Hands `take` each number of the next element, whatever type they are stored as.
    pub(super) fn numbers(&mut self, take: &mut dyn FnMut(Number)) -> io::Result<()> {
        const CODES: [&str; 14] =
            ["", "i1", "u1", "i2", "u2", "i4", "u4", "f4", "", "f8", "", "", "i8", "u8"];
        let order = if self.is_big_endian { '>' } else { '<' };
        self.element(|kind, len, data| {
            let dtype =
                CODES.get(kind as usize).and_then(|code| Dtype::parse(&format!("{order}{code}")));
            let dtype = dtype.ok_or_else(|| damaged("numbers were expected"))?;
            let count = len / dtype.size as u64;
            if count > MAX_ENTRIES as u64 {
                return Err(io::Error::other(format!(
                    "an array is past the limit of {MAX_ENTRIES} entries"
                )));
            }
            dtype.read_each(data, count, take)
        })
    }

    pub(super) fn integers(&mut self) -> io::Result<Vec<u32>> {
        let (mut integers, mut are_counts) = (Vec::new(), true);
        self.numbers(
            &mut |number| match number.to_integer().and_then(|n| u32::try_from(n).ok()) {
                Some(count) => integers.push(count),
                None => are_counts = false,
            },
        )?;
        if are_counts { Ok(integers) } else { Err(damaged("a size or an index is negative")) }
    }
}

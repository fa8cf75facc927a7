use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::Path;

use crate::{Error, printable};

pub(crate) trait ReadSeek: Read + Seek {}
impl<T: Read + Seek> ReadSeek for T {}

/// Bytes to read, with the name that messages call them by.
pub struct Input {
    pub(crate) name: String,
    pub(crate) bytes: Bytes,
}

pub(crate) enum Bytes {
    /// A file of known length.
    Seekable(Box<dyn ReadSeek>, u64),
    /// A pipe.
    Stream(Box<dyn Read>),
}

impl Input {
    /// Opens a file, or standard input for `-`.
    ///
    /// # Errors
    /// If the file cannot be opened.
    pub fn open(path: &Path) -> Result<Self, Error> {
        if path == Path::new("-") {
            return Ok(Self::from_stream("standard input", io::stdin()));
        }
        let name = printable(&path.to_string_lossy());
        let opened = File::open(path).and_then(|file| Ok((file.metadata()?, file)));
        let (metadata, file) =
            opened.map_err(|source| Error::Read { file: name.clone(), source })?;
        if !metadata.is_file() {
            return Ok(Self::from_stream(&name, file));
        }
        Ok(Self { name, bytes: Bytes::Seekable(Box::new(file), metadata.len()) })
    }

    /// Bytes that behave as a file of this name.
    pub fn from_bytes(name: &str, bytes: Vec<u8>) -> Self {
        let len = bytes.len() as u64;
        Self { name: name.to_owned(), bytes: Bytes::Seekable(Box::new(Cursor::new(bytes)), len) }
    }

    /// Bytes that can be read only once.
    pub fn from_stream(name: &str, reader: impl Read + 'static) -> Self {
        Self { name: name.to_owned(), bytes: Bytes::Stream(Box::new(reader)) }
    }

    /// The name for messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Reads everything as text, in UTF-8 or the encoding that a byte-order mark names.
    ///
    /// # Errors
    /// If reading fails, or there are more than `limit` bytes.
    pub fn read_text(self, limit: u64) -> Result<String, Error> {
        let too_long = || {
            let reason = format!("it is larger than the limit of {limit} bytes");
            io::Error::new(io::ErrorKind::FileTooLarge, reason)
        };
        let mut bytes = Vec::new();
        let outcome = match self.bytes {
            Bytes::Seekable(_, len) if len > limit => Err(too_long()),
            source => source.into_reader().take(limit + 1).read_to_end(&mut bytes),
        };
        match outcome.and_then(|len| if len as u64 > limit { Err(too_long()) } else { Ok(()) }) {
            Ok(()) => Ok(encoding_rs::UTF_8.decode(&bytes).0.into_owned()),
            Err(source) => Err(Error::Read { file: self.name, source }),
        }
    }
}

impl Bytes {
    /// The first `count` bytes, or fewer; they will be read again.
    pub(crate) fn peek(&mut self, count: u64) -> io::Result<Vec<u8>> {
        let mut head = Vec::new();
        match self {
            Self::Seekable(reader, _) => {
                reader.take(count).read_to_end(&mut head)?;
                reader.rewind()?;
            }
            Self::Stream(reader) => {
                reader.take(count).read_to_end(&mut head)?;
                let rest = std::mem::replace(reader, Box::new(io::empty()));
                *reader = Box::new(Cursor::new(head.clone()).chain(rest));
            }
        }
        Ok(head)
    }

    pub(crate) fn into_reader(self) -> Box<dyn Read> {
        match self {
            Self::Seekable(reader, _) => reader,
            Self::Stream(reader) => reader,
        }
    }

    /// The bytes with their length; a pipe is first copied to an unnamed temporary file.
    pub(crate) fn into_seekable(self) -> io::Result<(Box<dyn ReadSeek>, u64)> {
        match self {
            Self::Seekable(reader, len) => Ok((reader, len)),
            Self::Stream(mut reader) => {
                let mut spool = tempfile::tempfile()?;
                let len = io::copy(&mut reader, &mut spool)?;
                spool.rewind()?;
                Ok((Box::new(spool), len))
            }
        }
    }
}

//! Zip archives, which `.npz` files and workbooks are too.

use std::io::{self, Read, Seek};

use super::Expanding;
use super::parts::{Part, choose};
use super::zip::{self, Entry, Member};
use crate::error::{Error, Origin, Result};
use crate::input::{Bytes, ReadSeek};
use crate::{MAX_EXPANDED_BYTES, ReadOptions, quoted};

pub(crate) struct Package {
    file: Box<dyn ReadSeek>,
    entries: Vec<Entry>,
    pub(crate) names: Vec<String>,
    pub(crate) origin: Origin,
}

fn damaged(error: io::Error, origin: &Origin) -> Error {
    origin.error(format!(
        "the zip archive cannot be read ({error}); save it again, or export the table as CSV"
    ))
}

impl Package {
    pub(crate) fn open(bytes: Bytes, origin: &Origin) -> Result<Self> {
        let (mut file, len) = bytes.into_seekable().map_err(|error| origin.unreadable(error))?;
        let entries = zip::directory(&mut *file, len).map_err(|error| damaged(error, origin))?;
        let names = entries.iter().map(|entry| entry.name.clone()).collect();
        Ok(Self { file, entries, names, origin: origin.clone() })
    }

    /// Packages of office programs compare names without case.
    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|own| own.eq_ignore_ascii_case(name))
    }

    pub(crate) fn member(&mut self, index: usize) -> Result<impl Read + '_> {
        let entry = &self.entries[index];
        if entry.size > MAX_EXPANDED_BYTES {
            let name = quoted(&entry.name);
            return Err(self.origin.error(format!(
                "{name} expands past the limit of {MAX_EXPANDED_BYTES} bytes; unzip it first"
            )));
        }
        let member =
            Member::open(&mut *self.file, entry).map_err(|error| damaged(error, &self.origin))?;
        Ok(Expanding::new(member))
    }

    /// A member as an unnamed temporary file.
    pub(crate) fn extract(mut self, index: usize) -> Result<Bytes> {
        let origin = self.origin.clone();
        let mut member = self.member(index)?;
        let spooled = tempfile::tempfile().and_then(|mut spool| {
            let len = io::copy(&mut member, &mut spool)?;
            spool.rewind()?;
            Ok(Bytes::Seekable(Box::new(spool), len))
        });
        spooled.map_err(|error| origin.unreadable(error))
    }

    /// The file in an ordinary archive that is meant, and its name.
    pub(crate) fn into_chosen_file(self, options: &ReadOptions) -> Result<(Bytes, String)> {
        let is_file = |&index: &usize| {
            !self.names[index].ends_with('/') && !self.names[index].starts_with("__MACOSX/")
        };
        let files: Vec<usize> = (0..self.names.len()).filter(is_file).collect();
        let part = |&index: &usize| {
            let base = self.names[index].rsplit('/').next().unwrap_or_default().to_lowercase();
            let is_data =
                !["readme", "license", "licence", "."].iter().any(|start| base.starts_with(start));
            let size = self.entries[index].size;
            Part { name: self.names[index].clone(), summary: format!("{size} bytes"), is_data }
        };
        let parts: Vec<Part> = files.iter().map(part).collect();
        let index = files[choose(&parts, "file", options, &self.origin)?];
        let name = self.names[index].clone();
        Ok((self.extract(index)?, name))
    }
}

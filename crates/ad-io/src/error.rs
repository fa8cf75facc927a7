use std::fmt::{self, Display};
use std::io;

use crate::{Notify, quoted};

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Why a file could not be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The content is malformed, ambiguous or past a limit.
    #[error("{file}{place}: {message}")]
    Content {
        /// The file's name.
        file: String,
        /// Where in the file.
        place: Place,
        /// The cause and the remedy.
        message: String,
    },
    /// The system refused to read.
    #[error("cannot read {file}: {source}")]
    Read {
        /// The file's name.
        file: String,
        /// The system's reason.
        source: io::Error,
    },
    /// The system refused to write.
    #[error("cannot write {file}: {source}")]
    Write {
        /// The file's name.
        file: String,
        /// The system's reason.
        source: io::Error,
    },
}

/// A position in a file. It is printed counting from 1, as editors do.
#[derive(Clone, Debug, Default)]
pub struct Place {
    row: Option<(&'static str, u64)>,
    column: Option<usize>,
    name: Option<String>,
}

impl Place {
    /// A line of text, counted from 1.
    pub(crate) fn line(line: u64) -> Self {
        Self { row: Some(("line", line)), ..Self::default() }
    }

    /// A row of an array, counted from 0.
    pub(crate) fn row(index: u64) -> Self {
        Self { row: Some(("row", index + 1)), ..Self::default() }
    }

    /// The number of the line or row.
    pub(crate) fn number(&self) -> u64 {
        self.row.map_or(0, |row| row.1)
    }

    /// Another line or row of the same file.
    pub(crate) fn renumbered(&self, number: u64) -> Self {
        Self { row: self.row.map(|row| (row.0, number)), ..Self::default() }
    }

    /// Adds a column, counted from 0.
    pub(crate) fn column(self, index: usize) -> Self {
        Self { column: Some(index), ..self }
    }

    /// Adds a column with its name, if the columns have names.
    pub(crate) fn named_column(self, index: usize, names: Option<&[String]>) -> Self {
        let name = names.and_then(|names| names.get(index));
        let name = name.filter(|name| **name != unnamed_column(index)).cloned();
        Self { name, ..self.column(index) }
    }
}

/// What a column is called when the header leaves it blank.
pub(crate) fn unnamed_column(index: usize) -> String {
    format!("column {}", index + 1)
}

impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((unit, number)) = self.row {
            write!(f, ", {unit} {number}")?;
        }
        if let Some(index) = self.column {
            write!(f, ", column {}", index + 1)?;
        }
        self.name.as_ref().map_or(Ok(()), |name| write!(f, " ({})", quoted(name)))
    }
}

/// The file being read: it puts its name on errors and notes.
#[derive(Clone)]
pub(crate) struct Origin {
    pub(crate) name: String,
    pub(crate) notify: Notify,
}

impl Origin {
    pub(crate) fn error(&self, message: impl Display) -> Error {
        self.error_at(Place::default(), message)
    }

    pub(crate) fn error_at(&self, place: Place, message: impl Display) -> Error {
        Error::Content { file: self.name.clone(), place, message: message.to_string() }
    }

    pub(crate) fn unreadable(&self, source: io::Error) -> Error {
        Error::Read { file: self.name.clone(), source }
    }

    pub(crate) fn note(&self, message: impl Display) {
        self.note_at(Place::default(), message);
    }

    pub(crate) fn note_at(&self, place: Place, message: impl Display) {
        self.notify.send(&format!("{}{place}: {message}", self.name));
    }
}

//! How a command ends when it does not succeed.

use std::fmt::Display;
use std::io;

use crate::formats;

pub(crate) type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    /// The command line is wrong.
    #[error("{0}")]
    Usage(String),
    /// The input is bad, or the work failed.
    #[error("{0}")]
    Failure(String),
    /// Nobody reads the output any more.
    #[error("the pipe was closed")]
    ClosedPipe,
}

impl Error {
    pub(crate) fn usage(message: impl Display) -> Self {
        Self::Usage(message.to_string())
    }

    pub(crate) fn failure(message: impl Display) -> Self {
        Self::Failure(message.to_string())
    }
}

impl From<formats::Error> for Error {
    fn from(error: formats::Error) -> Self {
        match &error {
            formats::Error::Write { source, .. } if source.kind() == io::ErrorKind::BrokenPipe => {
                Self::ClosedPipe
            }
            _ => Self::failure(error),
        }
    }
}

/// Says which file or argument a library's error is about.
pub(crate) trait Context<T> {
    fn about(self, subject: &str) -> Result<T>;
}

impl<T, E: Display> Context<T> for std::result::Result<T, E> {
    fn about(self, subject: &str) -> Result<T> {
        self.map_err(|error| Error::failure(format!("{subject}: {error}")))
    }
}

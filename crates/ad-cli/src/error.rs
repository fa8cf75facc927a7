//! How a command ends when it does not succeed.

use std::fmt::Display;
use std::io;

use algebraic_diversity::front::named;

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

impl From<ad_io::Error> for Error {
    fn from(error: ad_io::Error) -> Self {
        match &error {
            ad_io::Error::Write { source, .. } if source.kind() == io::ErrorKind::BrokenPipe => {
                Self::ClosedPipe
            }
            _ => Self::failure(error),
        }
    }
}

impl From<named::Error> for Error {
    fn from(error: named::Error) -> Self {
        if error.is_usage() { Self::usage(error) } else { Self::failure(error) }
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

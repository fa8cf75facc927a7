use std::fmt::Display;

pub(super) type Result<T> = std::result::Result<T, Error>;

/// Why a named transform could not be planned or run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
    is_usage: bool,
}

impl Error {
    /// Whether the fault is in the name or the options, not in the rows.
    pub fn is_usage(&self) -> bool {
        self.is_usage
    }

    pub(super) fn usage(message: impl Display) -> Self {
        Self { message: message.to_string(), is_usage: true }
    }

    pub(super) fn failure(message: impl Display) -> Self {
        Self { message: message.to_string(), is_usage: false }
    }
}

/// Says which input a library's error is about.
pub(super) trait Context<T> {
    fn about(self, subject: &str) -> Result<T>;
}

impl<T, E: Display> Context<T> for std::result::Result<T, E> {
    fn about(self, subject: &str) -> Result<T> {
        self.map_err(|error| Error::failure(format!("{subject}: {error}")))
    }
}

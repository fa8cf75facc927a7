//! A transform's name and parameters, as they were typed.

use std::str::FromStr;

use super::error::{Error, Result};
use super::settings::parse_real;
use crate::front::words::quoted;

pub(super) struct Choice {
    /// The catalogue's name, whatever alias was typed.
    pub(super) name: &'static str,
    pub(super) parameters: Vec<String>,
    text: String,
    /// How it should be written.
    usage: String,
}

impl Choice {
    /// `pattern` is what may follow the name, as the list shows it.
    pub(super) fn new(
        text: &str,
        name: &'static str,
        pattern: &str,
        summary: &str,
    ) -> Result<Self> {
        let typed = text.split_once(':').into_iter().flat_map(|(_, rest)| rest.split(','));
        let parameters: Vec<String> = typed.map(str::to_owned).collect();
        let is_well_formed =
            if parameters.is_empty() { !pattern.starts_with(':') } else { !pattern.is_empty() };
        let usage = format!("{name}{pattern} ({summary})");
        let choice = Self { name, parameters, text: text.to_owned(), usage };
        if is_well_formed { Ok(choice) } else { Err(choice.malformed()) }
    }

    pub(super) fn malformed(&self) -> Error {
        Error::usage(format!("cannot read {}; write {}", quoted(&self.text), self.usage))
    }

    /// A library's refusal of the parameters.
    pub(super) fn refused(&self, error: impl std::fmt::Display) -> Error {
        Error::usage(format!("{}: {error}", quoted(&self.text)))
    }

    /// The parameters, as finite numbers.
    pub(super) fn reals(&self) -> Result<Vec<f64>> {
        self.parameters.iter().map(|text| parse_real(text).map_err(|_| self.malformed())).collect()
    }

    /// Exactly `N` parameters, as finite numbers.
    pub(super) fn exactly<const N: usize>(&self) -> Result<[f64; N]> {
        self.reals()?.try_into().map_err(|_| self.malformed())
    }

    /// The parameters, as whole numbers.
    pub(super) fn counts(&self) -> Result<Vec<usize>> {
        let count = |text: &String| usize::from_str(text.trim()).map_err(|_| self.malformed());
        self.parameters.iter().map(count).collect()
    }
}

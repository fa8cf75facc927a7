//! Keyword arguments as the umbrella's options.

use algebraic_diversity::Symmetry;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

pub(crate) const SYMMETRIES: [(&str, Symmetry); 3] =
    [("permutation", Symmetry::Permutation), ("signed", Symmetry::Signed), ("any", Symmetry::Any)];

/// The value that `word` names.
pub(crate) fn choice<T: Copy>(name: &str, word: &str, choices: &[(&str, T)]) -> PyResult<T> {
    choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1).ok_or_else(|| {
        let words: Vec<_> = choices.iter().map(|choice| choice.0).collect();
        PyValueError::new_err(format!("{name} is {word:?}; give one of {}", words.join(", ")))
    })
}

/// A dictionary in which `None` leaves an option at its default.
#[derive(FromPyObject)]
pub(crate) struct Keywords<'py>(Bound<'py, PyDict>);

impl<'py> Keywords<'py> {
    pub(crate) fn get<V: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<Option<V>> {
        let Some(value) = self.0.get_item(name)?.filter(|value| !value.is_none()) else {
            return Ok(None);
        };
        value.extract().map(Some).map_err(|error| {
            let error: PyErr = Into::into(error);
            PyTypeError::new_err(format!("{name} is {value:?}: {}", error.value(value.py())))
        })
    }

    /// Passes the value, if there is one, to a builder's method.
    pub(crate) fn set<O: Default, V: FromPyObjectOwned<'py>>(
        &self,
        options: &mut O,
        name: &str,
        with: impl FnOnce(O, V) -> O,
    ) -> PyResult<()> {
        if let Some(value) = self.get(name)? {
            *options = with(std::mem::take(options), value);
        }
        Ok(())
    }

    /// [`set`](Self::set) for one of some words.
    pub(crate) fn choose<O: Default, V: Copy>(
        &self,
        options: &mut O,
        name: &str,
        choices: &[(&str, V)],
        with: impl FnOnce(O, V) -> O,
    ) -> PyResult<()> {
        if let Some(word) = self.get::<String>(name)? {
            *options = with(std::mem::take(options), choice(name, &word, choices)?);
        }
        Ok(())
    }
}

//! A transform that is ready to run.

use std::sync::{Arc, Mutex, PoisonError};

use super::error::{Error, Result};
use super::values::{Domain, Values};

/// Why some rows could not be transformed.
pub(super) struct Fault {
    /// The row at fault among those given, if one is.
    pub(super) row: Option<usize>,
    pub(super) message: String,
}

impl From<String> for Fault {
    fn from(message: String) -> Self {
        Self { row: None, message }
    }
}

pub(super) type Work = Box<dyn FnMut(Values) -> std::result::Result<Values, Fault> + Send>;

/// What was assumed, in planning or of the rows so far.
#[derive(Clone, Default)]
pub(super) struct Notes(Arc<Mutex<Vec<String>>>);

impl Notes {
    pub(super) fn add(&self, note: String) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(note);
    }
}

/// A named transform of rows of one shape.
pub struct Plan {
    pub(super) work: Work,
    pub(super) domain: Domain,
    /// What messages call the input.
    pub(super) input: String,
    pub(super) columns: usize,
    pub(super) output_shape: Vec<usize>,
    pub(super) output_names: Option<Vec<String>>,
    pub(super) rows_done: u64,
    pub(super) notes: Notes,
}

impl Plan {
    /// The numbers that it computes in.
    pub fn domain(&self) -> Domain {
        self.domain
    }

    /// The axes of one row of the result, slowest first.
    pub fn output_shape(&self) -> &[usize] {
        &self.output_shape
    }

    /// The names of the result's columns, if they have any.
    pub fn output_names(&self) -> Option<&[String]> {
        self.output_names.as_deref()
    }

    /// What has been assumed about the input since the last call, for the user to read.
    pub fn take_notes(&mut self) -> Vec<String> {
        let mut notes = self.notes.0.lock().unwrap_or_else(PoisonError::into_inner);
        notes.drain(..).map(|note| format!("{}: {note}", self.input)).collect()
    }

    /// Transforms some rows, in place where the shape and the type allow.
    ///
    /// # Errors
    /// If a row is cut short or outside the transform's domain. Rows count on from call to call.
    pub fn run(&mut self, rows: Values) -> Result<Values> {
        let (first, count) = (self.rows_done + 1, whole_rows(&rows, self.columns, &self.input)?);
        self.rows_done += count as u64;
        (self.work)(rows).map_err(|Fault { row, message }| {
            let row = row.or((count == 1).then_some(0));
            let place = row.map(|row| format!("row {}: ", first + row as u64)).unwrap_or_default();
            Error::failure(format!("{}: {place}{message}", self.input))
        })
    }
}

/// The number of rows, unless the last is cut short.
pub(super) fn whole_rows(values: &Values, columns: usize, input: &str) -> Result<usize> {
    let len = values.len();
    match len.is_multiple_of(columns) {
        true => Ok(len / columns),
        false => {
            Err(Error::failure(format!("{input}: {len} values are not whole rows of {columns}")))
        }
    }
}

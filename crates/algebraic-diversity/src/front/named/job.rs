//! What the planning of one transform has to go on, and the plans that it can make.

use super::choice::Choice;
use super::error::{Context, Error, Result};
use super::grid::Grid;
use super::plan::{Fault, Notes, Plan, Work, whole_rows};
use super::settings::Settings;
use super::shape::Shape;
use super::values::{Domain, Element, Values};
use crate::front::words::counted;

/// How the work on one row ends. The plan adds the input and the row to an error.
pub(super) type RowResult = std::result::Result<(), Box<dyn std::error::Error>>;

/// What the rows to be transformed are like.
#[derive(Clone, Debug)]
pub struct Rows {
    pub(super) name: String,
    pub(super) shape: Shape,
    pub(super) is_complex: bool,
}

impl Rows {
    /// Real rows with these axes, slowest first, and the name that messages call them by.
    pub fn new(name: &str, shape: &[usize]) -> Self {
        Self { name: name.to_owned(), shape: Shape(shape.to_vec()), is_complex: false }
    }

    /// Whether they are complex.
    #[must_use]
    pub fn complex(self, is_complex: bool) -> Self {
        Self { is_complex, ..self }
    }

    pub(super) fn check(&self) -> Result<()> {
        self.shape.check().about(&self.name)
    }

    pub(super) fn count_in(&self, values: &Values) -> Result<usize> {
        whole_rows(values, self.shape.size(), &self.name)
    }
}

/// What a request comes to.
pub enum Prepared {
    /// The transform.
    Plan(Plan),
    /// Its grid, under the option `grid` or `output-grid`.
    Grid(Grid),
}

pub(super) struct Job<'a> {
    pub(super) settings: &'a Settings,
    pub(super) choice: &'a Choice,
    pub(super) notes: Notes,
    subject: String,
    /// Only a grid can do without.
    rows: Option<&'a Rows>,
    operand: Option<&'a (Rows, Values)>,
}

impl<'a> Job<'a> {
    pub(super) fn new(
        choice: &'a Choice,
        settings: &'a Settings,
        rows: Option<&'a Rows>,
        operand: Option<&'a (Rows, Values)>,
    ) -> Self {
        let name = choice.name;
        let subject = rows.map_or(name.into(), |rows| format!("{name} of {}", rows.name));
        Self { settings, choice, notes: Notes::default(), subject, rows, operand }
    }

    /// What an error in planning is about: the transform, and the input if there is one.
    pub(super) fn subject(&self) -> &str {
        &self.subject
    }

    pub(super) fn is_complex(&self) -> bool {
        self.rows.is_some_and(|rows| rows.is_complex)
    }

    fn rows(&self) -> Result<&Rows> {
        self.rows
            .ok_or_else(|| Error::usage("give the size of the grid with --shape, or name a FILE"))
    }

    /// The shape of a row as it is given.
    pub(super) fn given_shape(&self) -> Result<Shape> {
        Ok(self.rows()?.shape.clone())
    }

    /// The shape of a row of samples, if the input holds samples or as many coefficients.
    pub(super) fn shape(&self) -> Result<Shape> {
        let Some(shape) = &self.settings.shape else { return self.given_shape() };
        self.expect_columns(shape.size(), &format!("the shape {shape}"))?;
        Ok(shape.clone())
    }

    /// [`shape`](Self::shape), and the axes to transform.
    pub(super) fn shape_and_axes(&self) -> Result<(Shape, Vec<usize>)> {
        let shape = self.shape()?;
        let axes = shape.resolve(self.settings.axes.as_deref())?;
        Ok((shape, axes))
    }

    /// The number of samples, for a transform that takes only one axis.
    pub(super) fn signal_len(&self) -> Result<usize> {
        let shape = self.settings.shape.clone().map_or_else(|| self.given_shape(), Ok)?;
        match shape.0[..] {
            [len] => Ok(len),
            _ => Err(Error::usage(format!(
                "a {} transform needs rows with one axis, not {shape}; flatten them with --shape {}",
                self.choice.name,
                shape.size()
            ))),
        }
    }

    /// Refuses rows that do not hold the `needed` values of `what`.
    pub(super) fn expect_columns(&self, needed: usize, what: &str) -> Result<()> {
        match self.rows.filter(|rows| rows.shape.size() != needed) {
            None => Ok(()),
            Some(rows) => Err(Error::failure(format!(
                "{}: {} holds {}, but {what} needs {needed}; check the input and the options",
                rows.name,
                if rows.shape.0.len() == 1 {
                    "a row".into()
                } else {
                    format!("an array of {}", rows.shape)
                },
                counted(rows.shape.size(), "value"),
            ))),
        }
    }

    pub(super) fn given_operand(&self) -> Option<&(Rows, Values)> {
        self.operand
    }

    /// The second input.
    pub(super) fn operand(&self, role: &str) -> Result<&(Rows, Values)> {
        self.operand
            .ok_or_else(|| Error::usage(format!("name the file of {role} with --with FILE")))
    }

    pub(super) fn plan(&self, domain: Domain, output: Shape, work: Work) -> Result<Prepared> {
        let rows = self.rows()?;
        Ok(Prepared::Plan(Plan {
            work,
            domain,
            input: rows.name.clone(),
            columns: rows.shape.size(),
            output_shape: output.0,
            output_names: None,
            rows_done: 0,
            notes: self.notes.clone(),
        }))
    }

    /// Gives each batch of rows as `change` leaves it, in the shape that it had.
    pub(super) fn change_batches<T: Element>(
        &self,
        mut change: impl FnMut(&mut [T]) -> RowResult + Send + 'static,
    ) -> Result<Prepared> {
        let work = move |values| {
            let mut rows = T::unwrap(values)?;
            change(&mut rows).map_err(|error| error.to_string())?;
            Ok(T::wrap(rows))
        };
        self.plan(T::DOMAIN, self.given_shape()?, Box::new(work))
    }

    /// Gives each row as `change` leaves it, in the shape that it had.
    pub(super) fn change_rows<T: Element>(
        &self,
        mut change: impl FnMut(&mut [T]) -> RowResult + Send + 'static,
    ) -> Result<Prepared> {
        let shape = self.given_shape()?;
        let columns = shape.size();
        let work = move |values| {
            let mut rows = T::unwrap(values)?;
            for_each_row(&mut rows, columns, &mut change)?;
            Ok(T::wrap(rows))
        };
        self.plan(T::DOMAIN, shape, Box::new(work))
    }

    /// For each row, gives the one row of the shape `output` that `map` appends.
    pub(super) fn map_rows<A: Element, B: Element>(
        &self,
        output: Shape,
        mut map: impl FnMut(&mut [A], &mut Vec<B>) -> RowResult + Send + 'static,
    ) -> Result<Prepared> {
        let (columns, size) = (self.given_shape()?.size(), output.size());
        let work = move |values| {
            let mut rows = A::unwrap(values)?;
            let mut results = Vec::with_capacity(rows.len() / columns * size);
            for_each_row(&mut rows, columns, &mut |row| map(row, &mut results))?;
            Ok(B::wrap(results))
        };
        self.plan(A::DOMAIN, output, Box::new(work))
    }
}

pub(super) fn for_each_row<T>(
    rows: &mut [T],
    columns: usize,
    work: &mut dyn FnMut(&mut [T]) -> RowResult,
) -> std::result::Result<(), Fault> {
    rows.chunks_exact_mut(columns).enumerate().try_for_each(|(index, row)| {
        work(row).map_err(|error| Fault { row: Some(index), message: error.to_string() })
    })
}

/// `len` new places at the end of the results.
pub(super) fn appended<T: Copy + Default>(results: &mut Vec<T>, len: usize) -> &mut [T] {
    let start = results.len();
    results.resize(start + len, T::default());
    &mut results[start..]
}

//! One run of the command: its input, its shape, and the streaming of rows to the output.

use super::Args;
use super::catalogue::Choice;
use super::settings::Settings;
use super::shape::Shape;
use crate::error::{Context, Error, Result};
use crate::formats::{Input, Notify, ReadOptions, Schema, Table, TableWriter, Value, counted};
use crate::terminal;

/// How many results are gathered before they are written.
pub(super) const BATCH_VALUES: usize = 1 << 16;

/// How the work on one row ends. The job adds the file and the row to an error.
pub(super) type RowResult = std::result::Result<(), Box<dyn std::error::Error>>;

pub(super) struct Job<'a> {
    pub(super) settings: &'a Settings,
    pub(super) choice: Choice<'a>,
    args: &'a Args,
    subject: String,
    /// Absent only if a grid is wanted and no file is named.
    table: Option<Table>,
}

impl<'a> Job<'a> {
    pub(super) fn new(args: &'a Args, choice: Choice<'a>) -> Result<Self> {
        let needs_file = args.input.file.is_some() || !args.settings.wants_grid();
        let table = needs_file.then(|| args.input.open()).transpose()?;
        if table.as_ref().is_some_and(|table| table.columns() == 1) {
            terminal::note("each row holds one value; to transform the column, pass --transpose");
        }
        let name = choice.entry.name;
        let subject =
            table.as_ref().map_or(name.into(), |file| format!("{name} of {}", file.name()));
        Ok(Self { settings: &args.settings, choice, args, subject, table })
    }

    /// What an error in planning is about: the transform, and the file if there is one.
    pub(super) fn subject(&self) -> &str {
        &self.subject
    }

    pub(super) fn is_complex(&self) -> bool {
        self.table.as_ref().is_some_and(Table::is_complex)
    }

    /// The shape of a row in the file.
    pub(super) fn file_shape(&self) -> Result<Shape> {
        let missing = || Error::usage("give the size of the grid with --shape, or name a FILE");
        Ok(Shape(self.table.as_ref().ok_or_else(missing)?.schema().row_shape.clone()))
    }

    /// The shape of a row of samples, if the file holds samples or as many coefficients.
    pub(super) fn shape(&self) -> Result<Shape> {
        let Some(shape) = &self.settings.shape else { return self.file_shape() };
        self.expect_columns(shape.size(), &format!("the shape {shape}"))?;
        Ok(shape.clone())
    }

    /// [`shape`](Self::shape), and the axes to transform.
    pub(super) fn shape_and_axes(&self) -> Result<(Shape, Vec<usize>)> {
        let shape = self.shape()?;
        let axes = shape.resolve(self.settings.axes.as_deref())?;
        Ok((shape, axes))
    }

    /// Refuses a file whose rows do not hold the `needed` values of `what`.
    pub(super) fn expect_columns(&self, needed: usize, what: &str) -> Result<()> {
        match self.table.as_ref().filter(|table| table.columns() != needed) {
            None => Ok(()),
            Some(table) => Err(Error::failure(format!(
                "{}: a row holds {}, but {what} needs {needed}; check the file and the options",
                table.name(),
                counted(table.columns(), "value"),
            ))),
        }
    }

    /// The table that `--with` names.
    pub(super) fn second_table(&self, role: &str) -> Result<Table> {
        let missing = || Error::usage(format!("name the file of {role} with --with FILE"));
        let path = self.settings.with.as_deref().ok_or_else(missing)?;
        let options = ReadOptions { notify: Notify::new(terminal::note), ..ReadOptions::default() };
        Ok(Table::open(Input::open(path)?, &options)?)
    }

    pub(super) fn writer(&self, schema: &Schema) -> Result<TableWriter> {
        self.args.output.create(schema)
    }

    /// Writes each batch of rows as `change` leaves it, in the shape that it had.
    pub(super) fn change_batches<T: Value>(
        &mut self,
        mut change: impl FnMut(&mut [T]) -> RowResult,
    ) -> Result<()> {
        let schema = unnamed(self.file_shape()?);
        let (table, mut writer) = self.streams(schema)?;
        let mut rows = Vec::new();
        while table.read(&mut rows)? {
            change(&mut rows).about(table.name())?;
            writer.write(&rows)?;
        }
        Ok(writer.finish()?)
    }

    /// Writes each row as `change` leaves it, in the shape that it had.
    pub(super) fn change_rows<T: Value>(
        &mut self,
        mut change: impl FnMut(&mut [T]) -> RowResult,
    ) -> Result<()> {
        self.map_rows(unnamed(self.file_shape()?), |row, results| {
            change(row)?;
            results.extend_from_slice(row);
            Ok(())
        })
    }

    /// For each row, writes the one row of `schema` that `map` appends.
    pub(super) fn map_rows<A: Value, B: Value>(
        &mut self,
        schema: Schema,
        mut map: impl FnMut(&mut [A], &mut Vec<B>) -> RowResult,
    ) -> Result<()> {
        let (table, mut writer) = self.streams(schema)?;
        let (mut row, mut results, mut number) = (Vec::new(), Vec::new(), 0u64);
        while table.append_row(&mut row)? {
            number += 1;
            map(&mut row, &mut results).map_err(|error| {
                Error::failure(format!("{}: row {number}: {error}", table.name()))
            })?;
            row.clear();
            if results.len() >= BATCH_VALUES {
                writer.write(&results)?;
                results.clear();
            }
        }
        writer.write(&results)?;
        Ok(writer.finish()?)
    }

    fn streams(&mut self, schema: Schema) -> Result<(&mut Table, TableWriter)> {
        let table = self.table.as_mut().ok_or_else(|| Error::usage("name the FILE to read"))?;
        let schema = Schema { is_vector: table.schema().is_vector, ..schema };
        Ok((table, self.args.output.create(&schema)?))
    }
}

/// Coefficients are not the file's variables, so they do not take their names.
pub(super) fn unnamed(shape: Shape) -> Schema {
    Schema { row_shape: shape.0, ..Schema::plain(0) }
}

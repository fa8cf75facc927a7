//! From a file's rows through a plan to the output.

use std::path::Path;

use ad_io::{Input, Kind, Notify, Number, ReadOptions, Schema, Table, TableWriter, Value};
use algebraic_diversity::c64;
use algebraic_diversity::front::named::{Domain, Grid, Plan, Rows, Values};

use crate::error::Result;
use crate::options::OutputArgs;
use crate::terminal;

/// About how many results are computed before they are written.
const BATCH_VALUES: usize = 1 << 16;

pub(super) fn rows_of(table: &Table) -> Rows {
    Rows::new(table.name(), &table.schema().row_shape).complex(table.is_complex())
}

/// The table that `--with` names.
pub(super) fn read_whole(path: &Path) -> Result<(Rows, Values)> {
    let options = ReadOptions { notify: Notify::new(terminal::note), ..ReadOptions::default() };
    let mut table = Table::open(Input::open(path)?, &options)?;
    let values = match table.kind() {
        Kind::Complex => Values::Complex(table.read_all()?),
        _ => narrowest(table.read_all()?),
    };
    Ok((rows_of(&table), values))
}

pub(super) fn run(plan: Plan, table: Table, output: &OutputArgs) -> Result<()> {
    // Coefficients are not the file's variables, so they do not take their names.
    let schema = Schema {
        names: plan.output_names().map(<[String]>::to_vec),
        row_shape: plan.output_shape().to_vec(),
        is_vector: table.schema().is_vector,
    };
    let mut stream = Stream { plan, table, writer: output.create(&schema)? };
    match stream.plan.domain() {
        Domain::Complex => stream.pump::<c64>(Values::Complex),
        Domain::Real => stream.pump::<f64>(Values::Real),
        Domain::Signed => stream.pump::<i64>(widened),
        Domain::Unsigned => stream.pump::<u64>(widened),
        Domain::AsGiven => stream.pump(narrowest),
    }?;
    Ok(stream.writer.finish()?)
}

struct Stream {
    plan: Plan,
    table: Table,
    writer: TableWriter,
}

impl Stream {
    fn pump<T: Value>(&mut self, wrap: fn(Vec<T>) -> Values) -> Result<()> {
        let columns = self.table.columns();
        let rows_at_once = BATCH_VALUES.div_ceil(self.plan.output_shape().iter().product());
        let (mut batch, mut exact) = (Vec::new(), Vec::new());
        // In text, one row may hold integers and the next fractions.
        let step = if self.plan.domain() == Domain::AsGiven { 1 } else { rows_at_once } * columns;
        while self.table.read(&mut batch)? {
            for rows in batch.chunks(step) {
                match self.plan.run(wrap(rows.to_vec()))? {
                    Values::Real(values) if step == columns && !T::IS_FLOAT => {
                        exact.extend(values.into_iter().map(Number::Real));
                    }
                    Values::Real(values) => self.writer.write(&values)?,
                    Values::Complex(values) => self.writer.write(&values)?,
                    Values::Integer(values) => exact.extend(values.into_iter().map(narrowed)),
                }
                if exact.len() >= BATCH_VALUES {
                    self.writer.write(&std::mem::take(&mut exact))?;
                }
            }
        }
        Ok(self.writer.write(&exact)?)
    }
}

fn widened<T: Into<i128>>(values: Vec<T>) -> Values {
    Values::Integer(values.into_iter().map(Into::into).collect())
}

/// Signed where it fits, since unsigned arrays surprise those who compute with them.
fn narrowed(value: i128) -> Number {
    i64::try_from(value).map_or(Number::Unsigned(value as u64), Number::Integer)
}

/// Integers if all were written as such, or if one would not survive as a float and all are whole.
fn narrowest(numbers: Vec<Number>) -> Values {
    let written_whole = |number: &Number| match *number {
        Number::Integer(value) => Some(i128::from(value)),
        Number::Unsigned(value) => Some(value.into()),
        _ => None,
    };
    let is_long = |value: i128| value.unsigned_abs() >> f64::MANTISSA_DIGITS != 0;
    let has_long = numbers.iter().filter_map(written_whole).any(is_long);
    let whole = |number: &Number| {
        written_whole(number)
            .or_else(|| i64::from_number(*number).filter(|_| has_long).map(i128::from))
    };
    if let Some(integers) = numbers.iter().map(whole).collect() {
        return Values::Integer(integers);
    }
    match numbers.iter().map(|&number| f64::from_number(number)).collect() {
        Some(reals) => Values::Real(reals),
        None => Values::Complex(numbers.into_iter().map(Number::to_complex).collect()),
    }
}

pub(super) fn write_grid(grid: &Grid, output: &OutputArgs) -> Result<()> {
    let names = grid.names().to_vec();
    let mut writer = output.create(&Schema::named(names.len(), Some(names)))?;
    for start in (0..grid.points()).step_by(BATCH_VALUES) {
        writer.write(&grid.rows(start..grid.points().min(start + BATCH_VALUES)))?;
    }
    Ok(writer.finish()?)
}

//! From a file's rows through a plan to the output.

use std::path::Path;

use ad_io::{
    Input, Kind, MAX_COLUMNS, Notify, Number, ReadOptions, Schema, Table, TableWriter, Value,
};
use algebraic_diversity::c64;
use algebraic_diversity::front::named::{Domain, Grid, Plan, Request, Rows, Values};

use crate::error::{Error, Result};
use crate::options::OutputArgs;
use crate::terminal;

/// About how many results are computed before they are written.
const BATCH_VALUES: usize = 1 << 16;

fn rows_of(table: &Table) -> Rows {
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

/// A table as rows to transform.
pub(super) struct Source {
    table: Table,
    /// The rows that were read to tell whether they are one array, and how many if they are.
    read: Vec<Number>,
    lines: Option<usize>,
}

impl Source {
    pub(super) fn new(mut table: Table, request: &Request, is_single: bool) -> Result<Self> {
        let (mut read, mut lines) = (Vec::new(), 0);
        if is_single || request.may_span(&rows_of(&table)) {
            while table.append_row(&mut read)? {
                lines += 1;
                if read.len() > MAX_COLUMNS {
                    let name = table.name();
                    return Err(Error::failure(format!(
                        "{name}: as one array it is past the limit of {MAX_COLUMNS} values"
                    )));
                }
            }
        }
        if lines > 1 && !is_single {
            terminal::note(&format!(
                "{}: its {lines} rows were read together, as one array",
                table.name()
            ));
        }
        Ok(Self { table, read, lines: (lines > 1).then_some(lines) })
    }

    pub(super) fn rows(&self) -> Rows {
        let shape: Vec<usize> =
            self.lines.iter().chain(&self.table.schema().row_shape).copied().collect();
        Rows::new(self.table.name(), &shape).complex(self.table.is_complex())
    }

    pub(super) fn run(self, plan: Plan, output: &OutputArgs) -> Result<()> {
        // One array is written as it was read: line by line.
        let shape = plan.output_shape();
        let line = shape.get(1..).filter(|line| self.lines.is_some() && !line.is_empty());
        let mut schema = self.table.schema().clone();
        // Coefficients are not the file's variables, so they do not take their names.
        schema.names = plan.output_names().map(<[String]>::to_vec);
        schema.row_shape = line.unwrap_or(shape).to_vec();
        let mut stream = Stream { plan, source: self, writer: output.create(&schema)? };
        match stream.plan.domain() {
            Domain::Complex => stream.pump::<c64>(Values::Complex),
            Domain::Real => stream.pump::<f64>(Values::Real),
            Domain::Signed => stream.pump::<i64>(widened),
            Domain::Unsigned => stream.pump::<u64>(widened),
            Domain::AsGiven => stream.pump(narrowest),
        }?;
        Ok(stream.writer.finish()?)
    }
}

struct Stream {
    plan: Plan,
    source: Source,
    writer: TableWriter,
}

impl Stream {
    fn pump<T: Value>(&mut self, wrap: fn(Vec<T>) -> Values) -> Result<()> {
        // In text, one row may hold integers and the next fractions.
        let rows_at_once = match self.plan.domain() {
            Domain::AsGiven => 1,
            _ => BATCH_VALUES.div_ceil(self.plan.output_shape().iter().product()),
        };
        let (step, mut batch, mut exact) =
            (rows_at_once * self.source.table.columns(), Vec::new(), Vec::new());
        if !self.source.read.is_empty() {
            let array = narrowest(std::mem::take(&mut self.source.read));
            self.transform(array, &mut exact)?;
        }
        while self.source.table.read(&mut batch)? {
            batch
                .chunks(step)
                .try_for_each(|rows| self.transform(wrap(rows.to_vec()), &mut exact))?;
        }
        Ok(self.writer.write(&exact)?)
    }

    /// Results that may be integers come a row at a time, so they are gathered in `exact`.
    fn transform(&mut self, rows: Values, exact: &mut Vec<Number>) -> Result<()> {
        let results = self.plan.run(rows);
        self.plan.take_notes().iter().for_each(|note| terminal::note(note));
        match results? {
            Values::Integer(values) => exact.extend(values.into_iter().map(narrowed)),
            Values::Real(values) if self.plan.domain() == Domain::AsGiven => {
                exact.extend(values.into_iter().map(Number::Real));
            }
            Values::Real(values) => self.writer.write(&values)?,
            Values::Complex(values) => self.writer.write(&values)?,
        }
        if exact.len() >= BATCH_VALUES {
            self.writer.write(&std::mem::take(exact))?;
        }
        Ok(())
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

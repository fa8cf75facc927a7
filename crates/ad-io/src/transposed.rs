//! Tables whose variables are rows.

use crate::error::{Origin, Place, Result};
use crate::precision::Digits;
use crate::source::{Description, Opened, Source, gather};
use crate::store::Store;
use crate::{MAX_COLUMNS, MAX_ENTRIES, Number, ReadOptions, Schema, selection};

/// A whole table in memory, read by columns.
struct Transposed {
    values: Store,
    /// Where the file's first row stands, and the number of each of its rows.
    first_place: Place,
    numbers: Vec<u64>,
    /// The file's column behind each of our rows.
    columns: Vec<usize>,
    next_row: usize,
}

/// Reads all of a table and turns it over; its column of labels becomes the names.
///
/// The options' names of the file's columns choose first, and are taken out of the options.
pub(crate) fn open(
    (mut file, mut source): Opened,
    options: &mut ReadOptions,
    origin: &Origin,
) -> Result<Opened> {
    let name_column = file.row_labels();
    if let Some(label) = file.labels.iter_mut().find(|label| Some(label.index) == name_column) {
        label.reason = "gives the names of the transposed columns".to_owned();
    }
    let own_names = file.schema.names.as_deref().unwrap_or_default();
    let [(columns, later_columns), (ignore_columns, later_ignored)] =
        [&options.columns, &options.ignore_columns]
            .map(|items| selection::split_names(items, own_names));
    let before = ReadOptions { columns, ignore_columns, ..ReadOptions::default() };
    let chosen = selection::choose(&file, &before, origin)?;

    let (mut values, mut numbers, mut names) = (Store::new(), Vec::new(), Vec::new());
    let (mut row, mut digits) = (Vec::new(), Digits::NONE);
    let mut first_place = None;
    while source.advance()? {
        row.clear();
        source.values(chosen.as_deref(), &mut row)?;
        if values.len() + row.len() > MAX_ENTRIES || numbers.len() == MAX_COLUMNS {
            return Err(origin.error(format!(
                "--transpose holds the table in memory, and its limit is {MAX_ENTRIES} entries in \
                 {MAX_COLUMNS} rows; save the file the other way round"
            )));
        }
        row.iter().for_each(|&number| values.push(number));
        source.tally_digits(chosen.as_deref(), &mut digits);
        numbers.push(source.place(0).number());
        first_place.get_or_insert_with(|| source.place(0));
        names.extend(name_column.and_then(|column| source.label(column)));
    }
    let first_place = first_place.ok_or_else(|| origin.error("there are no rows of numbers"))?;

    // In a labelled square matrix, a name stands for a row as well as a column.
    let with_labels = |earlier: Vec<String>, later: Vec<String>| {
        earlier.into_iter().filter(|name| names.contains(name)).chain(later).collect()
    };
    options.columns = with_labels(before.columns, later_columns);
    options.ignore_columns = with_labels(before.ignore_columns, later_ignored);
    let schema = Schema::named(numbers.len(), (names.len() == numbers.len()).then_some(names));
    let turned =
        Description::numeric(schema, values.kind(), file.precision.or(Some(digits.precision())));
    let columns = chosen.unwrap_or_else(|| (0..row.len()).collect());
    let source = Transposed { values, first_place, numbers, columns, next_row: 0 };
    Ok((Description { is_graph: file.is_graph, ..turned }, Box::new(source)))
}

impl Source for Transposed {
    fn advance(&mut self) -> Result<bool> {
        self.next_row += 1;
        Ok(self.next_row <= self.columns.len())
    }

    fn values(&self, columns: Option<&[usize]>, row: &mut Vec<Number>) -> Result<()> {
        let entry = |column| self.values.get(column * self.columns.len() + self.next_row - 1);
        gather(self.numbers.len(), columns, row, entry);
        Ok(())
    }

    fn place(&self, column: usize) -> Place {
        self.first_place.renumbered(self.numbers[column]).column(self.columns[self.next_row - 1])
    }
}

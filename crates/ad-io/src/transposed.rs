use crate::error::{Origin, Place, Result};
use crate::source::{Description, Opened, Source, gather};
use crate::store::Store;
use crate::{MAX_COLUMNS, MAX_ENTRIES, Number, ReadOptions, Schema, selection};

/// A whole table in memory, read by columns.
struct Transposed {
    values: Store,
    /// Where each of the file's rows stands.
    places: Vec<Place>,
    /// The file's column behind each of our rows.
    columns: Vec<usize>,
    next_row: usize,
}

/// Reads all of a table and turns it over; its first column of labels becomes the names.
pub(crate) fn open((mut file, mut source): Opened, origin: &Origin) -> Result<Opened> {
    let name_column = file.labels.first().map(|label| label.index);
    if let Some(label) = file.labels.first_mut() {
        label.reason = "gives the names of the transposed columns".to_owned();
    }
    let chosen = selection::choose(&file, &ReadOptions::default(), origin)?;
    let (mut values, mut places, mut names) = (Store::new(), Vec::new(), Vec::new());
    let mut row = Vec::new();
    while source.advance()? {
        row.clear();
        source.values(chosen.as_deref(), &mut row)?;
        if values.len() + row.len() > MAX_ENTRIES || places.len() == MAX_COLUMNS {
            return Err(origin.error(format!(
                "--transpose holds the table in memory, and its limit is {MAX_ENTRIES} entries in \
                 {MAX_COLUMNS} rows; save the file the other way round"
            )));
        }
        row.iter().for_each(|&number| values.push(number));
        places.push(source.place(0));
        names.extend(name_column.and_then(|column| source.label(column)));
    }
    if places.is_empty() {
        return Err(origin.error("there are no rows of numbers"));
    }
    let schema = Schema::named(places.len(), (names.len() == places.len()).then_some(names));
    let turned =
        Description { is_graph: file.is_graph, ..Description::numeric(schema, values.kind()) };
    let columns = chosen.unwrap_or_else(|| (0..row.len()).collect());
    Ok((turned, Box::new(Transposed { values, places, columns, next_row: 0 })))
}

impl Source for Transposed {
    fn advance(&mut self) -> Result<bool> {
        self.next_row += 1;
        Ok(self.next_row <= self.columns.len())
    }

    fn values(&self, columns: Option<&[usize]>, row: &mut Vec<Number>) -> Result<()> {
        let entry = |column| self.values.get(column * self.columns.len() + self.next_row - 1);
        gather(self.places.len(), columns, row, entry);
        Ok(())
    }

    fn place(&self, column: usize) -> Place {
        self.places[column].clone().named_column(self.columns[self.next_row - 1], None)
    }
}

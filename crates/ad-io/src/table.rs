use crate::error::{Error, Origin, Place, Result};
use crate::options::MissingCodes;
use crate::precision::Digits;
use crate::source::{Description, Opened, Source};
use crate::{Document, Input, Kind, MAX_ENTRIES, Number, ReadOptions, Schema, Value};
use crate::{counted, listed, quoted, selection, suggestion};

/// About how many values [`Table::read`] returns at once.
const BATCH_VALUES: usize = 1 << 16;

/// The rows of a file in any format: at least one, all of one length, every value finite
/// unless [`ReadOptions::keep_missing`] lets NaN through.
pub struct Table {
    pub(crate) origin: Origin,
    pub(crate) file: Description,
    source: Box<dyn Source>,
    /// The file's columns that are read; `None` for all.
    chosen: Option<Vec<usize>>,
    schema: Schema,
    drop_missing: bool,
    keep_missing: bool,
    codes: MissingCodes,
    row: Vec<Number>,
    rows_read: u64,
    rows_dropped: u64,
    first_dropped: Option<Place>,
    ended: bool,
}

impl Table {
    /// Detects the format and layout, and stops before the first row.
    ///
    /// # Errors
    /// If the input is unreadable, malformed, ambiguous or past a limit.
    pub fn open(input: Input, options: &ReadOptions) -> Result<Self> {
        Document::open(input, options)?.into_table()
    }

    pub(crate) fn new(
        (mut file, source): Opened,
        options: &ReadOptions,
        origin: Origin,
    ) -> Result<Self> {
        if options.complex {
            file.kind = Kind::Complex;
        }
        let chosen = selection::choose(&file, options, &origin)?;
        Ok(Self {
            schema: chosen_schema(&file.schema, chosen.as_deref()),
            origin,
            file,
            source,
            chosen,
            drop_missing: options.drop_missing,
            keep_missing: options.keep_missing && !options.drop_missing,
            codes: options.missing_codes(),
            row: Vec::new(),
            rows_read: 0,
            rows_dropped: 0,
            first_dropped: None,
            ended: false,
        })
    }

    /// The file's name, for messages.
    pub fn name(&self) -> &str {
        &self.origin.name
    }

    /// The names and shape of the rows.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// The number of values in a row.
    pub fn columns(&self) -> usize {
        self.schema.columns()
    }

    /// The kind of number. Text is judged by its first rows, so a later one may be wider.
    pub fn kind(&self) -> Kind {
        self.file.kind
    }

    /// Whether the rows must be read as complex numbers.
    pub fn is_complex(&self) -> bool {
        self.kind() == Kind::Complex
    }

    /// Whether the file was read in a format that only graphs use.
    pub fn is_graph(&self) -> bool {
        self.file.is_graph
    }

    /// The number of columns of numbers in the file, selected or not.
    pub fn numeric_columns(&self) -> usize {
        self.file.schema.columns() - self.file.labels.len()
    }

    /// The position of each column read among the file's columns of numbers.
    pub fn numeric_positions(&self) -> Vec<usize> {
        let labels_before = |column| self.file.labels.partition_point(|label| label.index < column);
        self.file_columns().into_iter().map(|column| column - labels_before(column)).collect()
    }

    /// The label of the row read last, if the file has a column of labels.
    pub fn row_label(&self) -> Option<String> {
        self.source.label(self.file.row_labels()?)
    }

    /// The colour of each column read, if the vertices have any. Only their equality means anything.
    pub fn colours(&self) -> Option<Vec<u32>> {
        let colours = self.file.colours.as_ref()?;
        self.numeric_positions()
            .into_iter()
            .map(|position| colours.get(position).copied())
            .collect()
    }

    /// Tallies how the row read last was written.
    pub(crate) fn tally_digits(&self, digits: &mut Digits) {
        self.source.tally_digits(self.chosen.as_deref(), digits);
    }

    /// Reads the columns with these names, in this order, and notes any others.
    /// A table without names is left as it is.
    ///
    /// # Errors
    /// If a name is absent.
    pub fn select_by_name(&mut self, wanted: &[String]) -> Result<()> {
        let Some(names) = &self.schema.names else { return Ok(()) };
        let positions = selection::match_names(wanted, names).map_err(|absent| {
            self.origin.error(format!(
                "the model's columns {} are absent; rename them, or pass --by-position{}",
                listed(absent.iter().map(|name| quoted(name))),
                suggestion(absent[0], names.iter().map(String::as_str))
            ))
        })?;
        let mut used = vec![false; names.len()];
        positions.iter().for_each(|&position| used[position] = true);
        if used.contains(&false) {
            let spare = names.iter().zip(used).filter(|(_, used)| !used);
            let spare = listed(spare.map(|(name, _)| quoted(name)));
            self.origin.note(format!("skipped columns that the model does not have: {spare}"));
        }
        let columns = self.file_columns();
        self.chosen = Some(positions.into_iter().map(|position| columns[position]).collect());
        self.schema = chosen_schema(&self.file.schema, self.chosen.as_deref());
        Ok(())
    }

    /// Replaces `rows` by the next batch of whole rows; false when there are no more.
    ///
    /// # Errors
    /// As [`Table::append_row`].
    pub fn read<T: Value>(&mut self, rows: &mut Vec<T>) -> Result<bool> {
        rows.clear();
        let mut plain = Vec::new();
        while rows.len() < BATCH_VALUES && self.append_row(rows)? {
            if T::IS_FLOAT && self.chosen.is_none() && self.codes.numbers.is_empty() {
                let room = BATCH_VALUES.saturating_sub(rows.len()).div_ceil(self.columns());
                self.rows_read += self.source.plain_rows(room, &mut plain) as u64;
                rows.extend(
                    plain.drain(..).filter_map(|value| T::from_number(Number::Real(value))),
                );
            }
        }
        Ok(!rows.is_empty())
    }

    /// All remaining rows, one after another.
    ///
    /// # Errors
    /// As [`Table::append_row`], and past [`MAX_ENTRIES`] values.
    pub fn read_all<T: Value>(&mut self) -> Result<Vec<T>> {
        let mut rows = Vec::new();
        while self.append_row(&mut rows)? {
            if rows.len() > MAX_ENTRIES {
                let message = format!("it has more than the limit of {MAX_ENTRIES} entries");
                return Err(self.origin.error(message));
            }
        }
        Ok(rows)
    }

    /// Appends the next row to `rows`; false when there is none.
    ///
    /// # Errors
    /// Names the position of a value that is malformed, missing, infinite or does not fit `T`.
    /// A table with no rows at all is an error too.
    pub fn append_row<T: Value>(&mut self, rows: &mut Vec<T>) -> Result<bool> {
        if !self.next_complete_row()? {
            return Ok(false);
        }
        rows.reserve(self.row.len());
        for (position, &number) in self.row.iter().enumerate() {
            match T::from_number(number) {
                Some(value) => rows.push(value),
                None => return Err(self.refusal(position, &format!("`{number}` is {}", T::MISFIT))),
            }
        }
        Ok(true)
    }

    fn next_complete_row(&mut self) -> Result<bool> {
        while !self.ended {
            if !self.source.advance()? {
                self.ended = true;
                self.conclude()?;
                break;
            }
            self.row.clear();
            self.source.values(self.chosen.as_deref(), &mut self.row)?;
            if !self.codes.numbers.is_empty() {
                self.row
                    .iter_mut()
                    .filter(|number| self.codes.holds(**number))
                    .for_each(|number| *number = Number::MISSING);
            }
            let is_bad =
                |number: &Number| !(number.is_finite() || self.keep_missing && number.is_missing());
            let Some(position) = self.row.iter().position(is_bad) else {
                self.rows_read += 1;
                return Ok(true);
            };
            self.drop_or_refuse(position)?;
        }
        Ok(false)
    }

    fn drop_or_refuse(&mut self, position: usize) -> Result<()> {
        if !self.row[position].is_missing() {
            let message =
                "the value is infinite or beyond 1.8e308; replace it with a finite number";
            return Err(self.refusal(position, message));
        }
        if !self.drop_missing {
            let column = self.chosen.as_ref().map_or(position, |chosen| chosen[position]);
            let message = format!(
                "the value is missing or NaN; fill it in, drop such rows with --drop-missing, or \
                 leave the column out with --ignore-columns {}",
                selection::spelled(column, self.file.schema.names.as_deref())
            );
            return Err(self.refusal(position, &message));
        }
        self.rows_dropped += 1;
        if self.first_dropped.is_none() {
            self.first_dropped = Some(self.place(position));
        }
        Ok(())
    }

    fn conclude(&mut self) -> Result<()> {
        match (self.first_dropped.take(), self.rows_read) {
            (None, 0) => Err(self.origin.error("there are no rows of numbers")),
            (None, _) => Ok(()),
            (Some(place), 0) => Err(self.origin.error_at(
                place,
                "every row has a missing value, the first here; leave empty columns out with \
                 --ignore-columns",
            )),
            (Some(place), kept) => {
                let dropped = counted(self.rows_dropped, "row");
                let note =
                    format!("dropped {dropped} with missing values, the first here; {kept} left");
                self.origin.note_at(place, note);
                Ok(())
            }
        }
    }

    fn file_columns(&self) -> Vec<usize> {
        self.chosen.clone().unwrap_or_else(|| (0..self.columns()).collect())
    }

    fn place(&self, position: usize) -> Place {
        self.source.place(self.chosen.as_ref().map_or(position, |chosen| chosen[position]))
    }

    #[cold]
    fn refusal(&self, position: usize, message: &str) -> Error {
        self.origin.error_at(self.place(position), message)
    }
}

fn chosen_schema(file: &Schema, chosen: Option<&[usize]>) -> Schema {
    let Some(chosen) = chosen else { return file.clone() };
    let pick = |names: &Vec<String>| chosen.iter().map(|&column| names[column].clone()).collect();
    Schema {
        is_vector: file.is_vector,
        ..Schema::named(chosen.len(), file.names.as_ref().map(pick))
    }
}

//! Matrix Market: array or coordinate; real, integer, complex or pattern; any symmetry.

use num_complex::Complex64;

use crate::error::{Error, Place, Result};
use crate::source::{Computed, Description, Opened};
use crate::sparse::{Entry, Sparse};
use crate::store::Store;
use crate::text::{Notation, Record, Text};
use crate::{
    Delimiter, Kind, MAX_COLUMNS, MAX_ENTRIES, MAX_ORDER, Number, Schema, counted, quoted,
};

/// A few bytes can announce a sparse row, so its limit is lower than that of a stored one.
const MAX_SPARSE_COLUMNS: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
    Hermitian,
}

impl Symmetry {
    /// The entry across the diagonal from `value`.
    fn mirror(self, value: Number) -> Number {
        match (self, value) {
            (Self::Hermitian, Number::Complex(z)) => Number::Complex(z.conj()),
            (Self::Skew, Number::Complex(z)) => Number::Complex(-z),
            (Self::Skew, Number::Integer(n)) if n != i64::MIN => Number::Integer(-n),
            (Self::Skew, _) => Number::Real(-value.to_complex().re),
            _ => value,
        }
    }
}

struct Banner {
    is_vector: bool,
    is_coordinate: bool,
    /// `None` for a pattern, whose entries are all 1.
    field: Option<Kind>,
    symmetry: Symmetry,
}

impl Banner {
    fn parse(line: &[u8]) -> std::result::Result<Self, String> {
        let line = String::from_utf8_lossy(line).to_ascii_lowercase();
        let mut words = line.split_whitespace().skip(1);
        let mut choose = |choices: &[&str], default: &str| {
            let word = words.next().unwrap_or(default);
            let found = choices.iter().position(|choice| *choice == word);
            found.ok_or_else(|| {
                format!("the banner has {} for one of {}", quoted(word), choices.join(", "))
            })
        };
        let is_vector = choose(&["matrix", "vector"], "")? == 1;
        let is_coordinate = choose(&["array", "coordinate"], "")? == 1;
        let fields = ["real", "double", "integer", "unsigned-integer", "complex", "pattern"];
        let kinds = [Kind::Real, Kind::Real, Kind::Integer, Kind::Integer, Kind::Complex];
        let field = kinds.get(choose(&fields, "")?).copied();
        let symmetries =
            [Symmetry::General, Symmetry::Symmetric, Symmetry::Skew, Symmetry::Hermitian];
        let names = ["general", "symmetric", "skew-symmetric", "hermitian"];
        let symmetry = symmetries[choose(&names, "general")?];
        if field.is_none() && !is_coordinate {
            return Err("a pattern has no values, so it must be `coordinate`, not `array`".into());
        }
        Ok(Self { is_vector, is_coordinate, field, symmetry })
    }

    fn value_fields(&self) -> usize {
        self.field.map_or(0, |kind| if kind == Kind::Complex { 2 } else { 1 })
    }

    fn index_fields(&self) -> usize {
        if self.is_vector { 1 } else { 2 }
    }
}

pub(crate) fn has_banner(bytes: &[u8]) -> bool {
    const WORD: &[u8] = b"MatrixMarket";
    let bytes = bytes.trim_ascii_start();
    let word = bytes.strip_prefix(b"%%").or_else(|| bytes.strip_prefix(b"%"));
    word.and_then(|rest| rest.get(..WORD.len())).is_some_and(|word| word.eq_ignore_ascii_case(WORD))
}

struct Parser {
    text: Text,
    record: Record,
    banner: Banner,
}

pub(crate) fn open(mut text: Text) -> Result<Opened> {
    let banner = read_banner(&mut text)?;
    let mut parser = Parser { text, record: Record::default(), banner };
    let (rows, columns) = parser.read_size()?;
    let schema = Schema { is_vector: parser.banner.is_vector, ..Schema::plain(columns) };
    if parser.banner.is_coordinate {
        let matrix = parser.read_coordinates(rows, columns)?;
        return Ok((Description::numeric(schema, matrix.kind()), Box::new(matrix)));
    }
    let values = parser.read_array(rows, columns)?;
    let kind = values.kind().max(parser.banner.field.unwrap_or(Kind::Integer));
    let symmetry = parser.banner.symmetry;
    let entry = move |row, column| array_entry(&values, symmetry, rows, row, column).widened(kind);
    Ok((Description::numeric(schema, kind), Box::new(Computed::new(rows, columns, entry))))
}

fn read_banner(text: &mut Text) -> Result<Banner> {
    const EXPECTED: &str = "a Matrix Market file starts with a line such as `%%MatrixMarket matrix \
                            coordinate real general`; add it, or pass --format table or --format edges";
    let origin = text.origin.clone();
    while let Some((line, bytes)) = text.next_line()? {
        if !bytes.trim_ascii().is_empty() {
            let banner =
                if has_banner(bytes) { Banner::parse(bytes) } else { Err(EXPECTED.into()) };
            return banner.map_err(|message| origin.error_at(Place::line(line), message));
        }
    }
    Err(origin.error(EXPECTED))
}

/// Arrays are stored by columns; with a symmetry, only from the diagonal down (or below it).
fn array_entry(
    values: &Store,
    symmetry: Symmetry,
    rows: usize,
    row: usize,
    column: usize,
) -> Number {
    let gap = usize::from(symmetry == Symmetry::Skew);
    let lower = |i: usize, j: usize| values.get(j * (rows - gap) - j * (j + 1) / 2 + i - gap);
    match symmetry {
        Symmetry::General => values.get(column * rows + row),
        Symmetry::Skew if row == column => Number::Integer(0),
        _ if row >= column => lower(row, column),
        _ => symmetry.mirror(lower(column, row)),
    }
}

impl Parser {
    /// Moves to the next line that has content, which must have `fields` fields.
    fn advance(&mut self, fields: usize) -> Result<bool> {
        while self.text.next_record(Delimiter::Whitespace, &mut self.record)? {
            if self.record.is_void() {
                continue;
            }
            if self.record.len() != fields {
                let found = counted(self.record.len(), "field");
                return Err(
                    self.error(None, format!("it has {found} but the banner calls for {fields}"))
                );
            }
            return Ok(true);
        }
        Ok(false)
    }

    fn read_size(&mut self) -> Result<(usize, usize)> {
        let axes = self.banner.index_fields();
        if !self.advance(axes + usize::from(self.banner.is_coordinate))? {
            return Err(self
                .text
                .origin
                .error("the file ends before the line that gives the size"));
        }
        let rows = if self.banner.is_vector { 1 } else { self.count(0)? };
        let columns = self.count(axes - 1)?;
        let widest = if self.banner.is_coordinate { MAX_SPARSE_COLUMNS } else { MAX_COLUMNS };
        let problem = if rows == 0 || columns == 0 {
            "is empty".to_owned()
        } else if columns > widest || rows.saturating_mul(columns) > MAX_ENTRIES {
            format!(
                "is past the limit of {MAX_ENTRIES} entries ({MAX_ORDER} x {MAX_ORDER}) and \
                 {widest} columns"
            )
        } else if rows != columns && self.banner.symmetry != Symmetry::General {
            "is not square, so its banner must say `general`".to_owned()
        } else {
            return Ok((rows, columns));
        };
        Err(self.error(None, format!("a {rows} x {columns} matrix {problem}")))
    }

    fn read_array(&mut self, rows: usize, columns: usize) -> Result<Store> {
        let count = match self.banner.symmetry {
            Symmetry::General => rows * columns,
            Symmetry::Skew => rows * (rows - 1) / 2,
            _ => rows * (rows + 1) / 2,
        };
        let mut values = Store::new();
        self.read_entries(count, self.banner.value_fields(), |parser| {
            values.push(parser.value(0)?);
            Ok(())
        })?;
        Ok(values)
    }

    fn read_coordinates(&mut self, rows: usize, columns: usize) -> Result<Sparse> {
        let (axes, symmetry) = (self.banner.index_fields(), self.banner.symmetry);
        let mut entries = Vec::new();
        self.read_entries(self.count(axes)?, axes + self.banner.value_fields(), |parser| {
            let row = if axes == 1 { 0 } else { parser.index(0, rows)? };
            let (column, value) = (parser.index(axes - 1, columns)?, parser.value(axes)?);
            entries.push(Entry { row, column, value });
            if symmetry != Symmetry::General && row != column {
                entries.push(Entry { row: column, column: row, value: symmetry.mirror(value) });
            }
            Ok(())
        })?;
        self.add_repeats(&mut entries);
        Ok(Sparse::new(rows, columns, self.banner.field.unwrap_or(Kind::Integer), entries))
    }

    /// Adds up entries at one position, as SciPy and MATLAB do.
    fn add_repeats(&self, entries: &mut Vec<Entry>) {
        let mut first = None;
        entries.sort_by_key(|entry| (entry.row, entry.column));
        entries.dedup_by(|later, kept| {
            let repeats = (later.row, later.column) == (kept.row, kept.column);
            if repeats {
                kept.value = sum(kept.value, later.value);
                first.get_or_insert(Place::row(kept.row.into()).column(kept.column as usize));
            }
            repeats
        });
        if let Some(place) = first {
            self.text.origin.note_at(place, "entries given more than once, as here, were added up");
        }
    }

    fn read_entries(
        &mut self,
        count: usize,
        fields: usize,
        mut take: impl FnMut(&Self) -> Result<()>,
    ) -> Result<()> {
        for found in 0..count {
            if !self.advance(fields)? {
                let message =
                    format!("the file is cut short: it has {found} of its {count} entries");
                return Err(self.text.origin.error(message));
            }
            take(self)?;
        }
        if self.advance(fields)? {
            let message = format!("the size line announces {count} entries, but more follow");
            return Err(self.error(None, message));
        }
        Ok(())
    }

    fn count(&self, column: usize) -> Result<usize> {
        let number = Notation::PLAIN.parse(self.record.field(column)).and_then(Number::to_integer);
        number.and_then(|n| n.try_into().ok()).ok_or_else(|| self.not_a(column, "whole number"))
    }

    fn index(&self, column: usize, len: usize) -> Result<u32> {
        match self.count(column)? {
            index if (1..=len).contains(&index) => Ok(index as u32 - 1),
            index => Err(self.error(Some(column), format!("index {index} is outside 1 to {len}"))),
        }
    }

    fn value(&self, first: usize) -> Result<Number> {
        let part = |column| {
            let number = Notation::PLAIN.parse(self.record.field(column));
            number.filter(|n| n.kind() != Kind::Complex).ok_or_else(|| self.not_a(column, "number"))
        };
        match self.banner.field {
            None => Ok(Number::Integer(1)),
            Some(Kind::Complex) => {
                let (re, im) = (part(first)?.to_complex().re, part(first + 1)?.to_complex().re);
                Ok(Number::Complex(Complex64::new(re, im)))
            }
            Some(kind) => {
                let number = part(first)?;
                // The whole matrix is real if an entry's mirror image is no 64-bit integer.
                Ok(number.widened(kind.max(self.banner.symmetry.mirror(number).kind())))
            }
        }
    }

    fn not_a(&self, column: usize, what: &str) -> Error {
        self.error(Some(column), format!("{} is not a {what}", quoted(&self.record.name(column))))
    }

    fn error(&self, column: Option<usize>, message: String) -> Error {
        let line = Place::line(self.record.line);
        self.text.origin.error_at(column.into_iter().fold(line, Place::column), message)
    }
}

fn sum(a: Number, b: Number) -> Number {
    if let (Number::Integer(a), Number::Integer(b)) = (a, b)
        && let Some(total) = a.checked_add(b)
    {
        return Number::Integer(total);
    }
    Number::Complex(a.to_complex() + b.to_complex()).widened(a.kind().max(Kind::Real))
}

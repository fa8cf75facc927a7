//! Matrix Market: array or coordinate; real, integer, complex or pattern; any symmetry.

use num_complex::Complex64;

use crate::error::{Place, Result};
use crate::source::{Computed, Content, Description};
use crate::sparse::{self, Compressed, Sparse, Symmetry, Triplets};
use crate::store::Store;
use crate::text::{Scanner, Text};
use crate::{Kind, MAX_COLUMNS, MAX_ENTRIES, MAX_ORDER, Number, Schema, counted, quoted};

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
    lines: Scanner,
    banner: Banner,
}

pub(crate) fn open(mut text: Text) -> Result<Content> {
    let banner = read_banner(&mut text)?;
    let mut parser = Parser { lines: Scanner::new(text), banner };
    let (rows, columns) = parser.read_size()?;
    let Banner { is_vector, symmetry, .. } = parser.banner;
    if parser.banner.is_coordinate {
        let matrix = parser.read_coordinates(rows, columns)?;
        return Ok(Content::Sparse(Sparse {
            is_vector,
            ..Sparse::plain(matrix, parser.lines.digits.precision())
        }));
    }
    let values = parser.read_array(rows, columns)?;
    let kind = values.kind().max(parser.banner.field.unwrap_or(Kind::Integer));
    let entry = move |row, column| array_entry(&values, symmetry, rows, row, column).widened(kind);
    let schema = Schema { is_vector, ..Schema::plain(columns) };
    let description = Description::numeric(schema, kind, Some(parser.lines.digits.precision()));
    Ok(Content::Rows((description, Box::new(Computed::new(rows, columns, entry)))))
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
    #[inline]
    fn advance(&mut self, fields: usize) -> Result<bool> {
        let has_line = self.lines.advance()?;
        if has_line && self.lines.record.len() != fields {
            let found = counted(self.lines.record.len(), "field");
            return Err(self
                .lines
                .error(format!("it has {found} but the banner calls for {fields}")));
        }
        Ok(has_line)
    }

    fn read_size(&mut self) -> Result<(usize, usize)> {
        let axes = self.banner.index_fields();
        if !self.advance(axes + usize::from(self.banner.is_coordinate))? {
            return Err(self
                .lines
                .text
                .origin
                .error("the file ends before the line that gives the size"));
        }
        let rows = if self.banner.is_vector { 1 } else { self.lines.count(0)? };
        let columns = self.lines.count(axes - 1)?;
        let is_too_large = columns > MAX_COLUMNS || rows.saturating_mul(columns) > MAX_ENTRIES;
        let problem = if self.banner.is_coordinate || rows == 0 || columns == 0 {
            sparse::shape_problem(rows, columns)
        } else {
            is_too_large.then(|| format!(
                "a {rows} x {columns} array is past the limit of {MAX_ENTRIES} entries ({MAX_ORDER} x \
                 {MAX_ORDER}) and {MAX_COLUMNS} columns"
            ))
        };
        let is_lopsided = rows != columns && self.banner.symmetry != Symmetry::General;
        let lopsided = || {
            format!("a {rows} x {columns} matrix is not square, so its banner must say `general`")
        };
        match problem.or_else(|| is_lopsided.then(lopsided)) {
            Some(problem) => Err(self.lines.error(problem)),
            None => Ok((rows, columns)),
        }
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

    fn read_coordinates(&mut self, rows: usize, columns: usize) -> Result<Compressed> {
        let (axes, symmetry) = (self.banner.index_fields(), self.banner.symmetry);
        let mut triplets =
            Triplets::new(self.banner.field.unwrap_or(Kind::Integer), &self.lines.text.origin);
        self.read_entries(self.lines.count(axes)?, axes + self.banner.value_fields(), |parser| {
            let row = if axes == 1 { 0 } else { parser.lines.index(0, rows)? };
            let column = parser.lines.index(axes - 1, columns)?;
            triplets.push_with(symmetry, (row, column), parser.value(axes)?)
        })?;
        triplets.compress(rows, columns)
    }

    fn read_entries(
        &mut self,
        count: usize,
        fields: usize,
        mut take: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        for found in 0..count {
            if !self.advance(fields)? {
                return Err(self.lines.cut_short(found, count, "entries"));
            }
            take(self)?;
        }
        if self.advance(fields)? {
            return Err(self
                .lines
                .error(format!("the size line announces {count} entries, but more follow")));
        }
        Ok(())
    }

    #[inline]
    fn value(&mut self, first: usize) -> Result<Number> {
        match self.banner.field {
            None => Ok(Number::Integer(1)),
            Some(Kind::Complex) => {
                let (re, im) = (self.lines.value(first)?, self.lines.value(first + 1)?);
                Ok(Number::Complex(Complex64::new(re.to_complex().re, im.to_complex().re)))
            }
            Some(kind) => {
                let number = self.lines.value(first)?;
                // The whole matrix is real if an entry's mirror image is no 64-bit integer.
                Ok(number.widened(kind.max(self.banner.symmetry.mirror(number).kind())))
            }
        }
    }
}

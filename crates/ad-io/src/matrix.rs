//! A square matrix or a graph, as its file stores it.

use num_complex::Complex64;

use crate::error::{Origin, Place, Result};
use crate::sparse::{Compressed, Names, Sparse};
use crate::{Document, Head, Input, Kind, Precision, ReadOptions, Table, Value, selection};

/// A square matrix, or a graph's adjacency matrix. Every value is finite.
///
/// ```
/// use ad_io::{Entries, Input, Matrix, ReadOptions};
///
/// let input = Input::from_bytes("path.edges", b"ann bob 2.5\nbob cy 4\n".to_vec());
/// let matrix = Matrix::read(input, &ReadOptions::default())?;
/// assert_eq!(matrix.names().unwrap(), ["ann", "bob", "cy"]);
/// let (pattern, entries) = matrix.into_parts();
/// let pattern = pattern.expect("an edge list is sparse");
/// assert_eq!((pattern.row_starts, pattern.columns), (vec![0, 1, 3, 4], vec![1, 0, 2, 1]));
/// assert_eq!(entries, Entries::Real(vec![2.5, 2.5, 4.0, 4.0]));
/// # Ok::<(), ad_io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Matrix {
    name: String,
    order: usize,
    pattern: Option<Pattern>,
    entries: Entries,
    names: Option<Names>,
    colours: Option<Vec<u32>>,
    precision: Precision,
    is_graph: bool,
}

/// Where the non-zero entries of a sparse matrix lie, in compressed rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// Row `i` has the entries `row_starts[i]..row_starts[i + 1]`.
    pub row_starts: Vec<usize>,
    /// The column of each entry. They rise strictly within a row.
    pub columns: Vec<u32>,
}

/// A matrix's values, row by row: all of them, or those of its [`Pattern`].
#[derive(Clone, Debug, PartialEq)]
pub enum Entries {
    /// Real numbers; integers are rounded to the nearest.
    Real(Vec<f64>),
    /// Complex numbers.
    Complex(Vec<Complex64>),
}

impl Matrix {
    /// Reads a file in any format. A sparse one is never expanded, and a triangle is mirrored.
    ///
    /// # Errors
    /// As [`Document::open`] and [`Document::into_matrix`].
    pub fn read(input: Input, options: &ReadOptions) -> Result<Self> {
        Document::open(input, options)?.into_matrix()
    }

    /// The file's name, for messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of rows, and of columns.
    pub fn order(&self) -> usize {
        self.order
    }

    /// Whether the entries are complex.
    pub fn is_complex(&self) -> bool {
        matches!(self.entries, Entries::Complex(_))
    }

    /// Whether the file was read in a format that only graphs use.
    pub fn is_graph(&self) -> bool {
        self.is_graph
    }

    /// How the values were stored.
    pub fn precision(&self) -> Precision {
        self.precision
    }

    /// The names of the vertices or variables, if they have any. Each call makes them anew.
    pub fn names(&self) -> Option<Vec<String>> {
        self.names.as_ref().map(|names| names.all(self.order))
    }

    /// The colour of each vertex, if they have any. Only their equality means anything.
    pub fn colours(&self) -> Option<&[u32]> {
        self.colours.as_deref()
    }

    /// The pattern, if the matrix is sparse, and the values.
    pub fn into_parts(self) -> (Option<Pattern>, Entries) {
        (self.pattern, self.entries)
    }

    pub(crate) fn of_table(mut table: Table) -> Result<Self> {
        fn read<T: Value>(
            table: &mut Table,
            wrap: fn(Vec<T>) -> Entries,
        ) -> Result<(Precision, Entries)> {
            let head = Head::read(table)?;
            Ok((head.precision(), wrap(head.into_square(table)?)))
        }
        let (precision, entries) = match table.is_complex() {
            true => read(&mut table, Entries::Complex)?,
            false => read(&mut table, Entries::Real)?,
        };
        Ok(Self {
            name: table.name().to_owned(),
            order: table.columns(),
            pattern: None,
            entries,
            names: table.schema().names.clone().map(Names::Texts),
            colours: table.colours(),
            precision,
            is_graph: table.is_graph(),
        })
    }

    pub(crate) fn of_sparse(
        mut sparse: Sparse,
        options: &ReadOptions,
        origin: Origin,
    ) -> Result<Self> {
        let (rows, columns) = (sparse.matrix.height(), sparse.matrix.width);
        if rows != columns {
            return Err(
                origin.error(format!("a matrix must be square, but it is {rows} x {columns}"))
            );
        }
        if !(options.columns.is_empty() && options.ignore_columns.is_empty()) {
            let chosen = selection::choose(&sparse.description(), options, &origin)?;
            sparse = principal_part(sparse, &chosen.unwrap_or_default(), &origin)?;
        }
        check_values(&sparse.matrix, options, &origin)?;
        let Compressed { width, starts, columns, mut values } = sparse.matrix;
        if options.complex {
            values.widen(Kind::Complex);
        }
        Ok(Self {
            name: origin.name,
            order: width,
            pattern: Some(Pattern { row_starts: starts, columns }),
            entries: values.into_entries(),
            names: sparse.names,
            colours: sparse.colours,
            precision: sparse.precision,
            is_graph: sparse.is_graph,
        })
    }
}

/// The chosen columns, and the rows that go with them.
fn principal_part(sparse: Sparse, chosen: &[usize], origin: &Origin) -> Result<Sparse> {
    let mut positions = vec![None; sparse.matrix.width];
    for (&column, position) in chosen.iter().zip(0..) {
        if positions[column].replace(position).is_some() {
            return Err(
                origin.error(format!("column {} is chosen twice; name it once", column + 1))
            );
        }
    }
    let position = |row: usize, column: usize| positions[row].zip(positions[column]);
    let pick =
        |names: Names| Names::Texts(chosen.iter().map(|&column| names.get(column)).collect());
    Ok(Sparse {
        matrix: sparse.matrix.rearranged([chosen.len(); 2], position, origin)?,
        names: sparse.names.map(pick),
        colours: sparse.colours.map(|all| chosen.iter().map(|&column| all[column]).collect()),
        ..sparse
    })
}

fn check_values(matrix: &Compressed, options: &ReadOptions, origin: &Origin) -> Result<()> {
    let codes = options.missing_codes();
    let is_bad = |&index: &usize| {
        let value = matrix.values.get(index);
        !value.is_finite() || codes.holds(value)
    };
    let Some(index) = (0..matrix.columns.len()).find(is_bad) else { return Ok(()) };
    let row = matrix.starts.partition_point(|&start| start <= index) - 1;
    let place = Place::row(row as u64).column(matrix.columns[index] as usize);
    Err(origin
        .error_at(place, "the value is missing, NaN or infinite; replace it with a finite number"))
}

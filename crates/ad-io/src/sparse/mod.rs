//! Matrices that their files give by the non-zero entries.

pub(crate) mod assemble;
mod triplets;

use std::ops::Range;

use crate::error::{Origin, Place, Result};
use crate::source::{Description, Opened, Source};
use crate::store::Store;
use crate::{MAX_ENTRIES, MAX_ORDER, MAX_SPARSE_ORDER, Number, Precision, Schema};
pub(crate) use triplets::{Symmetry, Triplets};

/// A few bytes can announce a sparse row, so its limit is lower than that of a stored one.
const MAX_EXPANDED_COLUMNS: usize = 1 << 20;

/// Compressed rows: the columns of each row rise, and no value is zero.
pub(crate) struct Compressed {
    pub(crate) width: usize,
    pub(crate) starts: Vec<usize>,
    pub(crate) columns: Vec<u32>,
    pub(crate) values: Store,
}

/// A sparse matrix, and what its file says of it.
pub(crate) struct Sparse {
    pub(crate) matrix: Compressed,
    pub(crate) precision: Precision,
    pub(crate) is_vector: bool,
    pub(crate) is_graph: bool,
    pub(crate) names: Option<Names>,
    pub(crate) colours: Option<Vec<u32>>,
}

/// What the vertices are called. Numbers become text only on demand, since they may be millions.
#[derive(Clone, Debug)]
pub(crate) enum Names {
    /// 1, 2, 3, …
    Counted,
    Numbers(Vec<i64>),
    /// The two sides of a bipartite graph, each numbered from 1; the right side's are negated.
    Sides(Vec<i64>),
    Texts(Vec<String>),
}

impl Names {
    pub(crate) fn get(&self, vertex: usize) -> String {
        match self {
            Self::Counted => (vertex + 1).to_string(),
            Self::Numbers(numbers) => numbers[vertex].to_string(),
            Self::Sides(numbers) => {
                let number = numbers[vertex];
                format!("{}{}", if number < 0 { 'R' } else { 'L' }, number.unsigned_abs())
            }
            Self::Texts(texts) => texts[vertex].clone(),
        }
    }

    pub(crate) fn all(&self, count: usize) -> Vec<String> {
        (0..count).map(|vertex| self.get(vertex)).collect()
    }
}

/// Why no sparse matrix of this shape is read, if none is.
pub(crate) fn shape_problem(rows: usize, columns: usize) -> Option<String> {
    let problem = if rows == 0 || columns == 0 {
        "is empty".to_owned()
    } else if rows.max(columns) > MAX_SPARSE_ORDER {
        format!("is past the limit of {MAX_SPARSE_ORDER} rows and columns")
    } else {
        return None;
    };
    Some(format!("a {rows} x {columns} matrix {problem}"))
}

impl Compressed {
    pub(crate) fn height(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn row(&self, row: usize) -> Range<usize> {
        self.starts[row]..self.starts[row + 1]
    }

    /// The matrix whose entries lie where `position` sends ours; it must send no two to one place.
    pub(crate) fn rearranged(
        self,
        [height, width]: [usize; 2],
        position: impl Fn(usize, usize) -> Option<(u32, u32)>,
        origin: &Origin,
    ) -> Result<Self> {
        let mut triplets = Triplets::new(self.values.kind(), origin);
        for row in 0..self.height() {
            for index in self.row(row) {
                if let Some((row, column)) = position(row, self.columns[index] as usize) {
                    triplets.push(row, column, self.values.get(index))?;
                }
            }
        }
        drop(self);
        triplets.compress(height, width)
    }
}

impl Sparse {
    pub(crate) fn plain(matrix: Compressed, precision: Precision) -> Self {
        Self { matrix, precision, is_vector: false, is_graph: false, names: None, colours: None }
    }

    pub(crate) fn transposed(self, origin: &Origin) -> Result<Self> {
        let shape = [self.matrix.width, self.matrix.height()];
        let across = |row: usize, column: usize| Some((column as u32, row as u32));
        Ok(Self {
            matrix: self.matrix.rearranged(shape, across, origin)?,
            is_vector: false,
            ..self
        })
    }

    pub(crate) fn description(&self) -> Description {
        let width = self.matrix.width;
        let names = self.names.as_ref().map(|names| names.all(width));
        let schema = Schema { is_vector: self.is_vector, ..Schema::named(width, names) };
        let numeric = Description::numeric(schema, self.matrix.values.kind(), Some(self.precision));
        Description { is_graph: self.is_graph, colours: self.colours.clone(), ..numeric }
    }

    /// Rows with their zeros.
    pub(crate) fn expanded(self, origin: &Origin) -> Result<Opened> {
        let (rows, columns) = (self.matrix.height(), self.matrix.width);
        if columns > MAX_EXPANDED_COLUMNS || rows.saturating_mul(columns) > MAX_ENTRIES {
            return Err(origin.error(format!(
                "with its zeros, a {rows} x {columns} matrix is past the limit of {MAX_ENTRIES} \
                 entries ({MAX_ORDER} x {MAX_ORDER}) and {MAX_EXPANDED_COLUMNS} columns"
            )));
        }
        Ok((self.description(), Box::new(Expanded { matrix: self.matrix, next_row: 0 })))
    }
}

struct Expanded {
    matrix: Compressed,
    next_row: usize,
}

impl Source for Expanded {
    fn advance(&mut self) -> Result<bool> {
        self.next_row += 1;
        Ok(self.next_row <= self.matrix.height())
    }

    fn values(&self, wanted: Option<&[usize]>, row: &mut Vec<Number>) -> Result<()> {
        let Compressed { width, columns, values, .. } = &self.matrix;
        let (zero, entries) =
            (Number::Integer(0).widened(values.kind()), self.matrix.row(self.next_row - 1));
        if let Some(wanted) = wanted {
            row.extend(wanted.iter().map(|&column| {
                let found = columns[entries.clone()].binary_search(&(column as u32));
                found.map_or(zero, |index| values.get(entries.start + index))
            }));
        } else {
            let start = row.len();
            row.resize(start + width, zero);
            entries.for_each(|index| row[start + columns[index] as usize] = values.get(index));
        }
        Ok(())
    }

    fn place(&self, column: usize) -> Place {
        Place::row(self.next_row as u64 - 1).column(column)
    }
}

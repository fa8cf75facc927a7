//! A matrix's entries as they arrive.

use super::Compressed;
use super::assemble::{merge, sort};
use crate::error::{Error, Origin, Place, Result};
use crate::store::Store;
use crate::{Kind, MAX_ENTRIES, Number};

/// How a file's one triangle gives the other.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Symmetry {
    General,
    Symmetric,
    Skew,
    Hermitian,
}

impl Symmetry {
    /// The entry across the diagonal from `value`.
    pub(crate) fn mirror(self, value: Number) -> Number {
        match (self, value) {
            (Self::Hermitian, Number::Complex(z)) => Number::Complex(z.conj()),
            (Self::Skew, Number::Complex(z)) => Number::Complex(-z),
            (Self::Skew, Number::Integer(n)) if n != i64::MIN => Number::Integer(-n),
            (Self::Skew, _) => Number::Real(-value.to_complex().re),
            _ => value,
        }
    }
}

pub(crate) struct Triplets {
    origin: Origin,
    rows: Vec<u32>,
    columns: Vec<u32>,
    values: Store,
}

impl Triplets {
    /// The values will be of the kind `least`, or wider.
    pub(crate) fn new(least: Kind, origin: &Origin) -> Self {
        Self::of(Vec::new(), Vec::new(), Store::at_least(least), origin)
    }

    /// The three must be of one length.
    pub(crate) fn of(rows: Vec<u32>, columns: Vec<u32>, values: Store, origin: &Origin) -> Self {
        Self { origin: origin.clone(), rows, columns, values }
    }

    pub(crate) fn too_many(origin: &Origin) -> Error {
        origin.error(format!("the matrix has more than the limit of {MAX_ENTRIES} stored entries"))
    }

    #[inline]
    pub(crate) fn push(&mut self, row: u32, column: u32, value: Number) -> Result<()> {
        if self.rows.len() == MAX_ENTRIES {
            return Err(Self::too_many(&self.origin));
        }
        self.rows.push(row);
        self.columns.push(column);
        self.values.push(value);
        Ok(())
    }

    /// Adds an entry and its mirror image.
    #[inline]
    pub(crate) fn push_with(
        &mut self,
        symmetry: Symmetry,
        (row, column): (u32, u32),
        value: Number,
    ) -> Result<()> {
        self.push(row, column, value)?;
        if symmetry == Symmetry::General || row == column {
            return Ok(());
        }
        self.push(column, row, symmetry.mirror(value))
    }

    /// Adds up entries at one position, as SciPy and MATLAB do. All must lie within the shape.
    pub(crate) fn compress(self, height: usize, width: usize) -> Result<Compressed> {
        let Self { origin, rows, mut columns, mut values } = self;
        let mut starts = match values.kind() {
            Kind::Complex => {
                sort(height, rows, &mut columns, values.words().as_chunks_mut::<2>().0)
            }
            _ => sort(height, rows, &mut columns, values.words()),
        };
        let mut first_repeat = None;
        merge(&mut starts, &mut columns, |run| {
            let mut total = values.get(run.entries.start);
            for index in run.entries.skip(1) {
                total = total.plus(values.get(index));
                first_repeat.get_or_insert((run.row, run.column));
            }
            values.set(run.merged, total);
            Ok(!total.is_zero())
        })?;
        values.truncate(columns.len());
        if let Some((row, column)) = first_repeat {
            let place = Place::row(row as u64).column(column);
            origin.note_at(place, "entries given more than once, as here, were added up");
        }
        Ok(Compressed { width, starts, columns, values })
    }
}

/// Why a matrix was refused. Rows and columns count from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A square matrix was needed.
    #[error("the matrix is {rows} x {columns}; give a square one")]
    NotSquare {
        /// Rows given.
        rows: usize,
        /// Columns given.
        columns: usize,
    },
    /// Two matrices do not fit together.
    #[error("a {} x {} matrix does not fit a {} x {} one; check their sizes", left.0, left.1, right.0, right.1)]
    ShapeMismatch {
        /// Rows and columns of the first matrix.
        left: (usize, usize),
        /// Rows and columns of the second matrix.
        right: (usize, usize),
    },
    /// An entry is NaN or infinite.
    #[error("entry [{row}, {column}] is NaN or infinite; replace it with a finite number")]
    NotFinite {
        /// The entry's row.
        row: usize,
        /// The entry's column.
        column: usize,
    },
    /// An entry is not the conjugate of its mirror image.
    #[error(
        "the matrix is not Hermitian: entries [{row}, {column}] and [{column}, {row}] differ by \
         {mismatch:.2e} of the largest entry; average it with its conjugate transpose if that is noise"
    )]
    NotHermitian {
        /// The row of the worst entry.
        row: usize,
        /// The column of the worst entry.
        column: usize,
        /// The difference, relative to the largest entry.
        mismatch: f64,
    },
    /// An entry of a sparse matrix lies outside it.
    #[error("entry [{row}, {column}] is outside a matrix of size {size}; indices count from 0")]
    EntryOutOfRange {
        /// The entry's row.
        row: usize,
        /// The entry's column.
        column: usize,
        /// Rows of the matrix.
        size: usize,
    },
    /// Compressed rows do not fit together.
    #[error(
        "the row starts must rise from 0 to {entries}, with a column for each of that many values"
    )]
    BadRowStarts {
        /// The number of values.
        entries: usize,
    },
    /// A sparse matrix is past [`MAX_SPARSE_SIZE`](crate::MAX_SPARSE_SIZE).
    #[error(
        "the matrix has {size} rows, past the limit of {}; use a smaller one",
        crate::MAX_SPARSE_SIZE
    )]
    TooLarge {
        /// Rows of the matrix.
        size: usize,
    },
    /// A positive (semi)definite matrix was needed.
    #[error("the matrix is not positive definite; add a small multiple of the identity")]
    NotPositiveDefinite,
    /// The eigensolver gave up, or its answer failed the residual check.
    #[error("the eigensolver did not converge on a {size} x {size} matrix; please report it")]
    NoConvergence {
        /// Rows of the matrix.
        size: usize,
    },
}

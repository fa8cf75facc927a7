//! Hermitian matrices that are constant on the colours of a scheme, held as one value per colour.

use ad_groups::SeededStream;
use ad_linalg::{Mat, MatRef, Scalar, adjoint_product};

use super::probe::Operator;
use super::scheme::Scheme;

/// Columns spelled out at a time for a product: enough for the kernel, few enough for the cache.
const PANEL: usize = 32;

pub(super) struct Invariant<'a, T> {
    scheme: &'a Scheme,
    values: Vec<T>,
}

impl<'a, T: Scalar> Invariant<'a, T> {
    /// A random matrix. Whatever diagonalises it diagonalises every matrix of the scheme.
    pub(super) fn generic(scheme: &'a Scheme, stream: &mut SeededStream) -> Self {
        let mut sizes = vec![0u32; scheme.count()];
        // A row of each orbit shows every colour or its mirror image.
        for (i, _) in scheme.first_pairs().filter(|(i, j)| i == j) {
            scheme.row(i).iter().for_each(|&colour| sizes[colour as usize] += 1);
        }
        // Large colours are weighted down, or one eigenvalue would dwarf the rest.
        let draw = |&size: &u32| T::standard_normal(|| stream.next_u64()) / f64::from(size).sqrt();
        Self::hermitian(scheme, &sizes.iter().map(draw).collect::<Vec<_>>())
    }

    /// The mean of a Hermitian matrix over each colour.
    pub(super) fn average(scheme: &'a Scheme, matrix: MatRef<'_, T>) -> Self {
        // Summing differences from one entry keeps equal entries exact.
        let mut sums: Vec<_> =
            scheme.first_pairs().map(|(i, j)| (matrix[(j, i)], T::ZERO, 0u32)).collect();
        for (j, column) in matrix.col_iter().enumerate() {
            for (&colour, &entry) in scheme.row(j).iter().zip(column.iter()) {
                let (first, excess, count) = &mut sums[colour as usize];
                *excess += entry - *first;
                *count += 1;
            }
        }
        let mean =
            |&(first, excess, count): &(T, T, u32)| (first + excess / f64::from(count)).conj();
        Self::hermitian(scheme, &sums.iter().map(mean).collect::<Vec<_>>())
    }

    fn hermitian(scheme: &'a Scheme, values: &[T]) -> Self {
        let halves = |(&value, mirror): (&T, usize)| value * 0.5 + values[mirror].conj() * 0.5;
        Self { scheme, values: values.iter().zip(scheme.mirrors()).map(halves).collect() }
    }

    /// Column `j` is the conjugate of row `j`, which lies in order in memory.
    fn fill_column(&self, j: usize, column: &mut [T]) {
        for (entry, &colour) in column.iter_mut().zip(self.scheme.row(j)) {
            *entry = self.values[colour as usize].conj();
        }
    }

    pub(super) fn to_matrix(&self) -> Mat<T> {
        let n = self.scheme.len();
        let mut matrix = Mat::zeros(n, n);
        (0..n).for_each(|j| self.fill_column(j, matrix.col_as_slice_mut(j)));
        matrix
    }
}

impl<T: Scalar> Operator<T> for Invariant<'_, T> {
    fn times(&self, vectors: MatRef<'_, T>) -> Result<Mat<T>, ad_linalg::Error> {
        let n = self.scheme.len();
        let (mut panel, mut result) = (Mat::zeros(n, PANEL), Mat::zeros(n, vectors.ncols()));
        for start in (0..n).step_by(PANEL) {
            let width = PANEL.min(n - start);
            (0..width).for_each(|k| self.fill_column(start + k, panel.col_as_slice_mut(k)));
            result
                .subrows_mut(start, width)
                .copy_from(adjoint_product(panel.subcols(0, width), vectors)?);
        }
        Ok(result)
    }
}

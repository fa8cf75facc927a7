//! Blocks against dense linear algebra.

mod actions;
mod continuous;
mod fits;
mod molecules;
mod networks;
mod spectra;

use algebraic_diversity::groups::{Permutation, SeededStream};
use algebraic_diversity::linalg::{
    adjoint_product, hermitian_eigen, hermitian_part, product, product_adjoint,
};
use algebraic_diversity::{Blocks, BlocksOptions, Group, Mat, Scalar, SparseMatrix, c64};

fn gaussian<T: Scalar>(rows: usize, columns: usize, stream: &mut SeededStream) -> Mat<T> {
    Mat::from_fn(rows, columns, |_, _| T::standard_normal(|| stream.next_u64()))
}

fn unitary<T: Scalar>(size: usize, stream: &mut SeededStream) -> Mat<T> {
    let vectors =
        hermitian_eigen(hermitian_part(gaussian::<T>(size, size, stream).as_ref()).as_ref())
            .unwrap();
    let phases = gaussian::<T>(size, 1, stream);
    Mat::from_fn(size, size, |i, k| {
        vectors.vectors()[(i, k)] * phases[(k, 0)] / phases[(k, 0)].norm()
    })
}

fn times<T: Scalar>(a: &Mat<T>, b: &Mat<T>) -> Mat<T> {
    product(a.as_ref(), b.as_ref()).unwrap()
}

/// `U·A·Uᴴ`.
fn conjugated<T: Scalar>(a: &Mat<T>, u: &Mat<T>) -> Mat<T> {
    product_adjoint(times(u, a).as_ref(), u.as_ref()).unwrap()
}

fn complex<T: Scalar>(a: &Mat<T>) -> Mat<c64> {
    Mat::from_fn(a.nrows(), a.ncols(), |i, j| a[(i, j)].to_c64())
}

fn distance(a: &Mat<c64>, b: &Mat<c64>) -> f64 {
    let pairs = a.col_iter().zip(b.col_iter()).flat_map(|(a, b)| a.iter().zip(b.iter()));
    pairs.map(|(a, b)| (a - b).norm_sqr()).sum::<f64>().sqrt() / b.norm_l2().max(f64::MIN_POSITIVE)
}

/// Shuffles the sites and turns each at random. Returns the change of basis and the new sizes.
fn disguise<T: Scalar>(sizes: &[usize], stream: &mut SeededStream) -> (Mat<T>, Vec<usize>) {
    let (n, order) = (sizes.iter().sum(), stream.permutation(sizes.len()));
    let (mut change, mut top) = (Mat::zeros(n, n), 0);
    for site in (0..sizes.len()).map(|position| order.image(position)) {
        let (left, size) = (sizes[..site].iter().sum(), sizes[site]);
        change.submatrix_mut(top, left, size, size).copy_from(unitary::<T>(size, stream));
        top += size;
    }
    (change, (0..sizes.len()).map(|position| sizes[order.image(position)]).collect())
}

fn split<T: Scalar>(matrices: &[Mat<T>], options: &BlocksOptions) -> Blocks {
    Blocks::from_dense(&matrices.iter().map(Mat::as_ref).collect::<Vec<_>>(), options).unwrap()
}

/// `(size, copies)`, sorted.
fn shapes(blocks: &Blocks) -> Vec<(usize, usize)> {
    let mut shapes: Vec<_> =
        blocks.blocks().iter().map(|block| (block.size(), block.copies())).collect();
    shapes.sort_unstable();
    shapes
}

/// The basis is unitary, and turns each matrix into its repeated blocks.
#[track_caller]
fn assert_block_form(blocks: &Blocks, tolerance: f64) {
    let (n, basis) = (blocks.variables(), blocks.model().recipe().basis::<c64>().unwrap());
    assert!(
        distance(&adjoint_product(basis.as_ref(), basis.as_ref()).unwrap(), &Mat::identity(n, n))
            < 1e-12
    );
    for index in 0..blocks.matrix_count() {
        let mut form = Mat::zeros(n, n);
        for (block, matrix) in blocks.blocks().iter().zip(blocks.all_blocks(index).unwrap()) {
            assert!(!block.is_real() || matrix.entries().all(|(.., entry)| entry.im == 0.0));
            for start in block.coefficients().step_by(block.size()) {
                matrix.entries().for_each(|(i, j, entry)| form[(start + i, start + j)] = entry);
            }
        }
        let error = distance(&conjugated(&form, &basis), &blocks.matrix(index).unwrap().to_dense());
        assert!(error <= tolerance, "{error:e} in {blocks:?}");
        assert!(
            error <= 3.0 * blocks.residual() + 1e-11,
            "{error:e} is reported as {:e}",
            blocks.residual()
        );
    }
}

fn undirected(
    size: usize,
    edges: impl IntoIterator<Item = (usize, usize, f64)>,
) -> SparseMatrix<f64> {
    let both: Vec<_> =
        edges.into_iter().flat_map(|(i, j, weight)| [(i, j, weight), (j, i, weight)]).collect();
    SparseMatrix::from_entries(size, both).unwrap()
}

fn config(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(14);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}

//! Small matrix helpers. The products here are for shapes that fit by construction.

use ad_groups::SeededStream;
use ad_linalg::{Mat, MatRef, Scalar};

const FITS: &str = "the shapes fit by construction";

/// `A·B`.
pub(crate) fn times<T: Scalar>(a: MatRef<'_, T>, b: MatRef<'_, T>) -> Mat<T> {
    ad_linalg::product(a, b).expect(FITS)
}

/// `Aᴴ·B`.
pub(crate) fn adjoint_times<T: Scalar>(a: MatRef<'_, T>, b: MatRef<'_, T>) -> Mat<T> {
    ad_linalg::adjoint_product(a, b).expect(FITS)
}

/// `A·Bᴴ`.
pub(crate) fn times_adjoint<T: Scalar>(a: MatRef<'_, T>, b: MatRef<'_, T>) -> Mat<T> {
    ad_linalg::product_adjoint(a, b).expect(FITS)
}

/// `Uᴴ·A·U`.
pub(crate) fn compress<T: Scalar>(a: MatRef<'_, T>, u: MatRef<'_, T>) -> Mat<T> {
    adjoint_times(u, times(a, u).as_ref())
}

/// The squared Frobenius norm.
pub(crate) fn energy<T: Scalar>(a: MatRef<'_, T>) -> f64 {
    a.col_iter().map(|column| column.iter().map(|x| x.norm_sqr()).sum::<f64>()).sum()
}

/// `tr(AᴴB)`.
pub(crate) fn inner_product<T: Scalar>(a: MatRef<'_, T>, b: MatRef<'_, T>) -> T {
    let columns = a.col_iter().zip(b.col_iter());
    columns.map(|(a, b)| a.iter().zip(b.iter()).map(|(&a, &b)| a.conj() * b).sum::<T>()).sum()
}

/// `‖A − B‖`.
pub(crate) fn distance<T: Scalar>(a: MatRef<'_, T>, b: MatRef<'_, T>) -> f64 {
    let mut difference = a.to_owned();
    add_multiple(&mut difference, -T::ONE, b);
    energy(difference.as_ref()).sqrt()
}

/// `A ← A + factor·B`.
pub(crate) fn add_multiple<T: Scalar>(a: &mut Mat<T>, factor: T, b: MatRef<'_, T>) {
    for (j, column) in b.col_iter().enumerate() {
        for (a, &b) in a.col_as_slice_mut(j).iter_mut().zip(column.iter()) {
            *a += factor * b;
        }
    }
}

/// `A ← factor·A`.
pub(crate) fn scale<T: Scalar>(a: &mut Mat<T>, factor: T) {
    for j in 0..a.ncols() {
        a.col_as_slice_mut(j).iter_mut().for_each(|x| *x *= factor);
    }
}

/// The unitary matrix that `a` is a positive multiple of, with its rounding errors polished away.
pub(crate) fn unitary_factor<T: Scalar>(mut a: Mat<T>) -> Mat<T> {
    let length = (energy(a.as_ref()) / a.ncols() as f64).sqrt();
    scale(&mut a, T::from_real(1.0 / length));
    if a.ncols() > 1 {
        // One Newton-Schulz step squares the distance from the unitary matrices.
        let cube = times(a.as_ref(), adjoint_times(a.as_ref(), a.as_ref()).as_ref());
        scale(&mut a, T::from_real(1.5));
        add_multiple(&mut a, T::from_real(-0.5), cube.as_ref());
    }
    a
}

/// A standard Gaussian draw.
pub(crate) fn gaussian<T: Scalar>(stream: &mut SeededStream) -> T {
    T::standard_normal(|| stream.next_u64())
}

/// The maximal runs of descending `values` whose neighbours are at most `gap` apart.
pub(crate) fn clusters(values: &[f64], gap: f64) -> Vec<std::ops::Range<usize>> {
    let mut start = 0;
    let runs = values.chunk_by(|above, below| above - below <= gap);
    runs.map(|run| {
        start += run.len();
        start - run.len()..start
    })
    .collect()
}

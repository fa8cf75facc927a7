//! The maps that commute with a real irreducible: the reals, complex numbers or quaternions.

use ad_groups::SeededStream;
use ad_linalg::{Cholesky, Mat, MatRef, Scalar};

use crate::Error;
use crate::dense::{add_multiple, energy, inner_product, scale, times, times_adjoint};

/// With the units 1, i, j, k numbered 0 to 3, unit `a` times unit `b` is this times unit `a ^ b`.
pub(crate) fn product_sign(a: usize, b: usize) -> f64 {
    const SIGNS: [[f64; 4]; 4] = [
        [1.0, 1.0, 1.0, 1.0],
        [1.0, -1.0, 1.0, -1.0],
        [1.0, -1.0, -1.0, 1.0],
        [1.0, 1.0, -1.0, -1.0],
    ];
    SIGNS[a][b]
}

/// The matrices of no unit, of i, or of i, j and k, from generic maps that commute with an
/// irreducible. Skew parts whose eigenvalues are under `floor` count as rounding.
pub(crate) fn imaginary_units<T: Scalar>(
    first: MatRef<'_, T>,
    floor: f64,
    second: impl FnOnce() -> Result<Mat<T>, Error>,
) -> Result<Vec<Mat<T>>, Error> {
    let dimension = first.nrows();
    let unit = |mut skew: Mat<T>| {
        let length = (energy(skew.as_ref()) / dimension as f64).sqrt();
        (length > floor).then(|| {
            scale(&mut skew, T::from_real(1.0 / length));
            skew
        })
    };
    if T::IS_COMPLEX || !dimension.is_multiple_of(2) {
        return Ok(Vec::new());
    }
    let Some(i) = unit(skew_part(first)) else { return Ok(Vec::new()) };
    if !dimension.is_multiple_of(4) {
        return Ok(vec![i]);
    }
    let mut other = skew_part(second()?.as_ref());
    let along_i = inner_product(i.as_ref(), other.as_ref()) / dimension as f64;
    add_multiple(&mut other, -along_i, i.as_ref());
    let Some(j) = unit(other) else { return Ok(vec![i]) };
    let k = times(i.as_ref(), j.as_ref());
    Ok(vec![i, j, k])
}

fn skew_part<T: Scalar>(a: MatRef<'_, T>) -> Mat<T> {
    Mat::from_fn(a.nrows(), a.ncols(), |i, j| (a[(i, j)] - a[(j, i)].conj()) * 0.5)
}

/// An orthogonal matrix `[V, i·V]` or `[V, i·V, j·V, k·V]`; none if there are no units.
///
/// Gram-Schmidt on `v₁, i·v₁, …, v₂, i·v₂, …` keeps that pattern. It is done by Cholesky, twice,
/// because the first pass loses the digits that the random start's condition number costs.
pub(super) fn standard_basis<T: Scalar>(
    units: &[Mat<T>],
    stream: &mut SeededStream,
) -> Result<Option<Mat<T>>, Error> {
    let Some(dimension) = units.first().map(Mat::nrows) else { return Ok(None) };
    let width = units.len() + 1;
    let repeats = dimension / width;
    // The vectors are rows until the end, because that is how the solver takes them.
    let orthonormalised = |seeds: Mat<T>| {
        let mut multiples: Vec<_> =
            units.iter().map(|unit| times_adjoint(seeds.as_ref(), unit.as_ref())).collect();
        multiples.insert(0, seeds);
        let mut rows = Mat::zeros(dimension, dimension);
        for (unit, multiple) in multiples.iter().enumerate() {
            for i in 0..dimension {
                let places = rows.col_as_slice_mut(i)[unit..].iter_mut().step_by(width);
                places.zip(multiple.col_as_slice(i)).for_each(|(to, &from)| *to = from);
            }
        }
        let gram = gram_of_multiples(times_adjoint(rows.as_ref(), multiples[0].as_ref()), width);
        let whitened = Cholesky::new(gram.as_ref()).and_then(|factor| factor.whiten(rows.as_ref()));
        whitened.map_err(|_| Error::Unverified { what: "the basis of a real irreducible" })
    };
    let start = Mat::from_fn(repeats, dimension, |_, _| T::from_real(stream.unit() - 0.5));
    let rough = orthonormalised(start)?;
    let rows = orthonormalised(Mat::from_fn(repeats, dimension, |k, i| rough[(k * width, i)]))?;
    let by_unit: Vec<usize> = (0..dimension).map(|k| k % repeats * width + k / repeats).collect();
    Ok(Some(Mat::from_fn(dimension, dimension, |i, k| rows[(by_unit[k], i)])))
}

/// The whole Gram matrix from its columns for the `v` alone, as `⟨a·u, b·v⟩ = ⟨b⁻¹a·u, v⟩`.
fn gram_of_multiples<T: Scalar>(against_seeds: Mat<T>, width: usize) -> Mat<T> {
    let (size, last) = (against_seeds.nrows(), width - 1);
    let mut gram = Mat::zeros(size, size);
    for j in 0..size {
        let (known, unit) = (against_seeds.col_as_slice(j / width), j & last);
        for (i, entry) in gram.col_as_slice_mut(j).iter_mut().enumerate() {
            *entry = known[i ^ unit] * product_sign(unit, (i ^ unit) & last);
        }
    }
    gram
}

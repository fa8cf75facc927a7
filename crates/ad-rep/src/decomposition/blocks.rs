//! Invariant matrices through their small blocks.

use ad_linalg::{
    Mat, MatRef, Scalar, check_finite, check_hermitian, hermitian_eigen, hermitian_part,
    largest_magnitude,
};

use super::{Component, Decomposition};
use crate::Error;
use crate::dense::{add_multiple, adjoint_times, distance, energy, scale, times};
use crate::engine::product_sign;
use crate::error::check_square;

/// The asymmetry, relative to the largest entry, that is put down to rounding.
const ROUNDING_ASYMMETRY: f64 = 1e-8;

/// Eigenvalues, largest first, and eigenvectors that each lie in one isotypic component.
#[derive(Clone, Debug)]
pub struct Spectrum<T> {
    values: Vec<f64>,
    vectors: Mat<T>,
    components: Vec<usize>,
    residual: f64,
}

impl<T: Scalar> Spectrum<T> {
    /// The eigenvalues, largest first. Those that the symmetry makes equal are exactly equal.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Column `k` is the eigenvector of `values()[k]`.
    pub fn vectors(&self) -> MatRef<'_, T> {
        self.vectors.as_ref()
    }

    /// The index of the component that each eigenvector lies in.
    pub fn components(&self) -> &[usize] {
        &self.components
    }

    /// `‖RV − VΛ‖ / ‖R‖`: rounding for an invariant `R`, and otherwise its distance from one.
    pub fn residual(&self) -> f64 {
        self.residual
    }

    /// The eigenvalues and eigenvectors, without a copy.
    pub fn into_parts(self) -> (Vec<f64>, Mat<T>) {
        (self.values, self.vectors)
    }
}

impl<T: Scalar> Decomposition<T> {
    /// The block `R_ρ` of each component, where `UᴴRU = ⊕ R_ρ ⊗ I`.
    ///
    /// For a matrix that is not invariant they are the blocks of its Reynolds projection.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] for another degree; [`Error::Linalg`] unless `r` is square and finite.
    pub fn blocks(&self, r: MatRef<'_, T>) -> Result<Vec<Mat<T>>, Error> {
        check_square(r, self.degree())?;
        check_finite(r)?;
        let images = times(r, self.basis());
        Ok(self.components.iter().map(|component| self.block(component, &images)).collect())
    }

    /// The eigendecomposition of an invariant Hermitian matrix, from those of its small blocks.
    ///
    /// For a matrix that is not invariant it is that of its Reynolds projection.
    ///
    /// ```
    /// use ad_rep::groups::Group;
    /// use ad_rep::Mat;
    ///
    /// let complete_graph = Mat::from_fn(4, 4, |i, j| if i == j { 3.0 } else { -1.0 });
    /// let decomposition = ad_rep::Decomposition::new(&Group::symmetric(4)?, 0)?;
    /// let spectrum = decomposition.eigen(complete_graph.as_ref())?;
    /// assert_eq!(spectrum.components(), [1, 1, 1, 0]);
    /// assert!((spectrum.values()[0] - 4.0).abs() < 1e-14 && spectrum.residual() < 1e-14);
    /// # Ok::<(), ad_rep::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] for another degree; [`Error::Linalg`] unless `r` is Hermitian.
    pub fn eigen(&self, r: MatRef<'_, T>) -> Result<Spectrum<T>, Error> {
        let n = self.degree();
        check_square(r, n)?;
        check_hermitian(r, ROUNDING_ASYMMETRY)?;
        let unit = largest_magnitude(r).max(f64::MIN_POSITIVE);
        let mut images = times(r, self.basis());
        scale(&mut images, T::from_real(1.0 / unit));

        let mut vectors = self.basis.clone();
        let mut order = Vec::with_capacity(n);
        let mut misfit = 0.0;
        for (index, component) in self.components.iter().enumerate() {
            let block = hermitian_part(self.block(component, &images).as_ref());
            let (values, rotation) = hermitian_eigen(block.as_ref())?.into_parts();
            for repeat in 0..component.repeats() {
                let own = strand(self.basis(), component, repeat);
                let image = strand(images.as_ref(), component, repeat);
                misfit +=
                    distance(image.as_ref(), times(own.as_ref(), block.as_ref()).as_ref()).powi(2);
                let rotated = times(own.as_ref(), rotation.as_ref());
                for (k, column) in strand_columns(component, repeat).enumerate() {
                    vectors.col_as_slice_mut(column).copy_from_slice(rotated.col_as_slice(k));
                    // A complex or quaternion eigenvalue appears once for each unit.
                    order.push((values[k - k % component.units] * unit, column, index));
                }
            }
        }
        let residual = if misfit == 0.0 { 0.0 } else { (misfit / energy(images.as_ref())).sqrt() };
        drop(images);
        order.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        Ok(Spectrum {
            values: order.iter().map(|entry| entry.0).collect(),
            vectors: Mat::from_fn(n, n, |i, k| vectors[(i, order[k].1)]),
            components: order.iter().map(|entry| entry.2).collect(),
            residual,
        })
    }

    /// The mean of a component's repeated blocks, given `images = R·U`.
    fn block(&self, component: &Component, images: &Mat<T>) -> Mat<T> {
        let size = component.block_size();
        let share = T::from_real(1.0 / component.repeats() as f64);
        let mut mean = Mat::zeros(size, size);
        for repeat in 0..component.repeats() {
            let own = strand(self.basis(), component, repeat);
            let image = strand(images.as_ref(), component, repeat);
            add_multiple(&mut mean, share, adjoint_times(own.as_ref(), image.as_ref()).as_ref());
        }
        if component.units == 1 { mean } else { nearest_multiplications(&mean, component.units) }
    }
}

/// The columns on which one repeat of a component's block acts.
fn strand_columns(component: &Component, repeat: usize) -> impl Iterator<Item = usize> {
    component.columns().skip(repeat).step_by(component.repeats())
}

fn strand<T: Scalar>(a: MatRef<'_, T>, component: &Component, repeat: usize) -> Mat<T> {
    let (first, step) = (component.offset + repeat, component.repeats());
    Mat::from_fn(a.nrows(), component.block_size(), |i, k| a[(i, first + k * step)])
}

/// Projects each `units × units` tile on the left multiplications by complex numbers or quaternions.
fn nearest_multiplications<T: Scalar>(block: &Mat<T>, units: usize) -> Mat<T> {
    Mat::from_fn(block.nrows(), block.ncols(), |i, j| {
        let (top, left) = (i - i % units, j - j % units);
        let factor = (i ^ j) % units;
        let term = |u: usize| block[(top + (factor ^ u), left + u)] * product_sign(factor, u);
        (0..units).map(term).sum::<T>() * (product_sign(factor, j % units) / units as f64)
    })
}

//! The homogeneous polynomials that the Dunkl Laplacian kills: its spherical harmonics.
//!
//! Let `U_j` multiply a harmonic of degree `l` by `x_j` and keep the part of degree `l + 1`, and
//! let `V_j` do so from `l − 1`. The commutator `[T_i, x_j] = δ_ij + 2·Σ k·α_i·α_j·σ_α` gives
//! `2(l + 1 + λ)·U_iᵀU_j = 2(l + λ)·V_jV_iᵀ − 2·V_iV_jᵀ + [T_i, x_j]`. The eigenvectors of that
//! Gram matrix are an orthonormal basis of the next degree, so no monomial and no integral appears.

use ad_linalg::{Mat, MatRef, adjoint_product, hermitian_eigen, hermitian_part};
use ad_linalg::{product, product_adjoint};

use super::roots::RootSystem;
use crate::error::Result;

/// Harmonics that are orthonormal for the weight, scaled to a probability on the sphere.
#[derive(Clone)]
pub(super) struct Harmonics {
    /// For each degree from 1, the map from `x ⊗ Y_{l−1}(x)` to `Y_l(x)`.
    steps: Vec<Mat<f64>>,
    /// For each degree from 1, the harmonics that the walls' reflections keep, as columns.
    invariants: Vec<Mat<f64>>,
}

/// The number of harmonics of one degree.
pub(super) fn count(dimension: usize, degree: usize) -> usize {
    let monomials = |degree: usize| (1..dimension).fold(1, |count, j| count * (degree + j) / j);
    monomials(degree) - degree.checked_sub(2).map_or(0, monomials)
}

impl Harmonics {
    pub(super) fn new(system: &RootSystem, walls: &[Vec<f64>], degree: usize) -> Result<Self> {
        let (d, index) = (system.dimension(), system.index());
        let mirrors: Vec<&Vec<f64>> = system.roots().iter().chain(walls).collect();
        let mut reflections = vec![Mat::<f64>::identity(1, 1); mirrors.len()];
        // `V_iV_jᵀ`, as block `(i, j)`.
        let mut lower = Mat::<f64>::zeros(d, d);
        let (mut steps, mut invariants) = (Vec::new(), Vec::new());
        for l in (0..degree).take_while(|l| count(d, l + 1) > 0) {
            let (r, next, shift) = (count(d, l), count(d, l + 1), l as f64 + index);
            let gram = Mat::from_fn(d * r, d * r, |row, column| {
                let ((i, a), (j, b)) = ((row / r, row % r), (column / r, column % r));
                let terms = system.multiplicities().iter().zip(&mirrors).zip(&reflections);
                let mirrored: f64 =
                    terms.map(|((k, root), s)| k * root[i] * root[j] * s[(a, b)]).sum();
                let moved = shift * lower[(j * r + a, i * r + b)] - lower[(row, column)];
                (moved + f64::from(row == column) / 2.0 + mirrored) / (shift + 1.0)
            });
            let eigen = hermitian_eigen(hermitian_part(gram.as_ref()).as_ref())?;
            let (values, basis) = (eigen.values(), eigen.vectors().subcols(0, next));
            for (reflection, root) in reflections.iter_mut().zip(&mirrors) {
                *reflection = raised(reflection.as_ref(), root, basis)?;
            }
            let raising = Mat::from_fn(d * next, r, |row, b| {
                basis[(row / next * r + b, row % next)] * values[row % next].sqrt()
            });
            lower = product_adjoint(raising.as_ref(), raising.as_ref())?;
            steps.push(Mat::from_fn(next, d * r, |a, row| basis[(row, a)] / values[a].sqrt()));
            invariants.push(kept_by(&reflections[system.roots().len()..])?);
        }
        Ok(Self { steps, invariants })
    }

    /// The highest degree.
    pub(super) fn degree(&self) -> usize {
        self.steps.len()
    }

    /// For each degree up to `degree`, its harmonics' values at unit vectors: one column for each.
    pub(super) fn values(&self, directions: &[Vec<f64>], degree: usize) -> Result<Vec<Mat<f64>>> {
        let mut all = vec![Mat::<f64>::ones(1, directions.len())];
        for (l, step) in self.steps.iter().enumerate().take(degree) {
            let (lower, r) = (&all[l], all[l].nrows());
            let products = Mat::from_fn(step.ncols(), directions.len(), |row, point| {
                directions[point][row / r] * lower[(row % r, point)]
            });
            all.push(product(step.as_ref(), products.as_ref())?);
        }
        Ok(all)
    }

    /// The number of invariant harmonics, with the constant.
    pub(super) fn invariant_count(&self) -> usize {
        1 + self.invariants.iter().map(Mat::ncols).sum::<usize>()
    }

    /// Their values, the constant's first: one column for each direction.
    pub(super) fn invariant_values(&self, directions: &[Vec<f64>]) -> Result<Mat<f64>> {
        let (mut all, mut top) = (Mat::ones(self.invariant_count(), directions.len()), 1);
        for (kept, values) in self.invariants.iter().zip(&self.values(directions, usize::MAX)?[1..])
        {
            let own = adjoint_product(kept.as_ref(), values.as_ref())?;
            all.subrows_mut(top, own.nrows()).copy_from(&own);
            top += own.nrows();
        }
        Ok(all)
    }
}

/// A reflection on the next degree, whose `basis` lies in the products `x ⊗ Y`.
fn raised(reflection: MatRef<'_, f64>, root: &[f64], basis: MatRef<'_, f64>) -> Result<Mat<f64>> {
    let r = reflection.nrows();
    let parts = (0..root.len()).map(|j| product(reflection, basis.subrows(j * r, r)));
    let parts = parts.collect::<std::result::Result<Vec<_>, _>>()?;
    let image = Mat::from_fn(basis.nrows(), basis.ncols(), |row, column| {
        let along: f64 = parts.iter().zip(root).map(|(part, x)| part[(row % r, column)] * x).sum();
        parts[row / r][(row % r, column)] - 2.0 * root[row / r] * along
    });
    Ok(adjoint_product(basis, image.as_ref())?)
}

/// An orthonormal basis of the vectors that the simple reflections all keep.
fn kept_by(reflections: &[Mat<f64>]) -> Result<Mat<f64>> {
    /// With `h` mirrors, any other vector has an eigenvalue of at least `2 − 2·cos(π/h)`.
    const KEPT: f64 = 1e-7;
    let r = reflections[0].nrows();
    let moved =
        |a: usize, b: usize| reflections.iter().map(|s| f64::from(a == b) - s[(a, b)]).sum();
    let eigen =
        hermitian_eigen(hermitian_part(Mat::<f64>::from_fn(r, r, moved).as_ref()).as_ref())?;
    let first = eigen.values().partition_point(|&value| value > KEPT);
    Ok(eigen.vectors().subcols(first, r - first).to_owned())
}

//! The continuous symmetry of matrices: the Lie algebra that commutes with them.
//!
//! Of the real combinations `X` of some Hermitian candidates, those that commute with a matrix `A`
//! are the null space of `‖[X, A]‖²`. That is the double commutator of M. A. Thornton, "Unification
//! of Signal Transform Theory", with every zero eigenvalue kept and the brackets added.
//!
//! ```
//! use ad_discovery::lie::{LieOptions, matched_algebra, spin_operators};
//! use ad_discovery::linalg::SparseMatrix;
//!
//! // Exchanging two spins commutes with turning both.
//! let swap = SparseMatrix::from_entries(4, [(0, 0, 1.0), (1, 2, 1.0), (2, 1, 1.0), (3, 3, 1.0)])?;
//! let algebra = matched_algebra(&[swap], &spin_operators(4, 2)?, &LieOptions::default())?;
//! assert_eq!((algebra.dimension(), algebra.name()), (3, Some("su(2)")));
//! # Ok::<(), ad_discovery::Error>(())
//! ```

mod candidates;
mod name;
mod operator;

use ad_linalg::{Mat, MatRef, Scalar, SparseMatrix, c64, generalized_eigen, hermitian_eigen};

use crate::Error;
use crate::error::{check_limit, check_size};
use crate::exact::{Precision, check_tolerance};
use crate::matrices::{COMPUTED, rounding_of};
pub use candidates::{site_rotations, spin_operators};
use operator::Operator;

/// The most candidates.
pub const MAX_CANDIDATES: usize = 4096;
/// The most entries in all the candidates, and in all their commutators with one matrix.
pub const MAX_ENTRIES: usize = 1 << 27;
/// The largest dimension of an algebra.
pub const MAX_DIMENSION: usize = 128;
/// The squares of smaller commutators are lost in rounding.
const RESOLUTION: f64 = 1e-7;

/// Settings of [`matched_algebra`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LieOptions {
    tolerance: Option<f64>,
    precision: Precision,
}

impl LieOptions {
    /// The largest [`residual`](LieAlgebra::residual) of a generator; under 1e-7 it counts as that.
    /// By default it is 1e-6, or what the matrices' rounding can explain.
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// The format that the matrices were read from. By default it is judged from the values.
    #[must_use]
    pub fn precision(self, precision: Precision) -> Self {
        Self { precision, ..self }
    }
}

/// A Lie algebra of Hermitian matrices without trace. Its basis has `tr(X_a·X_b) = δ_ab` and
/// `[X_a, X_b] = i·Σ f_abc·X_c`, and the symmetries are the `exp(i·Σ t_a·X_a)`.
#[derive(Clone, Debug)]
pub struct LieAlgebra {
    generators: Vec<SparseMatrix<c64>>,
    constants: Vec<f64>,
    centre: Mat<f64>,
    name: Option<String>,
    residual: f64,
}

impl LieAlgebra {
    /// The number of generators; 0 if there is no continuous symmetry among the candidates.
    pub fn dimension(&self) -> usize {
        self.generators.len()
    }

    /// The `X_a`.
    pub fn generators(&self) -> &[SparseMatrix<c64>] {
        &self.generators
    }

    /// `f_abc`, which changes sign when any two indices are exchanged.
    ///
    /// # Panics
    /// Like indexing, if an index is not under the dimension.
    pub fn structure_constant(&self, a: usize, b: usize, c: usize) -> f64 {
        let d = self.dimension();
        self.constants[a * d * d..][..d * d][b * d..][..d][c]
    }

    /// An orthonormal basis of what commutes with the whole algebra: the weights of the
    /// generators, as columns.
    pub fn centre(&self) -> MatRef<'_, f64> {
        self.centre.as_ref()
    }

    /// A name such as `u(1)`, `su(2)` or `su(3) + su(2) + u(1)`, if the root system proves one. Of
    /// isomorphic algebras, `su` is named first and `sp` last: `so(3)` is `su(2)`.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The largest `‖[X, A]‖/‖X‖`, relative to the root mean square of the singular values of `A`.
    pub fn residual(&self) -> f64 {
        self.residual
    }
}

/// Finds the Lie algebra of all combinations of the candidates that commute with every matrix.
///
/// The candidates may be dependent. One that is not Hermitian stands for its Hermitian and its
/// skew part, and traces are dropped, since a common phase is no symmetry. If the candidates span
/// no Lie algebra, the result also holds the brackets of those that commute.
///
/// # Errors
/// [`Error::NoVariables`]; [`Error::SizeMismatch`] unless all have one size; [`Error::TooLarge`]
/// past [`MAX_CANDIDATES`], [`MAX_ENTRIES`] or [`MAX_DIMENSION`]; [`Error::InvalidArgument`] for a
/// tolerance outside [0, 1).
pub fn matched_algebra<T: Scalar>(
    matrices: &[SparseMatrix<T>],
    candidates: &[SparseMatrix<c64>],
    options: &LieOptions,
) -> Result<LieAlgebra, Error> {
    check_tolerance(options.tolerance)?;
    let unstated = || (10.0 * rounding_of(matrices, options.precision)).max(COMPUTED);
    let tolerance = options.tolerance.unwrap_or_else(unstated).max(RESOLUTION);
    let n =
        matrices.first().map(SparseMatrix::size).filter(|&n| n > 0).ok_or(Error::NoVariables)?;
    matrices.iter().try_for_each(|matrix| check_size("a further matrix", matrix.size(), n))?;
    let mut scaled = Vec::new();
    for matrix in matrices.iter().filter(|matrix| matrix.entry_count() > 0) {
        let (largest, gain) =
            (matrix.largest_magnitude(), (n as f64).sqrt() / matrix.relative_norm());
        let matrix = matrix.map(|_, _, x| (x / largest).to_c64() * gain)?;
        scaled.push([matrix.adjoint(), matrix]);
    }
    algebra_of(&scaled, candidates, n, tolerance)
}

/// Each matrix follows its adjoint, and has singular values of about 1.
fn algebra_of(
    matrices: &[[SparseMatrix<c64>; 2]],
    candidates: &[SparseMatrix<c64>],
    n: usize,
    tolerance: f64,
) -> Result<LieAlgebra, Error> {
    check_limit("the number of candidates", candidates.len(), MAX_CANDIDATES)?;
    candidates.iter().try_for_each(|candidate| check_size("a candidate", candidate.size(), n))?;
    let parts =
        candidates.iter().flat_map(|x| [c64::ONE, c64::I].map(|f| Operator::hermitian(x, f)));
    let mut basis = commuting(matrices, &Vec::from_iter(parts.flatten()), tolerance)?;
    // A bracket of two generators of norm 1 has a norm of about 1/√n.
    let slack = (tolerance / n as f64).sqrt();
    let (generators, constants) = closed(&mut basis, n, slack)?;

    let defects = matrices.iter().flat_map(|[adjoint, matrix]| {
        basis.iter().map(move |x| x.commutator([matrix, adjoint], c64::ONE).norm())
    });
    let (d, residual) = (basis.len(), defects.fold(0.0, f64::max));
    let rows = MatRef::from_row_major_slice(&constants, d, d * d);
    let killing = hermitian_eigen(ad_linalg::product_adjoint(rows, rows)?.as_ref())?;
    let moving = killing.values().partition_point(|&value| value > slack * slack);
    let centre = killing.vectors().subcols(moving, d - moving).to_owned();
    let algebra = LieAlgebra { generators, constants, centre, name: None, residual };
    Ok(LieAlgebra { name: name::name(&algebra, slack)?, ..algebra })
}

/// Adds the operators' inner products to a matrix.
fn add_gram(gram: &mut Mat<f64>, operators: &[Operator]) {
    for (a, b) in (0..operators.len()).flat_map(|a| (0..=a).map(move |b| (a, b))) {
        gram[(a, b)] += operators[a].dot(&operators[b]);
        gram[(b, a)] = gram[(a, b)];
    }
}

/// An orthonormal basis of the combinations that commute.
fn commuting(
    matrices: &[[SparseMatrix<c64>; 2]],
    candidates: &[Operator],
    tolerance: f64,
) -> Result<Vec<Operator>, Error> {
    /// A combination of candidates whose squared norm is under this is a dependence among them.
    const DEPENDENT: f64 = 1e-10;
    let [mut overlaps, mut defects] =
        [(); 2].map(|()| Mat::zeros(candidates.len(), candidates.len()));
    add_gram(&mut overlaps, candidates);
    for [adjoint, matrix] in matrices {
        let (mut commutators, mut entries) = (Vec::new(), 0);
        for candidate in candidates {
            let commutator = candidate.commutator([matrix, adjoint], c64::ONE);
            entries += commutator.entry_count();
            check_limit("the number of entries in the commutators", entries, MAX_ENTRIES)?;
            commutators.push(commutator);
        }
        add_gram(&mut defects, &commutators);
    }
    let eigen = generalized_eigen(defects.as_ref(), overlaps.as_ref(), DEPENDENT)?;
    let first = eigen.values().partition_point(|&value| value > tolerance * tolerance);
    check_limit("the dimension of the algebra", eigen.values().len() - first, MAX_DIMENSION)?;
    let combined =
        |k: usize| Operator::combined(eigen.vectors().col(k).iter().copied().zip(candidates));
    Ok((first..eigen.values().len()).rev().map(combined).collect())
}

/// Adds brackets until they stay in the span. Returns the matrices and the structure constants.
fn closed(
    basis: &mut Vec<Operator>,
    n: usize,
    slack: f64,
) -> Result<(Vec<SparseMatrix<c64>>, Vec<f64>), Error> {
    let (mut matrices, mut found) = (Vec::new(), Vec::new());
    while let Some(next) = basis.get(matrices.len()) {
        let (b, matrix) = (matrices.len(), next.to_matrix(n)?);
        for a in 0..b {
            let bracket = basis[a].commutator([&matrix, &matrix], -c64::I);
            let mut weights: Vec<f64> = basis.iter().map(|x| x.dot(&bracket)).collect();
            if bracket.dot(&bracket) - weights.iter().map(|w| w * w).sum::<f64>() > slack * slack {
                check_limit("the dimension of the algebra", basis.len() + 1, MAX_DIMENSION)?;
                let known = weights.iter().map(|w| -w).zip(&*basis);
                let rest = Operator::combined(known.chain([(1.0, &bracket)]));
                weights.push(rest.norm());
                basis.push(rest.normalised());
            }
            found.push((a, b, weights));
        }
        matrices.push(matrix);
    }
    let (d, mut constants) = (basis.len(), vec![0.0; basis.len().pow(3)]);
    for (a, b, weights) in found {
        for (c, weight) in weights.into_iter().enumerate() {
            (constants[(a * d + b) * d + c], constants[(b * d + a) * d + c]) = (weight, -weight);
        }
    }
    Ok((matrices, constants))
}

//! The transform for an exact matrix or a graph.

use ad_discovery::{coding_gain_db, off_diagonal_energy};
use ad_groups::Group;
use ad_linalg::{
    Mat, MatRef, Scalar, c64, check_finite, check_hermitian, hermitian_part, largest_magnitude,
};

use super::score::{Score, from_library, runners_up};
use super::symmetry::{Evidence, Symmetry};
use super::{Fit, FitOptions, HERMITIAN_TOLERANCE, Input};
use crate::compile::grid::Nearness;
use crate::compile::probe::{residual, standardized_residual};
use crate::compile::{Compiled, Transform, check_range, grid};
use crate::{Error, Model, SparseMatrix};

/// A fixed transform diagonalises a matrix with no visible rounding if it leaves this residual.
const DIAGONAL: f64 = 1e-12;
/// Past this size, the off-diagonal energy is estimated from random vectors.
const MEASURED_IN_FULL: usize = 1024;
/// The readings tried for a hidden grid. The floors are clear of a file's rounding, and a double's.
const READINGS: [Nearness; 4] = [
    Nearness::Correlation(1e-3),
    Nearness::Correlation(1e-10),
    Nearness::Difference,
    Nearness::Departure,
];

impl<T: Scalar> Fit<T> {
    pub(super) fn of_dense(
        matrix: MatRef<'_, T>,
        is_graph: bool,
        options: &FitOptions,
    ) -> Result<Self, Error> {
        check_input(matrix, options)?;
        let entries =
            || matrix.col_iter().map(|c| c.iter().filter(|&&x| x != T::ZERO).count()).sum();
        match is_graph {
            _ if options.goes_sparse(matrix.nrows(), entries) => {
                Self::of_sparse(SparseMatrix::from_dense(matrix)?, is_graph, options)
            }
            true => Self::of_graph(matrix, options),
            false => Self::of_matrix(matrix, options),
        }
    }

    pub(super) fn of_matrix(matrix: MatRef<'_, T>, options: &FitOptions) -> Result<Self, Error> {
        check_hermitian(matrix, HERMITIAN_TOLERANCE)?;
        if options.standardize {
            let deviations = standard_deviations(matrix)?;
            let n = matrix.nrows();
            let correlation =
                Mat::from_fn(n, n, |i, j| matrix[(i, j)] / (deviations[i] * deviations[j]));
            let fit = Self::of_matrix(correlation.as_ref(), &options.clone().standardize(false))?;
            return Ok(Self { model: fit.model.standardized_by(deviations), ..fit });
        }
        let symmetry = Symmetry::of_matrix(matrix, options)?;
        if options.sparse.group_only {
            return Self::of_group(Input::Matrix, matrix.to_owned(), symmetry);
        }
        let (transform, eigenvalues) = choose(matrix, &symmetry, options)?;
        let scores = scores(matrix, (&transform, &eigenvalues), symmetry.holds(), options)?;
        let model = Model::new(transform, symmetry.group.clone(), Some(eigenvalues));
        Ok(Self::of_exact(Input::Matrix, matrix.to_owned(), symmetry, model, scores))
    }

    pub(super) fn of_graph(adjacency: MatRef<'_, T>, options: &FitOptions) -> Result<Self, Error> {
        if options.standardize {
            let (name, expected) = ("standardize", "it only with samples or a covariance");
            return Err(Error::InvalidArgument { name, value: "set for a graph".into(), expected });
        }
        let coloured = options.graph.coloured(adjacency)?;
        let symmetry =
            Symmetry::of_matrix(coloured.as_ref().map_or(adjacency, Mat::as_ref), options)?;
        options.graph.check_colours(&symmetry.group)?;
        let laplacian = options.graph.operator_of(adjacency, laplacian)?;
        let input = if is_undirected(adjacency) { Input::Graph } else { Input::DirectedGraph };
        let (transform, eigenvalues) = match input {
            _ if options.sparse.group_only => return Self::of_group(input, laplacian, symmetry),
            Input::Graph => choose(laplacian.as_ref(), &symmetry, options)?,
            _ => adapt(laplacian.as_ref(), &symmetry.group)?,
        };
        let scores =
            scores(laplacian.as_ref(), (&transform, &eigenvalues), symmetry.holds(), options)?;
        let model = Model::new(transform, symmetry.group.clone(), Some(eigenvalues));
        Ok(Self::of_exact(input, laplacian, symmetry, model, scores))
    }

    fn of_group(input: Input, matrix: Mat<T>, symmetry: Symmetry<T>) -> Result<Self, Error> {
        let none = Transform::none(matrix.nrows())?;
        let score = Score::new(&none, off_diagonal_energy(&none.recipe, matrix.as_ref())?, None);
        let model = Model::new(none, symmetry.group.clone(), None);
        Ok(Self::of_exact(input, matrix, symmetry, model, (score, Vec::new())))
    }

    pub(super) fn of_exact(
        input: Input,
        matrix: Mat<T>,
        symmetry: Symmetry<T>,
        model: Model,
        scores: (Score, Vec<Score>),
    ) -> Self {
        let (transform, alternatives) = scores;
        Self {
            input,
            samples: None,
            matrix,
            symmetry,
            model,
            transform,
            alternatives,
            classes: Vec::new(),
        }
    }
}

fn check_input<T: Scalar>(matrix: MatRef<'_, T>, options: &FitOptions) -> Result<(), Error> {
    ad_discovery::exact::check_shape(matrix.shape()).map_err(|error| match error {
        ad_discovery::Error::Linalg(cause) => Error::from(cause),
        other => other.into(),
    })?;
    options.check(matrix.nrows()).and(check_range(matrix))
}

/// The roots of the diagonal. A constant variable keeps its unit.
pub(super) fn standard_deviations<T: Scalar>(covariance: MatRef<'_, T>) -> Result<Vec<f64>, Error> {
    roots((0..covariance.nrows()).map(|i| covariance[(i, i)].re()))
}

pub(super) fn roots(variances: impl Iterator<Item = f64>) -> Result<Vec<f64>, Error> {
    let root = |variance: f64| match variance {
        0.0 => Ok(1.0),
        variance if variance > 0.0 => Ok(variance.sqrt()),
        variance => Err(Error::InvalidArgument {
            name: "a variance to standardise by",
            value: variance.to_string(),
            expected: "a matrix with no negative entry on its diagonal",
        }),
    };
    variances.map(root).collect()
}

/// Compares each edge with its own reverse, so that a heavy edge cannot hide a light one's direction.
fn is_undirected<T: Scalar>(adjacency: MatRef<'_, T>) -> bool {
    const CANCELLATION: f64 = 1e-10;
    if check_hermitian(adjacency, CANCELLATION).is_ok() {
        return true;
    }
    let floor = CANCELLATION * largest_magnitude(adjacency);
    let is_mutual = |i: usize, j: usize| {
        let (there, back) = (adjacency[(i, j)], adjacency[(j, i)].conj());
        (there - back).norm() <= floor + HERMITIAN_TOLERANCE * there.norm()
    };
    (0..adjacency.ncols()).all(|j| (0..=j).all(|i| is_mutual(i, j)))
}

fn laplacian<T: Scalar>(adjacency: MatRef<'_, T>) -> Result<Mat<T>, Error> {
    let mut laplacian = hermitian_part(adjacency);
    for j in 0..laplacian.ncols() {
        let column = laplacian.col_as_slice_mut(j);
        column.iter_mut().for_each(|entry| *entry = T::ZERO - *entry);
        column[j] = T::ZERO;
        let degree = column.iter().map(|x| if T::IS_COMPLEX { x.norm() } else { -x.re() }).sum();
        column[j] = T::from_real(degree);
    }
    check_finite(laplacian.as_ref())?;
    Ok(laplacian)
}

/// The transform and the eigenvalues.
fn choose<T: Scalar>(
    matrix: MatRef<'_, T>,
    symmetry: &Symmetry<T>,
    options: &FitOptions,
) -> Result<(Transform, Vec<f64>), Error> {
    let compiled = Compiled::new(&symmetry.group, Some(matrix))?;
    if !compiled.is_nearly_fixed() {
        let tolerance = match (options.tolerance, &symmetry.evidence) {
            (Some(stated), _) => stated,
            (None, Evidence::Exact(found)) => {
                // Rounding to a fixed place touches every entry, the zeros too.
                let fill = largest_magnitude(matrix) / matrix.norm_l2() * matrix.nrows() as f64;
                found.rounding() * (fill / 2.0).max(1.0)
            }
            (None, _) => 0.0,
        };
        if let Some(found) = fixed_eigenbasis(matrix, tolerance.max(DIAGONAL), options)? {
            return Ok(found);
        }
    }
    compiled.complete(matrix)
}

/// A transform of the library, or one on a hidden grid, that diagonalises the matrix.
fn fixed_eigenbasis<T: Scalar>(
    matrix: MatRef<'_, T>,
    tolerance: f64,
    options: &FitOptions,
) -> Result<Option<(Transform, Vec<f64>)>, Error> {
    let confirmed = |transform: Transform| -> Result<_, Error> {
        let eigenvalues = transform.recipe.variances(matrix)?;
        // Rounding weighs somewhat more on the smaller variables.
        let holds =
            standardized_residual(&transform.recipe, &eigenvalues, matrix)? <= 10.0 * tolerance;
        Ok(holds.then_some((transform, eigenvalues)))
    };
    let on_grid = |nearness: Nearness| match grid::propose(matrix, nearness)? {
        Some(transform) if residual(&transform.recipe, matrix)? <= tolerance => {
            confirmed(transform)
        }
        _ => Ok(None),
    };
    // The likeliest reading costs less than building the library.
    if let Some(found) = on_grid(READINGS[0])? {
        return Ok(Some(found));
    }
    let library = options.candidates(matrix.nrows())?;
    if let Some(candidate) = library.diagonalizing(matrix, tolerance)?
        && let (Some(name), Some(recipe)) = (candidate.transform_name(), candidate.recipe())
        && let Some(found) =
            confirmed(from_library(name, recipe, candidate.shape(), candidate.kernels()))?
    {
        return Ok(Some(found));
    }
    READINGS[1..].iter().find_map(|&nearness| on_grid(nearness).transpose()).transpose()
}

/// For a directed graph, whose group tells an edge from its reverse as only complex matrices do.
fn adapt<T: Scalar>(
    laplacian: MatRef<'_, T>,
    group: &Group,
) -> Result<(Transform, Vec<f64>), Error> {
    let (n, orbitals) = (laplacian.nrows(), group.orbitals()?);
    let one_way = |label: usize| {
        let (i, j) = orbitals.representative(label);
        // A pair across two orbits is never its own reverse, and needs nothing complex.
        orbitals.transpose(label) != label && orbitals.label(i, i) == orbitals.label(j, j)
    };
    if !(0..orbitals.count()).any(one_way) {
        return Compiled::new(group, Some(laplacian))?.complete(laplacian);
    }
    let complex = Mat::from_fn(n, n, |i, j| laplacian[(i, j)].to_c64());
    Compiled::<c64>::new(group, Some(complex.as_ref()))?.complete(complex.as_ref())
}

/// The figures of the chosen transform and of its runners-up.
fn scores<T: Scalar>(
    matrix: MatRef<'_, T>,
    (transform, eigenvalues): (&Transform, &[f64]),
    invariant: bool,
    options: &FitOptions,
) -> Result<(Score, Vec<Score>), Error> {
    let (n, recipe) = (matrix.nrows(), &transform.recipe);
    let in_full = n <= MEASURED_IN_FULL || (!T::IS_COMPLEX && !recipe.is_real());
    let energy = match in_full {
        true => off_diagonal_energy(recipe, matrix)?,
        false => residual(recipe, matrix)?.powi(2),
    };
    let chosen = Score::new(transform, energy, gain(eigenvalues));
    if options.alternatives == 0 {
        return Ok((chosen, Vec::new()));
    }
    let klt_gain = match invariant || energy < DIAGONAL {
        true => chosen.coding_gain_db(),
        false => gain(&ad_linalg::hermitian_eigenvalues(hermitian_part(matrix).as_ref())?),
    };
    let ranked = options.candidates(n)?.rank_transforms_of_matrix(matrix)?;
    let others = ranked.iter().map(|score| Score::of_library(score, klt_gain.is_some()));
    let all = std::iter::once(Score::of_klt(n, T::IS_COMPLEX, klt_gain)).chain(others);
    let alternatives = runners_up(&chosen, all, options.alternatives);
    Ok((chosen, alternatives))
}

/// The coding gain, if the matrix is positive definite beyond rounding.
pub(super) fn gain(eigenvalues: &[f64]) -> Option<f64> {
    let largest = eigenvalues.iter().copied().fold(0.0, f64::max);
    let definite = eigenvalues.iter().all(|&value| value > 1e-13 * largest);
    coding_gain_db(eigenvalues).ok().filter(|_| definite)
}

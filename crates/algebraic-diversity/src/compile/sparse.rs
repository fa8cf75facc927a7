//! From an action to the eigenbasis of a sparse matrix, with nothing of the size of its square.

use ad_discovery::library::Library;
use ad_linalg::{Scalar, SparseMatrix};
use ad_rep::{Action, Probe, Split, SplitOptions};
use ad_transforms::{Plan, Recipe};

use super::subgroup::Abelian;
use super::{Transform, VERIFIED, fourier, grid, layered};
use crate::blocks::{ROUNDING, StageHook, each_block, labels_of, solve};
use crate::fit::from_library;
use crate::{Error, MAX_BLOCK_SIZE, MAX_VARIABLES, Stage};

/// Longer orbits are left to the compiler of dense groups, where it can run: it finds fast
/// transforms for them.
const SHORT_ORBIT: usize = 128;
/// Otherwise each type of orbit takes a dense eigendecomposition, and these take seconds.
const LONG_ORBIT: usize = 4096;

pub(crate) struct Job<'a, T> {
    pub(crate) matrix: &'a SparseMatrix<T>,
    pub(crate) action: &'a Action<T>,
    /// The most that a generator changes an entry.
    pub(crate) defect: f64,
    pub(crate) max_block: Option<usize>,
    pub(crate) library: Option<&'a Library>,
    pub(crate) stages: &'a StageHook,
    pub(crate) seed: u64,
}

pub(crate) struct Outcome {
    pub(crate) transform: Transform,
    pub(crate) eigenvalues: Option<Vec<f64>>,
    /// The relative norm of what stays off the diagonal.
    pub(crate) residual: f64,
    pub(crate) undiagonalised: Option<usize>,
}

impl Outcome {
    /// No transform at all.
    pub(crate) fn none<T: Scalar>(matrix: &SparseMatrix<T>) -> Result<Self, Error> {
        let (unit, mut energies) = (matrix.largest_magnitude(), [0.0, f64::MIN_POSITIVE]);
        matrix
            .entries()
            .for_each(|(i, j, entry)| energies[usize::from(i == j)] += (entry / unit).norm_sqr());
        let residual = (energies[0] / (energies[0] + energies[1])).sqrt();
        Ok(Self {
            transform: Transform::none(matrix.size())?,
            eigenvalues: None,
            residual,
            undiagonalised: None,
        })
    }
}

pub(crate) fn compile<T: Scalar>(job: &Job<'_, T>) -> Result<Outcome, Error> {
    let (matrix, group, n) = (job.matrix, job.action.group(), job.matrix.size());
    job.stages.tell(Stage::Split);
    let probe = Probe::new(n, |vectors| matrix.times(vectors))?;
    let probed = |transform: Transform| -> Result<Outcome, Error> {
        let plan = Plan::<T>::for_scalar(&transform.recipe)?;
        let (diagonal, residual) = probe.diagonal(|vectors| plan.forward(vectors))?;
        Ok(Outcome { transform, eigenvalues: Some(diagonal), residual, undiagonalised: None })
    };
    // A fixed transform must do as well as the entries' own precision allows.
    let confirmed = |transform| {
        Ok::<_, Error>(Some(probed(transform)?).filter(|o| o.residual <= 1e-12 + job.defect))
    };
    let is_plain = job.action.sites().largest() == 1
        && job.action.generators().iter().all(|g| g.turns().is_empty());
    let is_transitive = is_plain && group.is_transitive();
    let densely = || -> Result<Outcome, Error> {
        let dense = matrix.to_dense();
        probed(super::Compiled::new(group, Some(dense.as_ref()))?.complete(dense.as_ref())?.0)
    };
    if is_transitive && n <= MAX_VARIABLES {
        return densely();
    }
    for graph in grid::sparse_readings(matrix) {
        if let Some(found) =
            grid::propose_sparse(matrix, &graph)?.map(confirmed).transpose()?.flatten()
        {
            return Ok(found);
        }
    }
    for candidate in job.library.iter().flat_map(|library| library.candidates()) {
        if let (Some(name), Some(recipe)) = (candidate.transform_name(), candidate.recipe())
            && (T::IS_COMPLEX || recipe.is_real())
            && recipe.operations() > 0
            && probe.diagonal(|vectors| Plan::<T>::for_scalar(recipe)?.forward(vectors))?.1 <= 1e-12
        {
            return probed(from_library(name, recipe, candidate.shape(), candidate.kernels()));
        }
    }

    let has_choice = is_plain && n <= MAX_VARIABLES;
    let options = SplitOptions::default().seed(job.seed).real(true);
    let split = match job.action.split(&options.max_orbit(if has_choice {
        SHORT_ORBIT
    } else {
        LONG_ORBIT
    })) {
        Err(ad_rep::Error::TooLarge { .. }) if has_choice => return densely(),
        Err(ad_rep::Error::TooLarge { .. }) => {
            if is_transitive {
                let subgroup = Abelian::find(group, None, job.seed)?;
                let affinity = |i: usize, j: usize| matrix.get(i, j).norm();
                let draft = fourier::on_orbits(&subgroup, !T::IS_COMPLEX, &affinity)?;
                if let Some(found) = confirmed(Transform::of_fixed_draft(draft)?)? {
                    return Ok(found);
                }
            }
            return Ok(Outcome { undiagonalised: Some(n), ..Outcome::none(matrix)? });
        }
        split => split?,
    };
    let (basis, labels) = (layered::recipe(&split)?, labels_of(split.shapes()));
    let sizes = || split.shapes().iter().map(|shape| shape.size());
    let largest = sizes().max().unwrap_or(1);
    let work: f64 = sizes().map(|size| (size as f64).powi(3)).sum();
    if job.max_block.map_or(work > (MAX_BLOCK_SIZE as f64).powi(3), |limit| largest > limit) {
        let adapted = probed(Transform::new("symmetry basis".into(), basis, labels))?;
        return Ok(Outcome { eigenvalues: None, undiagonalised: Some(largest), ..adapted });
    }
    let (finish, eigenvalues) = diagonalised(job, &split)?;
    let name = match (largest, split.shapes().len()) {
        (1, _) => "symmetry basis",
        (_, 1) if largest == n => "klt",
        _ => "symmetry basis + block klt",
    };
    let transform = Transform {
        is_klt: largest == n,
        ..Transform::new(name.into(), Recipe::sequence(vec![basis, finish])?, labels)
    };
    let outcome = probed(transform)?;
    if outcome.residual
        > VERIFIED
            + 1e3 * job.defect
            + crate::HERMITIAN_TOLERANCE * f64::from(matrix.check_hermitian(ROUNDING).is_err())
    {
        return Err(Error::Unverified { residual: outcome.residual });
    }
    Ok(Outcome { eigenvalues: Some(eigenvalues), ..outcome })
}

/// The eigenvectors of each block, held once for all its copies, and the eigenvalues.
fn diagonalised<T: Scalar>(
    job: &Job<'_, T>,
    split: &Split<T>,
) -> Result<(Recipe, Vec<f64>), Error> {
    let all = Vec::from_iter(0..split.shapes().len());
    let blocks = split.blocks(job.matrix, &all, job.defect <= ROUNDING)?;
    let solved =
        each_block(blocks.len(), job.stages, &|k| solve::<T>((&blocks[k], None), true, true))?;
    let (mut parts, mut eigenvalues) = (Vec::new(), Vec::new());
    for (shape, (values, vectors)) in split.shapes().iter().zip(solved) {
        (0..shape.copies()).for_each(|_| eigenvalues.extend(values.iter().map(|value| value.re)));
        let vectors = Recipe::dense(vectors.expect("they were asked for").as_ref())?;
        parts.push(Recipe::kronecker(vec![Recipe::identity(shape.copies())?, vectors])?);
    }
    Ok((Recipe::direct_sum(parts)?, eigenvalues))
}

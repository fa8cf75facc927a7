//! Splits that need more than a finite group: by a Lie algebra, or by any unitary matrix.

use ad_discovery::lie::{LieAlgebra, LieOptions, matched_algebra};
use ad_discovery::matrices::rounding_of;
use ad_groups::SeededStream;
use ad_linalg::{MatRef, Scalar, SparseMatrix, c64};
use ad_rep::{Action, MAX_GENERATED_SIZE, Split, SplitOptions};

use super::{Block, BlocksOptions};
use crate::{Error, Model};

/// Refuses the options that speak of a finite group alone.
pub(super) fn check(options: &BlocksOptions, has_action: bool) -> Result<(), Error> {
    let expected =
        if options.coordinates.is_some() && (options.is_any || options.candidates.is_some()) {
            "no coordinates, since a point group cannot label these blocks"
        } else if options.is_any
            && (has_action || options.group.is_some() || options.candidates.is_some())
        {
            "no group, generators or candidates, since it holds them all"
        } else {
            return Ok(());
        };
    let value = if options.is_any { "any unitary matrix" } else { "continuous" };
    Err(Error::InvalidArgument { name: "the symmetry", value: value.into(), expected })
}

/// The finest common form, and the change to an entry that it puts down to noise.
pub(super) fn finest<T: Scalar>(
    matrices: &[SparseMatrix<T>],
    options: &BlocksOptions,
) -> Result<(Split<T>, f64), Error> {
    let tolerance = options.tolerance.unwrap_or_else(|| rounding_of(matrices, options.precision));
    if !(0.0..1.0).contains(&tolerance) {
        let (name, expected) = ("the tolerance", "a number from 0 to under 1");
        return Err(Error::InvalidArgument { name, value: tolerance.to_string(), expected });
    }
    let in_norm = |matrix: &SparseMatrix<T>| {
        tolerance * (matrix.entry_count() as f64).sqrt() / matrix.relative_norm().max(1.0)
    };
    let noise = matrices.iter().map(in_norm).fold(0.0, f64::max);
    let split =
        Split::of_matrices(matrices, &SplitOptions::default().seed(options.seed).noise(noise))?;
    Ok((split, tolerance))
}

pub(super) fn algebra<T: Scalar>(
    matrices: &[SparseMatrix<T>],
    options: &BlocksOptions,
) -> Result<Option<LieAlgebra>, Error> {
    let Some(candidates) = &options.candidates else { return Ok(None) };
    let settings = LieOptions::default().precision(options.precision);
    let settings = options.tolerance.into_iter().fold(settings, LieOptions::tolerance);
    Ok(Some(matched_algebra(matrices, candidates, &settings)?))
}

/// The split by the finite group and the algebra together. `defect` is the group's.
pub(super) fn jointly<T: Scalar>(
    action: &Action<T>,
    algebra: &LieAlgebra,
    defect: f64,
    seed: u64,
) -> Result<Split<T>, Error> {
    let n = action.sites().variables();
    Error::check_limit(
        "the size of matrices to split by a continuous symmetry",
        n,
        MAX_GENERATED_SIZE,
    )?;
    let mut symmetries: Vec<_> = action.matrices().chain([action.sector_matrix()]).collect();
    for generator in algebra.generators() {
        // What commutes with a real matrix does so part by part. Adding the parts, one symmetric and
        // one skew, keeps a part that is mere rounding as small as it is.
        symmetries.push(generator.map(|_, _, x| match T::IS_COMPLEX {
            true => T::from_parts(x.re, x.im),
            false => T::from_real(x.re + x.im),
        })?);
    }
    let options = SplitOptions::default().seed(seed).noise(algebra.residual().max(defect));
    Ok(Split::of_symmetries(&symmetries, &options)?)
}

/// Under `su(2)`, gives its total spin to each block on which `S²` is a scalar.
pub(super) fn add_spins(
    blocks: &mut [Block],
    algebra: &LieAlgebra,
    model: &Model,
) -> Result<(), Error> {
    if algebra.name() != Some("su(2)") {
        return Ok(());
    }
    let (n, plan, mut stream) = (model.len(), model.plan::<c64>()?, SeededStream::new(0));
    let probe: Vec<c64> = (0..n).map(|_| c64::cis(std::f64::consts::TAU * stream.unit())).collect();
    let (mut vector, mut image) = (probe.clone(), vec![c64::ZERO; n]);
    plan.inverse(&mut vector)?;
    let unit = algebra.structure_constant(0, 1, 2).powi(2);
    for generator in algebra.generators() {
        let once = generator.times(MatRef::from_column_major_slice(&vector, n, 1))?;
        let twice = generator.times(once.as_ref())?;
        image.iter_mut().zip(twice.col_as_slice(0)).for_each(|(sum, x)| *sum += x / unit);
    }
    plan.forward(&mut image)?;
    for block in blocks {
        // S(S + 1) = ((2S + 1)² − 1)/4.
        let mut sizes = block.coefficients().map(|k| (4.0 * image[k] / probe[k] + 1.0).sqrt());
        let size = sizes.clone().next().map_or(0.0, |size| size.re.round());
        block.multiplet = sizes.all(|own| (own - size).norm() < 0.01).then_some(size as usize);
    }
    Ok(())
}

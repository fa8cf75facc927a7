//! Unitary representations given by the matrices of their generators.

use std::ops::Range;

use ad_groups::SeededStream;
use ad_linalg::{
    Mat, MatRef, Scalar, check_finite, hermitian_eigen, hermitian_part, largest_magnitude,
};

use crate::dense::{
    add_multiple, adjoint_times, clusters, compress, energy, gaussian, inner_product, scale, times,
    times_adjoint,
};
use crate::engine::{Algebra, Part, Subspace, link, with_retries};
use crate::error::{check_limit, check_square};
use crate::{Decomposition, Error};

/// The largest matrices in a [`Representation`]: each step of its projection costs O(M³).
pub const MAX_MATRIX_SIZE: usize = 1024;

/// The largest entry of `UᴴU − I` that counts as rounding.
const UNITARITY: f64 = 1e-12;

/// The largest residual with which a decomposition is returned.
const RESIDUAL_LIMIT: f64 = 1e-11;

/// The group that some unitary matrices generate, acting on column vectors.
///
/// The group is never listed, and need not be finite. Phases do no harm, so projective
/// representations such as the Pauli matrices work as they stand.
///
/// ```
/// use ad_rep::{Kind, Mat, Representation};
///
/// let quarter_turn = Mat::from_fn(2, 2, |i, j| [[0.0, -1.0], [1.0, 0.0]][i][j]);
/// let decomposition = Representation::new(vec![quarter_turn])?.decompose(0)?;
/// assert_eq!(decomposition.components()[0].kind(), Kind::Complex);
/// # Ok::<(), ad_rep::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Representation<T> {
    generators: Vec<Mat<T>>,
}

impl<T: Scalar> Representation<T> {
    /// Takes one or more unitary matrices of one size.
    ///
    /// # Errors
    /// [`Error::Empty`], [`Error::SizeMismatch`], [`Error::TooLarge`] past [`MAX_MATRIX_SIZE`],
    /// [`Error::Linalg`] unless they are square and finite, and [`Error::NotUnitary`] past 1e-12.
    pub fn new(generators: Vec<Mat<T>>) -> Result<Self, Error> {
        let degree = generators.first().map(Mat::nrows).filter(|&n| n > 0).ok_or(Error::Empty)?;
        check_limit("the size of the matrices", degree, MAX_MATRIX_SIZE)?;
        for (index, generator) in generators.iter().map(Mat::as_ref).enumerate() {
            check_square(generator, degree)?;
            check_finite(generator)?;
            let mut excess = adjoint_times(generator, generator);
            (0..degree).for_each(|i| excess[(i, i)] -= T::ONE);
            let defect = largest_magnitude(excess.as_ref());
            if defect > UNITARITY {
                return Err(Error::NotUnitary { index, defect });
            }
        }
        Ok(Self { generators })
    }

    /// The size of the matrices.
    pub fn degree(&self) -> usize {
        self.generators[0].nrows()
    }

    /// The generators' matrices.
    pub fn generators(&self) -> &[Mat<T>] {
        &self.generators
    }

    /// The mean of `U·A·Uᴴ` over the group: the nearest matrix that commutes with the generators.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] for another degree; [`Error::Linalg`] unless `a` is square and
    /// finite; [`Error::Unverified`] if the iteration does not converge.
    pub fn reynolds(&self, a: MatRef<'_, T>) -> Result<Mat<T>, Error> {
        check_square(a, self.degree())?;
        check_finite(a)?;
        let unit = largest_magnitude(a).max(f64::MIN_POSITIVE);
        let mut a = a.to_owned();
        scale(&mut a, T::from_real(1.0 / unit));
        let mut mean = with_retries(0, |stream| Projector::new(self, stream)?.project(a.as_ref()))?;
        scale(&mut mean, T::from_real(unit));
        Ok(mean)
    }

    /// The isotypic decomposition, as from [`Decomposition::new`].
    ///
    /// # Errors
    /// [`Error::Unverified`] if no attempt passed.
    pub fn decompose(&self, seed: u64) -> Result<Decomposition<T>, Error> {
        let n = self.degree();
        let mut total = Mat::zeros(n, n);
        self.generators.iter().for_each(|g| add_multiple(&mut total, T::ONE, g.as_ref()));
        let character = |Subspace { basis, .. }: &Subspace<T>| {
            let image = times(total.as_ref(), basis.as_ref());
            inner_product(image.as_ref(), basis.as_ref()).conj().to_c64() / basis.ncols() as f64
        };
        with_retries(seed, |stream| {
            let projector = Projector::new(self, stream)?;
            let part = Part::split(0..n, || projector.sample(0..n, stream))?;
            let families = link(&projector, &[part], stream)?;
            Decomposition::assemble(families, character).verified(
                &projector,
                RESIDUAL_LIMIT,
                stream,
            )
        })
    }
}

/// Projects on the commutant by least squares (CGLS) on the commutators with the generators.
///
/// Alone, that takes as many steps as the group's diameter. But the commutant is block diagonal in
/// the eigenbasis of any Hermitian combination of group elements, and within those blocks the
/// problem is well conditioned.
struct Projector<T> {
    basis: Mat<T>,
    /// The diagonal block of each column.
    blocks: Vec<Range<usize>>,
    /// The generators in `basis`.
    generators: Vec<Mat<T>>,
}

impl<T: Scalar> Projector<T> {
    fn new(representation: &Representation<T>, stream: &mut SeededStream) -> Result<Self, Error> {
        const EXTRA_WORDS: usize = 8;
        const SAFE_GAP: f64 = 4e-3;
        let (n, generators) = (representation.degree(), representation.generators());
        let (mut word, mut mixture) = (Mat::<T>::identity(n, n), Mat::zeros(n, n));
        let extra: Vec<usize> = (0..EXTRA_WORDS).map(|_| stream.below(generators.len())).collect();
        for letter in (0..generators.len()).chain(extra) {
            word = times(word.as_ref(), generators[letter].as_ref());
            add_multiple(&mut mixture, gaussian(stream), word.as_ref());
        }
        let size = (energy(mixture.as_ref()) / n as f64).sqrt();
        let (values, basis) =
            hermitian_eigen(hermitian_part(mixture.as_ref()).as_ref())?.into_parts();
        let runs = clusters(&values, size * SAFE_GAP).into_iter();
        Ok(Self {
            blocks: runs.flat_map(|run| std::iter::repeat_n(run.clone(), run.len())).collect(),
            generators: generators.iter().map(|g| compress(g.as_ref(), basis.as_ref())).collect(),
            basis,
        })
    }

    fn project(&self, a: MatRef<'_, T>) -> Result<Mat<T>, Error> {
        let mut x = self.within_blocks(compress(a, self.basis.as_ref()));
        let settled = 1e-30 * energy(x.as_ref());
        let mut misfits = self.commutators(&x);
        let mut direction = self.gradient(&misfits);
        let mut slope = energy(direction.as_ref());
        for _ in 0..200 + 10 * a.nrows() {
            if slope <= settled {
                let basis = self.basis.as_ref();
                return Ok(times_adjoint(times(basis, x.as_ref()).as_ref(), basis));
            }
            let changes = self.commutators(&direction);
            let curvature: f64 = changes.iter().map(|change| energy(change.as_ref())).sum();
            let step = T::from_real(-slope / curvature);
            add_multiple(&mut x, step, direction.as_ref());
            for (misfit, change) in misfits.iter_mut().zip(&changes) {
                add_multiple(misfit, step, change.as_ref());
            }
            let mut next = self.gradient(&misfits);
            let next_slope = energy(next.as_ref());
            add_multiple(&mut next, T::from_real(next_slope / slope), direction.as_ref());
            (direction, slope) = (next, next_slope);
        }
        Err(Error::Unverified { what: "the projection on the commutant" })
    }

    /// `G·X − X·G` for each generator.
    fn commutators(&self, x: &Mat<T>) -> Vec<Mat<T>> {
        let commutator = |g: &Mat<T>| {
            let mut result = times(g.as_ref(), x.as_ref());
            add_multiple(&mut result, -T::ONE, times(x.as_ref(), g.as_ref()).as_ref());
            result
        };
        self.generators.iter().map(commutator).collect()
    }

    /// The adjoint of [`Self::commutators`], on the block-diagonal matrices.
    fn gradient(&self, misfits: &[Mat<T>]) -> Mat<T> {
        let mut total = Mat::zeros(self.blocks.len(), self.blocks.len());
        for (g, misfit) in self.generators.iter().zip(misfits) {
            add_multiple(&mut total, T::ONE, adjoint_times(g.as_ref(), misfit.as_ref()).as_ref());
            add_multiple(&mut total, -T::ONE, times_adjoint(misfit.as_ref(), g.as_ref()).as_ref());
        }
        self.within_blocks(total)
    }

    fn within_blocks(&self, mut a: Mat<T>) -> Mat<T> {
        for (j, block) in self.blocks.iter().enumerate() {
            let column = a.col_as_slice_mut(j);
            column[..block.start].fill(T::ZERO);
            column[block.end..].fill(T::ZERO);
        }
        a
    }
}

impl<T: Scalar> Algebra<T> for Projector<T> {
    fn sample(&self, rows: Range<usize>, stream: &mut SeededStream) -> Result<Mat<T>, Error> {
        let n = self.blocks.len();
        let element = self.project(Mat::from_fn(n, n, |_, _| gaussian::<T>(stream)).as_ref())?;
        Ok(element.submatrix(rows.start, rows.start, rows.len(), rows.len()).to_owned())
    }
}

//! The split of the algebra that any matrices generate with their adjoints.
//!
//! In a suitable basis that algebra is `⊕ M_d ⊗ I_s`. Its own matrices then have `s` copies of a
//! block of `d` rows, and those that commute with it have `d` copies of a block of `s` rows.

use ad_groups::SeededStream;
use ad_linalg::{Mat, MatRef, Scalar, SparseMatrix, c64};

use super::irreducibles::{Family, UNVERIFIED};
use super::pieces::Pieces;
use super::steps::Layers;
use super::{Node, Reduction, Request, Shape, Split, SplitOptions};
use crate::dense::{add_multiple, adjoint_times, gaussian, times};
use crate::engine::with_retries;
use crate::error::{check_limit, check_size};
use crate::{Error, Kind};

/// The most rows of the matrices that [`Split::of_matrices`] and [`Split::of_symmetries`] take.
pub const MAX_GENERATED_SIZE: usize = 4096;
/// The noise that arithmetic may have left in doubles.
const ARITHMETIC: f64 = 1e-11;
const NOISY_ATTEMPTS: u64 = 3;

impl<T: Scalar> Split<T> {
    /// The finest block form that some square matrices share under a unitary change of basis.
    ///
    /// No group is needed. The basis is dense, and costs a few eigendecompositions.
    ///
    /// ```
    /// use ad_rep::linalg::SparseMatrix;
    /// use ad_rep::{Split, SplitOptions};
    ///
    /// // Two reflections of the plane that do not commute, beside a third coordinate.
    /// let flip = SparseMatrix::from_entries(3, [(0, 0, 1.0), (1, 1, -1.0), (2, 2, 5.0)])?;
    /// let swap = SparseMatrix::from_entries(3, [(0, 1, 1.0), (1, 0, 1.0)])?;
    /// let split = Split::of_matrices(&[flip, swap], &SplitOptions::default())?;
    /// assert_eq!(Vec::from_iter(split.shapes().iter().map(|shape| shape.size())), [1, 2]);
    /// # Ok::<(), ad_rep::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] if there is no matrix or no row, or their sizes differ;
    /// [`Error::TooLarge`] past [`MAX_GENERATED_SIZE`]; [`Error::Unverified`] if their noise is
    /// far above [`SplitOptions::noise`].
    pub fn of_matrices(
        matrices: &[SparseMatrix<T>],
        options: &SplitOptions,
    ) -> Result<Self, Error> {
        let by_repeat = |family: Family| {
            let pieces = &family.parts[0].1;
            let repeat =
                |k: usize| Mat::from_fn(pieces[0].nrows(), pieces.len(), |i, p| pieces[p][(i, k)]);
            (family.kind, (0..pieces[0].ncols()).map(repeat).collect())
        };
        Ok(Self::dense(families(matrices, options)?.into_iter().map(by_repeat).collect()))
    }

    /// The basis that splits every matrix that commutes with these and their adjoints: the
    /// generators of a group, of a Lie algebra, or of both.
    ///
    /// # Errors
    /// As [`Split::of_matrices`].
    pub fn of_symmetries(
        symmetries: &[SparseMatrix<T>],
        options: &SplitOptions,
    ) -> Result<Self, Error> {
        let by_piece = |mut family: Family| (family.kind, family.parts.swap_remove(0).1);
        Ok(Self::dense(families(symmetries, options)?.into_iter().map(by_piece).collect()))
    }

    /// From the kind of each component and the vectors of each of its copies.
    fn dense(mut components: Vec<(Kind, Vec<Mat<c64>>)>) -> Self {
        components.sort_by_key(|(_, copies)| (copies.len(), copies[0].ncols()));
        let shape = |(kind, copies): &(Kind, Vec<Mat<c64>>)| Shape {
            size: copies[0].ncols(),
            copies: copies.len(),
            kind: *kind,
        };
        let shapes: Vec<Shape> = components.iter().map(shape).collect();
        let copies = components.iter().flat_map(|(_, copies)| copies);
        let basis: Vec<c64> =
            copies.flat_map(|u| (0..u.ncols()).flat_map(|k| u.col_as_slice(k))).copied().collect();
        let (order, mut layers) =
            (Vec::from_iter(0..basis.len().isqrt() as u32), Layers::default());
        layers.push_shared(0, order.clone(), basis.clone());
        let reduction = Some(Box::new(Reduction::Dense(Dense { basis, shapes: shapes.clone() })));
        let root = Node { components: 0..shapes.len(), frames: None, reduction };
        Self { shapes, layers: layers.finish(), order, root }
    }
}

/// Random combinations are added until one more changes nothing: then every matrix fits.
fn families<T: Scalar>(
    matrices: &[SparseMatrix<T>],
    options: &SplitOptions,
) -> Result<Vec<Family>, Error> {
    let n = matrices.first().map_or(0, SparseMatrix::size);
    check_size("the first matrix", n, n.max(1))?;
    check_limit("the size of matrices that are split densely", n, MAX_GENERATED_SIZE)?;
    matrices.iter().try_for_each(|matrix| check_size("a further matrix", matrix.size(), n))?;
    // Eigenvectors mix by the noise over their gaps, which can be as small as 1/n.
    let noise = options.noise.max(ARITHMETIC);
    let floor = (8.0 * noise * (n as f64).sqrt()).min(noise.sqrt());
    let attempt = |stream: &mut SeededStream| {
        let mut pieces = Pieces::new(n, floor);
        (0..2).for_each(|_| pieces.add(combination(matrices, stream)));
        let mut counts = pieces.settle(stream)?;
        for _ in 0..=matrices.len() {
            pieces.add(combination(matrices, stream));
            if std::mem::replace(&mut counts, pieces.settle(stream)?) == counts {
                return pieces.into_families(stream);
            }
        }
        Err(UNVERIFIED)
    };
    // An unlucky cut magnifies the noise, which can only make the form coarser.
    let dimension = |form: &[Family]| form.iter().map(|own| own.copies().pow(2)).sum::<usize>();
    let mut finest = with_retries(options.seed, attempt)?;
    for number in 1..if options.noise > ARITHMETIC { NOISY_ATTEMPTS } else { 0 } {
        let other = with_retries(options.seed.wrapping_add(number), attempt)?;
        if dimension(&other) < dimension(&finest) {
            finest = other;
        }
    }
    Ok(finest)
}

/// Each matrix counts alike, and the singular values are about 1.
fn combination<T: Scalar>(matrices: &[SparseMatrix<T>], stream: &mut SeededStream) -> Mat<T> {
    let n = matrices[0].size();
    let mut sum = Mat::<T>::zeros(n, n);
    for matrix in matrices.iter().filter(|matrix| matrix.entry_count() > 0) {
        let (largest, phase) = (matrix.largest_magnitude(), gaussian::<T>(stream));
        let size = (0.5 + stream.unit()) * (n as f64 / matrices.len() as f64).sqrt()
            / matrix.relative_norm();
        let weight = phase * (size / phase.norm());
        matrix.entries().for_each(|(i, j, entry)| sum[(i, j)] += weight * (entry / largest));
    }
    sum
}

/// A whole basis, by columns.
#[derive(Clone, Debug)]
pub(super) struct Dense {
    basis: Vec<c64>,
    shapes: Vec<Shape>,
}

impl Dense {
    pub(super) fn reduce<T: Scalar>(
        &self,
        matrix: &SparseMatrix<T>,
        request: &mut Request<'_>,
    ) -> Result<(), Error> {
        let (dense, n) = (matrix.to_dense(), matrix.size());
        let (mut complex, mut start) = (None, 0);
        for (index, shape) in self.shapes.iter().enumerate() {
            let width = shape.size * shape.copies;
            let vectors =
                MatRef::from_column_major_slice(&self.basis[start * n..][..width * n], n, width);
            start += width;
            if request.wanted.binary_search(&index).is_err() {
                continue;
            }
            request.blocks.push(if T::IS_COMPLEX || shape.kind == Kind::Real {
                mean_block(&dense, vectors, shape)?
            } else {
                let convert = || Mat::from_fn(n, n, |i, j| dense[(i, j)].to_c64());
                mean_block(complex.get_or_insert_with(convert), vectors, shape)?
            });
        }
        Ok(())
    }
}

/// The mean of `UᴴAU` over the copies.
fn mean_block<T: Scalar>(
    matrix: &Mat<T>,
    vectors: MatRef<'_, c64>,
    shape: &Shape,
) -> Result<SparseMatrix<c64>, Error> {
    let entry = |i: usize, k: usize| T::from_parts(vectors[(i, k)].re, vectors[(i, k)].im);
    let vectors = Mat::from_fn(vectors.nrows(), vectors.ncols(), entry);
    let (images, size) = (times(matrix.as_ref(), vectors.as_ref()), shape.size);
    let mut mean = Mat::<T>::zeros(size, size);
    for start in (0..vectors.ncols()).step_by(size) {
        let own = adjoint_times(vectors.subcols(start, size), images.subcols(start, size));
        add_multiple(&mut mean, T::from_real(1.0 / shape.copies as f64), own.as_ref());
    }
    Ok(SparseMatrix::from_dense(mean.as_ref())?.map(|_, _, entry| entry.to_c64())?)
}

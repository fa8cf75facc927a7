//! Eigenvalues, block by block.

use std::sync::atomic::{AtomicUsize, Ordering};

use ad_linalg::{
    Cholesky, Mat, MatRef, Scalar, SparseMatrix, adjoint_product, c64, general_eigen,
    hermitian_eigen, hermitian_eigenvalues, hermitian_part,
};

use super::{Blocks, Stage, StageHook, check_index};
use crate::{Error, HERMITIAN_TOLERANCE, MAX_VARIABLES};

/// The most rows of a block that is diagonalised. That takes a minute or two.
pub const MAX_BLOCK_SIZE: usize = 8192;

/// Options of [`Blocks::spectrum`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SpectrumOptions {
    matrix: usize,
    metric: Option<usize>,
    block: Option<usize>,
    is_redundant: bool,
    vectors: bool,
}

impl SpectrumOptions {
    /// The index of the matrix `A`; 0 by default.
    #[must_use]
    pub fn matrix(self, matrix: usize) -> Self {
        Self { matrix, ..self }
    }

    /// Solves `A·v = λ·B·v`, with `B` the positive definite matrix of this index: a mass matrix, or
    /// an overlap. Eigenvectors then have `vᴴBv = 1`.
    #[must_use]
    pub fn generalized(self, metric: usize) -> Self {
        Self { metric: Some(metric), ..self }
    }

    /// Takes only the block of this index.
    #[must_use]
    pub fn block(self, block: usize) -> Self {
        Self { block: Some(block), ..self }
    }

    /// Leaves out the [quotient](Blocks::quotient), which in a network is by far the largest
    /// block. The eigenvalues that remain are those that the symmetry accounts for.
    #[must_use]
    pub fn redundant(self, is_redundant: bool) -> Self {
        Self { is_redundant, ..self }
    }

    /// Also gives the eigenvectors, in the original variables.
    #[must_use]
    pub fn vectors(self, vectors: bool) -> Self {
        Self { vectors, ..self }
    }
}

/// Eigenvalues with the blocks that they belong to.
#[derive(Clone, Debug)]
pub struct BlockSpectrum {
    values: Vec<c64>,
    blocks: Vec<usize>,
    vectors: Option<Mat<c64>>,
    is_hermitian: bool,
}

impl BlockSpectrum {
    /// The eigenvalues by ascending real part, each as often as its block has copies.
    pub fn values(&self) -> &[c64] {
        &self.values
    }

    /// The index of each eigenvalue's block.
    pub fn blocks(&self) -> &[usize] {
        &self.blocks
    }

    /// The eigenvectors as columns, if they were asked for.
    pub fn vectors(&self) -> Option<MatRef<'_, c64>> {
        self.vectors.as_ref().map(Mat::as_ref)
    }

    /// Whether the matrix is Hermitian, so that every eigenvalue is real.
    pub fn is_hermitian(&self) -> bool {
        self.is_hermitian
    }
}

type Solved = (Vec<c64>, Option<Mat<c64>>);

impl Blocks {
    /// The eigenvalues of a matrix, or of a pair. Each block is diagonalised once, on the threads
    /// of the current pool with the `rayon` feature.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for an index out of range; [`Error::BlockTooLarge`] past
    /// [`MAX_BLOCK_SIZE`]; [`Error::Linalg`] unless the second of a pair is positive definite;
    /// [`Error::Discovery`] for eigenvectors of more entries than the largest dense matrix has.
    pub fn spectrum(&self, options: &SpectrumOptions) -> Result<BlockSpectrum, Error> {
        if options.is_redundant && (self.turns() != (false, 1) || self.is_beyond_group()) {
            let (name, expected) = ("the symmetry of a quotient", "permutations alone");
            return Err(Error::InvalidArgument {
                name,
                value: "one that does more".into(),
                expected,
            });
        }
        // Under permutations the constants come first.
        let wanted = match options.block {
            Some(block) => vec![check_index("the block", block, self.blocks.len())?],
            None => (usize::from(options.is_redundant)..self.blocks.len()).collect(),
        };
        let chosen = || wanted.iter().map(|&index| &self.blocks[index]);
        if let Some(block) = chosen().find(|block| block.size > MAX_BLOCK_SIZE) {
            return Err(Error::BlockTooLarge { label: block.label.clone(), size: block.size });
        }
        let (n, count) =
            (self.variables(), chosen().map(|block| block.coefficients().len()).sum::<usize>());
        if options.vectors {
            Error::check_limit(
                "the number of entries in the eigenvectors",
                n * count,
                MAX_VARIABLES.pow(2),
            )?;
        }
        let matrices = self.assemble(options.matrix, &wanted)?;
        let metrics = options.metric.map(|metric| self.assemble(metric, &wanted)).transpose()?;
        let asymmetry = self.evidence.defect.max(HERMITIAN_TOLERANCE);
        options.metric.iter().try_for_each(|&metric| self.parts.is_hermitian(metric, asymmetry))?;
        let is_hermitian = self.parts.is_hermitian(options.matrix, asymmetry).is_ok();

        let solved = each_block(wanted.len(), &self.stages, &|k| {
            let pair = (&matrices[k], metrics.as_ref().map(|metrics| &metrics[k]));
            let solve = if self.blocks[wanted[k]].is_real { solve::<f64> } else { solve::<c64> };
            solve(pair, is_hermitian, options.vectors)
        })?;
        let mut order = Vec::with_capacity(count);
        for (k, (block, (values, _))) in chosen().zip(&solved).enumerate() {
            for (column, &value) in values.iter().enumerate() {
                order.extend((0..block.copies).map(|copy| (value, k, column, copy)));
            }
        }
        order.sort_by(|a, b| a.0.re.total_cmp(&b.0.re).then(a.0.im.total_cmp(&b.0.im)));
        let mut vectors = None;
        if options.vectors {
            let mut all = vec![c64::ZERO; n * count];
            for (vector, &(_, k, column, copy)) in all.chunks_mut(n).zip(&order) {
                let (block, own) =
                    (&self.blocks[wanted[k]], solved[k].1.as_ref().expect("they were asked for"));
                vector[block.start + copy * block.size..][..block.size]
                    .copy_from_slice(own.col_as_slice(column));
            }
            self.model.plan::<c64>()?.inverse(&mut all)?;
            vectors = Some(MatRef::from_column_major_slice(&all, n, count).to_owned());
        }
        let (values, blocks) = order.iter().map(|&(value, k, ..)| (value, wanted[k])).unzip();
        Ok(BlockSpectrum { values, blocks, vectors, is_hermitian })
    }
}

/// `solve` for each index under `count`, on threads if there are any.
pub(crate) fn each_block(
    count: usize,
    stages: &StageHook,
    solve: &(dyn Fn(usize) -> Result<Solved, Error> + Sync),
) -> Result<Vec<Solved>, Error> {
    let begun = AtomicUsize::new(0);
    let one = |index: usize| {
        stages.tell(Stage::Diagonalise { done: begun.fetch_add(1, Ordering::Relaxed), count });
        solve(index)
    };
    #[cfg(feature = "rayon")]
    use rayon::iter::{IntoParallelIterator, ParallelIterator};
    #[cfg(feature = "rayon")]
    let all: Vec<_> = (0..count).into_par_iter().map(one).collect();
    #[cfg(not(feature = "rayon"))]
    let all: Vec<_> = (0..count).map(one).collect();
    all.into_iter().collect()
}

/// With `B = LLᴴ`, a pair has the eigenvalues of `L⁻¹AL⁻ᴴ`, and `L⁻ᴴ` times its eigenvectors.
pub(crate) fn solve<T: Scalar>(
    (matrix, metric): (&SparseMatrix<c64>, Option<&SparseMatrix<c64>>),
    is_hermitian: bool,
    with_vectors: bool,
) -> Result<Solved, Error> {
    let n = matrix.size();
    let dense = |sparse: &SparseMatrix<c64>| {
        let mut dense = Mat::<T>::zeros(n, n);
        sparse
            .entries()
            .for_each(|(i, j, entry)| dense[(i, j)] = T::from_parts(entry.re, entry.im));
        dense
    };
    let complex = |a: MatRef<'_, T>| Mat::from_fn(n, n, |i, j| a[(i, j)].to_c64());
    let adjoint = |a: Mat<T>| Mat::from_fn(n, n, |i, j| a[(j, i)].conj());
    let factor = metric
        .map(|metric| Cholesky::new(hermitian_part(dense(metric).as_ref()).as_ref()))
        .transpose()?;
    let mut a = dense(matrix);
    for factor in factor.iter().chain(&factor) {
        a = adjoint(factor.whiten(a.as_ref())?);
    }
    if is_hermitian {
        a = hermitian_part(a.as_ref());
    }
    let real = |values: &[f64]| values.iter().map(c64::from).collect();
    let (values, mut vectors) = match (is_hermitian, with_vectors) {
        (false, _) => general_eigen(complex(a.as_ref()).as_ref(), with_vectors)?,
        (true, false) => (real(&hermitian_eigenvalues(a.as_ref())?), None),
        (true, true) => hermitian_eigen(a.as_ref())
            .map(|eigen| (real(eigen.values()), Some(complex(eigen.vectors()))))?,
    };
    if let (Some(factor), Some(vectors)) = (factor, &mut vectors) {
        let inverse = complex(factor.whiten(Mat::identity(n, n).as_ref())?.as_ref());
        *vectors = adjoint_product(inverse.as_ref(), vectors.as_ref())?;
    }
    Ok((values, vectors))
}

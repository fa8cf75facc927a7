//! Matrices split into the smallest blocks that their common symmetry allows.

mod build;
mod continuous;
mod options;
mod point_group;
mod spectrum;

use std::any::Any;
use std::sync::Arc;

use ad_discovery::lie::LieAlgebra;
use ad_groups::{BigUint, Group};
use ad_linalg::{MatRef, Scalar, SparseMatrix, c64};
use ad_rep::{Action, Motion, Sites};

use crate::{Error, Model};
use build::Parts;
pub(crate) use build::{ROUNDING, labels_of, on_variables};
pub use options::{BlocksOptions, Stage, Symmetry};
pub(crate) use options::{SiteSizes, StageHook};
pub use spectrum::{BlockSpectrum, MAX_BLOCK_SIZE, SpectrumOptions};
pub(crate) use spectrum::{each_block, solve};

/// One block `B` of [`Blocks`]. Its coefficients see each matrix as `I_copies ⊗ B`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    size: usize,
    copies: usize,
    start: usize,
    label: String,
    is_real: bool,
    /// `2S + 1`.
    multiplet: Option<usize>,
}

impl Block {
    /// The rows of the block.
    pub fn size(&self) -> usize {
        self.size
    }

    /// How often it is repeated: the dimension of its irreducible, and so the degeneracy of each
    /// of its eigenvalues.
    pub fn copies(&self) -> usize {
        self.copies
    }

    /// Its coefficients in the model's basis, copy by copy.
    pub fn coefficients(&self) -> std::ops::Range<usize> {
        self.start..self.start + self.size * self.copies
    }

    /// Mulliken's label, such as `T1u`, if coordinates gave one. Otherwise the number of copies
    /// and letters that count the blocks with as many: `1a`, `1b`, `2a`. No two are equal.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// Whether the block's entries and basis vectors are real.
    pub fn is_real(&self) -> bool {
        self.is_real
    }

    /// The total spin `S`, if the [`algebra`](Blocks::algebra) is `su(2)` and the block has only
    /// one. Its copies are then a multiple of `2S + 1`.
    pub fn spin(&self) -> Option<f64> {
        self.multiplet.map(|size| (size as f64 - 1.0) / 2.0)
    }
}

/// Square matrices of one size, in the basis that their common symmetry dictates.
///
/// There each matrix is `⊕ I_copies ⊗ B`, with one block `B` for each complex irreducible that
/// occurs. The basis depends on the group alone, and real input gets real blocks wherever the
/// irreducible is of real type. The matrices may be real or complex, Hermitian or not, and of
/// millions of rows. Blocks are assembled when they are asked for.
///
/// ```
/// use algebraic_diversity::{Blocks, BlocksOptions, Mat, SpectrumOptions};
///
/// // Three masses on a ring, joined by springs, that move in the plane.
/// let corner = |i: usize, axis: usize| (i as f64 * 2.0 * std::f64::consts::FRAC_PI_3 - axis as f64 * std::f64::consts::FRAC_PI_2).cos();
/// let spring = |i: usize, j: usize, a: usize, b: usize| (corner(i, a) - corner(j, a)) * (corner(i, b) - corner(j, b)) / 3.0;
/// let hessian = Mat::from_fn(6, 6, |row, column| match (row / 2, column / 2) {
///     (i, j) if i == j => (0..3).map(|k| spring(i, k, row % 2, column % 2)).sum(),
///     (i, j) => -spring(i, j, row % 2, column % 2),
/// });
///
/// let options = BlocksOptions::default().coordinates(Mat::from_fn(3, 2, corner).as_ref());
/// let blocks = Blocks::from_dense(&[hessian.as_ref()], &options)?;
/// assert_eq!(blocks.point_group(), Some("C3v"));
/// let breathing = blocks.spectrum(&SpectrumOptions::default().block(blocks.find("A1")?))?;
/// assert!((breathing.values()[0].re - 3.0).abs() < 1e-12);
/// # Ok::<(), algebraic_diversity::Error>(())
/// ```
#[derive(Clone)]
pub struct Blocks {
    parts: Arc<dyn Parts>,
    blocks: Vec<Block>,
    model: Model,
    point_group: Option<String>,
    #[cfg(feature = "report")]
    coordinates: Option<crate::Mat<f64>>,
    algebra: Option<LieAlgebra>,
    evidence: Evidence,
    stages: StageHook,
}

#[derive(Clone, Debug, Default)]
struct Evidence {
    is_complete: bool,
    is_any: bool,
    #[cfg_attr(not(feature = "front"), expect(dead_code, reason = "only a warning tells of it"))]
    was_cut_short: bool,
    tolerance: f64,
    /// The most that a generator changes an entry.
    defect: f64,
    residual: f64,
    looser: Vec<(f64, BigUint)>,
}

impl Blocks {
    /// Finds the symmetry that some sparse matrices share, and splits them by it.
    ///
    /// # Errors
    /// [`Error::Discovery`] if there is no matrix or no row; [`Error::SizeMismatch`] if their sizes
    /// differ; [`Error::Sites`] or [`Error::Coordinates`] if those do not fit the matrices;
    /// [`Error::NotSymmetric`] if a given group is no symmetry; [`Error::OrbitTooLarge`].
    pub fn new<T: Scalar>(
        matrices: Vec<SparseMatrix<T>>,
        options: &BlocksOptions,
    ) -> Result<Self, Error> {
        build::any(Box::new((matrices, None::<Action<T>>)), options)
    }

    /// [`Blocks::new`] for dense matrices.
    ///
    /// # Errors
    /// As [`Blocks::new`]; [`Error::Linalg`] unless they are square and finite.
    pub fn from_dense<T: Scalar>(
        matrices: &[MatRef<'_, T>],
        options: &BlocksOptions,
    ) -> Result<Self, Error> {
        let sparse = matrices.iter().map(|&matrix| SparseMatrix::from_dense(matrix));
        Self::new(sparse.collect::<Result<_, _>>()?, options)
    }

    /// Splits by a known action. Of the options, the coordinates, tolerance and seed are used.
    ///
    /// # Errors
    /// As [`Blocks::new`].
    pub fn from_action<T: Scalar>(
        matrices: Vec<SparseMatrix<T>>,
        action: Action<T>,
        options: &BlocksOptions,
    ) -> Result<Self, Error> {
        build::any(Box::new((matrices, Some(action))), options)
    }

    /// [`Blocks::from_action`] for generators given as matrices on the options' sites.
    ///
    /// # Errors
    /// As [`Blocks::new`]; [`Error::Rep`] unless each is unitary and moves whole sites.
    pub fn from_generators<T: Scalar>(
        matrices: Vec<SparseMatrix<T>>,
        generators: &[SparseMatrix<T>],
        options: &BlocksOptions,
    ) -> Result<Self, Error> {
        let sites = options.resolved_sites(matrices.first().map_or(0, SparseMatrix::size))?;
        let motions = generators.iter().map(|generator| Motion::from_matrix(generator, &sites));
        let motions = motions.collect::<Result<_, _>>()?;
        Self::from_action(matrices, Action::new(sites, motions)?, options)
    }

    /// The blocks, in the order of their coefficients.
    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// The index of the block with this label, in any case.
    ///
    /// # Errors
    /// [`Error::UnknownBlock`].
    pub fn find(&self, label: &str) -> Result<usize, Error> {
        const LISTED: usize = 12;
        self.blocks.iter().position(|block| block.label.eq_ignore_ascii_case(label)).ok_or_else(
            || {
                let labels = self.blocks.iter().take(LISTED).map(Block::label);
                let labels: Vec<_> =
                    labels.chain((self.blocks.len() > LISTED).then_some("…")).collect();
                Error::UnknownBlock { label: label.to_owned(), labels: labels.join(", ") }
            },
        )
    }

    /// The size of the matrices.
    pub fn variables(&self) -> usize {
        self.model.len()
    }

    /// The number of matrices.
    pub fn matrix_count(&self) -> usize {
        self.parts.count()
    }

    /// The runs of variables that move together.
    pub fn sites(&self) -> &Sites {
        self.parts.sites()
    }

    /// The permutations of the sites. Symmetries that move no site are not counted in it.
    pub fn group(&self) -> &Group {
        self.parts.group()
    }

    /// The whole symmetry; `None` unless `T` is the matrices' type.
    pub fn action<T: Scalar>(&self) -> Option<&Action<T>> {
        self.parts.action().downcast_ref()
    }

    /// Schoenflies's name, such as `C2v`, `Ih` or `Dinfh`, if there were coordinates.
    pub fn point_group(&self) -> Option<&str> {
        self.point_group.as_deref()
    }

    /// The continuous symmetry, if there were [candidates](BlocksOptions::candidates).
    pub fn algebra(&self) -> Option<&LieAlgebra> {
        self.algebra.as_ref()
    }

    /// Whether the search proved that there is no more symmetry at the tolerance.
    pub fn is_complete(&self) -> bool {
        self.evidence.is_complete
    }

    /// The change to an entry that a generator was allowed, as in [`BlocksOptions::tolerance`].
    pub fn tolerance(&self) -> f64 {
        self.evidence.tolerance
    }

    /// What the blocks leave out: an estimate of `‖A − Ā‖ / ‖A‖`, for the matrix `A` that is
    /// furthest from its symmetrised form `Ā`.
    pub fn residual(&self) -> f64 {
        self.evidence.residual
    }

    /// Tolerances that would give more permutations, ascending, with the number of those.
    pub fn looser(&self) -> &[(f64, BigUint)] {
        &self.evidence.looser
    }

    /// The basis, to run or save. A coefficient's component is its block.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The work of diagonalising the whole matrix over that of diagonalising each block once.
    pub fn saving(&self) -> f64 {
        let cube = |size: usize| (size as f64).powi(3);
        cube(self.variables()) / self.blocks.iter().map(|block| cube(block.size)).sum::<f64>()
    }

    /// One block of one matrix, by their indices. No other is assembled.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if there is no such matrix or block.
    pub fn block(&self, matrix: usize, block: usize) -> Result<SparseMatrix<c64>, Error> {
        Ok(self
            .assemble(matrix, &[check_index("the block", block, self.blocks.len())?])?
            .swap_remove(0))
    }

    /// Every block of one matrix.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if there is no such matrix.
    pub fn all_blocks(&self, matrix: usize) -> Result<Vec<SparseMatrix<c64>>, Error> {
        self.assemble(matrix, &Vec::from_iter(0..self.blocks.len()))
    }

    fn assemble(&self, matrix: usize, wanted: &[usize]) -> Result<Vec<SparseMatrix<c64>>, Error> {
        let matrix = check_index("the matrix", matrix, self.matrix_count())?;
        self.parts.blocks(matrix, wanted, self.evidence.defect <= ROUNDING)
    }

    /// A matrix as it was given.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if there is no such matrix.
    pub fn matrix(&self, matrix: usize) -> Result<SparseMatrix<c64>, Error> {
        self.parts.matrix(check_index("the matrix", matrix, self.matrix_count())?)
    }

    /// The average of a matrix over the group: the nearest one that has the symmetry exactly.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if there is no such matrix; [`Error::Discovery`] if it is noisy
    /// and past [`MAX_VARIABLES`](crate::MAX_VARIABLES).
    pub fn symmetrized(&self, matrix: usize) -> Result<SparseMatrix<c64>, Error> {
        let n = self.variables();
        if self.evidence.defect == 0.0
            || (n > crate::MAX_VARIABLES && self.evidence.defect <= ROUNDING)
        {
            return self.matrix(matrix);
        }
        Error::check_limit("the size of a noisy matrix to symmetrise", n, crate::MAX_VARIABLES)?;
        let mut columns = vec![c64::ZERO; n * n];
        columns.iter_mut().step_by(n + 1).for_each(|entry| *entry = c64::ONE);
        self.multiply(&self.all_blocks(matrix)?, &mut columns)?;
        let whole = MatRef::from_column_major_slice(&columns, n, n);
        let (zero, is_real) =
            (4.0 * f64::EPSILON * ad_linalg::largest_magnitude(whole), self.is_real());
        let cleaned = |_, _, x: c64| {
            if x.norm() <= zero {
                c64::ZERO
            } else if is_real {
                x.re.into()
            } else {
                x
            }
        };
        Ok(SparseMatrix::from_dense(whole)?.map(cleaned)?)
    }

    /// Whether the matrices were given as real.
    pub fn is_real(&self) -> bool {
        let action: &dyn Any = self.parts.action();
        action.is::<Action<f64>>()
    }

    /// Replaces each vector `x` by `U·(⊕ I ⊗ B)·Uᴴx`.
    fn multiply(&self, blocks: &[SparseMatrix<c64>], vectors: &mut [c64]) -> Result<(), Error> {
        let plan = self.model.plan::<c64>()?;
        plan.forward(vectors)?;
        for (vector, (block, matrix)) in (0..vectors.len())
            .step_by(self.variables())
            .flat_map(|v| self.blocks.iter().zip(blocks).map(move |b| (v, b)))
        {
            let own = &mut vectors[vector..][block.coefficients()];
            let images =
                matrix.times(MatRef::from_column_major_slice(own, block.size, block.copies))?;
            own.chunks_mut(block.size)
                .enumerate()
                .for_each(|(k, copy)| copy.copy_from_slice(images.col_as_slice(k)));
        }
        plan.inverse(vectors)
    }

    /// The network whose vertices are the orbits, in the order of [`Group::orbits`]. The entry
    /// between orbits `I` and `J` is `Σ A_ij / √(|I|·|J|)`, so its eigenvalues are the matrix's too.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if there is no such matrix, or the symmetry turns or has sites.
    pub fn quotient(&self, matrix: usize) -> Result<SparseMatrix<c64>, Error> {
        if self.turns().0 || self.sites().largest() > 1 || self.is_beyond_group() {
            let (name, expected) =
                ("the symmetry of a quotient", "permutations of single variables");
            return Err(Error::InvalidArgument {
                name,
                value: "one with signs, sites or continuous generators".into(),
                expected,
            });
        }
        let (orbits, mut places) = (self.group().orbits(), vec![(0, 0.0); self.variables()]);
        for (index, orbit) in orbits.iter().enumerate() {
            orbit.iter().for_each(|&point| places[point] = (index, orbit.len() as f64));
        }
        let (matrix, places) = (self.matrix(matrix)?, &places);
        let summed = |(i, j, entry): (usize, usize, c64)| {
            (places[i].0, places[j].0, entry / (places[i].1 * places[j].1).sqrt())
        };
        Ok(SparseMatrix::from_entries(orbits.len(), matrix.entries().map(summed))?)
    }

    /// Whether the symmetry has signs, phases or turns, and how many uncoupled sectors.
    pub(crate) fn turns(&self) -> (bool, usize) {
        self.parts.turns()
    }

    #[cfg(feature = "report")]
    pub(crate) fn coordinates(&self) -> Option<MatRef<'_, f64>> {
        self.coordinates.as_ref().map(crate::Mat::as_ref)
    }

    /// Whether more than the finite group made the blocks.
    pub(crate) fn is_beyond_group(&self) -> bool {
        self.evidence.is_any || self.algebra().is_some_and(|algebra| algebra.dimension() > 0)
    }

    #[cfg(feature = "front")]
    pub(crate) fn is_any(&self) -> bool {
        self.evidence.is_any
    }

    #[cfg(feature = "front")]
    pub(crate) fn was_cut_short(&self) -> bool {
        self.evidence.was_cut_short
    }
}

impl std::fmt::Debug for Blocks {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Blocks")
            .field("blocks", &self.blocks)
            .field("evidence", &self.evidence)
            .finish_non_exhaustive()
    }
}

fn check_index(name: &'static str, index: usize, count: usize) -> Result<usize, Error> {
    let expected = "an index from 0 that is under their number";
    if index < count {
        Ok(index)
    } else {
        Err(Error::InvalidArgument { name, value: index.to_string(), expected })
    }
}

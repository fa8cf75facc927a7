//! The isotypic components of a commutant, seen from a basis that has done most of the work.
//!
//! They are read off random invariant matrices, so the basis is checked and never trusted.

use ad_groups::{Classes, SeededStream};
use ad_linalg::{Mat, MatRef, Scalar, hermitian_part, largest_magnitude};

use super::{Commutant, Invariant};
use crate::dense::compress;
use crate::engine::Stack;
use crate::{Error, Probe};

/// A probe's residual under this shows a diagonal matrix, with a diagonal good to `SAME_MEAN`.
const DIAGONAL: f64 = 5e-14;
/// Relative sizes. An entry under `ZERO` is rounding; after an eigendecomposition, whose vectors
/// are only as good as its gaps, so is one under `NEARLY_ZERO`.
const ZERO: f64 = 3e-11;
const NEARLY_ZERO: f64 = 1e-9;
const SAME_MEAN: f64 = 2e-12;
/// Blocks up to this size are read with one probe per column.
const PROBED_BLOCK: usize = 64;

/// A unitary `U` that can be applied to vectors laid end to end.
pub trait Basis<T> {
    /// Replaces each `x` by `Uᴴx`.
    fn forward(&self, vectors: &mut [T]);
    /// Replaces each `y` by `Uy`.
    fn inverse(&self, vectors: &mut [T]);
    /// `UᴴRU`.
    fn transform_matrix(&self, matrix: MatRef<'_, T>) -> Mat<T>;
}

/// A set of vectors of a [`Basis`] that invariant matrices couple.
#[derive(Clone, Debug)]
pub struct Coupled<T> {
    members: Vec<usize>,
    rotation: Option<Mat<T>>,
    /// Each with the mean eigenvalue of a random matrix, which is the same throughout a component.
    pieces: Vec<(Vec<usize>, f64, usize)>,
}

impl<T: Scalar> Coupled<T> {
    fn whole(members: Vec<usize>, mean: f64) -> Self {
        Self { pieces: vec![((0..members.len()).collect(), mean, 0)], members, rotation: None }
    }

    /// The positions of the vectors in the basis, ascending.
    pub fn members(&self) -> &[usize] {
        &self.members
    }

    /// Their combinations that each lie in one isotypic component; `None` if they do already.
    pub fn rotation(&self) -> Option<MatRef<'_, T>> {
        self.rotation.as_ref().map(Mat::as_ref)
    }

    /// The sets of the rotation's columns that are still coupled, each with its component's number.
    pub fn pieces(&self) -> impl Iterator<Item = (&[usize], usize)> {
        self.pieces.iter().map(|(columns, _, component)| (&columns[..], *component))
    }
}

impl Commutant {
    /// What invariant matrices couple in `basis`, by least members. If `is_adapted`, each of its
    /// vectors is known to lie within one isotypic component.
    ///
    /// # Errors
    /// [`Error::Unverified`] if random elements fail to part the components.
    pub fn components<T: Scalar>(
        &self,
        basis: &dyn Basis<T>,
        is_adapted: bool,
        seed: u64,
    ) -> Result<Vec<Coupled<T>>, Error> {
        let mut stream = SeededStream::new(seed);
        let generic = self.random::<T>(&mut stream);
        let probe = Probe::new(self.degree, |vectors| generic.times(vectors))?;
        let (diagonal, residual) = probe.diagonal(|vectors| {
            basis.forward(vectors);
            Ok::<_, Error>(())
        })?;
        let (mut sets, scale): (Vec<_>, _) = if residual <= DIAGONAL {
            let sets = diagonal.iter().enumerate().map(|(k, &mean)| Coupled::whole(vec![k], mean));
            (sets.collect(), diagonal.iter().fold(0.0, |most, value| value.abs().max(most)))
        } else {
            let linker = basis.transform_matrix(generic.to_matrix().as_ref());
            let scale = largest_magnitude(linker.as_ref());
            let sets = linked(linker.as_ref(), ZERO * scale).into_iter();
            let mut sets: Vec<_> = sets.map(|(set, mean, _)| Coupled::whole(set, mean)).collect();
            if !is_adapted {
                let sample = || Ok(self.random(&mut stream).blocks(basis, &sets)?);
                // The eigenvectors of some matrices lie in irreducibles; another links equivalent ones.
                for (vectors, set) in Stack::split(sample, 0.0)?.bases.into_iter().zip(&mut sets) {
                    let block = submatrix(linker.as_ref(), &set.members);
                    let links = compress(block.as_ref(), vectors.as_ref());
                    let pieces = linked(links.as_ref(), NEARLY_ZERO * scale);
                    if pieces.len() > 1 {
                        (set.rotation, set.pieces) = (Some(vectors), pieces);
                    }
                }
                sets[0].lead_with_constant(basis, self.degree);
            }
            (sets, scale)
        };
        let mut pieces: Vec<_> = sets.iter_mut().flat_map(|set| &mut set.pieces).collect();
        pieces.sort_by(|a, b| a.1.total_cmp(&b.1));
        for (number, run) in pieces.chunk_by_mut(|a, b| b.1 - a.1 <= SAME_MEAN * scale).enumerate()
        {
            run.iter_mut().for_each(|piece| piece.2 = number);
        }
        Ok(sets)
    }
}

impl<T: Scalar> Coupled<T> {
    /// Makes the column nearest to the constant vector the first, where a wreath looks for it.
    fn lead_with_constant(&mut self, basis: &dyn Basis<T>, degree: usize) {
        let Some(rotation) = &mut self.rotation else { return };
        let mut constant = vec![T::ONE; degree];
        basis.forward(&mut constant);
        let overlap = |k: usize| {
            let terms = rotation.col_as_slice(k).iter().zip(&self.members);
            terms.map(|(entry, &member)| entry.conj() * constant[member]).sum::<T>().norm()
        };
        let columns = 0..self.members.len();
        let nearest = columns.max_by(|&a, &b| overlap(a).total_cmp(&overlap(b))).unwrap_or(0);
        ad_linalg::faer::perm::swap_cols_idx(rotation.as_mut(), 0, nearest);
        let columns = self.pieces.iter_mut().flat_map(|piece| &mut piece.0);
        columns.filter(|k| [0, nearest].contains(k)).for_each(|k| *k = nearest - *k);
    }
}

impl<T: Scalar> Invariant<'_, T> {
    /// The blocks of `UᴴRU` on the sets that [`Commutant::components`] found for `basis`.
    ///
    /// # Errors
    /// [`ad_linalg::Error::ShapeMismatch`] if the sets belong to another degree.
    pub fn blocks(
        &self,
        basis: &dyn Basis<T>,
        sets: &[Coupled<T>],
    ) -> Result<Vec<Mat<T>>, ad_linalg::Error> {
        let n = sets.iter().map(|set| set.members.len()).sum();
        let widest = sets.iter().map(|set| set.members.len()).max().unwrap_or(1);
        if widest > PROBED_BLOCK {
            let whole = basis.transform_matrix(self.to_matrix().as_ref());
            return Ok(sets.iter().map(|set| submatrix(whole.as_ref(), &set.members)).collect());
        }
        // As the blocks do not overlap, one probe reads a column of each.
        let mut probes = vec![T::ZERO; widest * n];
        for (column, &member) in sets.iter().flat_map(|set| set.members.iter().enumerate()) {
            probes[column * n + member] = T::ONE;
        }
        basis.inverse(&mut probes);
        let images = self.times(MatRef::from_column_major_slice(&probes, n, widest))?;
        probes
            .chunks_mut(n)
            .enumerate()
            .for_each(|(k, to)| to.copy_from_slice(images.col_as_slice(k)));
        basis.forward(&mut probes);
        let read = |Coupled { members, .. }: &Coupled<T>| {
            let size = members.len();
            hermitian_part(Mat::from_fn(size, size, |i, j| probes[j * n + members[i]]).as_ref())
        };
        Ok(sets.iter().map(read).collect())
    }
}

/// The sets of indices that entries above `zero` connect, each with the mean of its diagonal.
fn linked<T: Scalar>(matrix: MatRef<'_, T>, zero: f64) -> Vec<(Vec<usize>, f64, usize)> {
    let mut classes = Classes::singletons(matrix.nrows());
    for (j, column) in (0..).zip(matrix.col_iter()) {
        for (i, _) in (0..j).zip(column.iter()).filter(|(_, x)| x.norm_sqr() > zero * zero) {
            classes.merge(i, j);
        }
    }
    let with_mean = |set: Vec<usize>| {
        let mean = set.iter().map(|&i| matrix[(i, i)].re()).sum::<f64>() / set.len() as f64;
        (set, mean, 0)
    };
    classes.lists().into_iter().map(with_mean).collect()
}

/// Rounding can leave a small block of a large matrix less Hermitian than the eigensolver accepts.
fn submatrix<T: Scalar>(matrix: MatRef<'_, T>, indices: &[usize]) -> Mat<T> {
    let size = indices.len();
    hermitian_part(Mat::from_fn(size, size, |i, j| matrix[(indices[i], indices[j])]).as_ref())
}

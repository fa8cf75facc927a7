//! The matrices whose span the method searches.

use std::collections::BTreeSet;

use ad_groups::{Group, Permutation};
use ad_linalg::{Mat, MatRef, Scalar};

use super::{MAX_CANDIDATES, check_degree};
use crate::Error;
use crate::measures::unit_scaled;

/// Permutations and matrices that span the space in which to look for symmetries.
///
/// The identity is always projected out, so it need not be given and does no harm.
#[derive(Clone, Debug)]
pub struct Candidates<T> {
    degree: usize,
    permutations: Vec<Permutation>,
    matrices: Vec<Mat<T>>,
    spans_everything: bool,
}

impl<T: Scalar> Candidates<T> {
    /// No candidates yet.
    ///
    /// # Errors
    /// [`Error::NoVariables`], or [`Error::TooLarge`] past [`MAX_VARIABLES`](super::MAX_VARIABLES).
    pub fn new(degree: usize) -> Result<Self, Error> {
        check_degree(degree)?;
        Ok(Self { degree, permutations: Vec::new(), matrices: Vec::new(), spans_everything: false })
    }

    /// A group's generators.
    ///
    /// # Errors
    /// Those of [`new`](Self::new) and [`push_permutation`](Self::push_permutation).
    pub fn from_group(group: &Group) -> Result<Self, Error> {
        let mut candidates = Self::new(group.degree())?;
        group.generators().iter().try_for_each(|p| candidates.push_permutation(p.clone()))?;
        Ok(candidates)
    }

    /// The cyclic class: the shift.
    ///
    /// # Errors
    /// If the degree is 0 or past [`MAX_VARIABLES`](super::MAX_VARIABLES).
    pub fn cyclic(degree: usize) -> Result<Self, Error> {
        Self::from_group(&Group::cyclic(degree)?)
    }

    /// The dihedral class: the shift and a reflection.
    ///
    /// # Errors
    /// If the degree is 0 or past [`MAX_VARIABLES`](super::MAX_VARIABLES).
    pub fn dihedral(degree: usize) -> Result<Self, Error> {
        Self::from_group(&Group::dihedral(degree)?)
    }

    /// The elementary abelian class on `2^bits` points: the flip of each bit.
    ///
    /// # Errors
    /// If the degree is past [`MAX_VARIABLES`](super::MAX_VARIABLES).
    pub fn elementary_abelian(bits: usize) -> Result<Self, Error> {
        Self::from_group(&Group::elementary_abelian(2, bits)?)
    }

    /// The iterated wreath class, leaves first: each level's generators on its first subtree.
    ///
    /// # Errors
    /// If the number of leaves is past [`MAX_VARIABLES`](super::MAX_VARIABLES).
    pub fn iterated_wreath(levels: &[Group]) -> Result<Self, Error> {
        Self::from_group(&Group::iterated_wreath(levels)?)
    }

    /// The hybrid wreath class: `inner`'s generators on the first block, a swap of two blocks,
    /// and the cycle of all blocks, without which the others generate too little.
    ///
    /// # Errors
    /// If the degree is 0 or past [`MAX_VARIABLES`](super::MAX_VARIABLES).
    pub fn hybrid_wreath(inner: &Group, blocks: usize) -> Result<Self, Error> {
        Self::from_group(&inner.wreath(&Group::symmetric(blocks)?)?)
    }

    /// The generators of all five classes, and of grids, for every factorisation of the degree.
    ///
    /// For each digit of a mixed-radix index they are its shift, its reflection and the swap of
    /// its first two values: everywhere, and in the first subtree alone.
    ///
    /// # Errors
    /// Those of [`new`](Self::new).
    pub fn standard(degree: usize) -> Result<Self, Error> {
        let mut candidates = Self::new(degree)?;
        let divisors = || (1..=degree).filter(|&d| degree.is_multiple_of(d));
        let mut seen = BTreeSet::new();
        for span in divisors().rev() {
            for stride in divisors().filter(|&stride| stride < span && span.is_multiple_of(stride))
            {
                for p in digit_moves(degree, stride, span / stride)? {
                    if seen.insert(p.clone()) {
                        candidates.push_permutation(p)?;
                    }
                }
            }
        }
        Ok(candidates)
    }

    /// All M² matrix units, which need no knowledge of the order of the indices.
    ///
    /// This eigenproblem is solved in O(M³), through the eigenvectors of the matrix itself.
    ///
    /// # Errors
    /// Those of [`new`](Self::new).
    pub fn all_matrices(degree: usize) -> Result<Self, Error> {
        Ok(Self { spans_everything: true, ..Self::new(degree)? })
    }

    /// Adds a permutation, whose commutator costs O(M²).
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] for another degree; [`Error::TooLarge`] past [`MAX_CANDIDATES`].
    pub fn push_permutation(&mut self, permutation: Permutation) -> Result<(), Error> {
        let (found, expected) = (permutation.degree(), self.degree);
        if found != expected {
            return Err(Error::SizeMismatch { what: "the permutation", found, expected });
        }
        self.check_room()?;
        self.permutations.push(permutation);
        Ok(())
    }

    /// Adds any matrix. Its scale does not matter.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] for another degree; [`Error::Linalg`] unless it is square and finite;
    /// [`Error::TooLarge`] past [`MAX_CANDIDATES`].
    pub fn push_matrix(&mut self, matrix: MatRef<'_, T>) -> Result<(), Error> {
        self.check_room()?;
        self.matrices.push(unit_scaled(matrix, self.degree)?);
        Ok(())
    }

    /// The size of the matrices.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The candidates that are permutations.
    pub fn permutations(&self) -> &[Permutation] {
        &self.permutations
    }

    pub(super) fn matrices(&self) -> &[Mat<T>] {
        &self.matrices
    }

    pub(super) fn spans_everything(&self) -> bool {
        self.spans_everything
    }

    /// The permutations of least cost, at most `count` of them.
    pub(super) fn best(
        &self,
        count: usize,
        cost: impl Fn(&Permutation) -> f64,
    ) -> Result<Self, Error> {
        let mut costed: Vec<_> = self.permutations.iter().map(|p| (cost(p), p)).collect();
        costed.sort_by(|a, b| a.0.total_cmp(&b.0));
        let permutations = costed.into_iter().take(count).map(|(_, p)| p.clone()).collect();
        Ok(Self { permutations, ..Self::new(self.degree)? })
    }

    fn check_room(&self) -> Result<(), Error> {
        let found = self.permutations.len() + self.matrices.len() + 1;
        if found <= MAX_CANDIDATES {
            return Ok(());
        }
        Err(Error::TooLarge { what: "the number of candidates", found, limit: MAX_CANDIDATES })
    }
}

/// The moves of the digit `index / stride % radix`.
fn digit_moves(degree: usize, stride: usize, radix: usize) -> Result<Vec<Permutation>, Error> {
    let maps: [&dyn Fn(usize) -> usize; 3] =
        [&|digit| (digit + 1) % radix, &|digit| radix - 1 - digit, &|digit| {
            if digit < 2 { 1 - digit } else { digit }
        }];
    let mut moves = Vec::new();
    for reach in [degree, stride * radix] {
        for map in maps {
            let image = |index: usize| {
                let digit = index / stride % radix;
                if index < reach { index - digit * stride + map(digit) * stride } else { index }
            };
            moves.push(Permutation::from_images((0..degree).map(image).collect())?);
        }
    }
    Ok(moves)
}

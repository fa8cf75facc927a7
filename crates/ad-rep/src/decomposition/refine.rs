//! Refinement along a chain of subgroups.

use ad_groups::{Group, Permutation, SeededStream};
use ad_linalg::{Mat, Scalar};

use super::Decomposition;
use super::build::permutation_character;
use crate::Error;
use crate::dense::{adjoint_times, distance, energy, gaussian, times};
use crate::engine::{Algebra, OrbitalAlgebra, Part, link, with_retries};
use crate::error::check_size;

/// The errors of the coarse basis carry over, and add up along a chain.
const REFINED_RESIDUAL: f64 = 1e-10;

/// A subgroup's decomposition whose irreducibles each lie within one of the larger group's.
#[derive(Clone, Debug)]
pub struct Refinement<T> {
    decomposition: Decomposition<T>,
    parents: Vec<usize>,
}

impl<T: Scalar> Refinement<T> {
    /// The subgroup's decomposition. Refine it in turn to go down a chain.
    pub fn decomposition(&self) -> &Decomposition<T> {
        &self.decomposition
    }

    /// For each column of the basis, the index of the larger group's component that holds it.
    pub fn parents(&self) -> &[usize] {
        &self.parents
    }
}

impl<T: Scalar> Decomposition<T> {
    /// Splits each irreducible copy into irreducibles of a subgroup.
    ///
    /// Where this basis diagonalises the larger group's invariant matrices, so does the new one:
    /// the larger group chooses among the copies that the subgroup cannot tell apart.
    ///
    /// ```
    /// use ad_rep::groups::Group;
    /// use ad_rep::c64;
    ///
    /// let coarse = ad_rep::Decomposition::<c64>::new(&Group::symmetric(4)?, 0)?;
    /// let fine = coarse.refine(&Group::cyclic(4)?, 0)?;
    /// assert_eq!(fine.decomposition().components().len(), 4);
    /// assert_eq!(fine.parents(), [0, 1, 1, 1]);
    /// # Ok::<(), ad_rep::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] for another degree; [`Error::RuleDoesNotApply`] if `subgroup` moves
    /// an irreducible copy; [`Error::Unverified`] if no attempt passed.
    pub fn refine(&self, subgroup: &Group, seed: u64) -> Result<Refinement<T>, Error> {
        let n = self.degree();
        check_size("the subgroup's set of points", subgroup.degree(), n)?;
        if !self.is_kept_by(subgroup.generators(), &mut SeededStream::new(seed)) {
            return Err(Error::RuleDoesNotApply { needs: "a subgroup of the decomposed group" });
        }
        let orbitals = subgroup.orbitals()?;
        let points: Vec<usize> = (0..n).collect();
        let algebra = OrbitalAlgebra::new(&orbitals, [&points], |point| point);
        let decomposition = with_retries(seed, |stream| {
            let copies = self.components.iter().flat_map(|c| c.copies()).collect();
            let sample = || algebra.sample(0..n, stream);
            let part = Part::split_within(self.basis.clone(), copies, sample)?;
            let families = link(&algebra, &[part], stream)?;
            Self::assemble(families, permutation_character(subgroup, &points))
                .verified(&algebra, REFINED_RESIDUAL, stream)?
                .spanning(orbitals.count())
        })?;
        let overlap = adjoint_times(self.basis(), decomposition.basis());
        let parent = |k: usize| {
            let holds = |c: &super::Component| {
                energy(overlap.submatrix(c.offset, k, c.columns().len(), 1)) > 0.5
            };
            self.components.iter().position(holds).expect("a column lies in one component")
        };
        Ok(Refinement { parents: (0..n).map(parent).collect(), decomposition })
    }

    /// Whether each permutation keeps each copy: whether it commutes with a random matrix that
    /// is a scalar on each of them.
    fn is_kept_by(&self, permutations: &[Permutation], stream: &mut SeededStream) -> bool {
        let n = self.degree();
        let mut weights = vec![0.0; n];
        for copy in self.components.iter().flat_map(|component| component.copies()) {
            weights[copy].fill(gaussian::<f64>(stream));
        }
        let weigh = |x: &Mat<T>| {
            let y = adjoint_times(self.basis(), x.as_ref());
            times(self.basis(), Mat::from_fn(n, 1, |k, _| y[(k, 0)] * weights[k]).as_ref())
        };
        let probe = Mat::from_fn(n, 1, |_, _| gaussian::<T>(stream));
        let weighed = weigh(&probe);
        let floor = 1e-8 * energy(weighed.as_ref()).sqrt();
        permutations.iter().all(|permutation| {
            let moved = |x: &Mat<T>| Mat::from_fn(n, 1, |i, _| x[(permutation.image(i), 0)]);
            distance(weigh(&moved(&probe)).as_ref(), moved(&weighed).as_ref()) <= floor
        })
    }
}

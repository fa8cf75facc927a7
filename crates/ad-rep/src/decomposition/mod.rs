//! The isotypic decomposition, in a basis that aligns the copies of each irreducible.

mod blocks;
mod build;
mod component;
mod compose;
mod refine;

use ad_groups::Group;
use ad_linalg::{Mat, MatRef, Scalar};

pub use blocks::Spectrum;
pub use component::{Component, Kind};
pub use refine::Refinement;

use crate::engine::{OrbitalAlgebra, link, with_retries};
use crate::error::check_limit;
use crate::{Error, MAX_DEGREE};

/// The largest residual with which a permutation representation's decomposition is returned.
/// Gaps between eigenvalues shrink with the degree, so rounding grows with it.
fn residual_limit(degree: usize) -> f64 {
    5e-13 * (degree as f64 / 1024.0).max(1.0).powf(1.5)
}

/// A unitary basis `U` in which every invariant matrix is `UᴴRU = ⊕ R_ρ ⊗ I`.
///
/// `T` is the field: `f64` gives real irreducibles and an orthogonal basis, and `c64` complex ones.
/// The columns run component by component, and copy by copy within a component; the group has the
/// same matrices in each copy. Components come smoothest first, by the falling real part of the
/// mean of `χ(g)/χ(1)` over the generators, so the constants lead. Each column of a decomposition
/// from [`new`](Self::new) vanishes outside one orbit.
///
/// ```
/// use ad_rep::groups::Group;
/// use ad_rep::Decomposition;
///
/// let hexagon = Decomposition::<f64>::new(&Group::dihedral(6)?, 0)?;
/// let mut dimensions: Vec<_> = hexagon.components().iter().map(|c| c.dimension()).collect();
/// dimensions.sort();
/// assert_eq!(dimensions, [1, 1, 2, 2]);
/// assert!(hexagon.is_fixed_eigenbasis() && hexagon.residual() < 1e-12);
/// # Ok::<(), ad_rep::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Decomposition<T> {
    basis: Mat<T>,
    components: Vec<Component>,
    residual: f64,
}

impl<T: Scalar> Decomposition<T> {
    /// Decomposes the group's permutation representation, without listing the group.
    ///
    /// It takes one dense eigendecomposition for each orbit, a few products, and O(M²) memory.
    /// The seed chooses the basis within each component; it never changes their shapes.
    ///
    /// # Errors
    /// [`Error::TooLarge`] past [`MAX_DEGREE`]; [`Error::Unverified`] if no attempt passed.
    pub fn new(group: &Group, seed: u64) -> Result<Self, Error> {
        check_limit("the degree", group.degree(), MAX_DEGREE)?;
        let orbitals = group.orbitals()?;
        let algebra = OrbitalAlgebra::new(&orbitals, &group.orbits(), |point| point);
        let points: Vec<usize> = (0..group.degree()).map(|cell| algebra.point(cell)).collect();
        let mut found = with_retries(seed, |stream| {
            let families = link(&algebra, &algebra.split_orbits(stream)?, stream)?;
            Self::assemble(families, build::permutation_character(group, &points))
                .verified(&algebra, residual_limit(group.degree()), stream)?
                .spanning(orbitals.count())
        })?;
        found.move_rows_to(&points);
        Ok(found)
    }

    /// The dimension `M` of the whole space.
    pub fn degree(&self) -> usize {
        self.basis.nrows()
    }

    /// The basis vectors, as columns.
    pub fn basis(&self) -> MatRef<'_, T> {
        self.basis.as_ref()
    }

    /// The basis, without a copy.
    pub fn into_basis(self) -> Mat<T> {
        self.basis
    }

    /// The isotypic components, in the order of their columns.
    pub fn components(&self) -> &[Component] {
        &self.components
    }

    /// The dimension over `T` of the space of invariant matrices.
    pub fn commutant_dimension(&self) -> usize {
        self.components.iter().map(|c| c.block_size() * c.multiplicity()).sum()
    }

    /// Whether every irreducible over `T` occurs once, so that the basis diagonalises every
    /// invariant Hermitian matrix over `T`.
    pub fn is_fixed_eigenbasis(&self) -> bool {
        self.components.iter().all(|component| component.multiplicity() == 1)
    }

    /// An estimate of the relative norm (not squared) that a random invariant matrix, unused in
    /// finding the basis, has outside the block form.
    pub fn residual(&self) -> f64 {
        self.residual
    }
}

//! The decompositions of products of groups, from those of their factors.
//!
//! The rules are complex: over the reals a product of two irreducibles may split.

use ad_groups::{Group, Permutation};
use ad_linalg::{Mat, MatRef, c64};

use super::{Component, Decomposition};
use crate::dense::{adjoint_times, times};
use crate::engine::{Family, Subspace};
use crate::error::{check_limit, check_size};
use crate::{Error, MAX_DEGREE};

impl Decomposition<c64> {
    /// The decomposition of [`Group::direct_product`]: the columns of `U_self ⊗ U_other`, gathered
    /// into one component for each pair of components, with this one's index slow.
    ///
    /// # Errors
    /// [`Error::TooLarge`] past [`MAX_DEGREE`].
    pub fn direct_product(&self, other: &Self) -> Result<Self, Error> {
        check_limit("the degree", self.degree().saturating_mul(other.degree()), MAX_DEGREE)?;
        let mut families = Vec::new();
        for a in &self.components {
            for b in &other.components {
                let pairs = self.copies_of(a).flat_map(|a| other.copies_of(b).map(move |b| (a, b)));
                families.push(family(pairs.map(|(a, b)| kronecker(a, b))));
            }
        }
        Ok(Self::laid_out(families, self.residual + other.residual))
    }

    /// The decomposition of [`Group::wreath`], with this group inside each block:
    /// `U = [U_outer ⊗ u₀, I ⊗ U′]`, where `u₀` is this basis's constant column and `U′` the rest.
    ///
    /// The outer components come first. Each other inner component of dimension `d` becomes one
    /// of dimension `d·K` over the `K` blocks.
    ///
    /// ```
    /// use ad_rep::groups::Group;
    /// use ad_rep::{Decomposition, c64};
    ///
    /// let inner = Decomposition::<c64>::new(&Group::cyclic(3)?, 0)?;
    /// let tree = inner.wreath(&Decomposition::new(&Group::cyclic(2)?, 0)?)?;
    /// let dimensions: Vec<_> = tree.components().iter().map(|c| c.dimension()).collect();
    /// assert_eq!(dimensions, [1, 1, 2, 2]);
    /// # Ok::<(), ad_rep::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::TooLarge`] past [`MAX_DEGREE`]; [`Error::RuleDoesNotApply`] unless both groups are
    /// transitive.
    pub fn wreath(&self, outer: &Self) -> Result<Self, Error> {
        check_limit("the degree", self.degree().saturating_mul(outer.degree()), MAX_DEGREE)?;
        if !self.is_transitive() || !outer.is_transitive() {
            return Err(Error::RuleDoesNotApply { needs: "two transitive permutation groups" });
        }
        let constant = self.basis.subcols(0, 1);
        let blocks = Mat::identity(outer.degree(), outer.degree());
        let across = (outer.components.iter())
            .map(|c| family(outer.copies_of(c).map(|copy| kronecker(copy, constant))));
        let within = (self.components[1..].iter())
            .map(|c| family(self.copies_of(c).map(|copy| kronecker(blocks.as_ref(), copy))));
        Ok(Self::laid_out(across.chain(within).collect(), self.residual + outer.residual))
    }

    /// The decomposition of `N ⋊ H`, where this is that of an abelian `N` with no repeated
    /// character, and `acting` is `H` on the same points.
    ///
    /// `H` permutes the characters of `N`, and each of its orbits spans one irreducible. So the
    /// columns are only regrouped: a transform within an orbit would just rotate an eigenspace.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] for another degree; [`Error::RuleDoesNotApply`] if `N` alone does
    /// not fix every column, or `acting` does not permute them.
    pub fn semidirect_product(&self, acting: &Group) -> Result<Self, Error> {
        let n = self.degree();
        check_size("the acting group's set of points", acting.degree(), n)?;
        if self.components.len() != n {
            let needs = "an abelian normal subgroup with no repeated character";
            return Err(Error::RuleDoesNotApply { needs });
        }
        let on_characters = acting.generators().iter().map(|h| self.column_permutation(h));
        let on_characters = on_characters
            .collect::<Option<_>>()
            .ok_or(Error::RuleDoesNotApply { needs: "a group that normalises the abelian one" })?;
        let orbits = Group::new(n, on_characters)?.orbits();
        let spanned = |orbit: &Vec<usize>| {
            family([Mat::from_fn(n, orbit.len(), |i, k| self.basis[(i, orbit[k])])])
        };
        Ok(Self::laid_out(orbits.iter().map(spanned).collect(), self.residual))
    }

    /// How `h` permutes the columns up to phases, if it does: it then permutes the magnitudes of
    /// a probe whose coefficients are 1, 2, 3 and so on.
    fn column_permutation(&self, h: &Permutation) -> Option<Permutation> {
        let n = self.degree();
        let probe = Mat::from_fn(n, 1, |k, _| c64::from_polar((k + 1) as f64, (k * k) as f64));
        let signal = times(self.basis(), probe.as_ref());
        let moved = Mat::from_fn(n, 1, |i, _| signal[(h.image(i), 0)]);
        let coefficients = adjoint_times(self.basis(), moved.as_ref());
        let image = |value: &c64| {
            let size = value.norm();
            ((size - size.round()).abs() < 1e-6).then(|| (size.round() as usize).checked_sub(1))?
        };
        let images = coefficients.col_as_slice(0).iter().map(image).collect::<Option<_>>()?;
        Permutation::from_images(images).ok()
    }

    /// Whether the first component is the constants and nothing else.
    fn is_transitive(&self) -> bool {
        let level = (self.degree() as f64).sqrt().recip();
        self.components[0].columns().len() == 1
            && self.basis.col_as_slice(0).iter().all(|x| (x - level).norm() < 1e-9)
    }

    fn copies_of<'a>(&'a self, component: &'a Component) -> impl Iterator<Item = MatRef<'a, c64>> {
        component.copies().map(|columns| self.basis.subcols(columns.start, columns.len()))
    }
}

fn family(copies: impl IntoIterator<Item = Mat<c64>>) -> Family<c64> {
    let copies = copies.into_iter().map(|basis| Subspace { rows: 0..basis.nrows(), basis });
    Family { units: 1, copies: copies.collect() }
}

fn kronecker(a: MatRef<'_, c64>, b: MatRef<'_, c64>) -> Mat<c64> {
    let (rows, columns) = b.shape();
    Mat::from_fn(a.nrows() * rows, a.ncols() * columns, |i, j| {
        a[(i / rows, j / columns)] * b[(i % rows, j % columns)]
    })
}

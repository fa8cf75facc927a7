//! The matched basis from the irreducibles' matrix elements.

use ad_groups::{MAX_STORED_IMAGES, Permutation, SeededStream};
use ad_linalg::{Mat, c64};

use super::Irreps;
use crate::dense::{add_multiple, times_adjoint};
use crate::engine::{Family, OrbitalAlgebra, Subspace};
use crate::error::check_limit;
use crate::{Decomposition, Error, MAX_DEGREE};

/// Long words in the generators gather rounding.
const RESIDUAL_LIMIT: f64 = 1e-10;

impl Irreps {
    /// The decomposition of the group's action with the columns
    /// `uᵢ = d/|G| · Σ conj(ρ(g)ᵢ₀)·P_g·v`, on which the group acts by exactly these matrices.
    ///
    /// A careless `v` gives zero, so each copy starts from the coordinate vector that gives the
    /// longest result. Components come in the table's order. The cost is `|G|·M²`, against about
    /// `M³` for [`Decomposition::new`].
    ///
    /// # Errors
    /// [`Error::TooLarge`] past [`MAX_DEGREE`], or if the listed elements would not fit in memory;
    /// [`Error::Unverified`] if the result fails its check.
    pub fn matrix_element_basis(&self) -> Result<Decomposition<c64>, Error> {
        let (group, listed) = (self.table.group(), self.table.elements());
        let n = group.degree();
        check_limit("the degree", n, MAX_DEGREE)?;
        check_limit("the order times the degree", listed.len() * n, MAX_STORED_IMAGES)?;
        let elements: Vec<Permutation> = (0..listed.len()).map(|g| listed.element(g)).collect();
        let families = (0..self.table.class_count()).filter_map(|row| self.family(row, &elements));
        let orbitals = group.orbitals()?;
        let algebra = OrbitalAlgebra::new(&orbitals, [&(0..n).collect()], |point| point);
        Decomposition::laid_out(families.collect(), 0.0).spanning(orbitals.count())?.verified(
            &algebra,
            RESIDUAL_LIMIT,
            &mut SeededStream::new(0),
        )
    }

    /// The copies of one irreducible, if there are any.
    fn family(&self, row: usize, elements: &[Permutation]) -> Option<Family<c64>> {
        let (irrep, n) = (&self.representations[row], self.table.group().degree());
        let share = irrep.degree() as f64 / elements.len() as f64;
        // The projection on the first basis vector of every copy.
        let mut firsts = Mat::<c64>::zeros(n, n);
        self.words.walk(irrep, 1, |g, column| {
            for (x, &image) in elements[g].images().iter().enumerate() {
                firsts[(image as usize, x)] += column[0].conj() * share;
            }
        });
        let multiplicity = (0..n).map(|x| firsts[(x, x)].re).sum::<f64>().round() as usize;
        let mut copies = Vec::new();
        for _ in 0..multiplicity {
            let best = (0..n).max_by(|&a, &b| firsts[(a, a)].re.total_cmp(&firsts[(b, b)].re))?;
            let length = firsts[(best, best)].re.sqrt();
            let first = Mat::from_fn(n, 1, |x, _| firsts[(x, best)] / length);
            let taken = times_adjoint(first.as_ref(), first.as_ref());
            add_multiple(&mut firsts, c64::new(-1.0, 0.0), taken.as_ref());

            let mut basis = Mat::<c64>::zeros(n, irrep.degree());
            self.words.walk(irrep, 1, |g, column| {
                for (i, entry) in column.iter().enumerate() {
                    let (vector, weight) = (basis.col_as_slice_mut(i), entry.conj() * share);
                    for (&image, value) in elements[g].images().iter().zip(first.col_as_slice(0)) {
                        vector[image as usize] += weight * value;
                    }
                }
            });
            copies.push(Subspace { rows: 0..n, basis });
        }
        (multiplicity > 0).then_some(Family { units: 1, copies })
    }
}

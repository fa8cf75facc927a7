//! The irreducibles in a permutation representation, without a basis for them.

mod commutative;
mod modular;
mod suborbits;

use ad_groups::Group;

use crate::engine::with_retries;
use crate::error::check_limit;
use crate::{Error, MAX_DEGREE};

/// One complex irreducible of a permutation representation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Constituent {
    dimension: usize,
    multiplicity: usize,
    indicator: i8,
}

impl Constituent {
    /// Its dimension over the complex numbers.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// How often it occurs.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// The Frobenius-Schur indicator: 1 if real, 0 if complex, and −1 if quaternionic.
    pub fn indicator(&self) -> i8 {
        self.indicator
    }
}

/// The complex irreducibles of the group's permutation representation, sorted by dimension,
/// multiplicity and indicator. A conjugate pair gives two entries.
///
/// This is much cheaper than a [`Decomposition`](crate::Decomposition). It takes O(M²) and exact
/// arithmetic when a transitive group has no multiplicity. Otherwise it solves eigenproblems that
/// are as large as the number of orbitals within an orbit. The seed never changes the answer.
///
/// ```
/// let found = ad_rep::constituents(&ad_rep::groups::Group::cyclic(3)?, 0)?;
/// let indicators: Vec<_> = found.iter().map(|c| c.indicator()).collect();
/// assert_eq!(indicators, [0, 0, 1]);
/// # Ok::<(), ad_rep::Error>(())
/// ```
///
/// # Errors
/// [`Error::TooLarge`] past [`MAX_DEGREE`]; [`Error::Unverified`] if no attempt passed.
pub fn constituents(group: &Group, seed: u64) -> Result<Vec<Constituent>, Error> {
    let orbits = group.orbits();
    let trivial = Constituent { dimension: 1, multiplicity: orbits.len(), indicator: 1 };
    if orbits.len() == group.degree() {
        return Ok(vec![trivial]);
    }
    check_limit("the degree", group.degree(), MAX_DEGREE)?;
    let orbitals = group.orbitals()?;
    let mut found = with_retries(seed, |stream| {
        let irreducibles = suborbits::nontrivial_irreducibles(&orbitals, &orbits, stream)?;
        let mut found = vec![trivial];
        found.extend(irreducibles.iter().flat_map(suborbits::RealIrreducible::over_complex));
        let total = |term: fn(&Constituent) -> usize| found.iter().map(term).sum::<usize>();
        let self_paired: i64 =
            found.iter().map(|c| i64::from(c.indicator) * c.multiplicity as i64).sum();
        let counts_agree = total(|c| c.dimension * c.multiplicity) == group.degree()
            && total(|c| c.multiplicity * c.multiplicity) == orbitals.count()
            && self_paired == 2 * orbitals.symmetric_count() as i64 - orbitals.count() as i64;
        if counts_agree { Ok(found) } else { Err(Error::Unverified { what: "the constituents" }) }
    })?;
    found.sort_unstable();
    Ok(found)
}

/// Whether no complex irreducible occurs twice, so that one basis diagonalises every invariant
/// matrix.
///
/// It tests whether the orbitals' indicator matrices commute, in O(M²) and in exact arithmetic.
///
/// # Errors
/// [`Error::Groups`] if the degree is too large for orbitals.
pub fn is_multiplicity_free(group: &Group) -> Result<bool, Error> {
    // Each orbit holds its own copy of the constants.
    let [orbit] = &group.orbits()[..] else { return Ok(false) };
    Ok(commutative::Scheme::new(&group.orbitals()?, orbit).is_commutative())
}

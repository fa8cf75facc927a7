//! Finds the real irreducibles from the commutant's action on small modules.
//!
//! The vectors that the stabiliser of a point `x` fixes form a module with one coordinate for each
//! orbital in row `x`. It meets every copy, in any orbit, of each irreducible of `x`'s orbit `O`,
//! so it shows their multiplicities and types. A copy of dimension `d` in `O` has weight `d/|O|`
//! on the coordinate of `x` itself, which gives the dimension.

use std::collections::BTreeMap;

use ad_groups::{Orbitals, SeededStream};

use super::Constituent;
use super::commutative::Scheme;
use crate::Error;
use crate::dense::energy;
use crate::engine::{Family, OrbitalAlgebra, link};

/// Orbits up to this size are cheaper to decompose whole, all together, than one at a time.
const SMALL_ORBIT: usize = 48;

/// A real irreducible, and where its copies are.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct RealIrreducible {
    dimension: usize,
    /// 1, 2 or 4 for the real, complex and quaternionic types.
    units: usize,
    /// The orbit of each copy, in ascending order.
    homes: Vec<usize>,
}

impl RealIrreducible {
    pub(super) fn over_complex(&self) -> Vec<Constituent> {
        let (dimension, multiplicity) = (self.dimension, self.homes.len());
        let half = dimension / 2;
        match self.units {
            1 => vec![Constituent { dimension, multiplicity, indicator: 1 }],
            2 => vec![Constituent { dimension: half, multiplicity, indicator: 0 }; 2],
            _ => {
                vec![Constituent { dimension: half, multiplicity: 2 * multiplicity, indicator: -1 }]
            }
        }
    }
}

/// Every real irreducible but the constants.
pub(super) fn nontrivial_irreducibles(
    orbitals: &Orbitals,
    orbits: &[Vec<usize>],
    stream: &mut SeededStream,
) -> Result<Vec<RealIrreducible>, Error> {
    let constants = RealIrreducible { dimension: 1, units: 1, homes: (0..orbits.len()).collect() };
    let mut found = vec![constants];
    let mut unexplained: Vec<usize> = orbits.iter().map(|orbit| orbit.len() - 1).collect();
    let mut largest_first: Vec<usize> = (0..orbits.len()).collect();
    largest_first.sort_by_key(|&index| std::cmp::Reverse(orbits[index].len()));
    for index in largest_first {
        if unexplained[index] == 0 {
            continue;
        }
        let open = (0..orbits.len()).filter(|&other| unexplained[other] > 0);
        let module = Module::new(orbitals, orbits, index, open.collect());
        for irreducible in module.without_known(module.irreducibles(stream)?, &found) {
            for &home in &irreducible.homes {
                unexplained[home] = (unexplained[home].checked_sub(irreducible.dimension))
                    .ok_or(Error::Unverified { what: "the constituents" })?;
            }
            found.push(irreducible);
        }
    }
    found.remove(0);
    Ok(found)
}

/// The functions on some orbits that the stabiliser of the first point of `pivot` fixes, or with
/// no pivot all the functions on them.
struct Module<'a> {
    orbitals: &'a Orbitals,
    orbits: &'a [Vec<usize>],
    pivot: Option<usize>,
    /// Indices into `orbits`, ascending.
    members: Vec<usize>,
}

impl<'a> Module<'a> {
    /// A module on the `open` orbits that holds every irreducible of orbit `index`.
    fn new(
        orbitals: &'a Orbitals,
        orbits: &'a [Vec<usize>],
        index: usize,
        mut open: Vec<usize>,
    ) -> Self {
        let pivot = (orbits[index].len() > SMALL_ORBIT).then_some(index);
        if pivot.is_some() {
            // An orbit that meets the pivot in a single orbital shares only the constants with it.
            let label = |point: usize| orbitals.label(orbits[index][0], point);
            open.retain(|&other| {
                orbits[other].iter().any(|&y| label(y) != label(orbits[other][0]))
            });
        }
        Self { orbitals, orbits, pivot, members: open }
    }

    fn irreducibles(&self, stream: &mut SeededStream) -> Result<Vec<RealIrreducible>, Error> {
        if let Some(exact) = self.without_multiplicity(stream) {
            return Ok(exact);
        }
        let base = self.pivot.map(|pivot| self.orbits[pivot][0]);
        let cell_key = |point| base.map_or(point, |base| self.orbitals.label(base, point));
        let members = self.members.iter().map(|&index| &self.orbits[index]);
        let algebra = OrbitalAlgebra::new(self.orbitals, members, cell_key);
        let families = link::<f64>(&algebra, &algebra.split_orbits(stream)?, stream)?;
        let describe = |family: &Family<f64>| {
            let home = |row: usize| algebra.orbits().partition_point(|cells| cells.end <= row);
            let homes = family.copies.iter().map(|copy| self.members[home(copy.rows.start)]);
            let dimension = self.dimension(&algebra, family)?;
            Some(RealIrreducible { dimension, units: family.units, homes: homes.collect() })
        };
        let described: Option<_> = families.iter().map(describe).collect();
        described.ok_or(Error::Unverified { what: "the constituents" })
    }

    /// The exact answer for a lone orbit whose orbitals commute.
    fn without_multiplicity(&self, stream: &mut SeededStream) -> Option<Vec<RealIrreducible>> {
        let [only] = self.members[..] else { return None };
        let scheme = Scheme::new(self.orbitals, &self.orbits[only]);
        let shapes = scheme.is_commutative().then(|| scheme.real_irreducibles(stream))??;
        let at_home = |(dimension, units)| RealIrreducible { dimension, units, homes: vec![only] };
        Some(shapes.into_iter().map(at_home).collect())
    }

    /// The dimension of the irreducible behind a family, if its weight is a whole number.
    fn dimension(&self, algebra: &OrbitalAlgebra<'_>, family: &Family<f64>) -> Option<usize> {
        let Some(pivot) = self.pivot else { return Some(family.copies[0].basis.ncols()) };
        let orbit = &self.orbits[pivot];
        let cells = &algebra.orbits()[self.members.binary_search(&pivot).ok()?];
        let row = cells.clone().position(|cell| algebra.point(cell) == orbit[0])?;
        let copy = family.copies.iter().find(|copy| copy.rows == *cells)?;
        let dimension = energy(copy.basis.subrows(row, 1)) * orbit.len() as f64;
        ((dimension - dimension.round()).abs() < 1e-6).then(|| dimension.round() as usize)
    }

    /// Drops one entry for each known irreducible that this module holds. Those that look alike
    /// are interchangeable, so it does not matter which.
    fn without_known(
        &self,
        mut seen: Vec<RealIrreducible>,
        known: &[RealIrreducible],
    ) -> Vec<RealIrreducible> {
        let mut repeats = BTreeMap::<RealIrreducible, usize>::new();
        for irreducible in known {
            if self.pivot.is_none_or(|pivot| irreducible.homes.contains(&pivot)) {
                let mut here = irreducible.clone();
                here.homes.retain(|home| self.members.binary_search(home).is_ok());
                *repeats.entry(here).or_default() += 1;
            }
        }
        seen.retain(|irreducible| match repeats.get_mut(irreducible) {
            Some(count) if *count > 0 => {
                *count -= 1;
                false
            }
            _ => true,
        });
        seen
    }
}

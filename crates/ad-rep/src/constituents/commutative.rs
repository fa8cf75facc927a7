//! Exact dimensions for an orbit whose orbitals commute, in O(M²).
//!
//! For an element `A` of the commutant and a point `x` of an orbit of size `n`,
//! `(Aᵏ)ₓₓ = Σ (d/n)·λᵏ` over the eigenvalues `λ` and the dimensions `d` of their eigenspaces.
//! Modulo a prime, Berlekamp-Massey turns these moments into the rational function with those
//! poles and residues, and a gcd counts the poles of each residue without finding any. An element
//! with as many eigenvalues as there are orbitals separates the irreducibles, which proves the count.

use std::collections::BTreeMap;

use ad_groups::{Orbitals, SeededStream};

use super::modular::{PRIME, Polynomial, dot, fold};

/// One orbit's orbitals, numbered by the cell that each meets in the row of its first point.
pub(super) struct Scheme<'a> {
    orbitals: &'a Orbitals,
    orbit: &'a [usize],
    /// The cell of each orbital within the orbit.
    cell_of_label: Vec<u32>,
    /// A point of each cell. Cell 0 is the first point alone.
    leaders: Vec<usize>,
    /// The cell of each point of `orbit`.
    cells: Vec<u32>,
}

/// For each cell, the cells that it reads and their coefficients.
type SparseRows = Vec<Vec<(u32, u32)>>;

impl<'a> Scheme<'a> {
    pub(super) fn new(orbitals: &'a Orbitals, orbit: &'a [usize]) -> Self {
        let mut cell_of_label = vec![u32::MAX; orbitals.count()];
        let mut leaders = Vec::new();
        let mut cell = |&point: &usize| {
            let cell = &mut cell_of_label[orbitals.label(orbit[0], point)];
            if *cell == u32::MAX {
                *cell = leaders.len() as u32;
                leaders.push(point);
            }
            *cell
        };
        let cells = orbit.iter().map(&mut cell).collect();
        Self { orbitals, orbit, cell_of_label, leaders, cells }
    }

    /// The number of the orbital that holds `(from, to)`.
    fn between(&self, from: usize, to: usize) -> usize {
        self.cell_of_label[self.orbitals.label(from, to)] as usize
    }

    fn transpose(&self, cell: usize) -> usize {
        self.between(self.leaders[cell], self.orbit[0])
    }

    /// Whether two generic elements commute. Their weights are fixed pseudo-random 64-bit words,
    /// so a non-zero commutator vanishes by chance less than once in 2⁴⁰.
    pub(super) fn is_commutative(&self) -> bool {
        let rank = self.leaders.len();
        if (0..rank).all(|cell| self.transpose(cell) == cell) {
            return true;
        }
        let mut stream = SeededStream::new(0);
        let weights: Vec<[u64; 2]> =
            (0..rank).map(|_| [stream.next_u64(), stream.next_u64()]).collect();
        let first_column: Vec<[u64; 2]> =
            self.cells.iter().map(|&cell| weights[self.transpose(cell as usize)]).collect();
        self.leaders.iter().all(|&row| {
            let terms = self.orbit.iter().zip(&first_column).map(|(&point, [a_right, b_right])| {
                let [a_left, b_left] = weights[self.between(row, point)];
                a_left.wrapping_mul(*b_right).wrapping_sub(b_left.wrapping_mul(*a_right))
            });
            terms.fold(0, u64::wrapping_add) == 0
        })
    }

    /// The real dimension of each real irreducible, with 1 or 2 for the real or complex type.
    /// None if no element that was tried separates them.
    pub(super) fn real_irreducibles(
        &self,
        stream: &mut SeededStream,
    ) -> Option<Vec<(usize, usize)>> {
        let rank = self.leaders.len();
        let self_paired = (0..rank).filter(|&cell| self.transpose(cell) == cell).count();
        let real = self.eigenspace_counts(true, (rank + self_paired) / 2, stream)?;
        let complex = match self_paired == rank {
            true => real.clone(),
            false => self.eigenspace_counts(false, rank, stream)?,
        };
        // A real space of dimension d is a complex irreducible, or a conjugate pair of d/2 each.
        let mut pairs = BTreeMap::new();
        let mut shapes = Vec::new();
        for dimension in 1..=self.orbit.len() {
            let count = |counts: &BTreeMap<usize, usize>| counts.get(&dimension).map_or(0, |&c| c);
            let real_type = count(&real).checked_sub(count(&pairs))?;
            pairs.insert(2 * dimension, count(&complex).checked_sub(real_type)? / 2);
            shapes.extend(std::iter::repeat_n((dimension, 1), real_type));
            shapes.extend(std::iter::repeat_n((dimension, 2), count(&pairs)));
        }
        Some(shapes)
    }

    /// How many eigenspaces of each dimension a generic element has, or a generic symmetric one.
    /// Sparse elements are tried first, until one has the `expected` number of eigenvalues.
    fn eigenspace_counts(
        &self,
        symmetric: bool,
        expected: usize,
        stream: &mut SeededStream,
    ) -> Option<BTreeMap<usize, usize>> {
        [4, 16, 64, 256].into_iter().find_map(|support| {
            let rows = self.rows(&self.sparse_weights(support, symmetric, stream));
            let moments = moments(&rows, 2 * expected);
            let denominator = Polynomial::minimal(&moments);
            (denominator.degree() == expected)
                .then(|| count_residues(denominator, &moments, self.orbit.len()))
        })
    }

    /// Random weights on `support` orbitals of each size: the rare sizes often matter most.
    fn sparse_weights(
        &self,
        support: usize,
        symmetric: bool,
        stream: &mut SeededStream,
    ) -> Vec<u32> {
        let mut sizes = vec![0; self.leaders.len()];
        self.cells.iter().for_each(|&cell| sizes[cell as usize] += 1);
        let mut order: Vec<usize> = (0..sizes.len()).collect();
        stream.shuffle(&mut order);
        let mut taken = vec![0; self.orbit.len() + 1];
        let mut weights = vec![0; sizes.len()];
        for cell in order {
            taken[sizes[cell]] += 1;
            if taken[sizes[cell]] <= support {
                weights[cell] = (stream.next_u64() % PRIME) as u32;
                if symmetric {
                    weights[self.transpose(cell)] = weights[cell];
                }
            }
        }
        weights
    }

    /// The element with these weights, acting on the functions that are constant on cells.
    fn rows(&self, weights: &[u32]) -> SparseRows {
        let mut totals = vec![0; weights.len()];
        let mut row = |&leader: &usize| {
            for (&point, &cell) in self.orbit.iter().zip(&self.cells) {
                totals[cell as usize] += u64::from(weights[self.between(leader, point)]);
            }
            let entries = (0..).zip(&mut totals).filter(|(_, total)| **total != 0);
            entries.map(|(cell, total)| (cell, (std::mem::take(total) % PRIME) as u32)).collect()
        };
        self.leaders.iter().map(&mut row).collect()
    }
}

/// The first diagonal entry of the first `count` powers.
fn moments(rows: &SparseRows, count: usize) -> Vec<u32> {
    let mut vector = vec![0; rows.len()];
    let mut next = vector.clone();
    vector[0] = 1;
    let mut step = || {
        for (entry, row) in next.iter_mut().zip(rows) {
            let term = |&(cell, weight): &(u32, u32)| {
                fold(u64::from(weight) * u64::from(vector[cell as usize]))
            };
            *entry = (row.iter().map(term).sum::<u64>() % PRIME) as u32;
        }
        std::mem::swap(&mut vector, &mut next);
        next[0]
    };
    (0..count).map(|_| step()).collect()
}

/// How many poles of `Σ momentₖ / z^(k+1)` have the residue `d / size`, for each `d`.
fn count_residues(mut poles: Polynomial, moments: &[u32], size: usize) -> BTreeMap<usize, usize> {
    let coefficients = poles.coefficients();
    let numerator = (1..coefficients.len()).map(|low| dot(&coefficients[low..], moments));
    // The residue at a pole is numerator / slope, so this is `d·slope` where it is `d / size`.
    let mut target = Polynomial::new(numerator.collect()).scaled(size as u32);
    let mut slope = poles.derivative();
    let mut counts = BTreeMap::new();
    for dimension in 1..=size {
        let factor = poles.clone().gcd(target.clone().minus_multiple(dimension as u32, &slope));
        if factor.degree() > 0 {
            counts.insert(dimension, factor.degree());
            poles = poles.divided_by(&factor).0;
            if poles.degree() == 0 {
                break;
            }
            (target, slope) = (target.divided_by(&poles).1, slope.divided_by(&poles).1);
        }
    }
    counts
}

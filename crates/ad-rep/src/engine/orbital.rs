//! The commutant of a permutation group, acting on the functions that are constant on cells.

use std::ops::Range;

use ad_groups::{Orbitals, SeededStream};
use ad_linalg::{Mat, Scalar};

use super::{Algebra, Part};
use crate::Error;

/// The cells are the orbits of a subgroup within some orbits of the group: single points for the
/// whole space, or a stabiliser's orbits for a much smaller one. Coordinate `i` belongs to the
/// normalised indicator of cell `i`.
pub(crate) struct OrbitalAlgebra<'a> {
    orbitals: &'a Orbitals,
    /// The points, orbit by orbit and cell by cell.
    points: Vec<usize>,
    /// Where each cell starts in `points`, and where the last one ends.
    starts: Vec<usize>,
    /// The cells of each orbit.
    orbits: Vec<Range<usize>>,
}

impl<'a> OrbitalAlgebra<'a> {
    /// Points of one orbit share a cell when `cell_key` agrees on them.
    pub(crate) fn new<'o>(
        orbitals: &'a Orbitals,
        orbits: impl IntoIterator<Item = &'o Vec<usize>>,
        cell_key: impl Fn(usize) -> usize,
    ) -> Self {
        let (mut points, mut starts, mut ranges) = (Vec::new(), vec![0], Vec::new());
        for orbit in orbits {
            let first_cell = starts.len() - 1;
            let mut sorted = orbit.clone();
            sorted.sort_by_key(|&point| cell_key(point));
            for cell in sorted.chunk_by(|&a, &b| cell_key(a) == cell_key(b)) {
                points.extend_from_slice(cell);
                starts.push(points.len());
            }
            ranges.push(first_cell..starts.len() - 1);
        }
        Self { orbitals, points, starts, orbits: ranges }
    }

    /// The first point of a cell.
    pub(crate) fn point(&self, cell: usize) -> usize {
        self.points[self.starts[cell]]
    }

    /// The cells of each orbit.
    pub(crate) fn orbits(&self) -> &[Range<usize>] {
        &self.orbits
    }

    /// Splits each orbit by itself, which is cheaper and keeps the basis sparse.
    pub(crate) fn split_orbits<T: Scalar>(
        &self,
        stream: &mut SeededStream,
    ) -> Result<Vec<Part<T>>, Error> {
        let mut split =
            |rows: &Range<usize>| Part::split(rows.clone(), || self.sample(rows.clone(), stream));
        self.orbits.iter().map(&mut split).collect()
    }
}

impl<T: Scalar> Algebra<T> for OrbitalAlgebra<'_> {
    fn sample(&self, rows: Range<usize>, stream: &mut SeededStream) -> Result<Mat<T>, Error> {
        let salt = stream.next_u64();
        let sizes = self.orbitals.sizes();
        let weight = |label: usize| hashed_weight::<T>(salt, label) / (sizes[label] as f64).sqrt();
        // A table pays only if this block reads each orbital several times.
        let bounds = &self.starts[rows.start..=rows.end];
        let reads = rows.len() * (bounds[rows.len()] - bounds[0]);
        let tabulated = if 2 * sizes.len() <= reads { sizes.len() } else { 0 };
        let table: Vec<T> = (0..tabulated).map(weight).collect();

        let roots: Vec<f64> =
            bounds.windows(2).map(|ends| ((ends[1] - ends[0]) as f64).sqrt()).collect();
        let mut element = Mat::zeros(rows.len(), rows.len());
        for (j, cell) in rows.enumerate() {
            let labels = &self.orbitals.labels()[self.point(cell) * self.orbitals.degree()..];
            let weight_at = |&point: &usize| {
                let label = labels[point] as usize;
                table.get(label).copied().unwrap_or_else(|| weight(label))
            };
            let entries = element.col_as_slice_mut(j).iter_mut();
            for ((entry, ends), root) in entries.zip(bounds.windows(2)).zip(&roots) {
                let total: T = self.points[ends[0]..ends[1]].iter().map(weight_at).sum();
                *entry = total * (roots[j] / root);
            }
        }
        Ok(element)
    }
}

/// A uniform weight in [-1, 1) for each part. Hashing (SplitMix64) instead of drawing lets a
/// small block of a group with millions of orbitals pay only for those that it meets.
fn hashed_weight<T: Scalar>(salt: u64, label: usize) -> T {
    let mut word = salt.wrapping_add((label as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    word = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^= word >> 31;
    let uniform = |bits: u64| f64::from(bits as i32) / -f64::from(i32::MIN);
    T::from_parts(uniform(word), uniform(word >> 32))
}

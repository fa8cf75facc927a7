//! Several matrices on one pattern of sites, scaled so that one tolerance suits them all.

use std::ops::Range;

use ad_linalg::{Scalar, Small, SparseMatrix};
use ad_rep::Sites;

use crate::Error;
use crate::exact::Scales;

/// A *tile* holds the entries between two sites: of one matrix after another, each by columns.
/// The pattern is symmetric, and has the whole diagonal.
#[derive(Clone)]
pub(super) struct Tiles<T> {
    pub(super) sites: Sites,
    pub(super) matrices: usize,
    pub(super) starts: Vec<usize>,
    pub(super) targets: Vec<u32>,
    /// For each tile `(i, j)`, the index of `(j, i)`.
    pub(super) mirrors: Vec<u32>,
    /// Where each tile starts in `data`; empty if all sites have one size.
    offsets: Vec<usize>,
    pub(super) data: Vec<T>,
    /// The caller's colours and, for each matrix, the class of each site's scale.
    /// Sites of two classes cannot be exchanged.
    pub(super) classes: Vec<Vec<u32>>,
}

impl<T: Scalar> Tiles<T> {
    /// Each matrix over its largest entry.
    pub(super) fn new(matrices: &[SparseMatrix<T>], sites: &Sites) -> Result<Self, Error> {
        let owners = if sites.largest() > 1 { sites.owners() } else { Vec::new() };
        let owner = |variable: u32| *owners.get(variable as usize).unwrap_or(&variable);
        let mut tiles = Self::on_pattern(sites.clone(), matrices.len(), |site, targets| {
            for (matrix, row) in
                matrices.iter().flat_map(|m| sites.range(site).map(move |row| (m, row)))
            {
                targets.extend(matrix.row(row).0.iter().map(|&column| owner(column)));
            }
        })?;
        for (index, matrix) in matrices.iter().enumerate() {
            let unit = matrix.largest_magnitude();
            for (site, row) in
                (0..sites.count()).flat_map(|s| sites.range(s).map(move |row| (s, row)))
            {
                let (rows, (columns, values)) = (sites.range(site), matrix.row(row));
                let mut tile = tiles.starts[site];
                for (&column, &value) in columns.iter().zip(values) {
                    while tiles.targets[tile] != owner(column) {
                        tile += 1;
                    }
                    let within = column as usize - sites.range(owner(column) as usize).start;
                    let at = tiles.span(tile, index).start + within * rows.len() + row - rows.start;
                    tiles.data[at] = value / unit;
                }
            }
        }
        Ok(tiles)
    }

    /// Zeros on the pattern whose rows `neighbours` appends, made symmetric.
    fn on_pattern(
        sites: Sites,
        matrices: usize,
        neighbours: impl Fn(usize, &mut Vec<u32>),
    ) -> Result<Self, Error> {
        let count = sites.count();
        let mut missing = SparseMatrix::<f64>::from_entries(count, [])?;
        loop {
            let (mut starts, mut targets, mut row) = (vec![0], Vec::new(), Vec::new());
            for site in 0..count {
                neighbours(site, &mut row);
                row.extend(missing.row(site).0);
                row.push(site as u32);
                row.sort_unstable();
                row.dedup();
                targets.append(&mut row);
                starts.push(targets.len());
            }
            crate::error::check_limit("the number of entries", targets.len(), u32::MAX as usize)?;
            // Rows are met in order, so one cursor for each finds all the mirror images.
            let (mut cursors, mut absent) = (starts.clone(), Vec::new());
            let mut mirrors = Vec::with_capacity(targets.len());
            for site in 0..count {
                for &target in &targets[starts[site]..starts[site + 1]] {
                    let (at, end) = (&mut cursors[target as usize], starts[target as usize + 1]);
                    while *at < end && (targets[*at] as usize) < site {
                        *at += 1;
                    }
                    if *at == end || targets[*at] as usize != site {
                        absent.push((target as usize, site, 1.0));
                    }
                    mirrors.push(*at as u32);
                }
            }
            if !absent.is_empty() {
                missing = SparseMatrix::from_entries(count, absent.iter().copied())?;
                continue;
            }
            let mut offsets = Vec::new();
            if sites.variables() != count * sites.largest() {
                offsets.push(0);
                for (site, tile) in
                    (0..count).flat_map(|s| (starts[s]..starts[s + 1]).map(move |t| (s, t)))
                {
                    offsets.push(
                        offsets[tile]
                            + matrices * sites.size(site) * sites.size(targets[tile] as usize),
                    );
                }
            }
            let len = offsets
                .last()
                .copied()
                .unwrap_or(targets.len() * matrices * sites.largest().pow(2));
            crate::error::check_limit("the number of entries between coupled sites", len, 1 << 31)?;
            let (data, classes) = (vec![T::ZERO; len], Vec::new());
            return Ok(Self { sites, matrices, starts, targets, mirrors, offsets, data, classes });
        }
    }

    /// Divides each tile by the geometric mean of the largest at its two sites, so that variables
    /// in small units keep their differences.
    pub(super) fn scale_locally(&mut self) {
        for matrix in 0..self.matrices {
            let mut magnitudes = vec![0.0f64; self.sites.count()];
            self.each_tile(|site, tile| {
                let norm = norm(&self.data[self.span(tile, matrix)]);
                for end in [site, self.targets[tile] as usize] {
                    magnitudes[end] = magnitudes[end].max(norm);
                }
            });
            let scales = Scales::of_magnitudes(&magnitudes, 0.0);
            for site in 0..self.sites.count() {
                for tile in self.row(site) {
                    let (factor, span) =
                        (scales.factor(site, self.targets[tile] as usize), self.span(tile, matrix));
                    self.data[span].iter_mut().for_each(|entry| *entry = *entry * factor);
                }
            }
            self.classes.push((0..magnitudes.len()).map(|site| scales.class(site)).collect());
        }
    }

    /// The tiles among some ascending sites.
    pub(super) fn restricted_to(&self, points: &[usize]) -> Result<Self, Error> {
        let sites = Sites::from_sizes(
            &points.iter().map(|&site| self.sites.size(site)).collect::<Vec<_>>(),
        )?;
        let mut part = Self::on_pattern(sites, self.matrices, |index, targets| {
            let within =
                |&target: &u32| points.binary_search(&(target as usize)).ok().map(|at| at as u32);
            targets.extend(self.targets[self.row(points[index])].iter().filter_map(within));
        })?;
        part.data = part.pulled(self, &self.data, |index| points[index]);
        Ok(part)
    }

    /// Data on this pattern whose tile `(i, j)` is tile `(image(i), image(j))` of `data` on `source`.
    pub(super) fn pulled(
        &self,
        source: &Self,
        data: &[T],
        image: impl Fn(usize) -> usize,
    ) -> Vec<T> {
        let mut pulled = vec![T::ZERO; self.data.len()];
        self.each_tile(|site, tile| {
            if let Some(found) = source.find(image(site), image(self.targets[tile] as usize)) {
                pulled[self.whole(tile)].copy_from_slice(&data[source.whole(found)]);
            }
        });
        pulled
    }

    /// `Q_iᴴ·A_ij·Q_j` in place of each tile of `data`.
    pub(super) fn turn_back(&self, data: &mut [T], turns: &[Small<T>]) {
        let mut scratch = Vec::new();
        self.each_tile(|site, tile| {
            let (left, right) = (&turns[site], &turns[self.targets[tile] as usize]);
            for entries in data[self.whole(tile)].chunks_exact_mut(left.rows() * right.rows()) {
                turn_back(entries, left.rows(), [left.entries(), right.entries()], &mut scratch);
            }
        });
    }

    #[inline]
    pub(super) fn row(&self, site: usize) -> Range<usize> {
        self.starts[site]..self.starts[site + 1]
    }

    #[inline]
    pub(super) fn each_tile(&self, mut visit: impl FnMut(usize, usize)) {
        (0..self.sites.count()).for_each(|site| self.row(site).for_each(|tile| visit(site, tile)));
    }

    #[inline]
    pub(super) fn find(&self, site: usize, target: usize) -> Option<usize> {
        let row = self.row(site);
        Some(row.start + self.targets[row].binary_search(&(target as u32)).ok()?)
    }

    /// Where a tile lies in the data.
    #[inline]
    pub(super) fn whole(&self, tile: usize) -> Range<usize> {
        if self.offsets.is_empty() {
            let len = self.matrices * self.sites.largest().pow(2);
            return tile * len..(tile + 1) * len;
        }
        self.offsets[tile]..self.offsets[tile + 1]
    }

    /// Where one matrix's part of a tile lies.
    #[inline]
    pub(super) fn span(&self, tile: usize, matrix: usize) -> Range<usize> {
        let whole = self.whole(tile);
        let len = if self.matrices == 1 { whole.len() } else { whole.len() / self.matrices };
        whole.start + matrix * len..whole.start + (matrix + 1) * len
    }
}

#[inline]
pub(super) fn norm<T: Scalar>(entries: &[T]) -> f64 {
    match entries {
        [only] if !T::IS_COMPLEX => only.norm(),
        _ => entries.iter().map(|entry| entry.norm_sqr()).sum::<f64>().sqrt(),
    }
}

/// The largest difference between two lists of entries.
pub(super) fn mismatch<T: Scalar>(a: &[T], b: &[T]) -> f64 {
    let squares = a.iter().zip(b).map(|(&a, &b)| (a - b).norm_sqr());
    squares
        .fold(0.0, |most, square| if square <= most { most } else { square.min(f64::MAX) })
        .sqrt()
}

/// `A ← Lᴴ·A·R` for a matrix of `rows` rows. An empty `L` or `R` is the identity.
#[inline]
pub(super) fn turn_back<T: Scalar>(
    entries: &mut [T],
    rows: usize,
    [left, right]: [&[T]; 2],
    scratch: &mut Vec<T>,
) {
    scratch.clear();
    for column in entries.chunks_exact(rows) {
        let dot = |vector: &[T]| vector.iter().zip(column).map(|(l, &a)| l.conj() * a).sum::<T>();
        if left.is_empty() {
            scratch.extend(column)
        } else {
            scratch.extend(left.chunks_exact(rows).map(dot))
        }
    }
    if right.is_empty() {
        return entries.copy_from_slice(scratch);
    }
    let columns = entries.len() / rows;
    for (sums, factors) in entries.chunks_exact_mut(rows).zip(right.chunks_exact(columns)) {
        sums.fill(T::ZERO);
        for (column, &factor) in scratch.chunks_exact(rows).zip(factors) {
            sums.iter_mut().zip(column).for_each(|(sum, &x)| *sum += x * factor);
        }
    }
}

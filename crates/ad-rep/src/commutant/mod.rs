//! The matrices that commute with a permutation group: those that are constant on its orbits on pairs.

mod components;
mod invariant;

use std::collections::HashMap;

use ad_groups::{Classes, Group, Orbitals, Permutation};
use ad_linalg::faer::mat::AsMatRef;
use ad_linalg::{Mat, MatRef, Scalar};

use crate::Error;
pub use components::{Basis, Coupled};
pub use invariant::Invariant;

/// The Hermitian matrices that a group leaves unchanged, as classes of entries that must be equal.
///
/// For real matrices each orbit on pairs is merged with its mirror image. Either way there is one
/// class for each free real parameter. Classes are numbered by first appearance, row by row, so two
/// groups that allow the same matrices have equal commutants.
///
/// Like indexing, its methods panic on a point, permutation or matrix that does not fit its degree.
///
/// ```
/// use ad_rep::groups::Group;
/// use ad_rep::{Commutant, c64};
///
/// let ring = Group::cyclic(5)?;
/// assert_eq!(Commutant::new::<c64>(&ring)?.row(0), [0, 1, 2, 3, 4]);
/// assert_eq!(Commutant::new::<f64>(&ring)?.row(0), [0, 1, 2, 2, 1]);
/// # Ok::<(), ad_rep::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Commutant {
    degree: usize,
    is_directed: bool,
    labels: Vec<u32>,
    sizes: Vec<u32>,
    /// The first pair of each class, as an index into `labels`.
    firsts: Vec<u32>,
}

impl Commutant {
    /// The invariant Hermitian matrices over `T`.
    ///
    /// # Errors
    /// [`Error::Groups`] if the degree is too large for orbitals.
    pub fn new<T: Scalar>(group: &Group) -> Result<Self, Error> {
        Ok(Self::of_orbitals(&group.orbitals()?, T::IS_COMPLEX))
    }

    pub(crate) fn of_orbitals(orbitals: &Orbitals, is_directed: bool) -> Self {
        let class = |label| if is_directed { label } else { orbitals.transpose(label).min(label) };
        let classes: Vec<usize> = (0..orbitals.count()).map(class).collect();
        let keys = orbitals.labels().iter().map(|&label| classes[label as usize]);
        Self::numbered(orbitals.degree(), is_directed, classes.len(), keys)
    }

    /// All Hermitian matrices over `T`: the commutant of the trivial group.
    pub fn trivial<T: Scalar>(degree: usize) -> Self {
        let key = |i: usize, j: usize| match T::IS_COMPLEX {
            true => i * degree + j,
            false => i.min(j) * degree + i.max(j),
        };
        let keys = (0..degree).flat_map(|i| (0..degree).map(move |j| key(i, j)));
        Self::numbered(degree, T::IS_COMPLEX, degree * degree, keys)
    }

    /// From a key under `bound` for each pair, equal within a class.
    fn numbered(
        degree: usize,
        is_directed: bool,
        bound: usize,
        keys: impl Iterator<Item = usize>,
    ) -> Self {
        let (mut numbers, mut labels) = (vec![u32::MAX; bound], Vec::with_capacity(degree.pow(2)));
        let (mut sizes, mut firsts) = (Vec::new(), Vec::new());
        keys.for_each(|key| {
            if numbers[key] == u32::MAX {
                numbers[key] = sizes.len() as u32;
                sizes.push(0);
                firsts.push(labels.len() as u32);
            }
            sizes[numbers[key] as usize] += 1;
            labels.push(numbers[key]);
        });
        Self { degree, is_directed, labels, sizes, firsts }
    }

    /// The commutant of the group that this one and `generators` generate.
    #[must_use]
    pub fn joined(&self, generators: &[Permutation]) -> Self {
        let mut classes = Classes::singletons(self.dimension());
        for generator in generators {
            self.all_moved_pairs(generator, |a, b| {
                classes.merge(a, b);
                true
            });
        }
        let keys = self.labels.iter().map(|&label| classes.leader(label) as usize);
        Self::numbered(self.degree, self.is_directed, self.dimension(), keys)
    }

    /// The submatrices on `points`, which become 0, 1, 2, ….
    #[must_use]
    pub fn restricted_to(&self, points: &[usize]) -> Self {
        let (len, pairs) = (points.len(), points.len().pow(2));
        let labels = points.iter().flat_map(|&i| points.iter().map(move |&j| self.label(i, j)));
        if self.dimension() <= 16 * pairs {
            return Self::numbered(len, self.is_directed, self.dimension(), labels);
        }
        // A few points must not pay for a table of every class.
        let mut keys = HashMap::new();
        let key = |label| {
            let next = keys.len();
            *keys.entry(label).or_insert(next)
        };
        Self::numbered(len, self.is_directed, pairs, labels.map(key))
    }

    /// Whether `permutation` maps every class to itself.
    pub fn is_kept_by(&self, permutation: &Permutation) -> bool {
        self.all_moved_pairs(permutation, |a, b| a == b)
    }

    /// Whether `holds` accepts the label of each pair that moves with the label of its image.
    fn all_moved_pairs(
        &self,
        permutation: &Permutation,
        mut holds: impl FnMut(u32, u32) -> bool,
    ) -> bool {
        let images = permutation.images();
        let is_fixed = |point: &usize| images[*point] as usize == *point;
        let (fixed, moved): (Vec<usize>, Vec<usize>) = (0..self.degree).partition(is_fixed);
        moved.into_iter().all(|i| {
            let image = images[i] as usize;
            let (from, to) = (self.row(i), self.row(image));
            // Mirror images share a label, so a pair with an earlier moved point has been seen.
            let start = if self.is_directed { 0 } else { i };
            let mut later = from[start..].iter().zip(&images[start..]);
            later.all(|(&a, &j)| holds(a, to[j as usize]))
                && match self.is_directed {
                    true => fixed.iter().all(|&j| holds(self.row(j)[i], self.row(j)[image])),
                    false => fixed.iter().take_while(|&&j| j < i).all(|&j| holds(from[j], to[j])),
                }
        })
    }

    /// The matrix with each entry replaced by the mean of its class. An invariant matrix comes
    /// back bit for bit.
    pub fn average<T: Scalar>(
        &self,
        matrix: impl AsMatRef<T = T, Rows = usize, Cols = usize>,
    ) -> Mat<T> {
        self.spelled_out(&self.means(matrix.as_mat_ref()))
    }

    /// The mean over each class of the transpose. Pairing column `j` with row `j` of the labels
    /// reads both in order, and transposition only permutes the classes.
    fn means<T: Scalar>(&self, matrix: MatRef<'_, T>) -> Vec<T> {
        assert_eq!(matrix.shape(), (self.degree, self.degree), "the matrix has another degree");
        // Summing differences from one member keeps the rounding small in a large class.
        let mut sums: Vec<_> = self.first_pairs().map(|(i, j)| (matrix[(j, i)], T::ZERO)).collect();
        for (j, column) in matrix.col_iter().enumerate() {
            for (&label, &entry) in self.row(j).iter().zip(column.iter()) {
                let (member, excess) = &mut sums[label as usize];
                *excess += entry - *member;
            }
        }
        let mean = |(&(member, excess), &size): (&(T, T), &u32)| member + excess / f64::from(size);
        sums.iter().zip(&self.sizes).map(mean).collect()
    }

    /// The matrix whose entry `[j, i]` is the value of the class of `(i, j)`.
    pub(crate) fn spelled_out<T: Scalar>(&self, values: &[T]) -> Mat<T> {
        self.columns(values, 0..self.degree)
    }

    fn columns<T: Scalar>(&self, values: &[T], columns: std::ops::Range<usize>) -> Mat<T> {
        let labels = &self.labels[columns.start * self.degree..];
        Mat::from_fn(self.degree, columns.len(), |i, j| {
            values[labels[j * self.degree + i] as usize]
        })
    }

    /// The number of points.
    #[inline]
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The number of classes: the free real parameters of a matrix.
    pub fn dimension(&self) -> usize {
        self.sizes.len()
    }

    /// The free real parameters of any Hermitian matrix of this size and kind.
    pub fn unconstrained_dimension(&self) -> usize {
        if self.is_directed { self.degree.pow(2) } else { self.degree * (self.degree + 1) / 2 }
    }

    /// The class of every pair, row by row.
    #[inline]
    pub fn labels(&self) -> &[u32] {
        &self.labels
    }

    /// The classes of the pairs `(i, 0)`, `(i, 1)`, ….
    #[inline]
    pub fn row(&self, i: usize) -> &[u32] {
        &self.labels[i * self.degree..][..self.degree]
    }

    /// The class of `(i, j)`.
    #[inline]
    pub fn label(&self, i: usize, j: usize) -> usize {
        self.row(i)[j] as usize
    }

    /// The number of pairs in each class.
    pub fn sizes(&self) -> &[u32] {
        &self.sizes
    }

    /// The first pair of each class.
    pub fn first_pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        let degree = self.degree as u32;
        self.firsts.iter().map(move |&first| ((first / degree) as usize, (first % degree) as usize))
    }

    /// For each class, that of the mirror images of its pairs.
    pub fn mirrors(&self) -> impl Iterator<Item = usize> {
        self.first_pairs().map(|(i, j)| self.label(j, i))
    }

    /// The least point and the size of each orbit.
    pub fn orbits(&self) -> Vec<(usize, usize)> {
        let class = |point: usize| self.label(point, point);
        let leads =
            |&point: &usize| self.firsts[class(point)] as usize == point * (self.degree + 1);
        (0..self.degree).filter(leads).map(|p| (p, self.sizes[class(p)] as usize)).collect()
    }
}

//! Orbits on ordered pairs of points.

use crate::action::{Action, Move, orbits_of};
use crate::chain::Tree;
use crate::classes::Classes;
use crate::limits::check_degree_up_to;
use crate::{Error, Group, MAX_DENSE_DEGREE};

/// The orbits of a group on ordered pairs `(i, j)`, the diagonal included. A matrix commutes with
/// the group exactly when it is constant on each of them.
///
/// They are numbered from 0 in order of first appearance, row by row, so equal groups give equal
/// labels.
///
/// ```
/// let orbitals = ad_groups::Group::cyclic(3)?.orbitals()?;
/// assert_eq!(orbitals.labels(), [0, 1, 2, 2, 0, 1, 1, 2, 0]);
/// assert_eq!((orbitals.count(), orbitals.symmetric_count()), (3, 2));
/// # Ok::<(), ad_groups::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Orbitals {
    degree: usize,
    labels: Vec<u32>,
    sizes: Vec<usize>,
    /// The first pair of each orbital, as an index into `labels`.
    firsts: Vec<u32>,
}

impl Orbitals {
    /// For each orbit, one row is carried to all the others along a Schreier tree. Its columns
    /// are then merged into the orbits of its point's stabiliser.
    pub(crate) fn of(group: &Group) -> Result<Self, Error> {
        let (action, degree) = (group.action(), group.degree());
        check_degree_up_to(degree, MAX_DENSE_DEGREE)?;
        let labels = vec![0; degree * degree];
        let mut orbitals = Self { degree, labels, sizes: Vec::new(), firsts: Vec::new() };
        for orbit in group.orbits() {
            let base_point = group.first_base_point().filter(|&b| orbit.contains(&(b as usize)));
            let tree = Tree::grow(action, base_point.unwrap_or(orbit[0] as u32), |_| true);
            orbitals.carry_root_row(action, &tree);
            let columns = if let Some(point) = base_point {
                orbits_of(degree, action.moves().iter().filter(|step| step.image(point) == point))
            } else if group.known_order().is_some_and(|order| *order == orbit.len().into()) {
                Classes::singletons(degree)
            } else {
                orbitals.merge_columns(action, &tree)
            };
            orbitals.number_rows(&orbit, &columns);
        }
        Ok(orbitals)
    }

    fn row(&self, point: u32) -> &[u32] {
        &self.labels[point as usize * self.degree..][..self.degree]
    }

    fn row_mut(&mut self, point: usize) -> &mut [u32] {
        &mut self.labels[point * self.degree..][..self.degree]
    }

    /// Labels each pair in the orbit's rows with a column `j` such that `(root, j)` is equivalent.
    fn carry_root_row(&mut self, action: &Action, tree: &Tree) {
        let mut row: Vec<u32> = (0..self.degree as u32).collect();
        let mut scratch = Vec::new();
        self.row_mut(tree.root() as usize).copy_from_slice(&row);
        for (&point, link) in tree.points.iter().zip(&tree.links).skip(1) {
            row.copy_from_slice(self.row(tree.points[link.parent as usize]));
            action.moves()[link.id as usize].pull(&mut row, !link.backward, &mut scratch);
            self.row_mut(point as usize).copy_from_slice(&row);
        }
    }

    /// Merges the labels of pairs that a generator links outside the tree. A generator costs its
    /// support in each row that it fixes, and a whole row in each other.
    fn merge_columns(&self, action: &Action, tree: &Tree) -> Classes {
        let mut columns = Classes::singletons(self.degree);
        let mut arrival = vec![None; self.degree];
        for (&point, link) in tree.points.iter().zip(&tree.links).skip(1) {
            arrival[point as usize] = Some((link.id as usize, link.backward));
        }
        for &point in &tree.points {
            for (id, step) in action.moves().iter().enumerate() {
                let image = step.image(point);
                let is_tree_edge = arrival[image as usize] == Some((id, false))
                    || arrival[point as usize] == Some((id, true));
                if !is_tree_edge {
                    self.merge_rows(point, image, step, &mut columns);
                }
            }
        }
        columns
    }

    fn merge_rows(&self, point: u32, image: u32, step: &Move, columns: &mut Classes) {
        let (from, to) = (self.row(point), self.row(image));
        let mut link = |a: u32, b: u32| _ = a != b && columns.merge(a, b);
        if let Some(images) = step.dense_images(false) {
            from.iter().zip(images).for_each(|(&label, &j)| link(label, to[j as usize]));
            return;
        }
        let mut fixed_from = 0;
        for (j, k) in step.pairs().map(|(j, k)| (j as usize, k as usize)) {
            if point != image {
                (fixed_from..j).for_each(|fixed| link(from[fixed], to[fixed]));
            }
            link(from[j], to[k]);
            fixed_from = j + 1;
        }
        if point != image {
            (fixed_from..self.degree).for_each(|fixed| link(from[fixed], to[fixed]));
        }
    }

    /// Replaces the columns in the orbit's rows by final labels.
    fn number_rows(&mut self, orbit: &[usize], columns: &Classes) {
        let mut label_of = vec![u32::MAX; self.degree];
        for index in orbit[0] * self.degree..(orbit[0] + 1) * self.degree {
            let column = self.labels[index];
            let leader = columns.leader(column) as usize;
            if label_of[leader] == u32::MAX {
                label_of[leader] = self.sizes.len() as u32;
                self.sizes.push(orbit.len() * columns.size(column));
                self.firsts.push(index as u32);
            }
            label_of[column as usize] = label_of[leader];
        }
        for &point in orbit {
            self.row_mut(point).iter_mut().for_each(|label| *label = label_of[*label as usize]);
        }
    }

    /// The number of points.
    #[inline]
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The number of orbitals: the dimension of the space of invariant matrices.
    pub fn count(&self) -> usize {
        self.sizes.len()
    }

    /// The number of orbits on unordered pairs, the diagonal included: the dimension of the space
    /// of invariant real symmetric matrices.
    pub fn symmetric_count(&self) -> usize {
        (0..self.count()).filter(|&label| label <= self.transpose(label)).count()
    }

    /// The orbital of `(i, j)`.
    ///
    /// # Panics
    /// Like indexing, if a point is not below the degree.
    #[inline]
    pub fn label(&self, i: usize, j: usize) -> usize {
        self.labels[i * self.degree..][..self.degree][j] as usize
    }

    /// The orbital of every pair, row by row.
    #[inline]
    pub fn labels(&self) -> &[u32] {
        &self.labels
    }

    /// The orbital of every pair, row by row, without a copy.
    pub fn into_labels(self) -> Vec<u32> {
        self.labels
    }

    /// The number of pairs in each orbital.
    pub fn sizes(&self) -> &[usize] {
        &self.sizes
    }

    /// The first pair of an orbital, in row order.
    ///
    /// # Panics
    /// Like indexing, if `label` is not below the count.
    pub fn representative(&self, label: usize) -> (usize, usize) {
        let index = self.firsts[label] as usize;
        (index / self.degree, index % self.degree)
    }

    /// The orbital that holds `(j, i)` for each `(i, j)` in orbital `label`.
    ///
    /// # Panics
    /// Like indexing, if `label` is not below the count.
    pub fn transpose(&self, label: usize) -> usize {
        let (i, j) = self.representative(label);
        self.label(j, i)
    }
}

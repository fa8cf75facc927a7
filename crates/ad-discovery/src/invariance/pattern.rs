//! Which entries of a matrix a group forces to be equal.

use ad_groups::Permutation;
use ad_linalg::{Mat, Scalar};

/// The orbitals of a group, in a form that takes one more generator at little cost.
///
/// For a real matrix each orbital is merged with its transpose. Either way there is one class
/// for each free real parameter. Classes are numbered by first appearance, so two groups that
/// allow the same matrices have equal patterns.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pattern {
    degree: usize,
    is_directed: bool,
    labels: Vec<u32>,
    sizes: Vec<u32>,
}

impl Pattern {
    /// The pattern of the trivial group on Hermitian matrices over `T`.
    pub(crate) fn trivial<T: Scalar>(degree: usize) -> Self {
        let (mut labels, mut sizes) = (vec![0; degree * degree], Vec::new());
        for i in 0..degree {
            for j in 0..degree {
                if T::IS_COMPLEX || i <= j {
                    labels[i * degree + j] = sizes.len() as u32;
                    sizes.push(if T::IS_COMPLEX || i == j { 1 } else { 2 });
                } else {
                    labels[i * degree + j] = labels[j * degree + i];
                }
            }
        }
        Self { degree, is_directed: T::IS_COMPLEX, labels, sizes }
    }

    /// The pattern of the group that this one and `generators` generate.
    pub(crate) fn joined(&self, generators: &[Permutation]) -> Self {
        let mut parents: Vec<u32> = (0..self.sizes.len() as u32).collect();
        for generator in generators {
            self.all_moved_pairs(generator, |a, b| {
                unite(&mut parents, a, b);
                true
            });
        }
        // A parent precedes its child, so it already holds its new number.
        let mut sizes = Vec::new();
        for label in 0..parents.len() {
            let parent = parents[label] as usize;
            if parent == label {
                parents[label] = sizes.len() as u32;
                sizes.push(0);
            } else {
                parents[label] = parents[parent];
            }
            sizes[parents[label] as usize] += self.sizes[label];
        }
        let labels = self.labels.iter().map(|&label| parents[label as usize]).collect();
        Self { labels, sizes, ..*self }
    }

    /// Whether `permutation` maps every class to itself.
    pub(crate) fn is_kept_by(&self, permutation: &Permutation) -> bool {
        self.all_moved_pairs(permutation, |a, b| a == b)
    }

    /// Whether `holds` accepts the label of each pair that moves with the label of its image.
    fn all_moved_pairs(
        &self,
        permutation: &Permutation,
        mut holds: impl FnMut(u32, u32) -> bool,
    ) -> bool {
        let images = permutation.images();
        let mut moved = (0..self.degree).filter(|&i| images[i] as usize != i);
        moved.all(|i| {
            let image = images[i] as usize;
            let (from, to) = (self.row(i), self.row(image));
            let forwards = from.iter().zip(images).all(|(&a, &j)| holds(a, to[j as usize]));
            let mut fixed = (0..self.degree).filter(|&j| images[j] as usize == j);
            forwards
                && (!self.is_directed || fixed.all(|j| holds(self.row(j)[i], self.row(j)[image])))
        })
    }

    /// The matrix whose entries are the means of those of `matrix` over each class.
    pub(crate) fn average<T: Scalar>(&self, matrix: &Mat<T>) -> Mat<T> {
        // Row `j` of the labels classes column `j` too: transposition permutes the classes.
        let mut means = vec![T::ZERO; self.sizes.len()];
        for j in 0..self.degree {
            for (&label, &entry) in self.row(j).iter().zip(matrix.col_as_slice(j)) {
                means[label as usize] += entry;
            }
        }
        for (mean, &size) in means.iter_mut().zip(&self.sizes) {
            *mean = *mean / f64::from(size);
        }
        let mut average = Mat::zeros(self.degree, self.degree);
        for j in 0..self.degree {
            for (entry, &label) in average.col_as_slice_mut(j).iter_mut().zip(self.row(j)) {
                *entry = means[label as usize];
            }
        }
        average
    }

    pub(crate) fn degree(&self) -> usize {
        self.degree
    }

    /// The labels of all pairs, row by row.
    pub(crate) fn labels(&self) -> &[u32] {
        &self.labels
    }

    pub(crate) fn row(&self, i: usize) -> &[u32] {
        &self.labels[i * self.degree..][..self.degree]
    }

    /// The free real parameters of a matrix with this pattern.
    pub(crate) fn parameters(&self) -> usize {
        self.sizes.len()
    }

    /// The free real parameters of any Hermitian matrix of this size and kind.
    pub(crate) fn unconstrained_parameters(&self) -> usize {
        let degree = self.degree;
        if self.is_directed { degree * degree } else { degree * (degree + 1) / 2 }
    }

    /// The least point and the size of each orbit.
    pub(crate) fn orbits(&self) -> Vec<(usize, usize)> {
        let mut orbits = Vec::new();
        let mut latest = None;
        for point in 0..self.degree {
            let label = self.row(point)[point];
            if Some(label) > latest {
                latest = Some(label);
                orbits.push((point, self.sizes[label as usize] as usize));
            }
        }
        orbits
    }
}

/// Merges two classes under the lesser root.
#[inline]
fn unite(parents: &mut [u32], mut a: u32, mut b: u32) {
    while parents[a as usize] != parents[b as usize] {
        if parents[a as usize] < parents[b as usize] {
            std::mem::swap(&mut a, &mut b);
        }
        let above = parents[a as usize];
        parents[a as usize] = parents[b as usize];
        if above == a {
            return;
        }
        a = above;
    }
}

#[cfg(test)]
mod tests {
    use ad_groups::{Group, SeededStream};
    use ad_linalg::c64;

    use super::*;

    #[test]
    fn joining_one_generator_at_a_time_gives_the_orbitals() {
        let mut stream = SeededStream::new(1);
        for degree in 1..40 {
            let generators: Vec<_> =
                [6, 12].map(|power| stream.permutation(degree).pow(power)).into();
            let orbitals = Group::new(degree, generators.clone()).unwrap().orbitals().unwrap();
            let join = |start: Pattern| start.joined(&generators[..1]).joined(&generators[1..]);
            let real = join(Pattern::trivial::<f64>(degree));
            let complex = join(Pattern::trivial::<c64>(degree));
            assert_eq!(real.parameters(), orbitals.symmetric_count());
            assert_eq!(complex.parameters(), orbitals.count());
            assert!(generators.iter().all(|g| real.is_kept_by(g) && complex.is_kept_by(g)));
            assert_eq!(real, Pattern::trivial::<f64>(degree).joined(&generators));
        }
    }
}

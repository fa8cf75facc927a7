//! Projects known permutations out of a matrix.

use ad_groups::Permutation;
use ad_linalg::{Mat, Scalar};

/// A permutation with less than this share of its energy outside the span adds nothing to it.
const DEPENDENT: f64 = 1e-8;

/// The span of some permutation matrices, the identity among them.
pub(super) struct Deflation {
    permutations: Vec<Permutation>,
    /// An orthonormal basis of the span, as coefficients on the permutations up to its own.
    basis: Vec<Vec<f64>>,
}

impl Deflation {
    pub(super) fn of_identity(degree: usize) -> Self {
        let mut deflation = Self { permutations: Vec::new(), basis: Vec::new() };
        deflation.push(Permutation::identity(degree));
        deflation
    }

    pub(super) fn push(&mut self, p: Permutation) {
        let overlaps: Vec<f64> = self.permutations.iter().map(|q| agreements(q, &p)).collect();
        let shadow = self.shadow(&overlaps);
        let whole = p.degree() as f64;
        let outside = whole - shadow.iter().zip(&overlaps).map(|(a, b)| a * b).sum::<f64>();
        if outside > DEPENDENT * whole {
            let coefficients = shadow.iter().map(|x| -x).chain([1.0]);
            self.basis.push(coefficients.map(|x| x / outside.sqrt()).collect());
            self.permutations.push(p);
        }
    }

    pub(super) fn apply<T: Scalar>(&self, mut a: Mat<T>) -> Mat<T> {
        let overlaps: Vec<T> = self.permutations.iter().map(|p| overlap(p, &a)).collect();
        for (p, weight) in self.permutations.iter().zip(self.shadow(&overlaps)) {
            (0..p.degree()).for_each(|j| a[(p.image(j), j)] -= weight);
        }
        a
    }

    /// The coefficients of the projection on the span, from the overlaps with the permutations.
    fn shadow<T: Scalar>(&self, overlaps: &[T]) -> Vec<T> {
        let mut coefficients = vec![T::ZERO; overlaps.len()];
        for vector in &self.basis {
            let along: T = overlaps.iter().zip(vector).map(|(&x, &weight)| x * weight).sum();
            coefficients.iter_mut().zip(vector).for_each(|(sum, &weight)| *sum += along * weight);
        }
        coefficients
    }
}

/// `⟨P, Q⟩`: the number of points on which two permutations agree.
pub(super) fn agreements(p: &Permutation, q: &Permutation) -> f64 {
    p.images().iter().zip(q.images()).filter(|(a, b)| a == b).count() as f64
}

/// `⟨P, A⟩`.
pub(super) fn overlap<T: Scalar>(p: &Permutation, a: &Mat<T>) -> T {
    (0..p.degree()).map(|j| a[(p.image(j), j)]).sum()
}

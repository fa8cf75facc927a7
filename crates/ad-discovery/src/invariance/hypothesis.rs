//! The covariances that a group of permutations, with or without signs, allows.
//!
//! A signed permutation of `M` columns is a plain one of `2M` points, of which `i + M` stands for
//! the negative of column `i`.

use ad_groups::{Permutation, strongest_forest};
use ad_linalg::{Mat, Scalar};
use ad_rep::Commutant;

#[derive(Clone)]
pub(crate) struct Hypothesis {
    plain: Commutant,
    doubled: Option<Commutant>,
    dimension: usize,
    /// The dimension with no symmetry.
    whole: usize,
}

impl Hypothesis {
    pub(crate) fn trivial<T: Scalar>(degree: usize, is_signed: bool) -> Self {
        let plain = Commutant::trivial::<T>(degree);
        let negation = || signed(&Permutation::identity(degree), &vec![true; degree]);
        let doubled = is_signed.then(|| Commutant::trivial::<T>(2 * degree).joined(&[negation()]));
        Self { dimension: plain.dimension(), whole: plain.dimension(), plain, doubled }
    }

    /// The hypothesis that `generators` are symmetries too.
    pub(crate) fn joined(&self, generators: &[Permutation]) -> Self {
        let Some(doubled) = &self.doubled else {
            let plain = self.plain.joined(generators);
            return Self { dimension: plain.dimension(), plain, doubled: None, ..*self };
        };
        let unsigned: Vec<_> = generators.iter().map(|g| unsigned(g).0).collect();
        let (plain, doubled) = (self.plain.joined(&unsigned), doubled.joined(generators));
        // A class and its negative share one parameter, and one that is its own negative has none.
        let (size, mut is_free) = (self.degree(), vec![false; doubled.dimension()]);
        for (same, opposite) in (0..size).map(|i| doubled.row(i).split_at(size)) {
            for (&a, &b) in same.iter().zip(opposite) {
                is_free[a.min(b) as usize] = a != b;
            }
        }
        let dimension = is_free.iter().filter(|&&is_free| is_free).count();
        Self { plain, doubled: Some(doubled), dimension, ..*self }
    }

    pub(crate) fn is_kept_by(&self, generator: &Permutation) -> bool {
        self.acted_on().is_kept_by(generator)
    }

    /// The nearest matrix that the hypothesis allows.
    pub(crate) fn average<T: Scalar>(&self, matrix: &Mat<T>) -> Mat<T> {
        let size = self.degree();
        match &self.doubled {
            None => self.plain.average(matrix),
            Some(classes) => {
                classes.average(doubled(matrix)).submatrix(0, 0, size, size).to_owned()
            }
        }
    }

    /// The number of columns.
    pub(crate) fn degree(&self) -> usize {
        self.plain.degree()
    }

    /// The free real parameters that are left.
    pub(crate) fn dimension(&self) -> usize {
        self.dimension
    }

    /// The free real parameters that are removed.
    pub(crate) fn constraints(&self) -> usize {
        self.whole - self.dimension
    }

    pub(crate) fn is_signed(&self) -> bool {
        self.doubled.is_some()
    }

    /// The classes of pairs of columns, whatever the signs.
    pub(crate) fn plain(&self) -> &Commutant {
        &self.plain
    }

    /// The classes of pairs of the points that generators act on.
    pub(crate) fn acted_on(&self) -> &Commutant {
        self.doubled.as_ref().unwrap_or(&self.plain)
    }

    /// A colour for each such pair, whose automorphisms are all the symmetries that follow.
    pub(crate) fn colours(&self) -> Vec<u32> {
        let Some(doubled) = &self.doubled else { return self.plain.labels().to_vec() };
        let size = self.degree();
        let of_row = |i: usize| {
            let row = doubled.row(i);
            // Entries that must be zero are all alike.
            let is_zero = move |j: usize| row[j] == row[(j + size) % (2 * size)];
            (0..2 * size).map(move |j| if is_zero(j) { 0 } else { row[j] + 1 })
        };
        (0..2 * size).flat_map(of_row).collect()
    }

    /// `permutation` as a generator, with the signs under which it best keeps `matrix`.
    pub(crate) fn lifted<T: Scalar>(
        &self,
        permutation: Permutation,
        matrix: &Mat<T>,
    ) -> Permutation {
        if !self.is_signed() {
            return permutation;
        }
        signed(&permutation, &best_flips(&permutation, matrix))
    }
}

/// The columns whose sign `permutation` must change to keep a definite `matrix` best.
pub(crate) fn best_flips<T: Scalar>(permutation: &Permutation, matrix: &Mat<T>) -> Vec<bool> {
    let (size, image) = (matrix.nrows(), |i| permutation.image(i));
    let unit = |i: usize| (matrix[(i, i)].re() * matrix[(image(i), image(i))].re()).sqrt().recip();
    let units: Vec<f64> = (0..size).map(unit).collect();
    agreeing_flips(&Mat::from_fn(size, size, |i, j| {
        (matrix[(i, j)].conj() * matrix[(image(i), image(j))]).re() * units[i] * units[j]
    }))
}

/// Flips that make the strong entries of a symmetric matrix positive: along its strongest tree,
/// and then by the vote of all the others. At most half are set.
pub(crate) fn agreeing_flips(weights: &Mat<f64>) -> Vec<bool> {
    let size = weights.nrows();
    let mut signs = vec![1.0; size];
    for (point, parent) in strongest_forest(size, 0.0, |i, j| weights[(i, j)].abs()) {
        signs[point] =
            parent.map_or(1.0, |parent| signs[parent] * weights[(point, parent)].signum());
    }
    // Each change raises Σ sᵢsⱼwᵢⱼ, so one pass for each point is ample.
    for _ in 0..size {
        let mut is_settled = true;
        for j in 0..size {
            let all: f64 = weights.col_as_slice(j).iter().zip(&signs).map(|(w, s)| w * s).sum();
            if all * signs[j] - weights[(j, j)] < -1e-12 {
                (signs[j], is_settled) = (-signs[j], false);
            }
        }
        if is_settled {
            break;
        }
    }
    let majority = signs.iter().sum::<f64>().signum();
    signs.iter().map(|&sign| sign != majority).collect()
}

/// The signed permutation that sends column `i` to its image, negated if `flips[i]`.
pub(crate) fn signed(permutation: &Permutation, flips: &[bool]) -> Permutation {
    let size = flips.len();
    let image = |point: usize| {
        let is_negative = flips[point % size] != (point >= size);
        permutation.image(point % size) + size * usize::from(is_negative)
    };
    Permutation::from_images((0..2 * size).map(image).collect()).expect("each point comes once")
}

/// Undoes [`signed`].
pub(crate) fn unsigned(generator: &Permutation) -> (Permutation, Vec<bool>) {
    let size = generator.degree() / 2;
    let (images, flips) =
        (0..size).map(|i| generator.image(i)).map(|j| (j % size, j >= size)).unzip();
    (Permutation::from_images(images).expect("opposite points stay opposite"), flips)
}

/// The covariance of the columns and their negatives.
pub(crate) fn doubled<T: Scalar>(matrix: &Mat<T>) -> Mat<T> {
    let size = matrix.nrows();
    Mat::from_fn(2 * size, 2 * size, |i, j| {
        let entry = matrix[(i - size * usize::from(i >= size), j - size * usize::from(j >= size))];
        if (i < size) == (j < size) { entry } else { -entry }
    })
}

/// `matrix` with the signs of some variables changed.
pub(crate) fn flipped<T: Scalar>(matrix: &Mat<T>, flips: &[bool]) -> Mat<T> {
    let entry =
        |i: usize, j: usize| if flips[i] == flips[j] { matrix[(i, j)] } else { -matrix[(i, j)] };
    Mat::from_fn(flips.len(), flips.len(), entry)
}

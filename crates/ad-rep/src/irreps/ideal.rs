//! Cuts one copy of an irreducible out of the functions on the group.
//!
//! The conjugate character lies among the `d` copies of its irreducible under left translation.
//! Right translations commute with those, so an eigenvector of a Hermitian combination of them, in
//! the character's Krylov space, lies in a single copy. Its left translates span that copy, and an
//! error ε in the span leaves only ε² in the matrices.

use ad_groups::SeededStream;
use ad_linalg::{Mat, MatRef, Scalar, c64, hermitian_eigen};

use crate::dense::{
    add_multiple, adjoint_times, energy, gaussian, inner_product, scale, times, unitary_factor,
};
use crate::{CharacterTable, Error};

const ATTEMPTS: usize = 6;

/// The residual at which a Lanczos vector is an eigenvector.
const CONVERGED: f64 = 1e-10;

/// Translations of the group as lookup tables, drawn as needed and shared by all irreducibles.
pub(super) struct RegularRepresentation<'a> {
    table: &'a CharacterTable,
    stream: SeededStream,
    /// `x ↦ s·x` for each generator `s`, or for the identity if there is none.
    generators: Vec<Vec<u32>>,
    /// `x ↦ g·x` for random `g`.
    left: Vec<Vec<u32>>,
    /// `x ↦ x·g` for random `g`.
    right: Vec<Vec<u32>>,
}

impl<'a> RegularRepresentation<'a> {
    pub(super) fn new(table: &'a CharacterTable, seed: u64) -> Self {
        let elements = table.elements();
        let given = elements.generator_indices();
        let translation = |&s| (0..elements.len()).map(|x| elements.product(s, x) as u32).collect();
        let generators =
            if given.is_empty() { &[0] } else { given }.iter().map(translation).collect();
        Self { table, stream: SeededStream::new(seed), generators, left: vec![], right: vec![] }
    }

    /// The generators' matrices in the irreducible of a row of the table.
    pub(super) fn irreducible(&mut self, row: usize) -> Result<Vec<Mat<c64>>, Error> {
        let (table, dimension) = (self.table, self.table.dimension(row));
        if dimension == 1 {
            let value = |s: &Vec<u32>| table.value(row, table.classes().class_of(s[0] as usize));
            let matrix = |s| unitary_factor(Mat::from_fn(1, 1, |_, _| value(s)));
            return Ok(self.generators.iter().map(matrix).collect());
        }
        let character = table.character(row);
        let order = table.elements().len();
        let norm = (order as f64).sqrt();
        let start =
            Mat::from_fn(order, 1, |x, _| character[table.classes().class_of(x)].conj() / norm);
        for attempt in 0..ATTEMPTS {
            // Too few right translations generate a subgroup, and leave every eigenvalue repeated.
            let (terms, translates) = (4 << attempt, (2 * dimension + 4) * (1 + attempt / 2));
            self.draw(terms, translates);
            if let Some(vector) = self.vector_in_one_copy(&start, dimension, terms)?
                && let Some(matrices) = self.matrices(&vector, dimension, translates)?
            {
                return Ok(matrices);
            }
        }
        Err(Error::Unverified { what: "an irreducible's matrices" })
    }

    fn draw(&mut self, right: usize, left: usize) {
        let elements = self.table.elements();
        let mut translation = |on_left: bool| {
            let g = self.stream.below(elements.len());
            let image = |x| if on_left { elements.product(g, x) } else { elements.product(x, g) };
            (0..elements.len()).map(|x| image(x) as u32).collect()
        };
        self.right.extend((self.right.len()..right).map(|_| translation(false)));
        self.left.extend((self.left.len()..left).map(|_| translation(true)));
    }

    /// Lanczos with full orthogonalisation. Rounding leaks into other irreducibles and may add
    /// steps, but their Ritz vectors have no weight on `start`, so they are never chosen.
    fn vector_in_one_copy(
        &mut self,
        start: &Mat<c64>,
        dimension: usize,
        terms: usize,
    ) -> Result<Option<Mat<c64>>, Error> {
        let share = (terms as f64).sqrt().recip();
        let weights: Vec<c64> =
            (0..terms).map(|_| gaussian::<c64>(&mut self.stream) * share).collect();
        let mut krylov = start.clone();
        let (mut diagonal, mut beside) = (Vec::new(), Vec::new());
        for steps in 1..=6 * dimension {
            let mut next = self.right_combination(&weights, krylov.col_as_slice(steps - 1));
            diagonal.push(inner_product(krylov.subcols(steps - 1, 1), next.as_ref()).re);
            for _ in 0..2 {
                let overlaps = adjoint_times(krylov.as_ref(), next.as_ref());
                add_multiple(
                    &mut next,
                    -c64::ONE,
                    times(krylov.as_ref(), overlaps.as_ref()).as_ref(),
                );
            }
            let length = energy(next.as_ref()).sqrt();
            beside.push(length);
            let exhausted = length < CONVERGED;
            if exhausted
                || (steps >= dimension && (steps - dimension).is_multiple_of(dimension.div_ceil(8)))
            {
                let found = simple_ritz_vector(&diagonal, &beside, dimension)?;
                if exhausted || found.is_some() {
                    return Ok(found.map(|mix| times(krylov.as_ref(), mix.as_ref())));
                }
            }
            scale(&mut next, c64::from_real(1.0 / length));
            krylov.reserve(start.nrows(), (steps + 1).next_power_of_two());
            krylov.resize_with(start.nrows(), steps + 1, |x, _| next[(x, 0)]);
        }
        Ok(None)
    }

    /// `Σ (w·R + conj(w)·Rᴴ)·f` over the right translations `R` and their weights `w`.
    fn right_combination(&self, weights: &[c64], f: &[c64]) -> Mat<c64> {
        let mut result = Mat::zeros(f.len(), 1);
        let sum = result.col_as_slice_mut(0);
        for (weight, translation) in weights.iter().zip(&self.right) {
            for (x, &y) in translation.iter().enumerate() {
                sum[x] += weight * f[y as usize];
                sum[y as usize] += weight.conj() * f[x];
            }
        }
        result
    }

    /// The generators on the span of the vector's left translates, if that has the right dimension
    /// and is invariant.
    fn matrices(
        &self,
        vector: &Mat<c64>,
        dimension: usize,
        translates: usize,
    ) -> Result<Option<Vec<Mat<c64>>>, Error> {
        let (order, f) = (vector.nrows(), vector.col_as_slice(0));
        let frame = Mat::from_fn(order, translates, |x, k| f[self.left[k][x] as usize]);
        let gram = hermitian_eigen(adjoint_times(frame.as_ref(), frame.as_ref()).as_ref())?;
        let values = gram.values();
        if values[dimension - 1] < 1e-2 * values[0] || values[dimension] > 1e-14 * values[0] {
            return Ok(None);
        }
        let whitener =
            Mat::from_fn(translates, dimension, |i, k| gram.vectors()[(i, k)] / values[k].sqrt());
        let basis = times(frame.as_ref(), whitener.as_ref());
        Ok(self.generators.iter().map(|s| restriction(basis.as_ref(), s)).collect())
    }
}

/// The coefficients of the best converged Ritz vector whose eigenvalue is simple in the
/// irreducible, which shows in its weight of `1/dimension` on the start.
fn simple_ritz_vector(
    diagonal: &[f64],
    beside: &[f64],
    dimension: usize,
) -> Result<Option<Mat<c64>>, Error> {
    let steps = diagonal.len();
    let tridiagonal = Mat::from_fn(steps, steps, |i, j| match i.abs_diff(j) {
        0 => diagonal[i],
        1 => beside[i.min(j)],
        _ => 0.0,
    });
    let (_, vectors) = hermitian_eigen(tridiagonal.as_ref())?.into_parts();
    let residual = |k: usize| (beside[steps - 1] * vectors[(steps - 1, k)]).abs();
    let best = (0..steps)
        .filter(|&k| (vectors[(0, k)].powi(2) * dimension as f64 - 1.0).abs() < 1e-6)
        .min_by(|&a, &b| residual(a).total_cmp(&residual(b)))
        .filter(|&k| residual(k) < CONVERGED);
    Ok(best.map(|k| Mat::from_fn(steps, 1, |i, _| c64::from_real(vectors[(i, k)]))))
}

/// A left translation's matrix on orthonormal columns; none if it takes energy out of their span.
fn restriction(basis: MatRef<'_, c64>, translation: &[u32]) -> Option<Mat<c64>> {
    let (order, dimension) = basis.shape();
    let pulled = Mat::from_fn(order, dimension, |x, k| basis[(translation[x] as usize, k)]);
    let matrix = adjoint_times(pulled.as_ref(), basis);
    let kept = energy(matrix.as_ref()) / dimension as f64;
    ((kept - 1.0).abs() < 1e-12).then(|| unitary_factor(matrix))
}

//! From families of aligned subspaces to a checked [`Decomposition`].

use ad_groups::{Group, SeededStream};
use ad_linalg::{Mat, MatRef, Scalar, c64};

use super::{Component, Decomposition, Kind};
use crate::Error;
use crate::dense::{adjoint_times, distance, energy, gaussian, times};
use crate::engine::{Algebra, Family, Subspace};

const UNVERIFIED: Error = Error::Unverified { what: "the decomposition" };

impl<T: Scalar> Decomposition<T> {
    /// Sorts the families and lays them out. `character` gives the sum of `χ(g)/χ(1) − 1` over
    /// the generators, for the irreducible on a subspace.
    pub(crate) fn assemble(
        mut families: Vec<Family<T>>,
        character: impl Fn(&Subspace<T>) -> c64,
    ) -> Self {
        families.sort_by_cached_key(|family| {
            let (copy, value) = (&family.copies[0], character(&family.copies[0]));
            // Rounded, so that equal values tie and the seed does not decide the order.
            let falling = |x: f64| -(x * 1e10).round() as i64;
            let shape = (copy.basis.ncols(), family.copies.len(), family.units);
            (falling(value.re), falling(value.im), shape, copy.rows.start)
        });
        Self::laid_out(families, 0.0)
    }

    /// The families side by side, in the order given.
    pub(crate) fn laid_out(families: Vec<Family<T>>, residual: f64) -> Self {
        let copies = families.iter().flat_map(|family| &family.copies);
        let degree = copies.map(|copy| copy.basis.ncols()).sum();
        let mut basis = Mat::zeros(degree, degree);
        let mut components = Vec::with_capacity(families.len());
        let mut offset = 0;
        for Family { units, copies } in families {
            let kind = match units {
                1 if !T::IS_COMPLEX => Kind::Real,
                4 => Kind::Quaternionic,
                _ => Kind::Complex,
            };
            let (dimension, multiplicity) = (copies[0].basis.ncols(), copies.len());
            components.push(Component { offset, dimension, multiplicity, kind, units });
            for copy in copies {
                let phase = leading_phase(copy.basis.as_ref()).conj();
                for k in 0..dimension {
                    let column = &mut basis.col_as_slice_mut(offset + k)[copy.rows.clone()];
                    let source = copy.basis.col_as_slice(k);
                    column.iter_mut().zip(source).for_each(|(to, &from)| *to = from * phase);
                }
                offset += dimension;
            }
        }
        Self { basis, components, residual }
    }

    /// Measures the residual on a fresh element, and refuses one over `limit`.
    ///
    /// A matrix has the block form exactly when it commutes with every `⊕ I ⊗ X_ρ`, so one such
    /// matrix and one vector, both random, test it in O(M²).
    pub(crate) fn verified(
        mut self,
        algebra: &dyn Algebra<T>,
        limit: f64,
        stream: &mut SeededStream,
    ) -> Result<Self, Error> {
        let n = self.degree();
        let element = algebra.sample(0..n, stream)?;
        let apply = |z: &Mat<T>| {
            let image = times(element.as_ref(), times(self.basis(), z.as_ref()).as_ref());
            adjoint_times(self.basis(), image.as_ref())
        };
        let weights: Vec<[T; 2]> = (0..n).map(|_| [gaussian(stream), gaussian(stream)]).collect();
        let probe = Mat::from_fn(n, 1, |_, _| gaussian::<T>(stream));
        let one_way = apply(&self.stirred(&probe, &weights));
        let other_way = self.stirred(&apply(&probe), &weights);
        let size = (energy(one_way.as_ref()) + energy(other_way.as_ref())).sqrt();
        self.residual = distance(one_way.as_ref(), other_way.as_ref()) / size;
        if self.residual <= limit { Ok(self) } else { Err(UNVERIFIED) }
    }

    /// `(⊕ I ⊗ X_ρ)·z`, where `X_ρ` is a diagonal matrix plus a weighted cyclic shift.
    fn stirred(&self, z: &Mat<T>, weights: &[[T; 2]]) -> Mat<T> {
        let mut result = z.clone();
        for component in &self.components {
            let repeats = component.repeats();
            for start in component.columns().step_by(repeats) {
                for k in 0..repeats {
                    let [own, next] = weights[component.offset + k];
                    result[(start + k, 0)] =
                        own * z[(start + k, 0)] + next * z[(start + (k + 1) % repeats, 0)];
                }
            }
        }
        result
    }

    /// Refuses a decomposition whose blocks do not have the known number of free entries.
    pub(crate) fn spanning(self, orbitals: usize) -> Result<Self, Error> {
        if self.commutant_dimension() == orbitals { Ok(self) } else { Err(UNVERIFIED) }
    }

    /// Moves row `i` of the basis to `points[i]`.
    pub(super) fn move_rows_to(&mut self, points: &[usize]) {
        let mut before = vec![T::ZERO; points.len()];
        for k in 0..points.len() {
            let column = self.basis.col_as_slice_mut(k);
            before.copy_from_slice(column);
            points.iter().zip(&before).for_each(|(&point, &value)| column[point] = value);
        }
    }
}

/// The phase of the first entry that is clearly not zero. Dividing a whole copy by it keeps the
/// alignment, and makes constants positive and one-dimensional characters independent of the seed.
fn leading_phase<T: Scalar>(copy: MatRef<'_, T>) -> T {
    let floor = 0.25 / copy.nrows() as f64;
    let leader = copy.col(0).iter().find(|x| x.norm_sqr() > floor);
    leader.map_or(T::ONE, |&x| x / x.norm())
}

/// The sorting key of [`Decomposition::assemble`], where row `i` stands for `points[i]`.
pub(crate) fn permutation_character<T: Scalar>(
    group: &Group,
    points: &[usize],
) -> impl Fn(&Subspace<T>) -> c64 {
    let mut row_of = vec![0; points.len()];
    points.iter().enumerate().for_each(|(row, &point)| row_of[point] = row);
    let images = |&point: &usize| -> Vec<usize> {
        let images = group.generators().iter().map(|generator| generator.image(point));
        images.filter(|&image| image != point).map(|image| row_of[image]).collect()
    };
    let moves: Vec<Vec<usize>> = points.iter().map(images).collect();
    move |Subspace { rows, basis }| {
        let mut total = T::ZERO;
        for column in (0..basis.ncols()).map(|k| basis.col_as_slice(k)) {
            for (&value, images) in column.iter().zip(&moves[rows.clone()]) {
                for &image in images {
                    total += (column[image - rows.start] - value).conj() * value;
                }
            }
        }
        // The conjugate puts the positive frequency of a cycle before the negative one.
        total.conj().to_c64() / basis.ncols() as f64
    }
}

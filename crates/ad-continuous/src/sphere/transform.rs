use std::f64::consts::SQRT_2;
use std::marker::PhantomData;

use ad_linalg::{Scalar, c64};
use pulp::Arch;

use super::Sampling;
use super::harmonics::{check_degree, zonal_index};
use super::rings::{RingPair, RingTransform};
use crate::error::{Result, check_count};
use crate::grid::{Axis, Grid};
use crate::numerics::phase::alternating;
use crate::transform::{Layout, Rows, Transform};

/// Four times what the highest degree needs.
const MAX_RINGS: usize = 4 * crate::MAX_DEGREE + 4;

/// The spherical harmonic transform: `a_lm = ∫ f·conj Y_l^m dΩ`, and `f = Σ a_lm·Y_l^m`, for the
/// degrees `l ≤ L`. The harmonics are those of [`spherical_harmonic`](crate::spherical_harmonic):
/// real for `f64`, complex for `c64`.
///
/// A row of samples runs ring by ring from north to south, each ring eastward from longitude 0.
/// `a_lm` is at [index](crate::harmonic_index) `l² + l + m`. Analysis is exact for a field with no
/// degree past `L`. A row costs `O(L³)` time, and the plan `O(L²)` memory.
///
/// ```
/// use ad_continuous::{Sampling, SphericalTransform, Transform, harmonic_index};
///
/// let plan = SphericalTransform::new(15, Sampling::GaussLegendre)?;
/// let height = plan.grid().sample(|point| point[0].cos());
/// let coefficients = plan.forward(&height)?;
/// let expected = (4.0 * std::f64::consts::PI / 3.0).sqrt();
/// assert!((coefficients[harmonic_index(1, 0)?] - expected).abs() < 1e-14);
/// # Ok::<(), ad_continuous::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SphericalTransform<T = f64> {
    layout: Layout,
    rings: RingTransform,
    values: PhantomData<T>,
}

impl<T: Scalar> SphericalTransform<T> {
    /// Plans on the sampling's default rings, with `2·max_degree + 2` longitudes.
    ///
    /// # Errors
    /// If the degree is past [`MAX_DEGREE`](crate::MAX_DEGREE), or the grid past
    /// [`MAX_LEN`](crate::MAX_LEN).
    pub fn new(max_degree: usize, sampling: Sampling) -> Result<Self> {
        check_degree(max_degree)?;
        let (rings, longitudes) = sampling.shape(max_degree);
        Self::with_shape(max_degree, sampling, rings, longitudes)
    }

    /// Plans on a grid of `rings` by `longitudes` points.
    ///
    /// # Errors
    /// If the degree is past [`MAX_DEGREE`](crate::MAX_DEGREE), there are fewer rings than the
    /// [`Sampling`] needs or fewer than `2·max_degree + 1` longitudes, or the grid has more than
    /// 16388 rings or [`MAX_LEN`](crate::MAX_LEN) points.
    pub fn with_shape(
        max_degree: usize,
        sampling: Sampling,
        rings: usize,
        longitudes: usize,
    ) -> Result<Self> {
        check_degree(max_degree)?;
        let most_rings = MAX_RINGS.min(crate::MAX_LEN / (2 * max_degree + 1));
        check_count("number of rings", rings, sampling.least_rings(max_degree)..=most_rings)?;
        check_count(
            "number of longitudes",
            longitudes,
            2 * max_degree + 1..=crate::MAX_LEN / rings,
        )?;
        Self::on_grid(max_degree, sampling.grid(rings, longitudes)?, Arch::new())
    }

    fn on_grid(max_degree: usize, input: Grid, arch: Arch) -> Result<Self> {
        let rings = RingTransform::new(max_degree, &input, arch)?;
        let output = Grid::line(Axis::indices("harmonic", (max_degree + 1).pow(2))?);
        let layout = Layout { input, output, scratch_len: rings.scratch_len() };
        Ok(Self { layout, rings, values: PhantomData })
    }

    /// A complex field is two real ones, each times its unit.
    fn units() -> impl Iterator<Item = T> {
        [T::ONE, T::from_parts(0.0, 1.0)].into_iter().take(1 + usize::from(T::IS_COMPLEX))
    }
}

impl<T: Scalar> Transform<T> for SphericalTransform<T> {}

impl<T: Scalar> Rows<T, T> for SphericalTransform<T> {
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn forward_row(&self, input: &[T], output: &mut [T], scratch: &mut [c64]) -> Result<()> {
        for unit in Self::units() {
            let part = |value: T| if is_first(unit) { value.re() } else { value.im() };
            let read = |pair: &RingPair, row: &mut [c64]| {
                let (north, south) =
                    (&input[pair.north * row.len()..], &input[pair.south * row.len()..]);
                for ((slot, &north), &south) in row.iter_mut().zip(north).zip(south) {
                    *slot = c64::new(part(north), part(south));
                }
            };
            self.rings.analyse(
                &read,
                &mut |m, column| write_order(unit, m, column, output),
                scratch,
            )?;
        }
        Ok(())
    }

    fn inverse_row(&self, input: &[T], output: &mut [T], scratch: &mut [c64]) -> Result<()> {
        for unit in Self::units() {
            let mut write = |pair: &RingPair, row: &[c64]| {
                let south = output[pair.south * row.len()..].iter_mut().zip(row);
                south.for_each(|(value, both)| set_part(unit, value, both.im));
                // Last, so that a lone north pole keeps its own value.
                let north = output[pair.north * row.len()..].iter_mut().zip(row);
                north.for_each(|(value, both)| set_part(unit, value, both.re));
            };
            self.rings.synthesise(
                &|m, column| read_order(unit, m, input, column),
                &mut write,
                scratch,
            )?;
        }
        Ok(())
    }
}

#[inline]
fn is_first<T: Scalar>(unit: T) -> bool {
    !T::IS_COMPLEX || unit.im() == 0.0
}

#[inline]
fn set_part<T: Scalar>(unit: T, value: &mut T, part: f64) {
    *value = if is_first(unit) { T::from_real(part) } else { T::from_parts(value.re(), part) };
}

/// The coefficients `c_lm` of order `m` of the real field `Re(f/unit)`.
fn read_order<T: Scalar>(unit: T, m: usize, coefficients: &[T], column: &mut [c64]) {
    for (l, slot) in (m..).zip(column) {
        let at = |index: usize| (coefficients[index] * unit.conj()).to_c64();
        let (positive, negative) = (at(zonal_index(l) + m), at(zonal_index(l) - m));
        *slot = if m == 0 {
            positive
        } else if T::IS_COMPLEX {
            positive * alternating(m) + negative.conj()
        } else {
            c64::new(positive.re, -negative.re) * SQRT_2
        };
    }
}

/// Adds `unit` times a real field's coefficients of orders `±m`; the first field overwrites.
fn write_order<T: Scalar>(unit: T, m: usize, column: &[c64], coefficients: &mut [T]) {
    let mut put = |index: usize, value: T| {
        coefficients[index] =
            if is_first(unit) { value } else { coefficients[index] + value * unit };
    };
    for (l, &c64 { re, im }) in (m..).zip(column) {
        if m == 0 {
            put(zonal_index(l), T::from_real(re));
        } else if T::IS_COMPLEX {
            put(zonal_index(l) + m, T::from_parts(re, im) * alternating(m));
            put(zonal_index(l) - m, T::from_parts(re, -im));
        } else {
            put(zonal_index(l) + m, T::from_real(re * SQRT_2));
            put(zonal_index(l) - m, T::from_real(-im * SQRT_2));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_instruction_set_gives_the_same_transform() -> Result<()> {
        let mut narrower = vec![Arch::Scalar];
        #[cfg(target_arch = "x86_64")]
        narrower.extend(pulp::x86::V3::try_new().map(Arch::V3));
        let degree = 150;
        let widest = SphericalTransform::<f64>::new(degree, Sampling::GaussLegendre)?;
        let coefficients = widest.output_grid().sample(|index| (index[0] * index[0]).sin());
        let field = widest.inverse(&coefficients)?;
        let gap = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>();
        let close = |a: &[f64], b: &[f64]| gap(a, b) < 1e-24 * gap(b, &vec![0.0; b.len()]);
        for arch in narrower {
            let plan = SphericalTransform::<f64>::on_grid(degree, widest.grid().clone(), arch)?;
            assert!(close(&plan.inverse(&coefficients)?, &field), "{arch:?}");
            assert!(close(&plan.forward(&field)?, &coefficients), "{arch:?}");
        }
        Ok(())
    }
}

//! Rotations, their Wigner matrices, and their action on harmonic coefficients.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use ad_linalg::{Mat, Scalar, c64};

use super::Direction;
use super::harmonics::max_degree_of;
use crate::error::{Result, check_count, check_finite, check_within, invalid};
use crate::numerics::phase::{alternating, cis_multiple};

/// An active, right-handed rotation of space. It is kept as an element of SU(2), so a full turn
/// is −1 on half-integer spins.
///
/// ```
/// use ad_continuous::{Direction, Rotation, evaluate_harmonics};
///
/// let rotation = Rotation::from_euler(0.3, 1.1, -2.0)?;
/// let field: [f64; 9] = [0.5, 1.0, -2.0, 0.25, 3.0, 0.0, 1.5, -1.0, 2.0];
/// let point = Direction::new(0.7, 4.0)?;
/// let carried = evaluate_harmonics(&rotation.rotate(&field)?, rotation.apply(point))?;
/// assert!((carried - evaluate_harmonics(&field, point)?).abs() < 1e-14);
/// # Ok::<(), ad_continuous::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rotation {
    /// The image of spin up: its components up and down.
    up: c64,
    down: c64,
}

impl Rotation {
    /// The highest spin of a Wigner matrix, and degree of a rotated field.
    pub const MAX_SPIN: usize = 2048;

    /// `R_z(alpha)·R_y(beta)·R_z(gamma)`, about fixed axes: `gamma` acts first. It takes the north
    /// pole to colatitude `beta` and longitude `alpha`.
    ///
    /// # Errors
    /// If an angle is not finite.
    pub fn from_euler(alpha: f64, beta: f64, gamma: f64) -> Result<Self> {
        [alpha, beta, gamma]
            .into_iter()
            .try_for_each(|angle| check_finite("Euler angle", angle))?;
        let (sin, cos) = (beta / 2.0).sin_cos();
        let (alpha, gamma) = (alpha / 2.0, gamma / 2.0);
        Ok(Self { up: c64::cis(-alpha - gamma) * cos, down: c64::cis(alpha - gamma) * sin })
    }

    /// The rotation by `angle` about `axis`.
    ///
    /// # Errors
    /// If the angle is not finite.
    pub fn about_axis(axis: Direction, angle: f64) -> Result<Self> {
        check_finite("angle", angle)?;
        let ([x, y, z], (sin, cos)) = (axis.to_vector(), (angle / 2.0).sin_cos());
        Ok(Self { up: c64::new(cos, -z * sin), down: c64::new(y * sin, -x * sin) })
    }

    /// The product in which `first` acts first.
    pub fn compose(&self, first: &Self) -> Self {
        let up = self.up * first.up - self.down.conj() * first.down;
        let down = self.down * first.up + self.up.conj() * first.down;
        let norm = (up.norm_sqr() + down.norm_sqr()).sqrt();
        Self { up: up / norm, down: down / norm }
    }

    /// The rotation that undoes this one.
    pub fn inverse(&self) -> Self {
        Self { up: self.up.conj(), down: -self.down }
    }

    /// Where a point goes.
    pub fn apply(&self, point: Direction) -> Direction {
        let [x, y, z] = point.to_vector();
        let (Self { up, down }, equatorial) = (*self, c64::new(x, y));
        let height =
            (up.norm_sqr() - down.norm_sqr()) * z - 2.0 * (up.conj() * down.conj() * equatorial).re;
        let equatorial = (up * up).conj() * equatorial - down * down * equatorial.conj()
            + up.conj() * down * (2.0 * z);
        Direction::towards([equatorial.re, equatorial.im, height])
    }

    /// Wigner's unitary matrix `D_{m′m} = e^{−im′α}·d_{m′m}(β)·e^{−imγ}` of an integer or
    /// half-integer spin `j`. Rows and columns ascend from `−j` to `j`, and `D(AB) = D(A)·D(B)`.
    /// It costs `O(j³)`.
    ///
    /// # Errors
    /// If the spin is not a multiple of ½ from 0 to [`MAX_SPIN`](Self::MAX_SPIN).
    pub fn wigner_matrix(&self, spin: f64) -> Result<Mat<c64>> {
        check_within("spin", spin, 0.0, Self::MAX_SPIN as f64)?;
        if (2.0 * spin).fract() != 0.0 {
            return Err(invalid("spin", spin, "a multiple of 0.5"));
        }
        let size = (2.0 * spin) as usize + 1;
        let mut small = SmallWigner::new(self, size);
        (1..size).for_each(|_| small.add_half());
        let [left, right] = self.phases(size);
        Ok(Mat::from_fn(size, size, |i, k| left[i] * right[k] * small.row(i)[k]))
    }

    /// The coefficients of the rotated field `f(R⁻¹x)`, in real harmonics for `f64` and complex
    /// ones for `c64`. It costs `O(L³)`.
    ///
    /// # Errors
    /// Unless there are `(L + 1)²` coefficients, for a degree `L` up to
    /// [`MAX_SPIN`](Self::MAX_SPIN).
    pub fn rotate<T: Scalar>(&self, coefficients: &[T]) -> Result<Vec<T>> {
        let max_degree = max_degree_of(coefficients.len())?;
        check_count("degree", max_degree, 0..=Self::MAX_SPIN)?;
        let mut small = SmallWigner::new(self, 2 * max_degree + 1);
        let mut rotated = vec![coefficients[0]];
        for l in 1..=max_degree {
            small.add_half();
            small.add_half();
            let band = to_complex_band(&coefficients[l * l..(l + 1) * (l + 1)]);
            rotated.extend(from_complex_band::<T>(&self.rotate_band(&small, band)));
        }
        Ok(rotated)
    }

    fn rotate_band(&self, small: &SmallWigner, mut band: Vec<c64>) -> Vec<c64> {
        let [left, right] = self.phases(band.len());
        band.iter_mut().zip(right).for_each(|(value, phase)| *value *= phase);
        let mixed = |i: usize| small.row(i).iter().zip(&band).map(|(d, a)| a * d).sum::<c64>();
        left.iter().enumerate().map(|(i, phase)| phase * mixed(i)).collect()
    }

    /// `e^{−imα}` and `e^{−imγ}` for each of `size` orders.
    fn phases(&self, size: usize) -> [Vec<c64>; 2] {
        let (up, down) = (self.up.arg(), self.down.arg());
        let orders = (0..size).map(|i| i as f64 - (size - 1) as f64 / 2.0);
        [up - down, up + down].map(|angle| orders.clone().map(|m| cis_multiple(m, angle)).collect())
    }
}

/// The real matrix `d(β)`, raised half a spin at a time by coupling to spin ½ (Risbo's recursion).
/// Every step is a contraction, so errors do not grow.
struct SmallWigner {
    cos: f64,
    sin: f64,
    size: usize,
    /// Rows `stride` apart, inside a border of zeros that spares the recursion its edge cases.
    entries: Vec<f64>,
    spare: Vec<f64>,
    stride: usize,
    roots: Vec<f64>,
}

impl SmallWigner {
    /// Starts at spin 0, with room to grow to `max_size` rows.
    fn new(rotation: &Rotation, max_size: usize) -> Self {
        let stride = max_size + 1;
        let spare = vec![0.0; stride * stride];
        let mut entries = spare.clone();
        entries[stride + 1] = 1.0;
        let roots = (0..max_size).map(|i| (i as f64).sqrt()).collect();
        Self {
            cos: rotation.up.norm(),
            sin: rotation.down.norm(),
            size: 1,
            entries,
            spare,
            stride,
            roots,
        }
    }

    fn row(&self, index: usize) -> &[f64] {
        &self.entries[(index + 1) * self.stride + 1..][..self.size]
    }

    fn add_half(&mut self) {
        let n = self.size;
        let rising = &self.roots[..=n];
        let falling: Vec<_> = rising.iter().rev().copied().collect();
        for i in 0..=n {
            let below = &self.entries[i * self.stride..][..n + 2];
            let same = &self.entries[(i + 1) * self.stride..][..n + 2];
            let (kept, raised) = (falling[i] / n as f64, rising[i] / n as f64);
            let row = &mut self.spare[(i + 1) * self.stride + 1..][..=n];
            for k in 0..=n {
                let from_same = kept * self.cos * same[k + 1] - raised * self.sin * below[k + 1];
                let from_lower = kept * self.sin * same[k] + raised * self.cos * below[k];
                row[k] = falling[k] * from_same + rising[k] * from_lower;
            }
        }
        std::mem::swap(&mut self.entries, &mut self.spare);
        self.size += 1;
    }
}

/// One degree's coefficients in complex harmonics.
fn to_complex_band<T: Scalar>(band: &[T]) -> Vec<c64> {
    let mut complex: Vec<_> = band.iter().map(|value| value.to_c64()).collect();
    if !T::IS_COMPLEX {
        let l = band.len() / 2;
        for m in 1..=l {
            complex[l - m] = c64::new(band[l + m].re(), band[l - m].re()) * FRAC_1_SQRT_2;
            complex[l + m] = complex[l - m].conj() * alternating(m);
        }
    }
    complex
}

fn from_complex_band<T: Scalar>(complex: &[c64]) -> Vec<T> {
    let mut band: Vec<_> = complex.iter().map(|value| T::from_parts(value.re, value.im)).collect();
    if !T::IS_COMPLEX {
        let l = band.len() / 2;
        for m in 1..=l {
            band[l + m] = T::from_real(SQRT_2 * complex[l - m].re);
            band[l - m] = T::from_real(SQRT_2 * complex[l - m].im);
        }
    }
    band
}

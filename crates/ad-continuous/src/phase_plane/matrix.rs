use std::f64::consts::PI;

use ad_linalg::c64;

use crate::error::{Error, Result, check_finite, invalid};

/// A matrix `[[a, b], [c, d]]` of determinant 1, which acts on the column (time, angular
/// frequency). It names a [`LinearCanonicalTransform`](crate::LinearCanonicalTransform).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CanonicalMatrix {
    entries: [f64; 4],
}

impl CanonicalMatrix {
    /// The matrix `[[a, b], [c, d]]`.
    ///
    /// # Errors
    /// [`Error::Determinant`] unless `ad − bc` is within 1e-9 of 1, beyond its own rounding error.
    pub fn new(a: f64, b: f64, c: f64, d: f64) -> Result<Self> {
        [a, b, c, d].into_iter().try_for_each(|entry| check_finite("matrix entry", entry))?;
        let determinant = a * d - b * c;
        let rounding = 8.0 * f64::EPSILON * ((a * d).abs() + (b * c).abs());
        if (determinant - 1.0).abs() <= (1e-9 + rounding).min(0.5) {
            Ok(Self::unchecked(a, b, c, d))
        } else {
            Err(Error::Determinant { determinant })
        }
    }

    /// Adding 0 turns `b = −0` into `+0`: the transform at `b = 0` is the limit from above.
    fn unchecked(a: f64, b: f64, c: f64, d: f64) -> Self {
        Self { entries: [a, b + 0.0, c, d] }
    }

    /// `[[cos α, sin α], [−sin α, cos α]]`. For `|α| < π` its transform is `e^{−iα/2}` times the
    /// fractional Fourier transform of order `2α/π`.
    ///
    /// # Errors
    /// If the angle is not finite.
    pub fn rotation(angle: f64) -> Result<Self> {
        check_finite("angle", angle)?;
        let (sin, cos) = angle.sin_cos();
        Ok(Self::unchecked(cos, sin, -sin, cos))
    }

    /// `[[1, b], [0, 1]]`: Fresnel propagation over a distance `z` at wavelength `λ`, for
    /// `b = λz/2π`. It multiplies the spectrum by `e^{−ibω²/2}`.
    ///
    /// # Errors
    /// If `b` is not finite.
    pub fn fresnel(b: f64) -> Result<Self> {
        Self::new(1.0, b, 0.0, 1.0)
    }

    /// `[[1, 0], [rate, 1]]`: multiplication by `e^{i·rate·t²/2}`, a thin lens.
    ///
    /// # Errors
    /// If the rate is not finite.
    pub fn chirp(rate: f64) -> Result<Self> {
        Self::new(1.0, 0.0, rate, 1.0)
    }

    /// `[[factor, 0], [0, 1/factor]]`, which gives `f(t/factor)/√factor`.
    ///
    /// # Errors
    /// If the factor is 0 or not finite.
    pub fn dilation(factor: f64) -> Result<Self> {
        if !factor.is_normal() {
            return Err(invalid("dilation factor", factor, "a finite number other than 0"));
        }
        Self::new(factor, 0.0, 0.0, factor.recip())
    }

    /// `[a, b, c, d]`.
    pub fn entries(&self) -> [f64; 4] {
        self.entries
    }

    /// The product `self·first`, in which `first` acts first.
    pub fn compose(&self, first: &Self) -> Self {
        let ([a, b, c, d], [e, f, g, h]) = (self.entries, first.entries);
        Self::unchecked(a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h)
    }

    /// The inverse matrix.
    pub fn inverse(&self) -> Self {
        let [a, b, c, d] = self.entries;
        Self::unchecked(d, -b, -c, a)
    }

    /// The sign, 1 or −1, in `L_self·L_first = ±L_{self·first}`.
    ///
    /// If no `b` is 0, it is −1 exactly when the factors' `b` share a sign and the product's has
    /// the other.
    ///
    /// ```
    /// let third = ad_continuous::CanonicalMatrix::rotation(std::f64::consts::TAU / 3.0)?;
    /// assert_eq!(third.composition_sign(&third), -1.0);
    /// # Ok::<(), ad_continuous::Error>(())
    /// ```
    pub fn composition_sign(&self, first: &Self) -> f64 {
        // A transform takes `e^{iτt²/2}` to `(a + bτ)^{−1/2}` times another Gaussian, with the
        // principal root. The sign flips when two principal arguments add up past the cut.
        let argument = |matrix: &Self, tau: c64| {
            let [a, b, ..] = matrix.entries;
            (b * tau.im).atan2(a + b * tau.re)
        };
        let [a, b, c, d] = first.entries;
        let between = c64::new(a * c + b * d, 1.0) / (a * a + b * b);
        let stepwise = argument(first, c64::I) + argument(self, between);
        if (stepwise - argument(&self.compose(first), c64::I)).abs() < PI { 1.0 } else { -1.0 }
    }
}

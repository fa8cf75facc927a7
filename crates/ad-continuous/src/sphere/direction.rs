use std::f64::consts::{PI, TAU};

use crate::error::{Result, check_finite, check_positive, check_within};

/// A point of the unit sphere, in radians: colatitude from the north pole (`+z`), and longitude
/// from `+x` towards `+y`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Direction {
    colatitude: f64,
    longitude: f64,
}

impl Direction {
    /// The point at the given angles.
    ///
    /// # Errors
    /// If the colatitude is outside `[0, π]`, or the longitude is not finite.
    pub fn new(colatitude: f64, longitude: f64) -> Result<Self> {
        check_within("colatitude", colatitude, 0.0, PI)?;
        check_finite("longitude", longitude)?;
        Ok(Self::unchecked(colatitude, longitude))
    }

    pub(crate) fn unchecked(colatitude: f64, longitude: f64) -> Self {
        Self { colatitude, longitude }
    }

    /// The direction of `[x, y, z]`, with its longitude in `[0, 2π]`.
    ///
    /// # Errors
    /// If the vector is 0 or not finite.
    pub fn from_vector(vector: [f64; 3]) -> Result<Self> {
        check_positive("length of the vector", vector[0].hypot(vector[1]).hypot(vector[2]))?;
        Ok(Self::towards(vector))
    }

    pub(super) fn towards([x, y, z]: [f64; 3]) -> Self {
        Self::unchecked(x.hypot(y).atan2(z), y.atan2(x).rem_euclid(TAU))
    }

    /// The angle from the north pole.
    pub fn colatitude(self) -> f64 {
        self.colatitude
    }

    /// The angle around the polar axis.
    pub fn longitude(self) -> f64 {
        self.longitude
    }

    /// The unit vector `[x, y, z]`.
    pub fn to_vector(self) -> [f64; 3] {
        let (sin, cos) = self.colatitude.sin_cos();
        [sin * self.longitude.cos(), sin * self.longitude.sin(), cos]
    }

    /// The great-circle distance to another point, accurate even next to 0 and π.
    pub fn angle_to(self, other: Self) -> f64 {
        let (u, v) = (self.to_vector(), other.to_vector());
        let length = |sign: f64| (0..3).map(|i| (u[i] + sign * v[i]).powi(2)).sum::<f64>().sqrt();
        2.0 * length(-1.0).atan2(length(1.0))
    }
}

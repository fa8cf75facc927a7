use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::error::Result;
use crate::grid::{Axis, Grid};
use crate::numerics::phase::root_of_unity;
use crate::numerics::quadrature::gauss_legendre_angles;

/// Where the rings of a spherical grid lie. Each ring has equally spaced longitudes from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sampling {
    /// At the zeros of a Legendre polynomial. Degree `L` needs `L + 1` rings, the default.
    #[default]
    GaussLegendre,
    /// At colatitudes `π(j + ½)/rings` (Fejér's first rule). Degree `L` needs `2L + 1` rings; the
    /// default is `2L + 2`.
    Equiangular,
    /// At colatitudes `πj/(rings − 1)`, both poles included (Clenshaw-Curtis). Degree `L` needs
    /// `2L + 1` rings, and at least 2; the default is `2L + 3`.
    EquiangularWithPoles,
    /// At colatitudes `πj/rings`, with the north pole and without the south pole (Driscoll and
    /// Healy; Fejér's second rule). Degree `L` needs `2L + 2` rings, the default.
    DriscollHealy,
}

impl Sampling {
    /// The default numbers of rings and of longitudes.
    pub fn shape(self, max_degree: usize) -> (usize, usize) {
        let rings = match self {
            Self::GaussLegendre => max_degree + 1,
            Self::Equiangular | Self::DriscollHealy => 2 * max_degree + 2,
            Self::EquiangularWithPoles => 2 * max_degree + 3,
        };
        (rings, 2 * max_degree + 2)
    }

    /// The fewest rings that integrate the product of two harmonics exactly.
    pub(super) fn least_rings(self, max_degree: usize) -> usize {
        match self {
            Self::GaussLegendre => max_degree + 1,
            Self::Equiangular => 2 * max_degree + 1,
            Self::EquiangularWithPoles => (2 * max_degree + 1).max(2),
            Self::DriscollHealy => 2 * max_degree + 2,
        }
    }

    pub(crate) fn grid(self, rings: usize, longitudes: usize) -> Result<Grid> {
        // Those rings lack the south pole, which would make them symmetric.
        let (kept, rings) = (rings, rings + usize::from(self == Self::DriscollHealy));
        let (mut colatitudes, mut weights): (Vec<_>, Vec<_>) = match self {
            Self::GaussLegendre => gauss_legendre_angles(rings),
            Self::Equiangular => northern_equiangular_rings(rings, rings, 1),
            Self::EquiangularWithPoles => northern_equiangular_rings(rings, rings - 1, 0),
            Self::DriscollHealy => northern_driscoll_healy_rings(kept),
        }
        .into_iter()
        .unzip();
        if rings % 2 == 1 {
            colatitudes[rings / 2] = FRAC_PI_2;
        }
        for north in (0..rings / 2).rev() {
            colatitudes.push(PI - colatitudes[north]);
            weights.push(weights[north]);
        }
        colatitudes.truncate(kept);
        weights.truncate(kept);
        let colatitudes = match self {
            Self::DriscollHealy => {
                weights[0] = 1.0;
                Axis::new("colatitude", colatitudes, weights)?.with_weightless_start()
            }
            _ => Axis::new("colatitude", colatitudes, weights)?,
        };
        Ok(Grid::new(vec![colatitudes, Axis::circle("longitude", longitudes, TAU)?]))
    }
}

/// The colatitude and weight of each ring down to the equator, for rings `π/intervals` apart, the
/// first `half_steps` half steps from the pole.
/// The weights integrate the cosine series through the rings term by term.
fn northern_equiangular_rings(
    rings: usize,
    intervals: usize,
    half_steps: usize,
) -> Vec<(f64, f64)> {
    let cosines: Vec<_> =
        (0..2 * intervals).map(|j| root_of_unity(j as u64, 2 * intervals).re).collect();
    let ring = |index: usize| {
        let position = 2 * index + half_steps;
        let term = |k: usize| {
            let count = if 2 * k == intervals { 1.0 } else { 2.0 };
            count * cosines[k * position % cosines.len()] / (4 * k * k - 1) as f64
        };
        let sum: f64 = (1..=intervals / 2).rev().map(term).sum();
        let share = if position == 0 { 1.0 } else { 2.0 };
        (FRAC_PI_2 * position as f64 / intervals as f64, share * (1.0 - sum) / intervals as f64)
    };
    (0..rings.div_ceil(2)).map(ring).collect()
}

/// The same for rings `π/intervals` apart from the pole, which has no weight. The weights integrate
/// the sine series of `f·sin θ` term by term.
fn northern_driscoll_healy_rings(intervals: usize) -> Vec<(f64, f64)> {
    let sines: Vec<_> =
        (0..2 * intervals).map(|j| root_of_unity(j as u64, 2 * intervals).im).collect();
    let ring = |index: usize| {
        let term = |k: usize| sines[k * index % sines.len()] / k as f64;
        let sum: f64 = (1..intervals).step_by(2).rev().map(term).sum();
        (PI * index as f64 / intervals as f64, 4.0 * sines[index] * sum / intervals as f64)
    };
    (0..=intervals / 2).map(ring).collect()
}

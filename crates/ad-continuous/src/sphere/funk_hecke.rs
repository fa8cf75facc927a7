//! Rotation-invariant kernels on the sphere of any dimension.

use std::f64::consts::{PI, TAU};

use ad_linalg::c64;

use super::harmonics::check_degree;
use crate::error::{Error, Result, check_count, check_within};
use crate::grid::{Axis, Grid};
use crate::numerics::gegenbauer::zonal_polynomials;
use crate::numerics::quadrature::gauss_legendre;
use crate::transform::{Layout, Rows, Transform};

/// How a sphere is measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// By area, which is 4π in three dimensions. Past about 430 dimensions the area underflows.
    #[default]
    Surface,
    /// With total mass 1.
    Probability,
}

/// The number of independent spherical harmonics of a degree on the unit sphere of `R^dimension`.
///
/// ```
/// assert_eq!(ad_continuous::harmonic_dimension(3, 10)?, 21);
/// # Ok::<(), ad_continuous::Error>(())
/// ```
///
/// # Errors
/// If the dimension is under 2 or past [`FunkHecke::MAX_DIMENSION`], the degree is past
/// [`MAX_DEGREE`](crate::MAX_DEGREE), or the count overflows.
pub fn harmonic_dimension(dimension: usize, degree: usize) -> Result<u128> {
    check_dimension(dimension)?;
    check_degree(degree)?;
    // The monomials in `dimension − 1` variables of this degree, and of the one below.
    let step = |(count, _): (u128, u128), l: usize| {
        let (factor, l) = ((l + dimension - 2) as u128, l as u128);
        let next = (count / l).checked_mul(factor)?.checked_add(count % l * factor / l)?;
        Some((next, count))
    };
    let counts = (1..=degree).try_fold((1, 0), step);
    counts.and_then(|(own, below)| own.checked_add(below)).ok_or(Error::Overflow { name: COUNT })
}

const COUNT: &str = "number of harmonics";

fn check_dimension(dimension: usize) -> Result<()> {
    check_count("dimension", dimension, 2..=FunkHecke::MAX_DIMENSION)
}

/// The Funk-Hecke transform. On the unit sphere of `R^dimension`, a kernel `k(x·y)` multiplies
/// every harmonic of degree `l` by `λ_l = ∫ k(x·y)·P_l(x·y) dμ(y)`, where `P_l` is the Gegenbauer
/// polynomial with `P_l(1) = 1`.
///
/// `forward` takes the kernel, sampled by the **angle** between `x` and `y`, to its eigenvalues.
/// `inverse` sums `Σ λ_l·Z_l` with the [zonal harmonics](Self::zonal_harmonics) `Z_l`. The
/// quadrature runs over the angle, so a kernel with a cone at 0, such as `e^{−angle}`, is as
/// accurate as a smooth one. For a sharply peaked kernel, raise `max_degree` until its eigenvalues
/// have died out.
///
/// ```
/// use ad_continuous::{FunkHecke, Measure};
///
/// let eigenvalues = FunkHecke::new(3, 2, Measure::Probability)?.kernel_eigenvalues(f64::exp)?;
/// assert!((eigenvalues[0] - 1f64.sinh()).abs() < 1e-14);
/// # Ok::<(), ad_continuous::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FunkHecke {
    layout: Layout,
    dimension: usize,
}

impl FunkHecke {
    /// The highest dimension.
    pub const MAX_DIMENSION: usize = 1_000_000;

    /// Plans for the degrees up to `max_degree`. The circle has dimension 2.
    ///
    /// # Errors
    /// As for [`harmonic_dimension`], or if the sphere's area underflows.
    pub fn new(dimension: usize, max_degree: usize, measure: Measure) -> Result<Self> {
        check_dimension(dimension)?;
        check_degree(max_degree)?;
        let mass = match measure {
            Measure::Surface => area(dimension),
            Measure::Probability => 1.0,
        };
        if !mass.is_normal() {
            return Err(Error::Overflow { name: "area (the probability measure needs none)" });
        }
        let peaks: Vec<_> =
            multiplicities(dimension).take(max_degree + 1).map(|n| n / mass).collect();
        if !peaks.iter().all(|peak| peak.is_finite()) {
            return Err(Error::Overflow { name: COUNT });
        }
        let degrees = Axis::new("degree", (0..=max_degree).map(|l| l as f64).collect(), peaks)?;
        let input = Grid::line(angles(dimension, max_degree, mass)?);
        Ok(Self {
            layout: Layout { input, output: Grid::line(degrees), scratch_len: 0 },
            dimension,
        })
    }

    /// The eigenvalue of each degree, for a kernel given as a function of the **cosine** `x·y`.
    ///
    /// # Errors
    /// [`Error::InvalidKernel`] if a value is not finite.
    pub fn kernel_eigenvalues(&self, kernel: impl Fn(f64) -> f64) -> Result<Vec<f64>> {
        let samples = self.grid().sample(|angle| match kernel(angle[0].cos()) {
            value if value.is_finite() => Ok(value),
            _ => Err(Error::InvalidKernel { at: angle[0].cos() }),
        });
        self.forward(&samples.into_iter().collect::<Result<Vec<_>>>()?)
    }

    /// The zonal harmonic `Z_l = Σ_m Y_lm(x)·conj Y_lm(y)` of each degree, at the given angle
    /// between `x` and `y`. It is `P_l(cos angle)` times the number of harmonics over the mass.
    ///
    /// # Errors
    /// If the angle is outside `[0, π]`.
    pub fn zonal_harmonics(&self, angle: f64) -> Result<Vec<f64>> {
        check_within("angle", angle, 0.0, PI)?;
        Ok(self.zonal(angle).collect())
    }

    fn zonal(&self, angle: f64) -> impl Iterator<Item = f64> {
        let peaks = self.layout.output.axes()[0].weights();
        peaks.iter().zip(zonal_polynomials(self.dimension, angle)).map(|(peak, value)| peak * value)
    }
}

impl Transform<f64> for FunkHecke {}

impl Rows<f64, f64> for FunkHecke {
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn forward_row(&self, input: &[f64], output: &mut [f64], _: &mut [c64]) -> Result<()> {
        let axis = &self.layout.input.axes()[0];
        output.fill(0.0);
        for ((&angle, weight), value) in axis.points().iter().zip(axis.weights()).zip(input) {
            let terms = output.iter_mut().zip(zonal_polynomials(self.dimension, angle));
            terms.for_each(|(sum, polynomial)| *sum += weight * value * polynomial);
        }
        Ok(())
    }

    fn inverse_row(&self, input: &[f64], output: &mut [f64], _: &mut [c64]) -> Result<()> {
        for (value, &angle) in output.iter_mut().zip(self.layout.input.axes()[0].points()) {
            *value =
                self.zonal(angle).zip(input).map(|(zonal, eigenvalue)| zonal * eigenvalue).sum();
        }
        Ok(())
    }
}

/// The area of the unit sphere of `R^dimension`.
fn area(dimension: usize) -> f64 {
    let (lowest, area) = if dimension.is_multiple_of(2) { (2, TAU) } else { (1, 2.0) };
    (lowest..dimension).step_by(2).fold(area, |area, below| area * TAU / below as f64)
}

/// [`harmonic_dimension`] for each degree, with the range of a float.
fn multiplicities(dimension: usize) -> impl Iterator<Item = f64> {
    (1..).scan((1.0, 0.0), move |(own, below): &mut (f64, f64), l: usize| {
        let count = *own + *below;
        (*own, *below) = (*own * (l + dimension - 2) as f64 / l as f64, *own);
        Some(count)
    })
}

/// A rule for the density `sin^{dimension−2}`, which narrows as `1/√dimension`. Nodes whose weight
/// underflows are left out.
fn angles(dimension: usize, max_degree: usize, mass: f64) -> Result<Axis> {
    let (nodes, weights) = gauss_legendre(2 * max_degree + 16 * dimension.isqrt() + 128, 0.0, PI);
    let ln_sine = |angle: f64| match angle.sin_cos() {
        (sin, _) if sin < 0.5 => sin.ln(),
        (_, cos) => (-cos * cos).ln_1p() / 2.0,
    };
    let density = |angle: f64| ((dimension - 2) as f64 * ln_sine(angle)).exp();
    let weights: Vec<_> = nodes.iter().zip(weights).map(|(&node, w)| w * density(node)).collect();
    let scale = mass / weights.iter().sum::<f64>();
    let scaled = nodes.into_iter().zip(weights).map(|(node, weight)| (node, weight * scale));
    let (nodes, weights) = scaled.filter(|(_, weight)| weight.is_normal()).unzip();
    Axis::new("angle", nodes, weights)
}

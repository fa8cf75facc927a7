//! The Dunkl transform of `Z₂^d`, through its eigenfunctions.

use ad_linalg::c64;

use crate::error::{Error, Result, check_count, check_finite, check_len};
use crate::error::{check_positive, check_within};
use crate::grid::Grid;
use crate::numerics::bessel::normalised_bessel_j;
use crate::numerics::dense::DenseMap;
use crate::numerics::oscillator::{Oscillator, stretched};
use crate::numerics::phase::times_i_to;
use crate::transform::{Layout, Rows, Transform};

/// The rank-one Dunkl kernel `E_k(z) = j_{k−1/2}(z) − i·z/(2k + 1)·j_{k+1/2}(z)`, where
/// `j_a(z) = Γ(a + 1)·(2/z)^a·J_a(z)`. At `k = 0` it is `e^{−iz}`.
///
/// ```
/// let value = ad_continuous::dunkl_kernel(1.0, 1.0)?;
/// assert!((value.re - 1f64.sin()).abs() < 1e-15);
/// # Ok::<(), ad_continuous::Error>(())
/// ```
///
/// # Errors
/// If the multiplicity is negative or past [`DunklTransform::MAX_MULTIPLICITY`], or `z` is not
/// finite or so large that its phase is lost.
pub fn dunkl_kernel(multiplicity: f64, z: f64) -> Result<c64> {
    check_multiplicity(multiplicity)?;
    check_finite("argument", z)?;
    let even = normalised_bessel_j(multiplicity - 0.5, z)?;
    let odd = normalised_bessel_j(multiplicity + 0.5, z)? * z / (2.0 * multiplicity + 1.0);
    Ok(c64::new(even, -odd))
}

fn check_multiplicity(multiplicity: f64) -> Result<()> {
    check_within("multiplicity", multiplicity, 0.0, DunklTransform::MAX_MULTIPLICITY)
}

/// The Dunkl transform of the sign changes `Z₂^d`. Along each axis, with multiplicity `k`,
/// `F(ξ) = ∫ f(x)·E_k(xξ)·|x|^{2k} dx / (2^{k+1/2}·Γ(k + 1/2))`, where `E_k` is [`dunkl_kernel`].
///
/// At `k = 0` this is the unitary Fourier transform, with `ξ` in radians per unit. The samples lie
/// at `width` times the Gauss nodes of the weight `|x|^{2k}·e^{−x²}`, which reach to about
/// `√(2·len)`, and the result at the nodes over `width`. The plan is exactly unitary. It is exact
/// for `e^{−x²/(2·width²)}` times a polynomial of degree below `len`, and converges fast for smooth
/// functions that are small outside both grids. Errors are small in the weighted norm, so a large
/// `k` leaves values near 0 less sure. Other reflection groups are not covered.
///
/// ```
/// use ad_continuous::{DunklTransform, Transform, c64};
///
/// // An odd function of x and even function of y: an eigenfunction, with eigenvalue −i.
/// let plan = DunklTransform::new(&[12, 10], &[1.7, 0.5], 1.0)?;
/// let f = plan.grid().sample(|p| c64::from(p[0] * (-(p[0] * p[0] + p[1] * p[1]) / 2.0).exp()));
/// let spectrum = plan.forward(&f)?;
/// assert!(spectrum.iter().zip(f).all(|(ours, f)| (ours + c64::I * f).norm() < 1e-13));
/// # Ok::<(), ad_continuous::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct DunklTransform {
    layout: Layout,
    factors: Vec<RankOne>,
}

impl DunklTransform {
    /// The highest multiplicity. Soon after it the weight `|x|^{2k}` overflows on every grid.
    pub const MAX_MULTIPLICITY: f64 = 100.0;

    /// Plans for a grid of the given shape, with one multiplicity for each axis.
    ///
    /// # Errors
    /// If the two lists differ in length or are empty, an axis is empty or past
    /// [`MAX_DENSE_LEN`](crate::MAX_DENSE_LEN), the grid is past [`MAX_LEN`](crate::MAX_LEN), a
    /// multiplicity is out of range, the width is not positive, or the weights overflow.
    pub fn new(shape: &[usize], multiplicities: &[f64], width: f64) -> Result<Self> {
        check_count("number of axes", shape.len(), 1..=crate::MAX_LEN.ilog2() as usize)?;
        check_len("list of multiplicities", multiplicities.len(), shape.len())?;
        shape.iter().try_for_each(|&len| check_count("length", len, 1..=crate::MAX_DENSE_LEN))?;
        let points = shape.iter().fold(1, |points: usize, &len| points.saturating_mul(len));
        check_count("number of points", points, 1..=crate::MAX_LEN)?;
        multiplicities.iter().try_for_each(|&k| check_multiplicity(k))?;
        check_positive("width", width)?;

        let (mut positions, mut frequencies, mut factors) = (Vec::new(), Vec::new(), Vec::new());
        let mut stride = points;
        for (&len, &k) in shape.iter().zip(multiplicities) {
            let (nodes, analysis) = Oscillator::new(len, k).analysis()?;
            positions.push(stretched("position", &nodes, k, width)?);
            frequencies.push(stretched("frequency", &nodes, k, width.recip())?);
            stride /= len;
            factors.push(RankOne { analysis, len, stride, gain: width.powf(2.0 * k + 1.0) });
        }
        if !factors.iter().map(|factor| factor.gain).product::<f64>().is_normal() {
            return Err(Error::Overflow { name: "width to the power of the multiplicities" });
        }
        let scratch_len = 2 * shape.iter().copied().fold(0, usize::max);
        let (input, output) = (Grid::new(positions), Grid::new(frequencies));
        Ok(Self { layout: Layout { input, output, scratch_len }, factors })
    }

    /// The Dunkl operator along an axis, `T f(x) = f′(x) + k·(f(x) − f(−x))/x`, for each row of
    /// `samples`. The transform turns it into multiplication by `iξ`.
    ///
    /// # Errors
    /// If there is no such axis, or the rows are not whole.
    pub fn derivative(&self, axis: usize, samples: &[c64]) -> Result<Vec<c64>> {
        check_count("axis", axis, 0..=self.factors.len() - 1)?;
        self.filter(samples, |frequency| c64::new(0.0, frequency[axis]))
    }

    /// The Dunkl Laplacian `Σ T_j²`, for each row of `samples`. The transform turns it into
    /// multiplication by `−|ξ|²`.
    ///
    /// # Errors
    /// If the rows are not whole.
    pub fn laplacian(&self, samples: &[c64]) -> Result<Vec<c64>> {
        self.filter(samples, |frequency| c64::from(-frequency.iter().map(|x| x * x).sum::<f64>()))
    }

    fn filter(&self, samples: &[c64], symbol: impl Fn(&[f64]) -> c64) -> Result<Vec<c64>> {
        let mut spectrum = self.forward(samples)?;
        let symbol = self.output_grid().sample(symbol);
        spectrum.iter_mut().zip(symbol.iter().cycle()).for_each(|(value, gain)| *value *= gain);
        self.inverse(&spectrum)
    }

    fn run(&self, power: i32, input: &[c64], output: &mut [c64], scratch: &mut [c64]) {
        output.copy_from_slice(input);
        self.factors.iter().for_each(|factor| factor.run(power, output, scratch));
    }
}

impl Transform for DunklTransform {}

impl Rows<c64, c64> for DunklTransform {
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn forward_row(&self, input: &[c64], output: &mut [c64], scratch: &mut [c64]) -> Result<()> {
        self.run(1, input, output, scratch);
        Ok(())
    }

    fn inverse_row(&self, input: &[c64], output: &mut [c64], scratch: &mut [c64]) -> Result<()> {
        self.run(-1, input, output, scratch);
        Ok(())
    }
}

/// The transform along one axis: eigenfunction `n` is multiplied by `(−i)^n`.
#[derive(Clone, Debug)]
struct RankOne {
    analysis: DenseMap<f64>,
    len: usize,
    stride: usize,
    /// What the width contributes.
    gain: f64,
}

impl RankOne {
    /// Applies the transform to the `power` 1 or −1 on every line along the axis.
    fn run(&self, power: i32, values: &mut [c64], scratch: &mut [c64]) {
        let (line, coefficients) = scratch[..2 * self.len].split_at_mut(self.len);
        let gain = self.gain.powi(power);
        for block in values.chunks_exact_mut(self.len * self.stride) {
            for offset in 0..self.stride {
                let strided = block[offset..].iter().step_by(self.stride);
                line.iter_mut().zip(strided).for_each(|(slot, value)| *slot = *value);
                self.analysis.apply(line, coefficients);
                for (n, coefficient) in (0..).zip(coefficients.iter_mut()) {
                    *coefficient = times_i_to(-n * i64::from(power), *coefficient);
                }
                self.analysis.undo(coefficients, line);
                let strided = block[offset..].iter_mut().step_by(self.stride);
                strided.zip(&*line).for_each(|(value, slot)| *value = slot * gain);
            }
        }
    }
}

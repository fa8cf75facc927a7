//! The Dunkl transform, through its eigenfunctions.

mod chamber;
mod harmonics;
mod polar;
mod roots;
mod separable;

use ad_linalg::c64;

use crate::error::{Error, Result, check_count, check_finite, check_len};
use crate::error::{check_positive, check_within};
use crate::numerics::bessel::normalised_bessel_j;
use crate::transform::{Layout, Rows, Transform};
use polar::Polar;
pub use roots::RootSystem;
use separable::Separable;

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

/// The Dunkl transform `F(ξ) = ∫ f(x)·E(x, ξ)·w(x) dx / ∫ e^{−|x|²/2}·w(x) dx` of a finite
/// reflection group, where `w` is the weight of its [`RootSystem`] and `E` is the
/// [`kernel`](Self::kernel).
///
/// With no multiplicities this is the unitary Fourier transform, with `ξ` in radians per unit. A
/// plan is exact for `e^{−|x|²/(2·width²)}` times a polynomial up to its degree, and converges fast
/// for smooth functions that are small outside both grids. Errors are small in the weighted norm,
/// so a large multiplicity leaves values near its mirrors less sure.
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
    engine: Engine,
    dimension: usize,
    width: f64,
    /// The width to the power `2·Σk + d`.
    gain: f64,
}

#[derive(Clone, Debug)]
enum Engine {
    Separable(Separable),
    Polar(Polar),
}

impl DunklTransform {
    /// The highest multiplicity. Soon after it the weight `|x|^{2k}` overflows on every grid.
    pub const MAX_MULTIPLICITY: f64 = 100.0;

    /// The most coordinates that [`with_roots`](Self::with_roots) takes.
    pub const MAX_ROOT_DIMENSION: usize = 4;
    /// The highest degree that it takes in each dimension from 1.
    pub const MAX_DEGREES: [usize; Self::MAX_ROOT_DIMENSION] = [100, 100, 40, 8];
    /// The largest sum of the multiplicities of all mirrors that it takes.
    pub const MAX_TOTAL: f64 = 50.0;

    /// Plans for the sign changes `Z₂^d`, with the weight `|x|^{2k}` along each axis of a grid.
    ///
    /// The samples lie at `width` times the Gauss nodes of `|x|^{2k}·e^{−x²}`, which reach to about
    /// `√(2·len)`, and the result at the nodes over `width`. The plan is exactly unitary, and its
    /// degree along an axis is `len − 1`.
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

        let (engine, layout) = Separable::new(shape, multiplicities, width)?;
        Self::of(Engine::Separable(engine), layout, shape.len(), multiplicities, width)
    }

    /// Plans for any root system, on a polar grid that reaches to about `width·√(2·degree + 2·Σk)`.
    ///
    /// The grid integrates products of the eigenfunctions up to `degree` exactly, so it has more
    /// points than there are eigenfunctions: what they do not span is dropped.
    ///
    /// ```
    /// use ad_continuous::{DunklTransform, RootSystem, Transform, c64};
    ///
    /// // The pentagon's group. A linear function times the Gaussian has eigenvalue −i.
    /// let plan = DunklTransform::with_roots(&RootSystem::dihedral(5, [0.7; 2])?, 12, 1.0)?;
    /// let f = |x: &[f64]| c64::from(x[1] * (-(x[0] * x[0] + x[1] * x[1]) / 2.0).exp());
    /// let value = plan.evaluate_spectrum(&plan.grid().sample(f), &[0.3, 1.1])?;
    /// assert!((value + c64::I * f(&[0.3, 1.1])).norm() < 1e-12);
    /// # Ok::<(), ad_continuous::Error>(())
    /// ```
    ///
    /// # Errors
    /// Past [`MAX_ROOT_DIMENSION`](Self::MAX_ROOT_DIMENSION), [`MAX_DEGREES`](Self::MAX_DEGREES)
    /// or [`MAX_TOTAL`](Self::MAX_TOTAL); past 2²⁵ harmonics times directions; if the width is not
    /// positive; [`Error::Unresolved`] if the plan fails its own check to 1e-10.
    pub fn with_roots(roots: &RootSystem, degree: usize, width: f64) -> Result<Self> {
        check_positive("width", width)?;
        let (engine, layout) = Polar::new(roots, degree, width)?;
        Self::of(Engine::Polar(engine), layout, roots.dimension(), roots.multiplicities(), width)
    }

    fn of(
        engine: Engine,
        layout: Layout,
        dimension: usize,
        multiplicities: &[f64],
        width: f64,
    ) -> Result<Self> {
        let gain = width.powf(2.0 * multiplicities.iter().sum::<f64>() + dimension as f64);
        if !gain.is_normal() {
            return Err(Error::Overflow { name: "width to the power of the multiplicities" });
        }
        Ok(Self { layout, engine, dimension, width, gain })
    }

    /// The Dunkl operator `T_axis` of [`RootSystem`], for each row of `samples`. The transform
    /// turns it into multiplication by `iξ_axis`. It is exact below the plan's degree.
    ///
    /// # Errors
    /// If there is no such axis, or the rows are not whole.
    pub fn derivative(&self, axis: usize, samples: &[c64]) -> Result<Vec<c64>> {
        check_count("axis", axis, 0..=self.dimension - 1)?;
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

    /// Multiplies the transform of each row by `symbol(ξ)`, and transforms back. With `m(−|ξ|²)`
    /// that applies the function `m` of the Laplacian.
    ///
    /// # Errors
    /// If the rows are not whole.
    pub fn filter(&self, samples: &[c64], symbol: impl Fn(&[f64]) -> c64) -> Result<Vec<c64>> {
        let mut spectrum = self.forward(samples)?;
        let symbol = self.output_grid().sample(symbol);
        spectrum.iter_mut().zip(symbol.iter().cycle()).for_each(|(value, gain)| *value *= gain);
        self.inverse(&spectrum)
    }

    /// The kernel `E(x, ξ)`: the function of `x` with `T_j E = −iξ_j·E` that is 1 at 0. With no
    /// multiplicities it is `e^{−ix·ξ}`.
    ///
    /// # Errors
    /// Unless both points are finite and of the plan's dimension. A plan from roots sums a series,
    /// and refuses if that has not converged: `|x|·|ξ|` can be about the degree less 8.
    pub fn kernel(&self, point: &[f64], frequency: &[f64]) -> Result<c64> {
        self.check_point(point).and(self.check_point(frequency))?;
        match &self.engine {
            Engine::Separable(engine) => engine.kernel(point, frequency),
            Engine::Polar(engine) => engine.kernel(point, frequency),
        }
    }

    /// The function at any point, from its transform.
    ///
    /// # Errors
    /// If `coefficients` is not one row, or the point is not finite and of the plan's dimension.
    pub fn evaluate(&self, coefficients: &[c64], point: &[f64]) -> Result<c64> {
        self.at(-1, coefficients, point)
    }

    /// The transform of `samples` at any frequency.
    ///
    /// # Errors
    /// As for [`evaluate`](Self::evaluate).
    pub fn evaluate_spectrum(&self, samples: &[c64], frequency: &[f64]) -> Result<c64> {
        self.at(1, samples, frequency)
    }

    fn check_point(&self, point: &[f64]) -> Result<()> {
        check_len("point", point.len(), self.dimension)?;
        point.iter().try_for_each(|&x| check_finite("coordinate", x))
    }

    fn at(&self, power: i32, input: &[c64], point: &[f64]) -> Result<c64> {
        check_len("row", input.len(), self.len()).and(self.check_point(point))?;
        let point: Vec<f64> = point.iter().map(|x| x * self.width.powi(power)).collect();
        let value = match &self.engine {
            Engine::Separable(engine) => engine.at(power, input, &point),
            Engine::Polar(engine) => engine.at(power, input, &point)?,
        };
        Ok(value * self.gain.powi(power))
    }

    fn run(&self, power: i32, input: &[c64], output: &mut [c64], scratch: &mut [c64]) {
        match &self.engine {
            Engine::Separable(engine) => engine.run(power, input, output, scratch),
            Engine::Polar(engine) => engine.run(power, input, output, scratch),
        }
        let gain = self.gain.powi(power);
        output.iter_mut().for_each(|value| *value *= gain);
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

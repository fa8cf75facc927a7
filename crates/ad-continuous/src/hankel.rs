//! The Hankel transform, by quadrature at the zeros of its Bessel function.

use std::marker::PhantomData;

use ad_linalg::{Mat, Scalar, product};

use crate::error::{Result, check_count, check_len, check_positive, check_within};
use crate::grid::{Axis, Grid};
use crate::numerics::bessel::{bessel_j, bessel_j_over_power, bessel_zeros};
use crate::numerics::dense::DenseMap;
use crate::transform::{Layout, transform_by};

/// The Hankel transform of order `ν`: `F(ξ) = ∫₀^∞ f(r)·J_ν(ξr)·r dr`, with `ξ` in radians per
/// unit of `r`. It is its own inverse. [`radial`](Self::radial) plans its form in `d` dimensions.
///
/// With `z_k` the zeros of `J_ν`, the samples lie at `r_k = radius·z_k/z_{len+1}` and the result at
/// `ξ_k = z_k/radius`; [`resample`](crate::resample) brings other data there. It is accurate if
/// `f` is `r^ν` times a smooth even function, `f` is small past `radius`, and `F` is small past the
/// last `ξ`. The inverse is exact for any data. A row costs `O(len²)`.
#[derive(Clone, Debug)]
pub struct HankelTransform<T = f64> {
    layout: Layout,
    map: DenseMap<f64>,
    order: f64,
    /// `d/2 − 1`: the kernel is `J_ν(ξr)/(ξr)^power`, for the measure `r^{2·power + 1} dr`.
    power: f64,
    values: PhantomData<T>,
}

transform_by!(map for HankelTransform<T>, T);

// Not generic, so that the limit can be named without choosing a scalar.
impl HankelTransform {
    /// The highest order.
    pub const MAX_ORDER: usize = 1000;
}

impl<T: Scalar> HankelTransform<T> {
    /// Plans the transform of a real `order` for `len` samples within `radius`.
    ///
    /// # Errors
    /// If the order is negative or past [`MAX_ORDER`](HankelTransform::MAX_ORDER), `len` is 0 or past
    /// [`MAX_DENSE_LEN`](crate::MAX_DENSE_LEN), or the radius is not positive.
    pub fn new(order: f64, len: usize, radius: f64) -> Result<Self> {
        Self::plan(order, 0.0, 0.0, len, radius)
    }

    /// Plans the radial part of the unitary Fourier transform of `R^dimension`:
    /// `F(ξ) = ξ^{1−d/2}·H_ν[r^{d/2−1}·f]`, with `ν = degree + d/2 − 1` and the measure
    /// `r^{d−1} dr`.
    ///
    /// For a spherical harmonic `Y` of that degree (0 for a radial function),
    /// `(2π)^{−d/2} ∫ f(|x|)·Y(x/|x|)·e^{−ik·x} dx = (−i)^degree·F(|k|)·Y(k/|k|)`.
    ///
    /// ```
    /// use ad_continuous::{HankelTransform, Transform};
    ///
    /// let plan = HankelTransform::radial(3, 0, 48, 10.0)?;
    /// let ball = plan.grid().sample(|r| (-r[0] * r[0] / 2.0).exp());
    /// assert!((plan.evaluate_spectrum(&ball, 1.3)? - (-0.845f64).exp()).abs() < 1e-13);
    /// # Ok::<(), ad_continuous::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`new`](Self::new), if the dimension is 0, or if `r^{d−1}` overflows.
    pub fn radial(dimension: usize, degree: usize, len: usize, radius: f64) -> Result<Self> {
        check_count("dimension", dimension, 1..=2 * HankelTransform::MAX_ORDER)?;
        let power = dimension as f64 / 2.0 - 1.0;
        Self::plan(degree as f64 + power, -0.5, power, len, radius)
    }

    fn plan(order: f64, least_order: f64, power: f64, len: usize, radius: f64) -> Result<Self> {
        check_within("order", order, least_order, HankelTransform::MAX_ORDER as f64)?;
        check_count("length", len, 1..=crate::MAX_DENSE_LEN)?;
        check_positive("radius", radius)?;
        let (layout, map) = BesselRule::new(order, len)?.plan(power, radius)?;
        Ok(Self { layout, map, order, power, values: PhantomData })
    }

    /// The function at any radius up to the plan's, from its transform.
    ///
    /// # Errors
    /// If `coefficients` is not one row, or the radius is outside the plan's.
    pub fn evaluate(&self, coefficients: &[T], radius: f64) -> Result<T> {
        check_len("row of coefficients", coefficients.len(), self.layout.output.len())?;
        check_within("radius", radius, 0.0, self.reach(&self.layout.output)?)?;
        self.integrate(&self.layout.output, coefficients, radius)
    }

    /// The transform of `samples` at any frequency up to the plan's band limit,
    /// `z_{len+1}/radius`.
    ///
    /// # Errors
    /// If `samples` is not one row, or the frequency is outside the band.
    pub fn evaluate_spectrum(&self, samples: &[T], frequency: f64) -> Result<T> {
        check_len("row of samples", samples.len(), self.layout.input.len())?;
        check_within("frequency", frequency, 0.0, self.reach(&self.layout.input)?)?;
        self.integrate(&self.layout.input, samples, frequency)
    }

    /// How far quadrature on `grid` is valid in the other domain, with room for rounding.
    fn reach(&self, grid: &Grid) -> Result<f64> {
        Ok(bessel_zeros(self.order, 1)?[0] / grid.axes()[0].points()[0] * (1.0 + 1e-14))
    }

    fn integrate(&self, grid: &Grid, values: &[T], at: f64) -> Result<T> {
        let axis = &grid.axes()[0];
        let terms = values.iter().zip(axis.points()).zip(axis.weights());
        let kernel = |x: f64| bessel_j_over_power(self.order, self.power, at * x);
        terms.map(|((&value, &point), weight)| Ok(value * (weight * kernel(point)?))).sum()
    }
}

/// Quadrature at the zeros `z_k` of `J_order`.
struct BesselRule {
    order: f64,
    zeros: Vec<f64>,
    /// `√2/|J_{order+1}(z_k)|`, the root of each weight.
    roots: Vec<f64>,
    /// The first zero left out: the product of the radius and the band limit.
    extent: f64,
}

impl BesselRule {
    fn new(order: f64, len: usize) -> Result<Self> {
        let mut zeros = bessel_zeros(order, len + 1)?;
        let extent = zeros[len];
        zeros.truncate(len);
        let root = |&zero: &f64| Ok(2f64.sqrt() / bessel_j(order + 1.0, zero)?.abs());
        Ok(Self { order, roots: zeros.iter().map(root).collect::<Result<_>>()?, zeros, extent })
    }

    fn plan(&self, power: f64, radius: f64) -> Result<(Layout, DenseMap<f64>)> {
        let radii = self.axis("radius", radius / self.extent, power)?;
        let frequencies = self.axis("frequency", radius.recip(), power)?;
        let matrix = orthogonalised(self.matrix()?)?;
        let map = DenseMap::new(radii.weights(), frequencies.weights(), |i, j| matrix[(j, i)]);
        let (input, output) = (Grid::line(radii), Grid::line(frequencies));
        Ok((Layout { input, output, scratch_len: 0 }, map))
    }

    fn axis(&self, name: &'static str, scale: f64, power: f64) -> Result<Axis> {
        let points: Vec<_> = self.zeros.iter().map(|zero| zero * scale).collect();
        let weight = |(point, root): (&f64, &f64)| (scale * root * point.powf(power)).powi(2);
        let weights = points.iter().zip(&self.roots).map(weight).collect();
        Axis::new(name, points, weights)
    }

    fn matrix(&self) -> Result<Mat<f64>> {
        let len = self.zeros.len();
        let mut matrix = Mat::zeros(len, len);
        for i in 0..len {
            for j in 0..=i {
                let kernel = bessel_j(self.order, self.zeros[i] * self.zeros[j] / self.extent)?;
                matrix[(i, j)] = kernel * self.roots[i] * self.roots[j] / self.extent;
                matrix[(j, i)] = matrix[(i, j)];
            }
        }
        Ok(matrix)
    }
}

/// The quadrature matrix is orthogonal on resolved functions, but only nearly so on the rest.
/// Newton-Schulz steps mend the rest and leave the resolved functions alone.
fn orthogonalised(mut matrix: Mat<f64>) -> Result<Mat<f64>> {
    const MOST_STEPS: usize = 8;
    let len = matrix.nrows();
    for _ in 0..MOST_STEPS {
        let square = product(matrix.as_ref(), matrix.as_ref())?;
        let defect = Mat::from_fn(len, len, |i, j| (f64::from(i == j) - square[(i, j)]) / 2.0);
        let change = product(matrix.as_ref(), defect.as_ref())?;
        matrix = Mat::from_fn(len, len, |i, j| matrix[(i, j)] + change[(i, j)]);
        // Each step squares the defect.
        if defect.norm_l2() < 1e-8 {
            break;
        }
    }
    Ok(matrix)
}

//! Eigenpairs of an integral operator, by Nyström's method.

use std::f64::consts::{PI, TAU};
use std::fmt;
use std::sync::Arc;

use ad_linalg::{Mat, Scalar, hermitian_eigen};

use crate::error::{Result, check_ascending, check_count, check_finite, check_len, check_within};
use crate::grid::{Axis, Grid};
use crate::numerics::dense::DenseMap;
use crate::numerics::quadrature::gauss_legendre;
use crate::sphere::{Direction, Rotation, Sampling};
use crate::transform::{Layout, transform_by};

type Kernel<T> = dyn Fn(&[f64], &[f64]) -> T + Send + Sync;
type RowIntegral<T> = dyn Fn(&Kernel<T>, &[f64]) -> Result<T> + Send + Sync;

/// The Mercer expansion `R(s, t) = Σ λ_n·φ_n(s)·conj φ_n(t)` of a Hermitian kernel, and the
/// continuous Karhunen-Loève transform `c_n = ∫ f·conj φ_n dμ`. The largest `λ_n` comes first, and
/// the `φ_n` are orthonormal in the grid's weights.
///
/// This is Nyström's method with the singularity subtracted: each row of the kernel is integrated
/// a second time with a rule that breaks at the diagonal. Smooth kernels converge exponentially.
/// On an interval or circle, one with a kink on the diagonal, such as Brownian motion's, converges
/// as `len⁻⁴`. Eigenvalues far down the list are discretisation error, and may be negative.
///
/// ```
/// use std::f64::consts::PI;
/// use ad_continuous::KarhunenLoeve;
///
/// let brownian = KarhunenLoeve::on_interval(0.0, 1.0, 100, f64::min)?;
/// assert!((brownian.eigenvalues()[0] - 4.0 / (PI * PI)).abs() < 1e-8);
/// let value: f64 = brownian.eigenfunction(0, &[1.0])?;
/// assert!((value.abs() - 2f64.sqrt()).abs() < 1e-7);
/// # Ok::<(), ad_continuous::Error>(())
/// ```
#[derive(Clone)]
pub struct KarhunenLoeve<T = f64> {
    layout: Layout,
    map: DenseMap<T>,
    eigenvalues: Vec<f64>,
    kernel: Arc<Kernel<T>>,
    /// `∫ R(s, t) dμ(t)` for a point `s`, which it also validates.
    row_integral: Arc<RowIntegral<T>>,
}

transform_by!(map for KarhunenLoeve<T>, T);

impl<T: Scalar> KarhunenLoeve<T> {
    /// The expansion on `[start, end]` for the measure `dt`, from `len` Gauss-Legendre points.
    ///
    /// # Errors
    /// If the interval is empty, `len` is 0 or past [`MAX_DENSE_LEN`](crate::MAX_DENSE_LEN), or
    /// the kernel is not finite and Hermitian on the grid.
    pub fn on_interval(
        start: f64,
        end: f64,
        len: usize,
        kernel: impl Fn(f64, f64) -> T + Send + Sync + 'static,
    ) -> Result<Self> {
        check_ascending("end of the interval", &[start, end])?;
        check_count("length", len, 1..=crate::MAX_DENSE_LEN)?;
        let (points, weights) = gauss_legendre(len, start, end);
        let rule = UnitRule::new(len);
        let row_integral = move |kernel: &Kernel<T>, s: &[f64]| {
            check_within("position", s[0], start, end)?;
            let row = |t| kernel(s, &[t]);
            Ok(rule.integrate(start, s[0], row) + rule.integrate(s[0], end, row))
        };
        let grid = Grid::line(Axis::new("position", points, weights)?);
        Self::solve(grid, Arc::new(move |s, t| kernel(s[0], t[0])), Arc::new(row_integral))
    }

    /// The expansion on the circle for the measure `dθ/2π`, from `len` equally spaced angles.
    /// The kernel is given angles in `[0, 2π]`.
    ///
    /// # Errors
    /// As for [`on_interval`](Self::on_interval).
    pub fn on_circle(
        len: usize,
        kernel: impl Fn(f64, f64) -> T + Send + Sync + 'static,
    ) -> Result<Self> {
        check_count("length", len, 1..=crate::MAX_DENSE_LEN)?;
        let rule = UnitRule::new(len);
        let row_integral = move |kernel: &Kernel<T>, s: &[f64]| {
            check_finite("angle", s[0])?;
            // A kernel of the distance along the circle has a second kink at the antipode.
            let half = |from: f64| rule.integrate(from, from + PI, |t| kernel(s, &[t]));
            Ok((half(s[0]) + half(s[0] + PI)) / TAU)
        };
        let wrapped =
            move |s: &[f64], t: &[f64]| kernel(s[0].rem_euclid(TAU), t[0].rem_euclid(TAU));
        let grid = Grid::line(Axis::circle("angle", len, 1.0)?);
        Self::solve(grid, Arc::new(wrapped), Arc::new(row_integral))
    }

    /// The expansion on the sphere for the surface measure, on the Gauss-Legendre grid that
    /// resolves the harmonics up to `max_degree`.
    ///
    /// # Errors
    /// If the grid's `2·(max_degree + 1)²` points pass [`MAX_DENSE_LEN`](crate::MAX_DENSE_LEN), or
    /// the kernel is not finite and Hermitian on them.
    pub fn on_sphere(
        max_degree: usize,
        kernel: impl Fn(Direction, Direction) -> T + Send + Sync + 'static,
    ) -> Result<Self> {
        check_count("degree", max_degree, 0..=(crate::MAX_DENSE_LEN / 2).isqrt() - 1)?;
        let (rings, longitudes) = Sampling::GaussLegendre.shape(max_degree);
        let grid = Sampling::GaussLegendre.grid(rings, longitudes)?;
        let (rule, around) =
            (UnitRule::new(2 * rings), Axis::circle("longitude", longitudes, TAU)?);
        let row_integral = move |kernel: &Kernel<T>, s: &[f64]| {
            // Polar coordinates about `s` make a cone there smooth.
            let centre = Direction::new(s[0], s[1])?;
            let to_centre = Rotation::from_euler(centre.longitude(), centre.colatitude(), 0.0)?;
            let value = |colatitude: f64, longitude: f64| {
                let t = to_centre.apply(Direction::unchecked(colatitude, longitude));
                kernel(s, &[t.colatitude(), t.longitude()])
            };
            let ring = |colatitude: f64| {
                let sum: T = around.points().iter().map(|&at| value(colatitude, at)).sum();
                sum * (colatitude.sin() * around.weights()[0])
            };
            Ok(rule.integrate(0.0, PI, ring))
        };
        let direction = |point: &[f64]| Direction::unchecked(point[0], point[1]);
        let on_points = move |s: &[f64], t: &[f64]| kernel(direction(s), direction(t));
        Self::solve(grid, Arc::new(on_points), Arc::new(row_integral))
    }

    fn solve(
        grid: Grid,
        kernel: Arc<Kernel<T>>,
        row_integral: Arc<RowIntegral<T>>,
    ) -> Result<Self> {
        let (points, weights) = (grid.sample(<[f64]>::to_vec), grid.weights());
        let len = points.len();
        let mut matrix = Mat::<T>::zeros(len, len);
        for (i, point) in points.iter().enumerate() {
            let mut sum = 0.0;
            for (j, other) in points.iter().enumerate() {
                let value = kernel(point, other);
                sum += value.re() * weights[j];
                matrix[(i, j)] = value * (weights[i].sqrt() * weights[j].sqrt());
            }
            matrix[(i, i)] += T::from_real(row_integral(&*kernel, point)?.re() - sum);
        }
        let (eigenvalues, vectors) = hermitian_eigen(matrix.as_ref())?.into_parts();
        let output = Grid::line(Axis::indices("index", len)?);
        let map = DenseMap::new(&weights, &output.weights(), |n, j| vectors[(j, n)].conj());
        let layout = Layout { input: grid, output, scratch_len: 0 };
        Ok(Self { layout, map, eigenvalues, kernel, row_integral })
    }

    /// The eigenvalues, largest first: the variances of the coefficients.
    pub fn eigenvalues(&self) -> &[f64] {
        &self.eigenvalues
    }

    /// Eigenfunction `index` at any point, which has one coordinate for each axis of the grid.
    /// Its sign or phase is arbitrary but fixed. The error grows as the eigenvalue shrinks.
    ///
    /// # Errors
    /// If there is no such eigenfunction, or the point is outside the domain.
    pub fn eigenfunction(&self, index: usize, point: &[f64]) -> Result<T> {
        let grid = &self.layout.input;
        check_count("index", index, 0..=self.eigenvalues.len() - 1)?;
        check_len("point", point.len(), grid.axes().len())?;
        let integral = (self.row_integral)(&*self.kernel, point)?;
        let row = grid.sample(|other| (self.kernel)(point, other));
        let weighted: Vec<T> = row.into_iter().zip(grid.weights()).map(|(r, w)| r * w).collect();
        let correction = integral.re() - weighted.iter().map(|value| value.re()).sum::<f64>();
        let image: T =
            weighted.iter().zip(self.map.basis_function(index)).map(|(&r, f)| r * f).sum();
        Ok(image / (self.eigenvalues[index] - correction))
    }
}

impl<T> fmt::Debug for KarhunenLoeve<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KarhunenLoeve")
            .field("eigenvalues", &self.eigenvalues)
            .finish_non_exhaustive()
    }
}

/// A Gauss-Legendre rule on `[0, 1]`.
struct UnitRule {
    nodes: Vec<f64>,
    weights: Vec<f64>,
}

impl UnitRule {
    /// At least as exact as a grid of `len` points, so that it never spoils a smooth kernel.
    fn new(len: usize) -> Self {
        let (nodes, weights) = gauss_legendre(len + 16, 0.0, 1.0);
        Self { nodes, weights }
    }

    fn integrate<T: Scalar>(&self, start: f64, end: f64, function: impl Fn(f64) -> T) -> T {
        let terms = self.nodes.iter().zip(&self.weights);
        let sum: T = terms.map(|(node, &w)| function(start + node * (end - start)) * w).sum();
        sum * (end - start)
    }
}

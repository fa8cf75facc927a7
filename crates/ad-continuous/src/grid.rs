//! Where a plan's samples and coefficients lie.

use std::f64::consts::TAU;

use crate::error::{Error, Result};

/// One coordinate of a [`Grid`]: ascending points, each with a positive quadrature weight.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    name: &'static str,
    points: Vec<f64>,
    weights: Vec<f64>,
}

impl Axis {
    /// Every plan builds its axes here, so this is where absurd units are caught.
    pub(crate) fn new(name: &'static str, points: Vec<f64>, weights: Vec<f64>) -> Result<Self> {
        assert_eq!(points.len(), weights.len());
        let representable = points.iter().all(|point| point.is_finite())
            && weights.iter().all(|weight| weight.is_normal());
        if !representable {
            return Err(Error::Overflow { name: "grid or one of its weights" });
        }
        Ok(Self { name, points, weights })
    }

    /// The same with no weight on the first point, which [`Axis::new`] would take for an underflow.
    pub(crate) fn with_weightless_start(mut self) -> Self {
        self.weights[0] = 0.0;
        self
    }

    /// Points `start + j·step`, each of weight `step`.
    pub(crate) fn uniform(name: &'static str, len: usize, start: f64, step: f64) -> Result<Self> {
        Self::new(name, (0..len).map(|j| start + j as f64 * step).collect(), vec![step; len])
    }

    /// Points `(j − ⌊len/2⌋)·step`, each of weight `step`.
    pub(crate) fn centred(name: &'static str, len: usize, step: f64) -> Result<Self> {
        Self::new(name, centred_indices(len).map(|j| j * step).collect(), vec![step; len])
    }

    /// Angles `2πj/len`, which share the weight `mass` equally.
    pub(crate) fn circle(name: &'static str, len: usize, mass: f64) -> Result<Self> {
        let angles = (0..len).map(|j| TAU * j as f64 / len as f64).collect();
        Self::new(name, angles, vec![mass / len as f64; len])
    }

    /// The integers from 0, each of weight 1.
    pub(crate) fn indices(name: &'static str, len: usize) -> Result<Self> {
        Self::uniform(name, len, 0.0, 1.0)
    }

    /// What the coordinate is, such as `"time"` or `"colatitude"`.
    pub fn name(&self) -> &str {
        self.name
    }

    /// The points, in ascending order.
    pub fn points(&self) -> &[f64] {
        &self.points
    }

    /// The weight of each point.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }
}

/// `j − ⌊len/2⌋` for each `j` below `len`.
pub(crate) fn centred_indices(len: usize) -> impl Iterator<Item = f64> + Clone {
    (0..len).map(move |j| j as f64 - (len / 2) as f64)
}

/// The points of one row of values: a product of axes, with the last axis running fastest.
///
/// `Σ weight·f(point)` approximates the integral of `f` in the plan's measure. A polar grid has
/// the axes `radius` and `direction`, which numbers its [`directions`](Self::directions).
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    axes: Vec<Axis>,
    directions: Vec<Vec<f64>>,
}

#[expect(clippy::len_without_is_empty, reason = "a grid is never empty")]
impl Grid {
    pub(crate) fn new(axes: Vec<Axis>) -> Self {
        Self { axes, directions: Vec::new() }
    }

    pub(crate) fn polar(radii: Axis, directions: Vec<Vec<f64>>, weights: Vec<f64>) -> Result<Self> {
        let numbers = (0..directions.len()).map(|number| number as f64).collect();
        Ok(Self { axes: vec![radii, Axis::new("direction", numbers, weights)?], directions })
    }

    pub(crate) fn line(axis: Axis) -> Self {
        Self::new(vec![axis])
    }

    /// The axes, slowest first. There is at least one.
    pub fn axes(&self) -> &[Axis] {
        &self.axes
    }

    /// The unit vectors of a polar grid; none for any other.
    pub fn directions(&self) -> &[Vec<f64>] {
        &self.directions
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.axes.iter().map(|axis| axis.points.len()).product()
    }

    /// The weight of every point: the product of its axes' weights.
    pub fn weights(&self) -> Vec<f64> {
        self.axes.iter().fold(vec![1.0], |slower, axis| {
            slower.iter().flat_map(|outer| axis.weights.iter().map(move |w| outer * w)).collect()
        })
    }

    /// A function's value at every point. It is given one coordinate for each axis or, on a polar
    /// grid, the Cartesian coordinates.
    pub fn sample<T>(&self, mut function: impl FnMut(&[f64]) -> T) -> Vec<T> {
        if !self.directions.is_empty() {
            let points = self.axes[0].points.iter().flat_map(|radius| {
                self.directions
                    .iter()
                    .map(move |unit| Vec::from_iter(unit.iter().map(|x| radius * x)))
            });
            return points.map(|point| function(&point)).collect();
        }
        let mut point = vec![0.0; self.axes.len()];
        let value = |mut index: usize| {
            for (coordinate, axis) in point.iter_mut().zip(&self.axes).rev() {
                *coordinate = axis.points[index % axis.points.len()];
                index /= axis.points.len();
            }
            function(&point)
        };
        (0..self.len()).map(value).collect()
    }
}

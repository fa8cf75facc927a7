//! The rotations and reflections that carry points onto each other.

use ad_groups::Permutation;
use ad_linalg::{MatRef, Small};

use crate::Error;

/// Points may miss their images by this share of their mean distance from the centre.
const MISFIT: f64 = 5e-3;

pub(super) type Vector = [f64; 3];

pub(super) fn dot(a: Vector, b: Vector) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub(super) fn cross(a: Vector, b: Vector) -> Vector {
    [1, 2, 0].map(|k| a[k] * b[(k + 1) % 3] - a[(k + 1) % 3] * b[k])
}

pub(super) fn column(matrix: &Small<f64>, k: usize) -> Vector {
    [0, 1, 2].map(|i| matrix[(i, k)])
}

pub(super) fn determinant(matrix: &Small<f64>) -> f64 {
    dot(column(matrix, 0), cross(column(matrix, 1), column(matrix, 2))).signum()
}

pub(super) fn mirror(normal: Vector) -> Small<f64> {
    Small::from_fn(3, 3, |i, j| f64::from(i == j) - 2.0 * normal[i] * normal[j])
}

/// Points about their centre, in units of their root mean square distance from it.
pub(super) struct Geometry {
    points: Vec<Vector>,
    /// How many coordinates were given.
    pub(super) dimension: usize,
    /// The principal axes as columns, longest first, and how many of them the points extend along.
    pub(super) axes: Small<f64>,
    pub(super) rank: usize,
}

impl Geometry {
    pub(super) fn new(points: MatRef<'_, f64>) -> Result<Self, Error> {
        let (count, dimension) = points.shape();
        if !(1..=3).contains(&dimension) {
            return Err(Error::Coordinates {
                reason: format!("each point has {dimension} of them; give one, two or three"),
            });
        }
        ad_linalg::check_finite(points)?;
        let centre: Vec<f64> = points.col_iter().map(|axis| axis.sum() / count as f64).collect();
        let centred = ad_linalg::Mat::from_fn(count, dimension, |i, k| points[(i, k)] - centre[k]);
        let radius = (centred.norm_l2() / (count as f64).sqrt()).max(f64::MIN_POSITIVE);
        let point = |i: usize| {
            [0, 1, 2].map(|k| if k < dimension { centred[(i, k)] / radius } else { 0.0 })
        };
        let points: Vec<Vector> = (0..count).map(point).collect();
        let (_, axes) =
            Small::from_fn(3, 3, |i, j| points.iter().map(|x| x[i] * x[j]).sum()).eigen()?;
        let extends =
            |k: &usize| points.iter().any(|&x| dot(x, column(&axes, *k)).abs() > MISFIT / 2.0);
        Ok(Self { rank: (0..3).take_while(extends).count(), points, dimension, axes })
    }

    pub(super) fn len(&self) -> usize {
        self.points.len()
    }

    /// Whether `permutation` keeps the distances from the first of some points to all of them.
    pub(super) fn may_keep(&self, points: &[usize], permutation: &Permutation) -> bool {
        let distance = |a: usize, b: usize| {
            (0..3).map(|k| (self.points[a][k] - self.points[b][k]).powi(2)).sum::<f64>().sqrt()
        };
        let keeps = |a: usize, b: usize| {
            (distance(a, b) - distance(permutation.image(a), permutation.image(b))).abs()
                <= 2.0 * MISFIT
        };
        points.iter().take(4).all(|&a| points.iter().all(|&b| keeps(a, b)))
    }

    /// The orthogonal map that takes each point to its image and keeps the directions in which they
    /// do not extend; or the point that it misses most.
    pub(super) fn isometry(&self, permutation: &Permutation) -> Result<Small<f64>, usize> {
        let pairs =
            || self.points.iter().enumerate().map(|(i, &x)| (x, self.points[permutation.image(i)]));
        let kept = |i: usize, j: usize| {
            (self.rank..3).map(|k| self.axes[(i, k)] * self.axes[(j, k)]).sum::<f64>()
        };
        let entry =
            |i, j| pairs().map(|(x, y)| y[i] * x[j]).sum::<f64>() / self.len() as f64 + kept(i, j);
        let map = Small::from_fn(3, 3, entry).polar().unwrap_or_else(|| Small::identity(3));
        let miss = |(x, y): (Vector, Vector)| {
            map.times(&Small::new(3, &x)).plus(-1.0, &Small::new(3, &y)).norm()
        };
        let worst = pairs().map(miss).enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
        worst.filter(|&(_, miss)| miss > MISFIT).map_or(Ok(map.clone()), |(point, _)| Err(point))
    }
}

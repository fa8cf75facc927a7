//! Integration over the sphere, from one chamber between the mirrors.

use ad_linalg::{Cholesky, Mat};

use super::roots::{RootSystem, dot, reflected, unit};
use crate::DunklTransform;
use crate::error::{Result, check_count, check_within};
use crate::numerics::quadrature::gauss_legendre;

/// The cone of the points `Σ t_i·edge_i` with `t ≥ 0`. Its images under the group tile the space.
pub(super) struct Chamber<'a> {
    system: &'a RootSystem,
    /// The simple roots, and mirrors of multiplicity 0 in the directions that no root has.
    walls: Vec<Vec<f64>>,
    multiplicities: Vec<f64>,
    /// Edge `i` lies in every wall but wall `i`.
    edges: Vec<Vec<f64>>,
    /// The determinant of the edges.
    volume: f64,
}

impl<'a> Chamber<'a> {
    pub(super) fn new(system: &'a RootSystem) -> Result<Self> {
        let d = system.dimension();
        check_count("dimension", d, 1..=DunklTransform::MAX_ROOT_DIMENSION)?;
        let total = system.multiplicities().iter().sum();
        check_within("sum of the multiplicities", total, 0.0, DunklTransform::MAX_TOTAL)?;
        let own = |index: usize| (system.roots()[index].clone(), system.multiplicities()[index]);
        let (mut walls, mut multiplicities): (Vec<_>, Vec<_>) =
            system.simple().into_iter().map(own).unzip();
        walls.extend(complement(&walls, d));
        multiplicities.resize(d, 0.0);

        let gram = Cholesky::new(Mat::from_fn(d, d, |i, j| dot(&walls[i], &walls[j])).as_ref())?;
        let inverse = gram.inverse();
        let dual = |i: usize, axis: usize| (0..d).map(|j| inverse[(i, j)] * walls[j][axis]).sum();
        let edges = (0..d).map(|i| unit((0..d).map(|axis| dual(i, axis)).collect())).collect();
        let lengths: f64 = (0..d).map(|i| inverse[(i, i)].sqrt()).product();
        let volume = (-gram.log_determinant() / 2.0).exp() / lengths;
        Ok(Self { system, walls, multiplicities, edges, volume })
    }

    pub(super) fn walls(&self) -> &[Vec<f64>] {
        &self.walls
    }

    /// The direction of `Σ t_i·edge_i`, and the density of the sphere's weighted measure in `t`.
    fn direction(&self, t: &[f64]) -> (Vec<f64>, f64) {
        let along = |axis: usize| self.edges.iter().zip(t).map(|(edge, t)| edge[axis] * t).sum();
        let point: Vec<f64> = (0..t.len()).map(along).collect();
        let stretch = dot(&point, &point).sqrt().powi(t.len() as i32);
        let direction = unit(point);
        let density = self.system.weight(&direction) * self.volume / stretch;
        (direction, density)
    }

    /// Evenly spread directions with rough weights: `steps + 1` along each side, as far from each
    /// wall as the zeros of a Jacobi polynomial would be.
    pub(super) fn lattice(&self, steps: usize) -> (Vec<Vec<f64>>, Vec<f64>) {
        let free = tuples(self.walls.len() - 1, steps + 1);
        let whole = free.filter_map(|mut counts| {
            counts.push(steps.checked_sub(counts.iter().sum())?);
            let inset = counts.iter().zip(&self.multiplicities);
            Some(self.direction(&Vec::from_iter(inset.map(|(&n, k)| n as f64 + (k + 1.0) / 2.0))))
        });
        whole.unzip()
    }

    /// The images of some inner points in every chamber, chamber by chamber.
    pub(super) fn images(&self, points: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
        let (count, mut all, mut done) = (points.len(), points, 0);
        while done < all.len() {
            for (index, wall) in self.walls.iter().enumerate() {
                // Each chamber is reached once: through the first wall that it lies behind.
                let guide = reflected(&all[done], wall);
                if self.walls.iter().position(|wall| dot(wall, &guide) < 0.0) == Some(index) {
                    (done..done + count).for_each(|point| all.push(reflected(&all[point], wall)));
                }
            }
            done += count;
        }
        all
    }

    /// The number of chambers.
    pub(super) fn count(&self) -> usize {
        self.images(self.lattice(0).0).len()
    }

    /// The integral of the weight over the unit sphere.
    ///
    /// Where the `t` descend in a fixed order, `t = (1, u₁, u₁u₂, …)` makes the weight a smooth
    /// function times powers of the `u`, which `u = v⁵` smooths enough for Gauss-Legendre.
    pub(super) fn sphere_mass(&self) -> f64 {
        const NODES: usize = 56;
        const POWER: i32 = 5;
        let (d, (nodes, weights)) = (self.walls.len(), gauss_legendre(NODES, 0.0, 1.0));
        let is_order = |order: &Vec<usize>| (0..d).all(|edge| order.contains(&edge));
        let sector = |order: Vec<usize>| {
            let term = |indices: Vec<usize>| {
                let (mut t, mut above, mut jacobian) = (vec![1.0; d], 1.0, 1.0);
                for (&edge, &index) in order[1..].iter().zip(&indices) {
                    let slope = nodes[index].powi(POWER - 1);
                    jacobian *= above * f64::from(POWER) * slope * weights[index];
                    above *= slope * nodes[index];
                    t[edge] = above;
                }
                jacobian * self.direction(&t).1
            };
            tuples(d - 1, NODES).map(term).sum::<f64>()
        };
        tuples(d, d).filter(is_order).map(sector).sum::<f64>() * self.count() as f64
    }
}

/// Every list of `len` numbers under `bound`.
fn tuples(len: usize, bound: usize) -> impl Iterator<Item = Vec<usize>> {
    let digits = move |number: usize| (0..len as u32).map(move |at| number / bound.pow(at) % bound);
    (0..bound.pow(len as u32)).map(move |number| digits(number).collect())
}

/// An orthonormal basis of the vectors that are orthogonal to some independent ones.
fn complement(vectors: &[Vec<f64>], dimension: usize) -> Vec<Vec<f64>> {
    let axes = (0..dimension).map(|i| (0..dimension).map(|j| f64::from(i == j)).collect());
    let mut basis: Vec<Vec<f64>> = Vec::new();
    for (index, mut vector) in vectors.iter().cloned().chain(axes).enumerate() {
        for earlier in &basis {
            let along = dot(&vector, earlier);
            vector.iter_mut().zip(earlier).for_each(|(x, e)| *x -= along * e);
        }
        // Of a missing direction, some axis has at least 1/dimension.
        if index < vectors.len() || dot(&vector, &vector) > 0.3 / dimension as f64 {
            basis.push(unit(vector));
        }
    }
    basis.split_off(vectors.len())
}

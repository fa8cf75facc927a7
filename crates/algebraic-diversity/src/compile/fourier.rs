//! The Fourier transform along the orbits of an abelian group.

use ad_groups::Permutation;
use ad_transforms::{Kernel, Recipe};

use super::draft::Draft;
use super::scheme::Scheme;
use super::subgroup::Abelian;
use crate::{Error, Label};

/// An invariant matrix then couples only coefficients of one character (or, if real, its conjugate).
pub(super) fn along_orbits(scheme: &Scheme, subgroup: &Abelian) -> Result<Draft, Error> {
    let affinity = |i: usize, j: usize| scheme.affinities[scheme.label(i, j)];
    let draft = on_orbits(subgroup, scheme.is_symmetric(), &affinity)?;
    Ok(Draft { adapted: scheme.group()?.is_abelian(), ..draft })
}

/// `affinity` says how strongly two points are coupled.
pub(super) fn on_orbits(
    subgroup: &Abelian,
    real: bool,
    affinity: &dyn Fn(usize, usize) -> f64,
) -> Result<Draft, Error> {
    let mut parts = Vec::new();
    for points in subgroup.orbits() {
        let orbit = Orbit::new(&points, &subgroup.generators);
        let grid = orbit.grid(|k| affinity(points[0], points[k]));
        let draft = on_torus(&grid.shape, real)?;
        parts.push((grid.shape, Draft { order: grid.points, ..draft }.on(&points)));
    }
    // Equal neighbours run as one batch.
    parts.sort_by(|a, b| b.0.cmp(&a.0));
    Draft::direct_sum(parts.into_iter().map(|(_, draft)| draft).collect())
}

fn on_torus(shape: &[usize], real: bool) -> Result<Draft, Error> {
    let len = shape.iter().product();
    if len == 1 {
        return Draft::kernel(Kernel::Identity, 1);
    }
    if shape.iter().all(|&side| side == 2) {
        return Draft::kernel(Kernel::Wht, len);
    }
    let axes = shape
        .iter()
        .map(|&side| Draft::kernel(Kernel::Dft, side))
        .collect::<Result<Vec<_>, _>>()?;
    let complex = Draft::kronecker(&axes)?;
    if !real {
        return Ok(complex);
    }
    let paired = |label: &Label| {
        let negated = label.frequency.iter().zip(shape).map(|(&k, &side)| (side - k) % side);
        Label::at_frequency(label.frequency.clone().min(negated.collect()))
    };
    let labels = complex.labels.iter().map(paired).collect();
    Ok(Draft { core: Recipe::abelian_hartley(shape)?, labels, ..complex })
}

/// An abelian group on one orbit, where it is regular: each point stands for the translation
/// that takes point 0 there.
struct Orbit {
    generators: Vec<Vec<usize>>,
    /// Each point but 0, with an earlier point and the generator that leads from there.
    tree: Vec<(usize, usize, usize)>,
}

/// A subgroup as a direct product of cycles: its points in row-major order.
#[derive(Clone)]
struct Grid {
    shape: Vec<usize>,
    points: Vec<usize>,
    holds: Vec<bool>,
}

impl Orbit {
    fn new(points: &[usize], generators: &[Permutation]) -> Self {
        let local = |point: usize| points.binary_search(&point).expect("an orbit is closed");
        let restrict =
            |g: &Permutation| points.iter().map(|&point| local(g.image(point))).collect();
        let generators: Vec<Vec<usize>> = generators.iter().map(restrict).collect();
        let (mut tree, mut seen, mut pending) = (Vec::new(), vec![false; points.len()], vec![0]);
        seen[0] = true;
        while let Some(parent) = pending.pop() {
            for (index, generator) in generators.iter().enumerate() {
                if !std::mem::replace(&mut seen[generator[parent]], true) {
                    tree.push((generator[parent], parent, index));
                    pending.push(generator[parent]);
                }
            }
        }
        Self { generators, tree }
    }

    fn len(&self) -> usize {
        self.tree.len() + 1
    }

    fn translation(&self, target: usize) -> Vec<usize> {
        let mut images = vec![target; self.len()];
        for &(point, parent, generator) in &self.tree {
            images[point] = self.generators[generator][images[parent]];
        }
        images
    }

    /// Prefers the points' own order, then axes that step to the nearest neighbours.
    fn grid(&self, affinity: impl Fn(usize) -> f64) -> Grid {
        let mut steps: Vec<usize> = (1..self.len()).collect();
        if let Some(natural) = self.greedy(&steps).filter(|grid| grid.points.is_sorted()) {
            return natural;
        }
        steps.sort_by(|&a, &b| affinity(b).total_cmp(&affinity(a)));
        self.greedy(&steps).unwrap_or_else(|| self.by_greatest_order(&steps))
    }

    /// Takes the first step outside the grid as its next axis, unless their cycles overlap.
    fn greedy(&self, steps: &[usize]) -> Option<Grid> {
        let mut grid = Grid::point(self.len());
        for &step in steps {
            if !grid.holds[step] {
                grid = grid.extended(&self.translation(step))?;
            }
        }
        Some(grid)
    }

    /// Always succeeds: an element of greatest order in a quotient lifts to a direct factor.
    fn by_greatest_order(&self, steps: &[usize]) -> Grid {
        let mut grid = Grid::point(self.len());
        while grid.points.len() < self.len() {
            let exponent = self.generators.iter().map(|g| grid.first_return(g).0).fold(1, lcm);
            let axis = steps
                .iter()
                .filter(|&&step| !grid.holds[step])
                .map(|&step| self.translation(step))
                .find(|translation| grid.first_return(translation) == (exponent, 0));
            grid = axis.and_then(|axis| grid.extended(&axis)).expect("the lift exists");
        }
        grid
    }
}

impl Grid {
    fn point(len: usize) -> Self {
        Self {
            shape: Vec::new(),
            points: vec![0],
            holds: (0..len).map(|point| point == 0).collect(),
        }
    }

    /// After how many steps from point 0, and where, a translation first meets the grid.
    fn first_return(&self, translation: &[usize]) -> (usize, usize) {
        let (mut steps, mut point) = (1, translation[0]);
        while !self.holds[point] {
            (steps, point) = (steps + 1, translation[point]);
        }
        (steps, point)
    }

    /// The grid with a new slowest axis, if the translation meets it only in point 0.
    fn extended(&self, translation: &[usize]) -> Option<Self> {
        let (order, 0) = self.first_return(translation) else { return None };
        let mut grid = self.clone();
        grid.shape.insert(0, order);
        for index in 0..(order - 1) * self.points.len() {
            let point = translation[grid.points[index]];
            grid.points.push(point);
            grid.holds[point] = true;
        }
        Some(grid)
    }
}

fn lcm(a: usize, b: usize) -> usize {
    (1..=b).map(|k| k * a).find(|multiple| multiple % b == 0).unwrap_or(a * b)
}

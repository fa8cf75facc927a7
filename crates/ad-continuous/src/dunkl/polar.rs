//! The Dunkl transform of any reflection group, on a polar grid.
//!
//! Its eigenfunctions are `Y_l(x)·L_m^{l+λ}(|x|²)·e^{−|x|²/2}`, with eigenvalue `(−i)^{l+2m}`.

use std::f64::consts::SQRT_2;
use std::ops::Range;

use ad_groups::SeededStream;
use ad_linalg::{Cholesky, Mat, c64, product_adjoint};
use statrs::function::gamma::gamma;

use super::chamber::Chamber;
use super::harmonics::{self, Harmonics};
use super::roots::{RootSystem, dot};
use crate::DunklTransform;
use crate::error::{Error, Result, check_count, invalid};
use crate::grid::{Axis, Grid};
use crate::numerics::bessel::bessel_j_over_power;
use crate::numerics::dense::DenseMap;
use crate::numerics::oscillator::{Oscillator, stretched};
use crate::numerics::phase::times_i_to;
use crate::transform::Layout;

/// The most entries in the table of harmonics by directions.
const MAX_TABLE: usize = 1 << 25;
/// The error that a plan may have.
const ACCURACY: f64 = 1e-10;

#[derive(Clone)]
pub(super) struct Polar {
    /// To twice the degree, since the cubature must integrate products.
    harmonics: Harmonics,
    index: f64,
    degree: usize,
    dimension: usize,
    sphere: DenseMap<f64>,
    /// For each degree: its place among the harmonics, and its radial functions.
    shells: Vec<(Range<usize>, DenseMap<f64>)>,
    radii: usize,
}

/// `∫₀^∞ r^{2λ+1}·e^{−r²/2} dr`.
pub(super) fn radial_mass(index: f64) -> f64 {
    index.exp2() * gamma(index + 1.0)
}

impl Polar {
    pub(super) fn new(system: &RootSystem, degree: usize, width: f64) -> Result<(Self, Layout)> {
        let (chamber, dimension, index) =
            (Chamber::new(system)?, system.dimension(), system.index());
        check_count("degree", degree, 0..=DunklTransform::MAX_DEGREES[dimension - 1])?;
        let harmonics = Harmonics::new(system, chamber.walls(), 2 * degree)?;
        let count = (0..=degree).map(|l| harmonics::count(dimension, l)).sum::<usize>();
        let (points, shares) =
            cubature(&chamber, &harmonics)?.ok_or(Error::Unresolved { degree })?;
        let chambers = chamber.count();
        let entries = count * chambers * points.len();
        check_count(
            "size of the table of harmonics, which grows with the degree,",
            entries,
            1..=MAX_TABLE,
        )?;
        let directions = chamber.images(points);
        let shares = Vec::from_iter(shares.repeat(chambers).iter().map(|w| w / chambers as f64));

        let values = harmonics.values(&directions, degree)?;
        let rows: Vec<_> = values.iter().flat_map(Mat::row_iter).collect();
        let sphere =
            DenseMap::new(&shares, &vec![1.0; count], |h, j| rows[h][j] * shares[j].sqrt());
        if !is_isometry(&sphere, count, shares.len()) {
            return Err(Error::Unresolved { degree });
        }

        let radii = degree / 2 + 1;
        let (line, _) = Oscillator::new(2 * radii, index + 0.5).analysis()?;
        let (nodes, weights) = (&line.points()[radii..], &line.weights()[radii..]);
        let mut start = 0;
        let shell = |(l, harmonics): (usize, &Mat<f64>)| {
            let at: Vec<_> = nodes.iter().map(|&r| radial_functions(index, degree, l, r)).collect();
            let ones = vec![1.0; at[0].len()];
            start += harmonics.nrows();
            let map = DenseMap::new(weights, &ones, |m, j| at[j][m] * weights[j].sqrt());
            (start - harmonics.nrows()..start, map)
        };
        let shells = values.iter().enumerate().map(shell).collect();

        let (axis, mass) =
            (Axis::new("radius", nodes.to_vec(), weights.to_vec())?, chamber.sphere_mass());
        let grid = |width: f64| {
            let weights = shares.iter().map(|share| share * mass).collect();
            Grid::polar(
                stretched("radius", &axis, index + 0.5, width)?,
                directions.clone(),
                weights,
            )
        };
        let (input, output) = (grid(width)?, grid(width.recip())?);
        let layout = Layout { input, output, scratch_len: radii * (count + 2) };
        Ok((Self { harmonics, index, degree, dimension, sphere, shells, radii }, layout))
    }

    fn harmonic_count(&self) -> usize {
        self.shells.last().map_or(0, |(own, _)| own.end)
    }

    /// Fills the scratch with each radius's harmonics. For each harmonic, `visit` then gets its
    /// degree and index, the radial coefficients of the transform, and its place in that table.
    fn expand(
        &self,
        power: i32,
        input: &[c64],
        scratch: &mut [c64],
        mut visit: impl FnMut(usize, usize, &[c64], &mut [c64]),
    ) {
        let count = self.harmonic_count();
        let (table, rest) = scratch.split_at_mut(self.radii * count);
        let (line, coefficients) = rest.split_at_mut(self.radii);
        for (values, row) in input.chunks(input.len() / self.radii).zip(table.chunks_mut(count)) {
            self.sphere.apply(values, row);
        }
        for (l, (own, radial)) in self.shells.iter().enumerate() {
            let coefficients = &mut coefficients[..(self.degree - l) / 2 + 1];
            for h in own.clone() {
                line.iter_mut().zip(table[h..].iter().step_by(count)).for_each(|(x, y)| *x = *y);
                radial.apply(line, coefficients);
                for (n, coefficient) in (l as i64..).step_by(2).zip(coefficients.iter_mut()) {
                    *coefficient = times_i_to(-n * i64::from(power), *coefficient);
                }
                visit(l, h, coefficients, line);
                table[h..].iter_mut().step_by(count).zip(&*line).for_each(|(x, y)| *x = *y);
            }
        }
    }

    /// The transform of width 1, to the `power` 1 or −1.
    pub(super) fn run(&self, power: i32, input: &[c64], output: &mut [c64], scratch: &mut [c64]) {
        self.expand(power, input, scratch, |l, _, found, line| self.shells[l].1.undo(found, line));
        let outputs = output.chunks_mut(input.len() / self.radii);
        for (row, values) in scratch.chunks(self.harmonic_count()).zip(outputs) {
            self.sphere.undo(row, values);
        }
    }

    /// What [`run`](Self::run) would give at any point.
    pub(super) fn at(&self, power: i32, input: &[c64], point: &[f64]) -> Result<c64> {
        let (radius, direction) = in_polar_form(point);
        let angular = self.harmonics.values(&[direction], self.degree)?;
        let radial =
            (0..angular.len()).map(|l| radial_functions(self.index, self.degree, l, radius));
        let (radial, mut sum) = (Vec::from_iter(radial), c64::ZERO);
        let mut scratch = vec![c64::ZERO; self.radii * (self.harmonic_count() + 2)];
        self.expand(power, input, &mut scratch, |l, h, coefficients, _| {
            let along: c64 = coefficients.iter().zip(&radial[l]).map(|(c, value)| c * value).sum();
            sum += along * angular[l][(h - self.shells[l].0.start, 0)];
        });
        Ok(sum)
    }

    /// The expansion of a plane wave: `Σ (−i)^l·Γ(λ + 1)·(2/ρ)^λ·J_{l+λ}(ρ)·Y_l(x)·Y_l(ξ)`.
    pub(super) fn kernel(&self, point: &[f64], frequency: &[f64]) -> Result<c64> {
        let ((radius, first), (size, second)) = (in_polar_form(point), in_polar_form(frequency));
        let (phase, mut sum, mut last) = (radius * size, c64::ZERO, 0.0);
        for (l, values) in self.harmonics.values(&[first, second], usize::MAX)?.iter().enumerate() {
            let bessel = bessel_j_over_power(l as f64 + self.index, self.index, phase)?;
            let (wave, [x, y]) =
                (bessel * radial_mass(self.index), [0, 1].map(|j| values.col_as_slice(j)));
            sum += times_i_to(-(l as i64), c64::from(wave * dot(x, y)));
            last = wave.abs() * (dot(x, x) * dot(y, y)).sqrt();
        }
        // On a line there are two harmonics in all.
        let is_whole = self.dimension == 1 && self.degree > 0;
        if is_whole || (last < ACCURACY / 100.0 && phase < self.harmonics.degree() as f64) {
            return Ok(sum);
        }
        Err(invalid("product |x|·|ξ|", phase, "a smaller one, or plan a higher degree"))
    }
}

impl std::fmt::Debug for Polar {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Polar(degree {}, {:?})", self.degree, self.sphere)
    }
}

/// At the origin only the constant harmonic counts, so any direction will do.
fn in_polar_form(point: &[f64]) -> (f64, Vec<f64>) {
    let radius = point.iter().fold(0.0, |length: f64, &x| length.hypot(x));
    (radius, point.iter().map(|x| if radius > 0.0 { x / radius } else { 0.0 }).collect())
}

/// The radial factors of the eigenfunctions of harmonic degree `l`, orthonormal for `r^{2λ+1} dr`.
fn radial_functions(index: f64, degree: usize, l: usize, radius: f64) -> Vec<f64> {
    let values = Oscillator::new(degree - l + 1, index + 0.5 + l as f64).values(radius);
    // Far out the Gaussian is 0 before the power overflows.
    let scaled = |&h: &f64| if h == 0.0 { 0.0 } else { SQRT_2 * h * radius.powi(l as i32) };
    values.iter().step_by(2).map(scaled).collect()
}

type Rule = (Vec<Vec<f64>>, Vec<f64>);

/// The coarsest lattice in the chamber whose weights can be corrected, and stay positive, so that
/// they integrate every invariant harmonic. By symmetry its images integrate all the others.
fn cubature(chamber: &Chamber<'_>, harmonics: &Harmonics) -> Result<Option<Rule>> {
    const LEAST_FACTOR: f64 = 0.1;
    let count = harmonics.invariant_count();
    let first = (0..count).find(|&steps| chamber.lattice(steps).1.len() >= count).unwrap_or(0);
    for steps in (first..=2 * first + 8).step_by(first / 16 + 1) {
        let (points, rough) = chamber.lattice(steps);
        let (total, values) = (rough.iter().sum::<f64>(), harmonics.invariant_values(&points)?);
        let weighted = Mat::from_fn(count, points.len(), |i, j| values[(i, j)] * rough[j] / total);
        let gram = product_adjoint(weighted.as_ref(), values.as_ref())?;
        let Ok(factor) = Cholesky::new(ad_linalg::hermitian_part(gram.as_ref()).as_ref()) else {
            continue;
        };
        // On a lattice that resolves the harmonics, their Gram matrix is near the identity.
        if (0..count).any(|i| factor.lower()[(i, i)].powi(2) < LEAST_FACTOR) {
            continue;
        }
        // Solving for the small correction keeps the digits that the rough weights have right.
        let missed = Vec::from_iter((0..count).map(|i| f64::from(i == 0) - gram[(i, 0)]));
        let change = Vec::from_iter({
            let inverse = factor.inverse();
            (0..count).map(move |i| dot(inverse.col_as_slice(i), &missed))
        });
        let factors = (0..points.len()).map(|j| 1.0 + dot(&change, values.col_as_slice(j)));
        if factors.clone().all(|factor| factor > LEAST_FACTOR) {
            let shares = factors.zip(&rough).map(|(factor, w)| factor * w / total).collect();
            return Ok(Some((points, shares)));
        }
    }
    Ok(None)
}

/// Whether analysis undoes synthesis on a random vector.
fn is_isometry(sphere: &DenseMap<f64>, harmonics: usize, directions: usize) -> bool {
    let mut stream = SeededStream::new(0);
    let probe: Vec<f64> = (0..harmonics).map(|_| stream.unit() - 0.5).collect();
    let (mut values, mut found) = (vec![0.0; directions], vec![0.0; harmonics]);
    sphere.undo(&probe, &mut values);
    sphere.apply(&values, &mut found);
    found.iter().zip(&probe).all(|(a, b)| (a - b).abs() < ACCURACY / 4.0)
}

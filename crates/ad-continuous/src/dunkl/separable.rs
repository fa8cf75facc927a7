//! The Dunkl transform of the sign changes `Z₂^d`, axis by axis.

use ad_linalg::c64;

use super::dunkl_kernel;
use crate::error::Result;
use crate::grid::Grid;
use crate::numerics::dense::DenseMap;
use crate::numerics::oscillator::{Oscillator, stretched};
use crate::numerics::phase::times_i_to;
use crate::transform::Layout;

#[derive(Clone, Debug)]
pub(super) struct Separable(Vec<RankOne>);

impl Separable {
    pub(super) fn new(
        shape: &[usize],
        multiplicities: &[f64],
        width: f64,
    ) -> Result<(Self, Layout)> {
        let (mut positions, mut frequencies, mut factors) = (Vec::new(), Vec::new(), Vec::new());
        let mut stride: usize = shape.iter().product();
        for (&len, &multiplicity) in shape.iter().zip(multiplicities) {
            let (nodes, analysis) = Oscillator::new(len, multiplicity).analysis()?;
            positions.push(stretched("position", &nodes, multiplicity, width)?);
            frequencies.push(stretched("frequency", &nodes, multiplicity, width.recip())?);
            stride /= len;
            factors.push(RankOne { analysis, len, stride, multiplicity });
        }
        let scratch_len = 2 * shape.iter().copied().fold(0, usize::max);
        let (input, output) = (Grid::new(positions), Grid::new(frequencies));
        Ok((Self(factors), Layout { input, output, scratch_len }))
    }

    /// The transform of width 1, to the `power` 1 or −1.
    pub(super) fn run(&self, power: i32, input: &[c64], output: &mut [c64], scratch: &mut [c64]) {
        output.copy_from_slice(input);
        self.0.iter().for_each(|factor| factor.run(power, output, scratch));
    }

    /// What [`run`](Self::run) would give at any point.
    pub(super) fn at(&self, power: i32, input: &[c64], point: &[f64]) -> c64 {
        let axes = self.0.iter().zip(point).rev();
        axes.fold(input.to_vec(), |values, (factor, &x)| {
            let functions = Oscillator::new(factor.len, factor.multiplicity).values(x);
            let mut coefficients = vec![c64::ZERO; factor.len];
            let summed = |line: &[c64]| {
                factor.expand(power, line, &mut coefficients);
                coefficients.iter().zip(&functions).map(|(c, h)| c * h).sum()
            };
            values.chunks(factor.len).map(summed).collect()
        })[0]
    }

    pub(super) fn kernel(&self, point: &[f64], frequency: &[f64]) -> Result<c64> {
        let axes = self.0.iter().zip(point).zip(frequency);
        axes.map(|((factor, x), xi)| dunkl_kernel(factor.multiplicity, x * xi)).product()
    }
}

#[derive(Clone, Debug)]
struct RankOne {
    analysis: DenseMap<f64>,
    len: usize,
    stride: usize,
    multiplicity: f64,
}

impl RankOne {
    /// The coefficients of a line's transform: eigenfunction `n` is multiplied by `(−i)^n`.
    fn expand(&self, power: i32, line: &[c64], coefficients: &mut [c64]) {
        self.analysis.apply(line, coefficients);
        for (n, coefficient) in (0..).zip(coefficients) {
            *coefficient = times_i_to(-n * i64::from(power), *coefficient);
        }
    }

    fn run(&self, power: i32, values: &mut [c64], scratch: &mut [c64]) {
        let (line, coefficients) = scratch[..2 * self.len].split_at_mut(self.len);
        for block in values.chunks_exact_mut(self.len * self.stride) {
            for offset in 0..self.stride {
                let strided = block[offset..].iter().step_by(self.stride);
                line.iter_mut().zip(strided).for_each(|(slot, value)| *slot = *value);
                self.expand(power, line, coefficients);
                self.analysis.undo(coefficients, line);
                let strided = block[offset..].iter_mut().step_by(self.stride);
                strided.zip(&*line).for_each(|(value, slot)| *value = *slot);
            }
        }
    }
}

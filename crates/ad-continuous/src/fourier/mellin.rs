use std::f64::consts::TAU;

use ad_linalg::c64;

use super::modulated::ModulatedFft;
use crate::error::{Result, check_ascending, check_count, check_positive};
use crate::grid::{Axis, Grid};
use crate::transform::{Layout, Rows, Transform};

/// The unitary Mellin transform: `M(ξ) = (2π)^{−1/2} ∫₀^∞ f(t)·t^{−1/2 − iξ} dt`.
///
/// It diagonalises dilations: `a^{−1/2}·f(t/a)` has the transform `a^{−iξ}·M(ξ)`. The samples lie
/// on a geometric grid, and `ξ` is centred on 0. It is accurate if `√t·f(t)` is small at both
/// ends and smooth in `ln t`. For a function on the whole line, transform each half.
///
/// ```
/// use ad_continuous::{MellinTransform, Transform, c64};
///
/// let plan = MellinTransform::new(512, 1e-28, 50.0)?;
/// let spectrum = plan.forward(&plan.grid().sample(|t| c64::from((-t[0]).exp())))?;
/// // At ξ = 0 this is Γ(1/2)/√(2π).
/// assert!((spectrum[256] - 0.5f64.sqrt()).norm() < 1e-12);
/// # Ok::<(), ad_continuous::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MellinTransform {
    layout: Layout,
    sums: ModulatedFft,
    /// `√t`, which turns the integral into a Fourier integral over `ln t`.
    roots: Vec<f64>,
}

impl MellinTransform {
    /// Plans for `len` samples from `first` to `last`, with a constant ratio between neighbours.
    ///
    /// # Errors
    /// If `len` is under 2 or past [`MAX_LEN`](crate::MAX_LEN), or unless `0 < first < last`.
    pub fn new(len: usize, first: f64, last: f64) -> Result<Self> {
        check_count("length", len, 2..=crate::MAX_LEN)?;
        check_positive("first point", first)?;
        check_ascending("last point", &[first, last])?;
        let (start, step) = (first.ln(), (last.ln() - first.ln()) / (len - 1) as f64);
        let points: Vec<_> = (0..len).map(|j| step.mul_add(j as f64, start).exp()).collect();
        let weights = points.iter().map(|t| t * step).collect();
        let roots = points.iter().map(|t| t.sqrt()).collect();
        let sums = ModulatedFft::new(len, start, step, step / TAU.sqrt())?;
        let layout = Layout {
            input: Grid::line(Axis::new("position", points, weights)?),
            output: Grid::line(Axis::centred("frequency", len, TAU / (len as f64 * step))?),
            scratch_len: sums.scratch_len(),
        };
        Ok(Self { layout, sums, roots })
    }
}

impl Transform for MellinTransform {}

impl Rows<c64, c64> for MellinTransform {
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn forward_row(&self, input: &[c64], output: &mut [c64], scratch: &mut [c64]) -> Result<()> {
        for ((value, sample), root) in output.iter_mut().zip(input).zip(&self.roots) {
            *value = sample * root;
        }
        self.sums.forward_in_place(output, scratch)
    }

    fn inverse_row(&self, input: &[c64], output: &mut [c64], scratch: &mut [c64]) -> Result<()> {
        self.sums.inverse(input, output, scratch)?;
        output.iter_mut().zip(&self.roots).for_each(|(value, root)| *value /= root);
        Ok(())
    }
}

use std::f64::consts::FRAC_PI_2;

use ad_linalg::c64;

use super::shears::Shears;
use super::zoom::Zoom;
use super::{CanonicalMatrix, self_dual_step};
use crate::error::{Error, Result, check_count, check_positive};
use crate::grid::{Axis, Grid};
use crate::numerics::phase::multiply;
use crate::transform::{Layout, Rows, Transform};

/// The linear canonical transform of a matrix `[[a, b], [c, d]]`, in `O(len·log len)`:
/// `L(u) = (2πib)^{−1/2} ∫ f(t)·e^{i(at² − 2ut + du²)/2b} dt`, with the principal root.
///
/// At `b = 0` it is the limit from above, `√|d|·e^{icdu²/2}·f(du)`, times `−i` if `d < 0`. A tiny
/// `b` needs no care. Transforms compose as their matrices do, up to
/// [a sign](CanonicalMatrix::composition_sign).
///
/// The samples lie at `t_j = (j − ⌊len/2⌋)·step`. The result is accurate to rounding, for every
/// matrix, if the time-frequency content of `f` lies within 92% of the ellipse with half-axes
/// `len·step/2` and `π/step`. The values are then right even where they oscillate faster than
/// the output grid can follow.
///
/// ```
/// use ad_continuous::{CanonicalMatrix, LinearCanonicalTransform, Transform, c64};
///
/// // A Gaussian beam spreads.
/// let plan = LinearCanonicalTransform::new(CanonicalMatrix::fresnel(3.0)?, 128, 0.2)?;
/// let beam = plan.forward(&plan.grid().sample(|t| c64::from((-t[0] * t[0] / 2.0).exp())))?;
/// let q = c64::new(1.0, 3.0);
/// let expected = plan.output_grid().sample(|u| (-u[0] * u[0] / 2.0 / q).exp() / q.sqrt());
/// assert!(beam.iter().zip(expected).all(|(ours, exact)| (ours - exact).norm() < 1e-13));
/// # Ok::<(), ad_continuous::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct LinearCanonicalTransform {
    layout: Layout,
    rotation: Shears,
    /// To and from an output grid that the caller chose.
    zooms: Option<[Zoom; 2]>,
    /// The final chirp, with the constant gain and phase.
    chirp: Vec<c64>,
}

impl LinearCanonicalTransform {
    /// Plans for `len` samples, `step` apart. The output grid is centred too, with the step
    /// `√((a·step)² + (2πb/(len·step))²)` that just holds the result. The inverse is then exact for
    /// any data.
    ///
    /// # Errors
    /// If `len` is 0 or past [`MAX_LEN`](crate::MAX_LEN), or the step is not positive.
    pub fn new(matrix: CanonicalMatrix, len: usize, step: f64) -> Result<Self> {
        Self::plan(matrix, len, step, None)
    }

    /// Plans for an output step of the caller's choice, as for chaining transforms on one grid.
    /// The inverse recovers only what that grid covers and resolves.
    ///
    /// # Errors
    /// As for [`new`](Self::new), for either step.
    pub fn with_output_step(
        matrix: CanonicalMatrix,
        len: usize,
        step: f64,
        output_step: f64,
    ) -> Result<Self> {
        check_positive("output step", output_step)?;
        Self::plan(matrix, len, step, Some(output_step))
    }

    /// Every matrix is a rotation, then a dilation, then a chirp (Iwasawa). Only the rotation is
    /// real work: the dilation relabels the grid, and the chirp acts point by point.
    fn plan(matrix: CanonicalMatrix, len: usize, step: f64, chosen: Option<f64>) -> Result<Self> {
        check_count("length", len, 1..=crate::MAX_LEN)?;
        check_positive("step", step)?;
        let unit = step / self_dual_step(len);
        let [a, b, c, d] = matrix.entries();
        let [a, b, c, d] = [a * unit, b / unit, c * unit, d / unit];
        let (angle, stretch) = (b.atan2(a), a.hypot(b));
        let rate = (a / stretch * c + b / stretch * d) / stretch;

        let natural_step = stretch * self_dual_step(len);
        let output = Axis::centred("position", len, chosen.unwrap_or(natural_step))?;
        let gain = c64::from_polar((unit / stretch).sqrt(), -angle / 2.0);
        let chirp: Vec<_> =
            output.points().iter().map(|u| gain * c64::cis(rate * u * u / 2.0)).collect();
        let ratio = chosen.map_or(1.0, |chosen| chosen / natural_step);
        if !(chirp.iter().all(|value| value.norm_sqr().is_normal()) && (ratio * ratio).is_normal())
        {
            return Err(Error::Overflow { name: "chirp or dilation of the transform" });
        }
        let zooms = if (ratio - 1.0).abs() > 4.0 * f64::EPSILON {
            Some([Zoom::new(len, ratio)?, Zoom::new(len, ratio.recip())?])
        } else {
            None
        };
        let rotation = Shears::new(angle / FRAC_PI_2, len)?;
        let scratch_len = zooms.iter().flatten().map(Zoom::scratch_len);
        let layout = Layout {
            input: Grid::line(Axis::centred("position", len, step)?),
            output: Grid::line(output),
            scratch_len: scratch_len.fold(rotation.scratch_len(), usize::max),
        };
        Ok(Self { layout, rotation, zooms, chirp })
    }
}

impl Transform for LinearCanonicalTransform {}

impl Rows<c64, c64> for LinearCanonicalTransform {
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn forward_row(&self, input: &[c64], output: &mut [c64], scratch: &mut [c64]) -> Result<()> {
        self.rotation.forward(input, output, scratch)?;
        if let Some([there, _]) = &self.zooms {
            there.apply(output, scratch)?;
        }
        multiply(output, &self.chirp);
        Ok(())
    }

    fn inverse_row(&self, input: &[c64], output: &mut [c64], scratch: &mut [c64]) -> Result<()> {
        for ((value, coefficient), chirp) in output.iter_mut().zip(input).zip(&self.chirp) {
            *value = coefficient * chirp.inv();
        }
        if let Some([_, back]) = &self.zooms {
            back.apply(output, scratch)?;
        }
        self.rotation.inverse_in_place(output, scratch)
    }
}

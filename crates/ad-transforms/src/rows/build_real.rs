//! Which route a real DFT takes.

use rustfft::FftPlanner;

use super::build::{MAX_TILE_SLOTS, build, build_with};
use super::fourier::beats_real_tile;
use super::half_length::HalfLength;
use super::packed::Packed;
use super::spectrum::{HalfSpectrum, ViaHartley, WithAxes};
use crate::math::weights::Direction;
use crate::simd::{MAX_LANES, Vector};
use crate::{Kernel, Recipe, Scaling};

/// The most values that are transformed at a time, unless one row has more.
const GROUP_VALUES: usize = 1 << 17;
/// From this length a batch gains more by staying in the L1 cache than by filling lanes.
const LONG_ROW: usize = 256;

/// A real DFT of arrays, as the steps that it takes.
#[allow(unreachable_pub, reason = "the sealed part of a public trait names it")]
pub struct RealSteps {
    /// The length of the axis that is halved.
    pub(crate) len: usize,
    /// The values in one step along that axis.
    pub(crate) width: usize,
    /// The Hartley transform along it.
    pub(crate) hartley: Recipe,
    /// The values in an array.
    pub(crate) values: usize,
    /// The DFT of a half spectrum along the other axes.
    pub(crate) complex: Recipe,
}

pub(crate) fn build_real<V: Vector>(
    isa: V::Isa,
    steps: &RealSteps,
    scaling: Scaling,
) -> Box<dyn HalfSpectrum<V::Real>> {
    let real = halved_axis::<V>(isa, steps, scaling);
    if steps.complex.is_identity() {
        return real;
    }
    let group = group(steps.values);
    let chunks = (group * steps.values, group * 2 * steps.complex.len());
    Box::new(WithAxes { real, stages: build::<V>(isa, &steps.complex, 2, scaling), chunks })
}

/// Enough rows to fill any tile, unless they are long.
fn group(values: usize) -> usize {
    (GROUP_VALUES / values).clamp(1, MAX_LANES)
}

fn halved_axis<V: Vector>(
    isa: V::Isa,
    &RealSteps { len, width, ref hartley, .. }: &RealSteps,
    scaling: Scaling,
) -> Box<dyn HalfSpectrum<V::Real>> {
    let mut planner = FftPlanner::new();
    let scales =
        [false, true].map(|inverse| Direction { scaling, inverse }.weights(Kernel::Dft, len).scale);
    let packed = (width == 1 && HalfLength::<V>::supports(len))
        .then(|| Packed::<V>::new(isa, &mut planner, len, scales));
    match packed {
        Some(packed)
            if len > MAX_TILE_SLOTS || (len >= LONG_ROW && beats_real_tile::<V>(len / 2)) =>
        {
            Box::new(packed)
        }
        few_rows => {
            let stages = build_with::<V>(isa, &mut planner, hartley, 1, scaling);
            Box::new(ViaHartley { isa, len, width, group: group(len * width), stages, few_rows })
        }
    }
}

//! Transforms that move the time-frequency plane, and the basis that its rotations keep.

mod canonical;
mod discrete;
mod hermite;
mod matrix;
mod sampled;
mod shears;
mod zoom;

use std::f64::consts::TAU;

pub use canonical::LinearCanonicalTransform;
pub use discrete::DiscreteFractionalFourier;
pub use hermite::{HermiteTransform, hermite_functions};
pub use matrix::CanonicalMatrix;
pub use sampled::SampledFractionalFourier;

use crate::error::Result;
use crate::grid::{Axis, Grid};
use crate::transform::Layout;

/// The step at which time and angular frequency share one grid.
fn self_dual_step(len: usize) -> f64 {
    (TAU / len as f64).sqrt()
}

fn self_dual_layout(len: usize, scratch_len: usize) -> Result<Layout> {
    let grid = Grid::line(Axis::centred("position", len, self_dual_step(len))?);
    Ok(Layout { input: grid.clone(), output: grid, scratch_len })
}

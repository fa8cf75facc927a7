//! The continuous wavelet transform.

mod family;
mod filters;
mod options;
mod transform;

pub use family::Wavelet;
pub use options::{Boundary, WaveletOptions, geometric_scales};
pub use transform::WaveletTransform;

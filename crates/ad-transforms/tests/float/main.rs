//! The floating-point transforms against their definitions, their laws and SciPy.

mod allocations;
mod checker;
mod compositions;
mod definitions;
mod kernels;
#[cfg(feature = "linalg")]
mod matrices;
mod plans;
mod real_dft;
mod recipes;
mod scipy;
#[cfg(feature = "serde")]
mod stored;

use ad_transforms::{Kernel, Recipe};

fn kernel(kernel: Kernel, len: usize) -> Recipe {
    Recipe::kernel(kernel, len).unwrap()
}

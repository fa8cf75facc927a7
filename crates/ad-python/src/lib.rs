//! `algdiv._native`: the umbrella, as the Python package calls it.
//!
//! The package checks and converts its arguments, so arrays arrive contiguous, aligned, in native
//! byte order and of one of four float types. `python/algdiv/_native.pyi` lists what is here.

mod arrays;
mod batch;
mod blocks;
mod discover;
mod errors;
mod estimate;
mod fourier;
mod group;
mod lie;
mod matrices;
mod model;
mod named;
mod options;
mod samples;
mod task;

use std::ffi::OsString;
use std::io::Write;

use pyo3::prelude::*;

/// Runs the `algdiv` command, and returns its exit status.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| {
        let status = ad_cli::run(arguments);
        // Python's exit does not flush Rust's buffer, and a closed pipe is no failure.
        let _ = std::io::stdout().flush();
        status
    })
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::command;
    #[pymodule_export]
    use crate::blocks::Blocks;
    #[pymodule_export]
    use crate::discover::{Answer, discover};
    #[pymodule_export]
    use crate::estimate::estimate;
    #[pymodule_export]
    use crate::fourier::{clear_plans, full_spectrum, half_spectrum, kernel, real_signal};
    #[pymodule_export]
    use crate::group::Group;
    #[pymodule_export]
    use crate::lie::LieAlgebra;
    #[pymodule_export]
    use crate::matrices::is_hermitian;
    #[pymodule_export]
    use crate::model::Model;
    #[pymodule_export]
    use crate::named::{NamedPlan, named_grid};
    #[pymodule_export]
    use crate::samples::Samples;
    #[pymodule_export]
    use crate::task::Task;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MAX_LEN: usize = algebraic_diversity::transforms::Recipe::MAX_LEN;
    #[pymodule_export]
    const MAX_VARIABLES: usize = algebraic_diversity::MAX_VARIABLES;
}

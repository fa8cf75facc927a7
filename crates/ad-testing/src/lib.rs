//! Extremes that keep a NaN, and slow definitions, for the tests and `cargo xtask verify`.
//!
//! `f64::max`, `f64::min` and faer's `norm_max` skip NaN, so a bound on them passes when a result
//! is NaN.
//!
//! ```
//! use ad_linalg::Mat;
//! use ad_testing::{least, worst, worst_entry};
//!
//! assert_eq!((worst([1.0, 3.0, 2.0]), least([2.0, 1.0, 3.0])), (3.0, 1.0));
//! assert!(worst([1.0, f64::NAN, 2.0]).is_nan() && least([f64::NAN, 2.0]).is_nan());
//! assert_eq!(worst_entry(&Mat::from_fn(2, 3, |i, j| i as f64 - j as f64)), 2.0);
//! assert!(worst_entry(&Mat::from_fn(1, 2, |_, j| [f64::NAN, 1.0][j])).is_nan());
//! ```

mod polynomial;
mod spins;

use ad_linalg::{Mat, Scalar};
pub use polynomial::Polynomial;
pub use spins::spin_ring;

/// The largest of these errors and 0, or NaN if any is.
pub fn worst(errors: impl IntoIterator<Item = f64>) -> f64 {
    errors.into_iter().fold(0.0, |most, x| if x > most || x.is_nan() { x } else { most })
}

/// The least of these values, or NaN if any is.
pub fn least(values: impl IntoIterator<Item = f64>) -> f64 {
    values
        .into_iter()
        .fold(f64::INFINITY, |least, x| if x < least || x.is_nan() { x } else { least })
}

/// The largest magnitude of an entry, or NaN if any has one.
pub fn worst_entry<T: Scalar>(errors: &Mat<T>) -> f64 {
    worst(errors.col_iter().flat_map(|column| column.iter().map(|x| x.norm())))
}

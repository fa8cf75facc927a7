//! Checked, scale-safe Hermitian eigensolvers and factorisations on [faer].
//!
//! faer's eigensolver reads one triangle, spins for seconds on a NaN, and above 128 rows
//! returns inaccurate vectors when the entries are far from 1. Every function here checks its
//! input, rescales it by a power of two, and (for eigenvectors) checks its own residual.
//! Eigenvalues come largest first, and eigenvectors are columns. All work is on one thread.
//!
//! ```
//! use ad_linalg::{Mat, hermitian_eigen};
//!
//! let tiny = Mat::from_fn(2, 2, |i, j| if i == j { 2e-20 } else { 1e-20 });
//! let eigen = hermitian_eigen(tiny.as_ref())?;
//! assert!((eigen.values()[0] / 3e-20 - 1.0).abs() < 1e-14);
//! # Ok::<(), ad_linalg::Error>(())
//! ```

mod backend;
mod checks;
mod cholesky;
mod eigen;
mod error;
mod general;
mod products;
mod scalar;
mod small;
mod sparse;

pub use checks::{check_finite, check_hermitian, largest_magnitude};
pub use cholesky::Cholesky;
pub use eigen::{Eigen, generalized_eigen, hermitian_eigen, hermitian_eigenvalues};
pub use error::Error;
pub use faer::{self, Mat, MatMut, MatRef, c64};
pub use general::general_eigen;
pub use products::{adjoint_product, gram, hermitian_part, product, product_adjoint};
pub use scalar::Scalar;
#[doc(hidden)]
pub use small::Small;
pub use sparse::{MAX_SPARSE_SIZE, SparseMatrix};

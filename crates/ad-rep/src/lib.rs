//! Representation theory of finite groups, for signal processing.
//!
//! Give it a permutation group, and it returns the basis in which every invariant matrix is block
//! diagonal. Nothing but the character code lists the group, so its order may be astronomical.
//!
//! ```
//! use ad_rep::groups::Group;
//! use ad_rep::{Decomposition, random_invariant_covariance, subspace_match};
//!
//! let tree = Group::cyclic(4)?.wreath(&Group::symmetric(3)?)?;
//! let matched = Decomposition::<f64>::new(&tree, 0)?;
//! let covariance = random_invariant_covariance(&tree, 7)?;
//! assert!(subspace_match(covariance.as_ref(), matched.basis())? > 1.0 - 1e-12);
//! # Ok::<(), ad_rep::Error>(())
//! ```
//!
//! | To get | Use |
//! |---|---|
//! | the nearest invariant matrix | [`reynolds()`], [`Commutant`] |
//! | dimensions and multiplicities, cheaply | [`constituents()`], [`is_multiplicity_free`] |
//! | the basis, small blocks and eigenvectors | [`Decomposition`] |
//! | the blocks of large sparse matrices, and of groups that turn sites | [`Action`], [`Split`] |
//! | the finest blocks of any matrices, or under a Lie algebra | [`Split::of_matrices`], [`Split::of_symmetries`] |
//! | the same for generator matrices | [`Representation`] |
//! | characters, irreducible matrices, the Fourier transform | [`CharacterTable`], [`Irreps`] |
//!
//! A permutation `g` acts by `P_g·e_x = e_g(x)`, and basis vectors are columns. Randomised methods
//! take a seed, check their result, and try again if it fails.

mod action;
mod cayley;
mod characters;
mod commutant;
mod constituents;
mod decomposition;
mod dense;
mod engine;
mod error;
mod irreps;
mod probe;
mod representation;
mod reynolds;
mod split;
mod subspace;

pub use action::{Action, MAX_SITE_SIZE, Motion, Sites};
pub use ad_groups as groups;
pub use ad_linalg::{self as linalg, Mat, MatRef, Scalar, c64};
pub use characters::{CharacterTable, MAX_CLASSES};
pub use commutant::{Basis, Commutant, Coupled, Invariant};
pub use constituents::{Constituent, constituents, is_multiplicity_free};
pub use decomposition::{Component, Decomposition, Kind, Refinement, Spectrum};
pub use error::Error;
pub use irreps::{Irreps, MAX_IRREPS_ORDER};
pub use probe::Probe;
pub use representation::{MAX_MATRIX_SIZE, Representation};
pub use reynolds::{commutant_basis, orbital_average, random_invariant_covariance, reynolds};
pub use split::{MAX_GENERATED_SIZE, Shape, Split, SplitOptions, Step};
pub use subspace::subspace_match;

/// The largest degree that is decomposed. A few dense matrices of this size must fit in memory.
pub const MAX_DEGREE: usize = 8192;

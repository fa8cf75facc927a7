//! Permutation groups: exact order and membership, orbits and orbitals, constructions, and the
//! automorphisms of coloured graphs.
//!
//! Points count from 0, `p.image(i)` is where `p` sends `i`, and in `a.compose(&b)` the
//! permutation `b` acts first. A group is never listed unless you ask for its elements, so orders
//! such as 2^1023 are routine. Random methods use fixed seeds and prove what they return.
//!
//! ```
//! use ad_groups::Group;
//!
//! let rings = Group::cyclic(8)?.wreath(&Group::symmetric(4)?)?;
//! assert_eq!(rings.order(), 98_304u32.into());
//! assert_eq!(rings.orbitals()?.count(), 9);
//! # Ok::<(), ad_groups::Error>(())
//! ```

mod action;
mod arithmetic;
mod blocks;
mod chain;
mod classes;
mod elements;
mod error;
mod forest;
mod group;
mod limits;
mod name;
mod orbitals;
mod permutation;
mod search;
mod stream;
mod text;

pub use blocks::BlockSystem;
pub use classes::Classes;
pub use elements::{ConjugacyClasses, ElementTable};
pub use error::Error;
pub use forest::strongest_forest;
pub use group::Group;
pub use limits::{
    MAX_DEGREE, MAX_DENSE_DEGREE, MAX_LISTED_ORDER, MAX_SPARSE_DEGREE, MAX_STORED_IMAGES,
};
pub use num_bigint::BigUint;
pub use orbitals::Orbitals;
pub use permutation::Permutation;
pub use search::{Automorphisms, Colouring, SearchOptions, automorphisms, signed_automorphisms};
pub use stream::SeededStream;

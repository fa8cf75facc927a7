//! Groups small enough to number their elements.

mod conjugacy;
mod regular;
mod table;

pub use self::conjugacy::ConjugacyClasses;
pub use self::table::ElementTable;

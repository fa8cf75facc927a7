//! The harness that times our code beside its peers and prints Markdown tables.
//!
//! The contenders of a [`race`] take turns, so that a slow spell of the machine hits all of them,
//! and each is credited with its shortest time. Peers in [`Python`] time themselves on request,
//! so they take their turns too. A peer that is not installed is left out, with a hint.
//!
//! ```
//! use ad_benches::{Contender, Filter, Table, race};
//! use std::hint::black_box;
//!
//! let filter = Filter::new(["sum"]); // in a benchmark: `Filter::from_arguments()`
//! let mut table = Table::new("Sums", "Time per term.");
//! if filter.wants("sum 1000") {
//!     let times = race([
//!         Contender::new("formula", || black_box(1000u64) * 1001 / 2),
//!         Contender::new("loop", || (1..=1000u64).map(black_box).sum::<u64>()),
//!     ]);
//!     table.compare("sums", "1000 terms", &times.per(1000));
//! }
//! ```

mod filter;
mod inputs;
mod memory;
mod nauty;
mod python;
mod table;
mod timing;

pub use filter::Filter;
pub use inputs::{Aligned, noise, words};
pub use memory::{mebibytes, peak_memory, peak_memory_of};
pub use nauty::dreadnaut;
pub use python::Python;
pub use serde_json::json;
pub use table::{Table, duration, report_missing};
pub use timing::{Contender, Times, race, race_for, time_once};

/// What a benchmark's `main` returns.
pub type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

//! The `algdiv` binary, run as a user runs it.

mod convert;
mod estimate;
mod group;
mod habits;
mod models;
mod support;
mod transform;

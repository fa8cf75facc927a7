//! The `algdiv` binary, run as a user runs it.

mod convert;
mod group;
mod models;
mod support;
mod transform;

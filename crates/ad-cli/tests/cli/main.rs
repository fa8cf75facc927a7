//! The `algdiv` binary, run as a user runs it.

mod convert;
mod support;

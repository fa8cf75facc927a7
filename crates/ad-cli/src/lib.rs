//! The inside of the `algdiv` command.
//!
//! **This library is not an interface.** It exists so that tests, fuzz targets and benchmarks
//! can call the readers, and may change in any release. Depend on `algebraic-diversity` instead.
#![doc(hidden)]

mod commands;
mod error;
pub mod formats;
mod load;
mod options;
mod report;
mod save;
mod show;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use error::Error;

/// Runs the command line: 0 on success, 2 for wrong usage, 1 for bad input or a failure.
pub fn main() -> ExitCode {
    match commands::Cli::parse().run() {
        // A reader that has seen enough, such as `head`, is no failure.
        Ok(()) | Err(Error::ClosedPipe) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::error(&error.to_string());
            ExitCode::from(if matches!(error, Error::Usage(_)) { 2 } else { 1 })
        }
    }
}

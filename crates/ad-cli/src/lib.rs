//! The `algdiv` command as a function, for programs that embed it.
//!
//! For its parts, depend on `algebraic-diversity` and `ad-io` instead.

mod commands;
mod error;
mod load;
mod options;
mod progress;
mod save;
mod terminal;
mod typed;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;

#[doc(hidden)]
pub use ad_io as formats;
use error::Error;
use typed::Typed;

/// Runs the command on the process's own arguments.
pub fn main() -> ExitCode {
    ExitCode::from(run(std::env::args_os().skip(1)))
}

/// Runs the command on `arguments`, without the program's name, and on the standard streams.
///
/// Returns 0 on success, 2 for wrong usage, and 1 for bad input or a failure. It never ends the
/// process, and may be called again.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
    run_typed(&Typed(arguments.into_iter().map(Into::into).collect()))
}

fn run_typed(typed: &Typed) -> u8 {
    let words = std::iter::once("algdiv".into()).chain(typed.0.iter().cloned());
    let cli = match commands::Cli::try_parse_from(words) {
        Ok(cli) => cli,
        Err(help_or_error) => {
            // If the stream is closed there is nobody left to tell.
            let _ = help_or_error.print();
            return if help_or_error.use_stderr() { 2 } else { 0 };
        }
    };
    match cli.run(typed) {
        // A reader that has seen enough, such as `head`, is no failure.
        Ok(()) | Err(Error::ClosedPipe) => 0,
        Err(error) => {
            terminal::error(&error.to_string());
            if matches!(error, Error::Usage(_)) { 2 } else { 1 }
        }
    }
}

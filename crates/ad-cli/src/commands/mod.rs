//! The command line, and one module for each command.

mod completions;
mod convert;

use clap::{Parser, Subcommand};

use crate::error::Result;

const EXAMPLES: &str = "\
Examples:
  algdiv discover samples.csv --save model.json   find the symmetry and its transform
  algdiv apply model.json samples.csv -o out.npy  transform each row
  algdiv discover network.edges --report out.html show a graph's symmetry as pictures
  algdiv transform dct2 rows.npy -o out.npy       apply a transform by name
  algdiv group 'Z8 wr S4'                         describe a group

`algdiv COMMAND --help` lists a command's options and more examples.";

/// Finds the symmetry of samples, a matrix or a graph, and the fast transform that it dictates
#[derive(Parser)]
#[command(name = "algdiv", version, after_help = EXAMPLES, propagate_version = true)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Rewrite a file in another format, exactly as it was read
    #[command(after_help = convert::EXAMPLES)]
    Convert(convert::Args),
    /// Print a shell's completion script
    #[command(after_help = completions::EXAMPLES)]
    Completions(completions::Args),
}

impl Cli {
    pub(crate) fn run(&self) -> Result<()> {
        match &self.command {
            Command::Convert(args) => convert::run(args),
            Command::Completions(args) => completions::run(args),
        }
    }
}

//! `algdiv completions`

use clap::CommandFactory;
use clap_complete::Shell;

use super::Cli;
use crate::error::Result;
use crate::terminal;

pub(super) const EXAMPLES: &str = "\
Examples:
  algdiv completions bash > ~/.local/share/bash-completion/completions/algdiv
  algdiv completions zsh > ~/.zfunc/_algdiv
  algdiv completions fish > ~/.config/fish/completions/algdiv.fish";

#[derive(clap::Args)]
pub(super) struct Args {
    /// The shell
    shell: Shell,
}

pub(super) fn run(args: &Args) -> Result<()> {
    // The generator panics if a write fails, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "algdiv", &mut script);
    terminal::print(&String::from_utf8_lossy(&script))
}

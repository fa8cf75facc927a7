//! The `algdiv` command.

fn main() -> std::process::ExitCode {
    ad_cli::main()
}

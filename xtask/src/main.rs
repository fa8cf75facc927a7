//! Project chores: `cargo xtask verify`, `compat`, `bench` and `study`.

mod bench;
mod compat;
mod study;
mod verify;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

const USAGE: &str = "\
usage: cargo xtask TASK [ARGUMENTS]

  verify   recompute the paper's figures and compare
  compat   check that the released tests and examples still compile
  bench    time our code beside its peers
  study    measure recovery and calibration of the statistical search";

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let outcome = match arguments.split_first() {
        Some((task, [])) if task == "verify" => verify::run(),
        Some((task, [])) if task == "compat" => compat::run(),
        Some((task, rest)) if task == "bench" => bench::run(rest),
        Some((task, rest)) if task == "study" => study::run(rest),
        Some((task, [])) if ["help", "--help", "-h"].contains(&task.as_str()) => {
            println!("{USAGE}");
            Ok(())
        }
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

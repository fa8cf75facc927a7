//! nauty and Traces, through their program.

use std::fmt::Write as _;
use std::io::Write as _;
use std::process::{Command, Stdio};

use crate::report_missing;

/// The processor time of one search, averaged over enough runs to measure. `None` if it is missing
/// or needs more than a few seconds.
pub fn dreadnaut(
    vertices: usize,
    edges: &[(usize, usize)],
    mode: &str,
    expected_seconds: f64,
) -> Option<f64> {
    let runs = (0.01 / expected_seconds).clamp(1.0, 5000.0) as usize;
    let mut script = format!("{mode} n={vertices} g");
    edges.iter().try_for_each(|(a, b)| writeln!(script, " {a}:{b}")).ok()?;
    write!(script, ". -a -m M={runs} x q").ok()?;
    let mut command = Command::new("sh");
    command.args(["-c", "ulimit -t 3; exec dreadnaut"]);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
    // A failed write means that it has stopped, which its status tells.
    let _ = child.stdin.take()?.write_all(script.as_bytes());
    let output = child.wait_with_output().ok()?;
    if output.status.code() == Some(127) {
        report_missing("nauty", "apt-get install nauty");
    }
    let text = String::from_utf8(output.stdout).ok()?;
    text.split("cpu time = ")
        .nth(1)?
        .split(' ')
        .next()?
        .parse()
        .ok()
        .filter(|&seconds| seconds > 0.0)
}

use std::fmt::Display;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use ad_io::{Input, ReadOptions, Table, Value};
use algebraic_diversity::Scalar;
use algebraic_diversity::groups::SeededStream;
use tempfile::TempDir;

/// A scratch folder in which `algdiv` runs.
pub(crate) struct Folder(TempDir);

/// How a run ended.
#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) code: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The rows of a file in any format.
    pub(crate) fn rows<T: Value>(&self, name: &str) -> Vec<Vec<T>> {
        let input = Input::open(&self.path(name)).unwrap();
        let mut table = Table::open(input, &ReadOptions::default()).unwrap();
        table.read_all().unwrap().chunks(table.columns()).map(<[T]>::to_vec).collect()
    }

    /// Copies a file of `examples/data` here.
    pub(crate) fn with_example(self, name: &str) -> Self {
        let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/data");
        fs::copy(examples.join(name), self.path(name)).unwrap();
        self
    }

    /// Writes a CSV file without a header.
    pub(crate) fn write_table<T: Display>(
        &self,
        name: &str,
        (rows, columns): (usize, usize),
        mut entry: impl FnMut(usize, usize) -> T,
    ) {
        let line =
            |i| (0..columns).map(|j| entry(i, j).to_string()).collect::<Vec<_>>().join(",") + "\n";
        self.write(name, (0..rows).map(line).collect::<String>());
    }

    /// Runs with `--json`.
    #[track_caller]
    pub(crate) fn json(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json"))).unwrap()
    }

    /// `algdiv` with these arguments, which are split at spaces except between single quotes.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_algdiv"));
        for (index, part) in arguments.split('\'').enumerate() {
            command.args(if index % 2 == 0 {
                part.split_whitespace().collect()
            } else {
                vec![part]
            });
        }
        command.current_dir(self.0.path());
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// Runs with a short text on standard input.
    pub(crate) fn pipe(&self, arguments: &str, stdin: &str) -> Run {
        Run::of(&mut self.command(arguments), stdin)
    }

    /// Runs, checks for success, and returns standard output.
    #[track_caller]
    pub(crate) fn run(&self, arguments: &str) -> String {
        let run = self.pipe(arguments, "");
        assert_eq!(run.code, Some(0), "{arguments}: {}", run.stderr);
        run.stdout
    }

    /// Checks the exit code, that nothing was printed, and that the message holds `part`.
    #[track_caller]
    pub(crate) fn assert_fails(&self, arguments: &str, code: i32, part: &str) {
        let run = self.pipe(arguments, "");
        assert!(
            run.code == Some(code) && run.stdout.is_empty() && run.stderr.contains(part),
            "{arguments}: {run:?}"
        );
    }
}

impl Run {
    pub(crate) fn of(command: &mut Command, stdin: &str) -> Self {
        let mut child = command.spawn().unwrap();
        // A command that fails early never reads its input.
        let _ = child.stdin.take().unwrap().write_all(stdin.as_bytes());
        let output = child.wait_with_output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

#[track_caller]
pub(crate) fn assert_close(found: &[Vec<f64>], expected: &[Vec<f64>]) {
    assert_eq!((found.len(), found[0].len()), (expected.len(), expected[0].len()));
    let (found, expected) = (found.concat(), expected.concat());
    let largest = ad_testing::worst(expected.iter().map(|x| x.abs()));
    let error = ad_testing::worst(found.iter().zip(&expected).map(|(x, y)| (x - y).abs()));
    assert!(error <= 1e-12 * largest, "the error is {error:e} of {largest:e}");
}

/// The covariance of a ring of `n` points.
pub(crate) fn ring(n: usize) -> impl Fn(usize, usize) -> f64 + Copy {
    move |i, j| 0.5f64.powi(i.abs_diff(j).min(n - i.abs_diff(j)) as i32)
}

/// Rows whose covariance has the symmetry of a ring of `n` points, and no more.
pub(crate) fn write_ring_samples(folder: &Folder, name: &str, rows: usize, n: usize) {
    let mut stream = SeededStream::new(1);
    let noise: Vec<f64> =
        (0..rows * n).map(|_| f64::standard_normal(|| stream.next_u64())).collect();
    folder.write_table(name, (rows, n), |i, j| {
        (0..n).map(|k| ring(n)(j, k) * noise[i * n + k]).sum::<f64>()
    });
}

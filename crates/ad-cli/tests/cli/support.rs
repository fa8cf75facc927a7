use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use ad_cli::formats::{Input, ReadOptions, Table, Value};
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

    /// `algdiv` with these arguments, which are split at spaces.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_algdiv"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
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

//! Peers that live in one long-running Python process. `peers/serve.py` is the other end.

use std::cell::{OnceCell, RefCell};
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

use crate::timing::TURN;
use crate::{Contender, Outcome, report_missing};

/// A single-threaded interpreter (`$PYTHON`, or `python3`), started on first use.
///
/// Functions are named `module.function`, for a file `benches/peers/module.py`. They should import
/// their package inside their body, so that one missing package does not take the others with it.
#[derive(Default)]
pub struct Python {
    process: OnceCell<Option<RefCell<Process>>>,
}

impl Python {
    /// Starts nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The contender whose work is the callable that `factory(*arguments)` returns.
    ///
    /// The factory may instead return a pair of callables: the work, and the same call on a
    /// trivial input, whose time is taken off as the cost of calling from Python. If the peer is
    /// missing or fails, standard error says so and the result is `None`.
    pub fn peer(&self, name: &str, factory: &str, arguments: Value) -> Option<Contender<'_>> {
        let id = self.ask(name, &json!({ "prepare": factory, "arguments": arguments }))?;
        let prepared = Prepared { python: self, name: name.to_owned(), id };
        Some(Contender::self_timed(name, move || prepared.take_turn()))
    }

    /// The result of `function(*arguments)`, untimed: for inputs, or answers to compare with ours.
    pub fn call(&self, name: &str, function: &str, arguments: Value) -> Option<Value> {
        self.ask(name, &json!({ "call": function, "arguments": arguments }))
    }

    fn ask(&self, name: &str, request: &Value) -> Option<Value> {
        let process = self.process.get_or_init(|| {
            let started = Process::start().map(RefCell::new);
            started.inspect_err(|_| report_missing("Python", "apt-get install python3-pip")).ok()
        });
        let reply = process.as_ref()?.borrow_mut().exchange(request);
        let mut reply = reply.unwrap_or_else(|error| json!({ "error": error.to_string() }));
        if let (Some(missing), Some(install)) =
            (reply["missing"].as_str(), reply["install"].as_str())
        {
            report_missing(missing, install);
        } else if let Some(error) = reply["error"].as_str() {
            eprintln!("warning: {name} failed and is left out: {error}");
        }
        reply.get_mut("value").map(Value::take)
    }
}

/// Work held by the interpreter, which frees its arrays when this is dropped.
struct Prepared<'a> {
    python: &'a Python,
    name: String,
    id: Value,
}

impl Prepared<'_> {
    fn take_turn(&self) -> Option<f64> {
        self.python.ask(&self.name, &json!({ "time": self.id, "seconds": TURN }))?.as_f64()
    }
}

impl Drop for Prepared<'_> {
    fn drop(&mut self) {
        self.python.ask(&self.name, &json!({ "release": self.id }));
    }
}

struct Process {
    child: Child,
    replies: BufReader<ChildStdout>,
}

impl Process {
    fn start() -> Outcome<Self> {
        let mut command = Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()));
        command.arg("-B").arg(concat!(env!("CARGO_MANIFEST_DIR"), "/peers/serve.py"));
        for library in ["OMP", "OPENBLAS", "MKL", "DUCC0"] {
            command.env(format!("{library}_NUM_THREADS"), "1");
        }
        // Some machines pin OpenBLAS to an old kernel, which would slow NumPy unfairly.
        command.env_remove("OPENBLAS_CORETYPE").env_remove("OPENBLAS_L2_SIZE");
        if let Some(build_folder) = std::env::current_exe()?.parent() {
            command.env("PEER_CACHE", build_folder);
        }
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let replies = BufReader::new(child.stdout.take().ok_or("Python has no output")?);
        Ok(Self { child, replies })
    }

    fn exchange(&mut self, request: &Value) -> Outcome<Value> {
        let requests = self.child.stdin.as_mut().ok_or("Python has no input")?;
        requests.write_all(format!("{request}\n").as_bytes())?;
        let mut reply = String::new();
        if self.replies.read_line(&mut reply)? == 0 {
            return Err("Python stopped".into());
        }
        Ok(serde_json::from_str(&reply)?)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Waiting closes its input first, at which it exits.
        let _ = self.child.wait();
    }
}

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use ad_io::{Error, Input, Kind, Notify, Number, ReadOptions, Schema, Table};

/// Everything that reading a file gives.
#[derive(Debug)]
pub(crate) struct Read {
    pub(crate) schema: Schema,
    pub(crate) kind: Kind,
    pub(crate) numbers: Vec<Number>,
    pub(crate) notes: String,
}

impl Read {
    pub(crate) fn rows(&self) -> Vec<Vec<f64>> {
        let real = |row: &[Number]| row.iter().map(|number| number.to_complex().re).collect();
        self.numbers.chunks(self.schema.columns()).map(real).collect()
    }

    /// The names between bars; empty if there are none.
    pub(crate) fn names(&self) -> String {
        self.schema.names.as_deref().unwrap_or_default().join("|")
    }
}

pub(crate) fn try_read(input: Input, options: &ReadOptions) -> Result<Read, Error> {
    let notes = Arc::new(Mutex::new(String::new()));
    let heard = Arc::clone(&notes);
    let notify = Notify::new(move |note| heard.lock().unwrap().push_str(&format!("{note}\n")));
    let mut table = Table::open(input, &ReadOptions { notify, ..options.clone() })?;
    let numbers = table.read_all()?;
    let notes = notes.lock().unwrap().clone();
    Ok(Read { schema: table.schema().clone(), kind: table.kind(), numbers, notes })
}

pub(crate) fn input(bytes: impl AsRef<[u8]>) -> Input {
    Input::from_bytes("in", bytes.as_ref().to_vec())
}

#[track_caller]
pub(crate) fn read_with(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Read {
    let shown = bytes.as_ref().escape_ascii().to_string();
    try_read(input(bytes), options).unwrap_or_else(|error| panic!("{shown}: {error}"))
}

#[track_caller]
pub(crate) fn read(bytes: impl AsRef<[u8]>) -> Read {
    read_with(bytes, &ReadOptions::default())
}

/// Checks that the bytes are refused with a message that holds every one of `parts`.
#[track_caller]
pub(crate) fn assert_refused(bytes: impl AsRef<[u8]>, options: &ReadOptions, parts: &[&str]) {
    let shown = bytes.as_ref().escape_ascii().to_string();
    let message = try_read(input(bytes), options).expect_err(&shown).to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "{shown}: {message}");
}

pub(crate) fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures")
}

pub(crate) fn read_file(path: &Path) -> Read {
    try_read(Input::open(path).unwrap(), &ReadOptions::default()).unwrap()
}

pub(crate) fn read_fixture(name: &str) -> Read {
    read_file(&fixtures().join(name))
}

/// Options changed from the default.
pub(crate) fn options(change: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    change(&mut options);
    options
}

/// The weighted ring of the fixtures in `brought/`.
#[cfg(feature = "all-formats")]
pub(crate) fn ring() -> Vec<Vec<f64>> {
    let mut rows = vec![vec![0.0; 5]; 5];
    for (i, j, weight) in [(0, 1, 2.5), (0, 4, 1.5), (1, 2, 1.5), (2, 3, 0.25), (3, 4, 1.5)] {
        (rows[i][j], rows[j][i]) = (weight, weight);
    }
    rows
}

//! Reading a large CSV file, beside `pandas.read_csv`, and how time and memory grow with it.

use std::fmt::Write as _;
use std::fs::File;
use std::hint::black_box;
use std::io::{self, Cursor, Read};
use std::path::Path;
use std::process::Command;

use ad_benches::{
    Contender, Filter, Outcome, Python, Table, duration, json, mebibytes, noise, peak_memory, race,
};
use ad_io::{Input, ReadOptions};

const COLUMNS: usize = 64;
const FILE_BYTES: usize = 200_000_000;
/// Makes this program read that many bytes and report, so that each size has its own peak memory.
const CHILD_FLAG: &str = "--stream";

/// How the numbers are spelled.
#[derive(Clone, Copy)]
enum Style {
    Full,
    Short,
    Integer,
}

fn main() -> Outcome<()> {
    if let [_, flag, bytes] = &std::env::args().collect::<Vec<_>>()[..]
        && flag == CHILD_FLAG
    {
        return stream(bytes.parse()?);
    }
    let filter = Filter::from_arguments();
    compare_with_pandas(&filter)?;
    if filter.wants("csv growth") {
        growth()?;
    }
    Ok(())
}

fn compare_with_pandas(filter: &Filter) -> Outcome<()> {
    let method = "200 MB, 64 columns and a header, from the page cache. Ours reads on one thread; \
                  pandas uses every core unless told otherwise.";
    let mut table = Table::new("Reading CSV", method);
    let (python, folder) = (Python::new(), tempfile::tempdir()?);
    let path = folder.path().join("table.csv");
    for (label, style) in [
        ("csv, 17 digits", Style::Full),
        ("csv, 4 decimals", Style::Short),
        ("csv, integers", Style::Integer),
    ] {
        if filter.wants(label) {
            io::copy(&mut text(style, FILE_BYTES), &mut File::create(&path)?)?;
            let times = race([
                Some(Contender::new("ours", || read_file(&path).expect("the table is valid"))),
                python.peer("pandas, one thread", "csv_files.read_csv", json!([path, 1])),
                python.peer("pandas", "csv_files.read_csv", json!([path, null])),
            ]);
            for peer in ["pandas, one thread", "pandas"] {
                table.compare(
                    &format!("beside {peer}"),
                    label,
                    &times.against(|name| name == peer),
                );
            }
        }
    }
    Ok(())
}

fn growth() -> Outcome<()> {
    let mut table = Table::with_columns(
        "Growth of CSV reading",
        "Text of 17 digits is streamed to the reader in a process of its own.",
        &["size", "time", "time per MB", "peak memory"],
    );
    for bytes in [FILE_BYTES / 10, FILE_BYTES, 10 * FILE_BYTES] {
        let child = Command::new(std::env::current_exe()?)
            .args([CHILD_FLAG, &bytes.to_string()])
            .output()?;
        let (seconds, peak): (f64, Option<f64>) = serde_json::from_slice(&child.stdout)?;
        let megabytes = bytes / 1_000_000;
        let per_megabyte = duration(seconds / megabytes as f64);
        table.row(&[format!("{megabytes} MB"), duration(seconds), per_megabyte, mebibytes(peak)]);
    }
    Ok(())
}

fn stream(bytes: usize) -> Outcome<()> {
    let work =
        || read(Input::from_stream("text", text(Style::Full, bytes))).expect("the table is valid");
    let seconds = race([Contender::new("ours", work)]).ours();
    println!("{}", json!([seconds, peak_memory()]));
    Ok(())
}

fn read_file(path: &Path) -> Outcome<()> {
    read(Input::open(path)?)
}

fn read(input: Input) -> Outcome<()> {
    let mut table = ad_io::Table::open(input, &ReadOptions::default())?;
    let mut rows: Vec<f64> = Vec::new();
    while table.read(&mut rows)? {
        black_box(&rows);
    }
    Ok(())
}

/// About `bytes` of CSV: a header, then the same thousand rows over and over.
fn text(style: Style, bytes: usize) -> impl Read + use<> {
    let names: Vec<_> = (0..COLUMNS).map(|column| format!("v{column}")).collect();
    let mut rows = String::new();
    for (index, x) in noise(1000 * COLUMNS).enumerate() {
        let end = if (index + 1) % COLUMNS == 0 { '\n' } else { ',' };
        let _ = match style {
            Style::Full => write!(rows, "{x}{end}"),
            Style::Short => write!(rows, "{:.4}{end}", 100.0 * x),
            Style::Integer => write!(rows, "{}{end}", (128.0 * (x + 1.0)) as u8),
        };
    }
    let repeats = bytes.div_ceil(rows.len());
    Cursor::new(names.join(",") + "\n").chain(Repeated { block: Cursor::new(rows), repeats })
}

struct Repeated {
    block: Cursor<String>,
    repeats: usize,
}

impl Read for Repeated {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.repeats > 1 && self.block.position() == self.block.get_ref().len() as u64 {
            self.repeats -= 1;
            self.block.set_position(0);
        }
        self.block.read(buffer)
    }
}

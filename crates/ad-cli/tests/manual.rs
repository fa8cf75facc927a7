//! Runs every `console` block of the README and the manual, and compares what it prints.
//!
//! A line of `…` stands for any number of lines. Figures may differ by rounding.
#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const FROM_SOURCE: &str = "cargo run --release --bin algdiv --";

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Each command of a page, with the lines shown after it.
fn sessions(page: &str) -> Vec<(&str, Vec<&str>)> {
    let blocks = page.split("```console\n").skip(1).filter_map(|rest| rest.split("```").next());
    let mut commands: Vec<(&str, Vec<&str>)> = Vec::new();
    for line in blocks.flat_map(str::lines) {
        match line.strip_prefix("$ ") {
            Some(command) => commands.push((command, Vec::new())),
            None => commands.last_mut().expect("a block starts with a command").1.push(line),
        }
    }
    commands
}

fn same_word(shown: &str, printed: &str) -> bool {
    let figure = |word: &str| {
        let number = word.trim_matches(['(', ')', ',', '.']);
        number.parse::<f64>().ok().filter(|_| number.contains(['.', 'e']) || number == "0")
    };
    match (figure(shown), figure(printed)) {
        (Some(a), Some(b)) => (a - b).abs() <= 0.02 * a.abs() + 1e-12,
        _ => shown == printed,
    }
}

fn same_line(shown: &str, printed: &str) -> bool {
    let (shown, printed) = (shown.split_whitespace(), printed.split_whitespace());
    shown.clone().count() == printed.clone().count()
        && shown.zip(printed).all(|(a, b)| same_word(a, b))
}

fn agrees(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        ["…", rest @ ..] => (0..=printed.len()).any(|skipped| agrees(rest, &printed[skipped..])),
        [line, rest @ ..] => {
            printed.first().is_some_and(|first| same_line(line, first))
                && agrees(rest, &printed[1..])
        }
    }
}

#[test]
fn every_console_block_prints_what_it_shows() {
    let binaries = Path::new(env!("CARGO_BIN_EXE_algdiv")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let manual = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = manual.chain([root().join("README.md")]).filter(|page| page.is_file());

    let (mut ran, mut stale) = (0, Vec::new());
    for page in pages {
        let folder = tempfile::tempdir().unwrap();
        std::os::unix::fs::symlink(root().join("examples"), folder.path().join("examples"))
            .unwrap();
        for (command, shown) in sessions(&fs::read_to_string(&page).unwrap()) {
            let mut shell = Command::new("sh");
            shell.arg("-c").arg(command.replace(FROM_SOURCE, "algdiv"));
            let output = shell.env("PATH", &path).current_dir(&folder).output().unwrap();
            let [printed, errors] =
                [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
            if !output.status.success() || !agrees(&shown, &printed.lines().collect::<Vec<_>>()) {
                stale.push(format!("{}\n$ {command}\n{printed}{errors}", page.display()));
            }
            ran += 1;
        }
    }
    assert!(ran > 0 && stale.is_empty(), "{}", stale.join("\n"));
}

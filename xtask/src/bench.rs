//! `cargo xtask bench`: runs the programs of `benches/` and keeps their tables in the manual.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::{Outcome, root};

const CRITERION: &str = "criterion";
const PAGE: &str = "docs/performance.md";

const USAGE: &str = "\
usage: cargo xtask bench [NAME...] [--write] [-- WORD...]

  NAME      a benchmark to run (default: all)
  --write   put the tables into docs/performance.md
  WORD      run only the rows whose label holds every word";

/// What the command line asks for.
#[derive(Debug, PartialEq)]
struct Request {
    names: Vec<String>,
    write: bool,
    words: Vec<String>,
}

impl Request {
    fn parse(arguments: &[String], known: &[String]) -> Outcome<Self> {
        let mut halves = arguments.splitn(2, |argument| argument == "--");
        let mut names = halves.next().unwrap_or_default().to_vec();
        let words = halves.next().unwrap_or_default().to_vec();
        let write = names.iter().any(|name| name == "--write");
        names.retain(|name| name != "--write");
        if let Some(name) = names.iter().find(|name| !known.contains(name)) {
            let known = known.join(", ");
            return Err(format!("no benchmark is named {name:?}; choose from {known}").into());
        }
        if write && !words.is_empty() {
            return Err("--write needs whole tables; leave out the words after --".into());
        }
        Ok(Self { names: if names.is_empty() { known.to_vec() } else { names }, write, words })
    }
}

pub(crate) fn run(arguments: &[String]) -> Outcome<()> {
    let known = benchmark_names()?;
    if arguments.iter().any(|argument| argument == "--help" || argument == "-h") {
        println!("{USAGE}\n\nbenchmarks: {}", known.join(", "));
        return Ok(());
    }
    let request = Request::parse(arguments, &known)?;
    let machine = describe_machine();
    println!("{machine}\n");
    let mut failures = Vec::new();
    for name in &request.names {
        match run_benchmark(name, &request.words) {
            Ok(tables) if request.write && name != CRITERION => {
                write_section(name, &format!("{tables}{machine}"))?;
            }
            Ok(_) => {}
            Err(error) => failures.push(format!("{name}: {error}")),
        }
    }
    if failures.is_empty() { Ok(()) } else { Err(failures.join("; ").into()) }
}

/// The programs that Cargo finds in `benches/src/bin`, then the criterion benchmarks.
fn benchmark_names() -> Outcome<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(root().join("benches/src/bin"))? {
        let path = entry?.path();
        if path.extension().is_some_and(|ending| ending == "rs") || path.join("main.rs").is_file() {
            names.extend(path.file_stem().map(|stem| stem.to_string_lossy().into_owned()));
        }
    }
    names.sort();
    names.push(CRITERION.into());
    Ok(names)
}

/// Builds and runs one benchmark, showing its output as it comes, and returns that output.
fn run_benchmark(name: &str, words: &[String]) -> Outcome<String> {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    if name == CRITERION {
        cargo
            .args(["bench", "--package", "ad-benches", "--bench", "*", "--"])
            .arg(words.join(".*"));
    } else {
        cargo
            .args(["run", "--release", "--package", "ad-benches", "--bin", name, "--"])
            .args(words);
    }
    let mut child = cargo.current_dir(root()).stdout(Stdio::piped()).spawn()?;
    let mut output = String::new();
    for line in BufReader::new(child.stdout.take().ok_or("cargo has no output")?).lines() {
        let line = line?;
        println!("{line}");
        output.extend([&line, "\n"]);
    }
    let status = child.wait()?;
    if status.success() { Ok(output) } else { Err(format!("cargo ended with {status}").into()) }
}

fn describe_machine() -> String {
    let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name: &str| {
        let mut fields = processors.lines().filter_map(|line| line.split_once(':'));
        fields.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim())
    };
    let has = |flag: &str| field("flags").is_some_and(|all| all.split(' ').any(|own| own == flag));
    let vectors = [("avx512f", "AVX-512"), ("avx2", "AVX2")].into_iter().find(|set| has(set.0));
    let facts = [field("model name"), vectors.map(|(_, name)| name), Some(std::env::consts::ARCH)];
    format!("Machine: {}.", facts.into_iter().flatten().collect::<Vec<_>>().join(", "))
}

fn write_section(name: &str, text: &str) -> Outcome<()> {
    let path = root().join(PAGE);
    let page = fs::read_to_string(&path).map_err(|error| format!("cannot read {PAGE}: {error}"))?;
    Ok(fs::write(path, with_section(&page, name, text)?)?)
}

/// The page with `text` between the markers of `name`, which are appended if it has none.
fn with_section(page: &str, name: &str, text: &str) -> Outcome<String> {
    let (open, close) = (format!("<!-- bench:{name} -->"), format!("<!-- /bench:{name} -->"));
    let section = format!("{open}\n\n{}\n\n{close}", text.trim());
    let Some((before, rest)) = page.split_once(&open) else {
        return Ok(format!("{}\n\n{section}\n", page.trim_end()));
    };
    let (_, after) =
        rest.split_once(&close).ok_or_else(|| format!("{PAGE} lacks {close} after {open}"))?;
    Ok(format!("{before}{section}{after}"))
}

#[cfg(test)]
mod tests {
    use super::{Request, with_section};

    fn words(text: &str) -> Vec<String> {
        text.split_whitespace().map(str::to_owned).collect()
    }

    #[test]
    fn a_section_is_appended_once_and_then_replaced() {
        let page = with_section("Intro\n", "a", "old").unwrap() + "Outro\n";
        let expected = "Intro\n\n<!-- bench:a -->\n\nnew\n\n<!-- /bench:a -->\nOutro\n";
        assert_eq!(with_section(&page, "a", "new\n").unwrap(), expected);
        assert!(with_section("<!-- bench:a -->\ntext to keep", "a", "new").is_err());
    }

    #[test]
    fn names_default_to_all_and_partial_tables_are_never_written() {
        let parse = |text| Request::parse(&words(text), &words("a b"));
        let request =
            |names, write, filter| Request { names: words(names), write, words: words(filter) };
        assert_eq!(parse("--write").unwrap(), request("a b", true, ""));
        assert_eq!(parse("b -- dct 64").unwrap(), request("b", false, "dct 64"));
        assert!(parse("c").unwrap_err().to_string().contains("choose from a, b"));
        assert!(parse("--write -- dct").is_err());
    }
}

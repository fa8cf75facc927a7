//! `cargo xtask compat`: the tests and examples of the release still compile, unchanged.
//!
//! They become the targets of one package under `target/compat` that depends on today's crates.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::{Outcome, root};

/// The commit of version 0.1.0.
const RELEASE: &str = "1e3b54ae3c84a1a6225fa002ae801ac66605b951";

/// What those tests and examples use; `ROOT` is the workspace.
const PACKAGE: &str = r#"[workspace]

[package]
name = "released"
edition = "2024"

[features]
default = ["linalg", "rayon", "serde"]
linalg = []
rayon = []
serde = []

[dependencies]
ad-cli.path = "ROOT/crates/ad-cli"
ad-continuous.path = "ROOT/crates/ad-continuous"
ad-discovery.path = "ROOT/crates/ad-discovery"
ad-groups.path = "ROOT/crates/ad-groups"
ad-linalg.path = "ROOT/crates/ad-linalg"
ad-rep.path = "ROOT/crates/ad-rep"
ad-transforms.path = "ROOT/crates/ad-transforms"
algebraic-diversity.path = "ROOT/crates/algebraic-diversity"
base64 = "0.22"
clap = "4.5"
csv = "1.4"
encoding_rs = "0.8"
num-bigint = "0.4"
num-complex = "0.4"
png = "0.18"
proptest = { version = "1.12", default-features = false, features = ["std"] }
rayon = "1.11"
serde_json = "1"
tempfile = "3"
"#;

pub(crate) fn run() -> Outcome<()> {
    let root = &root();
    let target = std::env::var_os("CARGO_TARGET_DIR").map_or(root.join("target"), PathBuf::from);
    let folder = std::path::absolute(target.join("compat"))?;
    let targets = targets(&released_files(root)?);
    extract(root, &folder)?;

    // With the workspace's lock and profiles, the dependencies that it has checked are reused.
    let workspace = fs::read_to_string(root.join("Cargo.toml"))?;
    let profiles = workspace.find("\n[profile.").map_or("", |start| &workspace[start..]);
    let mut manifest = PACKAGE.replace("ROOT", &root.to_string_lossy().replace('\\', "/"));
    for (kind, name, path) in &targets {
        writeln!(manifest, "\n[[{kind}]]\nname = {name:?}\npath = {path:?}")?;
    }
    fs::write(folder.join("Cargo.toml"), manifest + profiles)?;
    fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock"))?;

    let status = Command::new(env!("CARGO"))
        .args(["check", "--all-targets", "--keep-going", "--target-dir", ".."])
        .env("CARGO_BIN_EXE_algdiv", "algdiv")
        .current_dir(&folder)
        .status()?;
    if !status.success() {
        return Err(
            "a released program no longer compiles; restore or re-export what it uses".into()
        );
    }
    println!("compat: the {} test programs and examples of the release compile", targets.len());
    Ok(())
}

fn released_files(root: &Path) -> Outcome<String> {
    let arguments = ["ls-tree", "-r", "--name-only", RELEASE, "crates"];
    match Command::new("git").args(arguments).current_dir(root).output() {
        Ok(listing) if listing.status.success() => Ok(String::from_utf8(listing.stdout)?),
        Ok(_) => Err(format!(
            "the released commit {RELEASE} is not in this clone. In a shallow clone, run \
             `git fetch --unshallow`; a source archive has no history, so clone the repository"
        )
        .into()),
        Err(error) => Err(format!("git cannot be run ({error}); install it").into()),
    }
}

/// The kind, name and path of each target that Cargo finds among these files.
fn targets(files: &str) -> Vec<(&'static str, String, String)> {
    let target = |path: &str| {
        let parts: Vec<_> = path.strip_suffix(".rs")?.split('/').collect();
        let ([_, package, folder, name] | [_, package, folder, name, "main"]) = parts[..] else {
            return None;
        };
        let kind = ["test", "example"].into_iter().find(|kind| format!("{kind}s") == folder)?;
        Some((kind, format!("{package}-{name}"), path.to_owned()))
    };
    files.lines().filter_map(target).collect()
}

fn extract(root: &Path, folder: &Path) -> Outcome<()> {
    fs::create_dir_all(folder)?;
    let mut git = Command::new("git")
        .args(["archive", RELEASE, "--", ".", ":!*Cargo.toml", ":!Cargo.lock", ":!.cargo"])
        .current_dir(root)
        .stdout(Stdio::piped())
        .spawn()?;
    let archive = git.stdout.take().ok_or("git has no output")?;
    let tar = Command::new("tar").args(["-xf", "-"]).current_dir(folder).stdin(archive).status()?;
    if git.wait()?.success() && tar.success() {
        Ok(())
    } else {
        Err(format!("the release could not be unpacked into {}", folder.display()).into())
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_roots_of_tests_and_examples_are_targets() {
        let files = "crates/a/src/lib.rs\ncrates/a/tests/one.rs\ncrates/a/tests/two/main.rs\n\
                     crates/a/tests/two/part.rs\ncrates/b/examples/one.rs\ncrates/b/tests/data.json";
        let found = super::targets(files);
        let names: Vec<_> = found.iter().map(|(kind, name, _)| (*kind, name.as_str())).collect();
        assert_eq!(names, [("test", "a-one"), ("test", "a-two"), ("example", "b-one")]);
    }
}

use crate::support::{Folder, Run};

const COMMANDS: [&str; 8] =
    ["discover", "apply", "basis", "estimate", "transform", "group", "convert", "completions"];

#[test]
fn every_help_has_examples_and_every_option_is_in_the_manual() {
    let folder = Folder::new();
    let manual = [
        include_str!("../../../../docs/command-line.md"),
        include_str!("../../../../docs/file-formats.md"),
    ]
    .concat();
    for command in COMMANDS {
        assert!(folder.run("--help").contains(command));
        let help = folder.run(&format!("{command} --help"));
        assert!(help.contains(&format!("  algdiv {command} ")), "{help}");
        let words = help.split(|c: char| !c.is_ascii_lowercase() && c != '-');
        // The transforms' options have a page of their own.
        for option in words.filter(|word| word.starts_with("--") && command != "transform") {
            assert!(manual.contains(option), "{command} {option} is not documented");
        }
    }
}

#[test]
fn version_and_completions_are_printed() {
    let folder = Folder::new();
    assert_eq!(folder.run("--version"), format!("algdiv {}\n", env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(folder.run(&format!("completions {shell}")).contains("drop-missing"));
    }
}

#[test]
fn a_mistyped_name_gets_a_suggestion() {
    let folder = Folder::new();
    folder.assert_fails("dicsover x.csv", 2, "'discover'");
    folder.assert_fails("discover x.csv --standardise", 2, "--standardize");
    folder.assert_fails("discover x.csv --method blnd", 2, "'blind'");
    folder.assert_fails("", 2, "Usage");
}

#[test]
fn colour_is_absent_from_pipes_and_under_no_color() {
    let folder = Folder::new();
    let is_styled = |variables: &[&str]| {
        let mut command = folder.command("group D4");
        Run::of(command.envs(variables.iter().map(|name| (name, "1"))), "").stdout.contains('\x1b')
    };
    assert!(
        !is_styled(&[])
            && is_styled(&["CLICOLOR_FORCE"])
            && !is_styled(&["CLICOLOR_FORCE", "NO_COLOR"])
    );
}

//! The arguments as they were typed, from which the next command is suggested.

use std::ffi::OsString;
use std::path::Path;

pub(crate) struct Typed(pub(crate) Vec<OsString>);

impl Typed {
    /// All of them.
    pub(crate) fn line(&self) -> String {
        self.0.iter().map(|word| shell_word(Path::new(word))).collect::<Vec<_>>().join(" ")
    }

    /// Those that are options of `A`, each after a space.
    pub(crate) fn options_of<A: clap::Args>(&self) -> String {
        let command = A::augment_args(clap::Command::new(""));
        let (mut words, mut typed) = (self.0.iter(), String::new());
        while let Some(word) = words.next() {
            let text = word.to_string_lossy();
            let name = text.strip_prefix("--").and_then(|option| option.split('=').next());
            let Some(option) =
                command.get_arguments().find(|arg| name.is_some() && arg.get_long() == name)
            else {
                continue;
            };
            let value =
                (option.get_action().takes_values() && !text.contains('=')).then(|| words.next());
            for word in [word].into_iter().chain(value.flatten()) {
                typed = format!("{typed} {}", shell_word(Path::new(word)));
            }
        }
        typed
    }
}

/// A path as it must be typed into a shell.
pub(crate) fn shell_word(path: &Path) -> String {
    let text = path.to_string_lossy();
    if text.chars().all(|c| c.is_alphanumeric() || "_-+./:@,=".contains(c)) {
        text.into_owned()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

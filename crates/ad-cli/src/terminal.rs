//! Results to standard output, everything else to standard error.
//!
//! Styles reach only a terminal, and not even that under `NO_COLOR`.

use std::io::{self, Write};

use algebraic_diversity::front::Page;
use algebraic_diversity::front::words::printable;
use anstyle::{AnsiColor, Style};

use crate::error::Result;

/// A page with its labels in bold.
pub(crate) fn styled(page: &Page) -> String {
    let bold = Style::new().bold();
    page.with_labels_between(&format!("{bold}"), &format!("{bold:#}"))
}

/// Writes to standard output. Users' text in it must already be [`printable`].
pub(crate) fn print(text: &str) -> Result<()> {
    let mut output = anstream::stdout().lock();
    let written = output.write_all(text.as_bytes()).and_then(|()| output.flush());
    Ok(written.map_err(|source: io::Error| ad_io::Error::Write {
        file: "standard output".to_owned(),
        source,
    })?)
}

/// Tells of something that was skipped or assumed.
pub(crate) fn note(message: &str) {
    remark("note", AnsiColor::Cyan, message);
}

/// Tells of something that may make the answer mislead.
pub(crate) fn warning(message: &str) {
    remark("warning", AnsiColor::Yellow, message);
}

/// Writes to standard error what [`print`] would write to standard output.
pub(crate) fn aside(text: &str) {
    let _ = anstream::stderr().write_all(text.as_bytes());
}

pub(crate) fn error(message: &str) {
    remark("error", AnsiColor::Red, message);
}

fn remark(label: &str, colour: AnsiColor, message: &str) {
    let style = Style::new().bold().fg_color(Some(colour.into()));
    // If standard error is closed there is nobody left to tell.
    let _ = writeln!(anstream::stderr(), "{style}{label}:{style:#} {}", printable(message));
}

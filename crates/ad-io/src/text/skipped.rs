use crate::counted;
use crate::error::{Origin, Place};

/// Counts the comments and blank lines that may have been meant as rows.
#[derive(Default)]
pub(crate) struct SkippedRows {
    count: u64,
    first_line: u64,
}

impl SkippedRows {
    /// Adds `count` lines, of which `line` is the first.
    pub(crate) fn add(&mut self, line: u64, count: u64) {
        self.first_line = if self.count == 0 { line } else { self.first_line.min(line) };
        self.count += count;
    }

    pub(crate) fn note(&self, origin: &Origin) {
        if self.count > 0 {
            let note = format!(
                "skipped {}, the first here; a label that starts with # or % needs quotes",
                counted(self.count, "empty or commented row")
            );
            origin.note_at(Place::line(self.first_line), note);
        }
    }
}

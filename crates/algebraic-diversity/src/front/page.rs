//! Labelled paragraphs and aligned tables.

use std::fmt::{self, Write};

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::words::printable;

const WIDTH: usize = 100;
const LABEL_WIDTH: usize = 12;

/// Text for people: lines with a label in the margin. Whatever is added is made printable.
#[derive(Clone, Debug)]
pub struct Page {
    lines: Vec<(String, String)>,
    /// Whether lists and lines are shown whole, instead of cut to fit one screen.
    verbose: bool,
}

impl fmt::Display for Page {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.with_labels_between("", ""))
    }
}

impl Page {
    pub(crate) fn new(verbose: bool) -> Self {
        Self { lines: Vec::new(), verbose }
    }

    /// The text with two marks round each label, such as a terminal's for bold.
    pub fn with_labels_between(&self, before: &str, after: &str) -> String {
        let mut page = String::new();
        for (label, text) in &self.lines {
            if !(label.is_empty() && text.is_empty()) {
                let padding = " ".repeat(LABEL_WIDTH.saturating_sub(label.width()).max(1));
                page.extend([before, label, after, &padding, text]);
            }
            page.push('\n');
        }
        page
    }

    /// How many of a list's items to show, if `brief` of them fit the screen.
    pub(crate) fn room(&self, brief: usize) -> usize {
        if self.verbose { usize::MAX } else { brief }
    }

    /// Adds an empty line.
    pub fn gap(&mut self) {
        self.lines.push(Default::default());
    }

    /// Adds one line, kept whole so that it can be copied.
    pub fn whole_line(&mut self, label: &str, text: &str) {
        self.lines.push((printable(label), printable(text)));
    }

    /// Adds one line, cut at the right margin.
    pub fn line(&mut self, label: &str, text: &str) {
        self.whole_line(label, &cut(&printable(text), self.room(WIDTH - LABEL_WIDTH)));
    }

    /// Prose, wrapped at the right margin.
    pub(crate) fn paragraph(&mut self, mut label: &str, text: &str) {
        let mut line = String::new();
        for word in printable(text).split(' ') {
            if !line.is_empty() && LABEL_WIDTH + line.width() + word.width() > WIDTH {
                self.whole_line(std::mem::take(&mut label), line.trim_end());
                line.clear();
            }
            line.extend([word, " "]);
        }
        self.whole_line(label, line.trim_end());
    }

    /// The first `brief` items, one on each line, and how many more there are.
    pub(crate) fn list(
        &mut self,
        label: &str,
        items: impl ExactSizeIterator<Item = String>,
        brief: usize,
    ) {
        self.list_start(label, items.len(), items, brief);
    }

    /// [`Page::list`] from enough of the first of `count` items.
    pub(crate) fn list_start(
        &mut self,
        mut label: &str,
        count: usize,
        items: impl Iterator<Item = String>,
        brief: usize,
    ) {
        let shown = self.room(if count > brief { brief - 1 } else { brief });
        let hidden = count.saturating_sub(shown);
        for item in items.take(shown) {
            self.line(std::mem::take(&mut label), &item);
        }
        if hidden > 0 {
            self.line(label, &format!("and {hidden} more (--verbose shows all)"));
        }
    }

    /// Rows of one length, headings first. The first column is aligned left and the others right;
    /// each row comes with its label.
    pub(crate) fn table(&mut self, rows: &[(&str, Vec<String>)]) {
        let Some((_, headings)) = rows.first() else { return };
        let widest =
            |column: usize| rows.iter().map(|(_, row)| printable(&row[column]).width()).max();
        let widths: Vec<usize> = (0..headings.len()).filter_map(widest).collect();
        let figures: usize = widths[1..].iter().map(|width| width + 2).sum();
        let first = widths[0]
            .min(self.room((WIDTH - LABEL_WIDTH).saturating_sub(figures).max(LABEL_WIDTH)));
        for (label, row) in rows {
            let mut line = cut(&printable(&row[0]), first);
            line += &" ".repeat(first - line.width().min(first));
            for (cell, width) in row.iter().zip(&widths).skip(1) {
                let _ = write!(line, "  {cell:>width$}");
            }
            self.whole_line(label, line.trim_end());
        }
    }
}

fn cut(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.to_owned();
    }
    let mut used = 0;
    let fits = |c: &char| {
        used += c.width().unwrap_or(0);
        used < width
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

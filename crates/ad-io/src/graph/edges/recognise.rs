//! Tells an edge list from a table and from an adjacency matrix.

use super::dictionary;
use super::preamble::Preamble;
use super::sample::Sample;
use crate::error::{Origin, Place, Result};
use crate::graph::vertex_number;
use crate::text::{Cell, Layout, Record, Window, classify};
use crate::{Notify, ReadOptions};

/// Whether text whose name does not tell its format is a list of edges.
pub(crate) fn is_edge_list(window: &Window<'_>, options: &ReadOptions) -> Result<bool> {
    /// No line of edges is this long, and looking at wide tables twice would be slow.
    const LONGEST_LINE: usize = 1 << 12;
    let speaks_of_edges = options.direction().is_some()
        || options.ends.is_some()
        || options.weight.is_some()
        || options.parallel_edges.is_some();
    let wants_graph = options.graph || options.colour_by.is_some();
    let preamble = Preamble::of(window);
    if speaks_of_edges || preamble.is_konect {
        return Ok(true);
    }
    let is_wide = window
        .bytes
        .split(|byte| b"\r\n".contains(byte))
        .take(64)
        .any(|line| line.len() > LONGEST_LINE);
    if is_wide || !(wants_graph || options.maybe_graph || preamble.direction.is_some()) {
        return Ok(false);
    }
    let sample = Sample::of(window, options);
    let has_dictionaries = sample.rows.iter().any(|row| dictionary::is_one(row.field(2)));
    if has_dictionaries || sample.has_commented_names() {
        return Ok(true);
    }
    let named = sample.named_row();
    if wants_graph || preamble.direction.is_some() {
        return Ok(named.is_some() || is_narrow(window, &sample, options)?);
    }
    let Some((index, ends)) = named else {
        let is_pair = |row: &Record| {
            row.len() == 2 && row.fields().all(|field| field.iter().all(u8::is_ascii_digit))
        };
        if sample.rows.len() > 2 && sample.rows.iter().all(is_pair) {
            window
                .origin
                .note("read as a table; pass --input graph if these pairs of numbers are edges");
        }
        return Ok(false);
    };
    // A table of samples may have a `target`, or intervals `from` and `to`, among its measurements.
    let (names, below) = (&sample.rows[index], &sample.rows[index + 1..]);
    let shift = sample.width.saturating_sub(names.len()).min(1);
    let is_vertex = |field| vertex_number(field).is_some() || classify(field) != Cell::Number;
    let are_vertices =
        below.iter().all(|row| ends.iter().all(|&end| is_vertex(row.field(end + shift))));
    let is_edges = are_vertices
        && (ends[0].max(ends[1]) <= 2 && ends[0].abs_diff(ends[1]) == 1 || sample.width <= 6);
    if is_edges {
        let note = "these names make it a list of edges; --format table reads it as a table";
        window.origin.note_at(Place::line(names.line), note);
    }
    Ok(is_edges)
}

/// Whether text that holds a graph is too narrow to be its adjacency matrix.
fn is_narrow(window: &Window<'_>, sample: &Sample, options: &ReadOptions) -> Result<bool> {
    let silent = Origin { notify: Notify::default(), ..window.origin.clone() };
    let Ok(Layout { description, rows, .. }) = Layout::detect(window, options, &silent) else {
        return Ok(
            sample.width <= 4 || sample.rows.iter().all(|row| classify(row.field(1)) == Cell::Text)
        );
    };
    let n = description.schema.columns() - description.labels.len();
    if n > 3 || rows.len() != n || description.labels.len() > 1 {
        return Ok(n <= 3 || description.labels.len() > 1 && rows.len() != n);
    }
    let first = description.labels.len();
    let entry = |i: usize, j: usize| rows[i].field(first + j);
    let is_symmetric = (0..n).all(|i| (0..i).all(|j| entry(i, j) == entry(j, i)));
    let is_loopless = (0..n).all(|i| vertex_number(entry(i, i)) == Some(0));
    let could_be_edges =
        (0..n).all(|i| (0..n.min(2)).all(|j| vertex_number(entry(i, j)).is_some()));
    let names = description.numeric_names().unwrap_or_default();
    let is_labelled = first == 1 && rows.iter().all(|row| names.contains(&row.name(0)));
    if could_be_edges && !is_symmetric && !is_loopless && !is_labelled {
        return Err(window.origin.error_at(
            Place::line(rows[0].line),
            format!(
                "these {n} rows may be an adjacency matrix or {n} edges; pass --format table or \
                 --format edges"
            ),
        ));
    }
    if could_be_edges && !is_labelled && is_symmetric != is_loopless {
        let note = "read as an adjacency matrix; pass --format edges if the rows are edges";
        window.origin.note_at(Place::line(rows[0].line), note);
    }
    Ok(false)
}

//! What the comments above an edge list declare, in the customs of KONECT and SNAP.

use crate::Delimiter;
use crate::text::Window;

#[derive(Default)]
pub(super) struct Preamble {
    /// The direction, and the line that gives it.
    pub(super) direction: Option<(bool, u64)>,
    /// KONECT's columns are the ends, a weight and a time.
    pub(super) is_konect: bool,
    /// Whether each end is numbered on a side of its own.
    pub(super) is_bipartite: bool,
    pub(super) is_multigraph: bool,
    /// The vertices that each end is numbered within.
    pub(super) sides: Option<[usize; 2]>,
    /// SNAP's count of the vertices.
    pub(super) vertices: Option<usize>,
}

impl Preamble {
    pub(super) fn of(window: &Window<'_>) -> Self {
        let mut preamble = Self::default();
        let comments = window.records(Delimiter::Whitespace).take_while(|record| record.is_void());
        for (index, comment) in comments.filter(|record| record.is_comment).take(64).enumerate() {
            let text = comment.name(0).to_lowercase();
            let words = text.split(|c: char| c.is_whitespace() || "#%:,;\"".contains(c));
            let words: Vec<&str> = words.filter(|word| !word.is_empty()).take(8).collect();
            match words[..] {
                [structure @ ("sym" | "asym" | "bip"), ref rest @ ..]
                    if index == 0 && text.starts_with('%') && rest.len() <= 1 =>
                {
                    let weights = rest.first().copied().unwrap_or_default();
                    preamble.is_konect = true;
                    preamble.direction = Some((structure == "asym", comment.line));
                    preamble.is_bipartite = structure == "bip";
                    preamble.is_multigraph =
                        weights.starts_with("multi") || ["positive", "dynamic"].contains(&weights);
                }
                [_, left, right] if index == 1 && preamble.is_konect => {
                    preamble.sides = left.parse().ok().zip(right.parse().ok()).map(Into::into);
                }
                [way @ ("directed" | "undirected"), ref rest @ ..]
                    if rest.is_empty()
                        || rest
                            .iter()
                            .take(3)
                            .any(|word| ["graph", "network", "multigraph"].contains(word)) =>
                {
                    preamble.direction.get_or_insert((way == "directed", comment.line));
                }
                ["nodes", count, "edges", _] => preamble.vertices = count.parse().ok(),
                _ => {}
            }
        }
        preamble
    }
}

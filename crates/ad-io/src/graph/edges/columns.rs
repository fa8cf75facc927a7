//! Which fields of an edge list hold what.

use super::dictionary;
use super::preamble::Preamble;
use super::sample::{Heading, folded, named_ends};
use crate::error::{Origin, Result};
use crate::text::{Cell, Record, classify, counts_rows};
use crate::{ReadOptions, listed, quoted, selection};

const WEIGHT_NAMES: [&str; 4] = ["weight", "weights", "edgeweight", "w"];
/// Numbers under these names tell edges apart, or date them.
const BOOKKEEPING: [&str; 17] = [
    "",
    "id",
    "key",
    "index",
    "edge",
    "edgeid",
    "eid",
    "unnamed0",
    "label",
    "name",
    "type",
    "layer",
    "time",
    "timestamp",
    "timeset",
    "date",
    "year",
];

pub(super) struct Columns {
    pub(super) ends: [usize; 2],
    pub(super) weight: Option<usize>,
    /// The column that says of each edge whether it is directed.
    pub(super) direction: Option<usize>,
    /// The most fields that a row may have, a dictionary aside.
    pub(super) width: usize,
    pub(super) is_named: bool,
    /// Whether the first rows have weights, so that an empty field is a missing one.
    pub(super) has_weights: bool,
}

/// What Gephi's `Type`, or a flag, says of an edge.
pub(super) fn direction_in(field: &[u8]) -> Option<bool> {
    const WORDS: [(&str, bool); 7] = [
        ("directed", true),
        ("undirected", false),
        ("mutual", false),
        ("true", true),
        ("false", false),
        ("1", true),
        ("0", false),
    ];
    WORDS.iter().find(|word| field.eq_ignore_ascii_case(word.0.as_bytes())).map(|word| word.1)
}

struct Chooser<'a> {
    rows: &'a [Record],
    names: &'a [String],
    folded: Vec<String>,
    width: usize,
    origin: &'a Origin,
}

impl Columns {
    /// `rows` are the first edges.
    pub(super) fn choose(
        heading: &Heading,
        rows: &[Record],
        preamble: &Preamble,
        options: &ReadOptions,
        origin: &Origin,
    ) -> Result<Self> {
        let (names, longest) =
            (&heading.names[..], rows.iter().map(Record::filled_len).max().unwrap_or(0));
        let folded = names.iter().map(|name| folded(name)).collect();
        let width = if names.is_empty() { longest } else { names.len() }.max(2);
        let chooser = Chooser { rows, names, folded, width, origin };
        let ends = chooser.ends(options)?;
        let last_end = ends[0].max(ends[1]);
        let direction =
            (0..width).find(|column| !ends.contains(column) && chooser.gives_directions(*column));
        let spare: Vec<usize> = (0..width)
            .filter(|&column| !ends.contains(&column) && direction != Some(column))
            .filter(|&column| chooser.fields(column).any(|field| !dictionary::is_one(field)))
            .collect();
        let has_dictionaries = rows.iter().any(|row| row.fields().any(dictionary::is_one));
        let weight = match &options.weight {
            _ if options.ignores_weights() => None,
            Some(wanted) => match selection::one_column(wanted, names, width) {
                Ok(column) if ends.contains(&column) => {
                    return Err(origin.error(format!(
                        "{} is an end of the edges, so it is no weight",
                        quoted(wanted)
                    )));
                }
                Ok(column) => Some(column),
                Err(_) if has_dictionaries => None,
                Err(problem) => return Err(origin.error(problem)),
            },
            None if !names.is_empty() => chooser.named_weight(&spare),
            None if options.ends.is_some() => None,
            None => Some(last_end + 1 + usize::from(direction == Some(last_end + 1))),
        };
        if names.is_empty() && options.weight.is_none() && !preamble.is_konect {
            weight.into_iter().for_each(|column| chooser.note_whole_weights(column));
        }
        let is_described = !names.is_empty()
            || preamble.is_konect
            || options.weight.is_some()
            || options.ends.is_some();
        if is_described {
            let unused = listed(
                spare
                    .iter()
                    .filter(|&&column| weight != Some(column))
                    .map(|&column| chooser.title(column)),
            );
            if !unused.is_empty() {
                origin.note(format!("skipped what is neither a vertex nor the weight: {unused}; --weight chooses the weight"));
            }
        }
        let width = match (names.is_empty(), is_described) {
            (false, _) => width,
            (true, true) => usize::MAX,
            (true, false) => weight.max(direction).unwrap_or(last_end) + 1,
        };
        let has_weights = weight.is_some_and(|column| chooser.fields(column).next().is_some());
        Ok(Self { ends, weight, direction, width, is_named: !names.is_empty(), has_weights })
    }
}

impl Chooser<'_> {
    /// The fields of a column that are not empty.
    fn fields(&self, column: usize) -> impl Iterator<Item = &[u8]> {
        self.rows.iter().map(move |row| row.field(column)).filter(|field| !field.is_empty())
    }

    fn title(&self, column: usize) -> String {
        let name = self.names.get(column).filter(|name| !name.is_empty());
        name.map_or_else(|| format!("column {}", column + 1), |name| quoted(name))
    }

    fn ends(&self, options: &ReadOptions) -> Result<[usize; 2]> {
        if let Some([from, to]) = &options.ends {
            let find = |name| {
                selection::one_column(name, self.names, self.width)
                    .map_err(|problem| self.origin.error(problem))
            };
            return Ok([find(from)?, find(to)?]);
        }
        if let Some(ends) = named_ends(&self.folded) {
            return Ok(ends);
        }
        let is_before_the_ends = |&column: &usize| match self.folded.get(column) {
            _ if self.fields(column).next().is_none() => true,
            Some(name) => {
                name.is_empty()
                    || BOOKKEEPING[..8].contains(&&**name) && counts_rows(self.fields(column))
            }
            // R quotes its row names, and no numbers.
            None => {
                let are_quoted = self.rows.iter().all(|row| row.is_quoted(column));
                let is_text = |at| {
                    self.fields(at)
                        .any(|field| classify(field) == Cell::Text && !dictionary::is_one(field))
                };
                let has_text = is_text(column + 1) && is_text(column + 2);
                column == 0
                    && counts_rows(self.fields(0))
                    && (are_quoted && !self.rows[0].is_quoted(1)
                        || has_text && !self.gives_directions(2))
            }
        };
        let first = (0..self.width - 2).take_while(is_before_the_ends).count();
        if self.names.is_empty() && first > 0 || self.names.len() > first + 2 {
            let (from, to) = (self.title(first), self.title(first + 1));
            self.origin.note(format!(
                "read {from} and {to} as the ends of each edge; --ends chooses others"
            ));
        }
        if self.folded.iter().skip(first).take(2).any(|name| name == "weight") {
            return Err(self.origin.error("an edge needs two columns of vertices besides `weight`; add the other, or pass --ends"));
        }
        Ok([first, first + 1])
    }

    fn gives_directions(&self, column: usize) -> bool {
        let is_flag =
            self.folded.get(column).is_some_and(|name| name == "directed" || name == "isdirected");
        let is_word = |field: &[u8]| direction_in(field).is_some() && (is_flag || field.len() > 5);
        2 * self.fields(column).filter(|field| is_word(field)).count() > self.fields(column).count()
    }

    /// The column called `weight`, or else the only one of numbers that could be weights.
    fn named_weight(&self, spare: &[usize]) -> Option<usize> {
        let named = |word: &str| spare.iter().copied().find(|&column| self.folded[column] == word);
        WEIGHT_NAMES.into_iter().find_map(named).or_else(|| {
            let could_be = |&&column: &&usize| {
                let name = &*self.folded[column];
                let is_label = BOOKKEEPING.contains(&name)
                    || self.rows.len() > 4 && counts_rows(self.fields(column));
                !is_label && self.fields(column).all(|field| classify(field) != Cell::Text)
            };
            let candidates: Vec<usize> = spare.iter().filter(could_be).copied().collect();
            let column = named("value")
                .or_else(|| candidates.first().copied().filter(|_| candidates.len() == 1))?;
            self.origin.note(format!(
                "read {} as the weight; --weight none leaves it out",
                self.title(column)
            ));
            Some(column)
        })
    }

    /// Without a name, whole numbers may as well be keys or times.
    fn note_whole_weights(&self, column: usize) {
        let is_whole = |field: &[u8]| field.iter().all(u8::is_ascii_digit);
        if self.fields(column).all(is_whole) && self.fields(column).any(|field| field != b"1") {
            let column = column + 1;
            self.origin.note(format!(
                "read column {column} as the weight; if it is a key or a time, pass --weight none"
            ));
        }
    }
}

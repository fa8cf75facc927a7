//! Which attributes of edges and vertices are weights, labels and colours, and which are skipped.

use std::collections::HashSet;

use crate::colours::Palette;
use crate::error::{Origin, Place, Result};
use crate::options::MissingCodes;
use crate::precision::Digits;
use crate::text::{Notation, decode_name};
use crate::{Number, ReadOptions, listed, quoted, suggestion};

/// The first few names of attributes that were not used.
#[derive(Default)]
struct Skipped(Vec<String>);

impl Skipped {
    fn add(&mut self, name: &str) {
        const MOST: usize = 32;
        if self.0.len() < MOST && !self.0.iter().any(|known| known == name) {
            self.0.push(name.to_owned());
        }
    }

    fn list(&self) -> String {
        listed(self.0.iter().map(|name| quoted(name)))
    }

    /// Refuses an attribute that was asked for and never seen, or else notes those skipped.
    fn conclude(
        &self,
        absent: Option<&str>,
        holder: &str,
        advice: &str,
        origin: &Origin,
    ) -> Result<()> {
        if let Some(wanted) = absent {
            let others = if self.0.is_empty() { "none".to_owned() } else { self.list() };
            let hint = suggestion(wanted, self.0.iter().map(String::as_str));
            let wanted = quoted(wanted);
            return Err(origin.error(format!(
                "no {holder} has the attribute {wanted} (there are {others}){hint}"
            )));
        }
        if !self.0.is_empty() {
            origin.note(format!("skipped the {holder} attributes {}; {advice}", self.list()));
        }
        Ok(())
    }
}

/// Finds the weight of one edge after another.
pub(super) struct Weights {
    pub(super) origin: Origin,
    /// The attribute that the options name.
    wanted: Option<String>,
    are_ignored: bool,
    codes: MissingCodes,
    drop_missing: bool,
    /// The current edge's weight, and whether it is only a `value`.
    pending: Option<(Number, bool)>,
    skipped: Skipped,
    /// How many edges had no weight, a `value`, a weight, and a missing one.
    counts: [u64; 4],
    pub(super) digits: Digits,
}

impl Weights {
    pub(super) fn new(options: &ReadOptions, origin: &Origin) -> Self {
        Self {
            origin: origin.clone(),
            wanted: options.weight.clone().filter(|_| !options.ignores_weights()),
            are_ignored: options.ignores_weights(),
            codes: options.missing_codes(),
            drop_missing: options.drop_missing,
            pending: None,
            skipped: Skipped::default(),
            counts: [0; 4],
            digits: Digits::NONE,
        }
    }

    /// Shows an attribute of the current edge. GML's custom is to call the weight `value`.
    pub(super) fn offer(&mut self, name: &str, value: &[u8], line: u64) -> Result<()> {
        let is_named = |word| name.eq_ignore_ascii_case(word);
        if self.are_ignored {
            Ok(())
        } else if is_named(self.wanted.as_deref().unwrap_or("weight")) {
            if self.pending.is_some_and(|(_, is_value)| is_value) {
                self.skipped.add("value");
            }
            self.set(value, Notation::PLAIN, || Place::line(line))
        } else {
            let is_free =
                self.wanted.is_none() && self.pending.is_none_or(|(_, is_value)| is_value);
            let stands_in = is_named("value") && is_free;
            match stands_in
                .then(|| Notation::PLAIN.parse(value))
                .flatten()
                .filter(|n| n.is_finite())
            {
                Some(number) => {
                    self.digits.add(value);
                    self.pending = Some((number, true));
                }
                None => self.skipped.add(name),
            }
            Ok(())
        }
    }

    /// Gives the current edge the weight in a field.
    #[inline]
    pub(super) fn set(
        &mut self,
        field: &[u8],
        notation: Notation,
        place: impl Fn() -> Place,
    ) -> Result<()> {
        let number =
            notation.parse(field).map(|n| if self.codes.holds(n) { Number::MISSING } else { n });
        match number {
            Some(weight) if weight.is_finite() || weight.is_missing() && self.drop_missing => {
                self.digits.add(field);
                self.pending = Some((weight, false));
                Ok(())
            }
            Some(weight) if weight.is_missing() => Err(self.origin.error_at(
                place(),
                "the weight is missing; fill it in, drop such edges with --drop-missing, or pass --weight none",
            )),
            _ => Err(self.origin.error_at(place(), format!(
                "the weight {} is not a finite number; correct it, or pass --weight none, or --ends if it is a vertex",
                quoted(&decode_name(field))
            ))),
        }
    }

    /// Ends the current edge; `None` if it is dropped.
    #[inline]
    pub(super) fn take(&mut self) -> Option<Number> {
        let (index, weight) = match self.pending.take() {
            None => (0, Some(Number::Integer(1))),
            Some((weight, _)) if weight.is_missing() => (3, None),
            Some((weight, is_value)) => (if is_value { 1 } else { 2 }, Some(weight)),
        };
        self.counts[index] += 1;
        weight
    }

    pub(super) fn conclude(&self) -> Result<()> {
        let [bare, valued, weighted, dropped] = self.counts;
        let absent = self.wanted.as_deref().filter(|_| weighted + dropped == 0);
        self.skipped.conclude(
            absent,
            "edge",
            "--weight NAME makes one the weight",
            &self.origin,
        )?;
        if valued > 0 {
            self.origin
                .note("read the attribute `value` as the weight; --weight none leaves it out");
        }
        if bare > 0 && valued + weighted > 0 {
            self.origin.note(format!("edges without a weight weigh 1; there are {bare}"));
        }
        if dropped > 0 {
            self.origin
                .note(format!("dropped the edges whose weight is missing; there are {dropped}"));
        }
        Ok(())
    }
}

/// The labels and colours of the vertices.
pub(super) struct Marks {
    colour_by: Option<String>,
    palette: Palette,
    colours: Vec<u32>,
    labels: Vec<(u32, String)>,
    /// The attribute that the labels come from: the first of `label` and `name` to be seen.
    label_name: Option<String>,
    skipped: Skipped,
}

impl Marks {
    pub(super) fn new(options: &ReadOptions) -> Self {
        Self {
            colour_by: options.colour_by.clone(),
            palette: Palette::default(),
            colours: Vec::new(),
            labels: Vec::new(),
            label_name: None,
            skipped: Skipped::default(),
        }
    }

    pub(super) fn offer(&mut self, vertex: u32, name: &str, value: &str) {
        let is_named = |word: &str| name.eq_ignore_ascii_case(word);
        let is_colour = self.colour_by.as_deref().is_some_and(is_named);
        if is_colour {
            self.paint(vertex, value);
        }
        if (is_named("label") || is_named("name"))
            && self.label_name.get_or_insert_with(|| name.to_owned()) == name
        {
            if self.labels.last().is_some_and(|label| label.0 == vertex) {
                self.labels.pop();
            }
            self.labels.push((vertex, value.to_owned()));
        } else if !is_colour {
            self.skipped.add(name);
        }
    }

    pub(super) fn paint(&mut self, vertex: u32, colour: &str) {
        let vertex = vertex as usize;
        self.colours.resize(self.colours.len().max(vertex + 1), 0);
        self.colours[vertex] = self.palette.number(colour);
    }

    /// The labels, if each of `count` vertices has one of its own.
    pub(super) fn take_labels(&mut self, count: usize, origin: &Origin) -> Option<Vec<String>> {
        let mut labels = std::mem::take(&mut self.labels);
        labels.sort_by_key(|label| label.0);
        let mut seen = HashSet::new();
        let are_distinct = labels.iter().all(|(_, label)| !label.is_empty() && seen.insert(label));
        if are_distinct && labels.iter().map(|label| label.0).eq(0..count as u32) {
            return Some(labels.into_iter().map(|label| label.1).collect());
        }
        if let Some(name) = self.label_name.as_ref().filter(|_| self.colours.is_empty()) {
            origin.note(format!(
                "skipped the vertex attribute {}, as not every vertex has one of its own; \
                 --colour-by NAME makes it the colour",
                quoted(name)
            ));
        }
        None
    }

    pub(super) fn into_colours(
        mut self,
        count: usize,
        origin: &Origin,
    ) -> Result<Option<Vec<u32>>> {
        let absent = self.colour_by.as_deref().filter(|_| self.colours.is_empty());
        self.skipped.conclude(absent, "vertex", "--colour-by NAME makes one the colour", origin)?;
        if self.colours.is_empty() {
            return Ok(None);
        }
        self.colours.resize(count, 0);
        Ok(Some(self.colours))
    }
}

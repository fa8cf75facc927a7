//! From the edges of any format to an adjacency matrix.

use super::attributes::{Marks, Weights};
use super::too_many_vertices;
use super::vertices::Vertices;
use crate::error::{Error, Origin, Place, Result};
use crate::source::Content;
use crate::sparse::assemble::{merge, sort};
use crate::sparse::{Compressed, Names, Sparse, Triplets};
use crate::store::Store;
use crate::{MAX_ENTRIES, MAX_SPARSE_ORDER, ParallelEdges, ReadOptions, quoted};

/// How a format identifies its vertices.
pub(super) enum Roster {
    /// By numbers from 1 up to this.
    Counted(usize),
    /// By names, in order of appearance.
    Declared,
    /// By names, which are sorted if all are integers.
    Mentioned,
    /// By numbers on each of two sides, the right side's negated.
    TwoSided,
}

pub(super) struct Builder {
    pub(super) origin: Origin,
    pub(super) vertices: Vertices,
    pub(super) weights: Weights,
    pub(super) marks: Marks,
    /// What the format means by an edge that repeats.
    repeats: ParallelEdges,
    /// The user's words, which overrule the file's.
    chosen_repeats: Option<ParallelEdges>,
    chosen_direction: Option<bool>,
    was_directed: bool,
    rows: Vec<u32>,
    columns: Vec<u32>,
    /// For each entry, twice the index of its edge, plus one if it is that edge reversed.
    sources: Vec<u32>,
    values: Store,
    /// Runs of edges that lie equally many lines apart: the first edge, its line, and the step.
    runs: Vec<(usize, u64, u64)>,
}

impl Builder {
    pub(super) fn new(repeats: ParallelEdges, options: &ReadOptions, origin: &Origin) -> Self {
        Self {
            origin: origin.clone(),
            vertices: Vertices::default(),
            weights: Weights::new(options, origin),
            marks: Marks::new(options),
            repeats,
            chosen_repeats: options.parallel_edges,
            chosen_direction: options.direction(),
            was_directed: false,
            rows: Vec::new(),
            columns: Vec::new(),
            sources: Vec::new(),
            values: Store::new(),
            runs: Vec::new(),
        }
    }

    /// Refuses a number of vertices that a file announces, if it is none or too many.
    pub(super) fn check_count(&self, count: usize, line: u64) -> Result<usize> {
        let problem = match count {
            0 => "the graph has no vertices".to_owned(),
            1..=MAX_SPARSE_ORDER => return Ok(count),
            _ => too_many_vertices(),
        };
        Err(self.origin.error_at(Place::line(line), problem))
    }

    pub(super) fn vertex(&mut self, name: &[u8], line: u64) -> Result<u32> {
        self.vertices
            .by_name(name)
            .map_err(|problem| self.origin.error_at(Place::line(line), problem))
    }

    pub(super) fn edge_count(&self) -> usize {
        self.values.len()
    }

    /// Adds an edge, with the weight that [`Builder::weights`] was shown since the last.
    #[inline]
    pub(super) fn edge(
        &mut self,
        [from, to]: [u32; 2],
        is_directed: bool,
        line: u64,
    ) -> Result<()> {
        let Some(weight) = self.weights.take() else { return Ok(()) };
        if self.rows.len() + 2 > MAX_ENTRIES {
            return Err(Triplets::too_many(&self.origin));
        }
        let edge = self.values.len();
        match self.runs.last_mut() {
            Some((first, start, step)) if edge == *first + 1 && line >= *start => {
                *step = line - *start
            }
            Some(&mut (first, start, step)) if start + step * (edge - first) as u64 == line => {}
            _ => self.runs.push((edge, line, 0)),
        }
        self.values.push(weight);
        let is_mutual = from != to && !self.chosen_direction.unwrap_or(is_directed);
        for (row, column, reversed) in
            [(from, to, 0), (to, from, 1)].into_iter().take(1 + usize::from(is_mutual))
        {
            self.rows.push(row);
            self.columns.push(column);
            self.sources.push(2 * edge as u32 + reversed);
        }
        Ok(())
    }

    /// Takes back the reverse of each edge so far, unless the user has spoken.
    pub(super) fn direct_earlier_edges(&mut self) {
        if self.chosen_direction.is_none() && !std::mem::replace(&mut self.was_directed, true) {
            for ends in [&mut self.rows, &mut self.columns] {
                let mut sources = self.sources.iter();
                ends.retain(|_| sources.next().is_some_and(|source| source % 2 == 0));
            }
            self.sources.retain(|source| source % 2 == 0);
        }
    }

    /// Refuses an edge to a vertex that the file does not declare, and then finishes.
    pub(super) fn finish_declared(mut self, declared: &[u32]) -> Result<Content> {
        let mut is_declared = vec![false; self.vertices.len()];
        let twice = declared
            .iter()
            .find(|&&vertex| std::mem::replace(&mut is_declared[vertex as usize], true));
        let (vertex, problem) =
            match (twice, is_declared.iter().position(|is_declared| !is_declared)) {
                (Some(&vertex), _) => {
                    (vertex as usize, "is declared twice; give each node an id of its own")
                }
                (_, Some(vertex)) => (vertex, "ends an edge but is not declared; add its node"),
                _ => return self.finish(Roster::Declared),
            };
        let name = std::mem::take(&mut self.vertices).into_names().get(vertex);
        Err(self.origin.error(format!("the vertex {} {problem}", quoted(&name))))
    }

    pub(super) fn finish(mut self, roster: Roster) -> Result<Content> {
        let count = if let Roster::Counted(count) = roster { count } else { self.vertices.len() };
        if count == 0 {
            return Err(self.origin.error("the graph has no vertices"));
        }
        let names = match (std::mem::take(&mut self.vertices).into_names(), roster) {
            (_, Roster::Counted(_)) => Names::Counted,
            (Names::Numbers(numbers), Roster::Mentioned) => {
                Names::Numbers(self.renumbered(numbers, |n| (false, n)))
            }
            (Names::Numbers(numbers), Roster::TwoSided) => {
                Names::Sides(self.renumbered(numbers, |n| (n < 0, n.abs())))
            }
            (Names::Texts(names), Roster::Mentioned) => {
                super::misspellings::note(&names, &self.origin);
                Names::Texts(names)
            }
            (names, _) => names,
        };
        let names = self.marks.take_labels(count, &self.origin).map_or(names, Names::Texts);
        self.weights.conclude()?;
        let matrix = self.compress(count)?;
        Ok(Content::Sparse(Sparse {
            is_graph: true,
            names: Some(names),
            colours: self.marks.into_colours(count, &self.origin)?,
            ..Sparse::plain(matrix, self.weights.digits.precision())
        }))
    }

    /// Sorts the vertices, and gives their numbers in the new order.
    fn renumbered(&mut self, numbers: Vec<i64>, key: fn(i64) -> (bool, i64)) -> Vec<i64> {
        let mut sorted: Vec<(i64, u32)> = numbers.into_iter().zip(0..).collect();
        sorted.sort_unstable_by_key(|pair| key(pair.0));
        let mut positions = vec![0; sorted.len()];
        sorted.iter().zip(0..).for_each(|(pair, position)| positions[pair.1 as usize] = position);
        for vertex in self.rows.iter_mut().chain(&mut self.columns) {
            *vertex = positions[*vertex as usize];
        }
        let is_gap = |pair: &&[(i64, u32)]| pair[0].0 >= 0 && pair[1].0 > pair[0].0 + 1;
        if let Some(gap) = sorted.windows(2).find(is_gap) {
            self.origin.note(format!(
                "numbers that no line mentions, such as {}, are not vertices; put an isolated \
                 vertex on a line of its own",
                gap[0].0 + 1
            ));
        }
        sorted.into_iter().map(|pair| pair.0).collect()
    }

    fn compress(&mut self, count: usize) -> Result<Compressed> {
        let (mut columns, mut sources) =
            (std::mem::take(&mut self.columns), std::mem::take(&mut self.sources));
        let mut starts = sort(count, std::mem::take(&mut self.rows), &mut columns, &mut sources);
        let adds_up = self.chosen_repeats.unwrap_or(self.repeats) == ParallelEdges::Sum;
        let weight = |source: u32| self.values.get(source as usize / 2);
        let mut values = Store::at_least(self.values.kind());
        let (mut first_repeat, mut first_zero) = (u32::MAX, u32::MAX);
        merge(&mut starts, &mut columns, |run| {
            let (first, mut ways_seen) = (sources[run.entries.start], [false; 2]);
            let mut total = weight(first);
            ways_seen[first as usize % 2] = true;
            for &source in &sources[run.entries][1..] {
                // Many lists give each edge once in each direction, which is no repeat.
                if std::mem::replace(&mut ways_seen[source as usize % 2], true) || adds_up {
                    first_repeat = first_repeat.min(source);
                }
                if adds_up {
                    total = total.plus(weight(source));
                } else if weight(source).to_complex() != total.to_complex() {
                    return Err(self.conflict(first, source));
                }
            }
            if !total.is_finite() {
                return Err(self
                    .origin
                    .error_at(self.place(first), "the weights of this edge add up past 1.8e308"));
            } else if total.is_zero() {
                first_zero = first_zero.min(first);
            } else {
                values.push(total);
            }
            Ok(!total.is_zero())
        })?;
        if first_repeat != u32::MAX && self.chosen_repeats.is_none() {
            self.origin.note_at(self.place(first_repeat), match adds_up {
                true => "edges that repeat, as here, were added up; --parallel-edges once counts them once",
                false => "edges that repeat, as here, count once; --parallel-edges sum adds them up",
            });
        }
        if first_zero != u32::MAX {
            let note = "edges of weight 0, as here, are no edges; --weight none keeps them";
            self.origin.note_at(self.place(first_zero), note);
        }
        Ok(Compressed { width: count, starts, columns, values })
    }

    fn line(&self, source: u32) -> u64 {
        let edge = source as usize / 2;
        let (first, line, step) = self.runs[self.runs.partition_point(|run| run.0 <= edge) - 1];
        line + step * (edge - first) as u64
    }

    fn place(&self, source: u32) -> Place {
        Place::line(self.line(source))
    }

    #[cold]
    fn conflict(&self, earlier: u32, later: u32) -> Error {
        let [before, here] = [earlier, later].map(|source| self.values.get(source as usize / 2));
        let remedy =
            if earlier % 2 == later % 2 { "keep one" } else { "pass --directed if that is meant" };
        let line = self.line(earlier);
        let message = format!(
            "the edge weighs {here} here but {before} on line {line}; {remedy}, or add them up with \
             --parallel-edges sum"
        );
        self.origin.error_at(self.place(later), message)
    }
}

//! Cycle notation: `(0 1 2)(3 4)`, or GAP's `(1,2,3)(4,5)`.

use std::str::FromStr;

use super::cursor::Cursor;
use crate::limits::check_degree;
use crate::{Error, Permutation};

/// Permutations as they were written, before it is known where their points count from.
#[derive(Default)]
pub(super) struct Written {
    permutations: Vec<Vec<Vec<usize>>>,
    uses_commas: Option<bool>,
}

/// Whether a cycle, rather than an expression in brackets, is next.
pub(super) fn is_at_cycle(mut cursor: Cursor) -> bool {
    cursor.eat("(") && (cursor.is_at_number() || cursor.eat(")"))
}

impl Written {
    /// Reads permutations separated by commas or semicolons. There may be none.
    pub(super) fn read_list(cursor: &mut Cursor) -> Result<Self, Error> {
        let mut written = Self::default();
        while is_at_cycle(*cursor) {
            written.read_permutation(cursor)?;
            let mut ahead = *cursor;
            if ahead.eat_any(&[",", ";"]) && is_at_cycle(ahead) {
                *cursor = ahead;
            }
        }
        Ok(written)
    }

    /// Reads cycles that stand side by side, and gives the index of their permutation.
    pub(super) fn read_permutation(&mut self, cursor: &mut Cursor) -> Result<usize, Error> {
        let mut cycles = vec![self.read_cycle(cursor)?];
        while is_at_cycle(*cursor) {
            cycles.push(self.read_cycle(cursor)?);
        }
        self.permutations.push(cycles);
        Ok(self.permutations.len() - 1)
    }

    fn read_cycle(&mut self, cursor: &mut Cursor) -> Result<Vec<usize>, Error> {
        cursor.expect("(", "a cycle such as `(0 1 2)`")?;
        let mut cycle = Vec::new();
        while !cursor.eat(")") {
            let before = *cursor;
            let comma = !cycle.is_empty() && cursor.eat(",");
            if !comma && !cursor.is_at_number() {
                return Err(cursor.error("a point or `)`"));
            }
            if !cycle.is_empty() && *self.uses_commas.get_or_insert(comma) != comma {
                return Err(before.error("the same separator as before, spaces or commas"));
            }
            cycle.push(cursor.number()?);
        }
        Ok(cycle)
    }

    /// The least degree that holds the points, and the permutations. Points count from 1 if they
    /// are separated by commas and none is 0.
    pub(super) fn build(mut self, cursor: &mut Cursor) -> Result<(usize, Vec<Permutation>), Error> {
        let mut points: Vec<&mut usize> =
            self.permutations.iter_mut().flatten().flatten().collect();
        let first = usize::from(self.uses_commas == Some(true) && points.iter().all(|p| **p > 0));
        points.iter_mut().for_each(|point| **point -= first);
        let degree = points.iter().map(|point| point.saturating_add(1)).max().unwrap_or(1);
        check_degree(degree)?;
        cursor.spend(self.permutations.len(), degree)?;
        let build = |cycles: &Vec<Vec<usize>>| {
            Permutation::from_cycles(degree, cycles).map_err(|error| match error {
                Error::RepeatedPoint { point } => Error::RepeatedPoint { point: point + first },
                other => other,
            })
        };
        Ok((degree, self.permutations.iter().map(build).collect::<Result<_, _>>()?))
    }
}

/// Reads `on N` if it is next, and returns the degree that then applies.
pub(super) fn read_degree(cursor: &mut Cursor, least: usize) -> Result<usize, Error> {
    if !cursor.eat("on") {
        return Ok(least);
    }
    let degree = cursor.number()?;
    cursor.eat_any(&["points", "point"]);
    check_degree(degree)?;
    if degree < least {
        return Err(Error::PointOutOfRange { point: least - 1, degree });
    }
    Ok(degree)
}

/// Reads disjoint cycles. With spaces, as in `(0 1 2)(3 4)`, points count from 0. With commas, as
/// in GAP's `(1,2,3)(4,5)`, they count from 1, unless one of them is 0. The degree is the least
/// that holds them, or is given as in `(0 1) on 5`.
impl FromStr for Permutation {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let cursor = &mut Cursor::new(text);
        let mut written = Written::default();
        written.read_permutation(cursor)?;
        let (least, permutations) = written.build(cursor)?;
        let degree = read_degree(cursor, least)?;
        cursor.expect_end("another cycle, `on` and the degree, or the end")?;
        Ok(permutations[0].padded(degree))
    }
}

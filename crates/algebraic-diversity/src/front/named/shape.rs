//! A row seen as an array, and the lines through it.

use std::fmt;
use std::str::FromStr;

use super::error::{Error, Result};

const MAX_VALUES: usize = 1 << 26;
const MAX_AXES: usize = 32;

/// The lengths of an array's axes, slowest first: at least one, and none 0.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Shape(pub(super) Vec<usize>);

impl Shape {
    /// Refuses what a shape must not be.
    pub(super) fn check(&self) -> std::result::Result<(), String> {
        if self.0.is_empty() || self.0.contains(&0) {
            return Err("expected positive lengths, such as 64 or 8x8".into());
        }
        let size = self.0.iter().fold(1usize, |size, &len| size.saturating_mul(len));
        if size > MAX_VALUES || self.0.len() > MAX_AXES {
            return Err(format!("the limits are {MAX_VALUES} values and {MAX_AXES} axes"));
        }
        Ok(())
    }

    pub(super) fn size(&self) -> usize {
        self.0.iter().product()
    }

    /// The axes that were asked for, ascending; by default all.
    pub(super) fn resolve(&self, axes: Option<&[isize]>) -> Result<Vec<usize>> {
        let count = self.0.len();
        let Some(axes) = axes else { return Ok((0..count).collect()) };
        let mut resolved = Vec::new();
        for &axis in axes {
            let index = (if axis < 0 { count } else { 0 }).checked_add_signed(axis);
            let Some(index) = index.filter(|index| *index < count && !resolved.contains(index))
            else {
                return Err(Error::usage(format!(
                    "axis {axis} is repeated or is not an axis of the shape {self}; \
                     list each of 0 to {} at most once",
                    count - 1
                )));
            };
            resolved.push(index);
        }
        resolved.sort_unstable();
        Ok(resolved)
    }

    /// Lets `change` work on each line of the row along an axis.
    pub(super) fn for_each_line<T: Copy, E>(
        &self,
        axis: usize,
        row: &mut [T],
        mut change: impl FnMut(&mut [T]) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        let (len, stride) = (self.0[axis], self.0[axis + 1..].iter().product());
        if stride == 1 {
            return row.chunks_exact_mut(len).try_for_each(change);
        }
        let mut line = Vec::with_capacity(len);
        for block in row.chunks_exact_mut(len * stride) {
            for start in 0..stride {
                line.extend(block[start..].iter().step_by(stride));
                change(&mut line)?;
                let places = block[start..].iter_mut().step_by(stride);
                places.zip(line.drain(..)).for_each(|(place, value)| *place = value);
            }
        }
        Ok(())
    }
}

impl FromStr for Shape {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        let lengths = text.split(['x', 'X', '×', ',']).map(|len| len.trim().parse().ok());
        let shape = Self(lengths.collect::<Option<_>>().unwrap_or_default());
        shape.check().map(|()| shape)
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lengths: Vec<_> = self.0.iter().map(usize::to_string).collect();
        formatter.write_str(&lengths.join("x"))
    }
}

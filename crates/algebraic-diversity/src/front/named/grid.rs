//! Where a continuous transform's samples or coefficients lie, as a table.

use std::ops::Range;

use crate::continuous::Axis;

/// A further column of a grid: its name, and its value given the point's index on each axis.
pub(super) type Column = (&'static str, Box<dyn Fn(&[usize]) -> f64 + Send + Sync>);

/// One row for each point, in the order of the values: its coordinates, its weight, and any more.
pub struct Grid {
    names: Vec<String>,
    axes: Vec<Axis>,
    columns: Vec<Column>,
}

impl Grid {
    pub(super) fn new(axes: Vec<Axis>, columns: Vec<Column>) -> Self {
        let name = |(number, axis): (usize, &Axis)| {
            let is_shared = axes.iter().filter(|other| other.name() == axis.name()).count() > 1;
            let name = axis.name().replace(' ', "_");
            if is_shared { format!("{name}_{number}") } else { name }
        };
        let others = std::iter::once("weight").chain(columns.iter().map(|column| column.0));
        let names = axes.iter().enumerate().map(name).chain(others.map(String::from)).collect();
        Self { names, axes, columns }
    }

    /// The names of the columns.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The number of rows.
    pub fn points(&self) -> usize {
        self.axes.iter().map(|axis| axis.points().len()).product()
    }

    /// Those of these rows that exist, one after another.
    pub fn rows(&self, points: Range<usize>) -> Vec<f64> {
        let (mut indices, mut rows) = (vec![0; self.axes.len()], Vec::new());
        for mut point in points.start..points.end.min(self.points()) {
            for (index, axis) in indices.iter_mut().zip(&self.axes).rev() {
                (point, *index) = (point / axis.points().len(), point % axis.points().len());
            }
            let along = || self.axes.iter().zip(&indices);
            rows.extend(along().map(|(axis, &index)| axis.points()[index]));
            rows.push(along().map(|(axis, &index)| axis.weights()[index]).product());
            rows.extend(self.columns.iter().map(|column| column.1(&indices)));
        }
        rows
    }
}

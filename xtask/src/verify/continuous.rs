//! Blocks C and D of the unification table.

mod circle;
mod gabor;
mod line;
mod phase_plane;
mod reflections;
mod sphere;

use algebraic_diversity::continuous::{Grid, Scalar, Transform};

use super::Row;
use crate::Outcome;

/// A share of energy that only rounding leaves.
const ROUNDING: f64 = 1e-24;

pub(super) fn rows() -> Outcome<Vec<Row>> {
    let groups = [
        circle::rows()?,
        line::rows()?,
        sphere::rows()?,
        phase_plane::rows()?,
        reflections::rows()?,
        gabor::rows()?,
    ];
    Ok(groups.into_iter().flatten().collect())
}

/// A linear operator, written in the orthonormal basis that a plan analyses into.
struct InBasis<T> {
    columns: Vec<Vec<T>>,
}

impl<T: Scalar> InBasis<T> {
    /// The integral operator of a kernel, discretised with the plan's own points and weights.
    fn of_kernel(plan: &dyn Transform<T>, kernel: impl Fn(&[f64], &[f64]) -> T) -> Outcome<Self> {
        let (grid, weights) = (plan.grid(), plan.grid().weights());
        let matrix = grid.sample(|s| grid.sample(|t| kernel(s, t)));
        let operator = |function: &[T]| -> Vec<T> {
            let integral = |row: &Vec<T>| {
                row.iter().zip(function).zip(&weights).map(|((&r, &f), &w)| r * f * w).sum()
            };
            matrix.iter().map(integral).collect()
        };
        let roots: Vec<_> = plan.output_grid().weights().into_iter().map(f64::sqrt).collect();
        let column = |index: usize| {
            let mut unit = vec![T::ZERO; roots.len()];
            unit[index] = T::from_real(roots[index].recip());
            let image = plan.forward(&operator(&plan.inverse(&unit)?))?;
            Ok(image.into_iter().zip(&roots).map(|(value, &root)| value * root).collect())
        };
        Ok(Self { columns: (0..roots.len()).map(column).collect::<Outcome<_>>()? })
    }

    fn diagonal(&self) -> Vec<T> {
        self.columns.iter().enumerate().map(|(index, column)| column[index]).collect()
    }

    /// The share of the energy that is off the diagonal.
    fn off_diagonal(&self) -> f64 {
        let (mut off, mut all) = (0.0, 0.0);
        for (j, column) in self.columns.iter().enumerate() {
            for (i, value) in column.iter().enumerate() {
                all += value.norm_sqr();
                off += if i == j { 0.0 } else { value.norm_sqr() };
            }
        }
        off / all
    }

    fn row(&self, claim: &str) -> Row {
        Row::below(
            format!("{claim}: off-diagonal energy"),
            "diagonal",
            self.off_diagonal(),
            ROUNDING,
        )
    }
}

/// `‖ours − expected‖₂ / ‖expected‖₂`.
fn relative_error<T: Scalar>(ours: &[T], expected: &[T]) -> f64 {
    let error: f64 = ours.iter().zip(expected).map(|(&a, &b)| (a - b).norm_sqr()).sum();
    (error / expected.iter().map(|value| value.norm_sqr()).sum::<f64>()).sqrt()
}

fn points(grid: &Grid) -> &[f64] {
    grid.axes()[0].points()
}

fn scaled<T: Scalar>(values: &[T], factor: T) -> Vec<T> {
    values.iter().map(|&value| value * factor).collect()
}

/// The power series of the Dunkl kernel at an imaginary argument: the solution
/// of `T f = f` with `f(0) = 1`. At `k = 0` it is `e^z`; at `k = ½` its even part is `I₀`.
fn dunkl_exponential(multiplicity: f64, z: f64) -> f64 {
    let ratio = |n: u32| z / (f64::from(n) + 2.0 * multiplicity * f64::from(n % 2));
    (1..400).rev().fold(1.0, |tail, n| 1.0 + ratio(n) * tail)
}

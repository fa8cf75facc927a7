//! The exact automorphisms of a matrix whose entries have been rounded to a few levels.

use ad_groups::{Colouring, Permutation};
use ad_linalg::{Mat, Scalar};

use crate::invariance::parallel::map_indices;

/// How many of the widest gaps between entries separate the levels. The last keeps every gap
/// past rounding, and so gives the exact symmetries.
const GAPS: [usize; 4] = [1, 3, 9, usize::MAX];

/// Generators of the automorphism group of each rounding of `matrix`.
pub(in crate::blind) fn snaps<T: Scalar>(matrix: &Mat<T>) -> Vec<Vec<Permutation>> {
    let size = matrix.nrows();
    let upper = |part: fn(T) -> f64| {
        let column = |j: usize| matrix.col_as_slice(j)[..j].iter().map(move |&x| part(x));
        (0..size).flat_map(column).collect::<Vec<f64>>()
    };
    let diagonal: Vec<f64> = (0..size).map(|i| matrix[(i, i)].re()).collect();
    let rounding = 1e-13 * diagonal.iter().copied().fold(0.0, f64::max);
    let real = gaps(upper(T::re), rounding);
    let imaginary = if T::IS_COMPLEX { upper(|x| x.im().abs()) } else { Vec::new() };
    let imaginary = gaps(imaginary.into_iter().chain([0.0]).collect(), rounding);
    let diagonal = gaps(diagonal, rounding);
    map_indices(GAPS.len(), |index| {
        // Noise is about as wide everywhere, so one width of gap serves all parts.
        let width = real.get(GAPS[index] - 1).map_or(0.0, |gap| gap.0);
        let [real, imaginary, diagonal] =
            [&real, &imaginary, &diagonal].map(|gaps| cuts(gaps, width));
        let level = |cuts: &[f64], x: f64| cuts.partition_point(|&cut| cut < x) as u64;
        let key = |i: usize, j: usize| {
            let (x, turn) = (matrix[(j, i)], level(&imaginary, matrix[(j, i)].im().abs()));
            let re = level(if i == j { &diagonal } else { &real }, x.re());
            (re << 32 | turn << 2) + 2 * u64::from(turn > 0 && x.im() < 0.0) + u64::from(i == j)
        };
        let keys: Vec<u64> = (0..size * size).map(|k| key(k / size, k % size)).collect();
        let mut distinct = keys.clone();
        distinct.sort_unstable();
        distinct.dedup();
        let colours = keys.iter().map(|key| distinct.partition_point(|other| other < key) as u32);
        let colouring = Colouring::dense(size, colours.collect()).expect("a square of colours");
        super::symmetries(&colouring)
    })
}

/// The width and the middle of each gap between `values` that is past `rounding`, widest first.
fn gaps(mut values: Vec<f64>, rounding: f64) -> Vec<(f64, f64)> {
    values.sort_unstable_by(f64::total_cmp);
    let all = values.windows(2).map(|two| (two[1] - two[0], (two[0] + two[1]) / 2.0));
    let mut gaps: Vec<(f64, f64)> = all.filter(|gap| gap.0 > rounding).collect();
    gaps.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    gaps
}

/// The middles of the gaps at least `width` wide, ascending.
fn cuts(gaps: &[(f64, f64)], width: f64) -> Vec<f64> {
    let mut cuts: Vec<f64> =
        gaps.iter().take_while(|gap| gap.0 >= width).map(|gap| gap.1).collect();
    cuts.sort_unstable_by(f64::total_cmp);
    cuts
}

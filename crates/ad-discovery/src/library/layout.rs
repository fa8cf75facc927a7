//! The path or grid that noisy columns lie on, in an unknown order.
//!
//! If correlation falls with distance, its rank tells distance: in a plane, the `r`-th nearest
//! point is about `√r` away. Shortest paths extend that to all pairs, and classical scaling turns
//! them into coordinates. Columns are then matched to cells, and exchanged while the DCT of the
//! grid explains them better.

use ad_groups::Permutation;
use ad_linalg::{Mat, MatRef, Scalar, adjoint_product, hermitian_eigen, product, product_adjoint};
use ad_transforms::{Kernel, Recipe};

use super::least;
use crate::blind::{polish, tour};
use crate::gevp::rounding::nearest_permutation;
use crate::invariance::AnyTable;
use crate::measures::unit_scaled;
use crate::{Error, Samples};

/// The most columns. The time grows as their cube.
const MOST_COLUMNS: usize = 1024;
/// The neighbours whose distances are trusted, and the factor by which others are put off.
const NEIGHBOURS: (usize, f64) = (8, 4.0);
/// The coordinates that are kept. Those past two straighten a bent sheet.
const COORDINATES: usize = 6;
/// The directions tried for the first axis.
const ANGLES: usize = 16;
/// The shapes that are refined, the starts for each, and the most rounds of each refinement.
const TRIES: usize = 3;

/// An order in which the columns form a row-major path or grid.
///
/// ```
/// use ad_discovery::Mat;
/// use ad_discovery::library::Layout;
///
/// // A patch of 4 by 5 pixels, in the wrong order.
/// let apart = |a: usize, b: usize| (a / 5).abs_diff(b / 5) + (a % 5).abs_diff(b % 5);
/// let patch = Mat::from_fn(20, 20, |i, j| 0.8f64.powi(apart(7 * i % 20, 7 * j % 20) as i32));
/// let layout = Layout::find(patch.as_ref())?.unwrap();
/// assert_eq!(layout.shape(), [4, 5]);
/// assert!(layout.order()[..5].windows(2).all(|two| patch[(two[0], two[1])] == 0.8));
/// # Ok::<(), ad_discovery::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    shape: Vec<usize>,
    order: Vec<usize>,
}

impl Layout {
    /// The path or two-dimensional grid on which the DCT-II best decorrelates a covariance.
    ///
    /// It is a proposal: columns with no layout get one too. `None` for under 3 or over 1024
    /// columns.
    ///
    /// # Errors
    /// [`Error::Linalg`] unless the matrix is square and finite.
    pub fn find<T: Scalar>(covariance: MatRef<'_, T>) -> Result<Option<Self>, Error> {
        Self::find_among(covariance, None)
    }

    /// The same for samples, with outlying rows weighted down so that a few do not blur the rest.
    ///
    /// # Errors
    /// [`Error::TooFewSamples`] under 2 rows, and [`Error::NoVariance`].
    pub fn of_samples<T: Scalar>(samples: &Samples<T>) -> Result<Option<Self>, Error> {
        samples.check_varies()?;
        match (3..=MOST_COLUMNS).contains(&samples.variables()) {
            true => Self::find(AnyTable::new(samples).real_scatter()?.as_ref()),
            false => Ok(None),
        }
    }

    /// The same, with the given shape if there is one.
    pub(crate) fn find_among<T: Scalar>(
        covariance: MatRef<'_, T>,
        shape: Option<&[usize]>,
    ) -> Result<Option<Self>, Error> {
        let size = covariance.ncols();
        if !(3..=MOST_COLUMNS).contains(&size) {
            return Ok(None);
        }
        let covariance = unit_scaled(covariance, size)?;
        let unit = |i: usize| covariance[(i, i)].re().max(1e-200).sqrt();
        let entry = |i: usize, j: usize| covariance[(i.max(j), i.min(j))].re() / unit(i) / unit(j);
        let correlation = Mat::from_fn(size, size, |i, j| {
            if i == j { 1.0 + 1e-9 } else { entry(i, j).clamp(-1.0, 1.0) }
        });
        let heights = (1..=size.isqrt()).filter(|&height| size.is_multiple_of(height));
        let is_wanted =
            |&height: &usize| shape.is_none_or(|shape| shape.last() == Some(&(size / height)));
        Sheet::new(correlation)?.best(heights.filter(is_wanted))
    }

    /// The sides, slowest first; one side for a path.
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The column in each cell.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// `matrix` with its variables in this order.
    pub(crate) fn arranged<T: Scalar>(&self, matrix: &Mat<T>) -> Mat<T> {
        Mat::from_fn(self.order.len(), self.order.len(), |i, j| {
            matrix[(self.order[i], self.order[j])]
        })
    }

    /// Undoes [`arranged`](Self::arranged).
    pub(crate) fn restored<T: Scalar>(&self, matrix: &Mat<T>) -> Mat<T> {
        let mut cells = vec![0; self.order.len()];
        self.order.iter().enumerate().for_each(|(cell, &column)| cells[column] = cell);
        Mat::from_fn(cells.len(), cells.len(), |i, j| matrix[(cells[i], cells[j])])
    }

    fn of_grid(height: usize, order: Vec<usize>) -> Self {
        let width = order.len() / height;
        Self { shape: if height == 1 { vec![width] } else { vec![height, width] }, order }
    }

    fn width(&self) -> usize {
        self.shape[self.shape.len() - 1]
    }

    /// The pairs of adjacent cells.
    fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        let (size, width) = (self.order.len(), self.width());
        let across = (1..size).filter(move |cell| cell % width > 0).map(|cell| (cell - 1, cell));
        across.chain((width..size).map(move |cell| (cell - width, cell)))
    }
}

fn cosines(shape: &[usize]) -> Result<Recipe, Error> {
    let axes = shape.iter().map(|&side| Recipe::kernel(Kernel::Dct2, side));
    Ok(Recipe::kronecker(axes.collect::<Result<_, _>>()?)?)
}

/// The columns as points of a space.
struct Sheet {
    correlation: Mat<f64>,
    /// `log(1 − correlation)`: what it costs to make two columns neighbours.
    apart: Mat<f64>,
    /// Orthonormal coordinates, the widest first.
    coordinates: Mat<f64>,
}

impl Sheet {
    fn new(correlation: Mat<f64>) -> Result<Self, Error> {
        let size = correlation.nrows();
        let cost = |i, j| if i == j { 0.0 } else { (1.0 + 1e-9 - correlation[(i, j)]).ln() };
        let apart = Mat::from_fn(size, size, cost);
        let squares = squared_distances(&apart);
        let means: Vec<f64> = squares.col_iter().map(|column| column.sum() / size as f64).collect();
        let mean = means.iter().sum::<f64>() / size as f64;
        let products =
            Mat::from_fn(size, size, |i, j| (means[i] + means[j]) - mean - squares[(i, j)]);
        let eigen = hermitian_eigen(products.as_ref())?;
        let coordinates = eigen.vectors().subcols(0, COORDINATES.min(size - 1)).to_owned();
        Ok(Self { correlation, apart, coordinates })
    }

    fn best(&self, heights: impl Iterator<Item = usize>) -> Result<Option<Layout>, Error> {
        let shapes: Vec<Vec<Layout>> = heights.map(|height| self.starts(height)).collect();
        let costs = shapes.iter().map(|starts| Ok(self.spectrum(&starts[0])?.1));
        let costs: Vec<f64> = costs.collect::<Result<_, Error>>()?;
        let mut best: Option<(f64, Layout)> = None;
        let path = shapes.iter().any(|starts| starts[0].shape.len() == 1).then(|| Ok(self.path()));
        let starts = least(shapes, &costs, TRIES).into_iter().flatten();
        for start in starts.map(|start| self.matched(start)).chain(path) {
            let layout = self.exchanged(start?)?;
            let cost = self.spectrum(&layout)?.1;
            // A mirror image ties with the layout, and rounding must not choose between them.
            if best.as_ref().is_none_or(|best| cost < best.0 - 1e-6) {
                best = Some((cost, layout));
            }
        }
        Ok(best.map(|best| best.1))
    }

    /// The shortest open path. Where far columns are alike, the coordinates fold a path over.
    fn path(&self) -> Layout {
        // A tour is opened by one more point that is equally near to all.
        let size = self.apart.nrows();
        let nearness = |i: usize, j: usize| match i.max(j) < size && i != j {
            true => -self.apart[(i, j)],
            false => 1.0,
        };
        let mut order = tour(&Mat::from_fn(size + 1, size + 1, nearness));
        let opening = order.iter().position(|&point| point == size).unwrap_or(0);
        order.rotate_left(opening);
        Layout::of_grid(1, order.split_off(1))
    }

    /// The best ways to cut the points into rows along one direction, and sort each along another.
    /// The second coordinate may only bend the first, so the later ones are tried too.
    fn starts(&self, height: usize) -> Vec<Layout> {
        let (size, points) = (self.apart.nrows(), &self.coordinates);
        let cut = |down: &dyn Fn(usize) -> f64, along: &dyn Fn(usize) -> f64, length: usize| {
            let mut order: Vec<usize> = (0..size).collect();
            order.sort_by(|&a, &b| down(a).total_cmp(&down(b)));
            order
                .chunks_mut(length)
                .for_each(|row| row.sort_by(|&a, &b| along(a).total_cmp(&along(b))));
            order
        };
        let (width, mut starts) = (size / height, Vec::new());
        for (other, turn) in
            (1..points.ncols().min(4)).flat_map(|k| (0..ANGLES).map(move |turn| (k, turn)))
        {
            let (sin, cos) = (std::f64::consts::PI * turn as f64 / ANGLES as f64).sin_cos();
            let down = |i: usize| cos * points[(i, 0)] + sin * points[(i, other)];
            let along = |i: usize| cos * points[(i, other)] - sin * points[(i, 0)];
            let by_columns = cut(&along, &down, height);
            let transposed = (0..size).map(|cell| by_columns[cell % width * height + cell / width]);
            starts.extend(
                [cut(&down, &along, width), transposed.collect()]
                    .map(|order| Layout::of_grid(height, order)),
            );
        }
        let cost = |layout: &Layout| -> f64 {
            layout.edges().map(|(a, b)| self.apart[(layout.order[a], layout.order[b])]).sum()
        };
        let mut starts: Vec<(f64, Layout)> =
            starts.into_iter().map(|start| (cost(&start), start)).collect();
        starts.sort_by(|a, b| a.0.total_cmp(&b.0));
        starts.dedup_by(|a, b| (a.0 - b.0).abs() < 1e-9);
        starts.into_iter().take(TRIES).map(|start| start.1).collect()
    }

    /// Alternately fits the cells' positions by the coordinates, and gives each column a cell.
    fn matched(&self, mut layout: Layout) -> Result<Layout, Error> {
        let (size, width, points) = (layout.order.len(), layout.width(), &self.coordinates);
        let centred = |place: usize, side: usize| place as f64 - (side - 1) as f64 / 2.0;
        let cells = Mat::from_fn(size, 2, |cell, axis| match axis {
            0 => centred(cell / width, size / width),
            _ => centred(cell % width, width),
        });
        for _ in 0..2 * TRIES {
            let placed =
                Mat::from_fn(size, points.ncols(), |cell, k| points[(layout.order[cell], k)]);
            let fitted = product(
                points.as_ref(),
                adjoint_product(placed.as_ref(), cells.as_ref())?.as_ref(),
            )?;
            let squared = |i: usize, cell: usize, axis: usize| {
                (fitted[(i, axis)] - cells[(cell, axis)]).powi(2)
            };
            let nearness =
                Mat::from_fn(size, size, |i, cell| -squared(i, cell, 0) - squared(i, cell, 1));
            if !nearest_permutation(&nearness).is_some_and(|found| reorder(&mut layout, &found)) {
                break;
            }
        }
        Ok(layout)
    }

    /// Exchanges columns, first to make neighbours alike, and then for the likelihood.
    fn exchanged(&self, mut layout: Layout) -> Result<Layout, Error> {
        let size = layout.order.len();
        let mut adjacency = Mat::zeros(size, size);
        layout.edges().for_each(|(a, b)| (adjacency[(a, b)], adjacency[(b, a)]) = (1.0, 1.0));
        let improve = |layout: &mut Layout, weights: &Mat<f64>, matrix: &Mat<f64>| {
            let start =
                Permutation::from_images(layout.order.clone()).expect("each column has a cell");
            polish(weights, matrix, &start).is_some_and(|found| reorder(layout, &found))
        };
        improve(&mut layout, &adjacency, &self.apart);
        let basis = cosines(&layout.shape)?.basis::<f64>()?;
        for _ in 0..TRIES {
            let variances = self.spectrum(&layout)?.0;
            let scaled = Mat::from_fn(size, size, |i, k| basis[(i, k)] / variances[k]);
            if !improve(
                &mut layout,
                &product_adjoint(scaled.as_ref(), basis.as_ref())?,
                &self.correlation,
            ) {
                break;
            }
        }
        Ok(layout)
    }

    /// The variances of the DCT's coefficients, and the sum of their logarithms.
    fn spectrum(&self, layout: &Layout) -> Result<(Vec<f64>, f64), Error> {
        let mut variances =
            cosines(&layout.shape)?.variances(layout.arranged(&self.correlation).as_ref())?;
        variances.iter_mut().for_each(|variance| *variance = variance.max(1e-9));
        let cost = variances.iter().map(|variance| variance.ln()).sum();
        Ok((variances, cost))
    }
}

/// Puts column `found(cell)` in each cell; false if that changes nothing.
fn reorder(layout: &mut Layout, found: &Permutation) -> bool {
    let order: Vec<usize> = (0..found.degree()).map(|cell| found.image(cell)).collect();
    std::mem::replace(&mut layout.order, order) != layout.order
}

/// The squared lengths of the shortest paths, where a link is as long as the root of its rank.
fn squared_distances(apart: &Mat<f64>) -> Mat<f64> {
    let size = apart.nrows();
    let others = |j: usize| (0..size).filter(move |&i| i != j).map(move |i| apart[(i, j)]);
    let sorted = |mut values: Vec<f64>| {
        values.sort_unstable_by(f64::total_cmp);
        values
    };
    let all = sorted((0..size).flat_map(others).collect());
    let reach: Vec<f64> =
        (0..size).map(|j| sorted(others(j).collect())[NEIGHBOURS.0.min(size - 1) - 1]).collect();
    let mut lengths = Mat::from_fn(size, size, |i, j| {
        let rank = 1.0 + all.partition_point(|&other| other < apart[(i, j)]) as f64 / size as f64;
        let doubt = if apart[(i, j)] <= reach[i].max(reach[j]) { 1.0 } else { NEIGHBOURS.1 };
        if i == j { 0.0 } else { doubt * rank.sqrt() }
    });
    for via in 0..size {
        let through = lengths.col_as_slice(via).to_vec();
        for (j, &onwards) in through.iter().enumerate() {
            for (length, &there) in lengths.col_as_slice_mut(j).iter_mut().zip(&through) {
                *length = if there + onwards < *length { there + onwards } else { *length };
            }
        }
    }
    Mat::from_fn(size, size, |i, j| lengths[(i, j)].powi(2))
}

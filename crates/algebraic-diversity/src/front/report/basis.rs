//! The basis vectors, as tiles if the variables are a grid.

use super::heat::{Axis, HeatMap};
use super::markup::{self, Area, text, upright_text};
use super::raster::Scale;
use super::spectrum;
use crate::transforms::Plan;
use crate::{Error, Fit, Model, Scalar, c64};

const TITLE: &str = "Basis vectors";
const WIDTH: f64 = 420.0;
const SIDE: f64 = 280.0;
const MOST_VECTORS: usize = 64;
/// Every tile of a grid with sides up to this is shown, in its own place.
const LONGEST_WHOLE_SIDE: usize = 16;

/// `order` is the arrangement of the variables, for a transform that does not use their own.
pub(super) fn figure<T: Scalar>(
    fit: &Fit<T>,
    order: &[usize],
    names: Option<&[String]>,
) -> Result<String, Error> {
    let (model, size) = (fit.model(), fit.variables());
    let (mut leading, sorting) = spectrum::leading(fit);
    leading.truncate(MOST_VECTORS);
    let part = if model.recipe().is_real() { "" } else { " Real parts." };
    let caption = |which: &str| format!("{which}, each scaled to its largest entry.{part}");
    let selection = match size > MOST_VECTORS {
        true => format!("The first {MOST_VECTORS} by {sorting}"),
        false => format!("By {sorting}"),
    };
    let own: Vec<usize> = (0..size).collect();
    match model.shape() {
        Some(&[rows, columns]) if rows.max(columns) <= LONGEST_WHOLE_SIDE => {
            let which = format!("One {rows}×{columns} tile per coefficient");
            let titles = ["row of the coefficient", "column of the coefficient"];
            Ok(tiles(&vectors(model, &own)?, (rows, columns), columns, titles, &caption(&which)))
        }
        Some(&[rows, columns]) => {
            let across = leading.len().isqrt();
            let vectors = vectors(model, &leading[..across * across])?;
            let which = format!("The first {} {rows}×{columns} tiles by {sorting}", vectors.len());
            Ok(tiles(
                &vectors,
                (rows, columns),
                across,
                ["row of tiles", "place in the row"],
                &caption(&which),
            ))
        }
        shape => {
            let (vectors, order) =
                (vectors(model, &leading)?, if shape.is_some() { &own } else { order });
            let (rows, columns) =
                (Axis::variables(order, names), Axis::counting("vector", vectors.len()));
            let value = |i: usize, k: usize| vectors[k][order[i]];
            let map = HeatMap {
                rows: &rows,
                columns: &columns,
                scale: Scale::Signed(1.0),
                value: &value,
            };
            Ok(map.figure(TITLE, &caption(&selection), WIDTH, Some(SIDE - 20.0)))
        }
    }
}

/// The real parts of the given columns of `U`, each over its largest magnitude.
fn vectors(model: &Model, coefficients: &[usize]) -> Result<Vec<Vec<f64>>, Error> {
    let size = model.len();
    let mut rows = vec![c64::ZERO; coefficients.len() * size];
    coefficients.iter().enumerate().for_each(|(row, k)| rows[row * size + k] = c64::ONE);
    Plan::<c64>::new(model.recipe())?.inverse(&mut rows)?;
    let scaled = |row: &[c64]| {
        let largest = row.iter().map(|x| x.norm()).fold(0.0, f64::max);
        row.iter().map(|x| x.re / largest).collect()
    };
    Ok(rows.chunks_exact(size).map(scaled).collect())
}

/// A mosaic of whole rows of `across` tiles.
fn tiles(
    vectors: &[Vec<f64>],
    (rows, columns): (usize, usize),
    across: usize,
    [row_title, column_title]: [&'static str; 2],
    caption: &str,
) -> String {
    let (down, width) = (vectors.len() / across, across * columns);
    let pixel = |index: usize| {
        let (y, x) = (index / width, index % width);
        vectors[y / rows * across + x / columns][y % rows * columns + x % columns]
    };
    let pixels: Vec<f64> = (0..down * rows * width).map(pixel).collect();
    let area = Area { left: 40.0, top: 6.0, width: SIDE, height: SIDE };
    let scale = Scale::Signed(1.0);
    let mut drawing = scale.image(&pixels, width, area);
    let upright = (0..=across)
        .map(|k| format!("M{:.1} {}v{SIDE}", area.x(k as f64 / across as f64), area.top));
    let level =
        (0..=down).map(|k| format!("M{} {:.1}h{SIDE}", area.left, area.y(k as f64 / down as f64)));
    drawing += &format!(r#"<path class="gap" d="{}"/>"#, upright.chain(level).collect::<String>());
    for (share, label) in Axis::counting(row_title, down).ticks() {
        drawing += &text(area.left - 6.0, area.y(share) + 3.5, "end", &label);
    }
    for (share, label) in Axis::counting(column_title, across).ticks() {
        drawing += &text(area.x(share), area.y(1.0) + 13.0, "middle", &label);
    }
    drawing += &upright_text(12.0, area.y(0.5), "middle", row_title);
    drawing += &text(area.x(0.5), area.y(1.0) + 29.0, "middle", column_title);
    drawing += &scale.legend(Area { left: area.x(1.0) + 14.0, width: 72.0, height: 8.0, ..area });
    markup::figure(TITLE, (WIDTH, area.y(1.0) + 40.0), &drawing, caption)
}

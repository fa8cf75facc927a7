//! A heat map with labelled axes and a colour bar.

use super::markup::{Area, brief, figure, round_step, text, upright_text};
use super::raster::Scale;

/// Pixels along a side: about what a screen gives a map, so that the browser drops none.
const MOST_PIXELS: usize = 256;
/// Up to this many lines each get their name.
const MOST_NAMED: usize = 32;
const LONGEST_NAME: usize = 10;

/// What the rows or the columns of a map are.
pub(super) struct Axis {
    title: &'static str,
    len: usize,
    /// One label per line, as markup; without them, positions are marked.
    labels: Option<Vec<String>>,
}

impl Axis {
    pub(super) fn counting(title: &'static str, len: usize) -> Self {
        Self { title, len, labels: None }
    }

    /// The variables in the given order, by name or number if they are few.
    pub(super) fn variables(order: &[usize], names: Option<&[String]>) -> Self {
        let label =
            |&j: &usize| names.map_or_else(|| j.to_string(), |n| brief(&n[j], LONGEST_NAME));
        let is_given = order.is_sorted();
        let is_labelled = order.len() <= MOST_NAMED && (names.is_some() || !is_given);
        Self {
            title: if is_given || is_labelled { "variable" } else { "position after reordering" },
            len: order.len(),
            labels: is_labelled.then(|| order.iter().map(label).collect()),
        }
    }

    /// Each label, with how far along the axis it belongs.
    pub(super) fn ticks(&self) -> Vec<(f64, String)> {
        let step = if self.labels.is_some() {
            1
        } else {
            (round_step(self.len as f64, 8) as usize).max(1)
        };
        let label =
            |i: usize| self.labels.as_ref().map_or_else(|| i.to_string(), |all| all[i].clone());
        (0..self.len)
            .step_by(step)
            .map(|i| ((i as f64 + 0.5) / self.len as f64, label(i)))
            .collect()
    }

    /// The room that the labels and the title take beside the map.
    fn margin(&self) -> f64 {
        let longest =
            self.ticks().iter().map(|(_, label)| label.chars().count()).max().unwrap_or(0);
        22.0 + 5.6 * longest.clamp(2, LONGEST_NAME) as f64
    }
}

pub(super) struct HeatMap<'a> {
    pub(super) rows: &'a Axis,
    pub(super) columns: &'a Axis,
    pub(super) scale: Scale,
    pub(super) value: &'a dyn Fn(usize, usize) -> f64,
}

impl HeatMap<'_> {
    /// The map in a drawing of the given width, with `side` as the height of the map if not square.
    pub(super) fn figure(
        &self,
        title: &str,
        caption: &str,
        width: f64,
        side: Option<f64>,
    ) -> String {
        self.figure_of(self.pixels(), title, caption, width, side)
    }

    /// The same from pixels that were gathered elsewhere, and how many make a row.
    pub(super) fn figure_of(
        &self,
        (pixels, columns): (Vec<f64>, usize),
        title: &str,
        caption: &str,
        width: f64,
        side: Option<f64>,
    ) -> String {
        let left = self.rows.margin();
        let across = width - left - 10.0;
        let area = Area { left, top: 6.0, width: across, height: side.unwrap_or(across) };
        let mut drawing = self.scale.image(&pixels, columns, area) + &area.frame();
        let class =
            |axis: &Axis| if axis.labels.is_some() && axis.len > 16 { "end small" } else { "end" };
        for (share, label) in self.rows.ticks() {
            drawing += &text(left - 4.0, area.y(share) + 3.5, class(self.rows), &label);
        }
        drawing += &upright_text(10.0, area.y(0.5), "middle", self.rows.title);
        let is_named = self.columns.labels.is_some();
        for (share, label) in self.columns.ticks() {
            drawing += &if is_named {
                upright_text(area.x(share) + 3.5, area.y(1.0) + 4.0, class(self.columns), &label)
            } else {
                text(area.x(share), area.y(1.0) + 13.0, "middle", &label)
            };
        }
        let below = area.y(1.0) + if is_named { self.columns.margin() - 4.0 } else { 28.0 };
        drawing += &text(area.x(0.5), below, "middle", self.columns.title);
        drawing += &self.scale.legend(Area { top: below + 8.0, height: 8.0, ..area });
        let pooled = match self.rows.len.max(self.columns.len) > MOST_PIXELS {
            true => " Each pixel shows the largest entry that it covers.",
            false => "",
        };
        figure(title, (width, (below + 34.0).ceil()), &drawing, &format!("{caption}{pooled}"))
    }

    /// The pixels row by row, and how many make a row. A mean would erase thin lines.
    fn pixels(&self) -> (Vec<f64>, usize) {
        let (rows, columns) = (self.rows.len, self.columns.len);
        let (height, width) = (rows.min(MOST_PIXELS), columns.min(MOST_PIXELS));
        let mut pixels = vec![0.0f64; height * width];
        for j in 0..columns {
            for i in 0..rows {
                let pixel = &mut pixels[i * height / rows * width + j * width / columns];
                let value = (self.value)(i, j);
                if value.abs() > pixel.abs() {
                    *pixel = value;
                }
            }
        }
        (pixels, width)
    }
}

//! A line chart over counts, with a linear or a logarithmic vertical axis.

use super::markup::{Area, figure, number, round_step, text, upright_text};

const SIZE: (f64, f64) = (420.0, 326.0);
const AREA: Area = Area { left: 62.0, top: 6.0, width: 344.0, height: 280.0 };

/// Okabe and Ito's colours, each with a dash pattern of its own so that colour is never needed.
pub(super) const PENS: [Pen; 6] = [
    Pen { colour: "#0072b2", dashes: "none", width: 2.6 },
    Pen { colour: "#000", dashes: "1 4", width: 1.8 },
    Pen { colour: "#d55e00", dashes: "7 4", width: 1.4 },
    Pen { colour: "#009e73", dashes: "3 3", width: 1.4 },
    Pen { colour: "#cc79a7", dashes: "9 3 1 3", width: 1.4 },
    Pen { colour: "#e69f00", dashes: "none", width: 1.1 },
];

#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub(super) colour: &'static str,
    pub(super) dashes: &'static str,
    pub(super) width: f64,
}

impl Pen {
    fn stroke(self, path: &str) -> String {
        let Self { colour, dashes, width } = self;
        format!(
            r#"<path class="curve" stroke="{colour}" stroke-dasharray="{dashes}" stroke-width="{width}" d="{path}"/>"#
        )
    }
}

pub(super) struct Chart {
    /// The horizontal axis runs from 0 to this.
    count: usize,
    /// The ends of the vertical axis, as exponents if it is logarithmic.
    range: (f64, f64),
    is_logarithmic: bool,
    drawing: String,
    keys: usize,
}

impl Chart {
    /// Axes that hold values from `low` to `high`. Lower values are drawn at the bottom.
    pub(super) fn new(count: usize, (low, high): (f64, f64), is_logarithmic: bool) -> Self {
        let (low, high) = match is_logarithmic {
            true => (low.log10(), high.log10()),
            false => (low.min(0.0), high.max(0.0)),
        };
        let span = if high > low { high - low } else { 1.0 };
        let range = (low - 0.03 * span, low + 1.07 * span);
        let mut chart = Self { count, range, is_logarithmic, drawing: String::new(), keys: 0 };
        chart.draw_grid();
        chart
    }

    /// Draws lines through each run of points.
    pub(super) fn draw(&mut self, runs: impl IntoIterator<Item = Vec<(f64, f64)>>, pen: Pen) {
        let point = |&(x, y): &(f64, f64)| format!("{:.1} {:.1}", self.x(x), self.y(y));
        let run = |run: Vec<_>| format!("M{}", run.iter().map(point).collect::<Vec<_>>().join("L"));
        let path: String = runs.into_iter().map(run).collect();
        self.drawing += &pen.stroke(&path);
    }

    /// Writes just above a point.
    pub(super) fn annotate(&mut self, x: f64, y: f64, markup: &str) {
        self.drawing += &text(self.x(x), self.y(y) - 6.0, "middle", markup);
    }

    /// Adds a line to the key, at the top right.
    pub(super) fn key(&mut self, pen: Pen, markup: &str) {
        let (x, y) = (AREA.x(1.0) - 36.0, AREA.top + 14.0 + 14.0 * self.keys as f64);
        self.drawing +=
            &(pen.stroke(&format!("M{x} {y}h28")) + &text(x - 6.0, y + 3.5, "end", markup));
        self.keys += 1;
    }

    pub(super) fn figure(self, title: &str, [across, up]: [&str; 2], caption: &str) -> String {
        let titles = text(AREA.x(0.5), AREA.y(1.0) + 29.0, "middle", across)
            + &upright_text(10.0, AREA.y(0.5), "middle", up);
        figure(title, SIZE, &(self.drawing + &AREA.frame() + &titles), caption)
    }

    fn x(&self, position: f64) -> f64 {
        AREA.x(position / self.count as f64)
    }

    fn y(&self, value: f64) -> f64 {
        self.height_of(if self.is_logarithmic { value.max(0.0).log10() } else { value })
    }

    fn height_of(&self, level: f64) -> f64 {
        let (low, high) = self.range;
        AREA.y(1.0 - ((level - low) / (high - low)).clamp(0.0, 1.0))
    }

    /// Where the vertical axis is marked.
    fn levels(&self) -> Vec<f64> {
        let (low, high) = self.range;
        let step = round_step(high - low, 7).max(if self.is_logarithmic { 1.0 } else { 0.0 });
        let has_few_decades = self.is_logarithmic && high - low < 3.0;
        let multiples: &[f64] = if has_few_decades { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let steps = (0..9).map(|k| ((low / step).floor() + f64::from(k)) * step);
        let levels = steps.flat_map(|level| multiples.iter().map(move |k| level + k.log10()));
        levels.filter(|level| (low..=high).contains(level)).collect()
    }

    fn draw_grid(&mut self) {
        for level in self.levels() {
            let y = self.height_of(level);
            let label = number(if self.is_logarithmic { 10f64.powf(level) } else { level });
            self.drawing +=
                &format!(r#"<path class="grid" d="M{} {y:.1}h{}"/>"#, AREA.left, AREA.width);
            self.drawing += &text(AREA.left - 5.0, y + 3.5, "end", &label);
        }
        for count in (0..=self.count).step_by((round_step(self.count as f64, 8) as usize).max(1)) {
            let x = self.x(count as f64);
            self.drawing +=
                &format!(r#"<path class="grid" d="M{x:.1} {}v{}"/>"#, AREA.top, AREA.height);
            self.drawing += &text(x, AREA.y(1.0) + 13.0, "middle", &count.to_string());
        }
    }
}

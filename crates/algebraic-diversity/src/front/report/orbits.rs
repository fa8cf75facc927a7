//! The symmetry as a picture: the points of one orbit share a colour.

use std::f64::consts::TAU;
use std::fmt::Write;

use super::markup::{brief, figure, text};
use super::placement::{Point, of_figure, of_graph};
use crate::{Group, MatRef};

const FIXED: &str = "#d5dae1";
const SIZE: (f64, f64) = (480.0, 300.0);
/// More points than this are drawn as cells, and the first `MOST_CELLS` at that.
const MOST_DOTS: usize = 300;
const MOST_CELLS: usize = 4096;
const MOST_LABELS: usize = 40;
/// With more edges than this for each point, a drawing would be all lines.
const MOST_EDGES: usize = 8;

/// Where the points lie.
pub(super) enum Scene<'a> {
    /// In rows of this many.
    Grid(usize),
    /// Where their edges pull them.
    Graph(&'a dyn Fn(usize, usize) -> bool),
    /// At these places, joined to their neighbours.
    Figure(MatRef<'a, f64>),
    /// Round a circle, in this order.
    Circle(&'a [usize]),
}

pub(super) fn picture(group: &Group, scene: Scene<'_>, names: Option<&[String]>) -> String {
    let n = group.degree();
    let mut colours = vec![FIXED.to_owned(); n.min(MOST_CELLS)];
    for (number, orbit) in group.orbits().into_iter().filter(|orbit| orbit.len() > 1).enumerate() {
        // Steps of the golden angle keep any run of hues apart.
        let colour = format!(
            "hsl({:.0} 65% {}%)",
            (205.0 + 137.5 * number as f64) % 360.0,
            [62, 48, 76][number % 3]
        );
        orbit
            .into_iter()
            .filter(|&point| point < MOST_CELLS)
            .for_each(|point| colours[point].clone_from(&colour));
    }
    let on_circle = |order: &[usize]| {
        let mut places = vec![[0.0; 2]; n];
        for (rank, &point) in order.iter().enumerate() {
            let (sin, cos) = (TAU * rank as f64 / n as f64).sin_cos();
            places[point] = [sin, cos];
        }
        dots(&places, &[], &colours, names)
    };
    let (drawing, layout) = match scene {
        Scene::Grid(columns) if n <= MOST_CELLS => (cells(&colours, columns), "on their grid"),
        _ if n > MOST_CELLS => (cells(&colours, 80), "the first 4096, in their order"),
        Scene::Figure(points) if n <= MOST_DOTS => {
            let (places, bonds) = of_figure(points);
            (dots(&places, &bonds, &colours, names), "where they lie")
        }
        Scene::Graph(is_edge) if n <= MOST_DOTS => {
            let pairs = (0..n).flat_map(|j| (0..j).map(move |i| (i, j)));
            let edges = Vec::from_iter(pairs.filter(|&(i, j)| is_edge(i, j) || is_edge(j, i)));
            match edges.len() <= MOST_EDGES * n {
                true => (dots(&of_graph(n, &edges), &edges, &colours, names), "with their edges"),
                false => (on_circle(&group.orbits().concat()), "orbit by orbit"),
            }
        }
        Scene::Circle(order) if n <= MOST_DOTS => {
            (on_circle(order), "each beside the one most like it")
        }
        _ => (cells(&colours, (n * 8 / 5).isqrt().max(1)), "in their order"),
    };
    let fixed =
        if colours.iter().any(|colour| colour == FIXED) { ", and fixes the grey ones" } else { "" };
    let caption =
        format!("The points, {layout}. The symmetry exchanges those of one colour{fixed}.");
    figure("Orbits", SIZE, &drawing, &caption)
}

fn cells(colours: &[String], columns: usize) -> String {
    let side = (SIZE.0 / columns as f64).min(SIZE.1 / colours.len().div_ceil(columns) as f64);
    let left = (SIZE.0 - side * columns as f64) / 2.0;
    colours.iter().enumerate().fold(String::new(), |mut drawing, (point, colour)| {
        let (x, y, side) =
            (left + side * (point % columns) as f64, side * (point / columns) as f64, 0.94 * side);
        let _ = write!(
            drawing,
            r#"<rect x="{x:.1}" y="{y:.1}" width="{side:.1}" height="{side:.1}" fill="{colour}"/>"#
        );
        drawing
    })
}

fn dots(
    places: &[Point],
    edges: &[(usize, usize)],
    colours: &[String],
    names: Option<&[String]>,
) -> String {
    const MARGIN: f64 = 26.0;
    let [across, up] = [0, 1].map(|axis| {
        places
            .iter()
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(a, b), p| (p[axis].min(a), p[axis].max(b)))
    });
    let fit = |room: f64, (low, high): (f64, f64)| (room - 2.0 * MARGIN) / (high - low).max(1e-9);
    let scale = fit(SIZE.0 - 2.0 * MARGIN, across).min(fit(SIZE.1, up));
    let at = |point: usize| {
        let [x, y] = places[point];
        (
            SIZE.0 / 2.0 + scale * (x - across.0.midpoint(across.1)),
            SIZE.1 / 2.0 - scale * (y - up.0.midpoint(up.1)),
        )
    };
    let lines: String = edges
        .iter()
        .map(|&(a, b)| (at(a), at(b)))
        .map(|(a, b)| format!("M{:.1} {:.1}L{:.1} {:.1}", a.0, a.1, b.0, b.1))
        .collect();
    let (mut drawing, radius) = (
        format!(r#"<path d="{lines}" class="frame"/>"#),
        (36.0 / (places.len() as f64).sqrt()).min(10.0),
    );
    for (point, colour) in colours.iter().enumerate() {
        let (x, y) = at(point);
        let _ =
            write!(drawing, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{colour}"/>"#);
    }
    for point in (0..places.len()).filter(|_| places.len() <= MOST_LABELS) {
        let ((x, y), name) =
            (at(point), names.map_or_else(|| point.to_string(), |names| brief(&names[point], 10)));
        let angle = (y - SIZE.1 / 2.0).atan2(x - SIZE.0 / 2.0);
        let class = match angle.cos() {
            ..-0.3 => "end",
            0.3.. => "",
            _ => "middle",
        };
        drawing += &text(
            x + (radius + 4.0) * angle.cos(),
            y + 4.0 + (radius + 8.0) * angle.sin(),
            class,
            &name,
        );
    }
    drawing
}

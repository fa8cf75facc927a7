//! Schoenflies's name of a point group, and Mulliken's labels from a few characters.
//!
//! Where the labels depend on a choice of axes, Mulliken's recommendations decide: `z`, `C2′` and
//! `σv` hold the most points, but in `C2v` and `D2h` the `x` axis is normal to the fullest plane.

use std::f64::consts::TAU;

use ad_linalg::c64;

use super::Element;
use super::geometry::{Geometry, Vector, column, determinant, dot};

/// No point group has a larger irreducible.
pub(super) const MAX_DIMENSION: usize = 5;

/// An element as a proper rotation, times the inversion if it is not `is_proper`.
struct Operation {
    element: Element,
    is_proper: bool,
    angle: f64,
    axis: Vector,
    fixed_points: usize,
}

impl Operation {
    fn new(element: Element) -> Self {
        let sign = determinant(&element.rotation);
        let proper = element.rotation.clone().scaled(sign);
        let trace: f64 = (0..3).map(|k| proper[(k, k)]).sum();
        let skew = [(2, 1), (0, 2), (1, 0)].map(|(i, j)| proper[(i, j)] - proper[(j, i)]);
        let axis = proper.anisotropy().eigen().map_or([0.0; 3], |(_, vectors)| column(&vectors, 0));
        let fixed_points = element.permutation.degree() - element.permutation.support().len();
        Self {
            is_proper: sign > 0.0,
            angle: dot(skew, skew).sqrt().atan2(trace - 1.0),
            axis,
            fixed_points,
            element,
        }
    }

    fn is_along(&self, axis: Vector) -> bool {
        dot(self.axis, axis).abs() > 0.999
    }
}

/// The operations whose characters make a label.
#[derive(Default)]
pub(super) struct Class {
    pub(super) name: String,
    /// The principal operation and its order; for a cubic or icosahedral group, a threefold turn.
    principal: Option<(Element, usize)>,
    is_polyhedral: bool,
    /// Its character is positive under subscript 1, and negative under 2.
    secondary: Option<Element>,
    /// In `D2` and `D2h`: the half turns about `z`, `y` and `x`.
    half_turns: Vec<Element>,
    /// The inversion, or else the horizontal mirror, with the marks of even and odd.
    parity: Option<(Element, [&'static str; 2])>,
}

impl Class {
    pub(super) fn new(elements: Vec<Element>, geometry: &Geometry) -> Self {
        let all: Vec<Operation> = elements.into_iter().map(Operation::new).collect();
        let (order, slack) = (all.len(), (0.25 * TAU / all.len() as f64).min(0.05));
        // The proper or improper operations by a share of a circle. A mirror is an improper half turn.
        let by = |is_proper: bool, share: f64| {
            all.iter().filter(move |op| {
                op.is_proper == is_proper && (op.angle - share * TAU).abs() < slack
            })
        };
        let fullest = |ops: &mut dyn Iterator<Item = &Operation>| {
            ops.max_by_key(|op| op.fixed_points).map(|op| op.element.clone())
        };
        let inversion = by(false, 0.0).next().map(|op| (op.element.clone(), ["g", "u"]));
        let proper = all.iter().filter(|op| op.is_proper).count();
        if geometry.rank == 0 {
            return Self { name: "Kh".into(), is_polyhedral: true, ..Self::default() };
        }
        if by(true, 1.0 / 3.0).count() >= 8 {
            let secondary = fullest(&mut by(true, 0.2).chain(by(true, 0.25)))
                .or_else(|| fullest(&mut by(false, 0.25)));
            let letter = ["T", "O", "I"][(proper / 24).min(2)];
            let ending = if inversion.is_some() {
                "h"
            } else if order > proper {
                "d"
            } else {
                ""
            };
            let principal = fullest(&mut by(true, 1.0 / 3.0)).map(|element| (element, 3));
            return Self {
                name: format!("{letter}{ending}"),
                principal,
                is_polyhedral: true,
                secondary,
                parity: inversion,
                ..Self::default()
            };
        }

        let turns = |op: &&Operation| op.is_proper && op.angle > slack;
        let finest = all.iter().filter(turns).min_by(|a, b| a.angle.total_cmp(&b.angle));
        let n = finest.map_or(1, |op| (TAU / op.angle).round() as usize);
        // A rotoreflection of twice the order leads only if no inversion makes it needless.
        let spiral = by(false, 0.5 - 0.5 / n as f64).next().filter(|_| n.is_multiple_of(2));
        let (axis, is_dihedral) =
            (spiral.or(finest).map_or([0.0; 3], |op| op.axis), n > 1 && proper == 2 * n);
        let horizontal = by(false, 0.5).find(|op| n == 1 || op.is_along(axis));
        let mut vertical = by(false, 0.5).filter(|op| n > 1 && !op.is_along(axis));
        let mut class = Self {
            principal: spiral
                .map(|op| (op.element.clone(), 2 * n))
                .or(finest.map(|op| (op.element.clone(), n))),
            parity: inversion.clone().or(horizontal.map(|op| (op.element.clone(), ["'", "''"]))),
            ..Self::default()
        };
        class.name = match (is_dihedral, horizontal.is_some()) {
            _ if geometry.rank == 1 && n == super::AXIAL_STEPS => {
                if inversion.is_some() { "Dinfh" } else { "Cinfv" }.into()
            }
            _ if order == proper => format!("{}{n}", if is_dihedral { 'D' } else { 'C' }),
            (_, has_mirror) if n == 1 => if has_mirror { "Cs" } else { "Ci" }.into(),
            (true, true) => format!("D{n}h"),
            (true, false) => format!("D{n}d"),
            (false, true) => format!("C{n}h"),
            (false, false) if vertical.clone().next().is_some() => format!("C{n}v"),
            (false, false) => format!("S{}", 2 * n),
        };
        if is_dihedral && n == 2 && spiral.is_none() {
            let in_plane = |op: &Operation| {
                by(false, 0.5).find(|mirror| mirror.is_along(op.axis)).map(|m| m.fixed_points)
            };
            let mut axes: Vec<&Operation> = by(true, 0.5).collect();
            axes.sort_by_key(|op| (in_plane(op), std::cmp::Reverse(op.fixed_points)));
            axes[..2].sort_by_key(|op| std::cmp::Reverse(op.fixed_points));
            class.half_turns = axes.iter().map(|op| op.element.clone()).collect();
        } else if is_dihedral && geometry.rank > 1 {
            class.secondary = fullest(&mut by(true, 0.5).filter(|op| !op.is_along(axis)));
        } else if n == 2 && spiral.is_none() {
            class.secondary =
                vertical.min_by_key(|op| op.fixed_points).map(|op| op.element.clone());
        } else {
            class.secondary = fullest(&mut vertical);
        }
        class
    }

    /// `None` unless the characters are those of one irreducible of this dimension.
    pub(super) fn label(
        &self,
        dimension: usize,
        character: &dyn Fn(&Element) -> c64,
    ) -> Option<String> {
        let near = |a: c64, b: f64| (a - b).norm() < 0.1;
        let sign = |element: &Element| {
            [1.0, -1.0].iter().position(|sign| near(character(element) / dimension as f64, *sign))
        };
        let subscript =
            || self.secondary.as_ref().map_or(Some(""), |element| Some(["1", "2"][sign(element)?]));
        let parity = self
            .parity
            .as_ref()
            .map_or(Some(""), |(element, marks)| Some(marks[sign(element)?]))?;
        let (value, order) = self
            .principal
            .as_ref()
            .map_or((c64::from(dimension as f64), 1), |(g, n)| (character(g), *n));
        let angle = if dimension == 1 {
            value.arg().abs()
        } else {
            (value.re / 2.0).clamp(-1.0, 1.0).acos()
        };
        let frequency = (angle * order as f64 / TAU).round() as usize;
        let is_paired = frequency > 0 && 2 * frequency < order;
        let index = if order > 4 { frequency.to_string() } else { String::new() };
        Some(match dimension {
            _ if self.is_polyhedral && self.principal.is_none() => return None,
            1 if !self.half_turns.is_empty() => {
                let even: Vec<usize> =
                    (0..3).filter(|&axis| sign(&self.half_turns[axis]) == Some(0)).collect();
                if let [axis] = even[..] {
                    format!("B{}{parity}", axis + 1)
                } else {
                    format!("A{parity}")
                }
            }
            1 if is_paired => format!("E{index}{parity}{}", if value.im > 0.0 { 'a' } else { 'b' }),
            1 if self.name.starts_with('I') => format!("A{parity}"),
            1 => format!("{}{}{parity}", if frequency == 0 { 'A' } else { 'B' }, subscript()?),
            2 if is_paired => format!("E{index}{parity}"),
            3 if self.is_polyhedral && near(value, 0.0) => {
                let subscript = self
                    .secondary
                    .as_ref()
                    .map_or("", |g| if character(g).re > 0.0 { "1" } else { "2" });
                format!("T{subscript}{parity}")
            }
            4 if self.name.starts_with('I') && near(value, 1.0) => format!("G{parity}"),
            5 if self.name.starts_with('I') && near(value, -1.0) => format!("H{parity}"),
            _ => return None,
        })
    }
}

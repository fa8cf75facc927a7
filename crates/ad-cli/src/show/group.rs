//! Groups in words.

use algebraic_diversity::groups::{Group, Permutation};

/// What the points of a group are called: the columns' names, or else numbers from 0.
#[derive(Clone, Copy)]
pub(crate) struct Names<'a>(pub(crate) Option<&'a [String]>);

impl Names<'_> {
    /// A name is quoted if it could be taken for several, or for a bracket.
    fn point(self, point: usize) -> String {
        match self.0.map(|names| &names[point]) {
            None => point.to_string(),
            Some(name) if name.contains(|c: char| c.is_whitespace() || "(){},\"".contains(c)) => {
                format!("\"{}\"", name.replace('"', "\\\""))
            }
            Some(name) => name.clone(),
        }
    }

    pub(crate) fn points(self, points: &[usize]) -> String {
        points.iter().map(|&point| self.point(point)).collect::<Vec<_>>().join(" ")
    }

    /// `(l1 l2)(b1 b2)`
    pub(crate) fn cycles(self, permutation: &Permutation) -> String {
        if permutation.is_identity() {
            return "()".to_owned();
        }
        permutation.cycles().iter().map(|cycle| format!("({})", self.points(cycle))).collect()
    }

    pub(crate) fn generators(self, group: &Group) -> String {
        let generators: Vec<_> = group.generators().iter().map(|g| self.cycles(g)).collect();
        generators.join(", ")
    }

    /// `{l1 l2} {b1 b2}`, then how many points stay fixed.
    pub(crate) fn orbits(self, group: &Group) -> String {
        let (moved, fixed): (Vec<_>, Vec<_>) =
            group.orbits().into_iter().partition(|orbit| orbit.len() > 1);
        let count = match (moved.len(), fixed.len()) {
            (1, 0) => return format!("one, of all {} points", group.degree()),
            (0, _) => return "every point is fixed".to_owned(),
            (moved, 0) => moved.to_string(),
            (moved, fixed) => format!("{moved}, and {fixed} fixed"),
        };
        let orbits: Vec<_> =
            moved.iter().map(|orbit| format!("{{{}}}", self.points(orbit))).collect();
        format!("{count}: {}", orbits.join(" "))
    }
}

/// The order: in full, or if it is long to three digits, rounded down.
pub(crate) fn order(group: &Group) -> String {
    const LONGEST: usize = 12;
    let digits = group.order().to_string();
    if digits.len() <= LONGEST {
        return digits;
    }
    format!("{}.{}e{}", &digits[..1], &digits[1..3], digits.len() - 1)
}

/// `D8, of order 16`
pub(crate) fn headline(group: &Group) -> String {
    match group.name() {
        Some(name) => format!("{name}, of order {}", order(group)),
        None => format!("a group of order {}", order(group)),
    }
}

//! Groups in words.

use crate::groups::{BigUint, Group, Permutation};
use crate::model::has_short_generators;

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

    /// The first `count` generators, in words where `describe` has any, and how many there are.
    pub(crate) fn first_generators(
        self,
        group: &Group,
        count: usize,
        describe: impl Fn(&Permutation) -> Option<String>,
    ) -> (Vec<String>, usize) {
        if has_short_generators(group) {
            let spelled = |g: &Permutation| describe(g).unwrap_or_else(|| self.cycles(g));
            return (
                group.generators().iter().take(count).map(spelled).collect(),
                group.generators().len(),
            );
        }
        let cycle = |cycle: &[usize]| format!("({})", self.points(cycle));
        let spelled =
            |moves: Vec<(u32, u32)>| crate::model::cycles_of(&moves).iter().map(cycle).collect();
        (group.supports().take(count).map(spelled).collect(), group.supports().len())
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
        // No screen holds those of a larger group, and `--orbits` writes them all.
        let shown = if group.degree() > crate::groups::MAX_DEGREE { 16 } else { usize::MAX };
        let orbits: Vec<_> =
            moved.iter().take(shown).map(|orbit| format!("{{{}}}", self.points(orbit))).collect();
        format!("{count}: {}", orbits.join(" "))
    }
}

pub(crate) fn order(group: &Group) -> String {
    number(&group.order())
}

/// In full, or if it is long to three digits, rounded down.
pub(crate) fn number(order: &BigUint) -> String {
    const LONGEST: usize = 12;
    /// Past this, spelling out every digit takes seconds.
    const SPELLED_BITS: u64 = 1 << 16;
    if let Some(dropped) = order.bits().checked_sub(SPELLED_BITS).map(|_| order.bits() - 64) {
        let top = (order >> dropped).iter_u64_digits().next().unwrap_or(1);
        let exponent = (top as f64).log10() + dropped as f64 * std::f64::consts::LOG10_2;
        return format!(
            "{:.2}e{}",
            (10f64.powf(exponent.fract() + 2.0)).floor() / 100.0,
            exponent.trunc()
        );
    }
    let digits = order.to_string();
    if digits.len() <= LONGEST {
        return digits;
    }
    format!("{}.{}e{}", &digits[..1], &digits[1..3], digits.len() - 1)
}

/// `D8, of order 16`
pub(crate) fn headline(group: &Group) -> String {
    /// A network's group is a product of dozens of factors.
    const LONGEST: usize = 60;
    match group.name().filter(|name| name.len() <= LONGEST) {
        Some(name) => format!("{name}, of order {}", order(group)),
        None => format!("a group of order {}", order(group)),
    }
}

/// A group's expression as it applies to `count` variables. Cycles may use the variables' names,
/// and need not mention the last ones.
pub fn spec_on_variables(spec: &str, count: usize, names: Option<&[String]>) -> String {
    let numbered = names.and_then(|names| with_numbers(spec, names));
    let spec = numbered.as_deref().unwrap_or(spec);
    let is_cycles = spec.chars().all(|c| c.is_ascii_digit() || "(), ".contains(c));
    match is_cycles && spec.parse().is_ok_and(|group: Group| group.degree() < count) {
        true => format!("{spec} on {count}"),
        false => spec.to_owned(),
    }
}

/// Rewrites `(l1 l2)(b1 b2)` as `(0 2)(1 3)`, if every word in it names a column.
fn with_numbers(spec: &str, names: &[String]) -> Option<String> {
    let (mut rest, mut numbered, mut in_cycle) = (spec.trim(), String::new(), false);
    while let Some(c) = rest.chars().next() {
        if "(), ".contains(c) {
            in_cycle = c == '(' || in_cycle && c != ')';
            // Commas inside a cycle would make its points count from 1.
            numbered.push(if in_cycle && c == ',' { ' ' } else { c });
            rest = &rest[1..];
            continue;
        }
        let (word, after) = match rest.strip_prefix('"') {
            Some(inner) => inner.split_once('"')?,
            None => rest.split_at(rest.find(['(', ')', ',', ' ']).unwrap_or(rest.len())),
        };
        numbered += &names.iter().position(|name| in_cycle && name == word)?.to_string();
        rest = after;
    }
    Some(numbered)
}

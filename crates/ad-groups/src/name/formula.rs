//! Names as expressions that the parser reads back.

use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Formula {
    /// The degree of the parsed expression, saturating. A transitive group that has this degree
    /// acts as the expression does.
    degree: usize,
    text: String,
    shape: Shape,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    Atom,
    Power,
    Extension,
    Product(Vec<Formula>),
}

impl Formula {
    pub(super) fn atom(text: impl Into<String>, degree: usize) -> Self {
        Self { degree, text: text.into(), shape: Shape::Atom }
    }

    pub(super) fn family(letter: char, n: usize) -> Self {
        Self::atom(format!("{letter}{n}"), n)
    }

    pub(super) fn affine(prime: usize, multipliers: usize) -> Self {
        Self { degree: prime, text: format!("Z{prime} : Z{multipliers}"), shape: Shape::Extension }
    }

    pub(super) fn degree(&self) -> usize {
        self.degree
    }

    /// The direct product, smallest factors first and equal ones as a power.
    pub(super) fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        let flatten = |factor: Self| match factor.shape {
            Shape::Product(factors) => factors,
            _ => vec![factor],
        };
        let mut factors: Vec<Self> = factors.into_iter().flat_map(flatten).collect();
        factors.sort();
        let powers: Vec<Self> =
            factors.chunk_by(Self::eq).map(|run| run[0].power(run.len())).collect();
        let (degree, text) = match &powers[..] {
            [] => (1, "trivial".to_owned()),
            [only] if factors.len() == 1 => return only.clone(),
            _ => {
                let terms: Vec<String> = powers.iter().map(|p| p.operand(&Shape::Power)).collect();
                (powers.iter().fold(1usize, |d, p| d.saturating_mul(p.degree)), terms.join(" x "))
            }
        };
        Self { degree, text, shape: Shape::Product(factors) }
    }

    fn power(&self, exponent: usize) -> Self {
        if exponent == 1 {
            return self.clone();
        }
        let text = format!("{}^{exponent}", self.operand(&Shape::Atom));
        Self { degree: self.degree.saturating_pow(exponent as u32), text, shape: Shape::Power }
    }

    /// The wreath product of `levels`, the innermost first. Runs of `Z2` have shorter names.
    pub(super) fn wreath(levels: &[Self]) -> Self {
        let mut terms = Vec::new();
        for run in levels.chunk_by(Self::eq) {
            match run.len() {
                2 if run[0].text == "Z2" => terms.push("D4".to_owned()),
                depth @ 4.. if run[0].text == "Z2" => terms.push(format!("W{depth}")),
                _ => terms.extend(run.iter().map(|level| level.operand(&Shape::Atom))),
            }
        }
        let degree =
            levels.iter().fold(1usize, |degree, level| degree.saturating_mul(level.degree));
        let shape = if terms.len() == 1 { Shape::Atom } else { Shape::Extension };
        Self { degree, text: terms.join(" wr "), shape }
    }

    /// One copy of `self` for each point of `outer`, which permutes them, acting on tuples.
    pub(super) fn permuted_by(&self, outer: &Self) -> Self {
        let power = self.power(outer.degree);
        let text = format!("{power} : {}", outer.operand(&Shape::Atom));
        Self { degree: power.degree, text, shape: Shape::Extension }
    }

    /// The text, in brackets if it binds less tightly than `loosest`.
    fn operand(&self, loosest: &Shape) -> String {
        if self.shape <= *loosest { self.text.clone() } else { format!("({self})") }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

//! From the columns that are searched back to those of the input.

use ad_groups::{Group, Permutation};

use super::polarity::negations;
use crate::Error;
use crate::invariance::Hypothesis;
use crate::invariance::hypothesis::{signed, unsigned};

/// The columns that were searched, among all of the input's.
pub(super) struct Columns {
    /// Takes the searched columns, and then the others, to their places.
    places: Permutation,
    /// Whether each searched column was negated first.
    pub(super) flips: Vec<bool>,
}

/// A group as the caller sees it.
pub(super) struct Placed {
    pub(super) group: Group,
    pub(super) signs: Vec<Vec<i8>>,
    pub(super) negated: Vec<usize>,
}

impl Columns {
    /// All of `total` columns but those `left_out`, which ascend.
    pub(super) fn without(total: usize, left_out: &[usize]) -> Self {
        let kept = (0..total).filter(|column| left_out.binary_search(column).is_err());
        let places = Permutation::from_images(kept.chain(left_out.iter().copied()).collect());
        Self {
            places: places.expect("each column comes once"),
            flips: vec![false; total - left_out.len()],
        }
    }

    pub(super) fn searched(&self) -> Vec<usize> {
        (0..self.flips.len()).map(|column| self.places.image(column)).collect()
    }

    /// The share of the columns that were searched.
    pub(super) fn share(&self) -> f64 {
        self.flips.len() as f64 / self.places.degree() as f64
    }

    /// Those generators of `group` that keep to the searched columns, acting on them.
    pub(super) fn restrict(&self, group: &Group) -> Vec<Permutation> {
        let back = self.places.inverse();
        let restrict = |g: &Permutation| {
            let image = |column| back.image(g.image(self.places.image(column)));
            Permutation::from_images((0..self.flips.len()).map(image).collect()).ok()
        };
        group.generators().iter().filter_map(restrict).collect()
    }

    /// The group of `hypothesis` acting on all columns, with those left out fixed.
    pub(super) fn place(&self, group: Group, hypothesis: &Hypothesis) -> Result<Placed, Error> {
        let (size, total) = (self.flips.len(), self.places.degree());
        if !hypothesis.is_signed() {
            let group = match total - size {
                0 => group,
                rest => group.direct_sum(&Group::trivial(rest)?)?.relabelled(&self.places)?,
            };
            return Ok(Placed { group, signs: Vec::new(), negated: Vec::new() });
        }
        let mut generators: Vec<_> = group.generators().iter().map(unsigned).collect();
        generators.retain(|(permutation, _)| !permutation.is_identity());
        generators.sort();
        generators.dedup_by(|a, b| a.0 == b.0);
        // Uncorrelated sets of columns leave a choice of signs.
        let none = vec![false; size];
        for (permutation, flips) in &mut generators {
            if hypothesis.is_kept_by(&signed(permutation, &none)) {
                flips.fill(false);
            }
        }
        let more = negations(size, &generators);
        let negated =
            (0..size).filter(|&i| more[i] != self.flips[i]).map(|i| self.places.image(i)).collect();
        let (mut permutations, mut signs) = (Vec::new(), Vec::new());
        for (g, flips) in &generators {
            let (mut images, mut own) = (Vec::from_iter(0..total), vec![1; total]);
            for (i, place) in self.searched().into_iter().enumerate() {
                images[place] = self.places.image(g.image(i));
                own[place] = if flips[i] ^ self.flips[i] ^ self.flips[g.image(i)] { -1 } else { 1 };
            }
            permutations.push(Permutation::from_images(images)?);
            signs.push(own);
        }
        let group = Group::new(total, permutations.clone())?;
        let signs_of =
            |g| permutations.iter().position(|other| other == g).map(|k| signs[k].clone());
        Ok(Placed {
            signs: group.generators().iter().filter_map(signs_of).collect(),
            group,
            negated,
        })
    }
}

//! A recipe under construction.

use ad_transforms::{Kernel, Recipe};

use crate::{Error, Label};

/// Reads the points in `order`, then runs `core`. Nested drafts share one reordering this way.
#[derive(Clone)]
pub(super) struct Draft {
    pub(super) order: Vec<usize>,
    pub(super) core: Recipe,
    pub(super) labels: Vec<Label>,
    /// Whether each basis vector is known to lie within one isotypic component.
    pub(super) adapted: bool,
}

impl Draft {
    pub(super) fn kernel(kernel: Kernel, len: usize) -> Result<Self, Error> {
        let (core, labels) = (Recipe::kernel(kernel, len)?, Label::of_kernel(kernel, len));
        Ok(Self { order: (0..len).collect(), core, labels, adapted: true })
    }

    pub(super) fn len(&self) -> usize {
        self.order.len()
    }

    pub(super) fn is_kernel(&self, kernel: Kernel) -> bool {
        Recipe::kernel(kernel, self.len()).is_ok_and(|recipe| recipe == self.core)
    }

    /// The same draft with its points 0, 1, 2, … renamed to `points`.
    pub(super) fn on(mut self, points: &[usize]) -> Self {
        self.order.iter_mut().for_each(|point| *point = points[*point]);
        self
    }

    pub(super) fn recipe(&self) -> Result<Recipe, ad_transforms::Error> {
        Recipe::sequence(vec![Recipe::permutation(self.order.clone())?, self.core.clone()])
    }

    /// Drafts on disjoint points, side by side.
    pub(super) fn direct_sum(parts: Vec<Self>) -> Result<Self, Error> {
        Ok(Self {
            order: parts.iter().flat_map(|part| part.order.iter().copied()).collect(),
            core: Recipe::direct_sum(parts.iter().map(|part| part.core.clone()).collect())?,
            adapted: parts.iter().all(|part| part.adapted),
            labels: parts.into_iter().flat_map(|part| part.labels).collect(),
        })
    }

    /// The product on the points of a grid, numbered with the first factor slow. Neighbouring
    /// Walsh-Hadamard factors become one.
    pub(super) fn kronecker(factors: &[Self]) -> Result<Self, Error> {
        let order = factors.iter().fold(vec![0], |slower: Vec<usize>, factor| {
            let points = |slow: &usize| {
                let start = slow * factor.len();
                factor.order.iter().map(move |fast| start + fast)
            };
            slower.iter().flat_map(points).collect()
        });
        let mut axes = Vec::new();
        for run in factors.chunk_by(|a, b| a.is_kernel(Kernel::Wht) && b.is_kernel(Kernel::Wht)) {
            axes.push(match run {
                [alone] => alone.clone(),
                _ => Self::kernel(Kernel::Wht, run.iter().map(Self::len).product())?,
            });
        }
        Ok(Self {
            order,
            core: Recipe::kronecker(axes.iter().map(|axis| axis.core.clone()).collect())?,
            labels: Label::of_product(axes.iter().map(|axis| &axis.labels[..])),
            adapted: factors.iter().all(|factor| factor.adapted),
        })
    }

    /// The wreath transform on the points `block · inner.len() + offset`. In both drafts,
    /// coefficient 0 must be the constant.
    pub(super) fn wreath(inner: &Self, outer: &Self) -> Result<Self, Error> {
        let points =
            |block: usize| inner.order.iter().map(move |offset| block * inner.len() + offset);
        let order: Vec<usize> = outer.order.iter().copied().flat_map(points).collect();
        if inner.len() == 2 && (outer.len() == 2 || outer.is_kernel(Kernel::Haar)) {
            return Ok(Self { order, ..Self::kernel(Kernel::Haar, 2 * outer.len())? });
        }
        let depth = outer.in_tree(0).map(|label| label.scale[0]).max().unwrap_or(0);
        let details = (0..outer.len()).flat_map(|_| inner.in_tree(depth).skip(1));
        Ok(Self {
            order,
            core: Recipe::wreath(inner.core.clone(), outer.core.clone())?,
            labels: outer.in_tree(0).chain(details).collect(),
            adapted: inner.adapted && outer.adapted,
        })
    }

    /// The labels, with the scales that they have when `depth` levels of a tree lie above.
    fn in_tree(&self, depth: usize) -> impl Iterator<Item = Label> {
        self.labels.iter().enumerate().map(move |(index, label)| {
            let level = label.scale.iter().fold(usize::from(index > 0), |most, &s| most.max(s));
            Label { scale: vec![depth + level], ..label.clone() }
        })
    }
}

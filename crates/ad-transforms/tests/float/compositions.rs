//! Composed recipes against matrices composed by the same rules.

use std::sync::Arc;

use ad_transforms::{Complex64, Kernel, Recipe};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::checker::{check, noise};
use crate::definitions;

/// A recipe, and its forward matrix entry by entry.
#[derive(Clone)]
pub(crate) struct Case {
    pub(crate) recipe: Recipe,
    entry: Arc<dyn Fn(usize, usize) -> Complex64 + Send + Sync>,
}

impl std::fmt::Debug for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.recipe.fmt(f)
    }
}

impl Case {
    fn new(
        recipe: Result<Recipe, ad_transforms::Error>,
        entry: impl Fn(usize, usize) -> Complex64 + Send + Sync + 'static,
    ) -> Self {
        Self { recipe: recipe.unwrap(), entry: Arc::new(entry) }
    }

    fn kernel(kind: Kernel, n: usize) -> Self {
        Self::new(Recipe::kernel(kind, n), move |k, j| definitions::entry(kind, n, k, j))
    }

    /// A reflection with its columns turned by one place, so that it is not symmetric.
    fn dense(n: usize, is_complex: bool) -> Self {
        let part = |z: Complex64| if is_complex { z } else { z.re.into() };
        let normal: Vec<_> = noise(n, 5).into_iter().map(part).collect();
        let size: f64 = normal.iter().map(Complex64::norm_sqr).sum();
        let entry = move |k: usize, j: usize| {
            f64::from((k + 1) % n == j) - 2.0 * normal[(k + 1) % n] * normal[j].conj() / size
        };
        let columns = (0..n * n).map(|i| entry(i / n, i % n));
        let (real, imaginary): (Vec<_>, Vec<_>) = columns.map(|z| (z.re, -z.im)).unzip();
        Self::new(Recipe::dense_from_columns(n, &real, &imaginary), entry)
    }

    /// `count` dense blocks, each with its rows turned by other signs or phases.
    fn block_diagonal(count: usize, n: usize, is_complex: bool) -> Self {
        let (block, angles) = (Self::dense(n, is_complex), noise(count * n, 9));
        let phase = move |k: usize| match is_complex {
            true => angles[k] / angles[k].norm(),
            false => angles[k].re.signum().into(),
        };
        let entry = move |k: usize, j: usize| {
            f64::from(k / n == j / n) * phase(k) * (block.entry)(k % n, j % n)
        };
        let bases: Vec<_> =
            (0..count * n * n).map(|i| entry(i / n, i / (n * n) * n + i % n).conj()).collect();
        Self::new(Recipe::block_diagonal(n, &bases), entry)
    }

    /// Shuffles the inputs and the outputs.
    fn shuffled(self, seed: u64) -> Self {
        let n = self.recipe.len();
        self.permuted(order(n, seed), order(n, !seed))
    }

    fn permuted(self, before: Vec<usize>, after: Vec<usize>) -> Self {
        let mut place = before.clone();
        before.iter().enumerate().for_each(|(to, &from)| place[from] = to);
        let [first, last] =
            [before, after.clone()].map(|source| Recipe::permutation(source).unwrap());
        let recipe = Recipe::sequence(vec![first, self.recipe, last]);
        Self::new(recipe, move |k, j| (self.entry)(after[k], place[j]))
    }

    fn then(self, kind: Kernel) -> Self {
        let n = self.recipe.len();
        let next = Self::kernel(kind, n);
        let product =
            |i: usize| (0..n).map(|m| (next.entry)(i / n, m) * (self.entry)(m, i % n)).sum();
        let entries: Vec<Complex64> = (0..n * n).map(product).collect();
        Self::new(Recipe::sequence(vec![self.recipe, next.recipe]), move |k, j| entries[k * n + j])
    }

    fn kronecker(self, fast: Self) -> Self {
        let m = fast.recipe.len();
        let recipe = Recipe::kronecker(vec![self.recipe, fast.recipe]);
        Self::new(recipe, move |k, j| (self.entry)(k / m, j / m) * (fast.entry)(k % m, j % m))
    }

    fn sum(self, second: Self) -> Self {
        let m = self.recipe.len();
        let recipe = Recipe::direct_sum(vec![self.recipe, second.recipe]);
        Self::new(recipe, move |k, j| match (k < m, j < m) {
            (true, true) => (self.entry)(k, j),
            (false, false) => (second.entry)(k - m, j - m),
            _ => Complex64::ZERO,
        })
    }

    fn wreath(self, outer: Self) -> Self {
        let (m, blocks) = (self.recipe.len(), outer.recipe.len());
        Self::new(Recipe::wreath(self.recipe, outer.recipe), move |k, j| {
            match k.checked_sub(blocks) {
                None => (outer.entry)(k, j / m) * (self.entry)(0, j % m),
                Some(rest) if rest / (m - 1) == j / m => (self.entry)(1 + rest % (m - 1), j % m),
                Some(_) => Complex64::ZERO,
            }
        })
    }

    fn check(&self) {
        check(&self.recipe, &*self.entry);
    }
}

/// A seeded shuffle of `0..len`.
fn order(len: usize, seed: u64) -> Vec<usize> {
    let (keys, mut order) = (noise(len, seed), Vec::from_iter(0..len));
    order.sort_by(|&a, &b| keys[a].re.total_cmp(&keys[b].re));
    order
}

/// Random nests of every kind of node.
pub(crate) fn cases() -> impl Strategy<Value = Case> {
    let kernel = (prop::sample::select(Kernel::ALL), 1..=12_usize).prop_map(|(kind, n)| {
        Case::kernel(kind, if kind.supports(n) { n } else { n.next_power_of_two().max(2) })
    });
    let dense =
        (1..=12_usize, prop::bool::weighted(0.3)).prop_map(|(n, complex)| Case::dense(n, complex));
    let blocks = (1..=4_usize, 1..=4_usize, prop::bool::weighted(0.3))
        .prop_map(|(count, n, complex)| Case::block_diagonal(count, n, complex));
    prop_oneof![4 => kernel, 1 => dense, 1 => blocks].prop_recursive(4, 24, 2, |part| {
        (part.clone(), part, 0..6, any::<u64>()).prop_map(|(a, b, choice, seed)| {
            let is_small = a.recipe.len() * b.recipe.len() <= 400;
            match choice {
                0 if is_small => a.kronecker(b),
                1 if is_small => a.wreath(b),
                2 if a.recipe.len() <= 24 => a.then(Kernel::Dst3),
                3 => a.clone().sum(a),
                4 => a.shuffled(seed),
                _ => a.sum(b),
            }
        })
    })
}

pub(crate) fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Default::default()
    }
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn nests_match_their_matrices(case in cases()) {
        case.check();
    }
}

#[test]
fn dense_blocks_of_every_size_class() {
    for n in (1..=18).chain([33, 95, 96, 300]) {
        Case::dense(n, false).check();
        Case::dense(n, true).check();
    }
}

#[test]
fn block_diagonals_in_and_past_a_tile() {
    for (count, n) in [(50, 1), (9000, 1), (40, 3), (3000, 3), (5, 14)] {
        Case::block_diagonal(count, n, false).check();
        Case::block_diagonal(count, n, true).check();
    }
}

#[test]
fn shuffled_kernels() {
    for kind in [Kernel::Identity, Kernel::Wht, Kernel::Haar, Kernel::Dct2, Kernel::Dft] {
        for n in [4, 32, 100, 1024].into_iter().filter(|&n| kind.supports(n)) {
            Case::kernel(kind, n).shuffled(3).check();
            Case::kernel(kind, n).permuted(order(n, 4), (0..n).collect()).check();
        }
    }
    Case::kernel(Kernel::Wht, 1 << 14).permuted(order(1 << 14, 4), (0..1 << 14).collect()).check();
}

#[test]
fn nests_too_large_for_a_tile() {
    let [dft, haar, helmert] =
        [Kernel::Dft, Kernel::Haar, Kernel::Helmert].map(|kind| move |n| Case::kernel(kind, n));
    dft(75).kronecker(haar(111)).check();
    haar(8200).kronecker(dft(3)).check();
    helmert(90).wreath(Case::dense(100, false)).shuffled(1).check();
    Case::dense(500, false).sum(haar(7)).sum(Case::dense(120, true)).check();
}

#[test]
fn a_binary_hierarchy_is_haar() {
    let tree = Recipe::hierarchical(vec![crate::kernel(Kernel::Helmert, 2); 6]).unwrap();
    check(&tree, |k, j| definitions::entry(Kernel::Haar, 64, k, j));
}

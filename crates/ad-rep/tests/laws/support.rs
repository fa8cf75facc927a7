//! Groups to test on, and slow, obvious matrix arithmetic.

use ad_groups::{Group, Permutation, SeededStream};
use ad_linalg::{Mat, MatRef, Scalar, adjoint_product, c64, product};
use ad_rep::Decomposition;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub(crate) fn config(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(3);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

pub(crate) fn group(degree: usize, generators: &[&[usize]]) -> Group {
    let generators = generators.iter().map(|p| Permutation::from_images(p.to_vec()).unwrap());
    Group::new(degree, generators.collect()).unwrap()
}

pub(crate) fn cyclic(n: usize) -> Group {
    Group::cyclic(n).unwrap()
}

pub(crate) fn dihedral(n: usize) -> Group {
    Group::dihedral(n).unwrap()
}

pub(crate) fn symmetric(n: usize) -> Group {
    Group::symmetric(n).unwrap()
}

pub(crate) fn quaternions() -> Group {
    group(8, &[&[1, 2, 3, 0, 5, 6, 7, 4], &[4, 7, 6, 5, 2, 1, 0, 3]])
}

/// `x ↦ x + 1` and `x ↦ factor·x` modulo `n`.
pub(crate) fn affine(n: usize, factor: usize) -> Group {
    let map = |a: usize, b: usize| (0..n).map(|x| (a * x + b) % n).collect::<Vec<_>>();
    group(n, &[&map(1, 1), &map(factor, 0)])
}

/// Transitive groups of all three types, with and without multiplicity.
pub(crate) fn transitive_group() -> impl Strategy<Value = Group> {
    prop_oneof![
        (1..7usize).prop_map(cyclic),
        (3..7usize).prop_map(dihedral),
        (2..5usize).prop_map(symmetric),
        Just(quaternions()),
        Just(affine(7, 2)),
        Just(symmetric(3).regular().unwrap()),
    ]
}

/// A random subgroup of a product of two of those, on shuffled points.
pub(crate) fn any_group() -> impl Strategy<Value = Group> {
    let parts = (transitive_group(), transitive_group(), 0..4, 0..4usize, any::<u64>());
    parts.prop_map(|(a, b, product, generators, seed)| {
        let whole = match product {
            0 => a.direct_product(&b),
            1 => a.direct_sum(&b),
            2 => a.wreath(&b),
            _ => a.diagonal(2).unwrap().direct_sum(&b),
        };
        let whole = whole.unwrap();
        let generators = whole.random_elements(seed).take(generators).collect();
        let subgroup = Group::new(whole.degree(), generators).unwrap();
        subgroup.relabelled(&SeededStream::new(seed).permutation(whole.degree())).unwrap()
    })
}

/// One line of `fixtures/characters.jsonl`.
pub(crate) struct GapAnswer {
    pub(crate) name: String,
    pub(crate) group: Group,
    /// Dimension, multiplicity and indicator for each row of the table.
    pub(crate) constituents: Vec<(usize, usize, i8)>,
    pub(crate) representatives: Vec<Permutation>,
    pub(crate) table: Vec<Vec<c64>>,
}

pub(crate) fn gap_answers() -> impl Iterator<Item = GapAnswer> {
    include_str!("../fixtures/characters.jsonl").lines().map(|line| {
        let json: serde_json::Value = serde_json::from_str(line).unwrap();
        let permutations = |key: &str| -> Vec<Permutation> {
            let lists: Vec<Vec<usize>> = serde_json::from_value(json[key].clone()).unwrap();
            lists.into_iter().map(|images| Permutation::from_images(images).unwrap()).collect()
        };
        let cyclotomic = |coefficients: &Vec<f64>| -> c64 {
            let step = std::f64::consts::TAU / coefficients.len() as f64;
            coefficients.iter().enumerate().map(|(k, c)| c * c64::cis(step * k as f64)).sum()
        };
        let table: Vec<Vec<Vec<f64>>> = serde_json::from_value(json["table"].clone()).unwrap();
        let degree = json["degree"].as_u64().unwrap() as usize;
        GapAnswer {
            name: json["name"].to_string(),
            group: Group::new(degree, permutations("generators")).unwrap(),
            constituents: serde_json::from_value(json["constituents"].clone()).unwrap(),
            representatives: permutations("representatives"),
            table: table.iter().map(|row| row.iter().map(cyclotomic).collect()).collect(),
        }
    })
}

pub(crate) fn random_matrix<T: Scalar>(rows: usize, columns: usize, seed: u64) -> Mat<T> {
    let mut stream = SeededStream::new(seed);
    Mat::from_fn(rows, columns, |_, _| T::standard_normal(|| stream.next_u64()))
}

pub(crate) fn permutation_matrix<T: Scalar>(p: &Permutation) -> Mat<T> {
    Mat::from_fn(p.degree(), p.degree(), |i, j| T::from_real(f64::from(p.image(j) == i)))
}

pub(crate) fn times<T: Scalar>(a: &Mat<T>, b: &Mat<T>) -> Mat<T> {
    product(a.as_ref(), b.as_ref()).unwrap()
}

/// `Uᴴ·A·U`.
pub(crate) fn in_basis<T: Scalar>(a: &Mat<T>, u: MatRef<'_, T>) -> Mat<T> {
    adjoint_product(u, product(a.as_ref(), u).unwrap().as_ref()).unwrap()
}

/// `‖A − B‖` over the larger of `‖B‖` and 1.
pub(crate) fn error<T: Scalar>(a: MatRef<'_, T>, b: impl Fn(usize, usize) -> T) -> f64 {
    let entries = (0..a.nrows()).flat_map(|i| (0..a.ncols()).map(move |j| (i, j)));
    let (mut difference, mut size) = (0.0, 0.0);
    for (i, j) in entries {
        difference += (a[(i, j)] - b(i, j)).norm_sqr();
        size += b(i, j).norm_sqr();
    }
    (difference / f64::max(size, 1.0)).sqrt()
}

/// The basis is unitary, and turns the invariant `r` into `⊕ R_ρ ⊗ I`.
pub(crate) fn assert_block_form<T: Scalar>(found: &Decomposition<T>, r: &Mat<T>, tolerance: f64) {
    let n = found.degree();
    let gram = in_basis(&Mat::identity(n, n), found.basis());
    assert!(error(gram.as_ref(), |i, j| T::from_real(f64::from(i == j))) < tolerance);
    let mut expected = Mat::<T>::zeros(n, n);
    for (component, block) in found.components().iter().zip(found.blocks(r.as_ref()).unwrap()) {
        let (start, repeats) = (component.columns().start, component.repeats());
        for i in 0..component.columns().len() {
            for j in (i % repeats..component.columns().len()).step_by(repeats) {
                expected[(start + i, start + j)] = block[(i / repeats, j / repeats)];
            }
        }
    }
    let off_block = error(in_basis(r, found.basis()).as_ref(), |i, j| expected[(i, j)]);
    assert!(off_block < tolerance, "{off_block:e} is outside the blocks");
}

/// `found` is a finest decomposition for the group.
pub(crate) fn assert_decomposes<T: Scalar>(found: &Decomposition<T>, group: &Group) {
    let n = group.degree();
    let invariant = ad_rep::reynolds(group, random_matrix::<T>(n, n, 11).as_ref()).unwrap();
    assert_block_form(found, &invariant, 1e-12);
    assert_eq!(found.commutant_dimension(), group.orbitals().unwrap().count());
}

/// The sorted dimensions and multiplicities.
pub(crate) fn shapes<T: Scalar>(found: &Decomposition<T>) -> Vec<(usize, usize)> {
    let shapes = found.components().iter().map(|c| (c.dimension(), c.multiplicity()));
    let mut shapes: Vec<_> = shapes.collect();
    shapes.sort_unstable();
    shapes
}

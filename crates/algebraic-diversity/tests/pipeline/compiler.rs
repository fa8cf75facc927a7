use std::collections::BTreeMap;

use algebraic_diversity::groups::Permutation;
use algebraic_diversity::rep::{Decomposition, random_invariant_covariance};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn from_maps(degree: usize, maps: &[&dyn Fn(usize) -> usize]) -> Group {
    let generator = |map: &&dyn Fn(usize) -> usize| {
        Permutation::from_images((0..degree).map(map).collect()).unwrap()
    };
    Group::new(degree, maps.iter().map(generator).collect()).unwrap()
}

/// The action on unordered pairs; for `S5`, the Petersen graph's.
fn on_pairs(group: &Group) -> Group {
    let pairs: Vec<_> = (0..group.degree()).flat_map(|b| (0..b).map(move |a| (a, b))).collect();
    let index = |a: usize, b: usize| a.max(b) * (a.max(b) - 1) / 2 + a.min(b);
    let lift = |g: &Permutation| {
        Permutation::from_images(
            pairs.iter().map(|&(a, b)| index(g.image(a), g.image(b))).collect(),
        )
    };
    Group::new(pairs.len(), group.generators().iter().map(|g| lift(g).unwrap()).collect()).unwrap()
}

fn regular(group: &Group) -> Group {
    let elements = group.elements().unwrap();
    let lift = |g: &Permutation| {
        let image = |x: &Permutation| elements.iter().position(|y| *y == g.compose(x)).unwrap();
        Permutation::from_images(elements.iter().map(image).collect()).unwrap()
    };
    Group::new(elements.len(), group.generators().iter().map(lift).collect()).unwrap()
}

fn nested_groups() -> impl Strategy<Value = Group> {
    let quaternions = Group::new(
        8,
        [[[0, 1, 2, 3], [4, 5, 6, 7]], [[0, 4, 2, 6], [1, 7, 3, 5]]]
            .map(|cycles| Permutation::from_cycles(8, &cycles).unwrap())
            .to_vec(),
    );
    let mut leaves =
        ["Z2", "Z3", "Z4", "Z5", "Z6", "D5", "D6", "S3", "S4", "Z2^3"].map(group).to_vec();
    leaves.extend([Group::trivial(1).unwrap(), Group::trivial(2).unwrap(), quaternions.unwrap()]);
    leaves.extend([on_pairs(&group("S5")), on_pairs(&group("D5")), regular(&group("S3"))]);
    let combine = |(a, b, how): (Group, Group, usize)| {
        let combined = match how {
            0 | 1 => a.wreath(&b),
            2 | 3 => a.direct_product(&b),
            4 => a.direct_sum(&b),
            5 => a.diagonal(2),
            _ => a.wreath_product_action(&group("S2")),
        };
        combined.ok().filter(|group| group.degree() <= 90).unwrap_or(a)
    };
    prop::sample::select(leaves)
        .prop_recursive(3, 8, 2, move |inner| (inner.clone(), inner, 0..7usize).prop_map(combine))
}

/// The model diagonalises, and its components are those of the dense decomposition.
fn check_against_decomposition<T: Scalar>(group: &Group, seed: u64) {
    let covariance = random_invariant_covariance::<T>(group, seed).unwrap();
    let model = Model::from_covariance(group, covariance.as_ref()).unwrap();
    assert!(T::IS_COMPLEX || model.recipe().is_real());
    assert_eigendecomposition(&model, &covariance);

    let dense = Decomposition::<T>::new(group, seed).unwrap();
    let mut expected: Vec<usize> = dense.components().iter().map(|c| c.columns().len()).collect();
    expected.sort_unstable();
    let without_data =
        if T::IS_COMPLEX { Model::from_group(group) } else { Model::real_from_group(group) };
    for model in [model, without_data.unwrap()] {
        let mut sizes = BTreeMap::new();
        model.labels().iter().for_each(|label| *sizes.entry(label.component()).or_insert(0) += 1);
        let mut sizes: Vec<usize> = sizes.into_values().collect();
        sizes.sort_unstable();
        assert_eq!(sizes, expected, "{:?}", model.recipe());

        let other = random_invariant_covariance::<T>(group, seed ^ 1).unwrap();
        let (blocks, labels) = (transformed(&model, &other), model.labels());
        for (i, j) in (0..model.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
            let coupled =
                !dense.is_fixed_eigenbasis() && labels[i].component() == labels[j].component();
            assert!(
                coupled || blocks[(i, j)].norm() < 1e-10 * other.norm_l2(),
                "{:?}",
                model.recipe()
            );
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(5), ..Default::default() })]

    #[test]
    fn nested_constructions_compile_in_any_labelling(group in nested_groups(), seed: u64) {
        let group = shuffled_group(&group, seed);
        check_against_decomposition::<f64>(&group, seed);
        check_against_decomposition::<c64>(&group, seed);
    }
}

#[test]
fn groups_in_their_own_order_get_the_textbook_transform() {
    for (expression, recipe) in [
        ("Z16", "dft(16)"),
        ("Z15", "dft(15)"),
        ("D12", "hartley(12)"),
        ("S7", "helmert(7)"),
        ("Z2^4", "wht(16)"),
        ("Z4 x Z6", "dft(4) ⊗ dft(6)"),
        ("D5 x D8", "hartley(5) ⊗ hartley(8)"),
        ("S3 x S5", "helmert(3) ⊗ helmert(5)"),
        ("Z2 wr Z2 wr Z2 wr Z2", "haar(16)"),
        ("Z8 wr S4", "wreath(dft(8), helmert(4))"),
    ] {
        assert_eq!(Model::from_group(&group(expression)).unwrap().recipe().to_string(), recipe);
    }
    assert_eq!(
        Model::real_from_group(&group("Z4 x Z6")).unwrap().recipe().to_string(),
        "hartley(4x6)"
    );
}

#[test]
fn shuffled_groups_get_fast_kernels_alone() {
    let power = |base: &str, top: &str| group(base).wreath_product_action(&group(top)).unwrap();
    let paley = from_maps(101, &[&|x| (x + 1) % 101, &|x| 4 * x % 101]);
    let singer = from_maps(31, &[&|x| (x + 1) % 31, &|x| 2 * x % 31]);
    for (group, kernels) in [
        (group("D210"), vec!["hartley"]),
        (power("S2", "S7"), vec!["wht"]),
        (power("S5", "S3"), vec!["helmert"]),
        (power("D12", "S2"), vec!["hartley"]),
        (group("(Z2 wr Z2 wr Z2) x D9"), vec!["haar", "hartley"]),
        (group("Z2^3 x S5"), vec!["helmert", "wht"]),
        (group("(S3 x D7) wr S4"), vec!["hartley", "helmert"]),
        (paley, vec!["hartley"]),
        (singer, vec!["hartley"]),
    ] {
        for seed in 0..3 {
            let model = Model::real_from_group(&shuffled_group(&group, seed)).unwrap();
            let mut names = model.recipe().kernel_names();
            names.sort_unstable();
            assert_eq!(names, kernels, "{:?}", model.recipe());
        }
    }
}

#[test]
fn several_orbits_and_the_fallback_cost_far_less_than_a_dense_matrix() {
    let tree = group("Z2 wr Z2 wr Z2 wr Z2 wr Z2 wr Z2");
    for (group, share) in [
        (group("S100").diagonal(3).unwrap(), 40),
        (tree.diagonal(3).unwrap(), 25),
        (group("S3").direct_sum(&group("D5")).unwrap().wreath(&group("S30")).unwrap(), 25),
        (on_pairs(&group("S5")).wreath(&group("S25")).unwrap(), 20),
        (on_pairs(&group("S22")), 4),
        (regular(&group("D60")), 8),
    ] {
        let group = shuffled_group(&group, 1);
        let covariance = random_invariant_covariance::<f64>(&group, 2).unwrap();
        let model = Model::from_covariance(&group, covariance.as_ref()).unwrap();
        assert_eigendecomposition(&model, &covariance);
        let (operations, dense) = (model.recipe().operations(), 2 * model.len().pow(2) as u64);
        assert!(share * operations < dense, "{operations} of {dense}: {:?}", model.recipe());
    }
}

#[test]
fn scales_follow_the_levels_of_the_tree() {
    let model = Model::from_group(&group("D5 wr S2 wr S3")).unwrap();
    let count =
        |scale: usize| model.labels().iter().filter(|label| label.scale() == [scale]).count();
    assert_eq!([0, 1, 2, 3].map(count), [1, 2, 3, 24]);
    let haar = Model::from_group(&group("Z2 wr Z2 wr Z2")).unwrap();
    let scales: Vec<usize> = haar.labels().iter().map(|label| label.scale()[0]).collect();
    assert_eq!(scales, [0, 1, 2, 2, 3, 3, 3, 3]);
}

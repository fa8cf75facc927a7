//! The double-commutator method on planted groups, and its eigenproblem against the definition.

use ad_discovery::gevp::{Candidates, GevpOptions, Outcome, search, search_among};
use ad_discovery::{Error, group_delta};
use ad_groups::{Group, Permutation, SeededStream};
use ad_linalg::{Mat, MatRef, Scalar, c64, product};
use ad_rep::random_invariant_covariance;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn cyclic(n: usize) -> Group {
    Group::cyclic(n).unwrap()
}

fn tree() -> Group {
    Group::iterated_wreath(&[cyclic(2), cyclic(2), cyclic(2)]).unwrap()
}

fn hybrid(width: usize, blocks: usize) -> Group {
    cyclic(width).wreath(&Group::symmetric(blocks).unwrap()).unwrap()
}

/// A complex draw, whose matched group is exactly the planted one for the groups used here.
fn planted(group: &Group, seed: u64) -> Mat<c64> {
    random_invariant_covariance(group, seed).unwrap()
}

fn noise<T: Scalar>(n: usize, seed: u64) -> Mat<T> {
    let mut stream = SeededStream::new(seed);
    Mat::from_fn(n, n, |_, _| T::standard_normal(|| stream.next_u64()))
}

fn matrix_of<T: Scalar>(p: &Permutation) -> Mat<T> {
    Mat::from_fn(p.degree(), p.degree(), |i, j| T::from_real(f64::from(p.image(j) == i)))
}

/// The squared residual from its definition.
fn delta_squared(a: MatRef<'_, c64>, r: &Mat<c64>) -> f64 {
    let (left, right) = (product(a, r.as_ref()).unwrap(), product(r.as_ref(), a).unwrap());
    let n = r.nrows();
    let energy = |f: &dyn Fn((usize, usize)) -> c64| -> f64 {
        (0..n * n).map(|k| f((k % n, k / n)).norm_sqr()).sum()
    };
    energy(&|at| left[at] - right[at]) / (energy(&|at| a[at]) * energy(&|at| r[at]))
}

fn assert_same(found: &Group, expected: &Group) {
    assert!(found.is_subgroup_of(expected));
    assert_eq!(found.order(), expected.order());
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 12, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn rounding_alone_recovers_the_five_classes(seed: u64) {
        let levels = [cyclic(3), cyclic(2), cyclic(3)];
        let classes = [
            (cyclic(12), Candidates::cyclic(12)),
            (Group::dihedral(9).unwrap(), Candidates::dihedral(9)),
            (Group::elementary_abelian(2, 4).unwrap(), Candidates::elementary_abelian(4)),
            (Group::iterated_wreath(&levels).unwrap(), Candidates::iterated_wreath(&levels)),
            (hybrid(8, 4), Candidates::hybrid_wreath(&cyclic(8), 4)),
        ];
        let options = GevpOptions::default().seed(seed);
        for (group, candidates) in classes {
            let r = planted(&group, seed);
            let found = search_among(r.as_ref(), &candidates.unwrap(), &options).unwrap();
            assert_same(found.group(), &group);
            prop_assert!(found.steps().iter().all(|step| step.is_rounded()));
            assert_same(search(r.as_ref(), &options).unwrap().group(), &group);
        }
    }

    #[test]
    fn small_shuffled_groups_are_recovered_from_all_matrices(seed: u64) {
        for group in [cyclic(8), Group::dihedral(8).unwrap(), tree(), hybrid(3, 3), cyclic(2).diagonal(4).unwrap()] {
            let group = group.relabelled(&SeededStream::new(seed).permutation(group.degree())).unwrap();
            let found = search(planted(&group, seed).as_ref(), &GevpOptions::default().seed(seed));
            assert_same(found.unwrap().group(), &group);
        }
    }

    #[test]
    fn the_least_eigenvalue_is_the_least_residual_in_the_span(seed: u64) {
        let r = planted(&Group::trivial(6).unwrap(), seed);
        let mut stream = SeededStream::new(seed);
        let permutations = [stream.permutation(6), stream.permutation(6)];
        let (mut mixed, mut dense) = (Candidates::new(6).unwrap(), Candidates::new(6).unwrap());
        let mut members = vec![noise::<c64>(6, seed), Mat::zeros(6, 6), Mat::identity(6, 6)];
        members.iter().for_each(|b| mixed.push_matrix(b.as_ref()).unwrap());
        for p in permutations.iter().chain(&permutations) {
            mixed.push_permutation(p.clone()).unwrap();
            members.push(matrix_of(p));
        }
        members.iter().for_each(|b| dense.push_matrix(b.as_ref()).unwrap());

        let solve = |candidates| search_among(r.as_ref(), candidates, &GevpOptions::default()).unwrap();
        let (fast, slow) = (solve(&mixed), solve(&dense));
        let (least, best) = (fast.least_eigenvalue().unwrap(), fast.continuous_generator().unwrap());
        prop_assert!((slow.least_eigenvalue().unwrap() / least - 1.0).abs() < 1e-10);
        prop_assert!((delta_squared(best, &r) / least - 1.0).abs() < 1e-10);
        for b in &members {
            let mean = (0..6).map(|i| b[(i, i)]).sum::<c64>() / 6.0;
            let step = |i, j| b[(i, j)] - mean * f64::from(i == j);
            let moved = Mat::from_fn(6, 6, |i, j| best[(i, j)] + step(i, j) * 0.01);
            prop_assert!(delta_squared(moved.as_ref(), &r) > least * (1.0 - 1e-10));
        }
    }
}

#[test]
fn a_zero_eigenvalue_is_not_taken_for_a_symmetry() {
    let r = planted(&Group::trivial(8).unwrap(), 0);
    let all = Candidates::all_matrices(8).unwrap();
    let found = search_among(r.as_ref(), &all, &GevpOptions::default()).unwrap();
    assert!(delta_squared(found.continuous_generator().unwrap(), &r) < 1e-28);
    assert!(found.steps().iter().any(|step| step.outcome() == Outcome::Rejected));
    assert!(found.group().is_trivial());
    for step in found.steps() {
        let expected = delta_squared(matrix_of(step.permutation()).as_ref(), &r).sqrt();
        assert!((step.delta() - expected).abs() < 1e-14);
    }
}

#[test]
fn a_subgroup_that_spans_as_much_does_not_hide_the_rest() {
    let r = Mat::from_fn(4, 4, |i, j| if i == j { 2.0 } else { 1.0 });
    let even = Candidates::from_group(&Group::alternating(4).unwrap()).unwrap();
    for seed in 0..20 {
        let options = GevpOptions::default().seed(seed);
        let all =
            search_among(r.as_ref(), &Candidates::all_matrices(4).unwrap(), &options).unwrap();
        assert_eq!(all.group().order(), 24u32.into());
        let some = search_among(r.as_ref(), &even, &options).unwrap();
        assert!(Group::alternating(4).unwrap().is_subgroup_of(some.group()));
    }
}

#[test]
fn noise_within_the_tolerance_is_accepted_at_any_scale() {
    let group = Group::dihedral(12).unwrap();
    let (r, e) = (random_invariant_covariance::<f64>(&group, 2).unwrap(), noise::<f64>(12, 3));
    for scale in [1e-150, 1.0, 1e150] {
        let noisy =
            Mat::from_fn(12, 12, |i, j| scale * (r[(i, j)] + 1e-5 * (e[(i, j)] + e[(j, i)])));
        let strict = search(noisy.as_ref(), &GevpOptions::default()).unwrap();
        assert!(strict.group().is_trivial());
        let found = search(noisy.as_ref(), &GevpOptions::default().tolerance(1e-4)).unwrap();
        assert_same(found.group(), &group);
        assert!(group_delta(found.group(), noisy.as_ref()).unwrap() <= 1e-4);
    }
}

#[test]
fn candidates_that_are_symmetries_survive_the_work_limit() {
    let found =
        search(planted(&tree(), 0).as_ref(), &GevpOptions::default().work_limit(0)).unwrap();
    assert!(found.reached_work_limit() && found.steps().iter().all(|step| !step.is_rounded()));
    assert_same(found.group(), &tree());
}

#[test]
fn degenerate_and_bad_input() {
    let options = GevpOptions::default();
    let order = |r: Mat<f64>| search(r.as_ref(), &options).map(|found| found.group().order());
    assert_eq!(order(Mat::identity(1, 1)).unwrap(), 1u32.into());
    assert_eq!(order(Mat::zeros(5, 5)).unwrap(), 120u32.into());
    assert!(matches!(order(Mat::zeros(0, 0)), Err(Error::NoVariables)));
    assert!(matches!(order(Mat::zeros(2, 3)), Err(Error::Linalg(_))));
    assert!(matches!(order(noise(3, 0)), Err(Error::Linalg(_))));
    assert!(matches!(order(Mat::from_fn(2, 2, |_, _| f64::NAN)), Err(Error::Linalg(_))));

    let r = Mat::<f64>::identity(3, 3);
    let none = search_among(r.as_ref(), &Candidates::new(3).unwrap(), &options).unwrap();
    assert!(none.group().is_trivial() && none.continuous_generator().is_none());
    let other = search_among(r.as_ref(), &Candidates::cyclic(4).unwrap(), &options);
    assert!(matches!(other, Err(Error::SizeMismatch { .. })));
    let unsure = search(r.as_ref(), &options.tolerance(f64::NAN));
    assert!(matches!(unsure, Err(Error::InvalidArgument { .. })));
}

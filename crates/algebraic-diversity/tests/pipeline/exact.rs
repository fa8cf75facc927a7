use std::f64::consts::TAU;

use algebraic_diversity::linalg::Cholesky;
use algebraic_diversity::{Error, Input, Method, Verdict};

use super::*;

/// The second difference, with `ends` on the corners of the diagonal.
fn path(n: usize, ends: [f64; 2]) -> Mat<f64> {
    Mat::from_fn(n, n, |i, j| match i.abs_diff(j) {
        0 if i == 0 => ends[0],
        0 if i == n - 1 => ends[1],
        0 => 2.0,
        1 => -1.0,
        _ => 0.0,
    })
}

fn identity(n: usize) -> Mat<f64> {
    Mat::identity(n, n)
}

fn constant(n: usize, value: f64) -> Mat<f64> {
    Mat::from_fn(n, n, |_, _| value)
}

fn kronecker_sum(a: &Mat<f64>, b: &Mat<f64>) -> Mat<f64> {
    a.kron(identity(b.nrows())) + identity(a.nrows()).kron(b)
}

fn inverse(matrix: &Mat<f64>) -> Mat<f64> {
    Cholesky::new(matrix.as_ref()).unwrap().inverse()
}

fn fit_graph(n: usize, edge: impl Fn(usize, usize) -> bool) -> Fit<f64> {
    let adjacency = shuffled(&Mat::from_fn(n, n, |i, j| f64::from(edge(i, j))), 3);
    let fit = Fit::from_graph(adjacency.as_ref(), &FitOptions::default()).unwrap();
    assert_eigendecomposition(fit.model(), &fit.matrix().to_owned());
    fit
}

#[test]
fn a_shuffled_ring_gets_its_true_frequencies() {
    let (n, matrix) = (30, shuffled(&ring(30, 0.8), 1));
    let fit = fit_matrix(&matrix);
    assert!(fit.is_complete() && fit.verdict() == Verdict::Exact && fit.p_value().is_none());
    assert_eq!(fit.transform().description(), "permute, then hartley(30)");
    assert_eq!(fit.alternatives()[0].name(), "klt");
    for (label, eigenvalue) in fit.model().labels().iter().zip(fit.model().eigenvalues().unwrap()) {
        let wave = |lag: usize| (TAU * (lag * label.frequency()[0]) as f64 / n as f64).cos();
        let expected: f64 = (0..n).map(|lag| ring(n, 0.8)[(0, lag)] * wave(lag)).sum();
        assert!((eigenvalue - expected).abs() < 1e-12);
    }
}

#[test]
fn hidden_paths_and_grids_get_their_cosines_and_sines() {
    let free = |n| path(n, [1.0, 1.0]) + identity(n) * 0.3;
    let fixed = |n| path(n, [2.0, 2.0]);
    let mut cycle = path(7, [2.0, 2.0]);
    (cycle[(0, 6)], cycle[(6, 0)]) = (-1.0, -1.0);
    for (matrix, kernels) in [
        (free(40), vec!["dct2"]),
        (fixed(33), vec!["dst1"]),
        (path(20, [3.0, 3.0]), vec!["dst2"]),
        (inverse(&free(40)), vec!["dct2"]),
        (kronecker_sum(&free(6), &free(9)), vec!["dct2"]),
        (kronecker_sum(&free(7), &free(7)), vec!["dct2"]),
        (kronecker_sum(&kronecker_sum(&free(3), &free(4)), &fixed(5)), vec!["dct2", "dst1"]),
        (free(6).kron(fixed(5)), vec!["dct2", "dst1"]),
        (inverse(&kronecker_sum(&free(6), &free(9))), vec!["dct2"]),
        (inverse(&free(6)).kron(inverse(&free(9))), vec!["dct2"]),
        (inverse(&(path(50, [1.0, 1.0]) + constant(50, 0.02))) - constant(50, 0.02), vec!["dct2"]),
        (kronecker_sum(&free(6), &free(9)) + constant(54, 0.7), vec!["dct2"]),
        (kronecker_sum(&free(5), &cycle), vec!["dct2", "hartley"]),
    ] {
        for matrix in [shuffled(&matrix, 2), matrix] {
            let model = fit_matrix(&matrix).into_model();
            let mut names = model.recipe().kernel_names();
            names.sort_unstable();
            assert_eq!(names, kernels, "{:?}", model.recipe());
            assert_eigendecomposition(&model, &matrix);
        }
    }
}

#[test]
fn a_path_with_unlike_ends_has_no_symmetry_and_still_a_fast_transform() {
    let fit = fit_matrix(&shuffled(&path(25, [1.0, 3.0]), 4));
    assert!(fit.group().is_trivial());
    assert!(["dct4", "dst4"].contains(&fit.transform().name()));
    assert!(fit.transform().off_diagonal_energy() < 1e-24);
}

#[test]
fn a_path_rounded_to_single_precision_keeps_its_cosines() {
    let exact = shuffled(&inverse(&(path(24, [1.0, 1.0]) + identity(24) * 0.3)), 5);
    let rounded = Mat::from_fn(24, 24, |i, j| f64::from(exact[(i, j)] as f32));
    assert_eq!(fit_matrix(&rounded).transform().name(), "dct2");
}

#[test]
fn a_large_variable_does_not_hide_the_small_ones() {
    let small = [[1.0, 0.71234, 0.65432], [0.71234, 1.23456, 0.8], [0.65432, 0.8, 1.1]];
    let matrix = Mat::from_fn(4, 4, |i, j| match (i, j) {
        (0, 0) => 2.51234e9,
        (0, _) | (_, 0) => 0.0,
        _ => small[i - 1][j - 1],
    });
    assert_eq!(fit_matrix(&matrix).transform().name(), "klt");
}

#[test]
fn asymmetry_within_the_tolerance_is_averaged_away() {
    let mut matrix = ring(12, 0.7);
    matrix[(0, 1)] += 1e-5;
    assert!(fit_matrix(&matrix).transform().off_diagonal_energy() < 1e-9);
}

#[test]
fn a_mirror_alone_gives_two_blocks() {
    let markov = shuffled(&Mat::from_fn(40, 40, |i, j| 0.9f64.powi(i.abs_diff(j) as i32)), 6);
    let fit = fit_matrix(&markov);
    assert_eq!(fit.group().order(), 2u32.into());
    assert!(fit.transform().name().ends_with("block klt"));
    assert_eigendecomposition(fit.model(), &markov);
    assert_eq!(fit.model().labels().iter().filter(|label| label.component() == 1).count(), 20);
}

#[test]
fn any_scale_gives_the_same_recipe() {
    let matrix = shuffled(&ring(6, 0.5).kron(path(5, [1.0, 1.5])), 7);
    let expected = fit_matrix(&matrix).transform().description().to_owned();
    for scale in [1e-150, 1e-12, 1e12, 1e150] {
        let fit = fit_matrix(&(&matrix * scale));
        assert_eq!(fit.transform().description(), expected);
        assert_eigendecomposition(fit.model(), &(&matrix * scale));
    }
}

#[test]
fn graphs_get_the_eigenbasis_of_their_laplacian() {
    assert_eq!(fit_graph(32, |i, j| (i ^ j).count_ones() == 1).transform().name(), "wht");
    assert_eq!(fit_graph(9, |i, j| i.abs_diff(j) == 1).transform().name(), "dct2");
    assert_eq!(fit_graph(6, |_, _| false).transform().name(), "helmert");
    let tree = fit_graph(127, |i, j| i != j && i.max(j).div_ceil(2) == i.min(j) + 1);
    assert_eq!(tree.group().order(), (1u64 << 63).into());
    assert!(
        tree.transform().operations() < 127 * 20 && tree.transform().coding_gain_db().is_none()
    );

    let directed = fit_graph(9, |i, j| (i + 1) % 9 == j);
    assert_eq!((directed.input(), directed.transform().name()), (Input::DirectedGraph, "dft"));
    assert!(fit_graph(5, |i, j| i == 0 && j > 0).model().recipe().is_real());
}

#[test]
fn tiny_and_zero_matrices_fit() {
    for matrix in
        [identity(1), identity(2), Mat::zeros(1, 1), Mat::zeros(3, 3), ring(2, 0.5) * -1.0]
    {
        assert_eigendecomposition(fit_matrix(&matrix).model(), &matrix);
    }
}

#[test]
fn the_other_methods_prove_nothing() {
    for method in [Method::Gevp, Method::Library] {
        let fit =
            Fit::from_matrix(ring(8, 0.6).as_ref(), &FitOptions::default().method(method)).unwrap();
        assert_eq!(
            (fit.group().order(), fit.verdict()),
            (16u32.into(), Verdict::Exact),
            "{method:?}"
        );
        assert!(!fit.is_complete());
    }
}

#[test]
fn a_tolerance_finds_a_near_symmetry_and_says_so() {
    let mut matrix = ring(12, 0.7);
    matrix[(3, 3)] += 0.02;
    let fit =
        Fit::from_matrix(shuffled(&matrix, 8).as_ref(), &FitOptions::default().tolerance(0.01))
            .unwrap();
    assert_eq!((fit.group().order(), fit.verdict()), (24u32.into(), Verdict::Approximate));
    assert!(
        !fit.is_complete() && fit.delta() > 0.0 && fit.transform().off_diagonal_energy() > 1e-8
    );
}

#[test]
fn bad_matrices_and_options_are_refused() {
    let refusal = |matrix: Mat<f64>, options: FitOptions| {
        Fit::from_matrix(matrix.as_ref(), &options).unwrap_err()
    };
    let default = FitOptions::default;
    assert!(matches!(refusal(Mat::from_fn(3, 3, |i, _| i as f64), default()), Error::Linalg(_)));
    assert!(matches!(refusal(identity(3) * f64::NAN, default()), Error::Linalg(_)));
    assert!(matches!(refusal(identity(3) * 1e308, default()), Error::InvalidArgument { .. }));
    assert!(matches!(refusal(Mat::zeros(0, 0), default()), Error::Discovery(_)));
    assert!(matches!(
        refusal(identity(3), default().group(group("Z4"))),
        Error::SizeMismatch { .. }
    ));
    assert!(matches!(
        refusal(identity(3), default().gain_share(2.0)),
        Error::InvalidArgument { .. }
    ));
}

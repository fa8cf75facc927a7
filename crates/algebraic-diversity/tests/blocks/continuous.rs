//! Lie algebras, and the finest common form.

use ad_testing::{spin_ring, worst_entry};
use algebraic_diversity::discovery::lie::{
    LieAlgebra, LieOptions, matched_algebra, site_rotations, spin_operators,
};
use algebraic_diversity::rep::Sites;
use algebraic_diversity::{ErrorKind, Symmetry};
use proptest::prelude::*;

use super::*;

fn any() -> BlocksOptions {
    BlocksOptions::default().symmetry(Symmetry::Any)
}

/// A random `⊕ I_copies ⊗ B`. A block's entries are real, complex or quaternionic numbers, as real
/// matrices of `units` rows.
fn planted<T: Scalar>(parts: &[(usize, usize, usize)], stream: &mut SeededStream) -> Mat<T> {
    const SIGNS: [[f64; 4]; 4] =
        [[1., -1., -1., -1.], [1., 1., -1., 1.], [1., 1., 1., -1.], [1., -1., 1., 1.]];
    let n = parts.iter().map(|(size, copies, units)| size * copies * units).sum();
    let (mut matrix, mut start) = (Mat::zeros(n, n), 0);
    for &(size, copies, units) in parts {
        let (numbers, rows) = (gaussian::<T>(size * size, units, stream), size * units);
        let block = Mat::from_fn(rows, rows, |i, j| {
            numbers[(i / units * size + j / units, (i % units) ^ (j % units))]
                * SIGNS[i % units][j % units]
        });
        for _ in 0..copies {
            matrix.submatrix_mut(start, start, rows, rows).copy_from(&block);
            start += rows;
        }
    }
    matrix
}

fn hidden<T: Scalar>(
    parts: &[(usize, usize, usize)],
    count: usize,
    stream: &mut SeededStream,
) -> Vec<Mat<T>> {
    let plain: Vec<Mat<T>> = (0..count).map(|_| planted(parts, stream)).collect();
    let change = unitary(plain[0].nrows(), stream);
    plain.iter().map(|matrix| conjugated(matrix, &change)).collect()
}

fn expected(parts: &[(usize, usize, usize)]) -> Vec<(usize, usize)> {
    let over_complex = parts.iter().flat_map(|&(size, copies, units)| match units {
        4 => vec![(2 * size, 2 * copies)],
        _ => vec![(size, copies); units],
    });
    let mut all = Vec::from_iter(over_complex);
    all.sort_unstable();
    all
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn a_hidden_form_of_any_type_is_found(
        parts in prop::collection::vec((1..6usize, 1..4usize, prop::sample::select(vec![1, 1, 2, 4])), 1..5),
        count in 2..5usize,
        seed in 0..1000u64,
    ) {
        let mut stream = SeededStream::new(seed);
        let real = split(&hidden::<f64>(&parts, count, &mut stream), &any().seed(seed));
        assert_eq!(shapes(&real), expected(&parts));
        assert_block_form(&real, 1e-11);

        let parts = Vec::from_iter(parts.into_iter().map(|(size, copies, _)| (size, copies, 1)));
        let complex = split(&hidden::<c64>(&parts, count, &mut stream), &any());
        assert_eq!(shapes(&complex), expected(&parts));
        assert_block_form(&complex, 1e-11);
    }

    #[test]
    fn noise_is_forgiven_up_to_the_tolerance_or_the_rounding(seed in 0..1000u64) {
        let (parts, mut stream) = ([(7, 2, 1), (5, 1, 1), (1, 3, 1), (3, 1, 2)], SeededStream::new(seed));
        let exact = hidden::<f64>(&parts, 2, &mut stream);
        let mut changed = |change: &mut dyn FnMut(f64, &mut SeededStream) -> f64| {
            Vec::from_iter(exact.iter().map(|a| Mat::from_fn(28, 28, |i, j| change(a[(i, j)], &mut stream))))
        };
        let noisy = changed(&mut |x, stream| x + 1e-6 * (stream.unit() - 0.5));
        assert_eq!(shapes(&split(&noisy, &any())), [(28, 1)]);
        let single = changed(&mut |x, _| f64::from(x as f32));
        for blocks in [split(&noisy, &any().tolerance(1e-6)), split(&single, &any())] {
            assert_eq!(shapes(&blocks), expected(&parts));
            assert_block_form(&blocks, 1e-4);
        }
    }
}

fn kronecker(factors: &[&Mat<c64>]) -> Mat<c64> {
    factors.iter().fold(Mat::identity(1, 1), |a: Mat<c64>, b| {
        let n = b.nrows();
        Mat::from_fn(a.nrows() * n, a.nrows() * n, |i, j| a[(i / n, j / n)] * b[(i % n, j % n)])
    })
}

/// Any two mixtures of matrices that anticommute generate only 2 x 2 matrices.
#[test]
fn many_matrices_may_need_many_mixtures() {
    let pauli = Vec::from_iter(spin_operators(2, 2).unwrap().iter().map(SparseMatrix::to_dense));
    let (one, x, y, z) = (&Mat::identity(2, 2), &pauli[0], &pauli[1], &pauli[2]);
    let words = [[x, one, one], [y, one, one], [z, x, one], [z, y, one], [z, z, x], [z, z, y]];
    let matrices = words.map(|word| kronecker(&word));
    for (count, form) in
        [(2, vec![(2, 4)]), (3, vec![(2, 2); 2]), (4, vec![(4, 2)]), (6, vec![(8, 1)])]
    {
        assert_eq!(shapes(&split(&matrices[..count], &any())), form);
    }
}

#[test]
fn a_weak_coupling_still_joins_two_blocks() {
    let mut stream = SeededStream::new(3);
    let mut matrices = hidden::<f64>(&[(6, 1, 1), (5, 1, 1)], 2, &mut stream);
    matrices[1][(0, 1)] += 1e-7;
    assert_eq!(shapes(&split(&matrices, &any())), [(11, 1)]);
    assert_eq!(shapes(&split(&[Mat::<f64>::zeros(3, 3)], &any())), [(1, 3)]);
}

/// The generators commute with the matrix, are orthonormal, and have the stated brackets.
fn algebra_of<T: Scalar>(matrix: &SparseMatrix<T>, candidates: &[SparseMatrix<c64>]) -> LieAlgebra {
    let algebra =
        matched_algebra(std::slice::from_ref(matrix), candidates, &LieOptions::default()).unwrap();
    let (x, n) =
        (Vec::from_iter(algebra.generators().iter().map(SparseMatrix::to_dense)), matrix.size());
    let bracket = |a: &Mat<c64>, b: &Mat<c64>| times(a, b) - times(b, a);
    for a in 0..x.len() {
        assert!(worst_entry(&bracket(&x[a], &complex(&matrix.to_dense()))) < 1e-12);
        for b in 0..x.len() {
            let trace: c64 = times(&x[a], &x[b]).diagonal().column_vector().iter().sum();
            assert!((trace - f64::from(a == b)).norm() < 1e-12);
            let term = |c: usize, at| c64::I * algebra.structure_constant(a, b, c) * x[c][at];
            let stated =
                Mat::from_fn(n, n, |i, j| (0..x.len()).map(|c| term(c, (i, j))).sum::<c64>());
            assert!(worst_entry(&(bracket(&x[a], &x[b]) - stated)) < 1e-12);
        }
    }
    algebra
}

#[test]
fn spin_rings_have_their_algebras() {
    let known = [
        ([1.0, 1.0, 0.0, 0.0], Some("su(2)"), 3, 0),
        ([1.0, 1.001, 0.0, 0.0], Some("u(1)"), 1, 1),
        ([1.0, 1.0, 0.0, 0.3], Some("u(1)"), 1, 1),
        ([0.0, 0.0, 1.0, 0.7], None, 0, 0),
        ([0.0, 1.0, 0.0, 0.0], Some("u(1) + u(1) + u(1) + u(1) + u(1)"), 5, 5),
    ];
    for (couplings, name, dimension, centre) in known {
        let algebra = algebra_of(&spin_ring(5, couplings), &spin_operators(32, 2).unwrap());
        assert_eq!(
            (algebra.name(), algebra.dimension(), algebra.centre().ncols()),
            (name, dimension, centre)
        );
    }
}

#[test]
fn the_classical_algebras_and_their_sums_are_named() {
    let diagonal = |values: &[f64]| {
        SparseMatrix::from_entries(values.len(), values.iter().enumerate().map(|(i, &x)| (i, i, x)))
            .unwrap()
    };
    let swap = SparseMatrix::from_entries(9, (0..9).map(|s| (s, s % 3 * 3 + s / 3, 1.0))).unwrap();
    assert_eq!(algebra_of(&swap, &spin_operators(9, 3).unwrap()).name(), Some("su(3)"));
    let levels = algebra_of(&diagonal(&[1.0, 2.0, 1.0, 2.0, 1.0]), &spin_operators(5, 5).unwrap());
    assert_eq!(levels.name(), Some("su(3) + su(2) + u(1)"));

    let names = ["u(1)", "su(2)", "su(2) + su(2)", "so(5)", "su(4)", "so(7)", "so(8)"];
    for (size, name) in (2..).zip(names) {
        let rotations = site_rotations(&Sites::uniform(1, size).unwrap()).unwrap();
        assert_eq!(algebra_of(&diagonal(&vec![1.0; size]), &rotations).name(), Some(name));
    }
    // Two random quaternionic matrices that are skew generate all the others by their brackets.
    let mut stream = SeededStream::new(1);
    let skew = [(); 2].map(|()| {
        let matrix = planted::<f64>(&[(3, 1, 4)], &mut stream);
        SparseMatrix::from_dense(complex(&(&matrix - matrix.transpose())).as_ref()).unwrap()
    });
    assert_eq!(algebra_of(&diagonal(&[1.0; 12]), &skew).name(), Some("sp(3)"));
}

#[test]
fn the_heisenberg_ring_splits_by_total_spin() {
    let (ring, spins) = (spin_ring(8, [1.0, 1.0, 0.0, 0.0]), spin_operators(256, 2).unwrap());
    let options = BlocksOptions::default().candidates(spins);
    let alone =
        Blocks::new(vec![ring.clone()], &options.clone().group(Group::trivial(256).unwrap()))
            .unwrap();
    assert_eq!(shapes(&alone), [(1, 9), (7, 7), (14, 1), (20, 5), (28, 3)]);
    assert!(alone.blocks().iter().all(|block| block.spin() == Some((block.copies() / 2) as f64)));

    let with_group = Blocks::new(vec![ring], &options).unwrap();
    assert!(with_group.saving() > 10.0 * alone.saving());
    assert!(with_group.blocks().iter().all(|block| block.is_real() && block.spin().is_some()));
    [alone, with_group].iter().for_each(|blocks| assert_block_form(blocks, 1e-12));
}

#[test]
fn vectors_that_turn_together_have_spin_one_in_any_orientation() {
    let mut stream = SeededStream::new(5);
    let scalar = hermitian_part(gaussian::<f64>(6, 6, &mut stream).as_ref());
    let isotropic = Mat::from_fn(18, 18, |i, j| scalar[(i / 3, j / 3)] * f64::from(i % 3 == j % 3));
    let turned = conjugated(&isotropic, &disguise(&[3; 6], &mut stream).0);
    let rotations = site_rotations(&Sites::uniform(6, 3).unwrap()).unwrap();
    let blocks = split(&[turned], &BlocksOptions::default().sites(&[3]).candidates(rotations));
    assert_eq!((shapes(&blocks), blocks.blocks()[0].spin()), (vec![(6, 3)], Some(1.0)));
    assert_block_form(&blocks, 1e-12);
}

#[test]
fn what_does_not_fit_is_refused() {
    let refused = |size: usize, options: BlocksOptions| {
        let identity = SparseMatrix::from_entries(size, (0..size).map(|i| (i, i, 1.0))).unwrap();
        Blocks::new(vec![identity], &options).unwrap_err().kind()
    };
    let spins = || spin_operators(4, 2).unwrap();
    assert_eq!(refused(5000, any()), ErrorKind::TooLarge);
    assert_eq!(refused(4, any().candidates(spins())), ErrorKind::InvalidInput);
    assert_eq!(refused(4, any().tolerance(f64::NAN)), ErrorKind::InvalidInput);
    assert_eq!(refused(5, BlocksOptions::default().candidates(spins())), ErrorKind::SizeMismatch);
    for (size, levels) in [(12, 2), (1, 2), (0, 2), (8, 1), (8, 0), (1 << 24, 2), (4096, 4096)] {
        assert!(spin_operators(size, levels).is_err());
    }
}

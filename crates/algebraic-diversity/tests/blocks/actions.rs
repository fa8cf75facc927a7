//! Planted actions, and the slow twin: the dense decomposition of the generators' matrices.

use algebraic_diversity::rep::{Action, Motion, Representation, Sites, SplitOptions};
use algebraic_diversity::{Error, ErrorKind, Symmetry};
use proptest::prelude::*;

use super::*;

const GROUPS: [&str; 10] = [
    "Z2",
    "Z3",
    "Z4",
    "Z6",
    "S3",
    "D4",
    "D5",
    "A4",
    "Z2^2",
    "(0 1 2 3)(4 5 6 7), (0 4 2 6)(1 7 3 5)",
];

/// Orbits of sites on which a group acts, each site carrying a piece of some representation.
struct Planted<T> {
    sizes: Vec<usize>,
    action: Action<T>,
    /// Two, with nothing in common but the group, and not Hermitian.
    matrices: Vec<Mat<T>>,
}

fn plant<T: Scalar>(group: &Group, stream: &mut SeededStream) -> Planted<T> {
    let regular = group.regular().unwrap();
    let pieces = algebraic_diversity::rep::Decomposition::<T>::new(&regular, 0).unwrap();
    let (mut sizes, mut parts) =
        (Vec::new(), vec![(Vec::new(), Vec::new()); group.generators().len()]);
    let small = regular.degree() <= 6;
    let orbits = [group, if small { &regular } else { group }, group];
    for orbit in &orbits[..2 + stream.below(2)] {
        let component = &pieces.components()[stream.below(pieces.components().len())];
        let (first, basis) = (
            sizes.len() as u32,
            pieces.basis().subcols(component.columns().start, component.dimension()),
        );
        sizes.extend(vec![component.dimension(); orbit.degree()]);
        for ((moves, turns), (g, own)) in
            parts.iter_mut().zip(orbit.generators().iter().zip(regular.generators()))
        {
            let inverse = own.inverse();
            let moved =
                Mat::from_fn(basis.nrows(), basis.ncols(), |i, k| basis[(inverse.image(i), k)]);
            let turn = adjoint_product(basis, moved.as_ref()).unwrap();
            for (site, &image) in (first..).zip(g.images()) {
                moves.push((site, first + image));
                (0..turn.ncols()).for_each(|k| turns.extend_from_slice(turn.col_as_slice(k)));
            }
        }
    }
    let motions = parts.into_iter().map(|(moves, turns)| Motion::new(moves, turns)).collect();
    let action = Action::new(Sites::from_sizes(&sizes).unwrap(), motions).unwrap();
    let (n, dense) = (action.sites().variables(), representation(&action));
    let matrices =
        (0..2).map(|_| dense.reynolds(gaussian::<T>(n, n, stream).as_ref()).unwrap()).collect();
    Planted { sizes, action, matrices }
}

fn representation<T: Scalar>(action: &Action<T>) -> Representation<T> {
    Representation::new(action.matrices().map(|matrix| matrix.to_dense()).collect()).unwrap()
}

fn dense_shapes<T: Scalar>(action: &Action<T>) -> Vec<(usize, usize)> {
    let matrices = action.matrices().map(|matrix| complex(&matrix.to_dense())).collect();
    let dense = Representation::new(matrices).unwrap().decompose(0).unwrap();
    let mut shapes: Vec<_> =
        dense.components().iter().map(|c| (c.multiplicity(), c.dimension())).collect();
    shapes.sort_unstable();
    shapes
}

fn check<T: Scalar>(expression: &str, noise: f64, seed: u64) {
    let mut stream = SeededStream::new(seed);
    let Planted { sizes, action, matrices } = plant::<T>(&expression.parse().unwrap(), &mut stream);
    let expected = dense_shapes(&action);
    let sparse =
        matrices.iter().map(|matrix| SparseMatrix::from_dense(matrix.as_ref()).unwrap()).collect();
    let given =
        Blocks::from_action(sparse, action.clone(), &BlocksOptions::default().seed(seed)).unwrap();
    assert_eq!(shapes(&given), expected);
    assert_block_form(&given, 1e-11);
    let real = action.split(&SplitOptions::default().real(true)).unwrap();
    let basis = real.basis().unwrap();
    assert!(
        T::IS_COMPLEX || basis.col_iter().all(|column| column.iter().all(|entry| entry.im == 0.0))
    );

    let (change, sizes) = disguise::<T>(&sizes, &mut stream);
    let mut noisy = |matrix: &Mat<T>| {
        let (mut matrix, n) = (conjugated(matrix, &change), matrix.nrows());
        let (errors, unit) = (gaussian::<T>(n, n, &mut stream), noise * matrix.norm_max());
        (0..n * n).for_each(|k| matrix[(k / n, k % n)] += errors[(k / n, k % n)] * unit);
        matrix
    };
    let mut options = BlocksOptions::default().sites(&sizes).seed(seed);
    if noise > 1e-8 {
        options = options.tolerance(20.0 * noise);
    }
    let found = split(&matrices.iter().map(&mut noisy).collect::<Vec<_>>(), &options);
    assert_eq!(shapes(&found), expected);
    assert!(found.is_complete() && found.group().order() >= action.group().order());
    assert_block_form(&found, 1e-10 + 30.0 * noise);
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn a_disguised_action_gives_back_its_blocks(group in prop::sample::select(&GROUPS[..]), seed: u64) {
        check::<f64>(group, 0.0, seed);
        check::<c64>(group, 0.0, seed);
    }

    #[test]
    fn so_it_does_in_noise(group in prop::sample::select(&GROUPS[..]), digits in 4..13i32, seed: u64) {
        check::<f64>(group, 0.3 * 10f64.powi(-digits), seed);
        check::<c64>(group, 0.3 * 10f64.powi(-digits), seed);
    }

    #[test]
    fn generic_matrices_have_no_symmetry(count in 3..12usize, size in 1..5usize, seed: u64) {
        let (mut stream, n) = (SeededStream::new(seed), count * size);
        let options = BlocksOptions::default().sites(&[size]);
        let real = split(&[hermitian_part(gaussian::<f64>(n, n, &mut stream).as_ref())], &options);
        let complex = split(&[gaussian::<c64>(n, n, &mut stream)], &options);
        for blocks in [real, complex] {
            prop_assert!(blocks.group().is_trivial() && blocks.is_complete());
            prop_assert_eq!(shapes(&blocks), [(n, 1)]);
        }
    }
}

/// A square torus with a flux of `1/q` through each plaquette.
fn hofstadter(side: usize, q: usize) -> Mat<c64> {
    let mut matrix = Mat::zeros(side * side, side * side);
    for (x, y) in (0..side * side).map(|k| (k / side, k % side)) {
        let along = c64::cis(std::f64::consts::TAU * x as f64 / q as f64);
        for (other, hop) in
            [((x + 1) % side * side + y, c64::ONE), (x * side + (y + 1) % side, along)]
        {
            (matrix[(x * side + y, other)], matrix[(other, x * side + y)]) = (hop, hop.conj());
        }
    }
    matrix
}

#[test]
fn magnetic_translations_commute_up_to_a_phase_in_any_gauge() {
    let (change, _) = disguise::<c64>(&[1; 36], &mut SeededStream::new(1));
    let blocks = split(&[conjugated(&hofstadter(6, 3), &change)], &BlocksOptions::default());
    // Translations and quarter turns lift; mirrors reverse the field, and do not.
    assert!(blocks.is_complete() && blocks.group().order() == 144u32.into());
    assert!(blocks.blocks().iter().all(|block| block.copies() % 3 == 0));
    assert_block_form(&blocks, 1e-11);
}

#[test]
fn a_complex_matrix_spelled_out_in_reals_has_its_conjugate_pair() {
    let inner = gaussian::<c64>(5, 5, &mut SeededStream::new(2));
    let entry = |z: c64, i: usize, j: usize| [[z.re, -z.im], [z.im, z.re]][i % 2][j % 2];
    let real = Mat::from_fn(10, 10, |i, j| entry(inner[(i / 2, j / 2)], i, j));
    let (change, _) = disguise::<f64>(&[2; 5], &mut SeededStream::new(3));
    let blocks = split(&[conjugated(&real, &change)], &BlocksOptions::default().sites(&[2]));
    assert_eq!(shapes(&blocks), [(5, 1), (5, 1)]);
    assert!(blocks.blocks().iter().all(|block| !block.is_real()));
    assert_block_form(&blocks, 1e-11);
}

#[test]
fn a_search_that_is_cut_short_says_so() {
    let blocks = split(&[hofstadter(6, 3)], &BlocksOptions::default().work_limit(20_000));
    assert!(!blocks.is_complete() && blocks.group().order() < 144u32.into());
    assert_block_form(&blocks, 1e-11);
}

#[test]
fn noise_past_the_default_names_the_tolerance_that_would_do() {
    let mut stream = SeededStream::new(4);
    let mut ring =
        Mat::from_fn(12, 12, |i, j| 0.5f64.powi(i.abs_diff(j).min(12 - i.abs_diff(j)) as i32));
    (0..144).for_each(|k| ring[(k / 12, k % 12)] += 1e-4 * stream.unit());
    let blocks = split(&[ring.clone()], &BlocksOptions::default());
    assert!(blocks.group().is_trivial());
    let (tolerance, order) = blocks.looser().last().unwrap().clone();
    assert!(order == 24u32.into() && tolerance <= 3e-4);
    let loose = split(&[ring], &BlocksOptions::default().tolerance(tolerance));
    assert_eq!(loose.group().order(), order);
    let symmetrized =
        Blocks::new(vec![loose.symmetrized(0).unwrap()], &BlocksOptions::default()).unwrap();
    assert!(symmetrized.group().order() == order && symmetrized.residual() < 1e-13);
}

#[test]
fn a_weak_bond_is_a_signal_and_not_noise() {
    let ring =
        undirected(40, (0..40).map(|i| (i, (i + 1) % 40, if i == 0 { 0.1 + 1e-9 } else { 0.1 })));
    assert_eq!(
        Blocks::new(vec![ring], &BlocksOptions::default()).unwrap().group().order(),
        2u32.into()
    );
}

#[test]
fn a_given_group_is_lifted_or_refused() {
    let twisted = undirected(6, (0..6).map(|i| (i, (i + 1) % 6, if i == 0 { -1.0 } else { 1.0 })));
    let with = |options: BlocksOptions| Blocks::new(vec![twisted.clone()], &options);
    let turns = BlocksOptions::default().group(Group::cyclic(6).unwrap());
    let blocks = with(turns.clone()).unwrap();
    assert_eq!(shapes(&blocks), [(1, 1); 6]);
    assert_block_form(&blocks, 1e-12);
    assert!(matches!(with(turns.symmetry(Symmetry::Permutation)), Err(Error::NotSymmetric { .. })));
    assert!(matches!(
        with(BlocksOptions::default().group(Group::symmetric(6).unwrap())),
        Err(Error::NotSymmetric { .. })
    ));
}

#[test]
fn sizes_that_do_not_fit_are_refused() {
    let path = |n: usize| undirected(n, (1..n).map(|i| (i - 1, i, 1.0)));
    let options = BlocksOptions::default();
    for (matrices, options) in [
        (vec![path(6), path(7)], options.clone()),
        (vec![path(7)], options.clone().sites(&[3])),
        (vec![path(7)], options.clone().sites(&[3, 3])),
        (vec![path(7)], options.clone().sites(&[7, 0])),
        (vec![path(7)], options.clone().coordinates(Mat::zeros(3, 3).as_ref())),
        (vec![path(6)], options.clone().sites(&[3]).coordinates(Mat::zeros(3, 3).as_ref())),
        (vec![path(6)], options.clone().group(Group::cyclic(5).unwrap())),
    ] {
        assert_eq!(Blocks::new(matrices, &options).unwrap_err().kind(), ErrorKind::SizeMismatch);
    }
    assert_eq!(Blocks::new::<f64>(vec![], &options).unwrap_err().kind(), ErrorKind::TooFew);
    let stretch = Motion::new(vec![(0, 0)], vec![2.0]);
    assert!(Action::new(Sites::uniform(2, 1).unwrap(), vec![stretch]).is_err());
}

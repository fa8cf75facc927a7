//! Huge groups of small supports, against the dense decomposition.

use algebraic_diversity::Symmetry;
use algebraic_diversity::discovery::exact::{ExactOptions, matched_group};
use algebraic_diversity::rep::constituents;
use proptest::prelude::*;

use super::*;

/// A rooted graph of repeated branches, some joined in cliques or rings. Returns its size.
fn grow(depth: usize, edges: &mut Vec<(usize, usize, f64)>, stream: &mut SeededStream) -> usize {
    let mut size = 1;
    for _ in 0..if depth == 0 { 0 } else { 1 + stream.below(2) } {
        let mut inner = Vec::new();
        let len = grow(stream.below(depth), &mut inner, stream);
        let (copies, joint) = (1 + stream.below(if len > 12 { 2 } else { 5 }), stream.below(4));
        let root = |copy: usize| size + copy % copies * len;
        for copy in 0..copies {
            edges.extend(
                inner.iter().map(|&(a, b, weight)| (root(copy) + a, root(copy) + b, weight)),
            );
            edges.push((0, root(copy), 1.0));
            match joint {
                0 => edges.extend((0..copy).map(|other| (root(other), root(copy), 2.0))),
                1 if copies > 3 => edges.push((root(copy), root(copy + 1), 1.0)),
                _ => {}
            }
        }
        size += copies * len;
    }
    size
}

fn network(seed: u64) -> SparseMatrix<f64> {
    let (mut stream, mut edges) = (SeededStream::new(seed), Vec::new());
    let size = grow(4, &mut edges, &mut stream);
    let order = stream.permutation(size);
    undirected(
        size,
        edges.into_iter().map(|(a, b, weight)| (order.image(a), order.image(b), weight)),
    )
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn branches_give_the_constituents_of_the_dense_search(seed: u64) {
        let matrix = network(seed);
        let group = matched_group(matrix.to_dense().as_ref(), &ExactOptions::default()).unwrap().group().clone();
        let mut expected: Vec<_> = constituents(&group, 0).unwrap().iter().map(|c| (c.multiplicity(), c.dimension())).collect();
        expected.sort_unstable();
        let blocks = Blocks::new(vec![matrix.clone()], &BlocksOptions::default()).unwrap();
        prop_assert_eq!(blocks.group(), &group);
        prop_assert_eq!(shapes(&blocks), expected.clone());
        assert_block_form(&blocks, 1e-12);

        // Signs or phases on the vertices hide nothing.
        let mut stream = SeededStream::new(seed);
        let phases: Vec<c64> = (0..matrix.size()).map(|_| c64::cis(7.0 * stream.unit())).collect();
        let switched = matrix.map(|i, j, x| x * phases[i].re.signum() * phases[j].re.signum()).unwrap();
        let gauged = matrix.map(|i, j, x| phases[i] * x * phases[j].conj()).unwrap();
        let options = BlocksOptions::default();
        for blocks in [Blocks::new(vec![switched], &options).unwrap(), Blocks::new(vec![gauged], &options).unwrap()] {
            prop_assert_eq!(blocks.group().order(), group.order());
            prop_assert_eq!(shapes(&blocks), expected.clone());
            assert_block_form(&blocks, 1e-11);
        }
    }

    #[test]
    fn uncoupled_copies_multiply_the_copies(seed: u64, count in 2..4usize) {
        let one = network(seed);
        prop_assume!(one.size() < 80);
        let (n, order) = (one.size(), SeededStream::new(seed).permutation(count * one.size()));
        let place = |copy: usize, i: usize| order.image(copy * n + i);
        let entries: Vec<_> = (0..count).flat_map(|k| one.entries().map(move |(i, j, x)| (place(k, i), place(k, j), x))).collect();
        let all = SparseMatrix::from_entries(count * n, entries).unwrap();
        let alone = Blocks::new(vec![one], &BlocksOptions::default()).unwrap();
        let blocks = Blocks::new(vec![all.clone()], &BlocksOptions::default()).unwrap();
        prop_assert!(shapes(&blocks).into_iter().eq(shapes(&alone).into_iter().map(|(size, copies)| (size, count * copies))));
        assert_block_form(&blocks, 1e-12);
        let permuted = Blocks::new(vec![all], &BlocksOptions::default().symmetry(Symmetry::Permutation)).unwrap();
        prop_assert_eq!(permuted.blocks().len(), alone.blocks().len() + 1);
        assert_block_form(&permuted, 1e-12);
    }

    #[test]
    fn noise_is_averaged_over_the_whole_group(seed: u64) {
        let exact = network(seed);
        prop_assume!(exact.size() < 100);
        let noisy = exact.map(|i, j, x| x + 1e-5 * ((3 * i + 7 * j) as f64).sin()).unwrap();
        let blocks = Blocks::new(vec![noisy.clone()], &BlocksOptions::default().tolerance(1e-4)).unwrap();
        let mean = algebraic_diversity::rep::reynolds(blocks.group(), noisy.to_dense().as_ref()).unwrap();
        prop_assert_eq!(blocks.group().order(), Blocks::new(vec![exact], &BlocksOptions::default()).unwrap().group().order());
        prop_assert!(distance(&blocks.symmetrized(0).unwrap().to_dense(), &complex(&mean)) < 1e-12);
    }

    #[test]
    fn signed_graphs_have_the_group_that_trying_everything_gives(signs in prop::collection::vec(-1..=1, 15)) {
        let pairs = (0..6).flat_map(|b| (0..b).map(move |a| (a, b)));
        let matrix = undirected(6, pairs.zip(signs).map(|((a, b), sign)| (a, b, f64::from(sign))));
        let lifts = |g: &&Permutation| (0..64u32).any(|flips| {
            let sign = |i: usize| if flips >> i & 1 == 1 { -1.0 } else { 1.0 };
            matrix.entries().all(|(i, j, x)| matrix.get(g.image(i), g.image(j)) == sign(i) * x * sign(j))
        });
        let order = Group::symmetric(6).unwrap().elements().unwrap().iter().filter(lifts).count();
        let options = BlocksOptions::default();
        let as_complex = Blocks::new(vec![matrix.map(|_, _, x| c64::from(x)).unwrap()], &options).unwrap();
        for blocks in [Blocks::new(vec![matrix.clone()], &options).unwrap(), as_complex] {
            prop_assert_eq!(blocks.group().order(), order.into());
            assert_block_form(&blocks, 1e-12);
        }
    }
}

#[test]
fn a_deep_tree_takes_a_few_operations_a_vertex() {
    let size = (1 << 15) - 1;
    let tree = undirected(size, (1..size).map(|vertex| ((vertex - 1) / 2, vertex, 1.0)));
    let blocks = Blocks::new(vec![tree], &BlocksOptions::default()).unwrap();
    let expected: Vec<_> = (1..=15).map(|size| (size, 1 << 14usize.saturating_sub(size))).collect();
    assert_eq!(shapes(&blocks), expected);
    assert!(blocks.model().recipe().operations() < 5 * size as u64);
    assert!(
        blocks
            .block(0, 0)
            .unwrap()
            .entries()
            .all(|(i, j, x)| i.abs_diff(j) == 1 && (x - 2f64.sqrt()).norm() < 1e-14)
    );
}

//! The Cooley-Tukey transform for powers of two, in place and in natural order.
//!
//! Each step splits a block, a polynomial modulo `x^m - w²`, into its remainders modulo
//! `x^(m/2) ∓ w`, so a whole block shares one twiddle `w`. That stops at blocks of one vector.
//! The rest works on square tiles of evenly spaced vectors: once transposed, a tile needs no
//! shuffles, and the transposition is also the part of the bit reversal that crosses lanes.

use pulp::NullaryFnOnce;

use super::field::Field;
use super::sealed::{Engine, Residue};
use crate::integer::modular::{Montgomery, power, reciprocal, reverse_bits};

/// Bytes that are finished together while they are in the first-level cache.
const CACHED: usize = 16 << 10;

/// A plan for a length of at least 2 and at least `L²`.
pub(super) struct Radix<F: Field<L>, const L: usize> {
    field: F,
    len: usize,
    scalars: Montgomery,
    /// The twiddle of each block of two or more vectors.
    block_twiddles: Vec<F::Factor>,
    /// The tiles that trade places under bit reversal; some keep theirs.
    tile_pairs: Vec<[usize; 2]>,
    /// `L - 1` twiddles for each tile, in the order of use: large plans must stream them.
    tile_twiddles: Vec<F::Factors>,
    /// `1/len`, and `R/len` to follow a Montgomery product.
    scales: [F::Factor; 2],
}

impl<F: Field<L>, const L: usize> Radix<F, L> {
    pub(super) fn new(field: F, len: usize, prime: u64, root: u64) -> Self {
        let scalars = Montgomery::new(prime);
        let twiddles = bit_reversed_powers(scalars, root, len / 2);
        let twiddle = |block: usize| field.factor(twiddles[block]);
        let tiles = len / (L * L);
        let mut tile_twiddles = Vec::with_capacity(tiles * (L - 1));
        let pairs = (0..tiles).map(|tile| [tile, reverse_bits(tile, tiles)]);
        let tile_pairs: Vec<_> = pairs.filter(|[tile, mirror]| tile <= mirror).collect();
        for &tile in tile_pairs.iter().flat_map(|pair| &pair[..1 + usize::from(pair[0] != pair[1])])
        {
            // `node` counts through the binary tree of blocks below a vector, level by level.
            for node in 1..L {
                let blocks = 1 << node.ilog2();
                let vector = |lane| reverse_bits(lane, L) * tiles + tile;
                let lanes = std::array::from_fn(|l| twiddle(vector(l) * blocks + node - blocks));
                tile_twiddles.push(field.factors(lanes));
            }
        }
        let scale = reciprocal(len as u64, prime);
        let scales = [scale, scalars.prepare(scale)].map(|scale| field.factor(scale));
        let block_twiddles = (0..len / L / 2).map(twiddle).collect();
        Self { field, len, scalars, block_twiddles, tile_pairs, tile_twiddles, scales }
    }

    /// Splits blocks down to single vectors, depth first so that small blocks stay in the cache.
    #[inline(always)]
    fn split_blocks(&self, vectors: &mut [[F::Word; L]]) {
        let mut largest = vectors.len();
        if largest.trailing_zeros() % 2 == 1 {
            largest /= 2;
            self.halve_input(vectors);
        }
        let cached = (CACHED / size_of::<[F::Word; L]>()).min(vectors.len());
        let mut start = 0;
        while start < vectors.len() {
            let mut size = largest;
            while size >= 4 {
                if start & (size - 1) == 0 {
                    let first = start >> size.trailing_zeros();
                    let count = size.max(cached) >> size.trailing_zeros();
                    for index in first..first + count {
                        self.quarter(&mut vectors[index * size..][..size], index);
                    }
                }
                size /= 4;
            }
            start += cached;
        }
    }

    /// The first step alone. Its twiddle is 1, and its input is fully reduced.
    #[inline(always)]
    fn halve_input(&self, vectors: &mut [[F::Word; L]]) {
        let field = self.field;
        let (lows, highs) = vectors.split_at_mut(vectors.len() / 2);
        for (low, high) in lows.iter_mut().zip(highs) {
            let [a, b] = field.sum_and_difference(field.load(low), field.load(high));
            (*low, *high) = (field.store(a), field.store(b));
        }
    }

    /// Two steps on one block.
    #[inline(always)]
    fn quarter(&self, block: &mut [[F::Word; L]], index: usize) {
        let field = self.field;
        let whole = field.splat(self.block_twiddles[index]);
        let left = field.splat(self.block_twiddles[2 * index]);
        let right = field.splat(self.block_twiddles[2 * index + 1]);
        let size = block.len() / 4;
        let (front, back) = block.split_at_mut(2 * size);
        let ((first, second), (third, fourth)) =
            (front.split_at_mut(size), back.split_at_mut(size));
        for (((w, x), y), z) in first.iter_mut().zip(second).zip(third).zip(fourth) {
            let [a, c] = field.butterfly(field.load(w), field.load(y), whole);
            let [b, d] = field.butterfly(field.load(x), field.load(z), whole);
            let [a, b] = field.butterfly(a, b, left);
            let [c, d] = field.butterfly(c, d, right);
            (*w, *x, *y, *z) = (field.store(a), field.store(b), field.store(c), field.store(d));
        }
    }

    /// Finishes each tile and swaps it with its mirror image under bit reversal.
    #[inline(always)]
    fn finish_tiles(&self, vectors: &mut [[F::Word; L]]) {
        let mut done = 0;
        for &[tile, mirror] in &self.tile_pairs {
            let finished = self.finish_tile(vectors, tile, done);
            done += 1;
            if tile != mirror {
                let other = self.finish_tile(vectors, mirror, done);
                done += 1;
                self.store_tile(vectors, tile, other);
            }
            self.store_tile(vectors, mirror, finished);
        }
    }

    #[inline(always)]
    fn finish_tile(&self, vectors: &[[F::Word; L]], tile: usize, done: usize) -> [F::Vector; L] {
        let tiles = vectors.len() / L;
        let mut rows = [self.field.load(&vectors[tile]); L];
        for (index, row) in rows.iter_mut().enumerate() {
            *row = self.field.load(&vectors[reverse_bits(index, L) * tiles + tile]);
        }
        self.exchange::<8>(&mut rows);
        self.exchange::<4>(&mut rows);
        self.exchange::<2>(&mut rows);
        self.exchange::<1>(&mut rows);
        let twiddles = &self.tile_twiddles[done * (L - 1)..][..L - 1];
        self.step::<8>(&mut rows, twiddles);
        self.step::<4>(&mut rows, twiddles);
        self.step::<2>(&mut rows, twiddles);
        self.step::<1>(&mut rows, twiddles);
        rows
    }

    /// One round of a transposition; nothing if `BIT` is past the tile.
    #[inline(always)]
    fn exchange<const BIT: usize>(&self, rows: &mut [F::Vector; L]) {
        for pair in 0..L / (2 * BIT) * BIT {
            let low = pair / BIT * BIT + pair;
            [rows[low], rows[low + BIT]] = self.field.exchange::<BIT>(rows[low], rows[low + BIT]);
        }
    }

    /// One step within a transposed tile; nothing if `BIT` is past the tile.
    #[inline(always)]
    fn step<const BIT: usize>(&self, rows: &mut [F::Vector; L], twiddles: &[F::Factors]) {
        let blocks = L / (2 * BIT);
        for pair in 0..blocks * BIT {
            let (low, twiddle) = (pair / BIT * BIT + pair, twiddles[blocks + pair / BIT - 1]);
            [rows[low], rows[low + BIT]] =
                self.field.butterfly(rows[low], rows[low + BIT], twiddle);
        }
    }

    #[inline(always)]
    fn store_tile(&self, vectors: &mut [[F::Word; L]], tile: usize, rows: [F::Vector; L]) {
        let (field, tiles) = (self.field, vectors.len() / L);
        for (index, &row) in rows.iter().enumerate() {
            vectors[reverse_bits(index, L) * tiles + tile] = field.store(field.reduce(row));
        }
    }
}

/// `root` to the powers below `count`, in bit-reversed order.
fn bit_reversed_powers(scalars: Montgomery, root: u64, count: usize) -> Vec<u64> {
    let mut powers = vec![1; count];
    for known in (0..count.ilog2()).map(|level| 1 << level) {
        let step = scalars.prepare(power(root, (count / known / 2) as u64, scalars.modulus()));
        for index in 0..known {
            powers[known + index] = scalars.product(powers[index], step);
        }
    }
    powers
}

/// The forward transform of each row; with a scale, the inverse: the same, read backwards.
struct Run<'a, F: Field<L>, const L: usize> {
    plan: &'a Radix<F, L>,
    rows: &'a mut [F::Word],
    inverse_scale: Option<F::Factor>,
}

impl<F: Field<L>, const L: usize> NullaryFnOnce for Run<'_, F, L> {
    type Output = ();

    #[inline(always)]
    fn call(self) {
        let (plan, field) = (self.plan, self.plan.field);
        for row in self.rows.chunks_exact_mut(plan.len) {
            if let Some(scale) = self.inverse_scale {
                row[1..].reverse();
                let scale = field.splat(scale);
                for words in row.as_chunks_mut::<L>().0 {
                    *words = field.store(field.times(field.load(words), scale));
                }
            }
            let vectors = row.as_chunks_mut::<L>().0;
            plan.split_blocks(vectors);
            plan.finish_tiles(vectors);
        }
    }
}

struct Largest<'a, T>(&'a [T]);

impl<T: Residue> NullaryFnOnce for Largest<'_, T> {
    type Output = T;

    #[inline(always)]
    fn call(self) -> T {
        let mut largest = T::default();
        for &value in self.0 {
            largest = largest.max(value);
        }
        largest
    }
}

impl<F: Field<L>, const L: usize> Engine<F::Word> for Radix<F, L> {
    fn largest(&self, values: &[F::Word]) -> F::Word {
        self.field.vectorize(Largest(values))
    }

    fn forward(&self, rows: &mut [F::Word]) {
        self.field.vectorize(Run { plan: self, rows, inverse_scale: None });
    }

    fn inverse(&self, rows: &mut [F::Word]) {
        self.field.vectorize(Run { plan: self, rows, inverse_scale: Some(self.scales[0]) });
    }

    fn inverse_of_product(&self, rows: &mut [F::Word], other: &[F::Word]) {
        for (a, &b) in rows.iter_mut().zip(other) {
            *a = F::Word::truncate(self.scalars.product((*a).into(), b.into()));
        }
        self.field.vectorize(Run { plan: self, rows, inverse_scale: Some(self.scales[1]) });
    }
}

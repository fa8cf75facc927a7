use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::Permutation;

/// A reproducible random stream: ChaCha8 words, from which everything else is derived here, so
/// that a seed gives the same values on every platform and in every version.
///
/// ```
/// use ad_groups::SeededStream;
///
/// assert_eq!(SeededStream::new(7).permutation(20), SeededStream::new(7).permutation(20));
/// ```
#[derive(Clone, Debug)]
pub struct SeededStream(ChaCha8Rng);

impl SeededStream {
    /// The stream of `seed`.
    pub fn new(seed: u64) -> Self {
        Self::keyed([seed, 0, 0, 0])
    }

    /// The `index`th of the streams that belong to `seed`, for work done in any order. They are
    /// independent of each other and of [`SeededStream::new`].
    pub fn substream(seed: u64, index: u64) -> Self {
        Self::keyed([seed, index, 1, 0])
    }

    fn keyed(words: [u64; 4]) -> Self {
        Self(ChaCha8Rng::from_seed(std::array::from_fn(|i| words[i / 8].to_le_bytes()[i % 8])))
    }

    /// The next 64 random bits.
    pub fn next_u64(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A uniform integer in `0..n`, or 0 if `n` is 0.
    pub fn below(&mut self, n: usize) -> usize {
        let n = n as u64;
        loop {
            // Lemire's method: the high word is uniform once a few low words are rejected.
            let wide = u128::from(self.next_u64()) * u128::from(n);
            let low = wide as u64;
            if low >= n || low >= n.wrapping_neg() % n {
                return (wide >> 64) as usize;
            }
        }
    }

    /// A uniform number in `[0, 1)`.
    pub fn unit(&mut self) -> f64 {
        (self.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Puts `items` in a uniformly random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// A uniformly random permutation of `degree` points.
    pub fn permutation(&mut self, degree: usize) -> Permutation {
        let mut images = Permutation::identity(degree).into_images();
        self.shuffle(&mut images);
        Permutation::from_valid(images)
    }
}

//! Nearly uniform elements of a group known only by its generators.

use crate::SeededStream;
use crate::action::{Move, Word};

const POOL: usize = 8;
const WARM_UP: usize = 24;

/// Product replacement with an accumulator. Each step also mixes in a random subproduct of the
/// generators, which leaves any proper subgroup with probability 1/2, so a small pool serves any
/// number of generators.
pub(crate) struct Mixer {
    moves: Vec<Move>,
    pool: Vec<Word>,
    accumulator: Word,
    stream: SeededStream,
}

impl Mixer {
    pub(crate) fn new(degree: usize, moves: &[Move]) -> Self {
        let mut mixer = Self {
            moves: moves.to_vec(),
            pool: vec![Word::identity(degree); POOL],
            accumulator: Word::identity(degree),
            stream: SeededStream::new(moves.len() as u64),
        };
        for _ in 0..WARM_UP {
            mixer.next();
        }
        mixer
    }

    pub(crate) fn next(&mut self) -> &[u32] {
        // The target is parked at the end, so that the rest can be borrowed beside it.
        self.pool.swap(self.stream.below(POOL), POOL - 1);
        let (others, target) = self.pool.split_at_mut(POOL - 1);
        let target = &mut target[0];
        for chunk in self.moves.chunks(64) {
            let bits = self.stream.next_u64();
            for (_, step) in chunk.iter().enumerate().filter(|(bit, _)| bits >> bit & 1 == 1) {
                target.append(step, false);
            }
        }
        target.append_images(&others[self.stream.below(POOL - 1)].images);
        self.accumulator.append_images(&target.images);
        &self.accumulator.images
    }
}

//! A plan's stages, and how a batch is cut up and fed to them.

use bytemuck::{Pod, cast_slice, cast_slice_mut};

use super::scratch::ScratchPool;
use super::{PlanOptions, SimdLevel};
use crate::Recipe;
use crate::rows::{BoxedStage, build};
use crate::simd::{MAX_LANES, Real, aligned};

/// A batch goes through all stages in chunks of about this many bytes, which stay in the L2 cache.
const CHUNK_BYTES: usize = 128 << 10;
/// Up to this size, a chunk has enough rows to fill a tile or to share a dense block's entries.
const MAX_CHUNK_BYTES: usize = 16 << 20;
/// Above this many operations per value, dense blocks dominate.
const DENSE_OPERATIONS: u64 = 256;
/// The rows in a chunk when they do.
const DENSE_ROWS: usize = 192;

/// Calls `function::<V>(isa, …)` for the widest vector of `$real` that the options and the
/// processor allow, and gives its level too.
macro_rules! on_widest {
    ($real:ty, $options:expr, $function:ident($($argument:expr),*)) => {'chosen: {
        use $crate::SimdLevel;
        use $crate::simd::Real;

        #[cfg(target_arch = "x86_64")]
        if let Some(isa) = pulp::x86::V4::try_new().filter(|_| $options.allows(SimdLevel::Avx512)) {
            break 'chosen (SimdLevel::Avx512, $function::<<$real as Real>::Avx512>(isa, $($argument),*));
        }
        #[cfg(target_arch = "x86_64")]
        if let Some(isa) = pulp::x86::V3::try_new().filter(|_| $options.allows(SimdLevel::Avx2)) {
            break 'chosen (SimdLevel::Avx2, $function::<<$real as Real>::Avx2>(isa, $($argument),*));
        }
        break 'chosen (SimdLevel::Portable, $function::<<$real as Real>::Portable>((), $($argument),*));
    }};
}
pub(super) use on_widest;

/// An [`Engine`] with its real type hidden.
pub(super) trait Runner<S>: Send + Sync {
    fn simd_level(&self) -> SimdLevel;
    fn scratch_len(&self) -> usize;
    /// Without `input`, works in place. Without `scratch`, uses the plan's own, and its threads.
    fn run(&self, inverse: bool, input: Option<&[S]>, rows: &mut [S], scratch: Option<&mut [S]>);
}

pub(super) struct Engine<T> {
    level: SimdLevel,
    /// Forward, then inverse.
    stages: [BoxedStage<T>; 2],
    /// The reals in a chunk. Threads take whole chunks, so they cannot change the results.
    chunk: usize,
    scratch: ScratchPool<T>,
    #[cfg_attr(not(feature = "rayon"), expect(dead_code, reason = "only rayon has threads"))]
    threads: usize,
}

impl<T: Real> Engine<T> {
    pub(super) fn new(recipe: &Recipe, planes: usize, options: &PlanOptions) -> Self {
        let (level, stages) = on_widest!(T, options, build(recipe, planes, options.scaling));
        let row = planes * recipe.len();
        let row_bytes = row * size_of::<T>();
        let is_dense = recipe.operations() / recipe.len() as u64 > DENSE_OPERATIONS;
        let rows = (CHUNK_BYTES / row_bytes).max(1);
        let rows = rows.next_multiple_of(if is_dense { DENSE_ROWS } else { MAX_LANES });
        let is_long = !is_dense && row_bytes > CHUNK_BYTES;
        let chunk = row * if is_long { 1 } else { rows.min(MAX_CHUNK_BYTES / row_bytes).max(1) };
        let needed = stages[0].scratch_len(chunk).max(stages[1].scratch_len(chunk));
        Self { level, stages, chunk, scratch: ScratchPool::new(needed), threads: options.threads }
    }

    fn run_chunks(&self, inverse: bool, input: Option<&[T]>, rows: &mut [T], scratch: &mut [T]) {
        let (stage, scratch) = (&self.stages[usize::from(inverse)], aligned(scratch));
        let mut run = |(input, chunk): (Option<&[T]>, &mut [T])| match input {
            Some(input) => stage.run_from(input, chunk, scratch),
            None => stage.run(chunk, scratch),
        };
        if (1..=self.chunk).contains(&rows.len()) {
            run((input, rows))
        } else {
            self.chunks(input, rows).for_each(run)
        }
    }

    fn chunks<'a>(
        &self,
        input: Option<&'a [T]>,
        rows: &'a mut [T],
    ) -> impl Iterator<Item = (Option<&'a [T]>, &'a mut [T])> {
        let mut inputs = input.unwrap_or_default().chunks(self.chunk);
        rows.chunks_mut(self.chunk).map(move |chunk| (inputs.next(), chunk))
    }

    #[cfg(feature = "rayon")]
    fn run_on_threads(&self, inverse: bool, input: Option<&[T]>, rows: &mut [T]) {
        use std::sync::{Mutex, PoisonError};

        let threads = if self.threads == 0 { rayon::current_num_threads() } else { self.threads };
        let workers = threads.min(rows.len().div_ceil(self.chunk));
        let chunks = Mutex::new(self.chunks(input, rows));
        let next = || chunks.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = || {
            self.scratch.lend(|scratch| {
                while let Some((input, chunk)) = next() {
                    self.run_chunks(inverse, input, chunk, scratch);
                }
            });
        };
        rayon::in_place_scope(|scope| {
            (1..workers).for_each(|_| scope.spawn(|_| work()));
            work();
        });
    }
}

impl<T: Real, S: Pod> Runner<S> for Engine<T> {
    fn simd_level(&self) -> SimdLevel {
        self.level
    }

    fn scratch_len(&self) -> usize {
        self.scratch.len().div_ceil(size_of::<S>() / size_of::<T>())
    }

    fn run(&self, inverse: bool, input: Option<&[S]>, rows: &mut [S], scratch: Option<&mut [S]>) {
        let (input, rows) = (input.map(cast_slice), cast_slice_mut(rows));
        match scratch {
            Some(scratch) => self.run_chunks(inverse, input, rows, cast_slice_mut(scratch)),
            #[cfg(feature = "rayon")]
            None if self.threads != 1 && rows.len() > self.chunk => {
                self.run_on_threads(inverse, input, rows)
            }
            None => self.scratch.lend(|scratch| self.run_chunks(inverse, input, rows, scratch)),
        }
    }
}

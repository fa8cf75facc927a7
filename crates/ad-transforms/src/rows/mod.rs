//! The row engine: a tree of stages that work on rows where they lie.
//!
//! Its kernels vectorise within a row. It serves long rows and single rows, and hands batches of
//! short rows to the [tile engine](crate::tile).

mod build;
mod build_real;
mod dense;
mod fourier;
mod haar;
mod half_length;
mod layout;
mod odd_cosine;
mod packed;
mod rader;
mod scalar;
mod spectrum;
mod tiled;
mod walsh;

pub(crate) use build::build;
pub(crate) use build_real::{RealSteps, build_real};
pub(crate) use spectrum::HalfSpectrum;

/// One direction of a linear map, on any number of whole rows of reals.
pub(crate) trait Stage<T: Copy>: Send + Sync {
    /// `scratch` may hold anything; it is fastest if it starts on a cache line.
    fn run(&self, rows: &mut [T], scratch: &mut [T]);

    /// [`run`](Self::run) from `input` into `output`, which has its length and may hold anything.
    fn run_from(&self, input: &[T], output: &mut [T], scratch: &mut [T]) {
        output.copy_from_slice(input);
        self.run(output, scratch);
    }

    /// The scratch needed for up to `values` reals of rows.
    fn scratch_len(&self, values: usize) -> usize;
}

pub(crate) type BoxedStage<T> = Box<dyn Stage<T>>;

/// The first `len` values of `scratch`, and the rest from the next cache line on.
fn take<T>(scratch: &mut [T], len: usize) -> (&mut [T], &mut [T]) {
    let (taken, rest) = scratch.split_at_mut(crate::simd::padded(len));
    (&mut taken[..len], rest)
}

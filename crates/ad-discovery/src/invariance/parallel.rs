//! The one place where the statistical code uses threads.

/// `[task(0), …, task(count − 1)]`, in that order on any number of threads.
pub(crate) fn map_indices<R: Send>(
    count: usize,
    task: impl Fn(usize) -> R + Send + Sync,
) -> Vec<R> {
    #[cfg(feature = "rayon")]
    {
        use rayon::prelude::*;
        (0..count).into_par_iter().map(task).collect()
    }
    #[cfg(not(feature = "rayon"))]
    (0..count).map(task).collect()
}

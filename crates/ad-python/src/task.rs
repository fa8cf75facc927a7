//! A search that another thread may cancel.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use algebraic_diversity::discovery::blind::Progress;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

#[pyclass(frozen, module = "algdiv._native")]
pub(crate) struct Task {
    /// 0 for one on each core.
    threads: usize,
    is_cancelled: Arc<AtomicBool>,
}

#[pymethods]
impl Task {
    #[new]
    fn new(threads: usize) -> Self {
        Self { threads, is_cancelled: Arc::default() }
    }

    fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }
}

impl Task {
    pub(crate) fn hook(&self) -> impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + use<> {
        let is_cancelled = self.is_cancelled.clone();
        move |_| match is_cancelled.load(Ordering::Relaxed) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }

    /// Works without the GIL, on a pool of its own: the global one does not survive a fork.
    pub(crate) fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce() -> T + Send,
    ) -> PyResult<T> {
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(self.threads).stack_size(STACK_BYTES);
        let refused = |error| PyRuntimeError::new_err(format!("cannot start threads: {error}"));
        let pool = pool.build().map_err(refused)?;
        Ok(py.detach(|| pool.install(work)))
    }
}

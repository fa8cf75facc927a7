//! Work on many rows: without the GIL, on threads, and in slices between which Ctrl-C is heard.

use std::fmt::Display;
use std::thread;

use pyo3::marker::Ungil;
use pyo3::prelude::*;

use crate::errors::OrRaise;

/// Under this many operations, taking the GIL back could cost more than the work.
const BRIEF: u64 = 1 << 17;
/// A thread does about this many between two checks for a signal: some tens of milliseconds.
const SLICE: u64 = 1 << 28;
/// Shares of short rows are whole tiles, so that results do not depend on the threads.
const TILE_ROWS: usize = 16;

/// Releases the GIL, unless the work is brief.
pub(crate) fn detach_if_long<T: Ungil>(
    py: Python<'_>,
    operations: u64,
    work: impl Ungil + FnOnce() -> T,
) -> T {
    if operations < BRIEF { work() } else { py.detach(work) }
}

/// The sizes of one row's input and output, and its cost.
#[derive(Clone, Copy)]
pub(crate) struct Row {
    pub(crate) input: usize,
    pub(crate) output: usize,
    pub(crate) operations: u64,
}

/// Work on some whole rows. The input is empty if it is in place.
type Work<'a, A, B, E> = &'a (dyn Fn(&[A], &mut [B]) -> Result<(), E> + Sync);

impl Row {
    pub(crate) fn run<A: Sync, B: Send, E: Display + Send>(
        self,
        py: Python<'_>,
        input: &[A],
        output: &mut [B],
        workers: usize,
        work: Work<'_, A, B, E>,
    ) -> PyResult<()> {
        let (rows, cost) = (output.len() / self.output, self.operations.max(self.output as u64));
        if rows as u64 * cost < BRIEF {
            return work(input, output).or_raise();
        }
        let workers = workers.min((rows as u64 * cost / BRIEF) as usize).max(1);
        let share = rows.div_ceil(workers).min((SLICE / cost) as usize).max(1);
        let share = if cost < SLICE >> 8 { share.next_multiple_of(TILE_ROWS) } else { share };
        let mut inputs = input.chunks(share * self.input);
        let mut shares = output
            .chunks_mut(share * self.output)
            .map(|to| (inputs.next().unwrap_or_default(), to));
        while let Some(own) = shares.next() {
            let others: Vec<_> = shares.by_ref().take(workers - 1).collect();
            py.detach(|| side_by_side(own, others, work)).or_raise()?;
            py.check_signals()?;
        }
        Ok(())
    }
}

/// Threads of its own rather than a pool's, which a forked child would wait for in vain.
fn side_by_side<A: Sync, B: Send, E: Send>(
    own: (&[A], &mut [B]),
    others: Vec<(&[A], &mut [B])>,
    work: Work<'_, A, B, E>,
) -> Result<(), E> {
    thread::scope(|scope| {
        let threads: Vec<_> =
            others.into_iter().map(|(from, to)| scope.spawn(move || work(from, to))).collect();
        work(own.0, own.1)?;
        let join = |thread: thread::ScopedJoinHandle<'_, _>| {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        threads.into_iter().try_for_each(join)
    })
}

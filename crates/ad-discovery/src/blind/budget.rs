//! Limits on work and time, and reports of progress.

use std::time::Instant;

use super::{BlindOptions, Progress};

/// Why a search ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    WorkLimit,
    TimeLimit,
    Cancelled,
}

/// Only the calling thread spends, so the work limit falls at the same point in every run.
pub(super) struct Budget<'a> {
    options: &'a BlindOptions,
    deadline: Option<Instant>,
    spent: u64,
    progress: Progress,
    stop: Option<Stop>,
}

impl<'a> Budget<'a> {
    pub(super) fn start(options: &'a BlindOptions) -> Self {
        let deadline = options.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        let progress = Progress { fraction: 0.0, parameters: 0 };
        Self { options, deadline, spent: 0, progress, stop: None }
    }

    /// Records multiplications done, and tells the caller's hook.
    pub(super) fn spend(&mut self, work: u64) {
        self.spent = self.spent.saturating_add(work);
        if self.spent >= self.options.work_limit {
            self.stop.get_or_insert(Stop::WorkLimit);
        }
        self.advance(0.9 * self.spent as f64 / self.options.work_limit.max(1) as f64);
    }

    /// Reports that at least `fraction` is done, short of the end.
    pub(super) fn advance(&mut self, fraction: f64) {
        self.progress.fraction = self.progress.fraction.max(fraction.min(0.95));
        if self.is_interrupted() {
            return;
        }
        if self.options.progress.as_ref().is_some_and(|hook| hook(&self.progress).is_break()) {
            self.stop = Some(Stop::Cancelled);
        } else if self.is_late() {
            self.stop = Some(Stop::TimeLimit);
        }
    }

    pub(super) fn note_parameters(&mut self, parameters: usize) {
        self.progress.parameters = parameters;
    }

    /// Whether the time is up. Long tasks ask as they go.
    pub(super) fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(super) fn is_spent(&self) -> bool {
        self.stop.is_some()
    }

    /// Whether the caller is waiting for an answer at once.
    pub(super) fn is_interrupted(&self) -> bool {
        matches!(self.stop, Some(Stop::TimeLimit | Stop::Cancelled))
    }

    pub(super) fn stop(&self) -> Option<Stop> {
        self.stop
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent
    }

    pub(super) fn finish(self, parameters: usize) {
        if let Some(hook) = self.options.progress.as_ref() {
            // Nothing is left to cancel.
            let _ = hook(&Progress { fraction: 1.0, parameters });
        }
    }
}

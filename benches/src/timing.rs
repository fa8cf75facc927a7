//! Interleaved minimum-of-many timing. `peers/serve.py` times Python peers by the same rules.

use std::hint::black_box;
use std::time::Instant;

/// Seconds that a race gives each contender by default.
const SHARE: f64 = 0.06;
/// Seconds that one turn lasts, unless a single call takes longer.
pub(crate) const TURN: f64 = 0.004;
/// Calls are timed in bursts of at least this many seconds, to dwarf the cost of the clock.
const BURST: f64 = 20e-6;
/// Calls longer than this many seconds are likely to be interrupted on a busy machine.
const LONG_CALL: f64 = 1e-3;
/// Turns that everybody gets, unless they take more than `PATIENCE` seconds in all.
const LEAST_TURNS: usize = 5;
const PATIENCE: f64 = 2.0;

/// A named piece of work that can be timed again and again.
pub struct Contender<'a> {
    name: String,
    /// Takes one turn and gives the least seconds per call, or `None` if the work failed.
    turn: Box<dyn FnMut() -> Option<f64> + 'a>,
}

impl<'a> Contender<'a> {
    /// Work done on this thread. Time that the thread spends waiting for a processor is not counted.
    pub fn new<R>(name: impl Into<String>, work: impl FnMut() -> R + 'a) -> Self {
        Self::clocked(name, work, true)
    }

    /// Work done by several threads or by another process, timed by the wall clock alone.
    pub fn wall_clock<R>(name: impl Into<String>, work: impl FnMut() -> R + 'a) -> Self {
        Self::clocked(name, work, false)
    }

    /// Work that returns its own time in seconds, or `None` to withdraw from the race.
    pub fn self_timed(name: impl Into<String>, turn: impl FnMut() -> Option<f64> + 'a) -> Self {
        Self { name: name.into(), turn: Box::new(turn) }
    }

    fn clocked<R>(
        name: impl Into<String>,
        mut work: impl FnMut() -> R + 'a,
        on_this_thread: bool,
    ) -> Self {
        let mut best = f64::INFINITY;
        Self::self_timed(name, move || {
            let turn = Instant::now();
            // A second burst finds the cache warm; it is skipped only where that cannot matter.
            for bursts in 1.. {
                let calls = (BURST / best).ceil().max(1.0);
                let seconds = time(on_this_thread && best > LONG_CALL, || {
                    for _ in 0..calls as usize {
                        black_box(work());
                    }
                });
                best = best.min(seconds.max(1e-9) / calls);
                if turn.elapsed().as_secs_f64() > TURN && (bursts > 1 || best > 10.0 * TURN) {
                    break;
                }
            }
            Some(best)
        })
    }
}

/// The seconds of work on this thread that is too long to repeat, without those spent waiting.
pub fn time_once(work: impl FnOnce()) -> f64 {
    time(true, work)
}

fn time(discount_waiting: bool, work: impl FnOnce()) -> f64 {
    // The waiting is read inside the timed span, so that no more is taken off than was counted.
    let waited = || if discount_waiting { seconds_waited() } else { None };
    let start = Instant::now();
    let before = waited();
    work();
    let waiting = before.zip(waited()).map_or(0.0, |(before, after)| after - before);
    let seconds = start.elapsed().as_secs_f64();
    // A short remainder would be mostly the error of the scheduler's clock.
    if seconds - waiting > LONG_CALL { seconds - waiting } else { seconds }
}

/// How long this thread has been ready to run without a processor, where Linux tells.
fn seconds_waited() -> Option<f64> {
    let statistics = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
    Some(statistics.split(' ').nth(1)?.parse::<f64>().ok()? * 1e-9)
}

/// The shortest time of each contender that finished a race. The first is ours.
#[derive(Clone, Debug)]
pub struct Times {
    entries: Vec<(String, f64)>,
}

impl Times {
    /// Times measured in some other way: ours, then the peers' with their names, in seconds.
    pub fn new<'a>(ours: f64, peers: impl IntoIterator<Item = (&'a str, f64)>) -> Self {
        let named = std::iter::once(("ours", ours)).chain(peers);
        Self { entries: named.map(|(name, seconds)| (name.to_owned(), seconds)).collect() }
    }

    /// The times per item, when each call handled `items` of them.
    #[must_use]
    pub fn per(mut self, items: usize) -> Self {
        self.entries.iter_mut().for_each(|entry| entry.1 /= items as f64);
        self
    }

    /// Our time and those of the peers whose names are accepted.
    #[must_use]
    pub fn against(&self, accept: impl Fn(&str) -> bool) -> Self {
        Self::new(self.ours(), self.peers().filter(|(name, _)| accept(name)))
    }

    /// Seconds taken by the first contender.
    pub fn ours(&self) -> f64 {
        self.entries.first().map_or(f64::NAN, |entry| entry.1)
    }

    /// Names and seconds of the other contenders.
    pub fn peers(&self) -> impl Iterator<Item = (&str, f64)> {
        let peers = self.entries.iter().skip(1).filter(|entry| entry.1.is_finite());
        peers.map(|(name, seconds)| (name.as_str(), *seconds))
    }

    /// Name and seconds of the fastest peer, if any ran.
    pub fn fastest_peer(&self) -> Option<(&str, f64)> {
        self.peers().min_by(|a, b| a.1.total_cmp(&b.1))
    }
}

/// Lets the contenders, ours first, take turns for about 60 ms each.
///
/// An item may be a [`Contender`] or an `Option` of one; absent peers are skipped.
pub fn race<'a>(contenders: impl IntoIterator<Item = impl Into<Option<Contender<'a>>>>) -> Times {
    race_for(SHARE, contenders)
}

/// [`race`] with `share` seconds for each contender. Everybody gets five turns, or as many as
/// start within two seconds of its own time.
pub fn race_for<'a>(
    share: f64,
    contenders: impl IntoIterator<Item = impl Into<Option<Contender<'a>>>>,
) -> Times {
    struct Lane<'a> {
        contender: Contender<'a>,
        best: f64,
        spent: f64,
        withdrawn: bool,
    }
    let mut lanes: Vec<Lane> = (contenders.into_iter().filter_map(Into::into))
        .map(|contender| Lane { contender, best: f64::INFINITY, spent: 0.0, withdrawn: false })
        .collect();
    for round in 0..LEAST_TURNS.max((share / TURN) as usize) {
        let allowance = if round < LEAST_TURNS { PATIENCE.max(share) } else { 4.0 * share };
        for lane in lanes.iter_mut().filter(|lane| !lane.withdrawn && lane.spent < allowance) {
            let start = Instant::now();
            match (lane.contender.turn)() {
                Some(seconds) => lane.best = lane.best.min(seconds),
                None => lane.withdrawn = true,
            }
            lane.spent += start.elapsed().as_secs_f64();
        }
    }
    Times { entries: lanes.into_iter().map(|lane| (lane.contender.name, lane.best)).collect() }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::{Contender, race};

    #[test]
    fn contenders_alternate_and_keep_their_least_time() {
        let order = RefCell::new(String::new());
        let scripted = |name: &'static str, seconds: &'static [f64]| {
            let (order, mut seconds) = (&order, seconds.iter().copied());
            Some(Contender::self_timed(name, move || {
                order.borrow_mut().push_str(name);
                seconds.next()
            }))
        };
        let times = race([
            scripted("a", &[6.0, 2.0, 4.0]),
            None,
            scripted("b", &[]),
            scripted("c", &[8.0, 10.0]),
        ])
        .per(2);
        assert_eq!(order.into_inner(), "abcacaca");
        assert_eq!(times.ours(), 1.0);
        assert_eq!(times.peers().collect::<Vec<_>>(), [("c", 4.0)]);
    }
}

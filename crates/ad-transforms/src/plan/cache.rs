use std::any::Any;
use std::fmt;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::{Plan, PlanOptions, RealDft, RealSample, Sample};
use crate::{Error, Kernel, Recipe};

/// The most plans that are kept.
const MAX_PLANS: usize = 64;
/// The most values in the rows of those plans together; tables and scratch grow with them.
const MAX_VALUES: usize = 1 << 23;

/// The plans that were used last, for code that cannot keep its own. It can be a `static`.
///
/// It keeps up to 64 plans whose rows have 2²³ values together, and always the latest. Planning
/// holds no lock, so a long plan does not delay other threads.
///
/// ```
/// use ad_transforms::{Kernel, PlanCache, PlanOptions};
///
/// static PLANS: PlanCache = PlanCache::new();
///
/// let mut patch = [1.0_f32; 64];
/// PLANS.plan(Kernel::Dct2, &[8, 8], &[0, 1], &PlanOptions::default())?.forward(&mut patch)?;
/// assert!((patch[0] - 8.0).abs() < 1e-5);
/// # Ok::<(), ad_transforms::Error>(())
/// ```
#[derive(Default)]
pub struct PlanCache {
    /// The latest last.
    entries: Mutex<Vec<Entry>>,
}

struct Entry {
    kernel: Kernel,
    shape: Vec<usize>,
    axes: Vec<usize>,
    options: PlanOptions,
    plan: Box<dyn Any + Send + Sync>,
}

impl PlanCache {
    /// An empty cache.
    pub const fn new() -> Self {
        Self { entries: Mutex::new(Vec::new()) }
    }

    /// The plan of [`Recipe::along_axes`].
    ///
    /// # Errors
    /// Those of [`Recipe::along_axes`] and [`Plan::new`].
    pub fn plan<S: Sample>(
        &self,
        kernel: Kernel,
        shape: &[usize],
        axes: &[usize],
        options: &PlanOptions,
    ) -> Result<Plan<S>, Error> {
        let make = || Plan::with_options(&Recipe::along_axes(kernel, shape, axes)?, options);
        self.find_or(kernel, shape, axes, options, make)
    }

    /// The plan of [`RealDft::along_axes`].
    ///
    /// # Errors
    /// Those of [`RealDft::along_axes`].
    pub fn real_dft<T: RealSample>(
        &self,
        shape: &[usize],
        axes: &[usize],
        options: &PlanOptions,
    ) -> Result<RealDft<T>, Error> {
        self.find_or(Kernel::Dft, shape, axes, options, || {
            RealDft::along_axes(shape, axes, options)
        })
    }

    /// Drops every plan, which frees its tables and scratch once its clones are gone.
    pub fn clear(&self) {
        self.entries().clear();
    }

    fn entries(&self) -> MutexGuard<'_, Vec<Entry>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn find_or<P: Any + Clone + Send + Sync>(
        &self,
        kernel: Kernel,
        shape: &[usize],
        axes: &[usize],
        options: &PlanOptions,
        make: impl FnOnce() -> Result<P, Error>,
    ) -> Result<P, Error> {
        let mut entries = self.entries();
        let found = entries.iter().enumerate().rev().find_map(|(index, entry)| {
            let matches = (entry.kernel, &entry.shape[..], &entry.axes[..], &entry.options)
                == (kernel, shape, axes, options);
            Some((index, entry.plan.downcast_ref::<P>().filter(|_| matches)?.clone()))
        });
        if let Some((index, plan)) = found {
            entries[index..].rotate_left(1);
            return Ok(plan);
        }
        drop(entries);
        let plan = make()?;
        let (shape, axes, options) = (shape.to_vec(), axes.to_vec(), options.clone());
        self.insert(Entry { kernel, shape, axes, options, plan: Box::new(plan.clone()) });
        Ok(plan)
    }

    fn insert(&self, entry: Entry) {
        let values = |entry: &Entry| entry.shape.iter().product::<usize>();
        let mut entries = self.entries();
        let mut total = values(&entry) + entries.iter().map(values).sum::<usize>();
        while entries.len() >= MAX_PLANS || (total > MAX_VALUES && !entries.is_empty()) {
            total -= values(&entries.remove(0));
        }
        entries.push(entry);
    }
}

impl fmt::Debug for PlanCache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PlanCache({} plans)", self.entries().len())
    }
}

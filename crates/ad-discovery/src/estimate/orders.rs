//! The library's classes, for the columns in their own order or on a hidden grid.

use std::sync::Arc;

use ad_linalg::{Mat, Scalar};
use statrs::function::factorial::ln_factorial;

use super::class::Class;
use super::matrices::correlation;
use super::stationary::Stationary;
use super::target::{Rule, Target};
use super::validation::{ByFold, Validation};
use crate::Error;
use crate::library::{Layout, Library, Projection, least};

/// The groups, and as many transforms, that go on from the fit to all rows to the held-out trial.
const NOMINEES: usize = 3;

/// How well each class fits in one order of the columns.
pub(super) struct Order<'a> {
    layout: Option<Arc<ByFold<Layout>>>,
    of_covariances: Vec<Projection<'a>>,
    of_correlations: Vec<Projection<'a>>,
}

/// The order of a hidden path or grid, if the DCT does plainly better on it than in the `own` order.
pub(super) fn hidden_order<'a, T: Scalar>(
    validation: &Validation<T>,
    library: &'a Library,
    pilot: &Mat<T>,
    own: &Order<'_>,
) -> Result<Option<Order<'a>>, Error> {
    if validation.has_known_group() {
        return Ok(None);
    }
    let Some(layout) = Layout::find(validation.whole().covariance().as_ref())? else {
        return Ok(None);
    };
    let order = Order::new(library, &layout.arranged(pilot))?;
    let deviance = |order: &Order<'_>| {
        best_dct(&order.of_correlations).map_or(f64::INFINITY, |fit| fit.deviance)
    };
    // The best of `M!` orders gains about `log M!` nats by luck.
    let luck = 2.0 * ln_factorial(pilot.nrows() as u64) / validation.whole().count as f64;
    if deviance(&order) + luck >= deviance(own) {
        return Ok(None);
    }
    let find = |covariance: &Mat<T>, _| {
        Ok(Layout::find_among(covariance.as_ref(), Some(layout.shape()))?
            .unwrap_or_else(|| layout.clone()))
    };
    Ok(Some(Order { layout: Some(validation.found_apart(layout.clone(), find)?.into()), ..order }))
}

impl<'a> Order<'a> {
    /// `pilot` is a definite estimate with its variables in this order.
    pub(super) fn new<T: Scalar>(library: &'a Library, pilot: &Mat<T>) -> Result<Self, Error> {
        let of_correlations = library.projections(&correlation(pilot).0)?;
        Ok(Self { layout: None, of_covariances: library.projections(pilot)?, of_correlations })
    }

    /// The stationary class of the shape on which the DCT-II, its fast approximation, does best.
    pub(super) fn stationary<T: Scalar>(&self, size: usize) -> Result<Target<T>, Error> {
        let plain = [size];
        let shape = best_dct(&self.of_covariances).map_or(&plain[..], |fit| fit.candidate.shape());
        Ok(self.target(Rule::Stationary(Arc::new(Stationary::new(shape)?))))
    }

    /// `rule`, for the columns in this order.
    pub(super) fn target<T: Scalar>(&self, rule: Rule<T>) -> Target<T> {
        Target { layout: self.layout.clone(), ..Target::new(rule) }
    }

    /// The groups and the transforms that promise most.
    pub(super) fn nominees<T: Scalar>(
        &self,
        standardized: bool,
        rows: usize,
    ) -> Result<Vec<Target<T>>, Error> {
        let all = if standardized { &self.of_correlations } else { &self.of_covariances };
        let best = |has_group: bool| {
            let of_kind = all.iter().filter(|fit| fit.candidate.group().is_some() == has_group);
            let fits: Vec<_> = of_kind.filter(|fit| is_new(fit)).collect();
            let keys: Vec<f64> =
                fits.iter().map(|fit| -promise(fit.constraints, fit.deviance, rows)).collect();
            least(fits, &keys, NOMINEES)
        };
        let target = |fit: &Projection<'_>| {
            let rule = Rule::Candidate(fit.candidate.clone(), Arc::new(Class::of(fit.candidate)?));
            Ok(Target { standardized, ..self.target(rule) })
        };
        [true, false].into_iter().flat_map(best).map(target).collect()
    }
}

/// A class of `k` constraints removes `k` units of noise and departs from the samples by `D`, its
/// `deviance` over all the rows. The best linear shrinkage towards it gains about `k²/D`.
fn promise(constraints: usize, deviance: f64, rows: usize) -> f64 {
    let constraints = constraints as f64;
    constraints * constraints / (rows as f64 * deviance + 0.25 * constraints)
}

/// Whether the class is neither everything nor the diagonal, which are terms already.
fn is_new(fit: &Projection<'_>) -> bool {
    fit.constraints > 0 && fit.candidate.recipe().is_none_or(|recipe| recipe.operations() > 0)
}

fn best_dct<'a, 'b>(projections: &'a [Projection<'b>]) -> Option<&'a Projection<'b>> {
    let is_dct = |fit: &&Projection<'_>| {
        fit.candidate.recipe().is_some_and(|recipe| recipe.kernel_names() == ["dct2"])
    };
    projections.iter().filter(is_dct).min_by(|a, b| a.deviance.total_cmp(&b.deviance))
}

//! Runs the chosen method of discovery, and says what its group may claim.

use std::borrow::Cow;

use ad_discovery::blind::{self, Finding};
use ad_discovery::exact::{MatchedGroup, matched_group};
use ad_discovery::gevp::{self, GevpSearch};
use ad_discovery::invariance::{self, TestOptions};
use ad_discovery::library::{ClassScore, Library};
use ad_discovery::{Samples, alpha, group_delta};
use ad_groups::{Group, Permutation};
use ad_linalg::{Mat, MatRef, Scalar, check_hermitian, hermitian_part};

use super::{FitOptions, HERMITIAN_TOLERANCE, Method, Verdict};
use crate::Error;

/// The relative distance up to which a group that the complete search did not find counts as exact.
const ROUNDING: f64 = HERMITIAN_TOLERANCE / 20.0;

#[derive(Clone, Debug)]
pub(super) enum Evidence<T> {
    Exact(MatchedGroup),
    Blind(Box<Finding>),
    Gevp(GevpSearch<T>),
    /// The group was given, or taken from the library.
    Named(Group),
    Acting(Box<super::sparse::Acting<T>>),
}

impl<T: Scalar> Evidence<T> {
    fn group(&self) -> &Group {
        match self {
            Self::Exact(found) => found.group(),
            Self::Blind(finding) => finding.group(),
            Self::Gevp(search) => search.group(),
            Self::Named(group) => group,
            Self::Acting(acting) => acting.matched.group(),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Symmetry<T> {
    pub(super) group: Group,
    pub(super) verdict: Verdict,
    pub(super) delta: f64,
    pub(super) alpha: f64,
    pub(super) p_value: Option<f64>,
    pub(super) negated: Vec<usize>,
    pub(super) evidence: Evidence<T>,
}

impl<T: Scalar> Symmetry<T> {
    pub(super) fn of_matrix(matrix: MatRef<'_, T>, options: &FitOptions) -> Result<Self, Error> {
        options.refuse_rung()?;
        let approximate = options.tolerance.is_some() || options.delta_threshold.is_some();
        let library = || options.candidates(matrix.nrows());
        let evidence = match (&options.group, options.method) {
            (Some(group), _) => Evidence::Named(group.clone()),
            (_, Method::Gevp) => by_gevp(matrix, options.tolerance.unwrap_or(ROUNDING), options)?,
            (_, Method::Library) => Evidence::Named(largest_within(library()?, matrix, options)?),
            (_, Method::Exact) => Evidence::Exact(matched_group(matrix, options.exact())?),
            (_, Method::Auto) if !approximate => {
                Evidence::Exact(matched_group(matrix, options.exact())?)
            }
            (_, Method::Auto | Method::Blind) => {
                let options = options.blind.clone().candidates(library()?.groups());
                let hermitian = without_asymmetry(matrix).ok();
                let matrix = hermitian.as_ref().map_or(matrix, Mat::as_ref);
                Evidence::Blind(Box::new(blind::search_matrix(matrix, &options)?))
            }
        };
        let mut symmetry = Self::measured(evidence, matrix)?;
        let exact = match &symmetry.evidence {
            Evidence::Exact(found) => options.tolerance.is_none() || found.residual() <= ROUNDING,
            _ => 1.0 - symmetry.alpha <= ROUNDING * ROUNDING,
        };
        if !symmetry.group.is_trivial() {
            symmetry.verdict = if exact { Verdict::Exact } else { Verdict::Approximate };
        }
        Ok(symmetry)
    }

    /// Also returns the library's classes, best first.
    pub(super) fn of_samples(
        given: &Samples<T>,
        options: &FitOptions,
    ) -> Result<(Self, Vec<ClassScore>), Error> {
        // Only the blind search finds signs. The other methods get columns that run the same way.
        let is_signed = options.symmetry == crate::Symmetry::Signed;
        let reversed = if is_signed { given.reversed_columns() } else { Vec::new() };
        let samples = &*negated(given, &reversed)?;
        let (covariance, library) =
            (samples.covariance(), options.candidates(samples.variables())?);
        let (covariance, classes) = (covariance.as_ref(), library.rank(samples)?);
        let method = match options.method {
            Method::Auto if samples.variables() > blind::MAX_VARIABLES => Method::Library,
            method => method,
        };
        let fitting =
            || classes.iter().filter(|class| class.fits()).filter_map(|c| c.candidate().group());
        let evidence = match (&options.group, method) {
            (Some(group), _) => Evidence::Named(group.clone()),
            (_, Method::Exact) => Evidence::Exact(matched_group(covariance, options.exact())?),
            (_, Method::Gevp) => by_gevp_in_noise(samples, covariance, options)?,
            (_, Method::Library)
                if options.tolerance.is_some() || options.delta_threshold.is_some() =>
            {
                Evidence::Named(largest_within(library, covariance, options)?)
            }
            (_, Method::Library) => Evidence::Named(
                fitting().next().cloned().unwrap_or(Group::trivial(samples.variables())?),
            ),
            (_, Method::Auto | Method::Blind) => {
                let starts = if method == Method::Auto { library.groups() } else { Vec::new() };
                let options = options
                    .blind
                    .clone()
                    .candidates(starts)
                    .signed(is_signed)
                    .try_standardized(true);
                return Ok((Self::of_finding(blind::search(given, &options)?), classes));
            }
        };
        options.refuse_rung()?;
        let mut symmetry = Self { negated: reversed, ..Self::measured(evidence, covariance)? };
        let group = &symmetry.group;
        let test = |group: &Group| p_value(samples, group, options);
        let (verdict, p_value) = match group.is_trivial() {
            true => (Verdict::NoSymmetry, 1.0),
            false => {
                let p_value = test(group)?;
                // Another group that fits, and that this one does not imply, leaves the choice open.
                let chosen_here = options.group.is_none() && method == Method::Library;
                let rival = fitting().find(|other| chosen_here && !other.is_subgroup_of(group));
                let verdict = match rival {
                    _ if p_value < options.level => Verdict::Approximate,
                    Some(rival) if test(rival)? >= options.level => Verdict::TooFewSamples,
                    _ => Verdict::Supported,
                };
                (verdict, p_value)
            }
        };
        (symmetry.verdict, symmetry.p_value) = (verdict, Some(p_value));
        Ok((symmetry, classes))
    }

    fn of_finding(finding: Finding) -> Self {
        let step = finding.chosen();
        Self {
            group: step.group().clone(),
            verdict: verdict_of(&finding),
            delta: step.delta(),
            alpha: step.alpha(),
            p_value: step.p_value().or(Some(1.0)),
            negated: step.negated().to_vec(),
            evidence: Evidence::Blind(Box::new(finding)),
        }
    }

    /// The subgroup of the generators that need no signs once the columns are negated.
    pub(super) fn plain_group(&self) -> Result<Group, Error> {
        let signs = match &self.evidence {
            Evidence::Blind(finding) if !finding.chosen().signs().is_empty() => {
                finding.chosen().signs()
            }
            _ => return Ok(self.group.clone()),
        };
        let is_negated = |column: usize| self.negated.binary_search(&column).is_ok();
        let is_plain = |(g, signs): &(&Permutation, &Vec<i8>)| {
            let flips = |i: usize| (signs[i] < 0) ^ is_negated(i) ^ is_negated(g.image(i));
            (1..g.degree()).all(|i| flips(i) == flips(0))
        };
        let plain = self.group.generators().iter().zip(signs).filter(is_plain);
        Ok(Group::new(self.group.degree(), plain.map(|(g, _)| g.clone()).collect())?)
    }

    /// With δ and α as they are known.
    pub(super) fn of_exact(
        group: Group,
        verdict: Verdict,
        (delta, alpha): (f64, f64),
        evidence: Evidence<T>,
    ) -> Self {
        Self { group, verdict, delta, alpha, p_value: None, negated: Vec::new(), evidence }
    }

    /// Whether the matrix, or the population's covariance, is claimed to be invariant.
    pub(super) fn holds(&self) -> bool {
        matches!(self.verdict, Verdict::Exact | Verdict::Supported)
    }

    fn measured(evidence: Evidence<T>, matrix: MatRef<'_, T>) -> Result<Self, Error> {
        let group = evidence.group().clone();
        let unchanged = matches!(&evidence, Evidence::Exact(found) if found.residual() == 0.0);
        let (delta, alpha) = match unchanged || group.is_trivial() {
            true => (0.0, 1.0),
            false => (group_delta(&group, matrix)?, alpha(&group, matrix)?),
        };
        Ok(Self {
            group,
            verdict: Verdict::NoSymmetry,
            delta,
            alpha,
            p_value: None,
            negated: Vec::new(),
            evidence,
        })
    }
}

pub(super) fn negated<'a, T: Scalar>(
    samples: &'a Samples<T>,
    columns: &[usize],
) -> Result<Cow<'a, Samples<T>>, Error> {
    Ok(if columns.is_empty() {
        Cow::Borrowed(samples)
    } else {
        Cow::Owned(samples.negated(columns)?)
    })
}

/// The largest δ of a permutation whose group's average lies within this relative `distance`.
fn delta_at(distance: f64, variables: usize) -> f64 {
    2.0 * distance / (variables as f64).sqrt()
}

/// The expected relative error of the covariance of `count` Gaussian rows.
fn sampling_noise<T: Scalar>(covariance: MatRef<'_, T>, count: usize) -> f64 {
    let trace: f64 = (0..covariance.nrows()).map(|i| covariance[(i, i)].re()).sum();
    ((1.0 + (trace / covariance.norm_l2()).powi(2)) / count as f64).sqrt()
}

fn p_value<T: Scalar>(
    samples: &Samples<T>,
    group: &Group,
    options: &FitOptions,
) -> Result<f64, Error> {
    let options = TestOptions::default().seed(options.seed).level(options.level);
    Ok(invariance::test(samples, group, &options)?.p_value())
}

fn without_asymmetry<T: Scalar>(matrix: MatRef<'_, T>) -> Result<Mat<T>, Error> {
    check_hermitian(matrix, HERMITIAN_TOLERANCE)?;
    Ok(hermitian_part(matrix))
}

/// Generators that each pass a threshold can make a group that does not, so a threshold of our
/// own choosing is lowered while the samples plainly reject the result.
fn by_gevp_in_noise<T: Scalar>(
    samples: &Samples<T>,
    covariance: MatRef<'_, T>,
    options: &FitOptions,
) -> Result<Evidence<T>, Error> {
    const PLAINLY_REJECTED: f64 = 1e-3;
    const LOWERINGS: usize = 8;
    let noise = sampling_noise(samples.normalized().covariance().as_ref(), samples.count());
    let mut distance = options.tolerance.unwrap_or(noise);
    let mut evidence = by_gevp(covariance, distance, options)?;
    let stated = options.tolerance.is_some() || options.delta_threshold.is_some();
    for _ in 0..LOWERINGS {
        if stated
            || evidence.group().is_trivial()
            || p_value(samples, evidence.group(), options)? >= PLAINLY_REJECTED
        {
            break;
        }
        distance *= 0.75;
        evidence = by_gevp(covariance, distance, options)?;
    }
    Ok(evidence)
}

fn by_gevp<T: Scalar>(
    matrix: MatRef<'_, T>,
    distance: f64,
    options: &FitOptions,
) -> Result<Evidence<T>, Error> {
    let matrix = without_asymmetry(matrix)?;
    let options = options.gevp(delta_at(distance, matrix.nrows()));
    Ok(Evidence::Gevp(gevp::search(matrix.as_ref(), &options)?))
}

fn verdict_of(finding: &Finding) -> Verdict {
    match finding.verdict() {
        blind::Verdict::Supported => Verdict::Supported,
        blind::Verdict::TooFewSamples => Verdict::TooFewSamples,
        blind::Verdict::Approximate => Verdict::Approximate,
        _ => Verdict::NoSymmetry,
    }
}

/// The library's largest group that is within the δ threshold or, failing one, the tolerance.
fn largest_within<T: Scalar>(
    library: &Library,
    matrix: MatRef<'_, T>,
    options: &FitOptions,
) -> Result<Group, Error> {
    let tolerance = options.tolerance.unwrap_or(ROUNDING);
    let threshold = options.delta_threshold.unwrap_or(delta_at(tolerance, matrix.nrows()));
    let mut groups = library.groups();
    groups.sort_by_cached_key(|group| std::cmp::Reverse(group.order()));
    for group in groups {
        if group_delta(&group, matrix)? <= threshold
            && (options.delta_threshold.is_some()
                || 1.0 - alpha(&group, matrix)? <= tolerance * tolerance)
        {
            return Ok(group);
        }
    }
    Ok(Group::trivial(matrix.nrows())?)
}

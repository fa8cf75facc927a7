//! How far the entries of each orbital lie apart, and whether rounding explains it.

use ad_groups::Group;
use ad_linalg::{MatRef, Scalar};

use super::precision::Precision;
use super::{CLEAR_GAP, MAX_ROUNDING, Scales, part, parts};
use crate::Error;

/// What cancellation leaves of a zero when the large entries happen to show no rounding.
const CANCELLATION: f64 = 16.0 * f64::EPSILON;
/// Differences that are all below this are too small to come from cancellation.
const BELOW_CANCELLATION: f64 = 1e-18;
/// The noise of double arithmetic that a shorter format may hide in the large entries.
const HIDDEN_NOISE: f64 = 1e-11;
/// Typical noise in doubles up to this needs no further evidence.
const PLAIN_NOISE: f64 = 2e-12;
/// How far the worst noise may exceed the typical.
const NOISE_TAIL: f64 = 100.0;

/// The least and greatest value of the real or imaginary parts on one orbital.
struct Spread {
    low: f64,
    high: f64,
    /// One over the local scale.
    factor: f64,
    on_diagonal: bool,
    /// False if the orbital is only an entry and its mirror image, which agree with or without noise.
    shows_noise: bool,
}

impl Spread {
    fn range(&self) -> f64 {
        self.high * self.factor - self.low * self.factor
    }

    fn magnitude(&self) -> f64 {
        self.low.abs().max(self.high.abs())
    }
}

pub(super) struct Spreads(Vec<Spread>);

/// What rounding can explain, relative to the local scale.
pub(super) struct Rounding {
    /// The largest difference that it explains.
    pub(super) bound: f64,
    /// The largest difference that it does not.
    pub(super) excess: Option<f64>,
    /// Whether it explains more than doubles usually lose, so that it may be hiding a signal.
    pub(super) doubtful: bool,
}

impl Spreads {
    pub(super) fn of<T: Scalar>(
        matrix: MatRef<'_, T>,
        scales: &Scales,
        group: &Group,
    ) -> Result<Self, Error> {
        let mut spreads = Vec::new();
        if group.is_trivial() {
            return Ok(Self(spreads));
        }
        let orbitals = group.orbitals()?;
        for which in parts::<T>() {
            // Rows of labels meet columns of entries: this surveys the transpose, in memory order.
            let mut extents = vec![(f64::INFINITY, f64::NEG_INFINITY); orbitals.count()];
            for (labels, column) in orbitals.labels().chunks(matrix.nrows()).zip(matrix.col_iter())
            {
                for (&label, &entry) in labels.iter().zip(column.iter()) {
                    let (value, extent) = (part(entry, which), &mut extents[label as usize]);
                    if value < extent.0 || value > extent.1 {
                        *extent = (extent.0.min(value), extent.1.max(value));
                    }
                }
            }
            for (label, (low, high)) in extents.into_iter().enumerate() {
                let (size, (i, j)) = (orbitals.sizes()[label], orbitals.representative(label));
                let mirrored = i != j && orbitals.transpose(label) == label;
                let shows_noise = size > 1 + usize::from(mirrored);
                if size > 1 && (low, high) != (0.0, 0.0) {
                    let factor = scales.factor(i, j);
                    spreads.push(Spread { low, high, factor, on_diagonal: i == j, shows_noise });
                }
            }
        }
        Ok(Self(spreads))
    }

    pub(super) fn worst(&self) -> f64 {
        self.0.iter().map(Spread::range).fold(0.0, f64::max)
    }

    /// Allows `floor`, and the last places of each value in its format.
    fn allowing(&self, floor: f64, precision: Precision) -> Rounding {
        let mut rounding = Rounding { bound: floor, excess: None, doubtful: false };
        for spread in &self.0 {
            let allowed = floor + last_places(spread, precision);
            rounding.bound = rounding.bound.max(allowed);
            if spread.range() > allowed {
                rounding.excess = Some(spread.range().max(rounding.excess.unwrap_or(0.0)));
            }
        }
        rounding
    }

    pub(super) fn within(&self, tolerance: f64) -> Rounding {
        self.allowing(tolerance, Precision::Double)
    }

    /// Judges the noise from the large entries, where any rounding must show.
    /// `is_asymmetric_at(tolerance)` tells whether no symmetry survives that tolerance.
    pub(super) fn rounding(
        &self,
        stated: Precision,
        is_asymmetric_at: impl FnOnce(f64) -> Result<bool, Error>,
    ) -> Result<Rounding, Error> {
        if self.worst() == 0.0 {
            return Ok(self.within(0.0));
        }
        let precision =
            Precision::of(stated, self.0.iter().flat_map(|spread| [spread.low, spread.high]));
        let too_fine = precision == Precision::Double && self.worst() < BELOW_CANCELLATION;
        if too_fine || precision == Precision::Integer {
            return Ok(self.allowing(0.0, precision));
        }
        let large = self.large();
        let slip = |spread: &&Spread| {
            let allowed = last_places(spread, precision);
            (spread.range() > 0.0 && spread.range() <= allowed).then_some(allowed)
        };
        let least = if precision == Precision::Double { CANCELLATION } else { HIDDEN_NOISE };
        let plain = large.iter().filter_map(slip).fold(least, f64::max);
        let mut typical = lower_median(large.iter().map(|spread| spread.range()).collect());
        let mut believed = typical <= PLAIN_NOISE || precision != Precision::Double;
        let hidden = self.hidden_noise(precision).filter(|&noise| noise > typical.max(plain));
        if let Some(noise) = hidden {
            (typical, believed) = (noise, is_asymmetric_at(plain)?);
        } else if !believed {
            believed = is_noisy_throughout(self.witnesses())
                && self.has_structure_above(typical)
                && is_asymmetric_at(PLAIN_NOISE)?;
        }
        let floor = if believed { plain.max(NOISE_TAIL * typical) } else { plain };
        // The ceiling bounds the step between neighbours; a whole orbital spreads a little wider.
        let rounding = self.allowing(floor.min(10.0 * MAX_ROUNDING), precision);
        let doubtful = believed && precision == Precision::Double && typical > PLAIN_NOISE;
        Ok(Rounding { doubtful, ..rounding })
    }

    fn witnesses(&self) -> impl Iterator<Item = &Spread> + Clone {
        self.0.iter().filter(|spread| spread.shows_noise)
    }

    fn large(&self) -> Vec<&Spread> {
        let size = |spread: &Spread| spread.magnitude() * spread.factor;
        self.witnesses().filter(|spread| size(spread) >= 0.01).collect()
    }

    /// Whether some entry off the diagonal stands clear of 0 and of the diagonal. If none does,
    /// the small differences are all that the matrix has to say.
    fn has_structure_above(&self, noise: f64) -> bool {
        let level = |spread: &Spread| spread.high * spread.factor;
        let plain: Vec<f64> =
            self.0.iter().filter(|s| s.on_diagonal).map(level).chain([0.0]).collect();
        let is_clear =
            |value: f64| plain.iter().all(|other| (value - other).abs() > CLEAR_GAP * noise);
        self.0.iter().filter(|spread| !spread.on_diagonal).map(level).any(is_clear)
    }

    /// Noise under the last place of a short format's large entries, which only small entries show.
    fn hidden_noise(&self, precision: Precision) -> Option<f64> {
        let unexplained = self.witnesses().filter(|s| s.range() > last_places(s, precision));
        let noise = lower_median(unexplained.map(Spread::range).collect());
        let can_show = |spread: &&Spread| last_places(spread, precision) < noise;
        let hidden = precision != Precision::Double && !self.witnesses().all(|s| can_show(&s));
        (hidden && is_noisy_throughout(self.witnesses().filter(can_show))).then_some(noise)
    }
}

/// Rounding touches nearly every orbital; a small signal need not.
fn is_noisy_throughout<'a>(spreads: impl Iterator<Item = &'a Spread> + Clone) -> bool {
    let mut noisy = spreads.clone().filter(|spread| spread.range() > 0.0);
    let count = noisy.clone().count();
    count >= 2 && 4 * count >= 3 * spreads.count() && noisy.any(|spread| !spread.on_diagonal)
}

fn last_places(spread: &Spread, precision: Precision) -> f64 {
    precision.slack() * precision.step(spread.magnitude()) * spread.factor
}

fn lower_median(mut values: Vec<f64>) -> f64 {
    match values.len() {
        0 => 0.0,
        len => *values.select_nth_unstable_by((len - 1) / 2, f64::total_cmp).1,
    }
}

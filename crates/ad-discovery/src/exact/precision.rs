//! The number format that a matrix has passed through.

use ad_linalg::{MatRef, Scalar};

use super::{MAX_ROUNDING, part, parts};

/// Fewer digits than this are taken as meant, and more as a double.
const ROUNDED_DIGITS: std::ops::RangeInclusive<i32> = 5..=12;
/// How many values must use their last place before the format is believed.
const WITNESSES: usize = 3;

/// The format in which a matrix was stored, which bounds what rounding can explain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Precision {
    /// Counts and weights that were never rounded.
    Integer,
    /// Text. Fewer than 5 digits are taken as meant, and more than 12 as [`Precision::Double`].
    /// So is a last place that fewer than three distinct values use.
    Decimal {
        /// The most significant digits in a value.
        digits: i32,
        /// No value has a digit below `10^last_place`.
        last_place: i32,
    },
    /// `f32`.
    Single,
    /// `f64`. Doubles may hold values that were rounded earlier, so those are looked for.
    #[default]
    Double,
}

impl Precision {
    /// What `stated` means for these values. Only doubles have their format judged from them.
    pub(super) fn of(stated: Self, values: impl Iterator<Item = f64> + Clone) -> Self {
        let values = values.map(f64::abs).filter(|&value| value != 0.0);
        let whole_under =
            |limit: f64| values.clone().all(|value| value.fract() == 0.0 && value < limit);
        match stated {
            _ if stated == Self::Integer || whole_under(2f64.powi(24)) => return Self::Integer,
            Self::Single => return stated,
            Self::Decimal { digits, last_place: 0 } if ROUNDED_DIGITS.contains(&digits) => {
                return Self::Integer;
            }
            // A few long values among short ones, such as 1.0001 and 1.0002, were meant.
            Self::Decimal { digits, .. } if ROUNDED_DIGITS.contains(&digits) => {
                let uses_last_place =
                    |&value: &f64| (value / stated.place(value)).round() % 10.0 != 0.0;
                if has_witnesses(values.clone().filter(uses_last_place), WITNESSES) {
                    return stated;
                }
            }
            _ => {}
        }
        let uses_last_bits = |value: &f64| (*value as f32).to_bits().trailing_zeros() < 6;
        if values.clone().all(|value| f64::from(value as f32) == value)
            && has_witnesses(values.clone().filter(uses_last_bits), 2)
        {
            return Self::Single;
        }
        match Self::decimal(values.clone()) {
            Some(rounded @ Self::Decimal { last_place: 1.., .. }) => rounded,
            // Beyond this, a double that arithmetic has rounded is too often whole by chance.
            _ if whole_under(2f64.powi(45)) => Self::Integer,
            other => other.unwrap_or(Self::Double),
        }
    }

    fn decimal(values: impl Iterator<Item = f64> + Clone) -> Option<Self> {
        let (mut digits, mut last_place) = (0, i32::MAX);
        for (first, last) in values.clone().map(decimal_places) {
            (digits, last_place) = (digits.max(first - last + 1), last_place.min(last));
            if digits > *ROUNDED_DIGITS.end() {
                return None;
            }
        }
        let uses_last_place = |value: &f64| {
            let (first, last) = decimal_places(*value);
            last == last_place.max(first - digits + 1)
        };
        (ROUNDED_DIGITS.contains(&digits)
            && has_witnesses(values.filter(uses_last_place), WITNESSES))
        .then_some(Self::Decimal { digits, last_place })
    }

    /// The worth of the last digit that text has near `magnitude`.
    fn place(self, magnitude: f64) -> f64 {
        let Self::Decimal { digits, last_place } = self else { return 0.0 };
        let first = magnitude.log10().floor().max(-400.0) as i32;
        10f64.powi(last_place.max(first - digits + 1))
    }

    /// The step between neighbouring numbers of this format near `magnitude`.
    pub(super) fn step(self, magnitude: f64) -> f64 {
        match self {
            Self::Integer => 0.0,
            Self::Decimal { .. } => {
                let step = self.place(magnitude);
                // Between values of one or two digits, a step is a difference and not a slip.
                if magnitude >= 100.0 * step { step } else { 0.0 }
            }
            Self::Single => magnitude * f64::from(f32::EPSILON),
            Self::Double => magnitude * f64::EPSILON,
        }
    }

    /// How many steps apart two roundings of one number may lie.
    pub(super) fn slack(self) -> f64 {
        match self {
            Self::Integer | Self::Decimal { .. } => 1.01,
            Self::Single => 4.0,
            Self::Double => 256.0,
        }
    }
}

/// The last place of the matrix's format, relative to its largest entry.
pub(super) fn coarseness<T: Scalar>(matrix: MatRef<'_, T>, stated: Precision) -> f64 {
    /// Columns enough to tell the format; reading all would cost as much as the search.
    const COLUMNS: usize = 16;
    let step = matrix.ncols().div_ceil(COLUMNS);
    coarseness_of(matrix.col_iter().step_by(step).flat_map(|column| column.iter().copied()), stated)
}

/// The same from a sample of the entries; 0 for integers.
pub(crate) fn coarseness_of<T: Scalar>(entries: impl Iterator<Item = T>, stated: Precision) -> f64 {
    let values: Vec<f64> =
        entries.flat_map(|x| parts::<T>().map(move |which| part(x, which))).collect();
    let largest = values.iter().fold(f64::MIN_POSITIVE, |most, value| value.abs().max(most));
    let precision = Precision::of(stated, values.iter().copied());
    (precision.slack() * precision.step(largest) / largest).min(MAX_ROUNDING)
}

/// The powers of ten of the first and last digits in the shortest text that reads as `value`.
fn decimal_places(value: f64) -> (i32, i32) {
    let text = format!("{value:e}");
    let (mantissa, exponent) = text.split_once('e').expect("the format has an exponent");
    let first: i32 = exponent.parse().expect("the exponent is an integer");
    (first, first + 1 - mantissa.bytes().filter(u8::is_ascii_digit).count() as i32)
}

fn has_witnesses(values: impl Iterator<Item = f64>, needed: usize) -> bool {
    let mut distinct = Vec::new();
    for value in values {
        if !distinct.contains(&value) {
            distinct.push(value);
        }
        if distinct.len() == needed {
            return true;
        }
    }
    false
}

//! The number format that a matrix has passed through, judged from its values.

use ad_linalg::{MatRef, Scalar, largest_magnitude};

use super::{MAX_ROUNDING, part, parts};

/// Fewer digits than this are taken as meant, and more as a double.
const ROUNDED_DIGITS: std::ops::RangeInclusive<i32> = 5..=12;
/// How many values must use their last place before the format is believed.
const WITNESSES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Precision {
    /// Counts and weights that were never rounded.
    Integer,
    /// Text with at most `digits` significant digits, and none below `10^last_place`.
    Decimal {
        digits: i32,
        last_place: i32,
    },
    Single,
    Double,
}

impl Precision {
    pub(super) fn of(values: impl Iterator<Item = f64> + Clone) -> Self {
        let values = values.map(f64::abs).filter(|&value| value != 0.0);
        let whole_under =
            |limit: f64| values.clone().all(|value| value.fract() == 0.0 && value < limit);
        if whole_under(2f64.powi(24)) {
            return Self::Integer;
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

    /// The step between neighbouring numbers of this format near `magnitude`.
    pub(super) fn step(self, magnitude: f64) -> f64 {
        match self {
            Self::Integer => 0.0,
            Self::Decimal { digits, last_place } => {
                let first = magnitude.log10().floor().max(-400.0) as i32;
                let step = 10f64.powi(last_place.max(first - digits + 1));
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
pub(super) fn coarseness<T: Scalar>(matrix: MatRef<'_, T>) -> f64 {
    /// Columns enough to tell the format; reading all would cost as much as the search.
    const COLUMNS: usize = 16;
    let step = matrix.ncols().div_ceil(COLUMNS);
    let sample = ad_linalg::Mat::from_fn(matrix.nrows(), matrix.ncols().div_ceil(step), |i, k| {
        matrix[(i, k * step)]
    });
    let entries = sample.col_iter().flat_map(|column| column.iter().copied());
    let values: Vec<f64> =
        entries.flat_map(|x| parts::<T>().map(move |which| part(x, which))).collect();
    let largest = largest_magnitude(sample.as_ref()).max(f64::MIN_POSITIVE);
    let precision = Precision::of(values.iter().copied());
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

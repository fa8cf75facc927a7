//! A table as bytes, for handing to another process.

use ad_linalg::Scalar;

use super::{Moments, Reservoir, Samples};
use crate::Error;

const MAGIC: usize = u32::from_le_bytes(*b"ADs1") as usize;

/// Little-endian words of 64 bits.
#[derive(Default)]
pub(super) struct Writer(Vec<u8>);

pub(super) struct Reader<'a>(&'a [u8]);

impl Writer {
    pub(super) fn word(&mut self, word: u64) {
        self.0.extend(word.to_le_bytes());
    }

    pub(super) fn count(&mut self, count: usize) {
        self.word(count as u64);
    }

    pub(super) fn values<T: Scalar>(&mut self, values: &[T]) {
        for value in values {
            self.word(value.re().to_bits());
            if T::IS_COMPLEX {
                self.word(value.im().to_bits());
            }
        }
    }
}

impl Reader<'_> {
    pub(super) fn word(&mut self) -> Option<u64> {
        let (word, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(u64::from_le_bytes(*word))
    }

    /// A count of at most `limit`.
    pub(super) fn count(&mut self, limit: usize) -> Option<usize> {
        self.word()?.try_into().ok().filter(|&count| count <= limit)
    }

    /// Finite values. Memory grows only as they are read.
    pub(super) fn values<T: Scalar>(&mut self, count: usize) -> Option<Vec<T>> {
        let mut part = || self.word().map(f64::from_bits).filter(|x| x.is_finite());
        (0..count)
            .map(|_| Some(T::from_parts(part()?, if T::IS_COMPLEX { part()? } else { 0.0 })))
            .collect()
    }
}

impl<T: Scalar> Samples<T> {
    /// The whole state, so that [`from_bytes`](Self::from_bytes) can go on where this left off.
    /// It is for passing between processes: another release may refuse it.
    ///
    /// ```
    /// use ad_discovery::Samples;
    ///
    /// let mut samples = Samples::new(2)?;
    /// samples.push_rows(&[1.0, 2.0, 4.0, 3.0])?;
    /// let copy = Samples::<f64>::from_bytes(&samples.to_bytes())?;
    /// assert_eq!(copy.covariance(), samples.covariance());
    /// # Ok::<(), ad_discovery::Error>(())
    /// ```
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut writer = Writer::default();
        let flags = [T::IS_COMPLEX, self.is_standardized, self.rows.is_some()].map(usize::from);
        [MAGIC, self.variables()].into_iter().chain(flags).for_each(|word| writer.count(word));
        self.moments.write(&mut writer);
        self.rows.iter().for_each(|rows| rows.write(&mut writer));
        writer.0
    }

    /// Undoes [`to_bytes`](Self::to_bytes).
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for bytes that are damaged, or of the other scalar type.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let read = |mut reader: Reader<'_>| {
            reader.count(MAGIC).filter(|&magic| magic == MAGIC)?;
            let variables = reader.count(super::MAX_VARIABLES).filter(|&count| count > 0)?;
            let mut flag = || reader.count(1).map(|flag| flag == 1);
            let (is_complex, is_standardized, has_rows) = (flag()?, flag()?, flag()?);
            let moments =
                Moments::read(&mut reader, variables).filter(|_| is_complex == T::IS_COMPLEX)?;
            let rows = match has_rows {
                true => Some(Reservoir::read(&mut reader, variables, moments.count())?),
                false => None,
            };
            reader.0.is_empty().then_some(Self { moments, rows, is_standardized })
        };
        read(Reader(bytes)).ok_or_else(|| Error::InvalidArgument {
            name: "the saved table",
            value: format!("{} bytes that cannot be read", bytes.len()),
            expected: "what `to_bytes` wrote for this scalar type",
        })
    }
}

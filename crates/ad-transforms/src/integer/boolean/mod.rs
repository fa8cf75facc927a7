//! Boolean functions on packed bits, and their Reed-Muller forms.

mod polarity;

pub use polarity::{MAX_EXHAUSTIVE_VARIABLES, Polarity};

use super::cube::pass;
use crate::Error;

/// The most variables of a [`TruthTable`], which then takes 256 MiB.
pub const MAX_VARIABLES: usize = 31;

/// For each variable that indexes within a word, the bits at which it is 0.
const WHERE_ZERO: [u64; 6] = [
    0x5555_5555_5555_5555,
    0x3333_3333_3333_3333,
    0x0f0f_0f0f_0f0f_0f0f,
    0x00ff_00ff_00ff_00ff,
    0x0000_ffff_0000_ffff,
    0x0000_0000_ffff_ffff,
];
const WORD_VARIABLES: usize = WHERE_ZERO.len();

/// `2ⁿ` packed bits: the values of a Boolean function, or its Reed-Muller coefficients.
///
/// Entry `x` is the value where variable `i` equals bit `i` of `x`. It is stored in bit `x % 64` of
/// word `x / 64`.
///
/// ```
/// use ad_transforms::integer::TruthTable;
///
/// let or = TruthTable::from_fn(2, |x| x != 0)?;
/// assert_eq!(or.reed_muller(0b00)?.words(), [0b1110]); // x₀ ⊕ x₁ ⊕ x₀x₁
/// assert_eq!(or.reed_muller(0b11)?.words(), [0b1001]); // 1 ⊕ x̄₀x̄₁
/// assert_eq!(or.best_polarity().mask(), 0b11);
/// # Ok::<(), ad_transforms::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TruthTable {
    variables: usize,
    words: Vec<u64>,
}

impl TruthTable {
    /// The table whose entry `x` is `value(x)`.
    ///
    /// # Errors
    /// If there are more than [`MAX_VARIABLES`].
    pub fn from_fn(variables: usize, mut value: impl FnMut(usize) -> bool) -> Result<Self, Error> {
        let mut words = vec![0; word_count(variables)?];
        for x in 0..1 << variables {
            words[x / 64] |= u64::from(value(x)) << (x % 64);
        }
        Ok(Self { variables, words })
    }

    /// The table with these entries.
    ///
    /// # Errors
    /// If their number is not a power of two, or is past the limit.
    pub fn from_bits(bits: &[bool]) -> Result<Self, Error> {
        Error::check_power_of_two(bits.len())?;
        Self::from_fn(bits.len().ilog2() as usize, |x| bits[x])
    }

    /// The table packed in these words. Under six variables, it is the low bits of one word.
    ///
    /// # Errors
    /// If there are more than [`MAX_VARIABLES`], the number of words is wrong, or a bit past the
    /// last entry is set.
    pub fn from_words(variables: usize, words: Vec<u64>) -> Result<Self, Error> {
        Error::check_equal("words", word_count(variables)?, words.len())?;
        let len = 1 << variables;
        if len < 64 && words[0] >> len != 0 {
            return Err(Error::StrayBits { word: words[0], len });
        }
        Ok(Self { variables, words })
    }

    /// The number of variables, `n`.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The packed entries.
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// The `2ⁿ` entries in order.
    pub fn bits(&self) -> impl ExactSizeIterator<Item = bool> + '_ {
        (0..1usize << self.variables).map(|x| self.words[x / 64] >> (x % 64) & 1 == 1)
    }

    /// The number of true entries: for coefficients, the number of terms.
    pub fn count_ones(&self) -> u64 {
        self.words.iter().map(|word| u64::from(word.count_ones())).sum()
    }

    /// The coefficients `c` of `f(x) = ⊕ c[S] ∏ (xᵢ ⊕ pᵢ)`, the product being over the bits `i` of
    /// `S`. Bit `i` of `polarity` is `pᵢ`: set, it complements variable `i`.
    ///
    /// Polarity 0 gives the algebraic normal form, and is the only one that is its own inverse.
    ///
    /// # Errors
    /// If `polarity` is not below `2ⁿ`.
    pub fn reed_muller(&self, polarity: u64) -> Result<Self, Error> {
        let mut table = self.fitting(polarity)?.clone();
        table.expand();
        table.complement_all(polarity);
        Ok(table)
    }

    /// The function that has these coefficients in this polarity.
    ///
    /// # Errors
    /// If `polarity` is not below `2ⁿ`.
    pub fn inverse_reed_muller(&self, polarity: u64) -> Result<Self, Error> {
        let mut table = self.fitting(polarity)?.clone();
        table.complement_all(polarity);
        table.expand();
        Ok(table)
    }

    fn fitting(&self, polarity: u64) -> Result<&Self, Error> {
        match polarity >> self.variables {
            0 => Ok(self),
            _ => Err(Error::InvalidPolarity { polarity, variables: self.variables }),
        }
    }

    /// Swaps values and the coefficients of polarity 0.
    fn expand(&mut self) {
        for (variable, mask) in WHERE_ZERO.iter().enumerate().take(self.variables) {
            self.words.iter_mut().for_each(|word| *word ^= (*word & mask) << (1 << variable));
        }
        for level in 0..self.words.len().ilog2() {
            pass(&mut self.words, 1 << level, |low, high| (low, high ^ low));
        }
    }

    fn complement_all(&mut self, polarity: u64) {
        for variable in (0..self.variables).filter(|variable| polarity >> variable & 1 == 1) {
            self.complement(variable);
        }
    }

    /// Rewrites coefficients for the other polarity of one variable: `a ⊕ bx = (a ⊕ b) ⊕ bx̄`.
    #[inline(always)]
    fn complement(&mut self, variable: usize) {
        match variable.checked_sub(WORD_VARIABLES) {
            None => self.words.iter_mut().for_each(|word| *word = complemented(*word, variable)),
            Some(level) => pass(&mut self.words, 1 << level, |low, high| (low ^ high, high)),
        }
    }
}

#[inline(always)]
fn complemented(word: u64, variable: usize) -> u64 {
    word ^ (word >> (1 << variable) & WHERE_ZERO[variable])
}

fn word_count(variables: usize) -> Result<usize, Error> {
    Error::check_limit("number of variables", variables, MAX_VARIABLES)?;
    Ok(1 << variables.saturating_sub(WORD_VARIABLES))
}

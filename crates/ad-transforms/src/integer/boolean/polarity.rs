//! The search for the Reed-Muller form with the fewest terms.

use pulp::{Arch, Simd, WithSimd};

use super::{TruthTable, WORD_VARIABLES, complemented};
use crate::Error;

/// The most variables of [`TruthTable::exhaustive_polarity`]. Each one more triples the work.
pub const MAX_EXHAUSTIVE_VARIABLES: usize = 24;

/// The most variables at which [`TruthTable::best_polarity`] is exhaustive.
const QUICK_VARIABLES: usize = 20;

/// The outcome of a search for the polarity with the fewest terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Polarity {
    mask: u64,
    terms: u64,
    is_complete: bool,
}

impl Polarity {
    /// The argument for [`TruthTable::reed_muller`]: bit `i` complements variable `i`.
    pub fn mask(&self) -> u64 {
        self.mask
    }

    /// The number of terms in that form.
    pub fn terms(&self) -> u64 {
        self.terms
    }

    /// Whether every polarity was considered, so that none has fewer terms.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

impl TruthTable {
    /// [`exhaustive_polarity`](Self::exhaustive_polarity) up to 20 variables, and
    /// [`greedy_polarity`](Self::greedy_polarity) beyond.
    pub fn best_polarity(&self) -> Polarity {
        if self.variables <= QUICK_VARIABLES { self.search_all() } else { self.greedy_polarity() }
    }

    /// The polarity with the fewest terms; of several, the smallest. The work grows as `3ⁿ`.
    ///
    /// # Errors
    /// If there are more than [`MAX_EXHAUSTIVE_VARIABLES`].
    pub fn exhaustive_polarity(&self) -> Result<Polarity, Error> {
        let what = "number of variables of an exhaustive search";
        Error::check_limit(what, self.variables, MAX_EXHAUSTIVE_VARIABLES)?;
        Ok(self.search_all())
    }

    /// A polarity that no change of one variable improves: the better end of two steepest descents,
    /// from no variable complemented and from all. It need not be the best.
    pub fn greedy_polarity(&self) -> Polarity {
        let [plain, complemented] = [0, (1 << self.variables) - 1].map(|mask| {
            let mut coefficients = self.clone();
            coefficients.expand();
            coefficients.complement_all(mask);
            Arch::new().dispatch(Descent { coefficients, mask })
        });
        if complemented.terms < plain.terms { complemented } else { plain }
    }

    fn search_all(&self) -> Polarity {
        let mut coefficients = self.clone();
        coefficients.expand();
        let mut terms = vec![0; 64 * self.words.len()];
        let mut scratch = terms.clone();
        count_terms(Arch::new(), &mut coefficients.words, &mut terms, &mut scratch);
        let counts = terms.into_iter().zip(0..1 << self.variables);
        let (terms, mask) = counts.fold((u32::MAX, 0), Ord::min);
        Polarity { mask, terms: terms.into(), is_complete: true }
    }
}

/// Writes the number of terms of every polarity, and leaves the coefficients as it found them.
///
/// With the last variable `x`, the two forms are `a ⊕ bx` and `(a ⊕ b) ⊕ bx̄`. They share `b`, so
/// three searches of half the size do the work of the four that one long Gray code would make.
fn count_terms(arch: Arch, coefficients: &mut [u64], terms: &mut [u32], scratch: &mut [u32]) {
    if let [word] = *coefficients {
        return arch.dispatch(GrayWalk { word, terms });
    }
    let (a, b) = coefficients.split_at_mut(coefficients.len() / 2);
    let (shared, scratch) = scratch.split_at_mut(terms.len() / 2);
    count_terms(arch, b, shared, scratch);
    for half in terms.chunks_exact_mut(shared.len()) {
        count_terms(arch, a, half, scratch);
        half.iter_mut().zip(&*shared).for_each(|(own, shared)| *own += shared);
        a.iter_mut().zip(&*b).for_each(|(a, b)| *a ^= b);
    }
}

/// Counts the terms of all 64 polarities of one word, in Gray-code order: one flip each.
struct GrayWalk<'a> {
    word: u64,
    terms: &'a mut [u32],
}

impl WithSimd for GrayWalk<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let (mut word, terms) = (self.word, &mut self.terms[..64]);
        terms[0] = word.count_ones();
        for step in 1..64usize {
            word = complemented(word, step.trailing_zeros() as usize);
            terms[step ^ (step >> 1)] = word.count_ones();
        }
    }
}

struct Descent {
    coefficients: TruthTable,
    mask: u64,
}

impl WithSimd for Descent {
    type Output = Polarity;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Polarity {
        let Self { mut coefficients, mut mask } = self;
        let mut terms = coefficients.count_ones();
        loop {
            let mut step = None;
            for variable in 0..coefficients.variables {
                let count = terms_if_complemented(&coefficients.words, variable);
                if count < terms {
                    (terms, step) = (count, Some(variable));
                }
            }
            let Some(variable) = step else { return Polarity { mask, terms, is_complete: false } };
            coefficients.complement(variable);
            mask ^= 1 << variable;
        }
    }
}

#[inline(always)]
fn terms_if_complemented(words: &[u64], variable: usize) -> u64 {
    let mut terms = 0;
    if let Some(level) = variable.checked_sub(WORD_VARIABLES) {
        for block in words.chunks_exact(2 << level) {
            for (low, high) in block.iter().zip(&block[1 << level..]) {
                terms += u64::from((low ^ high).count_ones() + high.count_ones());
            }
        }
    } else {
        for &word in words {
            terms += u64::from(complemented(word, variable).count_ones());
        }
    }
    terms
}

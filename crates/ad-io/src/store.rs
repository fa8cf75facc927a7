use num_complex::Complex64;

use crate::number::KindTally;
use crate::{Entries, Kind, Number};

/// A list of numbers packed at the narrowest kind that holds them all: 8 bytes each unless complex.
pub(crate) struct Store {
    tally: KindTally,
    words: Vec<u64>,
}

impl Store {
    pub(crate) fn new() -> Self {
        Self { tally: KindTally::EMPTY, words: Vec::new() }
    }

    pub(crate) fn at_least(kind: Kind) -> Self {
        let mut store = Self::new();
        store.widen(kind);
        store
    }

    #[inline]
    pub(crate) fn kind(&self) -> Kind {
        self.tally.kind()
    }

    pub(crate) fn len(&self) -> usize {
        self.words.len() / words_in(self.kind())
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> Number {
        let kind = self.kind();
        unpack(kind, &self.words[index * words_in(kind)..])
    }

    #[inline]
    pub(crate) fn push(&mut self, number: Number) {
        pack(self.admit(number), |word| self.words.push(word));
    }

    #[inline]
    pub(crate) fn set(&mut self, index: usize, number: Number) {
        let number = self.admit(number);
        let mut at = index * words_in(self.kind());
        pack(number, |word| {
            self.words[at] = word;
            at += 1;
        });
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.words.truncate(len * words_in(self.kind()));
        self.words.shrink_to_fit();
    }

    /// The numbers' bits, to be reordered.
    pub(crate) fn words(&mut self) -> &mut [u64] {
        &mut self.words
    }

    pub(crate) fn widen(&mut self, kind: Kind) {
        let before = self.kind();
        self.tally.widen(kind);
        self.repack(before);
    }

    pub(crate) fn into_entries(mut self) -> Entries {
        self.widen(Kind::Real);
        if self.kind() == Kind::Real {
            return Entries::Real(self.words.into_iter().map(f64::from_bits).collect());
        }
        // Piece by piece from the end, so that the values are never held twice.
        let mut values = Vec::with_capacity(self.len());
        while !self.words.is_empty() {
            let start = self.len().saturating_sub(1 << 20);
            values.extend((start..self.len()).rev().map(|index| self.get(index).to_complex()));
            self.truncate(start);
        }
        values.reverse();
        Entries::Complex(values)
    }

    /// The number as the kind that holds it and all the others.
    #[inline]
    fn admit(&mut self, number: Number) -> Number {
        let before = self.kind();
        self.tally.add(number);
        if self.kind() != before {
            self.repack(before);
        }
        number.widened(self.kind())
    }

    #[cold]
    fn repack(&mut self, before: Kind) {
        let kind = self.kind();
        if words_in(kind) > words_in(before) {
            for old in std::mem::take(&mut self.words) {
                pack(unpack(before, &[old]).widened(kind), |word| self.words.push(word));
            }
        } else if kind != before {
            for place in &mut self.words {
                pack(unpack(before, &[*place]).widened(kind), |word| *place = word);
            }
        }
    }
}

/// How many 64-bit words one number takes.
pub(crate) fn words_in(kind: Kind) -> usize {
    if kind == Kind::Complex { 2 } else { 1 }
}

/// Emits the bits of a number.
#[inline]
pub(crate) fn pack(number: Number, mut emit: impl FnMut(u64)) {
    match number {
        Number::Integer(n) => emit(n as u64),
        Number::Unsigned(n) => emit(n),
        Number::Real(x) => emit(x.to_bits()),
        Number::Complex(z) => {
            emit(z.re.to_bits());
            emit(z.im.to_bits());
        }
    }
}

/// The number that [`pack`] put at the start of `words`.
#[inline]
pub(crate) fn unpack(kind: Kind, words: &[u64]) -> Number {
    let real = |index: usize| f64::from_bits(words[index]);
    match kind {
        Kind::Integer => Number::Integer(words[0] as i64),
        Kind::Unsigned => Number::Unsigned(words[0]),
        Kind::Real => Number::Real(real(0)),
        Kind::Complex => Number::Complex(Complex64::new(real(0), real(1))),
    }
}

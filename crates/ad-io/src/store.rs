use num_complex::Complex64;

use crate::number::KindTally;
use crate::{Kind, Number};

/// A list of numbers packed at the narrowest kind that holds them all: 8 bytes each unless complex.
pub(crate) struct Store {
    tally: KindTally,
    words: Vec<u64>,
}

impl Store {
    pub(crate) fn new() -> Self {
        Self { tally: KindTally::EMPTY, words: Vec::new() }
    }

    pub(crate) fn kind(&self) -> Kind {
        self.tally.kind()
    }

    pub(crate) fn len(&self) -> usize {
        self.words.len() / words_in(self.kind())
    }

    pub(crate) fn get(&self, index: usize) -> Number {
        let kind = self.kind();
        unpack(kind, &self.words[index * words_in(kind)..])
    }

    pub(crate) fn push(&mut self, number: Number) {
        let before = self.kind();
        self.tally.add(number);
        let kind = self.kind();
        if kind != before {
            for old in std::mem::take(&mut self.words).chunks(words_in(before)) {
                pack(unpack(before, old).widened(kind), |word| self.words.push(word));
            }
        }
        pack(number.widened(kind), |word| self.words.push(word));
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

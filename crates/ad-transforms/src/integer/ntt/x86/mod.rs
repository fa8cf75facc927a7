//! The fields that run on AVX2 and AVX-512.

mod goldilocks;
mod registers;
mod shoup;

use std::sync::Arc;

use pulp::x86::{V3, V4};

use self::goldilocks::Goldilocks;
use self::shoup::Shoup;
use super::field::Field;
use super::radix::Radix;
use super::sealed::Engine;

type Shared<T> = Arc<dyn Engine<T>>;

/// The engines that suit this processor, length and prime, fastest first.
pub(super) fn engines_32(len: usize, prime: u64, root: u64) -> impl Iterator<Item = Shared<u32>> {
    let wide = move || plan::<_, 16>(Shoup::new(V4::try_new()?, prime)?, len, prime, root);
    let narrow = move || plan::<_, 8>(Shoup::new(V3::try_new()?, prime)?, len, prime, root);
    std::iter::once_with(wide).chain(std::iter::once_with(narrow)).flatten()
}

/// As [`engines_32`].
pub(super) fn engines_64(len: usize, prime: u64, root: u64) -> impl Iterator<Item = Shared<u64>> {
    let wide = move || plan::<_, 8>(Goldilocks::new(V4::try_new()?, prime)?, len, prime, root);
    let narrow = move || plan::<_, 4>(Goldilocks::new(V3::try_new()?, prime)?, len, prime, root);
    std::iter::once_with(wide).chain(std::iter::once_with(narrow)).flatten()
}

fn plan<F: Field<L>, const L: usize>(
    field: F,
    len: usize,
    prime: u64,
    root: u64,
) -> Option<Shared<F::Word>> {
    (len >= L * L).then(|| Arc::new(Radix::new(field, len, prime, root)) as Shared<F::Word>)
}

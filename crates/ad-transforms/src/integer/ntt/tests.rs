//! Every engine that this processor can run must agree with the portable one.

use super::field::Scalar;
use super::radix::Radix;
use super::{Engine, Ntt, Residue};

/// Two rows in which the extreme residues, where reductions go wrong, are frequent.
fn awkward_rows<T: Residue>(len: usize, prime: u64) -> Vec<T> {
    let value = |index: u64| {
        let word = (index + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(index as u32);
        let choices = [0, 1, prime - 1, prime - 2, 1 << 32, u32::MAX.into(), word, !word];
        T::truncate(choices[(word % 251 % 8) as usize] % prime)
    };
    (0..2 * len as u64).map(value).collect()
}

fn outputs<T: Residue>(engine: &dyn Engine<T>, len: usize, prime: u64) -> Vec<u64> {
    // The leading value puts the rows off any vector alignment.
    let mut buffer = [vec![T::default()], awkward_rows(len, prime)].concat();
    let rows = &mut buffer[1..];
    let mut seen = vec![engine.largest(rows)];
    engine.inverse(rows);
    seen.extend(&*rows);
    engine.forward(rows);
    seen.extend(&*rows);
    let (first, second) = rows.split_at_mut(len);
    engine.inverse_of_product(first, second);
    engine.forward(second);
    seen.extend(&*rows);
    seen.into_iter().map(Into::into).collect()
}

fn check<T: Residue, E>(prime: T, engines: impl Fn(usize, u64, u64) -> E)
where
    E: Iterator<Item = std::sync::Arc<dyn Engine<T>>>,
{
    for len in (1..=15).map(|bits| 1 << bits) {
        let Ok(plan) = Ntt::new(len, prime) else { break };
        let (prime, root) = (prime.into(), plan.root().into());
        let expected = outputs(&Radix::new(Scalar::<T>::new(prime), len, prime, root), len, prime);
        for (rank, engine) in engines(len, prime, root).enumerate() {
            let agrees = outputs(&*engine, len, prime) == expected;
            assert!(agrees, "engine {rank}, length {len}, prime {prime}");
        }
    }
}

#[test]
fn vector_engines_equal_the_portable_one() {
    for prime in [257, 65537, 998_244_353, 2_147_352_577] {
        check::<u32, _>(prime, super::x86::engines_32);
    }
    check::<u64, _>(0xffff_ffff_0000_0001, super::x86::engines_64);
}

//! The exact transforms and the closed-form spectra, against their definitions and outside answers.

mod boolean;
mod convolution;
mod cube;
mod ntt;
mod outside;
mod spectra;

use proptest::test_runner::{Config, RngSeed};

fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::with_cases(128) }
}

/// Repeatable words with no simple pattern.
fn words(seed: u64) -> impl Iterator<Item = u64> {
    let next = |state: &u64| Some(state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1));
    std::iter::successors(Some(seed), next).skip(2).map(|state| state ^ (state >> 32))
}

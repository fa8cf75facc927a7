//! Abelian groups, and their extensions by `x ↦ -x`.

use std::collections::BTreeSet;

use num_bigint::BigUint;

use super::formula::Formula;
use crate::action::{Action, Move};
use crate::arithmetic::is_prime;
use crate::permutation::cycle_lengths;
use crate::{Group, Permutation};

/// Names an abelian group by its invariant factors, each of which divides the next.
pub(super) fn describe(group: &Group) -> Formula {
    let degree = group.degree();
    let lengths: BTreeSet<usize> =
        group.action().moves().iter().flat_map(|m| cycle_lengths(&m.on_support())).collect();
    let primes = (2..=degree).filter(|&p| lengths.iter().any(|n| n % p == 0) && is_prime(p));
    // Largest first.
    let mut factors: Vec<BigUint> = Vec::new();
    for prime in primes {
        // The p-th powers have index p^r, where r counts the factors that p still divides.
        let mut subgroup = group.clone();
        loop {
            let powers = powers(&subgroup, prime);
            let mut index = order(&subgroup) / order(&powers);
            let mut rank = 0;
            while index.bits() > 1 {
                factors.resize(factors.len().max(rank + 1), 1u8.into());
                factors[rank] *= prime;
                (index, rank) = (index / prime, rank + 1);
            }
            if rank == 0 {
                break;
            }
            subgroup = powers;
        }
    }
    let cyclic = |n: BigUint| Formula::atom(format!("Z{n}"), n.try_into().unwrap_or(usize::MAX));
    Formula::product(factors.into_iter().map(cyclic))
}

/// An abelian group acts regularly on each orbit, so often no chain is needed.
fn order(group: &Group) -> BigUint {
    let orbits = group.orbits();
    let mut moved = orbits.iter().map(Vec::len).filter(|&length| length > 1);
    match (moved.next(), moved.next()) {
        (length, None) => length.unwrap_or(1).into(),
        _ => group.order(),
    }
}

/// The subgroup of all `exponent`-th powers of an abelian group. If the group's order is known
/// from a single orbit, so is this one's.
fn powers(group: &Group, exponent: usize) -> Group {
    let degree = group.degree();
    let power = |step: &Move| Move::new(step.to_permutation(degree).pow(exponent as i64).images());
    let action = Action::new(degree, group.action().moves().iter().map(power));
    let is_semiregular = order(group) == group.action().orbits().size(0).into();
    let order = is_semiregular.then(|| action.orbits().size(0).into());
    Group::from_action(action, order)
}

/// Recognises a transitive group of twice its degree in which half the elements form a transitive
/// abelian group and the others invert it. Real data has this symmetry wherever complex data would
/// have the abelian one.
pub(super) fn describe_with_inversion(group: &Group) -> Option<Formula> {
    if group.order() != (2 * group.degree()).into() {
        return None;
    }
    let inversion = group.stabilizer(0).ok()?.generators().first()?.clone();
    // The inverting half consists of involutions, so the other elements generate the abelian half.
    let is_long = |p: &Permutation| !p.pow(2).is_identity();
    let sample = group.random_elements(0).take(128).filter(is_long).take(24);
    let half = Group::new(group.degree(), sample.collect()).ok()?;
    let is_inverted = |p: &Permutation| p.conjugated_by(&inversion) == p.inverse();
    (half.is_transitive() && half.generators().iter().all(is_inverted) && half.is_abelian())
        .then(|| Formula::atom(format!("Dih({})", describe(&half)), group.degree()))
}

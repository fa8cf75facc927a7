//! Signed symmetries as plain ones of columns that are wired the wrong way round.

use ad_groups::Permutation;

/// One equation over GF(2): the unknowns that sum to `value`, 64 to a word.
struct Equation {
    pivot: usize,
    unknowns: Vec<u64>,
    value: bool,
}

/// Columns to negate so that as many of `generators` as can be need no signs.
///
/// With `d` the negated columns, a generator `g` with flips `s` becomes plain if
/// `d[i] + d[g(i)] + s[i]` is the same `c` for every `i`, since negating all the columns changes
/// no covariance. That is a linear system in `d` and each generator's `c`. Some have no solution:
/// a ring that closes with a change of sign, or a mirror that negates some of its fixed points.
pub(super) fn negations(size: usize, generators: &[(Permutation, Vec<bool>)]) -> Vec<bool> {
    let words = (size + generators.len()).div_ceil(64);
    let has = |unknowns: &[u64], k: usize| unknowns[k / 64] >> (k % 64) & 1 == 1;
    let mut system: Vec<Equation> = Vec::new();
    for (number, (permutation, flips)) in generators.iter().enumerate() {
        let before = system.len();
        for (i, &flip) in flips.iter().enumerate() {
            let (mut unknowns, mut value) = (vec![0u64; words], flip);
            for k in [i, permutation.image(i), size + number] {
                unknowns[k / 64] ^= 1 << (k % 64);
            }
            for earlier in &system {
                if has(&unknowns, earlier.pivot) {
                    unknowns.iter_mut().zip(&earlier.unknowns).for_each(|(a, b)| *a ^= b);
                    value ^= earlier.value;
                }
            }
            // The last unknown is solved for, so that columns are negated only where they must be.
            match (0..64 * words).rfind(|&k| has(&unknowns, k)) {
                Some(pivot) => system.push(Equation { pivot, unknowns, value }),
                None if value => {
                    system.truncate(before);
                    break;
                }
                None => {}
            }
        }
    }
    let mut solution = vec![0u64; words];
    for Equation { pivot, unknowns, value } in system.iter().rev() {
        let others: u32 = unknowns.iter().zip(&solution).map(|(a, b)| (a & b).count_ones()).sum();
        solution[pivot / 64] |= u64::from(*value != (others % 2 == 1)) << (pivot % 64);
    }
    (0..size).map(|i| has(&solution, i)).collect()
}

#[cfg(test)]
mod tests {
    use ad_groups::{Group, SeededStream};

    use super::*;

    #[test]
    fn hidden_negations_are_found_whatever_the_overall_sign_of_each_generator() {
        let (group, mut stream) =
            (Group::dihedral(6).unwrap().diagonal(12).unwrap(), SeededStream::new(1));
        for _ in 0..20 {
            let hidden: Vec<bool> = (0..72).map(|_| stream.below(2) == 1).collect();
            let with_flips = |g: &Permutation| {
                let overall = stream.below(2) == 1;
                (g.clone(), (0..72).map(|i| hidden[i] ^ hidden[g.image(i)] ^ overall).collect())
            };
            let generators: Vec<(_, Vec<bool>)> =
                group.generators().iter().map(with_flips).collect();
            let found = negations(72, &generators);
            for (g, flips) in &generators {
                let left = |i: usize| found[i] ^ found[g.image(i)] ^ flips[i];
                assert!((0..72).all(|i| left(i) == left(0)));
            }
        }
    }
}

//! The double commutator, carried on to a whole Lie algebra.

use ad_testing::spin_ring;
use algebraic_diversity::discovery::lie::{LieOptions, matched_algebra, spin_operators};
use algebraic_diversity::{Blocks, BlocksOptions, Group};

use super::Row;
use crate::Outcome;

pub(super) fn rows() -> Outcome<Vec<Row>> {
    let (spins, heisenberg) = (spin_operators(1024, 2)?, [1.0, 1.0, 0.0, 0.0]);
    let name = |couplings: [f64; 4]| -> Outcome<String> {
        let algebra = matched_algebra(&[spin_ring(10, couplings)], &spins, &LieOptions::default())?;
        Ok(algebra
            .name()
            .map_or_else(|| format!("dimension {}", algebra.dimension()), String::from))
    };
    let options = BlocksOptions::default().group(Group::trivial(1024)?).candidates(spins.clone());
    let blocks = Blocks::new(vec![spin_ring(10, heisenberg)], &options)?;
    let sectors =
        blocks.blocks().iter().map(|block| format!("{}x{}", block.copies(), block.size()));
    let claim = |what: &str| format!("su(2), ring of 10 spins: {what}");
    Ok(vec![
        Row::equal(claim("Heisenberg"), "one generator", name(heisenberg)?, "su(2)"),
        Row::equal(
            claim("sectors of total spin"),
            "-",
            Vec::from_iter(sectors).join(" "),
            "1x42 3x90 5x75 7x35 9x9 11x1",
        ),
        Row::below(claim("what the sectors leave out"), "-", blocks.residual(), 1e-12),
        Row::equal(claim("control, anisotropy"), "-", name([1.0, 1.3, 0.0, 0.0])?, "u(1)"),
        Row::equal(
            claim("control, Ising in a transverse field"),
            "-",
            name([0.0, 0.0, 1.0, 0.7])?,
            "dimension 0",
        ),
    ])
}

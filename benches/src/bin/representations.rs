//! Decompositions beside dense eigendecompositions, and character tables beside GAP's.

use std::io::Write;
use std::process::{Command, Stdio};

use ad_benches::{Contender, Filter, Outcome, Table, Times, race_for, report_missing};
use algebraic_diversity::groups::{Group, Permutation};
use algebraic_diversity::linalg::{Scalar, c64, hermitian_eigen};
use algebraic_diversity::rep::{
    CharacterTable, Decomposition, constituents, random_invariant_covariance,
};

/// Seconds given to each contender; the slow ones run only the harness's least number of turns.
const SHARE: f64 = 0.2;

fn main() -> Outcome<()> {
    let filter = Filter::from_arguments();
    decompositions(&filter)?;
    constituent_lists(&filter)?;
    character_tables(&filter)
}

/// `x ↦ x + 1` and `x ↦ factor·x` modulo a prime.
fn affine(prime: usize, factor: usize) -> Outcome<Group> {
    let map = |a: usize, b: usize| {
        Permutation::from_images((0..prime).map(|x| (a * x + b) % prime).collect())
    };
    Ok(Group::new(prime, vec![map(1, 1)?, map(factor, 0)?])?)
}

/// Actions of degree `side²`, for a power of two.
fn actions(side: usize) -> Outcome<Vec<(String, Group)>> {
    let (n, bits) = (side * side, 2 * side.ilog2() as usize);
    let ring = Group::dihedral(side)?;
    Ok(vec![
        (format!("Z{n}"), Group::cyclic(n)?),
        (format!("D{n}"), Group::dihedral(n)?),
        (format!("Z2^{bits}"), Group::elementary_abelian(2, bits)?),
        (format!("W{bits}"), Group::iterated_wreath(&vec![Group::cyclic(2)?; bits])?),
        (format!("Z{side} wr S{side}"), Group::cyclic(side)?.wreath(&Group::symmetric(side)?)?),
        (format!("D{side} on {side} rings"), ring.diagonal(side)?),
    ])
}

fn decompositions(filter: &Filter) -> Outcome<()> {
    let mut table = Table::new(
        "Decomposition",
        "From generators to the checked basis at degree 1024, beside one dense eigendecomposition.",
    );
    let mut real = actions(32)?;
    real.push(("D512 regular".into(), Group::dihedral(512)?.regular()?));
    real.push(("1019:509".into(), affine(1019, 4)?));
    compare_decompositions::<f64>(&mut table, filter, "real", &real)?;
    compare_decompositions::<c64>(&mut table, filter, "complex", &real[..1])
}

fn compare_decompositions<T: Scalar>(
    table: &mut Table,
    filter: &Filter,
    field: &str,
    groups: &[(String, Group)],
) -> Outcome<()> {
    for (name, group) in groups {
        let label = format!("decompose {name}, {field}");
        if filter.wants(&label) {
            let dense = random_invariant_covariance::<T>(&Group::trivial(group.degree())?, 0)?;
            let ours = || Decomposition::<T>::new(group, 0).expect("the decomposition failed");
            let peer = || hermitian_eigen(dense.as_ref()).expect("the eigensolver failed");
            let times = race_for(
                SHARE,
                [Contender::new("ours", ours), Contender::new("dense eigen", peer)],
            );
            table.compare("the whole basis", &label, &times);
        }
    }
    Ok(())
}

fn constituent_lists(filter: &Filter) -> Outcome<()> {
    let mut table =
        Table::new("Constituents", "Dimensions, multiplicities and indicators at degree 4096.");
    for (name, group) in actions(64)? {
        let label = format!("constituents {name}");
        if filter.wants(&label) {
            let ours = || constituents(&group, 0).expect("the constituents failed");
            table.compare("constituents", &label, &race_for(SHARE, [Contender::new("ours", ours)]));
        }
    }
    Ok(())
}

fn character_tables(filter: &Filter) -> Outcome<()> {
    let mut table = Table::new(
        "Character tables",
        "From generators, with the classes. GAP's values are exact, and ours floating point.",
    );
    let (s3, s4) = (Group::symmetric(3)?, Group::symmetric(4)?);
    let m11 = [vec![(0..11).collect::<Vec<_>>()], vec![vec![2, 6, 10, 7], vec![3, 9, 4, 5]]];
    let m11 =
        m11.iter().map(|cycles| Permutation::from_cycles(11, cycles)).collect::<Result<_, _>>()?;
    // GAP needs libraries beyond `gap-core` for some groups, such as A8, so they are left out.
    let groups = [
        ("S3 wr S3", s3.wreath(&s3)?),
        ("M11", Group::new(11, m11)?),
        ("S4 x S4 x S4", s4.direct_sum(&s4)?.direct_sum(&s4)?),
        ("101:100", affine(101, 2)?),
        ("D200", Group::dihedral(200)?),
        ("W4", Group::iterated_wreath(&vec![Group::cyclic(2)?; 4])?),
    ];
    for (name, group) in groups {
        let label = format!("characters {name}");
        if filter.wants(&label) {
            // A new group each time, so that its stabiliser chain is timed as well.
            let ours = || {
                let fresh = Group::new(group.degree(), group.generators().to_vec());
                let table = CharacterTable::new(&fresh.expect("valid generators"))
                    .expect("the table failed");
                (0..table.class_count()).map(|row| table.character(row)).collect::<Vec<_>>()
            };
            let ours = race_for(SHARE, [Contender::new("ours", ours)]).ours();
            let times = Times::new(ours, gap_seconds(&group).map(|seconds| ("GAP", seconds)));
            table.compare("every character", &label, &times);
        }
    }
    Ok(())
}

/// The CPU time of `Irr`, after a warm-up on another group. None if GAP is missing or fails.
fn gap_seconds(group: &Group) -> Option<f64> {
    let generators: Vec<String> = group.generators().iter().map(Permutation::to_gap).collect();
    let script = format!(
        "Irr(MathieuGroup(11));; start := Runtime();; Irr(Group({}));; Print(Runtime() - start); QUIT;",
        generators.join(", ")
    );
    let started = Command::new("gap")
        .args(["-q", "--quitonbreak"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn();
    let mut gap =
        started.inspect_err(|_| report_missing("GAP", "apt-get install gap-core")).ok()?;
    gap.stdin.take()?.write_all(script.as_bytes()).ok()?;
    let output = gap.wait_with_output().ok()?;
    String::from_utf8(output.stdout)
        .ok()?
        .trim()
        .parse::<f64>()
        .ok()
        .map(|milliseconds| milliseconds / 1e3)
}

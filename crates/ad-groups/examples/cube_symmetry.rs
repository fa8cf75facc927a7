//! The symmetry of a cube's graph, and how few parameters it leaves to a covariance on the corners.

use ad_groups::{Colouring, Error, Group, SearchOptions, automorphisms};

fn main() -> Result<(), Error> {
    // Two corners are joined if their numbers differ in one bit.
    let pairs = (0..8).flat_map(|corner| [1, 2, 4].map(|bit| (corner, corner ^ bit)));
    let cube = Colouring::from_edges(8, pairs.filter(|(from, to)| from < to))?;

    let found = automorphisms(&cube, &SearchOptions::default());
    assert!(found.is_complete());
    let group = found.group();
    assert_eq!(group.order(), 48u32.into());
    assert!(Group::elementary_abelian(2, 3)?.is_subgroup_of(group));
    assert_eq!(group.stabilizer(0)?.orbits(), [vec![0], vec![1, 2, 4], vec![3, 5, 6], vec![7]]);

    // One parameter for each distance between corners.
    let parameters = group.orbitals()?.symmetric_count();
    assert_eq!(parameters, 4);
    println!("{} symmetries leave {parameters} of 36 parameters", group.order());
    Ok(())
}

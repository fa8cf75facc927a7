use ad_rep::groups::{Group, SeededStream};
use ad_rep::{Commutant, Mat, Scalar, c64};

fn check<T: Scalar>(group: &Group, dimension: usize, stream: &mut SeededStream) {
    let (n, generators) = (group.degree(), group.generators());
    let commutant = Commutant::new::<T>(group).unwrap();
    assert_eq!(commutant.dimension(), dimension);
    assert_eq!(
        Commutant::trivial::<T>(n).joined(&generators[..1]).joined(&generators[1..]),
        commutant
    );
    assert!(generators.iter().all(|g| commutant.is_kept_by(g)));
    let orbits = group.orbits();
    assert!(commutant.orbits().into_iter().eq(orbits.iter().map(|orbit| (orbit[0], orbit.len()))));
    let alone = Commutant::new::<T>(&group.restricted_to(&orbits[0]).unwrap()).unwrap();
    assert_eq!(commutant.restricted_to(&orbits[0]), alone);

    let element = commutant.random::<T>(stream);
    let matrix = element.to_matrix();
    assert!(
        commutant.average(&matrix) == matrix
            && commutant.nearest(matrix.as_ref()).to_matrix() == matrix
    );
    assert!((element.times(Mat::identity(n, n).as_ref()).unwrap() - &matrix).norm_max() < 1e-15);
}

#[test]
fn every_way_to_a_commutant_gives_the_orbitals() {
    let mut stream = SeededStream::new(1);
    for degree in 1..40 {
        let generators = [6, 12].map(|power| stream.permutation(degree).pow(power));
        let group = Group::new(degree, generators.into()).unwrap();
        let orbitals = group.orbitals().unwrap();
        check::<f64>(&group, orbitals.symmetric_count(), &mut stream);
        check::<c64>(&group, orbitals.count(), &mut stream);
    }
}

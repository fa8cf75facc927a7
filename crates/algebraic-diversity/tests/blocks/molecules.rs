//! Spring models of figures with each point group.

use std::f64::consts::TAU;

use algebraic_diversity::Error;

use super::*;

fn turn(axis: [f64; 3], order: f64) -> Mat<f64> {
    let length = axis.iter().map(|x| x * x).sum::<f64>().sqrt();
    let (u, (sin, cos)) = (axis.map(|x| x / length), (TAU / order).sin_cos());
    let cross = [[0.0, -u[2], u[1]], [u[2], 0.0, -u[0]], [-u[1], u[0], 0.0]];
    Mat::from_fn(3, 3, |i, j| {
        cos * f64::from(i == j) + sin * cross[i][j] + (1.0 - cos) * u[i] * u[j]
    })
}

fn improper(rotation: Mat<f64>) -> Mat<f64> {
    Mat::from_fn(3, 3, |i, j| -rotation[(i, j)])
}

/// The orbits of some points, each with the index of its seed.
fn figure(generators: &[Mat<f64>], seeds: &[[f64; 3]]) -> Vec<([f64; 3], usize)> {
    let (mut points, mut next): (Vec<_>, _) = (seeds.iter().copied().zip(0..).collect(), 0);
    while let Some(&(point, kind)) = points.get(next) {
        for g in generators {
            let image: [f64; 3] =
                std::array::from_fn(|i| (0..3).map(|j| g[(i, j)] * point[j]).sum());
            if points.iter().all(|(other, _)| (0..3).any(|k| (other[k] - image[k]).abs() > 1e-9)) {
                points.push((image, kind));
            }
        }
        next += 1;
    }
    points
}

/// The Hessian of pair potentials under tension, and the coordinates, both turned at random.
fn model(points: &[([f64; 3], usize)]) -> (Mat<f64>, Mat<f64>) {
    let (n, tilt) = (points.len(), unitary::<f64>(3, &mut SeededStream::new(5)));
    let coordinates = times(&Mat::from_fn(n, 3, |i, k| points[i].0[k] + 0.3), &tilt);
    let spring = |i: usize, j: usize, a: usize, b: usize| {
        let along = |k: usize| coordinates[(i, k)] - coordinates[(j, k)];
        let squared: f64 = (0..3).map(|k| along(k).powi(2)).sum();
        (2 + points[i].1 + points[j].1) as f64 * (along(a) * along(b) + 0.1 * f64::from(a == b))
            / (1.0 + squared).powi(2)
    };
    let entry = |row: usize, column: usize| match (row / 3, column / 3) {
        (i, j) if i == j => {
            (0..n).filter(|&k| k != i).map(|k| spring(i, k, row % 3, column % 3)).sum()
        }
        (i, j) => -spring(i, j, row % 3, column % 3),
    };
    (Mat::from_fn(3 * n, 3 * n, entry), coordinates)
}

fn textbook(generators: &[Mat<f64>], seeds: &[[f64; 3]]) -> (String, String) {
    let (hessian, coordinates) = model(&figure(generators, seeds));
    let blocks = split(&[hessian], &BlocksOptions::default().coordinates(coordinates.as_ref()));
    assert_block_form(&blocks, 1e-10);
    let mut listed: Vec<_> =
        blocks.blocks().iter().map(|block| (block.label(), block.size())).collect();
    listed.sort_unstable();
    let terms: Vec<_> = listed.iter().map(|(label, size)| format!("{size}{label}")).collect();
    (blocks.point_group().unwrap().to_owned(), terms.join(" "))
}

const X: [f64; 3] = [1.0, 0.0, 0.0];
const Z: [f64; 3] = [0.0, 0.0, 1.0];
const DIAGONAL: [f64; 3] = [1.0; 3];

#[test]
fn molecules_have_their_textbook_displacements() {
    let (c, mirror, inversion) =
        (|n| turn(Z, n), |normal| improper(turn(normal, 2.0)), improper(turn(Z, 1.0)));
    let (origin, ring, golden) = ([0.0; 3], [0.0, 1.0, 0.0], (1.0 + 5f64.sqrt()) / 2.0);
    for (generators, seeds, group, displacements) in [
        (vec![c(2.0)], vec![Z, ring], "C2v", "3A1 1A2 2B1 3B2"),
        (vec![c(3.0)], vec![Z, ring], "C3v", "3A1 1A2 4E"),
        (vec![c(3.0)], vec![origin, ring], "D3h", "1A1' 1A2' 2A2'' 3E' 1E''"),
        (vec![c(4.0)], vec![origin, ring], "D4h", "1A1g 1A2g 2A2u 1B1g 1B2g 1B2u 1Eg 3Eu"),
        (
            vec![c(6.0)],
            vec![ring, [0.0, 1.8, 0.0]],
            "D6h",
            "2A1g 2A2g 2A2u 2B1u 2B2g 2B2u 2E1g 4E1u 4E2g 2E2u",
        ),
        (
            vec![c(2.0), mirror(Z)],
            vec![[0.0, 0.0, 0.7], [0.0, 0.9, 1.2]],
            "D2h",
            "3Ag 1Au 1B1g 3B1u 2B2g 3B2u 3B3g 2B3u",
        ),
        (vec![improper(c(4.0))], vec![origin, Z, [0.0, 0.7, 1.5]], "D2d", "3A1 1A2 1B1 4B2 6E"),
        (
            vec![c(3.0), inversion.clone()],
            vec![Z, [0.0, 0.7, 1.5]],
            "D3d",
            "3A1g 1A1u 1A2g 3A2u 4Eg 4Eu",
        ),
        (vec![turn(DIAGONAL, 3.0), c(2.0)], vec![origin, DIAGONAL], "Td", "1A1 1E 1T1 3T2"),
        (vec![turn(DIAGONAL, 3.0), c(4.0)], vec![origin, X], "Oh", "1A1g 1Eg 1T1g 3T1u 1T2g 1T2u"),
        (
            vec![turn(DIAGONAL, 3.0), c(2.0)],
            vec![[0.0, 1.0, golden]],
            "Ih",
            "1Ag 1Gg 1Gu 2Hg 1Hu 1T1g 2T1u 1T2u",
        ),
        (vec![inversion], vec![origin, Z], "Dinfh", "1A1g 2A1u 1E1g 2E1u"),
        (vec![], vec![origin, Z, [0.0, 0.0, 2.5]], "Cinfv", "3A1 3E1"),
        (vec![], vec![origin, Z, [0.0, 1.3, 0.2]], "Cs", "6A' 3A''"),
    ] {
        assert_eq!(textbook(&generators, &seeds), (group.into(), displacements.into()));
    }
}

#[test]
fn points_in_general_position_name_their_group_and_every_block() {
    let (c, mirror, inversion) =
        (|n| turn(Z, n), |normal| improper(turn(normal, 2.0)), improper(turn(Z, 1.0)));
    let seeds = [[0.9, 0.2, 0.4], [0.3, 1.1, -0.8], [-0.5, 0.1, 1.3], [1.4, -0.3, 0.1]];
    for (generators, group, labels) in [
        (vec![], "C1", "A"),
        (vec![inversion.clone()], "Ci", "Ag Au"),
        (vec![c(2.0)], "C2", "A B"),
        (vec![c(3.0)], "C3", "A Ea Eb"),
        (vec![c(2.0), inversion.clone()], "C2h", "Ag Au Bg Bu"),
        (vec![c(3.0), mirror(Z)], "C3h", "A' A'' E''a E''b E'a E'b"),
        (vec![c(5.0), mirror(X)], "C5v", "A1 A2 E1 E2"),
        (vec![improper(c(4.0))], "S4", "A B Ea Eb"),
        (vec![c(3.0), inversion.clone()], "S6", "Ag Au Ega Egb Eua Eub"),
        (vec![c(2.0), turn(X, 2.0)], "D2", "A B1 B2 B3"),
        (vec![c(3.0), turn(X, 2.0)], "D3", "A1 A2 E"),
        (vec![improper(c(8.0)), turn(X, 2.0)], "D4d", "A1 A2 B1 B2 E1 E2 E3"),
        (vec![turn(DIAGONAL, 3.0), c(2.0)], "T", "A Ea Eb T"),
        (vec![turn(DIAGONAL, 3.0), c(2.0), inversion], "Th", "Ag Au Ega Egb Eua Eub Tg Tu"),
        (vec![turn(DIAGONAL, 3.0), c(4.0)], "O", "A1 A2 E T1 T2"),
    ] {
        let count = if group.len() > 1 && group.starts_with(['C', 'S']) { 4 } else { 2 };
        let (name, terms) = textbook(&generators, &seeds[..count]);
        let found: Vec<_> =
            terms.split(' ').map(|term| term.trim_start_matches(char::is_numeric)).collect();
        assert_eq!((&name[..], &found.join(" ")[..]), (group, labels));
    }
}

#[test]
fn coordinates_of_another_order_or_orientation_are_refused() {
    let (hessian, points) = model(&figure(&[turn(Z, 3.0)], &[Z, X]));
    let reordered = Mat::from_fn(4, 3, |i, k| points[((i + 1) % 4, k)]);
    for points in [reordered, times(&points, &turn(X, 7.0))] {
        let refusal = Blocks::from_dense(
            &[hessian.as_ref()],
            &BlocksOptions::default().coordinates(points.as_ref()),
        );
        assert!(matches!(refusal, Err(Error::Coordinates { .. })), "{refusal:?}");
    }
}

#[test]
fn a_graph_keeps_the_symmetry_of_its_drawing() {
    let ring = undirected(6, (0..6).map(|i| (i, (i + 1) % 6, 1.0)));
    let corner =
        |i: usize, k: usize| (TAU * (i as f64 / 6.0 - k as f64 / 4.0)).cos() * [1.0, 2.0][k];
    let blocks = Blocks::new(
        vec![ring],
        &BlocksOptions::default().coordinates(Mat::from_fn(6, 2, corner).as_ref()),
    )
    .unwrap();
    assert_eq!((blocks.point_group(), blocks.group().order()), (Some("C2v"), 4u32.into()));
    assert_block_form(&blocks, 1e-12);
}

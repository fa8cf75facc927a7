//! `algdiv blocks`, and what `discover` makes of sparse files.

use crate::support::{Folder, assert_close};

const COORDINATES: &str = "%%MatrixMarket matrix coordinate real general\n";

fn molecule() -> Folder {
    Folder::new().with_example("benzene.npy").with_example("benzene.xyz")
}

#[test]
fn a_molecule_gets_its_point_group_and_one_block_can_be_taken() {
    let (folder, command) = (molecule(), "blocks benzene.npy --coordinates benzene.xyz");
    let found = folder.json(&format!("{command} --eigenvalues all.csv --labels labels.txt"));
    assert_eq!((&found["point_group"], &found["complete"]), (&"D6h".into(), &true.into()));
    let (all, labels) = (folder.rows::<f64>("all.csv").remove(0), folder.text("labels.txt"));
    let own = all.iter().zip(labels.lines()).filter(|(_, label)| *label == "E2g");
    let own: Vec<f64> = own.map(|(&value, _)| value).collect();
    assert_eq!((all.len(), own.len()), (36, 8));

    folder.run(&format!("{command} --block e2g -o out --eigenvalues own.csv --report page.html"));
    assert_close(&folder.rows("own.csv"), &[own]);
    assert_eq!(folder.rows::<f64>("out/benzene.mtx").len(), 4);
    assert!(folder.text("page.html").contains("E2g"));
}

#[test]
fn a_pair_solves_the_generalised_problem() {
    let folder = Folder::new().with_example("wheel_stiffness.mtx").with_example("wheel_mass.mtx");
    folder.run(
        "blocks wheel_stiffness.mtx wheel_mass.mtx --sites 2 --generalized --eigenvalues w.npy \
         --eigenvectors v.npy",
    );
    let [stiffness, mass, values, vectors] =
        ["wheel_stiffness.mtx", "wheel_mass.mtx", "w.npy", "v.npy"]
            .map(|name| folder.rows::<f64>(name));
    let times = |matrix: &[Vec<f64>], scale: &dyn Fn(usize) -> f64| -> Vec<Vec<f64>> {
        let entry =
            |row: &[f64], k: usize| row.iter().zip(&vectors).map(|(a, v)| a * v[k]).sum::<f64>();
        matrix.iter().map(|row| (0..98).map(|k| entry(row, k) * scale(k)).collect()).collect()
    };
    assert_close(&times(&stiffness, &|_| 1e-3), &times(&mass, &|k| 1e-3 * values[0][k]));
}

#[test]
fn a_network_gives_its_orbits_its_quotient_and_its_redundant_eigenvalues() {
    let folder = Folder::new();
    folder.write("star.edges", "hub a\nhub b\nhub c\nhub d\n");
    folder.run("blocks star.edges --orbits o.txt --quotient q.mtx --redundant --eigenvalues w.csv");
    assert_eq!(folder.text("o.txt"), "0\n1\n1\n1\n1\n");
    assert_close(&folder.rows("q.mtx"), &[vec![0.0, 2.0], vec![2.0, 0.0]]);
    assert_eq!(folder.rows::<f64>("w.csv"), [[0.0; 3]]);
    assert_eq!(folder.json("blocks star.edges --group '(a b)'")["group"]["order"], "2");
    folder.run("discover star.edges --group-only --orbits same.txt");
    assert_eq!(folder.text("same.txt"), folder.text("o.txt"));
}

#[test]
fn a_given_generator_is_checked_and_used() {
    let folder = Folder::new();
    folder.write("a.csv", "1,0,2\n0,1,-2\n2,-2,5\n");
    folder.write("good.csv", "0,-1,0\n-1,0,0\n0,0,1\n");
    folder.write("bad.csv", "0,1,0\n1,0,0\n0,0,1\n");
    assert_eq!(
        folder.json("blocks a.csv --generator good.csv")["blocks"].as_array().unwrap().len(),
        2
    );
    folder.assert_fails("blocks a.csv --generator bad.csv", 1, "a.csv");
    assert!(folder.run("discover a.csv").contains("algdiv blocks"));
}

#[test]
fn inputs_that_do_not_fit_each_other_are_named_and_nothing_is_lost() {
    let folder = molecule().with_example("spin_ring.mtx");
    folder.write("old.json", "earlier");
    for (arguments, code, part) in [
        ("benzene.npy --sites 5", 1, "sites of 5 do not divide"),
        ("benzene.npy spin_ring.mtx", 1, "has 36 rows but spin_ring.mtx has 252"),
        ("spin_ring.mtx --coordinates benzene.xyz --sites 3", 1, "for 12 points"),
        ("benzene.npy --block Z9", 1, "Z9"),
        ("benzene.npy --generalized", 2, "two files"),
        ("spin_ring.mtx -o .", 2, "replace the input"),
        ("benzene.npy --orbits old.json", 2, "same file"),
    ] {
        folder.assert_fails(&format!("blocks {arguments} --save old.json"), code, part);
        assert_eq!(folder.text("old.json"), "earlier");
    }
}

#[test]
fn a_markov_chain_is_no_table_of_samples() {
    let folder = Folder::new();
    folder.write("chain.mtx", format!("{COORDINATES}3 3 3\n1 2 1\n2 3 1\n3 1 1\n"));
    folder.assert_fails("discover chain.mtx", 1, "not Hermitian");
    assert_eq!(folder.json("blocks chain.mtx")["group"]["order"], "3");
}

#[test]
fn candidates_are_named_or_read_and_any_needs_none() {
    let folder = Folder::new();
    let ring = ad_testing::spin_ring(4, [1.0, 1.0, 0.0, 0.0]);
    folder.write_table("h.csv", (16, 16), |i, j| ring.get(i, j));
    folder.write_table("z.csv", (16, 16), |i, j| if i == j { i.count_ones() } else { 0 });
    let found = folder.json("blocks h.csv --candidates spins --save basis.json");
    assert_eq!(found["algebra"]["name"], "su(2)");
    assert!(found["blocks"].as_array().unwrap().iter().any(|block| block["spin"] == 2.0));
    assert!(folder.run("blocks h.csv --candidates z.csv").contains("continuous u(1)"));
    folder.run("apply basis.json z.csv -o y.csv");

    let finest = folder.json("blocks h.csv z.csv --symmetry any -o out");
    assert!(finest["blocks"].as_array().unwrap().iter().all(|block| block["size"] == 1));
    folder.assert_fails("blocks h.csv --candidates spins:3", 1, "a power of the levels");
    folder.assert_fails("discover h.csv --symmetry any", 1, "only blocks");
}

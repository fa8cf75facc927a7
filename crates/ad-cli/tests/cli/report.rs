use algebraic_diversity::groups::SeededStream;

use crate::support::{Folder, ring};

const FIGURES: [&str; 6] = [
    "As given",
    "Averaged over the group",
    "Transformed",
    "Basis vectors",
    "Spectrum",
    "Energy compaction",
];

/// Writes a report, and checks that it is whole and needs nothing else.
#[track_caller]
fn report(folder: &Folder, arguments: &str) -> String {
    folder.run(&format!("discover {arguments} --report out.html"));
    let page = folder.text("out.html");
    for title in FIGURES {
        assert!(page.contains(&format!("<h3>{title}</h3>")), "{arguments}: no {title}");
    }
    assert_eq!(page.matches("href=").count(), page.matches("href=\"data:image/png").count());
    let outside_images: String =
        page.split('"').filter(|part| !part.starts_with("data:")).collect();
    for forbidden in ["<script", "src=", "url(", "://", "NaN", "inf "] {
        assert!(!outside_images.contains(forbidden), "{arguments}: {forbidden}");
    }
    page
}

#[test]
fn patches_show_the_dct_as_tiles_beside_the_klt() {
    let page = report(&Folder::new().with_example("camera_8x8.npy"), "camera_8x8.npy");
    for part in [
        "transform <b>dct2 8x8</b>",
        "mirror of the 8x8 grid",
        "on their grid",
        "One 8×8 tile per coefficient",
        ">klt</text>",
    ] {
        assert!(page.contains(part), "{part}");
    }
    assert!(!page.contains("Reordered"));
}

#[test]
fn orbits_are_drawn_on_the_graph_and_on_the_molecule() {
    let folder = Folder::new()
        .with_example("cube.edges")
        .with_example("benzene.npy")
        .with_example("benzene.xyz");
    let counts = |page: &str| {
        let picture = page.split("<h3>Orbits</h3>").nth(1).unwrap().split("</svg>").next().unwrap();
        let colours = picture.split("fill=").skip(1).filter_map(|rest| rest.split('/').next());
        (
            picture.matches("<circle").count(),
            picture.matches('L').count(),
            std::collections::BTreeSet::from_iter(colours).len(),
        )
    };
    assert_eq!(counts(&report(&folder, "cube.edges")), (8, 12, 1));
    folder.run("blocks benzene.npy --coordinates benzene.xyz --report molecule.html");
    assert_eq!(counts(&folder.text("molecule.html")), (12, 12, 2));
}

#[test]
fn a_ring_shows_its_degeneracies_at_any_scale() {
    let folder = Folder::new();
    for scale in [1e-250, 1.0, 1e250] {
        folder.write_table("ring.csv", (7, 7), |i, j| format!("{:e}", scale * ring(7)(i, j)));
        let page = report(&folder, "ring.csv");
        assert!(page.contains("exactly <b>D7, of order 14</b>"));
        assert!(page.contains("4 distinct values: 1 simple, 3 of multiplicity 2."));
    }
}

#[test]
fn odd_inputs_get_a_whole_page() {
    let folder = Folder::new();
    let cases = [
        ("1\n2\n4\n", "--input samples"),
        ("0,0\n0,0\n", "--input matrix"),
        ("0,1,0\n0,0,1\n1,0,0\n", "--input graph"),
        ("0,1,1\n0,0,1\n0,0,0\n", "--input graph"),
        ("0,1+2j,1-2j\n1-2j,0,1+2j\n1+2j,1-2j,0\n", "--input matrix"),
    ];
    for (table, options) in cases {
        folder.write("odd.csv", table);
        report(&folder, &format!("odd.csv {options}"));
    }
}

#[test]
fn hostile_names_stay_text() {
    let folder = Folder::new();
    let header = "<script>,=1+1,\"a\"\"b\",\"c\nd\",\u{1b}[31m,&lt;\n";
    folder.write_table("body.csv", (6, 6), ring(6));
    folder.write("a&b.csv", header.to_owned() + &folder.text("body.csv"));
    let page = report(&folder, "a&b.csv --input matrix");
    for shown in ["&lt;script&gt;", "=1+1", "a&quot;b", "c\\nd", "\\u{1b}[31m", "&amp;lt;"] {
        assert!(page.contains(&format!(">{shown}</text>")), "{shown}");
    }
    assert!(page.contains("<title>Symmetry of a&amp;b.csv</title>") && !page.contains('\u{1b}'));
}

#[test]
fn noise_in_1024_variables_stays_under_two_megabytes() {
    // Random values on a shuffled ring do not compress in any of the pictures but the last.
    let mut stream = SeededStream::new(1);
    let values: Vec<usize> = (0..=512).map(|_| stream.below(1000)).collect();
    let shuffle = stream.permutation(1024);
    let folder = Folder::new();
    folder.write_table("large.csv", (1024, 1024), |i, j| {
        let apart = shuffle.image(i).abs_diff(shuffle.image(j));
        values[apart.min(1024 - apart)] as i32 - 500
    });
    assert!(report(&folder, "large.csv").len() < 2_000_000);
}

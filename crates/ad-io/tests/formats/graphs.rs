use ad_io::{Format, ReadOptions};

use crate::support::{assert_refused, options, read, read_fixture, read_with};

fn graph() -> ReadOptions {
    options(|o| o.graph = true)
}

fn path(n: usize, directed: bool) -> Vec<Vec<f64>> {
    let joined = |i: usize, j: usize| f64::from(i + 1 == j || !directed && j + 1 == i);
    (0..n).map(|i| (0..n).map(|j| joined(i, j)).collect()).collect()
}

#[test]
fn nautys_formats_give_the_graph_that_it_wrote() {
    for (n, format) in [(4, "s6"), (16, "s6"), (70, "s6"), (5, "g6"), (70, "g6"), (5, "d6")] {
        assert_eq!(
            read_fixture(&format!("path{n}.{format}")).rows(),
            path(n, format == "d6"),
            "{n} {format}"
        );
    }
    assert_eq!(read(">>graph6<<DhC\n").rows(), path(5, false));
    assert_eq!(read("DhC").rows(), path(5, false));
}

#[test]
fn edge_lists_are_read_in_their_usual_forms() {
    for (text, names) in [
        ("# a path\n10 9\n10 11\n11 12\n", "9|10|11|12"),
        ("ann,bo b\nbo b,cy\ncy,di\n", "ann|bo b|cy|di"),
        ("source,target\n0,1\n1,2\n2,3\n", "0|1|2|3"),
        ("Source;Target;Type;Weight\na;b;x;1\nb;c;x;1\nc;d;x;1\n", "a|b|c|d"),
        ("a b {}\nb c {'colour': 2, 'weight': 1}\nc d {'weight': 1, 'x': 3}\n", "a|b|c|d"),
        ("a\tb\t1\nb\ta\t1\nb\tc\t1\nc\td\t1\n", "a|b|c|d"),
    ] {
        let table = read_with(text, &graph());
        assert_eq!((table.rows(), table.names()), (path(4, false), names.into()), "{text}");
    }
}

#[test]
fn weights_directions_and_lone_vertices_are_kept() {
    let table = read_with("a b 2.5\nb a -1\nb b 3\nc\n", &options(|o| o.directed = true));
    assert_eq!(table.rows(), [[0.0, 2.5, 0.0], [-1.0, 3.0, 0.0], [0.0; 3]]);
    assert!(table.notes.contains("`c`"));
    assert!(read_with("1 2\n2 4\n4 5\n", &graph()).notes.contains("such as 3"));
}

#[test]
fn a_small_adjacency_matrix_is_not_taken_for_edges() {
    assert_eq!(read_with("0 1 0\n1 0 1\n0 1 0\n", &graph()).rows(), path(3, false));
    assert_eq!(read_with(",a,b\na,0,1\nb,0,0\n", &graph()).rows(), path(2, true));
    assert_refused("0 1 5\n1 2 5\n2 0 5\n", &graph(), &["--format edges"]);
}

#[test]
fn faults_are_refused_by_position() {
    let edges = options(|o| o.format = Some(Format::Edges));
    assert_refused("a b 1\nb a 2\n", &edges, &["line 2", "line 1", "--directed"]);
    assert_refused("a b 1\nb c heavy\n", &edges, &["line 2, column 3"]);
    assert_refused("a b 1 7\n", &edges, &["line 1, column 4"]);
    let many: String = (0..17_000).map(|vertex| format!("0 {vertex}\n")).collect();
    assert_refused(many, &edges, &["limit"]);
    let graph6 = options(|o| o.format = Some(Format::Graph6));
    for (text, part) in
        [("DhC\nDhC\n", "line 2"), ("Dh", "need 2"), ("D h", "character 2"), (":~~~~~~~~", "limit")]
    {
        assert_refused(text, &graph6, &[part]);
    }
}

#[test]
fn an_edge_that_looks_like_a_comment_is_pointed_out() {
    let table = read_with("source,target\nc,d\n#go,c\nd,e\nc,#go\n", &graph());
    assert!(table.notes.contains("line 3: skipped 1 empty or commented row"), "{}", table.notes);
    assert_eq!(read_with("source,target\n\"#go\",c\n", &graph()).names(), "#go|c");
}

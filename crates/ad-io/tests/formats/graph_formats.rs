//! The corners of each graph format's specification that the usual writers leave out.

use ad_io::{Format, Matrix, ReadOptions};

use crate::edge_lists::assert_all_read;
use crate::support::{assert_refused, input, options};

const PATH: &str = "1>2 2>1 2>3 3>2";

fn assert_all_refused(options: &ReadOptions, cases: &[(&str, &str)]) {
    cases.iter().for_each(|(text, part)| assert_refused(text, options, &[part]));
}

#[test]
fn pajek_has_lists_matrices_and_two_modes() {
    assert_all_read(
        &ReadOptions::default(),
        &[
            ("% a path\n*Network p\n*Vertices 3\n*Edgeslist\n2 1 3\n", PATH, ""),
            ("*Vertices 3\r\n*Arcs\r\n1 2 2 c Blue\r\n*Edges\r\n2 3\r\n", "1>2*2 2>3 3>2", "`c`"),
            ("*vertices 2\n1 \"a b\" 0.1 0.2 0.5\n2 c\n*matrix\n0 1.5\n0 0\n", "a b>c*1.5", ""),
            ("*Vertices 3 1\n*Matrix\n1 0\n", "1>2 2>1", ""),
            (
                "*Vertices 3\n*Edges\n1 2\n2 3\n*Partition p\n*Vertices 3\n1\n2\n1\n",
                PATH,
                "skipped `*Partition p`",
            ),
        ],
    );
    assert_all_refused(
        &ReadOptions::default(),
        &[
            ("*Vertices 2\n*Edges\n1 3\n", "line 3, column 2: index 3"),
            ("*Vertices 2\n*Matrix\n0 1\n", "cut short"),
            ("*Vertices 99999999999\n", "limit"),
            ("*Vertices 2\n*Edges\n1 2\n*Network b\n", "second network"),
        ],
    );
}

#[test]
fn dimacs_has_edges_arcs_and_colours() {
    assert_all_read(
        &ReadOptions::default(),
        &[
            ("c \"open\np edge 3 4\ne 1 2\ne 2 1\nc\ne 2 3\ne 3 2\n", PATH, ""),
            ("p col 3 4\ne 1 2\ne 2 3\n", PATH, "announces 4"),
            ("p sp 3 2\na 1 2 7\na 3 2 1\n", "1>2*7 3>2", ""),
            ("p tw 3 2\n1 2\n2 3\n", PATH, ""),
        ],
    );
    let coloured =
        Matrix::read(input("p edge 3 1\nn 2 5\ne 1 2\n"), &ReadOptions::default()).unwrap();
    assert_eq!(coloured.colours().unwrap(), [0, 1, 0]);
    assert_all_refused(
        &ReadOptions::default(),
        &[
            ("p edge 3 3\ne 1 2\n", "cut short"),
            ("p edge 3 1\ne 0 2\n", "index 0"),
            ("p edge 3 1\nx 1 2\n", "line 2"),
        ],
    );
}

#[test]
fn metis_has_weights_and_empty_lines() {
    let metis = options(|o| o.format = Some(Format::Metis));
    assert_all_read(
        &metis,
        &[
            ("% a path\n3 2\n2\n1 3\n2\n", PATH, ""),
            ("4 1\n\n3\n% between\n2\n", "2>3 3>2", ""),
            ("2 1 001\n2 7\n1 7\n", "1>2*7 2>1*7", ""),
            ("2 1 11 2\n5 6 2 7\n5 8 1 7\n", "1>2*7 2>1*7", "--colour-by"),
        ],
    );
    assert_all_refused(
        &metis,
        &[
            ("3 1\n2\n3\n", "pair up"),
            ("1 2\n2 3\n3 1\n", "--format edges"),
            ("2 1 1\n2 7\n1 8\n", "weighs 8"),
        ],
    );
}

#[test]
fn gml_may_come_in_any_order_and_on_one_line() {
    assert_all_read(
        &ReadOptions::default(),
        &[
            (
                "Creator \"me\"\ngraph\n[\nedge[source 1 target 2 value 3]node[id 1 graphics[x 1]]node[id 2]directed 1]",
                "1>2*3",
                "`value`",
            ),
            (
                "graph [ node [ id 1 label \"a &amp;\nb\" ] # remark\n node [ id 2 label \"]\" ] edge [ source 1 target 2 ] ]",
                "a & b>] ]>a & b",
                "",
            ),
            (
                "graph [ multigraph 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 key 0 ] edge [ source 2 target 1 key 1 ] ]",
                "1>2*2 2>1*2",
                "added up",
            ),
        ],
    );
    assert_all_refused(
        &ReadOptions::default(),
        &[
            ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "`2` ends an edge"),
            ("graph [ node [ id 1 ] node [ id 1 ] ]", "declared twice"),
            ("graph [ node [ label \"a ] ]", "quote"),
            (&format!("graph [ {}", "a [ ".repeat(100_000)), "cut short"),
        ],
    );
}

#[cfg(feature = "xml")]
#[test]
fn graphml_has_defaults_and_mixed_directions() {
    let document = |body: &str| {
        format!(
            r#"<graphml><key id="w" for="edge" attr.name="weight"><default>2</default></key><graph edgedefault="undirected"><node id="a"/><node id="b&amp;"/>{body}</graph></graphml>"#
        )
    };
    assert_all_read(
        &ReadOptions::default(),
        &[
            (&document(r#"<edge source="a" target="b&#38;"/>"#), "a>b&*2 b&>a*2", ""),
            (
                &document(
                    r#"<edge source="b&amp;" target="a" directed="true"><data key="w"> <![CDATA[3]]> </data></edge>"#,
                ),
                "b&>a*3",
                "",
            ),
            (
                &document(
                    r#"<node id="c"><graph><node id="d"/><edge source="d" target="d"/></graph></node>"#,
                ),
                "d>d*2",
                "inside",
            ),
        ],
    );
    assert_all_refused(
        &ReadOptions::default(),
        &[
            (&document("<hyperedge/>"), "hyperedge"),
            (&document("</graph><graph>"), "second graph"),
            (&document("\n<edge source=\"a\"/>"), "line 2: <edge> has no `target`"),
            (&document(&"<x>".repeat(100_000)), "limit"),
        ],
    );
}

#[test]
fn formats_that_are_not_read_say_what_to_do() {
    assert_all_refused(
        &ReadOptions::default(),
        &[
            ("digraph G {\n1 -> 2;\n}\n", "Graphviz"),
            ("{\"nodes\": [1, 2], \"links\": [[1, 2]]}", "JSON"),
            ("# Created by Octave 9\n# name: A\n# type: sparse matrix\n1 1 5\n", "-v7"),
        ],
    );
}

//! Edge lists as people and collections write them.

use ad_io::{Document, Format, Input, ParallelEdges, ReadOptions};

use crate::support::{Read, assert_refused, input, options, read, read_with};

fn graph() -> ReadOptions {
    options(|o| o.graph = true)
}

/// Each entry that is not zero, as `from>to` or `from>to*weight`.
pub(crate) fn arcs(table: &Read) -> String {
    let (names, mut arcs) = (table.schema.names.as_ref().unwrap(), Vec::new());
    for (from, row) in names.iter().zip(table.rows()) {
        for (to, weight) in names.iter().zip(row).filter(|pair| pair.1 != 0.0) {
            arcs.push(format!(
                "{from}>{to}{}",
                if weight == 1.0 { String::new() } else { format!("*{weight}") }
            ));
        }
    }
    arcs.join(" ")
}

/// Checks each text's arcs and that its notes hold a phrase, or that it has none for `""`.
#[track_caller]
pub(crate) fn assert_all_read(options: &ReadOptions, cases: &[(&str, &str, &str)]) {
    let misread = |&(text, expected, note): &(&str, &str, &str)| match crate::support::try_read(
        input(text),
        options,
    ) {
        Ok(table) if table.schema.names.is_none() => Some(format!("{text:?}: a table")),
        Ok(table)
            if arcs(&table) == expected
                && table.notes.contains(note)
                && note.is_empty() == table.notes.is_empty() =>
        {
            None
        }
        outcome => Some(format!(
            "{text:?}: {:?}",
            outcome.map(|table| (arcs(&table), table.notes)).map_err(|error| error.to_string())
        )),
    };
    let wrong: Vec<_> = cases.iter().filter_map(misread).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

const PATH: &str = "1>2 2>1 2>3 3>2 3>4 4>3";
const NAMED: &str = "n1>n2 n2>n1 n2>n3 n3>n2 n3>n4 n4>n3";
const PEOPLE: &str = "ann>bob bob>ann bob>cy cy>bob cy>di di>cy";

#[test]
fn titles_headers_and_row_names_are_no_edges() {
    assert_all_read(
        &graph(),
        &[
            (
                "Links of the network\nExported in March\nsource,target\nn1,n2\nn2,n3\nn3,n4\n",
                NAMED,
                "line 2: skipped `Exported in March`",
            ),
            (
                "Links,\n,\nSource,Target\nn1,n2\n,\nn2,n3\nn3,n4\n",
                NAMED,
                "line 1: skipped `Links`",
            ),
            ("Who knows whom\n\nann,bob\nbob,cy\ncy,di\n", PEOPLE, "line 1: skipped"),
            ("Who knows whom here\nann bob\nbob cy\ncy di\n", PEOPLE, "line 1: skipped"),
            ("Network\n1 2\n2 3\n3 4\n", PATH, "line 1: skipped `Network`"),
            ("The seventh run\nleft right\n1 2\n2 3\n3 4\n", PATH, "line 2: read as a header"),
            ("v,w\nn1,n2\nn2,n3\nn3,n4\n", NAMED, "--no-header"),
            ("person_a,person_b\nann,bob\nbob,cy\ncy,di\n", PEOPLE, "--no-header"),
            ("0,1\nann,bob\nbob,cy\ncy,di\n", PEOPLE, "--no-header"),
            (",0,1\n0,ann,bob\n1,bob,cy\n2,cy,di\n", PEOPLE, "--no-header"),
            ("\"\",\"V1\",\"V2\"\n\"1\",1,2\n\"2\",2,3\n\"3\",3,4\n", PATH, "column 1"),
            (
                "\"from\" \"to\"\n\"1\" \"ann\" \"bob\"\n\"5\" \"bob\" \"cy\"\n\"6\" \"cy\" \"di\"\n",
                PEOPLE,
                "column 1",
            ),
            ("\"1\" 1 2\n\"2\" 2 3\n\"3\" 3 4\n\"4\" 4 3\n", PATH, "--ends"),
            ("id,a,b\n0,1,2\n1,2,3\n2,3,4\n3,4,3\n", PATH, "`id`"),
            ("source,target\n1,2\nsource,target\n2,3\n3,4\n", PATH, "line 3: skipped the header"),
            ("# FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t4\n", PATH, ""),
            ("1 2\t\n2\t3\n3  4\n", PATH, ""),
            ("source a\nsource target\n", "source>a source>target a>source target>source", ""),
            (
                "ann bob\nhead tail\nbob cy\n",
                "ann>bob bob>ann bob>cy head>tail tail>head cy>bob",
                "",
            ),
            ("x y\nann bob\nbob cy\n", "x>y y>x ann>bob bob>ann bob>cy cy>bob", "--header"),
            ("4 3\n1 2\n2 3\n3 4\n", PATH, "--skip-rows 1"),
        ],
    );
}

#[test]
fn only_a_weight_is_a_weight() {
    let heavy = "1>2*2.5 2>1*2.5 2>3 3>2";
    assert_all_read(
        &graph(),
        &[
            ("source,target,key\n1,2,0\n2,3,0\n3,4,0\n", PATH, "`key`"),
            ("Source,Target,Id\n1,2,0\n2,3,1\n3,4,2\n", PATH, "`Id`"),
            ("from,to,year\n1,2,1990\n2,3,1991\n3,4,1990\n", PATH, "`year`"),
            ("from,to,km,cost\n1,2,5,6\n2,3,7,8\n3,4,9,1\n", PATH, "`km`, `cost`; --weight"),
            ("from,to,km\n1,2,2.5\n2,3,1\n", heavy, "read `km` as the weight"),
            ("Weight;To;From\n2,5;1;2\n1;2;3\n", heavy, ""),
            ("1 2 2,5\n2 3 1,0\n", heavy, ""),
            ("1,2,{'weight': 2.5, 'c': 'a,b'}\n2,3,{'weight': 1}\n", heavy, "`c`"),
            ("1 2 {\"kind\": \"a b\", \"weight\": 2.5}\n2 3 {}\n", heavy, "weigh 1"),
            ("1 2 {'by': \"it's # me\", 'weight': 2.5}\n2 3 {'weight': 1}\n", heavy, "`by`;"),
            ("1 2 2.5\n2 3\n", heavy, "weigh 1"),
            ("1 2 7\n2 3 1\n", "1>2*7 2>1*7 2>3 3>2", "--weight none"),
            ("a b 0\nb c 1.0\n", "b>c c>b", "weight 0"),
        ],
    );
    let weighing = |name: &str| options(|o| o.weight = Some(name.into()));
    assert_all_read(
        &weighing("cost"),
        &[
            ("from,to,km,cost\n1,2,5,2.5\n2,3,7,1\n", heavy, "`km`"),
            ("1 2 {'cost': 2.5}\n2 3 {'cost': 1}\n", heavy, ""),
        ],
    );
    assert_all_read(
        &weighing("3"),
        &[("1,2,2.5,1289241911\n2,3,1,1289241941\n", heavy, "column 4")],
    );
    assert_all_read(&weighing("none"), &[("1 2 x\n2 3 y\n3 4 z\n", PATH, "column 3")]);
    assert_all_read(
        &options(|o| o.ends = Some(["1".into(), "3".into()])),
        &[("ann pp bob\nbob pp cy\ncy pd di\n", PEOPLE, "column 2")],
    );
    let gappy = "from,to,weight\n1,2,2.5\n2,3,1\n3,1,\n";
    assert_refused(gappy, &graph(), &["line 4, column 3", "--drop-missing"]);
    assert_all_read(&ReadOptions { drop_missing: true, ..graph() }, &[(gappy, heavy, "dropped")]);
}

#[test]
fn a_whole_number_is_one_vertex_however_it_is_written() {
    assert_all_read(
        &graph(),
        &[
            ("source,target\n1,2.0\n2,3.0\n3,4.0\n", PATH, "`2.0` is 2"),
            (
                "from to\n1e+05 99999\n100000 100001\n",
                "99999>100000 100000>99999 100000>100001 100001>100000",
                "is 100000",
            ),
            ("01 1\n1 1.10\n1.10 1.1\n", "01>1 1>01 1>1.10 1.10>1 1.10>1.1 1.1>1.10", ""),
            ("a,NA\nb,NA\n", "a>NA NA>a NA>b b>NA", "missing value"),
        ],
    );
}

#[test]
fn what_a_file_declares_holds() {
    let arrows = "1>2 2>3 3>4";
    assert_all_read(
        &options(|o| o.maybe_graph = true),
        &[
            ("% asym unweighted\n1 2\n2 3\n3 4\n", arrows, "directed"),
            ("% sym unweighted\n% 3 5 5\n1 2\n2 3\n3 4\n", PATH, ""),
            ("% sym positive\n1 2 1 900\n1 2 1 950\n", "1>2*2 2>1*2", "added up"),
            ("% bip unweighted\n% 2 1 2\n1 1\n1 2\n", "L1>R1 L1>R2 R1>L1 R2>L1", "bipartite"),
            (
                "# Directed graph: a.txt\n# Nodes: 4 Edges: 3\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t4\n",
                arrows,
                "line 1",
            ),
            (
                "# Undirected graph: a.txt\n# Nodes: 5 Edges: 3\n1\t2\n2\t3\n3\t4\n",
                PATH,
                "counts 5",
            ),
            ("Source,Target,Type\n1,2,Directed\n2,3,Directed\n3,4,Directed\n", arrows, "directed"),
            (
                "Source,Target,Type,Id,Label,timeset,Weight\n1,2,Directed,0,,,2\n2,3,Undirected,1,,,1\n",
                "1>2*2 2>3 3>2",
                "as its line says",
            ),
        ],
    );
    assert_eq!(read("% sym unweighted\n% 3 5 5\n1 2\n2 3\n3 4\n").schema.columns(), 5);
    assert_all_read(
        &options(|o| o.undirected = true),
        &[("% asym unweighted\n1 2\n2 3\n3 4\n", PATH, "")],
    );
}

#[test]
fn a_table_of_samples_is_not_taken_for_edges() {
    let is_graph = |text: &str| {
        Document::open(input(text), &options(|o| o.maybe_graph = true)).unwrap().is_graph()
    };
    assert!(is_graph("source,target\n0,1\n1,2\n"));
    for text in [
        "from,to,grade\n0.5,1.5,3\n1.5,2.5,4\n",
        "a,b,c,d,e,source,target\n1,2,3,4,5,6,7\n",
        "node1,node2,node3\n1,2,3\n",
        "1,2\n2,3\n",
    ] {
        assert!(!is_graph(text), "{text}");
    }
    assert!(
        read_with("0 1\n1 2\n2 0\n", &options(|o| o.maybe_graph = true))
            .notes
            .contains("--input graph")
    );
    assert!(read_with("i,j\n1,2\n2,3\n", &graph()).notes.contains("--format edges"));
    let as_table = options(|o| (o.maybe_graph, o.format) = (true, Some(Format::Table)));
    assert_eq!(read_with("source,target\n0,1\n1,2\n", &as_table).rows(), [[0.0, 1.0], [1.0, 2.0]]);
}

#[test]
fn an_ambiguity_is_refused_and_its_flag_settles_it() {
    let doubtful = "Friends of mine\nperson,friend\nann,bob\nbob,cy\ncy,di\n";
    assert_refused(doubtful, &graph(), &["line 2", "--header or --no-header"]);
    assert_all_read(
        &ReadOptions { header: Some(true), ..graph() },
        &[(doubtful, PEOPLE, "line 1: skipped")],
    );
    assert_eq!(
        read_with(doubtful, &ReadOptions { header: Some(false), ..graph() }).schema.columns(),
        6
    );

    let parallel = "a b 1.5\nb c 1.0\nb a 2.0\n";
    assert_refused(parallel, &graph(), &["line 3", "line 1", "--parallel-edges sum"]);
    let summed = options(|o| o.parallel_edges = Some(ParallelEdges::Sum));
    assert_all_read(&summed, &[(parallel, "a>b*3.5 b>a*3.5 b>c c>b", "")]);
    assert_all_read(
        &graph(),
        &[("a b\nb c\n\n\na b\n", "a>b b>a b>c c>b", "line 5: edges that repeat")],
    );
}

#[test]
fn colours_come_by_position_or_by_name() {
    let colours = |text: &str, column| {
        let document = Document::open(input("ann bob\nbob cy\n"), &graph()).unwrap();
        let coloured = document.with_colours(Input::from_bytes("colours", text.into()), column);
        coloured
            .map(|document| document.into_table().unwrap().colours().unwrap())
            .map_err(|error| error.to_string())
    };
    for text in [
        "red\nblue\nred\n",
        "*Vertices 3\n1\n2\n1.0\n",
        "colour\n#f00\n#00f\n#f00\n",
        "name,group\ncy,x\nbob,y\nann,x\n",
        "ann dark\nbob light\ncy dark\nzed dark\n",
    ] {
        assert_eq!(colours(text, None).unwrap(), [1, 2, 1], "{text}");
    }
    let nodes = "Id,Label,club\n0,ann,x\n1,bob,x\n2,cy,y\n";
    assert!(colours(nodes, None).unwrap_err().contains("--colour-by"));
    assert_eq!(colours(nodes, Some("club")).unwrap(), [1, 1, 2]);
    for (text, part) in [
        ("a\nb\n", "3 are needed"),
        ("ann,x\nbob,y\n", "`cy`"),
        ("ann,x\nann,y\n", "another colour"),
    ] {
        assert!(colours(text, None).unwrap_err().contains(part), "{text}");
    }
}

#[test]
fn slips_of_the_keyboard_are_pointed_out() {
    for twin in ["RENÉ", "René.", "Rene\u{301}", "Ｒené"] {
        let table = read_with(format!("from,to\nRené,bob\nbob,{twin}\n"), &graph());
        assert!(table.schema.columns() == 3 && table.notes.contains("are two vertices"), "{twin}");
    }
    assert!(read_with("1 2\n2.000 3\n3 1\n", &graph()).notes.contains("are two vertices"));
    assert!(read_with("from,to\n1,2\n2,3\n3,4\n4,l\n", &graph()).notes.contains("`l` is a vertex"));
    assert_all_read(&graph(), &[("from,to\n-,-\n1,2\n2,3\n3,4\n", PATH, "line 2: skipped")]);
    for (text, part) in [
        ("Source,Target,Type\n1,2,Directed\n2,3,Directed\n3,4,Direct\n", "line 4, column 3"),
        ("source,target\n0,\n1,\n2,\n", "two vertices"),
        ("source,target\na,b,2\nb,c,3\n", "name each"),
        ("source,target\n1,2,2.5\n2,3,1.5\n", "name each"),
        ("target,weight\na,1.5\nb,2.5\n", "two columns"),
    ] {
        assert_refused(text, &graph(), &[part]);
    }
}

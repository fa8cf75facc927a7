//! The automorphism search beside bliss and nauty, and on large dense colourings.
//!
//! The graphs are generated, unless an argument ending in `.jsonl` or the variable
//! `AD_BENCH_GRAPHS` names a file with one `{"name": …, "graph6": …}` on each line. If a line has an
//! `aut_order`, our answer must equal it.

use ad_benches::{
    Contender, Filter, Outcome, Python, Table, dreadnaut, json, race, report_missing,
};
use algebraic_diversity::groups::{Colouring, Group, SearchOptions, SeededStream, automorphisms};

const DENSE: [&str; 6] =
    ["D4096", "B12", "W12", "S1000 + S1096 + S2000", "S64 x S64", "D64 wr S64"];

struct Graph {
    name: String,
    vertices: usize,
    edges: Vec<(usize, usize)>,
    order: Option<String>,
}

fn main() -> Outcome<()> {
    let (files, words): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|a| a.ends_with(".jsonl"));
    let filter = Filter::new(words);
    let mut graphs = match files.into_iter().next().or(std::env::var("AD_BENCH_GRAPHS").ok()) {
        Some(path) => {
            std::fs::read_to_string(path)?.lines().map(read_graph).collect::<Outcome<_>>()?
        }
        None => families(),
    };
    graphs.retain(|graph| filter.wants(&format!("graph {}", graph.name)));
    time_graphs(&graphs)?;
    time_dense(&filter)
}

fn time_graphs(graphs: &[Graph]) -> Outcome<()> {
    let python = Python::new();
    let has_bliss = python.call("bliss", "automorphisms.has_bliss", json!([])) == Some(json!(true));
    if !has_bliss {
        report_missing("bliss", "apt-get install bliss");
    }
    let mut table = Table::new(
        "Automorphisms of graphs",
        "Search time on a graph that is already built. bliss is its library with default options. \
         nauty is the faster of its sparse mode and Traces, as `dreadnaut` times them.",
    );
    for graph in graphs {
        let colouring = Colouring::from_edges(graph.vertices, graph.edges.iter().copied())?;
        let search = || automorphisms(&colouring, &SearchOptions::default());
        let found = search();
        let order = found.group().order().to_string();
        if !found.is_complete() || graph.order.as_ref().is_some_and(|known| *known != order) {
            return Err(format!("wrong order {order} for {}", graph.name).into());
        }
        let peer =
            || python.peer("bliss", "automorphisms.bliss", json!([graph.vertices, graph.edges]));
        let times = race([Some(Contender::new("ours", search)), has_bliss.then(peer).flatten()]);
        let ours = times.ours();
        let nauty = ["As", "At"]
            .into_iter()
            .filter_map(|mode| dreadnaut(graph.vertices, &graph.edges, mode, ours))
            .reduce(f64::min);
        let peers = times.peers().chain(nauty.map(|seconds| ("nauty", seconds)));
        table.compare(
            "beside the faster of the two",
            &graph.name,
            &ad_benches::Times::new(ours, peers),
        );
    }
    Ok(())
}

fn time_dense(filter: &Filter) -> Outcome<()> {
    let mut table = Table::new(
        "Automorphisms of dense colourings",
        "From the shuffled 4096 x 4096 matrix of a group's orbitals to its order and few generators.",
    );
    for expression in DENSE.into_iter().filter(|e| filter.wants(&format!("dense {e}"))) {
        let group =
            expression.parse::<Group>()?.relabelled(&SeededStream::new(1).permutation(4096))?;
        let colours = group.orbitals()?.into_labels();
        let recover = || -> Outcome<_> {
            let colouring = Colouring::dense(4096, colours.clone())?;
            let found = automorphisms(&colouring, &SearchOptions::default()).into_group();
            Ok((found.order(), found.generators().len()))
        };
        let (order, generators) = recover()?;
        if order != group.order() {
            return Err(format!("wrong order for {expression}").into());
        }
        let label = format!("{expression} ({generators} generators)");
        table.compare("order and generators", &label, &race([Contender::new("ours", recover)]));
    }
    Ok(())
}

fn read_graph(line: &str) -> Outcome<Graph> {
    let case: serde_json::Value = serde_json::from_str(line)?;
    let text = case["graph6"].as_str().ok_or("a line has no `graph6`")?;
    let digits: Vec<usize> = text.bytes().map(|byte| usize::from(byte.wrapping_sub(63))).collect();
    let (vertices, bits) = match digits[..] {
        [63, a, b, c, ref bits @ ..] => (a << 12 | b << 6 | c, bits),
        [n, ref bits @ ..] => (n, bits),
        [] => return Err("an empty `graph6`".into()),
    };
    let bits = bits.iter().flat_map(|digit| (0..6).rev().map(move |bit| digit >> bit & 1 == 1));
    Ok(Graph {
        name: case["name"].as_str().unwrap_or("unnamed").to_owned(),
        vertices,
        edges: pairs(vertices)
            .zip(bits)
            .filter(|&(_, is_edge)| is_edge)
            .map(|(pair, _)| pair)
            .collect(),
        order: case["aut_order"].as_str().map(str::to_owned),
    })
}

fn pairs(vertices: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..vertices).flat_map(|b| (0..b).map(move |a| (a, b)))
}

/// The shuffled graph in which `a < b` are joined if `joined(a, b)`.
fn graph(name: &str, vertices: usize, joined: impl Fn(usize, usize) -> bool) -> Graph {
    let shuffle = SeededStream::new(vertices as u64).permutation(vertices);
    let edges = pairs(vertices).filter(|&(a, b)| joined(a, b));
    let edges = edges.map(|(a, b)| (shuffle.image(a), shuffle.image(b))).collect();
    Graph { name: name.to_owned(), vertices, edges, order: None }
}

fn families() -> Vec<Graph> {
    let on_ring = |a: usize, b: usize, n: usize| (a + 1) % n == b || (b + 1) % n == a;
    let subsets: Vec<u32> = (0..1024u32).filter(|set| set.count_ones() == 5).collect();
    let matchings = [1, 2, 3].map(|seed| SeededStream::new(seed).permutation(500));
    let shrikhande = |a: usize, b: usize| {
        matches!(
            ((4 + a / 4 - b / 4) % 4, (4 + a % 4 - b % 4) % 4),
            (0, 1 | 3) | (1 | 3, 0) | (1, 1) | (3, 3)
        )
    };
    vec![
        graph("cycle 1000", 1000, |a, b| on_ring(a, b, 1000)),
        graph("complete 100", 100, |_, _| true),
        graph("grid 20x30", 600, |a, b| b == a + 30 || (b == a + 1 && b % 30 != 0)),
        graph("torus 32x32", 1024, |a, b| {
            (a / 32 == b / 32 && on_ring(a % 32, b % 32, 32))
                || (a % 32 == b % 32 && on_ring(a / 32, b / 32, 32))
        }),
        graph("hypercube 10", 1024, |a, b| (a ^ b).is_power_of_two()),
        graph("rook 20x30", 600, |a, b| a / 30 == b / 30 || a % 30 == b % 30),
        graph("Johnson J(10,5)", 252, |a, b| (subsets[a] & subsets[b]).count_ones() == 4),
        graph("Paley 401", 401, |a, b| (1..201).any(|x| x * x % 401 == b - a)),
        graph("binary tree depth 9", 1023, |a, b| a == (b - 1) / 2),
        graph("3 random matchings 1000", 1000, |a, b| {
            a < 500 && matchings.iter().any(|m| m.image(a) + 500 == b)
        }),
        graph("Hadamard Sylvester 64", 256, |a, b| {
            a < 128
                && b >= 128
                && ((a & b & 63).count_ones() as usize + a / 64 + b / 64).is_multiple_of(2)
        }),
        graph("4 Shrikhande + 4 rook 4x4", 128, |a, b| {
            a / 16 == b / 16
                && if a < 64 {
                    shrikhande(a % 16, b % 16)
                } else {
                    a / 4 == b / 4 || a % 4 == b % 4
                }
        }),
        projective_plane(13),
        latin_square(12),
        cfi(50),
    ]
}

fn projective_plane(prime: usize) -> Graph {
    let affine = (0..prime * prime).map(|i| [1, i / prime, i % prime]);
    let points: Vec<_> = affine.chain((0..prime).map(|i| [0, 1, i])).chain([[0, 0, 1]]).collect();
    let n = points.len();
    graph(&format!("projective plane PG(2,{prime})"), 2 * n, |a, b| {
        a < n
            && b >= n
            && (0..3).map(|i| points[a][i] * points[b - n][i]).sum::<usize>() % prime == 0
    })
}

/// A strongly regular graph with next to no symmetry: the cells of a cyclic Latin square of even
/// `order`, after random switches along the cycles that two of its rows, or columns, form.
fn latin_square(order: usize) -> Graph {
    let mut stream = SeededStream::new(0);
    let mut square: Vec<usize> =
        (0..order * order).map(|i| (i / order + i % order) % order).collect();
    for _ in 0..1000 {
        let [a, b, mut column] = [(); 3].map(|()| stream.below(order));
        let (a, b) = (a * order, b * order);
        let displaced = square[a + column];
        while {
            square.swap(a + column, b + column);
            square[a + column] != displaced
        } {
            let clashes =
                |&other: &usize| other != column && square[a + other] == square[a + column];
            column = (0..order).find(clashes).unwrap_or(column);
        }
        square = (0..order * order).map(|i| square[i % order * order + i / order]).collect();
    }
    graph(&format!("Latin square random {order}"), order * order, |a, b| {
        a / order == b / order || a % order == b % order || square[a] == square[b]
    })
}

/// The Cai-Fürer-Immerman graph over a random bipartite cubic graph with `side` vertices a side.
/// Each vertex becomes four inner points, and a pair of ends for each of its edges.
fn cfi(side: usize) -> Graph {
    let matchings = [4, 5, 6].map(|seed| SeededStream::new(seed).permutation(side));
    graph(&format!("CFI over random cubic {}", 2 * side), 20 * side, |a, b| {
        let Some(end) = (b % 10).checked_sub(4) else { return false };
        if a / 10 == b / 10 {
            return a % 10 < 4 && [0, 3, 5, 6][a % 10] >> (end / 2) & 1 == end % 2;
        }
        a % 10 == b % 10 && a / 10 < side && matchings[end / 2].image(a / 10) + side == b / 10
    })
}

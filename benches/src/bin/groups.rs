//! Group orders beside GAP's, and the other questions on large groups.

use std::io::Write as _;
use std::process::{Command, Stdio};

use ad_benches::{Contender, Filter, Outcome, Table, Times, duration, race, report_missing};
use algebraic_diversity::groups::{
    Colouring, Group, Permutation, SearchOptions, SeededStream, automorphisms,
};

/// The processor seconds that GAP gets for one group.
const GAP_SECONDS: u32 = 4;
const M24: &str = "(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23), \
                   (3,17,10,7,9)(4,13,14,19,5)(8,18,11,12,23)(15,20,22,21,16), \
                   (1,24)(2,23)(3,12)(4,16)(5,18)(6,10)(7,20)(8,14)(9,21)(11,17)(13,22)(15,19)";

fn main() -> Outcome<()> {
    let filter = Filter::from_arguments();
    time_orders(&filter)?;
    time_questions(&filter)
}

fn shuffled(expression: &str) -> Outcome<Group> {
    let group: Group = expression.parse()?;
    Ok(group.relabelled(&SeededStream::new(1).permutation(group.degree()))?)
}

fn time_orders(filter: &Filter) -> Outcome<()> {
    let mut table = Table::new(
        "Group orders",
        &format!(
            "The proven order from generators alone, on shuffled points. GAP's time is that of \
             `Size`, with no hint about the group; it is stopped after {GAP_SECONDS} s."
        ),
    );
    // The label, the group, and how many random elements replace its generators.
    let cases = [
        ("S1000, 2 random generators", "S1000", Some(2)),
        ("W10", "W10", None),
        ("W10, 16 random generators", "W10", Some(16)),
        ("300 disjoint swaps", "Z2 wr I300", None),
        ("S100 + S250 + S400, 4 random generators", "S100 + S250 + S400", Some(4)),
        ("D64 wr S12", "D64 wr S12", None),
        ("Z3 wr A40", "Z3 wr A40", None),
        ("S20 x S30", "S20 x S30", None),
        ("A20 x A30", "A20 x A30", None),
        ("B10", "B10", None),
        ("M24", M24, None),
    ];
    for (label, expression, random) in cases {
        if !filter.wants(&format!("order {label}")) {
            continue;
        }
        let known = shuffled(expression)?;
        let from = |generators: Vec<Permutation>| Group::new(known.degree(), generators);
        let generators = match random {
            None => known.generators().to_vec(),
            Some(count) => (0..100)
                .map(|seed| known.random_elements(seed).take(count).collect::<Vec<_>>())
                .find(|elements| from(elements.clone()).is_ok_and(|g| g.order() == known.order()))
                .ok_or("random elements do not generate the group")?,
        };
        let order = || from(generators.clone()).map(|group| group.order());
        let ours = race([Contender::new("ours", order)]).ours();
        let gap = gap_order(&generators, &order()?.to_string())?;
        table.compare(
            if gap.is_some() { "beside GAP" } else { "with no time from GAP" },
            label,
            &Times::new(ours, gap),
        );
    }
    Ok(())
}

/// GAP's processor time for the order, which must be `expected`. Quick cases are repeated.
fn gap_order(generators: &[Permutation], expected: &str) -> Outcome<Option<(&'static str, f64)>> {
    let cycles: Vec<String> = generators.iter().map(Permutation::to_gap).collect();
    let script = format!(
        "gens := [{}];; runs := 0;; start := Runtime();;\n\
         repeat size := Size(Group(gens)); runs := runs + 1; until Runtime() - start >= 100;\n\
         Print(size = {expected}, \" \", Runtime() - start, \" \", runs, \"\\n\");",
        cycles.join(",\n")
    );
    // Starting takes GAP up to two seconds, which are allowed on top.
    let mut command = Command::new("sh");
    command.args(["-c", &format!("ulimit -t {}; exec gap -q -A -o 2g", GAP_SECONDS + 2)]);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    // A failed write means that it has stopped, which its status tells.
    let _ = child.stdin.take().ok_or("GAP has no input")?.write_all(script.as_bytes());
    let output = child.wait_with_output()?;
    let text = String::from_utf8_lossy(&output.stdout);
    match (output.status.code(), &text.split_whitespace().collect::<Vec<_>>()[..]) {
        (_, ["true", milliseconds, runs]) => {
            Ok(Some(("GAP", 1e-3 * milliseconds.parse::<f64>()? / runs.parse::<f64>()?)))
        }
        (None, _) => Ok(None),
        (Some(127), _) => {
            report_missing("GAP", "apt-get install gap-core");
            Ok(None)
        }
        _ => Err(format!("GAP disagrees, or failed: {text}").into()),
    }
}

fn time_questions(filter: &Filter) -> Outcome<()> {
    let mut table = Table::with_columns(
        "Questions on large groups",
        "Each group is as the automorphism search returns it, and each time includes building \
         whatever the answer needs.",
        &[
            "group",
            "degree",
            "orbitals",
            "name",
            "few generators",
            "stabiliser",
            "random element and membership",
        ],
    );
    let expressions =
        ["W10", "S100 + S250 + S400", "S20 x S30", "D64 wr S12", "Z2 wr I300", "B12", "W12"];
    for expression in expressions.into_iter().filter(|e| filter.wants(&format!("questions {e}"))) {
        let known = shuffled(expression)?;
        let colouring = Colouring::dense(known.degree(), known.orbitals()?.into_labels())?;
        let questions: [&dyn Fn(&Group) -> bool; 5] = [
            &|group| group.orbitals().is_ok(),
            &|group| group.name().is_some(),
            &|group| !group.with_few_generators().is_trivial(),
            &|group| group.stabilizer(0).is_ok(),
            &|group| group.random_elements(0).take(1).all(|p| group.contains(&p)),
        ];
        let mut cells = vec![expression.to_owned(), known.degree().to_string()];
        for question in questions {
            // A group remembers its chain, so each question is put once to a fresh one.
            let group = automorphisms(&colouring, &SearchOptions::default()).into_group();
            let start = std::time::Instant::now();
            if !question(&group) {
                return Err(format!("no answer for {expression}").into());
            }
            cells.push(duration(start.elapsed().as_secs_f64()));
        }
        table.row(&cells);
    }
    Ok(())
}

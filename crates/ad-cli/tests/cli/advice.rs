//! Whatever a message advises works when it is followed.

use crate::support::Folder;

/// A file, a command on it, the flags that its message must offer, and what then comes out.
const CASES: &[(&str, &str, &str, &str)] = &[
    ("time,volt\n0,1\n1,3\n", "convert x --transpose", "--ignore-columns time", "1,3\n"),
    ("1,7\n2,5\n3,5\n4,1\n5,0\n", "convert x", "--ignore-columns 1", "7\n5\n5\n1\n0\n"),
    ("a,b c\n1,2\n3,?!\n5,6\n", "convert x --transpose", "--ignore-columns 'b c'", "1,3,5\n"),
    ("1,2\n3,NA\n", "convert x --transpose", "--ignore-columns 2", "1.0\n2.0\n"),
    (
        ",0,1,2\n0,1.5,,3\n1,4,5,6\n2,7,8,9\n",
        "convert x",
        "--ignore-columns 3",
        "\"0\",\"2\"\n1.5,3\n4,6\n7,9\n",
    ),
    (
        "0,1,2\n0.5,,3\n4,5,6\n7,8,9\n",
        "convert x",
        "--ignore-columns 2-2",
        "\"0\",\"2\"\n0.5,3\n4,6\n7,9\n",
    ),
    ("1,2\n3,NA\n", "convert x", "--drop-missing", "1,2\n"),
    ("0\n0.5\n1.5\n2.5\n", "convert x", "--header", "\"0\"\n0.5\n1.5\n2.5\n"),
    ("0\n0.5\n1.5\n2.5\n", "convert x", "--no-header", "0\n0.5\n1.5\n2.5\n"),
    (
        "Yields\n2017,2018\n0.5,1.5\n2.5,3.5\n",
        "convert x",
        "--no-header",
        "2017,2018\n0.5,1.5\n2.5,3.5\n",
    ),
    ("Yields\n0,1,2\n3,4,5\n", "convert x", "--header", "\"0\",\"1\",\"2\"\n3,4,5\n"),
    ("4,five\n1,2\n7,8\n", "convert x", "--skip-rows 1", "1,2\n7,8\n"),
    ("1.234;2.500\n", "convert x", "--decimal comma", "1234,2500\n"),
    ("1.234;2.500\n", "convert x", "--decimal point", "1.234,2.5\n"),
    ("a,b\nb,c\n", "convert x", "--format edges", "a,b,c\n0,1,0\n1,0,1\n0,1,0\n"),
    ("a b 1\nb a 2\n", "convert x --format edges", "--directed", "a,b\n0,1\n2,0\n"),
    ("a b 1\nb a 2\n", "convert x --format edges", "--parallel-edges sum", "a,b\n0,3\n3,0\n"),
    ("a b 5 9\n", "convert x --format edges", "--weight 3", "a,b\n0,5\n5,0\n"),
    ("a b 5 9\n", "convert x --format edges", "--weight none", "a,b\n0,1\n1,0\n"),
    ("% asym\n1 2\n", "convert x", "--undirected", "\"1\",\"2\"\n0,1\n1,0\n"),
    (
        "*Vertices 2\n*Arcs\n1 2\n1 2\n",
        "convert x",
        "--parallel-edges once",
        "\"1\",\"2\"\n0,1\n0,0\n",
    ),
    ("1\n1\n", "transform wht x --exact", "--transpose", "2,0\n"),
];

#[test]
fn each_flag_that_a_message_offers_gives_the_result() {
    let folder = Folder::new();
    for (text, command, advice, expected) in CASES {
        folder.write("x", text);
        let message = folder.pipe(command, "").stderr;
        assert!(message.contains(advice), "{text:?}: {message}");
        assert_eq!(folder.run(&format!("{command} {advice}")), *expected, "{text:?} {advice}");
    }
}

#[test]
fn a_suggested_transform_is_the_one_that_was_meant() {
    let folder = Folder::new();
    for (name, meant) in [
        ("ifft", "dft"),
        ("idctn", "dct2"),
        ("irfft", "rdft"),
        ("inverse_haar", "haar"),
        ("ifrft:0.5", "frft:0.5"),
        ("ihartly", "hartley"),
    ] {
        folder.assert_fails(&format!("transform {name} x"), 2, &format!("`{meant} --inverse`"));
    }
    folder.write("x", "1,2,3\n");
    assert_eq!(folder.run("transform dctn x"), folder.run("transform dct2 x"));
}

#[test]
fn sizes_are_refused_before_anything_is_planned() {
    let folder = Folder::new();
    folder.write("short.csv", "1,2,3,4,5,6,7,8\n");
    for transform in [
        "rdft --inverse --shape 67108859",
        "wavelet --shape 67108859",
        "spherical:4000",
        "spherical:4000 --inverse",
    ] {
        folder.assert_fails(
            &format!("transform {transform} short.csv"),
            1,
            "short.csv: a row holds 8",
        );
    }
    let header = "{'descr': '<f8', 'fortran_order': False, 'shape': (1, 67108859)}\n";
    folder.write(
        "long.npy",
        [b"\x93NUMPY\x01\x00", &[header.len() as u8, 0][..], header.as_bytes()].concat(),
    );
    let mut command = folder.command("transform dft -");
    let output =
        command.stdin(std::fs::File::open(folder.path("long.npy")).unwrap()).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("cut short"));

    folder.run("group Z1021 --save model.json");
    let mut model: serde_json::Value = serde_json::from_str(&folder.text("model.json")).unwrap();
    model["recipe"] =
        serde_json::json!({"sequence": vec![serde_json::json!({"dft": 1021}); 30_000]});
    folder.write("model.json", model.to_string());
    folder.assert_fails("apply model.json short.csv", 1, "expands");
}

#[cfg(target_os = "linux")]
#[test]
fn descriptors_are_appended_to() {
    let folder = Folder::new();
    folder.write("x", "1,2\n");
    folder.write("log", "earlier\n");
    let script = "$0 convert x -o /dev/fd/1 >> log; $0 convert x -o /dev/stderr 2>> log; $0 convert x -o /proc/self/fd/3 3>> log";
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_algdiv")]).current_dir(folder.path("."));
    assert!(shell.status().unwrap().success());
    assert_eq!(folder.text("log"), "earlier\n1,2\n1,2\n1,2\n");
}

#[test]
fn the_command_can_be_called_twice_in_one_process() {
    let folder = Folder::new();
    folder.write("x", "1,2\n2,5\n4,1\n3,3\n");
    let [input, output] =
        ["x", "out.csv"].map(|name| folder.path(name).to_str().unwrap().to_owned());
    for threads in ["1", "2"] {
        assert_eq!(ad_cli::run(["estimate", &input, "-o", &output, "--threads", threads]), 0);
    }
    assert_eq!(folder.rows::<f64>("out.csv").len(), 2);
}

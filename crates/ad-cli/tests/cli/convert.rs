use crate::support::{Folder, Run};

#[test]
fn a_table_passes_through_every_format_unchanged() {
    let folder = Folder::new();
    folder.write("in.csv", "9007199254740993,-2\n3,4\n");
    folder.run("convert in.csv -o a.npy");
    folder.run("convert a.npy -o b.MTX");
    folder.run("convert b.MTX -o c.dat --to tsv");
    assert_eq!(folder.run("convert c.dat"), folder.text("in.csv"));
    assert_eq!(folder.rows::<i64>("a.npy")[0], [(1 << 53) + 1, -2]);
}

#[test]
fn results_go_to_standard_output_and_notes_to_standard_error() {
    let run = Folder::new().pipe("convert - --drop-missing", "day;a;b\nMon;1,5;2\nTue;NA;3\n");
    assert_eq!((run.code, &*run.stdout), (Some(0), "a,b\n1.5,2\n"));
    assert!(run.stderr.contains("`day`") && run.stderr.contains("dropped 1 row"), "{run:?}");
}

#[test]
fn a_file_can_be_rewritten_in_place() {
    let folder = Folder::new();
    folder.write("t.csv", "1,2\n3,4\n");
    folder.run("convert t.csv -o t.csv --transpose");
    assert_eq!(folder.text("t.csv"), "1,3\n2,4\n");
}

#[test]
fn a_late_fault_leaves_the_earlier_output() {
    let folder = Folder::new();
    folder.write("in.csv", "1,2\n".repeat(100_000) + "3,x\n");
    folder.write("out.csv", "earlier");
    folder.assert_fails("convert in.csv -o out.csv", 1, "in.csv, line 100001, column 2");
    assert_eq!(folder.text("out.csv"), "earlier");
}

#[test]
fn wrong_paths_and_usage_are_told_apart() {
    let folder = Folder::new();
    folder.write("in.csv", "1,2\n");
    folder.assert_fails("convert absent.csv", 1, "cannot read absent.csv");
    folder.assert_fails("convert .", 1, "cannot read .");
    folder.assert_fails("convert in.csv -o absent/out.csv", 1, "cannot write absent/out.csv");
    folder.assert_fails("convert in.csv -o out.xlsx", 2, "--to");
    folder.assert_fails("convert", 2, "<FILE>");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::new();
    folder.write("in.csv", "1,2\n".repeat(300_000));
    let mut child = folder.command("convert in.csv").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let folder = Folder::new();
    folder.write("in.csv", "1,2\n");
    for arguments in ["convert in.csv", "convert in.csv --to npy", "completions bash"] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let run = Run::of(folder.command(arguments).stdout(full), "");
        assert!(run.code == Some(1) && run.stderr.contains("No space left"), "{run:?}");
    }
}

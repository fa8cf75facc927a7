use ad_io::{Decimal, Kind, Number, ReadOptions, Table};
use num_complex::Complex64;

use crate::support::{assert_refused, fixtures, input, options, read, read_file, read_with};

const ROWS: [[f64; 2]; 3] = [[1.5, -2.0], [3.0, 4.25], [5.0, 60.0]];

#[test]
fn files_from_numpy_and_pandas_hold_what_was_saved() {
    let paths = std::fs::read_dir(fixtures()).unwrap().map(|entry| entry.unwrap().path());
    let counting: Vec<_> = paths.filter(|p| p.to_string_lossy().contains("/counting_")).collect();
    assert!(counting.len() > 20);
    for path in counting {
        assert_eq!(read_file(&path).rows(), [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]], "{path:?}");
    }
}

#[test]
fn ordinary_forms_read_as_the_clean_one_without_a_word() {
    for text in [
        "a,b\n1.5,-2\n3,4.25\n5,60\n",
        "a,b\r\n1.5,-2\r\n3,4.25\r\n5,60",
        "a,b\r1.5,-2\r3,4.25\r5,60\r",
        "\u{feff}a\tb\n1.5\t-2\n3\t4.25\n5\t60\n",
        "a;b\n1,5;-2\n3;4,25\n5;60\n",
        "a\tb\n1,5\t-2\n3\t4,25\n5\t60\n",
        "a b\n1,5 -2\n3 4,25\n5 60\n",
        "a,b\n\"1,5\",-2\n3,\"4,25\"\n5,60\n",
        "a|b\n1.5|-2\n3|4.25\n5|60\n",
        "  a    b\n 1.5  -2\n 3\t4.25 # a remark\n 5   60  \n",
        "a , b\n1.5, -2\n3, 4.25\n5, 60\n",
        "\"a\",\"b\"\n\"1.5\",\"-2\"\n\"3\",\"4.25\"\n\"5\",\"60\"\n",
        "sep=;\na;b\n1.5;-2\n3;4.25\n5;60\n",
        "a,b,\n1.5,-2,\n3,4.25,\n5,60,\n",
        "a,b\n1.5,-2,\n3,4.25,\n5,60,\n",
        "# made today\n\na,b\n1.5,-2\n\n% halfway\n3,4.25\n   \n5,60\n\n",
        "# a,b\n1.5,-2\n3,4.25\n5,60\n",
        "```csv\na,b\n1.5,-2\n3,4.25\n5,60\n```\n",
        "a,b\n15e-1,\u{2212}2\n+3.,0.425D+01\n5.0D0,6E1\n",
    ] {
        let table = read(text);
        assert_eq!(table.rows(), ROWS, "{text:?}");
        assert_eq!((table.names(), table.notes), ("a|b".into(), String::new()), "{text:?}");
    }
}

#[test]
fn whatever_is_skipped_is_named() {
    for (text, note) in [
        (",a,b\n0,1.5,-2\n1,3,4.25\n2,5,60\n", "column 1"),
        ("Unnamed: 0,a,b\n0,1.5,-2\n1,3,4.25\n2,5,60\n", "Unnamed: 0"),
        ("\"a\" \"b\"\n\"1\" 1.5 -2\n\"2\" 3 4.25\n\"7\" 5 60\n", "column 1"),
        ("a,b,\n1.5,-2,0\n3,4.25,1\n5,60,2\n", "column 3: skipped"),
        ("n,a,b\nx,1.5,-2\ny,3,4.25\nTotal,5,60\n", "line 4: the row `Total`"),
        ("a,b\n-,-\n1.5,-2\n3,4.25\n5,60\n", "line 2: skipped"),
        ("n\ta\tb\nitem 1\t1.5\t-2\nitem 2\t3\t4.25\nitem 3\t5\t60\n", "`item 1`"),
        ("a,day,b\n1.5,2024-01-02,-2\n3,2024-01-03,4.25\n5,2024-01-04,60\n", "`day`"),
        ("a,b,who\n1.5,-2,\"Doe, J\"\n3,4.25,\"two\nlines\"\n5,60,\n", "`who`"),
        ("Run 7 of 9\n\na,b\n1.5,-2\n3,4.25\n5,60\n", "line 1: skipped `Run 7 of 9`"),
        ("Title,\n,\na,b\n1.5,-2\n3,4.25\n5,60\n", "line 1: skipped `Title`"),
        ("Device,probe\nRate,12\n\na,b\n1.5,-2\n3,4.25\n5,60\n", "line 2: skipped `Rate 12`"),
        ("a,b\nmm,kg\n1.5,-2\n3,4.25\n5,60\n", "line 2: skipped `mm kg`"),
        ("size,size\na,b\n1.5,-2\n3,4.25\n5,60\n", "line 1: skipped `size size`"),
        ("a,b\n1.5,-2\n,\n3,4.25\n#7,8\n5,60\n", "line 3: skipped 2 empty or commented rows"),
    ] {
        let table = read(text);
        assert_eq!(
            (table.rows(), table.names()),
            (ROWS.map(Vec::from).into(), "a|b".into()),
            "{text:?}"
        );
        assert!(table.notes.contains(note), "{text:?}: {}", table.notes);
    }
}

#[test]
fn a_numeric_column_that_looks_like_a_label_is_kept_with_a_word() {
    for text in ["Date,a\n45293,2\n", "1,7\n2,5\n3,5\n4,1\n5,0\n"] {
        let table = read(text);
        assert!(
            table.schema.columns() == 2 && table.notes.contains("--ignore-columns 1"),
            "{text}"
        );
    }
}

#[test]
fn no_row_vanishes_without_a_word() {
    for (text, note) in [
        ("colour,a,b\n#ff0000,3,4\n#00ff00,7,7\nred,1,2\n", "line 2: skipped 2 empty or commented"),
        ("#ff0000,3,4\nred,1,2\n", "line 1: skipped 1 empty or commented"),
        ("a,b\n,\n1,2\n3,4\n", "line 2: skipped 1 empty or commented"),
        ("a\n1\n\n2\n\n\n", "line 3: skipped 1 empty or commented"),
    ] {
        assert!(read(text).notes.contains(note), "{text:?}: {}", read(text).notes);
    }
    assert_refused(
        "a,b\n#SPILL!,4\n1,2\n",
        &ReadOptions::default(),
        &["line 2, column 1", "missing"],
    );
    assert_refused("a\n1\n\"\"\n2\n", &ReadOptions::default(), &["line 3, column 1", "missing"]);
}

#[test]
fn names_survive_their_encoding() {
    let text = "größe,€\n1,2\n";
    let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> =
        "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_be_bytes).collect();
    assert_eq!(read([&b"\xff\xfe"[..], &little].concat()).names(), "größe|€");
    assert_eq!(read(little).names(), "größe|€");
    assert_eq!(read(big).names(), "größe|€");
    let guessed = read(b"gr\xf6\xdfe,\x80\n1,2\n");
    assert!(guessed.names() == "größe|€" && guessed.notes.contains("--encoding"));
    let cyrillic = options(|o| o.encoding = Some(encoding_rs::WINDOWS_1251));
    assert_eq!(read_with(b"\xe0,\xe1\n1,2\n", &cyrillic).names(), "а|б");
}

#[test]
fn numbers_can_be_names() {
    assert_eq!(read("0,1,2\n0.5,1,2\n").names(), "0|1|2");
    assert_eq!(read("\"7\",\"3\"\n1,2\n").names(), "7|3");
    assert_eq!(read("id,400,410,420\nx,0.5,1,2\n").names(), "400|410|420");
    assert_eq!(read("t,400,410,420\n0,1,1,2\n1,5,6,7\n").names(), "t|400|410|420");
    assert_eq!(read(",5,2\n5,1,0\n2,0,1\n").names(), "5|2");
    assert_eq!(read_with("9,4\n1,2\n", &options(|o| o.header = Some(true))).names(), "9|4");
    let doubtful = read("0,1,2\n3,4,5\n");
    assert!(doubtful.rows().len() == 2 && doubtful.notes.contains("--header"));
    assert_eq!(read("0,1\n1,0\n").rows(), [[0.0, 1.0], [1.0, 0.0]]);
}

#[test]
fn complex_numbers_are_read_in_every_spelling() {
    for text in [" (1.5-2e0j)", "1.5-2j", "1.5-2i", "1.5+-2i", "1.5 - 2.0im", "15e-1-2J"] {
        let table = read(format!("{text},3i\n4,5\n"));
        let expected = [Complex64::new(1.5, -2.0), Complex64::new(0.0, 3.0)].map(Number::Complex);
        assert_eq!((table.kind, &table.numbers[..2]), (Kind::Complex, &expected[..]), "{text}");
    }
}

#[test]
fn integers_stay_exact() {
    let open = |text: &str| Table::open(input(text), &ReadOptions::default()).unwrap();
    assert_eq!(
        open("-9223372036854775808,9007199254740993,2.0").read_all::<i64>().unwrap(),
        [i64::MIN, (1 << 53) + 1, 2]
    );
    assert_eq!(open("18446744073709551615,0").read_all::<u64>().unwrap(), [u64::MAX, 0]);
    for inexact in ["1,2.5", "1,1e17", "1,9223372036854775808"] {
        let message = open(inexact).read_all::<i64>().unwrap_err().to_string();
        assert!(
            message.contains("line 1, column 2") && message.contains("exact integer"),
            "{message}"
        );
    }
}

#[test]
fn faults_are_refused_by_position_with_a_remedy() {
    for (text, parts) in [
        ("", &["in: the file is empty"][..]),
        ("a,b\n", &["line 1", "no rows"]),
        ("a,b,c\n1,2,3\n4,5\n6,7,8\n", &["line 3, column 3", "2 fields"]),
        ("1,2\n1,2,3\n4,5,6\n", &["line 1", "2 fields"]),
        ("a,b\n1,2\n3,4\n5,6,7\n", &["line 4", "3 fields"]),
        ("a,b\n1,2,3\n7,5,6\n", &["line 1", "--skip-rows 1"]),
        ("a,b\n1,2\n4,five\n7,8\n", &["line 3, column 2 (`b`)", "`five`", "--ignore-columns"]),
        ("a,b\n4,five\n1,2\n7,8\n", &["line 2, column 2"]),
        ("4,five\n1,2\n7,8\n", &["line 1, column 2", "--header"]),
        ("a,b\n1,2\n3,inf\n", &["line 3, column 2", "infinite"]),
        ("a,b\n1,2\n3,1e999\n", &["line 3, column 2", "infinite"]),
        ("a,b\n1,2\n#N/A,4\n", &["line 3, column 1", "--drop-missing"]),
        ("a,b\nNA,NA\n1,2\n", &["line 2, column 1", "--drop-missing"]),
        (",5.1,3.2\n1,2,3\n4,5,6\n", &["line 1, column 1", "missing"]),
        ("a\tb\n1,234\t2\n", &["line 2, column 1", "--decimal"]),
        ("a;b\n1,5;2,5\n1.5;2\n", &["line 3, column 1", "--decimal"]),
        ("a;b\n1 234,5;2\n", &["line 2, column 1", "separators"]),
        ("n,a\nw,0\n\"x,1\n\"y\",2\n", &["line 3, column 1", "quote"]),
        ("\"a\nb\",c\r\n1,2\r\n3,x\r\n5,6\r\n", &["line 4, column 2"]),
        ("PK\x03\x04", &["as CSV"]),
        ("1,2\0\0\0", &["--encoding"]),
    ] {
        assert_refused(text, &ReadOptions::default(), parts);
    }
}

#[test]
fn the_named_flag_settles_an_ambiguity() {
    let with = |decimal| read_with("a\tb\n1,234\t2\n", &options(|o| o.decimal = Some(decimal)));
    assert_eq!(with(Decimal::Comma).rows(), [[1.234, 2.0]]);
    assert_eq!(with(Decimal::Point).rows(), [[1234.0, 2.0]]);
    assert_eq!(read("a,b\n\"1,234.5\",2\n").rows(), [[1234.5, 2.0]]);
    assert_eq!(read_with("a,b\n1,2,3\n", &options(|o| o.skip_rows = 1)).rows(), [[1.0, 2.0, 3.0]]);
}

#[test]
fn dropped_rows_are_counted_and_only_chosen_columns_matter() {
    let text = "a,b,c\n1,NA,3\n4,5,6\n7,,9\n";
    let dropped = read_with(text, &options(|o| o.drop_missing = true));
    assert_eq!(dropped.rows(), [[4.0, 5.0, 6.0]]);
    assert!(dropped.notes.contains("line 2, column 2 (`b`): dropped 2 rows"), "{}", dropped.notes);
    assert_eq!(read_with(text, &options(|o| o.ignore_columns = vec!["b".into()])).rows().len(), 3);
    assert_refused("a,b\n1,\n", &options(|o| o.drop_missing = true), &["every row"]);
}

#[test]
fn columns_are_chosen_by_name_number_or_range() {
    let text = "id,left,\"x,y\",right\np,1,2,3\n";
    let choose = |list: &str| options(|o| o.columns = vec![list.to_owned()]);
    for (list, names) in
        [("right,left", "right|left"), ("x,y", "x,y"), ("3-", "x,y|right"), ("2-3", "left|x,y")]
    {
        assert_eq!(read_with(text, &choose(list)).names(), names);
    }
    assert_refused(text, &choose("rihgt"), &["did you mean `right`"]);
    assert_refused(text, &choose("0"), &["from 1 to 4"]);
    assert_refused("a,a\n1,2\n", &choose("a"), &["both named"]);
}

#[test]
fn transposing_turns_row_labels_into_names() {
    let flip = options(|o| o.transpose = true);
    let table = read_with("gene,s1,s2,s3\na,1.5,3,5\nb,-2,4.25,60\n", &flip);
    assert_eq!((table.rows(), table.names()), (ROWS.map(Vec::from).into(), "a|b".into()));
    assert_refused("1,2,3\n4,5,NA\n", &flip, &["line 2, column 3"]);
}

#[test]
fn rows_far_past_the_first_are_read_and_located() {
    let rows = "10,20\r\n".repeat(100_000);
    assert_eq!(read(&rows).rows().len(), 100_000);
    assert_refused(format!("{rows}1,x\n"), &ReadOptions::default(), &["line 100001, column 2"]);
    let late = format!("{rows}1,2j\n");
    let as_real = Table::open(input(&late), &ReadOptions::default()).unwrap().read_all::<f64>();
    assert!(as_real.unwrap_err().to_string().contains("--complex"));
    let wide = format!("{}1\n", "0.5,".repeat(200_000)).repeat(2);
    assert_eq!(read(wide).schema.columns(), 200_001);
}

#[test]
fn pandas_numeric_headers_are_names_or_are_asked_about() {
    let floats = "0.5,1.5,2.5\n3.5,4.0,5.5\n6.5,7.5,8.0\n9.5,1.0,2.0\n";
    for names in ["2017,2018,2019", "2019,2018,2016", "400,450,700"] {
        let table = read(format!("{names}\n{floats}"));
        assert!(
            table.names() == names.replace(',', "|") && table.notes.contains("--no-header"),
            "{names}"
        );
    }
    assert_eq!(read("2017,2018\n5,3\n8,1\n9,9\n").names(), "2017|2018");
    for doubtful in ["7,3,9", "0.25,0.5,0.75"] {
        let table = read(format!("{doubtful}\n{}", floats.replace("1.5", "1.75")));
        assert!(table.rows().len() == 5 && table.notes.contains("--header"), "{doubtful}");
    }
    assert_refused(
        "0\n0.5\n1.5\n2.5\n",
        &ReadOptions::default(),
        &["line 1", "--header or --no-header"],
    );
    assert_eq!(read("0\n0.5\n1\n0.5\n").rows().len(), 4);
    assert_eq!(read(",,a\n0,0,1.5\n0,1,2.5\n").rows(), [[1.5], [2.5]]);
    assert_eq!(read(",0\na,1.5\nb,2.5\n").rows(), [[1.5], [2.5]]);
}

#[test]
fn points_between_semicolons_may_separate_thousands() {
    assert_refused(
        "a;b\n1.234;2.500\n3.100;4\n",
        &ReadOptions::default(),
        &["line 2, column 1", "--decimal"],
    );
    assert!(read("a\tb\n1.234\t2.500\n").notes.contains("--decimal comma"));
    assert_eq!(read("a;b\n1.234;0.500\n").rows(), [[1.234, 0.5]]);
}

#[test]
fn codes_of_the_user_are_missing_values() {
    let text = format!("a,b\n{}-99.0,1\n2,n.d.\n3,-99.5\n", "1,2\n".repeat(100));
    let coded = options(|o| o.missing = vec!["-99".into(), "n.d.".into()]);
    assert_refused(&text, &coded, &["line 102, column 1", "missing"]);
    let mut table =
        Table::open(input(&text), &ReadOptions { drop_missing: true, ..coded.clone() }).unwrap();
    let mut rows = Vec::<f64>::new();
    assert!(table.read(&mut rows).unwrap());
    assert_eq!(rows[200..], [3.0, -99.5]);
    let kept = read_with(&text, &ReadOptions { keep_missing: true, ..coded }).rows();
    assert!(kept[100][0].is_nan() && kept[101][1].is_nan());
}

#[test]
fn names_choose_before_transposing_and_numbers_after() {
    let text = "gene,s1,s2\na,1,2\nb,3,4\nc,5,6\n";
    let choose = |list: &str| {
        read_with(text, &options(|o| (o.transpose, o.columns) = (true, vec![list.into()]))).rows()
    };
    assert_eq!(choose("s2"), [[2.0, 4.0, 6.0]]);
    assert_eq!(choose("2-3"), [[3.0, 5.0], [4.0, 6.0]]);
    assert_eq!(choose("s1,c,1"), [[5.0, 1.0]]);
}

#[test]
fn the_named_levels_of_an_index_are_pointed_out() {
    let notes = read("subject,trial,a\n0,0,0.5\n0,1,2.5\n1,0,1.0\n1,1,3.0\n").notes;
    assert!(
        notes.contains("--ignore-columns 1") && notes.contains("--ignore-columns 2"),
        "{notes}"
    );
}

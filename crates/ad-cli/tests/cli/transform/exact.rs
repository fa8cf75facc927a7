use super::with_input;

#[test]
fn integers_stay_exact() {
    for (arguments, input, output) in [
        ("wht --exact", "9007199254740993,2", "9007199254740995,9007199254740991"),
        ("wht --scaling backward", "9007199254740993,2", "9007199254740995,9007199254740991"),
        ("wht --exact --inverse", "9007199254740995,9007199254740991", "9007199254740993,2"),
        ("wht --scaling forward", "3,1", "2,1"),
        ("wht --exact", "3.0,1.0", "4,2"),
        ("wht-sequency --exact", "1,2,3,5", "11,-5,1,-3"),
        ("wht --exact --order dyadic", "1,2,3,5", "11,-5,-3,1"),
        ("wht --exact --shape 2x2 --axes 0", "1,2,3,5", "4,7,-2,-3"),
        ("arithmetic", "0,1,1,0", "0,1,1,-2"),
        ("marginals", "1,2,3,4", "10,6,7,4"),
        ("reed-muller", "0,1,1,1", "0,1,1,1"),
        ("reed-muller --polarity 0b11", "0,1,1,1", "1,0,0,1"),
        ("reed-muller --polarity 1 --inverse", "0,1,0,0", "1,0,1,0"),
        ("best-polarity", "0,1,1,1", "polarity,terms,complete\n3,2,1"),
        ("best-polarity --search greedy", "0,1,1,1", "polarity,terms,complete\n3,2,0"),
        ("ntt --modulus 769", "1,2,3,4", "10,643,767,122"),
        ("ntt --modulus 769 --inverse", "10,643,767,122", "1,2,3,4"),
        ("ntt --modulus 7 --root 4", "0,1,0", "1,4,2"),
        ("ntt --shape 2x2", "4,2,1,1", "8,2,4,2"),
        ("ntt --modulus 0xffffffff00000001", "0,1", "1,18446744069414584320"),
        ("convolve --with factor.csv", "3002399751580331,1", "9007199254740993,6004799503160665,2"),
        ("convolve --with factor.csv --modulus 10", "7,9", "1,1,8"),
    ] {
        let folder = with_input(input);
        folder.write("factor.csv", "3\n2\n");
        assert_eq!(
            folder.run(&format!("transform {arguments} x.csv")).trim_end(),
            output,
            "{arguments}"
        );
    }
}

#[test]
fn rows_with_fractions_are_computed_in_floating_point() {
    let folder = with_input("0.125,0.25,0.125,0.5\n");
    assert_eq!(folder.run("transform marginals x.csv"), "1.0,0.75,0.625,0.5\n");
    folder.write("x.csv", "2,1,0,0\n");
    assert_eq!(
        folder.run("transform wht x.csv --inverse --norm backward"),
        "0.75,0.25,0.75,0.25\n"
    );
}

#[test]
fn nothing_is_rounded_or_wrapped() {
    for (arguments, input, part) in [
        (
            "wht --exact",
            "1,1\n9223372036854775807,1",
            "row 2: the result 9223372036854775808 overflows",
        ),
        ("wht --exact", "0.5,1", "`0.5` is not an exact integer"),
        ("wht --exact", "1e20,1", "not an exact integer"),
        ("wht --exact --inverse", "2,1", "not the Walsh-Hadamard spectrum"),
        ("arithmetic", "-9223372036854775808,1", "overflows"),
        ("arithmetic", "1,2,3", "power of two"),
        ("reed-muller", "0,2", "not a truth value"),
        ("reed-muller --polarity 2", "0,1", "polarity 2"),
        ("ntt --modulus 17", "1,17", "not below the modulus"),
        ("ntt", "1,-1", "-1"),
        ("ntt --modulus 17", "1,2,3", "does not divide"),
        ("convolve --with x.csv", "4294967296,1", "overflows"),
        ("convolve --with x.csv", "1,2\n3,4", "one row or one column"),
    ] {
        with_input(input).assert_fails(&format!("transform {arguments} x.csv"), 1, part);
    }
}

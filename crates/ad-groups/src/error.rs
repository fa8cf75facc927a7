use num_bigint::BigUint;

/// Why a permutation, group, colouring or text was refused. Points count from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The degree is 0.
    #[error("the degree is 0; give at least one point")]
    NoPoints,
    /// The degree is past a limit.
    #[error("{} is past the limit of {limit} points; use a smaller one", described(*degree))]
    DegreeTooLarge {
        /// The degree asked for, or `usize::MAX` if it overflows.
        degree: usize,
        /// The limit that applies.
        limit: usize,
    },
    /// Two things that must act on the same points do not.
    #[error("degree {found} does not match degree {expected}; give both the same points")]
    DegreeMismatch {
        /// The degree needed.
        expected: usize,
        /// The degree given.
        found: usize,
    },
    /// A point is not below the degree.
    #[error("point {point} is out of range; points count from 0 and must be below {degree}")]
    PointOutOfRange {
        /// The point given.
        point: usize,
        /// The number of points.
        degree: usize,
    },
    /// A point occurs twice where each may occur once.
    #[error("point {point} occurs twice; list each point once")]
    RepeatedPoint {
        /// The repeated point.
        point: usize,
    },
    /// The group does not keep a set of points, or a partition, as a whole.
    #[error("the group moves point {point} out of its set; give whole orbits or blocks")]
    NotInvariant {
        /// A point that leaves.
        point: usize,
    },
    /// A list has the wrong length.
    #[error("{found} {what} were given; give {expected}")]
    SizeMismatch {
        /// What the list holds.
        what: &'static str,
        /// The length needed.
        expected: usize,
        /// The length given.
        found: usize,
    },
    /// An arc is listed twice, or is a loop, whose colour is that of its vertex.
    #[error("the pair ({from}, {to}) is coloured twice; list each arc once, and no loops")]
    ColouredTwice {
        /// Where the arc starts.
        from: usize,
        /// Where it ends.
        to: usize,
    },
    /// A search that had to be complete ran out of work.
    #[error("the search stopped after {work} steps; call `automorphisms` with a larger work limit")]
    WorkLimit {
        /// The work done.
        work: u64,
    },
    /// A transitive group was needed.
    #[error("the group has {orbits} orbits; restrict it to one of them")]
    NotTransitive {
        /// The number of orbits.
        orbits: usize,
    },
    /// The images of the normal subgroup's generators do not extend to an automorphism.
    #[error(
        "the images for acting generator {generator} do not define an automorphism; they must be \
         elements that generate the group and satisfy its relations"
    )]
    NotAnAutomorphism {
        /// The index of the acting generator.
        generator: usize,
    },
    /// The automorphisms do not satisfy the relations of the acting group.
    #[error("the automorphisms break a relation of the acting group; check their orders")]
    NotAnAction,
    /// A text is not a group expression or a permutation.
    #[error("expected {expected} at character {}, but found {}", position + 1, quoted(found))]
    Syntax {
        /// The number of characters before the fault.
        position: usize,
        /// What could have come there.
        expected: &'static str,
        /// The first few characters from there on; empty at the end of the text.
        found: String,
    },
    /// Building an expression would take too much time or memory.
    #[error("the expression is past the limit of {limit} images built; use a smaller group")]
    ExpressionTooLarge {
        /// The limit on permutations times their degree, over all steps.
        limit: usize,
    },
    /// A prime was needed.
    #[error("{value} is not prime; give a prime, or list the factors of the abelian group")]
    NotPrime {
        /// The number given.
        value: usize,
    },
    /// The group is too large to list.
    #[error(
        "a group of order {} or more is past the limit of {limit} listed elements; use a smaller one",
        abbreviated(order)
    )]
    OrderTooLarge {
        /// The group's order, or a lower bound if that was quicker to find.
        order: BigUint,
        /// The limit that applies.
        limit: usize,
    },
    /// A list of permutations would take too much memory.
    #[error(
        "{permutations} permutations of {degree} points are past the limit of {limit} stored \
         images; use a smaller group"
    )]
    TooManyImages {
        /// The length of the list.
        permutations: usize,
        /// The degree of each permutation.
        degree: usize,
        /// The limit on their product.
        limit: usize,
    },
}

fn described(degree: usize) -> String {
    if degree == usize::MAX { "the degree".to_owned() } else { format!("degree {degree}") }
}

fn quoted(text: &str) -> String {
    if text.is_empty() { "the end".to_owned() } else { format!("{text:?}") }
}

/// Orders run to thousands of digits, which would bury the message.
fn abbreviated(order: &BigUint) -> String {
    let digits = order.to_string();
    match digits.len() {
        0..=20 => digits,
        length => format!("about {}.{}e{}", &digits[..1], &digits[1..3], length - 1),
    }
}

//! Products, powers and conjugates of permutations as GAP writes them: `(1,2)*(2,3)^-1`.

use super::cursor::Cursor;
use super::cycles::{Written, is_at_cycle};
use crate::{Error, Permutation};

const DEEPEST: usize = 32;

/// A step of a word in postfix order. Words are evaluated once the degree is known.
enum Step {
    Written(usize),
    Power(i64),
    /// The left factor acts first.
    Product,
    Conjugate,
}

#[derive(Default)]
struct Words {
    written: Written,
    steps: Vec<Step>,
}

/// Whether a cycle is next, perhaps within brackets.
pub(super) fn is_at_word(mut cursor: Cursor) -> bool {
    (0..DEEPEST)
        .map_while(
            |_| if is_at_cycle(cursor) { Some(true) } else { cursor.eat("(").then_some(false) },
        )
        .any(|found| found)
}

/// Reads words separated by commas or semicolons, and gives their degree and values.
pub(super) fn read_list(cursor: &mut Cursor) -> Result<(usize, Vec<Permutation>), Error> {
    let mut words = Words::default();
    while is_at_word(*cursor) {
        words.product(cursor, 0)?;
        let mut ahead = *cursor;
        if !(ahead.eat_any(&[",", ";"]) && is_at_word(ahead)) {
            break;
        }
        *cursor = ahead;
    }
    let (degree, written) = words.written.build(cursor)?;
    cursor.spend(words.steps.len() - written.len(), degree)?;
    let mut stack: Vec<Permutation> = Vec::new();
    for step in words.steps {
        let mut pop = || stack.pop().expect("an operator follows its operands");
        let value = match step {
            Step::Written(index) => written[index].clone(),
            Step::Power(exponent) => pop().pow(exponent),
            Step::Product => pop().compose(&pop()),
            Step::Conjugate => {
                let by = pop();
                by.compose(&pop()).compose(&by.inverse())
            }
        };
        stack.push(value);
    }
    Ok((degree, stack))
}

impl Words {
    fn product(&mut self, cursor: &mut Cursor, depth: usize) -> Result<(), Error> {
        self.power(cursor, depth)?;
        loop {
            let mut ahead = *cursor;
            let divides = ahead.eat("/");
            if !((divides || ahead.eat("*")) && is_at_word(ahead)) {
                return Ok(());
            }
            *cursor = ahead;
            self.power(cursor, depth)?;
            self.steps
                .extend(divides.then_some(Step::Power(-1)).into_iter().chain([Step::Product]));
        }
    }

    fn power(&mut self, cursor: &mut Cursor, depth: usize) -> Result<(), Error> {
        self.primary(cursor, depth)?;
        if !cursor.eat("^") {
            return Ok(());
        }
        let mut ahead = *cursor;
        let is_bracketed = ahead.eat("(") && ahead.eat("-");
        if !is_bracketed && is_at_word(*cursor) {
            self.primary(cursor, depth)?;
            self.steps.push(Step::Conjugate);
            return Ok(());
        }
        if is_bracketed {
            *cursor = ahead;
        }
        let sign = if is_bracketed || cursor.eat("-") { -1 } else { 1 };
        self.steps.push(Step::Power(sign * cursor.number()? as i64));
        if is_bracketed { cursor.expect(")", "`)`") } else { Ok(()) }
    }

    fn primary(&mut self, cursor: &mut Cursor, depth: usize) -> Result<(), Error> {
        if is_at_cycle(*cursor) {
            self.steps.push(Step::Written(self.written.read_permutation(cursor)?));
            return Ok(());
        }
        if depth == DEEPEST {
            return Err(cursor.error("brackets nested at most 32 deep"));
        }
        cursor.expect("(", "a cycle")?;
        self.product(cursor, depth + 1)?;
        cursor.expect(")", "`*`, `^` or `)`")
    }
}

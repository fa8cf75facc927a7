//! A position in the text, and the allowance of work that keeps any text cheap to read.

use crate::Error;

/// The most images that one text may build, in all its steps together.
const ALLOWANCE: usize = 1 << 24;
/// What a permutation costs beyond its images.
const OVERHEAD: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    /// Never starts with white space.
    rest: &'a str,
    spent: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, rest: text.trim_start(), spent: 0 }
    }

    /// Passes `token` if it is next, in either case.
    pub(super) fn eat(&mut self, token: &str) -> bool {
        let split = self.rest.split_at_checked(token.len());
        let Some((_, rest)) = split.filter(|(head, _)| head.eq_ignore_ascii_case(token)) else {
            return false;
        };
        self.rest = rest.trim_start();
        true
    }

    /// Goes back to an earlier position; what was spent since stays spent.
    pub(super) fn return_to(&mut self, earlier: Self) {
        self.rest = earlier.rest;
    }

    pub(super) fn eat_any(&mut self, tokens: &[&str]) -> bool {
        tokens.iter().any(|token| self.eat(token))
    }

    pub(super) fn expect(&mut self, token: &str, expected: &'static str) -> Result<(), Error> {
        if self.eat(token) { Ok(()) } else { Err(self.error(expected)) }
    }

    pub(super) fn expect_end(&self, expected: &'static str) -> Result<(), Error> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.error(expected)) }
    }

    pub(super) fn is_at_number(&self) -> bool {
        self.rest.starts_with(|c: char| c.is_ascii_digit())
    }

    pub(super) fn number(&mut self) -> Result<usize, Error> {
        let rest = self.rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &self.rest[..self.rest.len() - rest.len()];
        let expected = if digits.is_empty() { "a number" } else { "a smaller number" };
        let number: u32 = digits.parse().map_err(|_| self.error(expected))?;
        self.rest = rest.trim_start();
        Ok(number as usize)
    }

    /// Pays for `permutations` of `degree` points before they are built.
    pub(super) fn spend(&mut self, permutations: usize, degree: usize) -> Result<(), Error> {
        let cost = permutations.saturating_add(1).saturating_mul(degree.saturating_add(OVERHEAD));
        self.spent = self.spent.saturating_add(cost);
        if self.spent > ALLOWANCE {
            return Err(Error::ExpressionTooLarge { limit: ALLOWANCE });
        }
        Ok(())
    }

    pub(super) fn error(&self, expected: &'static str) -> Error {
        let position = self.text[..self.text.len() - self.rest.len()].chars().count();
        Error::Syntax { position, expected, found: self.rest.chars().take(12).collect() }
    }
}

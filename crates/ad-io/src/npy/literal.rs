//! The Python literals of a `.npy` header.
//!
//! A general Python parser spends unbounded time and stack on nesting, and refuses the `3L` of
//! files from Python 2; this one reads only what NumPy writes.

use std::str::Chars;

const MAX_DEPTH: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Literal {
    Bool(bool),
    Integer(u64),
    Text(String),
    /// A tuple or a list; a dictionary is its keys and values in turn.
    Items(Vec<Literal>),
}

pub(super) fn parse(text: &str) -> Option<Literal> {
    let mut rest = text;
    let literal = next(&mut rest, 0)?;
    rest.trim().is_empty().then_some(literal)
}

fn next(rest: &mut &str, depth: usize) -> Option<Literal> {
    *rest = rest.trim_start();
    match rest.chars().next()? {
        '(' => items(rest, ')', depth),
        '[' => items(rest, ']', depth),
        '{' => items(rest, '}', depth),
        quote @ ('\'' | '"') => text(rest, quote),
        _ => {
            let end = rest.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(rest.len());
            let (word, after) = rest.split_at(end);
            *rest = after;
            match word {
                "True" | "False" => Some(Literal::Bool(word == "True")),
                _ => word.trim_end_matches('L').parse().ok().map(Literal::Integer),
            }
        }
    }
}

fn items(rest: &mut &str, close: char, depth: usize) -> Option<Literal> {
    if depth == MAX_DEPTH {
        return None;
    }
    let mut items = Vec::new();
    *rest = &rest[1..];
    loop {
        if let Some(after) = rest.trim_start().strip_prefix(close) {
            *rest = after;
            return Some(Literal::Items(items));
        }
        items.push(next(rest, depth + 1)?);
        *rest = rest.trim_start();
        if !rest.starts_with(close) {
            *rest = rest.strip_prefix([',', ':'])?;
        }
    }
}

fn text(rest: &mut &str, quote: char) -> Option<Literal> {
    let (mut chars, mut text) = (rest[1..].chars(), String::new());
    loop {
        match chars.next()? {
            c if c == quote => break,
            '\\' => text.push(escaped(&mut chars)?),
            c => text.push(c),
        }
    }
    *rest = chars.as_str();
    Some(Literal::Text(text))
}

/// The character that follows a backslash, as Python's `repr` writes it.
fn escaped(chars: &mut Chars<'_>) -> Option<char> {
    let digits = match chars.next()? {
        't' => return Some('\t'),
        'n' => return Some('\n'),
        'r' => return Some('\r'),
        'x' => 2,
        'u' => 4,
        'U' => 8,
        c => return Some(c),
    };
    let code = (0..digits).try_fold(0, |code, _| Some(code << 4 | chars.next()?.to_digit(16)?))?;
    Some(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
}

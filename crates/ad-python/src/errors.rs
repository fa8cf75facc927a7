//! Our errors and warnings in Python's terms.

use std::fmt::Display;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// Turns a refusal into a `ValueError`.
pub(crate) trait OrRaise<T> {
    fn or_raise(self) -> PyResult<T>;
}

impl<T, E: Display> OrRaise<T> for Result<T, E> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(|error| PyValueError::new_err(with_keywords(&error.to_string())))
    }
}

/// The message with the command's flags written as keyword arguments. The user's own text, which
/// stands between backticks, stays as it is.
pub(crate) fn with_keywords(message: &str) -> String {
    let message = message.replace("`algdiv transform --list`", "`algdiv.transforms`");
    let part = |(index, part): (usize, &str)| match index % 2 {
        0 => replace_flags(part),
        _ => part.to_owned(),
    };
    message.split('`').enumerate().map(part).collect::<Vec<_>>().join("`")
}

fn replace_flags(text: &str) -> String {
    let (mut rest, mut result) = (text, String::new());
    while let Some((before, after)) = rest.split_once("--") {
        let (flag, after) = split_word(after, |c| c.is_ascii_lowercase() || c == '-');
        let (value, after_value) = split_word(after.strip_prefix(' ').unwrap_or(""), |c| {
            c.is_alphanumeric() || ".-".contains(c)
        });
        let is_number = value == "T" || value.starts_with(|c: char| c.is_ascii_digit());
        let (keyword, remaining) = match flag {
            "" => ("--".to_owned(), after),
            "standardize" | "exact" | "inverse" => (format!("{flag}=True"), after),
            "method" | "input" | "sampling" | "symmetry" | "operator" if !value.is_empty() => {
                (format!("{flag}=\"{value}\""), after_value)
            }
            "tolerance" if is_number => (format!("{flag}={value}"), after_value),
            "scaling" => ("norm".to_owned(), after),
            _ => (flag.replace('-', "_"), after),
        };
        result.extend([before, &keyword]);
        rest = remaining;
    }
    result + rest
}

fn split_word(text: &str, is_part: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !is_part(c)).unwrap_or(text.len()))
}

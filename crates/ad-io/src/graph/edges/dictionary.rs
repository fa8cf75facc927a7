//! The Python values that NetworkX writes: `(0, 1) (0, 2) {'weight': np.float64(2.5)}`.

use crate::Delimiter;
use crate::error::{Place, Result};
use crate::graph::attributes::Weights;
use crate::text::{Record, decode_name};

pub(crate) fn is_one(field: &[u8]) -> bool {
    field.starts_with(b"{") && field.ends_with(b"}")
}

/// Follows brackets, and the strings inside them.
#[derive(Default)]
struct Nesting {
    depth: usize,
    quote: Option<u8>,
    is_escaped: bool,
}

impl Nesting {
    fn pass(&mut self, byte: u8) {
        match (self.quote, byte) {
            _ if std::mem::take(&mut self.is_escaped) => {}
            (Some(_), b'\\') => self.is_escaped = true,
            (Some(quote), _) => self.quote = (byte != quote).then_some(quote),
            (None, b'\'' | b'"') if self.depth > 0 => self.quote = Some(byte),
            (None, b'(' | b'[' | b'{') => self.depth += 1,
            (None, b')' | b']' | b'}') => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
    }
}

/// Makes one field of those that a delimiter cut out of a tuple or a dictionary.
#[inline]
pub(crate) fn join_brackets(record: &mut Record, delimiter: Delimiter) {
    if !record.has_brackets() {
        return;
    }
    let (mut nesting, mut ends) = (Nesting::default(), Vec::new());
    for (column, field) in record.fields().enumerate() {
        if nesting.depth > 0 || !record.is_quoted(column) {
            field.iter().for_each(|&byte| nesting.pass(byte));
        }
        if nesting.depth == 0 {
            ends.push(column + 1);
        }
    }
    // A bracket that is never closed is part of a name.
    let closed = ends.last().copied().unwrap_or(0);
    let is_dictionary =
        record.field(closed).starts_with(b"{") && record.field(record.len() - 1).ends_with(b"}");
    ends.extend(if is_dictionary { record.len() } else { closed + 1 }..=record.len());
    if ends.len() < record.len() {
        record.regroup(&ends, delimiter);
    }
}

/// Shows each item of a dictionary as an attribute of the current edge.
pub(in crate::graph) fn offer(dictionary: &[u8], weights: &mut Weights, line: u64) -> Result<()> {
    let (mut nesting, mut start, mut colon) = (Nesting::default(), 1, None);
    for (at, &byte) in dictionary.iter().enumerate() {
        let is_outermost = nesting.depth == 1 && nesting.quote.is_none();
        if is_outermost && byte == b':' {
            colon.get_or_insert(at);
        } else if at > 0 && (is_outermost && byte == b',' || at + 1 == dictionary.len()) {
            if let Some(colon) = colon.take() {
                let key = decode_name(bare(&dictionary[start..colon]));
                weights.offer(&key, bare(&dictionary[colon + 1..at]), line)?;
            }
            start = at + 1;
        }
        nesting.pass(byte);
    }
    let message = "a quote or a bracket in the dictionary is never closed; close it";
    if nesting.depth == 0 {
        Ok(())
    } else {
        Err(weights.origin.error_at(Place::line(line), message))
    }
}

/// A value without its quotes, or the type that NumPy 2 wraps it in.
fn bare(value: &[u8]) -> &[u8] {
    let value = value.trim_ascii();
    let call =
        value.strip_suffix(b")").and_then(|call| Some(call.split_at(memchr::memchr(b'(', call)?)));
    let is_type =
        |name: &[u8]| name.starts_with(b"np.") || name.starts_with(b"numpy.") || name == b"Decimal";
    match call.filter(|(name, _)| is_type(name)).map_or(value, |(_, argument)| &argument[1..]) {
        [b'\'', inner @ .., b'\'']
        | [b'"', inner @ .., b'"']
        | [b'u', b'\'', inner @ .., b'\''] => inner,
        other => other,
    }
}

//! The fast path for lines that hold nothing but decimal numbers, parsed where they lie.
//!
//! It takes a line whole or not at all, so the general path sees, and reports, everything unusual.

/// Appends the `width` finite numbers of the line that starts `bytes`, and gives the line's length
/// with its end. `None`, perhaps after appending some, if the line is anything else.
pub(super) fn parse_line(
    bytes: &[u8],
    separator: u8,
    width: usize,
    values: &mut Vec<f64>,
) -> Option<usize> {
    let mut rest = bytes;
    for _ in 1..width {
        rest = parse_number(rest, values)?.strip_prefix(&[separator])?;
    }
    match parse_number(rest, values)? {
        [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] => Some(bytes.len() - rest.len()),
        _ => None,
    }
}

#[inline(always)]
fn parse_number<'a>(bytes: &'a [u8], values: &mut Vec<f64>) -> Option<&'a [u8]> {
    let (value, len) = parse_short(bytes).or_else(|| parse_long(bytes))?;
    values.push(value);
    bytes.get(len..)
}

/// A number of few digits and no exponent. Both sides of the division are then exact, so the
/// quotient is correctly rounded.
#[inline(always)]
fn parse_short(bytes: &[u8]) -> Option<(f64, usize)> {
    const LONGEST: usize = 11;
    const POWERS: [f64; LONGEST + 1] =
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11];
    let window: &[u8; LONGEST + 1] = bytes.first_chunk()?;
    if window[2..].iter().all(|byte| byte.is_ascii_digit() || *byte == b'.') {
        return None;
    }
    let start = usize::from(window[0] == b'-');
    let (mut digits, mut point) = (0i64, None);
    for (at, &byte) in window.iter().enumerate().skip(start) {
        match (byte, point) {
            (b'0'..=b'9', _) => digits = 10 * digits + i64::from(byte - b'0'),
            (b'.', None) => point = Some(at),
            (b'e' | b'E' | b'.', _) => return None,
            _ if at == start + usize::from(point.is_some()) => return None,
            // As an integer, `-0` has no sign.
            (_, None) => return Some(((digits * (1 - 2 * start as i64)) as f64, at)),
            (_, Some(point)) => {
                let magnitude = digits as f64 / POWERS[at - point - 1];
                return Some((f64::from_bits(magnitude.to_bits() | (start as u64) << 63), at));
            }
        }
    }
    None
}

fn parse_long(bytes: &[u8]) -> Option<(f64, usize)> {
    let (value, len) = fast_float2::parse_partial::<f64, _>(bytes).ok()?;
    let is_integer = || !bytes[..len].iter().any(|byte| b".eE".contains(byte));
    value.is_finite().then(|| (if value == 0.0 && is_integer() { 0.0 } else { value }, len))
}

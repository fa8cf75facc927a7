//! Harwell-Boeing and Rutherford-Boeing: compressed columns on Fortran's cards.

use num_complex::Complex64;

use crate::error::{Error, Place, Result};
use crate::precision::Digits;
use crate::source::Content;
use crate::sparse::{self, Sparse, Symmetry, Triplets};
use crate::text::{Notation, Text};
use crate::{Kind, MAX_ENTRIES, Number, quoted};

/// The third card: the type, the shape and the number of entries.
struct Summary {
    /// `None` for a pattern, whose entries are all 1.
    kind: Option<Kind>,
    symmetry: Symmetry,
    is_assembled: bool,
    sizes: [usize; 3],
}

impl Summary {
    fn parse(card: &[u8]) -> Option<Self> {
        let (code, rest) = card.trim_ascii_start().split_first_chunk::<3>()?;
        let [field, structure, storage] = code.map(|letter| letter.to_ascii_lowercase());
        let kind = match field {
            b'r' => Some(Kind::Real),
            b'c' => Some(Kind::Complex),
            b'i' => Some(Kind::Integer),
            b'p' | b'q' => None,
            _ => return None,
        };
        let symmetry = match structure {
            b'u' | b'r' => Symmetry::General,
            b's' => Symmetry::Symmetric,
            b'h' => Symmetry::Hermitian,
            b'z' => Symmetry::Skew,
            _ => return None,
        };
        let sizes = *counts(rest)?.first_chunk()?;
        b"ae".contains(&storage).then_some(Self {
            kind,
            symmetry,
            is_assembled: storage == b'a',
            sizes,
        })
    }
}

fn counts(card: &[u8]) -> Option<Vec<usize>> {
    str::from_utf8(card).ok()?.split_whitespace().map(|word| word.parse().ok()).collect()
}

pub(crate) fn has_header(bytes: &[u8]) -> bool {
    let mut cards = bytes.split(|&byte| byte == b'\n').skip(2);
    cards.next().is_some_and(|card| Summary::parse(card).is_some())
        && cards.next().is_some_and(|card| card.trim_ascii_start().starts_with(b"("))
}

/// An edit descriptor such as `(16I5)` or `(1P,4E20.12)`.
#[derive(Clone, Copy)]
struct Descriptor {
    per_card: usize,
    width: usize,
    /// `P`: a number without an exponent is divided by this power of ten.
    scale: i32,
    /// A number without a point has this many decimals.
    decimals: i32,
}

impl Descriptor {
    fn parse(text: &str) -> Option<Self> {
        let text = text.to_ascii_lowercase().replace([' ', '(', ')', ','], "");
        let (scale, text) = match text.split_once('p') {
            Some((scale, rest)) => (scale.parse::<i8>().ok()?, rest),
            None => (0, &*text),
        };
        let (repeats, rest) = text.split_once(['i', 'e', 'd', 'f', 'g'])?;
        let mut sizes = rest.trim_start_matches(['s', 'n']).split(['.', 'e']);
        let width = sizes.next()?.parse::<u8>().ok().filter(|&width| width > 0)?;
        let decimals = if text.contains('i') { 0 } else { sizes.next()?.parse::<u8>().ok()? };
        let per_card =
            if repeats.is_empty() { 1 } else { repeats.parse().ok().filter(|&n| n > 0)? };
        Some(Self { per_card, width: width.into(), scale: scale.into(), decimals: decimals.into() })
    }

    /// The field as other languages spell it. Fortran drops the `E` before three digits.
    fn respell(self, field: &[u8], spelled: &mut Vec<u8>) {
        spelled.clear();
        for &byte in field.iter().filter(|byte| !byte.is_ascii_whitespace()) {
            if b"+-".contains(&byte) && spelled.last().is_some_and(|&last| last != b'e') {
                spelled.push(b'e');
            }
            spelled.push(if b"EDd".contains(&byte) { b'e' } else { byte });
        }
        let implied = if spelled.contains(&b'.') { 0 } else { self.decimals };
        if !spelled.is_empty() && !spelled.contains(&b'e') && self.scale + implied != 0 {
            spelled.extend(format!("e{}", -self.scale - implied).bytes());
        }
    }
}

pub(crate) fn open(mut text: Text) -> Result<Content> {
    let origin = text.origin.clone();
    let (summary, [pointers, indices, values]) = read_header(&mut text)?;
    let [rows, columns, count] = summary.sizes;
    let index = |number: Number, len: usize| {
        let index = number.to_integer().filter(|index| (1..=len as i128).contains(index));
        index
            .map(|index| index as u32 - 1)
            .ok_or_else(|| format!("`{number}` is outside 1 to {len}"))
    };
    let mut starts: Vec<u32> = Vec::new();
    read_fields(&mut text, pointers, columns + 1, "column pointers", |number, _| {
        starts.push(index(number, count + 1)?);
        Ok(())
    })?;
    if starts[0] != 0 || starts[columns] as usize != count || !starts.is_sorted() {
        return Err(origin.error(format!("the column pointers must rise from 1 to {}", count + 1)));
    }
    let mut entry_rows = Vec::new();
    read_fields(&mut text, indices, count, "row indices", |number, _| {
        entry_rows.push(index(number, rows)?);
        Ok(())
    })?;
    let entry_columns =
        starts.windows(2).zip(0..).flat_map(|(ends, j)| (ends[0]..ends[1]).map(move |_| j));
    let mut positions = entry_rows.into_iter().zip(entry_columns);

    let mut triplets = Triplets::new(summary.kind.unwrap_or(Kind::Integer), &origin);
    let (mut digits, mut real_part) = (Digits::NONE, None);
    let mut add = |value| {
        positions.next().map_or(Ok(()), |at| triplets.push_with(summary.symmetry, at, value))
    };
    if let Some(kind) = summary.kind {
        let parts = if kind == Kind::Complex { 2 } else { 1 };
        read_fields(&mut text, values, parts * count, "values", |number, field| {
            digits.add(field);
            let value = match (parts, real_part.take()) {
                (1, _) => number,
                (_, Some(re)) => Number::Complex(Complex64::new(re, number.to_complex().re)),
                (_, None) => {
                    real_part = Some(number.to_complex().re);
                    return Ok(());
                }
            };
            add(value).map_err(|_| format!("this is past the limit of {MAX_ENTRIES} entries"))
        })?;
    } else {
        (0..count).try_for_each(|_| add(Number::Integer(1)))?;
    }
    Ok(Content::Sparse(Sparse::plain(triplets.compress(rows, columns)?, digits.precision())))
}

fn read_header(text: &mut Text) -> Result<(Summary, [Descriptor; 3])> {
    let origin = text.origin.clone();
    let mut card = || {
        let ended = || origin.error("the file ends inside its four header lines");
        text.next_line()?.map(|(line, bytes)| (Place::line(line), bytes.to_vec())).ok_or_else(ended)
    };
    let [_title, lengths, summary, formats] = [card()?, card()?, card()?, card()?];
    let refuse = |card: &(Place, Vec<u8>), message: &str| -> Error {
        origin.error_at(card.0.clone(), message)
    };
    let parsed = Summary::parse(&summary.1).ok_or_else(|| {
        refuse(&summary, "expected a type such as RSA, then the rows, columns and entries")
    })?;
    let [rows, columns, count] = parsed.sizes;
    if let Some(problem) = sparse::shape_problem(rows, columns) {
        return Err(refuse(&summary, &problem));
    } else if !parsed.is_assembled {
        return Err(refuse(&summary, "the matrix is a list of elements; assemble it first"));
    } else if rows != columns && parsed.symmetry != Symmetry::General {
        return Err(refuse(&summary, "a matrix with a symmetry must be square"));
    } else if count > MAX_ENTRIES {
        return Err(Triplets::too_many(&origin));
    }
    let spelled = String::from_utf8_lossy(&formats.1);
    let mut descriptors =
        spelled.split(')').filter(|part| !part.trim().is_empty()).map(Descriptor::parse);
    let mut next = || {
        let message = "expected Fortran formats such as (16I5) (16I5) (1P,4E20.12)";
        descriptors.next().flatten().ok_or_else(|| refuse(&formats, message))
    };
    let (pointers, indices) = (next()?, next()?);
    let values = if parsed.kind.is_some() { next()? } else { indices };
    if counts(&lengths.1).is_some_and(|cards| cards.get(4).is_some_and(|&sides| sides > 0)) {
        origin.note_at(card()?.0, "skipped the right-hand sides");
    }
    Ok((parsed, [pointers, indices, values]))
}

/// Hands `take` each of `count` numbers, and its spelling. They start on a new card.
fn read_fields(
    text: &mut Text,
    descriptor: Descriptor,
    count: usize,
    things: &str,
    mut take: impl FnMut(Number, &[u8]) -> std::result::Result<(), String>,
) -> Result<()> {
    let (origin, mut found, mut spelled) = (text.origin.clone(), 0, Vec::new());
    while found < count {
        let Some((line, card)) = text.next_line()? else {
            return Err(origin
                .error(format!("the file is cut short: it has {found} of its {count} {things}")));
        };
        let wanted = descriptor.per_card.min(count - found);
        // Some writers, SciPy among them, keep to the count of their format but not to its width.
        let mut fields: Vec<_> =
            card.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).collect();
        if fields.len() != wanted {
            fields = card.chunks(descriptor.width).take(wanted).collect();
        }
        for column in 0..wanted {
            let field = fields.get(column).copied().unwrap_or_default();
            descriptor.respell(field, &mut spelled);
            if spelled.is_empty() {
                let message =
                    format!("the line is cut short: it has {column} of its {wanted} {things}");
                return Err(origin.error_at(Place::line(line), message));
            }
            let number = Notation::PLAIN
                .parse(&spelled)
                .filter(|n| n.is_finite() && n.kind() != Kind::Complex);
            let misfit = || {
                format!(
                    "{} is not one of the {count} {things}",
                    quoted(&String::from_utf8_lossy(field))
                )
            };
            let taken = number.ok_or_else(misfit).and_then(|number| take(number, &spelled));
            taken.map_err(|message| origin.error_at(Place::line(line).column(column), message))?;
        }
        found += wanted;
    }
    Ok(())
}

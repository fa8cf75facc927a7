//! From the names of vertices to their indices.

use std::collections::HashMap;

use super::too_many_vertices;
use crate::MAX_SPARSE_ORDER;
use crate::sparse::Names;
use crate::text::{Notation, decode_name};

/// Most graphs number their vertices densely, and a table is far quicker than hashing.
const PAGE: usize = 1 << 10;
const TABLED: usize = 4 * MAX_SPARSE_ORDER;
const UNSEEN: u32 = u32::MAX;

/// The integer that a field plainly is. `007` is a name, since it differs from `7` as a code.
#[inline]
pub(super) fn plain_number(field: &[u8]) -> Option<i64> {
    let digits = field.strip_prefix(b"-").unwrap_or(field);
    if !matches!(digits, [b'1'..=b'9', ..]) && field != b"0" || digits.len() > 18 {
        return None;
    }
    let append = |n: i64, byte: &u8| byte.is_ascii_digit().then(|| 10 * n + i64::from(byte - b'0'));
    let magnitude = digits.iter().try_fold(0, append)?;
    Some(if digits.len() < field.len() { -magnitude } else { magnitude })
}

/// The same, or an integer that a program wrote as a float: `1.0`, `1,0`, R's `1e+05`. `2E3` is a name.
pub(crate) fn vertex_number(field: &[u8]) -> Option<i64> {
    plain_number(field).or_else(|| {
        let has_exponent = field.contains(&b'+') && field[0] != b'+';
        let mark = field.iter().position(|byte| matches!(byte, b'.' | b','));
        // `1,000` and `1.000` may be a thousand.
        let is_whole = mark.is_some_and(|mark| {
            let zeros = &field[mark + 1..];
            plain_number(&field[..mark]).is_some()
                && ![0, 3].contains(&zeros.len())
                && zeros.iter().all(|&byte| byte == b'0')
        });
        let is_float = field.iter().all(|byte| b"0123456789.,+-eE".contains(byte));
        let number = || Notation::PLAIN.parse(field).or_else(|| Notation::COMMA.parse(field));
        (is_float && (is_whole || has_exponent)).then(number)??.to_integer()?.try_into().ok()
    })
}

#[derive(Default)]
pub(super) struct Vertices {
    pages: Vec<Option<Box<[u32; PAGE]>>>,
    far: HashMap<i64, u32>,
    texts: HashMap<Box<[u8]>, u32>,
    /// The number of each vertex, or 0 for one with a text.
    numbers: Vec<i64>,
}

impl Vertices {
    pub(super) fn len(&self) -> usize {
        self.numbers.len()
    }

    pub(super) fn numbers(&self) -> Option<&[i64]> {
        self.texts.is_empty().then_some(&self.numbers)
    }

    #[inline]
    pub(super) fn by_number(&mut self, number: i64) -> Result<u32, String> {
        let slot = match usize::try_from(number) {
            Ok(at @ ..TABLED) => {
                if self.pages.len() <= at / PAGE {
                    self.pages.resize(at / PAGE + 1, None);
                }
                &mut self.pages[at / PAGE].get_or_insert_with(|| Box::new([UNSEEN; PAGE]))
                    [at % PAGE]
            }
            _ => self.far.entry(number).or_insert(UNSEEN),
        };
        if *slot == UNSEEN {
            *slot = admit(&mut self.numbers, number)?;
        }
        Ok(*slot)
    }

    pub(super) fn by_name(&mut self, name: &[u8]) -> Result<u32, String> {
        let decoded = (!name.is_ascii()).then(|| decode_name(name));
        let name = decoded.as_ref().map_or(name, |decoded| decoded.as_bytes());
        if let Some(number) = plain_number(name) {
            return self.by_number(number);
        }
        if let Some(&index) = self.texts.get(name) {
            return Ok(index);
        }
        if name.is_empty() {
            return Err("the vertex has no name; fill it in".into());
        }
        let index = admit(&mut self.numbers, 0)?;
        self.texts.insert(name.into(), index);
        Ok(index)
    }

    /// The names in order of appearance.
    pub(super) fn into_names(self) -> Names {
        if self.texts.is_empty() {
            return Names::Numbers(self.numbers);
        }
        let mut names = vec![String::new(); self.numbers.len()];
        for (text, index) in self.texts {
            names[index as usize] = String::from_utf8_lossy(&text).into_owned();
        }
        for (name, number) in names.iter_mut().zip(self.numbers).filter(|pair| pair.0.is_empty()) {
            *name = number.to_string();
        }
        Names::Texts(names)
    }
}

fn admit(numbers: &mut Vec<i64>, number: i64) -> Result<u32, String> {
    if numbers.len() == MAX_SPARSE_ORDER {
        return Err(too_many_vertices());
    }
    numbers.push(number);
    Ok(numbers.len() as u32 - 1)
}

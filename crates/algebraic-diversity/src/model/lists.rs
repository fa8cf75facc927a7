//! Lists of lists of numbers, stored as such but held flat: a million of them cost no allocations.

use std::fmt;

use serde::de::{DeserializeSeed, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[derive(Default)]
pub(crate) struct Lists {
    ends: Vec<usize>,
    numbers: Vec<usize>,
}

impl Lists {
    pub(super) fn push(&mut self, list: impl IntoIterator<Item = usize>) {
        self.numbers.extend(list);
        self.ends.push(self.numbers.len());
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[usize]> {
        let start = |index: usize| index.checked_sub(1).map_or(0, |before| self.ends[before]);
        (0..self.ends.len()).map(move |index| &self.numbers[start(index)..self.ends[index]])
    }
}

impl<'a> FromIterator<&'a [usize]> for Lists {
    fn from_iter<I: IntoIterator<Item = &'a [usize]>>(lists: I) -> Self {
        let mut all = Self::default();
        lists.into_iter().for_each(|list| all.push(list.iter().copied()));
        all
    }
}

impl Serialize for Lists {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de> Deserialize<'de> for Lists {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut lists = Self::default();
        Reader { lists: &mut lists, is_inner: false }.deserialize(deserializer)?;
        Ok(lists)
    }
}

struct Reader<'a> {
    lists: &'a mut Lists,
    is_inner: bool,
}

impl<'de> DeserializeSeed<'de> for Reader<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for Reader<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_inner { "a list of numbers" } else { "a list of lists of numbers" })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        if self.is_inner {
            while let Some(number) = items.next_element()? {
                self.lists.numbers.push(number);
            }
            self.lists.push([]);
            return Ok(());
        }
        while items.next_element_seed(Reader { lists: self.lists, is_inner: true })?.is_some() {}
        Ok(())
    }
}

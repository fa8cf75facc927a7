//! The stored form: a map with one entry, such as `{"hartley": 24}` or `{"kronecker": [...]}`.
//!
//! Reading goes through the public constructors, so a stored recipe is validated like any other.

use std::borrow::Cow;
use std::fmt;

use serde::de::{DeserializeSeed, Error as _, MapAccess, SeqAccess, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Dense, Node, Recipe};
use crate::Error;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredHaar {
    len: usize,
    depth: usize,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredDense<'a> {
    len: usize,
    real: Cow<'a, [f64]>,
    #[serde(default)]
    imaginary: Cow<'a, [f64]>,
}

impl Serialize for Recipe {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let len = self.len();
        let mut map = serializer.serialize_map(Some(1))?;
        match self.node() {
            Node::Kernel(kernel) => map.serialize_entry(kernel.name(), &len),
            &Node::PartialHaar(depth) => {
                map.serialize_entry("haar-to-depth", &StoredHaar { len, depth })
            }
            Node::AbelianHartley(shape) => map.serialize_entry("abelian-hartley", shape),
            Node::Permutation(source) => map.serialize_entry("permutation", source),
            Node::Dense(Dense { real, imaginary }) => {
                let stored = StoredDense { len, real: real.into(), imaginary: imaginary.into() };
                map.serialize_entry("dense", &stored)
            }
            Node::BlockDiagonal(size, Dense { real, imaginary }) => {
                let stored =
                    StoredDense { len: *size, real: real.into(), imaginary: imaginary.into() };
                map.serialize_entry("block-diagonal", &stored)
            }
            Node::Sequence(steps) => map.serialize_entry("sequence", steps),
            Node::Kronecker(factors) => map.serialize_entry("kronecker", factors),
            Node::DirectSum(parts) => map.serialize_entry("direct-sum", parts),
            Node::Wreath(parts) => map.serialize_entry("wreath", &parts[..]),
        }?;
        map.end()
    }
}

impl<'de> Deserialize<'de> for Recipe {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        ReadRecipe { depth: 1 }.deserialize(deserializer)
    }
}

/// Reads one recipe. It counts the depth on the way down, before the stack can overflow.
#[derive(Clone, Copy)]
struct ReadRecipe {
    depth: usize,
}

impl<'de> DeserializeSeed<'de> for ReadRecipe {
    type Value = Recipe;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Recipe, D::Error> {
        Error::check_limit("depth of the recipe", self.depth, Recipe::MAX_DEPTH)
            .map_err(D::Error::custom)?;
        deserializer.deserialize_map(self)
    }
}

impl<'de> Visitor<'de> for ReadRecipe {
    type Value = Recipe;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(r#"a recipe with one entry, such as {"dct2": 8}"#)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Recipe, A::Error> {
        let name: String = map.next_key()?.ok_or_else(|| A::Error::invalid_length(0, &self))?;
        let parts = ReadParts(Self { depth: self.depth + 1 });
        let recipe = match name.as_str() {
            "haar-to-depth" => {
                let StoredHaar { len, depth } = map.next_value()?;
                Recipe::haar_to_depth(len, depth)
            }
            "abelian-hartley" => Recipe::abelian_hartley(&map.next_value::<Vec<usize>>()?),
            "permutation" => {
                let source: Vec<u32> = map.next_value()?;
                Recipe::permutation(source.into_iter().map(|i| i as usize).collect())
            }
            "dense" => {
                let StoredDense { len, real, imaginary } = map.next_value()?;
                Recipe::from_dense(len, Dense { real: real.into(), imaginary: imaginary.into() })
            }
            "block-diagonal" => {
                let StoredDense { len, real, imaginary } = map.next_value()?;
                Recipe::from_blocks(len, Dense { real: real.into(), imaginary: imaginary.into() })
            }
            "sequence" => Recipe::sequence(map.next_value_seed(parts)?),
            "kronecker" => Recipe::kronecker(map.next_value_seed(parts)?),
            "direct-sum" => Recipe::direct_sum(map.next_value_seed(parts)?),
            "wreath" => {
                let parts = map.next_value_seed(parts)?;
                Error::check_equal("parts of a wreath", 2, parts.len())
                    .and_then(|()| Recipe::wreath(parts[0].clone(), parts[1].clone()))
            }
            kernel => Recipe::kernel(kernel.parse().map_err(A::Error::custom)?, map.next_value()?),
        };
        if map.next_key::<String>()?.is_some() {
            return Err(A::Error::invalid_length(2, &self));
        }
        recipe.map_err(A::Error::custom)
    }
}

struct ReadParts(ReadRecipe);

impl<'de> DeserializeSeed<'de> for ReadParts {
    type Value = Vec<Recipe>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Vec<Recipe>, D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for ReadParts {
    type Value = Vec<Recipe>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of recipes")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Vec<Recipe>, A::Error> {
        let mut parts = Vec::new();
        while let Some(part) = list.next_element_seed(self.0)? {
            parts.push(part);
        }
        Ok(parts)
    }
}

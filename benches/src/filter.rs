//! Choosing rows by the words of their labels.

/// Selects the rows whose label holds every given word.
///
/// Case is ignored. A word matches the start of a word of the label, so `dct` selects `dct2` and
/// `dct3`; a number must match in full, so `100` does not select `1000`.
#[derive(Clone, Debug, Default)]
pub struct Filter {
    words: Vec<String>,
}

impl Filter {
    /// The filter made of these words. With none, it selects every row.
    pub fn new(words: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self { words: words.into_iter().flat_map(|text| split(text.as_ref())).collect() }
    }

    /// The filter made of the program's arguments.
    pub fn from_arguments() -> Self {
        Self::new(std::env::args().skip(1))
    }

    /// Whether the row with this label should run.
    pub fn wants(&self, label: &str) -> bool {
        let label = split(label);
        self.words.iter().all(|word| {
            let is_number = word.bytes().all(|byte| byte.is_ascii_digit());
            label.iter().any(|own| if is_number { own == word } else { own.starts_with(word) })
        })
    }
}

fn split(text: &str) -> Vec<String> {
    let words = text.split(|letter: char| !letter.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

#[cfg(test)]
mod tests {
    use super::Filter;

    #[test]
    fn names_match_by_prefix_and_numbers_in_full() {
        assert!(Filter::default().wants("anything"));
        assert!(Filter::new(["DCT", "f32 1000"]).wants("dct2, f32, n = 1000"));
        assert!(!Filter::new(["dct", "100"]).wants("dct2, f32, n = 1000"));
        assert!(!Filter::new(["dct", "f64"]).wants("dct2, f32, n = 1000"));
    }
}

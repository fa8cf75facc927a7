//! Text and numbers for the page. Whatever a user wrote goes through [`escape`].

use crate::front::words::printable;

/// `text` as inert HTML, with control characters spelt out.
pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in printable(text).chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            c => escaped.push(c),
        }
    }
    escaped
}

/// [`escape`] of at most `length` characters, the last being an ellipsis if any were dropped.
pub(super) fn brief(text: &str, length: usize) -> String {
    let shown = printable(text);
    if shown.chars().nth(length).is_none() {
        return escape(&shown);
    }
    escape(&shown.chars().take(length - 1).chain(['…']).collect::<String>())
}

/// A number for an axis: three digits at most, and no trailing zeros.
pub(super) fn number(x: f64) -> String {
    let rounded: f64 = format!("{x:.2e}").parse().unwrap_or(x);
    match rounded.abs() {
        0.0 => "0".to_owned(),
        0.001..1e5 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
    .replace('-', "−")
}

/// A titled picture. All arguments are markup already.
pub(super) fn figure(title: &str, size: (f64, f64), drawing: &str, caption: &str) -> String {
    let (width, height) = size;
    format!(
        "\n<figure><h3>{title}</h3><svg viewBox=\"0 0 {width} {height}\" role=\"img\" \
         aria-label=\"{title}\">{drawing}</svg><figcaption>{caption}</figcaption></figure>"
    )
}

pub(super) fn text(x: f64, y: f64, class: &str, markup: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" class="{class}">{markup}</text>"#)
}

/// Text that reads upwards.
pub(super) fn upright_text(x: f64, y: f64, class: &str, markup: &str) -> String {
    format!(
        r#"<text transform="translate({x:.1} {y:.1})rotate(-90)" class="{class}">{markup}</text>"#
    )
}

/// A rectangle of a drawing; `y` grows downwards.
#[derive(Clone, Copy)]
pub(super) struct Area {
    pub(super) left: f64,
    pub(super) top: f64,
    pub(super) width: f64,
    pub(super) height: f64,
}

impl Area {
    pub(super) fn x(self, share: f64) -> f64 {
        self.left + share * self.width
    }

    pub(super) fn y(self, share: f64) -> f64 {
        self.top + share * self.height
    }

    pub(super) fn attributes(self) -> String {
        let Self { left, top, width, height } = self;
        format!(r#"x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}""#)
    }

    pub(super) fn frame(self) -> String {
        format!(r#"<rect {} class="frame"/>"#, self.attributes())
    }
}

/// The least of 1, 2, 5, 10, 20… times a power of ten that cuts `span` into at most `most` steps.
pub(super) fn round_step(span: f64, most: usize) -> f64 {
    let least = span / most as f64;
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|k| k * power)
        .find(|&step| step >= least)
        .unwrap_or(10.0 * power)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cutting_a_name_never_cuts_an_entity() {
        assert_eq!(brief("a<b&c\"d", 5), "a&lt;b&amp;…");
        assert_eq!(brief("\u{1b}é", 7), "\\u{1b}é");
    }

    #[test]
    fn numbers_are_short_at_any_scale() {
        let shown = [0.0, 0.30000000000000004, -5432.1, 1e-7, 2.5e300].map(number);
        assert_eq!(shown, ["0", "0.3", "−5430", "1e−7", "2.5e300"]);
    }
}

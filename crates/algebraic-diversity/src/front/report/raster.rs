//! Numbers as colours, in embedded PNG images.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::markup::{Area, number, text};

/// Colours per scale. An odd number puts zero on white, and few keep the images small.
const LEVELS: usize = 127;

// All three can be read with any common colour blindness: viridis, and ColorBrewer's RdBu and Blues.
const VIRIDIS: &[u32] =
    &[0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725];
const BLUE_TO_RED: &[u32] =
    &[0x2166ac, 0x4393c3, 0x92c5de, 0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xf4a582, 0xd6604d, 0xb2182b];
const BLUES: &[u32] =
    &[0xf7fbff, 0xdeebf7, 0xc6dbef, 0x9ecae1, 0x6baed6, 0x4292c6, 0x2171b5, 0x08519c, 0x08306b];

/// A map from numbers to colours. Numbers past its ends take the colours of the ends.
#[derive(Clone, Copy)]
pub(super) enum Scale {
    /// From the first number to the second.
    Linear(f64, f64),
    /// From minus this to plus this, through white.
    Signed(f64),
    /// This many powers of ten, up to 1.
    Decades(i32),
}

impl Scale {
    /// A picture of `values`, given row by row, stretched over `area`.
    pub(super) fn image(self, values: &[f64], columns: usize, area: Area) -> String {
        let level = |&value: &f64| (self.position(value) * (LEVELS - 1) as f64).round() as u8;
        self.image_of_levels(&values.iter().map(level).collect::<Vec<u8>>(), columns, area)
    }

    /// The colour bar in `area`, with its numbers below.
    pub(super) fn legend(self, area: Area) -> String {
        let marks = match self {
            Self::Linear(low, high) => [low, low / 2.0 + high / 2.0, high],
            Self::Signed(reach) => [-reach, 0.0, reach],
            Self::Decades(count) => [10f64.powi(-count), 10f64.powi(-count / 2), 1.0],
        };
        let levels: Vec<u8> = (0..LEVELS as u8).collect();
        let mut drawing = self.image_of_levels(&levels, LEVELS, area) + &area.frame();
        for (mark, (share, class)) in marks.iter().zip([(0.0, ""), (0.5, "middle"), (1.0, "end")]) {
            drawing += &text(area.x(share), area.y(1.0) + 12.0, class, &number(*mark));
        }
        drawing
    }

    fn position(self, value: f64) -> f64 {
        let share = match self {
            Self::Linear(low, high) => (value - low) / (high - low),
            Self::Signed(reach) => 0.5 + 0.5 * (value / reach),
            Self::Decades(count) => 1.0 + value.log10() / f64::from(count),
        };
        if share.is_nan() { 0.5 } else { share.clamp(0.0, 1.0) }
    }

    fn palette(self) -> Vec<u8> {
        let stops = match self {
            Self::Linear(..) => VIRIDIS,
            Self::Signed(_) => BLUE_TO_RED,
            Self::Decades(_) => BLUES,
        };
        let colour = |level: usize| {
            let position = (level * (stops.len() - 1)) as f64 / (LEVELS - 1) as f64;
            let below = (position as usize).min(stops.len() - 2);
            let share = position - below as f64;
            let channel = |stop: usize, byte: usize| f64::from(stops[stop].to_be_bytes()[byte]);
            [1, 2, 3].map(|b| {
                (channel(below, b) * (1.0 - share) + channel(below + 1, b) * share).round() as u8
            })
        };
        (0..LEVELS).flat_map(colour).collect()
    }

    fn image_of_levels(self, levels: &[u8], columns: usize, area: Area) -> String {
        let mut file = Vec::new();
        let mut encoder =
            png::Encoder::new(&mut file, columns as u32, (levels.len() / columns) as u32);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(self.palette());
        let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(levels));
        written.expect("whole rows of levels fit the header, and memory takes any write");
        format!(
            r#"<image {} preserveAspectRatio="none" href="data:image/png;base64,{}"/>"#,
            area.attributes(),
            STANDARD.encode(file)
        )
    }
}

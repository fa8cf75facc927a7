//! The page for split matrices.

use super::heat::{Axis, HeatMap};
use super::markup::{Area, escape, figure, number, round_step, text};
use super::orbits::{self, Scene};
use super::raster::Scale;
use crate::{BlockSpectrum, Blocks, Error, SparseMatrix, SpectrumOptions, c64};

const WIDTH: f64 = 420.0;
const PIXELS: usize = 256;
/// The spectrum is computed for the page alone only if that takes no longer than one such block.
const QUICK_BLOCK: f64 = 2000.0;
const MOST_COLUMNS: usize = 24;
const MOST_ROWS: usize = 40;

/// `words` say what the input, the symmetry, the saving and the confidence are.
pub(crate) fn render(
    blocks: &Blocks,
    spectrum: Option<&BlockSpectrum>,
    (title, names): (&str, Option<&[String]>),
    [input, symmetry, saving, confidence]: &[String; 4],
) -> Result<String, Error> {
    let (n, given, reduced) = (blocks.variables(), blocks.matrix(0)?, blocks.all_blocks(0)?);
    let repeated = blocks.blocks().iter().zip(&reduced).flat_map(|(block, matrix)| {
        block.coefficients().step_by(block.size()).map(move |start| (start, matrix))
    });
    let before = picture(
        "As given",
        "variable",
        n,
        &mut [(0, &given)].into_iter(),
        "Magnitudes of the first matrix.",
    );
    let after = picture(
        "In blocks",
        "coefficient",
        n,
        &mut repeated.into_iter(),
        "The same matrix in the basis of the symmetry. Equal blocks repeat.",
    );
    let is_quick = (n as f64).powi(3) / blocks.saving() <= QUICK_BLOCK.powi(3);
    let own = (spectrum.is_none() && is_quick)
        .then(|| blocks.spectrum(&SpectrumOptions::default()))
        .transpose()?;
    let levels =
        spectrum.or(own.as_ref()).map(|spectrum| levels(blocks, spectrum)).unwrap_or_default();

    let row = |block: &crate::Block| {
        let (label, size, copies) = (escape(block.label()), block.size(), block.copies());
        format!(
            "\n<tr><td>{label}</td><td class=\"number\">{size}</td><td class=\"number\">{copies}</td></tr>"
        )
    };
    let rows: String =
        largest(blocks, MOST_ROWS).into_iter().map(|index| row(&blocks.blocks()[index])).collect();
    let sites = blocks.sites();
    let is_edge = |a: usize, b: usize| {
        sites.range(a).any(|i| sites.range(b).any(|j| given.get(i, j) != c64::ZERO))
    };
    let scene = blocks.coordinates().map_or(Scene::Graph(&is_edge), Scene::Figure);
    let orbits =
        (!blocks.group().is_trivial()).then(|| orbits::picture(blocks.group(), scene, names));
    let body = format!(
        "<section><h2>The matrix and its spectrum</h2><div class=\"figures three\">{before}{after}{levels}</div></section>\n\
         <section><h2>The blocks</h2><div class=\"tables\">{}<table><tr><th>Label</th><th class=\"number\">Size</th>\
         <th class=\"number\">Copies</th></tr>{rows}</table></div><p>{}</p></section>",
        orbits.unwrap_or_default(),
        escape(confidence),
    );
    let answer =
        format!("Symmetry: <b>{}</b>. {}", super::markup::brief(symmetry, 200), escape(saving));
    Ok(super::page(title, &escape(input), &answer, &body))
}

/// The indices of the largest blocks, in their own order.
fn largest(blocks: &Blocks, count: usize) -> Vec<usize> {
    let mut indices = Vec::from_iter(0..blocks.blocks().len());
    indices.sort_by_key(|&index| std::cmp::Reverse(blocks.blocks()[index].coefficients().len()));
    indices.truncate(count);
    indices.sort_unstable();
    indices
}

/// Matrices down the diagonal, each with its first row.
fn picture(
    title: &str,
    axis: &'static str,
    size: usize,
    parts: &mut dyn Iterator<Item = (usize, &SparseMatrix<c64>)>,
    caption: &str,
) -> String {
    let side = size.min(PIXELS);
    let mut pixels = vec![0.0f64; side * side];
    for (start, matrix) in parts {
        for (i, j, entry) in matrix.entries() {
            let pixel = &mut pixels[(start + i) * side / size * side + (start + j) * side / size];
            *pixel = pixel.max(entry.norm());
        }
    }
    let largest = pixels.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    pixels.iter_mut().for_each(|pixel| *pixel /= largest);
    let axis = Axis::counting(axis, size);
    let map = HeatMap { rows: &axis, columns: &axis, scale: Scale::Decades(6), value: &|_, _| 0.0 };
    map.figure_of((pixels, side), title, caption, WIDTH, None)
}

/// A level diagram: one column for each block.
fn levels(blocks: &Blocks, spectrum: &BlockSpectrum) -> String {
    const AREA: Area = Area { left: 62.0, top: 6.0, width: 348.0, height: 366.0 };
    let (shown, values) = (largest(blocks, MOST_COLUMNS), spectrum.values());
    let (low, high) = (values.first().map_or(0.0, |v| v.re), values.last().map_or(0.0, |v| v.re));
    let span = if high > low { high - low } else { 1.0 };
    let y = |value: f64| AREA.y(0.97 - 0.94 * (value - low) / span);
    let (mut drawing, step) = (String::new(), round_step(span, 7));
    for level in (0..9)
        .map(|k| ((low / step).ceil() + f64::from(k)) * step)
        .filter(|&level| level <= low + span)
    {
        drawing +=
            &format!(r#"<path class="grid" d="M{} {:.1}h{}"/>"#, AREA.left, y(level), AREA.width);
        drawing += &text(AREA.left - 5.0, y(level) + 3.5, "end", &number(level));
    }
    let (width, mut strokes) = (AREA.width / shown.len() as f64, std::collections::BTreeSet::new());
    for (value, block) in values.iter().zip(spectrum.blocks()) {
        strokes
            .extend(shown.binary_search(block).map(|column| (column, (2.0 * y(value.re)) as u32)));
    }
    let stroke = |(column, height): &(usize, u32)| {
        format!(
            "M{:.1} {}h{:.1}",
            AREA.left + (*column as f64 + 0.15) * width,
            f64::from(*height) / 2.0,
            0.7 * width
        )
    };
    drawing += &format!(
        r##"<path class="curve" stroke="#0072b2" d="{}"/>"##,
        strokes.iter().map(stroke).collect::<String>()
    );
    for (column, &index) in shown.iter().enumerate() {
        let x = AREA.left + (column as f64 + 0.5) * width + 3.5;
        drawing += &super::markup::upright_text(
            x,
            AREA.y(1.0) + 4.0,
            "end",
            &escape(blocks.blocks()[index].label()),
        );
    }
    let parts = if spectrum.is_hermitian() {
        "The eigenvalues"
    } else {
        "The real parts of the eigenvalues"
    };
    let which =
        if shown.len() < blocks.blocks().len() { "the largest blocks" } else { "each block" };
    figure(
        "Spectrum by label",
        (WIDTH, 420.0),
        &(drawing + &AREA.frame()),
        &format!("{parts} of {which}."),
    )
}

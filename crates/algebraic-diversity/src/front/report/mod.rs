//! The answer as one HTML page, with inline pictures and no script.

mod arrange;
mod basis;
mod blocks;
mod chart;
mod heat;
mod markup;
mod matrices;
mod orbits;
mod placement;
mod raster;
mod spectrum;
mod summary;

use super::answer::{Answer, lead};
use crate::{Error, Input, Scalar};

pub(crate) use blocks::render as blocks;
use markup::escape;
use orbits::Scene;

const STYLE: &str = include_str!("style.css");

/// `title` is that of the input.
pub(crate) fn render<T: Scalar>(answer: &Answer<T>, title: &str) -> Result<String, Error> {
    let (fit, names) = (answer.fit(), answer.names());
    Error::check_limit(
        "the number of variables in a report",
        fit.variables(),
        crate::MAX_VARIABLES,
    )?;
    let averaged = match fit.action().filter(|action| !action.is_plain()) {
        Some(_) => fit.matrix().to_owned(),
        None => fit.averaged()?,
    };
    // A transform with a shape has found the variables in the order of their grid.
    let order = match fit.model().shape() {
        Some(_) => Vec::from_iter(0..fit.variables()),
        None => arrange::arrangement(averaged.as_ref(), &fit.group().orbits()),
    };
    let is_edge = |i: usize, j: usize| fit.matrix()[(i, j)] != T::ZERO;
    let scene = match (fit.input(), fit.model().shape()) {
        (Input::Graph | Input::DirectedGraph, _) => Scene::Graph(&is_edge),
        (_, Some(&[_, .., columns])) => Scene::Grid(columns),
        _ => Scene::Circle(&order),
    };
    let orbits = (!fit.group().is_trivial()).then(|| orbits::picture(fit.group(), scene, names));
    let matrices = matrices::figures(fit, averaged, &order, names)?;
    let transform =
        [basis::figure(fit, &order, names)?, spectrum::levels(fit), spectrum::compaction(fit)?];
    let body = format!(
        r#"<section><h2>The symmetry</h2><div class="tables">{orbits}<div>{symmetry}{transforms}</div></div></section>
<section><h2>The matrix</h2><div class="figures {columns}">{matrices}</div></section>
<section><h2>The transform</h2><div class="figures three">{transform}</div></section>"#,
        orbits = orbits.unwrap_or_default(),
        columns = if order.is_sorted() { "three" } else { "four" },
        transform = transform.concat(),
        symmetry = summary::symmetry_table(fit, names),
        transforms = summary::transform_table(fit),
    );
    let lead = lead(answer, |name| format!("<b>{}</b>", markup::brief(name, 100)));
    Ok(page(title, &summary::input(fit), &lead, &body))
}

/// All but the title are markup already.
fn page(title: &str, input: &str, answer: &str, body: &str) -> String {
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>Symmetry of {title}</title>
<style>{STYLE}</style>
</head>
<body>
<header><p class="source">{title} · {input}</p><h1>{answer}</h1></header>
{body}
<footer>algdiv {version}</footer>
</body>
</html>
"#,
        title = escape(title),
        version = env!("CARGO_PKG_VERSION"),
    )
}

//! The answer as one HTML page, with inline pictures and no script.

mod arrange;
mod basis;
mod blocks;
mod chart;
mod heat;
mod markup;
mod matrices;
mod raster;
mod spectrum;
mod summary;

use crate::{Error, Fit, Scalar};

pub(crate) use blocks::render as blocks;
use markup::escape;

const STYLE: &str = include_str!("style.css");

/// The page for `fit`. `names` are those of the variables, and `title` that of the input.
pub(crate) fn render<T: Scalar>(
    fit: &Fit<T>,
    names: Option<&[String]>,
    title: &str,
) -> Result<String, Error> {
    Error::check_limit(
        "the number of variables in a report",
        fit.variables(),
        crate::MAX_VARIABLES,
    )?;
    let averaged = match fit.action().filter(|action| !action.is_plain()) {
        Some(_) => fit.matrix().to_owned(),
        None => fit.averaged()?,
    };
    let order = arrange::arrangement(averaged.as_ref(), &fit.group().orbits());
    let matrices = matrices::figures(fit, averaged, &order, names)?;
    let transform =
        [basis::figure(fit, &order, names)?, spectrum::levels(fit), spectrum::compaction(fit)?];
    let body = format!(
        r#"<section><h2>The matrix</h2><div class="figures four">{matrices}</div></section>
<section><h2>The transform</h2><div class="figures three">{transform}</div></section>
<section><h2>The figures</h2><div class="tables">{symmetry}{transforms}</div></section>"#,
        transform = transform.concat(),
        symmetry = summary::symmetry_table(fit, names),
        transforms = summary::transform_table(fit),
    );
    Ok(page(title, &summary::input(fit), &summary::answer(fit), &body))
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

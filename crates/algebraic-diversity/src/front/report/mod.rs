//! The answer as one HTML page, with inline pictures and no script.

mod arrange;
mod basis;
mod chart;
mod heat;
mod markup;
mod matrices;
mod raster;
mod spectrum;
mod summary;

use crate::{Error, Fit, Scalar, rep};

use markup::escape;

const STYLE: &str = include_str!("style.css");

/// The page for `fit`. `names` are those of the variables, and `title` that of the input.
pub(crate) fn render<T: Scalar>(
    fit: &Fit<T>,
    names: Option<&[String]>,
    title: &str,
) -> Result<String, Error> {
    let averaged = rep::reynolds(fit.group(), fit.matrix())?;
    let order = arrange::arrangement(averaged.as_ref(), &fit.group().orbits());
    let matrices = matrices::figures(fit, averaged, &order, names)?;
    let transform =
        [basis::figure(fit, &order, names)?, spectrum::levels(fit), spectrum::compaction(fit)?];
    Ok(format!(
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
<section><h2>The matrix</h2><div class="figures four">{matrices}</div></section>
<section><h2>The transform</h2><div class="figures three">{transform}</div></section>
<section><h2>The figures</h2><div class="tables">{symmetry}{transforms}</div></section>
<footer>algdiv {version}</footer>
</body>
</html>
"#,
        title = escape(title),
        input = summary::input(fit),
        answer = summary::answer(fit),
        transform = transform.concat(),
        symmetry = summary::symmetry_table(fit, names),
        transforms = summary::transform_table(fit),
        version = env!("CARGO_PKG_VERSION"),
    ))
}

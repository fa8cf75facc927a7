//! Gauss-Legendre rules.

use std::num::NonZeroUsize;

use gauss_quad::GaussLegendre;

/// The `len` ascending nodes on `[start, end]`, and their weights.
pub(crate) fn gauss_legendre(len: usize, start: f64, end: f64) -> (Vec<f64>, Vec<f64>) {
    let Some(len) = NonZeroUsize::new(len) else { return Default::default() };
    let half = (end - start) / 2.0;
    let rule = GaussLegendre::new(len);
    let pairs = rule.as_node_weight_pairs().iter();
    pairs.map(|(node, weight)| (start + half * (1.0 + node), half * weight)).unzip()
}

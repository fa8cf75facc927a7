//! The short results: an estimate's weights and a model's labels.

use serde::Serialize;

use super::names::{Names, headline};
use super::words::figure;
use super::{Page, json};
use crate::discovery::estimate::Estimate;
use crate::{Model, Scalar};

/// The class, group and weights of a covariance estimate, as `algdiv estimate` prints them.
pub fn estimate_text<T: Scalar>(estimate: &Estimate<T>, names: Option<&[String]>) -> Page {
    let names = Names(names);
    let mut page = Page::new(false);
    page.line("Class", estimate.class());
    if let Some(group) = estimate.group().filter(|group| !group.is_trivial()) {
        page.line("Group", &format!("{}: {}", headline(group), names.generators(group)));
    }
    let terms =
        estimate.terms().iter().map(|term| format!("{} {}", figure(term.weight()), term.name()));
    page.paragraph("Weights", &terms.collect::<Vec<_>>().join(", "));
    page
}

/// Each coefficient's component, frequency, scale and eigenvalue, as `algdiv basis --labels`.
pub fn labels_json(model: &Model) -> String {
    #[derive(Serialize)]
    struct Labels<'a> {
        components: Vec<usize>,
        frequencies: Vec<&'a [usize]>,
        scales: Vec<&'a [usize]>,
        eigenvalues: Option<&'a [f64]>,
        log_determinant: Option<f64>,
    }
    let labels = || model.labels().iter();
    json::render(&Labels {
        components: labels().map(|label| label.component()).collect(),
        frequencies: labels().map(|label| label.frequency()).collect(),
        scales: labels().map(|label| label.scale()).collect(),
        eigenvalues: model.eigenvalues(),
        log_determinant: model.log_determinant().ok(),
    })
}

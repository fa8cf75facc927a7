//! Student's law for the lengths of rows.

/// Keeps rows near the mean from being blown up.
const LEAST_FREEDOM: f64 = 2.0;

/// A multivariate Student law, fitted to the logarithms of squared Mahalanobis lengths, whose
/// moments exist however heavy the tails.
pub(crate) struct Student {
    pub(crate) freedom: f64,
    dimension: f64,
    typical: f64,
}

impl Student {
    /// `dimension` counts the real coordinates of a row.
    pub(crate) fn fit(distances: &[f64], dimension: f64) -> Self {
        let floor = 1e-6 * distances.iter().sum::<f64>() / distances.len() as f64;
        let logarithms: Vec<f64> = distances.iter().map(|d| d.max(floor).ln()).collect();
        let (mean, variance) = crate::invariance::rows::mean_and_variance(&logarithms);
        // The variance is ψ′(dimension/2) + ψ′(freedom/2), and ψ′(x/2) ≈ 2/x + 2/x² + 1/x³.
        let gaussian = (2.0 + (2.0 + 1.0 / dimension) / dimension) / dimension;
        let freedom = (1.0 + 2.0 / (variance - gaussian).max(1e-6)).max(LEAST_FREEDOM);
        Self { freedom, dimension, typical: mean.exp() }
    }

    /// The weight that maximum likelihood gives each row.
    pub(crate) fn weights(&self, distances: &[f64]) -> Vec<f64> {
        let Self { freedom, dimension, typical } = self;
        let weight =
            |distance: &f64| (freedom + dimension) / (freedom + dimension * distance / typical);
        distances.iter().map(weight).collect()
    }
}

//! The transforms of the abelian groups: the circle, the line and the dilations.

mod cosine;
mod line;
mod mellin;
mod modulated;
mod series;

pub use cosine::CosineSeries;
pub use line::FourierTransform;
pub use mellin::MellinTransform;
pub use series::FourierSeries;

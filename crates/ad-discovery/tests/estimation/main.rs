//! Tests of the sample summaries, the measures, the library and the covariance estimate.

mod estimate;
mod library;
mod measures;
mod samples;
mod support;

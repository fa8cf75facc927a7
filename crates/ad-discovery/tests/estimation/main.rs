//! Tests of the sample summaries, the measures, the library and the covariance estimate.

mod samples;
mod support;

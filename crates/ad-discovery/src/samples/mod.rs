//! Streaming summaries of a table of samples.

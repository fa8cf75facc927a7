//! Transforms on the circle, line, sphere and phase plane, for sampled data.

//! A timeline over one execution.

//! End-to-end tests: solids.

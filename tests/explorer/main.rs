//! End-to-end tests: explorer.

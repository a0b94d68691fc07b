//! Quantities of a solution.

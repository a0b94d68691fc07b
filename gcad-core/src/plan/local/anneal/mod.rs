//! Simulated annealing over slicing trees (Kirkpatrick, Gelatt and Vecchi, 1983; Wong and Liu,
//! 1986).
//!
//! A layout is a slicing [`tree`], so it has no gap and no overlap by construction. One of the
//! [`moves`] changes the tree, [`balance`] sets its cuts again, and [`score`] accepts or rejects
//! that. A [`cooling`] does so from a [`start`] to a temperature of zero, and a [`chain`] runs one
//! cooling after another. Nothing here knows what a rule means.
//!
//! Unless they give another reason, the figures here were chosen by trials on real flats, planted
//! briefs and facility layouts, for the least time to a first plan and then the least cost.

mod balance;
mod chain;
mod cooling;
mod moves;
mod random;
mod score;
mod start;
mod tabu;
#[cfg(test)]
mod tests;
mod tree;

pub(super) use chain::{Chain, Report, first_length, is_small};

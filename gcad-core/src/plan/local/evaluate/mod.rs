//! The evaluation of a layout: the shortfall of each condition, and the amount of each cost.

mod amount;
mod candidate;
mod penalties;
mod shortfall;

pub(super) use amount::denoised;
pub(super) use candidate::Candidate;

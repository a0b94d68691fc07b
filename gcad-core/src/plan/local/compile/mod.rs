//! From a brief to the problem that the search solves. [`problem`] runs the steps in their order.

mod circulation;
mod placing;
mod problem;
mod rules;
mod scalarize;
mod scopes;
mod slots;
mod terms;

pub(super) use scalarize::shares;

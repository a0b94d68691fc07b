//! The search tree that covers each floor with whole rectangles, as an exact cover problem.
//!
//! Every place and size that a space can have is listed beforehand ([`placements`]), and the domain
//! of a space is a set of bits over that list. Placing a space is followed by forward checking
//! (Haralick and Elliott, 1980): the other domains lose what overlaps it, what breaks a rule with
//! it ([`filter`]), and what no longer adds up in area or in cost ([`propagate`]). The next
//! variable is the one with the fewest values ([`branching`]).
//!
//! Interchangeable spaces form a *class*, which shares one domain and is placed in one order only.
//! Every other space is a class by itself.
//!
//! Every placement in a domain agrees with all that are made, so a leaf needs no further test.

mod branching;
mod filter;
mod model;
mod node;
mod placements;
mod propagate;
mod search;
mod setup;

pub(super) use model::TilingTree;

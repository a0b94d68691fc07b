//! Bounds on a solid, a building and a view of them.

/// Expressions inside expressions, through calls too. The evaluator recurses this deep.
pub(crate) const DEPTH: usize = 400;
/// Expressions evaluated and list elements made, for one solid.
pub(crate) const STEPS: usize = 1_000_000;
/// Cells in one shape.
pub(crate) const CELLS: usize = 100_000;
/// Axes of one shape. A box on so many has 729 faces of all dimensions, and each further axis triples that.
pub(crate) const AXES: usize = 6;
/// Sides of one cylinder.
pub(crate) const SIDES: usize = 1_000;
/// The distance of any vertex from the origin, along an axis.
pub(crate) const REACH: f64 = 1e8;
/// Geometric work for one solid. Making or moving a vertex costs 1.
pub(crate) const WORK: usize = 10_000_000;
/// Geometric work for a whole building or a whole view.
pub(crate) const MODEL_WORK: usize = 10 * WORK;
/// The work that the checker spends on trying a program's solids, since it runs on every keystroke.
pub(crate) const TRIAL_WORK: usize = 60_000;
/// Parameters and local names of one solid. Each name is looked up among them on every keystroke.
pub(crate) const NAMES: usize = 1_000;

//! Roots of a few equations, by Levenberg and Marquardt's damped form of Newton's method.
//!
//! The sum of the squared gaps between the equations' sides is minimised. Each iteration takes the
//! Jacobian J by forward differences, and solves (JᵀJ + λ diag(JᵀJ)) step = -Jᵀ gaps. A step that
//! lowers the sum is taken, and the damping λ falls. Otherwise λ rises and the step is tried again.
//! Scaling by the diagonal, as Marquardt did, keeps the units of the unknowns from mattering.
//!
//! The sum never rises, but the descent may end in a local minimum. The caller checks for a root,
//! and tries other starts.
//!
//! Sources: K. Levenberg, "A method for the solution of certain non-linear problems in least
//! squares" (1944); D. Marquardt, "An algorithm for least-squares estimation of nonlinear
//! parameters" (1963).

/// Newton's method needs few iterations near a simple root. This ends a descent that only creeps.
const MOST_ITERATIONS: usize = 60;
/// The step of a difference quotient, as a share of the value.
const DIFFERENCE_STEP: f64 = 1e-7;
/// The damping starts so low that a linear system is solved at once.
const LEAST_DAMPING: f64 = 1e-12;
/// The damping rises by this factor after a bad step, and falls by it after a good one.
const DAMPING_FACTOR: f64 = 30.0;
/// More damping than this leaves no step worth taking.
const MOST_DAMPING: f64 = 1e4;
/// A step that lowers the sum of squares by less than this share has reached the bottom.
const STALLED: f64 = 1e-4;
/// A unit vector that is nearer than this to a span lies in it. It is well above the error of a quotient.
const DEPENDENT: f64 = 1e-5;

/// The differences between the sides of the equations, or `None` where they have no value.
pub(super) type System<'a, E> = dyn FnMut(&[f64]) -> Result<Option<Vec<f64>>, E> + 'a;

/// A point, with the differences there.
pub(super) struct Reached {
    pub(super) point: Vec<f64>,
    pub(super) gaps: Vec<f64>,
}

impl Reached {
    pub(super) fn error(&self) -> f64 {
        dot(&self.gaps, &self.gaps)
    }

    pub(super) fn at<E>(point: Vec<f64>, system: &mut System<E>) -> Result<Option<Reached>, E> {
        Ok(system(&point)?.map(|gaps| Reached { point, gaps }))
    }

    /// For each unknown, how the gaps change with it.
    pub(super) fn slopes<E>(&self, system: &mut System<E>) -> Result<Vec<Vec<f64>>, E> {
        let column = |index: usize| {
            let mut near = self.point.clone();
            let step = DIFFERENCE_STEP * near[index].abs().max(1.0);
            near[index] += step;
            let moved = system(&near)?.unwrap_or_else(|| self.gaps.clone());
            Ok(moved.iter().zip(&self.gaps).map(|(moved, gap)| (moved - gap) / step).collect())
        };
        (0..self.point.len()).map(column).collect()
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Goes downhill from a start for as long as that helps. The end is a root only if its gaps say so.
pub(super) fn descend<E>(start: Vec<f64>, system: &mut System<E>) -> Result<Option<Reached>, E> {
    let Some(mut best) = Reached::at(start, system)? else { return Ok(None) };
    let mut damping = LEAST_DAMPING;
    for _ in 0..MOST_ITERATIONS {
        let before = best.error();
        if before == 0.0 {
            break;
        }
        let slopes = best.slopes(system)?;
        while damping < MOST_DAMPING {
            let moved = best.point.iter().zip(step(&slopes, &best.gaps, damping));
            match Reached::at(moved.map(|(at, by)| at + by).collect(), system)? {
                Some(next) if next.error() < before => {
                    best = next;
                    damping = (damping / DAMPING_FACTOR).max(LEAST_DAMPING);
                    break;
                }
                _ => damping *= DAMPING_FACTOR,
            }
        }
        if best.error() > before * (1.0 - STALLED) {
            break;
        }
    }
    Ok(Some(best))
}

/// Solves the damped normal equations. They are positive definite, so elimination needs no pivots.
fn step(slopes: &[Vec<f64>], gaps: &[f64], damping: f64) -> Vec<f64> {
    let count = slopes.len();
    let row = |(index, column): (usize, &Vec<f64>)| {
        let mut row: Vec<_> = slopes.iter().map(|other| dot(column, other)).collect();
        // An unknown that changes no gap gets a 1 on the diagonal, and so a step of 0.
        row[index] = if row[index] > 0.0 { row[index] * (1.0 + damping) } else { 1.0 };
        row.push(-dot(column, gaps));
        row
    };
    let mut rows: Vec<_> = slopes.iter().enumerate().map(row).collect();
    for pivot in 0..count {
        let leading = rows[pivot].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|&(index, _)| index != pivot) {
            let factor = row[pivot] / leading[pivot];
            row.iter_mut().zip(&leading).for_each(|(entry, lead)| *entry -= factor * lead);
        }
    }
    rows.iter().enumerate().map(|(index, row)| row[count] / row[index]).collect()
}

/// For each equation, whether its slopes are no combination of those of the equations before it.
pub(super) fn independent(slopes: &[Vec<f64>], equations: usize) -> Vec<bool> {
    let unit = |vector: &[f64]| -> Vec<f64> {
        let length = dot(vector, vector).sqrt().max(f64::MIN_POSITIVE);
        vector.iter().map(|entry| entry / length).collect()
    };
    // The unknowns may be in any units.
    let columns: Vec<_> = slopes.iter().map(|column| unit(column)).collect();
    // Gram and Schmidt's process on the rows: one is new if enough of it is left over.
    let mut basis: Vec<Vec<f64>> = Vec::new();
    let is_new = |equation: usize| {
        let mut rest = unit(&columns.iter().map(|column| column[equation]).collect::<Vec<_>>());
        for way in &basis {
            let share = dot(&rest, way);
            rest.iter_mut().zip(way).for_each(|(entry, way)| *entry -= share * way);
        }
        let is_new = dot(&rest, &rest).sqrt() > DEPENDENT;
        basis.extend(is_new.then(|| unit(&rest)));
        is_new
    };
    (0..equations).map(is_new).collect()
}

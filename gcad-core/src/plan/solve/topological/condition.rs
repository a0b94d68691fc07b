//! The propagators of a formula.
//!
//! An inequality narrows the matrix. A sum is kept bounds consistent. An `all` enforces each part,
//! and an `any` only its last possible one, as unit propagation does with a clause.
//!
//! This is the solver's inner loop, so each inequality knows its two places in the matrix, and runs
//! of them lie side by side in memory.

use super::bounds::{Bounds, Conflict, Outcome};
use crate::plan::formula::{Formula, Measure, Stretch};
use crate::plan::interval::Interval;
use crate::plan::solve::work::{self, Work};

/// What `holds` can ask: whether a condition holds in every layout within the bounds, or whether
/// the bounds leave that open at least.
pub(super) const CERTAINLY: bool = true;
pub(super) const POSSIBLY: bool = false;

pub(super) enum Condition {
    AtMost(Inequality),
    Sum(Vec<(i64, Measure)>, i64),
    All(Parts),
    Any(Parts),
}

/// The parts of an `all` or an `any`, in their order.
pub(super) struct Parts {
    leading: Box<[Inequality]>,
    rest: Box<[Condition]>,
}

#[derive(Clone, Copy)]
pub(super) struct Inequality {
    stretch: Stretch,
    most: i32,
    /// Where the bounds on the stretch and on its reverse are.
    forward: u16,
    backward: u16,
}

impl Inequality {
    fn new(stretch: Stretch, most: i32, bounds: &Bounds) -> Inequality {
        let [forward, backward] = [stretch, stretch.reversed()].map(|it| bounds.place(it) as u16);
        Inequality { stretch, most, forward, backward }
    }

    #[inline(always)]
    fn holds<const SURELY: bool>(&self, matrix: &[i16]) -> bool {
        match SURELY {
            CERTAINLY => i32::from(matrix[usize::from(self.forward)]) <= self.most,
            POSSIBLY => i32::from(matrix[usize::from(self.backward)]) + self.most >= 0,
        }
    }

    /// The work of this is counted by the caller.
    #[inline(always)]
    fn enforce(&self, bounds: &mut Bounds) -> Outcome {
        if self.holds::<CERTAINLY>(bounds.matrix()) {
            Ok(())
        } else {
            bounds.shorten(self.stretch, self.most)
        }
    }
}

impl Parts {
    fn new(formulas: &[Formula], bounds: &Bounds) -> Parts {
        let inequality = |formula: &Formula| match *formula {
            Formula::AtMost(stretch, most) => Some(Inequality::new(stretch, most, bounds)),
            Formula::Sum(..) | Formula::All(_) | Formula::Any(_) => None,
        };
        let leading: Box<[_]> = formulas.iter().map_while(inequality).collect();
        let rest = formulas[leading.len()..].iter().map(|it| Condition::new(it, bounds)).collect();
        Parts { leading, rest }
    }

    #[inline(always)]
    fn all<const SURELY: bool>(&self, bounds: &Bounds) -> bool {
        let matrix = bounds.matrix();
        self.leading.iter().all(|part| part.holds::<SURELY>(matrix))
            && self.rest.iter().all(|part| part.holds::<SURELY>(bounds))
    }

    #[inline(always)]
    fn any<const SURELY: bool>(&self, bounds: &Bounds) -> bool {
        let matrix = bounds.matrix();
        self.leading.iter().any(|part| part.holds::<SURELY>(matrix))
            || self.rest.iter().any(|part| part.holds_in_any::<SURELY>(bounds))
    }

    /// Narrows the bounds only once a single part is left that may hold.
    #[inline(always)]
    fn enforce_any(&self, bounds: &mut Bounds) -> Outcome<bool> {
        bounds.work += work::INEQUALITY * (self.leading.len() + self.rest.len()) as Work;
        if self.any::<CERTAINLY>(bounds) {
            return Ok(true);
        }
        let matrix = bounds.matrix();
        let mut inequality = None;
        for part in &self.leading {
            if part.holds::<POSSIBLY>(matrix) && inequality.replace(part).is_some() {
                return Ok(false);
            }
        }
        let mut compound = None;
        for part in &self.rest {
            let is_possible = part.holds_in_any::<POSSIBLY>(bounds);
            if is_possible && (inequality.is_some() || compound.replace(part).is_some()) {
                return Ok(false);
            }
        }
        if let Some(part) = compound {
            return part.enforce_inner(bounds);
        }
        let last = inequality.ok_or(Conflict)?;
        bounds.work += work::INEQUALITY;
        last.enforce(bounds).map(|()| true)
    }
}

impl Condition {
    /// For any bounds with as many blocks as these.
    pub(super) fn new(formula: &Formula, bounds: &Bounds) -> Condition {
        match formula {
            &Formula::AtMost(stretch, most) => {
                Condition::AtMost(Inequality::new(stretch, most, bounds))
            }
            Formula::Sum(terms, most) => Condition::Sum(terms.clone(), *most),
            Formula::All(parts) => Condition::All(Parts::new(parts, bounds)),
            Formula::Any(parts) => Condition::Any(Parts::new(parts, bounds)),
        }
    }

    pub(super) fn holds<const SURELY: bool>(&self, bounds: &Bounds) -> bool {
        match self {
            Condition::AtMost(inequality) => inequality.holds::<SURELY>(bounds.matrix()),
            Condition::Sum(terms, most) => sum_holds::<SURELY>(terms, *most, bounds),
            Condition::All(parts) => parts.all::<SURELY>(bounds),
            Condition::Any(parts) => parts.any::<SURELY>(bounds),
        }
    }

    /// The same without a call for an `all`, which most parts of an `any` are.
    #[inline(always)]
    fn holds_in_any<const SURELY: bool>(&self, bounds: &Bounds) -> bool {
        match self {
            Condition::All(parts) => parts.all::<SURELY>(bounds),
            Condition::AtMost(_) | Condition::Sum(..) | Condition::Any(_) => {
                self.holds::<SURELY>(bounds)
            }
        }
    }

    /// Narrows the bounds by it. Returns whether it now holds for certain.
    #[inline(always)]
    pub(super) fn enforce(&self, bounds: &mut Bounds) -> Outcome<bool> {
        bounds.work += work::INEQUALITY;
        match self {
            Condition::AtMost(inequality) => inequality.enforce(bounds).map(|()| true),
            Condition::Sum(terms, most) => enforce_sum(terms, *most, bounds),
            Condition::All(parts) => {
                for inequality in &parts.leading {
                    bounds.work += work::INEQUALITY;
                    inequality.enforce(bounds)?;
                }
                parts
                    .rest
                    .iter()
                    .try_fold(true, |holds, part| Ok(part.enforce_inner(bounds)? && holds))
            }
            Condition::Any(parts) => parts.enforce_any(bounds),
        }
    }

    /// The recursion goes through this, so that the first level can be part of its caller's loop.
    #[inline(never)]
    pub(super) fn enforce_inner(&self, bounds: &mut Bounds) -> Outcome<bool> {
        self.enforce(bounds)
    }

    /// An inequality that it still depends on, as a stretch and its bound.
    pub(super) fn open_choice(&self, bounds: &Bounds) -> Option<(Stretch, i32)> {
        let matrix = bounds.matrix();
        match self {
            _ if self.holds::<CERTAINLY>(bounds) || !self.holds::<POSSIBLY>(bounds) => None,
            Condition::AtMost(it) => Some((it.stretch, it.most)),
            Condition::Sum(..) => None,
            Condition::All(parts) | Condition::Any(parts) => (parts.leading.iter())
                .find(|it| it.holds::<POSSIBLY>(matrix) && !it.holds::<CERTAINLY>(matrix))
                .map(|it| (it.stretch, it.most))
                .or_else(|| parts.rest.iter().find_map(|part| part.open_choice(bounds))),
        }
    }
}

/// The range of a sum of measures.
#[derive(Default)]
struct Sum {
    least: i64,
    greatest: i64,
    /// The widest range of any one term.
    widest: i64,
}

impl Sum {
    #[inline(always)]
    fn of(terms: &[(i64, Measure)], bounds: &Bounds) -> Sum {
        let mut sum = Sum::default();
        for &(factor, measure) in terms {
            let Interval { least, most } = bounds.range(measure);
            let (low, high) = if factor > 0 { (least, most) } else { (most, least) };
            sum.least += factor * low;
            sum.greatest += factor * high;
            sum.widest = sum.widest.max(factor * high - factor * low);
        }
        sum
    }
}

#[inline(never)]
fn sum_holds<const SURELY: bool>(terms: &[(i64, Measure)], most: i64, bounds: &Bounds) -> bool {
    let sum = Sum::of(terms, bounds);
    most >= if SURELY { sum.greatest } else { sum.least }
}

#[inline(never)]
fn enforce_sum(terms: &[(i64, Measure)], most: i64, bounds: &mut Bounds) -> Outcome<bool> {
    let sum = Sum::of(terms, bounds);
    let slack = most - sum.least;
    bounds.work += terms.len() as Work;
    if slack < 0 {
        return Err(Conflict);
    }
    if sum.widest > slack {
        for &(factor, measure) in terms {
            let Interval { least, most } = bounds.range(measure);
            if factor.abs() * (most - least) > slack {
                // Narrowing one term may move another's bound, which only makes this more lenient.
                match slack / factor.abs() {
                    reach if factor > 0 => bounds.confine(measure, least, least + reach)?,
                    reach => bounds.confine(measure, most - reach, most)?,
                }
            }
        }
    }
    Ok(sum.greatest <= most)
}

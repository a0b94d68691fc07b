//! Finding the values of the parameters that a call leaves out.
//!
//! The defaults are tried first, and stand if they satisfy the equations. Otherwise `Ties` says in
//! turn which unknowns the equations fix and which default to take next. Each group of unknowns is
//! solved by descents from several starts. The starts come from a hash, so a call always gets the
//! same values. At the end all equations are checked again together.

use super::newton::{self, Reached};
use super::sets::{Next, listed};
use super::{Equation, MOST_TIED, Slots, Ties, Uses, equations, slots};
use crate::diagnostic::{Diagnostic, quoted};
use crate::hash;
use crate::limits::solid as limits;
use crate::solid::language::evaluate::{Evaluator, Outcome};
use crate::solid::language::{Expression, Solid, Value};
use crate::source::{Sources, Span};
use crate::term::TOLERANCE;
use crate::text::{printable, shortened};

/// The points that a search for a root starts from. The first half are positive.
const STARTS: u64 = 24;
/// After a root with a negative value, so many more starts look for one without.
const EXTRA_STARTS: u64 = 3;
/// The significant digits that a root is rounded to, so that 12 over 4 is exactly 3.
const DIGITS: usize = 12;
/// The starts range from 1 to at least this, so that they cover an angle in degrees.
const LEAST_START_RANGE: f64 = 360.0;

/// A call whose parameters are being found.
struct Call<'a> {
    solid: &'a Solid,
    sources: &'a Sources,
    equations: Vec<Equation<'a>>,
    /// Those that are not known yet are 1.
    frame: Vec<Value>,
    known: Slots,
    site: Span,
}

impl Reached {
    fn is_root(&self) -> bool {
        self.gaps.iter().all(|gap| gap.abs() <= TOLERANCE)
    }
}

/// A number from 0 to 1 that depends on nothing but these two.
fn scattered(start: u64, slot: usize) -> f64 {
    (hash::mix(hash::mix(1, start), slot as u64) % 1_000_003) as f64 / 1_000_003.0
}

impl Evaluator<'_> {
    /// How the solid's parameters are tied. `None` if it has no equation.
    pub(in crate::solid::language) fn ties<'s>(&self, solid: &'s Solid) -> Option<&'s Ties> {
        if let Some(ties) = solid.ties.get() {
            return ties.as_ref();
        }
        let mut equations = equations(&solid.parameters);
        // An equation may call its own solid, and must not then start this over.
        if equations.len() > 1 && !self.is_probing {
            let mut probe = Evaluator::new(self.library, limits::TRIAL_WORK);
            probe.is_probing = true;
            probe.depth = self.depth;
            probe.drop_restatements(solid, &mut equations);
        }
        let ties = (!equations.is_empty()).then(|| Ties::new(solid, &equations));
        solid.ties.get_or_init(|| ties).as_ref()
    }

    /// Leaves out each equation that says only what those before it say, as its slopes show at
    /// some solution of them all.
    fn drop_restatements(&mut self, solid: &Solid, equations: &mut Vec<Equation>) {
        let tied = equations.iter().fold(0, |tied, equation| tied | equation.parameters);
        let frame = vec![Value::Number(1.0); solid.parameters.len()];
        let system = &mut |point: &[f64]| self.gaps(equations, &with(&frame, tied, point));
        // Far from 0 and 1, and from right angles, where slopes agree by chance.
        let start = slots(tied).map(|slot| 11.0 + 26.0 * scattered(0, slot)).collect();
        let root = newton::descend(start, system).ok().flatten().filter(Reached::is_root);
        if let Some(slopes) = root.and_then(|root| root.slopes(system).ok()) {
            let mut is_new = newton::independent(&slopes, equations.len()).into_iter();
            equations.retain(|_| is_new.next() == Some(true));
        }
    }

    /// The values of all parameters of a solid that has equations.
    pub(in crate::solid::language) fn tied_frame(
        &mut self,
        solid: &Solid,
        ties: &Ties,
        given: Vec<Option<Value>>,
        site: Span,
    ) -> Outcome<Vec<Value>> {
        let equations = equations(&solid.parameters);
        let sources = &self.library.sources;
        let is_given = given.iter().take(MOST_TIED).enumerate().filter(|it| it.1.is_some());
        let known = is_given.fold(0, |known, (slot, _)| known | 1 << slot);
        // Defaults stand wherever they agree with what is given.
        if let Some(frame) = tolerant(self.plain_frame(solid, given.clone()))? {
            let gaps = self.gaps(&equations, &frame)?;
            match gaps.map(|gaps| gaps.iter().position(|gap| gap.abs() > TOLERANCE)) {
                Some(None) => return Ok(frame),
                Some(Some(broken)) if known == 0 => {
                    let call = Call { solid, sources, equations, frame, known: Slots::MAX, site };
                    return Err(call.disagreement(&call.equations[broken]));
                }
                // The sides of `=` may also be lists of numbers.
                None if self.passes(solid, &frame, Slots::MAX)? => return Ok(frame),
                Some(Some(_)) | None => {}
            }
        }
        if !ties.is_enough(known) {
            return Err(Box::new(ties.too_few(solid, known, site)));
        }
        let frame = given.iter().map(|it| it.clone().unwrap_or(Value::Number(1.0))).collect();
        let mut call = Call { solid, sources, equations, frame, known, site };
        while let Some(next) = ties.next(call.known) {
            match next {
                Next::Solve(unknown) => self.solve(&mut call, unknown)?,
                Next::Default(slot) => {
                    call.frame[slot] = self.default(solid, &mut call.frame[..slot].to_vec())?;
                    call.known |= 1 << slot;
                }
            }
        }
        let found = call.frame.iter().take(MOST_TIED).cloned().map(Some);
        let frame =
            self.plain_frame(solid, found.chain(given.into_iter().skip(MOST_TIED)).collect())?;
        let gaps = self.gaps(&call.equations, &frame)?.unwrap_or_default();
        match gaps.iter().position(|gap| gap.abs() > TOLERANCE) {
            Some(broken) => Err(call.disagreement(&call.equations[broken])),
            None => Ok(frame),
        }
    }

    fn value_in(&mut self, expression: &Expression, frame: &[Value]) -> Outcome<Option<Value>> {
        tolerant(self.evaluate(expression, &mut frame.to_vec()))
    }

    /// `None` if a side has no number for these values.
    fn gaps(&mut self, equations: &[Equation], frame: &[Value]) -> Outcome<Option<Vec<f64>>> {
        let mut gaps = Vec::with_capacity(equations.len());
        for Equation { sides: [left, right], .. } in equations {
            match (self.value_in(left, frame)?, self.value_in(right, frame)?) {
                (Some(Value::Number(left)), Some(Value::Number(right))) => gaps.push(left - right),
                _ => return Ok(None),
            }
        }
        Ok(Some(gaps))
    }

    /// Of several roots it takes one that passes the other guards, and by choice a positive one.
    fn solve(&mut self, call: &mut Call, unknown: Slots) -> Outcome<()> {
        let settled = call.known | unknown;
        let is_about =
            |it: &Equation| it.parameters & unknown != 0 && it.parameters & !settled == 0;
        let equations: Vec<_> = call.equations.iter().copied().filter(is_about).collect();
        let mut nearest: Option<Reached> = None;
        // Each root with its merit: whether it passes the guards, and whether it is positive.
        let mut best: Option<((bool, bool), Reached)> = None;
        let mut starts = 0..STARTS;
        while let Some(index) = starts.next() {
            let start = self.start(call, unknown, index)?;
            let system =
                &mut |point: &[f64]| self.gaps(&equations, &with(&call.frame, unknown, point));
            let Some(reached) = newton::descend(start, system)? else { continue };
            if !reached.is_root() {
                nearest = nearest.filter(|it| it.error() <= reached.error()).or(Some(reached));
                continue;
            }
            let round = Reached::at(reached.point.iter().copied().map(rounded).collect(), system)?;
            let root = round.filter(Reached::is_root).unwrap_or(reached);
            let passes =
                self.passes(call.solid, &with(&call.frame, unknown, &root.point), settled)?;
            let is_positive = root.point.iter().all(|&value| value >= 0.0);
            let merit = (passes, is_positive);
            if passes {
                starts.end = starts.end.min(index + 1 + if is_positive { 0 } else { EXTRA_STARTS });
            }
            best = best.filter(|(its, _)| *its >= merit).or(Some((merit, root)));
        }
        let Some((_, root)) = best else {
            let gaps = nearest.map(|it| it.gaps).unwrap_or_default();
            let worst = (0..gaps.len()).max_by(|&a, &b| gaps[a].abs().total_cmp(&gaps[b].abs()));
            return Err(call.disagreement(&equations[worst.unwrap_or(0)]));
        };
        // With fewer independent equations than unknowns, the root is one of a whole family.
        let slopes =
            root.slopes(&mut |point| self.gaps(&equations, &with(&call.frame, unknown, point)))?;
        let rank =
            newton::independent(&slopes, equations.len()).into_iter().filter(|&it| it).count();
        if rank < root.point.len() {
            let name = quoted(&call.solid.name.text);
            let open = listed(call.solid, unknown);
            let message = format!("with these values the equations of {name} do not settle {open}");
            let error = Diagnostic::error("bad-solid-call", call.site, message);
            return Err(Box::new(error.with_hint("give a value for one of those too")));
        }
        call.frame = with(&call.frame, unknown, &root.point);
        call.known = settled;
        Ok(())
    }

    /// The first start is at the defaults. The others are scattered over the sizes of what is known.
    fn start(&mut self, call: &Call, unknown: Slots, index: u64) -> Outcome<Vec<f64>> {
        let size =
            |slot: usize| if let Value::Number(it) = call.frame[slot] { it.abs() } else { 0.0 };
        let largest = slots(call.known).map(size).fold(LEAST_START_RANGE, f64::max);
        let mut start = Vec::new();
        for slot in slots(unknown) {
            let default = call.solid.parameters[slot].default.as_ref().filter(|_| index == 0);
            let default = default.map(|it| self.value_in(it, &call.frame[..slot])).transpose()?;
            let is_negative = index >= STARTS / 2 && scattered(index + STARTS, slot) < 0.5;
            start.push(match default.flatten() {
                Some(Value::Number(value)) => value,
                _ if index == 0 => 1.0,
                _ => largest.powf(scattered(index, slot)) * if is_negative { -1.0 } else { 1.0 },
            });
        }
        Ok(start)
    }

    /// Whether all guards hold that use only these parameters.
    fn passes(&mut self, solid: &Solid, frame: &[Value], known: Slots) -> Outcome<bool> {
        for guard in solid.parameters.iter().flat_map(|parameter| &parameter.guards) {
            let uses = Uses::of(guard, solid.parameters.len());
            let applies = uses.all & !known == 0 && !uses.is_beyond;
            if applies && !matches!(self.value_in(guard, frame)?, Some(Value::Truth(true))) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Call<'_> {
    fn disagreement(&self, equation: &Equation) -> Box<Diagnostic> {
        let Solid { name, parameters, .. } = self.solid;
        let value = |slot: usize| {
            format!("{} is {}", quoted(&parameters[slot].name.text), self.frame[slot].describe())
        };
        let values: Vec<_> = slots(equation.parameters & self.known).map(value).collect();
        let when = if values.is_empty() { "with the others" } else { "when " };
        let words: Vec<_> = self.sources.text(equation.span).split_whitespace().collect();
        let text = shortened(&words.join(" "), 200);
        let message = format!(
            "the equation {} of {} cannot hold {when}{}",
            printable(&text),
            quoted(&name.text),
            values.join(" and ")
        );
        let error = Diagnostic::error("failed-guard", self.site, message);
        Box::new(error.with_label(equation.span, "the equation"))
    }
}

/// A copy of a frame with numbers for some parameters.
fn with(frame: &[Value], unknown: Slots, point: &[f64]) -> Vec<Value> {
    let mut frame = frame.to_vec();
    slots(unknown).zip(point).for_each(|(slot, &value)| frame[slot] = Value::Number(value));
    frame
}

/// A trial value may well be out of range. Only passing a limit ends the search.
fn tolerant<T>(outcome: Outcome<T>) -> Outcome<Option<T>> {
    match outcome {
        Err(error) if error.code == "solid-over-limit" => Err(error),
        outcome => Ok(outcome.ok()),
    }
}

fn rounded(value: f64) -> f64 {
    let value = if value.abs() < TOLERANCE * TOLERANCE { 0.0 } else { value };
    format!("{value:.*e}", DIGITS - 1).parse().unwrap_or(value)
}

//! Figures that are taken from a solution's geometry: `area(QUERY)` and `count(QUERY)`.

use std::cell::OnceCell;
use std::sync::Mutex;

use rustc_hash::FxHashMap;

use super::atlas::Atlas;
use super::phrase::Reader;
use crate::design::GoalDesign;
use crate::drawing::Drawing;
use crate::program::Program;
use crate::search::{Run, Solution};
use crate::space::Query;

const METRES_PER_FOOT: f64 = 0.3048;

/// The area of a Query's region, or the number of Primitives that confirm it.
#[derive(Debug)]
pub(super) struct Measure {
    pub(super) kind: MeasureKind,
    pub(super) query: Query,
    /// Its value for each solution met so far, since taking it unpacks the solution.
    known: Mutex<FxHashMap<SolutionKey, f64>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MeasureKind {
    Area,
    Count,
}

/// The id is not enough: a brief's topology keeps it while cheaper layouts are found.
#[derive(Debug, PartialEq, Eq, Hash)]
struct SolutionKey {
    id: u64,
    found_at: u64,
}

impl Measure {
    pub(super) fn new(kind: MeasureKind, query: Query) -> Measure {
        Measure { kind, query, known: Mutex::default() }
    }

    /// Reads `area(QUERY)` or `count(QUERY)`. If neither comes next, it reads nothing.
    pub(super) fn read(reader: &mut Reader<'_>) -> Result<Option<Measure>, String> {
        let mut ahead = reader.clone();
        let kind = match (ahead.next(), ahead.peek()) {
            ("area", "(") => MeasureKind::Area,
            ("count", "(") => MeasureKind::Count,
            _ => return Ok(None),
        };
        *reader = ahead;
        // A Query as a program spells it brings its own parentheses.
        let query = if reader.is_at_long_query() {
            reader.statement()?
        } else {
            reader.next();
            let query = reader.query()?;
            reader.close()?;
            query
        };
        Ok(Some(Measure::new(kind, query)))
    }

    /// Its value, with areas in the program's own unit.
    pub(super) fn of(&self, unpacked: &Unpacked<'_>) -> f64 {
        let solution = unpacked.solution;
        let key = SolutionKey { id: solution.id(), found_at: solution.found_at() };
        if let Some(value) = self.known.lock().ok().and_then(|known| known.get(&key).copied()) {
            return value;
        }
        let value = match self.kind {
            MeasureKind::Area => unpacked.area(&self.query),
            MeasureKind::Count => unpacked.count(&self.query) as f64,
        };
        if let Ok(mut known) = self.known.lock() {
            known.insert(key, value);
        }
        value
    }
}

/// A solution whose geometry is unpacked when a measure first needs it.
pub(super) struct Unpacked<'a> {
    program: &'a Program,
    pub(super) solution: &'a Solution,
    goal: OnceCell<GoalDesign>,
}

impl<'a> Unpacked<'a> {
    pub(super) fn new(program: &'a Program, solution: &'a Solution) -> Unpacked<'a> {
        Unpacked { program, solution, goal: OnceCell::new() }
    }

    /// The last goal, which is the design proper.
    pub(super) fn goal(&self) -> &GoalDesign {
        self.goal.get_or_init(|| self.solution.design().goals.pop().unwrap_or_default())
    }

    fn area(&self, query: &Query) -> f64 {
        let goal = self.goal();
        // Storeys lie over each other, so each needs a map of its own.
        if goal.objects.iter().any(|it| it.properties.get("FLOOR").is_some()) {
            Atlas::new(goal, &Drawing::new(self.program, goal)).area(query)
        } else {
            goal.full_map().area(query)
        }
    }

    fn count(&self, query: &Query) -> usize {
        self.goal().primitives().filter(|(.., it)| query.confirms(&it.properties)).count()
    }
}

/// A unit that may follow a number in a filter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct AreaUnit {
    /// As it is typed. Empty for the program's own unit.
    pub(super) name: &'static str,
    /// One of it, in the program's own unit.
    pub(super) size: f64,
}

impl AreaUnit {
    pub(super) const OWN: AreaUnit = AreaUnit { name: "", size: 1.0 };

    /// Reads `m2` or `ft2`, if one of them comes next.
    pub(super) fn read(reader: &mut Reader<'_>, run: &Run) -> AreaUnit {
        let unit = AreaUnit::named(reader.peek(), || best_drawing(run).metres_per_unit);
        if unit.is_some() {
            reader.next();
        }
        unit.unwrap_or(AreaUnit::OWN)
    }

    /// The unit in which the labels of the run's plans state areas.
    pub(super) fn of_labels(run: &Run) -> AreaUnit {
        let drawing = best_drawing(run);
        let name = drawing.unit.map(|unit| format!("{}2", unit.display().name()));
        let unit = name.and_then(|name| AreaUnit::named(&name, || drawing.metres_per_unit));
        unit.unwrap_or(AreaUnit::OWN)
    }

    fn named(word: &str, metres_per_unit: impl FnOnce() -> f64) -> Option<AreaUnit> {
        let (name, metres) = match word {
            "m2" | "m²" => ("m2", 1.0),
            "ft2" | "ft²" => ("ft2", METRES_PER_FOOT),
            _ => return None,
        };
        Some(AreaUnit { name, size: (metres / metres_per_unit()).powi(2) })
    }
}

fn best_drawing(run: &Run) -> Drawing {
    let goal = run.solutions.first().and_then(|best| best.design().goals.pop());
    Drawing::new(&run.program, &goal.unwrap_or_default())
}

//! The figures that solutions can be plotted by.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::columns::{Column, as_shown, short_number};
use super::measure::{AreaUnit, Measure, MeasureKind, Unpacked};
use super::phrase::Reader;
use super::range::{Range, Spelling};
use crate::search::Run;

/// A plot starts with no more axes than stay readable in half of an 80-column terminal, unless all are objectives.
const MOST_USUAL_AXES: usize = 4;

/// A figure that a filter can compare with a number, and the way in which it gets better.
#[derive(Clone, Debug)]
pub struct Axis {
    /// As a filter spells it.
    name: String,
    source: Source,
    unit: AreaUnit,
    /// Whether less of it is better.
    pub is_minimized: bool,
}

#[derive(Clone, Debug)]
enum Source {
    Column(Column),
    Measure(Arc<Measure>),
}

impl Axis {
    /// Reads the name of a column, `area(QUERY)` or `count(QUERY)`. An error is a sentence for the user.
    ///
    /// Unless the program says otherwise, more of an area or a count is better, and less of any other figure.
    pub fn parse(text: &str, run: &Run) -> Result<Axis, String> {
        let mut reader = Reader::new(text);
        let Some(measure) = Measure::read(&mut reader)? else {
            let columns = Column::all(run);
            let column =
                Column::named(&columns, text).ok_or_else(|| Column::unknown(&columns, text))?;
            if !is_numeric(column, run) {
                return Err(format!("{} is not a number, so it cannot be plotted", column.name()));
            }
            return Ok(Axis::of_column(column));
        };
        if !reader.rest().is_empty() {
            return Err(reader.expected("the end"));
        }
        let unit = match measure.kind {
            MeasureKind::Area => AreaUnit::of_labels(run),
            MeasureKind::Count => AreaUnit::OWN,
        };
        let source = Source::Measure(Arc::new(measure));
        Ok(Axis { name: text.trim().to_owned(), source, unit, is_minimized: false })
    }

    fn of_column(column: &Column) -> Axis {
        Axis {
            name: column.spelling(),
            source: Source::Column(column.clone()),
            unit: AreaUnit::OWN,
            is_minimized: column.is_minimized().unwrap_or(true),
        }
    }

    /// The figures to choose from: the objectives, the outputs, the area of each room and the count of each block.
    pub fn offered(run: &Run) -> Vec<String> {
        candidates(run).into_iter().map(|candidate| candidate.name).collect()
    }

    /// The axes that a plot starts with, at least two: the objectives, and then figures that tell solutions apart.
    pub fn usual(run: &Run) -> Vec<Axis> {
        let mut candidates = candidates(run);
        candidates.sort_by_key(|candidate| candidate.interest);
        let count = |least| candidates.iter().filter(|it| it.interest <= least).count();
        let wanted = match count(Interest::Objective) {
            0 | 1 => count(Interest::MonotoneOutput).clamp(2, MOST_USUAL_AXES),
            objectives => objectives,
        };
        candidates.iter().filter_map(|it| Axis::parse(&it.name, run).ok()).take(wanted).collect()
    }

    /// What it is called, in a heading and in a filter.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// `m²` or `ft²` for an area that has a unit, and otherwise nothing.
    pub fn unit(&self) -> String {
        self.unit.name.replace('2', "²")
    }

    /// A value as people read it, with its unit.
    pub fn text(&self, value: f64) -> String {
        format!("{} {}", short_number(value), self.unit()).trim_end().to_owned()
    }

    /// Whether the run's search decides which way is better.
    pub fn is_objective(&self) -> bool {
        matches!(&self.source, Source::Column(column) if column.is_minimized().is_some())
    }

    /// Whether it has to unpack solutions.
    pub fn is_slow(&self) -> bool {
        matches!(self.source, Source::Measure(_))
    }

    /// The range that the text of a filter sets on it.
    pub fn range_in(&self, filter: &str) -> Range {
        Range::in_filter(filter, self.spelling())
    }

    /// The text of a filter with another range for this axis, and the rest unchanged.
    pub fn restrict(&self, filter: &str, range: Range) -> String {
        range.set_in(filter, self.spelling())
    }

    fn spelling(&self) -> Spelling<'_> {
        Spelling { name: &self.name, unit: self.unit.name }
    }

    /// Its value for the solution of a rank, if that is a finite number.
    ///
    /// It is rounded as it is shown, so that the noise of arithmetic cannot make two points of one.
    pub(super) fn value(&self, unpacked: &Unpacked<'_>, rank: usize) -> Option<f64> {
        let value = match &self.source {
            Source::Column(column) => column.number(unpacked.solution, rank)?,
            Source::Measure(measure) => measure.of(unpacked) / self.unit.size,
        };
        value.is_finite().then(|| as_shown(value))
    }
}

/// A figure that is offered.
struct Candidate {
    name: String,
    interest: Interest,
}

/// How much a figure says about a run, the most first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Interest {
    Objective,
    VaryingOutput,
    VaryingMeasure,
    /// An output that only rises or only falls with the rank. It is likely to be the objective in another guise.
    MonotoneOutput,
    /// The rank, or when the solution was found.
    Bookkeeping,
    Constant,
}

fn candidates(run: &Run) -> Vec<Candidate> {
    let columns = Column::distinct(run);
    let numeric = columns.iter().filter(|column| is_numeric(column, run));
    let mut candidates: Vec<_> =
        numeric.map(|it| Candidate { name: it.spelling(), interest: interest(it, run) }).collect();
    candidates.extend(measures(run));
    candidates.sort_by_key(|candidate| candidate.interest == Interest::Bookkeeping);
    candidates
}

fn numbers<'r>(column: &'r Column, run: &'r Run) -> impl Iterator<Item = f64> + 'r {
    run.solutions.iter().zip(1..).filter_map(|(solution, rank)| column.number(solution, rank))
}

fn is_numeric(column: &Column, run: &Run) -> bool {
    numbers(column, run).next().is_some()
}

fn interest(column: &Column, run: &Run) -> Interest {
    let numbers: Vec<_> = numbers(column, run).map(as_shown).collect();
    if column.is_minimized().is_some() {
        return Interest::Objective;
    } else if column.is_bookkeeping() {
        return Interest::Bookkeeping;
    }
    let rises = numbers.windows(2).any(|pair| pair[0] < pair[1]);
    let falls = numbers.windows(2).any(|pair| pair[0] > pair[1]);
    let has_objective = run.solutions.first().is_some_and(|best| best.objective().is_some());
    match (rises, falls) {
        (false, false) => Interest::Constant,
        (true, false) | (false, true) if has_objective => Interest::MonotoneOutput,
        _ => Interest::VaryingOutput,
    }
}

/// The area of each room, the largest first, and then the count of each block.
///
/// Unpacking is slow, so the first solution and the last stand for all.
fn measures(run: &Run) -> Vec<Candidate> {
    let ends = [run.solutions.first(), run.solutions.last()];
    let samples: Vec<_> =
        ends.into_iter().flatten().map(|it| Unpacked::new(&run.program, it)).collect();
    let mut candidates = Vec::new();
    for (measure, property) in [("area", "ROOM"), ("count", "BLOCK")] {
        // For each value of the property, the area that its Primitives cover in each sample.
        let mut areas: BTreeMap<String, [f64; 2]> = BTreeMap::new();
        for (sample, unpacked) in samples.iter().enumerate() {
            for (_, rect, object) in unpacked.goal().primitives() {
                if let Some(value) = object.properties.get(property) {
                    areas.entry(value.to_string()).or_default()[sample] += rect.area();
                }
            }
        }
        let mut areas: Vec<_> = areas.into_iter().collect();
        areas.sort_by(|(_, [a, _]), (_, [b, _])| b.total_cmp(a));
        candidates.extend(areas.into_iter().map(|(value, [first, last])| {
            let varies = as_shown(first) != as_shown(last);
            Candidate {
                name: format!("{measure}({property}={value})"),
                interest: if varies { Interest::VaryingMeasure } else { Interest::Constant },
            }
        }));
    }
    candidates
}

//! Picking solutions by their figures, their properties and the areas of their regions.

use std::cell::LazyCell;
use std::cmp::Ordering;

use super::columns::{self, Column, read_number};
use super::measure::{AreaUnit, Measure, MeasureKind, Unpacked};
use super::phrase::{Logic, Reader, misspelling, query_words};
use crate::design::GoalDesign;
use crate::search::Run;
use crate::space::Query;
use crate::term::{TOLERANCE, Term};

/// A condition on solutions, such as `AREA < 1,800,000 and area(ROOM=WC) >= 28 m2 and not BLOCK=SOFA`.
#[derive(Debug)]
pub struct Filter {
    condition: Condition,
    measures: Vec<Measure>,
}

#[derive(Debug)]
enum Condition {
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Not(Box<Condition>),
    Bookmarked,
    OnFront,
    Figure(Column, Test),
    Measured {
        /// A position among the filter's measures.
        measure: usize,
        unit: AreaUnit,
        test: Test,
    },
}

/// All that a condition can ask about one solution.
struct Candidate<'a> {
    unpacked: Unpacked<'a>,
    rank: usize,
    is_bookmarked: bool,
    is_on_front: bool,
}

#[derive(Debug)]
struct Test {
    allowed: &'static [Ordering],
    value: Term,
}

impl Logic for Condition {
    fn all(parts: Vec<Condition>) -> Condition {
        Condition::All(parts)
    }
    fn any(parts: Vec<Condition>) -> Condition {
        Condition::Any(parts)
    }
    fn not(part: Condition) -> Condition {
        Condition::Not(Box::new(part))
    }
}

impl Filter {
    /// Reads a filter for a run. An error is a sentence for the person who typed it.
    pub fn parse(text: &str, run: &Run) -> Result<Filter, String> {
        let columns = Column::all(run);
        let mut measures = Vec::new();
        let mut reader = Reader::new(text);
        let condition = reader.joined(&mut |reader| read(reader, run, &columns, &mut measures))?;
        reader.finish()?;
        Ok(Filter { condition, measures })
    }

    /// The words that could come next in a filter, given one of the run's designs.
    pub fn words(run: &Run, goal: &GoalDesign, typed: &str) -> Vec<String> {
        let words = query_words(goal, typed);
        let names = query_words(goal, "");
        if words != names {
            return words;
        }
        let figures = Column::distinct(run).into_iter().map(|column| column.spelling());
        let front = (run.objectives().len() > 1).then_some("front");
        let keywords = front.into_iter().chain(["bookmarked", "area(", "count("]);
        figures.chain(keywords.map(String::from)).chain(names).collect()
    }

    /// Says which of its words may be misspelt, judging by the run's first solutions.
    #[doc(hidden)]
    pub fn misspelling(&self, run: &Run) -> Option<String> {
        const SAMPLES: usize = 20;
        let samples = run.solutions.iter().take(SAMPLES);
        let goals =
            LazyCell::new(|| samples.filter_map(|it| it.design().goals.pop()).collect::<Vec<_>>());
        self.measures.iter().find_map(|measure| misspelling(&measure.query, &goals))
    }

    /// Whether it has to unpack solutions.
    pub fn is_slow(&self) -> bool {
        !self.measures.is_empty()
    }

    /// Whether the solution at a position of the run passes.
    pub(super) fn passes(&self, run: &Run, position: usize, is_on_front: bool) -> bool {
        let solution = &run.solutions[position];
        let candidate = Candidate {
            unpacked: Unpacked::new(&run.program, solution),
            rank: position + 1,
            is_bookmarked: run.bookmarks.contains(&solution.id()),
            is_on_front,
        };
        self.holds(&self.condition, &candidate)
    }

    fn holds(&self, condition: &Condition, candidate: &Candidate<'_>) -> bool {
        let holds = |part: &Condition| self.holds(part, candidate);
        match condition {
            Condition::All(parts) => parts.iter().all(holds),
            Condition::Any(parts) => parts.iter().any(holds),
            Condition::Not(part) => !holds(part),
            Condition::Bookmarked => candidate.is_bookmarked,
            Condition::OnFront => candidate.is_on_front,
            Condition::Figure(column, test) => {
                let value = column.value(candidate.unpacked.solution, candidate.rank);
                value.is_some_and(|value| test.passes(&value))
            }
            Condition::Measured { measure, unit, test } => test
                .passes(&Term::Real(self.measures[*measure].of(&candidate.unpacked) / unit.size)),
        }
    }
}

impl Test {
    fn read(reader: &mut Reader<'_>) -> Result<Test, String> {
        use Ordering::{Equal, Greater, Less};
        let allowed: &[Ordering] = match reader.peek() {
            "=" | "==" | "is" => &[Equal],
            "!=" => &[Less, Greater],
            "<" => &[Less],
            "<=" => &[Less, Equal],
            ">" => &[Greater],
            ">=" => &[Greater, Equal],
            _ => return Err(reader.expected("<, <=, =, !=, >= or >")),
        };
        reader.next();
        let value = match read_number(reader.peek()) {
            Some(number) => {
                reader.next();
                Term::Real(number)
            }
            None => reader.term("a value")?,
        };
        Ok(Test { allowed, value })
    }

    /// A number also equals what the list shows for it.
    fn passes(&self, value: &Term) -> bool {
        let is_equal = match (value.as_number(), self.value.as_number()) {
            (Some(a), Some(b)) => {
                (a - b).abs() <= TOLERANCE || read_number(&columns::short_number(a)) == Some(b)
            }
            _ => value.same(&self.value),
        };
        let order = if is_equal { Ordering::Equal } else { columns::order(value, &self.value) };
        self.allowed.contains(&order)
    }
}

/// Reads one condition that holds no `and`, `or` or `not`.
fn read(
    reader: &mut Reader<'_>,
    run: &Run,
    columns: &[Column],
    measures: &mut Vec<Measure>,
) -> Result<Condition, String> {
    let mut measured = |measure, unit, test| {
        measures.push(measure);
        Condition::Measured { measure: measures.len() - 1, unit, test }
    };
    let mut ahead = reader.clone();
    let word = ahead.next();
    if let Some(measure) = Measure::read(reader)? {
        let test = Test::read(reader)?;
        test.value.as_number().ok_or(format!("Compare {word} with a number"))?;
        return Ok(measured(measure, AreaUnit::read(reader, run), test));
    }
    let condition = match (word, ahead.peek(), Column::named(columns, word)) {
        // With a sign after it, `front` is an output or a property of that name.
        ("front", "" | ")" | "and" | "or", _) => Condition::OnFront,
        (_, _, Some(column)) => Condition::Figure(column.clone(), Test::read(&mut ahead)?),
        ("bookmarked", ..) => Condition::Bookmarked,
        (_, "<" | "<=" | ">" | ">=", None) => return Err(Column::unknown(columns, word)),
        _ => {
            // `ROOM!=WC` would be true of nearly every solution, so it means that no Primitive is one.
            let (query, allowed): (_, &[_]) = match reader.statement()? {
                Query::Not(query) => (*query, &[Ordering::Equal]),
                query
                @ (Query::Equals(..) | Query::Includes(..) | Query::And(_) | Query::Or(_)) => {
                    (query, &[Ordering::Greater])
                }
            };
            let test = Test { allowed, value: Term::Real(0.0) };
            return Ok(measured(Measure::new(MeasureKind::Count, query), AreaUnit::OWN, test));
        }
    };
    *reader = ahead;
    Ok(condition)
}

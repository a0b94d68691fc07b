//! Picking solutions by their figures, their properties and the areas of their regions.

use std::cell::LazyCell;
use std::cmp::Ordering;
use std::sync::Mutex;

use rustc_hash::FxHashMap;

use super::phrase::{Logic, Reader};
use super::{Atlas, Column, columns, query_words};
use crate::design::GoalDesign;
use crate::diagnostic::closest;
use crate::drawing::Drawing;
use crate::search::{Run, Solution};
use crate::space::Query;
use crate::term::{TOLERANCE, Term};

/// A condition on solutions, such as `AREA < 1,800,000 and area(ROOM=WC) >= 28 m2 and not BLOCK=SOFA`.
#[derive(Debug)]
pub struct Filter {
    condition: Condition,
    measures: Vec<Measure>,
    /// Each measure of each solution met so far, since taking one unpacks the solution.
    known: Mutex<FxHashMap<(usize, u64), f64>>,
}

#[derive(Debug)]
enum Condition {
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Not(Box<Condition>),
    Bookmarked,
    Figure(Column, Test),
    /// By its position among the measures.
    Measured(usize, Test),
}

#[derive(Debug)]
enum Measure {
    Area(Query),
    /// The Primitives that confirm it.
    Count(Query),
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
        Ok(Filter { condition, measures, known: Mutex::default() })
    }

    /// The words that could come next in a filter, given one of the run's designs.
    pub fn words(run: &Run, goal: &GoalDesign, typed: &str) -> Vec<String> {
        let words = query_words(goal, typed);
        let names = query_words(goal, "");
        if words != names {
            return words;
        }
        let figures = Column::distinct(run).into_iter().map(|column| column.name().to_owned());
        figures.chain(["bookmarked", "area(", "count("].map(String::from)).chain(names).collect()
    }

    /// Says which of its words may be misspelt, judging by the run's first solutions.
    #[doc(hidden)]
    pub fn misspelling(&self, run: &Run) -> Option<String> {
        const SAMPLES: usize = 20;
        let samples = run.solutions.iter().take(SAMPLES);
        let goals =
            LazyCell::new(|| samples.filter_map(|it| it.design().goals.pop()).collect::<Vec<_>>());
        self.measures.iter().find_map(|measure| {
            let (Measure::Area(query) | Measure::Count(query)) = measure;
            super::misspelling(query, &goals)
        })
    }

    /// Whether it has to unpack solutions.
    pub fn is_slow(&self) -> bool {
        !self.measures.is_empty()
    }

    /// Whether the solution at a position of the run passes.
    pub(super) fn passes(&self, run: &Run, position: usize) -> bool {
        let solution = &run.solutions[position];
        let goal = LazyCell::new(|| solution.design().goals.pop().unwrap_or_default());
        let measure = |index: usize| {
            let key = (index, solution.id());
            self.known.lock().ok().and_then(|known| known.get(&key).copied()).unwrap_or_else(|| {
                let value = self.measures[index].of(run, &goal);
                self.known.lock().iter_mut().for_each(|known| _ = known.insert(key, value));
                value
            })
        };
        self.condition.holds(run, (solution, position + 1), &measure)
    }
}

impl Condition {
    fn holds(&self, run: &Run, ranked: (&Solution, usize), measure: &dyn Fn(usize) -> f64) -> bool {
        let holds = |part: &Condition| part.holds(run, ranked, measure);
        match self {
            Condition::All(parts) => parts.iter().all(holds),
            Condition::Any(parts) => parts.iter().any(holds),
            Condition::Not(part) => !holds(part),
            Condition::Bookmarked => run.bookmarks.contains(&ranked.0.id()),
            Condition::Figure(column, test) => {
                column.value(ranked.0, ranked.1).is_some_and(|value| test.passes(&value))
            }
            Condition::Measured(index, test) => test.passes(&Term::Real(measure(*index))),
        }
    }
}

impl Measure {
    fn of(&self, run: &Run, goal: &GoalDesign) -> f64 {
        match self {
            Measure::Area(query)
                if goal.objects.iter().any(|it| it.properties.get("FLOOR").is_some()) =>
            {
                Atlas::new(goal, &Drawing::new(&run.program, goal)).area(query)
            }
            Measure::Area(query) => goal.full_map().area(query),
            Measure::Count(query) => {
                goal.primitives().filter(|(.., it)| query.confirms(&it.properties)).count() as f64
            }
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
        let value = match number(reader.peek()) {
            Some(number) => (Term::Real(number), reader.next()).0,
            None => reader.term("a value")?,
        };
        Ok(Test { allowed, value })
    }

    /// A number also equals what the list shows for it.
    fn passes(&self, value: &Term) -> bool {
        let is_equal = match (value.as_number(), self.value.as_number()) {
            (Some(a), Some(b)) => {
                (a - b).abs() <= TOLERANCE || number(&columns::short_number(a)) == Some(b)
            }
            _ => value.same(&self.value),
        };
        let order = if is_equal { Ordering::Equal } else { columns::order(value, &self.value) };
        self.allowed.contains(&order)
    }
}

/// A number, with or without commas between its thousands.
fn number(text: &str) -> Option<f64> {
    let whole = text.split('.').next()?;
    let is_grouped = whole.split(',').skip(1).all(|group| group.len() == 3);
    text.replace(',', "").parse().ok().filter(|number: &f64| is_grouped && number.is_finite())
}

fn read(
    reader: &mut Reader<'_>,
    run: &Run,
    columns: &[Column],
    measures: &mut Vec<Measure>,
) -> Result<Condition, String> {
    let mut ahead = reader.clone();
    let word = ahead.next();
    let after = ahead.peek();
    let (measure, test) = match (word, after, Column::named(columns, word)) {
        ("area" | "count", "(", _) => {
            *reader = ahead;
            let query = if reader.is_at_long_query() {
                reader.statement()?
            } else {
                reader.next();
                reader.query().and_then(|query| reader.close().map(|()| query))?
            };
            let mut test = Test::read(reader)?;
            let amount = test.value.as_number().ok_or(format!("Compare {word} with a number"))?;
            test.value = Term::Real(amount * unit_of_area(reader, run));
            (if word == "area" { Measure::Area(query) } else { Measure::Count(query) }, test)
        }
        (_, _, Some(column)) => {
            *reader = ahead;
            return Ok(Condition::Figure(column.clone(), Test::read(reader)?));
        }
        ("bookmarked", ..) => {
            *reader = ahead;
            return Ok(Condition::Bookmarked);
        }
        (_, "<" | "<=" | ">" | ">=", None) => {
            let names = || columns.iter().map(Column::name);
            return Err(match closest(word, names()) {
                Some(meant) => format!("There is no figure {word}; did you mean {meant}?"),
                None => format!(
                    "There is no figure {word}, only {}",
                    names().collect::<Vec<_>>().join(", ")
                ),
            });
        }
        _ => {
            let some = Test { allowed: &[Ordering::Greater], value: Term::Real(0.0) };
            // `ROOM!=WC` would be true of nearly every solution, so it means that no Primitive is one.
            match reader.statement()? {
                Query::Not(query) => {
                    (Measure::Count(*query), Test { allowed: &[Ordering::Equal], ..some })
                }
                query => (Measure::Count(query), some),
            }
        }
    };
    measures.push(measure);
    Ok(Condition::Measured(measures.len() - 1, test))
}

/// What a unit after a number is in the program's own; 1 if none follows.
fn unit_of_area(reader: &mut Reader<'_>, run: &Run) -> f64 {
    let metres = match reader.peek() {
        "m2" | "m²" => 1.0,
        "ft2" | "ft²" => 0.3048,
        _ => return 1.0,
    };
    reader.next();
    let goal = run.solutions.first().and_then(|best| best.design().goals.pop()).unwrap_or_default();
    (metres / Drawing::new(&run.program, &goal).metres_per_unit).powi(2)
}

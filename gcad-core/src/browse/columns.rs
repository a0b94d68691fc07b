//! The figures that every solution of a run has.

use std::cmp::Ordering;

use super::phrase::is_break;
use crate::diagnostic::closest;
use crate::plan::Brief;
use crate::search::{Run, Solution};
use crate::term::Term;
use crate::text::grouped;

/// The digits that [`short_number`] keeps, and the most decimals that it spends on them.
const SIGNIFICANT_DIGITS: f64 = 6.0;
const MOST_DECIMALS: f64 = 12.0;

/// One figure: the rank, an objective, an output of a goal, or when the solution was found.
#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    name: String,
    kind: Kind,
    /// For an objective, whether less of it is better.
    is_minimized: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Rank,
    /// [`Solution::objective`].
    Objective,
    /// A quantity of a brief, by its position in the `objectives` form.
    Quantity(usize),
    Output {
        goal: usize,
        position: usize,
    },
    Found,
}

impl Column {
    fn new(name: &str, kind: Kind) -> Column {
        let is_minimized = (kind == Kind::Objective).then_some(false);
        Column { name: name.to_owned(), kind, is_minimized }
    }

    /// The columns of a run: the rank, the objectives, the other outputs, and when a solution was found.
    /// The last goal's outputs come before those of earlier goals.
    pub fn all(run: &Run) -> Vec<Column> {
        let mut columns = vec![Column::new("rank", Kind::Rank)];
        if let Some(best) = run.solutions.first() {
            columns.extend(best.objective().map(|_| Column::new("objective", Kind::Objective)));
            let first_output = columns.len();
            add_outputs(&mut columns, run, best);
            for (position, objective) in run.objectives().into_iter().enumerate() {
                // A program's objectives are outputs, which move to the front. A brief has no such outputs.
                let place = first_output + position;
                let output = columns[place..].iter().position(|it| it.name == objective.name);
                let mut column = match output {
                    Some(output) => columns.remove(place + output),
                    None => Column::new(&objective.name, Kind::Quantity(position)),
                };
                column.is_minimized = Some(objective.is_minimized);
                columns.insert(place, column);
            }
        }
        columns.push(Column::new("found", Kind::Found));
        columns
    }

    /// Those of [`Column::all`] that are worth showing, with no figure twice.
    ///
    /// Objectives that the program names stand in place of `objective`. Otherwise `objective` stands in place of
    /// the last output.
    pub fn distinct(run: &Run) -> Vec<Column> {
        let last_output = run.solutions.first().and_then(|best| {
            let (goal, outputs) = best.outputs().iter().enumerate().next_back()?;
            best.objective()?;
            Some(Kind::Output { goal, position: outputs.len().checked_sub(1)? })
        });
        let has_names = !run.objectives().is_empty();
        // The one output of a brief is its negated cost, which has no name.
        let keeps_last_output = has_names && !Brief::is_alone(&run.program);
        let mut columns = Column::all(run);
        columns.retain(|column| !has_names || column.kind != Kind::Objective);
        columns.retain(|column| keeps_last_output || Some(column.kind) != last_output);
        columns
    }

    /// The column of this name, or else the one that differs only in case.
    pub fn named<'c>(columns: &'c [Column], name: &str) -> Option<&'c Column> {
        let loosely = || columns.iter().find(|column| column.name.eq_ignore_ascii_case(name));
        columns.iter().find(|it| it.name == name || it.spelling() == name).or_else(loosely)
    }

    /// What to tell someone who typed a name that no column has.
    pub(super) fn unknown(columns: &[Column], name: &str) -> String {
        let names = || columns.iter().map(Column::name);
        match closest(name, names()) {
            Some(meant) => format!("There is no figure {name}; did you mean {meant}?"),
            None => {
                format!(
                    "There is no figure {name}, only {}",
                    names().collect::<Vec<_>>().join(", ")
                )
            }
        }
    }

    /// What it is called in a heading and in a filter.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its name as one word of a filter, in quotes if it needs them.
    pub(super) fn spelling(&self) -> String {
        let is_word = !self.name.contains(is_break) && !matches!(&*self.name, "and" | "or" | "not");
        if is_word { self.name.clone() } else { format!("\"{}\"", self.name) }
    }

    /// Whether more is better.
    pub fn is_objective(&self) -> bool {
        self.is_minimized == Some(false)
    }

    /// For an objective, whether less of it is better. Other columns have no better side.
    #[doc(hidden)]
    pub fn is_minimized(&self) -> Option<bool> {
        self.is_minimized
    }

    /// Whether it is about the search, and not about the design.
    pub(super) fn is_bookkeeping(&self) -> bool {
        matches!(self.kind, Kind::Rank | Kind::Found)
    }

    /// Its value, if that is a number.
    pub(super) fn number(&self, solution: &Solution, rank: usize) -> Option<f64> {
        self.value(solution, rank)?.as_number()
    }

    /// Its value for the solution of a rank.
    pub fn value(&self, solution: &Solution, rank: usize) -> Option<Term> {
        match self.kind {
            Kind::Rank => Some(Term::Int(rank as i64)),
            Kind::Objective => solution.objective().map(Term::Real),
            Kind::Quantity(position) => {
                solution.objectives().get(position).copied().map(Term::Real)
            }
            Kind::Output { goal, position } => solution.outputs().get(goal)?.get(position).cloned(),
            Kind::Found => Some(Term::Int(solution.found_at() as i64)),
        }
    }

    /// Its value as people read it, safe to print.
    pub fn text(&self, solution: &Solution, rank: usize) -> String {
        let text = |value: Term| value.as_number().map_or_else(|| value.brief(), short_number);
        self.value(solution, rank).map(text).unwrap_or_default()
    }
}

/// Adds a column for each output of each goal, under a name that no other column has.
fn add_outputs(columns: &mut Vec<Column>, run: &Run, sample: &Solution) {
    for (goal, design) in sample.design().goals.iter().enumerate().rev() {
        let names = run.output_names(&design.name);
        for position in 0..design.outputs.len() {
            let name = match names.get(position) {
                Some(&name) if columns.iter().all(|it| it.name != name) => name.to_owned(),
                Some(name) => format!("{name}@{}", goal + 1),
                None => format!("{}@{}", design.name, position + 1),
            };
            columns.push(Column::new(&name, Kind::Output { goal, position }));
        }
    }
}

/// A number with about six digits, and all those before its point.
pub fn short_number(value: f64) -> String {
    grouped(as_shown(value))
}

/// The number that [`short_number`] shows.
pub(super) fn as_shown(value: f64) -> f64 {
    let whole_digits = value.abs().log10().floor() + 1.0;
    let scale = 10_f64.powi((SIGNIFICANT_DIGITS - whole_digits).clamp(0.0, MOST_DECIMALS) as i32);
    (value * scale).round() / scale
}

/// A number, with or without commas between its thousands.
pub(super) fn read_number(text: &str) -> Option<f64> {
    let whole = text.split('.').next()?;
    let is_grouped = whole.split(',').skip(1).all(|group| group.len() == 3);
    text.replace(',', "").parse().ok().filter(|number: &f64| is_grouped && number.is_finite())
}

/// Numbers by value, then strings, then lists.
pub(super) fn order(a: &Term, b: &Term) -> Ordering {
    let class = |term: &Term| (term.as_list().is_some(), term.as_text().is_some());
    match (a, b, a.as_number().zip(b.as_number())) {
        (.., Some((a, b))) => a.total_cmp(&b),
        (Term::Text(a), Term::Text(b), _) => a.cmp(b),
        (Term::List(a), Term::List(b), _) => {
            let first = a.iter().zip(b.iter()).map(|(a, b)| order(a, b)).find(|it| it.is_ne());
            first.unwrap_or(a.len().cmp(&b.len()))
        }
        _ => class(a).cmp(&class(b)),
    }
}

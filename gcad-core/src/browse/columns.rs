//! The figures that every solution of a run has.

use std::cmp::Ordering;

use crate::search::{Run, Solution};
use crate::term::Term;
use crate::text::grouped;

/// One figure: the rank, the objective, an output of a goal, or when the solution was found.
#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    name: String,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Rank,
    Objective,
    Output { goal: usize, position: usize },
    Found,
}

impl Column {
    /// The columns of a run, the rank first. The last goal's outputs come before those of earlier goals.
    pub fn all(run: &Run) -> Vec<Column> {
        let column = |name: &str, kind| Column { name: name.to_owned(), kind };
        let mut columns = vec![column("rank", Kind::Rank)];
        if let Some(best) = run.solutions.first() {
            columns.extend(best.objective().map(|_| column("objective", Kind::Objective)));
            for (goal, design) in best.design().goals.iter().enumerate().rev() {
                let names = run.output_names(&design.name);
                for position in 0..design.outputs.len() {
                    let name = match names.get(position) {
                        Some(&name) if columns.iter().all(|it| it.name != name) => name.to_owned(),
                        Some(name) => format!("{name}@{}", goal + 1),
                        None => format!("{}@{}", design.name, position + 1),
                    };
                    columns.push(Column { name, kind: Kind::Output { goal, position } });
                }
            }
        }
        columns.push(column("found", Kind::Found));
        columns
    }

    /// Those of [`Column::all`] that are worth showing: all but the output that is the objective.
    pub fn distinct(run: &Run) -> Vec<Column> {
        let objective = run.solutions.first().and_then(|best| {
            let (goal, outputs) = best.outputs().iter().enumerate().next_back()?;
            best.objective()?;
            Some(Kind::Output { goal, position: outputs.len().checked_sub(1)? })
        });
        let mut columns = Column::all(run);
        columns.retain(|column| Some(column.kind) != objective);
        columns
    }

    /// The column of this name, or else the one that differs only in case.
    pub fn named<'c>(columns: &'c [Column], name: &str) -> Option<&'c Column> {
        let loosely = || columns.iter().find(|column| column.name.eq_ignore_ascii_case(name));
        columns.iter().find(|column| column.name == name).or_else(loosely)
    }

    /// What it is called in a heading and in a filter.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether more is better.
    pub fn is_objective(&self) -> bool {
        self.kind == Kind::Objective
    }

    /// Its value for the solution of a rank.
    pub fn value(&self, solution: &Solution, rank: usize) -> Option<Term> {
        match self.kind {
            Kind::Rank => Some(Term::Int(rank as i64)),
            Kind::Objective => solution.objective().map(Term::Real),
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

/// A number with about six digits, and all those before its point.
pub fn short_number(value: f64) -> String {
    let scale = 10_f64.powi((5.0 - value.abs().log10().floor()).clamp(0.0, 12.0) as i32);
    grouped((value * scale).round() / scale)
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

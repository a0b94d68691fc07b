//! The figures of two solutions, side by side.

use super::columns::{Column, short_number};
use crate::drawing::Drawing;
use crate::search::Solution;
use crate::space::Rect;
use crate::term::TOLERANCE;
use crate::text::printable;

/// One figure of two solutions. Its texts are printable.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figure {
    /// What it measures.
    pub name: String,
    /// Its two values.
    pub values: [String; 2],
    /// The second less the first, such as `+1.5 m²`. Empty if they are the same.
    pub change: String,
    /// For an objective, whether the second is the better.
    pub is_gain: Option<bool>,
}

/// The rooms of one region, or the furniture of one kind, in each of two drawings.
struct Total<'d> {
    /// Whether its amounts are counts, and not areas.
    is_count: bool,
    name: &'d str,
    amounts: [f64; 2],
}

/// The objective and the outputs of two solutions, then their sizes, the area of each region and the count of each
/// kind of furniture.
pub fn figures(columns: &[Column], pair: [(&Solution, &Drawing); 2]) -> Vec<Figure> {
    let solutions = pair.map(|(solution, _)| solution);
    let drawings = pair.map(|(_, drawing)| drawing);
    let columns = columns.iter().filter(|column| !column.is_bookkeeping());
    let mut figures: Vec<_> = columns.map(|column| of_column(column, solutions)).collect();
    for (name, side) in [("width", Rect::width as fn(Rect) -> f64), ("depth", Rect::height)] {
        let longest = |drawing: &Drawing| {
            drawing.storeys.iter().filter_map(|storey| storey.bounds).map(side).fold(0.0, f64::max)
        };
        figures.push(measured(name, drawings.map(longest), &|it| drawings[0].length_text(it)));
    }
    for Total { is_count, name, amounts } in totals(drawings) {
        let text =
            |amount| if is_count { short_number(amount) } else { drawings[0].area_text(amount) };
        figures.push(measured(name, amounts, &text));
    }
    figures
}

fn of_column(column: &Column, solutions: [&Solution; 2]) -> Figure {
    if let [Some(a), Some(b)] = solutions.map(|solution| column.number(solution, 0)) {
        let is_minimized = column.is_minimized().filter(|_| (a - b).abs() > TOLERANCE);
        let is_gain = is_minimized.map(|is_minimized| (b < a) == is_minimized);
        return Figure { is_gain, ..measured(column.name(), [a, b], &short_number) };
    }
    let [a, b] = solutions.map(|solution| column.value(solution, 0));
    Figure {
        name: printable(column.name()).into_owned(),
        values: solutions.map(|solution| column.text(solution, 0)),
        change: if a == b { "" } else { "differs" }.to_owned(),
        is_gain: None,
    }
}

/// The areas first, and within each kind in the order in which they are met.
fn totals(drawings: [&Drawing; 2]) -> Vec<Total<'_>> {
    let mut totals: Vec<Total> = Vec::new();
    for (side, drawing) in drawings.into_iter().enumerate() {
        let mut add = |is_count, name, amount: f64| {
            let known = totals.iter().position(|it| it.is_count == is_count && it.name == name);
            let at = known.unwrap_or(totals.len());
            if known.is_none() {
                totals.push(Total { is_count, name, amounts: [0.0; 2] });
            }
            totals[at].amounts[side] += amount;
        };
        for storey in &drawing.storeys {
            for room in &storey.rooms {
                add(false, drawing.regions[room.region].name.as_str(), room.stated_area());
            }
            for item in &storey.items {
                add(true, item.name.as_str(), 1.0);
            }
        }
    }
    totals.sort_by_key(|total| total.is_count);
    totals
}

fn measured(name: &str, [a, b]: [f64; 2], text: &dyn Fn(f64) -> String) -> Figure {
    let sign = if b > a { "+" } else { "-" };
    let change = if (a - b).abs() <= TOLERANCE {
        String::new()
    } else {
        format!("{sign}{}", text((b - a).abs()))
    };
    Figure { name: printable(name).into_owned(), values: [a, b].map(text), change, is_gain: None }
}

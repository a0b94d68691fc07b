//! The list of solutions as text in columns.

use gcad_core::browse::{Column, Row};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::explorer::context::Context;
use crate::explorer::list::SolutionList;
use crate::explorer::theme::Tone;
use crate::explorer::widgets::{cut, padded, plain, right_aligned, span};

/// Longer names and values are cut, so that one list of numbers cannot push the other columns out.
const WIDEST: usize = 18;
/// The widths come from so many rows, spread over the list.
const SAMPLED: usize = 64;
/// The cells before each column. Before the rank they hold the signs of a bookmark and of the marked solution.
const GAP: usize = 2;
/// A narrow table keeps the rank and the next two columns for longest.
const LEADING_COLUMNS: usize = 3;

/// The columns with their widths.
#[derive(Clone, Default)]
pub(super) struct Table {
    columns: Vec<SizedColumn>,
    /// The width of the sign of the Pareto front. 0 unless the run has several objectives.
    front: usize,
    /// The width of the note on a family. 0 if there are no families.
    family: usize,
}

#[derive(Clone)]
struct SizedColumn {
    column: Column,
    width: usize,
}

impl Table {
    pub(super) fn new(list: &SolutionList, marks_front: bool) -> Table {
        let solutions = list.listing().solutions();
        let sampled = (0..solutions.len()).rev().step_by(solutions.len() / SAMPLED + 1);
        let measured = |column: &Column| {
            let widths = sampled.clone().map(|at| column.text(&solutions[at], at + 1).width());
            let width = widths.fold(heading(column).width(), usize::max).min(WIDEST);
            SizedColumn { column: column.clone(), width }
        };
        let most = list.rows().iter().map(|row| row.relatives).max().filter(|&most| most > 0);
        Table {
            columns: list.columns().iter().map(measured).collect(),
            front: if marks_front { " ●".width() } else { 0 },
            family: most.map_or(0, |most| format!(" ▸+{most}").width()),
        }
    }

    /// The columns that it needs to show everything.
    pub(super) fn width(&self) -> usize {
        1 + self.front + self.family + self.columns.iter().map(|it| GAP + it.width).sum::<usize>()
    }

    /// The columns that fit. The one that is sorted by always does, and the last before any output but the first.
    pub(super) fn fitted(&self, columns: usize, sorted: &str) -> Table {
        let mut table = self.clone();
        while table.width() > columns {
            let count = table.columns.len();
            let mut order =
                (LEADING_COLUMNS..count.saturating_sub(1)).rev().chain((1..count).rev());
            let Some(least) = order.find(|&at| table.columns[at].column.name() != sorted) else {
                break;
            };
            table.columns.remove(least);
        }
        table
    }

    /// The column under a position of a row.
    pub(super) fn column_at(&self, offset: usize) -> Option<&Column> {
        let mut end = self.front + self.family;
        let is_under = |sized: &&SizedColumn| {
            end += GAP + sized.width;
            offset <= end
        };
        self.columns.iter().find(is_under).map(|sized| &sized.column)
    }

    pub(super) fn header(&self, cx: &Context) -> Line<'static> {
        let mut line = Line::default();
        for (at, SizedColumn { column, width }) in self.columns.iter().enumerate() {
            let (arrow, style) =
                match (column.name() == cx.list.sorted_name(), cx.list.is_descending()) {
                    (true, true) => ('↓', cx.theme.heading()),
                    (true, false) => ('↑', cx.theme.heading()),
                    (false, _) => (' ', cx.theme.strong()),
                };
            let text = format!("{arrow}{}", cut(heading(column), *width));
            line.push_span(span(right_aligned(&text, GAP + width), style));
            line.extend((at == 0).then(|| plain(" ".repeat(self.front + self.family))));
        }
        line
    }

    pub(super) fn line(&self, row: Row, is_open: bool, cx: &Context) -> Line<'static> {
        let solution = cx.list.solution(&row);
        let theme = cx.theme;
        let is_bookmarked = cx.run().bookmarks.contains(&solution.id());
        let is_marked = cx.marked.as_ref().is_some_and(|it| it.solution.id() == solution.id());
        let mut line = Line::from(vec![
            span(if is_bookmarked { "★" } else { " " }, theme.ink(Tone::Warning)),
            span(if is_marked { "○" } else { " " }, theme.ink(Tone::Special)),
        ]);
        let style = if row.is_relative { theme.dim() } else { Style::new() };
        for (at, SizedColumn { column, width }) in self.columns.iter().enumerate() {
            let text = right_aligned(&column.text(solution, row.position + 1), *width);
            if at == 0 {
                line.push_span(span(text, style));
                line.extend(self.notes(row, is_open, cx));
            } else {
                line.push_span(span(" ".repeat(GAP) + &text, style));
            }
        }
        line
    }

    /// What follows the rank: whether the solution is on the front, and its place in a family.
    fn notes(&self, row: Row, is_open: bool, cx: &Context) -> [Span<'static>; 2] {
        let is_marked = self.front > 0 && cx.list.listing().is_on_front(row.position);
        let family = match row.relatives {
            0 if row.is_relative => " └".to_owned(),
            0 => String::new(),
            _ if is_open => " ▾".to_owned(),
            more => format!(" ▸+{more}"),
        };
        [
            span(padded(if is_marked { " ●" } else { "" }, self.front), cx.theme.ink(Tone::Good)),
            span(padded(&family, self.family), cx.theme.ink(Tone::Accent)),
        ]
    }
}

fn heading(column: &Column) -> &str {
    if column.name() == "rank" { "#" } else { column.name() }
}

//! The list of solutions as text in columns.

use gcad_core::browse::{Column, Listing, Row};
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use crate::explorer::context::Context;
use crate::explorer::theme::Tone;
use crate::explorer::widgets::{padded, plain, right_aligned, span};

const WIDEST: usize = 18;
/// The widths come from so many rows, spread over the list.
const SAMPLED: usize = 64;

/// The columns with their widths.
#[derive(Default)]
pub(super) struct Table {
    columns: Vec<(Column, usize)>,
    /// The width of the note on a family. 0 if there are no families.
    family: usize,
}

impl Table {
    pub(super) fn new(columns: &[Column], listing: &Listing, rows: &[Row]) -> Table {
        let solutions = listing.solutions();
        let sampled = (0..solutions.len()).rev().step_by(solutions.len() / SAMPLED + 1);
        let measured = |column: &Column| {
            let widths = sampled.clone().map(|at| column.text(&solutions[at], at + 1).width());
            (column.clone(), widths.fold(heading(column).width(), usize::max).min(WIDEST))
        };
        let most = rows.iter().map(|row| row.relatives).max().filter(|&most| most > 0);
        let family = most.map_or(0, |most| most.to_string().len() + 3);
        Table { columns: columns.iter().map(measured).collect(), family }
    }

    /// The columns that it needs to show everything.
    pub(super) fn width(&self) -> usize {
        1 + self.family + self.columns.iter().map(|column| column.1 + 2).sum::<usize>()
    }

    /// The columns that fit. The one that is sorted by always does, and the last before any output but the first.
    pub(super) fn fitted(&self, columns: usize, sorted: &str) -> Table {
        let mut table = Table { columns: self.columns.clone(), family: self.family };
        while table.width() > columns {
            let count = table.columns.len();
            let mut order = (3..count.saturating_sub(1)).rev().chain((1..count).rev());
            let Some(least) = order.find(|&at| table.columns[at].0.name() != sorted) else { break };
            table.columns.remove(least);
        }
        table
    }

    /// The column under a position of a row.
    pub(super) fn column_at(&self, offset: usize) -> Option<&Column> {
        let mut end = self.family;
        let is_under = |column: &&(Column, usize)| {
            end += column.1 + 2;
            offset <= end
        };
        self.columns.iter().find(is_under).map(|column| &column.0)
    }

    pub(super) fn header(&self, sorted: &str, descending: bool, cx: &Context) -> Line<'static> {
        let mut line = Line::default();
        for (at, (column, width)) in self.columns.iter().enumerate() {
            let is_sorted = column.name() == sorted;
            let arrow = if !is_sorted {
                " "
            } else if descending {
                "↓"
            } else {
                "↑"
            };
            let text = format!("{arrow}{}", crate::explorer::widgets::cut(heading(column), *width));
            let style = if is_sorted { cx.theme.heading() } else { cx.theme.strong() };
            line.push_span(span(right_aligned(&text, width + 2), style));
            line.extend((at == 0).then(|| plain(" ".repeat(self.family))));
        }
        line
    }

    pub(super) fn line(
        &self,
        listing: &Listing,
        row: Row,
        is_open: bool,
        cx: &Context,
    ) -> Line<'static> {
        let solution = &listing.solutions()[row.position];
        let theme = cx.theme;
        let is_marked = cx.marked.as_ref().is_some_and(|it| it.solution.id() == solution.id());
        let mut line = Line::from(vec![
            span(
                if cx.run().bookmarks.contains(&solution.id()) { "★" } else { " " },
                theme.ink(Tone::Warning),
            ),
            span(if is_marked { "○" } else { " " }, theme.ink(Tone::Special)),
        ]);
        for (at, (column, width)) in self.columns.iter().enumerate() {
            let text = right_aligned(&column.text(solution, row.position + 1), *width);
            let style = if row.is_relative { theme.dim() } else { Default::default() };
            line.push_span(span(if at == 0 { text } else { format!("  {text}") }, style));
            if at == 0 {
                let note = match row.relatives {
                    0 if row.is_relative => " └".to_owned(),
                    0 => String::new(),
                    _ if is_open => " ▾".to_owned(),
                    more => format!(" ▸+{more}"),
                };
                line.push_span(span(padded(&note, self.family), theme.ink(Tone::Accent)));
            }
        }
        line
    }
}

fn heading(column: &Column) -> &str {
    if column.name() == "rank" { "#" } else { column.name() }
}

//! The panes: the list, the plan and the details.

use gcad_core::plan;
use gcad_core::space;
use gcad_core::text::{grouped, number};
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout as Split, Rect};
use ratatui::text::Line;

use super::study::{MOST_LAYOUTS, Pictured, Study};
use super::what_if::{Verdict, WhatIf};
use super::{Brief, View, details};
use crate::explorer::context::Context;
use crate::explorer::theme::{Theme, Tone};
use crate::explorer::widgets::{
    MapPane, beside_or_below, footer, message, padded, pane, plain, put, right_aligned, span,
    wrapped,
};

/// The list holds a rank and a cost, and the details the table of sizes.
const LIST_COLUMNS: u16 = 20;
const DETAIL_COLUMNS: u16 = 50;
const LEAST_DETAIL_ROWS: u16 = 7;
/// A smaller plan would lose its rooms' names, so the panes are then arranged the other way.
const LEAST_PLAN_COLUMNS: u16 = 70;
const LEAST_ROWS_FOR_TWO: u16 = 20;

impl Brief {
    pub(super) fn draw_panes(&mut self, area: Rect, buffer: &mut Buffer, cx: &Context) {
        let (Some(what_if), [Some(_), _]) = (&self.what_if, &self.study.shown) else {
            let inner = pane(buffer, area, "Brief", cx.theme);
            return message(buffer, inner, nothing_listed(cx));
        };
        let [left, right] =
            Split::horizontal([Constraint::Length(LIST_COLUMNS), Constraint::Fill(1)]).areas(area);
        let rows = (right.height / 3).max(LEAST_DETAIL_ROWS);
        let [plan, details] = beside_or_below(right, LEAST_PLAN_COLUMNS, DETAIL_COLUMNS, rows);
        let list_area = draw_trials(buffer, left, what_if, cx.theme);
        let inner = pane(buffer, list_area, "Topologies", cx.theme);
        self.list.draw(buffer, inner, self.rows.len(), cx.theme, |row| {
            list_row(&self.rows[row], what_if, cx)
        });
        footer(buffer, list_area, tally(&self.rows, what_if, cx));
        self.draw_picture(buffer, plan, cx);
        self.draw_details(buffer, details, cx);
    }

    /// The plan, the two plans that are compared, or the bubble diagram.
    fn draw_picture(&mut self, buffer: &mut Buffer, area: Rect, cx: &Context) {
        let (Some(what_if), [Some(shown), other]) = (&self.what_if, &self.study.shown) else {
            return;
        };
        let brief = &**what_if.brief();
        let theme = cx.theme;
        match (self.view, other) {
            (View::Adjacency, _) => {
                self.diagram.draw(buffer, area, &title(shown, brief, cx), theme)
            }
            (View::Differences, Some(other)) => {
                let moved = details::moved(&brief.differences([&shown.layout, &other.layout]));
                let halves = halves(area, brief.floors().len() as u16);
                for ((it, area), map) in [shown, other].into_iter().zip(halves).zip(&mut self.maps)
                {
                    let inner = pane(buffer, area, &title(it, brief, cx), theme);
                    draw_plan(buffer, inner, map, brief, it, &moved, theme);
                }
            }
            (View::Sizes | View::Layouts | View::Differences, _) => {
                let inner = pane(buffer, area, &title(shown, brief, cx), theme);
                draw_plan(buffer, inner, &mut self.maps[0], brief, shown, &[], theme);
                let figures = brief.figures(&shown.layout);
                let text =
                    format!("corridor {} · wall {}", figures.corridor_area, figures.wall_length());
                footer(buffer, area, span(text, theme.dim()));
            }
        }
    }

    fn draw_details(&mut self, buffer: &mut Buffer, area: Rect, cx: &Context) {
        let (Some(what_if), [Some(shown), other]) = (&self.what_if, &self.study.shown) else {
            return;
        };
        let brief = &**what_if.brief();
        let theme = cx.theme;
        let (heading, lines) = match self.view {
            View::Sizes | View::Layouts if self.study.has_fallen => {
                ("Ruled out".to_owned(), details::why_fallen(what_if, theme))
            }
            View::Layouts => return draw_layouts(buffer, area, &mut self.study, brief, theme),
            View::Sizes => details::sizes(brief, shown, &self.study, theme),
            View::Differences => {
                let differences = other
                    .iter()
                    .flat_map(|other| brief.differences([&shown.layout, &other.layout]));
                let other = other.as_ref().map(|other| title(other, brief, cx));
                details::difference_lines(brief, &differences.collect::<Vec<_>>(), other, theme)
            }
            View::Adjacency => {
                let (heading, links) = details::link_lines(brief, &shown.layout, theme);
                (heading, [self.diagram.breach_lines(theme), links].concat())
            }
        };
        let inner = pane(buffer, area, &heading, theme);
        let lines: Vec<_> =
            lines.iter().flat_map(|line| wrapped(line, inner.width.into(), 2)).collect();
        let hidden = lines.len().saturating_sub(inner.height.into());
        self.scroll = self.scroll.min(hidden);
        for (row, line) in lines.into_iter().skip(self.scroll).enumerate() {
            put(buffer, inner, row, line);
        }
        if hidden > 0 {
            let more = span(format!("{hidden} more: J/K"), theme.dim());
            footer(buffer, area, Line::from(more).right_aligned());
        }
    }
}

fn title(shown: &Pictured, brief: &plan::Brief, cx: &Context) -> String {
    let rank = cx.rank(&shown.solution).map_or("Marked".to_owned(), |rank| format!("#{rank}"));
    format!("{rank}, cost {}", number(brief.cost(&shown.layout)))
}

/// Room for two plans of so many floors, which stand side by side in each.
fn halves(area: Rect, floors: u16) -> [Rect; 2] {
    let is_wide = area.width / floors > 2 * area.height || area.height < LEAST_ROWS_FOR_TWO;
    let halves = [Constraint::Fill(1); 2];
    if is_wide { Split::horizontal(halves) } else { Split::vertical(halves) }.areas(area)
}

/// Why there is nothing to show: the search is young, or the brief is impossible.
fn nothing_listed(cx: &Context) -> Vec<Line<'static>> {
    let Some(conflict) = cx.run().failures.iter().find(|failure| failure.kind == "conflict") else {
        return vec![plain("No topology has been found yet.").into()];
    };
    let sources = cx.run().program.sources();
    let clauses = conflict.related.iter().filter_map(|&at| {
        let text = sources.text(at).split_whitespace().collect::<Vec<_>>().join(" ");
        Some(Line::from(plain(format!("line {}: {text}", sources.locate(at)?.line))).left_aligned())
    });
    let reason =
        span(format!("The brief is impossible: {}.", conflict.reason), cx.theme.ink(Tone::Bad));
    [Line::from(reason).left_aligned(), Line::default()].into_iter().chain(clauses).collect()
}

/// Lists what is being tried at the foot of an area, and returns the rest of that.
fn draw_trials(buffer: &mut Buffer, area: Rect, what_if: &WhatIf, theme: Theme) -> Rect {
    let columns = usize::from(area.width.saturating_sub(2));
    let line = |text| wrapped(&span(text, theme.ink(Tone::Special)).into(), columns, 1);
    let lines: Vec<_> = what_if.texts().flat_map(line).collect();
    let rows = if lines.is_empty() { 0 } else { (lines.len() + 2).min((area.height / 2).into()) };
    let [rest, foot] =
        Split::vertical([Constraint::Fill(1), Constraint::Length(rows as u16)]).areas(area);
    let inner = pane(buffer, foot, "What if", theme);
    let hidden = lines.len().saturating_sub(inner.height.into());
    lines
        .into_iter()
        .skip(hidden)
        .enumerate()
        .for_each(|(row, line)| put(buffer, inner, row, line));
    rest
}

fn list_row(
    solution: &gcad_core::search::Solution,
    what_if: &WhatIf,
    cx: &Context,
) -> Line<'static> {
    let rank = cx.rank(solution).map_or(String::new(), |rank| format!("#{rank}"));
    let cost = || {
        super::what_if::layout_of(what_if.brief(), solution)
            .map(|it| number(what_if.brief().cost(&it)))
    };
    let (sign, text, style) = match what_if.verdict(solution) {
        None if !what_if.is_active() => (" ", cost().unwrap_or_default(), Default::default()),
        Some(Verdict::Survives(_, cost)) => ("✓", number(*cost), cx.theme.ink(Tone::Good)),
        Some(Verdict::Falls) => ("✗", "out".to_owned(), cx.theme.ink(Tone::Bad)),
        Some(Verdict::Unknown) => ("?", "unsure".to_owned(), cx.theme.ink(Tone::Warning)),
        None => (" ", "…".to_owned(), cx.theme.dim()),
    };
    span(format!("{sign} {}{}", padded(&rank, 6), right_aligned(&text, 9)), style).into()
}

fn tally(
    rows: &[std::sync::Arc<gcad_core::search::Solution>],
    what_if: &WhatIf,
    cx: &Context,
) -> Line<'static> {
    let survive =
        rows.iter().filter(|it| matches!(what_if.verdict(it), Some(Verdict::Survives(..)))).count();
    let text = match what_if.is_active() {
        true => format!("{survive}/{} survive", rows.len()),
        false
            if cx.run().settings.keep == gcad_core::search::Keep::Best(rows.len())
                || rows.len() < cx.run().solutions.len() =>
        {
            format!("the best {}", grouped(rows.len() as f64))
        }
        false => format!("{} by cost", grouped(rows.len() as f64)),
    };
    span(text, cx.theme.dim()).into()
}

fn draw_plan(
    buffer: &mut Buffer,
    area: Rect,
    map: &mut MapPane,
    brief: &plan::Brief,
    it: &Pictured,
    marked: &[usize],
    theme: Theme,
) {
    let canvas = map.draw(buffer, area, &it.drawing, theme);
    for (floor, storey) in brief.floors().iter().zip(&it.drawing.storeys) {
        for index in floor.spaces().filter(|index| marked.contains(index)) {
            let rect = brief.rect(it.layout.spaces()[index]);
            let (x, y) = storey.shift;
            let shifted =
                space::Rect::between((rect.x0 + x, rect.y0 + y), (rect.x1 + x, rect.y1 + y));
            canvas.fill(buffer, shifted, theme.patch(Tone::Bad));
        }
    }
}

fn draw_layouts(
    buffer: &mut Buffer,
    area: Rect,
    study: &mut Study,
    brief: &plan::Brief,
    theme: Theme,
) {
    let Some(layouts) = &study.layouts else {
        let inner = pane(buffer, area, "Layouts of this topology", theme);
        return message(buffer, inner, vec![span("Searching…", theme.dim()).into()]);
    };
    let all = &layouts.value;
    let more = !layouts.is_proved || layouts.value.len() >= MOST_LAYOUTS;
    let title = format!(
        "Layout {} of {}{}",
        study.list.selected + 1,
        all.len(),
        if more { " or more" } else { "" }
    );
    let inner = pane(buffer, area, &title, theme);
    footer(buffer, area, Line::from(span("h/l", theme.dim())).right_aligned());
    study.list.draw(buffer, inner, all.len(), theme, |row| {
        let blocks =
            all[row].layout.spaces().iter().zip(all[0].layout.spaces()).zip(brief.spaces());
        let changed = blocks.filter(|((block, first), _)| block != first);
        let changes: Vec<_> = changed
            .map(|((it, _), space)| format!("{} {}×{}", space.name, it.width(), it.depth()))
            .collect();
        Line::from(vec![
            plain(format!("cost {:<5} ", number(all[row].cost))),
            span(changes.join(", "), theme.dim()),
        ])
    });
}

//! Drawing the list, the plan and the details.

use gcad_core::drawing::rounded;
use gcad_core::plan::{self, Difference, Layout, Link};
use gcad_core::space;
use gcad_core::text::{counted, grouped, number};
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout as Split, Rect};
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::study::{MOST_LAYOUTS, Pictured, Study};
use super::what_if::{Verdict, WhatIf};
use super::{Brief, View, diagram};
use crate::explorer::context::Context;
use crate::explorer::theme::{Theme, Tone};
use crate::explorer::widgets::{
    MapPane, beside_or_below, footer, message, padded, pane, plain, put, right_aligned, span,
    wrapped,
};

const LIST_COLUMNS: u16 = 20;
const DETAIL_COLUMNS: u16 = 50;
const LEAST_PLAN_COLUMNS: u16 = 70;

impl Brief {
    pub(super) fn draw_panes(&mut self, area: Rect, buffer: &mut Buffer, cx: &Context) {
        let (Some(what_if), [Some(shown), other]) = (&self.what_if, &self.study.shown) else {
            let inner = pane(buffer, area, "Brief", cx.theme);
            return message(buffer, inner, nothing_listed(cx));
        };
        let brief = &**what_if.brief();
        let theme = cx.theme;
        let [left, right] =
            Split::horizontal([Constraint::Length(LIST_COLUMNS), Constraint::Fill(1)]).areas(area);
        let [plan_area, details] =
            beside_or_below(right, LEAST_PLAN_COLUMNS, DETAIL_COLUMNS, (right.height / 3).max(7));
        let list_area = draw_trials(buffer, left, what_if, theme);
        let inner = pane(buffer, list_area, "Topologies", theme);
        self.list.draw(buffer, inner, self.rows.len(), theme, |row| {
            list_row(&self.rows[row], what_if, cx)
        });
        footer(buffer, list_area, tally(&self.rows, what_if, cx));

        let title = |it: &Pictured| {
            let rank = cx.rank(&it.solution).map_or("Marked".to_owned(), |rank| format!("#{rank}"));
            format!("{rank}, cost {}", number(brief.cost(&it.layout)))
        };
        let differences =
            other.iter().flat_map(|other| brief.differences([&shown.layout, &other.layout]));
        let differences: Vec<_> = differences.collect();
        match (self.view, other) {
            (View::Adjacency, _) => {
                let inner = pane(buffer, plan_area, &title(shown), theme);
                diagram::draw(buffer, inner, brief, &shown.layout, theme);
            }
            (View::Differences, Some(other)) => {
                let is_wide = plan_area.width / brief.floors().len() as u16 > 2 * plan_area.height
                    || plan_area.height < 20;
                let halves = [Constraint::Fill(1); 2];
                let areas: [Rect; 2] =
                    if is_wide { Split::horizontal(halves) } else { Split::vertical(halves) }
                        .areas(plan_area);
                for ((it, area), map) in [shown, other].into_iter().zip(areas).zip(&mut self.maps) {
                    let inner = pane(buffer, area, &title(it), theme);
                    draw_plan(buffer, inner, map, brief, it, &moved(&differences), theme);
                }
            }
            _ => {
                let inner = pane(buffer, plan_area, &title(shown), theme);
                draw_plan(buffer, inner, &mut self.maps[0], brief, shown, &[], theme);
                let figures = brief.figures(&shown.layout);
                footer(
                    buffer,
                    plan_area,
                    span(
                        format!(
                            "corridor {} · wall {}",
                            figures.corridor_area,
                            figures.wall_length()
                        ),
                        theme.dim(),
                    ),
                );
            }
        }
        let (heading, lines) = match self.view {
            View::Sizes | View::Layouts if self.study.has_fallen => {
                ("Ruled out".to_owned(), why_fallen(what_if, theme))
            }
            View::Layouts => return draw_layouts(buffer, details, &mut self.study, brief, theme),
            View::Sizes => sizes(brief, shown, &self.study, theme),
            View::Differences => {
                difference_lines(brief, &differences, other.as_ref().map(title), theme)
            }
            View::Adjacency => link_lines(brief, &shown.layout, theme),
        };
        let inner = pane(buffer, details, &heading, theme);
        let lines: Vec<_> =
            lines.iter().flat_map(|line| wrapped(line, inner.width.into(), 2)).collect();
        let hidden = lines.len().saturating_sub(inner.height.into());
        self.scroll = self.scroll.min(hidden);
        lines
            .into_iter()
            .skip(self.scroll)
            .enumerate()
            .for_each(|(row, line)| put(buffer, inner, row, line));
        if hidden > 0 {
            footer(
                buffer,
                details,
                Line::from(span(format!("{hidden} more: J/K"), theme.dim())).right_aligned(),
            );
        }
    }
}

fn why_fallen(what_if: &WhatIf, theme: Theme) -> Vec<Line<'static>> {
    let (headline, clauses) = match what_if.conflict() {
        None => ("No layout of this topology meets the what-if.", &[][..]),
        Some(None) => {
            ("No listed topology meets the what-if, though another may. A lists them all.", &[][..])
        }
        Some(Some(clauses)) => ("No layout at all meets these together:", clauses),
    };
    let clauses = clauses.iter().map(|clause| plain(clause).into());
    [span(headline, theme.ink(Tone::Bad)).into()].into_iter().chain(clauses).collect()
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

/// A few spaces whose moving explains all the differences.
fn moved(differences: &[Difference]) -> Vec<usize> {
    let mut left: Vec<_> = differences.iter().map(|it| <[_; 2]>::from(it.spaces)).collect();
    let mut moved: _ = Vec::new();
    let part_in =
        |left: &[[usize; 2]], space| left.iter().filter(|pair| pair.contains(&space)).count();
    while let Some(&space) = left.as_flattened().iter().max_by_key(|&&space| part_in(&left, space))
    {
        left.retain(|pair| !pair.contains(&space));
        moved.push(space);
    }
    moved
}

fn sizes(
    brief: &plan::Brief,
    shown: &Pictured,
    study: &Study,
    theme: Theme,
) -> (String, Vec<Line<'static>>) {
    let layout = &shown.layout;
    let module = gcad_core::browse::module_as_shown(brief, &shown.drawing);
    let size = |modules: i32, power: i32| rounded(f64::from(modules) * module.powi(power));
    let names =
        brief.spaces().iter().map(|space| space.name.width()).max().unwrap_or(0).clamp(5, 12);
    let row = |name: &str, cells: [String; 4]| {
        let widths = cells.iter().zip([8, 8, 8, 10]);
        widths.fold(padded(name, names), |text, (cell, width)| {
            format!("{text} {cell:>0$}", width - 1)
        })
    };
    let range = |((least, most), power): ((i32, i32), i32)| match least == most {
        true => size(least, power),
        false => format!("{}–{}", size(least, power), size(most, power)),
    };
    let spaces =
        brief.spaces().iter().zip(layout.spaces()).enumerate().map(|(index, (space, block))| {
            let play = study.play.as_ref().and_then(|play| play.value.get(index));
            let [x, y, area] = play.map_or(["…"; 3].map(str::to_owned), |it| {
                [(it.width, 1), (it.depth, 1), (it.area, 2)].map(range)
            });
            Line::from(plain(row(
                &space.name,
                [format!("{}×{}", size(block.width(), 1), size(block.depth(), 1)), x, y, area],
            )))
        });
    let head = span(row("", ["now", "x", "y", "area"].map(str::to_owned)), theme.dim());
    let doubt =
        if study.play.as_ref().is_some_and(|play| !play.is_proved) { ", at least" } else { "" };
    (
        format!(
            "Sizes in this topology, in {}{doubt}",
            if module == 1.0 { "modules" } else { "the plan's units" }
        ),
        std::iter::once(head.into()).chain(spaces).collect(),
    )
}

fn difference_lines(
    brief: &plan::Brief,
    differences: &[Difference],
    other: Option<String>,
    theme: Theme,
) -> (String, Vec<Line<'static>>) {
    let Some(other) = other else {
        return (
            "Differences".to_owned(),
            vec![plain("There is no other topology to compare with.").into()],
        );
    };
    let name = |space: usize| &brief.spaces()[space].name;
    let moved = moved(differences);
    let mut sorted: Vec<_> = (differences.iter())
        .map(|&Difference { spaces: (a, b), bearings, .. }| {
            let order = |space| moved.iter().position(|&it| it == space).unwrap_or(usize::MAX);
            if order(b) <= order(a) {
                (order(b), b, a, bearings)
            } else {
                (order(a), a, b, bearings.map(|it| it.turned(2)))
            }
        })
        .collect();
    sorted.sort();
    let lines = sorted.into_iter().map(|(_, space, from, [here, there])| {
        Line::from(vec![
            span(name(space), theme.ink(Tone::Bad)),
            plain(format!(" is {} of {}", here.name(), name(from))),
            span(format!(", not {}", there.name()), theme.dim()),
        ])
    });
    (format!("{} from {other}", counted(differences.len(), "difference")), lines.collect())
}

fn link_lines(brief: &plan::Brief, layout: &Layout, theme: Theme) -> (String, Vec<Line<'static>>) {
    let mut links = brief.links(layout);
    links.retain(|link| link.shared > 0);
    links.sort_by_key(|link| !link.is_met());
    let line = |link: &Link| {
        let [a, b] = [link.spaces.0, link.spaces.1].map(|space| &brief.spaces()[space].name);
        let text = format!("{a} – {b}: {}", link.shared);
        match link.asked.filter(|_| link.is_met()) {
            Some(asked) => Line::from(vec![
                span("✓ ", theme.ink(Tone::Good)),
                plain(format!("{text}, asked {asked}")),
            ]),
            None => span(format!("  {text}"), theme.dim()).into(),
        }
    };
    ("Shared walls, in modules".to_owned(), links.iter().map(line).collect())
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

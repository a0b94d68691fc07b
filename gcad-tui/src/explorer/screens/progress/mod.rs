//! The Run screen: how the search is going, and what fails.

mod chart;

use crossterm::event::MouseEvent;
use gcad_core::search::{Call, Ending, FailureCount, Run};
use gcad_core::source::Span;
use gcad_core::text::{counted, grouped, number};
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::inspector::write;
use super::{excerpt, place};
use crate::explorer::context::Context;
use crate::explorer::keymap::{Binding, bind};
use crate::explorer::screen::{Outcome, Screen, Subject, Tab};
use crate::explorer::session::Activity;
use crate::explorer::theme::Tone;
use crate::explorer::widgets::{
    ListView, Step, footer, message, padded, pane, plain, put, span, wrapped,
};
use chart::Axis;

/// A reason that does not fit beside its place stands under it, set in by so many columns.
const REASON_INDENT: usize = 8;
/// With fewer rows than the first, the chart takes only the second.
const ROOMY_ROWS: u16 = 30;
const CRAMPED_CHART_ROWS: u16 = 8;
/// The pane of the search's figures. On a narrow screen it stands under the chart, if there are these rows.
const FIGURE_COLUMNS: u16 = 32;
const FIGURE_ROWS: u16 = 10;
const STACKED_ROWS: u16 = 36;
/// The source of the selected failure takes a third of its pane, within these bounds.
const FEWEST_DETAIL_ROWS: u16 = 3;
const MOST_DETAIL_ROWS: u16 = 6;
/// The widths of the places and the Units come from so many failures, and are no greater than the second number.
const SAMPLED: usize = 200;
const WIDEST_COLUMN: usize = 24;
/// The bars that compare the failures, and the least pane that has room for them.
const BAR_COLUMNS: usize = 12;
const BAR_PANE_COLUMNS: u16 = 100;

#[derive(Default)]
pub(in crate::explorer) struct Progress {
    list: ListView,
    /// The failure that the user picked, which stays selected as the ranking changes.
    picked: Option<FailureCount>,
    axis: Axis,
}

#[derive(Clone, Copy)]
pub(in crate::explorer) enum Action {
    Move(Step),
    /// A global command that this screen is the place to hint at.
    Command(&'static str),
    Debug,
    Axis,
    Details,
}

impl Screen for Progress {
    type Action = Action;
    const TAB: Tab = Tab::Run;
    const KEYS: &'static [Binding<Action>] = &[
        bind("space", "pause-search", Action::Command("pause"), "Pause the search").hint("pause"),
        bind("space", "resume", Action::Command("resume"), "Resume the search").hint("resume"),
        bind("r", "run-longer", Action::Command("longer"), "Search as long again").hint("longer"),
        bind("R", "new-seed", Action::Command("reseed"), "Search afresh with the next seed")
            .hint("new seed"),
        bind("j down", "down", Action::Move(Step::Down), "Select the failure below").hint("move"),
        bind("k up", "up", Action::Move(Step::Up), "Select the failure above").hint("move"),
        bind("d enter", "debug-failure", Action::Debug, "Debug a sample of the failure")
            .hint("debug"),
        bind("i", "details", Action::Details, "Show the failure in full"),
        bind("t", "axis", Action::Axis, "Plot against time or against evaluations").hint("axis"),
        bind("ctrl-d pgdn", "page-down", Action::Move(Step::PageDown), "A page down"),
        bind("ctrl-u pgup", "page-up", Action::Move(Step::PageUp), "A page up"),
        bind("g home", "first", Action::Move(Step::First), "The most frequent failure"),
        bind("G end", "last", Action::Move(Step::Last), "The rarest failure"),
    ];

    fn act(&mut self, action: Action, text: &str, cx: &mut Context) -> Outcome {
        match action {
            Action::Move(step) => {
                self.list.step(step, cx.run().failures.len());
                self.pick(cx);
            }
            Action::Command("resume") => cx.command("pause"),
            Action::Command(command) => cx.command(format!("{command} {text}")),
            Action::Debug => self.subject(cx).into_iter().for_each(|subject| cx.debug(subject)),
            Action::Axis if self.axis == Axis::Seconds => self.axis = Axis::Evaluations,
            Action::Axis => self.axis = Axis::Seconds,
            Action::Details => cx.show("Failure", self.details(cx)),
        }
        Ok(())
    }

    fn is_enabled(&self, action: Action, cx: &Context) -> bool {
        let is_searching = matches!(cx.session.activity(), Activity::Searching(_));
        let can_go_on = !cx.run().ending.is_some_and(Ending::is_final);
        match action {
            Action::Command("pause") => is_searching,
            Action::Command("resume") => !is_searching && can_go_on,
            Action::Command("longer") => can_go_on,
            Action::Command(_) | Action::Axis => true,
            Action::Move(_) | Action::Debug | Action::Details => !cx.run().failures.is_empty(),
        }
    }

    fn update(&mut self, cx: &mut Context) {
        let is_picked = |it: &FailureCount| {
            self.picked.as_ref().is_some_and(|picked| {
                (it.span, &it.kind, &it.subject) == (picked.span, &picked.kind, &picked.subject)
            })
        };
        self.list.selected = cx.run().failures.iter().position(is_picked).unwrap_or(0);
    }

    fn place(&self, cx: &Context) -> Option<Span> {
        Some(self.selected(cx)?.span)
    }

    fn subject(&self, cx: &Context) -> Option<Subject> {
        self.selected(cx).cloned().map(Subject::Failure)
    }

    fn mouse(&mut self, event: MouseEvent, cx: &mut Context) -> bool {
        let is_hit = self.list.click(event, cx.run().failures.len());
        if is_hit {
            self.pick(cx);
        }
        is_hit
    }

    fn draw(&mut self, area: Rect, buffer: &mut Buffer, cx: &Context) {
        let theme = cx.theme;
        // On a small screen the failures need the room more than the chart does.
        let is_cramped = area.height < ROOMY_ROWS && cx.run().failures.len() > 1;
        let top = if is_cramped {
            Constraint::Length(CRAMPED_CHART_ROWS.min(area.height / 2))
        } else {
            Constraint::Fill(1)
        };
        let [top, bottom] = Layout::vertical([top, Constraint::Fill(1)]).areas(area);
        let [plot, figures] = if area.width >= 2 * FIGURE_COLUMNS {
            Layout::horizontal([Constraint::Fill(1), Constraint::Length(FIGURE_COLUMNS)]).areas(top)
        } else if area.height >= STACKED_ROWS {
            Layout::vertical([Constraint::Fill(1), Constraint::Length(FIGURE_ROWS)]).areas(top)
        } else {
            [Rect::ZERO, top]
        };
        let inner = pane(buffer, plot, "Objective", theme).inner(Margin::new(1, 0));
        chart::draw(buffer, inner, &cx.run().history, self.axis, theme);
        footer(buffer, plot, chart::legend(theme));
        let settings = &cx.run().settings;
        let title = format!("Search: {}, seed {}", settings.strategy, settings.seed);
        let inner = pane(buffer, figures, &title, theme).inner(Margin::new(1, 0));
        write(buffer, inner, search_lines(cx));
        self.draw_failures(buffer, bottom, cx);
    }
}

impl Progress {
    fn selected<'c>(&self, cx: &'c Context) -> Option<&'c FailureCount> {
        cx.run().failures.get(self.list.selected)
    }

    fn pick(&mut self, cx: &Context) {
        self.picked = self.selected(cx).cloned();
    }

    fn details(&self, cx: &Context) -> Vec<Line<'static>> {
        let program = &cx.run().program;
        let theme = cx.theme;
        let Some(failure) = self.selected(cx) else { return Vec::new() };
        let source = |&at: &Span| {
            Line::from(vec![
                span(place(program, at) + " ", theme.ink(Tone::Good)),
                span(excerpt(program, at), theme.dim()),
            ])
        };
        let via = |call: &Call| {
            Line::from(vec![
                span("via ", theme.dim()),
                span(place(program, call.span), theme.ink(Tone::Good)),
                span(format!(" in {}", call.unit), theme.dim()),
            ])
        };
        let places = if failure.related.is_empty() {
            std::slice::from_ref(&failure.span)
        } else {
            &failure.related
        };
        let count = span(format!("{} ", counted(failure.count as usize, "time")), theme.strong());
        [Line::from(vec![count, plain(failure.headline())])]
            .into_iter()
            .chain(places.iter().map(source))
            .chain(failure.calls_below().iter().map(via))
            .collect()
    }

    fn draw_failures(&mut self, buffer: &mut Buffer, area: Rect, cx: &Context) {
        let run = cx.run();
        let theme = cx.theme;
        let has_nearest_miss = cx.nearest_miss.latest.is_some();
        let title = if has_nearest_miss {
            "What the nearest miss breaks"
        } else {
            "Failures, the most frequent first"
        };
        let inner = pane(buffer, area, title, theme);
        if run.failures.is_empty() {
            return message(
                buffer,
                inner,
                vec![span("No execution has failed", theme.dim()).into()],
            );
        }
        let rows = if inner.height > 2 * FEWEST_DETAIL_ROWS {
            (inner.height / 3).clamp(FEWEST_DETAIL_ROWS, MOST_DETAIL_ROWS)
        } else {
            0
        };
        let [list, details] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(rows)]).areas(inner);
        let widest = |text: &dyn Fn(&FailureCount) -> usize| {
            run.failures.iter().take(SAMPLED).map(text).fold(0, usize::max).min(WIDEST_COLUMN)
        };
        let places = widest(&|it| place(&run.program, it.span).width());
        let units = widest(&|it| it.unit.width());
        let bar =
            if inner.width >= BAR_PANE_COLUMNS && !has_nearest_miss { BAR_COLUMNS } else { 0 };
        self.list.draw_tall(buffer, list, run.failures.len(), theme, |row| {
            let failure = &run.failures[row];
            let length = (bar as f64 * failure.count as f64 / run.failures[0].count.max(1) as f64)
                .ceil() as usize;
            let mut line = Line::from(vec![
                span(
                    format!(
                        "{:>6} ",
                        if has_nearest_miss { "✗".into() } else { share(failure.count, run) }
                    ),
                    theme.strong(),
                ),
                span(padded(&"■".repeat(length.min(bar)), bar + 1), theme.ink(Tone::Bad)),
                span(padded(&place(&run.program, failure.span), places + 2), theme.ink(Tone::Good)),
                plain(padded(&failure.unit, units + 2)),
                plain(failure.headline()),
            ]);
            let mut lines = Vec::new();
            if line.width() > list.width.into() {
                let reason = [plain(" ".repeat(REASON_INDENT))].into_iter().chain(line.spans.pop());
                lines = wrapped(&reason.collect(), list.width.into(), REASON_INDENT);
            }
            lines.insert(0, line);
            lines
        });
        put(buffer, details, 0, span("─".repeat(details.width.into()), theme.dim()));
        let below = Rect { y: details.y + 1, height: details.height.saturating_sub(1), ..details };
        // The list has the whole reason already.
        write(buffer, below.inner(Margin::new(1, 0)), self.details(cx).split_off(1));
    }
}

fn share(count: u64, run: &Run) -> String {
    format!("{:.1}%", 100.0 * count as f64 / run.tally.evaluations.max(count).max(1) as f64)
}

fn search_lines(cx: &Context) -> Vec<Line<'static>> {
    let run = cx.run();
    let theme = cx.theme;
    let tally = &run.tally;
    let settings = &run.settings;
    let rate =
        if tally.seconds > 0.0 { (tally.evaluations as f64 / tally.seconds).round() } else { 0.0 };
    let objective = |value: Option<f64>| value.map_or("none".to_owned(), number);
    let mut figures = vec![
        ("best", objective(tally.best)),
        ("median", objective(run.history.last().and_then(|sample| sample.median))),
        ("evaluations", grouped(tally.evaluations as f64)),
        ("per second", grouped(rate)),
        ("confirmed", share(tally.confirmed, run)),
        ("time", format!("{:.1} s", tally.seconds)),
    ];
    figures.extend((!settings.pins.is_empty()).then(|| {
        (
            "pinned",
            match cx.session.pinned_rooms.len() {
                0 => counted(settings.pins.len(), "choice"),
                rooms => counted(rooms, "room"),
            },
        )
    }));
    let line = |(name, value): (&str, String)| {
        Line::from(vec![
            span(padded(name, "evaluations ".len()), theme.dim()),
            span(value, theme.strong()),
        ])
    };
    let mut lines: Vec<_> = figures.into_iter().map(line).collect();
    let ending = run.ending.filter(|_| cx.session.activity() == Activity::Idle);
    lines.extend(ending.map(|ending| plain(ending.describe()).into()));
    lines
}

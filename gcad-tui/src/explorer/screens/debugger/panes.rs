//! The timeline, the stack, the symbols, the watches and the tree.

use gcad_core::debug::{Mark, Outcome, Symbol, Twig, Way};
use gcad_core::source::Span as Place;
use gcad_core::text::{counted, grouped};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::session::{Mode, Session, Watch};
use crate::explorer::context::Context;
use crate::explorer::theme::{Theme, Tone};
use crate::explorer::widgets::{
    footer, message, padded, pane, plain, put, right_aligned, row_of, span,
};

impl Session {
    pub(super) fn draw_timeline(&mut self, buffer: &mut Buffer, area: Rect, theme: Theme) {
        let step = self.timeline.step();
        let last = grouped(self.timeline.last_step() as f64);
        let word = match self.playing {
            Some((Way::Forwards, _)) => "  ▶ ",
            Some((Way::Backwards, _)) => "  ◀ ",
            None => "step",
        };
        let count = format!(" {word} {}/{last} ", right_aligned(&grouped(step as f64), last.len()));
        let mut ending = outcome_span(self.timeline.outcome(), theme);
        let word = match self.timeline.outcome() {
            _ if area.width < 60 => "",
            Outcome::Solution(_) => "solution ",
            Outcome::Failure(_) => "failure ",
            Outcome::TooLong => "too long ",
        };
        ending.content = format!(" {} {word}", ending.content.chars().next().unwrap_or(' ')).into();
        let cells = usize::from(area.width).saturating_sub(count.width() + ending.width());
        self.bar = Rect { x: area.x + count.width() as u16, width: cells as u16, ..area };

        let here = self.timeline.cell_of(step, cells);
        let bar = self.timeline.marks(cells).into_iter().enumerate().map(|(cell, mark)| {
            let style = if cell < here { theme.ink(Tone::Accent) } else { theme.dim() };
            match mark {
                _ if cell == here => span("█", theme.strong()),
                Mark::Breakpoint => span("●", theme.ink(Tone::Bad)),
                Mark::Goal => span("┃", style),
                Mark::Choice => span("◇", style),
                Mark::Plain => span(if cell < here { "━" } else { "─" }, style),
            }
        });
        let line: Line =
            [span(count, theme.strong())].into_iter().chain(bar).chain([ending]).collect();
        put(buffer, area, 0, line);
    }

    /// The stack on one line. If it is too long, its outer end goes.
    pub(super) fn draw_path(&self, buffer: &mut Buffer, area: Rect, theme: Theme) {
        let mut line = Line::from(span(" stack ", theme.dim()));
        let stack = &self.moment.stack;
        let mut room = usize::from(area.width).saturating_sub(12);
        let fitting = stack.iter().take(self.level + 1).rev().take_while(|frame| {
            let fits = frame.name.width() <= room;
            room = room.saturating_sub(frame.name.width() + 3);
            fits
        });
        let first = (self.level + 1).saturating_sub(fitting.count().max(1));
        if first > 0 {
            line.push_span(span("…", theme.dim()));
        }
        for (level, frame) in stack.iter().enumerate().skip(first).take(area.width.into()) {
            line.push_span(span(if level == 0 { "" } else { " › " }, theme.dim()));
            let style = if level == self.level { theme.heading() } else { Style::new() };
            line.push_span(span(&frame.name, style));
        }
        put(buffer, area, 0, line);
    }

    /// Outermost first, so that a row stays where it is while Units come and go below it.
    pub(super) fn draw_stack(&self, buffer: &mut Buffer, area: Rect, theme: Theme) {
        let inner = pane(buffer, area, "Stack", theme);
        let first = (self.level + 1).saturating_sub(inner.height.into());
        let frames = self.moment.stack.iter().enumerate().skip(first).take(inner.height.into());
        for (row, (level, frame)) in frames.enumerate() {
            let mut line = Line::from(plain(format!(" {} ", frame.name)));
            line.push_span(span(&frame.progress, theme.dim()));
            let place = span(format!(" {} ", self.place_name(frame.span)), theme.dim());
            if line.width() + place.width() <= inner.width.into() {
                put(buffer, inner, row, Line::from(place).right_aligned());
            }
            put(buffer, inner, row, line);
            if level == self.level {
                buffer.set_style(row_of(inner, row), theme.selection());
            }
        }
        if self.moment.stack.len() > 1 {
            footer(buffer, area, hints(&[("(", "caller"), (")", "callee")], theme));
        }
    }

    /// Whether the details list options or branches, among which `j` and `k` then move.
    pub(super) fn has_list(&self) -> bool {
        !matches!(self.mode, Mode::Steps) || self.question().is_some_and(|it| !it.offers.is_empty())
    }

    /// Selects the line of a cell in the source, for a breakpoint or an edit.
    pub(super) fn select_line_of(&mut self, place: Place, cx: &mut Context) {
        let (file, selected) = self.source.cursor();
        let line = self.timeline.program().sources().locate(place).map(|it| it.line);
        if let Some(line) = line.filter(|_| place.file == file) {
            self.source.move_cursor(line as isize - selected as isize);
            cx.say(format!("Selected {}: b breaks there, and e edits it", self.place_name(place)));
        }
    }

    /// `file:line`, without the folder.
    pub(super) fn place_name(&self, place: Place) -> String {
        self.timeline.program().sources().locate(place).map_or(String::new(), |place| {
            format!("{}:{}", place.path.file_name().unwrap_or_default().display(), place.line)
        })
    }

    pub(super) fn draw_symbols(
        &self,
        buffer: &mut Buffer,
        area: Rect,
        with_watches: bool,
        theme: Theme,
    ) {
        let inner = pane(buffer, area, "Symbols", theme);
        let watches =
            self.watches.iter().filter(|_| with_watches).take(usize::from(inner.height / 2));
        let mut lines: Vec<Line> = watches.map(|watch| watch_line(watch, theme)).collect();
        let room = usize::from(inner.height) - lines.len();
        // What is new must show, and otherwise the latest symbols matter most.
        let newest = self.symbols.iter().rposition(|symbol| symbol.is_new);
        let first = newest.map_or(self.symbols.len(), |at| at + 1).saturating_sub(room);
        let widest = self.symbols.iter().map(|symbol| symbol.name.width()).max().unwrap_or(0);
        let column = widest.min(usize::from(inner.width / 2));
        let shown = self.symbols.iter().skip(first).take(room);
        lines.extend(shown.map(|symbol| symbol_line(symbol, column, theme)));
        lines.into_iter().enumerate().for_each(|(row, line)| put(buffer, inner, row, line));
        if self.symbols.len() > room {
            footer(buffer, area, span(format!("{} more", self.symbols.len() - room), theme.dim()));
        }
    }

    pub(super) fn draw_watches(&self, buffer: &mut Buffer, area: Rect, theme: Theme) {
        let inner = pane(buffer, area, "Watches, breakpoints, console", theme);
        let breakpoints = self.timeline.triggers().map(|(trigger, count)| {
            Line::from(vec![
                span("● ", theme.ink(Tone::Bad)),
                plain(trigger.describe(self.timeline.program())),
                span(format!(", {}", counted(count, "time")), theme.dim()),
            ])
        });
        let answers = self.console.iter().rev().map(|(asked, answer)| {
            Line::from(vec![plain(format!("= {answer} ")), span(asked, theme.dim())])
        });
        let watches = self.watches.iter().map(|watch| watch_line(watch, theme));
        let lines: Vec<Line> = watches.chain(breakpoints).chain(answers).collect();
        if lines.is_empty() {
            message(buffer, inner, vec![span("None yet", theme.dim()).into()]);
        }
        lines.into_iter().enumerate().for_each(|(row, line)| put(buffer, inner, row, line));
        footer(buffer, area, hints(&[("v", "watch"), ("b/B", "break"), ("=", "console")], theme));
    }

    pub(super) fn draw_tree(&mut self, buffer: &mut Buffer, area: Rect, theme: Theme) {
        if area.is_empty() {
            return;
        }
        let inner = pane(buffer, area, "Search tree", theme);
        let tree = &self.tree;
        let width = usize::from(inner.width);
        self.twigs
            .draw(buffer, inner, tree.len(), theme, |row| twig_line(&tree[row], width, theme));
        let keys: &[_] = match self.mode {
            Mode::Tree => &[("j/k", "branch"), ("enter", "go"), ("esc", "close")],
            Mode::Steps | Mode::Sweep(_) => &[("t", "walk")],
        };
        footer(buffer, area, hints(keys, theme));
    }
}

/// Keys with what they do here, for a pane's footer.
pub(super) fn hints(keys: &[(&str, &str)], theme: Theme) -> Line<'static> {
    let hint = |(at, (key, word)): (usize, &(&str, &str))| {
        [
            plain(if at == 0 { "" } else { "  " }),
            span(key, theme.heading()),
            plain(format!(" {word}")),
        ]
    };
    keys.iter().enumerate().flat_map(hint).collect::<Line>().right_aligned()
}

/// A sign, and the objective or the reason.
pub(super) fn outcome_span(outcome: &Outcome, theme: Theme) -> Span<'static> {
    match outcome {
        Outcome::Solution(objective) => {
            let text = objective.map_or("solution".to_owned(), grouped);
            span(format!("✓ {text}"), theme.ink(Tone::Good))
        }
        Outcome::Failure(reason) => span(format!("✗ {reason}"), theme.ink(Tone::Bad)),
        Outcome::TooLong => span("… too long", theme.ink(Tone::Warning)),
    }
}

/// A sign for what has just changed, which shows without colour too, and a style for its value.
fn novelty(is_new: bool, theme: Theme) -> (Span<'static>, Style) {
    let style = theme.ink(Tone::Warning).patch(theme.strong());
    if is_new { (span("•", style), style) } else { (plain(" "), Style::new()) }
}

pub(super) fn symbol_line(symbol: &Symbol, column: usize, theme: Theme) -> Line<'static> {
    let (sign, style) = novelty(symbol.is_new, theme);
    let name = span(padded(&symbol.name, column), theme.strong().patch(style));
    Line::from(vec![sign, name, plain(" "), span(&symbol.value, style)])
}

fn watch_line(watch: &Watch, theme: Theme) -> Line<'static> {
    let (sign, style) = novelty(watch.is_new, theme);
    let name = span(&watch.text, theme.ink(Tone::Special));
    let value = match &watch.answer {
        Some(answer) => span(answer.text.trim_start_matches("a region of "), style),
        None => span("no value", theme.dim()),
    };
    // A Query or a formula can be long, and must not push its value out of sight.
    let [first, second] = if name.width() > 12 { [value, name] } else { [name, value] };
    Line::from(vec![sign, first, plain(" "), second])
}

fn twig_line(twig: &Twig, width: usize, theme: Theme) -> Line<'static> {
    let hidden = twig.rails.len().saturating_sub(width / 6);
    let rail = |(at, &goes_on): (usize, &bool)| match (at + 1 == twig.rails.len(), goes_on) {
        (true, true) => "├ ",
        (true, false) => "└ ",
        (false, true) => "│ ",
        (false, false) => "  ",
    };
    let rails: String = twig.rails.iter().enumerate().skip(hidden).map(rail).collect();
    let mut line = Line::from(span(if hidden > 0 { "…" } else { " " }, theme.dim()));
    line.push_span(span(rails, theme.dim()));
    let outcome = twig.outcome.as_ref().map(|outcome| outcome_span(outcome, theme));
    // The sign comes first, so that a long label cannot hide it.
    let (sign, rest) =
        outcome.as_ref().and_then(|it| it.content.split_once(' ')).unwrap_or(("◇", ""));
    let tone = outcome.as_ref().map_or(theme.dim(), |outcome| outcome.style);
    let style = if twig.is_current { theme.strong() } else { theme.dim() };
    line.extend([
        span(format!("{sign} "), tone),
        span(&twig.label, style),
        span(format!("  {rest}"), tone),
    ]);
    line
}

//! The tab bar, the status line and the hint bar.

use gcad_core::search::Ending;
use gcad_core::text::{counted, grouped};
use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Widget};
use unicode_width::UnicodeWidthStr;

use super::prompt::Prompt;
use super::{Explorer, Target};
use crate::explorer::context::Context;
use crate::explorer::screen::Tab;
use crate::explorer::session::Activity;
use crate::explorer::theme::Tone;
use crate::explorer::widgets::{plain, put, row_of, span, wrapped};

impl Explorer {
    pub(super) fn draw_tabs(&mut self, buffer: &mut Buffer, area: Rect) {
        let theme = self.cx.theme;
        let current = self.cx.tab;
        let mut tabs = self.tabs();
        tabs.extend((current == Tab::Files).then_some(current));
        // A short bar first loses the blank after each title, and then all titles but the current one.
        let titles: usize =
            tabs.iter().map(|tab| format!(" {} {}", tab.key(), tab.title()).len()).sum();
        let has_blanks = titles + tabs.len() <= area.width.into();
        let has_titles = titles < area.width.into();
        let mut rest = area;
        self.tab_places.clear();
        for tab in tabs {
            let title = match (tab == current || has_blanks, has_titles) {
                (true, _) => format!(" {} ", tab.title()),
                (false, true) => format!(" {}", tab.title()),
                (false, false) => String::new(),
            };
            let line =
                Line::from(vec![span(format!(" {}", tab.key()), theme.heading()), plain(title)]);
            let place = Rect { width: rest.width.min(line.width() as u16), ..rest };
            put(buffer, place, 0, line);
            if tab == current {
                buffer.set_style(place, theme.selection());
            }
            self.tab_places.push((place, tab));
            rest.x = place.right();
            rest.width -= place.width;
        }
        let name = span("G-CAD ", theme.dim());
        if name.width() < rest.width.into() {
            put(buffer, rest, 0, Line::from(name).right_aligned());
        }
    }

    /// A long notice grows upwards over the body.
    pub(super) fn draw_status(&self, buffer: &mut Buffer, body: Rect, area: Rect) {
        let theme = self.cx.theme;
        let inner = area.inner(Margin::new(1, 0));
        if let Some((tone, text)) = &self.cx.notice {
            let line = span(text, theme.ink(*tone).patch(theme.strong())).into();
            let lines = wrapped(&line, inner.width.into(), 0);
            let height = lines.len().min(usize::from(body.height / 2)) as u16;
            let area = Rect { y: area.bottom() - height, height, ..area };
            Clear.render(area, buffer);
            for (row, line) in lines.into_iter().enumerate() {
                put(buffer, area.inner(Margin::new(1, 0)), row, line);
            }
        } else if let Some(line) = self.prompt.as_ref().and_then(|it| self.offers(it, inner.width))
        {
            put(buffer, inner, 0, line);
        } else if self.cx.has_file() {
            let left = status(&self.cx);
            let right = Line::from(file(&self.cx));
            if left.width() + right.width() + 2 <= inner.width.into() {
                put(buffer, inner, 0, right.right_aligned());
            }
            put(buffer, row_of(inner, 0), 0, left);
        }
    }

    /// What Tab would complete, or what the command that is typed does.
    fn offers(&self, prompt: &Prompt, columns: u16) -> Option<Line<'static>> {
        let theme = self.cx.theme;
        let words = self.words(prompt);
        let (offers, current) = prompt.offers(&words);
        let is_command = prompt.target.binding().asks == ":";
        let named = prompt.typed().split(' ').next().filter(|_| is_command);
        let target = named.and_then(|name| self.command_named(name)).map(|command| command.target);
        let is_named = offers.len() == 1 && named == offers.first().copied();
        if offers.is_empty() || is_named {
            let help = target.unwrap_or(prompt.target).binding().help;
            return Some(span(help.replace('`', ""), theme.dim()).into());
        }
        let mut used = 0;
        let fitting =
            offers[..=current.unwrap_or(0).min(offers.len() - 1)].iter().rev().take_while(|it| {
                used += it.width() + 2;
                used < columns.into()
            });
        let first = (current.unwrap_or(0) + 1).saturating_sub(fitting.count().max(1));
        let spans =
            offers.iter().enumerate().skip(first).take(columns.into()).flat_map(|(at, offer)| {
                [
                    span(offer, if Some(at) == current { theme.selection() } else { theme.dim() }),
                    plain("  "),
                ]
            });
        Some(spans.collect())
    }

    pub(super) fn draw_hints(&self, buffer: &mut Buffer, area: Rect) {
        let theme = self.cx.theme;
        let hint = |keys: &str, hint: &str| {
            [span(format!(" {keys}"), theme.heading()), plain(format!(" {hint} "))]
        };
        let last: Line = [hint("?", "help"), hint("q", "quit")].into_iter().flatten().collect();
        let first_key =
            |target: &Target| target.binding().keys.split(' ').next().unwrap_or_default();
        let is_live = |target: &Target| {
            !target.binding().hint.is_empty()
                && self
                    .target_of(first_key(target))
                    .is_some_and(|it| it.binding().help == target.binding().help)
        };
        let mut targets: Vec<_> = self.targets().into_iter().filter(is_live).collect();
        // An error in the source, and the way back from a new run, matter more than anything on the screen.
        targets.sort_by_key(
            |it| !matches!(it, Target::Global(row) if matches!(row.command, "problems" | "undo")),
        );
        let mut line = Line::default();
        for group in targets.chunk_by(|a, b| a.binding().hint == b.binding().hint) {
            let keys: Vec<_> = group.iter().map(first_key).collect();
            let word = match group[0].binding().hint {
                "problems" if self.cx.source.is_broken() => "errors",
                "problems" => "warnings",
                word => word,
            };
            let spans = hint(&keys.join(if keys.len() > 2 { "" } else { "/" }), word);
            if line.width() + spans.iter().map(Span::width).sum::<usize>() + last.width()
                > area.width.into()
            {
                break;
            }
            line.extend(spans);
        }
        put(buffer, area, 0, line);
        put(buffer, area, 0, last.right_aligned());
    }
}

fn status(cx: &Context) -> Line<'static> {
    let run = cx.run();
    let theme = cx.theme;
    let (tone, state) = match (cx.session.activity(), run.ending) {
        (Activity::Searching(share), _) => {
            (Tone::Accent, format!("▶ Searching {:.0}%", share * 100.0))
        }
        (Activity::Following, _) => (Tone::Accent, "▶ Following".to_owned()),
        _ if !cx.session.has_begun() => (Tone::Warning, "○ Not searched".to_owned()),
        (_, None | Some(Ending::Stopped)) => (Tone::Warning, "○ Paused".to_owned()),
        (_, Some(Ending::Complete)) => (Tone::Good, "● Complete".to_owned()),
        (_, Some(Ending::OverLimit)) => (Tone::Bad, "● Over a limit".to_owned()),
        // Any other ending is a budget that was used up, or a search that has settled.
        (Activity::Idle, Some(_)) => (Tone::Good, "● Done".to_owned()),
    };
    let mut line = Line::from(span(state, theme.ink(tone).patch(theme.strong())));
    let mut add = |text: String, style| line.extend([span(" · ", theme.dim()), span(text, style)]);
    if cx.source.is_broken() {
        let errors = cx.source.diagnostics().iter().filter(|it| it.is_error()).count();
        add(format!("{} in the source", counted(errors, "error")), theme.ink(Tone::Bad));
    }
    if !run.settings.pins.is_empty() {
        add("pinned".to_owned(), theme.ink(Tone::Special));
    }
    if cx.session.has_begun() {
        add(counted(run.solutions.len(), "solution"), Default::default());
        add(format!("{} evaluations", grouped(run.tally.evaluations as f64)), Default::default());
    }
    line
}

fn file(cx: &Context) -> Span<'static> {
    let name = |path: &std::path::Path| path.file_name().unwrap_or_default().display().to_string();
    match cx.session.path() {
        Some(path) => span(name(path), cx.theme.dim()),
        None if cx.run().tally.evaluations > 0 => span("not saved", cx.theme.ink(Tone::Warning)),
        None => span(cx.source.path().map(name).unwrap_or_default(), cx.theme.dim()),
    }
}

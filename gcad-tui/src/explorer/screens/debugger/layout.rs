//! Where each pane goes. On a roomy screen that depends on the size alone, so that nothing moves from step to
//! step. On a small one the source has the whole width, except at the steps that are about the map.

use gcad_core::debug::Event;
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{self, Fill, Length, Percentage};
use ratatui::layout::{Layout, Rect};

use super::map::Overlay;
use super::session::{Mode, Session};
use crate::explorer::theme::{Theme, Tone};

/// From this size on, the stack, the watches and the tree have panes of their own.
const ROOMY: (u16, u16) = (120, 32);
/// Below this width, two panes do not fit side by side.
const NARROW: u16 = 64;

/// A pane that does not show is empty.
#[derive(Default)]
struct Panes {
    timeline: Rect,
    path: Rect,
    source: Rect,
    map: Rect,
    details: Rect,
    symbols: Rect,
    stack: Rect,
    watches: Rect,
    tree: Rect,
}

fn across(area: Rect, first: Constraint) -> [Rect; 2] {
    Layout::horizontal([first, Fill(1)]).areas(area)
}

impl Panes {
    fn of(area: Rect, has_large_map: bool, needs_map: bool) -> Panes {
        let [timeline, body] = Layout::vertical([Length(1), Fill(1)]).areas(area);
        let mut panes = Panes { timeline, ..Panes::default() };
        if area.width >= ROOMY.0 && area.height >= ROOMY.1 && !has_large_map {
            let [left, right] = across(body, Percentage(50));
            let rows = [Fill(1), Length(body.height / 4), Length(body.height / 5)];
            let [source, upper, lower] = Layout::vertical(rows).areas(left);
            [panes.map, panes.details] = Layout::vertical([Fill(1), Length(14)]).areas(right);
            [panes.stack, panes.symbols] = across(upper, Percentage(50));
            [panes.watches, panes.tree] = across(lower, Percentage(50));
            return Panes { source, ..panes };
        }
        let has_wide_source = !needs_map && area.width < ROOMY.0;
        let low = match (has_large_map, has_wide_source) {
            (true, _) => 7,
            (false, true) => (body.height / 3).clamp(6, 8),
            (false, false) => 8,
        };
        let low = low.min(body.height / 2 + 1);
        let rows = [Length(u16::from(area.height > 12)), Fill(1), Length(low)];
        let [path, upper, lower] = Layout::vertical(rows).areas(body);
        match (has_large_map, area.width < NARROW) {
            (true, _) => (panes.map, panes.details) = (upper, lower),
            (false, true) => (panes.source, panes.details) = (upper, lower),
            (false, false) => {
                [panes.source, panes.map] =
                    across(upper, Percentage(if has_wide_source { 100 } else { 55 }));
                [panes.symbols, panes.details] = across(lower, Percentage(33));
            }
        }
        Panes { path, ..panes }
    }
}

impl Session {
    fn needs_map(&self) -> bool {
        self.playing.is_some()
            || matches!(self.mode, Mode::Sweep(_))
            || matches!(self.moment.event, Event::Solution(_) | Event::Failure(_))
            || self.moment.event.question().is_some_and(|question| question.placement.is_some())
            || self.watches.iter().flat_map(|it| &it.answer).any(|it| !it.region.is_empty())
    }

    pub(super) fn draw(&mut self, area: Rect, buffer: &mut Buffer, theme: Theme) {
        let panes = Panes::of(area, self.has_large_map, self.needs_map());
        self.draw_timeline(buffer, panes.timeline, theme);
        self.draw_path(buffer, panes.path, theme);
        self.draw_stack(buffer, panes.stack, theme);
        self.draw_symbols(buffer, panes.symbols, panes.watches.is_empty(), theme);
        self.draw_watches(buffer, panes.watches, theme);

        let tone = match self.moment.event {
            Event::Failure(_) => Tone::Bad,
            Event::Solution(_) => Tone::Good,
            _ => Tone::Accent,
        };
        let program = self.timeline.program();
        let marked: Vec<_> =
            self.timeline.breakpoints().filter_map(|it| it.0.line(program)).collect();
        self.source.draw(buffer, panes.source, tone, &marked, theme);

        let watched = self.watches.iter().filter_map(|watch| watch.answer.as_ref());
        let overlay = match &self.mode {
            Mode::Sweep(view) => Overlay {
                question: view.failure.as_ref().map(|it| (it, it.preferred)),
                ..Overlay::default()
            },
            _ => Overlay {
                question: self.moment.event.question().map(|it| (it, self.offers.selected)),
                new_objects: self.moment.new_objects,
                watched: watched.map(|answer| answer.region.as_slice()).collect(),
            },
        };
        self.map.draw(buffer, panes.map, &overlay, theme);

        self.draw_tree(buffer, panes.tree, theme);
        match &self.mode {
            Mode::Sweep(view) => view.draw(buffer, panes.details, theme),
            Mode::Tree => self.draw_tree(buffer, panes.details, theme),
            Mode::Steps => self.draw_details(buffer, panes.details, theme),
        }
    }
}

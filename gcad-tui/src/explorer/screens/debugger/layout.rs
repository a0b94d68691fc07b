//! Where each pane goes. On a roomy screen that depends on the size alone, so that nothing moves from step to
//! step. On a small one the source has the whole width, except at the steps that are about the map.

use gcad_core::debug::Event;
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{self, Fill, Length, Percentage};
use ratatui::layout::{Layout, Rect};

use super::graph::{GraphView, Share};
use super::map::Overlay;
use super::session::{Mode, Session};
use crate::explorer::theme::{Theme, Tone};

/// From this size on, the stack, the watches and the tree have panes of their own.
const ROOMY_WIDTH: u16 = 120;
const ROOMY_HEIGHT: u16 = 32;
/// Below this width, two panes do not fit side by side.
const NARROW: u16 = 64;
/// Below this height, the row for the stack is better spent on the panes.
const SHORT: u16 = 13;
/// The rows of the details with their border: enough for a refusal and a few candidates on a roomy
/// screen, for a refusal on a small one, and for its gist under a large map or a graph.
const ROOMY_DETAILS: u16 = 14;
const USUAL_DETAILS: u16 = 8;
const DETAILS_UNDER_MAP: u16 = 7;
const LEAST_DETAILS: u16 = 6;

/// A pane that does not show is empty.
#[derive(Default)]
struct Panes {
    timeline: Rect,
    path: Rect,
    source: Rect,
    graph: Rect,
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

/// What the upper part of a small screen is given to.
#[derive(Clone, Copy, PartialEq)]
enum Focus {
    Source,
    SourceAndMap,
    Map,
    Graph,
    /// With no details under it.
    LargeGraph,
}

impl Panes {
    fn of(area: Rect, focus: Focus) -> Panes {
        let [timeline, body] = Layout::vertical([Length(1), Fill(1)]).areas(area);
        let is_roomy = area.width >= ROOMY_WIDTH && area.height >= ROOMY_HEIGHT;
        let panes = match focus {
            Focus::Source | Focus::SourceAndMap if is_roomy => Panes::roomy(body),
            Focus::Graph if is_roomy => Panes::roomy_with_graph(body),
            Focus::Source if area.width >= ROOMY_WIDTH => Panes::small(body, Focus::SourceAndMap),
            Focus::Source | Focus::SourceAndMap | Focus::Map | Focus::Graph | Focus::LargeGraph => {
                Panes::small(body, focus)
            }
        };
        Panes { timeline, ..panes }
    }

    fn roomy(body: Rect) -> Panes {
        let [left, right] = across(body, Percentage(50));
        let rows = [Fill(1), Length(body.height / 4), Length(body.height / 5)];
        let [source, upper, lower] = Layout::vertical(rows).areas(left);
        let [map, details] = Layout::vertical([Fill(1), Length(ROOMY_DETAILS)]).areas(right);
        let [stack, symbols] = across(upper, Percentage(50));
        let [watches, tree] = across(lower, Percentage(50));
        Panes { source, map, details, stack, symbols, watches, tree, ..Panes::default() }
    }

    /// The graph tells what the source, the stack and the symbols do, and takes their half.
    fn roomy_with_graph(body: Rect) -> Panes {
        let Panes { map, details, .. } = Panes::roomy(body);
        let [left, _] = across(body, Percentage(50));
        let [path, graph] = Layout::vertical([Length(1), Fill(1)]).areas(left);
        Panes { path, graph, map, details, ..Panes::default() }
    }

    fn small(body: Rect, focus: Focus) -> Panes {
        let low = match focus {
            Focus::Source => (body.height / 3).clamp(LEAST_DETAILS, USUAL_DETAILS),
            Focus::SourceAndMap => USUAL_DETAILS,
            Focus::Map => DETAILS_UNDER_MAP,
            Focus::Graph => LEAST_DETAILS,
            Focus::LargeGraph => 0,
        };
        let low = low.min(body.height / 2 + 1);
        let rows = [Length(u16::from(body.height + 1 >= SHORT)), Fill(1), Length(low)];
        let [path, upper, lower] = Layout::vertical(rows).areas(body);
        let panes = Panes { path, details: lower, ..Panes::default() };
        match focus {
            Focus::Map => Panes { map: upper, ..panes },
            Focus::Graph | Focus::LargeGraph => Panes { graph: upper, ..panes },
            Focus::Source | Focus::SourceAndMap if body.width < NARROW => {
                Panes { source: upper, ..panes }
            }
            Focus::Source | Focus::SourceAndMap => {
                let share = if focus == Focus::Source { 100 } else { 55 };
                let [source, map] = across(upper, Percentage(share));
                let [symbols, details] = across(lower, Percentage(33));
                Panes { source, map, symbols, details, ..panes }
            }
        }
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

    fn focus(&self, graph: Share) -> Focus {
        // A sweep and the tree need panes that the graph would hide.
        let graph = if matches!(self.mode, Mode::Steps) { graph } else { Share::Nothing };
        match graph {
            _ if self.has_large_map => Focus::Map,
            Share::Screen => Focus::LargeGraph,
            Share::Pane => Focus::Graph,
            Share::Nothing if self.needs_map() => Focus::SourceAndMap,
            Share::Nothing => Focus::Source,
        }
    }

    pub(super) fn draw(
        &mut self,
        area: Rect,
        buffer: &mut Buffer,
        graph: &mut GraphView,
        theme: Theme,
    ) {
        let panes = Panes::of(area, self.focus(graph.share));
        graph.draw(buffer, panes.graph, &self.timeline, &self.moment, self.level, theme);
        self.draw_timeline(buffer, panes.timeline, theme);
        self.draw_path(buffer, panes.path, theme);
        self.draw_stack(buffer, panes.stack, theme);
        self.draw_symbols(buffer, panes.symbols, panes.watches.is_empty(), theme);
        self.draw_watches(buffer, panes.watches, theme);

        let tone = match self.moment.event {
            Event::Failure(_) => Tone::Bad,
            Event::Solution(_) => Tone::Good,
            Event::Goal(_)
            | Event::Call(..)
            | Event::Choice(_)
            | Event::Leave(_)
            | Event::TooLong(_) => Tone::Accent,
        };
        let program = self.timeline.program();
        let marked: Vec<_> =
            self.timeline.breakpoints().filter_map(|(it, _)| it.line(program)).collect();
        self.source.draw(buffer, panes.source, tone, &marked, theme);

        let watched = self.watches.iter().filter_map(|watch| watch.answer.as_ref());
        let overlay = match &self.mode {
            Mode::Sweep(view) => Overlay {
                question: view.failure.as_ref().map(|it| (it, it.preferred)),
                ..Overlay::default()
            },
            Mode::Steps | Mode::Tree => Overlay {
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

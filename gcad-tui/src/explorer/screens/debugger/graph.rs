//! The open Units as cells and wires.

use gcad_core::debug::{Moment, Timeline};
use gcad_core::graph::{Area, Figure, Layouts, Point, Step};
use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use crate::explorer::theme::Theme;
use crate::explorer::widgets::{FigurePane, footer, message, pane, span};

/// How much of the screen the graph takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::explorer) enum Share {
    #[default]
    Nothing,
    /// The room of the source and the symbols.
    Pane,
    Screen,
}

#[derive(Default)]
pub(super) struct GraphView {
    pub(super) share: Share,
    pub(super) pane: FigurePane,
    layouts: Layouts,
    /// The step, the level of the stack and the area that it last scrolled for.
    followed: Option<(usize, usize, Rect)>,
    /// For each open Unit but the innermost, how the pane was scrolled when its cell was opened.
    corners: Vec<Point>,
}

impl GraphView {
    /// Gives the graph this share, or takes it away if it has just that.
    pub(super) fn toggle(&mut self, share: Share) {
        self.share = if self.share == share { Share::Nothing } else { share };
    }

    /// `level` is the position in the stack of the innermost Unit to open.
    pub(super) fn draw(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        timeline: &Timeline,
        moment: &Moment,
        level: usize,
        theme: Theme,
    ) {
        self.pane.area = area.inner(Margin::new(1, 1));
        if self.pane.area.is_empty() {
            return;
        }
        let Some(step) = self.layouts.step(timeline, moment, level, self.pane.area.width.into())
        else {
            self.pane.figure = Figure::default();
            let inner = pane(buffer, area, "Graph", theme);
            let text = "This goal has no Unit Definition to draw";
            return message(buffer, inner, vec![span(text, theme.dim()).into()]);
        };
        if self.followed.is_some_and(|(.., known)| known != area) {
            // Another size has another layout, in which the old positions mean nothing.
            self.pane.corner = Point::default();
            self.corners.clear();
        }
        // Between steps the scrolling is the user's.
        let now = Some((timeline.step(), level, area));
        if std::mem::replace(&mut self.followed, now) != now {
            self.follow(&step);
        }
        pane(buffer, area, step.figure.title(), theme);
        self.pane.figure = step.figure;
        self.pane.draw(buffer, theme);
        let more = self.pane.more();
        if !more.is_empty() {
            let hint = [span("J/K", theme.heading()), span(format!(" more {more}"), theme.dim())];
            footer(buffer, area, Line::from_iter(hint).right_aligned());
        }
    }

    /// Scrolls only as far as it must. A Unit that is returned to is where it was left.
    fn follow(&mut self, step: &Step) {
        let has_opened = step.depth > self.corners.len();
        self.pane.corner = self.corners.get(step.depth).copied().unwrap_or(self.pane.corner);
        self.corners.resize(step.depth, self.pane.corner);
        if has_opened || self.pane.corner.y > step.cell.y {
            self.pane.reveal(Area { height: 1, ..step.unit });
        }
        self.pane.reveal(step.cell);
    }
}

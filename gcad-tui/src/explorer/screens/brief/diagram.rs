//! The bubble diagram of a brief, in a pane.

use gcad_core::graph::{Breach, Bubbles};
use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use crate::explorer::theme::{Theme, Tone};
use crate::explorer::widgets::{FigurePane, footer, pane, plain, span};

#[derive(Default)]
pub(in crate::explorer::screens) struct Diagram {
    bubbles: Option<Bubbles>,
    /// Whether the pane's figure is of these bubbles, at the pane's size.
    is_laid_out: bool,
    pub(in crate::explorer::screens) pane: FigurePane,
}

impl Diagram {
    pub(in crate::explorer::screens) fn show(&mut self, bubbles: Bubbles) {
        self.bubbles = Some(bubbles);
        self.is_laid_out = false;
    }

    pub(in crate::explorer::screens) fn draw(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        title: &str,
        theme: Theme,
    ) {
        let inner = pane(buffer, area, title, theme).inner(Margin::new(1, 0));
        let Some(bubbles) = &self.bubbles else { return };
        if !self.is_laid_out || self.pane.area != inner {
            self.pane.figure = bubbles.figure(inner.width.into(), inner.height.into());
            self.pane.area = inner;
            self.pane.scroll(0, 0);
            self.is_laid_out = true;
        }
        self.pane.draw(buffer, theme);
        let style = if bubbles.breaches().is_empty() { theme.dim() } else { theme.ink(Tone::Bad) };
        footer(buffer, area, span(bubbles.caption(), style));
        footer(buffer, area, Line::from(span(self.pane.more(), theme.heading())).right_aligned());
    }

    /// What each mark in the diagram stands for.
    pub(in crate::explorer::screens) fn breach_lines(&self, theme: Theme) -> Vec<Line<'static>> {
        let line = |breach: &Breach| {
            let mark = span(&breach.mark, theme.ink(Tone::Bad).patch(theme.strong()));
            Line::from(vec![mark, plain(format!(" {}", breach.text))])
        };
        self.bubbles.iter().flat_map(Bubbles::breaches).map(line).collect()
    }
}

//! A selection in a list that scrolls.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

use super::panes::{put, row_of};
use crate::explorer::theme::Theme;

/// A move in a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::explorer) enum Step {
    Down,
    Up,
    PageDown,
    PageUp,
    First,
    Last,
}

impl Step {
    /// Where it leads from a position among `count`.
    pub(in crate::explorer) fn from(self, position: usize, count: usize, page: usize) -> usize {
        let position = match self {
            Step::Down => position + 1,
            Step::Up => position.saturating_sub(1),
            Step::PageDown => position + page.max(1),
            Step::PageUp => position.saturating_sub(page.max(1)),
            Step::First => 0,
            Step::Last => count,
        };
        position.min(count.saturating_sub(1))
    }
}

/// The selected row of a list, and the part of the list that is in view.
#[derive(Default)]
pub(in crate::explorer) struct ListView {
    pub(in crate::explorer) selected: usize,
    /// Whether no row is highlighted, because what is selected is not in this list.
    pub(in crate::explorer) is_unmarked: bool,
    top: usize,
    area: Rect,
    /// Where rows take several lines, the row of each line in view.
    rows_in_view: Vec<usize>,
}

impl ListView {
    pub(in crate::explorer) fn step(&mut self, step: Step, count: usize) {
        self.selected = step.from(self.selected, count, self.area.height.into());
    }

    /// Selects the row that was clicked, and says whether there was one.
    pub(in crate::explorer) fn click(&mut self, event: MouseEvent, count: usize) -> bool {
        let line = usize::from(event.row.saturating_sub(self.area.y));
        let row = match &self.rows_in_view[..] {
            [] => self.top + line,
            rows => rows.get(line).copied().unwrap_or(count),
        };
        let is_hit = event.kind == MouseEventKind::Down(MouseButton::Left)
            && self.area.contains(Position::new(event.column, event.row))
            && row < count;
        if is_hit {
            self.selected = row;
        }
        is_hit
    }

    /// Draws the rows in view inside a pane, asking only for those, and a thumb on the pane's right border.
    pub(in crate::explorer) fn draw<'a>(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        count: usize,
        theme: Theme,
        mut line: impl FnMut(usize) -> Line<'a>,
    ) {
        let height = usize::from(area.height);
        self.area = area;
        self.selected = self.selected.min(count.saturating_sub(1));
        // Jumping by half a page rewrites the list once in a while, where scrolling would on every key.
        if !(self.top..self.top + height).contains(&self.selected) {
            self.top = self.selected.saturating_sub(height / 2);
        }
        self.top = self.top.min(count.saturating_sub(height));
        for (row, index) in (self.top..count).take(height).enumerate() {
            put(buffer, area, row, line(index));
            if index == self.selected && !self.is_unmarked {
                buffer.set_style(row_of(area, row), theme.selection());
            }
        }
        thumb(buffer, area, self.top, count, theme);
    }

    /// Like [`ListView::draw`], for rows of any number of lines.
    pub(in crate::explorer) fn draw_tall<'a>(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        count: usize,
        theme: Theme,
        lines: impl Fn(usize) -> Vec<Line<'a>>,
    ) {
        let height = usize::from(area.height);
        self.area = area;
        self.selected = self.selected.min(count.saturating_sub(1));
        let mut used = 0;
        let fitting = (0..count.min(self.selected + 1)).rev().take_while(|&row| {
            used += lines(row).len();
            used <= height
        });
        self.top = self.top.clamp(fitting.last().unwrap_or(self.selected), self.selected);
        self.rows_in_view.clear();
        let in_view =
            (self.top..count).flat_map(|row| lines(row).into_iter().map(move |it| (row, it)));
        for (at, (row, line)) in in_view.take(height).enumerate() {
            put(buffer, area, at, line);
            if row == self.selected {
                buffer.set_style(row_of(area, at), theme.selection());
            }
            self.rows_in_view.push(row);
        }
    }
}

/// Marks on the border to the right of an area which of `count` rows it shows.
pub(super) fn thumb(buffer: &mut Buffer, area: Rect, top: usize, count: usize, theme: Theme) {
    let height = usize::from(area.height);
    if count > height && height > 0 {
        let length = (height * height / count).max(1);
        let start = (top * (height - length)).div_ceil(count - height);
        for row in (start..height).take(length) {
            if let Some(cell) = buffer.cell_mut((area.right(), area.y + row as u16)) {
                cell.set_char('▐').set_style(theme.dim());
            }
        }
    }
}

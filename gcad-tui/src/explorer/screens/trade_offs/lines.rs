//! Straight lines across an area, in Braille dots or in whole cells.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::scene::set;
use crate::explorer::widgets::braille::{self, Pattern};

/// What lines are made of.
#[derive(Clone, Copy)]
pub(super) enum Stroke {
    Braille,
    /// This sign in each cell.
    Sign(char),
}

/// An end of a line, in cells from the middle of the top left cell of the area.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub(super) column: f64,
    pub(super) row: f64,
}

/// Lines that are drawn together, so that those which share a cell all show in it.
pub(super) struct Lines {
    area: Rect,
    stroke: Stroke,
    /// The dots of each cell, row by row.
    patterns: Vec<Pattern>,
}

impl Lines {
    pub(super) fn new(area: Rect, stroke: Stroke) -> Lines {
        Lines { area, stroke, patterns: vec![Pattern::default(); area.area() as usize] }
    }

    /// Sets one dot in each column of dots that the line crosses, or in each row if it is steep.
    pub(super) fn add(&mut self, from: End, to: End) {
        let (across, down) = match self.stroke {
            Stroke::Braille => (braille::ACROSS, braille::DOWN),
            Stroke::Sign(_) => (1, 1),
        };
        let width = to.column - from.column;
        let height = to.row - from.row;
        let steps = (width.abs() * across as f64).max(height.abs() * down as f64).ceil().max(1.0);
        for step in 0..=steps as usize {
            let share = step as f64 / steps;
            let column = ((from.column + share * width + 0.5) * across as f64) as usize;
            let row = ((from.row + share * height + 0.5) * down as f64) as usize;
            let cell = row / down * usize::from(self.area.width) + column / across;
            if let Some(pattern) = self.patterns.get_mut(cell) {
                pattern.set(column % across, row % down);
            }
        }
    }

    pub(super) fn draw(&self, buffer: &mut Buffer, style: Style) {
        for (place, pattern) in self.area.positions().zip(&self.patterns) {
            match (pattern.sign(), self.stroke) {
                (Some(sign), Stroke::Braille) | (Some(_), Stroke::Sign(sign)) => {
                    set(buffer, place, sign, style)
                }
                (None, _) => {}
            }
        }
    }
}

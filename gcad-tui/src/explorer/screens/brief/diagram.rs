//! The adjacency diagram: each space a name where it lies, and a line for each contact.

use gcad_core::plan::{Brief, Layout, Link};
use gcad_core::text::printable;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout as Split, Rect};
use ratatui::style::Color;
use ratatui::symbols::Marker;
use ratatui::widgets::Widget;
use ratatui::widgets::canvas::{Canvas, Line};

use crate::explorer::theme::{Theme, Tone};
use crate::explorer::widgets::{cut, put, span};

/// Draws the floors side by side.
pub(super) fn draw(buffer: &mut Buffer, area: Rect, brief: &Brief, layout: &Layout, theme: Theme) {
    let links = brief.links(layout);
    // Where the brief asks for nothing, the diagram shows what happens to touch.
    let is_drawn = |link: &&Link| {
        link.is_met() || (link.shared > 0 && links.iter().all(|it| it.asked.is_none()))
    };
    let areas = Split::horizontal(brief.floors().iter().map(|_| Constraint::Fill(1)))
        .spacing(2)
        .split(area);
    for (floor, &area) in brief
        .floors()
        .iter()
        .zip(areas.iter())
        .filter(|(_, area)| area.width > 1 && area.height > 1)
    {
        let contour = layout.contour();
        // The cell in the middle of a space, counted from the lower left.
        let centre = |space: usize| {
            let [x0, y0, x1, y1] = layout.spaces()[space].numbers().map(f64::from);
            let cell = |middle: f64, whole: i32, cells: u16| {
                (middle / f64::from(whole) * f64::from(cells)).floor()
            };
            (
                cell(x0.midpoint(x1), contour.width(), area.width),
                cell(y0.midpoint(y1), contour.depth(), area.height),
            )
        };
        let is_here = |link: &&Link| {
            [link.spaces.0, link.spaces.1].iter().all(|end| floor.spaces().any(|it| it == *end))
        };
        let color = theme.ink(Tone::Good).fg.unwrap_or(Color::Reset);
        let canvas = Canvas::default()
            .marker(Marker::Braille)
            .x_bounds([0.0, area.width.into()])
            .y_bounds([0.0, area.height.into()]);
        let lines = canvas.paint(|painter| {
            for link in links.iter().filter(is_drawn).filter(is_here) {
                let [(x1, y1), (x2, y2)] =
                    [link.spaces.0, link.spaces.1].map(centre).map(|(x, y)| (x + 0.5, y + 0.5));
                painter.draw(&Line { x1, y1, x2, y2, color });
            }
        });
        lines.render(area, buffer);
        if brief.floors().len() > 1 {
            put(buffer, area, 0, span(&floor.name, theme.dim()));
        }
        for space in floor.spaces() {
            let room =
                i32::from(area.width) * layout.spaces()[space].width() / contour.width().max(1);
            let name = span(
                cut(&printable(&brief.spaces()[space].name), room.max(9) as usize),
                theme.strong().fg(Color::Reset),
            );
            let (column, row) = centre(space);
            let width = (name.width() as u16).min(area.width);
            let x = area.x + (column as u16).saturating_sub(width / 2).min(area.width - width);
            put(
                buffer,
                Rect { x, width, ..area },
                usize::from(area.height - 1).saturating_sub(row as usize),
                name,
            );
        }
    }
}

//! A floor plan in a pane, which pans and zooms and takes marks on top.
//!
//! Points and rectangles are on the drawing's sheet, which for a single storey is the World.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use gcad_core::drawing::{
    Cell, CellBox, Colour, Drawing, Layers, Point, Reach, Role, TextPlan, TextStyle, Viewport,
};
use gcad_core::space;
use ratatui::buffer::{self, Buffer};
use ratatui::layout::{Position, Rect};
use ratatui::style::{Color, Modifier, Style};
use ratatui::text::{Line, Span};

use super::text::{plain, span};
use crate::explorer::theme::Theme;

const PAPER: Colour = Colour(250, 250, 248);
/// How much one notch of the mouse wheel magnifies. It is less than a key does, since notches come in bursts.
pub(in crate::explorer) const WHEEL_ZOOM: f64 = 1.25;
/// A longer scale bar would crowd out the rest of a footer.
const SCALE_BAR_COLUMNS: usize = 24;

/// The view of a plan.
#[derive(Default)]
pub(in crate::explorer) struct MapPane {
    pub(in crate::explorer) layers: Layers,
    /// What a fitted view shows, if not the whole drawing. Set it to hold the view still while the drawing changes.
    pub(in crate::explorer) bounds: Option<space::Rect>,
    /// What can be walked to, if that is to be shaded.
    pub(in crate::explorer) reach: Option<Reach>,
    /// Whether the user has panned or zoomed since the last fit.
    is_moved: bool,
    viewport: Option<Viewport>,
    area: Rect,
    dragged_from: Option<Position>,
}

impl MapPane {
    /// Draws the plan over the whole area. Marks go on the result.
    pub(in crate::explorer) fn draw(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        drawing: &Drawing,
        theme: Theme,
    ) -> Canvas {
        let viewport = self.lay_out(area, drawing);
        let style = TextStyle { ascii: theme.ascii, layers: self.layers };
        let mut plan = TextPlan::new(drawing, viewport, style);
        if let Some(reach) = &self.reach {
            plan.shade_reach(drawing, reach);
        }
        Canvas::paint(buffer, area, plan, theme)
    }

    /// Settles the view for an area, as `draw` does, for those who want to move it before drawing.
    pub(in crate::explorer) fn lay_out(&mut self, area: Rect, drawing: &Drawing) -> Viewport {
        let columns = area.width.into();
        let rows = area.height.into();
        let viewport = match (self.viewport.filter(|_| self.is_moved), self.bounds) {
            (Some(viewport), _) => viewport.resized(columns, rows),
            (None, Some(bounds)) => Viewport::around(bounds, columns, rows),
            (None, None) => Viewport::fit(drawing, columns, rows),
        };
        self.viewport = Some(viewport);
        self.area = area;
        viewport
    }

    /// The view as it was last drawn or moved.
    pub(in crate::explorer) fn viewport(&self) -> Option<Viewport> {
        self.viewport
    }

    pub(in crate::explorer) fn fit(&mut self) {
        self.is_moved = false;
    }

    /// Moves the view right and down by whole cells.
    pub(in crate::explorer) fn pan(&mut self, columns: i64, rows: i64) {
        self.change(|viewport| viewport.panned(columns, rows));
    }

    /// Magnifies about a point, or about the middle.
    pub(in crate::explorer) fn zoom(&mut self, factor: f64, about: Option<Point>) {
        self.change(|viewport| {
            let middle = (viewport.columns() as i64 / 2, viewport.rows() as i64 / 2);
            let (column, row) = about.map_or(middle, |point| viewport.cell(point));
            viewport.zoomed(factor, column, row)
        });
    }

    /// Zooms to a rectangle, with a margin.
    pub(in crate::explorer) fn frame(&mut self, rect: space::Rect) {
        self.change(|viewport| {
            let columns = viewport.columns();
            let rows = viewport.rows();
            Viewport::around(rect, columns * 4 / 5, rows * 4 / 5).resized(columns, rows)
        });
    }

    /// Pans to a point, if it is out of view.
    pub(in crate::explorer) fn reveal(&mut self, point: Point) {
        let is_hidden = |viewport: Viewport| {
            let (left, top) = viewport.cell(point);
            viewport.clip(CellBox { left, top, right: left, bottom: top }).is_empty()
        };
        if self.viewport.is_some_and(is_hidden) {
            self.change(|viewport| viewport.centred_on(point));
        }
    }

    fn change(&mut self, change: impl FnOnce(Viewport) -> Viewport) {
        self.viewport = self.viewport.map(change);
        self.is_moved = self.viewport.is_some();
    }

    /// The point under the mouse, if that is over the pane.
    pub(in crate::explorer) fn point_at(&self, event: MouseEvent) -> Option<Point> {
        let viewport =
            self.viewport.filter(|_| self.area.contains(Position::new(event.column, event.row)))?;
        Some(viewport.point((event.column - self.area.x).into(), (event.row - self.area.y).into()))
    }

    /// Zooms with the wheel and pans with a drag. Says whether the event was over the pane.
    pub(in crate::explorer) fn mouse(&mut self, event: MouseEvent) -> bool {
        let here = Position::new(event.column, event.row);
        let point = self.point_at(event);
        match (event.kind, self.dragged_from.take()) {
            (MouseEventKind::ScrollUp, _) if point.is_some() => self.zoom(WHEEL_ZOOM, point),
            (MouseEventKind::ScrollDown, _) if point.is_some() => {
                self.zoom(1.0 / WHEEL_ZOOM, point)
            }
            (MouseEventKind::Down(MouseButton::Left), _) => self.dragged_from = point.map(|_| here),
            (MouseEventKind::Drag(MouseButton::Left), Some(from)) => {
                let back = |from: u16, to: u16| i64::from(from) - i64::from(to);
                self.pan(back(from.x, here.x), back(from.y, here.y));
                self.dragged_from = Some(here);
            }
            _ => {}
        }
        point.is_some()
    }
}

/// A plan that has been drawn, to put marks on.
pub(in crate::explorer) struct Canvas {
    pub(in crate::explorer) plan: TextPlan,
    pub(in crate::explorer) area: Rect,
    theme: Theme,
}

impl Canvas {
    /// Copies any text plan to the top left of an area.
    pub(in crate::explorer) fn paint(
        buffer: &mut Buffer,
        area: Rect,
        plan: TextPlan,
        theme: Theme,
    ) -> Canvas {
        let area = area.intersection(buffer.area);
        for (row, y) in (area.top()..area.bottom()).enumerate() {
            for (cell, x) in plan.row(row).iter().zip(area.left()..area.right()) {
                let glyph = if cell.glyph.is_empty() { " " } else { &cell.glyph };
                buffer[(x, y)].set_symbol(glyph).set_style(style_of(cell, theme));
            }
        }
        Canvas { plan, area, theme }
    }

    pub(in crate::explorer) fn viewport(&self) -> Viewport {
        self.plan.viewport()
    }

    /// The terminal's cell at a column and a row of the view.
    pub(in crate::explorer) fn cell<'b>(
        &self,
        buffer: &'b mut Buffer,
        (column, row): (i64, i64),
    ) -> Option<&'b mut buffer::Cell> {
        let column = u16::try_from(column).ok().filter(|&column| column < self.area.width)?;
        let row = u16::try_from(row).ok().filter(|&row| row < self.area.height)?;
        buffer.cell_mut((self.area.x + column, self.area.y + row))
    }

    /// Sets a style, such as `Theme::patch`, on what a rectangle covers. It may be unbounded.
    pub(in crate::explorer) fn fill(&self, buffer: &mut Buffer, rect: space::Rect, style: Style) {
        for at in self.viewport().clip(self.viewport().cover(rect)).cells() {
            self.cell(buffer, at).map(|cell| cell.set_style(style));
        }
    }

    /// Like [`Canvas::fill`], but it spares the walls unless there is nothing else, so that a room keeps its shape.
    pub(in crate::explorer) fn shade(&self, buffer: &mut Buffer, rect: space::Rect, style: Style) {
        let block = self.viewport().clip(self.viewport().cover(rect));
        let is_floor = |&(column, row): &(i64, i64)| {
            let cell = self.plan.cell(column as usize, row as usize);
            cell.is_some_and(|it| {
                it.room.is_some() && it.role != Role::Wall
                    || matches!(it.role, Role::Outside | Role::Site | Role::Furniture)
            })
        };
        let has_floor = block.cells().any(|at| is_floor(&at));
        for at in block.cells().filter(|at| !has_floor || is_floor(at)) {
            self.cell(buffer, at).map(|cell| cell.set_style(style));
        }
    }

    /// Draws a rectangle's four sides.
    pub(in crate::explorer) fn outline(
        &self,
        buffer: &mut Buffer,
        rect: space::Rect,
        style: Style,
    ) {
        let frame = self.viewport().frame(rect);
        for (column, row) in self.viewport().clip(frame).cells() {
            let sides = [
                column == frame.left,
                column == frame.right,
                row == frame.top,
                row == frame.bottom,
            ];
            let sign = match sides {
                [true, true, true, true] => '□',
                [true, false, true, false] => '┌',
                [false, true, true, false] => '┐',
                [true, false, false, true] => '└',
                [false, true, false, true] => '┘',
                [true, true, ..] | [true, _, false, false] | [_, true, false, false] => '│',
                [_, _, true, _] | [_, _, _, true] => '─',
                _ => continue,
            };
            self.cell(buffer, (column, row)).map(|cell| cell.set_char(sign).set_style(style));
        }
    }

    /// Writes one-column signs rightwards from a point.
    pub(in crate::explorer) fn write(
        &self,
        buffer: &mut Buffer,
        at: Point,
        text: &str,
        style: Style,
    ) {
        let (left, row) = self.viewport().cell(at);
        for (column, sign) in (left..).zip(text.chars()) {
            self.cell(buffer, (column, row)).map(|cell| cell.set_char(sign).set_style(style));
        }
    }

    /// The scale bar, for the pane's `footer`.
    pub(in crate::explorer) fn scale_bar(&self, drawing: &Drawing) -> Span<'static> {
        let columns = usize::from(self.area.width / 2).min(SCALE_BAR_COLUMNS);
        plain(self.viewport().scale_bar(drawing, columns, self.theme.ascii))
    }

    /// A line for each colour and letter in the plan.
    pub(in crate::explorer) fn legend(&self) -> Vec<Line<'static>> {
        let entries = self.plan.legend().iter().map(|entry| {
            let style = entry.colour.map_or(Style::new(), |colour| self.theme.floor(colour));
            let key = format!("{:^1$}", entry.key, if entry.colour.is_some() { 3 } else { 1 });
            let mut line = Line::from(span(key, style.patch(self.theme.strong())));
            line.push_span(plain(format!(" {}", entry.name)));
            if !entry.detail.is_empty() {
                line.push_span(span(format!(" {}", entry.detail), self.theme.dim()));
            }
            line
        });
        entries.collect()
    }
}

/// With enough colours the building is dark ink on paper, whatever the terminal's ground.
#[expect(clippy::wildcard_enum_match_arm, reason = "the core's enum is not exhaustive")]
fn style_of(cell: &Cell, theme: Theme) -> Style {
    let floor = || theme.floor(cell.colour.unwrap_or(PAPER));
    let inked = |index| {
        if cell.colour.is_some_and(Colour::is_dark) {
            floor()
        } else {
            floor().fg(Color::Indexed(index))
        }
    };
    match cell.role {
        Role::Outside | Role::Caption => Style::new(),
        Role::Site => theme.dim(),
        Role::Wall if !theme.has_tints() => Style::new(),
        Role::Window if !theme.has_tints() => Style::new().fg(Color::Cyan),
        Role::Label => floor().add_modifier(Modifier::BOLD),
        _ if !theme.has_tints() => floor(),
        Role::Reached => inked(28),
        Role::Unreached => inked(160),
        Role::Window => inked(26),
        Role::Door => inked(130),
        Role::Furniture => inked(240),
        Role::Clearance | Role::Stairs => inked(244),
        _ => floor(),
    }
}

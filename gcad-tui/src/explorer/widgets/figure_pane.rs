//! A window on a graph or a bubble diagram, which scrolls.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use gcad_core::graph::{Area, Figure, Glyph, Ink, Point, WIRE_INKS, Weight};
use gcad_core::source::Span;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::{Color, Style};

use crate::explorer::theme::{Theme, Tone};

/// Of middle strength, as the theme's inks are. Red is kept for what is broken.
const WIRE_COLOURS: [Color; WIRE_INKS] = [
    Color::Rgb(60, 130, 240),
    Color::Rgb(40, 160, 70),
    Color::Rgb(150, 105, 235),
    Color::Rgb(205, 140, 20),
    Color::Rgb(20, 160, 170),
    Color::Rgb(215, 85, 185),
];
/// The rows of one turn of the wheel.
const WHEEL_ROWS: i32 = 3;

#[derive(Default)]
pub(in crate::explorer) struct FigurePane {
    pub(in crate::explorer) figure: Figure,
    /// The point of the figure that is in the upper left corner.
    pub(in crate::explorer) corner: Point,
    /// Where it shows. It is empty while it does not.
    pub(in crate::explorer) area: Rect,
}

impl FigurePane {
    fn window(&self) -> Area {
        let Point { x, y } = self.corner;
        Area { x, y, width: self.area.width.into(), height: self.area.height.into() }
    }

    pub(in crate::explorer) fn draw(&self, buffer: &mut Buffer, theme: Theme) {
        for (row, y) in self.figure.glyphs(self.window()).iter().zip(self.area.y..) {
            for (glyph, x) in row.iter().zip(self.area.x..) {
                if let Some(cell) = buffer.cell_mut((x, y)).filter(|_| !glyph.text.is_empty()) {
                    cell.set_symbol(&glyph.text).set_style(style_of(glyph, theme));
                }
            }
        }
    }

    /// Arrows for the sides on which the figure goes on.
    pub(in crate::explorer) fn more(&self) -> String {
        let whole = self.figure.extent();
        let window = self.window();
        let sides = [
            (whole.x < window.x, '←'),
            (whole.y < window.y, '↑'),
            (whole.bottom() > window.bottom(), '↓'),
            (whole.right() > window.right(), '→'),
        ];
        sides.into_iter().filter_map(|(goes_on, arrow)| goes_on.then_some(arrow)).collect()
    }

    /// Moves the window, but not off the figure.
    pub(in crate::explorer) fn scroll(&mut self, columns: i32, rows: i32) {
        let whole = self.figure.extent();
        let window = self.window();
        self.corner = Point {
            x: (window.x + columns).min(whole.right() + 1 - window.width).max(whole.x.min(0)),
            y: (window.y + rows).min(whole.bottom() + 1 - window.height).max(whole.y),
        };
    }

    /// Scrolls up or down as little as shows these rows, or the first of them.
    pub(in crate::explorer) fn reveal(&mut self, area: Area) {
        self.corner.y = self.corner.y.max(area.bottom() + 1 - self.window().height).min(area.y);
    }

    /// Follows the wheel, and returns whether the event was on the pane.
    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "the terminal has many events and colours, and the others are all alike here"
    )]
    pub(in crate::explorer) fn mouse(&mut self, event: MouseEvent) -> bool {
        let is_inside = self.area.contains(Position::new(event.column, event.row));
        match event.kind {
            MouseEventKind::ScrollDown if is_inside => self.scroll(0, WHEEL_ROWS),
            MouseEventKind::ScrollUp if is_inside => self.scroll(0, -WHEEL_ROWS),
            _ => {}
        }
        is_inside
    }

    /// The source of what a click is on.
    pub(in crate::explorer) fn clicked(&self, event: MouseEvent) -> Option<Span> {
        let x = self.corner.x + i32::from(event.column) - i32::from(self.area.x);
        let y = self.corner.y + i32::from(event.row) - i32::from(self.area.y);
        let is_click = event.kind == MouseEventKind::Down(MouseButton::Left);
        let point = Some(Point { x, y }).filter(|&it| is_click && self.window().contains(it))?;
        self.figure.place_at(point)
    }
}

fn style_of(glyph: &Glyph, theme: Theme) -> Style {
    let ink = match glyph.ink {
        Ink::Plain => Style::new(),
        Ink::Faint => theme.dim(),
        Ink::Current => theme.ink(Tone::Accent),
        Ink::Fresh => theme.ink(Tone::Warning),
        Ink::Met => theme.ink(Tone::Good),
        Ink::Broken => theme.ink(Tone::Bad),
        Ink::Wire(number) => Style::new().fg(WIRE_COLOURS[number % WIRE_INKS]),
    };
    match glyph.weight {
        Weight::Regular => ink,
        Weight::Lit if glyph.ink == Ink::Broken => theme.patch(Tone::Bad).patch(theme.strong()),
        Weight::Lit if glyph.ink == Ink::Current => theme.selection(),
        Weight::Bold | Weight::Lit => ink.patch(theme.strong()),
    }
}

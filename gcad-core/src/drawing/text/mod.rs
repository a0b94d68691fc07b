//! The plan as a grid of characters.

mod furniture;
mod glyphs;
mod labels;
mod legend;
mod order;
mod page;
mod painter;
mod reach;
mod viewport;
mod walls;

use smol_str::SmolStr;
use unicode_width::UnicodeWidthChar;

use super::{Colour, Drawing};
use crate::text::printable;

pub use legend::LegendEntry;
pub use viewport::{CellBox, Viewport};

/// A drawing as rows of character cells.
#[derive(Clone, Debug, PartialEq)]
pub struct TextPlan {
    viewport: Viewport,
    cells: Vec<Cell>,
    legend: Vec<LegendEntry>,
    is_ascii: bool,
}

/// One column of one row.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cell {
    /// One printable character with any marks on it. It is empty under the right half of a wide one.
    pub glyph: SmolStr,
    /// What the character shows.
    pub role: Role,
    /// The colour of the region whose floor this is.
    pub colour: Option<Colour>,
    /// The storey and the room whose floor this is.
    pub room: Option<(usize, usize)>,
    /// The Primitive shown, as a position among the design's objects. On bare floor, the room's first.
    pub object: Option<usize>,
}

/// What a [`Cell`] shows, for a front end to choose its ink by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// Nothing.
    Outside,
    /// The edge of the plot.
    Site,
    /// Bare floor.
    Floor,
    /// Space kept free.
    Clearance,
    /// A step.
    Stairs,
    /// A wall.
    Wall,
    /// A doorway, or the swing of its door.
    Door,
    /// A window.
    Window,
    /// Furniture.
    Furniture,
    /// A room's name or area.
    Label,
    /// A storey's name, the legend or the scale bar.
    Caption,
    /// Bare floor that can be walked to.
    Reached,
    /// Bare floor that cannot.
    Unreached,
}

/// How to draw a [`TextPlan`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TextStyle {
    /// Draws with ASCII alone. Users' names stay as they are.
    pub ascii: bool,
    /// What to show.
    pub layers: Layers,
}

/// The parts of a plan that can be switched off. By default all but clearances are on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layers {
    /// The colours of floors, and the plot.
    pub rooms: bool,
    /// Walls.
    pub walls: bool,
    /// Doors and windows.
    pub openings: bool,
    /// Furniture and steps.
    pub furniture: bool,
    /// Space kept free.
    pub clearances: bool,
    /// The names of rooms, furniture and storeys.
    pub labels: bool,
}

impl Default for Layers {
    fn default() -> Layers {
        Layers {
            rooms: true,
            walls: true,
            openings: true,
            furniture: true,
            clearances: false,
            labels: true,
        }
    }
}

impl Layers {
    /// Floors and walls alone, for a thumbnail.
    pub const OUTLINE: Layers = Layers {
        rooms: true,
        walls: true,
        openings: false,
        furniture: false,
        clearances: false,
        labels: false,
    };
}

impl Cell {
    const BLANK: Cell = Cell {
        glyph: SmolStr::new_inline(" "),
        role: Role::Outside,
        colour: None,
        room: None,
        object: None,
    };
}

impl TextPlan {
    /// Draws what the viewport shows, and nothing else.
    pub fn new(drawing: &Drawing, viewport: Viewport, style: TextStyle) -> TextPlan {
        let keys = legend::Keys::new(drawing);
        let mut plan = TextPlan::blank(viewport);
        plan.is_ascii = style.ascii;
        let painted = order::paint(&mut plan, drawing, &keys, style);
        plan.legend = legend::entries(drawing, &keys, &painted, style);
        plan
    }

    fn blank(viewport: Viewport) -> TextPlan {
        TextPlan {
            viewport,
            cells: vec![Cell::BLANK; viewport.columns() * viewport.rows()],
            legend: Vec::new(),
            is_ascii: false,
        }
    }

    /// Its size, and how its cells lie on the drawing.
    pub fn viewport(&self) -> Viewport {
        self.viewport
    }

    /// What the letters and signs in it stand for.
    pub fn legend(&self) -> &[LegendEntry] {
        &self.legend
    }

    /// One row of cells, counted from the top. It is empty past the last.
    pub fn row(&self, row: usize) -> &[Cell] {
        let columns = self.viewport.columns();
        self.cells.get(row * columns..(row + 1) * columns).unwrap_or_default()
    }

    /// One cell.
    pub fn cell(&self, column: usize, row: usize) -> Option<&Cell> {
        self.row(row).get(column)
    }

    /// One row as stretches of a single role and colour, without the blanks at its end.
    pub fn runs(&self, row: usize) -> Vec<(String, Role, Option<Colour>)> {
        let cells = self.row(row);
        let used = cells.iter().rposition(|cell| *cell != Cell::BLANK).map_or(0, |last| last + 1);
        (cells[..used].chunk_by(|a, b| (a.role, a.colour) == (b.role, b.colour)))
            .map(|run| {
                (run.iter().map(|cell| cell.glyph.as_str()).collect(), run[0].role, run[0].colour)
            })
            .collect()
    }

    /// Every row as plain text, without the blanks at its end.
    pub fn lines(&self) -> Vec<String> {
        let line = |row| {
            self.row(row)
                .iter()
                .map(|cell| cell.glyph.as_str())
                .collect::<String>()
                .trim_end()
                .to_owned()
        };
        (0..self.viewport.rows()).map(line).collect()
    }

    fn index(&self, column: i64, row: i64) -> Option<usize> {
        let column = usize::try_from(column).ok()?;
        let row = usize::try_from(row).ok()?;
        (column < self.viewport.columns() && row < self.viewport.rows())
            .then(|| row * self.viewport.columns() + column)
    }

    fn at(&self, column: i64, row: i64) -> Option<&Cell> {
        Some(&self.cells[self.index(column, row)?])
    }

    /// Sets a cell's character, and blanks the other half of any wide one that it breaks.
    fn put(&mut self, column: i64, row: i64, glyph: char, role: Role) -> Option<&mut Cell> {
        let index = self.index(column, row)?;
        if self.cells[index].glyph.is_empty() {
            self.cells[index - 1].glyph = Cell::BLANK.glyph;
        }
        if let Some(next) = self.cells.get_mut(index + 1).filter(|next| next.glyph.is_empty()) {
            next.glyph = Cell::BLANK.glyph;
        }
        let cell = &mut self.cells[index];
        (cell.glyph, cell.role) = (SmolStr::new_inline(glyph.encode_utf8(&mut [0; 4])), role);
        Some(cell)
    }

    /// Writes printable text from a cell rightwards, as far as whole characters fit.
    fn write(&mut self, mut column: i64, row: i64, text: &str, role: Role) {
        let mut last: Option<usize> = None;
        for character in text.chars() {
            let width = character.width().unwrap_or(0) as i64;
            if width == 0 {
                if let Some(index) = last.filter(|_| !is_presentation_mark(character)) {
                    self.cells[index].glyph =
                        format!("{}{character}", self.cells[index].glyph).into();
                }
                continue;
            }
            last =
                self.index(column, row).filter(|_| self.index(column + width - 1, row).is_some());
            if let Some(index) = last {
                (column..column + width).for_each(|column| _ = self.put(column, row, ' ', role));
                self.put(column, row, character, role);
                self.cells[index + 1..index + width as usize]
                    .iter_mut()
                    .for_each(|rest| rest.glyph = SmolStr::default());
            }
            column += width;
        }
    }
}

/// These change the width of what they follow, and terminals disagree on how.
fn is_presentation_mark(character: char) -> bool {
    matches!(character, '\u{200d}' | '\u{fe00}'..='\u{fe0f}')
}

/// The columns that [`TextPlan::write`] gives to a text.
fn width(text: &str) -> usize {
    text.chars().map(|character| character.width().unwrap_or(0)).sum()
}

/// A user's name, made printable and cut to so many columns.
fn fitted(name: &str, columns: usize) -> String {
    let name = printable(name);
    if width(&name) <= columns {
        return name.into_owned();
    }
    let mut used = 0;
    let mut kept: String = (name.chars())
        .take_while(|character| {
            used += character.width().unwrap_or(0);
            used + 2 <= columns
        })
        .collect();
    kept.push_str(&".."[..columns.min(2)]);
    kept
}

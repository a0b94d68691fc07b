//! A graph that has been laid out: shapes on a grid of character cells, in no format yet.
//!
//! Both writers read only this, so the terminal and the picture cannot disagree.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::source::Span;
use crate::text::printable;

/// A column and a row of the grid. Rows count downwards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Point {
    pub x: i32,
    pub y: i32,
}

/// A rectangle of the grid, by its upper left corner and its size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Area {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

impl Area {
    /// Its last column.
    pub fn right(self) -> i32 {
        self.x + self.width - 1
    }

    /// Its last row.
    pub fn bottom(self) -> i32 {
        self.y + self.height - 1
    }

    pub fn contains(self, point: Point) -> bool {
        (self.x..=self.right()).contains(&point.x) && (self.y..=self.bottom()).contains(&point.y)
    }

    pub(super) fn overlaps(self, other: Area) -> bool {
        self.x <= other.right()
            && other.x <= self.right()
            && self.y <= other.bottom()
            && other.y <= self.bottom()
    }

    pub(super) fn union(self, other: Area) -> Area {
        let x = self.x.min(other.x);
        let y = self.y.min(other.y);
        let width = self.right().max(other.right()) - x + 1;
        let height = self.bottom().max(other.bottom()) - y + 1;
        Area { x, y, width, height }
    }

    pub(super) fn centre(self) -> Point {
        Point { x: self.x + self.width / 2, y: self.y + self.height / 2 }
    }

    pub(super) fn moved(self, by: Point) -> Area {
        Area { x: self.x + by.x, y: self.y + by.y, ..self }
    }
}

/// What a colour means. Each writer has its own palette.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ink {
    #[default]
    Plain,
    Faint,
    /// The cell at which the execution stands.
    Current,
    /// A value that the latest step gave.
    Fresh,
    /// A rule that a plan meets.
    Met,
    /// A rule that a plan breaks, or the cell that is disconfirmed.
    Broken,
    /// A wire, and its symbol wherever that is written. The number is below [`WIRE_INKS`].
    Wire(usize),
}

/// How many colours wires have. More could not be told apart.
pub const WIRE_INKS: usize = 6;

/// How much a text stands out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Weight {
    #[default]
    Regular,
    Bold,
    /// On a patch of its ink.
    Lit,
}

/// What a box stands for, which decides its outline and its tint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outline {
    /// A secondary formula or `apply`.
    Formula,
    /// A reference to a Unit, which can be opened.
    Unit,
    /// A Primitive or an Instance.
    Object,
    /// A part of the connective, and no reference.
    Connective,
    /// A Unit that has been stepped into.
    Opened,
    Room,
    Passage,
}

/// How a line between two bubbles is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stroke {
    Solid,
    Dashed,
    Dotted,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Shape {
    /// It hides what is under it. `stem` is how many rows of terminals hang from its lower edge.
    Box { area: Area, outline: Outline, ink: Ink, stem: i32 },
    /// Upright and level stretches through these points. One with a `port` ends in an arrow.
    Wire { points: Vec<Point>, ink: Ink, port: Option<Port> },
    /// A straight line at any angle.
    Link { ends: [Point; 2], stroke: Stroke, ink: Ink },
    /// Where a symbol gets its value.
    Terminal { at: Point, ink: Ink },
    /// A clear ground for a text that stands on a line.
    Label { area: Area, ink: Ink },
    /// Safe to print.
    Text { at: Point, text: String, ink: Ink, weight: Weight },
}

/// Which of the wires that enter a cell on one row, and from one side, this is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Port {
    /// From the innermost lane outwards.
    pub(super) rank: usize,
    pub(super) count: usize,
}

impl Port {
    pub(super) const ALONE: Port = Port { rank: 0, count: 1 };
}

/// The column of a box, from its left edge, under which its terminals hang.
pub(super) const STEM_COLUMN: i32 = 2;

impl Shape {
    pub(super) fn text(x: i32, y: i32, text: &str, ink: Ink, weight: Weight) -> Shape {
        Shape::Text { at: Point { x, y }, text: printable(text).into_owned(), ink, weight }
    }

    /// Sets it in the background.
    pub(super) fn fade(&mut self) {
        let (Shape::Box { ink, .. }
        | Shape::Wire { ink, .. }
        | Shape::Link { ink, .. }
        | Shape::Terminal { ink, .. }
        | Shape::Label { ink, .. }
        | Shape::Text { ink, .. }) = self;
        *ink = Ink::Faint;
    }
}

/// Shapes that belong together, such as those of one cell.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Group {
    /// Where the shapes' own `(0, 0)` lies in the figure.
    pub(super) origin: Point,
    /// All that the shapes cover, from `origin`.
    pub(super) area: Area,
    /// Where a click on it leads.
    pub(super) place: Option<Span>,
    /// What to say about it under the pointer.
    pub(super) tip: String,
    pub(super) is_current: bool,
    pub(super) shapes: Vec<Shape>,
}

impl Group {
    pub(super) fn extent(&self) -> Area {
        self.area.moved(self.origin)
    }
}

/// A graph, ready to be written.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figure {
    pub(super) title: String,
    /// Each lies over those before it.
    pub(super) groups: Vec<Group>,
}

impl Figure {
    /// Such as `Graph of JOIN`. It is safe to print.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The least area that holds it all.
    pub fn extent(&self) -> Area {
        self.groups.iter().map(Group::extent).reduce(Area::union).unwrap_or_default()
    }

    /// The source of what is drawn at a point.
    pub fn place_at(&self, point: Point) -> Option<Span> {
        self.groups.iter().rev().filter(|it| it.extent().contains(point)).find_map(|it| it.place)
    }
}

/// The columns that a user's text takes once it is safe to print.
pub(super) fn columns(text: &str) -> i32 {
    printable(text).width() as i32
}

/// A user's text in at most so many columns, ending in an ellipsis if anything was cut.
pub(super) fn clipped(text: &str, most: i32) -> String {
    let text = printable(text);
    if text.width() as i32 <= most {
        return text.into_owned();
    }
    let mut used = 0;
    let fits = |character: &char| {
        used += character.width().unwrap_or(0) as i32;
        used < most
    };
    text.chars().take_while(fits).chain((most > 0).then_some('…')).collect()
}

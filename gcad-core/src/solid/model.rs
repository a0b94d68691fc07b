//! The model itself: what stands where in three dimensions, in no file format.

use smol_str::SmolStr;

use super::geometry::{Bounds, Cell, Face, Form, Vector};
use crate::drawing::{Colour, Point, Pose};

/// Beyond this distance from the origin, single precision no longer holds a tenth of a millimetre.
pub(super) const FAR_METRES: f64 = 1000.0;

/// What a cell looks like if nothing has painted it.
const PLAIN: Colour = Colour::hex(0xd9d4c9);
/// The one colour that lets light through.
pub(super) const GLASS: Colour = Colour::hex(0xa9d3e6);

/// A building, or a solid on its own. Z is up, and every length is in the program's own unit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Model {
    /// The drawing's title, or the solid's name.
    pub title: SmolStr,
    /// The length of one unit.
    pub metres_per_unit: f64,
    /// At least one, the lowest first.
    pub levels: Vec<Level>,
    /// Storey by storey. No two built ones have the same name.
    pub elements: Vec<Element>,
    /// The point of the World that its cells are measured from. It is zero unless the building is far away.
    pub(super) origin: Vector,
    /// Where its cells lie in the coordinates of its files.
    pub(super) placement: Pose,
    /// What tells its project from others.
    pub(super) identity: u64,
}

/// A storey of a [`Model`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Level {
    /// Its name.
    pub name: SmolStr,
    /// The height of the top of its slab.
    pub elevation: f64,
}

/// One thing in a [`Model`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Element {
    /// What it is.
    pub kind: ElementKind,
    /// Its type's name, numbered if there are several. A space has its room's name.
    pub name: SmolStr,
    /// The name of its wall type, symbol or solid. For a space, what it is used for.
    pub type_name: SmolStr,
    /// Its position in [`Model::levels`].
    pub level: usize,
    /// The position of the Primitive that it stands for, if there is one.
    pub object: Option<usize>,
    /// They do not overlap each other.
    pub(super) cells: Vec<Cell>,
    /// The same shape before any opening was cut, if it is that simple. CAD programs can edit this.
    pub(super) prism: Option<Prism>,
    /// The position of the wall that an opening cuts, or of the opening that a door or a window fills.
    pub(super) host: Option<usize>,
    pub(super) notes: Notes,
}

/// The kinds of [`Element`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ElementKind {
    /// What a storey stands on.
    Slab,
    /// The covering of one room's floor.
    Floor,
    /// A straight run of wall.
    Wall,
    /// A frame with its leaves.
    Door,
    /// A frame with its glass.
    Window,
    /// The flights and the landing from one storey to the next.
    Stair,
    /// Whatever stands in a room.
    Furniture,
    /// A solid on its own.
    Solid,
    /// The air in a room.
    Space,
    /// A hole in a wall.
    Opening,
    /// A column or a shaft.
    Column,
    /// The rail of a balcony.
    Railing,
}

/// Level faces, raised.
#[derive(Clone, Debug)]
pub(super) struct Prism {
    /// Each has its outline first.
    pub(super) base: Vec<Face>,
    pub(super) height: f64,
}

/// What a building knows about an element beyond its shape.
#[derive(Clone, Debug, Default)]
pub(super) struct Notes {
    /// What it is known by on its storey, whatever else is edited: its room and its name, or the rooms that it parts.
    pub(super) key: String,
    /// What tells it from others of the same key.
    pub(super) place: Point,
    /// Its own right-handed frame in plan, and the height of that above its storey.
    pub(super) pose: Option<Pose>,
    pub(super) lift: f64,
    pub(super) is_external: bool,
    pub(super) detail: Detail,
    /// Its Primitive's numeric properties.
    pub(super) attributes: Vec<(SmolStr, f64)>,
}

/// What only one kind of element has.
#[derive(Clone, Debug, Default)]
pub(super) enum Detail {
    #[default]
    None,
    /// Its axis runs along X from the origin of its frame.
    Wall {
        length: f64,
        height: f64,
        /// Where its two faces lie along Y.
        faces: (f64, f64),
        /// Whether it stands for a partition of no thickness.
        is_sheet: bool,
    },
    /// A door, which swings to +Y, or a window.
    Filling {
        width: f64,
        height: f64,
        depth: f64,
        operation: Operation,
    },
    Furniture {
        size: [f64; 3],
        is_mirrored: bool,
        symbol: SmolStr,
    },
    Stair {
        risers: u32,
        riser: f64,
        going: f64,
        turns_back: bool,
    },
    Space {
        gross_area: f64,
        boundaries: Vec<Boundary>,
    },
}

/// How a door opens, as seen when looking along +Y.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operation {
    Fixed,
    HingedLeft,
    HingedRight,
    Double,
    SlidesLeft,
    SlidesRight,
}

/// Where an element bounds a space.
#[derive(Clone, Debug)]
pub(super) struct Boundary {
    /// Its position in [`Model::elements`].
    pub(super) element: usize,
    /// Along the face of the wall.
    pub(super) line: [Point; 2],
    /// Its bottom and its top, above the storey.
    pub(super) heights: (f64, f64),
}

impl Model {
    /// The elements that are made of something: all but spaces and openings.
    pub fn built(&self) -> impl Iterator<Item = &Element> {
        self.elements
            .iter()
            .filter(|element| !matches!(element.kind, ElementKind::Space | ElementKind::Opening))
    }

    /// The lowest and the highest corner of the box around all that is built.
    pub fn extent(&self) -> Option<[[f64; 3]; 2]> {
        let bounds = self.bounds();
        (bounds != Bounds::EMPTY)
            .then_some([bounds.low, bounds.high].map(|corner| (corner + self.origin).0))
    }

    /// Whether it stands at survey coordinates.
    pub(super) fn is_far(&self) -> bool {
        let (x, y) = self.placement.origin;
        x.abs().max(y.abs()) * self.metres_per_unit > FAR_METRES
    }

    /// What a reader must add to the X and Y of its STL file, which cannot hold survey coordinates.
    pub fn stl_shift(&self) -> Option<(f64, f64)> {
        let (x, y) = self.placement.origin;
        self.is_far().then(|| (x.round(), y.round()))
    }

    pub(super) fn bounds(&self) -> Bounds {
        Bounds::of_all(self.built().map(Element::bounds))
    }
}

impl Element {
    pub(super) fn new(kind: ElementKind, type_name: &str, cells: Vec<Cell>) -> Element {
        let name = type_name.into();
        let type_name = type_name.into();
        Element {
            kind,
            name,
            type_name,
            level: 0,
            object: None,
            cells,
            prism: None,
            host: None,
            notes: Notes::default(),
        }
    }

    pub(super) fn raised(
        kind: ElementKind,
        type_name: &str,
        prism: Prism,
        colour: Colour,
    ) -> Element {
        let cells = prism
            .base
            .iter()
            .map(|face| painted(face.swept(Vector::UP * prism.height), colour))
            .collect();
        Element { prism: Some(prism), ..Element::new(kind, type_name, cells) }
    }

    /// The number of its separate pieces.
    pub fn cell_count(&self) -> usize {
        self.cells.len()
    }

    /// The volume of its bodies.
    pub fn volume(&self) -> f64 {
        self.cells
            .iter()
            .filter(|cell| cell.form.rank() == 3)
            .fold(0.0, |sum, cell| sum + cell.form.measure())
    }

    /// The surface area of its pieces, each measured all round.
    pub fn area(&self) -> f64 {
        self.cells.iter().fold(0.0, |sum, cell| sum + cell.form.area())
    }

    pub(super) fn bounds(&self) -> Bounds {
        Bounds::of_all(self.cells.iter().map(|cell| cell.bounds))
    }
}

impl ElementKind {
    /// The word for it in reports and files.
    pub fn name(self) -> &'static str {
        [
            "slab",
            "floor",
            "wall",
            "door",
            "window",
            "stair",
            "furniture",
            "solid",
            "space",
            "opening",
            "column",
            "railing",
        ][self as usize]
    }
}

pub(super) fn painted(form: impl Into<Form>, colour: Colour) -> Cell {
    Cell { colour: Some(colour), ..Cell::new(form) }
}

pub(super) fn colour_of(cell: &Cell) -> Colour {
    cell.colour.unwrap_or(PLAIN)
}
